/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * SAA56xx ROM and RAM banking, and the external SRAM
 *
 * Data sheet sections 8.1, 8.7 and 20.  Every view of XDATA is mapped all the
 * time, so that a change of bank only changes an offset in the CPU.
 */

#include "qemu/osdep.h"
#include "qemu/log.h"
#include "qemu/units.h"
#include "qapi/error.h"
#include "exec/address-spaces.h"
#include "hw/irq.h"
#include "banking.h"
#include "hw/qdev-properties.h"
#include "hw/registerfields.h"
#include "target-8051/mcs51-cpu.h"
#include "trace.h"

enum { ROMBK, XRAMP };

FIELD(ROMBK, ROM, 0, 3)
FIELD(ROMBK, RAM, 3, 2)
FIELD(ROMBK, IIC_LUT, 5, 2)
FIELD(ROMBK, STANDBY, 7, 1)

#define PCON_ARD 0x40

#define ROM_BANKS 5
#define RAM_BANKS 4

/* Note 2 of chapter 4: SRAM extends the 2 KiB of auxiliary RAM to 8 KiB. */
#define EXTENSION_START (2 * KiB)
#define EXTENSION_END (8 * KiB)

#define MAX_SRAM_SIZE ((uint64_t)RAM_BANKS * MCS51_BANK_SIZE)

struct SAA56xxBanking {
    SFRDevice parent_obj;

    MCS51CPU *cpu;
    MemoryRegion *xdata;
    uint64_t sram_size;
    MemoryRegion sram;
    qemu_irq standby, i2c_rates, xdata_page;

    bool external;
    uint8_t p2;
};

static void select_data(SAA56xxBanking *s)
{
    const uint8_t *regs = s->parent_obj.regs;
    unsigned bank = FIELD_EX8(regs[ROMBK], ROMBK, RAM) +
                    s->external * RAM_BANKS;
    MCS51DataBank movx = { .base = bank * MCS51_BANK_SIZE };

    mcs51_cpu_set_data_banks(s->cpu, mcs51_cpu_banks(s->cpu)->movc, movx);
    /* 8.7.1: XRAMP only works with the internal memory. */
    qemu_set_irq(s->xdata_page, s->external ? s->p2 : regs[XRAMP]);
}

static void saa56xx_banking_write_rombk(void *opaque, unsigned reg,
                                        uint8_t value)
{
    SAA56xxBanking *s = opaque;
    unsigned rom_bank = FIELD_EX8(value, ROMBK, ROM);

    trace_saa56xx_banking_select(rom_bank, FIELD_EX8(value, ROMBK, RAM));
    if (rom_bank >= ROM_BANKS) {
        qemu_log_mask(LOG_GUEST_ERROR, "ROMBK: ROM bank %u is reserved\n",
                      rom_bank);
    }
    s->parent_obj.regs[ROMBK] = value;
    mcs51_cpu_set_code_banks(s->cpu, rom_bank << 4);
    select_data(s);
    qemu_set_irq(s->i2c_rates, FIELD_EX8(value, ROMBK, IIC_LUT));
    qemu_set_irq(s->standby, FIELD_EX8(value, ROMBK, STANDBY));
}

/* A debugger changes the bank as it sets the PC. */
static uint8_t saa56xx_banking_read_rombk(void *opaque, unsigned reg)
{
    SAA56xxBanking *s = opaque;

    return deposit32(s->parent_obj.regs[ROMBK], R_ROMBK_ROM_SHIFT,
                     R_ROMBK_ROM_LENGTH, mcs51_cpu_banks(s->cpu)->code >> 4);
}

static void saa56xx_banking_write_xramp(void *opaque, unsigned reg,
                                        uint8_t value)
{
    SAA56xxBanking *s = opaque;

    s->parent_obj.regs[XRAMP] = value;
    select_data(s);
}

static void saa56xx_banking_set_pcon(void *opaque, int n, int pcon)
{
    SAA56xxBanking *s = opaque;

    if (s->external != !!(pcon & PCON_ARD)) {
        s->external = pcon & PCON_ARD;
        select_data(s);
    }
}

static void saa56xx_banking_set_p2(void *opaque, int n, int latch)
{
    SAA56xxBanking *s = opaque;

    s->p2 = latch;
    select_data(s);
}

static const SFRInfo saa56xx_banking_sfrs[] = {
    [ROMBK] = { "ROMBK", 0xfb, .steady = true,
                .read = saa56xx_banking_read_rombk,
                .write = saa56xx_banking_write_rombk },
    [XRAMP] = { "XRAMP", 0xfa, .write = saa56xx_banking_write_xramp },
};

