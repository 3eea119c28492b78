/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Chip time: the emulated chip's own clock and event queue
 *
 * docs/architecture.md says why neither of QEMU's clocks will do.
 */

#include "qemu/osdep.h"
#include "qemu/host-utils.h"
#include "qemu/main-loop.h"
#include "qemu/timer.h"
#include "hw/core/cpu.h"
#include "system/qtest.h"
#include "hw/core/chip-time.h"

/* Bounds how long the CPU takes to notice what the main loop did. */
#define MAX_BUDGET 32768

/* Of MOVX and MOVC, the instructions that reach a device's memory region. */
#define MEMORY_ACCESS_CYCLES 2

/* A Clock's period is in units of 2^-32 ns. */
#define PERIOD_SHIFT 32

typedef struct ChipTime {
    /* The latest cycle that a device can have seen. */
    int64_t now;

    /* The clock rate has been constant since the epoch. */
    int64_t epoch_cycle;
    int64_t epoch_ns;
    uint64_t period;

    ChipTimer *queue;
    unsigned timers;
    int64_t callback_ns;        /* CHIP_TIME_NEVER outside a callback */

    /* The CPU has reached cycle deadline - *budget. */
    CPUState *cpu;
    int32_t *budget;
    int64_t deadline;

    QEMUTimer *qtest_timer;
} ChipTime;

static ChipTime chip = { .callback_ns = CHIP_TIME_NEVER };

int64_t chip_standing_cycle = -1;

int64_t chip_cycles_to_ns(int64_t cycles)
{
    uint64_t low, high;

    mulu64(&low, &high, cycles, chip.period);
    urshift(&low, &high, PERIOD_SHIFT);
    return high || low >= INT64_MAX ? CHIP_TIME_NEVER : low;
}

static int64_t ns_at(int64_t cycle)
{
    int64_t ns;

    if (sadd64_overflow(chip.epoch_ns,
                        chip_cycles_to_ns(cycle - chip.epoch_cycle), &ns)) {
        return CHIP_TIME_NEVER;
    }
    return ns;
}

static int64_t first_cycle_from(int64_t ns)
{
    uint64_t span = MAX(ns - chip.epoch_ns, 0);
    uint64_t low = span << PERIOD_SHIFT;
    uint64_t high = span >> (64 - PERIOD_SHIFT);
    uint64_t remainder = divu128(&low, &high, chip.period);

    return chip.epoch_cycle + low + (remainder != 0);
}

static int64_t next_due(void)
{
    return chip.queue ? chip.queue->cycle : CHIP_TIME_NEVER;
}

int64_t chip_time_cpu_cycles(void)
{
    return chip.deadline - *chip.budget;
}

int64_t chip_time_cpu_ns(void)
{
    return ns_at(chip_time_cpu_cycles());
}

/* The budget ends at the next timer, or a cycle after it. */
bool chip_time_may_be_due(void)
{
    return *chip.budget <= 1;
}

/* How far the CPU or the qtest clock has come, as seen from this thread. */
static inline int64_t reached(void)
{
    if (likely(current_cpu)) {
        return chip_time_cpu_cycles();
    }
    if (chip.qtest_timer) {
        return first_cycle_from(qemu_clock_get_ns(QEMU_CLOCK_VIRTUAL) + 1) - 1;
    }
    return chip.now;
}

static inline void run_first_timer(void)
{
    ChipTimer *timer = chip.queue;

    chip.queue = timer->next;
    chip_standing_cycle = chip.now = MAX(chip.now, timer->cycle);
    chip.callback_ns = timer->ns;
    timer->cycle = timer->ns = CHIP_TIME_NEVER;

    timer->callback(timer->opaque);
    chip.callback_ns = CHIP_TIME_NEVER;
}

int64_t chip_moving_cycle(void)
{
    int64_t cycle = reached();

    /* The CPU did not stop for these before it began the present access. */
    while (current_cpu && next_due() <= cycle - MEMORY_ACCESS_CYCLES &&
           chip.queue->only_sets_flags) {
        run_first_timer();
        chip_time_go_on();
    }

    /* Time must not step back when an overdue timer runs. */
    cycle = MIN(cycle, next_due());
    chip.now = MAX(chip.now, cycle);
    return chip.now;
}

int64_t chip_ns(void)
{
    if (chip.callback_ns != CHIP_TIME_NEVER) {
        return chip.callback_ns;
    }
    return ns_at(chip_cycles());
}

void chip_time_cut_budget(int64_t cycle)
{
    /* Another thread cannot touch the budget; the next refill will see to it */
    if (cycle < chip.deadline && current_cpu) {
        cycle = MAX(cycle, chip.now);
        *chip.budget -= chip.deadline - cycle;
        chip.deadline = cycle;
    }
}

static int64_t deadline_for(const ChipTimer *timer)
{
    return timer->cycle + timer->only_sets_flags;
}

void chip_time_refill(int64_t limit)
{
    int64_t deadline = MIN(limit, chip.now + MAX_BUDGET);

    for (const ChipTimer *timer = chip.queue; timer && timer->cycle < deadline;
         timer = timer->next) {
        deadline = deadline_for(timer);
    }
    chip.deadline = deadline;
    *chip.budget = deadline - chip.now;
}

static inline void follow_qtest_clock(void)
{
    if (unlikely(chip.qtest_timer) && chip.queue) {
        timer_mod(chip.qtest_timer, ns_at(chip.queue->cycle));
    }
}

static void stand_at(int64_t cycle)
{
    chip_standing_cycle = chip.now = MAX(chip.now, cycle);
}

static void __attribute__((noinline)) run_timers_until(int64_t cycle)
{
    while (next_due() <= cycle) {
        run_first_timer();
    }
    stand_at(cycle);
}

