/* A radix sort in two passes. As postings come, they go to the bucket of their window's first two
 * digits; a bucket is then small enough to be sorted by the other two within the cache. */
#include "core/index/postings.h"

enum {
    LOW_BITS = 2 * RK_TAIL_BITS,
    LOW_VALUES = 1 << LOW_BITS,
    BUCKETS = 1 << (RK_WINDOW_BITS - LOW_BITS),

    /* A bucket is a chain of chunks, each of which starts with the place of the next. */
    CHUNK_WORDS = 64,
    FIRST_POOL_WORDS = 1 << 16,
    MAX_POOL_WORDS = (RK_MAX_POSTINGS + 2 * RK_MAX_PIECE) / (CHUNK_WORDS - 1) * CHUNK_WORDS +
                     (BUCKETS + 2) * CHUNK_WORDS,

    /* Most windows of a long cell are repeats. A small table of recent ones catches nearly all. */
    RECENT_BITS = 13,
    RECENT_CELLS = 1 << (31 - RK_WINDOW_BITS), /* that its entries tell apart; all ones is none */

    POSTING_WORK = 4,
};

struct rk_postings {
    rk_host *host;
    size_t count;
    uint32_t *pool;
    size_t pool_used, pool_capacity;
    uint16_t *sorted;
    size_t sorted_capacity;

    size_t recent_epoch;
    uint32_t recent[1 << RECENT_BITS];
    uint32_t fresh[RK_MAX_PIECE + RK_WINDOW_DIGITS];

    uint32_t bucket_end[BUCKETS];   /* the place after its last posting; 0 if it has none */
    uint32_t bucket_start[BUCKETS]; /* the place of its first chunk */
    uint32_t low_places[LOW_VALUES];
};

static void clear(rk_postings *postings) {
    postings->count = postings->pool_used = 0;
    postings->recent_epoch = SIZE_MAX;
    memset(postings->bucket_end, 0, sizeof postings->bucket_end);
    memset(postings->low_places, 0, sizeof postings->low_places);
}

rk_postings *rk_postings_new(rk_host *host) {
    rk_postings *const postings = rk_allocate(host, 1, sizeof *postings);
    if (postings) {
        postings->host = host;
        postings->pool = NULL;
        postings->sorted = NULL;
        postings->pool_capacity = postings->sorted_capacity = 0;
        clear(postings);
    }
    return postings;
}

void rk_postings_free(rk_postings *postings) {
    if (postings) {
        rk_release(postings->host, postings->pool);
        rk_release(postings->host, postings->sorted);
        rk_release(postings->host, postings);
    }
}

size_t rk_postings_count(const rk_postings *postings) {
    return postings->count;
}

/* Lists the piece's windows, less those that the cell is known to have. Returns how many. */
RK_APART size_t roll(rk_postings *postings, size_t cell, rk_bytes piece) {
    const uint32_t tag = (uint32_t)(cell % RECENT_CELLS) << RK_WINDOW_BITS;
    const uint8_t *const digits = piece.data;
    uint32_t tails = (digits[1] & 63u) << RK_TAIL_BITS | (digits[2] & 63u);
    bool starts = true;
    size_t count = 0;

    for (size_t i = 0; i < piece.len; i++) {
        tails = (tails << RK_TAIL_BITS | (digits[i + 3] & 63u)) & ((1 << 3 * RK_TAIL_BITS) - 1);
        const uint32_t window = (uint32_t)digits[i] << 3 * RK_TAIL_BITS | tails;
        uint32_t *const recent = &postings->recent[window * 0x9E3779B1u >> (32 - RECENT_BITS)];
        const uint32_t entry = starts ? window | tag : UINT32_MAX;
        postings->fresh[count] = window;
        count += starts & (*recent != entry);
        *recent = entry;
        starts = digits[i] < RK_FIRST_LEAD_DIGIT;
    }
    return count;
}

/* Gives a bucket a new chunk, and returns the place for its next posting, or 0. The pool grows in
 * few steps, since each may copy it. */
RK_APART uint32_t extend(rk_postings *postings, size_t bucket) {
    const uint32_t chunk = (uint32_t)postings->pool_used, end = postings->bucket_end[bucket];

    if (chunk + CHUNK_WORDS > postings->pool_capacity) {
        const size_t words =
            chunk < MAX_POOL_WORDS / 16 ? rk_max(4 * chunk, FIRST_POOL_WORDS) : MAX_POOL_WORDS;
        uint32_t *const pool = rk_reallocate(postings->host, postings->pool, words, sizeof *pool);
        if (!pool)
            return 0;
        postings->pool = pool;
        postings->pool_capacity = words;
    }
    postings->pool_used += CHUNK_WORDS;
    *(end ? &postings->pool[end - CHUNK_WORDS] : &postings->bucket_start[bucket]) = chunk;
    return chunk + 1;
}

