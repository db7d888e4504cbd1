/* Looks are seen through the progress handler, and through the routine that the extension uses. */
#define _POSIX_C_SOURCE 200809L
#include "stopwatch.h"

#include <time.h>

typedef struct {
    sqlite3 *db;
    long interrupt_at;
    double last_look, interrupted;
    timing seen;
} stopwatch;

static stopwatch watch;

static double cpu_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void note_look(void) {
    const double now = cpu_ms();
    if (now - watch.last_look > watch.seen.longest_ms) {
        watch.seen.longest_ms = now - watch.last_look;
        watch.seen.longest_from = watch.seen.looks;
    }
    watch.last_look = now;
    if (++watch.seen.looks == watch.interrupt_at) {
        watch.interrupted = now;
        sqlite3_interrupt(watch.db);
    }
}

/* This is how the extension looks. The interrupt comes just too late for it. */
static int prepare_and_note(sqlite3 *db, const char *sql, int len, sqlite3_stmt **statement,
                            const char **tail) {
    const int code = sqlite3_prepare_v2(db, sql, len, statement, tail);
    note_look();
    return code;
}

static int note_progress(void *data) {
    (void)data;
    note_look();
    return 0;
}

void start_stopwatch(sqlite3 *db, int steps, long interrupt_at) {
    watch = (stopwatch){.db = db, .interrupt_at = interrupt_at, .last_look = cpu_ms()};
    routines.prepare_v2 = prepare_and_note;
    sqlite3_progress_handler(db, steps, note_progress, NULL);
}

timing stop_stopwatch(void) {
    sqlite3_progress_handler(watch.db, 0, NULL, NULL);
    routines.prepare_v2 = sqlite3_prepare_v2;
    note_look();
    watch.seen.waited_ms = watch.last_look - watch.interrupted;
    return watch.seen;
}

long worst_look(timing first, long latest) {
    const long look = first.longest_from < latest ? first.longest_from : latest;
    return look < 1 ? 1 : look;
}

double latency_ms(timing first, timing second) {
    return second.waited_ms > first.longest_ms ? second.waited_ms : first.longest_ms;
}
