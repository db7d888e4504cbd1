/* Two windows are equal and count if they have the same group, so no characters are compared here.
 * Runs are chosen greedily: first to cover `a`, and then what those leave of `b`. Until the end,
 * they are measured in characters. */
#include "core/pairs/evidence.h"

enum {
    MOST_PLACES = 32, /* of one window that are tried, for the one whose run goes furthest */
    WINDOW_WORK = 48, /* allows for a cache miss, or a share of a new page */
};

typedef struct {
    const uint32_t *groups; /* of its windows */
    size_t count;
} window_row;

typedef struct {
    rk_evidence *evidence;
    rk_host *host;
    size_t width;
    window_row own, other;
    bool own_is_b;
    uint32_t *later; /* for each window of the other: 1 + the next of its group, or 0 */
    uint32_t *reach; /* for each of its own: the furthest end of a run that starts there */
} run_cover;

/* Equal windows: from `start` to before `end`, and from `other` on in the other document. */
typedef struct {
    size_t start, end, other;
} window_run;

void rk_evidence_free(const rk_host *host, rk_evidence *evidence) {
    rk_document_free(&evidence->a);
    rk_document_free(&evidence->b);
    rk_release(host, evidence->found);
    rk_release(host, evidence->places);
    for (size_t i = 0; i < RK_COUNT_OF(evidence->scratch); i++)
        rk_release(host, evidence->scratch[i]);
}

static bool is_shared(const run_cover *cover, size_t window, size_t other) {
    const uint32_t group = cover->own.groups[window];
    return group != 0 && group == cover->other.groups[other] && !rk_should_stop(cover->host, 4);
}

/* The run through a shared window that ends latest. It goes back no further than `floor`, which
 * keeps the time linear where runs overlap. */
static window_run run_through(const run_cover *cover, size_t window, size_t floor) {
    size_t place = cover->evidence->places[cover->own.groups[window]];
    window_run best = {window, window + 1, place - 1};

    for (size_t tried = 0; place > 0 && tried < MOST_PLACES;
         tried++, place = cover->later[place - 1]) {
        const size_t limit = rk_min(cover->own.count - window, cover->other.count - (place - 1));
        size_t len = 1;
        while (len < limit && is_shared(cover, window + len, place - 1 + len))
            len++;
        if (window + len > best.end)
            best = (window_run){window, window + len, place - 1};
    }
    while (best.start > floor && best.other > 0 && is_shared(cover, best.start - 1, best.other - 1))
        best = (window_run){best.start - 1, best.end, best.other - 1};
    return best;
}

static bool add_run(const run_cover *cover, window_run run) {
    rk_evidence *const evidence = cover->evidence;
    const size_t len = run.end - run.start + cover->width - 1;
    const size_t a = cover->own_is_b ? run.other : run.start;
    const size_t b = cover->own_is_b ? run.start : run.other;
    rk_passage *const found = rk_reserve(cover->host, evidence->found, &evidence->capacity,
                                         evidence->count + 1, sizeof *found);
    if (!found)
        return false;
    evidence->found = found;
    found[evidence->count++] = (rk_passage){(uint32_t)a, (uint32_t)(a + len), (uint32_t)(b + len)};
    return true;
}

/* A shared window that holds a character which no run does waits for as long as a later one may
 * hold that character too, as the later makes fewer runs. */
static void cover_own(const run_cover *cover) {
    size_t covered = 0, floor = 0, waiting = 0, bare = SIZE_MAX;

    for (size_t i = 0; i <= cover->own.count && !rk_should_stop(cover->host, WINDOW_WORK); i++) {
        if (bare != SIZE_MAX && (i > bare || i == cover->own.count)) {
            const window_run run = run_through(cover, waiting, floor);
            if (!add_run(cover, run))
                return;
            covered = rk_max(covered, run.end + cover->width - 1);
            floor = waiting;
            bare = SIZE_MAX;
        }
        if (i == cover->own.count)
            return;
        covered = rk_max(covered, cover->reach[i]);
        if (bare < covered)
            bare = waiting + cover->width > covered ? covered : SIZE_MAX;
        if (cover->evidence->places[cover->own.groups[i]] > 0 && i + cover->width > covered) {
            waiting = i;
            bare = rk_min(bare, rk_max(i, covered));
        }
    }
}

