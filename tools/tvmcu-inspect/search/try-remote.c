/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finds the remote control, and tries its keys
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "run/cost.h"
#include "remote-crack.h"
#include "sweep.h"
#include "tactics.h"

/* A pin on which a lone pulse does more than this has a button. */
#define MAX_DECODER_PULSE 150

/* Less than this may be the decoder giving up in another way. */
#define MIN_KEY_CODE 20

#define LIKELY_GUESSES 3

/* Guessing codes has no natural end, and must leave time for other tactics. */
#define CODES_BUDGET 14000

/* Long presses of all keys take minutes, so firmware must run this fast. */
#define MIN_SPEED 40

/* Drops the hits at other addresses. */
static void note_commands(Remote *remote, GPtrArray *hits)
{
    for (unsigned i = hits->len; i-- > 0;) {
        InfraredCode code = sweep_action(hits->pdata[i])->code;

        if (code.address == remote->address) {
            remote->commands[code.command % ARRAY_SIZE(remote->commands)] =
                true;
        } else {
            g_ptr_array_remove_index(hits, i);
        }
    }
}

static void accept_hits(Search *search, const Node *node, GPtrArray *hits)
{
    const Trial *best = hits->pdata[0];
    Remote *remote = &search->remote;

    for (unsigned i = 1; i < hits->len; i++) {
        const Trial *hit = hits->pdata[i];

        best = hit->coverage.count > best->coverage.count ? hit : best;
    }
    remote->pin = best->setup.remote_pin;
    remote->program = best->setup.program;
    remote->protocol = sweep_action(best)->code.protocol;
    remote->address = sweep_action(best)->code.address;
    remote->hold_ms = sweep_action(best)->hold_ms;
    remote->has_address = true;
    remote->found_with = node->trial->coverage.count;
    note_commands(remote, hits);

    /* Firmware that is stuck elsewhere may still decode in an interrupt. */
    for (unsigned i = hits->len; i-- > 0;) {
        const Trial *hit = hits->pdata[i];

        if (!coverage_main_beyond(&hit->coverage, &node->trial->coverage)) {
            g_ptr_array_remove_index(hits, i);
        }
    }
    search_offer_all(search, node, hits);

    /* The probe's command was there only to carry the address. */
    for (int second = 0; second < 2; second++) {
        InfraredCode probe = remote_probe_code(remote->protocol, second);

        remote->commands[probe.command] = false;
    }
}

static bool crack_any(Search *search, const Node *node, const GArray *guesses,
                      unsigned count, Method method)
{
    bool is_settled;
    g_autoptr(GPtrArray) hits = remote_crack(search, node, guesses, count,
                                             method, &is_settled);

    if (hits) {
        accept_hits(search, node, hits);
        search->remote.is_settled = is_settled;
    }
    return hits;
}

void remote_connect(const Remote *remote, Setup *setup)
{
    const Program *own = setup->program;
    const Program *suited = remote->program
        ? program_get(own->dump, remote->program->chip, own->layout, NULL)
        : NULL;

    setup_set_program(setup, suited ?: own);
    setup_set_remote_pin(setup, remote->pin);
}

void remote_reconsider(Search *search, const Node *node)
{
    Remote *remote = &search->remote;

    if (!remote->is_settled && remote->pin != NO_PIN &&
        node->trial->coverage.count > remote->found_with * 3 / 2) {
        *remote = (Remote) { .pin = NO_PIN, .suspect_pin = remote->pin };
    }
}

static unsigned count_readers(const Trial *trial, unsigned pin)
{
    unsigned count = 0;

    FOREACH_EXECUTED(&trial->coverage, insn) {
        count += clues_pins_read(trial->setup.program, &trial->coverage,
                                 insn) == BIT_ULL(pin);
    }
    return count;
}

