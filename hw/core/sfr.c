/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Special function registers, and the devices that own them
 *
 * The CPU reaches a register through its slot.  The memory regions are for
 * debuggers, the monitor and qtest.
 */

#include "qemu/osdep.h"
#include "qemu/log.h"
#include "hw/core/cpu.h"
#include "hw/core/chip-time.h"
#include "hw/core/sfr.h"
#include "trace.h"

static uint32_t cpu_pc(void)
{
    return first_cpu->cc->get_pc(first_cpu);
}

uint8_t sfr_slot_read(SFRSlot *slot, SFRReadKind kind)
{
    const SFRInfo *info = slot->info;
    uint8_t value;

    if (kind == SFR_READ_LATCH && info->read_latch) {
        value = info->read_latch(slot->dev, slot->reg);
    } else if (info->read) {
        value = info->read(slot->dev, slot->reg);
    } else {
        value = slot->dev->regs[slot->reg];
    }

    if (kind != SFR_READ_DEBUG) {
        if (trace_event_get_state_backends(TRACE_SFR_READ)) {
            trace_sfr_read(info->name, info->addr, value, cpu_pc(),
                           chip_cycles(), chip_ns());
        }
        if (info->after_read) {
            info->after_read(slot->dev, slot->reg);
        }
    }
    return value;
}

bool sfr_slot_peek(const SFRSlot *slot, uint8_t *value)
{
    const SFRInfo *info = slot->info;

    if (!info || info->read || info->read_latch || info->after_read ||
        trace_event_get_state_backends(TRACE_SFR_READ)) {
        return false;
    }
    *value = qatomic_read(&slot->dev->regs[slot->reg]);
    return true;
}

void sfr_slot_write(SFRSlot *slot, uint8_t value)
{
    const SFRInfo *info = slot->info;
    uint8_t *stored = &slot->dev->regs[slot->reg];
    uint8_t unimp;

    if (trace_event_get_state_backends(TRACE_SFR_WRITE)) {
        trace_sfr_write(info->name, info->addr, value, cpu_pc(), chip_cycles(),
                        chip_ns());
    }
    value = (value & ~info->read_only) | (*stored & info->read_only);

    unimp = (value ^ info->reset) & info->unimp;
    if (unimp) {
        qemu_log_mask(LOG_UNIMP, "%s: bits 0x%02x of %s are only stored\n",
                      object_get_typename(OBJECT(slot->dev)), unimp,
                      info->name);
    }

    if (info->write) {
        info->write(slot->dev, slot->reg, value);
    } else {
        *stored = value;
    }
}

bool sfr_slot_is_steady(const SFRSlot *slot)
{
    const SFRInfo *info = slot->info;

    return info && (info->steady || (!info->read && !info->after_read));
}

bool sfr_access_follows(const SFRDevice *dev, int64_t cycle)
{
    int64_t now = chip_cycles();

    if (dev->bus->access_cycles) {
        return cycle == now - dev->bus->access_cycles;
    }
    return cycle >= now - 2 && cycle <= now;
}

uint8_t sfr_access_mask(const SFRDevice *dev)
{
    return dev->bus->access_cycles ? dev->bus->access_mask : 0xff;
}

static MemTxResult sfr_region_read(void *opaque, hwaddr addr, uint64_t *value,
                                   unsigned size, MemTxAttrs attrs)
{
    *value = sfr_slot_read(opaque,
                           attrs.debug ? SFR_READ_DEBUG : SFR_READ_NORMAL);
    return MEMTX_OK;
}

static void sfr_region_write(void *opaque, hwaddr addr, uint64_t value,
                             unsigned size)
{
    sfr_slot_write(opaque, value);
}

static const MemoryRegionOps sfr_region_ops = {
    .read_with_attrs = sfr_region_read,
    .write = sfr_region_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid.max_access_size = 1,
};

static uint64_t sfr_gap_read(void *opaque, hwaddr addr, unsigned size)
{
    return 0xff;
}

static void sfr_gap_write(void *opaque, hwaddr addr, uint64_t value,
                          unsigned size)
{
}

/* Lets a debugger dump the whole space in one go. */
static const MemoryRegionOps sfr_gap_ops = {
    .read = sfr_gap_read,
    .write = sfr_gap_write,
    .endianness = DEVICE_LITTLE_ENDIAN,
    .valid.max_access_size = 1,
};

void sfr_bus_init(SFRBus *bus, Object *owner)
{
    memory_region_init_io(&bus->space, owner, &sfr_gap_ops, bus, "sfr",
                          SFR_FIRST + SFR_COUNT);
}

void sfr_device_map(SFRDevice *dev, SFRBus *bus)
{
    dev->bus = bus;
    for (unsigned reg = 0; reg < dev->num_sfrs; reg++) {
        const SFRInfo *info = &dev->sfrs[reg];
        SFRSlot *slot;

        if (!info->addr) {
            continue;
        }
        assert(info->addr >= SFR_FIRST);
        slot = sfr_bus_slot(bus, info->addr);
        assert(!slot->info);

        slot->dev = dev;
        slot->info = info;
        slot->reg = reg;
        memory_region_init_io(&slot->region, OBJECT(dev), &sfr_region_ops,
                              slot, info->name, 1);
        memory_region_add_subregion(&bus->space, info->addr, &slot->region);
    }
}

void sfr_device_set_sfrs(SFRDevice *dev, const SFRInfo *sfrs, unsigned count)
{
    assert(count <= SFR_DEVICE_MAX_REGS);
    for (unsigned reg = 0; reg < count; reg++) {
        dev->sfrs[reg] = sfrs[reg];
    }
    dev->num_sfrs = count;
}

static void sfr_device_reset_enter(Object *obj, ResetType type)
{
    SFRDevice *dev = SFR_DEVICE(obj);

    for (unsigned reg = 0; reg < dev->num_sfrs; reg++) {
        dev->regs[reg] = dev->sfrs[reg].reset;
    }
}

const VMStateDescription vmstate_sfr_device = {
    .name = "sfr-device",
    .version_id = 1,
    .minimum_version_id = 1,
    .fields = (const VMStateField[]) {
        VMSTATE_UINT8_ARRAY(regs, SFRDevice, SFR_DEVICE_MAX_REGS),
        VMSTATE_END_OF_LIST()
    }
};

static void sfr_device_init(Object *obj)
{
    SFRDeviceClass *sc = SFR_DEVICE_GET_CLASS(obj);

    sfr_device_set_sfrs(SFR_DEVICE(obj), sc->sfrs, sc->num_sfrs);
}

static void sfr_device_class_init(ObjectClass *oc, void *data)
{
    RESETTABLE_CLASS(oc)->phases.enter = sfr_device_reset_enter;
}

static const TypeInfo sfr_device_types[] = {
    {
        .name = TYPE_SFR_DEVICE,
        .parent = TYPE_SYS_BUS_DEVICE,
        .instance_size = sizeof(SFRDevice),
        .instance_init = sfr_device_init,
        .class_size = sizeof(SFRDeviceClass),
        .class_init = sfr_device_class_init,
        .abstract = true,
    },
};

DEFINE_TYPES(sfr_device_types)
