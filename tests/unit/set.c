/* The search for a set, against memcmp of every pattern at every place. */
#include "unit.h"

#include "core/matches.h"

enum { USUAL_PATTERNS = 300, LONGEST_PATTERN = 70, SET_TEXT_LEN = 3 * RK_SET_BATCH / 2 };
enum { MOST_PATTERNS = 6000 }; /* enough of one length for their trie to have full buckets */

static uint8_t mostly_ones(void) {
    const uint64_t word = random_word();
    return (uint8_t)(word | word >> 8);
}

UNIT_TEST(set_sieve, 300) {
    uint8_t bytes[4 * RK_BLOCK];
    uint16_t places[5 * RK_BLOCK];
    rk_set_sieve sieve = {.offset = {0, 1, random_below(8), 7}, .is_mixed = random_below(2)};
    const size_t count = 1 + random_below(sizeof bytes - 7);
    size_t expected = 0;

    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)(random_word() & (sieve.is_mixed ? 0xFF : 0x81));
    rk_set_sieve_add(&sieve, bytes, 0);
    for (size_t i = 0; i < RK_SET_PROBES * 16 && sieve.is_mixed; i++) {
        sieve.low[i / 16][i % 16] = mostly_ones();
        sieve.high[i / 16][i % 16] = mostly_ones();
    }
    const size_t listed =
        host->kernels->set_sieve(&sieve, guarded(TEXT_AREA, bytes, count + 7).data, count, places);
    for (size_t i = 0; i < count; i++) {
        unsigned groups = 0xFF;
        for (size_t p = 0; p < RK_SET_PROBES; p++)
            groups &= sieve.low[p][bytes[i + sieve.offset[p]] & 15] &
                      sieve.high[p][bytes[i + sieve.offset[p]] >> 4];
        if (groups != 0)
            EXPECT(expected < listed && places[expected++] == i);
    }
    EXPECT(listed == expected);
    return true;
}

static bool stands_at(rk_bytes text, size_t offset, rk_bytes pattern) {
    return pattern.len <= text.len - offset && text.data[offset] == pattern.data[0] &&
           memcmp(text.data + offset, pattern.data, pattern.len) == 0;
}

/* Each match is real and comes after the one before, and there are as many as there should be. */
static bool lists_all_in_order(rk_matches *matches, rk_bytes text, const rk_bytes *patterns,
                               size_t count) {
    uint64_t expected = 0, listed = 0;
    rk_match last = {.len = SIZE_MAX};

    for (size_t offset = 0; offset < text.len; offset++) {
        for (size_t i = 0; i < count; i++)
            expected += stands_at(text, offset, patterns[i]);
    }
    /* After a search that was left early, the batches start small. */
    rk_matches_start(matches, text, 0, text.len);
    rk_matches_next(matches, &(rk_match){0});
    rk_matches_start(matches, text, 0, text.len);
    for (rk_match match; rk_matches_next(matches, &match); last = match) {
        EXPECT(match.offset > last.offset || (match.offset == last.offset && match.len < last.len));
        const rk_key *key = match.key;
        for (size_t copy = 0; copy < match.copies; copy++, listed++) {
            const rk_bytes pattern = rk_matches_member(matches, key).pattern;
            EXPECT(pattern.len == match.len && stands_at(text, match.offset, pattern));
            EXPECT(key->next_copy ? matches->engine.keys[key->next_copy].record > key->record
                                  : copy + 1 == match.copies);
            key = &matches->engine.keys[key->next_copy];
        }
    }
    EXPECT(listed == expected);
    rk_matches_start(matches, text, 0, text.len);
    EXPECT(rk_matches_count(matches) == expected);
    return true;
}

/* Each match is the longest at the first place that is free. Meanwhile the debt may be made to
 * grow, so that look-ups give up. */
static bool lists_disjoint(rk_matches *matches, rk_bytes text, const rk_bytes *patterns,
                           size_t count) {
    const size_t interest = random_below(2) * random_length(1 << 14);
    rk_match match;

    rk_matches_start(matches, text, 0, text.len);
    for (size_t offset = 0, longest; offset < text.len; offset += rk_max(longest, 1)) {
        longest = 0;
        for (size_t i = 0; i < count; i++) {
            if (patterns[i].len > longest && stands_at(text, offset, patterns[i]))
                longest = patterns[i].len;
        }
        if (longest == 0)
            continue;
        EXPECT(rk_matches_next(matches, &match) && match.offset == offset && match.len == longest);
        matches->engine.scan.index->debt += (int64_t)interest;
    }
    EXPECT(!rk_matches_next(matches, &match));
    return true;
}

static bool search_set(rk_matches *matches, rk_set *set) {
    static uint8_t bytes[SET_TEXT_LEN + LONGEST_PATTERN];
    static rk_bytes patterns[MOST_PATTERNS];
    const bool large = random_below(8) == 0;
    const size_t count = large ? MOST_PATTERNS : 1 + random_length(USUAL_PATTERNS - 1);
    const size_t shortest = 1 + random_below(2) * random_below(LONGEST_PATTERN / 2);

    random_text(bytes, SET_TEXT_LEN / 2);
    random_text(bytes + SET_TEXT_LEN / 2, sizeof bytes - SET_TEXT_LEN / 2);
    /* Like URLs in a log, the patterns may start alike, all or nearly all, and with lines that do.
     */
    const size_t common = random_below(3) == 0 ? random_below(shortest + 1) : 0;
    const size_t line_len = common ? LONGEST_PATTERN : 1;
    for (size_t line = line_len; line < SET_TEXT_LEN; line += line_len)
        memcpy(bytes + line, bytes, common);
    bytes[0] ^= (uint8_t)random_below(2);
    for (size_t i = 0; i < count; i++) {
        patterns[i] = (rk_bytes){bytes + random_below(SET_TEXT_LEN) / line_len * line_len,
                                 shortest + (large ? 0 : random_length(LONGEST_PATTERN / 2))};
        EXPECT(rk_records_add(matches->host, &set->records, &(rk_member){.pattern = patterns[i]}));
    }
    EXPECT(rk_matches_prepare_set(matches, set, RK_BYTES));
    if (random_below(4) == 0)
        set->indexes->automaton_left = 1 + random_below(2 * SET_TEXT_LEN);

    const size_t len = large ? random_below(200) : SET_TEXT_LEN - random_length(SET_TEXT_LEN);
    const size_t short_len = random_below(100);
    EXPECT(lists_all_in_order(matches, guarded(TEXT_AREA, bytes, len), patterns, count));

    /* These leave the batches lazy, if they skip enough. */
    EXPECT(rk_matches_prepare_set(matches, set, RK_BYTES | RK_DISJOINT));
    EXPECT(lists_disjoint(matches, guarded(TEXT_AREA, bytes, len / 8), patterns, count));
    EXPECT(lists_disjoint(matches, guarded(TEXT_AREA, bytes, len), patterns, count));

    EXPECT(rk_matches_prepare_set(matches, set, RK_BYTES));
    return lists_all_in_order(
        matches, guarded(TEXT_AREA, patterns[0].data, rk_min(short_len, LONGEST_PATTERN)), patterns,
        count);
}

UNIT_TEST(set_search, 250) {
    static rk_matches matches;
    rk_set set = {0};

    rk_matches_init(&matches, host);
    const bool agreed = search_set(&matches, &set);
    rk_matches_free(&matches);
    rk_set_free(host, &set);
    return agreed;
}
