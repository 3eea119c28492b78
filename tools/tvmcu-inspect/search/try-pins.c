/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Tries levels and pulses on the port pins
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "sweep.h"
#include "tactics.h"

#define TRAIN_MS 1500

/* Every pattern is tried on a group of up to this many. */
#define MAX_GROUP_PINS 4
#define MAX_GROUP_CONSTANTS 4

#define FOREACH_PIN(pins, pin) \
    for (PinSet rest_ = (pins); rest_ && (pin = ctz64(rest_), true); \
         rest_ &= rest_ - 1)

static PinSet free_pins(const Search *search, const Node *node)
{
    PinSet pins = node->setup.program->chip->pins &
                  ~setup_bus_pins(&node->setup);

    return search->remote.has_address ? pins & ~BIT_ULL(search->remote.pin)
                                      : pins;
}

/* Those that the node has not been given a level for. */
static PinSet unset_pins(const Search *search, const Node *node)
{
    return free_pins(search, node) & ~node->setup.low_pins;
}

static void plan_levels(GPtrArray *batch, const Node *node, PinSet low)
{
    if (low) {
        batch_add(batch, &node->setup)->setup.low_pins ^= low;
    }
}

static void plan_group(GPtrArray *batch, const Node *node, PinSet group)
{
    const Constants *constants = &node->clues.constants;
    unsigned shift = ctz64(group) / PORT_PINS * PORT_PINS;

    if (ctpop64(group) <= MAX_GROUP_PINS) {
        for (PinSet low = group; low; low = (low - 1) & group) {
            plan_levels(batch, node, ctpop64(low) > 1 ? low : 0);
        }
        return;
    }
    plan_levels(batch, node, group);
    for (unsigned i = 0; i < MIN(constants->count, MAX_GROUP_CONSTANTS); i++) {
        plan_levels(batch, node,
                    group & ~((PinSet)constants->values[i] << shift));
    }
}

static void try_levels(Search *search, Node *node)
{
    const Clues *clues = &node->clues;
    PinSet pins = unset_pins(search, node);
    g_autoptr(GPtrArray) batch = batch_new();
    g_autoptr(GPtrArray) others = batch_new();
    unsigned pin;

    FOREACH_PIN(clues->tested_pins & pins, pin) {
        plan_levels(clues->focus_pins & BIT_ULL(pin) ? batch : others, node,
                    BIT_ULL(pin));
    }
    for (unsigned i = 0; i < clues->num_pin_groups; i++) {
        if (clues->pin_groups[i] & pins) {
            plan_group(others, node, clues->pin_groups[i] & pins);
        }
    }
    search_try(search, node, batch);
    search_try(search, node, others);
}

static Promise rate_levels(const Search *search, const Node *node)
{
    PinSet pins = unset_pins(search, node);

    return node->clues.focus_pins & pins ? PROMISE_HIGH :
           node->clues.tested_pins & pins ? PROMISE_SOME : PROMISE_NONE;
}

static GPtrArray *sweep_pins(const Search *search, const Node *node,
                             PinSet pins, ActionKind kind, int ms,
                             const unsigned long *known)
{
    g_autoptr(GArray) actions = actions_new();
    unsigned pin;

    FOREACH_PIN(pins, pin) {
        Action action = { kind, .hold_ms = ms, .input = pin };

        g_array_append_val(actions, action);
    }
    return sweep(search, &node->setup, actions, known);
}

/* A pin that answers to a pulse may want more than that. */
static void follow_pulse(Search *search, Node *node, Trial *pulse)
{
    unsigned pin = sweep_action(pulse)->input;
    const Action actions[] = {
        { ACTION_PIN_CHANGE, .input = pin },
        { ACTION_PIN_PULSE, .hold_ms = LONG_PRESS_MS, .input = pin },
        { ACTION_PIN_TRAIN, .hold_ms = TRAIN_MS, .input = pin },
    };
    g_autoptr(GPtrArray) batch = batch_new();

    if (!remote_probe(search, node, pin, pulse) &&
        coverage_beyond(&pulse->coverage, NULL, search->seen)) {
        search_offer(search, node, pulse);
        for (size_t i = 0; i < ARRAY_SIZE(actions); i++) {
            setup_add_action(&batch_add(batch, &node->setup)->setup,
                             actions[i]);
        }
        search_try(search, node, batch);
    }
}

static void try_pulses(Search *search, Node *node)
{
    g_autofree unsigned long *own = addresses_new();
    g_autoptr(GPtrArray) hits = NULL;

    remote_reconsider(search, node);

    /* Holding the remote control's pin low may have entered its decoder. */
    coverage_add_to(&node->trial->coverage, own);
    hits = sweep_pins(search, node, free_pins(search, node), ACTION_PIN_PULSE,
                      BUTTON_MS, search->remote.has_address ? search->seen
                                                            : own);

    /* A decoder is likelier than a button to answer only in an interrupt. */
    for (int in_main = 0; in_main < 2; in_main++) {
        for (unsigned i = 0; i < hits->len; i++) {
            Trial *hit = hits->pdata[i];

            if (coverage_main_beyond(&hit->coverage, &node->trial->coverage) ==
                in_main) {
                follow_pulse(search, node, hit);
            }
        }
    }
}

/* A set that shows text is most likely waiting for its remote control. */
static Promise rate_pulses(const Search *search, const Node *node)
{
    return node->trial->screen.rank >= SCREEN_TEXT &&
           search->remote.pin == NO_PIN ? PROMISE_HIGH : PROMISE_SOME;
}

/* Levels that are stored and tested later, or counted, leave no clue. */
static void try_all_pins(Search *search, Node *node)
{
    PinSet read = node->clues.read_pins & free_pins(search, node);
    PinSet untried = read & (~node->clues.tested_pins | node->setup.low_pins);
    g_autoptr(GPtrArray) batch = batch_new();
    g_autoptr(GPtrArray) trains = NULL;
    unsigned pin;

    FOREACH_PIN(untried, pin) {
        plan_levels(batch, node, BIT_ULL(pin));
    }
    plan_levels(batch, node, read & ~node->setup.low_pins);
    if (!search_try(search, node, batch)) {
        trains = sweep_pins(search, node, free_pins(search, node),
                            ACTION_PIN_TRAIN, TRAIN_MS, search->seen);
        search_offer_all(search, node, trains);
    }
}

static Promise rate_all_pins(const Search *search, const Node *node)
{
    return PROMISE_LAST_RESORT;
}

const Tactic tactic_pin_levels = {
    "a low level on each pin that it tests", rate_levels, try_levels
};

const Tactic tactic_pin_pulses = {
    "a pulse on each pin", rate_pulses, try_pulses, .finds_wiring = true
};

const Tactic tactic_all_pins = {
    "a low level on each pin that it reads, and 50 Hz on each pin",
    rate_all_pins, try_all_pins
};
