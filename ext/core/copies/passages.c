/* The passage search. It takes the first window of the text that no passage holds yet, looks up
 * where that stands in the source, grows each of those places as far as the bytes agree, and keeps
 * the best. Hashes only suggest places; every decision is taken on the bytes. */
#include "core/copies/passages.h"

#include "core/copies/agree.h"
#include "core/copies/dead_ends.h"
#include "core/pattern/search.h"

enum {
    PLACE_WORK = 100, /* allows for a cache miss */
    /* Copying a source takes a fifth of a search, and most large ones are searched just once. So
     * one of this size is not copied in the first search, at the price of indexing it again. */
    LARGE_SOURCE = 1 << 20,
};

typedef struct {
    rk_passages *passages;
    rk_host *host;
    const rk_document *text, *source;
    bool any_will_do;  /* only what is covered matters */
    rk_passage latest; /* the last stretch that was confirmed; empty at first */
    size_t covered;    /* no window that ends there or sooner is still to be looked at */
    rk_dead_end *dead_ends;
} passage_hunt;

void rk_passages_free(rk_passages *passages) {
    rk_document_free(&passages->text);
    rk_document_free(&passages->other);
    rk_samples_free(&passages->samples);
    rk_concordance_free(&passages->concordance);
    rk_memo_reset(passages->host, &passages->overlaps, 0);
    rk_release(passages->host, passages->other_copy);
    rk_release(passages->host, passages->found);
}

/* How many bytes agree before `end` in the text and `source_end` in the source.
 *
 * Long passages may overlap in all but a byte, and comparing each in full would be quadratic. But
 * where the text was just confirmed to equal one place in the source, the question is how far two
 * places in the source agree, and a repetitive text keeps asking that about the same two. */
static size_t reach_back(passage_hunt *hunt, size_t end, size_t source_end) {
    const uint8_t *const a = hunt->text->folded.data + end;
    const uint8_t *const b = hunt->source->folded.data + source_end;
    const size_t limit = rk_min(end, source_end);
    const size_t gap = end - hunt->latest.end, confirmed = hunt->latest.end - hunt->latest.start;

    if (confirmed <= RK_WORTH_A_MEMO || limit <= gap + RK_WORTH_A_MEMO)
        return rk_agree_before(hunt->host, a, b, 0, limit);
    size_t len = rk_agree_before(hunt->host, a, b, 0, gap + RK_WORTH_A_MEMO);
    if (len < gap + RK_WORTH_A_MEMO)
        return len;

    const uint64_t pair = (uint64_t)hunt->latest.source_end << 32 | (source_end - gap);
    size_t *const overlap = rk_memo_distance(hunt->host, &hunt->passages->overlaps, pair);
    if (!overlap)
        return 0;
    len = rk_agree_before(hunt->host, a, b, rk_max(len, gap + rk_min(*overlap, confirmed)), limit);
    *overlap = rk_max(*overlap, rk_min(len - gap, confirmed));
    return len;
}

static bool is_common_edge(const passage_hunt *hunt, size_t offset, size_t source_offset) {
    return rk_document_is_edge(hunt->text, offset) &&
           rk_document_is_edge(hunt->source, source_offset);
}

/* Grows a window that ends at `source_end` in the source, and agrees for `before` bytes, to the
 * outermost places that split a character on neither side. Fails if those are inside it. Widens
 * `*reach` to what it has looked at. */
static bool grow_window(const passage_hunt *hunt, rk_keyed_window window, size_t source_end,
                        size_t before, rk_reach *reach, rk_passage *passage) {
    const rk_bytes text = hunt->text->folded, source = hunt->source->folded;
    const size_t end = window.end, len = window.end - window.start;

    reach->before = rk_max(reach->before, before - len);
    for (; !is_common_edge(hunt, end - before, source_end - before); before--) {
        if (before == len || rk_should_stop(hunt->host, 2))
            return false;
    }
    size_t after = rk_agree_after(hunt->host, text.data + end, source.data + source_end,
                                  rk_min(text.len - end, source.len - source_end));
    reach->after = rk_max(reach->after, after);
    for (; !is_common_edge(hunt, end + after, source_end + after); after--) {
        if (after == 0 || rk_should_stop(hunt->host, 2))
            return false;
    }
    *passage = (rk_passage){(uint32_t)(end - before), (uint32_t)(end + after),
                            (uint32_t)(source_end + after)};
    return true;
}

