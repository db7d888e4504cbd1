/* The one place that relies on something SQLite's manual does not promise.
 *
 * Documented auxiliary data outlives a row only for literal and bound arguments. Under a negative
 * index, which SQLite's source describes and its JSON functions use, it is shared by the whole
 * statement (or trigger program) and lasts until that ends. The statement's sites hang there, and
 * each is known by its sqlite3_context, of which every call in the program has its own. */
#include "sql/glue/site.h"

enum { STATEMENT_WIDE = -0x726B7270 }; /* "rkrp", to stay clear of other users */

static void free_sites(void *first) {
    for (rk_site *site = first, *next; site; site = next) {
        next = site->next;
        site->type->clear(site);
        sqlite3_free(site);
    }
}

static rk_site *new_site(rk_call *call, const rk_site_type *type, bool lasting) {
    rk_site *const site = sqlite3_malloc64(type->size);
    if (!site) {
        rk_fail_with_code(call, SQLITE_NOMEM);
        return NULL;
    }
    *site = (rk_site){.type = type, .context = call->context, .lasting = lasting};
    type->init(site, call->connection);
    return site;
}

rk_site *rk_site_of(rk_call *call, const rk_site_type *type) {
    rk_site *const first = sqlite3_get_auxdata(call->context, STATEMENT_WIDE);
    for (rk_site *site = first; site; site = site->next) {
        if (site->context == call->context && site->type == type)
            return site;
    }

    rk_site *const site = new_site(call, type, true);
    if (!site)
        return NULL;
    if (first) {
        site->next = first->next;
        return first->next = site;
    }
    sqlite3_set_auxdata(call->context, STATEMENT_WIDE, site, free_sites);
    if (sqlite3_get_auxdata(call->context, STATEMENT_WIDE))
        return site;

    /* SQLite freed it at once: it is out of memory, or the planner is evaluating a constant
     * expression without a statement. The connection holds a site until the next such call. */
    rk_site *const passing = new_site(call, type, false);
    rk_connection_keep(call->connection, passing, free_sites);
    return passing;
}

void rk_site_mark(rk_site *site, const rk_call *call, unsigned arguments) {
    if (site->marked || !site->lasting)
        return;
    site->marked = true;
    for (int i = 0; i < call->count; i++) {
        if (arguments >> i & 1)
            sqlite3_set_auxdata(call->context, i, site, NULL);
    }
}
