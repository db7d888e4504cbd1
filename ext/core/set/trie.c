/* The trie of hashed prefixes. Every node that is used is first compared with the text, so a
 * collision costs time and nothing else.
 *
 * Whether a walk goes on cannot be predicted, and each of its steps waits for memory. So many walks
 * take each step together, in loops that drop the finished ones without a branch. */
#include "core/set/trie.h"

#include "core/hash.h"

enum {
    STEP_WORK = 8,
    LONE_STEP_WORK = 24,     /* of a walk that waits alone */
    BYTES_PER_WORK = 4,      /* hashed */
    COMPARED_PER_HASHED = 4, /* bytes, in the same time */
    GOES_ON = 1 << RK_KEY_BITS,
    BUCKET_NODES = 8,
    LONG_WAY = 8,       /* steps, which cost more than trying to skip them */
    WALKS_ABREAST = 64, /* a bit for each fills a word */
};

/* A string on its way down. */
typedef struct {
    const uint8_t *bytes; /* of which RK_KEY_PADDING may be read, however few they are */
    uint64_t hash;        /* of the first `depth` */
    uint32_t len, depth;
    uint32_t node;    /* the one that is likely to stand for them */
    uint32_t longest; /* the key found so far */
} trie_walk;

bool rk_trie_reserve(rk_host *host, rk_trie *trie, size_t count) {
    /* A key adds up to two nodes, and mostly one. Few buckets are then full. */
    trie->bucket_count = 3 * count / BUCKET_NODES + 1;
    trie->buckets = rk_allocate_zeroed(host, trie->bucket_count, sizeof *trie->buckets);
    return trie->buckets;
}

/* Field by field, since GCC would build a whole walk on the stack and stall in copying it. */
static inline void start_walk(trie_walk *walk, const rk_trie *trie, const uint8_t *bytes,
                              size_t len) {
    walk->bytes = bytes;
    walk->len = (uint32_t)len;
    walk->hash = 0;
    walk->depth = (uint32_t)trie->common;
}

/* The last word may overlap bytes already hashed, which all keys of a node have in common. */
static inline void deepen(const rk_window_hasher *hasher, trie_walk *walk, size_t depth) {
    const size_t last = rk_min(depth, 8);
    uint64_t hash = walk->hash;

    for (size_t at = walk->depth; at + 8 < depth; at += 8)
        hash = rk_mix_word(hasher, hash, rk_load8(walk->bytes + at));
    walk->hash = rk_mix_word(hasher, hash, rk_load8(walk->bytes + depth - last) << 8 * (8 - last));
    walk->depth = (uint32_t)depth;
}

static inline rk_trie_bucket *home_bucket(const rk_trie *trie, const trie_walk *walk) {
    return &trie->buckets[(walk->hash >> 32) * trie->bucket_count >> 32];
}

static inline uint8_t mark_of(const trie_walk *walk) {
    const uint8_t mark = (uint8_t)(walk->hash >> 24);
    return (uint8_t)(mark + (mark == 0));
}

/* The top bit of each byte for a place that has this mark, and perhaps for some after the first. */
static inline uint64_t places_marked(const rk_trie_bucket *bucket, uint8_t mark) {
    const uint64_t differences = rk_load8(bucket->marks) ^ mark * RK_EACH_BYTE;
    return (differences - RK_EACH_BYTE) & ~differences & RK_HIGH_BITS;
}

static inline bool is_full(const rk_trie_bucket *bucket) {
    return bucket->marks[BUCKET_NODES - 1] != 0;
}

static inline const rk_key *key_of(const rk_keys *keys, uint32_t node) {
    return &keys->key[node & RK_KEY_MASK];
}

/* How many bytes the string and a key agree in. Two words settle most, without a branch. */
static inline size_t agreement(const rk_host *host, const rk_keys *keys, const trie_walk *walk,
                               const rk_key *key) {
    const uint8_t *const a = walk->bytes, *const b = rk_key_bytes(keys, key);
    const size_t limit = rk_min(walk->len, key->len);

    if (limit > RK_KEY_PADDING)
        return host->kernels->common_prefix(a, b, limit);
    const uint64_t first = rk_load8(a) ^ rk_load8(b), second = rk_load8(a + 8) ^ rk_load8(b + 8);
    const uint64_t differences = first | (second & -(uint64_t)(first == 0));
    const size_t same = rk_lowest_bit(differences | (uint64_t)1 << 63) / 8 +
                        8 * (size_t)(first == 0) + (differences == 0);
    return rk_min(same, limit);
}

/* Whether `node`, whose key agrees with the string in `same` bytes, stands for the walk's prefix.
 *
 * A node does not record its depth, yet no other whose key has this prefix is mistaken for it.
 * Those above it go on, and no deeper than the prefix. Those below it were added later, so they are
 * not in the places that had to be passed to place it. */
static inline bool stands_for(const rk_keys *keys, uint32_t node, size_t same,
                              const trie_walk *walk) {
    return (same >= walk->depth) & (key_of(keys, node)->len >= walk->depth + node / GOES_ON);
}