static bool cover_side(const run_cover *cover) {
    rk_evidence *const evidence = cover->evidence;
    const uint32_t *const groups = cover->other.groups;

    for (size_t i = 0; i < cover->own.count && !rk_should_stop(cover->host, 8); i++)
        cover->reach[i] = 0;
    for (size_t i = 0; i < evidence->count && !rk_should_stop(cover->host, WINDOW_WORK); i++) {
        uint32_t *const reach = &cover->reach[rk_passage_source_start(evidence->found[i])];
        *reach = (uint32_t)rk_max(*reach, evidence->found[i].source_end);
    }
    for (size_t i = cover->other.count; i-- > 0 && !rk_should_stop(cover->host, WINDOW_WORK);) {
        cover->later[i] = evidence->places[groups[i]];
        evidence->places[groups[i]] = groups[i] ? (uint32_t)i + 1 : 0;
    }
    cover_own(cover);
    for (size_t i = 0; i < cover->other.count && !rk_should_stop(cover->host, WINDOW_WORK); i++)
        evidence->places[groups[i]] = 0;
    if (cover->host->status != RK_OK)
        evidence->place_count = 0; /* they may not be all 0 */
    return cover->host->status == RK_OK;
}

static bool make_room(rk_evidence *evidence, rk_host *host, size_t groups, size_t windows) {
    if (evidence->place_count <= groups) {
        rk_release(host, evidence->places);
        evidence->places = rk_allocate_zeroed(host, groups + 1, sizeof *evidence->places);
        evidence->place_count = evidence->places ? groups + 1 : 0;
    }
    for (size_t i = 0; i < RK_COUNT_OF(evidence->scratch); i++) {
        uint32_t *const words = rk_reserve(host, evidence->scratch[i],
                                           &evidence->scratch_capacity[i], windows, sizeof *words);
        if (!words)
            return false;
        evidence->scratch[i] = words;
    }
    return evidence->places != NULL;
}

/* Writes out the groups of all a document's windows. */
static window_row list_groups(const rk_pairs *pairs, size_t document, uint32_t *groups) {
    const rk_collection *const collection = &pairs->collection;
    const rk_excerpt *excerpt = rk_excerpts_from(&pairs->groups.excerpts, document);
    const size_t count = rk_collection_windows(collection, &collection->documents[document]);

    for (size_t i = 0; i < count && !rk_should_stop(collection->host, 8); i++) {
        const size_t window = excerpt->first + i - excerpt->character;
        const bool is_inside = excerpt->document == document && i >= excerpt->character;
        groups[i] = is_inside ? pairs->groups.of_window[window] : 0;
        excerpt += is_inside && window + 1 == rk_excerpt_end(excerpt);
    }
    return (window_row){groups, count};
}

static bool find_runs(rk_evidence *evidence, const rk_pairs *pairs, const rk_pair *pair) {
    const rk_collection *const collection = &pairs->collection;
    const rk_collected *const documents = collection->documents;
    const size_t longer = rk_max(rk_collection_windows(collection, &documents[pair->a]),
                                 rk_collection_windows(collection, &documents[pair->b]));

    evidence->count = 0;
    if (!make_room(evidence, collection->host, pairs->groups.count, longer))
        return false;
    const window_row a = list_groups(pairs, pair->a, evidence->scratch[0]);
    const window_row b = list_groups(pairs, pair->b, evidence->scratch[1]);
    run_cover cover = {.evidence = evidence,
                       .host = collection->host,
                       .width = rk_collection_width(collection, &documents[pair->a]),
                       .own = a,
                       .other = b,
                       .later = evidence->scratch[2],
                       .reach = evidence->scratch[3]};
    if (collection->host->status != RK_OK || !cover_side(&cover))
        return false;
    cover.own = b;
    cover.other = a;
    cover.own_is_b = true;
    return cover_side(&cover);
}

static bool load_member(rk_document *document, const rk_collection *collection, size_t index) {
    return rk_document_load(document, collection->host,
                            rk_collection_member(collection, index).pattern, collection->options);
}

bool rk_evidence_find(rk_evidence *evidence, const rk_pairs *pairs, const rk_pair *pair) {
    const rk_collection *const collection = &pairs->collection;
    const rk_collected *const a = &collection->documents[pair->a];
    const rk_collected *const b = &collection->documents[pair->b];

    if (!find_runs(evidence, pairs, pair) || !load_member(&evidence->a, collection, pair->a) ||
        !load_member(&evidence->b, collection, pair->b))
        return false;
    for (size_t i = 0; i < evidence->count && !rk_should_stop(collection->host, 64); i++) {
        const rk_passage run = evidence->found[i];
        evidence->found[i] =
            (rk_passage){(uint32_t)rk_collection_offset(collection, a, run.start),
                         (uint32_t)rk_collection_offset(collection, a, run.end),
                         (uint32_t)rk_collection_offset(collection, b, run.source_end)};
    }
    if (collection->host->status != RK_OK ||
        !rk_sort_passages(collection->host, evidence->found, evidence->count))
        return false;
    return !(collection->options & RK_WORD) ||
           rk_trim_to_words(&evidence->a, &evidence->b, evidence->found, &evidence->count);
}
