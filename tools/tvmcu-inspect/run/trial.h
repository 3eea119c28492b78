/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One run of the emulator with a setup, and what came of it
 */

#ifndef INSPECT_TRIAL_H
#define INSPECT_TRIAL_H

#include "coverage.h"
#include "edges.h"
#include "screen.h"
#include "traffic.h"

typedef struct Trial {
    Setup setup;

    /* Set any of these before it runs. */
    GArray *sweep;          /* more actions; only the coverage is then read */
    PinSet recorded_pins;
    bool is_final;          /* take a screenshot and the emulator's log */

    char *failure;          /* why the emulator gave up, or NULL */
    Coverage coverage;
    Traffic traffic;
    Screen screen;
    GArray *edges;
    GBytes *screenshot;
    char *log;
} Trial;

/* Trials are counted references.  A batch is an array that holds some. */
Trial *trial_new(const Setup *setup);
Trial *trial_ref(Trial *trial);
void trial_unref(Trial *trial);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Trial, trial_unref)

GPtrArray *batch_new(void);
Trial *batch_add(GPtrArray *batch, const Setup *setup);

/* Runs those of the batch side by side.  Their order decides nothing. */
void batch_run(GPtrArray *batch);

Trial *trial_run(const Setup *setup);

typedef struct Effort {
    unsigned runs;
    unsigned ms;            /* of CPU time, as estimated from what they did */
} Effort;

/* Of all the trials so far. */
Effort trial_effort(void);

/* Multiplies every budget by @factor. */
void trial_set_patience(double factor);

/* The effort that will have been made once @budget is spent. */
unsigned trial_effort_after(unsigned budget);

/*
 * Whether they have really taken too long.  All but final ones then fail at
 * once, so the result may not be repeatable.
 */
bool trials_are_overdue(void);

#endif