/* Every SFR access comes here, and few find a timer due. */
void chip_time_run_due(void)
{
    int64_t cycle = chip_time_cpu_cycles();

    if (next_due() <= cycle) {
        run_timers_until(cycle);
    } else {
        stand_at(cycle);
    }
}

void chip_time_go_on(void)
{
    chip_standing_cycle = -1;
}

static void qtest_clock_due(void *opaque)
{
    run_timers_until(reached());
    chip_time_go_on();
    follow_qtest_clock();
}

static bool runs_before(const ChipTimer *a, const ChipTimer *b)
{
    if (a->cycle != b->cycle) {
        return a->cycle < b->cycle;
    }
    return a->ns != b->ns ? a->ns < b->ns : a->rank < b->rank;
}

static void enqueue(ChipTimer *timer)
{
    ChipTimer **link = &chip.queue;

    while (*link && runs_before(*link, timer)) {
        link = &(*link)->next;
    }
    timer->next = *link;
    *link = timer;

    chip_time_cut_budget(deadline_for(timer));
    follow_qtest_clock();
}

void chip_timer_init(ChipTimer *timer, ChipTimerFn *callback, void *opaque)
{
    *timer = (ChipTimer) {
        .callback = callback,
        .opaque = opaque,
        .rank = chip.timers++,
        .cycle = CHIP_TIME_NEVER,
        .ns = CHIP_TIME_NEVER,
    };
}

void chip_timer_init_for_flags(ChipTimer *timer, ChipTimerFn *callback,
                               void *opaque)
{
    chip_timer_init(timer, callback, opaque);
    timer->only_sets_flags = true;
}

void chip_timer_del(ChipTimer *timer)
{
    if (!chip_timer_pending(timer)) {
        return;
    }
    for (ChipTimer **link = &chip.queue; *link; link = &(*link)->next) {
        if (*link == timer) {
            *link = timer->next;
            break;
        }
    }
    timer->cycle = timer->ns = CHIP_TIME_NEVER;
}

void chip_timer_mod_cycles(ChipTimer *timer, int64_t cycle)
{
    int64_t now = chip_cycles();

    chip_timer_del(timer);
    if (cycle != CHIP_TIME_NEVER) {
        timer->cycle = MAX(cycle, now);
        enqueue(timer);
    }
}

void chip_timer_mod_ns(ChipTimer *timer, int64_t ns)
{
    int64_t now = chip_ns();

    chip_timer_del(timer);
    if (ns != CHIP_TIME_NEVER) {
        timer->ns = MAX(ns, now);
        timer->cycle = MAX(first_cycle_from(timer->ns), chip.now);
        enqueue(timer);
    }
}

void chip_time_set_period(uint64_t period)
{
    ChipTimer *timer = chip.queue;

    if (!period || period == chip.period) {
        return;
    }
    if (chip.period) {
        chip.epoch_ns = ns_at(chip_cycles());
        chip.epoch_cycle = chip.now;
    }
    chip.period = period;

    /* Timers that were set in ns now fall on other cycles. */
    chip.queue = NULL;
    while (timer) {
        ChipTimer *next = timer->next;

        if (timer->ns != CHIP_TIME_NEVER) {
            timer->cycle = first_cycle_from(timer->ns);
        }
        enqueue(timer);
        timer = next;
    }
}

bool chip_time_wait(int ms)
{
    if (!current_cpu || current_cpu->stop || current_cpu->stopped) {
        return false;
    }
    qemu_cond_timedwait_bql(current_cpu->halt_cond, ms);
    return true;
}

void chip_time_wake(void)
{
    qemu_cond_broadcast(chip.cpu->halt_cond);
}

static int chip_timer_pre_load(void *opaque)
{
    chip_timer_del(opaque);
    return 0;
}

static int chip_timer_post_load(void *opaque, int version_id)
{
    if (chip_timer_pending(opaque)) {
        enqueue(opaque);
    }
    return 0;
}

const VMStateDescription vmstate_chip_timer = {
    .name = "chip-timer",
    .version_id = 1,
    .minimum_version_id = 1,
    .pre_load = chip_timer_pre_load,
    .post_load = chip_timer_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_INT64(cycle, ChipTimer),
        VMSTATE_INT64(ns, ChipTimer),
        VMSTATE_END_OF_LIST()
    }
};

static int chip_time_post_load(void *opaque, int version_id)
{
    if (chip.period >> PERIOD_SHIFT == 0 || chip.epoch_cycle < 0 ||
        chip.epoch_ns < 0 || chip.now < chip.epoch_cycle) {
        return -EINVAL;
    }
    chip.deadline = chip.now;
    *chip.budget = 0;
    return 0;
}

static const VMStateDescription vmstate_chip_time = {
    .name = "chip-time",
    .version_id = 1,
    .minimum_version_id = 1,
    /* First, so that every other post_load hook can read the time. */
    .priority = MIG_PRI_CHIP_TIME,
    .post_load = chip_time_post_load,
    .fields = (const VMStateField[]) {
        VMSTATE_INT64(now, ChipTime),
        VMSTATE_INT64(epoch_cycle, ChipTime),
        VMSTATE_INT64(epoch_ns, ChipTime),
        VMSTATE_UINT64(period, ChipTime),
        VMSTATE_END_OF_LIST()
    }
};

void chip_time_attach(CPUState *cpu, int32_t *budget)
{
    chip.cpu = cpu;
    chip.budget = budget;
    if (qtest_enabled()) {
        chip.qtest_timer = timer_new_ns(QEMU_CLOCK_VIRTUAL, qtest_clock_due,
                                        NULL);
        follow_qtest_clock();
    }
    vmstate_register(NULL, 0, &vmstate_chip_time, &chip);
}
