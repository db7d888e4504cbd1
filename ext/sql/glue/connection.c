/* Serves the core from SQLite: its allocator, its random numbers and its interrupt flag. */
#include "sql/glue/connection.h"

#include <stdlib.h>

static void *reallocate_in_sqlite(void *memory, size_t size) {
    return sqlite3_realloc64(memory, size);
}

/* sqlite3_is_interrupted() needs 3.41. Every version refuses to prepare a statement, even a blank
 * one, while an interrupt is pending. */
static bool connection_is_interrupted(rk_host *host) {
    const rk_connection *const connection = (const rk_connection *)host;
    sqlite3_stmt *nothing;
    const int code = sqlite3_prepare_v2(connection->db, " ", -1, &nothing, NULL);

    if (code == SQLITE_NOMEM)
        host->status = RK_NO_MEMORY;
    return code == SQLITE_INTERRUPT;
}

static bool is_unset(const char *setting) {
    return !setting || !*setting;
}

static int reject_setting(char **error, const char *name, const char *allowed) {
    *error = sqlite3_mprintf("rabinkarp: %s is %Q; it must be %s", name, getenv(name), allowed);
    return SQLITE_ERROR;
}

int rk_connection_open(sqlite3 *db, rk_connection **connection, char **error) {
    const char *const sieve = getenv("RABINKARP_SIEVE");
    rk_host host = {
        .reallocate = reallocate_in_sqlite,
        .release = sqlite3_free,
        .is_interrupted = connection_is_interrupted,
        .kernels = rk_choose_kernels(getenv("RABINKARP_KERNEL")),
        .may_skip = is_unset(sieve) || strcmp(sieve, "on") == 0,
    };
    if (!host.kernels)
        return reject_setting(error, "RABINKARP_KERNEL", "scalar, wasm, neon, avx2 or avx512");
    if (!host.may_skip && strcmp(sieve, "off") != 0)
        return reject_setting(error, "RABINKARP_SIEVE", "on or off");

    /* A base below 256 would let short patterns collide. */
    sqlite3_randomness(sizeof host.base, &host.base);
    host.base = 256 + host.base % (RK_LANE_BASE_LIMIT - 256);
    sqlite3_randomness(sizeof host.hasher, &host.hasher);
    host.hasher.first |= 1;
    host.hasher.second |= 1;

    *connection = sqlite3_malloc64(sizeof **connection);
    if (!*connection)
        return SQLITE_NOMEM;
    **connection = (rk_connection){.host = host, .db = db, .references = 1};
    rk_set_cache_init(&(*connection)->sets, &(*connection)->host);
    return SQLITE_OK;
}

void rk_connection_keep(rk_connection *connection, void *auxiliary,
                        void (*free_auxiliary)(void *)) {
    if (connection->auxiliary)
        connection->free_auxiliary(connection->auxiliary);
    connection->auxiliary = auxiliary;
    connection->free_auxiliary = free_auxiliary;
}

void rk_connection_release(void *connection) {
    rk_connection *const released = connection;
    if (--released->references > 0)
        return;
    rk_connection_keep(released, NULL, NULL);
    rk_set_cache_free(&released->sets);
    sqlite3_free(released);
}
