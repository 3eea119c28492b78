/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The result of a search: the plainest setup that gets as far, and its wiring
 */

#ifndef INSPECT_OUTCOME_H
#define INSPECT_OUTCOME_H

#include "standby.h"

typedef struct Outcome {
    Trial *trial;           /* a final one */
    GPtrArray *alike;       /* the names of parts that run it the same way */

    Standby standby;
    GArray *ladder;         /* of Action: the voltages that act as keys */
} Outcome;

/* The part stays as it is if @keep_part is set. */
Outcome *outcome_find(Search *search, bool keep_part);

void outcome_free(Outcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Outcome, outcome_free)

/* A key map with the keys that were found, or NULL if there is no need. */
char *outcome_keymap(const Outcome *outcome, const Remote *remote);

#endif
