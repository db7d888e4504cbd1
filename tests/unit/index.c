/* The index's alphabet against the folding tables, and its codes against plain arrays. */
#include "unit.h"

#include "core/index/digits.h"
#include "core/index/list.h"
#include "core/unicode.h"
#include "core/utf8.h"

#include <stdio.h>

enum { CODES = 0x110000, ROOM = 1024 };

typedef struct {
    size_t len;
    uint8_t digit[ROOM + RK_MAX_CHARACTER_DIGITS];
} digit_string;

static void digitize(const uint32_t *codes, size_t count, rk_known_digits *known,
                     digit_string *out) {
    uint8_t bytes[RK_MAX_FOLDED_CODES * RK_MAX_UTF8_LEN];
    rk_bytes text = {bytes, 0};
    rk_digitizer digitizer = {.known = known};

    for (size_t i = 0; i < count; i++)
        text.len += rk_utf8_encode(codes[i], bytes + text.len);
    out->len = rk_digitize(&digitizer, &text, ROOM, out->digit);
}

static bool gives(const uint32_t *codes, size_t count, rk_known_digits *known,
                  const digit_string *wanted) {
    digit_string given;
    digitize(codes, count, known, &given);
    return given.len == wanted->len && memcmp(given.digit, wanted->digit, given.len) == 0;
}

static uint32_t next_code(uint32_t code) {
    return code == 0xD7FF ? 0xE000 : code + 1;
}

/* The digits depend on no kernel, and a pass over all code points takes a while. */
static bool is_repeat(const rk_host *host) {
    return host->may_skip || host->kernels != rk_choose_kernels("scalar");
}

static bool survives_folding(uint32_t code) {
    static const unsigned foldings[] = {RK_NOCASE,
                                        RK_NOACCENT,
                                        RK_NOCASE | RK_NOACCENT,
                                        RK_LOOSE,
                                        RK_SPACES,
                                        RK_SPACES | RK_NOCASE,
                                        RK_SPACES | RK_NOACCENT,
                                        RK_SPACES | RK_NOCASE | RK_NOACCENT};

    for (size_t i = 0; i < RK_COUNT_OF(foldings); i++) {
        uint32_t folded[RK_MAX_FOLDED_CODES];
        const size_t count = rk_unicode_fold(code, foldings[i], folded);
        digit_string own;
        if (count == 1 && folded[0] == code)
            continue;
        digitize(&code, 1, NULL, &own);
        EXPECT(gives(folded, count, NULL, &own));
    }
    return true;
}

static bool survives_joining(uint32_t code) {
    for (uint32_t base = 0; base < 0x20000; base = next_code(base)) {
        const uint32_t joined = rk_unicode_compose(base, code), apart[] = {base, code};
        digit_string together;
        if (joined == 0)
            continue;
        digitize(&joined, 1, NULL, &together);
        EXPECT(gives(apart, 2, NULL, &together));
    }
    return true;
}

UNIT_TEST(index_digits_are_coarser_than_every_option, 0) {
    for (uint32_t code = 0; code < CODES && !is_repeat(host); code = next_code(code)) {
        if (!survives_folding(code) ||
            (rk_unicode_is(code, RK_CLASS_JOINING) && !survives_joining(code))) {
            printf("U+%04X\n", code);
            return false;
        }
    }
    return true;
}

/* Stored indexes depend on the digits. */
#define FROZEN_SUM UINT64_C(14101412555090190002)

UNIT_TEST(index_digits_never_change, 0) {
    static rk_known_digits known;
    uint64_t sum = 0;

    if (is_repeat(host))
        return true;
    rk_known_digits_init(&known);
    for (uint32_t code = 0; code < CODES; code = next_code(code)) {
        const uint32_t spaced[] = {' ', code, ' ', code, code};
        digit_string own;

        digitize(&code, 1, NULL, &own);
        EXPECT(own.len <= RK_MAX_CHARACTER_DIGITS);
        for (size_t i = 0; i < own.len; i++) {
            EXPECT(own.digit[i] != RK_MISREAD_DIGIT && own.digit[i] != RK_REAL_DIGIT);
            sum = sum * 1000003 + own.digit[i];
        }
        sum = sum * 1000003 + 256;
        if (code < 0x20000) {
            digitize(spaced, RK_COUNT_OF(spaced), NULL, &own);
            EXPECT(gives(spaced, RK_COUNT_OF(spaced), &known, &own));
        }
    }
    if (sum != FROZEN_SUM)
        printf("the sum is %llu\n", (unsigned long long)sum);
    return sum == FROZEN_SUM;
}

/* Whatever bytes a pattern is cut from, its digits are among theirs. */
UNIT_TEST(index_digits_of_any_stretch, 2000) {
    static const uint8_t alphabet[] =
        "aA \n\x80\x81\xA0\xA9\xBF\xC2\xC3\xCC\xE0\xE3\xE4\xED\xF0\xF4\xFF";
    uint8_t bytes[40];
    digit_string whole, part;
    (void)host;

    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = alphabet[random_below(sizeof alphabet - 1)];
    const size_t start = random_below(sizeof bytes), len = random_below(sizeof bytes - start + 1);
    rk_bytes text = guarded(TEXT_AREA, bytes, sizeof bytes);
    rk_bytes pattern = rk_whole_characters(guarded(OTHER_AREA, bytes + start, len));

    EXPECT(pattern.len + 2 * (RK_MAX_UTF8_LEN - 1) >= len);
    whole.len = rk_digitize(&(rk_digitizer){0}, &text, ROOM, whole.digit);
    part.len = rk_digitize(&(rk_digitizer){0}, &pattern, ROOM, part.digit);
    size_t at = 0;
    while (at + part.len <= whole.len && memcmp(whole.digit + at, part.digit, part.len) != 0)
        at++;
    return at + part.len <= whole.len;
}

