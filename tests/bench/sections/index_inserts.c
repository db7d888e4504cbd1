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

typedef struct {
    sqlite3 *db;
    double seconds[STAGE_COUNT]; /* for a row */
} writer;

static const struct {
    const char *name, *index;
} contenders[] = {
    {"rabinkarp", CREATE_OURS},
    {"FTS5", CREATE_FTS5 "CREATE TRIGGER follow AFTER INSERT ON docs BEGIN "
                         "INSERT INTO fts(rowid, body) VALUES (new.rowid, new.body); END"},
    {"No index", ""},
};

enum { WRITER_COUNT = COUNT_OF(contenders), TURNS = 25 };

static double time_inserts(row *line, sqlite3 *db, const span *first, const span *end) {
    sqlite3_stmt *insert = NULL;
    sqlite3_prepare_v2(db, "INSERT INTO docs VALUES (?)", -1, &insert, NULL);

    const double start = clock_seconds();
    for (; first < end; first++) {
        sqlite3_bind_text(insert, 1, first->bytes, -1, SQLITE_STATIC);
        if (sqlite3_step(insert) != SQLITE_DONE || sqlite3_reset(insert) != SQLITE_OK)
            break;
    }
    const double seconds = clock_seconds() - start;
    if (first < end)
        fail(line, sqlite3_errmsg(db));
    sqlite3_finalize(insert);
    return first < end ? NAN : seconds;
}

/* The writers take turns, so that a busy moment of the disk hits them alike. */
static void run_stage(row *line, writer *writers, size_t stage_number, list rows) {
    const stage *const step = &stages[stage_number];
    for (size_t turn = 0; turn < TURNS; turn++) {
        for (writer *each = writers; each < writers + WRITER_COUNT; each++) {
            if (turn == 0)
                execute(each->db, step->before);
            double seconds = time_inserts(line, each->db, rows.items + rows.count * turn / TURNS,
                                          rows.items + rows.count * (turn + 1) / TURNS);
            if (turn == TURNS - 1)
                seconds += time_sql(line, each->db, step->after);
            each->seconds[stage_number] += seconds / (double)rows.count;
        }
    }
}

static void run_stages(row *line, writer *writers, list rows) {
    for (size_t i = 0; i < WRITER_COUNT; i++) {
        writers[i] = (writer){.db = new_database(format("inserts-%zu", i))};
        time_sql(line, writers[i].db,
                 format("CREATE TABLE docs(body TEXT); %s", contenders[i].index));
    }
    for (size_t i = 0; i < STAGE_COUNT; i++)
        run_stage(line, writers, i, rows_of_stage(&rows, &stages[i]));
    time_sql(line, writers[0].db, "INSERT INTO ix(ix) VALUES ('check')");
    for (size_t i = 0; i < WRITER_COUNT; i++) {
        sqlite3_close(writers[i].db);
        delete_database(format("inserts-%zu", i));
    }
}

void measure_inserts(corpus *source, table *results) {
    row *lines[STAGE_COUNT], *any = NULL;
    writer writers[WRITER_COUNT];

    for (size_t i = 0; i < STAGE_COUNT; i++) {
        lines[i] = new_corpus_row(results, source, format("inserts, %s", stages[i].name));
        any = read_corpus(source, lines[i]) ? lines[i] : any;
    }
    if (!any)
        return;
    run_stages(any, writers, source->rows);
    for (size_t i = 0; i < STAGE_COUNT; i++) {
        if (!lines[i])
            continue;
        for (size_t k = 0; k < WRITER_COUNT; k++)
            show_time(lines[i], contenders[k].name, writers[k].seconds[i]);
        const double lead = writers[1].seconds[i] / writers[0].seconds[i];
        show_number(lines[i], "Lead", lead, "x");
        want_at_least(lines[i], "Target", lead, stages[i].target);
    }
}
