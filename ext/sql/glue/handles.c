/* Handles as results and as arguments. */
#include "sql/glue/handles.h"

void rk_result_handle(sqlite3_context *context, const rk_shared_set *shared) {
    uint8_t handle[RK_HANDLE_LEN] = RK_HANDLE_PREFIX;
    memcpy(handle + RK_HANDLE_PREFIX_LEN, &shared->name, sizeof shared->name);
    rk_result_bytes(context, (rk_bytes){handle, sizeof handle}, RK_BYTES);
}

rk_shared_set *rk_set_of_handle(rk_connection *connection, rk_bytes handle) {
    uint64_t name;
    if (handle.len != RK_HANDLE_LEN)
        return NULL;
    memcpy(&name, handle.data + RK_HANDLE_PREFIX_LEN, sizeof name);
    return rk_set_cache_find(&connection->sets, name);
}

bool rk_hold_named_set(rk_call *call, const char *name, rk_bytes value, rk_shared_set **held) {
    const bool is_handle = rk_is_handle(value);
    rk_shared_set *const set = is_handle ? rk_set_of_handle(call->connection, value) : NULL;
    rk_shared_set_release(*held);
    *held = set;
    return set || !is_handle ||
           rk_fail(call,
                   "%s is a set that no longer exists; a set is good only in the statement "
                   "that built it, which drops the oldest of very many unless they are "
                   "MATERIALIZED first; CREATE VIRTUAL TABLE ... USING rk_set makes one that lasts",
                   name);
}

bool rk_read_pattern(rk_call *call, int index, const char *name, rk_shared_set **held,
                     rk_bytes *bytes) {
    return rk_read_bytes(call, index, bytes) && rk_hold_named_set(call, name, *bytes, held);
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
