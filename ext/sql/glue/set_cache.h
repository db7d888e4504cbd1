/* The sets of a connection, each there once and named by its content.
 *
 * SQLite evaluates an expression again whenever it likes, and compares the results, so equal sets
 * must have equal names. A set never changes, and lasts while it has a reference. */
#ifndef RK_SQL_SET_CACHE_H
#define RK_SQL_SET_CACHE_H

#include "core/set/set.h"

typedef struct rk_set_cache rk_set_cache;

typedef struct rk_shared_set {
    rk_set set;
    bool all_blobs;
    uint64_t name; /* a keyed hash of its records; 0 for the empty set */
    size_t references;
    uint64_t look_ups; /* how often it was found by its name */
    rk_set_cache *cache;
    struct rk_shared_set *next_in_bucket;
} rk_shared_set;

struct rk_set_cache {
    rk_host *host;
    rk_shared_set empty; /* always there */
    rk_shared_set **buckets;
    size_t bucket_count, count;
};

void rk_set_cache_init(rk_set_cache *cache, rk_host *host);

/* No set may have a reference left. */
void rk_set_cache_free(rk_set_cache *cache);

/* A new reference to the set of these records, which it takes over in any case. NULL on failure. */
rk_shared_set *rk_set_cache_enter(rk_set_cache *cache, rk_records *records, bool all_blobs);

/* A new reference to the set of this name, or NULL if there is none. */
rk_shared_set *rk_set_cache_find(rk_set_cache *cache, uint64_t name);

/* `shared` may be NULL. */
void rk_shared_set_release(rk_shared_set *shared);

#endif
