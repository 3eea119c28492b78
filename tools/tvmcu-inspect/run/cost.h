/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * What a run cost the host, as estimated from what it did
 *
 * Unlike a measurement, this is the same each time and on any host.
 */

#ifndef INSPECT_COST_H
#define INSPECT_COST_H

#include "coverage.h"
#include "setup.h"

/* In milliseconds of CPU time. */
unsigned cost_estimate(const Setup *setup, const Coverage *coverage);

#endif
