/* As in core/copies/samples.h, every window holds a sample. Those of all documents go into a Bloom
 * filter, and a window is kept if one of its stretches may be a sample from another place. */
#include "core/pairs/excerpts.h"

#include "core/copies/samples.h"

enum {
    SAMPLES_PER_WORD = 4, /* lets about one stretch in 200 pass by chance */
    /* Starting to hash costs a window's width, so a gap of less than this part of it is kept. */
    WIDTH_PER_GAP = 16,
};

typedef struct {
    const rk_collection *collection;
    rk_sampling sampling;
    uint64_t *words;
    size_t word_count;
} sample_filter;

void rk_excerpts_free(const rk_host *host, rk_excerpts *excerpts) {
    rk_release(host, excerpts->list);
    rk_release(host, excerpts->signposts);
    *excerpts = (rk_excerpts){0};
}

/* The bits that stand for a sample, and other ones in the same word for a sample that came twice.
 */
static uint64_t bits_of(uint64_t key, bool twice) {
    const uint64_t one = 1, bits = twice ? key >> 3 : key;
    return one << (bits & 63) | one << (bits >> 6 & 63) | one << (bits >> 12 & 63) |
           one << (bits >> 18 & 63);
}

static bool has_samples(const sample_filter *filter, const rk_collected *document) {
    return filter->words && document->characters >= filter->collection->width;
}

static rk_window_walk walk_over(const sample_filter *filter, const rk_collected *document,
                                size_t step) {
    return (rk_window_walk){.host = filter->collection->host,
                            .text = rk_collection_text(filter->collection, document),
                            .narrow = document->characters == document->len,
                            .width = filter->sampling.width,
                            .step = step};
}

static uint64_t *word_for(const sample_filter *filter, uint64_t key) {
    return &filter->words[(key >> 32) * filter->word_count >> 32];
}

static bool lacks(const sample_filter *filter, uint64_t key, bool twice) {
    return bits_of(key, twice) & ~*word_for(filter, key);
}

static void enter_samples(const sample_filter *filter, const rk_collected *document) {
    rk_window_walk walk = walk_over(filter, document, filter->sampling.step);
    rk_keyed_window samples[RK_WINDOW_BATCH];

    for (size_t count; (count = rk_walk_on(&walk, samples)) > 0;) {
        for (size_t i = 0; i < count; i++)
            rk_prefetch(word_for(filter, samples[i].key), 0);
        for (size_t i = 0; i < count; i++) {
            const uint64_t key = samples[i].key;
            *word_for(filter, key) |= bits_of(key, !lacks(filter, key, false));
        }
    }
}

/* A bit for each of `count` stretches, from number `first` on, that may be another place's sample.
 * Meanwhile it asks for the memory that the `coming` ones need, which are at least as many. */
static uint64_t test_batch(const sample_filter *filter, const rk_keyed_window *stretches,
                           size_t first, size_t count, const rk_keyed_window *coming) {
    const size_t step = filter->sampling.step;
    uint64_t passed = 0;

    for (size_t i = count; i-- > 0;) {
        rk_prefetch(word_for(filter, coming[i].key), 0);
        passed = 2 * passed + !lacks(filter, stretches[i].key, false);
    }
    /* A stretch that is a sample itself has passed for that alone. */
    for (size_t i = (step - first % step) % step; i < count; i += step)
        passed ^= (uint64_t)lacks(filter, stretches[i].key, true) << i;
    return passed;
}

static bool add_excerpt(rk_host *host, rk_excerpts *excerpts, size_t document, size_t character) {
    rk_excerpt *const list =
        rk_reserve(host, excerpts->list, &excerpts->capacity, excerpts->count + 1, sizeof *list);
    if (!list)
        return false;
    excerpts->list = list;
    list[excerpts->count++] =
        (rk_excerpt){(uint32_t)document, (uint32_t)character, (uint32_t)++excerpts->window_end};
    return true;
}

