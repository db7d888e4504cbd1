/* A folded search that skims from the first byte on, against the model. The search target seldom
 * has a text that is long enough for that. */
#include "../model.h"

#include <stdlib.h>

static bool never(rk_host *host) {
    (void)host;
    return false;
}

static bool matches_at(const model_text *text, rk_bytes folded, size_t at) {
    const size_t start = text->start_of[at], end = text->end_of[at + folded.len];

    return same_bytes(slice(text->folded, at, at + folded.len), folded) && start != NO_EDGE &&
           end != NO_EDGE && text->units_before[start + 1] > text->units_before[start];
}

static void check_matches(rk_matches *matches, const model_text *text, rk_bytes folded) {
    rk_match match;

    rk_matches_start(matches, text->original, 0, text->original.len);
    for (size_t at = 0; folded.len > 0 && at + folded.len <= text->folded.len; at++) {
        if (!matches_at(text, folded, at))
            continue;
        EXPECT(rk_matches_next(matches, &match));
        EXPECT(match.offset == text->start_of[at]);
        EXPECT(match.offset + match.len == text->end_of[at + folded.len]);
    }
    EXPECT(!rk_matches_next(matches, &match));
}

void fuzz_one(rk_bytes *input) {
    static const char *const tiers[] = {"neon", "avx2", "avx512"};
    rk_host host = {.reallocate = realloc,
                    .release = free,
                    .is_interrupted = never,
                    .kernels = rk_choose_kernels(tiers[take_below(input, RK_COUNT_OF(tiers))]),
                    .may_skip = true,
                    .base = 257};
    const unsigned taken = take_folding(input) & RK_FOLDING & ~(unsigned)RK_ALNUM;
    const unsigned options = taken ? taken : RK_LOOSE;
    const size_t longest = take_below(input, 8) == 7 ? 8000 : 600;
    const model_text text = model_fold(take_string(input, longest, no_bytes), options);
    const rk_bytes pattern = take_string(input, 200, text.original);
    rk_matches matches;

    rk_matches_init(&matches, &host);
    EXPECT(rk_matches_prepare(&matches, pattern, options));
    /* The accounts are made to say that skimming pays. After the first round, they also say that
     * the next unknown character is worth learning. */
    for (size_t round = 0; round < 3; round++) {
        if (matches.skimmer.pause <= UINT32_MAX) {
            matches.skimmer.pause = 0;
            matches.skimmer.paused = true;
            matches.skimmer.strangers = round * 100;
            matches.folder.effort = (rk_fold_effort){.bytes = 1000, .changed = 1000000};
        }
        check_matches(&matches, &text, model_fold(pattern, options).folded);
    }
    rk_matches_free(&matches);
}