/* What has been learnt, and where a text is cut, change no digit. */
UNIT_TEST(index_digits_whatever_is_known, 2000) {
    static const char *const snippets[] = {
        "a",        " ",  "\n",           "я", "Ж",    "ι",    "\xC2\xA0", "«",        "ß",
        "\xCC\x81", "京", "\xE3\x80\x80", "😀", "\xD1", "\x8F", "\xC0",     "\xE4\xBA", ""};
    static rk_known_digits known;
    uint8_t bytes[200];
    size_t len = 0;
    digit_string plain, quick = {0};
    (void)host;

    for (size_t count = random_below(50); count > 0; count--) {
        const char *const snippet = snippets[random_below(RK_COUNT_OF(snippets))];
        for (size_t i = 0; i == 0 || (snippet[0] && snippet[i]); i++) /* "" is a NUL */
            bytes[len++] = (uint8_t)snippet[i];
    }
    rk_bytes text = guarded(TEXT_AREA, bytes, len), again = text;
    rk_digitizer slow = {0}, learning = {.known = &known};
    rk_known_digits_init(&known);
    plain.len = rk_digitize(&slow, &text, ROOM, plain.digit);
    while (again.len > 0)
        quick.len += rk_digitize(&learning, &again, 1 + random_length(40), quick.digit + quick.len);
    return quick.len == plain.len && memcmp(quick.digit, plain.digit, plain.len) == 0 &&
           slow.malformed == learning.malformed;
}

UNIT_TEST(index_lists_lose_no_cell, 100) {
    static uint16_t cells[RK_MAX_CELLS], given[RK_MAX_CELLS];
    static uint8_t list[RK_MAX_LIST_LEN];
    const size_t part = random_below(8) ? 1 + random_length(RK_MAX_CELLS - 1) : RK_MAX_CELLS;
    const size_t spread = 2 + random_length(part);
    /* Cells that are large already are listed exactly. */
    const bool is_exact = random_below(2);
    rk_list_writer writer = {.cells = part, .bytes_per_cell = is_exact ? 8192 : random_length(999)};
    rk_ranges read = {0};
    size_t count = 0, different = 0;

    for (size_t cell = random_length(part - 1); cell < part && count < RK_MAX_CELLS; count++) {
        different += count == 0 || cell != cells[count - 1];
        cells[count] = given[count] = (uint16_t)cell;
        cell += random_length(spread);
    }
    const size_t len = rk_list_write(&writer, given, count, list);
    const rk_bytes stored = guarded(TEXT_AREA, list, len);
    rk_range all = {7, 6 + (int64_t)part};
    EXPECT(rk_list_read(host, stored, all, &(rk_ranges){&all, 1, 1}, &read));
    for (size_t i = 0; i < count; i++)
        EXPECT(rk_ranges_hold(&read, 7 + cells[i]));
    EXPECT(read.range[read.count - 1].last <= 6 + (int64_t)part);
    EXPECT(!is_exact || len == 0 || rk_ranges_size(&read) == different);

    /* Reading only some cells is the same as reading all and keeping those. */
    rk_ranges wanted = {0}, some = {0};
    for (int64_t first = (int64_t)random_below(8); first <= all.last + 8;) {
        const int64_t last = first + (int64_t)random_length(spread);
        rk_ranges_add(host, &wanted, (rk_range){first, last});
        first = last + 2 + (int64_t)random_length(spread);
    }
    EXPECT(rk_list_read(host, stored, all, &wanted, &some));
    EXPECT(rk_ranges_intersect(host, &read, &wanted) && read.count == some.count);
    EXPECT(memcmp(read.range, some.range, some.count * sizeof *some.range) == 0);
    rk_ranges_free(host, &wanted);
    rk_ranges_free(host, &some);
    rk_ranges_free(host, &read);
    return true;
}

/* Adds random ranges among the 64 numbers from `base`, sorts them, and returns them as bits. */
static uint64_t random_ranges(rk_host *host, int64_t base, rk_ranges *ranges) {
    uint64_t bits = 0;
    for (size_t left = random_below(20); left > 0; left--) {
        const size_t first = random_below(64), len = 1 + random_length(63 - first);
        rk_ranges_add(host, ranges,
                      (rk_range){base + (int64_t)first, base + (int64_t)(first + len - 1)});
        bits |= rk_low_bits(len) << first;
    }
    rk_ranges_sort(host, ranges);
    return bits;
}

static bool ranges_are(const rk_ranges *ranges, int64_t base, uint64_t bits) {
    for (int i = 0; i < 64; i++)
        EXPECT(rk_ranges_hold(ranges, base + i) == (bits >> i & 1));
    return rk_ranges_size(ranges) == rk_count_bits(bits) &&
           ranges->count == rk_count_bits(bits & ~(bits << 1));
}

UNIT_TEST(index_ranges, 500) {
    static const int64_t bases[] = {INT64_MIN, -30, INT64_MAX - 63};
    const int64_t base = bases[random_below(RK_COUNT_OF(bases))];
    rk_ranges a = {0}, b = {0};
    const uint64_t of_a = random_ranges(host, base, &a), of_b = random_ranges(host, base, &b);

    EXPECT(ranges_are(&a, base, of_a));
    EXPECT(rk_ranges_intersect(host, &a, &b) && ranges_are(&a, base, of_a & of_b));
    rk_ranges_free(host, &a);
    rk_ranges_free(host, &b);
    return true;
}
