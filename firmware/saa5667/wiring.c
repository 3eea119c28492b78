/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The SAA5667's set, as sets/saa5667.cfg describes it
 */

#include "saa56xx.h"
#include "software-adc.h"
#include "wiring.h"

#define STANDBY P0_2
#define KEYPAD_ADC 0
#define SUPPLY_DECIVOLTS 33

const uint8_t wiring_tick_ms = 20;
const uint8_t wiring_standard = STANDARD_PAL;

void wiring_power(bool on)
{
    STANDBY = !on;
}

void wiring_start(void)
{
    /* The pin must not pull the ladder up, so make it an input. */
    P3CFGA &= (uint8_t)~(1 << KEYPAD_ADC);
    P3CFGB |= 1 << KEYPAD_ADC;
}

uint8_t wiring_button(void)
{
    if (adc_is_above(KEYPAD_ADC, ADC_LADDER_AT_REST)) {
        return BUTTON_NONE;
    }
    return wiring_ladder_button(adc_decivolts(KEYPAD_ADC, SUPPLY_DECIVOLTS));
}
