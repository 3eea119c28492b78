/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Which remote control protocols firmware may be decoding on a pin
 */

#ifndef INSPECT_REMOTE_GUESS_H
#define INSPECT_REMOTE_GUESS_H

#include "state.h"

/* Long enough for the three frames that some decoders want to see. */
#define HOLD_MS 260

/* Firmware may take a frame that comes sooner for the last key, held down. */
#define PAUSE_MS 200
#define LONG_PAUSE_MS 600

/* A decoder has at least this much code that a lone pulse does not reach. */
#define MIN_DECODER 6

/* A protocol at one of the chip's speeds. */
typedef struct Guess {
    Setup base;
    InfraredCode code;
    Trial *probe;
    int score;
} Guess;

unsigned remote_max_address(uint8_t protocol);
unsigned remote_max_command(uint8_t protocol);

/* One of two codes that firmware is unlikely to take. */
InfraredCode remote_probe_code(uint8_t protocol, bool second);

/* Whether frames do more on @pin than @pulse did. */
bool remote_may_be_decoded(const Node *node, unsigned pin, const Trial *pulse);

/* Sends each protocol to @pin, and returns the Guesses, likeliest first. */
GArray *remote_guess(const Node *node, unsigned pin);

#endif
