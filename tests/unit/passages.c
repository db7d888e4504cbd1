/* The passage search gives the same rows whatever its hashes are, and the loose roll the same
 * hashes as the exact one. The Tcl suite checks that those rows are right. */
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

UNIT_TEST(passages, 300) {
    static uint8_t bytes[20000];
    const size_t len = random_length(random_below(20) ? 1000 : sizeof bytes);
    const size_t from = random_below(len + 1), min_len = 1 + random_length(400);
    const unsigned options = (unsigned)random_below(2 * RK_BYTES);
    rk_host other = *host;

    other.base = 123456789;
    other.hasher = (rk_window_hasher){random_word() | 1, random_word() | 1};
    random_text(bytes, len);
    const rk_bytes source = guarded(OTHER_AREA, bytes, random_below(len + 1));
    const rk_bytes text = guarded(TEXT_AREA, bytes + from, len - from);
    const rk_bytes *const against = random_below(3) ? &source : NULL;
    rk_passages found = {.host = host}, expected = {.host = &other};

    const bool same = rk_passages_find(&found, text, against, min_len, options) &&
                      rk_passages_find(&expected, text, against, min_len, options) &&
                      found.count == expected.count &&
                      (found.count == 0 ||
                       memcmp(found.found, expected.found, found.count * sizeof *found.found) == 0);
    rk_passages_free(&found);
    rk_passages_free(&expected);
    EXPECT(same);
    return true;
}