bool remote_probe(Search *search, const Node *node, unsigned pin,
                  const Trial *pulse)
{
    Remote *remote = &search->remote;
    g_autoptr(GArray) guesses = NULL;
    const Guess *best, *worst;

    if (remote->has_address || !search_may_go_on(search) ||
        coverage_beyond(&pulse->coverage, &node->trial->coverage, NULL) >
            MAX_DECODER_PULSE ||
        ((remote->probed_pins & BIT_ULL(pin)) && remote->pin != pin &&
         !coverage_beyond(&pulse->coverage, NULL, search->seen))) {
        return false;
    }
    remote->probed_pins |= BIT_ULL(pin);
    if (!remote_may_be_decoded(node, pin, pulse)) {
        /* A decoder without checks takes a long pulse for a frame. */
        if (count_readers(pulse, pin) > 1) {
            remote->doubtful_pins |= BIT_ULL(pin);
        }
        return false;
    }
    guesses = remote_guess(node, pin);
    best = &g_array_index(guesses, Guess, 0);
    worst = &g_array_index(guesses, Guess, guesses->len - 1);
    if (coverage_beyond(&best->probe->coverage, &worst->probe->coverage,
                        NULL) < MIN_DECODER) {
        bool is_new = remote->suspect_pin != pin;

        remote->suspect_pin = pin;
        return is_new && crack_any(search, node, guesses, 1, BY_FIELD);
    }
    if (remote->pin == pin &&
        node->trial->coverage.count < remote->found_with + MIN_KEY_CODE &&
        !coverage_beyond(&best->probe->coverage, NULL, search->seen)) {
        return true;
    }
    remote->pin = pin;
    remote->protocol = best->code.protocol;
    remote->found_with = node->trial->coverage.count;

    /* Some sets wake at any frame. */
    if (best->probe->screen.rank > node->trial->screen.rank) {
        search_offer(search, node, best->probe);
    }
    for (unsigned i = 0; i < guesses->len; i++) {
        FOREACH_EXECUTED(&g_array_index(guesses, Guess, i).probe->coverage,
                         insn) {
            if (!coverage_find(&node->trial->coverage, insn->address)) {
                set_bit(insn->address, search->noise);
            }
        }
    }
    if (!crack_any(search, node, guesses, LIKELY_GUESSES, BY_FIELD)) {
        search_offer(search, node, best->probe);
    }
    coverage_add_to(&pulse->coverage, search->seen);
    coverage_add_to(&best->probe->coverage, search->seen);
    return true;
}

/* What runs for both of two keys that are unlikely to mean anything. */
static unsigned long *find_idle_code(const Remote *remote, const Setup *base,
                                     int hold_ms)
{
    g_autoptr(GPtrArray) batch = batch_new();
    unsigned long *idle = addresses_new();
    const Trial *first, *second;

    for (int n = 0; n < 2; n++) {
        InfraredCode code = remote_probe_code(remote->protocol, n);

        code.address = remote->address;
        setup_add_action(&batch_add(batch, base)->setup, (Action) {
            ACTION_KEY, .hold_ms = hold_ms, .code = code
        });
    }
    batch_run(batch);
    first = batch->pdata[0];
    second = batch->pdata[1];
    FOREACH_EXECUTED(&first->coverage, insn) {
        if (coverage_find(&second->coverage, insn->address)) {
            set_bit(insn->address, idle);
        }
    }
    return idle;
}

static GArray *list_keys(const Remote *remote, int hold_ms, bool known)
{
    GArray *keys = remote_all_commands((InfraredCode) {
        .protocol = remote->protocol, .address = remote->address
    }, hold_ms);

    for (unsigned i = keys->len; i-- > 0;) {
        if (remote->commands[g_array_index(keys, Action, i).code.command] !=
            known) {
            g_array_remove_index(keys, i);
        }
    }
    return keys;
}

GPtrArray *remote_press_known_keys(Search *search, const Node *node,
                                   int hold_ms)
{
    g_autoptr(GArray) keys = list_keys(&search->remote, hold_ms, true);
    GPtrArray *batch = batch_new();
    Setup base = node->setup;

    remote_connect(&search->remote, &base);
    for (unsigned i = 0; i < keys->len && base.num_actions < MAX_ACTIONS; i++) {
        setup_add_action(&batch_add(batch, &base)->setup,
                         g_array_index(keys, Action, i));
    }
    batch_run(batch);
    return batch;
}

