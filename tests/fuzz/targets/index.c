/* Damaged tables of an index may give an error or too few rows, but never a row that does not
 * match. Where 'check' finds nothing wrong no row is missing, and 'rebuild' mends whatever was
 * done. */
#include "../fuzz.h"

#include "core/varint.h"

enum { MOST_DAMAGES = 6, MOST_STEPS = 4, MOST_PAGE_LEN = 9000 };

/* It has bound parts, a row that spans two, small parts for a merge to take, and pending rows. */
static const char tables[] =
    "CREATE TABLE t(a, b);"
    "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n LIMIT 90) INSERT INTO t(rowid, a, b) "
    "SELECT 3 * i, printf('%o%.*c', i * i * i, 100 + (i = 7) * 9000, 'h'), iif(i % 9, i, '北京') "
    "FROM n;"
    "CREATE VIRTUAL TABLE x USING rk_index(t, a, b);"
    "UPDATE x_state SET part_size = 256; INSERT INTO x(x) VALUES ('rebuild');"
    "UPDATE t SET b = 'one' WHERE rowid IN (30, 90); INSERT INTO x(x) VALUES ('update');"
    "UPDATE t SET b = 'two' WHERE rowid IN (60, 99); INSERT INTO x(x) VALUES ('update');"
    "UPDATE t SET b = 'pending' WHERE rowid = 120;";

static const char *const patterns[] = {"1",     "7h", "123", "1000",    "53hhhh",
                                       "hhhhh", "京", "one", "pending", "absent"};

static rk_bytes *source; /* the input, for the SQL functions */

/* Mostly small, and otherwise at an edge of some width. */
static int64_t take_number(rk_bytes *input) {
    const size_t kind = take_below(input, 4);
    const uint64_t small = take_below(input, 256);
    return (int64_t)(kind < 2    ? small
                     : kind == 2 ? 0 - small
                                 : (UINT64_C(1) << small % 64) - small / 64);
}

static void sql_number(sqlite3_context *context, int argc, sqlite3_value **argv) {
    (void)argc, (void)argv;
    sqlite3_result_int64(context, take_number(source));
}

/* Replaces a few bytes by others, or by a varint. Half of the edits are near the start. */
static void sql_edit(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_bytes *const input = source;
    const uint8_t *const old = sqlite3_value_blob(argv[0]);
    const size_t len = (size_t)sqlite3_value_bytes(argv[0]);
    const size_t low = take_below(input, 256), high = take_below(input, 32);
    const size_t at = (low + (high < 16 ? 0 : high - 16) * 256) % (len + 1);
    const size_t kind = take_below(input, 4);
    const size_t end = kind == 0 ? len : rk_min(at + (kind == 1 ? 1 : take_below(input, 4)), len);
    sqlite3_str *const edited = sqlite3_str_new(NULL);
    (void)argc;

    sqlite3_str_append(edited, old ? (const char *)old : "", (int)at);
    if (kind == 3) {
        const rk_bytes added =
            take_string(input, MOST_PAGE_LEN, old ? (rk_bytes){old, len} : no_bytes);
        sqlite3_str_append(edited, (const char *)added.data, (int)added.len);
    } else if (kind > 0) {
        uint8_t varint[RK_MAX_VARINT_LEN];
        const uint8_t *const after = rk_put_varint(varint, (uint64_t)take_number(input));
        sqlite3_str_append(edited, (const char *)varint, (int)(after - varint));
    }
    sqlite3_str_append(edited, old ? (const char *)old + end : "", (int)(len - end));
    const int edited_len = sqlite3_str_length(edited);
    char *const bytes = sqlite3_str_finish(edited);
    sqlite3_result_blob(context, bytes ? bytes : "", edited_len, SQLITE_TRANSIENT);
    sqlite3_free(bytes);
}

#define SOME_KEY                                                                                   \
    "(SELECT key FROM x_data LIMIT 1 OFFSET (number() & 255) % (SELECT count(*) FROM x_data))"
#define SOME_VALUE                                                                                 \
    "CASE number() & 7 WHEN 0 THEN NULL WHEN 1 THEN 'text' WHEN 2 THEN 1e300 ELSE number() END"

static const char *const damages[] = {
    "UPDATE x_data SET page = edit(page) WHERE key = " SOME_KEY,
    "UPDATE x_data SET page = edit(page) WHERE key = " SOME_KEY,
    "UPDATE x_state SET directory = edit(directory)",
    "UPDATE x_state SET directory = edit(directory)",
    "UPDATE x_data SET page = edit(page)",
    "UPDATE x_data SET page = (SELECT page FROM x_data WHERE key = " SOME_KEY
    ") WHERE key = " SOME_KEY,
    "UPDATE x_data SET page = " SOME_VALUE " WHERE key = " SOME_KEY,
    "UPDATE OR REPLACE x_data SET key = key + number() WHERE key = " SOME_KEY,
    "REPLACE INTO x_data VALUES ((number() << 34) + number(), edit(x''))",
    "DELETE FROM x_data WHERE key = " SOME_KEY,
    "UPDATE x_state SET directory = " SOME_VALUE,
    "UPDATE x_state SET part_size = " SOME_VALUE,
    "UPDATE x_state SET table_place = " SOME_VALUE ", rowid = number()",
    "UPDATE x_state SET format = -(number() & 1)",
    "INSERT INTO x_state SELECT * FROM x_state",
    "DELETE FROM x_state",
    "REPLACE INTO x_pending VALUES (number(), " SOME_VALUE ")",
    "DELETE FROM x_pending",
};

