/* The folding stage, fed in pieces of any size, against the model. */
#include "../model.h"

#include <stdlib.h>

static bool never(rk_host *host) {
    (void)host;
    return false;
}

static void check_folded_bytes(rk_folder *folder, const model_text *model) {
    const size_t first = (size_t)folder->dropped;

    EXPECT(first + folder->len <= model->folded.len);
    EXPECT(same_bytes((rk_bytes){folder->bytes, folder->len},
                      slice(model->folded, first, first + folder->len)));
    for (size_t i = 0; i < folder->len; i++) {
        if (model->start_of[first + i] != NO_EDGE)
            EXPECT(rk_folder_origin(folder, i) == model->start_of[first + i]);
        EXPECT(rk_folder_end(folder, i + 1) == model->end_of[first + i + 1]);
    }
}

void fuzz_one(rk_bytes *input) {
    static const char *const tiers[] = {"scalar", "neon", "avx2", "avx512"};
    rk_host host = {.reallocate = realloc,
                    .release = free,
                    .is_interrupted = never,
                    .kernels = rk_choose_kernels(tiers[take_below(input, RK_COUNT_OF(tiers))])};
    const unsigned taken = take_folding(input);
    const unsigned options = taken & RK_FOLDING ? taken : RK_LOOSE;
    const size_t amount = 1 + take_below(input, 256), kept = take_below(input, 16);
    const size_t longest = take_below(input, 8) == 7 ? 3 * RK_MAX_CHUNK : 600;
    const model_text model = model_fold(take_string(input, longest, no_bytes), options);
    rk_folder folder = {.host = &host};

    rk_folder_start(&folder, model.original, 0, options);
    while (!rk_folder_is_done(&folder)) {
        rk_folder_drop(&folder, folder.len - rk_min(folder.len, kept));
        EXPECT(rk_folder_fill(&folder, amount));
        check_folded_bytes(&folder, &model);
    }
    EXPECT(folder.dropped + folder.len == model.folded.len);
    rk_folder_free(&folder);
}
