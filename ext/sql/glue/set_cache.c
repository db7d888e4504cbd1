/* A hash table by name, which holds no memory while it is empty. */
#include "sql/glue/set_cache.h"

#include "core/hash.h"

enum { BYTES_PER_STEP = 1 << 16 }; /* between two looks for an interrupt */

void rk_set_cache_init(rk_set_cache *cache, rk_host *host) {
    *cache =
        (rk_set_cache){.host = host, .empty = {.all_blobs = true, .references = 1, .cache = cache}};
}

void rk_set_cache_free(rk_set_cache *cache) {
    rk_set_free(cache->host, &cache->empty.set);
}

/* The link that points to the set of this name, or else the last link of its bucket. */
static rk_shared_set **link_to(const rk_set_cache *cache, uint64_t name) {
    rk_shared_set **link = &cache->buckets[(name >> 32) & (cache->bucket_count - 1)];
    while (*link && (*link)->name != name)
        link = &(*link)->next_in_bucket;
    return link;
}

static rk_shared_set *set_named(rk_set_cache *cache, uint64_t name) {
    if (name == 0)
        return &cache->empty;
    return cache->count > 0 ? *link_to(cache, name) : NULL;
}

static bool grow_buckets(rk_set_cache *cache) {
    rk_shared_set **const old = cache->buckets;
    const size_t old_count = cache->bucket_count, count = rk_max(2 * old_count, 4);
    rk_shared_set **const buckets = rk_allocate_zeroed(cache->host, count, sizeof(rk_shared_set *));

    if (!buckets)
        return false;
    cache->buckets = buckets;
    cache->bucket_count = count;
    for (size_t i = 0; i < old_count; i++) {
        for (rk_shared_set *shared = old[i], *next; shared; shared = next) {
            next = shared->next_in_bucket;
            shared->next_in_bucket = NULL;
            *link_to(cache, shared->name) = shared;
        }
    }
    rk_release(cache->host, old);
    return true;
}

static rk_shared_set *add_set(rk_set_cache *cache, uint64_t name) {
    rk_shared_set *const shared = rk_allocate(cache->host, 1, sizeof *shared);

    if (!shared || (cache->count == cache->bucket_count && !grow_buckets(cache))) {
        rk_release(cache->host, shared);
        return NULL;
    }
    *shared = (rk_shared_set){.name = name, .cache = cache};
    *link_to(cache, name) = shared;
    cache->count++;
    return shared;
}

/* Words are dealt to several hashes, since each step waits for the one before. The last word
 * reaches into the records' padding, which is zero. */
static uint64_t hash_of_records(rk_host *host, const rk_records *records) {
    enum { HASHES = 4 };
    uint64_t hashes[HASHES] = {0}, joined = records->len;
    size_t at = 0;

    for (; records->len - at >= sizeof hashes; at += sizeof hashes) {
        RK_UNROLLED
        for (size_t i = 0; i < HASHES; i++)
            hashes[i] =
                rk_mix_word(&host->hasher, hashes[i], rk_load8(records->bytes + at + 8 * i));
        if (at % BYTES_PER_STEP == 0 && rk_should_stop(host, BYTES_PER_STEP / 8))
            return 0;
    }
    for (size_t i = 0; i < HASHES; i++)
        joined = rk_mix_word(&host->hasher, joined, hashes[i]);
    for (; at < records->len; at += 8)
        joined = rk_mix_word(&host->hasher, joined, rk_load8(records->bytes + at));
    return joined;
}

static bool are_same_records(const rk_records *a, const rk_records *b) {
    return a->len == b->len && (a->len == 0 || memcmp(a->bytes, b->bytes, a->len) == 0);
}

rk_shared_set *rk_set_cache_enter(rk_set_cache *cache, rk_records *records, bool all_blobs) {
    uint64_t name = hash_of_records(cache->host, records);
    rk_shared_set *shared = NULL;

    if (cache->host->status == RK_OK) {
        while ((shared = set_named(cache, name)) &&
               !are_same_records(&shared->set.records, records))
            name++;
        if (!shared && (shared = add_set(cache, name)) != NULL) {
            shared->set.records = *records;
            shared->all_blobs = all_blobs;
            records->bytes = NULL;
        }
    }
    rk_release(cache->host, records->bytes);
    *records = (rk_records){0};
    if (shared)
        shared->references++;
    return shared;
}

rk_shared_set *rk_set_cache_find(rk_set_cache *cache, uint64_t name) {
    rk_shared_set *const shared = set_named(cache, name);
    if (shared) {
        shared->references++;
        shared->look_ups++;
    }
    return shared;
}

void rk_shared_set_release(rk_shared_set *shared) {
    if (!shared || --shared->references > 0)
        return;
    rk_set_cache *const cache = shared->cache;
    *link_to(cache, shared->name) = shared->next_in_bucket;
    if (--cache->count == 0) {
        rk_release(cache->host, cache->buckets);
        cache->buckets = NULL;
        cache->bucket_count = 0;
    }
    rk_set_free(cache->host, &shared->set);
    rk_release(cache->host, shared);
}
