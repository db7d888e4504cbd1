/* Skimming, with texts that are made to slip past it. */
#include "unit.h"

#include "core/matches.h"
#include "core/utf8.h"

enum {
    CODE_POINTS = 0x110000,
    MOST_SPELLINGS = 1 << 15,
    LONGEST_PATTERN = 40, /* characters, which is more than have classes */
    TEXT_LEN = 3 * RK_SKIM_BLOCKS * RK_SKIM_STRIDE,
};

static const unsigned foldings[] = {RK_NOCASE, RK_NOACCENT, RK_NOCASE | RK_NOACCENT,
                                    RK_SPACES, RK_LOOSE,    RK_NOCASE | RK_NOACCENT | RK_SPACES};

typedef struct {
    uint8_t bytes[TEXT_LEN + RK_MAX_UTF8_LEN];
    size_t len;
} writing;

static void write_code(writing *text, uint32_t code) {
    if (text->len < TEXT_LEN)
        text->len += rk_utf8_encode(code, text->bytes + text->len);
}

static void write_bytes(writing *text, const void *bytes, size_t len) {
    len = rk_min(len, TEXT_LEN - rk_min(text->len, TEXT_LEN));
    memmove(text->bytes + text->len, bytes, len);
    text->len += len;
}

static void write_run(writing *text, uint8_t byte, size_t len) {
    for (; len > 0; len--)
        write_bytes(text, &byte, 1);
}

static bool changes(uint32_t code, unsigned options) {
    return !(rk_unicode_unchanged(code, options) >> code % 64 & 1);
}

/* Whether the kernel proposes the start of `source`, once it knows all its characters, for the
 * pattern that `source` folds to. `lead_in` bytes stand before it, and `rest` behind. */
static bool is_proposed(rk_folder *folder, const writing *source, unsigned options, size_t lead_in,
                        size_t rest) {
    static writing padded;
    rk_classifier classifier;

    rk_folder_start(folder, (rk_bytes){source->bytes, source->len}, 0, options);
    EXPECT(rk_folder_fill(folder, source->len));
    EXPECT(rk_classifier_prepare(&classifier, (rk_bytes){folder->bytes, folder->len}, options));
    memset(padded.bytes, '#', lead_in + source->len + rest);
    memcpy(padded.bytes + lead_in, source->bytes, source->len);

    const rk_bytes text = guarded(TEXT_AREA, padded.bytes, lead_in + source->len + rest);
    for (size_t lessons = 0;; lessons++) {
        const rk_skimmed found = folder->host->kernels->skim(
            &classifier.tables, text.data, text.len, (text.len - 1) / RK_SKIM_STRIDE + 1);
        if (!found.strange)
            return found.blocks >> lead_in / RK_SKIM_STRIDE & 1;
        EXPECT(lessons < source->len);
        rk_classifier_learn(&classifier,
                            (rk_bytes){text.data + found.stranger, text.len - found.stranger});
    }
}

/* The character takes turns at the edges of the banks, of the blocks and of the text. */
static bool is_spelling(rk_folder *folder, const uint32_t *codes, size_t count, unsigned options) {
    static const size_t places[] = {0, 0, 1, 2, 3, 4, 7, 11, 19, 26, 27};
    static const char letters[] = "abcdefghijklmnopqrstuvwxyz01";
    static writing source;
    uint32_t folded[RK_MAX_FOLDED_CODES];
    const bool may_lead = rk_unicode_fold(codes[0], options, folded) > 0;

    source.len = 0;
    write_bytes(&source, letters, rk_max(!may_lead, places[random_below(RK_COUNT_OF(places))]));
    for (size_t i = 0; i < count; i++)
        write_code(&source, codes[i]);
    write_bytes(&source, "456789", random_below(7));
    return is_proposed(folder, &source, options, random_below(2 * RK_BLOCK),
                       random_below(2) * 5 * RK_BLOCK);
}

/* Takes those of the code points `first`, `first` + `step` and so on that folding changes. */
static bool spells_itself(rk_folder *folder, unsigned options, uint32_t first, uint32_t step) {
    for (uint32_t code = first; code < CODE_POINTS; code += step) {
        const uint32_t spaced[] = {' ', code, ' '};
        if (!changes(code, options))
            continue;
        EXPECT(is_spelling(folder, &code, 1, options));
        EXPECT(!rk_unicode_is(code, RK_CLASS_SPACE) || is_spelling(folder, spaced, 3, options));
    }
    return true;
}

