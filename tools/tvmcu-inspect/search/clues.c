/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What the code that a run executed says it may be waiting for
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "clues.h"

#define SFR_ACC 0xe0

/* How many instructions may lie between a read or a constant and its test. */
#define REACH 8
#define MASK_REACH 4

/* How many of the instructions that were reached last are in the focus. */
#define RECENT 80

typedef struct Reader {
    const Program *program;
    const Coverage *coverage;
    const unsigned long *looping;
    Clues clues;
} Reader;

bool constants_add(Constants *constants, uint8_t value)
{
    if (constants->count == MAX_CONSTANTS ||
        memchr(constants->values, value, constants->count)) {
        return false;
    }
    constants->values[constants->count++] = value;
    return true;
}

/* The instruction just before or after @insn, if that was executed too. */
static const Executed *neighbour(const Coverage *coverage, const Executed *insn,
                                 int step)
{
    ptrdiff_t index = insn - coverage->insns + step;

    return index >= 0 && index < coverage->count &&
           abs((int)(insn[step].address - insn->address)) <=
               MCS51_MAX_INSN_LENGTH ? insn + step : NULL;
}

static bool tests_accumulator_bit(const MCS51Instruction *insn)
{
    return insn->bit >= 0 && instruction_reads(insn) == SFR_ACC;
}

/* The bits of a byte that the code goes on to look at. */
static uint8_t find_mask(const Program *program, const Coverage *coverage,
                         const Executed *read)
{
    const Executed *before = neighbour(coverage, read, -1);
    const Executed *at = read;

    if (before && program_decode(program, read->address).op == MCS51_ANL) {
        MCS51Instruction insn = program_decode(program, before->address);

        if (instruction_constant(&insn) > 0) {
            return instruction_constant(&insn);
        }
    }
    for (int n = 0; n < MASK_REACH && (at = neighbour(coverage, at, 1)); n++) {
        MCS51Instruction insn = program_decode(program, at->address);

        if (insn.op == MCS51_ANL && instruction_constant(&insn) > 0) {
            return instruction_constant(&insn);
        } else if (tests_accumulator_bit(&insn)) {
            return BIT(insn.bit % 8);
        } else if (insn.op != MCS51_MOV && insn.op != MCS51_CPL_a) {
            break;
        }
    }
    return UINT8_MAX;
}

static PinSet port_pins(const Chip *chip, int address, uint8_t mask)
{
    int port = address < 0 ? -1 : chip_port(chip, address);

    return port < 0 ? 0 : (PinSet)mask << port * PORT_PINS;
}

PinSet clues_pins_read(const Program *program, const Coverage *coverage,
                       const Executed *at)
{
    MCS51Instruction insn = program_decode(program, at->address);
    int address = instruction_reads(&insn);

    if (!port_pins(program->chip, address, UINT8_MAX)) {
        return 0;
    }
    return port_pins(program->chip, address,
                     insn.bit >= 0 ? BIT(insn.bit % 8)
                                   : find_mask(program, coverage, at));
}

static uint8_t written_bits(const MCS51Instruction *insn)
{
    int constant = instruction_constant(insn);

    if (insn->bit >= 0) {
        return BIT(insn->bit % 8);
    }
    if (constant < 0 || insn->op == MCS51_MOV) {
        return UINT8_MAX;
    }
    if (insn->op == MCS51_ANL) {
        return ~constant;
    }
    return constant;
}

PinSet clues_driven_pins(const Trial *trial, unsigned times)
{
    const Program *program = trial->setup.program;
    uint64_t counts[MAX_PINS] = { };
    PinSet driven = 0;

    FOREACH_EXECUTED(&trial->coverage, at) {
        MCS51Instruction insn = program_decode(program, at->address);
        PinSet pins = port_pins(program->chip, instruction_writes(&insn),
                                written_bits(&insn));

        for (; pins; pins &= pins - 1) {
            counts[ctz64(pins)] += at->count;
            driven |= counts[ctz64(pins)] >= times ? pins & -pins : 0;
        }
    }
    return driven;
}

static bool is_looping(const Reader *r, const Executed *at)
{
    return r->looping && test_bit(at->address, r->looping);
}

static bool is_open_branch(const Reader *r, const Executed *at)
{
    MCS51Instruction insn = program_decode(r->program, at->address);
    uint32_t target = program_locate(r->program, at->address, insn.target);

    return instruction_is_conditional(&insn) &&
           (!coverage_find(r->coverage, target) ||
            !coverage_find(r->coverage, at->address + insn.length));
}

