/* From characters to digits. */
#include "core/index/digits.h"

#include "core/unicode.h"
#include "core/utf8.h"

enum {
    CONTROL_DIGIT = 64,
    /* The letters of an alphabet or a syllabary lie close together, and so stay apart. */
    FIRST_LETTER_DIGIT = 65,
    LETTER_DIGITS = 61,
    END_OF_ALPHABETS = 0x3100, /* after the kana */

    GREEK_IOTA = 0x3B9,
    KANA_VOICED_MARK = 0x3099,
    KANA_SEMI_VOICED_MARK = 0x309A,
};

/* Five pairs of rare signs share a digit, so that all fit in six bits. */
#define C CONTROL_DIGIT
static const uint8_t ascii_digits[128] = {
    C,  C,  C,  C,  C,  C,  C,  C,  C,  0,  0,  0,  0,  0,  C,  C,  /* controls */
    C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  C,  /* controls */
    0,  51, 52, 37, 38, 39, 40, 53, 54, 55, 41, 42, 56, 57, 58, 59, /*  !"#$%&'()*+,-./ */
    27, 28, 29, 30, 31, 32, 33, 34, 35, 36, 60, 61, 43, 44, 45, 62, /* 0123456789:;<=>? */
    46, 1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15, /* @ABCDEFGHIJKLMNO */
    16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 47, 48, 47, 49, 63, /* PQRSTUVWXYZ[\]^_ */
    38, 1,  2,  3,  4,  5,  6,  7,  8,  9,  10, 11, 12, 13, 14, 15, /* `abcdefghijklmno */
    16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 50, 48, 50, 49, C,  /* pqrstuvwxyz{|}~  */
};
#undef C

static uint8_t letter_digit(uint32_t code) {
    return (uint8_t)(FIRST_LETTER_DIGIT + code % LETTER_DIGITS);
}

/* For a character that no option changes. The iota counts for nothing, because as a subscript it is
 * an accent to one option and a letter to another. */
static size_t plain_digits(uint32_t code, uint8_t *out) {
    if (code == GREEK_IOTA || code == KANA_VOICED_MARK || code == KANA_SEMI_VOICED_MARK)
        return 0;
    if (code < 0x80 || (code < END_OF_ALPHABETS && rk_unicode_is_alnum(code))) {
        *out = code < 0x80 ? ascii_digits[code] : letter_digit(code);
        return 1;
    }
    out[0] = (uint8_t)(RK_FIRST_LEAD_DIGIT + code % 128);
    out[1] = code / 128 % 64;
    return 2;
}

/* Folds until no option has anything left to do. The tables bound the depth at a few calls. */
static size_t character_digits(uint32_t code, uint8_t *out) {
    static const unsigned foldings[] = {RK_NOCASE | RK_NOACCENT, RK_LOOSE};

    for (size_t i = 0; code >= 0x80 && i < RK_COUNT_OF(foldings); i++) {
        uint32_t folded[RK_MAX_FOLDED_CODES];
        const size_t count = rk_unicode_fold(code, foldings[i], folded);
        if (count == 1 && folded[0] == code)
            continue;
        size_t len = 0;
        for (size_t k = 0; k < count; k++)
            len += character_digits(folded[k], out + len);
        return len;
    }
    return plain_digits(code, out);
}

static size_t announced_len(uint8_t first) {
    return first < 0xC0 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
}

/* rk_utf8_decode, but blind to surplus continuation bytes: a pattern may end before them. */
static inline size_t decode(const uint8_t *bytes, size_t available, uint32_t *code) {
    if (bytes[0] >= 0xC2 && bytes[0] < 0xE0 && available >= 2 && rk_is_continuation(bytes[1])) {
        *code = (bytes[0] & 0x1Fu) << 6 | (bytes[1] & 0x3Fu);
        return 2;
    }
    if (bytes[0] >= 0xE0 && bytes[0] < 0xF0 && available >= 3)
        return rk_utf8_decode((rk_bytes){bytes, 3}, 0, code);
    return rk_utf8_decode((rk_bytes){bytes, rk_min(available, RK_MAX_UTF8_LEN)}, 0, code);
}

