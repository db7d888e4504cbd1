/* Confirming a row, as rk_contains would. */
#include "sql/tables/index/term.h"

#include "sql/glue/arguments.h"

void rk_term_init(rk_term *term, rk_host *host) {
    term->argument = NULL;
    term->set = NULL;
    rk_matches_init(&term->matches[0], host);
    rk_matches_init(&term->matches[1], host);
}

void rk_term_release(rk_term *term) {
    rk_shared_set_release(term->set);
    sqlite3_value_free(term->argument);
    term->argument = NULL;
    term->set = NULL;
}

void rk_term_free(rk_term *term) {
    rk_term_release(term);
    rk_matches_free(&term->matches[0]);
    rk_matches_free(&term->matches[1]);
}

bool rk_term_read(rk_term *term, rk_call *call, int index, unsigned options) {
    sqlite3_value_free(term->argument);
    term->argument = sqlite3_value_dup(call->arguments[index]);
    term->options = options;
    term->is_prepared[0] = term->is_prepared[1] = false;
    if (!term->argument)
        return rk_fail_with_code(call, SQLITE_NOMEM);
    if (!rk_read_pattern(call, index, "pattern", &term->set, &term->pattern))
        return false;
    term->is_blob = term->set ? rk_is_blob_set(term->set, options) : rk_is_blob(call, index);
    return rk_value_bytes(call, term->argument, sqlite3_value_type(term->argument), &term->pattern);
}

bool rk_term_add_needs(const rk_term *term, rk_needs *needs) {
    if (term->options & RK_ALNUM)
        return true;
    if (!term->set)
        return rk_need_pattern(needs, term->pattern);
    return (term->options & RK_ALL ? rk_need_all : rk_need_any)(needs, &term->set->set.records);
}

static bool is_in_bytes(const rk_term *term, const rk_field *field) {
    return term->is_blob && field->type == SQLITE_BLOB;
}

RK_APART bool prepare(rk_term *term, rk_call *call, bool in_bytes) {
    rk_matches *const matches = &term->matches[in_bytes];
    unsigned options = term->options;

    term->is_prepared[in_bytes] =
        rk_choose_unit(call, in_bytes, &options) &&
        (term->set ? rk_matches_prepare_set(matches, &term->set->set, options)
                   : rk_matches_prepare(matches, term->pattern, options));
    return term->is_prepared[in_bytes];
}

/* NULL after an error. */
static rk_matches *matches_for(rk_term *term, rk_call *call, const rk_field *field) {
    const bool in_bytes = is_in_bytes(term, field);
    return term->is_prepared[in_bytes] || prepare(term, call, in_bytes) ? &term->matches[in_bytes]
                                                                        : NULL;
}

static bool has_any(rk_term *term, rk_call *call, const rk_field *fields) {
    for (const rk_field *field = fields; field < fields + term->column_count; field++) {
        if (field->type == SQLITE_NULL)
            continue;
        rk_matches *const matches = matches_for(term, call, field);
        if (!matches || rk_contains_any(matches, field->bytes))
            return matches;
    }
    return false;
}

/* For a set of BLOBs and a row of both BLOBs and text, which no one search can serve. */
static bool has_each_in_turn(const rk_term *term, rk_call *call, const rk_field *fields) {
    const rk_records *const records = &term->set->set.records;
    rk_matches matches;
    bool found = true;

    rk_matches_init(&matches, rk_host_of(call));
    for (size_t i = 0, record = 0; found && i < records->count; i++) {
        const rk_bytes pattern = rk_records_read(records, &record).pattern;
        found = false;
        for (size_t k = 0; !found && k < term->column_count; k++) {
            const unsigned unit = is_in_bytes(term, &fields[k]) ? RK_BYTES : 0;
            found = fields[k].type != SQLITE_NULL &&
                    rk_matches_prepare(&matches, pattern, term->options | unit) &&
                    rk_contains_all(&matches, fields[k].bytes);
        }
    }
    rk_matches_free(&matches);
    return found;
}

RK_APART bool has_all(rk_term *term, rk_call *call, const rk_field *fields) {
    const rk_field *const end = fields + term->column_count;
    rk_matches *shared = NULL;

    for (const rk_field *field = fields; field < end; field++) {
        if (field->type == SQLITE_NULL)
            continue;
        rk_matches *const matches = matches_for(term, call, field);
        if (!matches || (shared && matches != shared))
            return matches && has_each_in_turn(term, call, fields);
        shared = matches;
    }
    if (!shared)
        return false;

    rk_checklist list;
    bool complete = false;
    rk_checklist_init(&list, shared);
    for (const rk_field *field = fields; field < end && !complete; field++)
        complete = field->type != SQLITE_NULL && rk_checklist_search(&list, field->bytes);
    rk_checklist_free(&list);
    return complete;
}

bool rk_term_holds(rk_term *term, rk_call *call, const rk_field *row) {
    const rk_field *const fields = row + term->first_column;
    return term->set && term->options & RK_ALL ? has_all(term, call, fields)
                                               : has_any(term, call, fields);
}
