/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * How much the text on a screen looks like that of a working set
 */

#ifndef INSPECT_SCREEN_H
#define INSPECT_SCREEN_H

typedef enum ScreenRank {
    SCREEN_BLANK,
    SCREEN_COMPLAINT,       /* or something that soon goes away */
    SCREEN_TEXT,
    SCREEN_MENU,
} ScreenRank;

typedef struct Screen {
    char *text;             /* its rows that are not blank, or NULL */
    ScreenRank rank;
    unsigned letters;       /* and digits */
    unsigned rows;          /* that have a word */
    bool is_varied;         /* unlike memory that was never cleared */
    bool has_words;         /* and little else */
    int ms;                 /* when it was taken */
} Screen;

Screen screen_parse(const char *text, int ms);

bool screen_is_better(const Screen *screen, const Screen *other);

#endif
