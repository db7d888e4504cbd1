/* Finds the passages that a text shares with a source, or with its own earlier part.
 * docs/how-it-works.md explains the method. */
#ifndef RK_CORE_PASSAGES_H
#define RK_CORE_PASSAGES_H

#include "core/copies/passage.h"
#include "core/copies/scout.h"

typedef enum { RK_UNINDEXED, RK_SAMPLED, RK_ALL_WINDOWS } rk_source_index;

/* Zero it and set `host` before its first use. Its buffers serve one search after another, and so
 * does its index for as long as the source stays the same. */
typedef struct {
    rk_host *host;
    rk_document text, other;
    rk_document *source; /* one of those two */

    bool has_other;
    uint8_t *other_copy;
    size_t other_capacity;

    rk_source_index indexed;
    size_t width; /* the min_len that it serves */
    rk_samples samples;
    rk_concordance concordance;
    size_t most_places; /* that it is sure to have of each window, or 0 for all */
    bool is_too_big;    /* for the concordance; the search then fails though the host is well */
    rk_memo overlaps;   /* for the grower */

    rk_passage *found; /* their starts ascend, and unless RK_WORD trims them, their ends */
    size_t count, capacity;
} rk_passages;

void rk_passages_free(rk_passages *passages);

/* The copy of the last source, if `has_other`. Passing it as the source saves comparing the two. */
static inline rk_bytes rk_passages_kept_source(const rk_passages *passages) {
    return passages->other.folder.source;
}

/* Fills `found`. A NULL `source` stands for the earlier part of the text. The text must outlive the
 * result, or be replaced with rk_document_move(); so must the source, unless `has_other` then
 * says that it was copied. */
bool rk_passages_find(rk_passages *passages, rk_bytes text, const rk_bytes *source,
                      uint64_t min_len, unsigned options);

/* The share of the text's folded characters that such passages cover. */
double rk_passages_coverage(rk_passages *passages, rk_bytes text, rk_bytes source, uint64_t min_len,
                            unsigned options);

#endif