static bool starts_sooner(rk_passage a, rk_passage b) {
    return a.start < b.start || (a.start == b.start && a.end > b.end);
}

static bool ends_later(rk_passage a, rk_passage b) {
    return a.end > b.end || (a.end == b.end && a.start < b.start);
}

/* Moves on to the next place where the window stands, and gives the bytes that agree up to its end
 * there. In one text, only earlier places count. */
static bool next_place(passage_hunt *hunt, rk_keyed_window window, rk_namesakes *namesakes,
                       size_t *source_end, size_t *before) {
    const size_t len = window.end - window.start;
    const size_t limit = hunt->source == hunt->text ? window.end : SIZE_MAX;

    while (rk_namesakes_next(namesakes, source_end) && *source_end < limit &&
           !rk_should_stop(hunt->host, PLACE_WORK)) {
        *before = reach_back(hunt, window.end, *source_end);
        if (*before >= len && rk_document_is_between(hunt->source, *source_end - len))
            return true;
    }
    return false;
}

/* The passage at the first of the remaining places that splits no character. */
static rk_passage first_passage(passage_hunt *hunt, rk_keyed_window window, rk_namesakes namesakes,
                                size_t source_end) {
    rk_dead_end *const record = rk_dead_end_for(&hunt->dead_ends, hunt->text, window, source_end);
    rk_passage passage = {0};
    size_t before;

    if (!record)
        return passage;
    if (record->untried)
        namesakes.next = record->untried;
    for (rk_reach reach = record->reach;
         next_place(hunt, window, &namesakes, &source_end, &before) &&
         !grow_window(hunt, window, source_end, before, &reach, &passage);) {
        record->untried = namesakes.next;
        record->reach = reach;
    }
    return passage;
}

/* The best passage around a window; its end is 0 if there is none. For a rare window that is the
 * one that starts soonest, which leaves no shared run in pieces. For any other it is the one that
 * ends latest, which makes the fewest rows. Ties go to the first in the source. */
static rk_passage best_passage(passage_hunt *hunt, rk_keyed_window window, rk_namesakes namesakes) {
    rk_passage soonest = {.start = UINT32_MAX}, latest = {0}, confirmed = hunt->latest, passage;
    rk_reach reach = {0};
    size_t places = 0, source_end, before;

    while (places <= RK_RARE_WINDOW && !(hunt->any_will_do && latest.end > 0) &&
           next_place(hunt, window, &namesakes, &source_end, &before)) {
        places++;
        confirmed = (rk_passage){window.start, window.end, (uint32_t)source_end};
        if (grow_window(hunt, window, source_end, before, &reach, &passage)) {
            soonest = starts_sooner(passage, soonest) ? passage : soonest;
            latest = ends_later(passage, latest) ? passage : latest;
        }
    }
    if (places > RK_RARE_WINDOW && latest.end == 0 && namesakes.next < namesakes.stop)
        latest = first_passage(hunt, window, namesakes, confirmed.source_end);
    passage = places <= RK_RARE_WINDOW ? soonest : latest;
    hunt->latest = passage.end > 0 ? passage : confirmed;
    return passage;
}

/* Adds a passage that ends after all others, in place of those that it contains. */
static bool add_passage(rk_passages *passages, rk_passage passage) {
    while (passages->count > 0 && passages->found[passages->count - 1].start >= passage.start)
        passages->count--;
    rk_passage *const found = rk_reserve(passages->host, passages->found, &passages->capacity,
                                         passages->count + 1, sizeof *found);
    if (!found)
        return false;
    passages->found = found;
    found[passages->count++] = passage;
    return true;
}

/* Goes on behind a window, and behind its passage if it has one. */
static bool take_passage(passage_hunt *hunt, rk_keyed_window window, rk_passage passage) {
    hunt->covered = rk_max(window.end, passage.end);
    return hunt->host->status == RK_OK &&
           (passage.end == 0 || add_passage(hunt->passages, passage));
}

