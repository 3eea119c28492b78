/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How well a program's use of SFRs and XDATA suits a chip
 */

#ifndef INSPECT_EVIDENCE_H
#define INSPECT_EVIDENCE_H

#include "code.h"

typedef struct Evidence {
    const Program *program;

    /*
     * The logarithm of how much likelier these uses are in firmware for this
     * chip than in firmware for some other 8051.
     */
    double score;
    bool touches_video;     /* at all, which it takes to show anything */
    bool has_signature;     /* it uses all that some job with video takes */

    /* As text: what the chip has beyond an 8052's, and what it lacks. */
    GPtrArray *sfrs, *xdata, *misfits;
} Evidence;

/* @plain is the 8052. */
Evidence *evidence_weigh(const Code *code, const Chip *plain);

void evidence_free(Evidence *evidence);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Evidence, evidence_free)

/* Whether to see if the firmware runs there. */
bool evidence_is_worth_trying(const Evidence *evidence);

/* Whether this names the chip even if the firmware cannot be got to run. */
bool evidence_is_conclusive(const Evidence *evidence);

#endif