static void saa56xx_banking_reset_exit(Object *obj, ResetType type)
{
    saa56xx_banking_write_rombk(obj, ROMBK, 0);
}

static void map_view(SAA56xxBanking *s, hwaddr address, MemoryRegion *region,
                     hwaddr offset, uint64_t size, int priority)
{
    MemoryRegion *view = g_new(MemoryRegion, 1);

    memory_region_init_alias(view, OBJECT(s), "xdata-view", region, offset,
                             size);
    memory_region_add_subregion_overlap(get_system_memory(),
                                        MCS51_XDATA_BASE + address, view,
                                        priority);
}

/* 29.2.2: a smaller SRAM leaves the highest address lines unconnected. */
static void map_sram(SAA56xxBanking *s)
{
    for (hwaddr base = 0; base < MAX_SRAM_SIZE; base += s->sram_size) {
        map_view(s, MAX_SRAM_SIZE + base, &s->sram, 0, s->sram_size, 0);
    }
    for (hwaddr base = 0; base < MAX_SRAM_SIZE; base += MCS51_BANK_SIZE) {
        map_view(s, base + EXTENSION_START, &s->sram,
                 (base + EXTENSION_START) % s->sram_size,
                 EXTENSION_END - EXTENSION_START, 1);
    }
}

static void saa56xx_banking_realize(DeviceState *dev, Error **errp)
{
    SAA56xxBanking *s = SAA56XX_BANKING(dev);

    for (hwaddr base = 0; base < MAX_SRAM_SIZE; base += MCS51_BANK_SIZE) {
        map_view(s, base, s->xdata, 0, MCS51_BANK_SIZE, 0);
    }
    if (!s->sram_size) {
        return;
    }
    if (!is_power_of_2(s->sram_size) || s->sram_size < EXTENSION_END ||
        s->sram_size > MAX_SRAM_SIZE) {
        error_setg(errp, "sram-size=%" PRIu64 ": the size must be 0, 8K, 16K, "
                   "32K, 64K, 128K or 256K", s->sram_size);
        return;
    }
    if (memory_region_init_ram(&s->sram, OBJECT(s), "sram", s->sram_size,
                               errp)) {
        map_sram(s);
    }
}

static const VMStateDescription vmstate_saa56xx_banking = {
    .name = TYPE_SAA56XX_BANKING,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_SFR_DEVICE(parent_obj, SAA56xxBanking),
        VMSTATE_BOOL(external, SAA56xxBanking),
        VMSTATE_UINT8(p2, SAA56xxBanking),
        VMSTATE_END_OF_LIST()
    }
};

static const Property saa56xx_banking_properties[] = {
    DEFINE_PROP_LINK("cpu", SAA56xxBanking, cpu, TYPE_MCS51_CPU, MCS51CPU *),
    DEFINE_PROP_LINK("xdata", SAA56xxBanking, xdata, TYPE_MEMORY_REGION,
                     MemoryRegion *),
    DEFINE_PROP_SIZE("sram-size", SAA56xxBanking, sram_size, 0),
};

static void saa56xx_banking_init(Object *obj)
{
    SAA56xxBanking *s = SAA56XX_BANKING(obj);
    DeviceState *dev = DEVICE(obj);

    qdev_init_gpio_in_named(dev, saa56xx_banking_set_pcon, "pcon", 1);
    qdev_init_gpio_in_named(dev, saa56xx_banking_set_p2, "p2", 1);
    qdev_init_gpio_out_named(dev, &s->standby, "standby", 1);
    qdev_init_gpio_out_named(dev, &s->i2c_rates, "i2c-rates", 1);
    qdev_init_gpio_out_named(dev, &s->xdata_page, "xdata-page", 1);
}

static void saa56xx_banking_class_init(ObjectClass *oc, void *data)
{
    SFRDeviceClass *sc = SFR_DEVICE_CLASS(oc);
    DeviceClass *dc = DEVICE_CLASS(oc);

    sc->sfrs = saa56xx_banking_sfrs;
    sc->num_sfrs = ARRAY_SIZE(saa56xx_banking_sfrs);
    RESETTABLE_CLASS(oc)->phases.exit = saa56xx_banking_reset_exit;
    dc->realize = saa56xx_banking_realize;
    dc->vmsd = &vmstate_saa56xx_banking;
    device_class_set_props(dc, saa56xx_banking_properties);
}

static const TypeInfo saa56xx_banking_types[] = {
    {
        .name = TYPE_SAA56XX_BANKING,
        .parent = TYPE_SFR_DEVICE,
        .instance_size = sizeof(SAA56xxBanking),
        .instance_init = saa56xx_banking_init,
        .class_init = saa56xx_banking_class_init,
    },
};

DEFINE_TYPES(saa56xx_banking_types)
