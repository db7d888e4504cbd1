/* Decides when to skim. The skimmer starts with a pause, in which everything is folded, and sees
 * from that what it could save. It then skims for as long as that covers what its finds cost, and
 * otherwise pauses again. All times are nanoseconds, as measured on one CPU. */
#include "core/folding/skimmer.h"

enum {
    KB = 1 << 10,

    /* A pattern gets classes once doing without has cost as much as a language takes to learn. That
     * is looked at after each short pause. */
    SHORT_PAUSE = 16 * KB,
    LANGUAGE_COST = 3000,
    /* A try starts with what FIRST_CREDIT bytes save, a small share of the pause that follows if it
     * fails. That doubles with each failure in a row. */
    FIRST_CREDIT = 2 * KB,
    LONG_PAUSE = 32 * KB,
    LONGEST_PAUSE = KB * KB,
    /* What a good stretch may put by, so that one burst of matches is forgiven. */
    MOST_CREDIT = 32 * KB,

    /* A rare character costs less to fold around than to learn. */
    STRANGERS_PER_LESSON = 4,

    LOOK_COST = 8,     /* each further look at a block */
    STRETCH_COST = 50, /* starting the folder and the search */
    LESSON_COST = 200, /* beside the learning: skimming again */
};

/* What folding takes beyond drafting ASCII and searching that, and what skimming does. */
typedef struct {
    int64_t chunk, change;
    int64_t filter, move, skim; /* for a KB */
} price_list;

/* The narrower the vectors, the more skimming costs. Below 64 bytes it also suffers from characters
 * beyond ASCII as much as drafting does, so the filter has no price. */
static const price_list *prices_for(const rk_kernels *kernels) {
    static const price_list wide = {.chunk = 15, .change = 2, .filter = 45, .move = 60, .skim = 25};
    static const price_list middle = {.chunk = 10, .change = 3, .move = 130, .skim = 70};
    static const price_list narrow = {.chunk = 45, .change = 4, .move = 130, .skim = 260};

    if (kernels->vector_len == RK_BLOCK)
        return &wide;
    return kernels->vector_len == RK_BLOCK / 2 ? &middle : &narrow;
}

static int64_t saving_per_kb(const rk_fold_effort *effort, const price_list *price) {
    const int64_t spent =
        KB * (price->chunk * (int64_t)effort->chunks + price->change * (int64_t)effort->changed) +
        price->filter * (int64_t)effort->filtered + price->move * (int64_t)effort->moved;

    return spent / (int64_t)(effort->bytes + 1) - price->skim;
}

static int64_t saving_on(const rk_skimmer *skimmer, uint64_t bytes) {
    return skimmer->saving * (int64_t)bytes / KB;
}

static void start_pause(rk_skimmer *skimmer, uint64_t bytes) {
    skimmer->pause = bytes;
    skimmer->paused = true;
    skimmer->folder->effort = (rk_fold_effort){0};
}

static bool make_classes(rk_skimmer *skimmer) {
    if (!skimmer->classifier)
        skimmer->classifier = rk_allocate(skimmer->folder->host, 1, sizeof *skimmer->classifier);
    return skimmer->classifier &&
           rk_classifier_prepare(skimmer->classifier, skimmer->pattern, skimmer->options);
}

static void end_pause(rk_skimmer *skimmer) {
    const rk_folder *const folder = skimmer->folder;

    skimmer->paused = false;
    skimmer->saving = saving_per_kb(&folder->effort, prices_for(folder->host->kernels));
    if (skimmer->saving <= 0) {
        start_pause(skimmer, LONG_PAUSE);
        return;
    }
    skimmer->credit = saving_on(skimmer, FIRST_CREDIT);
    skimmer->budget += saving_on(skimmer, folder->effort.bytes);
    if (skimmer->has_classes)
        return;
    if (skimmer->budget < LANGUAGE_COST)
        start_pause(skimmer, SHORT_PAUSE);
    else if (make_classes(skimmer))
        skimmer->has_classes = true;
    else
        start_pause(skimmer, UINT64_MAX);
}

