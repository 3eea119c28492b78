/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Waits, which also shows what is still being executed
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "tactics.h"

#define WAIT_MS 12000
#define LONG_WAIT_MS 60000

static void offer_if_later(Search *search, Node *node, const Trial *later)
{
    Setup setup = node->setup;
    g_autoptr(Trial) trial = NULL;

    /* A delay may end in code that has run before, and still draw a screen. */
    if (later->coverage.count > node->trial->coverage.count ||
        screen_is_better(&later->screen, &node->trial->screen)) {
        setup.run_ms = later->coverage.count > node->trial->coverage.count
                       ? later->coverage.last_new_ms + AFTERMATH_MS
                       : later->setup.run_ms;
        trial = trial_run(&setup);
        if (search_offer(search, node, trial)) {
            node->later = search->nodes->pdata[search->nodes->len - 1];
        }
    }
}

static Trial *run_for_longer(const Node *node, int ms)
{
    Setup setup = node->setup;

    setup.run_ms += ms;
    return trial_run(&setup);
}

static void wait_a_little(Search *search, Node *node)
{
    g_autoptr(Trial) later = run_for_longer(node, WAIT_MS);

    node->looping = addresses_new();
    FOREACH_EXECUTED(&node->trial->coverage, insn) {
        const Executed *again = coverage_find(&later->coverage, insn->address);

        if (again && again->count > insn->count) {
            set_bit(insn->address, node->looping);
        }
    }
    node->clues = clues_find(node->trial, node->looping);
    offer_if_later(search, node, later);
}

static void wait_long(Search *search, Node *node)
{
    g_autoptr(Trial) later = run_for_longer(node, LONG_WAIT_MS);

    offer_if_later(search, node, later);
}

static Promise rate_wait(const Search *search, const Node *node)
{
    return PROMISE_HIGH;
}

/* Text may be that of a search for stations, during which keys do nothing. */
static Promise rate_wait_long(const Search *search, const Node *node)
{
    return node == search->best && node->trial->screen.rank == SCREEN_TEXT
           ? PROMISE_HIGH : PROMISE_LAST_RESORT;
}

const Tactic tactic_wait = { "waiting 12 s", rate_wait, wait_a_little };

const Tactic tactic_wait_long = {
    "waiting a minute", rate_wait_long, wait_long
};
