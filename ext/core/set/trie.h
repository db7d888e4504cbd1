/* Finds the longest key that a text starts with, by hashing ever longer prefixes of the text.
 *
 * The first prefix is as long as the shortest key. Keys that share it form a node, which holds the
 * shortest of them that is longer than the prefix, or else the one that equals it. If other keys
 * are longer too, the length of that one is the next prefix to hash, and so on. Keys with a long
 * prefix in common therefore cost a few more hashes, and never a walk through a crowded bucket. */
#ifndef RK_CORE_TRIE_H
#define RK_CORE_TRIE_H

#include "core/set/keys.h"

/* It fills from the front, and a full one overflows into the next. */
typedef struct {
    uint8_t marks[8];  /* a byte of each node's hash; 0 in a free place */
    uint32_t nodes[8]; /* a key's number, and above it whether the way goes on */
} rk_trie_bucket;

/* All nodes share one hash table. */
typedef struct {
    size_t common; /* bytes that all keys start with, which need no hashing */
    size_t first_depth;
    size_t bucket_count;
    rk_trie_bucket *buckets;

    /* Where the last key that had a long way was added. The next may well go the same way. */
    struct {
        uint32_t key, depth;
        uint64_t hash;
    } last;
} rk_trie;

/* Makes room for `count` keys in a trie whose first two fields are set. */
bool rk_trie_reserve(rk_host *host, rk_trie *trie, size_t count);

/* Adds key `number`, which is no shorter than any added before. Those have their `shorter` set.
 * Returns the longest key that it starts with, and adds nothing if that one is equal to it. Returns
 * 0 if no other key has its first prefix. */
uint32_t rk_trie_add(rk_host *host, rk_trie *trie, const rk_keys *keys, uint32_t number);

/* These two take their effort from `*credit`, and give up as soon as that is negative. */

/* The longest key of this or an earlier class that `string` starts with. It may return 0 if that is
 * of an earlier one. RK_KEY_PADDING bytes of the string can be read, however short it is. */
uint32_t rk_trie_find_one(const rk_host *host, const rk_trie *trie, const rk_keys *keys,
                          rk_bytes string, int64_t *credit);

/* Looks at `count` places in `text`, which ascend and leave room for the shortest key. Lists in
 * `found` all at which one of the trie's keys starts, and perhaps others, with the longest key of
 * this or an earlier class. */
void rk_trie_find(rk_host *host, const rk_trie *trie, const rk_keys *keys, rk_bytes text,
                  const uint16_t *places, size_t count, rk_key_starts *found, int64_t *credit);

#endif
