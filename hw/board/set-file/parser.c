/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Reads a set file: QEMU's -readconfig format, as people save and type it
 */

#include <string.h>
#include "parser.h"

#define BLANKS " \t"
#define COMMENT_MARKS "#;"

/* Word processors and web pages turn straight quotes into the curly ones. */
static const char *const quotes[][2] = {
    { "\"", "\"" }, { "'", "'" }, { "\xe2\x80\x9c", "\xe2\x80\x9d" },
};

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, BLANKS);
}

static bool is_end_of_line(const char *text)
{
    return strchr(COMMENT_MARKS, *skip_blanks(text));
}

static char *take_until(const char **text, const char *ends)
{
    size_t length = strcspn(*text, ends);

    *text += length;
    return g_strndup(*text - length, length);
}

/* As in QEMU, a backslash is nothing special.  NULL if a quote stays open. */
static char *take_value(const char **text, const char *ends)
{
    const char *start = skip_blanks(*text);

    for (size_t i = 0; i < G_N_ELEMENTS(quotes); i++) {
        if (g_str_has_prefix(start, quotes[i][0])) {
            const char *first = start + strlen(quotes[i][0]);
            const char *end = strstr(first, quotes[i][1]);

            *text = end ? end + strlen(quotes[i][1]) : start;
            return end ? g_strndup(first, end - first) : NULL;
        }
    }
    *text = start;
    return take_until(text, ends);
}

static bool parse_heading(TextFile *file, const char *text, GArray *groups,
                          GError **error)
{
    SetFileGroup group = { .line = text_file_line_number(file) };
    g_autofree char *name = NULL;
    g_autofree char *id = NULL;

    text = skip_blanks(text + 1);
    name = take_until(&text, BLANKS "]\"");
    id = take_value(&text, BLANKS "]");
    text = skip_blanks(text);
    if (!*name || !id || *text != ']' || !is_end_of_line(text + 1)) {
        return text_file_error(file, error, "a group begins with [machine], "
                               "[device] or [device \"ID\"]");
    }
    group.name = g_ascii_strdown(name, -1);
    group.values = g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                         g_free);
    group.lines = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    if (*id) {
        g_hash_table_insert(group.values, g_strdup("id"), g_steal_pointer(&id));
    }
    g_array_append_val(groups, group);
    return true;
}

static bool parse_setting(TextFile *file, const char *text, GArray *groups,
                          GError **error)
{
    g_autofree char *key = take_until(&text, BLANKS "=");
    g_autofree char *value = NULL;
    SetFileGroup *group;

    text = skip_blanks(text);
    if (!*key || *text++ != '=') {
        return text_file_error(file, error, "a line is [GROUP] or NAME = "
                               "\"VALUE\"");
    }
    if (!groups->len) {
        return text_file_error(file, error, "'%s' comes before any [machine] "
                               "or [device]", key);
    }
    value = take_value(&text, BLANKS);
    if (!value) {
        return text_file_error(file, error, "a quote is not closed");
    }
    if (!is_end_of_line(text)) {
        return text_file_error(file, error, "put the whole value of '%s' in "
                               "double quotes", key);
    }
    group = &g_array_index(groups, SetFileGroup, groups->len - 1);
    if (g_str_equal(key, "driver") &&
        g_hash_table_contains(group->values, key)) {
        return text_file_error(file, error, "a second driver needs a [device] "
                               "line of its own");
    }
    g_hash_table_insert(group->lines, g_strdup(key),
                        GUINT_TO_POINTER(text_file_line_number(file)));
    g_hash_table_insert(group->values, g_steal_pointer(&key),
                        g_steal_pointer(&value));
    return true;
}

static void clear_group(void *opaque)
{
    SetFileGroup *group = opaque;

    g_free(group->name);
    g_hash_table_unref(group->values);
    g_hash_table_unref(group->lines);
}

GArray *set_file_parse(TextFile *file, GError **error)
{
    g_autoptr(GArray) groups = g_array_new(false, false, sizeof(SetFileGroup));
    const char *line;

    g_array_set_clear_func(groups, clear_group);
    while ((line = text_file_next_trimmed(file))) {
        if (!is_end_of_line(line) &&
            !(line[0] == '[' ? parse_heading : parse_setting)(file, line,
                                                              groups, error)) {
            return NULL;
        }
    }
    return g_steal_pointer(&groups);
}
