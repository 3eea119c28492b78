/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The result of a search: the plainest setup that gets as far, and its wiring
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "search/search.h"
#include "search/sweep.h"
#include "search/tactics.h"
#include "search/tidy.h"
#include "outcome.h"
#include "part.h"

/* For each of the things that are looked for once the search has ended. */
#define SURVEY_BUDGET 6000

#define SECOND_SEARCH_BUDGET 20000

/* The set is to take the user's keys, even if it needed none to get here. */
static void connect_remote(Outcome *outcome, const Remote *remote)
{
    Setup setup = outcome->trial->setup;

    if (remote->pin != NO_PIN && setup.remote_pin != remote->pin) {
        remote_connect(remote, &setup);
        tidy_adopt(&outcome->trial, &setup);
    }
}

static void connect_power(Outcome *outcome)
{
    Setup setup = outcome->trial->setup;

    if (ctpop64(outcome->standby.pins) == 1 && outcome->trial->screen.text) {
        setup.power_pin = ctz64(outcome->standby.pins);
        setup.power_is_high = outcome->standby.high;
        tidy_adopt(&outcome->trial, &setup);
    }
}

/* Returns a bit for each input that has keys. */
static unsigned survey_ladder(Outcome *outcome, Search *search,
                              const Node *node)
{
    g_autofree unsigned long *known = addresses_new();
    g_autoptr(GPtrArray) hits = NULL;
    unsigned inputs = 0;

    search_set_budget(search, SURVEY_BUDGET);
    coverage_add_to(&node->trial->coverage, known);
    hits = adc_sweep_keys(search, node, known);
    g_array_set_size(outcome->ladder, 0);
    for (unsigned i = 0; i < hits->len; i++) {
        g_array_append_vals(outcome->ladder, sweep_action(hits->pdata[i]), 1);
        inputs |= BIT(sweep_action(hits->pdata[i])->input);
    }
    return inputs;
}

static void make_plain(Outcome *outcome, Search *search)
{
    const Node *settled = search_settled(search);
    unsigned ladders = settled->clues.polls_adc
                       ? survey_ladder(outcome, search, settled) : 0;

    g_clear_pointer(&outcome->trial, trial_unref);
    outcome->trial = trial_ref(search->best->trial);
    tidy_setup(&outcome->trial, &search->best->clues, ladders);
    if (tidy_release_ladders(&outcome->trial, ladders)) {
        survey_ladder(outcome, search, search_add(search, outcome->trial));
    }
}

/* Text may be short of a menu, and a front panel may have opened the menu. */
static bool has_more_to_find(const Outcome *outcome, const Search *search)
{
    ScreenRank rank = outcome->trial->screen.rank;

    return rank == SCREEN_TEXT ||
           (rank == SCREEN_MENU && !search->remote.is_settled);
}

static Standby find_power_key(Search *search, const Node *node)
{
    int hold_ms = search->remote.hold_ms;
    g_autoptr(GPtrArray) known = remote_press_known_keys(search, node, hold_ms);
    g_autoptr(GPtrArray) others = NULL;
    Standby standby = standby_from_keys(known);

    if (standby.pins) {
        return standby;
    }
    search_set_budget(search, SURVEY_BUDGET);
    others = remote_find_more_keys(search, node, hold_ms);
    return standby_from_keys(others);
}

static void survey_standby(Outcome *outcome, Search *search)
{
    outcome->standby = standby_from_waking(outcome->trial);
    if (!outcome->standby.pins && search->remote.has_address &&
        outcome->trial->screen.rank >= SCREEN_TEXT) {
        outcome->standby = find_power_key(search,
                                          search_add(search, outcome->trial));
    }
    connect_power(outcome);
}

static gint compare_voltages(gconstpointer a, gconstpointer b)
{
    const Action *first = a, *second = b;

    return first->input != second->input ? first->input - second->input
                                         : first->millivolts -
                                           second->millivolts;
}

static void run_final(Outcome *outcome)
{
    g_autoptr(GPtrArray) batch = batch_new();
    Trial *final = batch_add(batch, &outcome->trial->setup);

    final->is_final = true;
    if (outcome->trial->screen.text) {
        final->setup.run_ms = outcome->trial->screen.ms;
    }
    batch_run(batch);

    /* A busy loop may log more than the emulator is allowed to write. */
    if (!final->failure) {
        trial_unref(outcome->trial);
        outcome->trial = trial_ref(final);
    }
}

Outcome *outcome_find(Search *search, bool keep_part)
{
    Outcome *outcome = g_new0(Outcome, 1);

    outcome->ladder = actions_new();
    make_plain(outcome, search);
    if (has_more_to_find(outcome, search) &&
        search_again(search, outcome->trial, SECOND_SEARCH_BUDGET)) {
        make_plain(outcome, search);
    }
    g_array_sort(outcome->ladder, compare_voltages);
    connect_remote(outcome, &search->remote);
    survey_standby(outcome, search);
    outcome->alike = keep_part ? g_ptr_array_new()
                               : part_choose(&outcome->trial);
    run_final(outcome);
    return outcome;
}

void outcome_free(Outcome *outcome)
{
    trial_unref(outcome->trial);
    g_ptr_array_unref(outcome->alike);
    g_array_unref(outcome->ladder);
    g_free(outcome);
}

static bool presses(const Action *action, unsigned command)
{
    return action->kind == ACTION_KEY && action->code.command == command;
}

/* The name and host key that the built-in map has for it, if we know that. */
static const char *name_key(const Outcome *outcome, unsigned command,
                            const char **host_key)
{
    const Trial *trial = outcome->trial;

    if (outcome->standby.pins && presses(&outcome->standby.action, command)) {
        *host_key = "p";
        return "power";
    }
    if (trial->screen.rank == SCREEN_MENU && trial->setup.num_actions &&
        presses(sweep_action(trial), command)) {
        *host_key = "esc";
        return "menu";
    }
    return NULL;
}

char *outcome_keymap(const Outcome *outcome, const Remote *remote)
{
    const char *spare_keys = "1234567890abcdefghijklmnoqrstuvwxyz";
    g_autoptr(GString) keys = g_string_new(NULL);

    /* The built-in map has Philips' own codes, and names for them. */
    if (!remote->has_address ||
        (remote->protocol == INFRARED_RC5 && !remote->address)) {
        return NULL;
    }
    for (unsigned command = 0; command < ARRAY_SIZE(remote->commands);
         command++) {
        const char spare[] = { *spare_keys, '\0' };
        const char *host_key = spare;
        const char *name = name_key(outcome, command, &host_key);
        g_autofree char *number = g_strdup_printf("key-%u", command);

        if (name || (remote->commands[command] && *spare)) {
            g_string_append_printf(keys, "%s %s %u %u %s\n", name ?: number,
                                   infrared_protocols[remote->protocol].name,
                                   remote->address, command, host_key);
            spare_keys += !name;
        }
    }
    /* The emulator refuses a map without keys. */
    if (!keys->len) {
        return NULL;
    }
    return g_strconcat("# name protocol address command host-key\n", keys->str,
                       NULL);
}
