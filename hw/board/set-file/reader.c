/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * -readconfig for set files
 *
 * QEMU's own reader takes only Unix text, and leaves file names relative to the
 * working directory.  A set file has to travel with the files that it names.
 */

#include "qemu/osdep.h"
#include "qemu/config-file.h"
#include "qemu/cutils.h"
#include "qemu/error-report.h"
#include "qemu/module.h"
#include "qapi/error.h"
#include "qobject/qdict.h"
#include "parser.h"

#define SETS_FOLDER CONFIG_QEMU_DATADIR "/demos/sets"

/* The properties that name files, in any group. */
static const char *const file_keys[] = {
    "char-rom", "char-rom-dump", "cvbs", "cvbs1", "file", "i2c-log",
    "input-path", "kernel", "keymap", "logfile", "path", "picture", "profile",
    "record", "remote-keymap", "resume", "screen-text", "screenshot", "script",
    "snapshot", "vcd", NULL
};

static bool exists(const char *path)
{
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

static bool names_a_file(const SetFileGroup *group, const char *key,
                         const char *value)
{
    /* A drive's may be a protocol, such as json:. */
    return g_strv_contains(file_keys, key) && *value &&
           !g_str_equal(value, "-") &&
           !(g_str_equal(group->name, "drive") && strchr(value, ':'));
}

/* A file that is only in the working directory is still found there. */
static char *locate(const char *folder, const char *name)
{
    g_autofree char *beside = NULL;

    if (g_path_is_absolute(name) || g_str_equal(folder, ".")) {
        return g_strdup(name);
    }
    beside = g_build_filename(folder, name, NULL);
    return exists(name) && !exists(beside) ? g_strdup(name)
                                           : g_steal_pointer(&beside);
}

static QDict *group_values(const SetFileGroup *group, const char *folder)
{
    QDict *values = qdict_new();
    GHashTableIter iter;
    void *key, *value;

    g_hash_table_iter_init(&iter, group->values);
    while (g_hash_table_iter_next(&iter, &key, &value)) {
        g_autofree char *path = names_a_file(group, key, value)
                                ? locate(folder, value) : NULL;

        qdict_put_str(values, key, path ?: value);
    }
    return values;
}

/* Errors begin with this.  QEMU keeps it for those that come later. */
static void set_place(const char *path, unsigned line, const char *driver)
{
    g_autofree char *place = g_strdup_printf("%s:%u%s%s", path, line,
                                             driver ? ": " : "", driver ?: "");

    loc_set_file(g_intern_string(place), 0);
}

/* The machine's settings are merged, so each can go alone with its own line. */
static void take_machine(const char *path, const SetFileGroup *group,
                         const QDict *values, QEMUConfigCB *take_group,
                         Error **errp)
{
    ERRP_GUARD();

    for (const QDictEntry *entry = qdict_first(values); entry && !*errp;
         entry = qdict_next(values, entry)) {
        const char *key = qdict_entry_key(entry);
        void *line = g_hash_table_lookup(group->lines, key);
        g_autoptr(QDict) one = qdict_new();

        qdict_put_obj(one, key, qobject_ref(qdict_entry_value(entry)));
        set_place(path, GPOINTER_TO_UINT(line) ?: group->line, NULL);
        take_group(group->name, one, vm_config_groups, errp);
    }
}

/* A bare name may be that of a set that comes with the program. */
static char *find_set_file(const char *name)
{
    g_autofree char *folder = get_relocated_path(SETS_FOLDER);
    g_autofree char *ours = g_strconcat(
        folder, "/", name, g_str_has_suffix(name, ".cfg") ? "" : ".cfg", NULL);

    return g_strdup(!strchr(name, '/') && !exists(name) && exists(ours) ? ours
                                                                        : name);
}

/* A link leads to the file's own folder, and a pipe has none. */
static char *folder_of(const char *path)
{
    g_autofree char *target = g_file_test(path, G_FILE_TEST_IS_SYMLINK)
                              ? realpath(path, NULL) : NULL;

    return g_file_test(path, G_FILE_TEST_IS_REGULAR)
           ? g_path_get_dirname(target ?: path) : g_strdup(".");
}

static int read_set_file(const char *name, QEMUConfigCB *take_group,
                         Error **errp)
{
    g_autofree char *path = find_set_file(name);
    g_autofree char *folder = folder_of(path);
    g_autoptr(GError) error = NULL;
    g_autoptr(TextFile) file = text_file_open(path, SET_FILE_MAX_BYTES, &error);
    g_autoptr(GArray) groups = file ? set_file_parse(file, &error) : NULL;
    Error *err = NULL;
    Location place;

    loc_push_none(&place);
    if (!groups) {
        error_setg(&err, "%s", error->message);
    }
    for (unsigned n = 0; groups && !err && n < groups->len; n++) {
        const SetFileGroup *group = &g_array_index(groups, SetFileGroup, n);
        g_autoptr(QDict) values = group_values(group, folder);

        if (g_str_equal(group->name, "machine")) {
            take_machine(path, group, values, take_group, &err);
        } else {
            set_place(path, group->line, qdict_get_try_str(values, "driver"));
            take_group(group->name, values, vm_config_groups, &err);
        }
    }
    /* A fatal error is reported here, so with its place. */
    error_propagate(errp, err);
    loc_pop(&place);
    return err || !groups ? -EINVAL : groups->len;
}

static void register_reader(void)
{
    qemu_set_config_reader(read_set_file);
}

opts_init(register_reader)
