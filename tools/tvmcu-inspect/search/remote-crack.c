/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finds the codes that a remote control decoder takes
 *
 * It runs more code for its own address than for others, and more still for a
 * key that it knows.  So each byte can be searched for on its own.
 */

#include "qemu/osdep.h"
#include "qemu/bitops.h"
#include "remote-crack.h"
#include "sweep.h"

#define MAX_SWEEPS 10
#define MAX_FOLLOWED_HITS 3
#define MAX_CODES 4096
#define CODES_AT_ONCE 256
#define MAX_PAIRED_CONSTANTS 14

typedef enum Field { FIELD_LOW, FIELD_HIGH, FIELD_COMMAND } Field;

typedef struct Step {
    InfraredCode code;
    Field field;
} Step;

typedef struct Cracker {
    Search *search;
    const Guess *guess;
    int hold_ms;
    bool is_rival;          /* worth only its addresses, unless one is taken */
    unsigned long *known;
    GArray *steps;
    GPtrArray *hits;
    bool found_command;
} Cracker;

static void add_key(GArray *actions, InfraredCode code, int hold_ms)
{
    Action action = { ACTION_KEY, .hold_ms = hold_ms, .code = code };

    if (code.address <= remote_max_address(code.protocol) &&
        code.command <= remote_max_command(code.protocol) &&
        actions->len < MAX_CODES) {
        g_array_append_val(actions, action);
    }
}

static InfraredCode with_field(InfraredCode code, Field field, uint8_t value)
{
    if (field == FIELD_COMMAND) {
        code.command = value;
    } else {
        code.address = deposit32(code.address, field == FIELD_HIGH ? 8 : 0, 8,
                                 value);
    }
    return code;
}

static GArray *vary_field(Step step, int hold_ms)
{
    GArray *actions = actions_new();

    for (unsigned value = 0; value <= UINT8_MAX; value++) {
        add_key(actions, with_field(step.code, step.field, value), hold_ms);
    }
    return actions;
}

static void add_step(Cracker *c, InfraredCode code, Field field)
{
    Step step = { with_field(code, field, 0), field };

    if (field == FIELD_HIGH && remote_max_address(code.protocol) <= UINT8_MAX) {
        return;
    }
    for (unsigned i = 0; i < c->steps->len; i++) {
        const Step *old = &g_array_index(c->steps, Step, i);

        if (old->field == field && old->code.address == step.code.address &&
            old->code.command == step.code.command) {
            return;
        }
    }
    g_array_append_val(c->steps, step);
}

/* A byte that the decoder liked stays, while the others are varied. */
static void follow_hit(Cracker *c, InfraredCode code, Field field)
{
    if (field != FIELD_COMMAND) {
        add_step(c, code, FIELD_COMMAND);
    }
    if (field != FIELD_LOW) {
        add_step(c, code, FIELD_LOW);
    }
    if (field != FIELD_HIGH) {
        add_step(c, code, FIELD_HIGH);
    }
    /* A short address makes the second byte too, which may be what matched. */
    if (field == FIELD_LOW && code.address <= UINT8_MAX) {
        if (code.protocol == INFRARED_NEC) {
            add_step(c, with_field(code, FIELD_HIGH, ~code.address), FIELD_LOW);
        } else if (code.protocol == INFRARED_SAMSUNG) {
            add_step(c, with_field(code, FIELD_HIGH, code.address), FIELD_LOW);
        }
    }
}

static unsigned note_hits(Cracker *c, const GPtrArray *hits)
{
    for (unsigned i = 0; i < hits->len; i++) {
        Trial *hit = hits->pdata[i];
        g_autofree char *code = code_text(sweep_action(hit)->code);

        g_debug("%s reaches %u more instructions", code,
                coverage_beyond(&hit->coverage, NULL, c->known));
        coverage_add_to(&hit->coverage, c->known);
        g_ptr_array_add(c->hits, trial_ref(hit));
    }
    return hits->len;
}

static unsigned sweep_codes(Cracker *c, const GArray *actions)
{
    g_autoptr(GPtrArray) hits = sweep(c->search, &c->guess->base, actions,
                                      c->known);

    return note_hits(c, hits);
}

