/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Makes the setup that a search has found plainer, and more like a real set
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "tidy.h"

/* A step is not needless if the set switches off this much later without it. */
#define LATER_MS 8000

/* From firmware's first look at a button to the press. */
#define REACTION_MS 100

/* With a screen, that is what counts.  Without, it is the code. */
bool tidy_gets_as_far(const Trial *trial, const Trial *goal)
{
    return !trial->failure &&
           (goal->screen.text
            ? !g_strcmp0(trial->screen.text, goal->screen.text) &&
              trial->screen.rank == goal->screen.rank
            : !coverage_beyond(&goal->coverage, &trial->coverage, NULL));
}

bool tidy_adopt(Trial **goal, const Setup *setup)
{
    g_autoptr(Trial) trial = trial_run(setup);

    if (!tidy_gets_as_far(trial, *goal)) {
        return false;
    }
    trial_unref(*goal);
    *goal = g_steal_pointer(&trial);
    return true;
}

/* The search keeps whatever reached new code, needed or not. */
static void drop_needless_steps(Trial **goal)
{
    const Setup first = (*goal)->setup;
    Setup setup;

    for (unsigned n = first.num_actions; n-- > 0;) {
        setup = (*goal)->setup;
        setup_remove_action(&setup, n);
        tidy_adopt(goal, &setup);
    }
    for (PinSet pins = first.low_pins; pins; pins &= pins - 1) {
        setup = (*goal)->setup;
        setup.low_pins &= ~(pins & -pins);
        tidy_adopt(goal, &setup);
    }
    for (unsigned n = 0; n < MAX_ADCS; n++) {
        unsigned full_scale = first.program->chip->adc_millivolts;

        /* At 0 V, a ladder would have a key held down. */
        setup = (*goal)->setup;
        setup.millivolts[n] = 0;
        if (first.millivolts[n] && first.millivolts[n] < full_scale &&
            !tidy_adopt(goal, &setup)) {
            setup.millivolts[n] = full_scale;
            tidy_adopt(goal, &setup);
        }
    }
    setup = (*goal)->setup;
    setup.eeprom.fill = FIRMWARE_ERASED;
    setup.eeprom.num_patches = 0;
    if (first.eeprom.num_patches || first.eeprom.fill != FIRMWARE_ERASED) {
        tidy_adopt(goal, &setup);
    }
}

static int first_read_ms(const Trial *trial, unsigned pin)
{
    int ms = INT_MAX - REACTION_MS;

    FOREACH_EXECUTED(&trial->coverage, insn) {
        if (clues_pins_read(trial->setup.program, &trial->coverage, insn) &
            BIT_ULL(pin)) {
            ms = MIN(ms, insn->first_us / 1000);
        }
    }
    return ms;
}

/* A pin that firmware goes on polling, and that may rise again, is a button. */
static void release_buttons(Trial **goal, PinSet polled)
{
    for (PinSet pins = (*goal)->setup.low_pins & polled; pins;
         pins &= pins - 1) {
        Setup setup = (*goal)->setup;
        Action press = {
            ACTION_PIN_PULSE, first_read_ms(*goal, ctz64(pins)) + REACTION_MS,
            BUTTON_MS, .input = ctz64(pins)
        };

        setup.low_pins &= ~BIT_ULL(press.input);
        if (press.at_ms < setup.run_ms && setup_insert_action(&setup, press)) {
            tidy_adopt(goal, &setup);
        }
    }
}

/* What firmware waits for once, and then leaves alone, is no button or key. */
static void steady_levels(Trial **goal, unsigned ladders)
{
    for (unsigned n = (*goal)->setup.num_actions; n-- > 0;) {
        Setup setup = (*goal)->setup;
        const Action action = setup.actions[n];

        if (action.kind == ACTION_PIN_CHANGE) {
            setup.low_pins ^= BIT_ULL(action.input);
        } else if (action.kind == ACTION_KEY || action_is_on_pin(&action) ||
                   (ladders & BIT(action.input))) {
            continue;
        } else {
            setup.millivolts[action.input] = action.millivolts;
        }
        setup_remove_action(&setup, n);
        tidy_adopt(goal, &setup);
    }
}

static bool change_length(Trial **goal, int ms)
{
    Setup setup = (*goal)->setup;

    setup.run_ms += ms;
    return tidy_adopt(goal, &setup);
}

void tidy_setup(Trial **goal, const Clues *clues, unsigned ladders)
{
    bool is_longer = (*goal)->screen.text && change_length(goal, LATER_MS);

    drop_needless_steps(goal);
    steady_levels(goal, ladders);
    release_buttons(goal, clues->polled_pins);
    if (is_longer) {
        change_length(goal, -LATER_MS);
    }
}

static int first_adc_read_ms(const Trial *trial)
{
    const Program *program = trial->setup.program;
    int ms = trial->setup.run_ms;

    FOREACH_EXECUTED(&trial->coverage, at) {
        MCS51Instruction insn = program_decode(program, at->address);
        int address = instruction_reads(&insn);
        const Sfr *sfr = address < 0 ? NULL : chip_sfr(program->chip, address);

        if (sfr && sfr_is_for_adc(sfr)) {
            ms = MIN(ms, at->first_us / 1000);
        }
    }
    return ms;
}

static bool release_ladder(Trial **goal, unsigned input)
{
    Setup setup = (*goal)->setup;
    const Action first_key = {
        ACTION_ADC_PULSE, first_adc_read_ms(*goal) + REACTION_MS, BUTTON_MS,
        .input = input, .millivolts = setup.millivolts[input]
    };
    unsigned full_scale = setup.program->chip->adc_millivolts;
    bool is_held = setup.millivolts[input] < full_scale;

    setup.millivolts[input] = full_scale;
    for (Action *a = setup.actions; a < setup.actions + setup.num_actions;
         a++) {
        if (a->kind == ACTION_ADC_CHANGE && a->input == input) {
            a->kind = ACTION_ADC_PULSE;
            a->hold_ms = BUTTON_MS;
            is_held = true;
        }
    }
    return is_held &&
           (tidy_adopt(goal, &setup) ||
            (setup_insert_action(&setup, first_key) &&
             tidy_adopt(goal, &setup)));
}

bool tidy_release_ladders(Trial **goal, unsigned ladders)
{
    bool changed = false;

    for (; ladders && (*goal)->screen.text; ladders &= ladders - 1) {
        changed |= release_ladder(goal, ctz32(ladders));
    }
    return changed;
}
