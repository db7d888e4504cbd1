/* Look-ups in the generated Unicode tables.
 *
 * A root and a branch lead to the leaf for 64 code points; equal branches and leaves are stored
 * once. A leaf has a bit for each code point that a mapping changes, and the rank of that bit
 * numbers the result. */
#include "core/unicode.h"

typedef enum { CASE_MAPPING, ACCENT_MAPPING, LOOSE_MAPPING, MAPPING_COUNT } unicode_mapping;

typedef struct {
    uint64_t members[RK_CLASS_COUNT];
    uint64_t changed[MAPPING_COUNT];
    uint16_t first_result[MAPPING_COUNT];
} unicode_leaf;

/* Sorted by their mark. */
typedef struct {
    uint32_t mark, base, composite;
} unicode_pair;

#include "core/unicode_tables.h"

/* Hangul syllables are numbered by their lead, vowel and optional tail. */
enum {
    HANGUL_FIRST = 0xAC00,
    HANGUL_LAST = 0xD7A3,
    HANGUL_LEAD = 0x1100,
    HANGUL_VOWEL = 0x1161,
    HANGUL_NO_TAIL = 0x11A7,
    HANGUL_LEADS = 19,
    HANGUL_VOWELS = 21,
    HANGUL_TAILS = 28,
};

static bool is_hangul_syllable(uint32_t code) {
    return code >= HANGUL_FIRST && code <= HANGUL_LAST;
}

static size_t decompose_hangul(uint32_t code, uint32_t *out) {
    const uint32_t number = code - HANGUL_FIRST;
    out[0] = HANGUL_LEAD + number / HANGUL_TAILS / HANGUL_VOWELS;
    out[1] = HANGUL_VOWEL + number / HANGUL_TAILS % HANGUL_VOWELS;
    out[2] = HANGUL_NO_TAIL + number % HANGUL_TAILS;
    return out[2] == HANGUL_NO_TAIL ? 2 : 3;
}

static uint32_t compose_hangul(uint32_t base, uint32_t mark) {
    const uint32_t lead = base - HANGUL_LEAD, vowel = mark - HANGUL_VOWEL;
    const uint32_t tail = mark - HANGUL_NO_TAIL;

    if (lead < HANGUL_LEADS && vowel < HANGUL_VOWELS)
        return HANGUL_FIRST + (lead * HANGUL_VOWELS + vowel) * HANGUL_TAILS;
    const bool lacks_tail = is_hangul_syllable(base) && (base - HANGUL_FIRST) % HANGUL_TAILS == 0;
    return lacks_tail && tail > 0 && tail < HANGUL_TAILS ? base + tail : 0;
}

static const unicode_leaf *leaf_of(uint32_t code) {
    return &unicode_leaves[unicode_branches[unicode_roots[code >> 12] * 64u + (code >> 6 & 63)]];
}

static bool has_bit(uint64_t bits, uint32_t code) {
    return bits >> (code & 63) & 1;
}

static size_t apply_mapping(unicode_mapping mapping, bool wanted, uint32_t code, uint32_t *out) {
    const unicode_leaf *const leaf = leaf_of(code);
    if (!wanted || !has_bit(leaf->changed[mapping], code)) {
        *out = code;
        return 1;
    }
    const size_t result = leaf->first_result[mapping] +
                          rk_count_bits(leaf->changed[mapping] & rk_low_bits(code & 63));
    size_t count = 0;
    for (size_t i = unicode_result_starts[result]; i < unicode_result_starts[result + 1]; i++)
        out[count++] = unicode_results[i];
    return count;
}

bool rk_unicode_is(uint32_t code, rk_unicode_class wanted) {
    return has_bit(leaf_of(code)->members[wanted], code);
}

uint64_t rk_unicode_syllables(uint32_t code) {
    const uint32_t first = code & ~63u;
    return is_hangul_syllable(first) ? rk_low_bits(HANGUL_LAST + 1 - first) : 0;
}

uint64_t rk_unicode_unchanged(uint32_t code, unsigned options) {
    const unicode_leaf *const leaf = leaf_of(code);
    uint64_t changed = 0;

    if (options & RK_LOOSE) {
        changed = leaf->changed[LOOSE_MAPPING] | leaf->members[RK_CLASS_INVISIBLE] |
                  leaf->members[RK_CLASS_JOINING];
    } else {
        if (options & RK_NOCASE)
            changed |= leaf->changed[CASE_MAPPING];
        if (options & RK_NOACCENT)
            changed |= leaf->changed[ACCENT_MAPPING] | rk_unicode_syllables(code);
    }
    if (options & RK_COLLAPSING)
        changed |= leaf->members[RK_CLASS_SPACE];
    return options & RK_ALNUM ? ~changed & leaf->members[RK_CLASS_ALNUM] : ~changed;
}

size_t rk_unicode_fold(uint32_t code, unsigned options, uint32_t out[RK_MAX_FOLDED_CODES]) {
    if (options & RK_COLLAPSING && rk_unicode_is(code, RK_CLASS_SPACE)) {
        *out = ' ';
        return 1;
    }
    if (options & RK_LOOSE)
        return rk_unicode_is(code, RK_CLASS_INVISIBLE)
                   ? 0
                   : apply_mapping(LOOSE_MAPPING, true, code, out);
    if (options & RK_NOACCENT && is_hangul_syllable(code))
        return decompose_hangul(code, out);

    uint32_t caseless[RK_MAX_FOLDED_CODES];
    const size_t caseless_count = apply_mapping(CASE_MAPPING, options & RK_NOCASE, code, caseless);
    size_t count = 0;
    for (size_t i = 0; i < caseless_count; i++)
        count += apply_mapping(ACCENT_MAPPING, options & RK_NOACCENT, caseless[i], out + count);
    return count;
}

uint32_t rk_unicode_compose(uint32_t base, uint32_t code) {
    uint32_t folded[RK_MAX_FOLDED_CODES];
    const uint32_t mark = apply_mapping(LOOSE_MAPPING, true, code, folded) ? folded[0] : code;
    const uint32_t syllable = compose_hangul(base, code);

    if (syllable)
        return syllable;
    for (size_t i = 0; i < RK_COUNT_OF(unicode_pairs) && unicode_pairs[i].mark <= mark; i++) {
        if (unicode_pairs[i].mark == mark && unicode_pairs[i].base == base)
            return unicode_pairs[i].composite;
    }
    return 0;
}

uint32_t rk_unicode_base(uint32_t composite) {
    uint32_t parts[3];

    if (is_hangul_syllable(composite))
        return decompose_hangul(composite, parts) == 2 ? parts[0]
                                                       : compose_hangul(parts[0], parts[1]);
    for (size_t i = 0; composite >= 0x80 && i < RK_COUNT_OF(unicode_pairs); i++) {
        if (unicode_pairs[i].composite == composite)
            return unicode_pairs[i].base;
    }
    return 0;
}
