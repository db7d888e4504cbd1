/* rk_contains, rk_snippet and rk_lines. */
#include "core/contains.h"
#include "core/lines.h"
#include "sql/functions/functions.h"
#include "sql/glue/query.h"
#include "sql/glue/rewritten.h"

void rk_sql_contains(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {.required = 2, .options = RK_SEARCH_OPTIONS | RK_ALL};
    rk_call call = rk_scalar_call("rk_contains", context, argc, argv);
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (!query)
        return;
    const bool contains = query->matches.options & RK_ALL ? rk_contains_all(&query->matches, text)
                                                          : rk_contains_any(&query->matches, text);
    if (rk_succeeded(&call))
        sqlite3_result_int(context, contains);
}

void rk_sql_snippet(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {
        .required = 4, .numbers = {{"width", 1, 120}}, .options = RK_SEARCH_OPTIONS | RK_HTML};
    rk_call call = rk_scalar_call("rk_snippet", context, argc, argv);
    rk_edit edit;
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (!query || !rk_read_string(&call, 2, "open", &edit.open) ||
        !rk_read_string(&call, 3, "close", &edit.close))
        return;
    const int64_t width = query->arguments.number[0];
    edit.snippet =
        rk_choose_snippet(&query->matches, text, width < INT32_MAX ? (size_t)width : INT32_MAX);
    if (rk_succeeded(&call))
        rk_result_rewritten(&call, &query->matches, text, rk_highlight_snippet, &edit);
}

typedef struct {
    bool has_query;
    rk_lines lines;
    rk_odometer odometer;
    rk_query query;
} line_rows;

static bool line_rows_start(void *state, rk_call *call) {
    static const rk_signature signature = {.required = 2, .options = RK_SEARCH_OPTIONS};
    line_rows *const rows = state;
    rk_bytes text;

    if (!rows->has_query)
        rk_query_init(&rows->query, call->connection);
    rows->has_query = true;
    /* The text is copied only once it is known to have a row. */
    if (!rk_query_prepare(&rows->query, call, &signature) ||
        !rk_read_string(call, RK_TEXT_ARGUMENT, "text", &text) ||
        !rk_lines_start(&rows->lines, &rows->query.matches, text) ||
        !rk_copy_arguments(call, &text))
        return false;
    rk_matches_move(&rows->query.matches, text.data);
    rows->odometer = (rk_odometer){0};
    return rk_lines_next(&rows->lines);
}

static bool line_rows_next(void *state) {
    return rk_lines_next(&((line_rows *)state)->lines);
}

static int64_t line_units_before(line_rows *rows, size_t offset) {
    const rk_matches *const matches = &rows->query.matches;
    return (int64_t)rk_units_before(matches->host, &rows->odometer, matches->text, matches->options,
                                    offset);
}

static void line_rows_column(void *state, sqlite3_context *context, int column) {
    enum { LINE_NUMBER, POS, LEN, LINE, HITS };
    line_rows *const rows = state;
    rk_lines *const lines = &rows->lines;

    switch (column) {
    case LINE_NUMBER:
        sqlite3_result_int64(context, (int64_t)rk_line_number(lines));
        break;
    case POS:
        sqlite3_result_int64(context, 1 + line_units_before(rows, lines->offset));
        break;
    case LEN: {
        const int64_t before = line_units_before(rows, lines->offset);
        sqlite3_result_int64(context, line_units_before(rows, lines->offset + lines->len) - before);
        break;
    }
    case LINE:
        rk_result_bytes(context, (rk_bytes){lines->matches->text.data + lines->offset, lines->len},
                        lines->matches->options);
        break;
    default:
        sqlite3_result_int64(context, (int64_t)lines->hits);
    }
}

static void line_rows_stop(void *state) {
    rk_query_release_set(&((line_rows *)state)->query);
}

static void line_rows_clear(void *state) {
    rk_query_clear(&((line_rows *)state)->query);
}

const rk_table_type rk_lines_table = {
    .name = "rk_lines",
    .columns = "line_number INTEGER, pos INTEGER, len INTEGER, line, hits INTEGER",
    .column_count = 5,
    .sorted_column = 0,
    .arguments = {"text", "pattern", "options"},
    .required = 2,
    .state_size = sizeof(line_rows),
    .start = line_rows_start,
    .next = line_rows_next,
    .column = line_rows_column,
    .stop = line_rows_stop,
    .clear = line_rows_clear,
};
