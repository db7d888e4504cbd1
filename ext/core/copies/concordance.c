/* The concordance is a counting sort of the windows by their hash, in two stages so that neither
 * writes all over memory: first onto shelves that each fit the cache, then each shelf into its
 * buckets. It takes ten bytes for each window. */
#include "core/copies/concordance.h"

#include "core/copies/census.h"

enum {
    WINDOWS_PER_BUCKET = 4,
    MOST_BUCKETS_PER_SHELF = 2048,
    WINDOWS_PER_SHELF = WINDOWS_PER_BUCKET * MOST_BUCKETS_PER_SHELF,
    CROWDED_BUCKET = 32, /* one with more entries is sorted by tag, and searched by halves */
    STEPS_PER_POLL = 1 << 12,
    SPARE_WORTH_KEEPING = 1 << 16, /* entries; only a repetitive document needs more */
};

void rk_concordance_free(rk_concordance *concordance) {
    if (!concordance->host)
        return;
    rk_release(concordance->host, concordance->entries);
    rk_release(concordance->host, concordance->bounds);
    rk_release(concordance->host, concordance->summaries);
    rk_release(concordance->host, concordance->spare);
    *concordance = (rk_concordance){0};
}

/* Like rk_reserve, for an array whose contents need not be kept. */
static void *renew_array(rk_host *host, void *array, size_t *capacity, size_t needed, size_t size) {
    if (array && needed <= *capacity)
        return array;
    rk_release(host, array);
    *capacity = needed;
    return rk_allocate(host, needed, size);
}

static rk_window_entry *spare_entries(rk_concordance *concordance, size_t count) {
    return concordance->spare =
               renew_array(concordance->host, concordance->spare, &concordance->spare_capacity,
                           count, sizeof *concordance->spare);
}

/* rk_should_stop for a loop whose steps are too small to account for one by one. */
static bool stops_at(rk_host *host, size_t step) {
    return step % STEPS_PER_POLL == STEPS_PER_POLL - 1 && rk_should_stop(host, 16 * STEPS_PER_POLL);
}

/* Scales 32 random bits to a number below `count`. */
static size_t one_of(size_t count, uint32_t bits) {
    return (size_t)((uint64_t)bits * count >> 32);
}

static uint32_t tag_of(rk_window_entry entry) {
    return (uint32_t)(entry >> 32);
}

static size_t shelf_of(size_t shelf_count, uint64_t key) {
    return one_of(shelf_count, (uint32_t)(key >> 32));
}

static size_t bucket_of(const rk_concordance *concordance, uint64_t key) {
    return shelf_of(concordance->shelf_count, key) * concordance->buckets_per_shelf +
           one_of(concordance->buckets_per_shelf, (uint32_t)key);
}

/* From the bits below those that choose the bucket. */
static uint32_t summary_bits(uint32_t tag) {
    return 1u << (tag >> 16 & 31) | 1u << (tag >> 11 & 31);
}

/* Turns counts into the places where each one's entries start. */
static void counts_to_starts(uint32_t *counts, size_t len, uint32_t first) {
    for (size_t i = 0; i < len; i++) {
        const uint32_t count = counts[i];
        counts[i] = first;
        first += count;
    }
}

/* The windows to index: those of a list, or if there is none, those of a walk. */
typedef struct {
    rk_window_walk walk;
    const rk_keyed_window *list;
    size_t count;
    size_t most_places; /* that are needed of a walk's equal windows, or 0 for all */
} window_supply;

/* What the first pass over the windows finds out for the second. */
typedef struct {
    uint32_t *ends;   /* of the shelves, as far as they are filled */
    uint64_t *wanted; /* a bit for each window, or NULL if all are */
    size_t count;
} shelving_plan;

static size_t supply_batch(window_supply *supply, rk_keyed_window windows[RK_WINDOW_BATCH]) {
    if (!supply->list)
        return rk_walk_on(&supply->walk, windows);
    const size_t count = rk_min(supply->count, RK_WINDOW_BATCH);
    memcpy(windows, supply->list, count * sizeof *windows);
    supply->list += count;
    supply->count -= count;
    return rk_should_stop(supply->walk.host, 4 * count) ? 0 : count;
}

