/* The wrappers. hosts.mk finds their names here. */
#include "spies.h"

#include "core/copies/concordance.h"
#include "core/matches.h"
#include "sql/glue/connection.h"

#define WRAPPED(name) __typeof__(name) __real_##name, __wrap_##name

WRAPPED(rk_connection_open);
WRAPPED(rk_poll);
WRAPPED(rk_copy);
WRAPPED(rk_matches_prepare);
WRAPPED(rk_keys_make);
WRAPPED(rk_concordance_build);

long preparations;
bool (*on_poll)(const void *loop);
bool polls_eagerly;

int __wrap_rk_connection_open(sqlite3 *db, rk_connection **connection, char **error) {
    const int code = __real_rk_connection_open(db, connection, error);
    if (code == SQLITE_OK && polls_eagerly)
        (*connection)->host.work_since_poll = RK_WORK_PER_POLL;
    return code;
}

static bool poll_for(rk_host *host, const void *loop) {
    const bool stops = !on_poll || on_poll(loop) ? __real_rk_poll(host) : host->status != RK_OK;
    if (polls_eagerly)
        host->work_since_poll = RK_WORK_PER_POLL;
    return stops;
}

bool __wrap_rk_poll(rk_host *host) {
    return poll_for(host, __builtin_return_address(0));
}

/* It shares a file with rk_poll, so the linker cannot come between the two. */
bool __wrap_rk_copy(rk_host *host, uint8_t *to, rk_bytes from) {
    if (polls_eagerly)
        poll_for(host, __builtin_return_address(0));
    const bool copied = __real_rk_copy(host, to, from);
    if (polls_eagerly)
        host->work_since_poll = RK_WORK_PER_POLL;
    return copied;
}

bool __wrap_rk_matches_prepare(rk_matches *matches, rk_bytes pattern, unsigned options) {
    preparations++;
    return __real_rk_matches_prepare(matches, pattern, options);
}

bool __wrap_rk_keys_make(rk_host *host, rk_keys *keys, const rk_records *records,
                         unsigned options) {
    preparations++;
    return __real_rk_keys_make(host, keys, records, options);
}

bool __wrap_rk_concordance_build(rk_concordance *concordance, const rk_document *document,
                                 size_t width, size_t most_places, bool repeats_only) {
    preparations++;
    return __real_rk_concordance_build(concordance, document, width, most_places, repeats_only);
}
