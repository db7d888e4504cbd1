/* How a set travels through SQL.
 *
 * A BLOB with the whole set in it would be copied for every row, and a pointer value does not
 * survive a sorter or a materialised subquery. So the value is a short handle: a fixed prefix and
 * the set's name in the connection's cache. */
#ifndef RK_SQL_HANDLES_H
#define RK_SQL_HANDLES_H

#include "sql/glue/call.h"

/* No well-formed text starts like this. */
#define RK_HANDLE_PREFIX "\xFFrabinkarp set handle\xFE\xC0\x01"

enum {
    RK_HANDLE_PREFIX_LEN = sizeof RK_HANDLE_PREFIX - 1,
    RK_HANDLE_LEN = RK_HANDLE_PREFIX_LEN + sizeof(uint64_t)
};

void rk_result_handle(sqlite3_context *context, const rk_shared_set *shared);

static inline bool rk_is_handle(rk_bytes value) {
    return value.len >= RK_HANDLE_PREFIX_LEN &&
           memcmp(value.data, RK_HANDLE_PREFIX, RK_HANDLE_PREFIX_LEN) == 0;
}

/* A new reference to the set that a handle names, or NULL if there is none. */
rk_shared_set *rk_set_of_handle(rk_connection *connection, rk_bytes handle);

/* `*held` is NULL or a reference from the row before. It becomes a reference to the set that
 * `value` names, or NULL if that is no handle. `name` is the argument's. */
bool rk_hold_named_set(rk_call *call, const char *name, rk_bytes value, rk_shared_set **held);

/* The same for argument `index`, whose `*bytes` are the pattern if it is no set. */
bool rk_read_pattern(rk_call *call, int index, const char *name, rk_shared_set **held,
                     rk_bytes *bytes);

/* Whether the set counts as a BLOB. An empty one does, unless that would make RK_LOOSE an error. */
static inline bool rk_is_blob_set(const rk_shared_set *shared, unsigned options) {
    return shared->all_blobs && (shared->set.records.count > 0 || !(options & RK_LOOSE));
}

/* Reports that the argument called `name` is a set, and may not be one. Returns false. */
bool rk_reject_set(rk_call *call, const char *name);

static inline bool rk_check_not_a_set(rk_call *call, const char *name, rk_bytes value) {
    return value.len != RK_HANDLE_LEN || !rk_is_handle(value) || rk_reject_set(call, name);
}

/* Reads argument `index`, called `name`, where a set would be a mistake. */
bool rk_read_string(rk_call *call, int index, const char *name, rk_bytes *bytes);

#endif
