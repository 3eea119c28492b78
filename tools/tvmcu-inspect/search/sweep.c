/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Tries hundreds of actions in a few runs
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "sweep.h"

#define ACTIONS_PER_RUN 32
#define TAIL_MS 400

/* Keys that do something come in rows, so a fresh start is soon needed again */
#define ACTIONS_AFTER_HIT 6

#define MAX_HITS 64

/* Firmware may answer an action while one of the next few is going on. */
#define MAX_LATENCY 2

/* Less new code than this is another way of ignoring an action. */
#define MIN_EFFECT 8

typedef struct Sweep {
    const Setup *base;
    unsigned long *known;
    int pause_ms;
    bool wants_all;         /* an effect stays a sign once it has been seen */
    GPtrArray *hits;
} Sweep;

/* The first new instruction of a run, and the action during which it came. */
typedef struct Sign {
    Trial *run;
    uint32_t address;
    unsigned action;
    int cause;              /* the action that gets there alone, or -1 */
    Trial *alone;           /* the suspect that is being tried */
} Sign;

GArray *actions_new(void)
{
    return g_array_new(false, false, sizeof(Action));
}

const Action *sweep_action(const Trial *trial)
{
    return &trial->setup.actions[trial->setup.num_actions - 1];
}

static const Action *action_of(const Trial *run, unsigned n)
{
    return &g_array_index(run->sweep, Action, n);
}

static void plan_run(const Sweep *s, GPtrArray *batch, const Action *actions,
                     unsigned count)
{
    Trial *trial = count ? batch_add(batch, s->base) : NULL;
    int ms = s->base->ready_ms;

    if (!trial) {
        return;
    }
    trial->sweep = g_array_append_vals(actions_new(), actions, count);
    for (unsigned i = 0; i < count; i++) {
        g_array_index(trial->sweep, Action, i).at_ms = ms;
        ms += action_length_ms(&actions[i]) + s->pause_ms;
    }
    trial->setup.run_ms = ms + TAIL_MS;
}

static unsigned action_during(const Trial *run, const Executed *insn)
{
    unsigned n = 0;

    while (n + 1 < run->sweep->len &&
           action_of(run, n + 1)->at_ms <= insn->first_us / 1000) {
        n++;
    }
    return n;
}

static bool find_sign(const Sweep *s, Trial *run, Sign *sign)
{
    const Executed *first = NULL;

    FOREACH_EXECUTED(&run->coverage, insn) {
        if (!test_bit(insn->address, s->known) &&
            insn->first_us / 1000 >= s->base->ready_ms &&
            (!first || insn->first_us < first->first_us)) {
            first = insn;
        }
    }
    if (first) {
        *sign = (Sign) { run, first->address, action_during(run, first), -1 };
    }
    return first;
}

static void note_hit(Sweep *s, Trial *hit)
{
    if (!s->wants_all ||
        coverage_beyond(&hit->coverage, NULL, s->known) < MIN_EFFECT) {
        coverage_add_to(&hit->coverage, s->known);
    }
    g_ptr_array_add(s->hits, trial_ref(hit));
}

/* Tries on its own the action that came @latency before each sign. */
static void confirm(Sweep *s, Sign *signs, unsigned count, unsigned latency)
{
    g_autoptr(GPtrArray) batch = batch_new();

    for (Sign *sign = signs; sign < signs + count; sign++) {
        sign->alone = NULL;
        if (sign->cause < 0 && sign->action >= latency) {
            sign->alone = batch_add(batch, s->base);
            setup_add_action(&sign->alone->setup,
                             *action_of(sign->run, sign->action - latency));
        }
    }
    batch_run(batch);
    for (Sign *sign = signs; sign < signs + count; sign++) {
        if (sign->alone &&
            coverage_find(&sign->alone->coverage, sign->address)) {
            sign->cause = sign->action - latency;
            note_hit(s, sign->alone);
        }
    }
}

