/* The aggregate rk_set.
 *
 * SQLite does not say when the last copy of a handle is gone, so a call in the SQL text holds its
 * sets until the statement ends. It can make one for each group or outer row, though. If those are
 * searched as they come, the old ones are hardly wanted again, and it holds only the newest. */
#include "sql/functions/functions.h"
#include "sql/glue/handles.h"
#include "sql/glue/members.h"
#include "sql/glue/site.h"

enum { NEWEST_BYTES = 32 << 20 };

typedef struct held_set {
    rk_shared_set *shared;
    struct held_set *newer;
} held_set;

typedef struct {
    size_t references; /* of the site and the group at hand: a failed statement ends either first */
    held_set *oldest, *newest;
    rk_shared_set *second_newest;
    uint64_t older_bytes;       /* of all but the newest */
    uint64_t look_ups_at_birth; /* of the newest */
    bool searched_as_they_come;
} set_maker;

typedef struct {
    rk_site site;
    set_maker *maker;
} maker_site;

typedef struct {
    set_maker *maker;
    rk_gathering gathering;
} set_group;

static size_t bytes_of_held(const held_set *held) {
    return sizeof *held + sizeof *held->shared + held->shared->set.records.len;
}

static void let_go_of_oldest(set_maker *maker) {
    held_set *const oldest = maker->oldest;
    maker->oldest = oldest->newer;
    maker->older_bytes -= bytes_of_held(oldest);
    rk_shared_set_release(oldest->shared);
    sqlite3_free(oldest);
}

static void release_maker(set_maker *maker) {
    if (!maker || --maker->references > 0)
        return;
    while (maker->oldest)
        let_go_of_oldest(maker);
    sqlite3_free(maker);
}

/* Makes room for a set that is to follow the newest. An index is many times the size of a small
 * set and can be built again, so it goes as soon as the searches have moved on. */
static void retire_newest(set_maker *maker, const rk_host *host) {
    rk_shared_set *const passed = maker->second_newest;

    if (passed && passed->references == 1)
        rk_set_free_indexes(host, &passed->set);
    maker->searched_as_they_come |= maker->newest->shared->look_ups > maker->look_ups_at_birth;
    maker->second_newest = maker->newest->shared;
    maker->older_bytes += bytes_of_held(maker->newest);
}

/* Takes over the reference to `shared`. */
static bool hold(set_maker *maker, rk_call *call, rk_shared_set *shared) {
    const bool is_repeat = maker->newest && maker->newest->shared == shared;
    held_set *const held = is_repeat ? NULL : sqlite3_malloc64(sizeof *held);

    if (!held) {
        rk_shared_set_release(shared);
        return is_repeat || rk_fail_with_code(call, SQLITE_NOMEM);
    }
    if (maker->newest)
        retire_newest(maker, rk_host_of(call));
    *held = (held_set){.shared = shared};
    *(maker->newest ? &maker->newest->newer : &maker->oldest) = held;
    maker->newest = held;
    maker->look_ups_at_birth = shared->look_ups;
    while (maker->oldest != held && maker->searched_as_they_come &&
           maker->older_bytes > NEWEST_BYTES)
        let_go_of_oldest(maker);
    if (maker->oldest == held)
        maker->second_newest = NULL;
    return true;
}

static void init_maker_site(rk_site *site, rk_connection *connection) {
    (void)connection;
    ((maker_site *)site)->maker = NULL;
}

static void clear_maker_site(rk_site *site) {
    release_maker(((maker_site *)site)->maker);
}

/* A new reference. NULL after an error. Only a step can reach the site, and not the end. */
static set_maker *maker_of(rk_call *call) {
    static const rk_site_type site_type = {sizeof(maker_site), init_maker_site, clear_maker_site};
    maker_site *const site = (maker_site *)rk_site_of(call, &site_type);

    if (!site)
        return NULL;
    if (!site->maker) {
        site->maker = rk_allocate_zeroed(rk_host_of(call), 1, sizeof *site->maker);
        if (!rk_succeeded(call))
            return NULL;
        site->maker->references = 1;
    }
    site->maker->references++;
    return site->maker;
}

void rk_sql_set_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_set", context, argc, argv);
    set_group *const group = sqlite3_aggregate_context(context, sizeof *group);

    if (!group) {
        rk_fail_with_code(&call, SQLITE_NOMEM);
        return;
    }
    if (!group->maker)
        group->maker = maker_of(&call);
    if (group->maker)
        rk_gather_member(&group->gathering, &call);
}

void rk_sql_set_final(sqlite3_context *context) {
    rk_call call = rk_scalar_call("rk_set", context, 0, NULL);
    set_group *const group = sqlite3_aggregate_context(context, 0);

    if (!group || !group->maker) {
        rk_result_handle(context, &call.connection->sets.empty);
        return;
    }
    rk_shared_set *const shared = rk_finish_gathering(&group->gathering, &call);
    if (shared && hold(group->maker, &call, shared))
        rk_result_handle(context, shared);
    release_maker(group->maker);
}
