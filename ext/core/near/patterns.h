/* What an approximate search looks for: one pattern or those of a set, folded and read as symbols,
 * each with the edits that it is allowed. */
#ifndef RK_CORE_NEAR_PATTERNS_H
#define RK_CORE_NEAR_PATTERNS_H

#include "core/fold.h"
#include "core/near/symbols.h"

/* Together these bound the work on one row, which grows with length times edits, to well within
 * the time that an interrupt may take. */
enum { RK_MAX_NEAR_LEN = 10000, RK_MAX_EDITS = 1000 };

typedef enum { RK_NOT_REFUSED, RK_PATTERN_TOO_LONG, RK_TOO_MANY_EDITS, RK_NOT_A_CODE } rk_refusal;

typedef struct {
    size_t first;    /* of its symbols */
    uint32_t len, k; /* k is less than len */
    uint32_t span;   /* the most folded bytes that a match can take */
    uint32_t record; /* of its member, in a set */
} rk_near_pattern;

/* Zero it before its first use. Its buffers serve one search after another. */
typedef struct {
    unsigned options;
    uint64_t k;

    rk_near_pattern *pattern; /* in the order in which they were added */
    size_t count, capacity;
    rk_symbol *symbols;
    size_t symbol_count, symbol_capacity;
    uint32_t *ends; /* scratch for reading one */
    size_t end_capacity;

    size_t least_len, most_len, most_k, most_span;
    size_t most_wide; /* symbols of several bytes in one pattern */

    rk_refusal refusal;
    rk_bytes culprit; /* the character that is not a code; it lasts as the pattern and folder do */
} rk_near_patterns;

void rk_near_patterns_free(const rk_host *host, rk_near_patterns *patterns);

/* Forgets the patterns, and sets the rules for those to come. */
void rk_near_patterns_reset(rk_near_patterns *patterns, uint64_t k, unsigned options);

/* Adds `source`, unless it folds to nothing. A failure sets the host's status or the refusal. */
bool rk_near_patterns_add(rk_near_patterns *patterns, rk_folder *folder, rk_bytes source,
                          size_t record);

static inline const rk_symbol *rk_symbols_of(const rk_near_patterns *patterns,
                                             const rk_near_pattern *pattern) {
    return patterns->symbols + pattern->first;
}

/* Whether a match has each symbol where its pattern has it. */
static inline bool rk_only_changes(const rk_near_patterns *patterns) {
    return patterns->most_k == 0 || (patterns->options & (RK_NOGAPS | RK_SWAPS)) == RK_NOGAPS;
}

/* The most bytes by which `k` edits can lengthen a match. */
static inline size_t rk_bytes_of_edits(size_t k, unsigned options) {
    return options & RK_BYTES ? k : k * RK_MAX_UTF8_LEN;
}

#endif
