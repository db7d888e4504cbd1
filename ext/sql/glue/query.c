/* Preparing a query, once for as long as its arguments stay the same. */
#include "sql/glue/query.h"

void rk_query_init(rk_query *query, rk_connection *connection) {
    query->pattern = (rk_pattern){0};
    rk_matches_init(&query->matches, &connection->host);
}

/* The iterator points into the set. */
void rk_query_release_set(rk_query *query) {
    query->pattern.prepared &= !query->pattern.set;
    rk_pattern_release_set(&query->pattern);
}

void rk_query_clear(rk_query *query) {
    rk_pattern_free(&query->pattern);
    rk_matches_free(&query->matches);
}

/* The query's other arguments have been read. */
static bool prepare_for_pattern(rk_query *query, rk_call *call) {
    rk_pattern *const pattern = &query->pattern;

    if (!rk_pattern_read(pattern, call, query->arguments.options))
        return false;
    if (!pattern->prepared)
        pattern->prepared =
            pattern->set
                ? rk_matches_prepare_set(&query->matches, &pattern->set->set, pattern->options)
                : rk_matches_prepare(&query->matches, rk_pattern_bytes(pattern), pattern->options);
    return rk_succeeded(call);
}

bool rk_query_prepare(rk_query *query, rk_call *call, const rk_signature *signature) {
    return rk_read_arguments(call, signature, &query->arguments) &&
           prepare_for_pattern(query, call);
}

static void init_query_site(rk_site *site, rk_connection *connection) {
    rk_query_init(&((rk_query_site *)site)->query, connection);
}

static void clear_query_site(rk_site *site) {
    rk_query_clear(&((rk_query_site *)site)->query);
}

rk_query *rk_query_for_new_arguments(rk_call *call, const rk_signature *signature) {
    static const rk_site_type site_type = {sizeof(rk_query_site), init_query_site,
                                           clear_query_site};
    const int last = call->count - 1;

    if (rk_any_null(call, RK_PATTERN_ARGUMENT))
        return NULL;
    rk_query_site *const site = (rk_query_site *)rk_site_of(call, &site_type);
    if (!site)
        return NULL;
    rk_arguments *const arguments = &site->query.arguments;
    const bool same_options = site->site.marked && (last < signature->required ||
                                                    sqlite3_get_auxdata(call->context, last));
    if (!(same_options ? rk_read_numbers : rk_read_arguments)(call, signature, arguments) ||
        !prepare_for_pattern(&site->query, call))
        return NULL;
    rk_site_mark(&site->site, call,
                 1u << RK_PATTERN_ARGUMENT | (unsigned)(last >= signature->required) << last);
    return &site->query;
}
