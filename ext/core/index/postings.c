/* A radix sort in two passes, each of which stays within the cache. Windows wait on a stage, and
 * when that is full are sorted into a *run* of buckets, by their first two digits. At the end each
 * bucket is collected from all the runs, and sorted by the other two digits, its *low* ones. */
#include "core/index/postings.h"

/* On the stage a window is its four digits as they stand in memory, less the bits that it drops. */
#define STAGED_BITS UINT32_C(0x3F3F3FFF)

enum {
    LOW_BITS = 2 * RK_TAIL_BITS,
    LOW_VALUES = 1 << LOW_BITS,
    BUCKETS = 1 << (RK_WINDOW_BITS - LOW_BITS),

    /* The stage and a run together fit in the second-level cache, and its places in 16 bits. */
    STAGE_ROOM = UINT16_MAX,
    FULL_STAGE = STAGE_ROOM - RK_MAX_PIECE - RK_WINDOW_DIGITS,
    STAGED_CELLS = 1 << 8,

    /* Most windows of a long cell are repeats. A small table of recent ones catches nearly all. */
    RECENT_BITS = 12,
    RECENT_CELLS = 63, /* that the spare bits of its entries tell apart; all ones is none */

    AT_ONCE = 4,
    POSTING_WORK = 4,
};

typedef struct {
    uint16_t number, len;
} bucket;

/* Its memory holds the buckets, up to one numbered BUCKETS, and then their lows and cells. */
typedef struct {
    uint8_t *memory;
    size_t capacity;
    size_t first_cell; /* from which its cells count */

    /* What has not been drained yet. */
    const bucket *buckets;
    const uint16_t *lows;
    const uint8_t *cells;
} run;

struct rk_postings {
    rk_host *host;
    size_t count;
    run *runs; /* those beyond `run_count` wait to be used again */
    size_t run_count, runs_made, run_capacity;
    uint16_t *sorted;
    size_t sorted_capacity;
    size_t recent_epoch;
    size_t staged, first_staged_cell;

    /* These are all 0 between two uses. */
    uint16_t staged_lens[STAGED_CELLS];
    uint16_t bucket_places[BUCKETS]; /* by the staged form of the two digits */
    uint32_t low_places[LOW_VALUES];

    uint32_t recent[1 << RECENT_BITS];
    uint32_t stage[STAGE_ROOM];
};

rk_postings *rk_postings_new(rk_host *host) {
    rk_postings *const postings = rk_allocate(host, 1, sizeof *postings);
    if (postings) {
        memset(postings, 0, offsetof(rk_postings, recent));
        postings->host = host;
        postings->recent_epoch = SIZE_MAX;
    }
    return postings;
}

void rk_postings_free(rk_postings *postings) {
    if (!postings)
        return;
    for (size_t i = 0; i < postings->runs_made; i++)
        rk_release(postings->host, postings->runs[i].memory);
    rk_release(postings->host, postings->runs);
    rk_release(postings->host, postings->sorted);
    rk_release(postings->host, postings);
}

size_t rk_postings_count(const rk_postings *postings) {
    return postings->count;
}

/* NULL on failure. */
static run *add_run(rk_postings *postings, size_t size) {
    if (postings->run_count == postings->runs_made) {
        run *const runs = rk_reserve(postings->host, postings->runs, &postings->run_capacity,
                                     postings->runs_made + 1, sizeof *runs);
        if (!runs)
            return NULL;
        postings->runs = runs;
        runs[postings->runs_made++] = (run){0};
    }
    run *const added = &postings->runs[postings->run_count];
    uint8_t *const memory = rk_reserve(postings->host, added->memory, &added->capacity, size, 1);
    if (!memory)
        return NULL;
    /* Memory comes into the cache far sooner in order than at random. */
    added->memory = memset(memory, 0, size);
    postings->run_count++;
    return added;
}

static size_t staged_form(size_t bucket_number) {
    return bucket_number >> RK_TAIL_BITS | bucket_number % 64 << 8;
}

