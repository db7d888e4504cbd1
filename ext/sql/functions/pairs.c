/* rk_pairs. */
#include "core/pairs/evidence.h"
#include "sql/functions/functions.h"
#include "sql/glue/arguments.h"
#include "sql/glue/handles.h"
#include "sql/glue/members.h"

typedef struct {
    rk_shared_set *documents;
    rk_pairs pairs;
    size_t row;
    rk_evidence evidence;
} pair_rows;

static bool has_only_templates(rk_host *host, const rk_records *members) {
    for (size_t i = 0, record = 0; i < members->count; i++) {
        if (rk_records_read(members, &record).has_tag || rk_should_stop(host, 16))
            return false;
    }
    return members->count > 0;
}

static bool read_documents(pair_rows *rows, rk_call *call, unsigned *options) {
    rk_bytes bytes;

    if (!rk_read_pattern(call, 0, "documents", &rows->documents, &bytes))
        return false;
    if (!rows->documents)
        return rk_reject(call, 0, "documents",
                         "a set, such as (SELECT rk_set(body, name) FROM essays)");

    const rk_records *const members = &rows->documents->set.records;
    if (has_only_templates(rk_host_of(call), members))
        return rk_fail(call, "documents has no tags; give each document its name, as in "
                             "rk_set(body, name), since one without is a template");
    if (!rows->documents->all_blobs || members->count == 0)
        return true;
    *options |= RK_BYTES;
    return !(*options & RK_FOLDING) || rk_fail(call, "documents are all BLOBs, which the options "
                                                     "cannot fold; make them text with rk_decode");
}

static bool check_limits(rk_call *call, rk_pairs_excess excess) {
    if (excess == RK_TOO_MANY_CHARACTERS)
        return rk_fail(
            call,
            "documents are too big; together they may have at most %d million folded characters",
            RK_MOST_COLLECTED_CHARACTERS / 1000000);
    return excess != RK_TOO_MANY_PAIRS ||
           rk_fail(call,
                   "more than %d million pairs; leave out what many documents share with a "
                   "template or with most, or raise min_len",
                   RK_MOST_PAIRS / 1000000);
}

static void pair_rows_init(void *state, rk_connection *connection) {
    ((pair_rows *)state)->pairs.collection.host = &connection->host;
}

static bool pair_rows_next(void *state) {
    pair_rows *const rows = state;
    return ++rows->row < rows->pairs.count;
}

static bool pair_rows_start(void *state, rk_call *call) {
    static const rk_signature signature = {
        .required = 1,
        .numbers = {{"min_len", 1, RK_DEFAULT_MIN_LEN}, {"most", 1, INT64_MAX}},
        .options = RK_FOLDING | RK_WORD};
    pair_rows *const rows = state;
    rk_arguments arguments;
    rk_bytes handle;

    rows->row = 0;
    if (!rk_read_arguments(call, &signature, &arguments) ||
        !read_documents(rows, call, &arguments.options))
        return false;
    const bool found =
        rk_pairs_find(&rows->pairs, &rows->documents->set.records, (uint64_t)arguments.number[0],
                      (uint64_t)arguments.number[1], arguments.options);
    return check_limits(call, rows->pairs.excess) && found && rows->pairs.count > 0 &&
           rk_copy_arguments(call, &handle);
}

static void append_extent(sqlite3_str *json, rk_document *document, size_t start, size_t end) {
    const rk_extent extent = rk_document_extent(document, start, end);
    sqlite3_str_appendf(json, "%lld,%lld", (long long)extent.before + 1, (long long)extent.len);
}

static void result_passages(sqlite3_context *context, pair_rows *rows) {
    enum { PASSAGE_WORK = 500 };
    rk_evidence *const evidence = &rows->evidence;
    rk_host *const host = rows->pairs.collection.host;

    if (!rk_evidence_find(evidence, &rows->pairs, &rows->pairs.list[rows->row]))
        return;
    sqlite3_str *const json = sqlite3_str_new(sqlite3_context_db_handle(context));
    sqlite3_str_appendall(json, "[");
    for (size_t i = 0; i < evidence->count && !rk_should_stop(host, PASSAGE_WORK); i++) {
        const rk_passage passage = evidence->found[i];
        sqlite3_str_appendall(json, i > 0 ? ",[" : "[");
        append_extent(json, &evidence->a, passage.start, passage.end);
        sqlite3_str_appendall(json, ",");
        append_extent(json, &evidence->b, rk_passage_source_start(passage), passage.source_end);
        sqlite3_str_appendall(json, "]");
    }
    sqlite3_str_appendall(json, "]");

    const int code = sqlite3_str_errcode(json), len = sqlite3_str_length(json);
    char *const text = sqlite3_str_finish(json);
    if (text)
        rk_result_owned(context, (uint8_t *)text, (size_t)len, 0);
    else if (code == SQLITE_TOOBIG)
        sqlite3_result_error_toobig(context);
    else
        host->status = RK_NO_MEMORY;
}

static void result_tag(sqlite3_context *context, const rk_pairs *pairs, size_t document) {
    const rk_member member = rk_collection_member(&pairs->collection, document);
    rk_result_member(context, &member, RK_MEMBER_TAG);
}

static void pair_rows_column(void *state, sqlite3_context *context, int column) {
    enum { A, B, A_COVERAGE, B_COVERAGE, LONGEST, PASSAGES };
    pair_rows *const rows = state;
    const rk_pair *const pair = &rows->pairs.list[rows->row];

    if (column == A || column == B)
        result_tag(context, &rows->pairs, column == A ? pair->a : pair->b);
    else if (column == A_COVERAGE)
        sqlite3_result_double(context, rk_pairs_coverage(&rows->pairs, pair->a, pair->a_covered));
    else if (column == B_COVERAGE)
        sqlite3_result_double(context, rk_pairs_coverage(&rows->pairs, pair->b, pair->b_covered));
    else if (column == LONGEST)
        sqlite3_result_int64(context, pair->longest);
    else
        result_passages(context, rows);
}

static void pair_rows_stop(void *state) {
    pair_rows *const rows = state;
    rk_shared_set_release(rows->documents);
    rows->documents = NULL;
}

static void pair_rows_clear(void *state) {
    pair_rows *const rows = state;
    rk_evidence_free(rows->pairs.collection.host, &rows->evidence);
    rk_pairs_free(&rows->pairs);
}

const rk_table_type rk_pairs_table = {
    .name = "rk_pairs",
    .columns = "a, b, a_coverage REAL, b_coverage REAL, longest INTEGER, passages TEXT",
    .column_count = 6,
    .sorted_column = -1, /* the rowid */
    .arguments = {"documents", "min_len", "most", "options"},
    .required = 1,
    .state_size = sizeof(pair_rows),
    .init = pair_rows_init,
    .start = pair_rows_start,
    .next = pair_rows_next,
    .column = pair_rows_column,
    .stop = pair_rows_stop,
    .clear = pair_rows_clear,
};
