/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A voltage from the DAC and comparator of the SAA56xx and SAA5288
 */

#include "software-adc.h"

uint8_t adc_decivolts(uint8_t input, uint8_t supply)
{
    uint8_t level = 0;

    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        if (adc_is_above(input, level | bit)) {
            level |= bit;
        }
    }
    return level * supply >> 8;
}