/* Lists the buckets that the stage has windows for, and turns their counts into places. */
static void lay_out_buckets(uint16_t *places, bucket *out) {
    uint16_t place = 0;
    for (size_t number = 0; number < BUCKETS; number++) {
        const uint16_t len = places[staged_form(number)];
        if (len > 0) {
            *out++ = (bucket){(uint16_t)number, len};
            places[staged_form(number)] = place;
            place += len;
        }
    }
    *out = (bucket){BUCKETS, 0};
}

static bool clear_stage(rk_postings *postings) {
    uint16_t *const places = postings->bucket_places;
    const uint32_t *window = postings->stage;
    const size_t count = postings->staged;
    size_t bucket_count = 1;

    for (size_t i = 0; i < count; i++)
        places[window[i] % BUCKETS]++;
    for (size_t i = 0; i < BUCKETS; i++)
        bucket_count += places[i] > 0;
    run *const added = add_run(postings, bucket_count * sizeof(bucket) + count * 3);
    if (!added)
        return false;

    bucket *const buckets = (bucket *)(void *)added->memory;
    uint16_t *const lows = (uint16_t *)(void *)(buckets + bucket_count);
    uint8_t *const cells = (uint8_t *)(lows + count);
    lay_out_buckets(places, buckets);
    for (size_t cell = 0; cell < STAGED_CELLS; cell++) {
        for (const uint32_t *end = window + postings->staged_lens[cell]; window < end; window++) {
            const uint32_t staged = *window;
            const size_t place = places[staged % BUCKETS]++;
            lows[place] = (uint16_t)((staged >> 16 & 63) << RK_TAIL_BITS | staged >> 24);
            cells[place] = (uint8_t)cell;
        }
    }
    *added =
        (run){added->memory, added->capacity, postings->first_staged_cell, buckets, lows, cells};
    memset(places, 0, sizeof postings->bucket_places);
    memset(postings->staged_lens, 0, sizeof postings->staged_lens);
    postings->count += bucket_count;
    postings->staged = 0;
    return true;
}

static inline bool is_new(uint32_t *recent, uint32_t window, uint32_t tag) {
    uint32_t *const entry = &recent[rk_scatter(window, RECENT_BITS)];
    const uint32_t before = *entry;
    *entry = window | tag;
    return before != (window | tag);
}

/* Lists the piece's windows, less those that the cell is known to have. Returns how many. Where a
 * window goes depends on the table, so it is asked about several before any is stored. */
RK_APART size_t roll(uint32_t *recent, size_t cell, rk_bytes piece, uint32_t *out) {
    const uint32_t number = (uint32_t)(cell % RECENT_CELLS);
    const uint32_t tag = (number << 14 | number << 20 | number << 26) & ~STAGED_BITS;
    const uint8_t *digit = piece.data, *const end = piece.data + piece.len;
    size_t count = 0;

    while (end - digit >= 2 * AT_ONCE) {
        uint32_t windows[AT_ONCE];
        size_t kept[AT_ONCE];
        const bool has_leads = rk_load4(digit) & 0x80808080u;
        RK_UNROLLED
        for (size_t i = 0; i < AT_ONCE; i++) {
            windows[i] = (uint32_t)rk_load4(digit) & STAGED_BITS;
            digit += has_leads ? 1 + (*digit >= RK_FIRST_LEAD_DIGIT) : 1;
        }
        RK_UNROLLED
        for (size_t i = 0; i < AT_ONCE; i++)
            kept[i] = is_new(recent, windows[i], tag);
        RK_UNROLLED
        for (size_t i = 0; i < AT_ONCE; i++) {
            out[count] = windows[i];
            count += kept[i];
        }
    }
    for (; digit < end; digit += 1 + (*digit >= RK_FIRST_LEAD_DIGIT)) {
        out[count] = (uint32_t)rk_load4(digit) & STAGED_BITS;
        count += is_new(recent, out[count], tag);
    }
    return count;
}

