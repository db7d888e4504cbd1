/* rk_near and rk_distance. */
#include "core/near/near.h"
#include "sql/functions/dna.h"
#include "sql/functions/functions.h"
#include "sql/glue/found.h"
#include "sql/glue/site.h"

enum { K_ARGUMENT = 2 };

/* A pattern, k and options, made ready for searching and kept while they stay the same. */
typedef struct {
    rk_pattern pattern;
    rk_near near; /* has its own copy of a set's patterns, and so may outlast the set */
} near_query;

static void near_query_init(near_query *query, rk_connection *connection) {
    query->pattern = (rk_pattern){0};
    rk_near_init(&query->near, &connection->host);
}

static void near_query_clear(near_query *query) {
    rk_pattern_free(&query->pattern);
    rk_near_free(&query->near);
}

static bool report_refusal(rk_call *call, const near_query *query) {
    const rk_near_patterns *const patterns = &query->near.patterns;
    const char *const subject = query->pattern.set ? "a pattern of the set" : "pattern";
    char shown[RK_SHOWN_CHARACTER_SIZE];

    switch (patterns->refusal) {
    case RK_PATTERN_TOO_LONG:
        return rk_fail(call, "%s is too long; it may have %d characters, after folding", subject,
                       RK_MAX_NEAR_LEN);
    case RK_TOO_MANY_EDITS:
        return rk_fail(call, "k is %llu; it must be at most %d for so long a pattern",
                       (unsigned long long)patterns->k, RK_MAX_EDITS);
    default:
        rk_show_character(patterns->culprit, 0, patterns->options & RK_BYTES, shown);
        return rk_fail(call, "%s has %s; with iupac it must have only the codes ACGTURYSWKMBDHVN",
                       subject, shown);
    }
}

/* Makes the query that of the call's arguments, none of which is NULL. */
static bool near_query_read(near_query *query, rk_call *call) {
    static const rk_signature signature = {
        .required = 3, .options = RK_FOLDING | RK_WORD | RK_NOGAPS | RK_SWAPS | RK_IUPAC};
    rk_pattern *const pattern = &query->pattern;
    rk_near *const near = &query->near;
    rk_arguments arguments;
    int64_t k = 0;

    if (!rk_read_integer(call, K_ARGUMENT, "k", 0, &k) ||
        !rk_read_arguments(call, &signature, &arguments) ||
        !rk_pattern_read(pattern, call, arguments.options))
        return false;
    if (!pattern->prepared || near->patterns.k != (uint64_t)k)
        pattern->prepared = pattern->set ? rk_near_prepare_set(near, &pattern->set->set.records,
                                                               (uint64_t)k, pattern->options)
                                         : rk_near_prepare(near, rk_pattern_bytes(pattern),
                                                           (uint64_t)k, pattern->options);
    return rk_succeeded(call) && (pattern->prepared || report_refusal(call, query));
}

typedef struct {
    rk_site site;
    near_query query;
} near_site;

static void init_near_site(rk_site *site, rk_connection *connection) {
    near_query_init(&((near_site *)site)->query, connection);
}

static void clear_near_site(rk_site *site) {
    near_query_clear(&((near_site *)site)->query);
}

/* Returns NULL if an argument is NULL, and after an error. If only the text has changed since the
 * row before, no other argument is read. */
static near_query *near_query_of(rk_call *call) {
    static const rk_site_type site_type = {sizeof(near_site), init_near_site, clear_near_site};
    const int type = sqlite3_value_type(call->arguments[RK_TEXT_ARGUMENT]);
    near_site *site = sqlite3_get_auxdata(call->context, RK_PATTERN_ARGUMENT);

    for (int i = K_ARGUMENT; site && i < call->count; i++)
        site = sqlite3_get_auxdata(call->context, i);
    if (site && type != SQLITE_NULL && rk_pattern_suits(&site->query.pattern, type))
        return &site->query;
    site = rk_any_null(call, 0) ? NULL : (near_site *)rk_site_of(call, &site_type);
    if (!site || !near_query_read(&site->query, call))
        return NULL;
    rk_site_mark(&site->site, call, ~(1u << RK_TEXT_ARGUMENT));
    return &site->query;
}

void rk_sql_distance(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_distance", context, argc, argv);
    near_query *const query = near_query_of(&call);
    rk_bytes text;

    if (!query || !rk_read_string(&call, RK_TEXT_ARGUMENT, "text", &text))
        return;
    const size_t least = rk_near_least(&query->near, text);
    if (rk_succeeded(&call) && least != SIZE_MAX)
        sqlite3_result_int64(context, (int64_t)least);
}

typedef struct {
    rk_near_row row;
    rk_found found;
    near_query query;
} near_rows;

static void near_rows_init(void *state, rk_connection *connection) {
    near_query_init(&((near_rows *)state)->query, connection);
}

static bool near_rows_start(void *state, rk_call *call) {
    near_rows *const rows = state;
    rk_near *const near = &rows->query.near;
    rk_bytes text;

    if (!near_query_read(&rows->query, call) ||
        !rk_read_string(call, RK_TEXT_ARGUMENT, "text", &text))
        return false;
    rk_near_start(near, text);
    if (!rk_near_next(near, &rows->row) ||
        !rk_found_start(&rows->found, call, &rows->query.pattern))
        return false;
    rk_near_text_move(&near->text, rows->found.ruler.text.data);
    return true;
}

static bool near_rows_next(void *state) {
    near_rows *const rows = state;
    return rk_near_next(&rows->query.near, &rows->row);
}

static void near_rows_column(void *state, sqlite3_context *context, int column) {
    enum { POS, LEN, DISTANCE, MATCHED, PATTERN, TAG };
    near_rows *const rows = state;
    const rk_near_row *const row = &rows->row;

    switch (column) {
    case POS:
        rk_result_position(context, &rows->found, row->offset);
        break;
    case LEN:
        rk_result_len(context, &rows->found, row->offset, row->len);
        break;
    case DISTANCE:
        sqlite3_result_int64(context, row->distance);
        break;
    case MATCHED:
        rk_result_stretch(context, &rows->found, row->offset, row->len);
        break;
    default:
        rk_result_pattern(context, &rows->found,
                          rows->query.near.patterns.pattern[row->pattern].record,
                          column == TAG ? RK_MEMBER_TAG : RK_MEMBER_PATTERN);
    }
}

static void near_rows_stop(void *state) {
    rk_pattern_release_set(&((near_rows *)state)->query.pattern);
}

static void near_rows_clear(void *state) {
    near_query_clear(&((near_rows *)state)->query);
}

const rk_table_type rk_near_table = {
    .name = "rk_near",
    .columns = "pos INTEGER, len INTEGER, distance INTEGER, matched, pattern, tag",
    .column_count = 6,
    .sorted_column = 0,
    .arguments = {"text", "pattern", "k", "options"},
    .required = 3,
    .state_size = sizeof(near_rows),
    .init = near_rows_init,
    .start = near_rows_start,
    .next = near_rows_next,
    .column = near_rows_column,
    .stop = near_rows_stop,
    .clear = near_rows_clear,
};
