/* The passages behind one pair: shared runs of windows that count, which cover all that each
 * document shares with the other. */
#ifndef RK_CORE_PAIRS_EVIDENCE_H
#define RK_CORE_PAIRS_EVIDENCE_H

#include "core/copies/passage.h"
#include "core/pairs/pairs.h"

/* Zero it before its first use. Its buffers serve one pair after another. */
typedef struct {
    rk_document a, b;
    rk_passage *found; /* with `a` as the text, in the order of their starts there */
    size_t count, capacity;

    uint32_t *places; /* for each group: its first window in a document; all 0 between uses */
    size_t place_count;
    /* Each has a word for each window of the longer document. As one array, they could be more
     * than SQLite allocates at a time. */
    uint32_t *scratch[4];
    size_t scratch_capacity[4];
} rk_evidence;

void rk_evidence_free(const rk_host *host, rk_evidence *evidence);

bool rk_evidence_find(rk_evidence *evidence, const rk_pairs *pairs, const rk_pair *pair);

#endif
