/* Counting and folding characters in blocks, against doing so one at a time. */
#include "unit.h"

#include "core/fold.h"
#include "core/unicode.h"
#include "core/utf8.h"

enum { MIXED_LEN = 700 };

/* Runs of one script each, with some bytes spoilt. */
static rk_bytes mixed_text(void) {
    static const uint32_t firsts[] = {0x20,   0x40,   0xC0,   0x100,  0x2F0,  0x380,
                                      0x400,  0x420,  0x1E80, 0x1FA0, 0x2110, 0x4DE0,
                                      0x4FE0, 0x9FE0, 0xAC00, 0x10400};
    uint8_t bytes[MIXED_LEN + RK_MAX_UTF8_LEN];
    const size_t len = random_below(MIXED_LEN);

    for (size_t done = 0; done < len;) {
        const uint32_t first = firsts[random_below(RK_COUNT_OF(firsts))];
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
    const rk_bytes text = mixed_text();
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

static bool folds_like_one_at_a_time(rk_folder *folder, rk_bytes text, unsigned options) {
    size_t at = 0;

    rk_folder_start(folder, text, 0, options);
    for (size_t offset = 0; offset < text.len;) {
        uint8_t expected[RK_MAX_FOLDED_CODES * RK_MAX_UTF8_LEN];
        const size_t origin = offset, len = fold_one(text, options, &offset, expected);
        while (folder->consumed < offset) {
            const size_t dropped = random_below(at + 1);
            rk_folder_drop(folder, dropped);
            at -= dropped;
            EXPECT(rk_folder_fill(folder, 1 + random_length(MIXED_LEN)));
        }
        EXPECT(at + len <= folder->len && memcmp(folder->bytes + at, expected, len) == 0);
        EXPECT(len == 0 || rk_folder_origin(folder, at) == origin);
        EXPECT(len < 2 || rk_folder_end(folder, at + len - 1) == SIZE_MAX);
        at += len;
    }
    EXPECT(at == folder->len && rk_folder_is_done(folder));
    return true;
}

UNIT_TEST(fold, 1000) {
    rk_folder folder = {.host = host};
    const unsigned options = (unsigned)random_below(8) | (random_below(8) ? 0 : RK_BYTES);
    const bool agreed = folds_like_one_at_a_time(&folder, mixed_text(), options);
    rk_folder_free(&folder);
    return agreed;
}
