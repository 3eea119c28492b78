/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Reads a set file: QEMU's -readconfig format, as people save and type it
 *
 * This is plain C on glib.
 */

#ifndef HW_BOARD_SET_FILE_PARSER_H
#define HW_BOARD_SET_FILE_PARSER_H

#include "lib/util/text-file.h"

#define SET_FILE_MAX_BYTES (1 << 20)

typedef struct SetFileGroup {
    char *name;
    unsigned line;
    GHashTable *values;     /* strings by their keys, "id" among them */
    GHashTable *lines;      /* the line of each key that has one of its own */
} SetFileGroup;

/* The SetFileGroups in order, or NULL. */
GArray *set_file_parse(TextFile *file, GError **error);

#endif
