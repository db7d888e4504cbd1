/* Decides when to skim. The skimmer starts with a pause, in which everything is folded, and sees
 * from that what it could save. It then skims while that covers what it spends on finds and on
 * learning, and otherwise pauses again. */
#include "core/folding/skimmer.h"

enum {
    KB = 1 << 10,
    /* A text or a table below this size never pays for the classes. */
    FIRST_PAUSE = 16 * KB,
    /* A try that fails loses what FIRST_CREDIT bytes save, a small share of this. */
    PAUSE = 64 * KB,
    FIRST_CREDIT = 2 * KB,
    /* What a good stretch may put by, so that one burst of matches is forgiven. */
    MOST_CREDIT = 64 * KB,

    STRANGERS_PER_LESSON = 4,

    /* In nanoseconds, as measured. */
    FOLLOW_UP_COST = 12,
    STRETCH_COST = 50, /* starting the folder and the search */
    LESSON_COST = 200, /* skimming twice for nothing */
};

/* Nanoseconds for a KB, but for the first two. */
typedef struct {
    int64_t chunk, change;
    int64_t filter, squeeze;
    int64_t skim; /* beyond drafting and searching ASCII */
} price_list;

static int64_t saving_per_kb(const rk_fold_effort *effort, const rk_kernels *kernels) {
    static const price_list one_vector = {15, 2, 45, 60, 25}, more_vectors = {15, 3, 0, 130, 70};
    const price_list *const price = kernels->vector_len == RK_BLOCK ? &one_vector : &more_vectors;
    const int64_t spent =
        KB * (price->chunk * (int64_t)effort->chunks + price->change * (int64_t)effort->changed) +
        price->filter * (int64_t)effort->filtered + price->squeeze * (int64_t)effort->squeezed;

    return spent / (int64_t)(effort->bytes + 1) - price->skim;
}

static int64_t saving_on(const rk_skimmer *skimmer, size_t bytes) {
    return skimmer->saving * (int64_t)bytes / KB;
}

static void start_pause(rk_skimmer *skimmer, uint64_t bytes) {
    skimmer->pause = bytes;
    skimmer->paused = true;
    skimmer->folder->effort = (rk_fold_effort){0};
}

static void end_pause(rk_skimmer *skimmer) {
    const rk_folder *const folder = skimmer->folder;

    skimmer->paused = false;
    skimmer->saving = saving_per_kb(&folder->effort, folder->host->kernels);
    if (skimmer->saving <= 0) {
        start_pause(skimmer, PAUSE);
        return;
    }
    skimmer->credit = saving_on(skimmer, FIRST_CREDIT);
    /* Learning may cost as much as doing without it has. */
    skimmer->patience += saving_on(skimmer, skimmer->has_classes ? PAUSE : FIRST_PAUSE);
    if (!skimmer->has_classes &&
        !rk_classifier_prepare(&skimmer->classifier, skimmer->pattern, skimmer->options))
        start_pause(skimmer, UINT64_MAX);
    skimmer->has_classes = true;
}

void rk_skimmer_prepare(rk_skimmer *skimmer, rk_folder *folder, rk_bytes pattern,
                        unsigned options) {
    /* Under RK_BYTES folding is cheap. RK_ALNUM drops so many characters that the tables could not
     * tell them from the letters around them. */
    const bool skims = folder->host->may_skip && folder->host->kernels->skim && pattern.len > 0 &&
                       !(options & (RK_BYTES | RK_ALNUM));

    skimmer->folder = folder;
    skimmer->pattern = pattern;
    skimmer->options = options;
    skimmer->patience = 0;
    skimmer->strangers = 0;
    skimmer->has_classes = false;
    start_pause(skimmer, skims ? FIRST_PAUSE : UINT64_MAX);
}

/* Runs the kernel once, or learns the characters at which it is stuck. */
static void skim_blocks(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until) {
    rk_host *const host = skimmer->folder->host;
    const size_t len = rk_min(until - from, RK_SKIM_BLOCKS * RK_SKIM_STRIDE);
    const rk_skimmed found =
        host->kernels->skim(&skimmer->classifier.tables, text.data + from, text.len - from,
                            (len + RK_SKIM_STRIDE - 1) / RK_SKIM_STRIDE);

    skimmer->strangers += found.strange;
    if (found.strange && skimmer->strangers >= STRANGERS_PER_LESSON && skimmer->patience >= 0) {
        const size_t at = from + found.stranger;
        skimmer->strangers = 0;
        const rk_bytes unknown = {text.data + at, text.len - at};
        const size_t work = LESSON_COST + rk_classifier_learn(&skimmer->classifier, unknown);
        skimmer->patience -= (int64_t)work;
        rk_should_stop(host, work);
        return;
    }
    skimmer->patience += saving_on(skimmer, len);
    skimmer->from = from;
    skimmer->skimmed = from + len;
    skimmer->blocks = found.blocks;
    if (skimmer->credit < saving_on(skimmer, MOST_CREDIT))
        skimmer->credit += saving_on(skimmer, len);
    skimmer->credit -= found.followed * FOLLOW_UP_COST;
    rk_should_stop(host, len / 8 + found.followed * FOLLOW_UP_COST);
}

size_t rk_skim_slowly(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until) {
    while (from < until && skimmer->folder->host->status == RK_OK) {
        if (skimmer->pause > 0) {
            skimmer->proposed =
                skimmer->pause < until - from ? from + (size_t)skimmer->pause : until;
            skimmer->pause -= skimmer->proposed - from;
            return from;
        }
        if (skimmer->paused) {
            end_pause(skimmer);
            continue;
        }
        if (skimmer->credit < 0) {
            start_pause(skimmer, PAUSE);
            continue;
        }
        if (from >= skimmer->skimmed) {
            skim_blocks(skimmer, text, from, until);
            if (from >= skimmer->skimmed)
                continue;
        }
        const uint64_t blocks =
            skimmer->blocks & ~rk_low_bits((from - skimmer->from) / RK_SKIM_STRIDE);
        if (blocks) {
            const size_t start = skimmer->from + rk_lowest_bit(blocks) * RK_SKIM_STRIDE;
            const size_t folded = RK_SKIM_STRIDE + 2 * rk_min(skimmer->pattern.len, PAUSE);
            skimmer->credit -= STRETCH_COST + saving_on(skimmer, folded);
            skimmer->proposed = rk_min(start + RK_SKIM_STRIDE, until);
            return rk_max(start, from);
        }
        from = skimmer->skimmed;
    }
    return until;
}
