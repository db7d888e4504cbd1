/* Loading and unloading the shared library. SQLite unmaps it when a load fails or the connection
 * closes, so anything that still points into it then crashes these tests. */
#include "allocator.h"
#include "rig.h"

#include "rabinkarp.h"

#include <string.h>

/* Passes a set from an aggregate to a scalar function and a table, which must share their state. */
static const char use_all[] =
    "SELECT rk_count('abab', s), (SELECT max(pos) FROM rk_matches('abab', s)), "
    "(SELECT len FROM rk_repeats('abab', 2)), rk_kernel() > '' FROM (SELECT rk_set('ab') AS s)";
static const char all_used[] = "2 3 2 1";

typedef outcome loader(sqlite3 *db);

static outcome load_by_call(sqlite3 *db) {
    char *error = NULL;
    outcome result = {.code = sqlite3_load_extension(db, library_path(), NULL, &error)};
    sqlite3_snprintf(sizeof result.text, result.text, "%s", error);
    sqlite3_free(error);
    return result;
}

static outcome load_by_sql(sqlite3 *db) {
    char sql[1000];
    return run(db, sqlite3_snprintf(sizeof sql, sql, "SELECT load_extension(%Q)", library_path()));
}

/* SQLite makes SQLITE_ERROR of whatever a load returns, and its message may be lost too. */
static bool is_about_memory(const outcome *result) {
    return result->code == SQLITE_NOMEM || strstr(result->text, "out of memory") ||
           result->text[0] == '\0' || strcmp(result->text, "error during initialization: ") == 0;
}

static bool survives_failed_load(loader *load, bool is_second, long nth, bool for_good) {
    const long blocks = live_blocks();
    sqlite3 *const db = open_plain();

    require(!is_second || load(db).code == SQLITE_OK, library_path());
    fail_allocation(nth, for_good);
    const outcome result = load(db);
    const bool reached = stop_failing();

    if (result.code == SQLITE_OK) {
        check_answer(db, use_all, all_used);
    } else {
        check(reached && is_about_memory(&result), "load, allocation %ld: %s", nth, result.text);
        run(db, use_all); /* whatever is left must be safe to call */
        /* A load that claims to have worked has; and one outside a statement always does. */
        if (nth % 2 == 0 || load_by_sql(db).code != SQLITE_OK)
            check(load_by_call(db).code == SQLITE_OK, "load after allocation %ld failed", nth);
        check_answer(db, use_all, all_used);
    }
    sqlite3_close(db);
    check(live_blocks() == blocks, "load, allocation %ld: a leak", nth);
    return reached;
}

/* A library that has once had to stay is never unmapped again, so `part` picks one way to load. */
void test_failed_loads(long part) {
    /* SQLITE_DEBUG asserts that there is memory for the message that refuses a second load. */
    const int variants = part && sqlite3_compileoption_used("DEBUG") ? 2 : 4;

    for (int variant = 0; variant < variants; variant++) {
        long nth = 1;
        while (
            survives_failed_load(part ? load_by_sql : load_by_call, variant & 2, nth, variant & 1))
            nth++;
    }
}

static sqlite3_stmt *paused_in_a_set_search(sqlite3 *db) {
    sqlite3_stmt *statement;
    sqlite3_prepare_v2(db, "SELECT pos FROM rk_matches('aaa', (SELECT rk_set('a')))", -1,
                       &statement, NULL);
    require(sqlite3_step(statement) == SQLITE_ROW, sqlite3_errmsg(db));
    return statement;
}

static void load_twice(loader *first, loader *second) {
    sqlite3 *const db = open_plain();

    check(first(db).code == SQLITE_OK, "the first load");
    check_answer(db, use_all, all_used);
    check(second(db).code == SQLITE_OK, "the second load");
    check_answer(db, use_all, all_used);

    sqlite3_stmt *const statement = paused_in_a_set_search(db);
    check(second(db).code == SQLITE_OK, "a load during a search");
    check(strcmp(run_prepared(statement).text, "2 3") == 0, "the search after a load");
    check(sqlite3_close(db) == SQLITE_OK, "closing after three loads");
}

static void close_with_a_set_alive(void) {
    sqlite3 *const db = open_plain();
    require(load_by_call(db).code == SQLITE_OK, library_path());
    sqlite3_stmt *const statement = paused_in_a_set_search(db);

    check(sqlite3_close(db) == SQLITE_BUSY, "closing under a statement is refused");
    check(sqlite3_step(statement) == SQLITE_ROW && sqlite3_column_int(statement, 0) == 2,
          "the search goes on after that");
    check(sqlite3_close_v2(db) == SQLITE_OK, "closing is put off");
    check(sqlite3_finalize(statement) == SQLITE_OK, "the last statement closes the connection");
}

static void return_nothing(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)context, (void)argc, (void)argv;
}