/* A decoder that suppresses repeats takes no command from a quick sweep. */
static void sweep_commands_slowly(Cracker *c)
{
    const Trial *last = c->hits->pdata[c->hits->len - 1];
    g_autoptr(GArray) actions = remote_all_commands(sweep_action(last)->code,
                                                    c->hold_ms);
    g_autoptr(GPtrArray) hits = sweep_effects(c->search, &c->guess->base,
                                              actions, c->known, PAUSE_MS);

    c->found_command = note_hits(c, hits);
}

static void take_steps(Cracker *c)
{
    bool found_address = c->hits->len;

    for (unsigned i = 0; i < MIN(c->steps->len, MAX_SWEEPS) &&
         !(found_address && c->found_command); i++) {
        Step step = g_array_index(c->steps, Step, i);
        g_autoptr(GArray) actions = vary_field(step, c->hold_ms);
        unsigned first = c->hits->len, count = sweep_codes(c, actions);

        for (unsigned n = 0; n < MIN(count, MAX_FOLLOWED_HITS); n++) {
            follow_hit(c, sweep_action(c->hits->pdata[first + n])->code,
                       step.field);
        }
        /* Until commands answer too, the address may be only half right. */
        if (count && step.field == FIELD_COMMAND) {
            c->found_command = true;
        } else if (count && !c->found_command) {
            found_address = true;
        }
        /* A decoder may ignore the address, or test it after the command. */
        if (i + 1 == c->steps->len && !c->found_command && !c->is_rival) {
            add_step(c, c->guess->code, FIELD_COMMAND);
            add_step(c, remote_probe_code(step.code.protocol, true),
                     FIELD_COMMAND);
        }
    }
}

/* Firmware may shift the bits in from either end. */
static Constants find_constants(const Guess *guess)
{
    Clues clues = clues_find(guess->probe, NULL);
    Constants constants = { };

    constants_add(&constants, 0);
    for (unsigned i = 0; i < MIN(clues.constants.count, MAX_PAIRED_CONSTANTS);
         i++) {
        constants_add(&constants, clues.constants.values[i]);
        constants_add(&constants, revbit8(clues.constants.values[i]));
    }
    return constants;
}

/* For a decoder that compares several bytes before it branches. */
static GArray *guess_whole_codes(const Guess *guess)
{
    uint8_t protocol = guess->code.protocol;
    bool are_few = (remote_max_address(protocol) + 1) *
                   (remote_max_command(protocol) + 1) <= MAX_CODES;
    Constants constants = find_constants(guess);
    unsigned count = are_few ? UINT8_MAX + 1 : constants.count;
    GArray *actions = actions_new();

    for (unsigned i = 0; i < count; i++) {
        for (unsigned j = 0; j < count; j++) {
            add_key(actions, (InfraredCode) {
                .protocol = protocol,
                .address = are_few ? i : constants.values[i],
                .command = are_few ? j : constants.values[j],
            }, 0);
        }
    }
    for (unsigned i = 0; i < count && !are_few; i++) {
        for (unsigned j = 1; j < count; j++) {
            InfraredCode code = guess->code;

            code.address = constants.values[j] << 8 | constants.values[i];
            add_key(actions, code, 0);
        }
    }
    return actions;
}

static void sweep_whole_codes(Cracker *c)
{
    g_autoptr(GArray) all = guess_whole_codes(c->guess);

    for (unsigned i = 0; i < all->len && !c->hits->len; i += CODES_AT_ONCE) {
        g_autoptr(GArray) some =
            g_array_append_vals(actions_new(), &g_array_index(all, Action, i),
                                MIN(CODES_AT_ONCE, all->len - i));

        sweep_codes(c, some);
    }
    if (c->hits->len) {
        follow_hit(c, sweep_action(c->hits->pdata[0])->code, FIELD_LOW);
        c->found_command = coverage_beyond(
            &((Trial *)c->hits->pdata[0])->coverage, &c->guess->probe->coverage,
            NULL) > MIN_DECODER;
    }
}

static void crack(Cracker *c, const Node *node, Method method)
{
    coverage_add_to(&node->trial->coverage, c->known);
    coverage_add_to(&c->guess->probe->coverage, c->known);
    if (method == BY_WHOLE_CODE) {
        sweep_whole_codes(c);
    } else {
        add_step(c, c->guess->code, FIELD_LOW);
    }
    take_steps(c);
    if (c->hits->len && !c->found_command) {
        sweep_commands_slowly(c);
    }
}

