/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Chip time: the emulated chip's own clock and event queue
 *
 * Time is counted in machine cycles as the CPU executes, and is also offered
 * in nanoseconds for things that do not follow the chip's clock, such as the
 * video signal.  It starts at 0 and runs on through reset and power-down.
 * Under qtest it follows clock_step.
 *
 * An instruction accesses an SFR at the end of its last cycle, after every
 * timer that is due by then has run.  Callbacks run on the vCPU thread.  All
 * of this needs the BQL.
 */

#ifndef HW_CORE_CHIP_TIME_H
#define HW_CORE_CHIP_TIME_H

#include "migration/vmstate.h"

#define CHIP_TIME_NEVER INT64_MAX

typedef void ChipTimerFn(void *opaque);

/* Timers that are due together run in the order of their initialisation. */
typedef struct ChipTimer {
    struct ChipTimer *next;
    ChipTimerFn *callback;
    void *opaque;
    unsigned rank;
    bool only_sets_flags;
    int64_t cycle;      /* CHIP_TIME_NEVER unless it is queued */
    int64_t ns;         /* CHIP_TIME_NEVER unless it was set in ns */
} ChipTimer;

/* For chip_cycles() alone.  Negative unless chip time is standing still. */
extern int64_t chip_standing_cycle;
int64_t chip_moving_cycle(void);

/* In a timer's callback, these give exactly the time that it was set for. */
static inline int64_t chip_cycles(void)
{
    return likely(chip_standing_cycle >= 0) ? chip_standing_cycle
                                            : chip_moving_cycle();
}

int64_t chip_ns(void);

/* The length of @cycles machine cycles at the present clock rate. */
int64_t chip_cycles_to_ns(int64_t cycles);

void chip_timer_init(ChipTimer *timer, ChipTimerFn *callback, void *opaque);

/*
 * For a timer whose callback does no more than set flags in SFRs, and request
 * their interrupts.  An interrupt cannot start in the cycle of its request, so
 * the CPU need not stop there, and takes the two as one event.
 */
void chip_timer_init_for_flags(ChipTimer *timer, ChipTimerFn *callback,
                               void *opaque);

/* A time in the past means now, and CHIP_TIME_NEVER stops the timer. */
void chip_timer_mod_cycles(ChipTimer *timer, int64_t cycle);
void chip_timer_mod_ns(ChipTimer *timer, int64_t ns);
void chip_timer_del(ChipTimer *timer);

static inline bool chip_timer_pending(const ChipTimer *timer)
{
    return timer->cycle != CHIP_TIME_NEVER;
}

extern const VMStateDescription vmstate_chip_timer;

#define VMSTATE_CHIP_TIMER(field, state) \
    VMSTATE_STRUCT(field, state, 0, vmstate_chip_timer, ChipTimer)

/*
 * Hold chip time for up to @ms of host time, while the main loop runs: the BQL
 * is released meanwhile.  chip_time_wake() ends the wait early.  Returns false
 * without waiting if the CPU has been asked to stop, or off the vCPU thread.
 */
bool chip_time_wait(int ms);
void chip_time_wake(void);

/*
 * The rest is for the CPU.  Translated code subtracts the cycles that it runs
 * from *@budget, and hands over to the queue once that is no longer positive.
 */
void chip_time_attach(CPUState *cpu, int32_t *budget);

/* How far the CPU has come.  These need its thread, but not the BQL. */
int64_t chip_time_cpu_cycles(void);
int64_t chip_time_cpu_ns(void);
bool chip_time_may_be_due(void);

/* Set the length of a machine cycle, in the units of a Clock's period. */
void chip_time_set_period(uint64_t period);

/*
 * Run the timers that the CPU has reached.  Time then stands still there, until
 * the next call of either function.
 */
void chip_time_run_due(void);
void chip_time_go_on(void);

/* While time stands: refill the budget, up to the next timer or to @limit. */
void chip_time_refill(int64_t limit);

/* End the budget no later than @cycle. */
void chip_time_cut_budget(int64_t cycle);

#endif
