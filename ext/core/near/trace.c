/* The furthest points on diagonals. */
#include "core/near/trace.h"

enum { OUT_OF_REACH = -2, SLIDE_BLOCK = 16 };

static inline int32_t further(int32_t a, int32_t b) {
    return a > b ? a : b;
}

/* How far a diagonal goes before the pattern or the text runs out. */
static inline int32_t diagonal_len(const rk_trace *trace, int32_t diagonal) {
    return trace->text_len - diagonal < trace->len ? trace->text_len - diagonal : trace->len;
}

/* Whether the pattern's `count` symbols before its last `done` match the text's on a diagonal. */
RK_SPECIALIZED bool symbols_agree(const rk_trace *trace, int32_t diagonal, int32_t done,
                                  int32_t count) {
    const rk_symbol *const seen = trace->text_end - (diagonal + done + count);
    const rk_symbol *const wanted = trace->pattern_end - (done + count);
    const rk_symbol spare = trace->options & RK_IUPAC ? RK_ANY_BASE : 0;
    rk_symbol mismatches = 0;

    for (int32_t i = 0; i < count; i++)
        mismatches |= rk_mismatch(seen[i], wanted[i], spare);
    return mismatches == 0;
}

static inline int32_t slide_along(rk_trace *trace, int32_t diagonal, int32_t from) {
    const int32_t limit = diagonal_len(trace, diagonal);
    int32_t done = from < limit ? from : limit;

    while (done < limit && symbols_agree(trace, diagonal, done, 1)) {
        done++;
        while (done % SLIDE_BLOCK == 0 && limit - done >= SLIDE_BLOCK &&
               symbols_agree(trace, diagonal, done, SLIDE_BLOCK))
            done += SLIDE_BLOCK;
    }
    trace->steps += 1 + (size_t)further(done - from, 0) / SLIDE_BLOCK;
    return done;
}

static inline bool swap_follows(const rk_trace *trace, int32_t diagonal, int32_t done) {
    return trace->options & RK_SWAPS && done >= 0 && done + 2 <= diagonal_len(trace, diagonal) &&
           symbols_agree(trace, diagonal + 1, done, 1) &&
           symbols_agree(trace, diagonal - 1, done + 1, 1);
}

void rk_trace_start(rk_trace *trace) {
    trace->edits = trace->widest = 0;
    trace->steps = 0;
    trace->reached[-1] = trace->reached[1] = OUT_OF_REACH;
    trace->reached[0] = slide_along(trace, 0, 0);
}

void rk_trace_add_edit(rk_trace *trace) {
    int32_t *const reached = trace->reached;
    const int32_t widest = trace->widest += !(trace->options & RK_NOGAPS);
    int32_t shorter = OUT_OF_REACH; /* what the diagonal before had reached */

    trace->edits++;
    reached[-widest - 1] = reached[widest + 1] = OUT_OF_REACH;
    for (int32_t diagonal = -widest; diagonal <= widest && diagonal <= trace->text_len;
         diagonal++) {
        const int32_t own = reached[diagonal];
        const int32_t by_change = own + (swap_follows(trace, diagonal, own) ? 2 : 1);
        const int32_t by_gap = further(shorter, reached[diagonal + 1] + 1);
        reached[diagonal] = slide_along(trace, diagonal, further(by_change, by_gap));
        shorter = own;
    }
}