bool rk_postings_add(rk_postings *postings, size_t cell, rk_bytes piece) {
    if (postings->staged > 0 &&
        (postings->staged >= FULL_STAGE || cell - postings->first_staged_cell >= STAGED_CELLS) &&
        !clear_stage(postings))
        return false;
    if (postings->staged == 0)
        postings->first_staged_cell = cell;
    if (postings->recent_epoch != cell / RECENT_CELLS) {
        postings->recent_epoch = cell / RECENT_CELLS;
        memset(postings->recent, 0xFF, sizeof postings->recent);
    }
    const size_t count = roll(postings->recent, cell, piece, postings->stage + postings->staged);
    postings->staged_lens[cell - postings->first_staged_cell] += (uint16_t)count;
    postings->staged += count;
    postings->count += count;
    return true;
}

static size_t len_of_bucket(const run *from, size_t number) {
    return from->buckets->number == number ? from->buckets->len : 0;
}

/* Lists the bucket's lows, and gives each a place. Returns how many there are. */
static size_t lay_out_lows(rk_postings *postings, size_t number, uint16_t *out, uint32_t *total) {
    uint32_t *const places = postings->low_places;
    uint64_t present[LOW_VALUES / 64] = {0};
    size_t low_count = 0;

    for (const run *from = postings->runs; from < postings->runs + postings->run_count; from++) {
        const uint16_t *low = from->lows, *const end = low + len_of_bucket(from, number);
        for (; low < end; low++) {
            if (places[*low]++ == 0)
                present[*low / 64] |= (uint64_t)1 << *low % 64;
        }
    }
    for (size_t word = 0; word < RK_COUNT_OF(present); word++) {
        for (uint64_t bits = present[word]; bits; bits &= bits - 1) {
            const size_t low = word * 64 + rk_lowest_bit(bits);
            const uint32_t count = places[low];
            out[low_count++] = (uint16_t)low;
            places[low] = *total;
            *total += count;
        }
    }
    return low_count;
}

static void take_from_run(run *from, size_t len, uint32_t *places, uint16_t *sorted) {
    const run was = *from;
    for (size_t i = 0; i < len; i++)
        sorted[places[was.lows[i]]++] = (uint16_t)(was.first_cell + was.cells[i]);
    from->buckets++;
    from->lows += len;
    from->cells += len;
    /* There are too many runs for the processor to follow by itself. */
    rk_prefetch(from->lows, RK_BLOCK);
    rk_prefetch(from->lows, 2 * RK_BLOCK);
    rk_prefetch(from->cells, RK_BLOCK);
}

static bool drain_bucket(rk_postings *postings, size_t number, rk_window_taker *take,
                         void *context) {
    uint32_t *const places = postings->low_places;
    uint16_t lows[LOW_VALUES];
    uint32_t total = 0;
    const size_t low_count = lay_out_lows(postings, number, lows, &total);
    uint16_t *const sorted = rk_reserve(postings->host, postings->sorted,
                                        &postings->sorted_capacity, total, sizeof *sorted);

    if (!sorted)
        return false;
    postings->sorted = sorted;
    for (run *from = postings->runs; from < postings->runs + postings->run_count; from++) {
        if (from->buckets->number == number)
            take_from_run(from, from->buckets->len, places, sorted);
    }
    for (size_t i = 0, start = 0; i < low_count; i++) {
        const size_t end = places[lows[i]];
        places[lows[i]] = 0;
        if (rk_should_stop(postings->host, (end - start) * POSTING_WORK) ||
            !take(context, (uint32_t)(number << LOW_BITS | lows[i]), sorted + start, end - start))
            return false;
        start = end;
    }
    return true;
}

static size_t next_bucket(const rk_postings *postings) {
    size_t number = BUCKETS;
    for (size_t i = 0; i < postings->run_count; i++)
        number = rk_min(number, postings->runs[i].buckets->number);
    return number;
}

bool rk_postings_drain(rk_postings *postings, rk_window_taker *take, void *context) {
    if (!clear_stage(postings))
        return false;
    for (size_t number; (number = next_bucket(postings)) != BUCKETS;) {
        if (!drain_bucket(postings, number, take, context))
            return false;
    }
    postings->count = postings->run_count = 0;
    postings->recent_epoch = SIZE_MAX;
    return true;
}
