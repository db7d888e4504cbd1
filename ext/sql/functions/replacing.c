/* rk_replace, rk_translate and rk_highlight. */
#include "sql/functions/functions.h"
#include "sql/glue/query.h"
#include "sql/glue/rewritten.h"

void rk_sql_replace(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {
        .required = 3, .options = RK_SEARCH_OPTIONS, .implied = RK_DISJOINT};
    rk_call call = rk_scalar_call("rk_replace", context, argc, argv);
    rk_edit edit;
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (query && rk_read_string(&call, 2, "replacement", &edit.replacement))
        rk_result_rewritten(&call, &query->matches, text, rk_replace, &edit);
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
        rk_result_rewritten(&call, &query->matches, text, rk_translate, NULL);
}

void rk_sql_highlight(sqlite3_context *context, int argc, sqlite3_value **argv) {
    static const rk_signature signature = {.required = 4, .options = RK_SEARCH_OPTIONS | RK_HTML};
    rk_call call = rk_scalar_call("rk_highlight", context, argc, argv);
    rk_edit edit;
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (query && rk_read_string(&call, 2, "open", &edit.open) &&
        rk_read_string(&call, 3, "close", &edit.close))
        rk_result_rewritten(&call, &query->matches, text, rk_highlight, &edit);
}