/* Returns false where it takes an index of all the source's windows to go on. */
static bool follow_samples(passage_hunt *hunt) {
    rk_scout scout = {
        .samples = &hunt->passages->samples, .text = hunt->text, .source = hunt->source};

    while (rk_scout_next(&scout, hunt->covered)) {
        const rk_passage passage = best_passage(hunt, scout.window, rk_scout_places(&scout));
        if (passage.end == 0 && scout.count > RK_RARE_WINDOW)
            return false;
        if (!take_passage(hunt, scout.window, passage))
            break;
    }
    return scout.samples->credit >= 0;
}

static void follow_windows(passage_hunt *hunt) {
    const rk_concordance *const concordance = &hunt->passages->concordance;
    rk_window_walk walk = rk_concordance_walk(concordance, hunt->text);
    rk_keyed_window windows[RK_WINDOW_BATCH];
    size_t count;

    while (hunt->covered < hunt->text->folded.len &&
           rk_concordance_sift(concordance, &walk, hunt->covered, windows, &count)) {
        for (size_t i = 0; i < count; i++) {
            if (windows[i].end <= hunt->covered)
                continue;
            const rk_namesakes places = rk_concordance_find(concordance, windows[i]);
            if (!take_passage(hunt, windows[i], best_passage(hunt, windows[i], places)))
                return;
        }
    }
}

/* A text that is a single window needs no index: it is a pattern. */
static void find_whole_text(const passage_hunt *hunt) {
    const rk_bytes text = hunt->text->folded, source = hunt->source->folded;
    rk_search search;

    rk_search_init(&search, hunt->host);
    rk_search_prepare(&search, text);
    rk_search_start(&search, source, 0, source.len);
    for (size_t at; rk_search_next(&search, &at) && !rk_should_stop(hunt->host, 8);) {
        if (is_common_edge(hunt, 0, at) && is_common_edge(hunt, text.len, at + text.len)) {
            add_passage(hunt->passages,
                        (rk_passage){0, (uint32_t)text.len, (uint32_t)(at + text.len)});
            return;
        }
    }
}

/* Replaces `*source` with a copy, by which the next search can tell whether it has the same. */
static bool copy_source(rk_passages *passages, rk_bytes *source) {
    uint8_t *const copy =
        rk_reserve(passages->host, passages->other_copy, &passages->other_capacity, source->len, 1);
    if (!copy)
        return false;
    passages->other_copy = copy;
    const bool copied = rk_copy(passages->host, copy, *source);
    source->data = copy;
    return copied;
}

/* Makes `source` the other document, unless it is that already. */
static bool load_other(rk_passages *passages, rk_bytes source, unsigned options) {
    const rk_bytes kept = rk_passages_kept_source(passages);
    const bool same =
        passages->has_other && kept.len == source.len &&
        (kept.data == source.data ||
         rk_agree_after(passages->host, kept.data, source.data, kept.len) == kept.len);
    const bool is_borrowed = !passages->other.folder.host && source.len >= LARGE_SOURCE;

    if (same && passages->other.folder.options == options)
        return true;
    passages->has_other = false;
    passages->indexed = RK_UNINDEXED;
    if (same)
        source = kept;
    else if (!is_borrowed && !copy_source(passages, &source))
        return false;
    if (!rk_document_load(&passages->other, passages->host, source, options))
        return false;
    passages->has_other = !is_borrowed;
    return true;
}

static bool load_documents(rk_passages *passages, rk_bytes text, const rk_bytes *source,
                           unsigned options) {
    passages->count = 0;
    passages->is_too_big = false;
    if (!source || passages->source != &passages->other)
        passages->indexed = RK_UNINDEXED;
    passages->source = source ? &passages->other : &passages->text;
    return rk_document_load(&passages->text, passages->host, text, options) &&
           (!source || load_other(passages, *source, options));
}

/* How many of a window's places the search may go to, or 0 for all. Only a place that splits a
 * character can come to nothing. */
