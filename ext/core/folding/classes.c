/* The tables may give a character more classes than it has, and never fewer. */
#include "core/folding/classes.h"

#include "core/unicode.h"
#include "core/utf8.h"

enum {
    PAGE_LEN = 64,
    MOST_PARTS = 3, /* that RK_NOACCENT makes of a syllable */
    PAGE_WORK = 4,
    CHARACTER_WORK = 10,
};

static uint32_t *places_of(rk_classifier *classifier, uint32_t code) {
    return &classifier->places[rk_scatter(code, RK_PLACE_BITS)];
}

static void add_classes(rk_classifier *classifier, uint32_t code, uint32_t classes) {
    rk_skim_tables *const tables = &classifier->tables;
    uint8_t bytes[RK_MAX_UTF8_LEN];
    const size_t len = rk_utf8_encode(code, bytes);

    /* For the steps that the pattern leaves over of a batch, its last character serves again. */
    if (classes >> (classifier->end - 1) & 1)
        classes |= (uint32_t)(rk_low_bits(tables->classes) & ~rk_low_bits(classifier->end));
    /* In one class, the marks under one lead byte would be taken for the letters under the next. */
    if (classes & RK_SKIM_CLINGING && len > 1 && bytes[0] % 2)
        classes ^= RK_SKIM_PASSED;

    for (rk_skim_bank *bank = tables->bank; classes; bank++, classes >>= RK_SKIM_BANK) {
        if (len == 1) {
            bank->low[bytes[0] & 0x0F] |= (uint8_t)classes;
            bank->high[bytes[0] >> 4] |= (uint8_t)classes;
            continue;
        }
        for (size_t i = 0; i < rk_min(len, RK_COUNT_OF(bank->wide)); i++)
            bank->wide[i][bytes[i] & 63] |= (uint8_t)classes;
    }
}

/* A match holds all that a character gives. So that must stand in the pattern as a whole, or go on
 * beyond the part of it that has classes. In "strasse", ß gets the classes of the second and third
 * s. `ends` has the third, which is then `shared`: a mark may reach it without moving. */
static void classify(rk_classifier *classifier, uint32_t code) {
    const unsigned options = classifier->options;
    const uint64_t beyond = ~rk_low_bits(classifier->end);
    uint32_t folded[RK_MAX_FOLDED_CODES];
    const size_t count = rk_unicode_fold(code, options, folded);
    uint64_t ends = count > 0 ? *places_of(classifier, folded[0]) : 0;

    for (size_t i = 1; i < count; i++)
        ends = ends << 1 & (*places_of(classifier, folded[i]) | beyond);
    uint64_t classes = ends;
    for (size_t i = 1; i < count; i++) {
        classifier->tables.shared |= (uint32_t)(ends >> (i - 1));
        classes |= ends >> i;
    }
    if (count == 0 || (options & RK_COLLAPSING && folded[0] == ' ') ||
        (options & RK_LOOSE && rk_unicode_is(code, RK_CLASS_JOINING)))
        classes |= RK_SKIM_CLINGING;
    if (classes)
        add_classes(classifier, code, (uint32_t)(classes & ~beyond));
}

/* ASCII counts as known from the start. Its spaces cling only where the pattern has one. */
static void classify_ascii_for(rk_classifier *classifier, uint32_t code) {
    if (code >= 'a' && code <= 'z')
        classify(classifier, code - 'a' + 'A');
    if (code == ' ') {
        classify(classifier, ' ');
        for (uint32_t space = '\t'; space <= '\r'; space++)
            classify(classifier, space);
    }
}

/* Syllables are too many to take them all apart, so they are put together from the pattern. */
static void classify_syllables(rk_classifier *classifier, const uint32_t *codes, size_t count) {
    uint32_t syllable = codes[0];

    for (size_t i = 1; i < count && rk_unicode_is(codes[i], RK_CLASS_JOINING); i++) {
        if ((syllable = rk_unicode_compose(syllable, codes[i])) == 0)
            break;
        classify(classifier, syllable);
    }
}

/* Tables for a pattern of `count` characters in which only lead bytes are not known. */
static void start_tables(rk_classifier *classifier, size_t count, unsigned options) {
    rk_skim_tables *const tables = &classifier->tables;
    rk_skim_bank *const bank = tables->bank;

    *classifier = (rk_classifier){.options = options};
    classifier->end = rk_min(RK_SKIM_FIRST + count, RK_SKIM_CLASSES);
    tables->classes = (classifier->end + RK_SKIM_BATCH - 1) / RK_SKIM_BATCH * RK_SKIM_BATCH;
    tables->shared = (uint32_t)~rk_low_bits(classifier->end);
    memset(bank->low, RK_SKIM_KNOWN_LEAD | RK_SKIM_FILLING, sizeof bank->low);
    memset(bank->high, RK_SKIM_KNOWN_LEAD, 0x8);
    memset(bank->high + 0x8, RK_SKIM_KNOWN_LEAD | RK_SKIM_FILLING, 0xC - 0x8);
    memset(bank->wide[1], RK_SKIM_KNOWN_LEAD, sizeof bank->wide[1]);
    memset(bank->wide[2], RK_SKIM_KNOWN, sizeof bank->wide[2]);
}

