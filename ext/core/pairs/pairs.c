/* Each document in turn is read once, and tallies what it shares with all the others. */
#include "core/pairs/pairs.h"

enum { HOLDER_WORK = 8, PAIR_WORK = 64, STEP = 1 << 12 /* between two looks for an interrupt */ };

/* What the document being read shares with another, in its own characters. */
typedef struct {
    uint32_t covered, longest;
    uint32_t start, end; /* of the last unbroken stretch */
    uint32_t next_reply; /* the other's first pair without a reply; it outlasts the reading */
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
    rk_release(host, pairs->list);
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
static bool tally_excerpt(pair_census *census, const rk_excerpt *excerpt) {
    const rk_collection *const collection = &census->pairs->collection;
    const rk_groups *const groups = &census->pairs->groups;
    const uint32_t *const of_window = groups->of_window + excerpt->first;
    const size_t count = rk_excerpt_end(excerpt) - excerpt->first;
    const size_t width = rk_collection_width(collection, &collection->documents[excerpt->document]);

    for (size_t i = 0, start = 0; i < count; i++) {
        if (rk_excerpt_stops_at(census->host, excerpt, excerpt->first + i))
            return false;
        rk_groups_look_ahead(groups, excerpt->first + i);
        if (of_window[i] == 0) {
            start = i + 1;
            continue;
        }
        const rk_group group = groups->group[of_window[i]];
        if (i + 1 < count && of_window[i + 1] &&
            groups->group[of_window[i + 1]].first == group.first)
            continue;
        tally_stretch(census, group, (uint32_t)(excerpt->character + start),
                      (uint32_t)(excerpt->character + i + width));
        start = i + 1;
        if (rk_should_stop(census->host, group.count * HOLDER_WORK))
            return false;
    }
    return true;
}

/* Opens the document's pairs with later ones, replies to those of earlier ones, and empties the
 * tallies. A reply goes to the next of the other's pairs, whichever that is. */
static bool book_tallies(pair_census *census, uint32_t document) {
    rk_pairs *const pairs = census->pairs;
    rk_pair *const list = pairs->list;

    census->tallies[document].next_reply = (uint32_t)pairs->count;
    while (census->met_count > 0 && !rk_should_stop(census->host, PAIR_WORK)) {
        const uint32_t other = census->met[--census->met_count];
        pair_tally *const tally = &census->tallies[other];

        if (other > document) {
            list[pairs->count++] = (rk_pair){
                .a = document, .b = other, .a_covered = tally->covered, .longest = tally->longest};
        } else if (other < document) {
            list[tally->next_reply++].reply = (rk_pair_reply){document, tally->covered};
        }
        *tally = (pair_tally){.next_reply = tally->next_reply};
    }
    if (pairs->count > RK_MOST_PAIRS)
        pairs->excess = RK_TOO_MANY_PAIRS;
    return pairs->count <= RK_MOST_PAIRS && census->host->status == RK_OK;
}

/* Brings each reply to its own pair, among those from `first` on that have the same `a`. Returns
 * where they end. */
static size_t match_replies(const pair_census *census, size_t first) {
    const rk_pairs *const pairs = census->pairs;
    rk_pair *const list = pairs->list;
    size_t end = first;

    for (; end < pairs->count && list[end].a == list[first].a; end++)
        census->tallies[list[end].reply.b].covered = list[end].reply.covered;
    for (rk_pair *pair = list + first;
         pair < list + end && !rk_should_stop(census->host, PAIR_WORK); pair++) {
        pair->b_covered = census->tallies[pair->b].covered;

        const double of_a = rk_pairs_coverage(pairs, pair->a, pair->a_covered);
        const double of_b = rk_pairs_coverage(pairs, pair->b, pair->b_covered);
        pair->share = of_a > of_b ? of_a : of_b;
    }
    return end;
}

/* The list gets room for as many pairs as there can be. Unused pages cost no time, while growing
 * would copy it, or move pages that the replies then come back to. */
static bool make_list(rk_pairs *pairs) {
    const rk_collection *const collection = &pairs->collection;
    const uint64_t bounds[] = {pairs->groups.most_pairs, rk_pairs_among(collection->count)};
    size_t room = RK_MOST_PAIRS + collection->count; /* the limit is checked after each document */

    for (size_t i = 0; i < RK_COUNT_OF(bounds); i++)
        room = bounds[i] < room ? (size_t)bounds[i] : room;
    rk_release(collection->host, pairs->list);
    pairs->list = rk_allocate(collection->host, room, sizeof *pairs->list);
    return pairs->list;
}

static bool take_census(rk_pairs *pairs) {
    const rk_collection *const collection = &pairs->collection;
    const rk_excerpts *const excerpts = &pairs->groups.excerpts;
    pair_census census = {.pairs = pairs, .host = collection->host};

    census.tallies = rk_allocate_zeroed(census.host, collection->count, sizeof *census.tallies);
    census.met = rk_allocate(census.host, collection->count, sizeof *census.met);
    bool taken = census.tallies && census.met;
    for (size_t i = 0; i < excerpts->count && taken; i++) {
        const rk_excerpt *const excerpt = &excerpts->list[i];
        taken = tally_excerpt(&census, excerpt) && (excerpt[1].document == excerpt->document ||
                                                    book_tallies(&census, excerpt->document));
    }
    for (size_t i = 0; i < pairs->count && taken && census.host->status == RK_OK;)
        i = match_replies(&census, i);
    rk_release(census.host, census.tallies);
    rk_release(census.host, census.met);
    return taken && census.host->status == RK_OK;
}

static bool ranks_before(const rk_pair *x, const rk_pair *y) {
    const bool is_earlier = ((uint64_t)x->a << 32 | x->b) < ((uint64_t)y->a << 32 | y->b);
    return (x->share > y->share) | ((x->share == y->share) & is_earlier);
}

static void swap_pairs(rk_pair *x, rk_pair *y) {
    const rk_pair kept = *x;
    *x = *y;
    *y = kept;
}

/* A quicksort, which needs no room of its own. Its pivots are drawn at random, and it recurses only
 * into the smaller part. */
static void rank_pairs(rk_host *host, rk_pair *pairs, size_t count) {
    for (uint64_t random = count; count > 1;) {
        size_t before = 0;

        random = random * host->hasher.first + host->hasher.second;
        swap_pairs(&pairs[(random * RK_GOLDEN >> 32) * count >> 32], &pairs[count - 1]);
        const rk_pair pivot = pairs[count - 1];
        /* Swapping every time costs less than a branch that cannot be predicted. */
        for (size_t i = 0; i < count - 1; i++) {
            const bool moves = ranks_before(&pairs[i], &pivot);
            swap_pairs(&pairs[i], &pairs[before]);
            before += moves;
            if (i % STEP == 0 && rk_should_stop(host, 8 * rk_min(count, STEP)))
                return;
        }
        swap_pairs(&pairs[before], &pairs[count - 1]);

        const size_t after = count - before - 1;
        rank_pairs(host, before < after ? pairs : pairs + before + 1, rk_min(before, after));
        pairs += before < after ? before + 1 : 0;
        count = rk_max(before, after);
    }
}

bool rk_pairs_find(rk_pairs *pairs, const rk_records *members, uint64_t min_len, uint64_t most,
                   unsigned options) {
    rk_collection *const collection = &pairs->collection;

    pairs->count = 0;
    pairs->excess = RK_WITHIN_LIMITS;
    if (!rk_collection_load(collection, members, min_len, options)) {
        if (collection->characters > RK_MOST_COLLECTED_CHARACTERS)
            pairs->excess = RK_TOO_MANY_CHARACTERS;
        return false;
    }
    if (!rk_groups_find(&pairs->groups, collection, most))
        return false;
    if (rk_pairs_among(pairs->groups.largest) > RK_MOST_PAIRS) {
        pairs->excess = RK_TOO_MANY_PAIRS;
        return false;
    }
    if (!make_list(pairs) || !take_census(pairs))
        return false;
    rank_pairs(collection->host, pairs->list, pairs->count);
    return collection->host->status == RK_OK;
}
