/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The SAA5288's set, as sets/saa5288.cfg describes it
 */

#include "saa5288.h"
#include "software-adc.h"
#include "wiring.h"

#define STANDBY P0_2
#define KEYPAD_ADC 1
#define SUPPLY_DECIVOLTS 50

const uint8_t wiring_tick_ms = 65;
const uint8_t wiring_standard = STANDARD_PAL;

void wiring_power(bool on)
{
    STANDBY = !on;
}

void wiring_start(void)
{
    /* The pins are open-drain, and float while their latches are high. */
    P3_0 = P3_1 = P1_3 = 1;
}

uint8_t wiring_button(void)
{
    if (adc_is_above(KEYPAD_ADC, ADC_LADDER_AT_REST)) {
        return BUTTON_NONE;
    }
    return wiring_ladder_button(adc_decivolts(KEYPAD_ADC, SUPPLY_DECIVOLTS));
}
