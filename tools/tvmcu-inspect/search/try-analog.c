/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Tries voltages on the ADC's inputs, and a signal on the video input
 */

#include "qemu/osdep.h"
#include "companions.h"
#include "sweep.h"
#include "tactics.h"

#define COARSE_LEVELS 8
#define FINE_LEVELS 48
#define PRESS_MS 150

#define IF_KHZ_625 38900
#define IF_KHZ_525 45750
#define MIN_CHANNEL_KHZ 40000
#define MAX_CHANNEL_KHZ 900000

/* Whole hundredths of a volt are easier to read. */
static unsigned level_millivolts(const Node *node, unsigned level,
                                 unsigned levels)
{
    return node->setup.program->chip->adc_millivolts * level / levels / 10 * 10;
}

static unsigned inputs(const Node *node)
{
    return node->setup.program->chip->adcs;
}

/* Which inputs are read does not show, so all are raised, and then each. */
static void try_levels_in_steps(Search *search, Node *node, unsigned levels)
{
    g_autoptr(GPtrArray) together = batch_new();

    for (unsigned level = levels; level; level--) {
        Setup *setup = &batch_add(together, &node->setup)->setup;

        for (unsigned n = 0; n < inputs(node); n++) {
            setup->millivolts[n] = setup->millivolts[n] ?:
                                   level_millivolts(node, level, levels);
        }
    }
    batch_run(together);

    for (unsigned i = 0; i < together->len; i++) {
        Trial *all = together->pdata[i];
        g_autoptr(GPtrArray) apart = batch_new();

        for (unsigned n = 0; n < inputs(node) &&
             coverage_beyond(&all->coverage, NULL, search->seen); n++) {
            batch_add(apart, &node->setup)->setup.millivolts[n] =
                all->setup.millivolts[n];
        }
        search_try(search, node, apart);
        search_offer(search, node, all);
    }
}

/* A ladder of keys rests at full scale. */
static void try_full_scale(Search *search, Node *node)
{
    try_levels_in_steps(search, node, 1);
}

/* A level that got past one test may be wrong for the next. */
static void try_all_levels(Search *search, Node *node, unsigned levels)
{
    g_autoptr(GPtrArray) batch = batch_new();

    for (unsigned n = 0; n < inputs(node); n++) {
        for (unsigned level = 0; node->setup.millivolts[n] && level < levels;
             level++) {
            batch_add(batch, &node->setup)->setup.millivolts[n] =
                level_millivolts(node, level, levels);
        }
    }
    search_try(search, node, batch);
    if (search_may_go_on(search)) {
        try_levels_in_steps(search, node, levels);
    }
}

static void try_levels(Search *search, Node *node)
{
    try_all_levels(search, node, COARSE_LEVELS);
}

static void try_fine_levels(Search *search, Node *node)
{
    try_all_levels(search, node, FINE_LEVELS);
}

GPtrArray *adc_sweep_keys(const Search *search, const Node *node,
                          const unsigned long *known)
{
    g_autoptr(GArray) actions = actions_new();

    for (unsigned n = 0; n < inputs(node); n++) {
        for (unsigned level = 0; level <= FINE_LEVELS; level++) {
            Action press = {
                ACTION_ADC_PULSE, .hold_ms = PRESS_MS, .input = n,
                .millivolts = level_millivolts(node, level, FINE_LEVELS),
            };

            g_array_append_val(actions, press);
        }
    }
    return sweep(search, &node->setup, actions, known);
}

static void try_keys(Search *search, Node *node)
{
    g_autoptr(GPtrArray) hits = adc_sweep_keys(search, node, search->seen);
    g_autoptr(GPtrArray) released = batch_new();
    g_autoptr(GPtrArray) lasting = batch_new();

    for (unsigned i = 0; i < hits->len; i++) {
        Action change = *sweep_action(hits->pdata[i]);
        /* At 0 V a key is down, and firmware may act once it is let go. */
        bool releases = !node->setup.millivolts[change.input] &&
                        change.millivolts > level_millivolts(node, 1, 2);

        change.kind = ACTION_ADC_CHANGE;
        change.hold_ms = 0;
        setup_add_action(&batch_add(releases ? released : lasting,
                                    &node->setup)->setup, change);
    }
    search_try(search, node, released);
    search_offer_all(search, node, hits);
    search_try(search, node, lasting);
}

static Promise rate_levels(const Search *search, const Node *node)
{
    return node->clues.adc_in_focus ? PROMISE_HIGH :
           node->clues.uses_adc ? PROMISE_SOME : PROMISE_NONE;
}

static Promise rate_keys(const Search *search, const Node *node)
{
    return node->clues.adc_in_focus ? PROMISE_HIGH : PROMISE_NONE;
}

static Promise rate_fine_levels(const Search *search, const Node *node)
{
    return node->clues.uses_adc ? PROMISE_LAST_RESORT : PROMISE_NONE;
}

/* The picture carrier that the firmware last set a PLL tuner to, or 0. */
static unsigned tuned_khz(const Node *node)
{
    static const unsigned steps_hz[] = { 50000, 31250, 50000, 62500 };
    const GArray *transfers = node->trial->traffic.transfers;
    unsigned divider = 0, step_hz = steps_hz[3];
    int khz;

    for (unsigned i = 0; i < transfers->len; i++) {
        const Transfer *t = &g_array_index(transfers, Transfer, i);

        if (t->is_read || g_strcmp0(companions_role(t->address), "tuner")) {
            continue;
        }
        for (unsigned n = 0; n + 1 < MIN(t->length, TRANSFER_HEAD); n += 2) {
            if (t->head[n] & 0x80) {
                step_hz = steps_hz[t->head[n] >> 1 & 3];
            } else {
                divider = t->head[n] << 8 | t->head[n + 1];
            }
        }
    }
    khz = divider * step_hz / 1000 -
          (node->setup.program->chip->is_525_lines ? IF_KHZ_525 : IF_KHZ_625);
    return khz >= MIN_CHANNEL_KHZ && khz <= MAX_CHANNEL_KHZ ? khz : 0;
}

static void try_signal(Search *search, Node *node)
{
    g_autoptr(GPtrArray) batch = batch_new();
    Setup setup = node->setup;

    setup.has_signal = true;
    setup.channel_khz = tuned_khz(node);
    batch_add(batch, &setup);
    if (setup.channel_khz) {
        batch_add(batch, &setup)->setup.channel_khz = 0;
    }
    search_try(search, node, batch);
}

static Promise rate_signal(const Search *search, const Node *node)
{
    const GArray *peers = node->trial->traffic.peers;
    bool is_polling = node->clues.video_in_focus;

    /* The chips around report on the signal too, and truer than a stand-in. */
    for (unsigned i = 0; i < peers->len; i++) {
        const Peer *peer = &g_array_index(peers, Peer, i);

        is_polling |= companions_model(peer->address, 0) &&
                      peer->last_read.ms >= node->setup.ready_ms;
    }
    return node->setup.has_signal ? PROMISE_NONE :
           is_polling ? PROMISE_HIGH : PROMISE_SOME;
}

const Tactic tactic_adc_full_scale = {
    "full scale on the ADC", rate_levels, try_full_scale
};

const Tactic tactic_adc_keys = {
    "keys of a resistor ladder on each ADC input", rate_keys, try_keys
};

const Tactic tactic_adc_levels = {
    "steady voltages on the ADC", rate_levels, try_levels
};

const Tactic tactic_fine_adc_levels = {
    "steady voltages in finer steps", rate_fine_levels, try_fine_levels
};

const Tactic tactic_signal = { "a video signal", rate_signal, try_signal };