/* Keeps the windows from `start` to before `end`, of which neither is lower than the last time. */
static bool keep_windows(rk_excerpts *excerpts, const rk_collection *collection, size_t document,
                         size_t start, size_t end) {
    const rk_excerpt *const last = excerpts->count ? &excerpts->list[excerpts->count - 1] : NULL;
    size_t kept = last ? last->character + (excerpts->window_end - last->first) : 0;

    if (!last || last->document != document || start > kept + collection->width / WIDTH_PER_GAP) {
        if (!add_excerpt(collection->host, excerpts, document, start))
            return false;
        kept = start;
    }
    excerpts->window_end += end - kept;
    return true;
}

static bool sift_document(rk_excerpts *excerpts, const sample_filter *filter, size_t index) {
    const rk_collection *const collection = filter->collection;
    const rk_collected *const document = &collection->documents[index];
    const size_t windows = rk_collection_windows(collection, document),
                 step = filter->sampling.step;
    rk_window_walk walk = walk_over(filter, document, 1);

    if (!has_samples(filter, document))
        return keep_windows(excerpts, collection, index, 0, windows);

    rk_keyed_window batches[2][RK_WINDOW_BATCH];
    size_t count = rk_walk_on(&walk, batches[0]);
    for (size_t first = 0, turn = 0; count > 0; first += RK_WINDOW_BATCH, turn = !turn) {
        const size_t next = rk_walk_on(&walk, batches[!turn]);
        uint64_t passed =
            test_batch(filter, batches[turn], first, count, batches[next < count ? turn : !turn]);

        count = next;
        for (; passed; passed &= passed - 1) {
            const size_t after = first + rk_lowest_bit(passed) + 1,
                         start = after - rk_min(after, step);
            if (start < windows &&
                !keep_windows(excerpts, collection, index, start, rk_min(after, windows)))
                return false;
        }
    }
    return true;
}

static bool put_up_signposts(rk_host *host, rk_excerpts *excerpts) {
    const size_t count = excerpts->window_end / RK_WINDOWS_PER_SIGNPOST + 1;
    size_t at = 0;

    excerpts->signposts = rk_allocate(host, count, sizeof *excerpts->signposts);
    for (size_t i = 0; i < count && excerpts->signposts && !rk_should_stop(host, 16); i++) {
        while (at < excerpts->count && excerpts->list[at + 1].first <= i * RK_WINDOWS_PER_SIGNPOST)
            at++;
        excerpts->signposts[i] = (uint32_t)at;
    }
    return host->status == RK_OK;
}

bool rk_excerpts_find(rk_excerpts *excerpts, const rk_collection *collection) {
    rk_host *const host = collection->host;
    sample_filter filter = {collection, rk_sampling_for(collection->width), NULL, 0};

    rk_excerpts_free(host, excerpts);
    if (filter.sampling.step > 0) {
        filter.word_count = collection->characters / filter.sampling.step / SAMPLES_PER_WORD + 1;
        filter.words = rk_allocate_zeroed(host, filter.word_count, sizeof *filter.words);
    }
    for (size_t i = 0; i < collection->count && !rk_should_stop(host, 16); i++) {
        if (has_samples(&filter, &collection->documents[i]))
            enter_samples(&filter, &collection->documents[i]);
    }
    for (size_t i = 0; i < collection->count && !rk_should_stop(host, 64); i++)
        sift_document(excerpts, &filter, i);
    rk_release(host, filter.words);

    if (host->status != RK_OK || !add_excerpt(host, excerpts, UINT32_MAX, 0))
        return false;
    excerpts->count--;
    return put_up_signposts(host, excerpts);
}

const rk_excerpt *rk_excerpt_of_window(const rk_excerpts *excerpts, size_t window) {
    const rk_excerpt *excerpt = rk_excerpt_near(excerpts, window);
    while (excerpt[1].first <= window)
        excerpt++;
    return excerpt;
}

const rk_excerpt *rk_excerpts_from(const rk_excerpts *excerpts, size_t document) {
    const rk_excerpt *first = excerpts->list;
    for (size_t count = excerpts->count + 1; count > 1; count -= count / 2)
        first += first[count / 2 - 1].document < document ? count / 2 : 0;
    return first;
}
