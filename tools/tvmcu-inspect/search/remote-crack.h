/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Finds the codes that a remote control decoder takes
 */

#ifndef INSPECT_REMOTE_CRACK_H
#define INSPECT_REMOTE_CRACK_H

#include "remote-guess.h"

typedef enum Method { BY_FIELD, BY_FIELD_HELD, BY_WHOLE_CODE } Method;

/*
 * Tries the first @count of @guesses, and BY_FIELD also RC-5.  Returns the best
 * one's trials that reached new code, or NULL.  *@is_settled says whether a
 * command was taken.
 */
GPtrArray *remote_crack(Search *search, const Node *node, const GArray *guesses,
                        unsigned count, Method method, bool *is_settled);

/* Of Action: a key for each command at the address of @code. */
GArray *remote_all_commands(InfraredCode code, int hold_ms);

#endif
