/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The outputs with which firmware switches its set on and off
 */

#ifndef INSPECT_STANDBY_H
#define INSPECT_STANDBY_H

#include "search/state.h"

typedef struct Standby {
    PinSet pins;            /* 0 if none was found */
    PinSet high;            /* those of them that are high while it is on */
    Action action;          /* that showed them */
    bool wakes;             /* or else that action switched the set off */
} Standby;

/* From the action of @trial that wakes the set. */
Standby standby_from_waking(const Trial *trial);

/* For a set that is on anyway: from the one of @keys that switches it off. */
Standby standby_from_keys(const GPtrArray *keys);

#endif
