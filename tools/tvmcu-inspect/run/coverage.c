/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a run executed, from the emulator's profile
 */

#include "qemu/osdep.h"
#include "qemu/bitmap.h"
#include "coverage.h"

static void count_events(Coverage *coverage, const char *line)
{
    uint64_t count;

    if (sscanf(line, "vector %*x %" SCNu64, &count) == 1) {
        coverage->interrupts += count;
    } else if (sscanf(line, "call %*s %*x %*x %" SCNu64, &count) == 1) {
        coverage->calls += count;
    }
}

Coverage coverage_parse(const Program *program, char *profile)
{
    GArray *insns = g_array_sized_new(false, false, sizeof(Executed), 1);
    Coverage coverage = { };
    Executed *last = NULL;
    char *rest = NULL;

    for (char *line = strtok_r(profile, "\n", &rest); line;
         line = strtok_r(NULL, "\n", &rest)) {
        Executed insn;
        int64_t first_ns;
        char context[16];

        if (sscanf(line, "code %15s %" SCNx32 " %*x %" SCNu64 " %*u %" SCNd64,
                   context, &insn.address, &insn.count, &first_ns) != 4 ||
            insn.address >= FIRMWARE_MAX_SIZE) {
            count_events(&coverage, line);
            continue;
        }
        insn.first_us = first_ns / 1000;
        insn.in_main = g_str_equal(context, "main");

        if (program_is_blank(program, insn.address)) {
            coverage.ran_blank_rom = true;
        } else if (last && last->address == insn.address) {
            last->count += insn.count;
        } else {
            g_array_append_val(insns, insn);
            last = &g_array_index(insns, Executed, insns->len - 1);
            coverage.last_new_ms = MAX(coverage.last_new_ms,
                                       insn.first_us / 1000);
        }
    }
    coverage.count = insns->len;
    coverage.insns = (Executed *)g_array_free(insns, false);
    return coverage;
}

static int compare_address(const void *address, const void *insn)
{
    return *(const uint32_t *)address - ((const Executed *)insn)->address;
}

const Executed *coverage_find(const Coverage *coverage, uint32_t address)
{
    return coverage->count ? bsearch(&address, coverage->insns, coverage->count,
                                     sizeof(Executed), compare_address) : NULL;
}

unsigned long *addresses_new(void)
{
    return bitmap_new(FIRMWARE_MAX_SIZE);
}

unsigned long *addresses_copy(const unsigned long *addresses)
{
    unsigned long *copy = addresses_new();

    bitmap_copy(copy, addresses, FIRMWARE_MAX_SIZE);
    return copy;
}

void coverage_add_to(const Coverage *coverage, unsigned long *addresses)
{
    FOREACH_EXECUTED(coverage, insn) {
        set_bit(insn->address, addresses);
    }
}

unsigned coverage_beyond(const Coverage *coverage, const Coverage *other,
                         const unsigned long *known)
{
    unsigned count = 0;

    FOREACH_EXECUTED(coverage, insn) {
        count += !(known && test_bit(insn->address, known)) &&
                 !(other && coverage_find(other, insn->address));
    }
    return count;
}

bool coverage_main_beyond(const Coverage *coverage, const Coverage *other)
{
    FOREACH_EXECUTED(coverage, insn) {
        if (insn->in_main && !coverage_find(other, insn->address)) {
            return true;
        }
    }
    return false;
}
