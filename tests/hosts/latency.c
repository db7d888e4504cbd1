/* How long an interrupt takes to stop a call. */
#include "stopwatch.h"
#include "workload.h"

#include <stdio.h>

enum { DEFAULT_MEGABYTES = 32, STEPS_PER_LOOK = 20000 };

static sqlite3_stmt *prepare_with_size(sqlite3 *db, const char *sql, long bytes) {
    sqlite3_stmt *statement;
    require(sqlite3_prepare_v2(db, sql, -1, &statement, NULL) == SQLITE_OK, sql);
    sqlite3_bind_int64(statement, sqlite3_bind_parameter_index(statement, "$n"), bytes);
    return statement;
}

static int run_watched(sqlite3 *db, const char *sql, long bytes, const unsigned char *text,
                       long interrupt_at, timing *seen) {
    sqlite3_stmt *const statement = prepare_with_size(db, sql, bytes);

    /* Bound with its terminator, so that SQLite need not copy it to add one. */
    sqlite3_bind_text(statement, sqlite3_bind_parameter_index(statement, "$t"), (const char *)text,
                      -1, SQLITE_STATIC);
    start_stopwatch(db, STEPS_PER_LOOK, interrupt_at);
    const int code = run_prepared(statement).code;
    *seen = stop_stopwatch();
    return code;
}

static double latency_of(sqlite3 *db, const char *sql, long bytes, const unsigned char *text) {
    timing first, second;
    int code = run_watched(db, sql, bytes, text, 0, &first);

    check(code == SQLITE_OK, "%s\n  failed: %s", sql, sqlite3_errstr(code));
    /* Random hashes move the looks a little, and the last ones may not come at all. */
    code = run_watched(db, sql, bytes, text, worst_look(first, first.looks * 9 / 10 - 1), &second);
    check(code == SQLITE_INTERRUPT || first.looks < 4, "%s\n  was not stopped", sql);
    return latency_ms(first, second);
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
    if (ms > ALLOWED_MS)
        ms = latency_of(caller, slow->sql, bytes, text);
    printf("%6.1f ms  %.90s\n", ms, slow->sql);
    check(ms <= ALLOWED_MS, "that is too long, on %s", slow->text);
    sqlite3_finalize(maker);
    sqlite3_close(db);
    sqlite3_close(caller);
}

void test_latency(long megabytes) {
    for (const workload *part = workloads; part; part = part->next) {
        for (size_t i = 0; i < part->slow_call_count; i++)
            time_slow_call(&part->slow_calls[i],
                           (megabytes ? megabytes : DEFAULT_MEGABYTES) * 1000000);
    }
}
