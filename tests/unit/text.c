/* Counting and folding characters in blocks, against doing so one at a time. */
#include "unit.h"

#include "core/fold.h"
#include "core/unicode.h"
#include "core/utf8.h"

enum { MIXED_LEN = 2 * RK_MAX_CHUNK + 500, MOST_FOLDED = MIXED_LEN * RK_MAX_GROWTH };

/* Runs of one script each, with some bytes spoilt. `scripts` has a bit for each that may occur. */
static rk_bytes mixed_text(uint64_t scripts) {
    static const uint32_t firsts[] = {
        0x00,   0x40,   0xA0,   0xC0,   0x100,  0x2F0,  0x380,   0x400,   0x420,   0x620,
        0x7E0,  0x9B0,  0x1100, 0x1150, 0x1190, 0x1E80, 0x1FA0,  0x2000,  0x2110,  0x3060,
        0x4DE0, 0x9FE0, 0xAC00, 0xD780, 0xFDD0, 0xFF70, 0x10400, 0x1D400, 0x1F600, 0x2A6C0};
    uint8_t bytes[MIXED_LEN + RK_MAX_UTF8_LEN];
    const size_t len = random_length(MIXED_LEN);

    for (size_t done = 0; done < len;) {
        const size_t script = random_below(RK_COUNT_OF(firsts));
        const uint32_t first = firsts[scripts >> script & 1 ? script : 0];
        for (size_t run = 1 + random_length(100); run > 0 && done < len; run--)
            done += rk_utf8_encode(first + (uint32_t)random_below(64), bytes + done);
    }
    for (size_t spoilt = len ? random_below(4) : 0; spoilt > 0; spoilt--) {
        const size_t at = random_below(len);
        memset(bytes + at, (int)(0x80 + random_below(0x80)),
               rk_min(1 + random_length(150), len - at));
    }
    return guarded(TEXT_AREA, bytes, len);
}

UNIT_TEST(character_counts, 500) {
    const rk_bytes text = mixed_text(UINT64_MAX);
    size_t starts[MIXED_LEN + 1], count = 0;
    rk_odometer odometer = {0};

    for (size_t i = 0; i < text.len; i++) {
        if (i == 0 || !rk_is_continuation(text.data[i]))
            starts[count++] = i;
    }
    starts[count] = text.len;
    for (int tries = 0; tries < 20; tries++) {
        const size_t index = random_below(count + 1);
        EXPECT(rk_utf8_forward(host, text, 0, index) == starts[index]);
        EXPECT(rk_utf8_backward(host, text, count - index) == starts[index]);
        EXPECT(rk_units_before(host, &odometer, text, 0, starts[index]) == index);
    }
    EXPECT(rk_utf8_forward(host, text, 0, count + 1) == SIZE_MAX);
    EXPECT(rk_utf8_backward(host, text, count + 1) == SIZE_MAX);
    return true;
}

/* Folds the character at `*offset`, or one byte of a malformed one, and moves past it. */
static size_t fold_one(rk_bytes text, unsigned options, size_t *offset, uint8_t *out) {
    uint32_t code, codes[RK_MAX_FOLDED_CODES];
    const size_t source_len = rk_utf8_decode(text, *offset, &code);
    size_t len = 0;

    if (source_len == 0 || (source_len > 1 && options & RK_BYTES)) {
        *out = text.data[(*offset)++];
        return !(options & RK_ALNUM);
    }
    *offset += source_len;
    const size_t count = rk_unicode_fold(code, options, codes);
    for (size_t i = 0; i < count; i++) {
        if (!(options & RK_ALNUM) || rk_unicode_is_alnum(codes[i]))
            len += rk_utf8_encode(codes[i], out + len);
    }
    return len;
}

/* Whether the character at `offset` is a repeated space, or joins the last of the folded ones. */
static bool merge_one(rk_bytes text, unsigned options, size_t offset, uint8_t *folded, size_t len) {
    uint32_t code, base;
    const size_t source_len = rk_utf8_decode(text, offset, &code);
    const size_t base_len = rk_utf8_decode_before((rk_bytes){folded, len}, len, &base);

    if (!source_len || !base_len || (source_len > 1 && options & RK_BYTES))
        return false;
    if (options & RK_COLLAPSING && base == ' ' && rk_unicode_is(code, RK_CLASS_SPACE))
        return true;
    const uint32_t composite = options & RK_LOOSE ? rk_unicode_compose(base, code) : 0;
    return composite && rk_utf8_encode(composite, folded + len - base_len);
}