/* A wrong protocol also reaches code, in the decoder's ways of giving up. */
static unsigned furthest_reach(const GPtrArray *hits)
{
    unsigned reach = 0;

    for (unsigned i = 0; i < hits->len; i++) {
        reach = MAX(reach, ((const Trial *)hits->pdata[i])->coverage.count);
    }
    return reach;
}

/*
 * Most sets used it, its few addresses are soon tried, and a lax decoder of it
 * makes its address out of other protocols' frames too.
 */
static bool is_rc5(const Guess *guess)
{
    return guess->code.protocol == INFRARED_RC5;
}

/*
 * To a lax decoder, Samsung's frames are NEC's, and SIRC's longer frames are
 * short ones.  Returns whether *@code has been changed for the likelier one.
 */
static bool make_likelier(InfraredCode *code)
{
    if (code->protocol == INFRARED_NEC && code->address &&
        code->address >> 8 == (uint8_t)code->address) {
        code->protocol = INFRARED_SAMSUNG;
        code->address >>= 8;
        return true;
    }
    if ((code->protocol == INFRARED_SIRC15 ||
         code->protocol == INFRARED_SIRC20) &&
        code->address <= remote_max_address(INFRARED_SIRC)) {
        code->protocol = INFRARED_SIRC;
        return true;
    }
    return false;
}

static void prefer_likelier(GPtrArray **hits)
{
    g_autoptr(GPtrArray) batch = batch_new();

    for (unsigned i = 0; i < (*hits)->len; i++) {
        Setup setup = ((Trial *)(*hits)->pdata[i])->setup;

        if (make_likelier(&setup.actions[setup.num_actions - 1].code)) {
            batch_add(batch, &setup);
        }
    }
    batch_run(batch);
    if (batch->len &&
        furthest_reach(batch) + MIN_DECODER >= furthest_reach(*hits)) {
        g_ptr_array_unref(*hits);
        *hits = g_steal_pointer(&batch);
    }
}

typedef struct Contest {
    Search *search;
    const Node *node;
    Method method;
    GPtrArray *best;
    bool is_settled;
} Contest;

/* Among equals, the earlier guess stays the best. */
static void enter_guess(Contest *contest, const Guess *guess, bool is_rival)
{
    g_autofree unsigned long *known = addresses_new();
    g_autoptr(GArray) steps = g_array_new(false, false, sizeof(Step));
    g_autoptr(GPtrArray) hits = batch_new();
    Cracker c = {
        contest->search, guess, contest->method == BY_FIELD_HELD ? HOLD_MS : 0,
        is_rival, known, steps, hits
    };

    crack(&c, contest->node, contest->method);
    if (hits->len &&
        (!contest->best || c.found_command > contest->is_settled ||
         (c.found_command == contest->is_settled &&
          furthest_reach(hits) > furthest_reach(contest->best)))) {
        g_clear_pointer(&contest->best, g_ptr_array_unref);
        contest->best = g_steal_pointer(&hits);
        contest->is_settled = c.found_command;
    }
}

GPtrArray *remote_crack(Search *search, const Node *node, const GArray *guesses,
                        unsigned count, Method method, bool *is_settled)
{
    const Guess *all = (const Guess *)guesses->data;
    Contest contest = { search, node, method };

    for (unsigned i = 0; i < guesses->len && method == BY_FIELD; i++) {
        if (is_rc5(&all[i])) {
            enter_guess(&contest, &all[i], i >= count || contest.is_settled);
        }
    }
    for (unsigned i = 0; i < MIN(count, guesses->len) &&
         !(i && contest.is_settled); i++) {
        if (!is_rc5(&all[i]) || method != BY_FIELD) {
            enter_guess(&contest, &all[i], contest.is_settled);
        }
    }
    if (contest.best) {
        prefer_likelier(&contest.best);
    }
    *is_settled = contest.is_settled;
    return contest.best;
}

GArray *remote_all_commands(InfraredCode code, int hold_ms)
{
    return vary_field((Step) { code, FIELD_COMMAND }, hold_ms);
}
