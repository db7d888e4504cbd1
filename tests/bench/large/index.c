/* rk_index on 400 MB and on 4 GB of log lines. The patterns are UUIDs of the first 400 MB, so the
 * same rows hold them in both tables. */
#include "../sections/index.h"

#include <string.h>

enum { FEWER_ROWS = 2700000, PATTERN_COUNT = 25 };

static const size_t lengths[] = {8, 16, 36};

typedef struct {
    double building, memory, searching[COUNT_OF(lengths)];
} costs;

static void log_line(sqlite3_context *context, int count, sqlite3_value **arguments) {
    char line[LOG_LINE_ROOM];
    (void)count;
    write_log_line(line, (size_t)sqlite3_value_int64(arguments[0]));
    sqlite3_result_text(context, line, -1, SQLITE_TRANSIENT);
}

static list request_ids(size_t length) {
    const list patterns = new_list(PATTERN_COUNT);
    uint64_t seed = length;
    for (size_t i = 0; i < patterns.count; i++) {
        char line[LOG_LINE_ROOM];
        write_log_line(line, random_below(&seed, FEWER_ROWS));
        patterns.items[i] = span_of(format("%.*s", (int)length, strchr(line, '=') + 1));
    }
    return patterns;
}

static double time_search(row *line, size_t length) {
    race *const contest = new_race_on_disk(line, "large");
    contest->patterns = request_ids(length);
    const entrant *const ours = enter_ours(contest, READ_ROWS "ix(:pattern)");
    enter_sql(contest, CLAIM, "it finds the row",
              "SELECT min(instr(body, :pattern) > 0) FROM ix(:pattern)");
    run_race(contest);
    end_race(contest);
    return ours->seconds;
}

static costs measure(row *line, size_t rows) {
    sqlite3 *const db = new_database("large");
    costs result;

    sqlite3_create_function(db, "log_line", 1, SQLITE_UTF8, NULL, log_line, NULL, NULL);
    execute(db, format("CREATE TABLE docs(body TEXT);"
                       "WITH n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n LIMIT %zu) "
                       "INSERT INTO docs SELECT log_line(i) FROM n",
                       rows));
    sqlite3_memory_highwater(1);
    result.building = time_sql(line, db, CREATE_OURS);
    result.memory = (double)sqlite3_memory_highwater(0);
    sqlite3_close(db);
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        result.searching[i] = time_search(line, lengths[i]);
    delete_database("large");
    return result;
}

static void show_growth(row *line, double growth, double most) {
    show_number(line, "Growth", growth, "x");
    want_at_most(line, "Target", growth, most);
}

static void show_times(row *line, double small, double large, double most) {
    show_time(line, "400 MB", small);
    show_time(line, "4 GB", large);
    show_growth(line, large / small, most);
}

SECTION(131, growth) {
    table *const results = new_table("The index: ten times the rows",
                                     "Log lines on disk. Memory is the most that SQLite held.");
    row *const building = new_row(results, "Building");
    row *const memory = new_row(results, "Memory");
    const costs small = measure(building, FEWER_ROWS);
    const costs large = measure(building, 10 * (size_t)FEWER_ROWS);

    show_times(building, small.building, large.building, LINEAR_GROWTH);
    show_number(memory, "400 MB", small.memory / 1e6, " MB");
    show_number(memory, "4 GB", large.memory / 1e6, " MB");
    show_growth(memory, large.memory / small.memory, 1.2);
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        show_times(new_row(results, format("%zu characters of a UUID", lengths[i])),
                   small.searching[i], large.searching[i], 3);
}
