/* Grows a window of the text into a passage: at each of its places in the source as far as the
 * bytes agree, and keeps the best. */
#ifndef RK_CORE_COPIES_GROW_H
#define RK_CORE_COPIES_GROW_H

#include "core/copies/dead_ends.h"
#include "core/copies/passage.h"

/* It serves one text, whose windows come in order. Set the fields above `latest`. */
typedef struct {
    rk_host *host;
    const rk_document *text, *source;
    bool any_will_do;  /* only what is covered matters */
    rk_memo *overlaps; /* the bytes known to be the same before two places in the source */

    rk_passage latest;      /* the last stretch that was confirmed; empty at first */
    rk_dead_end *dead_ends; /* the caller's to free */
} rk_grower;

/* Whether a passage may start or end at these offsets. */
static inline bool rk_is_common_edge(const rk_grower *grower, size_t offset, size_t source_offset) {
    return rk_document_is_edge(grower->text, offset) &&
           rk_document_is_edge(grower->source, source_offset);
}

/* The best passage around a window; its end is 0 if there is none. For a rare window that is the
 * one that starts soonest, which leaves no shared run in pieces. For any other it is the one that
 * ends latest, which makes the fewest rows. Ties go to the first in the source. */
rk_passage rk_best_passage(rk_grower *grower, rk_keyed_window window, rk_namesakes namesakes);

#endif