/* Adds a character's digits, which stand at `out`, and returns how many of them stay. */
static size_t collapse_spaces(rk_digitizer *digitizer, uint8_t *out, size_t count) {
    size_t kept = 0;
    uint8_t previous = 0;
    for (size_t i = 0; i < count; i++) {
        const bool is_space = out[i] == RK_SPACE_DIGIT && previous < RK_FIRST_LEAD_DIGIT;
        out[kept] = previous = out[i];
        kept += !(is_space && digitizer->after_space);
        digitizer->after_space = is_space;
    }
    return kept;
}

/* Only characters without a space are remembered, so that they need no collapsing. */
static size_t learn_character(rk_digitizer *digitizer, uint32_t code, uint8_t *out) {
    const size_t count = character_digits(code, out);
    if (digitizer->known && count > 0 && count <= sizeof digitizer->known->digits &&
        (!memchr(out, RK_SPACE_DIGIT, count) || (count == 2 && out[0] >= RK_FIRST_LEAD_DIGIT))) {
        rk_known_character *const known = &digitizer->known[code % RK_KNOWN_CHARACTERS];
        *known = (rk_known_character){.code = code, .count = (uint8_t)count};
        memcpy(known->digits, out, count);
    }
    return collapse_spaces(digitizer, out, count);
}

static inline size_t put_ascii(uint8_t byte, bool *after_space, uint8_t *out) {
    const bool was_after_space = *after_space;
    *after_space = ascii_digits[byte] == RK_SPACE_DIGIT;
    *out = ascii_digits[byte];
    return !(was_after_space & *after_space);
}

size_t rk_digitize(rk_digitizer *digitizer, rk_bytes *text, size_t amount, uint8_t *out) {
    const rk_known_character *const known = digitizer->known;
    const uint8_t *const bytes = text->data;
    const size_t text_len = text->len, until = rk_min(amount, text_len);
    size_t at = 0, count = 0;
    bool after_space = digitizer->after_space;

    while (at < until && count < amount) {
        if (until - at >= 8 && !(rk_load8(bytes + at) & 0x8080808080808080u)) {
            RK_UNROLLED
            for (size_t i = 0; i < 8; i++)
                count += put_ascii(bytes[at + i], &after_space, out + count);
            at += 8;
            continue;
        }
        if (bytes[at] < 0x80) {
            count += put_ascii(bytes[at++], &after_space, out + count);
            continue;
        }
        uint32_t code;
        const size_t len = decode(bytes + at, text_len - at, &code);
        if (len == 0) {
            out[count++] = letter_digit(bytes[at++]);
            digitizer->malformed = true;
            after_space = false;
        } else if (known && known[code % RK_KNOWN_CHARACTERS].code == code) {
            memcpy(out + count, known[code % RK_KNOWN_CHARACTERS].digits, sizeof known->digits);
            count += known[code % RK_KNOWN_CHARACTERS].count;
            after_space = false;
        } else {
            digitizer->after_space = after_space;
            count += learn_character(digitizer, code, out + count);
            after_space = digitizer->after_space;
        }
        at += len;
    }
    digitizer->after_space = after_space;
    *text = (rk_bytes){bytes + at, text_len - at};
    return count;
}

rk_bytes rk_whole_characters(rk_bytes pattern) {
    for (size_t i = 1; i < RK_MAX_UTF8_LEN && pattern.len && rk_is_continuation(*pattern.data); i++)
        pattern = (rk_bytes){pattern.data + 1, pattern.len - 1};
    for (size_t back = 1; back < RK_MAX_UTF8_LEN && back <= pattern.len; back++) {
        const uint8_t byte = pattern.data[pattern.len - back];
        if (!rk_is_continuation(byte))
            return (rk_bytes){pattern.data, pattern.len - (announced_len(byte) > back ? back : 0)};
    }
    return pattern;
}
