/* Approximate search, by each of its filters, against the plain table. */
#include "near_model.h"
#include "unit.h"

enum { MOST_PATTERNS = 6, LONGEST_PATTERN = 2000, LONGEST_TOKEN = 8 };

typedef struct {
    const char *const *tokens;
    size_t count;
} alphabet;

typedef struct {
    size_t text_len, pattern_len, k; /* the most of each; lengths are in tokens */
    bool on_an_edge;
} trial_size;

static const char *const codes[] = {"A", "C", "G", "T", "a", "N", "u", "R", "y", "K",       "b",
                                    "D", "H", "v", "M", "S", "W", "-", "X", "4", "\xC3\x81"};
enum { PATTERN_CODES = 17 };

static alphabet random_alphabet(unsigned options) {
    static const char *const plain[] = {"a", "b", " ", "c", "A", "-", "d", "e", "f", "g", "h", "_"};
    static const char *const mixed[] = {"s", "ß", " ", "é",  "e", "\xCC\x81", "я",  "Я", "각", "가",
                                        "ﬃ", "f", "i", "上", "𐐀", "\xC2\xAD", "\n", "ﷺ"};
    static const char *const broken[] = {"a", "\x80", "\xC3", " ", "é", "\xE2\x80", "\xF0", "\xFF"};
    const alphabet all[] = {{plain, RK_COUNT_OF(plain)},
                            {plain, RK_COUNT_OF(plain)},
                            {mixed, RK_COUNT_OF(mixed)},
                            {broken, RK_COUNT_OF(broken)}};
    alphabet chosen = options & RK_IUPAC ? (alphabet){codes, RK_COUNT_OF(codes)}
                                         : all[random_below(RK_COUNT_OF(all))];
    chosen.count = rk_min(chosen.count, 2 + random_length(2 * chosen.count));
    return chosen;
}

static unsigned random_options(void) {
    unsigned options = random_below(2) ? (unsigned)random_word() & RK_FOLDING : 0;
    const unsigned others[] = {RK_WORD, RK_NOGAPS, RK_SWAPS, RK_IUPAC, RK_BYTES};
    for (size_t i = 0; i < RK_COUNT_OF(others); i++)
        options |= random_below(4) == 0 ? others[i] : 0;
    return options & RK_BYTES ? options & ~(unsigned)RK_LOOSE : options;
}

static size_t spell(alphabet letters, const uint8_t *tokens, size_t count, uint8_t *out) {
    size_t len = 0;
    for (size_t i = 0; i < count; i++) {
        for (const char *byte = letters.tokens[tokens[i]]; *byte; byte++)
            out[len++] = (uint8_t)*byte;
    }
    return len;
}

/* Copies `count` tokens with about `edits` edits of all kinds, to at most twice as many. */
static size_t copy_with_edits(alphabet letters, const uint8_t *from, size_t count, size_t edits,
                              uint8_t *out) {
    enum { CHANGE, INSERT, DELETE, SWAP, KINDS };
    const size_t kinds = 1 + random_below(KINDS), first_kind = random_below(KINDS);
    size_t len = 0;

    for (size_t i = 0; i < count; i++) {
        const size_t kind =
            random_below(count) < edits ? (first_kind + random_below(kinds)) % KINDS : KINDS;
        if (kind == CHANGE || kind == INSERT)
            out[len++] = (uint8_t)random_below(letters.count);
        if (kind == SWAP && i + 1 < count) {
            out[len++] = from[i + 1];
            out[len++] = from[i++];
        } else if (kind != CHANGE && kind != DELETE) {
            out[len++] = from[i];
        }
    }
    return len;
}

typedef struct {
    alphabet letters;
    size_t k, count;
    uint8_t tokens[MOST_PATTERNS][LONGEST_PATTERN];
    size_t len[MOST_PATTERNS];
} trial_patterns;

/* Noise, runs that repeat, and the patterns with about k edits. */
static rk_bytes random_text_for(const trial_patterns *made, size_t len) {
    static uint8_t tokens[LONGEST_TEXT / LONGEST_TOKEN], bytes[LONGEST_TEXT];
    const size_t longest_run = 1 + random_length(len);

    for (size_t done = 0; done < len;) {
        const size_t period = random_below(4) ? len : 1 + random_below(3);
        const size_t which = random_below(made->count);
        for (size_t i = 0, run = random_below(longest_run); i < run && done < len; i++, done++)
            tokens[done] =
                i < period ? (uint8_t)random_below(made->letters.count) : tokens[done - period];
        done += copy_with_edits(made->letters, made->tokens[which], made->len[which],
                                random_below(made->k + 2), tokens + done);
    }
    return (rk_bytes){bytes, spell(made->letters, tokens, len, bytes)};
}

