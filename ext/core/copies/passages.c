/* The passage search. It takes the first window of the text that no passage holds yet, looks up
 * where that stands in the source, and grows it into a passage. */
#include "core/copies/passages.h"

#include "core/copies/agree.h"
#include "core/copies/grow.h"
#include "core/pattern/search.h"

enum {
    /* Copying a source takes a fifth of a search, and most large ones are searched just once. So
     * one of this size is not copied in the first search, at the price of indexing it again. */
    LARGE_SOURCE = 1 << 20,
};

typedef struct {
    rk_passages *passages;
    rk_grower grower;
    size_t covered; /* no window that ends there or sooner is still to be looked at */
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
    return hunt->grower.host->status == RK_OK &&
           (passage.end == 0 || add_passage(hunt->passages, passage));
}

/* Returns false where it takes an index of all the source's windows to go on. */
static bool follow_samples(passage_hunt *hunt) {
    rk_scout scout = {.samples = &hunt->passages->samples,
                      .text = hunt->grower.text,
                      .source = hunt->grower.source};

    while (rk_scout_next(&scout, hunt->covered)) {
        const rk_passage passage =
            rk_best_passage(&hunt->grower, scout.window, rk_scout_places(&scout));
        if (passage.end == 0 && scout.count > RK_RARE_WINDOW)
            return false;
        if (!take_passage(hunt, scout.window, passage))
            break;
    }
    return scout.samples->credit >= 0;
}

static void follow_windows(passage_hunt *hunt) {
    const rk_concordance *const concordance = &hunt->passages->concordance;
    rk_window_walk walk = rk_concordance_walk(concordance, hunt->grower.text);
    rk_keyed_window windows[RK_WINDOW_BATCH];
    size_t count;

    while (hunt->covered < hunt->grower.text->folded.len &&
           rk_concordance_sift(concordance, &walk, hunt->covered, windows, &count)) {
        for (size_t i = 0; i < count; i++) {
            if (windows[i].end <= hunt->covered)
                continue;
            const rk_namesakes places = rk_concordance_find(concordance, windows[i]);
            if (!take_passage(hunt, windows[i], rk_best_passage(&hunt->grower, windows[i], places)))
                return;
        }
    }
}

/* A text that is a single window needs no index: it is a pattern. */
static void find_whole_text(const passage_hunt *hunt) {
    const rk_bytes text = hunt->grower.text->folded, source = hunt->grower.source->folded;
    rk_search search;

    rk_search_init(&search, hunt->grower.host);
    rk_search_prepare(&search, text);
    rk_search_start(&search, source, 0, source.len);
    for (size_t at; rk_search_next(&search, &at) && !rk_should_stop(hunt->grower.host, 8);) {
        if (rk_is_common_edge(&hunt->grower, 0, at) &&
            rk_is_common_edge(&hunt->grower, text.len, at + text.len)) {
            add_passage(hunt->passages,
                        (rk_passage){0, (uint32_t)text.len, (uint32_t)(at + text.len)});
            return;
        }
    }
}

/* Replaces `*source` with a copy, by which the next search can tell whether it has the same. */
static bool copy_source(rk_passages *passages, rk_bytes *source) {
    const bool copied =
        rk_copy_into(passages->host, &passages->other_copy, &passages->other_capacity, *source);
    source->data = passages->other_copy;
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
static size_t places_needed(const rk_grower *grower) {
    if (!grower->host->may_skip || grower->text->may_split || grower->source->may_split)
        return 0;
    return grower->any_will_do ? 1 : RK_RARE_WINDOW + 1;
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
        (follow_samples(hunt) || !index_all_windows(hunt->passages, places_needed(&hunt->grower))))
        return;
    follow_windows(hunt);
    rk_release(hunt->grower.host, hunt->grower.dead_ends);
}

static bool hunt_passages(rk_passages *passages, uint64_t min_len, bool any_will_do) {
    const rk_document *const text = &passages->text, *const source = passages->source;
    passage_hunt hunt = {.passages = passages,
                         .grower = {.host = passages->host,
                                    .text = text,
                                    .source = source,
                                    .any_will_do = any_will_do,
                                    .overlaps = &passages->overlaps}};

    if (text->characters <= min_len) {
        if (text->characters > 0 && source != text)
            find_whole_text(&hunt);
    } else if (source->characters >= min_len &&
               index_source(passages, (size_t)min_len, places_needed(&hunt.grower))) {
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