/* The place of the node for the walk's prefix, or else the free one where it belongs. */
typedef struct {
    rk_trie_bucket *bucket;
    size_t at;
    size_t same; /* the bytes in which its key agrees with the string */
} node_place;

static inline node_place place_for(const rk_host *host, const rk_trie *trie, const rk_keys *keys,
                                   const trie_walk *walk) {
    for (rk_trie_bucket *bucket = home_bucket(trie, walk);;) {
        for (uint64_t rest = places_marked(bucket, mark_of(walk)); rest; rest &= rest - 1) {
            const size_t at = rk_lowest_bit(rest) / 8;
            const uint32_t node = bucket->nodes[at];
            const size_t same = node ? agreement(host, keys, walk, key_of(keys, node)) : 0;
            if (stands_for(keys, node, same, walk))
                return (node_place){bucket, at, same};
        }
        if (!is_full(bucket))
            return (node_place){bucket, rk_lowest_bit(places_marked(bucket, 0)) / 8, 0};
        bucket = bucket + 1 < trie->buckets + trie->bucket_count ? bucket + 1 : trie->buckets;
    }
}

/* The longest key that the string starts with, as far as its node tells. */
static inline uint32_t longest_by(const rk_keys *keys, uint32_t node, size_t same) {
    const rk_key *const key = key_of(keys, node);
    const uint32_t is_whole = -(uint32_t)(same == key->len);
    return (node & RK_KEY_MASK & is_whole) | (key->shorter & ~is_whole);
}

static void put_node(node_place place, const trie_walk *walk, uint32_t number) {
    place.bucket->marks[place.at] = mark_of(walk);
    place.bucket->nodes[place.at] = number;
}

/* Takes a key to the first node on its way that it cannot skip. */
static inline void start_adding(const rk_host *host, const rk_trie *trie, const rk_keys *keys,
                                const rk_key *key, trie_walk *walk) {
    start_walk(walk, trie, rk_key_bytes(keys, key), key->len);
    if (trie->last.key &&
        agreement(host, keys, walk, &keys->key[trie->last.key]) >= trie->last.depth) {
        walk->hash = trie->last.hash;
        walk->depth = trie->last.depth;
    } else {
        deepen(&host->hasher, walk, trie->first_depth);
    }
}

uint32_t rk_trie_add(rk_host *host, rk_trie *trie, const rk_keys *keys, uint32_t number) {
    const rk_key *const added = &keys->key[number];
    trie_walk walk;
    uint32_t longest = 0;

    start_adding(host, trie, keys, added, &walk);
    for (size_t steps = walk.depth > trie->first_depth ? LONG_WAY : 0;; steps++) {
        const node_place place = place_for(host, trie, keys, &walk);
        uint32_t *const node = &place.bucket->nodes[place.at];
        const rk_key *const held = key_of(keys, *node);

        if (steps >= LONG_WAY) {
            trie->last.key = number;
            trie->last.depth = walk.depth;
            trie->last.hash = walk.hash;
        }
        if (*node)
            longest = longest_by(keys, *node, place.same);
        if (place.same == added->len || rk_should_stop(host, held->len / BYTES_PER_WORK))
            return longest;
        if (held->len <= walk.depth) {
            put_node(place, &walk, number);
            return longest;
        }
        if (!(*node & GOES_ON)) {
            /* The key that had this node to itself gets one further down. */
            trie_walk own = {rk_key_bytes(keys, held), walk.hash, held->len, walk.depth, *node, 0};
            *node |= GOES_ON;
            deepen(&host->hasher, &own, held->len);
            put_node(place_for(host, trie, keys, &own), &own, own.node);
        }
        deepen(&host->hasher, &walk, held->len);
    }
}

uint32_t rk_trie_find_one(const rk_host *host, const rk_trie *trie, const rk_keys *keys,
                          rk_bytes string, int64_t *credit) {
    trie_walk walk;
    uint32_t longest = 0;

    start_walk(&walk, trie, string.data, string.len);
    for (size_t depth = trie->first_depth; depth <= string.len && *credit >= 0;) {
        const size_t hashed = depth - walk.depth;
        deepen(&host->hasher, &walk, depth);
        const node_place place = place_for(host, trie, keys, &walk);
        const uint32_t node = place.bucket->nodes[place.at];

        *credit -= (int64_t)(LONE_STEP_WORK +
                             (hashed + place.same / COMPARED_PER_HASHED) / BYTES_PER_WORK);
        if (node)
            longest = longest_by(keys, node, place.same);
        if (!(node & GOES_ON))
            break;
        depth = key_of(keys, node)->len;
    }
    return longest;
}

/* Walks that take their steps together. A set of them is a word with a bit for each. */
typedef struct {
    rk_host *host;
    rk_trie trie;
    rk_keys keys;
    int64_t credit;
    trie_walk walks[WALKS_ABREAST];
    uint64_t successful; /* those that have found a key */
} trie_party;

static inline bool can_pay(trie_party *party, size_t work) {
    party->credit -= (int64_t)work;
    return party->credit >= 0 && !rk_should_stop(party->host, work);
}

