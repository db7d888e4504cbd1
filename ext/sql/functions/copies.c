/* rk_passages, rk_repeats and rk_coverage. */
#include "core/copies/passages.h"
#include "sql/functions/functions.h"
#include "sql/glue/arguments.h"
#include "sql/glue/handles.h"
#include "sql/glue/site.h"

enum { SOURCE_ARGUMENT = 1 };

typedef struct {
    rk_bytes text, source;
    uint64_t min_len;
    unsigned options;
} comparison;

/* Reads `texts` texts, of which the last is the source, then min_len and the options. */
static bool read_comparison(rk_call *call, int texts, unsigned options, comparison *asked) {
    const rk_signature signature = {
        .required = texts, .numbers = {{"min_len", 1, RK_DEFAULT_MIN_LEN}}, .options = options};
    rk_arguments arguments;

    if (!rk_read_arguments(call, &signature, &arguments))
        return false;
    asked->min_len = (uint64_t)arguments.number[0];
    asked->options = arguments.options;
    return rk_read_string(call, 0, "text", &asked->text) &&
           rk_read_string(call, texts - 1, "source", &asked->source) &&
           rk_choose_unit(call, rk_is_blob(call, 0) && rk_is_blob(call, texts - 1),
                          &asked->options);
}

static bool check_size(rk_call *call, const rk_passages *passages) {
    return !passages->is_too_big ||
           rk_fail(call,
                   "%s is too big; with a min_len below %d, or if it is very repetitive, it may "
                   "have at most %d million folded characters",
                   passages->source == &passages->text ? "text" : "source", RK_SHORTEST_SAMPLED,
                   RK_MOST_WINDOWS / 1000000);
}

typedef struct {
    rk_site site;
    rk_passages passages;
} coverage_site;

static void init_coverage_site(rk_site *site, rk_connection *connection) {
    ((coverage_site *)site)->passages = (rk_passages){.host = &connection->host};
}

static void clear_coverage_site(rk_site *site) {
    rk_passages_free(&((coverage_site *)site)->passages);
}

void rk_sql_coverage(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_site_type site_type = {sizeof(coverage_site), init_coverage_site,
                                           clear_coverage_site};
    rk_call call = rk_scalar_call("rk_coverage", context, argc, argv);
    comparison asked;

    if (rk_any_null(&call, 0) || !read_comparison(&call, 2, RK_FOLDING, &asked))
        return;
    coverage_site *const site = (coverage_site *)rk_site_of(&call, &site_type);
    if (!site)
        return;
    /* SQLite keeps auxiliary data on the source only while that is constant. */
    if (site->passages.has_other && sqlite3_get_auxdata(context, SOURCE_ARGUMENT) == site)
        asked.source = rk_passages_kept_source(&site->passages);
    rk_site_mark(&site->site, &call, 1u << SOURCE_ARGUMENT);

    const double share = rk_passages_coverage(&site->passages, asked.text, asked.source,
                                              asked.min_len, asked.options);
    if (rk_succeeded(&call) && check_size(&call, &site->passages))
        sqlite3_result_double(context, share);
}

typedef struct {
    rk_passages passages;
    size_t row;
} passage_rows;

static void passage_rows_init(void *state, rk_connection *connection) {
    ((passage_rows *)state)->passages.host = &connection->host;
}

static bool start_comparing(passage_rows *rows, rk_call *call, int texts) {
    rk_passages *const passages = &rows->passages;
    comparison asked;

    rows->row = 0;
    if (!read_comparison(call, texts, RK_FOLDING | RK_WORD, &asked))
        return false;
    const bool found = rk_passages_find(passages, asked.text, texts == 2 ? &asked.source : NULL,
                                        asked.min_len, asked.options);
    /* The arguments are copied only once they are known to have a row. */
    if (!check_size(call, passages) || !found || passages->count == 0 ||
        !rk_copy_arguments(call, &asked.text))
        return false;
    rk_document_move(&passages->text, asked.text.data);
    if (texts == 2 && !passages->has_other)
        rk_document_move(&passages->other, rk_copied_argument(call, SOURCE_ARGUMENT)->bytes.data);
    return true;
}

static bool passage_rows_start(void *state, rk_call *call) {
    return start_comparing(state, call, 2);
}

static bool repeat_rows_start(void *state, rk_call *call) {
    return start_comparing(state, call, 1);
}

static bool passage_rows_next(void *state) {
    passage_rows *const rows = state;
    return ++rows->row < rows->passages.count;
}

static void passage_rows_column(void *state, sqlite3_context *context, int column) {
    enum { POS, LEN, SOURCE_POS, SOURCE_LEN, PASSAGE };
    passage_rows *const rows = state;
    const rk_passage passage = rows->passages.found[rows->row];
    const bool in_source = column == SOURCE_POS || column == SOURCE_LEN;
    rk_document *const document = in_source ? rows->passages.source : &rows->passages.text;
    const size_t start =
        rk_document_start(document, in_source ? rk_passage_source_start(passage) : passage.start);

    if (column == POS || column == SOURCE_POS) {
        sqlite3_result_int64(context, 1 + (int64_t)rk_document_units_before(document, start));
        return;
    }
    const size_t end = rk_document_end(document, in_source ? passage.source_end : passage.end);
    if (column == PASSAGE) {
        const rk_folder *const folder = &document->folder;
        rk_result_bytes(context, (rk_bytes){folder->source.data + start, end - start},
                        folder->options);
    } else {
        const size_t before = rk_document_units_before(document, start);
        sqlite3_result_int64(context, (int64_t)(rk_document_units_before(document, end) - before));
    }
}

static void passage_rows_clear(void *state) {
    rk_passages_free(&((passage_rows *)state)->passages);
}

#define PASSAGE_ROWS                                                                               \
    .columns = "pos INTEGER, len INTEGER, source_pos INTEGER, source_len INTEGER, passage",        \
    .column_count = 5, .sorted_column = 0, .state_size = sizeof(passage_rows),                     \
    .init = passage_rows_init, .next = passage_rows_next, .column = passage_rows_column,           \
    .clear = passage_rows_clear

const rk_table_type rk_passages_table = {
    .name = "rk_passages",
    .arguments = {"text", "source", "min_len", "options"},
    .required = 2,
    .start = passage_rows_start,
    PASSAGE_ROWS,
};

const rk_table_type rk_repeats_table = {
    .name = "rk_repeats",
    .arguments = {"text", "min_len", "options"},
    .required = 1,
    .start = repeat_rows_start,
    PASSAGE_ROWS,
};