GPtrArray *remote_find_more_keys(Search *search, const Node *node, int hold_ms)
{
    Remote *remote = &search->remote;
    g_autoptr(GArray) keys = list_keys(remote, hold_ms, false);
    g_autofree unsigned long *idle = NULL;
    Setup base = node->setup;
    GPtrArray *hits;

    remote_connect(remote, &base);
    idle = find_idle_code(remote, &base, hold_ms);
    remote->is_slow |= !remote->is_settled;
    hits = sweep_effects(search, &base, keys, idle,
                         remote->is_slow ? LONG_PAUSE_MS : PAUSE_MS);
    note_commands(remote, hits);
    for (unsigned i = 0; i < hits->len; i++) {
        const Trial *hit = hits->pdata[i];

        remote->is_settled |= coverage_beyond(&hit->coverage, NULL, idle) >=
                              MIN_KEY_CODE;
    }
    return hits;
}

/*
 * Known keys go alone: a power key may switch the set off by code that has run
 * before, and so spoil a sweep without a sign.
 */
static void press_all_keys(Search *search, Node *node, int hold_ms)
{
    g_autoptr(GPtrArray) hits = remote_press_known_keys(search, node, hold_ms);

    g_ptr_array_extend_and_steal(hits,
                                 remote_find_more_keys(search, node, hold_ms));
    search_offer_all(search, node, hits);
}

static void try_keys(Search *search, Node *node)
{
    press_all_keys(search, node, search->remote.hold_ms);
}

static Promise rate_keys(const Search *search, const Node *node)
{
    return !search->remote.has_address ? PROMISE_NONE :
           node->trial->screen.text ? PROMISE_HIGH : PROMISE_SOME;
}

static void try_long_presses(Search *search, Node *node)
{
    press_all_keys(search, node, LONG_PRESS_MS);
}

static Promise rate_long_presses(const Search *search, const Node *node)
{
    const Trial *trial = node->trial;
    bool is_quick = cost_estimate(&trial->setup, &trial->coverage) * MIN_SPEED <
                    trial->setup.run_ms;

    return search->remote.has_address && is_quick && node == search->plain
           ? PROMISE_HIGH : PROMISE_NONE;
}

static void try_codes_on(Search *search, Node *node, unsigned pin)
{
    const Remote *remote = &search->remote;
    bool is_suspect = remote->pin == NO_PIN;
    g_autoptr(GArray) guesses = remote_guess(node, pin);
    unsigned nodes = search->nodes->len;

    if (is_suspect) {
        crack_any(search, node, guesses, 2 * LIKELY_GUESSES, BY_FIELD);
    }
    if (search->nodes->len == nodes && !remote->is_settled) {
        crack_any(search, node, guesses, LIKELY_GUESSES + is_suspect,
                  BY_WHOLE_CODE);
    }
    if (search->nodes->len == nodes) {
        crack_any(search, node, guesses, 1, BY_FIELD_HELD);
    }
}

static void try_codes(Search *search, Node *node)
{
    Remote *remote = &search->remote;
    unsigned cost_limit = search->cost_limit;

    search_limit(search, CODES_BUDGET);
    if (remote->pin == NO_PIN && remote->suspect_pin == NO_PIN) {
        unsigned pin = ctz64(remote->doubtful_pins);
        g_autoptr(GArray) guesses = remote_guess(node, pin);

        remote->doubtful_pins &= ~BIT_ULL(pin);
        if (!crack_any(search, node, guesses, 0, BY_FIELD)) {
            crack_any(search, node, guesses, 2 * LIKELY_GUESSES, BY_FIELD);
        }
    } else {
        try_codes_on(search, node, remote->pin == NO_PIN ? remote->suspect_pin
                                                         : remote->pin);
    }
    search->cost_limit = cost_limit;
}

static Promise rate_codes(const Search *search, const Node *node)
{
    const Remote *remote = &search->remote;

    if (remote->pin == NO_PIN && remote->suspect_pin == NO_PIN &&
        !remote->doubtful_pins) {
        return PROMISE_NONE;
    }
    if (node->trial->screen.rank < SCREEN_TEXT) {
        return PROMISE_LAST_RESORT;
    }
    /* This is costly, and in vain while a front panel's key is held down. */
    return node == search->plain && !remote->is_settled ? PROMISE_HIGH
                                                        : PROMISE_NONE;
}

const Tactic tactic_remote_keys = {
    "each key of the remote control", rate_keys, try_keys
};

const Tactic tactic_remote_long_presses = {
    "a long press of each key", rate_long_presses, try_long_presses
};

const Tactic tactic_remote_codes = {
    "held keys, and remote codes made of its own constants", rate_codes,
    try_codes, .finds_wiring = true
};
