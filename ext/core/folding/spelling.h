/* What folding makes of the characters beyond ASCII, and what a folder has learnt about them.
 *
 * A text uses few of Unicode's characters, and uses them often. So instead of having code for some
 * scripts, the speller remembers the characters that change, and teaches the draft kernel's filter
 * to pass over those that do not. */
#ifndef RK_CORE_SPELLING_H
#define RK_CORE_SPELLING_H

#include "core/unicode.h"
#include "core/utf8.h"

enum {
    RK_MAX_FOLDED_LEN = RK_MAX_FOLDED_CODES * RK_MAX_UTF8_LEN,
    RK_SPELLING_BITS = 11, /* 2,048 slots hold the syllables in common use in Korean */
    RK_FILTER_GROUPS = 8,
};

/* `bytes` come first, so that they can be copied with the rest in one move. */
typedef struct {
    uint8_t bytes[10];  /* blanks make them at least as many as the character has */
    uint8_t len, added; /* the character's bytes, and how many more it gives */
    uint32_t character; /* its bytes, the first lowest; 0 in a free slot */
} rk_spelling;

/* The second and third bytes of the characters in one group of the filter, a bit for each. */
typedef struct {
    uint64_t seconds, thirds;
} rk_filter_group;

/* Zero it before its first use. */
typedef struct {
    unsigned options;
    uint64_t spared;    /* Hangul syllables that need no folding, by their code point modulo 64 */
    bool has_shortened; /* a character, so that drafts may have blanks */

    rk_spelling *spellings; /* NULL until enough characters have changed */
    size_t changes;

    rk_fold_filter filter;
    rk_filter_group groups[RK_FILTER_GROUPS];
    size_t groups_made, lessons, needless_calls;
} rk_speller;

/* Forgets what it has learnt, and frees its memory. */
void rk_speller_reset(const rk_host *host, rk_speller *speller, unsigned options, uint64_t spared);

/* A spelling stands in this slot, or was pushed from there to its neighbour, `slot ^ 1`. */
static inline size_t rk_spelling_slot(uint32_t character) {
    return rk_scatter(character, RK_SPELLING_BITS);
}

/* The spelling of the character that `word` starts with, the first byte lowest, or NULL. The
 * character ends where continuation bytes do, so a malformed one equals none that is known. */
static inline const rk_spelling *rk_recall_spelling(const rk_spelling *spellings, uint64_t word) {
    const uint64_t others = (~word | word << 1) & UINT64_C(0x8080808080808000);
    const uint64_t character = word & (others ^ (others - 1)) >> 8;
    const size_t slot = rk_spelling_slot((uint32_t)character);

    if (__builtin_expect(spellings[slot].character == character, 1))
        return &spellings[slot];
    return spellings[slot ^ 1].character == character ? &spellings[slot ^ 1] : NULL;
}

/* Writes what `character`, whose code point is `code`, gives on its own, and returns the length.
 * Blanks make that at least the character's. Sets the host's status if memory runs out. */
size_t rk_spell(rk_host *host, rk_speller *speller, rk_bytes character, uint32_t code,
                uint8_t out[RK_MAX_FOLDED_LEN]);

#endif