/* What took several actions together must not be followed up again. */
static void dismiss(Sweep *s, const Sign *sign)
{
    FOREACH_EXECUTED(&sign->run->coverage, insn) {
        if (action_during(sign->run, insn) == sign->action) {
            set_bit(insn->address, s->known);
        }
    }
}

static bool has_sign_at(const GArray *signs, uint32_t address)
{
    for (unsigned i = 0; i < signs->len; i++) {
        if (g_array_index(signs, Sign, i).address == address) {
            return true;
        }
    }
    return false;
}

/* Follows the first sign in each of @runs, and returns those that are left. */
static GPtrArray *follow_signs(Sweep *s, const GPtrArray *runs)
{
    g_autoptr(GArray) signs = g_array_new(false, false, sizeof(Sign));
    GPtrArray *again = batch_new();
    g_autoptr(GPtrArray) waiting = batch_new();
    Sign sign;

    for (unsigned i = 0; i < runs->len; i++) {
        if (!find_sign(s, runs->pdata[i], &sign)) {
            continue;
        } else if (has_sign_at(signs, sign.address)) {
            g_ptr_array_add(waiting, trial_ref(sign.run));
        } else {
            g_array_append_val(signs, sign);
        }
    }
    for (unsigned latency = 0; latency <= MAX_LATENCY; latency++) {
        confirm(s, (Sign *)signs->data, signs->len, latency);
    }
    for (unsigned i = 0; i < signs->len; i++) {
        unsigned next, left, near;

        sign = g_array_index(signs, Sign, i);
        next = (sign.cause < 0 ? sign.action : sign.cause) + 1;
        if (sign.cause < 0) {
            dismiss(s, &sign);
        }
        left = sign.run->sweep->len - next;
        near = s->wants_all ? MIN(left, ACTIONS_AFTER_HIT) : left;
        plan_run(s, again, action_of(sign.run, next), near);
        plan_run(s, again, action_of(sign.run, next + near), left - near);
    }
    batch_run(again);
    g_ptr_array_extend_and_steal(again, g_steal_pointer(&waiting));
    return again;
}

/* The first runs, after one without any action that shows what time brings. */
static GPtrArray *start_runs(Sweep *s, const GArray *actions)
{
    GPtrArray *runs = batch_new();
    Trial *idle = batch_add(runs, s->base);

    for (unsigned i = 0; i < actions->len; i += ACTIONS_PER_RUN) {
        plan_run(s, runs, &g_array_index(actions, Action, i),
                 MIN(ACTIONS_PER_RUN, actions->len - i));
    }
    idle->sweep = actions_new();
    idle->setup.run_ms = ((Trial *)runs->pdata[1])->setup.run_ms;
    batch_run(runs);
    coverage_add_to(&idle->coverage, s->known);
    g_ptr_array_remove_index(runs, 0);
    return runs;
}

static GPtrArray *run_sweep(const Search *search, const Setup *base,
                            const GArray *actions, const unsigned long *known,
                            int pause_ms, bool wants_all)
{
    g_autofree unsigned long *own = addresses_copy(known);
    Sweep s = { base, own, pause_ms, wants_all, batch_new() };
    g_autoptr(GPtrArray) runs = NULL;

    if (!actions->len || base->num_actions == MAX_ACTIONS ||
        !search_may_go_on(search)) {
        return s.hits;
    }
    runs = start_runs(&s, actions);
    while (runs->len && s.hits->len < MAX_HITS && search_may_go_on(search)) {
        g_autoptr(GPtrArray) done = g_steal_pointer(&runs);

        runs = follow_signs(&s, done);
    }
    return s.hits;
}

GPtrArray *sweep(const Search *search, const Setup *base, const GArray *actions,
                 const unsigned long *known)
{
    return run_sweep(search, base, actions, known, 0, false);
}

GPtrArray *sweep_effects(const Search *search, const Setup *base,
                         const GArray *actions, const unsigned long *idle,
                         int pause_ms)
{
    return run_sweep(search, base, actions, idle, pause_ms, true);
}
