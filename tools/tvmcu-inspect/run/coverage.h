/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a run executed, from the emulator's profile
 */

#ifndef INSPECT_COVERAGE_H
#define INSPECT_COVERAGE_H

#include "rom/program.h"

typedef struct Executed {
    uint32_t address;
    int64_t first_us;
    uint64_t count;
    bool in_main;           /* and not only in interrupts */
} Executed;

typedef struct Coverage {
    Executed *insns;        /* by address; none of them is in blank ROM */
    unsigned count;
    bool ran_blank_rom;
    int last_new_ms;

    /* What the emulator spends its time on. */
    uint64_t interrupts, calls;
} Coverage;

#define FOREACH_EXECUTED(coverage, insn)                    \
    for (const Executed *insn = (coverage)->insns;          \
         insn < (coverage)->insns + (coverage)->count; insn++)

/* This cuts @profile into lines. */
Coverage coverage_parse(const Program *program, char *profile);

/* NULL if it was not executed. */
const Executed *coverage_find(const Coverage *coverage, uint32_t address);

/* Sets of addresses are bitmaps.  Free them with g_free(). */
unsigned long *addresses_new(void);
unsigned long *addresses_copy(const unsigned long *addresses);
void coverage_add_to(const Coverage *coverage, unsigned long *addresses);

/* How many are in neither @other nor @known.  Each of those may be NULL. */
unsigned coverage_beyond(const Coverage *coverage, const Coverage *other,
                         const unsigned long *known);

/* Whether any that ran outside interrupts is not in @other. */
bool coverage_main_beyond(const Coverage *coverage, const Coverage *other);

#endif