/* `origins` is SIZE_MAX for the bytes of a character after its first. */
static size_t fold_naively(rk_bytes text, unsigned options, uint8_t *folded, size_t *origins) {
    size_t len = 0;
    for (size_t offset = 0; offset < text.len;) {
        const size_t origin = offset;
        const bool merged = merge_one(text, options, offset, folded, len);
        const size_t added = fold_one(text, options, &offset, folded + len);
        for (size_t i = 0; i < added && !merged; i++)
            origins[len++] = i == 0 ? origin : SIZE_MAX;
    }
    return len;
}

static bool folds_like_one_at_a_time(rk_folder *folder, rk_bytes text, unsigned options) {
    static uint8_t expected[MOST_FOLDED];
    static size_t origins[MOST_FOLDED];
    const size_t len = fold_naively(text, options, expected, origins);

    rk_folder_start(folder, text, 0, options);
    while (!rk_folder_is_done(folder)) {
        rk_folder_drop(folder, folder->len - random_length(folder->len));
        EXPECT(rk_folder_fill(folder, 1 + random_length(MIXED_LEN)));
        const size_t first = (size_t)folder->dropped;
        EXPECT(first + folder->len <= len);
        EXPECT(memcmp(folder->bytes, expected + first, folder->len) == 0);
        for (size_t i = 0; i < folder->len; i++) {
            if (origins[first + i] != SIZE_MAX)
                EXPECT(rk_folder_origin(folder, i) == origins[first + i]);
            else if (i > 0)
                EXPECT(rk_folder_end(folder, i) == SIZE_MAX);
        }
    }
    EXPECT(folder->dropped + folder->len == len);
    return true;
}

/* One folder takes several texts, so that it learns, runs out of room, and has to forget. */
UNIT_TEST(fold, 60) {
    static const unsigned others[] = {0,        0,        0,        RK_SPACES,
                                      RK_LOOSE, RK_LOOSE, RK_BYTES, RK_BYTES | RK_SPACES};
    rk_folder folder = {.host = host};
    const uint64_t scripts = random_word() & (random_below(2) ? random_word() : UINT64_MAX);
    unsigned options = 0;
    bool agreed = true;

    for (size_t i = 0; i < 24 && agreed; i++) {
        if (i % 16 == 0)
            options = (unsigned)random_below(8) | others[random_below(RK_COUNT_OF(others))];
        agreed = folds_like_one_at_a_time(&folder, mixed_text(scripts), options);
    }
    rk_folder_free(&folder);
    return agreed;
}

/* The filter looks at six bits of three bytes, which a malformed character may share with one that
 * it has learnt. */
UNIT_TEST(fold_lookalikes, 4) {
    static const char *const endings[] = {"\xE0\x90\x80", "\xE0\xA4\x15", "\xE0\xA4\x95\x95",
                                          "\xE0\xA4",     "\xED\xA0\x80", "\xD0\x30",
                                          "\xD0\x90\x90", "\xF0\xA0\x80", "\xFF"};
    static const char lesson[] = "क힣аА𠀀";
    const unsigned options = RK_NOCASE | (random_below(2) ? RK_ALNUM : RK_LOOSE);
    uint8_t bytes[300 * sizeof lesson];
    rk_folder folder = {.host = host};
    bool agreed = true;

    for (size_t i = 0; i < RK_COUNT_OF(endings) && agreed; i++) {
        size_t len = 0;
        for (size_t n = 200 + random_below(64); n > 0; n--, len += sizeof lesson - 1)
            memcpy(bytes + len, lesson, sizeof lesson - 1);
        for (const char *byte = endings[i]; *byte; byte++)
            bytes[len++] = (uint8_t)*byte;
        agreed = folds_like_one_at_a_time(&folder, guarded(TEXT_AREA, bytes, len), options);
    }
    rk_folder_free(&folder);
    return agreed;
}