/* The hashes and the sieve play no part here, so their four variants share the work. */
static uint32_t variant_of(const rk_host *host) {
    return (host->base == 1 ? 2u : 0u) + host->may_skip;
}

UNIT_TEST(skim_every_character, 0) {
    rk_folder folder = {.host = host};
    bool found = true;

    for (size_t i = 0; host->kernels->skim && i < RK_COUNT_OF(foldings) && found; i++)
        found = spells_itself(&folder, foldings[i], variant_of(host), 4);
    rk_folder_free(&folder);
    return found;
}

/* Writes a base and the marks that make `composite` of it, and returns how many that are. */
static size_t take_apart(uint32_t composite, const uint32_t *marks, uint32_t *parts) {
    const uint32_t base = rk_unicode_base(composite);
    const uint32_t *mark = marks;

    if (base == 0) {
        *parts = composite;
        return 1;
    }
    const size_t count = take_apart(base, marks, parts);
    while (*mark && rk_unicode_compose(base, *mark) != composite)
        mark++;
    parts[count] = *mark;
    return count + 1;
}

/* The characters that RK_LOOSE may join to a base, and a 0. */
static const uint32_t *joining_marks(void) {
    static uint32_t marks[1 << 8];

    for (uint32_t code = 0, count = 0; code < CODE_POINTS; code++) {
        if (rk_unicode_is(code, RK_CLASS_JOINING))
            marks[count++] = code;
    }
    return marks;
}

static bool joins_are_found(rk_folder *folder, uint32_t first, uint32_t step) {
    enum { END_OF_BASES = 0x12000 };
    const uint32_t *const marks = joining_marks();

    for (uint32_t base = first; base < END_OF_BASES; base += step) {
        for (const uint32_t *mark = marks; *mark; mark++) {
            const uint32_t composite = rk_unicode_compose(base, *mark);
            uint32_t parts[] = {base, *mark, 0};
            if (composite == 0)
                continue;
            EXPECT(rk_unicode_base(composite) == base);
            EXPECT(is_spelling(folder, parts, 2, RK_LOOSE));
            EXPECT(is_spelling(folder, parts, take_apart(composite, marks, parts), RK_LOOSE));
        }
    }
    return true;
}

UNIT_TEST(skim_every_composite, 0) {
    rk_folder folder = {.host = host};
    const bool found = !host->kernels->skim || joins_are_found(&folder, variant_of(host), 4);
    rk_folder_free(&folder);
    return found;
}

/* Each line has spellings that some way of folding makes equal, or nearly. */
static const char *const families[][6] = {
    {"s", "S", "ſ", "ś", "ṩ", "𝐬"},
    {"ss", "ß", "ẞ", "SS", "sſ", "ｓｓ"},
    {"st", "ﬆ", "ﬅ", "ST", "s\u00ADt", "śt"},
    {"ffi", "ﬃ", "fﬁ", "ﬀi", "FFI", "ffı"},
    {"k", "K", "\u212A", "ķ", "ⓚ", "k\u0327"},
    {"e", "ế", "e\u0302\u0301", "É", "ê\u0301", "E"},
    {" ", "  ", "\r\n", "\u00A0", "\u3000\t", " \u200B "},
    {"й", "Й", "и\u0306", "И\u0306", "и", "и\u200D\u0306"},
    {"о", "О", "ᲂ", "ӧ", "о\u0301", "ꙩ"},
    {"αι", "ᾳ", "ᾼ", "α\u0345", "ΑΙ", "άι"},
    {"が", "ガ", "か\u3099", "ｶﾞ", "カ゛", "か"},
    {"한", "하\u11AB", "\u1112\u1161\u11AB", "ㅎ\u1161\u11AB", "하", "하ㄴ"},
    {"(주)", "㈜", "(\u110C\u116E)", "（주）", "주", "㈜\u200B"},
    {"لا", "ﻻ", "لَا", "ـلـا", "ﷲ", "ﷺ"},
    {"क", "क़", "क\u093C", "कं", "को", "कि"},
    {"中", "文", "⼀", "一", "㊥", "𠀀"},
    {"𐐨", "𐐀", "😀", "😁", "❤\uFE0F", "\U000E0100"},
    {"\xC3", "\x80", "\xE3\x81", "\xFF", "\xF0\x9F", "\xED\xA0\x80"},
};

