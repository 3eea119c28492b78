/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A set that shows its menu only once everything around the chip is in order
 *
 * factory_roms.py writes wiring.h, which chooses the chip and all the rest.
 */

#include <stdbool.h>
#include <stdint.h>
#include "wiring.h"

#include "chip.h"
#include "i2c.h"
#include "remote.h"

static void halt(void)
{
    POWER = !POWER_ON;
    for (;;) {
        feed_watchdog();
    }
}

static uint8_t nvm_read(uint16_t offset)
{
    uint8_t address = EEPROM_SIZE > 2048 ? 0x50 : 0x50 | offset >> 8;

    while (!i2c_address(address << 1)) {
        i2c_stop();
        wait_ms(5);
    }
    if (EEPROM_SIZE > 2048) {
        i2c_send(offset >> 8);
    }
    i2c_send(offset);
    return i2c_status(address);
}

static uint8_t volume;

static void check_eeprom(void)
{
    volume = nvm_read(EEPROM_SIZE - 2) + nvm_read(3);
#ifdef SIGNATURE
    if (nvm_read(8) != SIGNATURE || nvm_read(9) != (SIGNATURE ^ 0xff)) {
        halt();
    }
#endif
}

static void check_pin(void)
{
#if PIN_IS_FATAL
    if (GUARD) {
        halt();
    }
#else
    while (GUARD) {
        feed_watchdog();
    }
#endif
}

static void check_supply(void)
{
    uint8_t level;

    do {
        wait_ms(10);
        level = read_adc(SUPPLY_ADC);
    } while (level < SUPPLY_LEVEL || level > SUPPLY_LEVEL + 2);
}

static void check_processor(void)
{
    while (i2c_status(0x45) & 0x80) {
        wait_ms(20);
    }
    i2c_address(0x45 << 1);
    i2c_send(0);
    for (uint8_t n = 0; n < PROCESSOR_REGISTERS; n++) {
        i2c_send(n == 1 ? 0x10 : n == 0x11 ? 0xc0 : n < 8 ? 0 : 0x20);
    }
    i2c_stop();
}

static void check_tuner(void)
{
    do {
        i2c_address(TUNER << 1);
        i2c_send(0x1f);
        i2c_send(0xe2);
        i2c_send(0x8e);
        i2c_send(0x30);
        i2c_stop();
        wait_ms(50);
    } while ((i2c_status(TUNER) & 0xc0) != 0x40);
}

static void check_stranger(void)
{
    while ((i2c_status(STRANGER) & STRANGER_MASK) != STRANGER_VALUE) {
        wait_ms(3);
    }
}

static void warm_up(void)
{
    wait_ms(WARM_UP_MS);
}

enum { KEY_NONE, KEY_POWER, KEY_MENU, KEY_LOUDER, KEY_SOFTER };

static uint8_t panel_key(void)
{
#if HAS_LADDER
    uint8_t step = read_adc(LADDER_ADC) / 2;

    return step == LADDER_POWER ? KEY_POWER : step == LADDER_MENU ? KEY_MENU
                                                                  : KEY_NONE;
#elif HAS_BUTTON
    return BUTTON ? KEY_NONE : KEY_POWER;
#else
    return KEY_NONE;
#endif
}

/* Frames that follow closely are those of a key that is being held. */
static int16_t take_new_command(void)
{
    int16_t command = remote_take();

    while (SUPPRESSES_REPEATS && command >= 0) {
        wait_ms(150);
        if (remote_take() < 0) {
            break;
        }
    }
    return command;
}

static uint8_t next_key(void)
{
    static const uint8_t commands[] = { COMMANDS };
    static uint8_t down;
    uint8_t key = panel_key();
    int16_t command = take_new_command();

    feed_watchdog();
    if (key != down) {
        wait_ms(30);
        if (key == panel_key()) {
            down = key;
            return key;
        }
    }
    for (key = 0; key < sizeof(commands); key++) {
        if (command == commands[key]) {
            return key + KEY_POWER;
        }
    }
    return KEY_NONE;
}

static void stand_by(void)
{
    POWER = !POWER_ON;
    while (next_key() != KEY_POWER) {
        continue;
    }
}

static void show_menu(void)
{
    start_display();
    print_row(0, "PICTURE");
    print_row(1, "SOUND");
    print_row(2, "INSTALL " SERIAL);
}

static void switch_on(void)
{
    POWER = POWER_ON;
    LATER_CHECKS;
    if (!MENU_NEEDS_KEY) {
        show_menu();
    } else if (SHOWS_PROGRAMME) {
        start_display();
        print_row(0, "1");
    }
}

static void switch_off(void)
{
    for (uint8_t row = 0; row < 3; row++) {
        print_row(row, "            ");
    }
    stand_by();
}

void main(void)
{
    start_chip();
    remote_start();
    FIRST_CHECKS;
    if (STARTS_IN_STANDBY) {
        stand_by();
    }
    switch_on();
    for (;;) {
        switch (next_key()) {
        case KEY_POWER:
            if (SWITCHES_OFF) {
                switch_off();
                switch_on();
            }
            break;
        case KEY_MENU:
            show_menu();
            break;
        case KEY_LOUDER:
            VOLUME_PWM = ++volume;
            break;
        case KEY_SOFTER:
            VOLUME_PWM = --volume;
            break;
        }
    }
}
