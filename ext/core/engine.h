/* An engine finds, in order, each place in a run of bytes where something that it looks for
 * starts. It knows nothing of folding or options, and its callers need not know whether it looks
 * for one pattern or for a set: both are keys (set/keys.h). */
#ifndef RK_CORE_ENGINE_H
#define RK_CORE_ENGINE_H

#include "core/pattern/search.h"
#include "core/set/scan.h"

typedef struct rk_engine rk_engine;

typedef struct {
    /* Starts on the places from `from` to before `until`. */
    void (*start)(rk_engine *engine, rk_bytes bytes, size_t from, size_t until);
    /* Returns the number of the longest key at the next such place, or 0 at the end. */
    uint32_t (*next)(rk_engine *engine, size_t *offset);
    /* Counts all keys at all places of a search that was just started, and so ends it. */
    uint64_t (*count)(rk_engine *engine);
    /* Passes over the places before `offset`. */
    void (*skip_to)(rk_engine *engine, size_t offset);
    /* Goes on in a copy of the bytes. */
    void (*move)(rk_engine *engine, const uint8_t *copy);
} rk_engine_type;

struct rk_engine {
    rk_host *host;
    const rk_engine_type *type;
    const rk_key *keys;
    size_t longest;     /* of the keys; if it is 0, the engine must not be started */
    bool starts_inside; /* some key starts with a continuation byte */

    rk_key only_key[2]; /* the keys, for one pattern */
    rk_search *search;  /* large, and so allocated only for one pattern */
    rk_set_scan scan;
};

void rk_engine_init(rk_engine *engine, rk_host *host);
void rk_engine_free(rk_engine *engine);

/* These two set what to look for, which must outlive the search. */
bool rk_engine_prepare(rk_engine *engine, rk_bytes pattern);
void rk_engine_prepare_set(rk_engine *engine, rk_set_index *index);

#endif
