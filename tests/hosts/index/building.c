/* The memory that indexing a large table takes, and how soon an interrupt stops it. As in
 * latency.c, a first run finds the longest stretch of CPU time without a look for an interrupt, and
 * a second is interrupted as that begins. Its time includes the rollback. */
#define _POSIX_C_SOURCE 200809L
#include "disk.h"

#include <stdio.h>
#include <time.h>

enum { STEPS_PER_LOOK = 2000 };
static const double allowed_ms = 100, allowed_megabytes = 100;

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

static struct {
    sqlite3 *db;
    long looks, interrupt_at, longest_from;
    double last_look, longest, interrupted;
} watch;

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

static int build(sqlite3 *db, long interrupt_at) {
    watch.db = db;
    watch.looks = watch.longest_from = 0;
    watch.interrupt_at = interrupt_at;
    watch.longest = 0;
    watch.last_look = cpu_ms();
    run(db, "BEGIN");
    const int code = run(db, "CREATE VIRTUAL TABLE x USING rk_index(t, a)").code;
    note_look();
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

/* The longer of the longest stretch and the wait for a real interrupt. */
static double latency_of_building(sqlite3 *db) {
    check(build(db, 0) == SQLITE_OK, "building failed: %s", sqlite3_errmsg(db));
    const double longest = watch.longest;
    const long latest = watch.looks - 3; /* after which it may be too late to stop */
    const long look = watch.longest_from < latest ? watch.longest_from : latest;
    run(db, "ROLLBACK");

    check(build(db, look < 1 ? 1 : look) == SQLITE_INTERRUPT, "building was not stopped");
    const double waited = watch.last_look - watch.interrupted;
    run(db, "ROLLBACK");
    check_answer(db, "SELECT name FROM sqlite_master", "t");
    return waited > longest ? waited : longest;
}

void test_index_building(long size) {
    (void)size;
    install_disk();
    routines.prepare_v2 = prepare_and_note;
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        const long row_bytes = shapes[i].row_bytes;
        sqlite3 *const db = open_with_table(shapes[i].value, row_bytes, shapes[i].rows);

        sqlite3_progress_handler(db, STEPS_PER_LOOK, note_progress, NULL);
        sqlite3_memory_highwater(1);
        double ms = latency_of_building(db);
        /* A virtual machine's pauses can count as CPU time, but seldom twice in a row. */
        if (ms > allowed_ms)
            ms = latency_of_building(db);
        const double taken = (double)(sqlite3_memory_highwater(0) - row_bytes) / 1e6;
        printf("%6.1f ms %6.1f MB  indexing %s\n", ms, taken, shapes[i].name);
        check(ms <= allowed_ms, "that is too long");
        check(taken > 0 && taken <= allowed_megabytes, "that is too much memory");
        sqlite3_close(db);
    }
}