/* Short strings are paid for by the step. */
static inline bool can_read(trie_party *party, size_t len) {
    return len <= STEP_WORK * BYTES_PER_WORK || can_pay(party, len / BYTES_PER_WORK);
}

/* These return the walks that go on. */

RK_APART uint64_t start_walks(trie_party *party, rk_bytes text, const uint8_t *tail,
                              const uint16_t *places, size_t count) {
    const rk_trie trie = party->trie;
    const rk_window_hasher hasher = party->host->hasher;

    for (size_t i = 0; i < count; i++) {
        const size_t len = text.len - places[i];
        trie_walk *const walk = &party->walks[i];

        if (!can_read(party, trie.first_depth - trie.common))
            return 0;
        start_walk(walk, &trie, len < RK_KEY_PADDING ? tail - len : text.data + places[i], len);
        deepen(&hasher, walk, trie.first_depth);
        rk_prefetch(home_bucket(&trie, walk), 0);
    }
    return rk_low_bits(count);
}

RK_APART uint64_t deepen_walks(trie_party *party, uint64_t walks) {
    for (uint64_t rest = walks; rest; rest &= rest - 1) {
        trie_walk *const walk = &party->walks[rk_lowest_bit(rest)];
        const size_t depth = key_of(&party->keys, walk->node)->len;

        if (!can_read(party, depth - walk->depth))
            return 0;
        deepen(&party->host->hasher, walk, depth);
        rk_prefetch(home_bucket(&party->trie, walk), 0);
    }
    return walks;
}

RK_APART uint64_t guess_nodes(trie_party *party, uint64_t walks) {
    const rk_trie trie = party->trie;
    uint64_t going = 0;

    for (; walks; walks &= walks - 1) {
        trie_walk *const walk = &party->walks[rk_lowest_bit(walks)];
        const rk_trie_bucket *const bucket = home_bucket(&trie, walk);
        const uint64_t marked = places_marked(bucket, mark_of(walk));

        walk->node = bucket->nodes[rk_lowest_bit(marked | (uint64_t)1 << 63) / 8];
        going |= (uint64_t)((marked != 0) | is_full(bucket)) << rk_lowest_bit(walks);
        rk_prefetch(key_of(&party->keys, walk->node), 0);
    }
    return going;
}

/* A wrong guess is rare, and is put right one walk at a time. */
RK_APART uint64_t confirm_nodes(trie_party *party, uint64_t walks) {
    const rk_keys *const keys = &party->keys;
    uint64_t going = 0, successful = 0;
    size_t steps = 0;

    for (; walks; walks &= walks - 1, steps++) {
        const size_t i = rk_lowest_bit(walks);
        trie_walk *const walk = &party->walks[i];
        size_t same = agreement(party->host, keys, walk, key_of(keys, walk->node));

        if (!can_read(party, same / COMPARED_PER_HASHED))
            return 0;
        if (!stands_for(keys, walk->node, same, walk)) {
            const node_place place = place_for(party->host, &party->trie, keys, walk);
            walk->node = place.bucket->nodes[place.at];
            same = place.same;
            if (walk->node == 0)
                continue;
        }
        const uint32_t node = walk->node, longest = longest_by(keys, node, same);
        going |= (uint64_t)(node / GOES_ON & (key_of(keys, node)->len <= walk->len)) << i;
        successful |= (uint64_t)(longest != 0) << i;
        walk->longest = longest;
    }
    party->successful |= successful;
    return can_pay(party, steps * STEP_WORK) ? going : 0;
}

void rk_trie_find(rk_host *host, const rk_trie *trie, const rk_keys *keys, rk_bytes text,
                  const uint16_t *places, size_t count, rk_key_starts *found, int64_t *credit) {
    trie_party party;
    size_t listed = 0;

    party.host = host;
    party.trie = *trie;
    party.keys = *keys;
    party.credit = *credit;

    /* Strings near the end of the text are read from a copy that has room after it. */
    uint8_t copy[2 * RK_KEY_PADDING] = {0}, *const tail = copy + RK_KEY_PADDING;
    const size_t last_len = rk_min(text.len, RK_KEY_PADDING);
    if (text.len - places[count - 1] < RK_KEY_PADDING)
        memcpy(tail - last_len, text.data + text.len - last_len, last_len);

    for (size_t first = 0; first < count; first += WALKS_ABREAST) {
        uint64_t going =
            start_walks(&party, text, tail, places + first, rk_min(count - first, WALKS_ABREAST));

        for (party.successful = 0; going;)
            going = deepen_walks(&party, confirm_nodes(&party, guess_nodes(&party, going)));
        /* Not sooner, so that a text without a match allocates nothing. */
        if (party.successful && found->capacity < count &&
            !rk_key_starts_reserve(host, found, count))
            break;
        for (uint64_t rest = party.successful; rest; rest &= rest - 1) {
            const size_t i = rk_lowest_bit(rest);
            found->start[listed++] = (rk_key_start){places[first + i], party.walks[i].longest};
        }
    }
    *credit = party.credit;
    found->count = listed;
}
