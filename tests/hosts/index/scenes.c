/* Between them the scenes reach every kind of upkeep and of search. */
#include "scenes.h"

#include <string.h>

#define TEXT_OF(bytes, seed) "noise('abcd ', " #bytes ", " #seed ")"

/* Row 7 is longer than a piece. */
#define TABLE                                                                                      \
    "CREATE TABLE t(id INTEGER PRIMARY KEY, a, b);" UP_TO(120) "INSERT INTO t SELECT i, " TEXT_OF( \
        100 + (i = 7) * 9000, i) ", 'Größe ' || i FROM n;"
#define INDEX(settings)                                                                            \
    "CREATE VIRTUAL TABLE x USING rk_index(t, a, b" settings ");"                                  \
    "UPDATE x_state SET part_size = 2000;" COMMAND("rebuild")
#define COMMAND(word) "INSERT INTO x(x) VALUES ('" word "');"

/* So many scattered rows are indexed as soon as they are committed. */
#define SCATTER(seed) "UPDATE t SET b = 'Größe ' || (id * " #seed ") WHERE id % 6 = 0;"
#define WEAR "UPDATE t SET b = b || '!' WHERE id BETWEEN 21 AND 40;"
#define APPEND UP_TO(70) "INSERT INTO t SELECT 200 + i, repeat('hay ', 1000), 'Größe ' || i FROM n;"
#define SET "(SELECT rk_set(b) FROM t WHERE id IN (5, 50, 115))"

const char indexed_table[] = TABLE INDEX("");

const scene scenes[] = {
    {"creating", TABLE, "CREATE VIRTUAL TABLE x USING rk_index(t, a, b)"},
    {"one row", indexed_table, "REPLACE INTO t VALUES (50, 'abcd', 'Größe 1')"},
    {"appending", indexed_table, APPEND},
    {"writing in a transaction", indexed_table,
     "BEGIN; SELECT id FROM t, x('abcd') WHERE id = x.rowid; UPDATE t SET b = -id WHERE id > 40; "
     "COMMIT"},
    {"writing in WAL mode", "PRAGMA journal_mode = WAL;" TABLE INDEX(""), SCATTER(2)},
    {"merging", TABLE INDEX("") SCATTER(2) SCATTER(3), SCATTER(4)},
    {"sweeping", TABLE INDEX("") WEAR WEAR, WEAR},
    {"updating", TABLE INDEX(", upkeep=manual") SCATTER(2), "BEGIN;" COMMAND("update") "COMMIT"},
    {"rebuilding", indexed_table, "BEGIN;" COMMAND("rebuild") "COMMIT"},
    {"rebuilding without triggers", TABLE INDEX("") "DROP TRIGGER x_update;" SCATTER(2),
     "BEGIN;" COMMAND("rebuild") "COMMIT"},
    {"checking", TABLE INDEX("") SCATTER(2), COMMAND("check") "SELECT rk_index_status('main.x')"},
    {"searching", TABLE INDEX("") SCATTER(2) "DELETE FROM t WHERE id = 9;",
     "SELECT rowid, b FROM x('GROSSE 11', 'loose') ORDER BY rowid DESC;"
     "SELECT rowid FROM x WHERE a LIKE '%abc%d%' AND b MATCH '1';"
     "SELECT rowid FROM x(" SET "); SELECT rowid FROM x(" SET ", 'all')"},
    {"searching UTF-16", "PRAGMA encoding = 'UTF-16';" TABLE INDEX(""),
     "SELECT rowid, b FROM x('größe 11', 'nocase')"},
    {"renaming", TABLE INDEX("") "ALTER TABLE x RENAME TO y", "ALTER TABLE y RENAME TO x"},
    {"dropping", indexed_table, "DROP TABLE x"},
};

const size_t scene_count = COUNT_OF(scenes);

outcome run_script(sqlite3 *db, const char *script) {
    outcome result = {0};
    while (*script && result.code == SQLITE_OK) {
        const uint64_t before = result.digest;
        const size_t len = strcspn(script, ";");
        char sql[300];

        result = run(db, sqlite3_snprintf(sizeof sql, sql, "%.*s", (int)len, script));
        result.digest += before * 1000003;
        script += len + (script[len] == ';');
    }
    return result;
}

uint64_t state_of(sqlite3 *db) {
    const outcome state =
        run_script(db, "SELECT * FROM t; SELECT name FROM sqlite_master ORDER BY name");
    check(state.code == SQLITE_OK, "reading the table: %s", state.text);
    return state.digest;
}

static bool check_search(sqlite3 *db, const char *pattern, const char *when) {
    char sql[200];
    const outcome found =
        run(db, sqlite3_snprintf(sizeof sql, sql, "SELECT rowid FROM x(%Q)", pattern));
    const outcome scanned = run(
        db, sqlite3_snprintf(sizeof sql, sql, "SELECT id FROM t WHERE instr(a, %Q) OR instr(b, %Q)",
                             pattern, pattern));
    return check(found.code == SQLITE_OK && found.digest == scanned.digest,
                 "%s: a search for %s\n  gave %s\n  not  %s", when, pattern, found.text,
                 scanned.text);
}

bool check_soundness(sqlite3 *db, const char *when) {
    static const char *const patterns[] = {"abcda", "Größe 1", "e 24", "-9", "!", "hay hay"};
    const outcome file = run(db, "PRAGMA integrity_check");
    bool sound = check(strcmp(file.text, "ok") == 0, "%s: %s", when, file.text);

    if (!*run(db, "SELECT 1 FROM sqlite_master WHERE name = 'x'").text)
        return sound;
    for (size_t i = 0; sound && i < COUNT_OF(patterns); i++)
        sound = check_search(db, patterns[i], when);
    const outcome checked = run_script(db, COMMAND("check"));
    return sound && check(checked.code == SQLITE_OK, "%s: %s", when, checked.text);
}
