/* A pattern and options, made ready for the match iterator. */
#ifndef RK_SQL_QUERY_H
#define RK_SQL_QUERY_H

#include "core/matches.h"
#include "sql/glue/pattern.h"
#include "sql/glue/site.h"

typedef struct {
    rk_pattern pattern;
    rk_arguments arguments;
    rk_matches matches;
} rk_query;

void rk_query_init(rk_query *query, rk_connection *connection);
void rk_query_clear(rk_query *query);

/* Lets go of the query's set, if it has one. */
void rk_query_release_set(rk_query *query);

/* Makes the query that of the call's arguments, none of which is NULL. */
bool rk_query_prepare(rk_query *query, rk_call *call, const rk_signature *signature);

typedef struct {
    rk_site site;
    rk_query query;
} rk_query_site;

rk_query *rk_query_for_new_arguments(rk_call *call, const rk_signature *signature);

/* Reads the text, pattern, numbers and options of a scalar call.
 * Returns NULL if an argument is NULL, and after an error.
 *
 * SQLite keeps auxiliary data on an argument only while it is constant, so finding the site there
 * saves reading that argument again. */
RK_SPECIALIZED rk_query *rk_query_of(rk_call *call, const rk_signature *signature, rk_bytes *text) {
    rk_query_site *const site = sqlite3_get_auxdata(call->context, RK_PATTERN_ARGUMENT);
    sqlite3_value *const value = call->arguments[RK_TEXT_ARGUMENT];
    const int type = sqlite3_value_type(value);
    rk_query *query;

    if (type == SQLITE_NULL)
        return NULL;
    if (site &&
        (call->count == signature->required ||
         sqlite3_get_auxdata(call->context, call->count - 1)) &&
        rk_pattern_suits(&site->query.pattern, type)) {
        query = &site->query;
        if (signature->required + query->arguments.number_count > 2 &&
            (rk_any_null(call, 2) || !rk_read_numbers(call, signature, &query->arguments)))
            return NULL;
    } else {
        query = rk_query_for_new_arguments(call, signature);
    }
    return query && rk_value_bytes(call, value, type, text) &&
                   rk_check_not_a_set(call, "text", *text)
               ? query
               : NULL;
}

#endif
