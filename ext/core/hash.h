/* The polynomial rolling hash: (d[0]*base^(n-1) + ... + d[n-1]) mod modulus.
 *
 * Searching uses it with a random base modulo 2^31-1, where it also has a vector form. Values that
 * users see or store use a fixed base modulo 2^61-1, or the base and modulus that they give. */
#ifndef RK_CORE_HASH_H
#define RK_CORE_HASH_H

#include "core/utf8.h"

/* Both are part of the stored format. The base is the first primitive root from 2^61 divided by
 * the golden ratio on. */
#define RK_DEFAULT_MODULUS ((UINT64_C(1) << 61) - 1)
#define RK_DEFAULT_BASE UINT64_C(1425089352415399822)

typedef struct {
    uint64_t base;
    uint64_t modulus;        /* from 2 to 2^63-1 */
    uint64_t leaving_weight; /* -base^width */
} rk_roller;

/* A roller for windows of `width` digits. */
rk_roller rk_roller_make(uint64_t base, uint64_t modulus, uint64_t width);

/* (a*b + c*digit + addend) mod modulus, for a, b and c below the modulus. */
uint64_t rk_any_modulus_step(uint64_t a, uint64_t b, uint64_t c, uint32_t digit, uint32_t addend,
                             uint64_t modulus);

/* Moves the window on by one digit: `leaving` was its first, and `entering` becomes its last. */
static inline uint64_t rk_hash_roll(const rk_roller *roller, uint64_t hash, uint32_t leaving,
                                    uint32_t entering) {
    if (roller->modulus == RK_LANE_MODULUS)
        return (hash * roller->base + (roller->leaving_weight * leaving + entering)) %
               RK_LANE_MODULUS;
#ifdef __SIZEOF_INT128__
    if (roller->modulus == RK_DEFAULT_MODULUS) {
        /* 2^61 is 1 modulo this prime, so the high bits are added to the low 61. */
        const __uint128_t sum = (__uint128_t)hash * roller->base +
                                ((__uint128_t)roller->leaving_weight * leaving + entering);
        const uint64_t folded = ((uint64_t)sum & RK_DEFAULT_MODULUS) + (uint64_t)(sum >> 61);
        const uint64_t reduced = (folded & RK_DEFAULT_MODULUS) + (folded >> 61);
        return reduced >= RK_DEFAULT_MODULUS ? reduced - RK_DEFAULT_MODULUS : reduced;
    }
#endif
    return rk_any_modulus_step(hash, roller->base, roller->leaving_weight, leaving, entering,
                               roller->modulus);
}

static inline uint64_t rk_hash_append(const rk_roller *roller, uint64_t hash, uint32_t digit) {
    return rk_hash_roll(roller, hash, 0, digit);
}

/* rk_hash_roll for the default modulus and a base no greater than the default. `*loose` carries the
 * hash from step to step unreduced, below 3 * 2^61, which halves what each step waits for. */
static inline uint64_t rk_hash_roll_loosely(const rk_roller *roller, uint64_t *loose,
                                            uint32_t leaving, uint32_t entering) {
#ifdef __SIZEOF_INT128__
    /* Taken eightfold, the sum splits into words at its bit 61. */
    const __uint128_t digits =
        (__uint128_t)leaving * (roller->leaving_weight << 3) + ((uint64_t)entering << 3);
    const __uint128_t sum = (__uint128_t)*loose * (roller->base << 3) + digits;
    *loose = (uint64_t)(sum >> 64) + ((uint64_t)sum >> 3);
    const uint64_t reduced = (*loose & RK_DEFAULT_MODULUS) + (*loose >> 61);
    return reduced >= RK_DEFAULT_MODULUS ? reduced - RK_DEFAULT_MODULUS : reduced;
#else
    return *loose = rk_hash_roll(roller, *loose, leaving, entering);
#endif
}

/* Reads the digit at `*offset` and moves past it. A digit is a byte under RK_BYTES, and otherwise
 * a character's code point, U+FFFD if it is malformed. */
static inline uint32_t rk_next_digit(rk_host *host, rk_bytes text, unsigned options,
                                     size_t *offset) {
    const size_t start = (*offset)++;
    uint32_t code = text.data[start];
    if (options & RK_BYTES)
        return code;
    const size_t len = rk_utf8_decode(text, start, &code);
    if (len > 1) {
        *offset = start + len;
    } else if (len == 0 || (*offset < text.len && rk_is_continuation(text.data[*offset]))) {
        *offset = rk_utf8_end_of_run(host, text, *offset);
        return RK_REPLACEMENT_CHARACTER;
    }
    return code;
}

/* The hash of all the digits of `text`. */
uint64_t rk_hash_digits(rk_host *host, const rk_roller *roller, rk_bytes text, unsigned options);

/* A window of digits that rolls over a text. It covers the bytes from `start` to before `end`. */
typedef struct {
    rk_roller roller;
    rk_bytes text;
    unsigned options;
    size_t start, end;
    uint64_t hash;
} rk_window;

/* Puts the window, whose roller, text and options are set, on the first `width` digits. Returns
 * false if the text has fewer. */
bool rk_window_first(rk_host *host, rk_window *window, uint64_t width);

/* Moves the window on by one digit. Returns false at the end of the text. */
static inline bool rk_window_next(rk_host *host, rk_window *window) {
    if (window->end == window->text.len)
        return false;
    const uint32_t leaving = rk_next_digit(host, window->text, window->options, &window->start);
    const uint32_t entering = rk_next_digit(host, window->text, window->options, &window->end);
    window->hash = rk_hash_roll(&window->roller, window->hash, leaving, entering);
    return true;
}

/* One step of a keyed hash of whole words, for tables. It does not roll. */
static inline uint64_t rk_mix_word(const rk_window_hasher *key, uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * key->first;
    return (hash ^ hash >> 32) * key->second;
}

/* Finds the windows of a text that have a pattern's search hash. */
typedef struct {
    rk_lane_roller lanes;
    size_t offset; /* of the window that `hash` belongs to, or SIZE_MAX in a new text */
    uint64_t hash;
} rk_hash_scan;

void rk_hash_scan_prepare(rk_host *host, rk_hash_scan *scan, rk_bytes pattern);

/* Lists the windows from `from` to before `until` whose hash is the pattern's, and returns where
 * it stopped. Going on from there saves hashing a whole window. */
size_t rk_hash_scan_next(rk_host *host, rk_hash_scan *scan, const uint8_t *text, size_t from,
                         size_t until, rk_hits *hits);

#endif