/* Leaves in `plan->ends` where each shelf starts. */
static bool plan_shelves(const rk_concordance *concordance, window_supply supply,
                         shelving_plan *plan) {
    rk_host *const host = concordance->host;
    const size_t shelf_count = concordance->shelf_count;
    rk_census census = {.host = host, .text = supply.walk.text.data, .enough = supply.most_places};
    rk_keyed_window windows[RK_WINDOW_BATCH];

    plan->ends = rk_allocate_zeroed(host, shelf_count, sizeof *plan->ends);
    if (!plan->ends)
        return false;
    if (supply.most_places > 0 && rk_census_start(&census, supply.count))
        plan->wanted = rk_allocate(host, supply.count / RK_WINDOW_BATCH + 1, sizeof *plan->wanted);
    plan->count = 0;
    for (size_t batch = 0, count;
         host->status == RK_OK && (count = supply_batch(&supply, windows)) > 0; batch++) {
        uint64_t wanted = rk_low_bits(count);
        if (plan->wanted)
            wanted = plan->wanted[batch] = rk_census_take(&census, windows, count);
        for (; wanted; wanted &= wanted - 1, plan->count++)
            plan->ends[shelf_of(shelf_count, windows[rk_lowest_bit(wanted)].key)]++;
    }
    rk_release(host, census.slots);
    counts_to_starts(plan->ends, shelf_count, 0);
    return host->status == RK_OK;
}

static bool fill_shelves(const rk_concordance *concordance, window_supply supply,
                         shelving_plan plan) {
    const size_t shelf_count = concordance->shelf_count;
    rk_window_entry *const entries = concordance->entries;
    rk_keyed_window windows[RK_WINDOW_BATCH];

    for (size_t batch = 0, count; (count = supply_batch(&supply, windows)) > 0; batch++) {
        for (uint64_t wanted = plan.wanted ? plan.wanted[batch] : rk_low_bits(count); wanted;
             wanted &= wanted - 1) {
            const rk_keyed_window window = windows[rk_lowest_bit(wanted)];
            entries[plan.ends[shelf_of(shelf_count, window.key)]++] = window.key << 32 | window.end;
        }
        /* At first, every write is to a new page. */
        if (rk_should_stop(concordance->host, count * 128))
            break;
    }
    return concordance->host->status == RK_OK;
}

static bool copy_entries(rk_host *host, rk_window_entry *to, const rk_window_entry *from,
                         size_t count) {
    for (size_t done = 0; done < count; done += STEPS_PER_POLL) {
        const size_t step = rk_min(count - done, STEPS_PER_POLL);
        memcpy(to + done, from + done, step * sizeof *to);
        if (rk_should_stop(host, 16 * step))
            return false;
    }
    return true;
}

static bool is_one_tag(rk_host *host, const rk_window_entry *entries, size_t count) {
    size_t same = 0;
    while (same < count && tag_of(entries[same]) == tag_of(entries[0]) && !stops_at(host, same))
        same++;
    return same == count;
}

/* A stable quicksort by tag, which takes all the entries of one tag out in a single pass. It
 * recurses at most as deep as a bucket has tags, and those are few however crowded it is. */
static bool sort_by_tag(rk_concordance *concordance, rk_window_entry *entries, size_t count) {
    rk_host *const host = concordance->host;
    if (is_one_tag(host, entries, count))
        return true;

    rk_window_entry *const spare = concordance->spare; /* it has held the whole shelf */
    const uint32_t pivot = tag_of(entries[count / 2]);
    size_t lower = 0, equal = 0, higher = 0;
    for (size_t i = 0; i < count; i++) {
        if (tag_of(entries[i]) == pivot)
            spare[equal++] = entries[i];
        else if (tag_of(entries[i]) < pivot)
            entries[lower++] = entries[i];
        else
            spare[count - ++higher] = entries[i];
        if (stops_at(host, i))
            return false;
    }
    for (size_t i = 0; i < higher && !stops_at(host, i); i++)
        entries[lower + equal + i] = spare[count - 1 - i];
    return host->status == RK_OK && copy_entries(host, entries + lower, spare, equal) &&
           sort_by_tag(concordance, entries, lower) &&
           sort_by_tag(concordance, entries + lower + equal, higher);
}