static const char *const uses[] = {
    "INSERT INTO x(x) VALUES ('update')",
    "UPDATE t SET b = 'one' WHERE rowid = 150; INSERT INTO x(x) VALUES ('update')",
    "SELECT 1 FROM x('1') LIMIT 1; UPDATE t SET b = b || 'x' WHERE rowid > 70", /* brings upkeep on
                                                                                 */
    "DELETE FROM t WHERE rowid BETWEEN 100 AND 160",
    "INSERT INTO t VALUES (printf('%.9000c', 'h'), 123); INSERT INTO x(x) VALUES ('update')",
    "SELECT rk_index_status('x')",
    "SELECT * FROM x((SELECT rk_set(b) FROM t WHERE rowid < 20)) WHERE a LIKE '%1%2h%'",
};

static sqlite3_stmt *prepare_search(const char *sql, const char *pattern) {
    sqlite3_stmt *const rows = statement_for(sql);
    sqlite3_bind_text(rows, 1, pattern, -1, SQLITE_STATIC);
    return rows;
}

#define SCAN "SELECT rowid FROM t WHERE instr(a, ?1) OR instr(b, ?1) ORDER BY rowid"
#define SEARCH "SELECT rowid FROM x(?1) ORDER BY rowid"

/* The index's rows are some of the scan's, in its order. If it is sound they are all of them. */
static void search(rk_bytes *input, bool is_sound) {
    const char *const pattern = patterns[take_below(input, RK_COUNT_OF(patterns))];
    const bool descending = take_below(input, 2);
    sqlite3_stmt *const scanned = prepare_search(descending ? SCAN " DESC" : SCAN, pattern);
    sqlite3_stmt *const found = prepare_search(descending ? SEARCH " DESC" : SEARCH, pattern);
    bool has_missed = false;
    int code;

    while ((code = sqlite3_step(found)) == SQLITE_ROW) {
        for (;; has_missed = true) {
            EXPECT(sqlite3_step(scanned) == SQLITE_ROW);
            if (sqlite3_column_int64(scanned, 0) == sqlite3_column_int64(found, 0))
                break;
        }
    }
    EXPECT(code == SQLITE_DONE || code == SQLITE_CORRUPT);
    EXPECT(!is_sound || code == SQLITE_CORRUPT ||
           (!has_missed && sqlite3_step(scanned) == SQLITE_DONE));
    sqlite3_reset(found);
    sqlite3_reset(scanned);
}

/* Whether it met no damage. */
static bool use(sqlite3 *db, const char *sql) {
    const int code = sqlite3_exec(db, sql, NULL, NULL, NULL);
    if (code != SQLITE_OK && sqlite3_extended_errcode(db) != SQLITE_CORRUPT_VTAB)
        object(sqlite3_errmsg(db), __FILE__, __LINE__);
    return code == SQLITE_OK;
}

#define CHECK "INSERT INTO x(x) VALUES ('check')"

/* Each input has a transaction, which is rolled back. */
static sqlite3 *begin(rk_bytes *input) {
    sqlite3_stmt *const has_tables = statement_for("SELECT count(*) > 0 FROM sqlite_master");
    sqlite3 *const db = sqlite3_db_handle(has_tables);

    source = input;
    EXPECT(sqlite3_step(has_tables) == SQLITE_ROW);
    const bool is_new = column_is(has_tables, 0, 0);
    sqlite3_reset(has_tables);
    if (is_new) {
        sqlite3_create_function(db, "number", 0, SQLITE_UTF8, NULL, sql_number, NULL, NULL);
        sqlite3_create_function(db, "edit", 1, SQLITE_UTF8, NULL, sql_edit, NULL, NULL);
        EXPECT(use(db, tables));
    }
    EXPECT(use(db, "BEGIN"));
    return db;
}

/* Checking and rebuilding take as long as many searches, and so are rare. */
void fuzz_one(rk_bytes *input) {
    sqlite3 *const db = begin(input);
    const size_t damage_count = 1 + take_below(input, MOST_DAMAGES);
    const size_t step_count = 1 + take_below(input, MOST_STEPS);

    for (size_t i = 0; i < damage_count; i++)
        sqlite3_exec(db, damages[take_below(input, RK_COUNT_OF(damages))], NULL, NULL, NULL);
    for (size_t i = 0; i < step_count; i++) {
        const size_t step = take_below(input, 32);
        if (step > 0 && step <= RK_COUNT_OF(uses))
            use(db, uses[step - 1]);
        search(input, step > 29 && use(db, CHECK));
    }
    if (take_below(input, 64) == 1) {
        EXPECT(use(db, "INSERT INTO x(x) VALUES ('rebuild');" CHECK));
        search(input, true);
    }
    EXPECT(use(db, "ROLLBACK"));
}
