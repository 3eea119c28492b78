/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Looks for a setup in which firmware shows something
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "rom/emulator.h"
#include "search.h"
#include "tactics.h"

/* A costly tactic waits for nodes that rank up to this much lower. */
#define LAST_RESORT_HANDICAP 30

/* Nodes are much alike, so it rests after failing on this many. */
#define LAST_RESORT_FAILURES 2

/* Any tactic gives way to others after each failure. */
#define FAILURE_HANDICAP 10

/* What is spent on the wiring, or on a menu, once there is text to show. */
#define BUDGET_AFTER_TEXT 22000

/* Among equals, the cheaper and the truer to a real set come first. */
static const Tactic *const tactics[] = {
    &tactic_wait,
    &tactic_signal,
    &tactic_status,
    &tactic_remote_keys,
    &tactic_pin_pulses,
    &tactic_pin_levels,
    &tactic_adc_full_scale,
    &tactic_adc_keys,
    &tactic_adc_levels,
    &tactic_eeprom,
    &tactic_all_pins,
    &tactic_all_status,
    &tactic_absent_chips,
    &tactic_wait_long,
    &tactic_remote_codes,
    &tactic_remote_long_presses,
    &tactic_fine_adc_levels,
};

typedef struct Move {
    Node *node;
    unsigned tactic;
    int rank;
} Move;

/* Once there is text, only what leads on from that screen is of interest. */
static Promise rate(const Search *search, const Node *node, unsigned tactic)
{
    ScreenRank best = search->best->trial->screen.rank;
    const Tactic *t = tactics[tactic];
    Promise promise = node->tactics_done & BIT(tactic) ? PROMISE_NONE
                                                       : t->rate(search, node);
    bool is_behind;

    if (best == SCREEN_MENU) {
        return node == search_settled(search) &&
               (t->finds_wiring || t == &tactic_wait) ? promise : PROMISE_NONE;
    }
    is_behind = node->priority < search->best->priority &&
                node->trial->screen.rank < SCREEN_TEXT;
    return best == SCREEN_TEXT && (promise == PROMISE_LAST_RESORT || is_behind)
           ? PROMISE_NONE : promise;
}

static Move choose_move(const Search *search, const unsigned *failures)
{
    Move best = { };

    for (unsigned i = 0; i < search->nodes->len; i++) {
        Node *node = search->nodes->pdata[i];

        for (unsigned tactic = 0; tactic < ARRAY_SIZE(tactics); tactic++) {
            Promise promise = rate(search, node, tactic);
            bool is_costly = promise == PROMISE_LAST_RESORT;
            int rank = node->priority + (promise == PROMISE_HIGH) -
                       is_costly * LAST_RESORT_HANDICAP -
                       (int)failures[tactic] * FAILURE_HANDICAP;

            if (promise != PROMISE_NONE && (!best.node || rank > best.rank) &&
                !(is_costly && failures[tactic] >= LAST_RESORT_FAILURES)) {
                best = (Move) { node, tactic, rank };
            }
        }
    }
    return best;
}

static void make_moves(Search *search)
{
    unsigned failures[ARRAY_SIZE(tactics)] = { };
    Move move;

    while (search_may_go_on(search) &&
           (move = choose_move(search, failures)).node) {
        const Node *best = search->best;
        unsigned nodes = search->nodes->len;

        search->progress(search);
        g_debug("run %u, %u ms (%.1f s): priority %d, %u instructions: %s",
                trial_effort().runs, trial_effort().ms, emulator_cpu_seconds(),
                move.node->priority, move.node->trial->coverage.count,
                tactics[move.tactic]->description);
        move.node->tactics_done |= BIT(move.tactic);
        tactics[move.tactic]->apply(search, move.node);

        if (search->best != best) {
            memset(failures, 0, sizeof(failures));
        } else if (tactics[move.tactic] != &tactic_wait) {
            failures[move.tactic] += search->nodes->len == nodes;
        }
        if (search->best->trial->screen.rank >= SCREEN_TEXT) {
            search_limit(search, BUDGET_AFTER_TEXT);
        }
    }
}

Search *search_run(const Program *program, unsigned budget,
                   SearchProgress *progress)
{
    Search *search = search_new(budget);
    Setup bare = setup_bare(program);
    g_autoptr(Trial) first = trial_run(&bare);

    search->progress = progress;
    search_offer(search, NULL, first);
    if (!first->failure) {
        make_moves(search);
    }
    return search;
}

bool search_again(Search *search, Trial *trial, unsigned budget)
{
    Node *node = search_add(search, trial);

    for (unsigned i = 0; i < search->nodes->len; i++) {
        const Node *other = search->nodes->pdata[i];

        node->priority = MAX(node->priority, other->priority + 1);
    }
    search->best = search->plain = node;
    search->remote.found_with = 0;
    search->remote.probed_pins = 0;
    search_set_budget(search, budget);
    make_moves(search);
    return search->best != node;
}

GPtrArray *search_tried(const Node *node)
{
    GPtrArray *descriptions = g_ptr_array_new();

    for (unsigned tactic = 0; tactic < ARRAY_SIZE(tactics); tactic++) {
        if (node->tactics_done & BIT(tactic)) {
            g_ptr_array_add(descriptions, (char *)tactics[tactic]->description);
        }
    }
    return descriptions;
}
