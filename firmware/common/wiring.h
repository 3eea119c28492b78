/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How the chip is wired into its set.  Each demo has its own wiring.c
 */

#ifndef WIRING_H
#define WIRING_H

#include <stdbool.h>
#include <stdint.h>

/* How often the main loop calls set_tick(). */
extern const uint8_t wiring_tick_ms;

enum standard { STANDARD_PAL, STANDARD_NTSC };

extern const uint8_t wiring_standard;

#define wiring_is_ntsc() (wiring_standard == STANDARD_NTSC)

/* The standby switch, which powers all the I2C chips but the EEPROM. */
void wiring_power(bool on);

/* Prepares the keypad, and any chips that only this set has. */
void wiring_start(void);

enum button { BUTTON_MENU, BUTTON_UP, BUTTON_DOWN, BUTTON_POWER, BUTTON_NONE };

/* The button of the front panel that is down. */
uint8_t wiring_button(void);

/* A ladder gives 0.4 V for the first button, and 0.4 V more for each next. */
static inline uint8_t wiring_ladder_button(uint8_t decivolts)
{
    /* "/ 4" would cost SDCC 350 cycles. */
    uint8_t button = (uint8_t)(decivolts - 2) >> 2;

    return button < BUTTON_NONE ? button : BUTTON_NONE;
}

#endif
