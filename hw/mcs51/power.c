/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * 80C51 power control: idle and power-down modes
 */

#include "qemu/osdep.h"
#include "hw/irq.h"
#include "hw/mcs51/power.h"
#include "hw/qdev-properties.h"
#include "hw/registerfields.h"
#include "trace.h"

FIELD(PCON, IDL, 0, 1)
FIELD(PCON, PD, 1, 1)
FIELD(PCON, SMOD, 7, 1)

#define PCON_SLEEP_BITS (R_PCON_IDL_MASK | R_PCON_PD_MASK)

struct MCS51Power {
    SFRDevice parent_obj;

    uint8_t reserved_bits, stored_bits;
    qemu_irq idle, power_down, sleep, smod, pcon;

    bool interrupt_pending;
    bool power_down_forbidden;
};

static uint8_t pcon(const MCS51Power *s)
{
    return s->parent_obj.regs[0];
}

/*
 * Firmware writes PCON each time that it feeds the watchdog, so the lines that
 * stop every block are set only when their bits change.
 */
static void set_lines(MCS51Power *s, uint8_t changed)
{
    /* Setting one line may change PCON, so read it again for the next. */
    qemu_set_irq(s->smod, FIELD_EX8(pcon(s), PCON, SMOD));
    if (changed & PCON_SLEEP_BITS) {
        trace_mcs51_power_mode(FIELD_EX8(pcon(s), PCON, IDL),
                               FIELD_EX8(pcon(s), PCON, PD));
        qemu_set_irq(s->power_down, FIELD_EX8(pcon(s), PCON, PD));
        qemu_set_irq(s->idle, FIELD_EX8(pcon(s), PCON, IDL));
        qemu_set_irq(s->sleep, !!(pcon(s) & PCON_SLEEP_BITS));
    }
    qemu_set_irq(s->pcon, pcon(s));
}

static void set_pcon(MCS51Power *s, uint8_t value)
{
    uint8_t before = pcon(s);

    if (s->interrupt_pending) {
        value &= ~R_PCON_IDL_MASK;
    }
    if (s->power_down_forbidden) {
        value &= ~R_PCON_PD_MASK;
    }
    s->parent_obj.regs[0] = value;
    set_lines(s, before ^ value);
}

static void mcs51_power_write(void *opaque, unsigned reg, uint8_t value)
{
    set_pcon(opaque, value);
}

static void mcs51_power_set_pending(void *opaque, int n, int level)
{
    MCS51Power *s = opaque;

    s->interrupt_pending = level;
    if (level && (pcon(s) & R_PCON_IDL_MASK)) {
        set_pcon(s, pcon(s));
    }
}

static void mcs51_power_wake(void *opaque, int n, int level)
{
    MCS51Power *s = opaque;

    if (level && (pcon(s) & R_PCON_PD_MASK)) {
        set_pcon(s, pcon(s) & ~PCON_SLEEP_BITS);
    }
}

static void mcs51_power_forbid(void *opaque, int n, int level)
{
    MCS51_POWER(opaque)->power_down_forbidden = level;
}

static void mcs51_power_clear(void *opaque, int n, int mask)
{
    set_pcon(opaque, pcon(opaque) & ~mask);
}

static const SFRInfo mcs51_power_sfrs[] = {
    { "PCON", 0x87, .write = mcs51_power_write },
};

static void mcs51_power_reset_hold(Object *obj, ResetType type)
{
    set_lines(MCS51_POWER(obj), UINT8_MAX);
}

static const VMStateDescription vmstate_mcs51_power = {
    .name = TYPE_MCS51_POWER,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_SFR_DEVICE(parent_obj, MCS51Power),
        VMSTATE_BOOL(interrupt_pending, MCS51Power),
        VMSTATE_BOOL(power_down_forbidden, MCS51Power),
        VMSTATE_END_OF_LIST()
    }
};

static void mcs51_power_realize(DeviceState *dev, Error **errp)
{
    MCS51Power *s = MCS51_POWER(dev);

    s->parent_obj.sfrs[0].read_only = s->reserved_bits;
    s->parent_obj.sfrs[0].unimp = s->stored_bits;
}

static const Property mcs51_power_properties[] = {
    DEFINE_PROP_UINT8("reserved-bits", MCS51Power, reserved_bits, 0),
    DEFINE_PROP_UINT8("stored-bits", MCS51Power, stored_bits, 0),
};

static void mcs51_power_init(Object *obj)
{
    MCS51Power *s = MCS51_POWER(obj);
    DeviceState *dev = DEVICE(obj);

    qdev_init_gpio_in_named(dev, mcs51_power_set_pending, "interrupt-pending",
                            1);
    qdev_init_gpio_in_named(dev, mcs51_power_wake, "wake", 1);
    qdev_init_gpio_in_named(dev, mcs51_power_forbid, "forbid-power-down", 1);
    qdev_init_gpio_in_named(dev, mcs51_power_clear, "clear", 1);
    qdev_init_gpio_out_named(dev, &s->idle, "idle", 1);
    qdev_init_gpio_out_named(dev, &s->power_down, "power-down", 1);
    qdev_init_gpio_out_named(dev, &s->sleep, "sleep", 1);
    qdev_init_gpio_out_named(dev, &s->smod, "smod", 1);
    qdev_init_gpio_out_named(dev, &s->pcon, "pcon", 1);
}

static void mcs51_power_class_init(ObjectClass *oc, void *data)
{
    SFRDeviceClass *sc = SFR_DEVICE_CLASS(oc);
    DeviceClass *dc = DEVICE_CLASS(oc);

    sc->sfrs = mcs51_power_sfrs;
    sc->num_sfrs = ARRAY_SIZE(mcs51_power_sfrs);
    RESETTABLE_CLASS(oc)->phases.hold = mcs51_power_reset_hold;
    dc->realize = mcs51_power_realize;
    dc->vmsd = &vmstate_mcs51_power;
    device_class_set_props(dc, mcs51_power_properties);
}

static const TypeInfo mcs51_power_types[] = {
    {
        .name = TYPE_MCS51_POWER,
        .parent = TYPE_SFR_DEVICE,
        .instance_size = sizeof(MCS51Power),
        .instance_init = mcs51_power_init,
        .class_init = mcs51_power_class_init,
    },
};

DEFINE_TYPES(mcs51_power_types)
