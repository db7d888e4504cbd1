/* The memory that indexing a large table takes, and how soon an interrupt stops it. That time
 * includes the rollback. */
#include "../stopwatch.h"
#include "disk.h"

#include <stdio.h>

enum { STEPS_PER_LOOK = 2000, ALLOWED_MEGABYTES = 100 };

/* Random text has the most windows, and so the most lists. */
#define RANDOM(bytes) "noise('abcdefghijklmnopqrstuvwxyz0123456789 .,;-_/()', " bytes ", i)"

static const struct {
    const char *name, *value;
    long row_bytes, rows;
} shapes[] = {
    {"random rows", RANDOM("?1"), 1000, 64000},
    {"one random row", RANDOM("?1"), 32000000, 1},
    {"one row that folds to more", "repeat('ﷺ㍿', ?1)", 6000000, 1},
    {"tiny rows", "i % 100", 2, 1000000},
};

static int build(sqlite3 *db, long interrupt_at, timing *seen) {
    run(db, "BEGIN");
    start_stopwatch(db, STEPS_PER_LOOK, interrupt_at);
    const int code = run(db, "CREATE VIRTUAL TABLE x USING rk_index(t, a)").code;
    *seen = stop_stopwatch();
    return code;
}

static sqlite3 *open_with_table(const char *value, long row_bytes, long rows) {
    char sql[300];
    sqlite3_stmt *insert;

    delete_file();
    sqlite3 *const db = open_on_disk("CREATE TABLE t(a)");
    sqlite3_snprintf(sizeof sql, sql, UP_TO(?2) "INSERT INTO t SELECT %s FROM n", value);
    require(sqlite3_prepare_v2(db, sql, -1, &insert, NULL) == SQLITE_OK, sql);
    sqlite3_bind_int64(insert, 1, row_bytes);
    sqlite3_bind_int64(insert, 2, rows);
    require(run_prepared(insert).code == SQLITE_OK, sql);
    return db;
}

static double latency_of_building(sqlite3 *db) {
    timing first, second;

    check(build(db, 0, &first) == SQLITE_OK, "building failed: %s", sqlite3_errmsg(db));
    run(db, "ROLLBACK");
    check(build(db, worst_look(first, first.looks - 3), &second) == SQLITE_INTERRUPT,
          "building was not stopped");
    run(db, "ROLLBACK");
    check_answer(db, "SELECT name FROM sqlite_master", "t");
    return latency_ms(first, second);
}

void test_index_building(long size) {
    (void)size;
    install_disk();
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const long row_bytes = shapes[i].row_bytes;
        sqlite3 *const db = open_with_table(shapes[i].value, row_bytes, shapes[i].rows);

        sqlite3_memory_highwater(1);
        double ms = latency_of_building(db);
        /* A virtual machine's pauses can count as CPU time, but seldom twice in a row. */
        if (ms > ALLOWED_MS)
            ms = latency_of_building(db);
        const double taken = (double)(sqlite3_memory_highwater(0) - row_bytes) / 1e6;
        printf("%6.1f ms %6.1f MB  indexing %s\n", ms, taken, shapes[i].name);
        check(ms <= ALLOWED_MS, "that is too long");
        check(taken > 0 && taken <= ALLOWED_MEGABYTES, "that is too much memory");
        sqlite3_close(db);
    }
}
