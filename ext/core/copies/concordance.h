/* An index of a document's windows by their hash: of all of them, or of a sample. */
#ifndef RK_CORE_CONCORDANCE_H
#define RK_CORE_CONCORDANCE_H

#include "core/copies/document.h"
#include "core/copies/walk.h"

/* SQLite allocates less than 2 GB at a time. */
enum { RK_MOST_WINDOWS = 268400000 };

/* A window's tag, which is the low half of its key, and below that its end. */
typedef uint64_t rk_window_entry;

/* The high half of a key chooses a shelf, and the tag a bucket on that shelf.
 * Zero it before its first use. Its buffers serve one document after another, all indexed in
 * the same one of the three ways. */
typedef struct {
    rk_host *host;
    size_t width; /* in characters */
    size_t step;  /* from one window of a sample to the next; 0 if it has all */
    rk_roller roller;
    size_t shelf_count, buckets_per_shelf;

    rk_window_entry *entries;
    uint32_t *bounds;       /* the entries of bucket i are from bounds[i] to before bounds[i + 1] */
    uint32_t *summaries;    /* two bits for each tag in the bucket, which most absent tags lack */
    rk_window_entry *spare; /* for sorting */
    size_t entry_capacity, bound_capacity, summary_capacity, spare_capacity;
} rk_concordance;

void rk_concordance_free(rk_concordance *concordance);

/* Indexes a document of at least `width` characters. Unless `most_places` is 0, it may leave out a
 * window that has come so many times before. With `repeats_only`, rk_concordance_sift may pass over
 * the windows that stand in it just once. */
bool rk_concordance_build(rk_concordance *concordance, const rk_document *document, size_t width,
                          size_t most_places, bool repeats_only);

/* Indexes one window in `step`, by their rough hashes. */
bool rk_concordance_sample(rk_concordance *concordance, const rk_document *document, size_t width,
                           size_t step);

/* Indexes windows that are keyed already, and in the order of their document. */
bool rk_concordance_list(rk_concordance *concordance, rk_host *host, const rk_keyed_window *windows,
                         size_t count);

/* A walk over every window of a document, with the hash that this concordance uses. */
static inline rk_window_walk rk_concordance_walk(const rk_concordance *concordance,
                                                 const rk_document *document) {
    return (rk_window_walk){.host = concordance->host,
                            .text = document->folded,
                            .narrow = document->narrow,
                            .width = concordance->width,
                            .step = concordance->step > 0,
                            .roller = concordance->roller};
}

/* Walks on by a batch, and keeps the `*count` windows that end after `after` and may be in the
 * concordance. Returns false at the end of the document. */
bool rk_concordance_sift(const rk_concordance *concordance, rk_window_walk *walk, size_t after,
                         rk_keyed_window windows[RK_WINDOW_BATCH], size_t *count);

/* The two bounds of the bucket for `key`. */
const uint32_t *rk_concordance_bucket(const rk_concordance *concordance, uint64_t key);

/* The entries from `next` to before `stop` include, in the order of the document, all those that
 * have one tag. Few have another. */
typedef struct {
    const rk_window_entry *next, *stop;
    uint32_t tag;
} rk_namesakes;

rk_namesakes rk_concordance_find(const rk_concordance *concordance, rk_keyed_window window);

/* Gives the end of the next window that has the hash looked for. */
static inline bool rk_namesakes_next(rk_namesakes *namesakes, size_t *end) {
    while (namesakes->next < namesakes->stop) {
        const rk_window_entry entry = *namesakes->next++;
        *end = (uint32_t)entry;
        if (entry >> 32 == namesakes->tag)
            return true;
    }
    return false;
}

#endif
