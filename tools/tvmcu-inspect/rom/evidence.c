/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How well a program's use of SFRs and XDATA suits a chip
 *
 * The families fill much of the SFR space, so that a register exists proves
 * little.  Each use is weighed by how often firmware for the chip makes it,
 * against how often firmware for any other 8051 does.  The rates are estimates.
 */

#include "qemu/osdep.h"
#include <math.h>
#include "qemu/bitops.h"
#include "evidence.h"

/* The share of programs for other 8051s that use an address. */
#define FOREIGN_RATE 0.07
#define FOREIGN_RATE_8052 0.4

/* The share of the chip's own programs that do; video's is on top of all's. */
#define VIDEO_RATE 0.2
#define SCRATCH_RATE 0.03
#define MISSING_RATE 0.002

/* The usual number of other registers, of however many the chip has. */
#define USUAL_REGISTERS 14.0

#define READ_ONLY_WEIGHT (-2.0)
#define VIDEO_REGISTER_WEIGHT 2.0
#define VIDEO_RAM_WEIGHT 1.5
#define UNMAPPED_WEIGHT (-1.0)
#define NO_MOVX_WEIGHT (-3.0)

/* XDATA counts for no more than this many addresses of each region. */
#define MAX_ADDRESSES 4

#define PROMISING_SCORE 2.0

/* With a signature; with one and some misfits; and without one. */
#define CONCLUSIVE_SCORE 3.0
#define STRONG_SCORE 14.0
#define OVERWHELMING_SCORE 24.0

/* Random bytes that pass for code use every SFR, and fall in every gap. */
#define MAX_MISFITS 4

#define MAX_SIGNATURE 5

/* SDCC's start-up code names the first address even if it never goes there. */
#define FIRST_TELLING_XDATA 2

/*
 * Any 8051 with many SFRs hits some of ours, and an 80C515 has a whole row of
 * them.  These are the SFRs and XDATA that it takes to draw or to receive.
 */
static const char *const signatures[][MAX_SIGNATURE] = {
    { "TXT5", "TXT6", "TXT9", "TXT10", "TXT11" },
    { "TXT2", "TXT3", "mmrs" },
    { "display-ram", "mmrs" },
    { "display-ram", "display-registers" },
    { "OSD_CTRL", "SDH0", "xram" },
    { "OSD_CTRL", "POINTARRAY0_0", "POINTARRAY0_1" },
    { "CISR0", "STRVBI", "xram" },
    { "CISR0", "SCR0", "VLR1", "HPR0" },
};

/* What every 8051 has says nothing, whatever the chip calls it. */
static bool is_universal(const Sfr *sfr, const Sfr *plain)
{
    return sfr && plain && sfr->block == plain->block;
}

static double own_rate(const Chip *chip, const Sfr *sfr)
{
    unsigned count = 0;

    if (!sfr) {
        return MISSING_RATE;
    } else if (strstr(sfr->block, "stored")) {
        return SCRATCH_RATE;
    }
    for (int i = 0; i < SFRS; i++) {
        count += chip->sfrs[i].name != NULL;
    }
    return USUAL_REGISTERS / count + (sfr_is_for_video(sfr) ? VIDEO_RATE : 0);
}

static void weigh_sfrs(Evidence *evidence, const Code *code, const Chip *plain)
{
    const Chip *chip = code->program->chip;

    for (unsigned address = FIRST_SFR; address < FIRST_SFR + SFRS; address++) {
        const SfrUse *use = &code->sfrs[address % SFRS];
        const Sfr *sfr = chip_sfr(chip, address);
        const Sfr *standard = chip_sfr(plain, address);

        if ((!use->reads && !use->writes) || is_universal(sfr, standard) ||
            (!sfr && !use->is_certain)) {
            continue;
        }
        evidence->score += log(own_rate(chip, sfr) /
                               (standard ? FOREIGN_RATE_8052 : FOREIGN_RATE));
        if (!sfr) {
            g_ptr_array_add(evidence->misfits,
                            g_strdup_printf("SFR %02Xh", address));
            continue;
        }
        g_ptr_array_add(evidence->sfrs, g_strdup(sfr->name));
        evidence->touches_video |= sfr_is_for_video(sfr) && use->writes;
        if (use->bits_set & sfr->read_only) {
            evidence->score += READ_ONLY_WEIGHT;
        }
    }
}

