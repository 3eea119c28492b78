/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Which remote control protocols firmware may be decoding on a pin
 *
 * A decoder runs more of its code for its own protocol than for others.
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "lib/util/pin-name.h"
#include "remote-guess.h"

#define PROBE_MS 1200
#define CLOCKS 2

/* The emulator's others differ from these only in how a code is written. */
static const uint8_t protocols[] = {
    INFRARED_RC5, INFRARED_NEC, INFRARED_RC6, INFRARED_SIRC, INFRARED_SIRC15,
    INFRARED_SIRC20, INFRARED_SAMSUNG, INFRARED_PANASONIC,
};

/* A longer address would make SIRC's frame one of the longer kinds. */
unsigned remote_max_address(uint8_t protocol)
{
    return protocol == INFRARED_SIRC ? 0x1f
                                     : infrared_protocols[protocol].max_address;
}

unsigned remote_max_command(uint8_t protocol)
{
    return infrared_protocols[protocol].max_command;
}

/* Both have ones and zeros in a row and in turn, and neither is common. */
InfraredCode remote_probe_code(uint8_t protocol, bool second)
{
    return (InfraredCode) {
        .protocol = protocol,
        .address = (second ? 0xd3 : 0x2d) & remote_max_address(protocol),
        .command = (second ? 0xe9 : 0x37) & remote_max_command(protocol),
    };
}

static void add_probe_keys(Setup *setup, uint8_t protocol)
{
    setup_add_action(setup, (Action) {
        ACTION_KEY, .code = remote_probe_code(protocol, false)
    });
    setup_add_action(setup, (Action) {
        ACTION_KEY, .hold_ms = HOLD_MS,
        .code = remote_probe_code(protocol, true)
    });
    setup->run_ms = setup->ready_ms + HOLD_MS;
}

/* The same chip with the mask option for half the speed, or NULL. */
static const Program *at_half_speed(const Program *program)
{
    g_autofree char *machine = g_strconcat(program->chip->machine,
                                           ",core-mhz=6", NULL);
    const Chip *chip = program->chip->has_half_speed &&
                       !strchr(program->chip->machine, ',')
                       ? chip_get(machine, NULL) : NULL;

    return chip ? program_get(program->dump, chip, program->layout, NULL)
                : NULL;
}

/* Code that few of the protocols reach says the most. */
static void score_guesses(Guess *guesses, unsigned count, const Node *node)
{
    for (unsigned i = 0; i < count; i++) {
        FOREACH_EXECUTED(&guesses[i].probe->coverage, insn) {
            unsigned sharing = 0;

            if (coverage_find(&node->trial->coverage, insn->address)) {
                continue;
            }
            for (unsigned j = 0; j < count; j++) {
                sharing += !!coverage_find(&guesses[j].probe->coverage,
                                           insn->address);
            }
            guesses[i].score += count - sharing;
        }
    }
}

static gint compare_guesses(gconstpointer a, gconstpointer b)
{
    return ((const Guess *)b)->score - ((const Guess *)a)->score;
}

/* A decoder of 12 bits takes SIRC's longer frames too, and runs more code. */
static void prefer_short_sirc(Guess *guesses, unsigned count)
{
    uint8_t protocol = guesses[0].code.protocol;

    for (unsigned i = 1; i < count; i++) {
        Guess shorter = guesses[i];

        if ((protocol == INFRARED_SIRC15 || protocol == INFRARED_SIRC20) &&
            shorter.code.protocol == INFRARED_SIRC &&
            shorter.base.program == guesses[0].base.program) {
            memmove(guesses + 1, guesses, i * sizeof(Guess));
            guesses[0] = shorter;
            return;
        }
    }
}

static void clear_guess(gpointer data)
{
    trial_unref(((Guess *)data)->probe);
}

GArray *remote_guess(const Node *node, unsigned pin)
{
    const Program *programs[CLOCKS] = {
        node->setup.program, at_half_speed(node->setup.program)
    };
    GArray *guesses = g_array_new(false, false, sizeof(Guess));
    g_autoptr(GPtrArray) batch = batch_new();

    g_array_set_clear_func(guesses, clear_guess);
    for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
        for (int clock = 0; clock < CLOCKS && programs[clock]; clock++) {
            Guess guess = {
                node->setup, remote_probe_code(protocols[i], false)
            };

            setup_set_program(&guess.base, programs[clock]);
            setup_set_remote_pin(&guess.base, pin);
            guess.probe = trial_ref(batch_add(batch, &guess.base));
            add_probe_keys(&guess.probe->setup, protocols[i]);

            /* What time alone brings must come in all of them, or in none. */
            guess.probe->setup.run_ms = guess.base.ready_ms + PROBE_MS;
            g_array_append_val(guesses, guess);
        }
    }
    batch_run(batch);
    score_guesses((Guess *)guesses->data, guesses->len, node);
    g_array_sort(guesses, compare_guesses);
    prefer_short_sirc((Guess *)guesses->data, guesses->len);
    g_debug("%s may have %s", pin_name(pin), infrared_protocols[
            g_array_index(guesses, Guess, 0).code.protocol].name);
    return guesses;
}

bool remote_may_be_decoded(const Node *node, unsigned pin, const Trial *pulse)
{
    g_autoptr(GPtrArray) batch = batch_new();
    const Program *slow = at_half_speed(node->setup.program);
    unsigned most = 0;

    for (int clock = 0; clock < (slow ? CLOCKS : 1); clock++) {
        Setup *setup = &batch_add(batch, &node->setup)->setup;

        setup_set_program(setup, clock ? slow : setup->program);
        setup_set_remote_pin(setup, pin);
        for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
            add_probe_keys(setup, protocols[i]);
        }
    }
    batch_run(batch);
    for (unsigned i = 0; i < batch->len; i++) {
        const Trial *trial = batch->pdata[i];

        most = MAX(most, coverage_beyond(&trial->coverage, &pulse->coverage,
                                         NULL));
    }
    return most >= MIN_DECODER;
}
