/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How much the text on a screen looks like that of a working set
 */

#include "qemu/osdep.h"
#include "screen.h"

#define MENU_ROWS 3

/* The digits of a programme number. */
#define MAX_NUMBER 3

static bool has_any(const char *text, const char *const *words)
{
    g_autofree char *upper = g_ascii_strup(text, -1);

    while (*words && !strstr(upper, *words)) {
        words++;
    }
    return *words;
}

static ScreenRank rank_screen(const Screen *screen)
{
    static const char *const menus[] = { "MENU", NULL };
    static const char *const prompts[] = {
        "?", "PRESS", "WAIT", "WELCOME", NULL
    };
    static const char *const complaints[] = {
        "ERROR", "FAULT", "FAIL", "FEHLER", "PROTECT", "STANDBY", "STAND BY",
        "STAND-BY", "WAIT", "PRESS", "NO SIGNAL", NULL
    };
    bool is_number = screen->letters && screen->letters <= MAX_NUMBER;
    const char *text = screen->text;

    if (!text) {
        return SCREEN_BLANK;
    } else if ((!screen->is_varied && !is_number) ||
               (screen->rows < MENU_ROWS && has_any(text, complaints))) {
        return SCREEN_COMPLAINT;
    } else if (has_any(text, menus) || screen->rows > MENU_ROWS) {
        return SCREEN_MENU;
    }
    return screen->rows == MENU_ROWS && !has_any(text, prompts) ? SCREEN_MENU
                                                                : SCREEN_TEXT;
}

static bool has_word(const char *row)
{
    unsigned letters = 0;

    for (; *row; row = g_utf8_next_char(row)) {
        letters += g_unichar_isalpha(g_utf8_get_char(row));
    }
    return letters > 1;
}

Screen screen_parse(const char *text, int ms)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_auto(GStrv) lines = g_strsplit(valid, "\n", -1);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GString *kept = g_string_new(NULL);
    Screen screen = { .ms = ms };
    unsigned marks = 0, plain = 0;

    for (char **line = lines; *line; line++) {
        if (*g_strchomp(*line)) {
            g_string_append_printf(kept, "%s\n", *line);
            screen.rows += has_word(*line);
        }
    }
    for (const char *p = kept->str; *p; p = g_utf8_next_char(p)) {
        marks += !g_ascii_isspace(*p);
        plain += g_ascii_isalnum(*p);
        if (g_unichar_isalnum(g_utf8_get_char(p))) {
            g_hash_table_add(seen, GUINT_TO_POINTER(g_utf8_get_char(p)));
            screen.letters++;
        }
    }
    screen.is_varied = g_hash_table_size(seen) > 1;

    /* At most two in three of random characters are of that kind. */
    screen.has_words = screen.is_varied && plain * 4 >= marks * 3;
    screen.text = g_string_free(kept, !marks);
    screen.rank = rank_screen(&screen);
    return screen;
}

bool screen_is_better(const Screen *screen, const Screen *other)
{
    if (screen->rank != SCREEN_TEXT || other->rank != SCREEN_TEXT) {
        return screen->rank > other->rank;
    }
    return screen->letters >= 2 * other->letters ||
           (screen->rows > other->rows && screen->letters > other->letters);
}
