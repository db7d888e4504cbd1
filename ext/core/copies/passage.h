/* A passage that two documents share, and what is done with a list of them. */
#ifndef RK_CORE_COPIES_PASSAGE_H
#define RK_CORE_COPIES_PASSAGE_H

#include "core/copies/document.h"
#include "core/options.h"

enum { RK_DEFAULT_MIN_LEN = 25 };

/* In folded bytes. */
typedef struct {
    uint32_t start, end;
    uint32_t source_end;
} rk_passage;

static inline size_t rk_passage_source_start(rk_passage passage) {
    return passage.source_end - (passage.end - passage.start);
}

/* Puts passages in the order of their starts, then of their ends, and then of the source. */
bool rk_sort_passages(rk_host *host, rk_passage *passages, size_t count);

/* Trims each passage to reach from the start of a word to the end of one, in both documents, and
 * drops those that have none. They are sorted before and after. */
bool rk_trim_to_words(rk_document *text, rk_document *source, rk_passage *passages, size_t *count);

#endif
