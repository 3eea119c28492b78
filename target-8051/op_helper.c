/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Helpers for instructions that reach outside the CPU
 */

#include "qemu/osdep.h"
#include "qemu/log.h"
#include "qemu/main-loop.h"
#include "cpu.h"
#include "exec/exec-all.h"
#include "exec/helper-proto.h"
#include "sfr-access.h"
#include "hw/core/chip-time.h"

static SFRSlot *begin_access(CPUMCS51State *env, uint32_t access)
{
    SFRBus *bus = &env_archcpu(env)->sfr_bus;

    bql_lock();
    chip_time_run_due();
    bus->access_cycles = FIELD_EX32(access, SFR_ACCESS, CYCLES);
    bus->access_mask = FIELD_EX32(access, SFR_ACCESS, MASK);
    return sfr_bus_slot(bus, FIELD_EX32(access, SFR_ACCESS, ADDR));
}

static void end_access(CPUMCS51State *env)
{
    env_archcpu(env)->sfr_bus.access_cycles = 0;

    /*
     * If the device changed the memory map, the TLB is stale until QEMU gets
     * its turn, so the next instruction must wait for that.
     */
    if (cpu_loop_exit_requested(env_cpu(env))) {
        chip_time_cut_budget(chip_cycles());
    }
    chip_time_go_on();
    bql_unlock();
}

uint32_t HELPER(sfr_read)(CPUMCS51State *env, uint32_t access)
{
    SFRSlot *slot = sfr_bus_slot(&env_archcpu(env)->sfr_bus,
                                 FIELD_EX32(access, SFR_ACCESS, ADDR));
    uint8_t value = 0xff;

    /* Flags are polled often, and change only when a timer runs. */
    if (!chip_time_may_be_due() && sfr_slot_peek(slot, &value)) {
        return value;
    }

    begin_access(env, access);
    if (slot->info) {
        value = sfr_slot_read(slot, FIELD_EX32(access, SFR_ACCESS, LATCH)
                                    ? SFR_READ_LATCH : SFR_READ_NORMAL);
    } else {
        qemu_log_mask(LOG_GUEST_ERROR,
                      "PC 0x%05x: read of SFR 0x%02x, which this chip lacks\n",
                      mcs51_rom_pc(env), FIELD_EX32(access, SFR_ACCESS, ADDR));
    }
    end_access(env);
    return value;
}

/* With a mask of one bit, this is a whole read-modify-write. */
void HELPER(sfr_write)(CPUMCS51State *env, uint32_t access, uint32_t value)
{
    SFRSlot *slot = begin_access(env, access);
    uint8_t mask = FIELD_EX32(access, SFR_ACCESS, MASK);

    if (!slot->info) {
        qemu_log_mask(LOG_GUEST_ERROR, "PC 0x%05x: write of 0x%02x to "
                      "SFR 0x%02x, which this chip lacks\n", mcs51_rom_pc(env),
                      value, FIELD_EX32(access, SFR_ACCESS, ADDR));
    } else if (mask == 0xff) {
        sfr_slot_write(slot, value);
    } else {
        sfr_slot_write(slot,
                       value | (sfr_slot_read(slot, SFR_READ_LATCH) & ~mask));
    }
    end_access(env);
}

void HELPER(bad_opcode)(CPUMCS51State *env, uint32_t opcode)
{
    qemu_log_mask(LOG_GUEST_ERROR,
                  "PC 0x%05x: opcode 0x%02x is not defined on this chip\n",
                  mcs51_rom_pc(env), opcode);
}
