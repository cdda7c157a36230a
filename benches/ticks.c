/* [ticks], for Pd: a bang gives the longest tick since the last bang, in ms of the scheduler's own CPU time.
 * [realtime] would count the time of other programs, and [cputime] has steps of 10 ms and counts every thread. */

#include <m_pd.h>
#include <time.h>

#define BLOCK 64

static t_class *ticks_class;

typedef struct {
    t_object object;
    t_clock *clock;
    double last_ms;
    double longest_ms;
} t_ticks;

static double thread_ms(void) {
    struct timespec time;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
    return 1e3 * time.tv_sec + 1e-6 * time.tv_nsec;
}

/* From one call to the next is one round of the scheduler: its clocks, its sound and its windows. */
static void ticks_tick(t_ticks *ticks) {
    double now_ms = thread_ms();
    if (now_ms - ticks->last_ms > ticks->longest_ms) ticks->longest_ms = now_ms - ticks->last_ms;
    ticks->last_ms = now_ms;
    clock_delay(ticks->clock, BLOCK);
}

static void ticks_bang(t_ticks *ticks) {
    outlet_float(ticks->object.ob_outlet, ticks->longest_ms);
    ticks->longest_ms = 0;
}

static void *ticks_new(void) {
    t_ticks *ticks = (t_ticks *)pd_new(ticks_class);
    outlet_new(&ticks->object, &s_float);
    ticks->clock = clock_new(ticks, (t_method)ticks_tick);
    ticks->last_ms = thread_ms();
    clock_setunit(ticks->clock, 1, 1);
    /* In the middle of a tick, no rounding can move it into another. */
    clock_delay(ticks->clock, BLOCK / 2);
    return ticks;
}

static void ticks_free(t_ticks *ticks) {
    clock_free(ticks->clock);
}

void ticks_setup(void) {
    ticks_class = class_new(gensym("ticks"), (t_newmethod)ticks_new, (t_method)ticks_free, sizeof(t_ticks), 0, A_NULL);
    class_addbang(ticks_class, ticks_bang);
}
