/* Each document in turn is read once, and tallies what it shares with all the others. */
#include "core/pairs/pairs.h"

enum { HOLDER_WORK = 8, PAIR_WORK = 64 };

/* What the document being read shares with another, in its own characters. */
typedef struct {
    uint32_t covered, longest;
    uint32_t start, end; /* of the last unbroken stretch */
    uint32_t last_pair;  /* 1 + the last so far whose `b` is the other; it outlasts the reading */
} pair_tally;

typedef struct {
    rk_pairs *pairs;
    rk_host *host;
    pair_tally *tallies; /* for each document */
    uint32_t *met;       /* the documents whose tallies are not empty */
    size_t met_count;
} pair_census;

void rk_pairs_free(rk_pairs *pairs) {
    const rk_host *const host = pairs->collection.host;
    rk_collection_free(&pairs->collection);
    rk_groups_free(host, &pairs->groups);
    rk_release(host, pairs->heap);
}

static void tally_stretch(pair_census *census, rk_group group, uint32_t start, uint32_t end) {
    const uint32_t *const holders = census->pairs->groups.holders + group.first;

    for (size_t i = 0; i < group.count; i++) {
        pair_tally *const tally = &census->tallies[holders[i]];
        if (tally->covered == 0)
            census->met[census->met_count++] = holders[i];
        if (start > tally->end)
            tally->start = tally->end = start;
        tally->covered += end - tally->end;
        tally->end = end;
        tally->longest = (uint32_t)rk_max(tally->longest, end - tally->start);
    }
}

/* Windows in a row that have the same holders are tallied as one, so that a passage that many
 * documents hold costs a step for each of them, and not for each of their characters. */
static bool tally_document(pair_census *census, const rk_collected *document) {
    const rk_groups *const groups = &census->pairs->groups;
    const uint32_t *const of_window = groups->of_window + document->first;
    const size_t count = document->end - document->first;
    const size_t width = rk_collection_width(&census->pairs->collection, document);

    for (size_t i = 0, start = 0; i < count; i++) {
        if (i % 4096 == 0 && rk_should_stop(census->host, HOLDER_WORK * rk_min(count - i, 4096)))
            return false;
        if (of_window[i] == 0) {
            start = i + 1;
            continue;
        }
        const rk_group group = groups->group[of_window[i]];
        if (i + 1 < count && of_window[i + 1] &&
            groups->group[of_window[i + 1]].first == group.first)
            continue;
        tally_stretch(census, group, (uint32_t)start, (uint32_t)(i + width));
        start = i + 1;
        if (rk_should_stop(census->host, group.count * HOLDER_WORK))
            return false;
    }
    return true;
}

static bool open_pair(pair_census *census, size_t a, size_t b) {
    rk_pairs *const pairs = census->pairs;
    pair_tally *const tally = &census->tallies[b];

    if (pairs->count == RK_MOST_PAIRS) {
        pairs->excess = RK_TOO_MANY_PAIRS;
        return false;
    }
    rk_pair *const heap =
        rk_reserve(census->host, pairs->heap, &pairs->capacity, pairs->count + 1, sizeof *heap);
    if (!heap)
        return false;
    pairs->heap = heap;
    heap[pairs->count++] = (rk_pair){.a = (uint32_t)a,
                                     .b = (uint32_t)b,
                                     .a_covered = tally->covered,
                                     .longest = tally->longest,
                                     .earlier = tally->last_pair};
    tally->last_pair = (uint32_t)pairs->count;
    return true;
}

/* Completes the document's pairs with earlier ones, opens those with later ones, and empties the
 * tallies. */
static bool book_tallies(pair_census *census, size_t document) {
    rk_pairs *const pairs = census->pairs;

    for (size_t at = census->tallies[document].last_pair;
         at > 0 && !rk_should_stop(census->host, PAIR_WORK); at = pairs->heap[at - 1].earlier) {
        rk_pair *const pair = &pairs->heap[at - 1];
        pair->b_covered = census->tallies[pair->a].covered;

        const double of_a = rk_pairs_coverage(pairs, pair->a, pair->a_covered);
        const double of_b = rk_pairs_coverage(pairs, pair->b, pair->b_covered);
        pair->share = of_a > of_b ? of_a : of_b;
    }
    while (census->met_count > 0) {
        const size_t other = census->met[--census->met_count];
        if (rk_should_stop(census->host, PAIR_WORK) ||
            (other > document && !open_pair(census, document, other)))
            return false;
        census->tallies[other] = (pair_tally){.last_pair = census->tallies[other].last_pair};
    }
    return census->host->status == RK_OK;
}

static bool take_census(rk_pairs *pairs) {
    const rk_collection *const collection = &pairs->collection;
    pair_census census = {.pairs = pairs, .host = collection->host};

    census.tallies = rk_allocate_zeroed(census.host, collection->count, sizeof *census.tallies);
    census.met = rk_allocate(census.host, collection->count, sizeof *census.met);
    bool taken = census.tallies && census.met;
    for (size_t i = 0; i < collection->count && taken; i++)
        taken = tally_document(&census, &collection->documents[i]) && book_tallies(&census, i);
    rk_release(census.host, census.tallies);
    rk_release(census.host, census.met);
    return taken;
}

static bool ranks_before(const rk_pair *x, const rk_pair *y) {
    if (x->share != y->share)
        return x->share > y->share;
    return x->a != y->a ? x->a < y->a : x->b < y->b;
}

/* Puts `pair` into the heap at the free place `at`, or below it. */
static void sink_pair(rk_pairs *pairs, size_t at, rk_pair pair) {
    rk_pair *const heap = pairs->heap;

    for (size_t child; (child = 2 * at + 1) < pairs->count; at = child) {
        child += child + 1 < pairs->count && ranks_before(&heap[child + 1], &heap[child]);
        if (!ranks_before(&heap[child], &pair))
            break;
        heap[at] = heap[child];
    }
    heap[at] = pair;
}

bool rk_pairs_find(rk_pairs *pairs, const rk_records *members, uint64_t min_len, uint64_t most,
                   unsigned options) {
    rk_collection *const collection = &pairs->collection;

    pairs->count = 0;
    pairs->excess = RK_WITHIN_LIMITS;
    if (!rk_collection_load(collection, members, min_len, options)) {
        if (collection->window_end > RK_MOST_COLLECTED_WINDOWS)
            pairs->excess = RK_TOO_MANY_WINDOWS;
        return false;
    }
    if (!rk_groups_find(&pairs->groups, collection, most))
        return false;

    const uint64_t largest = pairs->groups.largest;
    if (largest * (largest - 1) / 2 > RK_MOST_PAIRS) {
        pairs->excess = RK_TOO_MANY_PAIRS;
        return false;
    }
    if (!take_census(pairs))
        return false;
    /* A heap needs no room of its own, and under a LIMIT most of the sorting is never done. */
    for (size_t at = pairs->count / 2; at-- > 0 && !rk_should_stop(collection->host, PAIR_WORK);)
        sink_pair(pairs, at, pairs->heap[at]);
    return collection->host->status == RK_OK;
}

bool rk_pairs_next(rk_pairs *pairs, rk_pair *pair) {
    if (pairs->count == 0)
        return false;
    *pair = pairs->heap[0];
    pairs->count--;
    sink_pair(pairs, 0, pairs->heap[pairs->count]);
    return true;
}
