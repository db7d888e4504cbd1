/* rk_find, rk_count and rk_matches. */
#include "core/find.h"
#include "sql/functions/functions.h"
#include "sql/glue/members.h"
#include "sql/glue/query.h"

static const rk_signature plain_search = {.required = 2, .options = RK_SEARCH_OPTIONS};

void rk_sql_find(sqlite3_context *context, int argc, sqlite3_value **argv) {
    enum { START, NTH };
    static const rk_signature signature = {.required = 2,
                                           .numbers = {{"start", INT64_MIN, 1}, {"nth", 1, 1}},
                                           .options = RK_SEARCH_OPTIONS};
    rk_call call = rk_scalar_call("rk_find", context, argc, argv);
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (!query)
        return;
    const int64_t *const number = query->arguments.number;
    if (number[START] == 0) {
        rk_reject(&call, signature.required + START, "start", "a positive or negative integer");
        return;
    }
    const size_t position =
        query->arguments.number_count == 0
            ? rk_find_first(&query->matches, text)
            : rk_find(&query->matches, text, number[START], (uint64_t)number[NTH]);
    if (rk_succeeded(&call))
        sqlite3_result_int64(context, (int64_t)position);
}

void rk_sql_count(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_count", context, argc, argv);
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &plain_search, &text);

    if (!query)
        return;
    const uint64_t count = rk_matches_start(&query->matches, text, 0, text.len)
                               ? rk_matches_count(&query->matches)
                               : 0;
    if (rk_succeeded(&call))
        sqlite3_result_int64(context, (int64_t)count);
}

typedef struct {
    bool has_query;
    const rk_copied_value *pattern;
    rk_match match;
    rk_odometer to_start, to_end; /* one each, so that long matches are not counted through */
    rk_query query;
} match_rows;

static bool match_rows_start(void *state, rk_call *call) {
    match_rows *const rows = state;
    rk_matches *const matches = &rows->query.matches;
    rk_bytes text;

    if (!rows->has_query)
        rk_query_init(&rows->query, call->connection);
    rows->has_query = true;
    if (!rk_query_prepare(&rows->query, call, &plain_search) ||
        !rk_read_string(call, RK_TEXT_ARGUMENT, "text", &text))
        return false;

    /* The text is copied only once it is known to have a row. */
    rk_matches_start(matches, text, 0, text.len);
    if (!rk_matches_next(matches, &rows->match) || !rk_copy_arguments(call, &text))
        return false;
    rk_matches_move(matches, text.data);
    rows->pattern = rk_copied_argument(call, RK_PATTERN_ARGUMENT);
    rows->to_start = rows->to_end = (rk_odometer){0};
    return true;
}

static bool match_rows_next(void *state) {
    match_rows *const rows = state;
    if (--rows->match.copies > 0) {
        rows->match.key = &rows->query.matches.engine.keys[rows->match.key->next_copy];
        return true;
    }
    return rk_matches_next(&rows->query.matches, &rows->match);
}

static int64_t match_units_before(const match_rows *rows, rk_odometer *odometer, size_t offset) {
    const rk_matches *const matches = &rows->query.matches;
    return (int64_t)rk_units_before(matches->host, odometer, matches->text, matches->options,
                                    offset);
}

static void match_rows_column(void *state, sqlite3_context *context, int column) {
    enum { POS, LEN, BYTE_OFFSET, BYTE_LEN, MATCHED, PATTERN, TAG };
    match_rows *const rows = state;
    const rk_matches *const matches = &rows->query.matches;
    const rk_match *const match = &rows->match;

    switch (column) {
    case POS:
        sqlite3_result_int64(context, 1 + match_units_before(rows, &rows->to_start, match->offset));
        break;
    case LEN:
        sqlite3_result_int64(context,
                             match_units_before(rows, &rows->to_end, match->offset + match->len) -
                                 match_units_before(rows, &rows->to_start, match->offset));
        break;
    case BYTE_OFFSET:
        sqlite3_result_int64(context, (int64_t)match->offset);
        break;
    case BYTE_LEN:
        sqlite3_result_int64(context, (int64_t)match->len);
        break;
    case MATCHED:
        rk_result_bytes(context, (rk_bytes){matches->text.data + match->offset, match->len},
                        matches->options);
        break;
    default:
        if (matches->set) {
            const rk_member member = rk_matches_member(matches, match->key);
            rk_result_member(context, &member, column == TAG ? RK_MEMBER_TAG : RK_MEMBER_PATTERN);
        } else if (column == PATTERN) {
            rk_result_copied(context, rows->pattern);
        }
    }
}

static void match_rows_stop(void *state) {
    rk_query_release_set(&((match_rows *)state)->query);
}

static void match_rows_clear(void *state) {
    rk_query_clear(&((match_rows *)state)->query);
}

const rk_table_type rk_matches_table = {
    .name = "rk_matches",
    .columns =
        "pos INTEGER, len INTEGER, byte_offset INTEGER, byte_len INTEGER, matched, pattern, tag",
    .column_count = 7,
    .sorted_column = 0,
    .arguments = {"text", "pattern", "options"},
    .required = 2,
    .state_size = sizeof(match_rows),
    .start = match_rows_start,
    .next = match_rows_next,
    .column = match_rows_column,
    .stop = match_rows_stop,
    .clear = match_rows_clear,
};
