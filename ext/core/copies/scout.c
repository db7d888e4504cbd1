/* The scout looks up every stretch of the text that is as long as a sample. Where one stands in the
 * source, it goes back as far as the two agree, and sees whether a whole window from there does. */
#include "core/copies/scout.h"

#include "core/copies/agree.h"

enum { PLACE_WORK = 24, BYTES_PER_WORK = 8 };

/* Pays for going to a place and reading `len` bytes there, and tells whether to go on. */
static bool can_afford(const rk_scout *scout, size_t len) {
    const size_t work = PLACE_WORK + len / BYTES_PER_WORK;
    scout->samples->credit -= (int64_t)work;
    return scout->samples->credit >= 0 && !rk_should_stop(scout->samples->index.host, work);
}

static size_t place_limit(const rk_scout *scout, rk_keyed_window window) {
    return scout->source == scout->text ? window.end : SIZE_MAX;
}

/* Keeps the places of the soonest window, in order. Returns false if it has enough before this. */
static bool note_place(rk_scout *scout, rk_keyed_window window, size_t source_end) {
    if (window.start < scout->window.start) {
        scout->window = window;
        scout->count = 0;
    }
    size_t at = scout->count;
    while (at > 0 && scout->places[at - 1] > source_end)
        at--;
    if (at == RK_COUNT_OF(scout->places))
        return false;
    scout->count = rk_min(scout->count + 1, RK_COUNT_OF(scout->places));
    for (size_t i = scout->count - 1; i > at; i--)
        scout->places[i] = scout->places[i - 1];
    scout->places[at] = source_end;
    return true;
}

/* Whether a window stands in the source, as whole characters, up to `source_end`. */
static bool stands_at(const rk_scout *scout, rk_keyed_window window, size_t source_end) {
    const rk_bytes source = scout->source->folded;
    const size_t len = window.end - window.start;

    return source_end >= len && source_end <= source.len &&
           rk_agree_before(scout->samples->index.host, scout->text->folded.data + window.end,
                           source.data + source_end, 0, len) == len &&
           rk_document_is_between(scout->source, source_end - len) &&
           rk_document_is_between(scout->source, source_end);
}

/* Tries the sample that ends at `source_end` for a stretch that has its hash. */
static bool try_sample(rk_scout *scout, rk_keyed_window stretch, size_t source_end) {
    const size_t len = stretch.end - stretch.start, width = scout->samples->width;
    size_t before = rk_agree_before(
        scout->samples->index.host, scout->text->folded.data + stretch.end,
        scout->source->folded.data + source_end, 0, rk_min(stretch.end - scout->from, source_end));

    while (before >= len && !(rk_document_is_between(scout->text, stretch.end - before) &&
                              rk_document_is_between(scout->source, source_end - before)))
        before--;
    const size_t start = stretch.end - before;
    if (before < len || start > scout->window.start)
        return can_afford(scout, before);

    const size_t end = start == scout->window.start
                           ? scout->window.end
                           : rk_document_forward(scout->text, start, width);
    if (end == SIZE_MAX)
        return can_afford(scout, scout->text->folded.len - start);
    const rk_keyed_window window = {0, (uint32_t)start, (uint32_t)end};
    if (stands_at(scout, window, source_end + (end - stretch.end)))
        note_place(scout, window, source_end + (end - stretch.end));
    return can_afford(scout, end - start);
}

static bool try_samples(rk_scout *scout, rk_keyed_window stretch) {
    rk_namesakes namesakes = rk_concordance_find(&scout->samples->index, stretch);

    for (size_t end; rk_namesakes_next(&namesakes, &end) && end < place_limit(scout, stretch);) {
        if (!try_sample(scout, stretch, end))
            return false;
    }
    return true;
}

static bool try_crowd(rk_scout *scout, rk_keyed_window stretch) {
    rk_keyed_window windows[RK_LONGEST_STEP];
    const size_t count =
        rk_samples_served(scout->samples, scout->text, stretch.start, scout->crowd_from, windows);

    scout->crowd_from = rk_document_forward(scout->text, stretch.start, 1);
    for (size_t i = 0; i < count && windows[i].start <= scout->window.start; i++) {
        const rk_keyed_window window = windows[i];
        rk_namesakes namesakes = rk_concordance_find(&scout->samples->crowd, window);

        for (size_t end; rk_namesakes_next(&namesakes, &end) && end < place_limit(scout, window);) {
            if (!can_afford(scout, window.end - window.start))
                return false;
            if (stands_at(scout, window, end) && !note_place(scout, window, end))
                break;
        }
    }
    return can_afford(scout, scout->samples->width);
}

/* A window is known to be the soonest, and all its places are known, once the stretches that start
 * in its first step have been tried. */
bool rk_scout_next(rk_scout *scout, size_t after) {
    const rk_samples *const samples = scout->samples;
    rk_window_walk walk = rk_concordance_walk(&samples->index, scout->text);
    rk_keyed_window stretches[RK_WINDOW_BATCH];
    size_t count, until = SIZE_MAX;

    walk.start = scout->crowd_from = scout->from =
        rk_document_back(scout->text, after, samples->width - 1);
    scout->window.start = UINT32_MAX;
    scout->count = 0;
    if (after > 0 && !can_afford(scout, after - scout->from))
        return false;
    while (walk.start < until &&
           rk_concordance_sift(&samples->index, &walk, 0, stretches, &count)) {
        for (size_t i = 0; i < count && stretches[i].start < until; i++) {
            const size_t soonest = scout->window.start;
            const bool is_crowded = rk_samples_are_crowded(samples, stretches[i].key);

            if (!(is_crowded ? try_crowd(scout, stretches[i]) : try_samples(scout, stretches[i])))
                return false;
            if (scout->window.start < soonest)
                until = rk_document_forward(scout->text, scout->window.start, samples->index.step);
        }
    }
    return scout->count > 0;
}
