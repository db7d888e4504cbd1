/* The keys of a set: its patterns, folded, from the shortest to the longest. */
#ifndef RK_CORE_KEYS_H
#define RK_CORE_KEYS_H

#include "core/set/records.h"

enum { RK_KEY_BITS = 24, RK_KEY_MASK = (1 << RK_KEY_BITS) - 1 }; /* of a key's number */

/* Keys are numbered from 1. Key 0 is all zero and stands for none. */
typedef struct {
    uint32_t place; /* of its bytes: the top bit picks one of the two stores */
    uint32_t len;
    uint32_t record; /* of its member in the set */

    /* The trie fills these in. It holds the first of equal keys, and the others hang on that one.
     * So the longest key that matches at some place leads to all that match there. */
    uint32_t next_copy;
    uint32_t shorter; /* the longest key that this one starts with */
    uint32_t total;   /* this key, the shorter ones and all their copies; 0 in a copy */
} rk_key;

typedef struct {
    rk_key *key;
    size_t count;
    uint8_t *stores[2]; /* the set's records, and the bytes of the keys that folding changed */
    size_t folded_capacity;
} rk_keys;

/* Fills `keys`, which is all zero. It leaves out patterns that fold to nothing, and among those of
 * one length it puts the last added first. */
bool rk_keys_make(rk_host *host, rk_keys *keys, const rk_records *records, unsigned options);

void rk_keys_free(const rk_host *host, rk_keys *keys);

static inline const uint8_t *rk_key_bytes(const rk_keys *keys, const rk_key *key) {
    return keys->stores[key->place >> 31] + (key->place & INT32_MAX);
}

static inline size_t rk_longest_key(const rk_keys *keys) {
    return keys->key[keys->count].len;
}

/* A start in the text, and the longest key there. */
typedef struct {
    uint32_t place, key;
} rk_key_start;

typedef struct {
    rk_key_start *start;
    size_t count, capacity;
} rk_key_starts;

static inline bool rk_key_starts_reserve(rk_host *host, rk_key_starts *starts, size_t count) {
    rk_key_start *const start =
        rk_reserve(host, starts->start, &starts->capacity, count, sizeof *start);
    if (start)
        starts->start = start;
    return start;
}

#endif
