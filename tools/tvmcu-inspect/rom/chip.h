/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The parts and their registers, as the emulator describes them
 *
 * All of this lasts as long as the program.
 */

#ifndef INSPECT_CHIP_H
#define INSPECT_CHIP_H

#include "lib/firmware/layout.h"

#define FIRST_SFR 0x80
#define SFRS 0x80
#define MAX_PORTS 5
#define PORT_PINS 8
#define MAX_PINS (MAX_PORTS * PORT_PINS)
#define MAX_ADCS 4
#define MAX_BUSES 4

/* The family of the plain 8052. */
#define PLAIN_FAMILY "i8052"

/* A bit for each pin, as lib/util/pin-name.h numbers them. */
typedef uint64_t PinSet;

typedef struct Part {
    const char *name, *description, *family;
    uint32_t rom_size;
} Part;

typedef struct Sfr {
    const char *name;       /* NULL where the chip has none */
    const char *block;      /* the type of its device */
    uint8_t read_only;
} Sfr;

typedef struct Vector {
    const char *name;
    uint16_t address;
} Vector;

typedef struct Region {
    const char *name;
    uint32_t start, size;
} Region;

typedef struct Bus {
    uint8_t scl, sda;
} Bus;

typedef struct Chip {
    const char *machine;    /* as for -M, perhaps with properties */
    const Part *part;
    FirmwareTarget target;
    unsigned cycle_ns;
    bool has_half_speed;    /* it takes core-mhz=6 */
    bool has_movx;
    bool is_525_lines;

    Sfr sfrs[SFRS];
    GArray *vectors;
    GArray *xdata;          /* of Region */
    uint8_t ports[MAX_PORTS];   /* their SFRs, or 0 */
    PinSet pins;

    unsigned adcs, adc_millivolts;
    Bus buses[MAX_BUSES];   /* where the board has them by default */
    unsigned num_buses;
} Chip;

const Chip *chip_get(const char *machine, GError **error);

/* Of Part, with each family's most capable first.  Needs a chip_get() first. */
const GPtrArray *chip_parts(void);

/* NULL if the chip has none at @address, or that is in RAM. */
const Sfr *chip_sfr(const Chip *chip, unsigned address);

bool sfr_is_in_cpu(const Sfr *sfr);
bool sfr_is_for_adc(const Sfr *sfr);
bool sfr_is_for_video(const Sfr *sfr);

/* The number of the port whose SFR is at @address, or -1. */
int chip_port(const Chip *chip, unsigned address);

const Region *chip_xdata_at(const Chip *chip, uint16_t address);

/* Rather than memory. */
static inline bool region_is_registers(const Region *region)
{
    return region->size <= UINT8_MAX;
}

#endif