static void load_over_a_namesake(void) {
    sqlite3 *const db = open_plain();
    sqlite3_create_function(db, "rk_hash", 1, SQLITE_UTF8, NULL, return_nothing, NULL, NULL);

    check(strstr(load_by_sql(db).text, "rabinkarp: some of its functions are defined already"),
          "a statement cannot replace a function");
    check_answer(db, "SELECT rk_count('a', 'a')", "no such function*");
    check(load_by_call(db).code == SQLITE_OK, "a call can replace a function");
    check_answer(db, "SELECT rk_hash('a')", "97");
    sqlite3_close(db);
}

static int pretended_version;

static int pretended_number(void) {
    return pretended_version;
}

static const char *pretended_name(void) {
    return "3.30.1";
}

/* The older host has nothing but what the refusal needs, and the other nothing newer than 3.31. */
static void load_into_old_hosts(void) {
    const size_t known = offsetof(sqlite3_api_routines, create_filename);
    sqlite3_api_routines old = {.libversion_number = pretended_number,
                                .libversion = pretended_name,
                                .mprintf = sqlite3_mprintf};
    sqlite3 *const db = open_plain();
    char *error = NULL;

    pretended_version = 3030001;
    check(sqlite3_rabinkarp_init(db, &error, &old) == SQLITE_ERROR && error &&
              strcmp(error, "rabinkarp: SQLite is 3.30.1; it must be 3.31.0 or newer") == 0,
          "3.30 is refused: %s", error ? error : "no message");
    sqlite3_free(error);

    pretended_version = 3031000;
    memcpy(&old, &routines, known);
    old.libversion_number = pretended_number;
    check(sqlite3_rabinkarp_init(db, &error, &old) == SQLITE_OK, "3.31 is accepted");
    check_answer(db, use_all, all_used);
    check_answer(db, "SELECT rk_count(repeat('a', 9000000), 'A', 'nocase')", "9000000");
    sqlite3_close(db);
}

static int refuse_module(sqlite3 *db, const char *name, const sqlite3_module *methods, void *data,
                         void (*destroy)(void *)) {
    (void)db, (void)name, (void)methods, (void)data, (void)destroy;
    return SQLITE_MISUSE;
}

/* Another copy of SQLite has other routines. The refusal must use none of the first one's. */
static void load_into_a_second_sqlite(void) {
    const sqlite3_api_routines second = {.libversion_number = sqlite3_libversion_number,
                                         .mprintf = sqlite3_mprintf,
                                         .free = sqlite3_free,
                                         .create_module_v2 = refuse_module};
    sqlite3 *const db = open_linked("");
    char *error = NULL;

    check(sqlite3_rabinkarp_init(NULL, &error, &second) == SQLITE_ERROR && error &&
              strstr(error, "another copy of SQLite"),
          "a second SQLite is refused");
    sqlite3_free(error);
    check(sqlite3_rabinkarp_init(NULL, NULL, &second) == SQLITE_ERROR, "and without a message");
    check_answer(db, use_all, all_used);
    sqlite3_close(db);
}

static void load_without_a_place_for_errors(void) {
    sqlite3 *const db = open_plain();

    fail_allocation(1, false);
    check(sqlite3_rabinkarp_init(db, NULL, &routines) == SQLITE_NOMEM,
          "a failure without a message");
    stop_failing();
    check(sqlite3_rabinkarp_init(db, NULL, &routines) == SQLITE_OK, "a load without a message");
    check_answer(db, use_all, all_used);
    sqlite3_close(db);
}

/* With STAT4, the planner evaluates a constant call itself, outside any statement. */
static void plan_with_constant_calls(void) {
    sqlite3 *const db =
        open_linked("CREATE TABLE t(x, y); CREATE INDEX by_x ON t(x);"
                    "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500) "
                    "INSERT INTO t SELECT i % 5, i FROM n; ANALYZE;");

    check_answer(db, "SELECT sum(y) FROM t WHERE x = rk_count('aAa', 'a', 'nocase')", "25050");
    check_answer(db, "SELECT sum(y) FROM t WHERE x = rk_count('aAa', 'A')", "24850");
    check_answer(db, "SELECT sum(y) FROM t WHERE x > rk_coverage('abc', 'abc')", "75150");
    check_answer(db, "SELECT sum(y) FROM t WHERE x = rk_find('a', 'a', 0)", "rk_find: start *");
    sqlite3_close(db);
}

void test_loading(long size) {
    const long blocks = live_blocks();
    (void)size;

    for (int ways = 0; ways < 4; ways++)
        load_twice(ways & 1 ? load_by_sql : load_by_call, ways & 2 ? load_by_sql : load_by_call);
    close_with_a_set_alive();
    load_over_a_namesake();
    plan_with_constant_calls();
    load_into_a_second_sqlite();
    load_without_a_place_for_errors();
    load_into_old_hosts();
    check(live_blocks() == blocks, "%ld blocks lost", live_blocks() - blocks);
}
