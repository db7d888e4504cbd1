/* Preparing a query, once for as long as its arguments stay the same. */
#include "sql/glue/query.h"

void rk_query_init(rk_query *query, rk_connection *connection) {
    query->prepared = false;
    query->set = NULL;
    query->pattern = NULL;
    query->pattern_capacity = 0;
    rk_matches_init(&query->matches, &connection->host);
}

void rk_query_release_set(rk_query *query) {
    query->prepared &= !query->set;
    rk_shared_set_release(query->set);
    query->set = NULL;
}

void rk_query_clear(rk_query *query) {
    rk_query_release_set(query);
    sqlite3_free(query->pattern);
    rk_matches_free(&query->matches);
}

static bool prepare_pattern(rk_query *query, rk_bytes pattern, unsigned options) {
    if (query->prepared && query->pattern_len == pattern.len &&
        memcmp(query->pattern, pattern.data, pattern.len) == 0)
        return true;

    uint8_t *const copy =
        rk_reserve(query->matches.host, query->pattern, &query->pattern_capacity, pattern.len, 1);
    if (!copy)
        return false;
    query->pattern = copy;
    query->pattern_len = pattern.len;
    return rk_copy(query->matches.host, copy, pattern) &&
           rk_matches_prepare(&query->matches, (rk_bytes){copy, pattern.len}, options);
}

/* Makes the query's set the one that `pattern` names, or none. */
static bool follow_handle(rk_query *query, rk_call *call, rk_bytes pattern) {
    const uintptr_t earlier = (uintptr_t)query->set;
    const bool found = rk_hold_named_set(call, "pattern", pattern, &query->set);
    query->prepared &= (uintptr_t)query->set == earlier;
    return found;
}

/* The query's other arguments have been read. */
static bool prepare_for_pattern(rk_query *query, rk_call *call) {
    sqlite3_value *const value = call->arguments[RK_PATTERN_ARGUMENT];
    const int type = sqlite3_value_type(value);
    unsigned options = query->arguments.options;
    rk_bytes pattern;

    if (!rk_value_bytes(call, value, type, &pattern) ||
        ((query->set || rk_is_handle(pattern)) && !follow_handle(query, call, pattern)))
        return false;
    query->blob_pattern = query->set ? rk_is_blob_set(query->set, options) : type == SQLITE_BLOB;
    if (query->blob_pattern && !rk_choose_unit(call, rk_is_blob(call, RK_TEXT_ARGUMENT), &options))
        return false;
    query->prepared = query->prepared && query->matches.options == options;
    query->prepared =
        query->set
            ? query->prepared || rk_matches_prepare_set(&query->matches, &query->set->set, options)
            : prepare_pattern(query, pattern, options);
    return rk_succeeded(call);
}

bool rk_query_prepare(rk_query *query, rk_call *call, const rk_signature *signature) {
    return rk_read_arguments(call, signature, &query->arguments) &&
           prepare_for_pattern(query, call);
}

static void init_query_site(rk_site *site, rk_connection *connection) {
    rk_query_site *const own = (rk_query_site *)site;
    own->marked = false;
    rk_query_init(&own->query, connection);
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
    const bool same_options =
        site->marked && (last < signature->required || sqlite3_get_auxdata(call->context, last));
    if (!(same_options ? rk_read_numbers : rk_read_arguments)(call, signature, arguments) ||
        !prepare_for_pattern(&site->query, call))
        return NULL;
    if (!site->marked) {
        rk_site_mark(&site->site, call, RK_PATTERN_ARGUMENT);
        if (last >= signature->required)
            rk_site_mark(&site->site, call, last);
    }
    site->marked = true;
    return &site->query;
}