/* Sorts the `count` entries of a shelf into its buckets. The bound before them is known. */
static bool arrange_shelf(rk_concordance *concordance, size_t shelf, size_t count,
                          bool repeats_only) {
    rk_host *const host = concordance->host;
    const size_t bucket_count = concordance->buckets_per_shelf;
    uint32_t *const bounds = concordance->bounds + shelf * bucket_count, *const ends = bounds + 1;
    uint32_t *const summaries = concordance->summaries + shelf * bucket_count;
    rk_window_entry *const entries = concordance->entries;
    const rk_window_entry *const shelved = entries + bounds[0];
    uint32_t seen[MOST_BUCKETS_PER_SHELF];

    memset(ends, 0, bucket_count * sizeof *ends);
    memset(summaries, 0, bucket_count * sizeof *summaries);
    /* A tag enters the summary once its bits have been seen, which may be from the start. */
    memset(seen, repeats_only ? 0 : 0xFF, bucket_count * sizeof *seen);
    for (size_t i = 0; i < count && !stops_at(host, i); i++) {
        const size_t bucket = one_of(bucket_count, tag_of(shelved[i]));
        const uint32_t bits = summary_bits(tag_of(shelved[i]));
        ends[bucket]++;
        summaries[bucket] |= bits & -(uint32_t)((seen[bucket] & bits) == bits);
        seen[bucket] |= bits;
    }
    if (is_one_tag(host, shelved, count)) { /* in order already, and it may be all the document */
        for (size_t i = 0; i < bucket_count; i++)
            ends[i] += bounds[i];
        return !rk_should_stop(host, 16 * bucket_count);
    }

    rk_window_entry *const spare = spare_entries(concordance, count);
    if (!spare || host->status != RK_OK || !copy_entries(host, spare, shelved, count))
        return false;
    counts_to_starts(ends, bucket_count, bounds[0]);
    for (size_t i = 0; i < count && !stops_at(host, i); i++)
        entries[ends[one_of(bucket_count, tag_of(spare[i]))]++] = spare[i];
    for (size_t i = 0; i < bucket_count && host->status == RK_OK; i++) {
        if (ends[i] - bounds[i] > CROWDED_BUCKET)
            sort_by_tag(concordance, entries + bounds[i], ends[i] - bounds[i]);
    }
    return host->status == RK_OK;
}

static bool make_shelves(rk_concordance *concordance, size_t shelf_count, size_t windows) {
    rk_host *const host = concordance->host;

    concordance->buckets_per_shelf =
        rk_min(windows / WINDOWS_PER_BUCKET / shelf_count + 1, MOST_BUCKETS_PER_SHELF);
    const size_t buckets = shelf_count * concordance->buckets_per_shelf;
    concordance->entries = renew_array(host, concordance->entries, &concordance->entry_capacity,
                                       windows, sizeof *concordance->entries);
    concordance->bounds = renew_array(host, concordance->bounds, &concordance->bound_capacity,
                                      buckets + 1, sizeof *concordance->bounds);
    concordance->summaries =
        renew_array(host, concordance->summaries, &concordance->summary_capacity, buckets,
                    sizeof *concordance->summaries);
    return concordance->entries && concordance->bounds && concordance->summaries;
}

static bool index_windows(rk_concordance *concordance, window_supply supply, bool repeats_only) {
    rk_host *const host = concordance->host;
    const size_t shelf_count =
        rk_max((supply.count + WINDOWS_PER_SHELF - 1) / WINDOWS_PER_SHELF, 1);
    uint32_t only_end = 0;
    shelving_plan plan = {&only_end, NULL, supply.count};

    concordance->shelf_count = shelf_count;
    bool built = (shelf_count == 1 || plan_shelves(concordance, supply, &plan)) &&
                 make_shelves(concordance, shelf_count, plan.count) &&
                 fill_shelves(concordance, supply, plan);
    if (built)
        concordance->bounds[0] = 0;
    for (size_t i = 0; i < shelf_count && built; i++)
        built = arrange_shelf(concordance, i, plan.ends[i] - (i > 0 ? plan.ends[i - 1] : 0),
                              repeats_only);

    if (shelf_count > 1)
        rk_release(host, plan.ends);
    rk_release(host, plan.wanted);
    if (concordance->spare_capacity > SPARE_WORTH_KEEPING) {
        rk_release(host, concordance->spare);
        concordance->spare = NULL;
    }
    return built;
}

