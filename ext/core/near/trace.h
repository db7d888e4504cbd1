/* Which stretches that end at one place are within a number of edits of a pattern. It reads both
 * backwards, and keeps for each diagonal how far it gets with the edits so far (Ukkonen, 1985).
 * Diagonal d leads to the stretch that is d symbols longer than the pattern. */
#ifndef RK_CORE_NEAR_TRACE_H
#define RK_CORE_NEAR_TRACE_H

#include "core/near/symbols.h"

typedef struct {
    /* The caller sets these. */
    const rk_symbol *pattern_end, *text_end;
    int32_t len, text_len;
    unsigned options;
    int32_t *reached; /* the pattern's symbols, for the diagonals from -k - 1 to k + 1 */

    int32_t edits;
    int32_t widest; /* the diagonals from -widest to widest are in use */
    size_t steps;
} rk_trace;

/* Starts without edits. */
void rk_trace_start(rk_trace *trace);

/* Allows one more. */
void rk_trace_add_edit(rk_trace *trace);

static inline bool rk_trace_arrives(const rk_trace *trace, int32_t diagonal) {
    return trace->reached[diagonal] == trace->len;
}

#endif
