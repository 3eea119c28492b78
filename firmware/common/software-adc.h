/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A voltage from the DAC and comparator of the SAA56xx and SAA5288
 */

#ifndef SOFTWARE_ADC_H
#define SOFTWARE_ADC_H

#include <stdbool.h>
#include <stdint.h>
#include "philips-saa.h"

/* Each chip's own header has this register, as their other bits differ. */
static __sfr __at(0x98) DAC_LOW;

/*
 * @level is in 256ths of the supply.  With constants, this is four
 * instructions.  An inline function's debug symbols would clash in the linker.
 */
#define adc_is_above(input, level) \
    (DAC_LOW = (level) & 0x0f, \
     SAD = (((input) + 1) << 5 & SAD_CH) | (level) >> 4, ST = 1, VHI)

/* A key ladder at rest is above this, so one comparison tells. */
#define ADC_LADDER_AT_REST 0xc0

/* In tenths of a volt, as is @supply. */
uint8_t adc_decivolts(uint8_t input, uint8_t supply);

#endif
