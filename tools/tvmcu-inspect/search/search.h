/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Looks for a setup in which firmware shows something
 *
 * It is a best-first search that is guided by coverage.  Its budget counts what
 * the runs did, so that it ends in the same place on any host.
 */

#ifndef INSPECT_SEARCH_H
#define INSPECT_SEARCH_H

#include "state.h"

#define SEARCH_BUDGET 42000

Search *search_run(const Program *program, unsigned budget,
                   SearchProgress *progress);

/*
 * Goes on from @trial, a plainer form of the best.  A level that the search
 * gave to a pin on its way may have kept the remote control from working.
 * Returns whether that led to a better screen.
 */
bool search_again(Search *search, Trial *trial, unsigned budget);

/* The descriptions of the tactics that were tried on @node.  Free the array. */
GPtrArray *search_tried(const Node *node);

#endif
