/* The alphabet of the index. Every character stands for a few digits, or none, in such a way that
 * wherever a pattern matches, under any options but RK_ALNUM, its digits are among the text's.
 * A window is four digits in a row. docs/index-format.md defines both, and they cannot change. */
#ifndef RK_CORE_DIGITS_H
#define RK_CORE_DIGITS_H

#include "core/host.h"

enum {
    RK_SPACE_DIGIT = 0,
    /* No character gives these two. They follow a value whose digits do not tell all. */
    RK_MISREAD_DIGIT = 126,    /* LIKE and GLOB see other characters in it than a search does */
    RK_REAL_DIGIT = 127,       /* its spelling depends on the version of SQLite */
    RK_FIRST_LEAD_DIGIT = 128, /* these come with a second digit, at which no window starts */

    RK_MAX_CHARACTER_DIGITS = 36,

    RK_WINDOW_DIGITS = 4,
    RK_TAIL_BITS = 6, /* what a window keeps of each digit but its first */
    RK_WINDOW_BITS = 8 + (RK_WINDOW_DIGITS - 1) * RK_TAIL_BITS,
};

static inline uint32_t rk_window_at(const uint8_t *digits) {
    return (uint32_t)digits[0] << 3 * RK_TAIL_BITS | (digits[1] & 63u) << 2 * RK_TAIL_BITS |
           (digits[2] & 63u) << RK_TAIL_BITS | (digits[3] & 63u);
}

/* The digits of a character that has been met before. All zero is none. */
typedef struct {
    uint32_t code;
    uint8_t count, digits[3];
} rk_known_character;

/* What a digitizer has learnt, to be quick about long texts. */
typedef struct {
    rk_known_character characters[1 << 13];
    uint8_t pairs[1 << 16]; /* what a byte, in the high bits, adds after the one in the low bits */
} rk_known_digits;

void rk_known_digits_init(rk_known_digits *known);

/* Zero it to start. */
typedef struct {
    rk_known_digits *known; /* may be NULL */
    bool after_space;       /* a run of spaces is one digit */
    bool malformed;         /* a byte was met that is part of no character */
} rk_digitizer;

/* Writes the digits of the characters that start in the first `amount` bytes of `*text`, and takes
 * them off it. Stops early once there are `amount` digits, which the last character may exceed by
 * RK_MAX_CHARACTER_DIGITS. Returns their number. */
size_t rk_digitize(rk_digitizer *digitizer, rk_bytes *text, size_t amount, uint8_t *out);

/* The pattern without the bytes at its ends that may be part of a longer character in the text. */
rk_bytes rk_whole_characters(rk_bytes pattern);

#endif
