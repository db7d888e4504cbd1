/* rk_replace, rk_translate, rk_highlight and rk_snippet. */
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

    if (query && !query->pattern.set)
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