bool rk_postings_add(rk_postings *postings, size_t cell, rk_bytes piece) {
    if (postings->recent_epoch != cell / RECENT_CELLS) {
        postings->recent_epoch = cell / RECENT_CELLS;
        memset(postings->recent, 0xFF, sizeof postings->recent);
    }
    const size_t count = piece.len ? roll(postings, cell, piece) : 0;

    for (size_t i = 0; i < count; i++) {
        const uint32_t window = postings->fresh[i], bucket = window >> LOW_BITS;
        uint32_t place = postings->bucket_end[bucket];
        if (place % CHUNK_WORDS == 0 && (place = extend(postings, bucket)) == 0)
            return false;
        postings->pool[place] = window % LOW_VALUES << RK_CELL_BITS | (uint32_t)cell;
        postings->bucket_end[bucket] = place + 1;
    }
    postings->count += count;
    return true;
}

/* The postings of a bucket, a chunk at a time. */
typedef struct {
    const uint32_t *pool;
    uint32_t next_chunk, bucket_end;
    const uint32_t *posting, *end;
} chunk_walk;

static chunk_walk walk_bucket(const rk_postings *postings, size_t bucket) {
    return (chunk_walk){.pool = postings->pool,
                        .next_chunk = postings->bucket_start[bucket],
                        .bucket_end = postings->bucket_end[bucket]};
}

static inline bool next_chunk(chunk_walk *walk) {
    const uint32_t chunk = walk->next_chunk;
    if (chunk >= walk->bucket_end)
        return false;
    const bool is_last = chunk + CHUNK_WORDS >= walk->bucket_end;
    walk->posting = walk->pool + chunk + 1;
    walk->end = walk->pool + (is_last ? walk->bucket_end : chunk + CHUNK_WORDS);
    walk->next_chunk = is_last ? walk->bucket_end : walk->pool[chunk];
    RK_UNROLLED
    for (size_t offset = 0; offset <= CHUNK_WORDS * sizeof(uint32_t); offset += RK_BLOCK)
        rk_prefetch(walk->pool, walk->next_chunk * sizeof(uint32_t) + offset);
    return true;
}

static bool drain_bucket(rk_postings *postings, size_t bucket, rk_window_taker *take,
                         void *context) {
    uint32_t *const places = postings->low_places;
    uint16_t lows[LOW_VALUES];
    uint64_t present[LOW_VALUES / 64] = {0};
    size_t low_count = 0;
    uint32_t total = 0;

    for (chunk_walk walk = walk_bucket(postings, bucket); next_chunk(&walk);) {
        for (; walk.posting < walk.end; walk.posting++) {
            const uint32_t low = *walk.posting >> RK_CELL_BITS;
            if (places[low]++ == 0)
                present[low / 64] |= (uint64_t)1 << low % 64;
        }
    }
    for (size_t word = 0; word < RK_COUNT_OF(present); word++) {
        for (uint64_t bits = present[word]; bits; bits &= bits - 1) {
            const size_t low = word * 64 + rk_lowest_bit(bits);
            const uint32_t count = places[low];
            lows[low_count++] = (uint16_t)low;
            places[low] = total;
            total += count;
        }
    }

    uint16_t *const sorted = rk_reserve(postings->host, postings->sorted,
                                        &postings->sorted_capacity, total, sizeof *sorted);
    if (!sorted)
        return false;
    postings->sorted = sorted;
    for (chunk_walk walk = walk_bucket(postings, bucket); next_chunk(&walk);) {
        for (; walk.posting < walk.end; walk.posting++)
            sorted[places[*walk.posting >> RK_CELL_BITS]++] = (uint16_t)*walk.posting;
    }

    for (size_t i = 0, start = 0; i < low_count; i++) {
        const size_t end = places[lows[i]];
        places[lows[i]] = 0;
        if (rk_should_stop(postings->host, (end - start) * POSTING_WORK) ||
            !take(context, (uint32_t)(bucket << LOW_BITS | lows[i]), sorted + start, end - start))
            return false;
        start = end;
    }
    return true;
}

bool rk_postings_drain(rk_postings *postings, rk_window_taker *take, void *context) {
    bool drained = true;
    for (size_t bucket = 0; drained && bucket < BUCKETS; bucket++)
        drained = !postings->bucket_end[bucket] || drain_bucket(postings, bucket, take, context);
    clear(postings);
    return drained;
}
