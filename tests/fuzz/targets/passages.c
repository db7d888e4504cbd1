/* rk_passages, rk_repeats and rk_coverage, against comparing every pair of places. */
#include "../model.h"

/* The model is quadratic, and `loose` can make 18 characters of one. */
enum { MOST_CHARACTERS = 1000 };

/* A text as its folded characters. Character i starts at `offset[i]` of the folded bytes. */
typedef struct {
    model_text model;
    size_t count, *offset;
} document;

/* A stretch of characters that the text shares with the source, and that cannot be extended. */
typedef struct {
    size_t start, end, source_start;
} shared_run;

typedef struct {
    document text, source;
    size_t count;
    shared_run *run;
    bool *covered; /* for each character of the text */
} comparison;

static document document_of(rk_bytes original, unsigned options) {
    document d = {.model = model_fold(original, options)};
    const rk_bytes folded = d.model.folded;

    d.offset = scratch(folded.len + 1, sizeof *d.offset);
    for (size_t at = 0; at < folded.len; at = character_end(folded, at, options))
        d.offset[d.count++] = at;
    d.offset[d.count] = folded.len;
    return d;
}

static rk_bytes character_of(const document *d, size_t index) {
    return slice(d->model.folded, d->offset[index], d->offset[index + 1]);
}

/* A run neither starts nor ends inside what one original character gave. */
static bool are_edges(const comparison *c, size_t i, size_t j) {
    return (i == c->text.count || c->text.model.start_of[c->text.offset[i]] != NO_EDGE) &&
           (j == c->source.count || c->source.model.start_of[c->source.offset[j]] != NO_EDGE);
}

/* Adds the run of the characters that agree from `i` and `j` on, and returns how many they are. */
static size_t add_run(comparison *c, size_t i, size_t j, size_t min_len) {
    size_t agreed = 0, from = 0;
    while (i + agreed < c->text.count && j + agreed < c->source.count &&
           same_bytes(character_of(&c->text, i + agreed), character_of(&c->source, j + agreed)))
        agreed++;
    size_t to = agreed;
    while (from < to && !are_edges(c, i + from, j + from))
        from++;
    while (from < to && !are_edges(c, i + to, j + to))
        to--;
    if (to - from >= min_len) {
        c->run[c->count++] = (shared_run){i + from, i + to, j + from};
        memset(c->covered + i + from, true, to - from);
    }
    return agreed;
}

static void find_runs(comparison *c, size_t min_len, bool earlier_only) {
    const size_t rows = c->text.count, columns = c->source.count;

    c->run = scratch(rows * columns, sizeof *c->run);
    c->covered = scratch(rows, sizeof *c->covered);
    for (size_t diagonal = 1; diagonal < rows + (earlier_only ? 0 : columns); diagonal++) {
        const size_t i = rows - rk_min(diagonal, rows), j = diagonal - rk_min(diagonal, rows);
        for (size_t step = 0; i + step < rows && j + step < columns; step++)
            step += add_run(c, i + step, j + step, rk_min(min_len, rows));
    }
}

/* Whether `column` and the next are the position and length of these characters. */
static bool shows(sqlite3_stmt *rows, int column, const document *d, size_t start, size_t end) {
    const size_t *const units = d->model.units_before;
    const size_t before = units[d->model.start_of[d->offset[start]]];
    return column_is(rows, column, before + 1) &&
           column_is(rows, column + 1, units[d->model.end_of[d->offset[end]]] - before);
}

static shared_run run_of_row(const comparison *c, sqlite3_stmt *rows) {
    for (const shared_run *run = c->run;; run++) {
        EXPECT(run < c->run + c->count);
        if (shows(rows, 0, &c->text, run->start, run->end) &&
            shows(rows, 2, &c->source, run->source_start,
                  run->source_start + run->end - run->start))
            return *run;
    }
}

/* Each row is a run, none lies in another, and they cover all. Returns how much that is. */
static size_t check_rows(const comparison *c, sqlite3_stmt *rows) {
    shared_run last = {0};
    size_t covered = 0, expected = 0;
    int code;

    while ((code = sqlite3_step(rows)) == SQLITE_ROW) {
        const shared_run run = run_of_row(c, rows);
        EXPECT(last.end == 0 || (run.start > last.start && run.end > last.end));
        covered += run.end - rk_max(run.start, last.end);
        last = run;
    }
    for (size_t i = 0; i < c->text.count; i++)
        expected += c->covered[i];
    EXPECT(code == SQLITE_DONE && covered == expected);
    return covered;
}

static sqlite3_stmt *bound(const comparison *c, size_t min_len, const char *sql) {
    sqlite3_stmt *const statement = statement_for(sql);
    const unsigned options = c->text.model.options;

    bind_string(statement, 1, c->text.model.original, options & RK_BYTES);
    bind_string(statement, 2, c->source.model.original, options & RK_BYTES);
    sqlite3_bind_int64(statement, 3, (int64_t)min_len);
    bind_options(statement, 4, options);
    return statement;
}

void fuzz_one(rk_bytes *input) {
    const unsigned options = take_folding(input);
    const size_t min_len =
        1 + take_below(input, take_below(input, 3) ? 12 : 24); /* 16 are sampled */
    const size_t most = take_below(input, 64) == 63 ? 700 : 100;
    const document source = document_of(take_string(input, most, no_bytes), options);
    const document text = document_of(take_string(input, most, source.model.original), options);
    comparison with_source = {.text = text, .source = source};
    comparison with_itself = {.text = text, .source = text};

    if (rk_max(text.count, source.count) > MOST_CHARACTERS)
        return;
    find_runs(&with_source, min_len, false);
    const size_t covered = check_rows(
        &with_source, bound(&with_source, min_len, "SELECT * FROM rk_passages(?1, ?2, ?3, ?4)"));
    sqlite3_stmt *const share = bound(&with_source, min_len, "SELECT rk_coverage(?1, ?2, ?3, ?4)");
    EXPECT(sqlite3_step(share) == SQLITE_ROW);
    EXPECT(sqlite3_column_double(share, 0) == (double)covered / (double)rk_max(text.count, 1));

    find_runs(&with_itself, min_len, true);
    check_rows(&with_itself, bound(&with_itself, min_len, "SELECT * FROM rk_repeats(?1, ?3, ?4)"));
}