static bool leads_to_open_branch(const Reader *r, const Executed *at)
{
    for (int n = 0; at && n < REACH; n++) {
        if (is_open_branch(r, at)) {
            return true;
        }
        at = neighbour(r->coverage, at, 1);
    }
    return false;
}

static void note_table(Reader *r, uint32_t address)
{
    Clues *clues = &r->clues;

    if (clues->num_tables < MAX_TABLES) {
        clues->tables[clues->num_tables++] = address;
    }
}

static void note_constants(Reader *r, const Executed *at)
{
    bool after_movc = false;

    for (int n = 0; at && n < 2 * REACH; n++) {
        MCS51Instruction insn = program_decode(r->program, at->address);
        int constant = n < REACH ? instruction_constant(&insn) : MCS51_ABSENT;

        if (constant >= 0) {
            /* Compilers compare by adding the negative. */
            if (insn.op == MCS51_ADD) {
                constant = -constant;
            }
            constants_add(&r->clues.constants, constant);
        } else if (n < REACH && tests_accumulator_bit(&insn)) {
            constants_add(&r->clues.constants, BIT(insn.bit % 8));
        } else if (insn.op == MCS51_MOV_dptr && after_movc) {
            note_table(r, program_locate(r->program, at->address, insn.word));
        }
        after_movc |= insn.op == MCS51_MOVC_dptr;
        at = neighbour(r->coverage, at, -1);
    }
}

static void note_pins(Reader *r, const Executed *at, bool in_focus)
{
    PinSet pins = clues_pins_read(r->program, r->coverage, at);
    Clues *clues = &r->clues;

    clues->read_pins |= pins;
    clues->polled_pins |= is_looping(r, at) ? pins : 0;
    if (pins && leads_to_open_branch(r, at)) {
        clues->tested_pins |= pins;
        clues->focus_pins |= in_focus ? pins : 0;
        if (in_focus && ctpop64(pins) > 1 &&
            clues->num_pin_groups < MAX_PIN_GROUPS) {
            clues->pin_groups[clues->num_pin_groups++] = pins;
        }
    }
}

static void note_blocks(Reader *r, const Executed *at, bool in_focus)
{
    MCS51Instruction insn = program_decode(r->program, at->address);
    int address = instruction_reads(&insn);
    const Sfr *sfr = address < 0 ? NULL : chip_sfr(r->program->chip, address);

    if (!sfr) {
        return;
    }
    if (sfr_is_for_adc(sfr)) {
        r->clues.uses_adc = true;
        r->clues.adc_in_focus |= in_focus;
        r->clues.polls_adc |= is_looping(r, at);
    } else if (sfr_is_for_video(sfr) || strstr(sfr->block, "cisr")) {
        r->clues.video_in_focus |= in_focus && leads_to_open_branch(r, at);
    }
}

static void note_open_branches(Reader *r, const GPtrArray *by_recency,
                               const unsigned long *among)
{
    Clues *clues = &r->clues;

    for (unsigned i = 0; i < by_recency->len &&
         clues->num_open_branches < MAX_OPEN_BRANCHES; i++) {
        const Executed *at = by_recency->pdata[i];

        if (at->in_main && (!among || test_bit(at->address, among)) &&
            is_open_branch(r, at)) {
            clues->open_branches[clues->num_open_branches++] = at->address;
        }
    }
}

static gint compare_recency(gconstpointer a, gconstpointer b)
{
    const Executed *first = *(const Executed *const *)a;
    const Executed *second = *(const Executed *const *)b;

    return first->first_us != second->first_us
           ? (second->first_us > first->first_us ? 1 : -1)
           : (int)(second->address - first->address);
}

Clues clues_find(const Trial *trial, const unsigned long *looping)
{
    Reader r = { trial->setup.program, &trial->coverage, looping };
    g_autoptr(GPtrArray) by_recency = g_ptr_array_new();

    FOREACH_EXECUTED(r.coverage, at) {
        g_ptr_array_add(by_recency, (Executed *)at);
    }
    g_ptr_array_sort(by_recency, compare_recency);

    for (unsigned i = 0; i < by_recency->len; i++) {
        const Executed *at = by_recency->pdata[i];
        bool in_focus = i < RECENT || is_looping(&r, at);

        note_pins(&r, at, in_focus);
        note_blocks(&r, at, in_focus);
        if (is_open_branch(&r, at)) {
            note_constants(&r, at);
        }
    }
    note_open_branches(&r, by_recency, looping);
    if (!r.clues.num_open_branches) {
        note_open_branches(&r, by_recency, NULL);
    }
    return r.clues;
}
