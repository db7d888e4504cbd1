/* rk_near and rk_distance. */
#include "core/near/near.h"
#include "sql/functions/dna.h"
#include "sql/functions/functions.h"
#include "sql/glue/members.h"
#include "sql/glue/query.h"

enum { K_ARGUMENT = 2 };

/* A pattern, k and options, made ready for searching and kept while they stay the same. */
typedef struct {
    bool prepared;
    bool blob_pattern;
    rk_shared_set *set;
    uint8_t *argument; /* a copy of the pattern, or of the set's handle */
    size_t argument_len, argument_capacity;
    rk_near near;
} near_query;

static void near_query_release_set(near_query *query) {
    rk_shared_set_release(query->set);
    query->set = NULL;
}

static void near_query_clear(near_query *query) {
    near_query_release_set(query);
    sqlite3_free(query->argument);
    rk_near_free(&query->near);
}

static bool report_refusal(rk_call *call, const near_query *query) {
    const rk_near_patterns *const patterns = &query->near.patterns;
    const char *const subject = query->set ? "a pattern of the set" : "pattern";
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

static bool prepare_near(near_query *query, rk_call *call, uint64_t k, unsigned options) {
    rk_near *const near = &query->near;
    rk_bytes argument;

    if (!rk_read_bytes(call, RK_PATTERN_ARGUMENT, &argument))
        return false;
    if (query->prepared && near->patterns.k == k && near->patterns.options == options &&
        query->argument_len == argument.len &&
        memcmp(query->argument, argument.data, argument.len) == 0)
        return true;

    query->prepared = false;
    if (!(query->set ? rk_near_prepare_set(near, &query->set->set.records, k, options)
                     : rk_near_prepare(near, argument, k, options)))
        return rk_succeeded(call) && report_refusal(call, query);
    uint8_t *const copy =
        rk_reserve(near->host, query->argument, &query->argument_capacity, argument.len, 1);
    if (copy) {
        query->argument = copy;
        query->argument_len = argument.len;
        query->prepared = rk_copy(near->host, copy, argument);
    }
    return rk_succeeded(call);
}

/* Makes the query that of the call's arguments, none of which is NULL. */
static bool near_query_read(near_query *query, rk_call *call) {
    static const rk_signature signature = {
        .required = 3, .options = RK_FOLDING | RK_WORD | RK_NOGAPS | RK_SWAPS | RK_IUPAC};
    rk_arguments arguments;
    rk_bytes pattern;
    int64_t k = 0;

    if (!rk_read_integer(call, K_ARGUMENT, "k", 0, &k) ||
        !rk_read_arguments(call, &signature, &arguments) ||
        !rk_read_pattern(call, RK_PATTERN_ARGUMENT, "pattern", &query->set, &pattern))
        return false;
    query->blob_pattern = query->set ? rk_is_blob_set(query->set, arguments.options)
                                     : rk_is_blob(call, RK_PATTERN_ARGUMENT);
    return rk_choose_unit(call, query->blob_pattern && rk_is_blob(call, RK_TEXT_ARGUMENT),
                          &arguments.options) &&
           prepare_near(query, call, (uint64_t)k, arguments.options);
}

typedef struct {
    rk_site site;
    bool marked;
    near_query query;
} near_site;

static void init_near_site(rk_site *site, rk_connection *connection) {
    near_site *const own = (near_site *)site;
    own->marked = false;
    own->query = (near_query){0};
    rk_near_init(&own->query.near, &connection->host);
}

static void clear_near_site(rk_site *site) {
    near_query_clear(&((near_site *)site)->query);
}

/* The query of the row before, if only the text has changed since. As in rk_query_of, SQLite keeps
 * a mark on an argument only while that is constant. */
static near_query *unchanged_near_query(const rk_call *call) {
    near_site *site = sqlite3_get_auxdata(call->context, RK_PATTERN_ARGUMENT);

    for (int i = K_ARGUMENT; site && i < call->count; i++)
        site = sqlite3_get_auxdata(call->context, i);
    if (!site)
        return NULL;
    near_query *const query = &site->query;
    const bool by_bytes = query->blob_pattern && rk_is_blob(call, RK_TEXT_ARGUMENT);
    return by_bytes == (bool)(query->near.patterns.options & RK_BYTES) ? query : NULL;
}

static near_query *new_near_query(rk_call *call) {
    static const rk_site_type site_type = {sizeof(near_site), init_near_site, clear_near_site};

    if (rk_any_null(call, RK_PATTERN_ARGUMENT))
        return NULL;
    near_site *const site = (near_site *)rk_site_of(call, &site_type);
    if (!site || !near_query_read(&site->query, call))
        return NULL;
    for (int i = RK_PATTERN_ARGUMENT; !site->marked && i < call->count; i++)
        rk_site_mark(&site->site, call, i);
    site->marked = true;
    return &site->query;
}

void rk_sql_distance(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_distance", context, argc, argv);
    rk_bytes text;

    if (sqlite3_value_type(argv[RK_TEXT_ARGUMENT]) == SQLITE_NULL)
        return;
    near_query *const unchanged = unchanged_near_query(&call);
    near_query *const query = unchanged ? unchanged : new_near_query(&call);
    if (!query || !rk_read_string(&call, RK_TEXT_ARGUMENT, "text", &text))
        return;
    const size_t least = rk_near_least(&query->near, text);
    if (rk_succeeded(&call) && least != SIZE_MAX)
        sqlite3_result_int64(context, (int64_t)least);
}

typedef struct {
    const rk_copied_value *pattern;
    rk_near_row row;
    rk_odometer to_start, to_end;
    near_query query;
} near_rows;

static bool near_rows_start(void *state, rk_call *call) {
    near_rows *const rows = state;
    rk_near *const near = &rows->query.near;
    rk_bytes text;

    if (!near->host)
        rk_near_init(near, rk_host_of(call));
    if (!near_query_read(&rows->query, call) ||
        !rk_read_string(call, RK_TEXT_ARGUMENT, "text", &text))
        return false;

    /* The text is copied only once it is known to have a row. */
    rk_near_start(near, text);
    if (!rk_near_next(near, &rows->row) || !rk_copy_arguments(call, &text))
        return false;
    rk_near_text_move(&near->text, text.data);
    rows->pattern = rk_copied_argument(call, RK_PATTERN_ARGUMENT);
    rows->to_start = rows->to_end = (rk_odometer){0};
    return true;
}

static bool near_rows_next(void *state) {
    near_rows *const rows = state;
    return rk_near_next(&rows->query.near, &rows->row);
}

static int64_t near_units_before(const rk_near *near, rk_odometer *odometer, size_t offset) {
    return (int64_t)rk_units_before(near->host, odometer, near->text.source, near->text.options,
                                    offset);
}

static void near_rows_column(void *state, sqlite3_context *context, int column) {
    enum { POS, LEN, DISTANCE, MATCHED, PATTERN, TAG };
    near_rows *const rows = state;
    const rk_near *const near = &rows->query.near;
    const rk_near_row *const row = &rows->row;

    switch (column) {
    case POS:
        sqlite3_result_int64(context, 1 + near_units_before(near, &rows->to_start, row->offset));
        break;
    case LEN:
        sqlite3_result_int64(context,
                             near_units_before(near, &rows->to_end, row->offset + row->len) -
                                 near_units_before(near, &rows->to_start, row->offset));
        break;
    case DISTANCE:
        sqlite3_result_int64(context, row->distance);
        break;
    case MATCHED:
        rk_result_bytes(context, (rk_bytes){near->text.source.data + row->offset, row->len},
                        near->text.options);
        break;
    default:
        if (rows->query.set) {
            size_t record = near->patterns.pattern[row->pattern].record;
            const rk_member member = rk_records_read(&rows->query.set->set.records, &record);
            rk_result_member(context, &member, column == TAG ? RK_MEMBER_TAG : RK_MEMBER_PATTERN);
        } else if (column == PATTERN) {
            rk_result_copied(context, rows->pattern);
        }
    }
}

static void near_rows_stop(void *state) {
    near_query_release_set(&((near_rows *)state)->query);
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
    .start = near_rows_start,
    .next = near_rows_next,
    .column = near_rows_column,
    .stop = near_rows_stop,
    .clear = near_rows_clear,
};
