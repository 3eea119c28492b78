/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Makes the setup that a search has found plainer, and more like a real set
 *
 * Each of these may replace *@goal by a trial that gets as far.
 */

#ifndef INSPECT_TIDY_H
#define INSPECT_TIDY_H

#include "state.h"

bool tidy_gets_as_far(const Trial *trial, const Trial *goal);

/* Runs @setup, and returns whether it got as far. */
bool tidy_adopt(Trial **goal, const Setup *setup);

/* @clues are the goal's.  @ladders has a bit for each ADC input with keys. */
void tidy_setup(Trial **goal, const Clues *clues, unsigned ladders);

/*
 * An input at 0 V holds a key of its ladder down for ever.  This makes presses
 * of such levels, and returns whether it changed anything.
 */
bool tidy_release_ladders(Trial **goal, unsigned ladders);

#endif
