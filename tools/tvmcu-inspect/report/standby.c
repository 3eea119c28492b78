/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The outputs with which firmware switches its set on and off
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "search/sweep.h"
#include "standby.h"

/* More outputs than this are a port being set up, not a set waking. */
#define MAX_SWITCHED_PINS 4

/* A set is off by now, and will not take the next press for a repeat. */
#define OFF_MS 3000

static Trial *plan_recording(GPtrArray *batch, const Trial *trial)
{
    const Setup *setup = &trial->setup;
    Trial *recording = batch_add(batch, setup);
    PinSet pins = clues_driven_pins(trial, 1) & ~setup_bus_pins(setup);

    for (unsigned n = 0; n < setup->num_actions; n++) {
        if (action_is_on_pin(&setup->actions[n])) {
            pins &= ~BIT_ULL(setup->actions[n].input);
        }
    }
    if (setup->remote_pin != NO_PIN) {
        pins &= ~BIT_ULL(setup->remote_pin);
    }
    recording->recorded_pins = pins;
    return recording;
}

/* The pins with one edge between the two times.  It goes into *@high. */
static PinSet switched_between(const Trial *recording, int from_ms, int to_ms,
                               PinSet *high)
{
    PinSet once = 0, again = 0;

    for (unsigned i = 0; i < recording->edges->len; i++) {
        const Edge *edge = &g_array_index(recording->edges, Edge, i);

        if (edge->ms >= from_ms && edge->ms < to_ms) {
            again |= once & BIT_ULL(edge->pin);
            once |= BIT_ULL(edge->pin);
            *high = deposit64(*high, edge->pin, 1, edge->level);
        }
    }
    return once & ~again;
}

/* The EEPROM is the only chip on the bus that has power in standby. */
static int first_powered_transfer_ms(const Trial *recording, int from_ms)
{
    const GArray *transfers = recording->traffic.transfers;

    for (unsigned i = 0; i < transfers->len; i++) {
        const Transfer *t = &g_array_index(transfers, Transfer, i);

        if (t->ms >= from_ms &&
            !eeprom_answers(&recording->setup.eeprom, t->bus, t->address)) {
            return t->ms;
        }
    }
    return recording->setup.run_ms;
}

/* Mute and band outputs switch too, but only once the chips have power. */
static PinSet keep_early(const Trial *recording, int from_ms, PinSet pins)
{
    int to_ms = first_powered_transfer_ms(recording, from_ms) + 1;
    PinSet high = 0;

    return (pins & switched_between(recording, from_ms, to_ms, &high)) ?: pins;
}

Standby standby_from_waking(const Trial *trial)
{
    const Setup *setup = &trial->setup;
    g_autoptr(GPtrArray) batch = batch_new();
    const Trial *recording = plan_recording(batch, trial);

    if (!setup->num_actions || !recording->recorded_pins) {
        return (Standby) { };
    }
    batch_run(batch);

    for (unsigned n = 0; n < setup->num_actions; n++) {
        int from_ms = setup->actions[n].at_ms;
        int to_ms = n + 1 < setup->num_actions ? setup->actions[n + 1].at_ms
                                               : setup->run_ms;
        PinSet high = 0;
        PinSet pins = switched_between(recording, from_ms, to_ms, &high) &
                      switched_between(recording, from_ms, INT_MAX, &high);

        pins = keep_early(recording, from_ms, pins);
        if (pins && ctpop64(pins) <= MAX_SWITCHED_PINS) {
            return (Standby) { pins, high & pins, setup->actions[n], true };
        }
    }
    return (Standby) { };
}

/* @recording presses a key twice at its end. */
static Standby read_off_and_on(const Trial *recording)
{
    const Action *on = sweep_action(recording), *off = on - 1;
    PinSet off_high = 0, on_high = 0;
    PinSet pins = switched_between(recording, off->at_ms, on->at_ms, &off_high);
    PinSet back = switched_between(recording, on->at_ms, INT_MAX, &on_high);

    /* Some sets wake only by a programme's key. */
    if (pins & back) {
        pins = keep_early(recording, on->at_ms, pins & back);
    }
    return (Standby) { pins, pins & ~off_high, *off };
}

Standby standby_from_keys(const GPtrArray *keys)
{
    g_autoptr(GPtrArray) batch = batch_new();

    for (unsigned i = 0; i < keys->len; i++) {
        const Trial *key = keys->pdata[i];

        if (key->screen.rank < SCREEN_TEXT) {
            Setup *setup = &plan_recording(batch, key)->setup;

            setup->ready_ms += OFF_MS;
            if (!setup_add_action(setup, *sweep_action(key))) {
                return (Standby) { };
            }
        }
    }
    batch_run(batch);

    for (unsigned i = 0; i < batch->len; i++) {
        Standby standby = read_off_and_on(batch->pdata[i]);

        if (standby.pins && ctpop64(standby.pins) <= MAX_SWITCHED_PINS) {
            return standby;
        }
    }
    return (Standby) { };
}
