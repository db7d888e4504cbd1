/* rk_matches and rk_lines. */
#include "core/lines.h"
#include "sql/functions/functions.h"
#include "sql/glue/found.h"
#include "sql/glue/query.h"

typedef struct {
    rk_match match; /* the row at hand, of one function or the other */
    rk_lines lines;
    rk_found found;
    rk_query query;
} listing;

static void listing_init(void *state, rk_connection *connection) {
    rk_query_init(&((listing *)state)->query, connection);
}

static void listing_stop(void *state) {
    rk_query_release_set(&((listing *)state)->query);
}

static void listing_clear(void *state) {
    rk_query_clear(&((listing *)state)->query);
}

static bool reach_first_match(void *state, rk_call *call) {
    static const rk_signature signature = {.required = 2, .options = RK_SEARCH_OPTIONS};
    listing *const rows = state;
    rk_matches *const matches = &rows->query.matches;
    rk_bytes text;

    if (!rk_query_prepare(&rows->query, call, &signature) ||
        !rk_read_string(call, RK_TEXT_ARGUMENT, "text", &text) ||
        !rk_matches_start(matches, text, 0, text.len) || !rk_matches_next(matches, &rows->match) ||
        !rk_found_start(&rows->found, call, &rows->query.pattern))
        return false;
    rk_matches_move(matches, rows->found.ruler.text.data);
    return true;
}

static bool match_rows_next(void *state) {
    listing *const rows = state;
    if (--rows->match.copies > 0) {
        rows->match.key = &rows->query.matches.engine.keys[rows->match.key->next_copy];
        return true;
    }
    return rk_matches_next(&rows->query.matches, &rows->match);
}

static void match_rows_column(void *state, sqlite3_context *context, int column) {
    enum { POS, LEN, BYTE_OFFSET, BYTE_LEN, MATCHED, PATTERN, TAG };
    listing *const rows = state;
    const rk_match *const match = &rows->match;

    switch (column) {
    case POS:
        rk_result_position(context, &rows->found, match->offset);
        break;
    case LEN:
        rk_result_len(context, &rows->found, match->offset, match->len);
        break;
    case BYTE_OFFSET:
        sqlite3_result_int64(context, (int64_t)match->offset);
        break;
    case BYTE_LEN:
        sqlite3_result_int64(context, (int64_t)match->len);
        break;
    case MATCHED:
        rk_result_stretch(context, &rows->found, match->offset, match->len);
        break;
    default:
        rk_result_pattern(context, &rows->found, match->key->record,
                          column == TAG ? RK_MEMBER_TAG : RK_MEMBER_PATTERN);
    }
}

static bool line_rows_next(void *state) {
    return rk_lines_next(&((listing *)state)->lines);
}

static bool line_rows_start(void *state, rk_call *call) {
    listing *const rows = state;
    if (!reach_first_match(rows, call))
        return false;
    rows->lines = rk_lines_from(&rows->query.matches, rows->match);
    return line_rows_next(rows);
}

static void line_rows_column(void *state, sqlite3_context *context, int column) {
    enum { LINE_NUMBER, POS, LEN, LINE, HITS };
    listing *const rows = state;
    rk_lines *const lines = &rows->lines;

    switch (column) {
    case LINE_NUMBER:
        sqlite3_result_int64(context, (int64_t)rk_line_number(lines));
        break;
    case POS:
        rk_result_position(context, &rows->found, lines->offset);
        break;
    case LEN:
        rk_result_len(context, &rows->found, lines->offset, lines->len);
        break;
    case LINE:
        rk_result_stretch(context, &rows->found, lines->offset, lines->len);
        break;
    default:
        sqlite3_result_int64(context, (int64_t)lines->hits);
    }
}

#define LISTING                                                                                    \
    .sorted_column = 0, .arguments = {"text", "pattern", "options"}, .required = 2,                \
    .state_size = sizeof(listing), .init = listing_init, .stop = listing_stop,                     \
    .clear = listing_clear

const rk_table_type rk_matches_table = {
    .name = "rk_matches",
    .columns =
        "pos INTEGER, len INTEGER, byte_offset INTEGER, byte_len INTEGER, matched, pattern, tag",
    .column_count = 7,
    .start = reach_first_match,
    .next = match_rows_next,
    .column = match_rows_column,
    LISTING,
};

const rk_table_type rk_lines_table = {
    .name = "rk_lines",
    .columns = "line_number INTEGER, pos INTEGER, len INTEGER, line, hits INTEGER",
    .column_count = 5,
    .start = line_rows_start,
    .next = line_rows_next,
    .column = line_rows_column,
    LISTING,
};