bool rk_concordance_build(rk_concordance *concordance, const rk_document *document, size_t width,
                          size_t most_places, bool repeats_only) {
    concordance->host = document->folder.host;
    if (width != concordance->width)
        concordance->roller = rk_roller_make(concordance->host->base, RK_DEFAULT_MODULUS, width);
    concordance->width = width;

    const window_supply supply = {rk_concordance_walk(concordance, document), NULL,
                                  document->characters - width + 1, most_places};
    return index_windows(concordance, supply, repeats_only);
}

bool rk_concordance_sample(rk_concordance *concordance, const rk_document *document, size_t width,
                           size_t step) {
    concordance->host = document->folder.host;
    concordance->width = width;
    concordance->step = step;

    window_supply supply = {rk_concordance_walk(concordance, document), NULL,
                            (document->characters - width) / step + 1, 0};
    supply.walk.step = step;
    return index_windows(concordance, supply, false);
}

bool rk_concordance_list(rk_concordance *concordance, rk_host *host, const rk_keyed_window *windows,
                         size_t count) {
    concordance->host = host;
    return index_windows(concordance, (window_supply){{.host = host}, windows, count, 0}, false);
}

/* Each loop asks for the memory that the next one reads. */
bool rk_concordance_sift(const rk_concordance *concordance, rk_window_walk *walk, size_t after,
                         rk_keyed_window windows[RK_WINDOW_BATCH], size_t *count) {
    const size_t batch = rk_walk_on(walk, windows);
    size_t buckets[RK_WINDOW_BATCH], first = 0, kept = 0;

    while (first < batch && windows[first].end <= after)
        first++;
    for (size_t i = first; i < batch; i++) {
        buckets[i] = bucket_of(concordance, windows[i].key);
        rk_prefetch(&concordance->summaries[buckets[i]], 0);
    }
    for (size_t i = first; i < batch; i++) {
        const uint32_t missing =
            summary_bits((uint32_t)windows[i].key) & ~concordance->summaries[buckets[i]];
        windows[kept] = windows[i];
        buckets[kept] = buckets[i];
        kept += missing == 0;
    }
    for (size_t i = 0; i < kept; i++)
        rk_prefetch(&concordance->entries[concordance->bounds[buckets[i]]], 0);
    *count = kept;
    return batch > 0;
}

/* How many of `count` sorted entries are at most `bound`. */
static size_t entries_up_to(const rk_window_entry *entries, size_t count, rk_window_entry bound) {
    size_t first = 0;
    for (; count > 1; count -= count / 2)
        first += entries[first + count / 2] <= bound ? count / 2 : 0;
    return first + (count > 0 && entries[first] <= bound);
}

const uint32_t *rk_concordance_bucket(const rk_concordance *concordance, uint64_t key) {
    return concordance->bounds + bucket_of(concordance, key);
}

rk_namesakes rk_concordance_find(const rk_concordance *concordance, rk_keyed_window window) {
    const uint32_t *const bounds = rk_concordance_bucket(concordance, window.key);
    const size_t count = bounds[1] - bounds[0];
    const rk_window_entry *const entries = concordance->entries + bounds[0];
    const uint32_t tag = (uint32_t)window.key;
    const rk_window_entry tagged = window.key << 32;

    if (count <= CROWDED_BUCKET)
        return (rk_namesakes){entries, entries + count, tag};
    return (rk_namesakes){entries + entries_up_to(entries, count, tagged),
                          entries + entries_up_to(entries, count, tagged | UINT32_MAX), tag};
}
