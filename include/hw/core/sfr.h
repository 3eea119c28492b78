/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Special function registers, and the devices that own them
 *
 * A block derives from TYPE_SFR_DEVICE and lists its registers in its class.
 * The base class stores them in regs[], by their index in that list.  It loads
 * their reset values in the "enter" phase of reset, so a block does its own
 * part in "hold" or "exit".  It traces accesses, protects read-only bits and
 * logs the use of bits that are only stored.
 *
 * Where a chip gives a register another address, name or reset value, the SoC
 * says so with a property, and the block changes its own sfrs[] in realize.
 */

#ifndef HW_CORE_SFR_H
#define HW_CORE_SFR_H

#include "hw/sysbus.h"
#include "migration/vmstate.h"

#define TYPE_SFR_DEVICE "sfr-device"
OBJECT_DECLARE_TYPE(SFRDevice, SFRDeviceClass, SFR_DEVICE)

#define SFR_FIRST 0x80
#define SFR_COUNT 0x80
#define SFR_DEVICE_MAX_REGS 64

typedef struct SFRBus SFRBus;

/* The callbacks get the device and the register's index.  Each is optional. */
typedef struct SFRInfo {
    const char *name;
    uint8_t addr;           /* 0 if this chip lacks the register */
    uint8_t reset;
    uint8_t read_only;      /* bits that a write leaves as they are in regs[] */
    uint8_t unimp;          /* bits that are only stored */

    /*
     * The value changes only on a write or in a chip timer's callback, so a
     * loop that polls it may skip to the next event.  @read may set that timer.
     * A register with no @read and no @after_read is steady without saying so.
     */
    bool steady;

    /* Gives the value in place of regs[].  A debugger uses it too. */
    uint8_t (*read)(void *opaque, unsigned reg);
    /* What a read-modify-write instruction reads, if that differs. */
    uint8_t (*read_latch)(void *opaque, unsigned reg);
    /* The side effects of a read by firmware. */
    void (*after_read)(void *opaque, unsigned reg);
    /* Called in place of the store to regs[]. */
    void (*write)(void *opaque, unsigned reg, uint8_t value);
} SFRInfo;

struct SFRDevice {
    SysBusDevice parent_obj;

    SFRBus *bus;
    SFRInfo sfrs[SFR_DEVICE_MAX_REGS];
    unsigned num_sfrs;
    uint8_t regs[SFR_DEVICE_MAX_REGS];
};

struct SFRDeviceClass {
    SysBusDeviceClass parent_class;

    const SFRInfo *sfrs;
    unsigned num_sfrs;
};

extern const VMStateDescription vmstate_sfr_device;

#define VMSTATE_SFR_DEVICE(field, state) \
    VMSTATE_STRUCT(field, state, 0, vmstate_sfr_device, SFRDevice)

/* For a block whose registers depend on the chip, in place of the class's. */
void sfr_device_set_sfrs(SFRDevice *dev, const SFRInfo *sfrs, unsigned count);

/* Map each of the block's registers at its address. */
void sfr_device_map(SFRDevice *dev, SFRBus *bus);

/*
 * Whether the present access is by the instruction straight after the one that
 * ended at @cycle.  Without a CPU, as under qtest, two cycles may have passed.
 */
bool sfr_access_follows(const SFRDevice *dev, int64_t cycle);

/* The bit that the present instruction addresses, or FFh for the byte. */
uint8_t sfr_access_mask(const SFRDevice *dev);

/* The rest is for the CPU. */

typedef struct SFRSlot {
    SFRDevice *dev;
    const SFRInfo *info;    /* NULL where the chip has no register */
    unsigned reg;
    MemoryRegion region;
} SFRSlot;

struct SFRBus {
    MemoryRegion space;
    SFRSlot slots[SFR_COUNT];

    /* The instruction that is making an access; 0 cycles if there is none. */
    uint8_t access_cycles;
    uint8_t access_mask;
};

typedef enum SFRReadKind {
    SFR_READ_NORMAL,
    SFR_READ_LATCH,
    SFR_READ_DEBUG,
} SFRReadKind;

void sfr_bus_init(SFRBus *bus, Object *owner);
uint8_t sfr_slot_read(SFRSlot *slot, SFRReadKind kind);
void sfr_slot_write(SFRSlot *slot, uint8_t value);
bool sfr_slot_is_steady(const SFRSlot *slot);

/* Reads without the BQL, or returns false if the read needs the device. */
bool sfr_slot_peek(const SFRSlot *slot, uint8_t *value);

static inline SFRSlot *sfr_bus_slot(SFRBus *bus, uint8_t addr)
{
    return &bus->slots[addr - SFR_FIRST];
}

#endif
