/* Inserts into an indexed table, beside FTS5 with the trigger that its manual gives. */
#include "index.h"

#include <math.h>

typedef struct {
    const char *name;
    const char *before, *after;
    size_t rows, bytes; /* it ends at whichever comes first */
    double target;
} stage;

/* They follow each other, so that the later ones write to an index that has something in it. */
static const stage stages[] = {
    {"one transaction", "BEGIN", "COMMIT", 100000, 16000000, 5},
    {"one each, WAL", "PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL", "", 3000, 3000000,
     1},
    {"one each, journal", "PRAGMA journal_mode = DELETE; PRAGMA synchronous = FULL", "", 50,
     1000000, 1},
};

enum { STAGE_COUNT = COUNT_OF(stages) };

static list rows_of_stage(list *rest, const stage *step) {
    list taken = {rest->items, 0};
    const size_t most = rest->count * 9 / 10 < step->rows ? rest->count * 9 / 10 : step->rows;
    for (size_t bytes = 0; taken.count < most && bytes < step->bytes; taken.count++)
        bytes += taken.items[taken.count].size;
    *rest = (list){rest->items + taken.count, rest->count - taken.count};
    return taken;
}

/* Gives the seconds for a row. */
static double time_stage(row *line, sqlite3 *db, const stage *step, list rows) {
    sqlite3_stmt *insert = NULL;
    execute(db, step->before);
    sqlite3_prepare_v2(db, "INSERT INTO docs VALUES (?)", -1, &insert, NULL);

    const double start = clock_seconds();
    size_t done = 0;
    for (; done < rows.count; done++) {
        sqlite3_bind_text(insert, 1, rows.items[done].bytes, -1, SQLITE_STATIC);
        if (sqlite3_step(insert) != SQLITE_DONE || sqlite3_reset(insert) != SQLITE_OK)
            break;
    }
    const double seconds = clock_seconds() - start;
    if (done < rows.count)
        fail(line, sqlite3_errmsg(db));
    sqlite3_finalize(insert);
    return done < rows.count ? NAN : (seconds + time_sql(line, db, step->after)) / (double)done;
}

static void time_stages(const corpus *source, row *line, const char *index, const char *check,
                        double seconds[STAGE_COUNT]) {
    sqlite3 *const db = new_database("inserts");
    list rest = source->rows;

    time_sql(line, db, format("CREATE TABLE docs(body TEXT); %s", index));
    for (size_t i = 0; i < STAGE_COUNT; i++)
        seconds[i] = time_stage(line, db, &stages[i], rows_of_stage(&rest, &stages[i]));
    time_sql(line, db, check);
    sqlite3_close(db);
    delete_database("inserts");
}

void measure_inserts(corpus *source, table *results) {
    row *lines[STAGE_COUNT], *any = NULL;
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        lines[i] = new_corpus_row(results, source, format("inserts, %s", stages[i].name));
        any = read_corpus(source, lines[i]) ? lines[i] : any;
    }
    if (!any)
        return;

    double ours[STAGE_COUNT], theirs[STAGE_COUNT], plain[STAGE_COUNT];
    time_stages(source, any, CREATE_OURS, "INSERT INTO ix(ix) VALUES ('check')", ours);
    time_stages(source, any,
                CREATE_FTS5 "CREATE TRIGGER follow AFTER INSERT ON docs BEGIN "
                            "INSERT INTO fts(rowid, body) VALUES (new.rowid, new.body); END",
                "", theirs);
    time_stages(source, any, "", "", plain);
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        if (!lines[i])
            continue;
        show_time(lines[i], "rabinkarp", ours[i]);
        show_time(lines[i], "FTS5", theirs[i]);
        show_time(lines[i], "No index", plain[i]);
        show_number(lines[i], "Lead", theirs[i] / ours[i], "x");
        want_at_least(lines[i], "Target", theirs[i] / ours[i], stages[i].target);
    }
}
