/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The state of a search, as its tactics see it
 *
 * Each setup that reached new code is a node.  A tactic tries one kind of
 * change on a node, and offers the trials that it ran to the search.
 */

#ifndef INSPECT_STATE_H
#define INSPECT_STATE_H

#include "clues.h"

typedef struct Node {
    Trial *trial;
    Setup setup;            /* the trial's, ready for another action */
    int priority;

    unsigned long *looping; /* what still runs later on, or NULL if unknown */
    Clues clues;
    uint32_t tactics_done;

    /* The same setup once it has run for longer, if that reached new code. */
    struct Node *later;
} Node;

typedef struct Remote {
    int pin;                /* NO_PIN until one looks like it */
    const Program *program; /* the chip whose speed suits the decoder */
    uint8_t protocol;
    unsigned found_with;    /* the instructions that ran at the time */
    bool has_address;
    bool is_settled;        /* a command has been taken there too */
    uint16_t address;
    int hold_ms;            /* if a single frame is not enough */
    bool is_slow;           /* no command was taken at the usual pace */
    bool commands[UINT8_MAX + 1];   /* those that reached code of their own */
    PinSet probed_pins;
    int suspect_pin;        /* frames do something there, all of them alike */
    PinSet doubtful_pins;   /* timed, but frames do no more than a pulse */
} Remote;

typedef struct Search Search;
typedef void SearchProgress(const Search *search);

struct Search {
    SearchProgress *progress;
    GPtrArray *nodes;
    Node *best;
    Node *plain;            /* the best without needless steps, once known */
    unsigned long *seen;    /* by any node */
    unsigned long *noise;   /* reached without that being progress */
    unsigned most_covered;
    unsigned cost_limit;

    bool addressed[I2C_ADDRESSES];      /* by any node */
    PinSet calming_pins;    /* whose low level has kept code from running */
    PinSet examined_pins;   /* for a bit-banged bus */
    Remote remote;
};

/* Budgets are in the milliseconds of an Effort. */
Search *search_new(unsigned budget);
void search_free(Search *search);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Search, search_free)

/* Whether the budget allows more runs. */
bool search_may_go_on(const Search *search);

/* Allows @budget from now on, if all the searches together have that left. */
void search_set_budget(Search *search, unsigned budget);

/* Allows no more than @budget from now on. */
void search_limit(Search *search, unsigned budget);

/*
 * Makes a node of @trial if it got anywhere new, and returns whether it did.
 * @parent is NULL for the first.
 */
bool search_offer(Search *search, const Node *parent, Trial *trial);

/* Runs @batch, and offers its trials, those that got furthest first. */
bool search_try(Search *search, const Node *parent, GPtrArray *batch);

/* Makes a node of @trial as it is, to try more things on. */
Node *search_add(Search *search, Trial *trial);

/* The best node, once it has stopped reaching new code by itself. */
Node *search_settled(const Search *search);

/* Offers a batch that has been run. */
bool search_offer_all(Search *search, const Node *parent, GPtrArray *batch);

#endif