/* The text between two runs of a letter that no pattern has. */
static rk_bytes padded(guarded_area area, rk_bytes text, size_t before, size_t after) {
    static uint8_t bytes[LONGEST_TEXT];
    memset(bytes, 'z', before + text.len + after);
    memcpy(bytes + before, text.data, text.len);
    return guarded(area, bytes, before + text.len + after);
}

/* How much more padding lays `len` bytes across a place where one step of the search ends. */
static size_t lead_to_an_edge(const rk_near *near, size_t len) {
    enum { FOLDED_AT_ONCE = 1 << 14 };
    const size_t edges[] = {near->lanes.most_ends, RK_MOST_ENDS, FOLDED_AT_ONCE};
    const size_t edge = edges[random_below(RK_COUNT_OF(edges))];
    return edge - rk_min(edge, random_below(len));
}

static bool search_like_the_model(rk_near *near, trial_size size) {
    static trial_patterns made;
    static uint8_t bytes[MOST_PATTERNS][LONGEST_PATTERN * LONGEST_TOKEN];
    const unsigned options = random_options();
    rk_bytes patterns[MOST_PATTERNS];
    const size_t shortest = 1 + random_length(size.pattern_len - 1);
    rk_records set = {0};

    made.letters = random_alphabet(options);
    made.k = random_length(size.k) + (random_below(4) > 0);
    made.count = random_below(2) ? 1 : 1 + random_below(MOST_PATTERNS);
    for (size_t i = 0; i < made.count; i++) {
        const size_t kinds = rk_min(made.letters.count, options & RK_IUPAC ? PATTERN_CODES : 99);
        made.len[i] = shortest + random_below(size.pattern_len - shortest + 1);
        for (size_t at = 0; at < made.len[i]; at++)
            made.tokens[i][at] = (uint8_t)random_below(kinds);
        patterns[i] =
            (rk_bytes){bytes[i], spell(made.letters, made.tokens[i], made.len[i], bytes[i])};
        rk_records_add(near->host, &set,
                       &(rk_member){patterns[i], false, {bytes[i], 0}, {bytes[i], 0}});
    }
    const bool prepared = rk_near_prepare_set(near, &set, made.k, options);
    free(set.bytes);
    EXPECT(prepared);

    const rk_bytes core = random_text_for(&made, random_below(size.text_len));
    const size_t pad = size.on_an_edge ? near->patterns.most_span + 1 : 0;
    const size_t lead = size.on_an_edge ? lead_to_an_edge(near, core.len + 2 * pad) : 0;
    const model_rows expected = model_near(near->host, padded(OTHER_AREA, core, pad, pad), patterns,
                                           made.count, made.k, options);
    const rk_bytes text = padded(TEXT_AREA, core, lead + pad, 3 * pad);
    for (size_t i = 0; i < expected.count; i++)
        expected.row[i].offset += lead;
    const bool agrees = gives_model_rows(near, text, expected) &&
                        each_filter_gives_model_rows(near, text, expected);
    free(expected.row);
    EXPECT(agrees);
    return true;
}

/* The second search meets what the first left behind. */
static bool search_twice(rk_host *host, trial_size size) {
    rk_near near;
    rk_near_init(&near, host);
    bool passed = true;
    for (int i = 0; i < 2 && passed; i++)
        passed = search_like_the_model(&near, size);
    rk_near_free(&near);
    return passed;
}

UNIT_TEST(near_short_patterns, 150) {
    return search_twice(host, (trial_size){.text_len = 200, .pattern_len = 14, .k = 6});
}

UNIT_TEST(near_primers, 40) {
    return search_twice(host, (trial_size){.text_len = 500, .pattern_len = 40, .k = 6});
}

UNIT_TEST(near_long_patterns, 12) {
    return search_twice(host, (trial_size){.text_len = 900, .pattern_len = 220, .k = 70});
}

UNIT_TEST(near_many_edits, 8) {
    return search_twice(host, (trial_size){.text_len = 500, .pattern_len = 300, .k = 300});
}

UNIT_TEST(near_across_edges, 40) {
    return search_twice(
        host, (trial_size){.text_len = 200, .pattern_len = 24, .k = 3, .on_an_edge = true});
}

UNIT_TEST(near_long_texts, 1) {
    return search_twice(host, (trial_size){.text_len = 40000, .pattern_len = 20, .k = 4});
}
