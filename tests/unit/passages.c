/* The passage search gives the same rows whatever its hashes and its index are, and the loose roll
 * the same hashes as the exact one. The Tcl suite checks that those rows are right. */
#include "unit.h"

#include "core/copies/passages.h"

UNIT_TEST(loose_roll, 20) {
    const uint64_t base = random_below(2) ? RK_DEFAULT_BASE : host->base;
    const rk_roller roller = rk_roller_make(base, RK_DEFAULT_MODULUS, 1 + random_length(1000));
    uint64_t hash = 0, loose = 0;

    for (size_t i = 0; i < 1000; i++) {
        const uint32_t leaving = (uint32_t)random_word();
        const uint32_t entering = random_below(2) ? UINT32_MAX : (uint32_t)random_word();
        hash = rk_hash_roll(&roller, hash, leaving, entering);
        EXPECT(rk_hash_roll_loosely(&roller, &loose, leaving, entering) == hash);
    }
    return true;
}

static bool are_same_passages(const rk_passages *a, const rk_passages *b) {
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->found, b->found, a->count * sizeof *a->found) == 0);
}

/* Compares with a search that has good hashes and indexes every window. */
static bool finds_the_same(rk_host *host, rk_bytes text, rk_bytes source, size_t min_len) {
    const unsigned options = (unsigned)random_below(2 * RK_BYTES);
    const rk_bytes *const against = random_below(3) ? &source : NULL;
    rk_host other = *host;
    rk_passages found = {.host = host}, expected = {.host = &other};

    other.may_skip = false;
    other.base = 123456789;
    other.hasher = (rk_window_hasher){random_word() | 1, random_word() | 1};
    const bool same = rk_passages_find(&found, text, against, min_len, options) &&
                      rk_passages_find(&expected, text, against, min_len, options) &&
                      are_same_passages(&found, &expected);
    rk_passages_free(&found);
    rk_passages_free(&expected);
    EXPECT(same);
    return true;
}

UNIT_TEST(passages, 300) {
    static uint8_t bytes[20000];
    const size_t len = random_length(random_below(20) ? 1000 : sizeof bytes);
    const size_t from = random_below(len + 1), min_len = 1 + random_length(400);

    random_text(bytes, len);
    const rk_bytes source = guarded(OTHER_AREA, bytes, random_below(len + 1));
    return finds_the_same(host, guarded(TEXT_AREA, bytes + from, len - from), source, min_len);
}

/* Noise, in which pieces of one phrase stand `count` times. */
static void write_boilerplate(uint8_t *out, size_t len, rk_bytes phrase, size_t count) {
    for (size_t i = 0; i < len; i++)
        out[i] = (uint8_t)random_word();
    while (count-- > 0) {
        const size_t first = random_length(phrase.len / 2);
        const size_t size = phrase.len - first - random_length(phrase.len / 2);
        memcpy(out + random_below(len - size + 1), phrase.data + first, size);
    }
}

/* Some samples are crowded and others not, and a window may have places of both kinds. */
UNIT_TEST(passages_in_boilerplate, 20) {
    static const char *const letters[] = {"a", "b", "s", "S", "ß", "é", "中", " ", "\x80"};
    static uint8_t text[10000], source[20000];
    const size_t min_len = RK_SHORTEST_SAMPLED + random_length(20);
    const size_t kinds = 2 + random_below(RK_COUNT_OF(letters) - 1);
    uint8_t bytes[200];
    rk_bytes phrase = {bytes, 0};

    for (size_t left = min_len + random_below(16); left > 0; left--) {
        for (const char *letter = letters[random_below(kinds)]; *letter; letter++)
            bytes[phrase.len++] = (uint8_t)*letter;
    }
    write_boilerplate(text, sizeof text, phrase, 100);
    write_boilerplate(source, sizeof source, phrase, 40 + random_below(160));
    return finds_the_same(host, guarded(TEXT_AREA, text, sizeof text),
                          guarded(OTHER_AREA, source, sizeof source), min_len);
}

/* Lines that differ in a few letters, so that most windows have more places than are indexed. */
static rk_bytes write_log(uint8_t *out, size_t len, const char *letters) {
    static const char line[] = "the worker ## passes on request #\n";

    for (size_t i = 0; i < len; i++) {
        const char byte = line[i % (sizeof line - 1)];
        out[i] = (uint8_t)(byte == '#' ? letters[random_below(strlen(letters))] : byte);
    }
    return (rk_bytes){out, len};
}

/* The last text has characters that folding splits, and needs the places that were left out. */
static bool logs_agree(rk_passages *found, rk_passages *expected) {
    static uint8_t text[2000], source_bytes[20000];
    const rk_bytes source = write_log(source_bytes, sizeof source_bytes, "abs");
    const size_t min_len = 2 + random_below(40);

    for (size_t round = 0; round < 2; round++) {
        const rk_bytes log = write_log(text, sizeof text, round == 0 ? "abc" : "s\xC3\x9F");
        EXPECT(rk_passages_find(found, log, &source, min_len, RK_NOCASE));
        EXPECT(rk_passages_find(expected, log, &source, min_len, RK_NOCASE));
        EXPECT(are_same_passages(found, expected));
    }
    const rk_bytes log = write_log(text, sizeof text, "abc");
    EXPECT(rk_passages_coverage(found, log, source, min_len, 0) ==
           rk_passages_coverage(expected, log, source, min_len, 0));
    return finds_the_same(found->host, source, source, min_len);
}

UNIT_TEST(passages_in_logs, 5) {
    rk_host other = *host;
    rk_passages found = {.host = host}, expected = {.host = &other};

    other.may_skip = false;
    const bool agreed = logs_agree(&found, &expected);
    rk_passages_free(&found);
    rk_passages_free(&expected);
    return agreed;
}
