/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Gives firmware the I2C buses that it drives and the chips that it addresses
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "clues.h"
#include "companions.h"

#define FIRST_EEPROM 0x50
#define LAST_EEPROM 0x57
#define BLOCK_SIZE 256
#define MIN_WIDE_EEPROM 4096
#define MAX_EEPROM 32768

/* The fewest writes to each pin that sending an address takes. */
#define MIN_BUS_WRITES 6

/* Firmware that addresses more than this is scanning the bus. */
#define MAX_PEERS 20

/* Where there is a choice, the likelier comes first. */
static const struct {
    uint8_t first, last;
    const char *role, *model;
} usual_chips[] = {
    { 0x03, 0x03, "video switch", "tea6415c" },
    { 0x40, 0x40, "sound processor", "msp3410" },
    { 0x42, 0x43, "IF demodulator", "tda9886" },
    { 0x42, 0x42, "sound processor", "msp3410" },
    { 0x43, 0x43, "video switch", "tea6415c" },
    { 0x45, 0x45, "video processor", "tda8376" },
    { 0x45, 0x45, "video processor", "tda8366" },
    { 0x4a, 0x4b, "IF demodulator", "tda9886" },
    { FIRST_EEPROM, LAST_EEPROM, "EEPROM", NULL },
    { 0x58, 0x58, "sound decoder", "tda9874" },
    { 0x60, 0x63, "tuner", "tsa5523" },
};

static int find_usual(uint8_t address, unsigned n)
{
    for (size_t i = 0; i < ARRAY_SIZE(usual_chips); i++) {
        if (address >= usual_chips[i].first && address <= usual_chips[i].last &&
            !n--) {
            return i;
        }
    }
    return -1;
}

const char *companions_model(uint8_t address, unsigned n)
{
    int i = find_usual(address, n);

    return i < 0 ? NULL : usual_chips[i].model;
}

const char *companions_role(uint8_t address)
{
    int i = find_usual(address, 0);

    return i < 0 ? NULL : usual_chips[i].role;
}

static PinSet pins_of(Bus bus)
{
    return BIT_ULL(bus.scl) | BIT_ULL(bus.sda);
}

static bool has_controller(const Chip *chip)
{
    for (int i = 0; i < SFRS; i++) {
        if (chip->sfrs[i].name && strstr(chip->sfrs[i].block, "i2c")) {
            return true;
        }
    }
    return false;
}

/* A bus that firmware may yet give to the chip's controller stays. */
static bool place_bus(Setup *setup, Bus bus)
{
    PinSet taken = setup_bus_pins(setup);
    unsigned place = setup->num_buses;

    for (unsigned n = setup->num_buses; n-- > 0;) {
        PinSet pins = pins_of(setup->buses[n]);

        if (!memcmp(&setup->buses[n], &bus, sizeof(bus)) ||
            (!(pins & taken) && (pins & pins_of(bus)))) {
            place = n;
            break;
        } else if (!(pins & taken) && !has_controller(setup->program->chip)) {
            place = n;
        }
    }
    if (place == MAX_BUSES) {
        return false;
    }
    setup->buses[place] = bus;
    setup->num_buses = MAX(setup->num_buses, place + 1);
    setup->bit_banged |= pins_of(bus);
    return true;
}

bool companions_find_bus(const Trial *trial, PinSet *examined, Setup *setup)
{
    PinSet busy = clues_driven_pins(trial, MIN_BUS_WRITES);
    PinSet pins = busy & ~setup->bit_banged;
    g_autoptr(GPtrArray) batch = NULL;
    Trial *recording;
    Bus bus;

    /* Code that writes a whole port stirs no new pin when it starts a bus. */
    if (!(pins & ~*examined) && ctpop64(busy) < PORT_PINS) {
        return false;
    }
    batch = batch_new();
    recording = batch_add(batch, setup);
    recording->recorded_pins = busy;
    batch_run(batch);

    if (ctpop64(pins) > 1 && edges_find_bus(recording->edges, pins, &bus)) {
        return place_bus(setup, bus);
    }
    *examined |= pins;
    return false;
}

static bool is_eeprom(const Peer *peer)
{
    return peer->address >= FIRST_EEPROM && peer->address <= LAST_EEPROM;
}

static unsigned wide_eeprom_size(const Trial *trial, const Eeprom *eeprom)
{
    g_autoptr(GArray) reads = traffic_eeprom_reads(&trial->traffic, eeprom);
    unsigned size = MAX(eeprom->size, MIN_WIDE_EEPROM);

    for (unsigned i = 0; i < reads->len; i++) {
        const EepromRead *read = &g_array_index(reads, EepromRead, i);

        size = MAX(size, pow2ceil(read->offset + read->length));
    }
    return MIN(size, MAX_EEPROM);
}

/* The smallest that answers all that has been asked of it. */
static bool grow_eeprom(const Trial *trial, const Peer *peer, Eeprom *eeprom)
{
    unsigned old_size = eeprom->size;

    if (!eeprom->size) {
        eeprom->size = BLOCK_SIZE;
        eeprom->bus = peer->bus;
        /* Another address is mostly a later block of a larger one. */
        eeprom->address = FIRST_EEPROM;
    } else if (peer->pointer_size == 2 &&
               eeprom_answers(eeprom, peer->bus, peer->address)) {
        eeprom->size = wide_eeprom_size(trial, eeprom);
        eeprom->address = peer->address;
    }
    while (!eeprom_answers(eeprom, peer->bus, peer->address)) {
        eeprom->size *= 2;
        eeprom->address &= ~(eeprom->size / BLOCK_SIZE - 1);
    }
    return eeprom->size != old_size;
}

static bool belongs_to_eeprom(const Peer *peer, const Eeprom *eeprom)
{
    return is_eeprom(peer) &&
           (!eeprom->size || eeprom_answers(eeprom, peer->bus, peer->address) ||
            (peer->bus == eeprom->bus && eeprom_pointer_size(eeprom) == 1));
}

static bool add_device(Setup *setup, const Peer *peer)
{
    const char *model = companions_model(peer->address, 0);

    if (setup->num_devices == MAX_DEVICES) {
        return false;
    }
    /* A set has one tuner, and one of each of the others. */
    for (unsigned i = 0; i < setup->num_devices; i++) {
        model = setup->devices[i].type == model ? NULL : model;
    }
    setup->devices[setup->num_devices++] = (Device) {
        model ?: DEVICE_REGISTERS, peer->bus, peer->address
    };
    return true;
}

bool companions_answer(const Trial *trial, Setup *setup)
{
    const GArray *peers = trial->traffic.peers;
    bool is_scan = peers->len > MAX_PEERS, changed = false;

    for (unsigned i = 0; i < peers->len; i++) {
        const Peer *peer = &g_array_index(peers, Peer, i);

        if (belongs_to_eeprom(peer, &setup->eeprom)) {
            changed |= grow_eeprom(trial, peer, &setup->eeprom);
        } else if (!peer->is_answered && peer->address &&
                   !setup->absent[peer->address % I2C_ADDRESSES] &&
                   (!is_scan || companions_model(peer->address, 0) ||
                    peer->transfers > 2) &&
                   setup_find_device(setup, peer->bus, peer->address) < 0) {
            changed |= add_device(setup, peer);
        }
    }
    return changed;
}
