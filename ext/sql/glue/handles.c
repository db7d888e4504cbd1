/* The registry of sets: a hash table by id, which holds no memory while it is empty. */
#include "sql/glue/handles.h"

/* Odd, so that ids fill the buckets evenly; large, so that a damaged id names no other set. */
#define ID_STEP UINT64_C(0x9E3779B97F4A7C15)

rk_shared_set *rk_shared_set_new(rk_call *call) {
    rk_shared_set *const shared = sqlite3_malloc64(sizeof *shared);
    if (shared)
        *shared =
            (rk_shared_set){.connection = call->connection, .references = 1, .all_blobs = true};
    else
        rk_fail_with_code(call, SQLITE_NOMEM);
    return shared;
}

void rk_shared_set_release(rk_shared_set *shared) {
    if (--shared->references > 0)
        return;
    rk_set_free(&shared->connection->host, &shared->set);
    sqlite3_free(shared);
}

/* The link that points to the set with this id, or else the last link of its bucket. */
static rk_shared_set **link_to(const rk_set_registry *registry, uint64_t id) {
    rk_shared_set **link = &registry->buckets[id & (registry->bucket_count - 1)];
    while (*link && (*link)->id != id)
        link = &(*link)->next_in_bucket;
    return link;
}

static void enter(const rk_set_registry *registry, rk_shared_set *shared) {
    shared->next_in_bucket = NULL;
    *link_to(registry, shared->id) = shared;
}

static bool grow_registry(rk_host *host, rk_set_registry *registry) {
    rk_set_registry grown = *registry;
    grown.bucket_count = rk_max(2 * registry->bucket_count, 4);
    grown.buckets = rk_allocate_zeroed(host, grown.bucket_count, sizeof(rk_shared_set *));
    if (!grown.buckets)
        return false;
    for (size_t i = 0; i < registry->bucket_count; i++) {
        for (rk_shared_set *shared = registry->buckets[i], *next; shared; shared = next) {
            next = shared->next_in_bucket;
            enter(&grown, shared);
        }
    }
    sqlite3_free(registry->buckets);
    *registry = grown;
    return true;
}

bool rk_shared_set_register(rk_call *call, rk_shared_set *shared) {
    rk_set_registry *const registry = &call->connection->sets;

    if (registry->count == registry->bucket_count && !grow_registry(rk_host_of(call), registry))
        return rk_fail_with_status(call);
    while (shared->id == 0)
        shared->id = registry->last_id += ID_STEP;
    shared->references++;
    enter(registry, shared);
    registry->count++;
    return true;
}

void rk_shared_set_withdraw(rk_shared_set *shared) {
    rk_set_registry *const registry = &shared->connection->sets;

    *link_to(registry, shared->id) = shared->next_in_bucket;
    if (--registry->count == 0) {
        sqlite3_free(registry->buckets);
        *registry = (rk_set_registry){.last_id = registry->last_id};
    }
    rk_shared_set_release(shared);
}

void rk_result_handle(sqlite3_context *context, uint64_t id) {
    uint8_t handle[RK_HANDLE_LEN] = RK_HANDLE_PREFIX;
    memcpy(handle + RK_HANDLE_PREFIX_LEN, &id, sizeof id);
    rk_result_bytes(context, (rk_bytes){handle, sizeof handle}, RK_BYTES);
}

/* The empty set is not registered, so each query makes one of its own. */
static rk_shared_set *set_with_id(rk_call *call, uint64_t id, rk_shared_set *held) {
    const rk_set_registry *const registry = &call->connection->sets;
    if (id == 0)
        return held && held->id == 0 ? held : NULL;
    return registry->count > 0 ? *link_to(registry, id) : NULL;
}

static rk_shared_set *find_set(rk_call *call, const char *name, rk_bytes handle,
                               rk_shared_set *held) {
    rk_shared_set *shared = NULL;

    if (handle.len == RK_HANDLE_LEN) {
        uint64_t id;
        memcpy(&id, handle.data + RK_HANDLE_PREFIX_LEN, sizeof id);
        shared = set_with_id(call, id, held);
        if (!shared && id == 0)
            return rk_shared_set_new(call);
    }
    if (!shared) {
        rk_fail(call,
                "%s is a set that no longer exists; a set is good only in the statement "
                "that built it, which drops the oldest of very many unless they are "
                "MATERIALIZED first",
                name);
        return NULL;
    }
    shared->references++;
    shared->searched = true;
    return shared;
}

bool rk_read_pattern(rk_call *call, int index, const char *name, rk_shared_set **held,
                     rk_bytes *bytes) {
    if (!rk_read_bytes(call, index, bytes))
        return false;
    rk_shared_set *const set = rk_is_handle(*bytes) ? find_set(call, name, *bytes, *held) : NULL;
    if (*held)
        rk_shared_set_release(*held);
    *held = set;
    return call->code == SQLITE_OK;
}

bool rk_reject_set(rk_call *call, const char *name) {
    return rk_fail(call,
                   "%s is a set; only a pattern may be one, as in rk_count(text, set), or the "
                   "documents of rk_pairs",
                   name);
}

bool rk_read_string(rk_call *call, int index, const char *name, rk_bytes *bytes) {
    return rk_read_bytes(call, index, bytes) && rk_check_not_a_set(call, name, *bytes);
}