static unsigned count_xdata(const Code *code, const Region *region,
                            unsigned *first)
{
    unsigned count = 0;

    for (unsigned at = FIRMWARE_BANK_SIZE; at-- > FIRST_TELLING_XDATA;) {
        if (test_bit(at, code->xdata) &&
            chip_xdata_at(code->program->chip, at) == region) {
            *first = at;
            count++;
        }
    }
    return count;
}

static void weigh_xdata(Evidence *evidence, const Code *code)
{
    const Chip *chip = code->program->chip;
    unsigned first, count = count_xdata(code, NULL, &first);

    if (count) {
        evidence->score += MIN(count, MAX_ADDRESSES) * UNMAPPED_WEIGHT +
                           (chip->has_movx ? 0 : NO_MOVX_WEIGHT);
        g_ptr_array_add(evidence->misfits,
                        g_strdup_printf("XDATA %04Xh", first));
    }
    for (unsigned i = 0; i < chip->xdata->len; i++) {
        const Region *region = &g_array_index(chip->xdata, Region, i);

        /* Any 8051 may have RAM from address 0. */
        count = region->start ? count_xdata(code, region, &first) : 0;
        if (!count) {
            continue;
        }
        if (region_is_registers(region)) {
            evidence->score += MIN(count, MAX_ADDRESSES) *
                               VIDEO_REGISTER_WEIGHT;
            evidence->touches_video = true;
            evidence->has_signature |= count >= 2;
        } else {
            evidence->score += VIDEO_RAM_WEIGHT;
        }
        g_ptr_array_add(evidence->xdata,
                        g_strdup_printf("%s at %04Xh", region->name, first));
    }
}

static gboolean starts_with_name(gconstpointer text, gconstpointer name)
{
    size_t length = strcspn(text, " ");

    return length == strlen(name) && !memcmp(text, name, length);
}

static bool uses_all(const Evidence *evidence, const char *const *names)
{
    for (int i = 0; i < MAX_SIGNATURE && names[i]; i++) {
        if (!g_ptr_array_find_with_equal_func(evidence->sfrs, names[i],
                                              starts_with_name, NULL) &&
            !g_ptr_array_find_with_equal_func(evidence->xdata, names[i],
                                              starts_with_name, NULL)) {
            return false;
        }
    }
    return true;
}

Evidence *evidence_weigh(const Code *code, const Chip *plain)
{
    Evidence *evidence = g_new(Evidence, 1);

    *evidence = (Evidence) {
        .program = code->program,
        .sfrs = g_ptr_array_new_with_free_func(g_free),
        .xdata = g_ptr_array_new_with_free_func(g_free),
        .misfits = g_ptr_array_new_with_free_func(g_free),
    };
    weigh_sfrs(evidence, code, plain);
    weigh_xdata(evidence, code);
    for (size_t i = 0; i < ARRAY_SIZE(signatures); i++) {
        evidence->has_signature |= uses_all(evidence, signatures[i]);
    }
    return evidence;
}

void evidence_free(Evidence *evidence)
{
    g_ptr_array_unref(evidence->sfrs);
    g_ptr_array_unref(evidence->xdata);
    g_ptr_array_unref(evidence->misfits);
    g_free(evidence);
}

bool evidence_is_worth_trying(const Evidence *evidence)
{
    /* A display that is reached only through pointers leaves no trace. */
    return evidence->score > (evidence->touches_video ? 0 : PROMISING_SCORE) &&
           evidence->misfits->len * 4 <= evidence->sfrs->len;
}

bool evidence_is_conclusive(const Evidence *evidence)
{
    unsigned misfits = evidence->misfits->len;

    /* Firmware may serve a sister chip too, and a walk may stray into data. */
    if (evidence->score >= (evidence->has_signature ? STRONG_SCORE
                                                    : OVERWHELMING_SCORE)) {
        return misfits * 8 <= evidence->sfrs->len && misfits <= MAX_MISFITS;
    }
    return evidence->score >= CONCLUSIVE_SCORE && evidence->has_signature &&
           !misfits;
}
