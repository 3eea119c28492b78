/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a run cost the host, as estimated from what it did
 */

#include "qemu/osdep.h"
#include "cost.h"

/* Rounded from runs of 15 ROMs on a Zen 3.  Good to about a factor of 2. */
#define START_NS 38000000
#define TRANSLATION_NS 3000
#define CHIP_MS_NS 500
#define SIGNAL_MS_NS 1500
#define INTERRUPT_NS 200
#define CALL_NS 25
#define INSTRUCTION_NS 2
#define SFR_READ_NS 20
#define SFR_WRITE_NS 60
#define MMIO_NS 700

#define MAX_WAIT_INSNS 8

static const Sfr *block_sfr(const Program *program, int address)
{
    const Sfr *sfr = address < 0 ? NULL : chip_sfr(program->chip, address);

    return sfr && !sfr_is_in_cpu(sfr) ? sfr : NULL;
}

/* A loop that holds one of these cannot be skipped. */
static bool has_effect(const Program *program, const MCS51Instruction *insn)
{
    const Sfr *read = block_sfr(program, instruction_reads(insn));

    switch (insn->op) {
    case MCS51_INC:
    case MCS51_DEC:
    case MCS51_DJNZ:
    case MCS51_ACALL:
    case MCS51_LCALL:
        return true;
    case MCS51_JBC:
        return false;
    default:
        return instruction_writes(insn) >= 0 ||
               (read && strstr(read->block, "timer") && insn->bit < 0);
    }
}

static bool jumps_to(const Program *program, const Executed *at,
                     const Executed *target)
{
    return program_decode(program, at->address).target ==
           program_pc(program, target->address);
}

/*
 * The last instruction of a loop from @first whose passes the emulator pays for
 * all at once, or NULL.
 */
static const Executed *find_wait(const Program *program, const Executed *first,
                                 const Executed *end)
{
    bool has_exit = false;

    for (const Executed *at = first; at < end && at - first < MAX_WAIT_INSNS;
         at++) {
        MCS51Instruction insn = program_decode(program, at->address);
        bool is_delay = insn.op == MCS51_DJNZ && at == first;

        if ((has_effect(program, &insn) && !is_delay) ||
            (has_exit && insn.op != MCS51_SJMP)) {
            break;
        } else if (jumps_to(program, at, first)) {
            return at;
        }
        has_exit = insn.target >= 0;
    }
    return NULL;
}

/* *@dptr follows the constants that are loaded into it. */
static uint64_t instruction_ns(const Program *program, uint32_t address,
                               uint16_t *dptr)
{
    const int at_dptr = make_operand(OPERAND_AT_DPTR, 0);
    MCS51Instruction insn = program_decode(program, address);

    if (insn.op == MCS51_MOV_dptr) {
        *dptr = insn.word;
    } else if (insn.op == MCS51_RET) {
        *dptr = 0;
    } else if (insn.src == at_dptr || insn.dst == at_dptr) {
        const Region *region = chip_xdata_at(program->chip, *dptr);

        return region && region_is_registers(region) ? MMIO_NS : INSTRUCTION_NS;
    }
    if (insn.op != MCS51_JBC && block_sfr(program, instruction_writes(&insn))) {
        return SFR_WRITE_NS;
    }
    return block_sfr(program, instruction_reads(&insn)) ? SFR_READ_NS
                                                        : INSTRUCTION_NS;
}

unsigned cost_estimate(const Setup *setup, const Coverage *coverage)
{
    uint64_t ns = START_NS + coverage->interrupts * INTERRUPT_NS +
                  coverage->calls * CALL_NS + coverage->count * TRANSLATION_NS +
                  (uint64_t)setup->run_ms *
                  (setup->has_signal ? SIGNAL_MS_NS : CHIP_MS_NS);
    uint16_t dptr = 0;

    FOREACH_EXECUTED(coverage, at) {
        const Executed *wait_end = find_wait(setup->program, at,
                                             coverage->insns + coverage->count);

        if (wait_end) {
            at = wait_end;
        } else {
            ns += at->count * instruction_ns(setup->program, at->address,
                                             &dptr);
        }
    }
    return ns / NS_PER_MS;
}
