/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Watchdog timer of the SAA56xx and the P8xCx70
 *
 * SAA56xx data sheet, chapter 14; P8xCx70 data sheet, chapter 8.  On the
 * SAA56xx, setting WLE starts the timer again after the key has stopped it.  So
 * do a reload and any other key.
 */

#include "qemu/osdep.h"
#include "qemu/log.h"
#include "hw/irq.h"
#include "hw/mcs51/counter.h"
#include "hw/philips/common/watchdog.h"
#include "hw/qdev-properties.h"
#include "hw/registerfields.h"
#include "system/watchdog.h"
#include "trace.h"

enum { WDT, WDTKEY, BWC };

FIELD(BWC, BUSY, 0, 1)
FIELD(BWC, EW, 1, 1)

#define PCON_PD 0x02
#define PCON_WLE 0x10

#define KEY_STOP 0x55

struct PhilipsWatchdog {
    SFRDevice parent_obj;

    bool has_bwc;
    uint8_t prescaler_bits;
    qemu_irq pcon_clear, ew, busy;

    MCS51Counter counter;   /* WDT and the prescaler together */
    ChipTimer overflow;
    uint8_t pcon;
    bool started;
};

static bool is_running(const PhilipsWatchdog *s)
{
    const uint8_t *regs = s->parent_obj.regs;

    if (s->pcon & PCON_PD) {
        return false;
    }
    return s->has_bwc ? FIELD_EX8(regs[BWC], BWC, EW)
                      : s->started && regs[WDTKEY] != KEY_STOP;
}

static void update(PhilipsWatchdog *s)
{
    MCS51Counter *counter = &s->counter;

    mcs51_counter_update(counter);
    counter->rate = is_running(s);
    chip_timer_mod_cycles(&s->overflow,
                          mcs51_counter_cycle_of(counter,
                                                 counter->overflows + 1));
}

static void load(PhilipsWatchdog *s, uint8_t value)
{
    mcs51_counter_update(&s->counter);
    s->counter.value = value << s->prescaler_bits;
    update(s);
}

static void start(PhilipsWatchdog *s)
{
    s->started = true;
    s->parent_obj.regs[WDTKEY] = 0;
}

static void philips_watchdog_overflow(void *opaque)
{
    trace_philips_watchdog_overflow();
    update(opaque);
    watchdog_perform_action();
}

static uint8_t philips_watchdog_read(void *opaque, unsigned reg)
{
    PhilipsWatchdog *s = opaque;

    mcs51_counter_update(&s->counter);
    return s->counter.value >> s->prescaler_bits;
}

static void philips_watchdog_write(void *opaque, unsigned reg, uint8_t value)
{
    PhilipsWatchdog *s = opaque;

    if (!(s->pcon & PCON_WLE)) {
        qemu_log_mask(LOG_GUEST_ERROR, "WDT: written without PCON.WLE\n");
        return;
    }
    start(s);
    load(s, value);
    qemu_set_irq(s->pcon_clear, PCON_WLE);
}

static uint8_t philips_watchdog_read_key(void *opaque, unsigned reg)
{
    return 0;
}

static void philips_watchdog_write_control(void *opaque, unsigned reg,
                                           uint8_t value)
{
    PhilipsWatchdog *s = opaque;
    uint8_t *regs = s->parent_obj.regs;

    regs[reg] = value;
    update(s);
    qemu_set_irq(s->ew, FIELD_EX8(regs[BWC], BWC, EW));
    qemu_set_irq(s->busy, FIELD_EX8(regs[BWC], BWC, BUSY));
}

static void philips_watchdog_set_pcon(void *opaque, int n, int pcon)
{
    PhilipsWatchdog *s = opaque;
    uint8_t changed = s->pcon ^ pcon;

    s->pcon = pcon;
    if (changed & pcon & PCON_WLE) {
        start(s);
    }
    if (s->counter.rate != is_running(s)) {
        update(s);
    }
}

static const SFRInfo philips_watchdog_sfrs[] = {
    [WDT] = { "WDT", 0xff, .read = philips_watchdog_read,
              .write = philips_watchdog_write },
    [WDTKEY] = { "WDTKEY", 0xfe, .read = philips_watchdog_read_key,
                 .write = philips_watchdog_write_control },
    [BWC] = { "BWC", 0xeb, R_BWC_EW_MASK, .read_only = 0xfc,
              .write = philips_watchdog_write_control },
};

static void philips_watchdog_reset_exit(Object *obj, ResetType type)
{
    PhilipsWatchdog *s = PHILIPS_WATCHDOG(obj);

    s->started = false;
    load(s, 0);
    philips_watchdog_write_control(s, BWC, s->parent_obj.regs[BWC]);
}

static void philips_watchdog_realize(DeviceState *dev, Error **errp)
{
    PhilipsWatchdog *s = PHILIPS_WATCHDOG(dev);

    s->parent_obj.sfrs[s->has_bwc ? WDTKEY : BWC].addr = 0;
    s->counter.limit = BIT(8 + s->prescaler_bits);
}

static const VMStateDescription vmstate_philips_watchdog = {
    .name = TYPE_PHILIPS_WATCHDOG,
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_SFR_DEVICE(parent_obj, PhilipsWatchdog),
        VMSTATE_MCS51_COUNTER(counter, PhilipsWatchdog),
        VMSTATE_CHIP_TIMER(overflow, PhilipsWatchdog),
        VMSTATE_UINT8(pcon, PhilipsWatchdog),
        VMSTATE_BOOL(started, PhilipsWatchdog),
        VMSTATE_END_OF_LIST()
    }
};

static const Property philips_watchdog_properties[] = {
    DEFINE_PROP_BOOL("has-bwc", PhilipsWatchdog, has_bwc, false),
    DEFINE_PROP_UINT8("prescaler-bits", PhilipsWatchdog, prescaler_bits, 16),
};

static void philips_watchdog_init(Object *obj)
{
    PhilipsWatchdog *s = PHILIPS_WATCHDOG(obj);
    DeviceState *dev = DEVICE(obj);

    mcs51_counter_init(&s->counter);
    chip_timer_init(&s->overflow, philips_watchdog_overflow, s);
    qdev_init_gpio_in_named(dev, philips_watchdog_set_pcon, "pcon", 1);
    qdev_init_gpio_out_named(dev, &s->pcon_clear, "pcon-clear", 1);
    qdev_init_gpio_out_named(dev, &s->ew, "ew", 1);
    qdev_init_gpio_out_named(dev, &s->busy, "busy", 1);
}

static void philips_watchdog_class_init(ObjectClass *oc, void *data)
{
    SFRDeviceClass *sc = SFR_DEVICE_CLASS(oc);
    DeviceClass *dc = DEVICE_CLASS(oc);

    sc->sfrs = philips_watchdog_sfrs;
    sc->num_sfrs = ARRAY_SIZE(philips_watchdog_sfrs);
    RESETTABLE_CLASS(oc)->phases.exit = philips_watchdog_reset_exit;
    dc->realize = philips_watchdog_realize;
    dc->vmsd = &vmstate_philips_watchdog;
    device_class_set_props(dc, philips_watchdog_properties);
}

static const TypeInfo philips_watchdog_types[] = {
    {
        .name = TYPE_PHILIPS_WATCHDOG,
        .parent = TYPE_SFR_DEVICE,
        .instance_size = sizeof(PhilipsWatchdog),
        .instance_init = philips_watchdog_init,
        .class_init = philips_watchdog_class_init,
    },
};

DEFINE_TYPES(philips_watchdog_types)
