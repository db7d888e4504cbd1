/* Approximate search, by each of its filters, against the plain table. */
#include "../../unit/near_model.h"
#include "../fuzz.h"

enum { MOST_PATTERNS = 3 };

static bool never(rk_host *host) {
    (void)host;
    return false;
}

static unsigned take_options(rk_bytes *input) {
    static const unsigned each[] = {RK_NOCASE, RK_NOACCENT, RK_ALNUM, RK_SPACES, RK_LOOSE,
                                    RK_WORD,   RK_NOGAPS,   RK_SWAPS, RK_IUPAC,  RK_BYTES};
    unsigned options = 0;
    for (size_t i = 0; i < RK_COUNT_OF(each); i++)
        options |= take_below(input, 4) == 3 ? each[i] : 0;
    return options & RK_BYTES ? options & ~(unsigned)RK_LOOSE : options;
}

void fuzz_one(rk_bytes *input) {
    static const char *const tiers[] = {"scalar", "neon", "avx2", "avx512"};
    rk_host host = {.reallocate = realloc,
                    .release = free,
                    .is_interrupted = never,
                    .kernels = rk_choose_kernels(tiers[take_below(input, RK_COUNT_OF(tiers))]),
                    .may_skip = take_below(input, 4) < 3,
                    .hasher = {1, 1}};
    const unsigned options = take_options(input);
    const size_t k = take_below(input, 1 + take_below(input, 48));
    const size_t count = 1 + take_below(input, MOST_PATTERNS);
    const rk_bytes text = take_string(input, 250, no_bytes);
    rk_bytes patterns[MOST_PATTERNS];
    rk_records set = {0};
    rk_near near;

    for (size_t i = 0; i < count; i++) {
        patterns[i] = take_string(input, i == 0 ? 80 : 16, text);
        EXPECT(rk_records_add(&host, &set, &(rk_member){patterns[i], false, no_bytes, no_bytes}));
    }
    rk_near_init(&near, &host);
    if (rk_near_prepare_set(&near, &set, k, options)) {
        const model_rows expected = model_near(&host, text, patterns, count, k, options);
        EXPECT(each_filter_gives_model_rows(&near, text, expected));
        free(expected.row);
    } else {
        EXPECT(options & RK_IUPAC && near.patterns.refusal == RK_NOT_A_CODE);
    }
    rk_near_free(&near);
    free(set.bytes);
}
