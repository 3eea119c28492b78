/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The state of a search, as its tactics see it
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "companions.h"
#include "state.h"

/* After the last new code, before the next action. */
#define SETTLE_MS 300

/* New code this near the end of a run is a sign of more to come. */
#define UNSETTLED_MS 1000
#define MAX_RUN_MS 120000

#define MAX_COMPLETIONS 12

/* Beyond this, more code is no surer a sign of progress. */
#define MAX_GAIN 200

/* A key that does little ranks behind the other things to try on its parent. */
#define ACTION_HANDICAP 12

/* Switching off, and shutting down for a fault, run new code too. */
#define TEXT_BONUS 300

/* Getting out of a loop counts even if only a delay follows. */
#define ESCAPE_BONUS 24

static void node_free(gpointer data)
{
    Node *node = data;

    trial_unref(node->trial);
    g_free(node->looping);
    g_free(node);
}

Search *search_new(unsigned budget)
{
    Search *search = g_new(Search, 1);

    *search = (Search) {
        .nodes = g_ptr_array_new_with_free_func(node_free),
        .seen = addresses_new(),
        .noise = addresses_new(),
        .cost_limit = trial_effort_after(budget),
        .remote = { .pin = NO_PIN, .suspect_pin = NO_PIN },
    };
    return search;
}

void search_free(Search *search)
{
    g_ptr_array_unref(search->nodes);
    g_free(search->seen);
    g_free(search->noise);
    g_free(search);
}

bool search_may_go_on(const Search *search)
{
    return trial_effort().ms < search->cost_limit && !trials_are_overdue();
}

void search_set_budget(Search *search, unsigned budget)
{
    search->cost_limit = trial_effort_after(budget);
}

void search_limit(Search *search, unsigned budget)
{
    search->cost_limit = MIN(search->cost_limit, trial_effort_after(budget));
}

/* Code that jumps into blank ROM may have its banks in the wrong places. */
static bool move_banks(const Trial *trial, Setup *setup)
{
    const Program *program = setup->program;
    const Program *other;

    if (!trial->coverage.ran_blank_rom ||
        program->layout != FIRMWARE_LAYOUT_AUTO ||
        program->rom->layout != FIRMWARE_LAYOUT_LINEAR ||
        program->rom->bytes->len <= FIRMWARE_BANK_SIZE) {
        return false;
    }
    other = program_get(program->dump, program->chip, FIRMWARE_LAYOUT_BANKS_64K,
                        NULL);
    if (other) {
        setup_set_program(setup, other);
    }
    return other;
}

static bool lengthen(const Trial *trial, Setup *setup)
{
    if (trial->coverage.last_new_ms < setup->run_ms - UNSETTLED_MS ||
        setup->run_ms >= MAX_RUN_MS) {
        return false;
    }
    setup->run_ms += setup->run_ms / 2 + AFTERMATH_MS;
    return true;
}

/* Makes the changes that any real set would have, and that need no choosing. */
static Trial *complete(Search *search, Trial *first)
{
    Trial *trial = trial_ref(first);

    for (int n = 0; n < MAX_COMPLETIONS && !trials_are_overdue(); n++) {
        Setup setup = trial->setup;
        bool moved = move_banks(trial, &setup);
        g_autoptr(Trial) next = NULL;

        if (!moved &&
            !companions_find_bus(trial, &search->examined_pins, &setup) &&
            !companions_answer(trial, &setup) && !lengthen(trial, &setup)) {
            break;
        }
        next = trial_run(&setup);
        if (next->failure || (moved && next->coverage.ran_blank_rom)) {
            break;
        }
        trial_unref(trial);
        trial = g_steal_pointer(&next);
    }
    return trial;
}

/* Whether a test that @parent goes on failing is made far less often now. */
static bool escapes(const Node *parent, const Trial *trial)
{
    uint32_t branch = parent->clues.open_branches[0];
    const Executed *before = coverage_find(&parent->trial->coverage, branch);
    const Executed *after = coverage_find(&trial->coverage, branch);

    return parent->clues.num_open_branches && parent->looping &&
           test_bit(branch, parent->looping) && after &&
           after->count < before->count / 2;
}

static int rank_child(const Search *search, const Node *parent,
                      const Trial *trial)
{
    const Coverage *before = &parent->trial->coverage;
    int gained = coverage_beyond(&trial->coverage, before, search->noise);
    int lost = coverage_beyond(before, &trial->coverage, search->noise);
    bool acts = trial->setup.num_actions > parent->setup.num_actions;
    int lights_up = (trial->screen.rank >= SCREEN_TEXT) -
                    (parent->trial->screen.rank >= SCREEN_TEXT);

    /* A greeting that goes away by itself is no loss. */
    if (!acts && trial->setup.run_ms > parent->trial->setup.run_ms) {
        lights_up = MAX(lights_up, 0);
    }
    return parent->priority + 2 * MIN(gained, MAX_GAIN) -
           MIN(lost, MAX_GAIN) - acts * ACTION_HANDICAP +
           lights_up * TEXT_BONUS +
           (gained && escapes(parent, trial)) * ESCAPE_BONUS;
}

