/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Which chip a dump is for, and how far it can be got to run there
 */

#include "qemu/osdep.h"
#include "rom/contents.h"
#include "identity.h"

#define FIRST_LOOK_MS 1000

/* A family this near the best gets its turn if that one shows nothing. */
#define CLOSE_SCORE 4.0

static const Part *largest_part(void)
{
    const Part *largest = NULL;

    for (unsigned i = 0; i < chip_parts()->len; i++) {
        const Part *part = chip_parts()->pdata[i];

        largest = largest && largest->rom_size >= part->rom_size ? largest
                                                                 : part;
    }
    return largest;
}

/* The dump on the most capable part of each family that has room for it. */
static GPtrArray *find_programs(Dump *dump, GError **error)
{
    g_autoptr(GPtrArray) programs = g_ptr_array_new();
    g_autoptr(GHashTable) refused = g_hash_table_new(NULL, NULL);

    for (unsigned i = 0; i < chip_parts()->len; i++) {
        const Part *part = chip_parts()->pdata[i];
        char *family = (char *)part->family;
        const Program *program;
        const Chip *chip;

        if (g_str_equal(family, PLAIN_FAMILY) || part->rom_size <=
            GPOINTER_TO_UINT(g_hash_table_lookup(refused, family))) {
            continue;
        }
        chip = chip_get(part->name, error);
        if (!chip) {
            return NULL;
        }
        program = program_get(dump, chip, dump->layout, NULL);
        if (program) {
            g_ptr_array_add(programs, (Program *)program);
        }
        g_hash_table_insert(refused, family,
                            GUINT_TO_POINTER(program ? UINT_MAX
                                                     : part->rom_size));
    }
    return g_steal_pointer(&programs);
}

static gint compare_scores(gconstpointer a, gconstpointer b)
{
    const Evidence *first = *(Evidence *const *)a;
    const Evidence *second = *(Evidence *const *)b;

    return (first->score < second->score) - (first->score > second->score);
}

static Evidence *weigh(const Program *program, const unsigned long *executed,
                       const Chip *plain)
{
    g_autoptr(Code) code = code_find(program, executed);

    return evidence_weigh(code, plain);
}

/* A short run finds the code that only pointers and other banks lead to. */
static void find_candidates(Identity *identity, const GPtrArray *programs,
                            const Program *given, const Chip *plain)
{
    g_autoptr(GPtrArray) batch = batch_new();

    for (unsigned i = 0; i < programs->len; i++) {
        g_autoptr(Code) code = code_find(programs->pdata[i], NULL);
        Setup bare = setup_bare(code->program);

        bare.run_ms = FIRST_LOOK_MS;
        if (code_is_sound(code) || code->program == given) {
            batch_add(batch, &bare);
        }
    }
    batch_run(batch);
    for (unsigned i = 0; i < batch->len; i++) {
        const Trial *trial = batch->pdata[i];
        g_autofree unsigned long *executed = addresses_new();

        /* What follows a crash is no evidence. */
        if (!trial->coverage.ran_blank_rom) {
            coverage_add_to(&trial->coverage, executed);
        }
        g_ptr_array_add(identity->candidates,
                        weigh(trial->setup.program, executed, plain));
    }
    g_ptr_array_sort(identity->candidates, compare_scores);
}

static const Screen *screen_of(const Search *search)
{
    return &search->best->trial->screen;
}

/* Random bytes in a display's memory may show on one chip and not another. */
static bool does_better(const Search *search, const Search *other)
{
    return screen_is_better(screen_of(search), screen_of(other)) &&
           (screen_of(search)->has_words ||
            search->most_covered > other->most_covered);
}

static void try_runner_up(Identity *identity, SearchProgress *progress)
{
    Evidence **ranked = (Evidence **)identity->candidates->pdata;
    g_autoptr(Search) search = NULL;
    Evidence *second;

    if (identity->candidates->len < 2 ||
        screen_of(identity->search)->rank >= SCREEN_TEXT) {
        return;
    }
    second = ranked[1];
    if (second->score <= MAX(0, ranked[0]->score - CLOSE_SCORE)) {
        return;
    }
    search = search_run(second->program, SEARCH_BUDGET / 3, progress);
    if (does_better(search, identity->search)) {
        search_free(identity->search);
        identity->search = g_steal_pointer(&search);
        ranked[1] = ranked[0];
        ranked[0] = second;
    }
}

/* Writing words on a chip's screen does not happen by chance. */
static bool is_proved(const Evidence *evidence, const Search *search)
{
    return evidence_is_conclusive(evidence) || screen_of(search)->has_words;
}

static void search_best(Identity *identity, bool is_given, const Chip *plain,
                        SearchProgress *progress)
{
    Evidence **best = (Evidence **)identity->candidates->pdata;
    g_autofree unsigned long *executed = addresses_new();
    bool is_sure = is_given || evidence_is_conclusive(*best);
    const Trial *trial;

    identity->search = search_run((*best)->program,
                                  is_sure ? SEARCH_BUDGET : SEARCH_BUDGET / 2,
                                  progress);
    try_runner_up(identity, progress);

    trial = identity->search->best->trial;
    if (!trial->coverage.ran_blank_rom) {
        coverage_add_to(&trial->coverage, executed);
    }
    identity->code = code_find(trial->setup.program, executed);
    evidence_free(*best);
    *best = evidence_weigh(identity->code, plain);
    if (!is_sure && !is_proved(*best, identity->search)) {
        g_clear_pointer(&identity->search, search_free);
    }
}

Identity *identity_find(Dump *dump, const Program *given,
                        SearchProgress *progress, GError **error)
{
    const Chip *plain = chip_get(PLAIN_FAMILY, error);
    const Chip *largest = plain ? chip_get(largest_part()->name, error) : NULL;
    g_autoptr(GPtrArray) programs = NULL;
    const Evidence *best;
    Identity *identity;

    if (largest && given) {
        programs = g_ptr_array_new();
        g_ptr_array_add(programs, (Program *)given);
    } else if (largest) {
        if (!dump->is_swapped) {
            contents_unswap(dump, largest);
        }
        programs = find_programs(dump, error);
    }
    if (!programs) {
        return NULL;
    }

    identity = g_new0(Identity, 1);
    identity->candidates =
        g_ptr_array_new_with_free_func((GDestroyNotify)evidence_free);
    find_candidates(identity, programs, given, plain);
    best = identity->candidates->len ? identity->candidates->pdata[0] : NULL;
    if (best && (given || evidence_is_worth_trying(best))) {
        search_best(identity, given, plain, progress);
    } else if (best) {
        identity->code = code_find(best->program, NULL);
    }
    return identity;
}

void identity_free(Identity *identity)
{
    g_ptr_array_unref(identity->candidates);
    g_clear_pointer(&identity->code, code_free);
    g_clear_pointer(&identity->search, search_free);
    g_free(identity);
}