static size_t places_needed(const passage_hunt *hunt) {
    if (!hunt->host->may_skip || hunt->text->may_split || hunt->source->may_split)
        return 0;
    return hunt->any_will_do ? 1 : RK_RARE_WINDOW + 1;
}

static bool index_all_windows(rk_passages *passages, size_t most_places) {
    passages->indexed = RK_UNINDEXED;
    passages->most_places = most_places;
    rk_samples_free(&passages->samples);
    if (passages->host->status != RK_OK)
        return false;
    if (passages->source->characters - passages->width >= RK_MOST_WINDOWS) {
        passages->is_too_big = true;
        return false;
    }
    if (!rk_concordance_build(&passages->concordance, passages->source, passages->width,
                              most_places, passages->source == &passages->text))
        return false;
    passages->indexed = RK_ALL_WINDOWS;
    return true;
}

static bool index_source(rk_passages *passages, size_t width, size_t places) {
    rk_host *const host = passages->host;

    if (passages->indexed != RK_UNINDEXED && passages->width == width)
        return passages->indexed == RK_SAMPLED || passages->most_places == 0 ||
               passages->most_places == places || index_all_windows(passages, 0);
    passages->width = width;
    rk_memo_reset(host, &passages->overlaps, passages->source->characters);
    if (!host->may_skip || !rk_samples_take(&passages->samples, passages->source, width) ||
        host->status != RK_OK)
        return index_all_windows(passages, places);
    passages->indexed = RK_SAMPLED;
    return true;
}

/* Both indexes lead to the same passages, so the full one can take over anywhere. */
static void follow_text(passage_hunt *hunt) {
    if (hunt->passages->indexed == RK_SAMPLED &&
        (follow_samples(hunt) || !index_all_windows(hunt->passages, places_needed(hunt))))
        return;
    follow_windows(hunt);
    rk_release(hunt->host, hunt->dead_ends);
}

static bool hunt_passages(rk_passages *passages, uint64_t min_len, bool any_will_do) {
    const rk_document *const text = &passages->text, *const source = passages->source;
    passage_hunt hunt = {
        .passages = passages,
        .host = passages->host,
        .text = text,
        .source = source,
        .any_will_do = any_will_do,
    };

    if (text->characters <= min_len) {
        if (text->characters > 0 && source != text)
            find_whole_text(&hunt);
    } else if (source->characters >= min_len &&
               index_source(passages, (size_t)min_len, places_needed(&hunt))) {
        follow_text(&hunt);
    }
    /* A large index that cannot serve again makes room for what the caller does next. */
    if (source->folded.len >= LARGE_SOURCE && (source == text || !passages->has_other)) {
        rk_samples_free(&passages->samples);
        rk_concordance_free(&passages->concordance);
        passages->indexed = RK_UNINDEXED;
    }
    return passages->host->status == RK_OK && !passages->is_too_big;
}

bool rk_passages_find(rk_passages *passages, rk_bytes text, const rk_bytes *source,
                      uint64_t min_len, unsigned options) {
    return load_documents(passages, text, source, options) &&
           hunt_passages(passages, min_len, false) &&
           (!(options & RK_WORD) ||
            rk_trim_to_words(&passages->text, passages->source, passages->found, &passages->count));
}

double rk_passages_coverage(rk_passages *passages, rk_bytes text, rk_bytes source, uint64_t min_len,
                            unsigned options) {
    rk_host *const host = passages->host;
    const rk_document *const document = &passages->text;
    rk_odometer odometer = {0};
    size_t covered = 0;

    if (!load_documents(passages, text, &source, options) ||
        !hunt_passages(passages, min_len, true))
        return 0;
    for (size_t i = 0; i < passages->count && !rk_should_stop(host, 16); i++) {
        const unsigned unit = document->narrow ? RK_BYTES : 0;
        const size_t start = rk_max(passages->found[i].start, i ? passages->found[i - 1].end : 0);
        covered -= rk_units_before(host, &odometer, document->folded, unit, start);
        covered += rk_units_before(host, &odometer, document->folded, unit, passages->found[i].end);
    }
    return covered ? (double)covered / (double)document->characters : 0;
}
