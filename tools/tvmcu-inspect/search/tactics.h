/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The kinds of change that a search tries on a node
 */

#ifndef INSPECT_TACTICS_H
#define INSPECT_TACTICS_H

#include "state.h"

typedef enum Promise {
    PROMISE_NONE,
    PROMISE_LAST_RESORT,
    PROMISE_SOME,
    PROMISE_HIGH,           /* the firmware is looking at just this */
} Promise;

typedef struct Tactic {
    const char *description;    /* for the list of what was tried */
    Promise (*rate)(const Search *search, const Node *node);
    void (*apply)(Search *search, Node *node);
    bool finds_wiring;          /* worth trying even once there is a menu */
} Tactic;

/* try-time.c */
extern const Tactic tactic_wait, tactic_wait_long;

/* try-pins.c */
extern const Tactic tactic_pin_levels, tactic_pin_pulses, tactic_all_pins;

/* try-remote.c */
extern const Tactic tactic_remote_keys, tactic_remote_long_presses;
extern const Tactic tactic_remote_codes;

/* Finds out whether the pin that @pulse answered to is the remote control's. */
bool remote_probe(Search *search, const Node *node, unsigned pin,
                  const Trial *pulse);

/* Forgets codes that led nowhere, if firmware has got much further since. */
void remote_reconsider(Search *search, const Node *node);

/* Gives @setup the receiver, and the speed that the decoder needs. */
void remote_connect(const Remote *remote, Setup *setup);

/* A batch with a trial for each command that has been seen to do something. */
GPtrArray *remote_press_known_keys(Search *search, const Node *node,
                                   int hold_ms);

/* A sweep_effects() with the other commands. */
GPtrArray *remote_find_more_keys(Search *search, const Node *node, int hold_ms);

/* try-i2c.c */
extern const Tactic tactic_status, tactic_all_status, tactic_absent_chips;

/* try-eeprom.c */
extern const Tactic tactic_eeprom;

/* try-analog.c */
extern const Tactic tactic_adc_full_scale, tactic_adc_keys, tactic_adc_levels;
extern const Tactic tactic_fine_adc_levels, tactic_signal;

/* A sweep() with brief voltages on each input. */
GPtrArray *adc_sweep_keys(const Search *search, const Node *node,
                          const unsigned long *known);

#endif
