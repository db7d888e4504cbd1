/* How long an interrupt takes to stop a call, in the thread's CPU time, which other work on the
 * machine hardly changes.
 *
 * A first run finds the longest stretch in which neither the extension nor SQLite looks for an
 * interrupt. A second run is interrupted just as that stretch begins. */
#define _POSIX_C_SOURCE 200809L
#include "workload.h"

#include <stdio.h>
#include <time.h>

enum { DEFAULT_MEGABYTES = 32 };
static const double allowed_ms = 100;

typedef struct {
    sqlite3 *db;
    long looks, interrupt_at;
    double last_look, longest, interrupted;
    long longest_from;
} stopwatch;

static stopwatch watch;

static double cpu_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

static void note_look(void) {
    const double now = cpu_ms();
    if (now - watch.last_look > watch.longest) {
        watch.longest = now - watch.last_look;
        watch.longest_from = watch.looks;
    }
    watch.last_look = now;
    if (++watch.looks == watch.interrupt_at) {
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

static sqlite3_stmt *prepare_with_size(sqlite3 *db, const char *sql, long bytes) {
    sqlite3_stmt *statement;
    require(sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK, sql);
    sqlite3_bind_int64(statement, sqlite3_bind_parameter_index(statement, "$n"), bytes);
    return statement;
}

static int run_watched(sqlite3 *db, const char *sql, long bytes, const unsigned char *text,
                       long interrupt_at) {
    sqlite3_stmt *const statement = prepare_with_size(db, sql, bytes);

    /* Bound with its terminator, so that SQLite need not copy it to add one. */
    sqlite3_bind_text(statement, sqlite3_bind_parameter_index(statement, "$t"), (const char *)text,
                      -1, SQLITE_STATIC);
    watch = (stopwatch){.db = db, .interrupt_at = interrupt_at, .last_look = cpu_ms()};
    sqlite3_progress_handler(db, 20000, note_progress, NULL);
    const int code = run_prepared(statement).code;
    sqlite3_progress_handler(db, 0, NULL, NULL);
    note_look();
    return code;
}

/* The longer of the longest stretch and the wait for a real interrupt. */
static double latency_of(sqlite3 *db, const char *sql, long bytes, const unsigned char *text) {
    int code = run_watched(db, sql, bytes, text, 0);
    const stopwatch first = watch;

    check(code == SQLITE_OK, "%s\n  failed: %s", sql, sqlite3_errstr(code));
    /* Random hashes move the looks a little, and the last ones may not come at all. */
    const long latest = 1 + first.looks * 9 / 10 - 2;
    const long look = first.longest_from < latest ? first.longest_from : latest;
    code = run_watched(db, sql, bytes, text, look < 1 ? 1 : look);
    check(code == SQLITE_INTERRUPT || first.looks < 4, "%s\n  was not stopped", sql);
    const double waited = watch.last_look - watch.interrupted;
    return waited > first.longest ? waited : first.longest;
}

static void time_slow_call(const slow_call *slow, long bytes) {
    sqlite3 *const db = open_linked("");
    char sql[1000];
    sqlite3_stmt *const maker =
        prepare_with_size(db, sqlite3_snprintf(sizeof sql, sql, "SELECT %s", slow->text), bytes);
    sqlite3 *const caller = open_linked("");

    require(sqlite3_step(maker) == SQLITE_ROW, sql);
    const unsigned char *const text = sqlite3_column_text(maker, 0);
    double ms = latency_of(caller, slow->sql, bytes, text);
    /* A virtual machine's pauses can count as CPU time, but seldom twice in a row. */
    if (ms > allowed_ms)
        ms = latency_of(caller, slow->sql, bytes, text);
    printf("%6.1f ms  %.90s\n", ms, slow->sql);
    check(ms <= allowed_ms, "that is too long, on %s", slow->text);
    sqlite3_finalize(maker);
    sqlite3_close(db);
    sqlite3_close(caller);
}

void test_latency(long megabytes) {
    routines.prepare_v2 = prepare_and_note;
    for (const workload *part = workloads; part; part = part->next) {
        for (size_t i = 0; i < part->slow_call_count; i++)
            time_slow_call(&part->slow_calls[i],
                           (megabytes ? megabytes : DEFAULT_MEGABYTES) * 1000000);
    }
}