void rk_skimmer_prepare(rk_skimmer *skimmer, rk_bytes pattern, unsigned options) {
    const rk_host *const host = skimmer->folder->host;
    /* Under RK_BYTES folding is cheap. RK_ALNUM drops so many characters that the tables could not
     * tell them from the letters around them. */
    const bool skims = host->may_skip && host->kernels->skim && pattern.len > 0 &&
                       !(options & (RK_BYTES | RK_ALNUM));

    skimmer->pattern = pattern;
    skimmer->options = options;
    skimmer->next_pause = LONG_PAUSE;
    skimmer->budget = 0;
    skimmer->strangers = 0;
    skimmer->has_classes = false;
    start_pause(skimmer, skims ? SHORT_PAUSE : UINT64_MAX);
}

static void learn(rk_skimmer *skimmer, rk_bytes text, size_t offset) {
    const rk_bytes rest = {text.data + offset, text.len - offset};
    const size_t work = LESSON_COST + rk_classifier_learn(skimmer->classifier, rest);

    skimmer->strangers = 0;
    skimmer->budget -= (int64_t)work;
    rk_should_stop(skimmer->folder->host, work);
}

/* Runs the kernel once. Returns false if it has learnt something instead, or is to stop. */
static bool skim_blocks(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until) {
    rk_host *const host = skimmer->folder->host;
    const size_t len = rk_min(until - from, RK_SKIM_BLOCKS * RK_SKIM_STRIDE);
    const rk_skimmed found =
        host->kernels->skim(&skimmer->classifier->tables, text.data + from, text.len - from,
                            (len + RK_SKIM_STRIDE - 1) / RK_SKIM_STRIDE);

    skimmer->strangers += found.strange;
    if (found.strange && skimmer->strangers >= STRANGERS_PER_LESSON && skimmer->budget >= 0) {
        learn(skimmer, text, from + found.stranger);
        return false;
    }
    skimmer->from = from;
    skimmer->skimmed = from + len;
    skimmer->blocks = found.blocks;
    skimmer->budget += saving_on(skimmer, len);
    if (skimmer->credit < saving_on(skimmer, MOST_CREDIT))
        skimmer->credit += saving_on(skimmer, len);
    else
        skimmer->next_pause = LONG_PAUSE;
    skimmer->credit -= found.looks * LOOK_COST;
    return !rk_should_stop(host, len / 8 + found.looks * LOOK_COST);
}

/* Proposes the first of the `blocks`. The folder reads on beyond it, for a match that starts there.
 */
static size_t propose(rk_skimmer *skimmer, uint64_t blocks, size_t from) {
    const size_t start = skimmer->from + rk_lowest_bit(blocks) * RK_SKIM_STRIDE;

    skimmer->credit -=
        STRETCH_COST + saving_on(skimmer, RK_SKIM_STRIDE + 2 * (uint64_t)skimmer->pattern.len);
    skimmer->proposed = rk_min(start + RK_SKIM_STRIDE, skimmer->skimmed);
    return rk_max(start, from);
}

size_t rk_skim_slowly(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until) {
    while (from < until && skimmer->folder->host->status == RK_OK) {
        if (skimmer->pause > 0)
            return rk_propose_unseen(skimmer, from,
                                     skimmer->pause < until - from ? from + (size_t)skimmer->pause
                                                                   : until);
        if (skimmer->paused) {
            end_pause(skimmer);
        } else if (skimmer->credit < 0) {
            start_pause(skimmer, skimmer->next_pause);
            skimmer->next_pause = rk_min(2 * skimmer->next_pause, LONGEST_PAUSE);
        } else if (from < skimmer->skimmed || skim_blocks(skimmer, text, from, until)) {
            const uint64_t passed = rk_low_bits((from - skimmer->from) / RK_SKIM_STRIDE);
            if (skimmer->blocks & ~passed)
                return propose(skimmer, skimmer->blocks & ~passed, from);
            from = skimmer->skimmed;
        }
    }
    return until;
}
