/* Choosing the samples, and indexing the windows that the crowded ones serve. */
#include "core/copies/samples.h"

enum {
    /* A sample is four fifths of a window. Shorter ones would stand by chance too often. */
    STEPS_PER_WINDOW = 5,
    /* A bucket has four entries on average, and chance all but never gives it more than this. */
    MOST_UNCROWDED = 16,
    /* Where more than one sample in so many is crowded, a full index is quicker. */
    SAMPLES_PER_CROWDED = 3,
    /* In roughly nanoseconds. It is about half of what a full index costs, and so is the most that
     * trying samples first can lose. */
    CREDIT_PER_CHARACTER = 24,
};

rk_sampling rk_sampling_for(size_t width) {
    const size_t step = rk_min(width / STEPS_PER_WINDOW, RK_LONGEST_STEP);
    return (rk_sampling){rk_min(width - step + 1, RK_WIDEST_ROUGH),
                         width < RK_SHORTEST_SAMPLED ? 0 : step};
}

void rk_samples_free(rk_samples *samples) {
    rk_concordance_free(&samples->index);
    rk_concordance_free(&samples->crowd);
}

bool rk_samples_are_crowded(const rk_samples *samples, uint64_t key) {
    const uint32_t *const bounds = rk_concordance_bucket(&samples->index, key);
    return bounds[1] - bounds[0] > MOST_UNCROWDED;
}

size_t rk_samples_served(const rk_samples *samples, const rk_document *document, size_t start,
                         size_t from, rk_keyed_window windows[RK_LONGEST_STEP]) {
    size_t at = rk_max(from, rk_document_back(document, start, samples->index.step - 1));
    size_t end = rk_document_forward(document, at, samples->width), count = 0;

    while (at <= start && end != SIZE_MAX) {
        windows[count++] =
            rk_rough_window(samples->index.host->hasher, document->folded.data, at, end);
        at = rk_document_forward(document, at, 1);
        end = rk_document_forward(document, end, 1);
    }
    return count;
}

/* Counts the crowded samples, and sets the bit of each one's end unless `ends` is NULL. */
static size_t mark_crowded(const rk_concordance *index, uint64_t *ends) {
    const uint32_t *const bounds = index->bounds;
    const size_t buckets = index->shelf_count * index->buckets_per_shelf;
    size_t count = 0;

    for (size_t bucket = 0; bucket < buckets && !rk_should_stop(index->host, 1); bucket++) {
        if (bounds[bucket + 1] - bounds[bucket] <= MOST_UNCROWDED)
            continue;
        count += bounds[bucket + 1] - bounds[bucket];
        for (size_t i = bounds[bucket]; ends && i < bounds[bucket + 1]; i++) {
            const uint32_t end = (uint32_t)index->entries[i];
            ends[end / 64] |= (uint64_t)1 << end % 64;
            if (rk_should_stop(index->host, 8))
                break;
        }
    }
    return count;
}

static bool index_crowd(rk_samples *samples, const rk_document *source, size_t crowded) {
    const rk_concordance *const index = &samples->index;
    rk_host *const host = index->host;
    const size_t words = source->folded.len / 64 + 1;
    uint64_t *const ends = rk_allocate_zeroed(host, words, sizeof *ends);
    rk_keyed_window *const windows = rk_allocate(host, crowded * index->step, sizeof *windows);
    size_t count = 0;

    if (ends && windows) {
        mark_crowded(index, ends);
        for (size_t i = 0; i < words && !rk_should_stop(host, 1); i++) {
            for (uint64_t bits = ends[i]; bits && !rk_should_stop(host, 128); bits &= bits - 1) {
                const size_t start =
                    rk_document_back(source, i * 64 + rk_lowest_bit(bits), index->width);
                count += rk_samples_served(samples, source, start, 0, windows + count);
            }
        }
    }
    const bool built =
        host->status == RK_OK && rk_concordance_list(&samples->crowd, host, windows, count);
    rk_release(host, ends);
    rk_release(host, windows);
    return built;
}

bool rk_samples_take(rk_samples *samples, const rk_document *source, size_t width) {
    const rk_sampling sampling = rk_sampling_for(width);

    samples->width = width;
    samples->credit = (int64_t)source->characters * CREDIT_PER_CHARACTER;
    if (sampling.step == 0 || source->characters / sampling.step >= RK_MOST_WINDOWS ||
        !rk_concordance_sample(&samples->index, source, sampling.width, sampling.step))
        return false;

    const size_t crowded = mark_crowded(&samples->index, NULL);
    /* The list that the crowd is built from has entries of twice the size. */
    const size_t most_served =
        rk_min(source->characters / SAMPLES_PER_CROWDED, RK_MOST_WINDOWS / 2);
    return crowded <= most_served / sampling.step &&
           (crowded == 0 || index_crowd(samples, source, crowded));
}
