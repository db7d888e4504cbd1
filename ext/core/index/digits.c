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

    /* In the table of pairs, whose digits are all below these. */
    NO_DIGIT = FIRST_LETTER_DIGIT + LETTER_DIGITS,
    UNKNOWN_PAIR,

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
    if (bytes[0] >= 0xE0 && bytes[0] < 0xF0 && available >= 3)
        return rk_utf8_decode((rk_bytes){bytes, 3}, 0, code);
    return rk_utf8_decode((rk_bytes){bytes, rk_min(available, announced_len(*bytes))}, 0, code);
}

/* Adds a character's digits, which stand at `out`, and returns how many of them stay. */
static size_t collapse_spaces(bool *after_space, uint8_t *out, size_t count) {
    size_t kept = 0;
    uint8_t previous = 0;
    for (size_t i = 0; i < count; i++) {
        const bool is_space = out[i] == RK_SPACE_DIGIT && previous < RK_FIRST_LEAD_DIGIT;
        out[kept] = previous = out[i];
        kept += !(is_space && *after_space);
        *after_space = is_space;
    }
    return kept;
}

static size_t pair_of(size_t before, size_t byte) {
    return byte << 8 | before;
}

static inline size_t pair_at(const uint8_t *bytes) {
    uint64_t word = 0;
    memcpy(&word, bytes, 2);
    return (size_t)rk_little_endian(word);
}

/* A first byte of two adds nothing, and any other byte after a first byte is not known. */
void rk_known_digits_init(rk_known_digits *known) {
    static const uint8_t spaces[] = " \t\n\v\f\r";

    memset(known->characters, 0, sizeof known->characters);
    memset(known->pairs, UNKNOWN_PAIR, sizeof known->pairs);
    for (size_t byte = 0; byte < 0x80; byte++)
        memset(known->pairs + pair_of(0, byte), ascii_digits[byte], 0xC0);
    for (size_t byte = 0xC2; byte < 0xE0; byte++)
        memset(known->pairs + pair_of(0, byte), NO_DIGIT, 0xC0);
    for (const uint8_t *before = spaces; *before; before++) {
        for (const uint8_t *byte = spaces; *byte; byte++)
            known->pairs[pair_of(*before, *byte)] = NO_DIGIT;
    }
}

static inline bool put_pair(const uint8_t *pairs, size_t pair, uint8_t *out, size_t *count) {
    const size_t digit = out[*count] = pairs[pair];
    *count += digit < NO_DIGIT;
    return digit != UNKNOWN_PAIR;
}

/* Returns how many of the bytes after the first, which has been taken, are known. */
static inline size_t put_pairs(const uint8_t *pairs, rk_bytes text, uint8_t *out, size_t *count) {
    size_t at = 0;
    for (; text.len - at > 8; at += 8) {
        RK_UNROLLED
        for (size_t i = 0; i < 8; i++) {
            if (!put_pair(pairs, pair_at(text.data + at + i), out, count))
                return at + i;
        }
    }
    while (at + 1 < text.len && put_pair(pairs, pair_at(text.data + at), out, count))
        at++;
    return at;
}

/* Takes ASCII, and known letters of two bytes, off the first `most` bytes of the text. A text in an
 * alphabet changes between the two at every word, which costs no branch here. */
static inline size_t take_pairs(const uint8_t *pairs, const uint8_t **text, size_t most,
                                bool *after_space, uint8_t *out) {
    const uint8_t *const bytes = *text;
    size_t count = 0;

    if (!put_pair(pairs, pair_of(*after_space ? ' ' : 'a', *bytes), out, &count))
        return 0;
    const size_t last = put_pairs(pairs, (rk_bytes){bytes, most}, out, &count);
    *after_space = count > 0 ? out[count - 1] == RK_SPACE_DIGIT : *after_space;
    *text += last + (bytes[last] < 0xC0);
    return count;
}

static rk_known_character *slot_for(rk_known_digits *known, uint32_t code) {
    return &known->characters[code % RK_COUNT_OF(known->characters)];
}

/* Only characters without a space are remembered, so that they need no collapsing. */
static void learn(rk_known_digits *known, uint32_t code, const uint8_t *digits, size_t count) {
    rk_known_character *const slot = slot_for(known, code);

    if (count > sizeof slot->digits || (memchr(digits, RK_SPACE_DIGIT, count) &&
                                        !(count == 2 && digits[0] >= RK_FIRST_LEAD_DIGIT)))
        return;
    *slot = (rk_known_character){.code = code, .count = (uint8_t)count};
    memcpy(slot->digits, digits, count);
    if (code < 0x800 && count == 1)
        known->pairs[pair_of(0xC0 | code >> 6, 0x80 | (code & 0x3F))] = digits[0];
}

size_t rk_digitize(rk_digitizer *digitizer, rk_bytes *text, size_t amount, uint8_t *out) {
    rk_known_digits *const known = digitizer->known;
    const uint8_t *next = text->data, *const end = next + text->len;
    const uint8_t *const until = next + rk_min(amount, text->len);
    size_t count = 0;
    bool after_space = digitizer->after_space;

    while (next < until && count < amount) {
        if (known && *next < 0xE0) {
            const size_t most = rk_min((size_t)(until - next), amount - count);
            count += take_pairs(known->pairs, &next, most, &after_space, out + count);
            if (next == until || count == amount)
                break;
        }
        uint32_t code;
        const size_t len = decode(next, (size_t)(end - next), &code);
        if (len == 0) {
            out[count++] = letter_digit(*next++);
            digitizer->malformed = true;
            after_space = false;
        } else if (known && slot_for(known, code)->code == code) { /* not ASCII, so not 0 */
            const rk_known_character character = *slot_for(known, code);
            memcpy(out + count, character.digits, sizeof character.digits);
            count += character.count;
            after_space &= character.count == 0;
        } else {
            const size_t added = character_digits(code, out + count);
            if (known)
                learn(known, code, out + count, added);
            count += collapse_spaces(&after_space, out + count, added);
        }
        next += len;
    }
    digitizer->after_space = after_space;
    *text = (rk_bytes){next, (size_t)(end - next)};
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
