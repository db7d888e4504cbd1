/* What Unicode 15.0 says about one code point. */
#ifndef RK_CORE_UNICODE_H
#define RK_CORE_UNICODE_H

#include "simd/kernels.h"

/* Both are reached by U+FDFA, a phrase in one character. */
enum {
    RK_MAX_FOLDED_CODES = 18,
    RK_MAX_GROWTH = 11, /* folded bytes for each byte of a character */
};

typedef enum {
    RK_CLASS_ALNUM,     /* a letter, a number or a mark */
    RK_CLASS_MARK,      /* category M */
    RK_CLASS_SPACE,     /* White_Space */
    RK_CLASS_INVISIBLE, /* Default_Ignorable_Code_Point */
    RK_CLASS_JOINING,   /* under RK_LOOSE, it may become part of the character before it */
    RK_CLASS_UNSPACED,  /* of a script in which spaces do not mark words */
    RK_CLASS_COUNT
} rk_unicode_class;

bool rk_unicode_is(uint32_t code, rk_unicode_class wanted);

static inline bool rk_unicode_is_alnum(uint32_t code) {
    return rk_unicode_is(code, RK_CLASS_ALNUM);
}

/* Bit `code` % 64 says that folding under `options` always keeps `code` as it is. The other bits
 * say the same of the other code points in its page of 64. */
uint64_t rk_unicode_unchanged(uint32_t code, unsigned options);

/* Likewise, a bit for each Hangul syllable in the page of `code`. */
uint64_t rk_unicode_syllables(uint32_t code);

/* Writes what the options other than RK_ALNUM make of `code` on its own, and returns how many code
 * points that is. An accent gives none. RK_LOOSE takes the place of RK_NOCASE and RK_NOACCENT. */
size_t rk_unicode_fold(uint32_t code, unsigned options, uint32_t out[RK_MAX_FOLDED_CODES]);

/* The character that RK_LOOSE makes of the folded `base` and the joining `code` after it, or 0 if
 * they stay two. It has as many bytes as `base`. */
uint32_t rk_unicode_compose(uint32_t base, uint32_t code);

/* The `base` of which rk_unicode_compose makes `composite`, or 0 if there is none. */
uint32_t rk_unicode_base(uint32_t composite);

#endif
