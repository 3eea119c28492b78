/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A guess at the television around the chip, and at what is done to it
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "setup.h"

#define FIRST_RUN_MS 2500

/* For firmware to see that a key has been let go. */
#define RELEASE_MS 120
#define KEY_GAP_MS 10

/* EEPROMs up to this size take an I2C address for each block of 256 bytes. */
#define MAX_BLOCK_EEPROM 2048

Setup setup_bare(const Program *program)
{
    Setup setup = {
        .program = program,
        .num_buses = program->chip->num_buses,
        .eeprom.fill = FIRMWARE_ERASED,
        .remote_pin = NO_PIN,
        .power_pin = NO_PIN,
        .run_ms = FIRST_RUN_MS,
    };

    memcpy(setup.buses, program->chip->buses, sizeof(setup.buses));
    return setup;
}

void setup_set_program(Setup *setup, const Program *program)
{
    unsigned slower = MAX(1, program->chip->cycle_ns /
                             setup->program->chip->cycle_ns);

    setup->program = program;
    setup->ready_ms *= slower;
    setup->run_ms *= slower;
    for (unsigned i = 0; i < setup->num_actions; i++) {
        setup->actions[i].at_ms *= slower;
    }
}

bool action_is_on_pin(const Action *action)
{
    return action->kind == ACTION_PIN_PULSE ||
           action->kind == ACTION_PIN_CHANGE ||
           action->kind == ACTION_PIN_TRAIN;
}

int action_length_ms(const Action *action)
{
    const InfraredProtocol *protocol;
    int frame_ms;

    if (action->kind != ACTION_KEY) {
        return action->hold_ms + RELEASE_MS;
    }
    protocol = &infrared_protocols[action->code.protocol];
    frame_ms = protocol->slots * protocol->slot_ns / NS_PER_MS;
    return action->hold_ms ? action->hold_ms + frame_ms + RELEASE_MS
                           : frame_ms * protocol->min_frames + KEY_GAP_MS;
}

bool setup_add_action(Setup *setup, Action action)
{
    if (setup->num_actions == MAX_ACTIONS) {
        return false;
    }
    action.at_ms = setup->ready_ms;
    setup->actions[setup->num_actions++] = action;
    setup->ready_ms += action_length_ms(&action);
    setup->run_ms = MAX(setup->run_ms, setup->ready_ms + AFTERMATH_MS);
    return true;
}

bool setup_insert_action(Setup *setup, Action action)
{
    int delay = action_length_ms(&action);
    unsigned n = setup->num_actions;

    if (n == MAX_ACTIONS) {
        return false;
    }
    for (; n && setup->actions[n - 1].at_ms >= action.at_ms; n--) {
        setup->actions[n] = setup->actions[n - 1];
        setup->actions[n].at_ms += delay;
    }
    if (n) {
        const Action *before = &setup->actions[n - 1];

        action.at_ms = MAX(action.at_ms,
                           before->at_ms + action_length_ms(before));
    }
    setup->actions[n] = action;
    setup->num_actions++;
    setup->ready_ms += delay;
    setup->run_ms += delay;
    return true;
}

void setup_remove_action(Setup *setup, unsigned n)
{
    memmove(&setup->actions[n], &setup->actions[n + 1],
            (--setup->num_actions - n) * sizeof(Action));
}

void setup_set_remote_pin(Setup *setup, unsigned pin)
{
    setup->remote_pin = pin;
    setup->low_pins &= ~BIT_ULL(pin);
    for (unsigned n = setup->num_actions; n-- > 0;) {
        if (action_is_on_pin(&setup->actions[n]) &&
            setup->actions[n].input == pin) {
            setup_remove_action(setup, n);
        }
    }
}

void setup_remove_device(Setup *setup, unsigned n)
{
    memmove(&setup->devices[n], &setup->devices[n + 1],
            (--setup->num_devices - n) * sizeof(Device));
}

int setup_find_device(const Setup *setup, unsigned bus, uint8_t address)
{
    for (unsigned i = 0; i < setup->num_devices; i++) {
        if (setup->devices[i].bus == bus &&
            setup->devices[i].address == address) {
            return i;
        }
    }
    return -1;
}

bool setup_patch_eeprom(Setup *setup, unsigned offset, uint8_t value)
{
    Eeprom *eeprom = &setup->eeprom;

    if (eeprom->num_patches == MAX_PATCHES || offset >= eeprom->size) {
        return false;
    }
    eeprom->patches[eeprom->num_patches].offset = offset;
    eeprom->patches[eeprom->num_patches++].value = value;
    return true;
}

unsigned eeprom_pointer_size(const Eeprom *eeprom)
{
    return eeprom->size > MAX_BLOCK_EEPROM ? 2 : 1;
}

bool eeprom_answers(const Eeprom *eeprom, unsigned bus, uint8_t address)
{
    unsigned blocks = eeprom->size > MAX_BLOCK_EEPROM ? 1 : eeprom->size / 256;

    return bus == eeprom->bus && address >= eeprom->address &&
           address < eeprom->address + blocks;
}

const char *eeprom_type(const Eeprom *eeprom)
{
    g_autofree char *type = g_strdup_printf("eeprom-24c%02u",
                                            eeprom->size / 128);

    return g_intern_string(type);
}

PinSet setup_bus_pins(const Setup *setup)
{
    unsigned used = setup->eeprom.size ? BIT(setup->eeprom.bus) : 0;
    PinSet pins = setup->bit_banged;

    for (unsigned i = 0; i < setup->num_devices; i++) {
        used |= BIT(setup->devices[i].bus);
    }
    for (unsigned n = 0; n < setup->num_buses; n++) {
        if (used & BIT(n)) {
            pins |= BIT_ULL(setup->buses[n].scl) | BIT_ULL(setup->buses[n].sda);
        }
    }
    return pins;
}

char *code_text(InfraredCode code)
{
    return g_strdup_printf("%s:%u:%u", infrared_protocols[code.protocol].name,
                           code.address, code.command);
}
