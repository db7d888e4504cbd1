/* The naive model of rk_pairs on folded texts, for the unit tests and the fuzzer. */
#ifndef TESTS_PAIRS_MODEL_H
#define TESTS_PAIRS_MODEL_H

#include "core/utf8.h"

enum { MOST_DOCUMENTS = 6, LONGEST_DOCUMENT = 400 };

typedef struct {
    rk_bytes folded;
    bool is_template;
    size_t characters, offset[LONGEST_DOCUMENT + 1];
} model_document;

typedef struct {
    model_document document[MOST_DOCUMENTS];
    size_t count, min_len, most;
} model_collection;

typedef struct {
    size_t covered, longest;
    bool is_covered[LONGEST_DOCUMENT];
} model_share;

static inline void model_add(model_collection *all, rk_bytes folded, bool is_template,
                             unsigned options) {
    model_document *const added = &all->document[all->count++];
    *added = (model_document){.folded = folded, .is_template = is_template};
    for (size_t at = 0; at < folded.len; at++) {
        if (at == 0 || options & RK_BYTES || !rk_is_continuation(folded.data[at]))
            added->offset[added->characters++] = at;
    }
    added->offset[added->characters] = folded.len;
}

/* The window that starts at character `first`; it is empty if there is none. */
static inline rk_bytes model_window(const model_collection *all, size_t document, size_t first) {
    const model_document *const d = &all->document[document];
    const size_t end = first + rk_min(all->min_len, d->characters);
    if (end > d->characters)
        return (rk_bytes){d->folded.data, 0};
    return (rk_bytes){d->folded.data + d->offset[first], d->offset[end] - d->offset[first]};
}

static inline bool model_holds(const model_collection *all, size_t document, rk_bytes wanted) {
    rk_bytes window;
    for (size_t i = 0; (window = model_window(all, document, i)).len > 0; i++) {
        if (window.len == wanted.len && memcmp(window.data, wanted.data, wanted.len) == 0)
            return true;
    }
    return false;
}

static inline bool model_counts(const model_collection *all, rk_bytes window) {
    size_t holders = 0;
    for (size_t i = 0; i < all->count; i++) {
        if (model_holds(all, i, window))
            holders += all->document[i].is_template ? all->most + 1 : 1;
    }
    return holders <= all->most;
}

/* What lies of document `own` in windows that count and that `other` holds too. */
static inline model_share model_share_of(const model_collection *all, size_t own, size_t other) {
    const size_t characters = all->document[own].characters;
    model_share share = {0};
    rk_bytes window;

    for (size_t i = 0; (window = model_window(all, own, i)).len > 0; i++) {
        if (model_holds(all, other, window) && model_counts(all, window))
            memset(share.is_covered + i, true, rk_min(all->min_len, characters));
    }
    for (size_t i = 0, run = 0; i < characters; i++) {
        run = share.is_covered[i] ? run + 1 : 0;
        share.covered += share.is_covered[i];
        share.longest = rk_max(share.longest, run);
    }
    return share;
}

static inline size_t model_count_pairs(const model_collection *all) {
    size_t count = 0;
    for (size_t b = 0; b < all->count; b++) {
        for (size_t a = 0; a < b; a++)
            count += model_share_of(all, a, b).covered > 0;
    }
    return count;
}

#endif
