/* The trie of hashed prefixes. Every node that is used is first compared with the text, so a
 * collision costs time and nothing else. */
#include "core/set/trie.h"

#include "core/hash.h"

enum {
    STEP_WORK = 8,
    BYTES_PER_WORK = 8,

    /* Fetching ahead pays once slots, keys and bytes outgrow the L2 cache. It is bounded because a
     * disjoint search may skip all the starts. */
    CACHED_SLOTS = 10000,
    MOST_PREFETCHED = 128,
    DEEPEST_PREFETCHED = 128,
};

/* A place on the way down: the first `depth` bytes of a string, and their hash. */
typedef struct {
    const uint8_t *bytes;
    size_t depth;
    uint64_t hash;
} trie_prefix;

bool rk_trie_init(rk_host *host, rk_trie *trie, size_t count, size_t shortest) {
    /* A key adds one node or two, mostly one. */
    trie->first_depth = shortest;
    trie->slot_count = 2 * count + count / 8 + 4;
    trie->slots = rk_allocate_zeroed(host, trie->slot_count, sizeof *trie->slots);
    return trie->slots;
}

/* The last word of the first `len` bytes. Which length comes next is hard to predict, so this has
 * no branch, and reads a whole word even of a shorter string. */
static inline uint64_t last_word(const uint8_t *bytes, size_t len) {
    const size_t taken = rk_min(len, 8);
    return rk_load8(bytes + len - taken) << 8 * (8 - taken);
}

/* The last word may overlap bytes already hashed, which all keys of a node have in common. */
static inline trie_prefix deepen(const rk_host *host, trie_prefix prefix, size_t depth) {
    for (; prefix.depth + 8 < depth; prefix.depth += 8)
        prefix.hash =
            rk_mix_word(&host->hasher, prefix.hash, rk_load8(prefix.bytes + prefix.depth));
    return (trie_prefix){prefix.bytes, depth,
                         rk_mix_word(&host->hasher, prefix.hash, last_word(prefix.bytes, depth))};
}

static inline bool same_bytes(const uint8_t *a, const uint8_t *b, size_t len) {
    const size_t head = rk_min(len, 8);
    return ((last_word(a, len) ^ last_word(b, len)) | (last_word(a, head) ^ last_word(b, head))) ==
               0 &&
           (len <= 16 || memcmp(a + 8, b + 8, len - 16) == 0);
}

static inline uint32_t hash_mark(trie_prefix prefix) {
    return (uint32_t)prefix.hash & ~(uint32_t)RK_KEY_MASK;
}

static inline size_t home_slot(const rk_trie *trie, trie_prefix prefix) {
    return (size_t)((prefix.hash >> 32) * trie->slot_count >> 32);
}

/* The slot of the node for `prefix`, or else the free one where it belongs.
 *
 * A node does not record its depth, yet no other whose key has this prefix is mistaken for it.
 * Those above it lead no deeper than the prefix. Those below it were added later, so they are not
 * in the slots that had to be passed to place it. */
static inline rk_trie_node *slot_for(const rk_trie *trie, const rk_keys *keys, trie_prefix prefix) {
    for (size_t slot = home_slot(trie, prefix);;) {
        rk_trie_node *const node = &trie->slots[slot];
        if (node->key == 0)
            return node;
        if ((node->key ^ hash_mark(prefix)) <= RK_KEY_MASK) {
            const rk_key *const key = &keys->key[node->key & RK_KEY_MASK];
            if (key->len >= prefix.depth && node->next_depth - 1 >= prefix.depth &&
                same_bytes(rk_key_bytes(keys, key), prefix.bytes, prefix.depth))
                return node;
        }
        slot = slot + 1 < trie->slot_count ? slot + 1 : 0;
    }
}

static void add_leaf(rk_trie_node *slot, trie_prefix prefix, uint32_t number) {
    *slot = (rk_trie_node){.key = hash_mark(prefix) | number};
}

uint32_t rk_trie_add(const rk_host *host, rk_trie *trie, const rk_keys *keys, uint32_t number,
                     size_t *work) {
    const rk_key *const added = &keys->key[number];
    trie_prefix prefix = {.bytes = rk_key_bytes(keys, added)};
    uint32_t longest = 0;

    for (size_t depth = trie->first_depth;;) {
        prefix = deepen(host, prefix, depth);
        *work += STEP_WORK + depth / BYTES_PER_WORK;
        rk_trie_node *const node = slot_for(trie, keys, prefix);
        if (node->key == 0) {
            add_leaf(node, prefix, number);
            return longest;
        }
        const uint32_t held = node->key & RK_KEY_MASK;
        const rk_key *const key = &keys->key[held];
        if (key->len == depth) {
            if (added->len == depth)
                return held;
            longest = held;
            node->next_depth = node->next_depth ? node->next_depth : added->len;
        } else if (node->next_depth == 0) {
            /* The key that had this node to itself moves one node down. */
            const trie_prefix shared = {rk_key_bytes(keys, key), depth, prefix.hash};
            const trie_prefix whole = deepen(host, shared, key->len);
            node->next_depth = key->len;
            add_leaf(slot_for(trie, keys, whole), whole, held);
        }
        depth = node->next_depth;
    }
}

uint32_t rk_trie_find(const rk_host *host, const rk_trie *trie, const rk_keys *keys, rk_bytes text,
                      size_t *work) {
    uint8_t padded[8] = {0};
    trie_prefix prefix = {.bytes = text.len < sizeof padded ? memcpy(padded, text.data, text.len)
                                                            : text.data};
    uint32_t longest = 0;

    for (size_t depth = trie->first_depth; depth <= text.len;) {
        prefix = deepen(host, prefix, depth);
        *work += STEP_WORK + depth / BYTES_PER_WORK;
        const rk_trie_node *const node = slot_for(trie, keys, prefix);
        if (node->key == 0)
            break;
        const uint32_t held = node->key & RK_KEY_MASK;
        const rk_key *const key = &keys->key[held];
        if (node->next_depth == 0) {
            if (key->len == depth)
                return held;
            if (key->len > text.len)
                break;
            *work += key->len / BYTES_PER_WORK;
            return same_bytes(rk_key_bytes(keys, key), prefix.bytes, key->len) ? held : longest;
        }
        longest = key->len == depth ? held : longest;
        depth = node->next_depth;
    }
    return longest;
}

/* A look-up waits for a slot, then for its key, then for the key's bytes. Here all starts take each
 * step together, and no branch depends on what is fetched, so that the waits overlap. */
void rk_trie_prefetch(const rk_host *host, const rk_trie *trie, const rk_keys *keys, rk_bytes text,
                      const uint64_t *starts, uint64_t blocks) {
    const rk_trie_node *node[MOST_PREFETCHED];
    size_t count = 0;

    if (trie->slot_count <= CACHED_SLOTS || trie->first_depth > DEEPEST_PREFETCHED)
        return;
    for (; blocks; blocks &= blocks - 1) {
        const size_t block = rk_lowest_bit(blocks);
        for (uint64_t rest = starts[block]; rest && count < MOST_PREFETCHED; rest &= rest - 1) {
            const size_t start = block * RK_BLOCK + rk_lowest_bit(rest);
            if (text.len - start < 8)
                break;
            const trie_prefix prefix = {.bytes = text.data + start};
            node[count] = &trie->slots[home_slot(trie, deepen(host, prefix, trie->first_depth))];
            rk_prefetch(node[count++], 0);
        }
    }
    for (size_t i = 0; i < count; i++)
        rk_prefetch(rk_key_bytes(keys, &keys->key[node[i]->key & RK_KEY_MASK]), 0);
}
