/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A guess at the television around the chip, and at what is done to it
 *
 * A setup holds no memory of its own, so it is copied by assignment.
 */

#ifndef INSPECT_SETUP_H
#define INSPECT_SETUP_H

#include "hw/set/remote/infrared.h"
#include "rom/program.h"

#define I2C_ADDRESSES 128
#define MAX_DEVICES 16
#define MAX_STATUS_BYTES 4
#define MAX_PATCHES 64
#define MAX_ACTIONS 24

/* How long a finger stays on a button. */
#define BUTTON_MS 200
#define LONG_PRESS_MS 3000

#define NO_PIN (-1)
#define NS_PER_MS 1000000

/* How long a run goes on after its last action. */
#define AFTERMATH_MS 2000

#define DEVICE_REGISTERS "i2c-regfile"
#define DEVICE_STATUS "i2c-status"

typedef struct Device {
    const char *type;       /* for -device */
    uint8_t bus, address;
    uint8_t status[MAX_STATUS_BYTES];   /* of DEVICE_STATUS */
} Device;

typedef struct Eeprom {
    unsigned size;          /* 0 if there is none */
    uint8_t bus, address;
    uint8_t fill;
    unsigned num_patches;
    struct {
        uint16_t offset;
        uint8_t value;
    } patches[MAX_PATCHES];
} Eeprom;

typedef enum ActionKind {
    ACTION_KEY,
    ACTION_PIN_PULSE,       /* to the other level and back */
    ACTION_PIN_CHANGE,
    ACTION_PIN_TRAIN,       /* a square wave, like a set's field pulses */
    ACTION_ADC_PULSE,
    ACTION_ADC_CHANGE,
} ActionKind;

typedef struct Action {
    ActionKind kind;
    int at_ms;
    int hold_ms;            /* 0 for one press of a key, or a lasting change */
    InfraredCode code;
    unsigned input;         /* a pin or an ADC channel */
    unsigned millivolts;
} Action;

typedef struct Setup {
    const Program *program;

    Bus buses[MAX_BUSES];
    unsigned num_buses;
    PinSet bit_banged;      /* the buses' pins that firmware drives itself */
    Device devices[MAX_DEVICES];
    unsigned num_devices;
    bool absent[I2C_ADDRESSES];         /* where nothing is to answer */
    Eeprom eeprom;

    PinSet low_pins;
    unsigned millivolts[MAX_ADCS];
    int remote_pin;
    int power_pin;
    bool power_is_high;
    bool has_signal;
    unsigned channel_khz;   /* where the tuner finds it, or 0 */

    Action actions[MAX_ACTIONS];
    unsigned num_actions;
    int ready_ms;           /* when the next action may come */
    int run_ms;
} Setup;

/* The chip alone. */
Setup setup_bare(const Program *program);

/* Moves to another chip or layout, allowing for its speed. */
void setup_set_program(Setup *setup, const Program *program);

/* These return false if there is no room. */
bool setup_add_action(Setup *setup, Action action);
/* At its own time.  Later actions are put off, as is the end of the run. */
bool setup_insert_action(Setup *setup, Action action);
bool setup_patch_eeprom(Setup *setup, unsigned offset, uint8_t value);

/* Whatever else was done to @pin is dropped. */
void setup_set_remote_pin(Setup *setup, unsigned pin);

void setup_remove_action(Setup *setup, unsigned n);
void setup_remove_device(Setup *setup, unsigned n);

/* The index of the device at @address, or -1.  The EEPROM is not among them. */
int setup_find_device(const Setup *setup, unsigned bus, uint8_t address);

bool eeprom_answers(const Eeprom *eeprom, unsigned bus, uint8_t address);

/* The number of address bytes that a transfer begins with. */
unsigned eeprom_pointer_size(const Eeprom *eeprom);

/* The type for -device.  It lasts for ever. */
const char *eeprom_type(const Eeprom *eeprom);

/* The pins of the buses that have something on them. */
PinSet setup_bus_pins(const Setup *setup);

bool action_is_on_pin(const Action *action);

/* From the start of @action until another may follow. */
int action_length_ms(const Action *action);

/* As scripts and people write it.  Free it. */
char *code_text(InfraredCode code);

#endif
