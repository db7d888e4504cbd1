/* The aggregate rk_set, and how long its sets are kept.
 *
 * SQLite does not say when the last copy of a handle is gone, so a set stays until its statement
 * ends. One call in the SQL text can make a set for each group or outer row, though, and beyond a
 * budget the oldest then lose their indexes, and at last are dropped. Sets that are searched as
 * they are made need little; sets that are all made first must all be there. */
#include "sql/functions/functions.h"
#include "sql/glue/handles.h"
#include "sql/glue/members.h"
#include "sql/glue/site.h"

enum { BUDGET_ONCE_SEARCHED = 32 << 20, BUDGET_BEFORE_SEARCHED = 1 << 30 };

typedef struct {
    rk_site site;
    rk_shared_set *oldest, *oldest_indexed, *newest;
    uint64_t booked_size; /* of all but the newest */
    bool searched;
} set_site;

static void drop_oldest(set_site *site) {
    rk_shared_set *const oldest = site->oldest;
    site->oldest = oldest->next_made;
    site->booked_size -= oldest->booked_size;
    rk_shared_set_withdraw(oldest);
}

static void init_set_site(rk_site *site, rk_connection *connection) {
    (void)connection;
    *(set_site *)site = (set_site){.site = *site};
}

static void clear_set_site(rk_site *site) {
    for (set_site *const own = (set_site *)site; own->oldest;)
        drop_oldest(own);
}

static void book_size(set_site *site, rk_shared_set *shared) {
    site->booked_size -= shared->booked_size;
    shared->booked_size = sizeof *shared + rk_set_size(&shared->set);
    site->booked_size += shared->booked_size;
}

static void shrink_oldest(set_site *site) {
    rk_shared_set *const shared = site->oldest_indexed;
    site->oldest_indexed = shared->next_made;
    if (shared->references == 1) /* no query holds it */
        rk_set_free_indexes(&shared->connection->host, &shared->set);
    book_size(site, shared);
}

static void keep_set(set_site *site, rk_shared_set *made) {
    rk_shared_set *const previous = site->newest;

    site->newest = made;
    if (!previous) {
        site->oldest = site->oldest_indexed = made;
        return;
    }
    previous->next_made = made;
    book_size(site, previous);
    site->searched |= previous->searched;
    while (site->booked_size > (site->searched ? BUDGET_ONCE_SEARCHED : BUDGET_BEFORE_SEARCHED)) {
        if (site->oldest_indexed != made)
            shrink_oldest(site);
        else
            drop_oldest(site);
    }
}

/* The set that this group's rows go to, made at the first of them. NULL after an error. The
 * aggregate holds a reference of its own, because a failed statement may end the site first. */
static rk_shared_set *set_of_group(rk_call *call) {
    static const rk_site_type site_type = {sizeof(set_site), init_set_site, clear_set_site};
    rk_shared_set **const group = sqlite3_aggregate_context(call->context, sizeof(rk_shared_set *));

    if (!group) {
        rk_fail_with_code(call, SQLITE_NOMEM);
        return NULL;
    }
    if (*group)
        return *group;
    set_site *const site = (set_site *)rk_site_of(call, &site_type);
    *group = site ? rk_shared_set_new(call) : NULL;
    if (!*group || !rk_shared_set_register(call, *group))
        return NULL;
    keep_set(site, *group);
    return *group;
}

void rk_sql_set_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_set", context, argc, argv);
    const int type = sqlite3_value_type(argv[RK_MEMBER_PATTERN]);
    uint8_t note[RK_MAX_NOTE_LEN];
    rk_member member;

    if (type == SQLITE_NULL || !rk_read_member(&call, &member, note) || member.pattern.len == 0)
        return;
    rk_shared_set *const shared = set_of_group(&call);
    if (!shared)
        return;
    if (rk_is_handle(member.pattern)) {
        rk_fail(&call, "pattern is a set; it must be text, a number or a BLOB");
    } else if (shared->set.records.count == RK_MAX_SET_PATTERNS) {
        rk_fail(&call, "too many patterns; a set takes at most %,d", RK_MAX_SET_PATTERNS);
    } else if (!rk_records_have_room(&shared->set.records, &member)) {
        rk_fail(&call, "too big; a set takes at most %,d bytes of patterns and tags",
                RK_MAX_SET_BYTES);
    } else {
        shared->all_blobs &= type == SQLITE_BLOB;
        rk_records_add(rk_host_of(&call), &shared->set.records, &member);
        rk_succeeded(&call);
    }
}

void rk_sql_set_final(sqlite3_context *context) {
    rk_shared_set *const *const group = sqlite3_aggregate_context(context, 0);
    rk_shared_set *const shared = group ? *group : NULL;

    rk_result_handle(context, shared ? shared->id : 0);
    if (shared)
        rk_shared_set_release(shared);
}