/* The node to report: by its screen, or without one by how far it got. */
static bool is_new_best(const Search *search, const Node *node)
{
    const Node *best = search->best;

    return !best ||
           screen_is_better(&node->trial->screen, &best->trial->screen) ||
           (best->trial->screen.rank == SCREEN_BLANK &&
            node->priority > best->priority);
}

static bool calls_new_chip(const Search *search, const Trial *trial)
{
    const GArray *peers = trial->traffic.peers;

    for (unsigned i = 0; i < peers->len; i++) {
        if (!search->addressed[g_array_index(peers, Peer, i).address %
                               I2C_ADDRESSES]) {
            return true;
        }
    }
    return false;
}

static void note_called_chips(Search *search, const Trial *trial)
{
    const GArray *peers = trial->traffic.peers;

    for (unsigned i = 0; i < peers->len; i++) {
        search->addressed[g_array_index(peers, Peer, i).address %
                          I2C_ADDRESSES] = true;
    }
}

/*
 * A protection pin at its good level runs no new code: it only keeps the
 * shutdown from running.  Returns the pin, the first time that it does so.
 */
static PinSet find_calming_pin(const Search *search, const Node *parent,
                               const Trial *trial)
{
    PinSet pins = trial->setup.low_pins & ~parent->setup.low_pins;

    return ctpop64(pins) == 1 && !trial->failure &&
           coverage_beyond(&parent->trial->coverage, &trial->coverage, NULL)
           ? pins & ~search->calming_pins : 0;
}

static bool is_novel(const Search *search, const Trial *trial)
{
    /* What each of two changes reaches may be known, but not both at once. */
    return !trial->failure &&
           (coverage_beyond(&trial->coverage, NULL, search->seen) ||
            coverage_beyond(&trial->coverage, NULL, search->noise) >
                search->most_covered ||
            screen_is_better(&trial->screen, &search->best->trial->screen) ||
            calls_new_chip(search, trial));
}

Node *search_add(Search *search, Trial *trial)
{
    Node *node = g_new0(Node, 1);

    node->trial = trial_ref(trial);
    node->clues = clues_find(trial, NULL);
    node->setup = trial->setup;
    node->setup.ready_ms = MAX(node->setup.ready_ms,
                               trial->coverage.last_new_ms + SETTLE_MS);
    g_ptr_array_add(search->nodes, node);
    return node;
}

bool search_offer(Search *search, const Node *parent, Trial *offered)
{
    g_autoptr(Trial) completed = NULL;
    const Coverage *coverage;
    Node *node;

    if (parent && !is_novel(search, offered)) {
        PinSet pin = find_calming_pin(search, parent, offered);

        if (!pin) {
            return false;
        }
        search->calming_pins |= pin;
    }
    completed = complete(search, offered);
    node = search_add(search, completed);
    coverage = &node->trial->coverage;
    node->priority = parent ? rank_child(search, parent, node->trial) : 0;

    coverage_add_to(&offered->coverage, search->seen);
    coverage_add_to(coverage, search->seen);
    note_called_chips(search, offered);
    note_called_chips(search, completed);
    search->most_covered = MAX(search->most_covered,
                               coverage_beyond(coverage, NULL, search->noise));
    if (is_new_best(search, node)) {
        search->best = node;
    }
    return true;
}

Node *search_settled(const Search *search)
{
    Node *node = search->best;

    while (node->later) {
        node = node->later;
    }
    return node;
}

static gint compare_reach(gconstpointer a, gconstpointer b)
{
    const Trial *first = *(Trial *const *)a, *second = *(Trial *const *)b;

    return first->screen.rank != second->screen.rank
           ? (int)second->screen.rank - (int)first->screen.rank
           : (int)second->coverage.count - (int)first->coverage.count;
}

bool search_offer_all(Search *search, const Node *parent, GPtrArray *batch)
{
    bool any = false;

    g_ptr_array_sort(batch, compare_reach);
    for (unsigned i = 0; i < batch->len; i++) {
        any |= search_offer(search, parent, batch->pdata[i]);
    }
    return any;
}

bool search_try(Search *search, const Node *parent, GPtrArray *batch)
{
    if (!search_may_go_on(search)) {
        return false;
    }
    batch_run(batch);
    return search_offer_all(search, parent, batch);
}
