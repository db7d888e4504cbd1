/* rk_find, rk_count and rk_contains. */
#include "core/contains.h"
#include "sql/functions/functions.h"
#include "sql/glue/query.h"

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
    static const rk_signature signature = {.required = 2, .options = RK_SEARCH_OPTIONS};
    rk_call call = rk_scalar_call("rk_count", context, argc, argv);
    rk_bytes text;
    rk_query *const query = rk_query_of(&call, &signature, &text);

    if (!query)
        return;
    const uint64_t count = rk_matches_start(&query->matches, text, 0, text.len)
                               ? rk_matches_count(&query->matches)
                               : 0;
    if (rk_succeeded(&call))
        sqlite3_result_int64(context, (int64_t)count);
}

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
