/* The search for one pattern, against memcmp at every place. */
#include "unit.h"

#include "core/pattern/search.h"

static size_t naive_next(rk_bytes text, rk_bytes pattern, size_t from, size_t until) {
    for (; from < until && from + pattern.len <= text.len; from++) {
        if (text.data[from] == pattern.data[0] &&
            memcmp(text.data + from, pattern.data, pattern.len) == 0)
            return from;
    }
    return SIZE_MAX;
}

/* Takes the matches of a stretch one by one, now and then skipping some, and then counts them. */
static bool agrees_with_naive(rk_search *search, rk_bytes text) {
    const size_t from = random_below(2) ? 0 : random_length(text.len);
    const size_t until = random_below(2) ? SIZE_MAX : text.len - random_length(text.len);
    const bool skipping = random_below(3) == 0;
    uint64_t count = 0;
    size_t next = from;

    rk_search_start(search, text, from, until);
    for (size_t offset; rk_search_next(search, &offset); count++) {
        EXPECT(offset == naive_next(text, search->pattern, next, until));
        next = offset + 1 + (skipping ? random_length(2 * search->pattern.len) : 0);
        if (skipping)
            rk_search_skip_to(search, next);
    }
    EXPECT(naive_next(text, search->pattern, next, until) == SIZE_MAX);
    rk_search_start(search, text, from, until);
    EXPECT(skipping || rk_search_count(search) == count);
    return true;
}

/* The pattern is cut from the text, and sometimes spoilt. A second text meets what the search
 * learnt from the first. */
static bool search_random_texts(rk_search *search, size_t len, size_t pattern_len) {
    static uint8_t bytes[LONGEST_TEXT], cut[LONGEST_TEXT];

    random_text(bytes, len + pattern_len);
    memcpy(cut, bytes + random_below(len + 1), pattern_len);
    if (random_below(3) == 0)
        cut[random_below(pattern_len)] = bytes[random_below(pattern_len)] ^ (random_word() & 1);
    rk_search_prepare(search, guarded(OTHER_AREA, cut, pattern_len));
    EXPECT(agrees_with_naive(search, guarded(TEXT_AREA, bytes, len)));
    random_text(bytes + len / 2, len - len / 2);
    return agrees_with_naive(search, guarded(TEXT_AREA, bytes, len));
}

/* Each pattern inherits the number of probes from those before it. */
UNIT_TEST(short_search, 2000) {
    static rk_search search;

    rk_search_init(&search, host);
    for (int patterns = 0; patterns < 10; patterns++)
        EXPECT(search_random_texts(&search, random_below(5 * RK_BLOCK),
                                   1 + random_length(2 * RK_BLOCK)));
    return true;
}

UNIT_TEST(inherited_probes, 1) {
    static uint8_t bases[1 << 17];
    static rk_search search;
    const rk_bytes pattern = {(const uint8_t *)"GATTACAGATTACA", 14};

    for (size_t i = 0; i < sizeof bases; i++)
        bases[i] = (uint8_t) "ACGT"[random_below(4)];
    rk_search_init(&search, host);
    for (size_t row = 0; row < 20; row++) {
        rk_search_prepare(&search, pattern);
        rk_search_start(&search, (rk_bytes){bases + 2000 * row, 2000}, 0, 2000);
        rk_search_count(&search);
    }
    EXPECT(!host->may_skip || search.sieve.probes.count > 3);
    EXPECT(agrees_with_naive(&search, (rk_bytes){bases, sizeof bases}));
    rk_search_start(&search, (rk_bytes){bases, sizeof bases}, 0, sizeof bases);
    rk_search_count(&search);
    rk_search_prepare(&search, pattern);
    return search.sieve.probes.count == RK_USUAL_PROBES;
}

UNIT_TEST(long_search, 60) {
    static rk_search search;
    const size_t pattern_len = 1 + random_below(2) * 100 + random_length(2000);

    rk_search_init(&search, host);
    return search_random_texts(&search, random_below(LONGEST_TEXT - pattern_len) >> random_below(4),
                               pattern_len);
}
