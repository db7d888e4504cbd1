/* What the C hosts share: checks, connections, and running a statement to its end. */
#ifndef HOSTS_RIG_H
#define HOSTS_RIG_H

#define SQLITE_CORE 1 /* the table of routines, without the macros that call through it */
#include <sqlite3ext.h>

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* SQL for a table n, whose column i counts from 1. */
#define UP_TO(last) "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < " #last ") "

/* Counts a check, and prints the message if it failed. Returns `passed`. */
bool check(bool passed, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Prints the totals, and returns the exit status. */
int finish_checks(const char *name);

/* Ends the program if something that the tests stand on has failed. */
void require(bool done, const char *what);

/* A copy of SQLite's table of routines, through which the linked-in extension calls. A test may
 * replace entries. */
extern sqlite3_api_routines routines;

void start_sqlite(void);

/* The shared library under test: TEST_EXTENSION, or build/rabinkarp.so. */
const char *library_path(void);

/* An empty database that allows loading, and takes all its memory from the allocator. */
sqlite3 *open_plain(void);
sqlite3 *open_plain_at(const char *path);

/* The same, with the linked-in extension, after `setup`. */
sqlite3 *open_linked(const char *setup);
sqlite3 *link_extension(sqlite3 *db, const char *setup);

typedef struct {
    int code;        /* SQLITE_OK if it ran to its end */
    uint64_t digest; /* of every value and its type */
    char text[200];  /* the first values, joined by spaces, or else the error message */
} outcome;

outcome run(sqlite3 *db, const char *sql);

/* Steps and finalizes a statement. */
outcome run_prepared(sqlite3_stmt *statement);

/* Checks that `sql` gives a text or an error message that matches the glob `expected`. */
bool check_answer(sqlite3 *db, const char *sql, const char *expected);

/* Defines the SQL functions repeat(piece, bytes) and noise(letters, bytes, seed). They give text,
 * or a BLOB if their first argument is one. */
void define_text_makers(sqlite3 *db);

/* One for each file. Some take a size, which is 0 if it was left out. */
typedef void host_test(long size);

host_test test_failed_allocations, test_stopped_loops, test_failed_loads;
host_test test_loading, test_costs, test_threads, test_latency;
host_test test_limits, test_large_limits;
host_test test_index_faults, test_killed_writers, test_index_building;

#endif
