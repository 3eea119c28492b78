/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One run of the emulator with a setup, and what came of it
 */

#include "qemu/osdep.h"
#include <glib/gstdio.h>
#include "qemu/bitops.h"
#include "lib/util/pin-name.h"
#include "rom/emulator.h"
#include "cost.h"
#include "set-files.h"
#include "trial.h"

#define MAX_THREADS 8

/* A search's budget keeps ordinary firmware well within this. */
#define MAX_CPU_SECONDS 70

/* A last look for a screen that does not stay, after the last action. */
#define GLIMPSE_MS 500

/* The log of a busy loop repeats itself. */
#define MAX_LOG_SIZE (4 << 20)

/* All the searches together.  With two cores, it is well under a minute. */
#define TOTAL_BUDGET 56000

static Effort effort;
static double patience = 1;

Trial *trial_new(const Setup *setup)
{
    Trial *trial = g_rc_box_new0(Trial);

    trial->setup = *setup;
    return trial;
}

Trial *trial_ref(Trial *trial)
{
    return g_rc_box_acquire(trial);
}

static void trial_clear(gpointer data)
{
    Trial *trial = data;

    g_clear_pointer(&trial->sweep, g_array_unref);
    g_free(trial->failure);
    g_free(trial->coverage.insns);
    traffic_clear(&trial->traffic);
    g_free(trial->screen.text);
    g_clear_pointer(&trial->edges, g_array_unref);
    g_bytes_unref(trial->screenshot);
    g_free(trial->log);
}

void trial_unref(Trial *trial)
{
    g_rc_box_release_full(trial, trial_clear);
}

GPtrArray *batch_new(void)
{
    return g_ptr_array_new_with_free_func((GDestroyNotify)trial_unref);
}

Trial *batch_add(GPtrArray *batch, const Setup *setup)
{
    g_ptr_array_add(batch, trial_new(setup));
    return batch->pdata[batch->len - 1];
}

static int glimpse_ms(const Setup *setup)
{
    const Action *last = setup->actions + setup->num_actions;
    int start = setup->num_actions
                ? last[-1].at_ms + action_length_ms(&last[-1]) : 0;

    return MIN(start + GLIMPSE_MS, setup->run_ms);
}

static bool write_set(const Trial *trial, const char *folder, GError **error)
{
    g_autofree char *glimpse = g_strdup_printf("%dms screen-text glimpse\n",
                                               glimpse_ms(&trial->setup));
    const SetOptions options = {
        .stem = "set",
        .actions = trial->sweep,
        .last_lines = trial->sweep ? NULL : glimpse,
    };
    g_autoptr(GArray) files = set_files_make(&trial->setup, &options);

    for (unsigned i = 0; i < files->len; i++) {
        const SetFile *file = &g_array_index(files, SetFile, i);
        g_autofree char *path = g_strconcat(folder, "/set",
                                            file->suffix ?: ".cfg", NULL);

        if (!g_file_set_contents(path, file->content->str, file->content->len,
                                 error)) {
            return false;
        }
    }
    return true;
}

static char *machine_options(const Trial *trial)
{
    GString *text = g_string_new(NULL);

    g_string_printf(text, "speed=max,run-for=%dms,profile=profile",
                    trial->setup.run_ms);
    if (!trial->sweep) {
        g_string_append(text, ",i2c-log=i2c,screen-text=text");
    }
    if (trial->is_final) {
        g_string_append(text, ",screenshot=png");
    }
    if (trial->recorded_pins) {
        g_string_append(text, ",vcd=vcd,vcd-pins=");
        for (int pin = 0; pin < MAX_PINS; pin++) {
            if (trial->recorded_pins & BIT_ULL(pin)) {
                g_string_append_printf(text, "%s:", pin_name(pin));
            }
        }
        g_string_truncate(text, text->len - 1);
    }
    return g_string_free(text, false);
}

/* A file that the run did not write is as good as empty. */
static char *read_output(const char *folder, const char *name, gsize *size)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *content;

    return g_file_get_contents(path, &content, size, NULL) ? content
                                                           : g_strdup("");
}

static Screen read_screen(const Setup *setup, const char *folder)
{
    g_autofree char *last = read_output(folder, "text", NULL);
    g_autofree char *glimpse = read_output(folder, "glimpse", NULL);
    Screen screen = screen_parse(last, setup->run_ms);

    if (!screen.text) {
        screen = screen_parse(glimpse, glimpse_ms(setup));
        screen.rank = MIN(screen.rank, SCREEN_COMPLAINT);
    }
    return screen;
}

static void read_outputs(Trial *trial, const char *folder)
{
    g_autofree char *profile = read_output(folder, "profile", NULL);
    g_autofree char *i2c = read_output(folder, "i2c", NULL);
    g_autofree char *vcd = read_output(folder, "vcd", NULL);

    trial->coverage = coverage_parse(trial->setup.program, profile);
    trial->traffic = traffic_parse(i2c);
    trial->edges = edges_parse(vcd);
    trial->screen = read_screen(&trial->setup, folder);
    if (trial->is_final) {
        gsize size = 0;
        char *png = read_output(folder, "png", &size);

        trial->screenshot = g_bytes_new_take(png, size);
        trial->log = read_output(folder, "log", &size);
        trial->log[MIN(strlen(trial->log), MAX_LOG_SIZE)] = '\0';
    }
}

static void run_one(gpointer data, gpointer unused)
{
    Trial *trial = data;
    g_autofree char *folder = emulator_scratch_name();
    g_autofree char *options = machine_options(trial);
    const char *const arguments[] = {
        "-readconfig", "set.cfg", "-M", options,
        "-kernel", trial->setup.program->path,
        "-display", "none", "-monitor", "none", "-serial", "null",
        trial->is_final ? "-d" : NULL, "unimp,guest_errors", "-D", "log", NULL
    };
    g_autoptr(GError) error = NULL;

    g_mkdir(folder, 0700);
    if (trials_are_overdue() && !trial->is_final) {
        g_set_error(&error, G_SPAWN_ERROR, G_SPAWN_ERROR_FAILED, "out of time");
    } else if (write_set(trial, folder, &error)) {
        g_free(emulator_run(folder, arguments, NULL, &error));
    }
    trial->failure = error ? g_strdup(error->message) : NULL;
    read_outputs(trial, folder);
    emulator_remove_folder(folder);
}

void batch_run(GPtrArray *batch)
{
    int threads = MIN(g_get_num_processors(), MAX_THREADS);
    GThreadPool *pool = g_thread_pool_new(run_one, NULL, threads, false, NULL);

    for (unsigned i = 0; i < batch->len; i++) {
        g_thread_pool_push(pool, batch->pdata[i], NULL);
    }
    g_thread_pool_free(pool, false, true);

    for (unsigned i = 0; i < batch->len; i++) {
        const Trial *trial = batch->pdata[i];

        effort.runs++;
        effort.ms += cost_estimate(&trial->setup, &trial->coverage);
    }
}

Trial *trial_run(const Setup *setup)
{
    g_autoptr(GPtrArray) batch = batch_new();
    Trial *trial = batch_add(batch, setup);

    batch_run(batch);
    return trial_ref(trial);
}

Effort trial_effort(void)
{
    return effort;
}

void trial_set_patience(double factor)
{
    patience = factor;
}

unsigned trial_effort_after(unsigned budget)
{
    return MIN(effort.ms + budget * patience, TOTAL_BUDGET * patience);
}

bool trials_are_overdue(void)
{
    return emulator_cpu_seconds() > MAX_CPU_SECONDS * MAX(patience, 1);
}