/* Something between two spellings, which mostly is nothing. */
static void write_gap(writing *text, size_t rarity) {
    static const char *const fillers[] = {"\u0301", "\u200B", " ", "\x80", "\u3099", "x"};
    const char *const filler = fillers[random_below(RK_COUNT_OF(fillers))];

    for (size_t n = random_below(rarity) ? 0 : 1 + random_length(150); n > 0; n--)
        write_bytes(text, filler, strlen(filler));
}

typedef struct {
    size_t count;
    uint8_t family[LONGEST_PATTERN], member[LONGEST_PATTERN];
} phrase;

/* Writes the first `count` parts, of which about one in `rarity` is spelt another way. */
static void write_phrase(writing *text, const phrase *words, size_t count, size_t rarity) {
    for (size_t i = 0; i < count; i++) {
        const size_t member = random_below(rarity) ? words->member[i] : random_below(6);
        write_bytes(text, families[words->family[i]][member],
                    strlen(families[words->family[i]][member]));
        write_gap(text, 4 * rarity);
    }
}

static rk_bytes text_around(const phrase *words) {
    static writing text;
    const size_t len = random_length(TEXT_LEN), spacing = random_length(1000);

    for (text.len = 0; text.len < len;) {
        const size_t count = random_below(2) ? words->count : random_below(words->count);
        write_run(&text, random_below(8) ? '#' : 0x80, random_length(spacing));
        if (random_below(4) == 0)
            write_code(&text, (uint32_t)random_length(0xD7FF));
        write_phrase(&text, words, count, 1 + random_length(4 * words->count));
    }
    return guarded(TEXT_AREA, text.bytes, text.len - random_below(rk_min(text.len, 2) + 1));
}

static bool find_the_same(rk_matches *skimming, rk_matches *folding, rk_bytes text) {
    const size_t from = random_below(2) * random_below(text.len + 1);
    const size_t until = text.len - random_below(2) * random_below(text.len - from + 1);
    rk_match found, expected;

    rk_matches_start(skimming, text, from, until);
    rk_matches_start(folding, text, from, until);
    while (rk_matches_next(folding, &expected)) {
        EXPECT(rk_matches_next(skimming, &found));
        EXPECT(found.offset == expected.offset && found.len == expected.len);
    }
    EXPECT(!rk_matches_next(skimming, &found));
    return true;
}

/* Sets the accounts so that the next pause is short, and is followed by skimming. */
static void hurry(rk_skimmer *skimmer) {
    if (skimmer->pause > UINT32_MAX)
        return;
    skimmer->pause = random_below(2) * random_length(TEXT_LEN);
    skimmer->paused = true;
    skimmer->budget = (int64_t)random_length(1 << 20);
    skimmer->folder->effort = (rk_fold_effort){.changed = random_length(1000)};
}

UNIT_TEST(skim_like_folding, 500) {
    static writing pattern;
    const unsigned options = foldings[random_below(RK_COUNT_OF(foldings))] |
                             (random_below(4) ? 0 : RK_WORD) | (random_below(4) ? 0 : RK_DISJOINT);
    const size_t first = random_below(RK_COUNT_OF(families));
    const size_t kinds = 1 + random_length(RK_COUNT_OF(families));
    phrase words = {.count = 1 + random_length(LONGEST_PATTERN - 1)};
    rk_matches skimming, folding;

    for (size_t i = 0; i < words.count; i++) {
        words.family[i] = (uint8_t)((first + random_below(kinds)) % RK_COUNT_OF(families));
        words.member[i] = (uint8_t)random_below(6);
    }
    pattern.len = 0;
    write_phrase(&pattern, &words, words.count, 1000);
    rk_matches_init(&skimming, host);
    rk_matches_init(&folding, host);
    bool agreed = rk_matches_prepare(&skimming, (rk_bytes){pattern.bytes, pattern.len}, options) &&
                  rk_matches_prepare(&folding, (rk_bytes){pattern.bytes, pattern.len}, options);
    folding.skimmer.pause = UINT64_MAX;
    for (size_t i = 0; i < 12 && agreed && host->may_skip && host->kernels->skim; i++) {
        hurry(&skimming.skimmer);
        agreed = find_the_same(&skimming, &folding, text_around(&words));
    }
    rk_matches_free(&skimming);
    rk_matches_free(&folding);
    return agreed;
}
