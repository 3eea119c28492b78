/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Tries hundreds of actions in a few runs
 *
 * They are done one after another, and the time at which new code first ran
 * points to the action that led there.  That one is then tried on its own, and
 * those after it get a fresh start.
 */

#ifndef INSPECT_SWEEP_H
#define INSPECT_SWEEP_H

#include "state.h"

GArray *actions_new(void);

/*
 * Returns a batch of trials, each of @base and one of @actions, that reach code
 * beyond @known and beyond those before them.
 */
GPtrArray *sweep(const Search *search, const Setup *base, const GArray *actions,
                 const unsigned long *known);

/*
 * The same for every action that has an effect, even if another has had it.
 * Such an action may switch the set off, and so hide those that follow it.
 * @idle is what runs for an action that firmware ignores, and @pause_ms follows
 * each.
 */
GPtrArray *sweep_effects(const Search *search, const Setup *base,
                         const GArray *actions, const unsigned long *idle,
                         int pause_ms);

/* The action that a trial from sweep() stands for. */
const Action *sweep_action(const Trial *trial);

#endif