bool rk_classifier_prepare(rk_classifier *classifier, rk_bytes pattern, unsigned options) {
    uint32_t codes[RK_SKIM_CLASSES - RK_SKIM_FIRST + MOST_PARTS - 1];
    size_t count = 0;

    for (size_t offset = 0, len; offset < pattern.len && count < RK_COUNT_OF(codes); count++) {
        if ((len = rk_utf8_decode(pattern, offset, &codes[count])) == 0)
            break;
        offset += len;
    }
    start_tables(classifier, count, options);

    const size_t classed = rk_min(count, RK_SKIM_CLASSES - RK_SKIM_FIRST);
    for (size_t i = 0; i < classed; i++) {
        const uint32_t place = (uint32_t)1 << (RK_SKIM_FIRST + i);
        uint32_t code = codes[i];
        /* Under RK_LOOSE a base stands for its composite, and the marks after it cling. */
        do {
            *places_of(classifier, code) |= place;
            add_classes(classifier, code, place);
        } while (options & RK_LOOSE && (code = rk_unicode_base(code)) != 0);
    }
    for (size_t i = 0; i < classed; i++) {
        classify_ascii_for(classifier, codes[i]);
        classify_syllables(classifier, codes + i, count - i);
    }
    return count > 0;
}

/* A bit for each character in the page of `code` that preparing has not dealt with. */
static uint64_t changing(uint32_t code, unsigned options) {
    return ~(rk_unicode_unchanged(code, options) | rk_unicode_syllables(code));
}

/* Learns the page that starts with this character. Malformed ones stay as they are in folding, and
 * so need no class. */
static size_t learn_page(rk_classifier *classifier, const uint8_t *character, size_t len) {
    uint32_t first;
    size_t work = PAGE_WORK;

    if (rk_utf8_decode((rk_bytes){character, len}, 0, &first) == 0)
        return work;
    for (uint64_t rest = changing(first, classifier->options); rest; rest &= rest - 1) {
        classify(classifier, first + (uint32_t)rk_lowest_bit(rest));
        work += CHARACTER_WORK;
    }
    return work;
}

/* Learns the characters of three and four bytes that start with any pair of these. */
static size_t learn_pairs(rk_classifier *classifier, uint64_t leads, uint64_t seconds) {
    size_t work = 0;

    for (; leads; leads &= leads - 1) {
        const uint8_t lead = (uint8_t)(0xC0 | rk_lowest_bit(leads));
        for (uint64_t rest = seconds; rest; rest &= rest - 1) {
            const uint8_t second = (uint8_t)(0x80 | rk_lowest_bit(rest));
            for (size_t page = 0; page < (lead < 0xF0 ? 1 : PAGE_LEN); page++) {
                const uint8_t character[] = {lead, second, (uint8_t)(0x80 | page), 0x80};
                work += learn_page(classifier, character, lead < 0xF0 ? 3 : 4);
            }
        }
    }
    return work;
}

/* Whether a character of three bytes is amid many pages in which none changes. Its script may then
 * be a large one, which would bring too many second bytes into the pairs. */
static bool is_amid_plain_pages(uint8_t lead, uint8_t second, unsigned options) {
    enum { PAGES = 16 };
    const uint32_t first = (uint32_t)(lead & 0x0F) << 12 | (uint32_t)(second / PAGES * PAGES) << 6;
    uint32_t page = 0;

    while (page < PAGES && !changing(first + page * PAGE_LEN, options))
        page++;
    return page == PAGES;
}

size_t rk_classifier_learn(rk_classifier *classifier, rk_bytes text) {
    rk_skim_bank *const bank = classifier->tables.bank;
    const uint8_t lead = text.data[0], second = text.len > 1 ? text.data[1] & 63 : 0;
    const uint64_t lead_bit = (uint64_t)1 << (lead & 63), second_bit = (uint64_t)1 << second;

    if (lead < 0xE0 || (lead < 0xF0 && is_amid_plain_pages(lead, second, classifier->options))) {
        bank->wide[0][lead & 63] |= RK_SKIM_KNOWN_LEAD;
        return lead < 0xE0 ? learn_page(classifier, (const uint8_t[]){lead, 0x80}, 2)
                           : learn_pairs(classifier, lead_bit, UINT64_MAX);
    }
    size_t work = learn_pairs(classifier, classifier->leads, second_bit & ~classifier->seconds);
    classifier->seconds |= second_bit;
    work += learn_pairs(classifier, lead_bit & ~classifier->leads, classifier->seconds);
    classifier->leads |= lead_bit;
    bank->wide[0][lead & 63] |= RK_SKIM_KNOWN_PAIR;
    bank->wide[1][second] |= RK_SKIM_KNOWN_PAIR;
    return work;
}
