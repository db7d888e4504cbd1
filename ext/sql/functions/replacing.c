/* rk_replace, rk_translate and rk_highlight. */
#include "core/rewrite.h"
#include "sql/functions/functions.h"
#include "sql/glue/query.h"

/* A short result is written in one pass, on the stack. For a longer one that pass only measures,
 * and a second writes it into memory of just that size. */
static void result_rewritten(rk_call *call, rk_query *query, rk_bytes text, rk_rewriter *rewrite,
                             const rk_edit *edit) {
    uint8_t small[16384];
    const int limit = sqlite3_limit(call->connection->db, SQLITE_LIMIT_LENGTH, -1);
    rk_writer out = {.buffer = small, .capacity = sizeof small, .limit = (uint64_t)limit};

    rewrite(&query->matches, text, edit, &out);
    if (!rk_succeeded(call))
        return;
    if (out.len > out.limit) {
        rk_fail_with_code(call, SQLITE_TOOBIG);
        return;
    }
    const size_t len = (size_t)out.len;
    if (len <= sizeof small) {
        rk_result_bytes(call->context, (rk_bytes){small, len}, query->matches.options);
        return;
    }
    out =
        (rk_writer){.buffer = rk_allocate(rk_host_of(call), len, 1), .capacity = len, .limit = len};
    if (out.buffer)
        rewrite(&query->matches, text, edit, &out);
    if (rk_succeeded(call))
        rk_result_owned(call->context, out.buffer, len, query->matches.options);
    else
        sqlite3_free(out.buffer);
}

void rk_sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {
        .required = 3, .options = RK_SEARCH_OPTIONS, .implied = RK_DISJOINT};
    rk_call call = rk_scalar_call("rk_replace", context, argc, argv);
    rk_edit edit;
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (query && rk_read_string(&call, 2, "replacement", &edit.replacement))
        result_rewritten(&call, query, text, rk_replace, &edit);
}

void rk_sql_translate(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {
        .required = 2, .options = RK_SEARCH_OPTIONS, .implied = RK_DISJOINT};
    rk_call call = rk_scalar_call("rk_translate", context, argc, argv);
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (query && !query->set)
        rk_reject(&call, RK_PATTERN_ARGUMENT, "set", "a set from rk_set(pattern, tag)");
    else if (query)
        result_rewritten(&call, query, text, rk_translate, NULL);
}

void rk_sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {.required = 4, .options = RK_SEARCH_OPTIONS | RK_HTML};
    rk_call call = rk_scalar_call("rk_highlight", context, argc, argv);
    rk_edit edit;
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (query && rk_read_string(&call, 2, "open", &edit.open) &&
        rk_read_string(&call, 3, "close", &edit.close))
        result_rewritten(&call, query, text, rk_highlight, &edit);
}
