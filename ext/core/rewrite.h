/* Writes a text anew, with its matches replaced or wrapped. */
#ifndef RK_CORE_REWRITE_H
#define RK_CORE_REWRITE_H

#include "core/snippet.h"

/* A writer goes on measuring once its buffer is full, and gives up beyond its limit. So a result
 * can be sized, or found too big, before any memory is taken for it. */
typedef struct {
    uint8_t *buffer;
    size_t capacity;
    uint64_t len, limit;
} rk_writer;

/* What goes where a match was. */
typedef struct {
    rk_bytes replacement;
    rk_bytes open, close;
    rk_snippet snippet;
} rk_edit;

typedef void rk_rewriter(rk_matches *matches, rk_bytes text, const rk_edit *edit, rk_writer *out);

/* Writes `edit->replacement` for each match. The matches must be disjoint. */
rk_rewriter rk_replace;

/* Writes for each match its tag in the set, or the match itself if there is none. The matches must
 * be disjoint. */
rk_rewriter rk_translate;

/* Writes `edit->open` and `edit->close` around each group of overlapping matches. */
rk_rewriter rk_highlight;

/* Writes just `edit->snippet` of that, with an ellipsis at each end that was cut. */
rk_rewriter rk_highlight_snippet;

#endif
