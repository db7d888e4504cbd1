/* The stage before folding: skims the text as it stands for the stretches in which a match of one
 * pattern may start, so that the rest need not be folded. It only proposes, and where skimming does
 * not pay it proposes everything. What it learns about one text it uses on the next. */
#ifndef RK_CORE_SKIMMER_H
#define RK_CORE_SKIMMER_H

#include "core/folding/classes.h"
#include "core/folding/folder.h"

typedef struct {
    size_t proposed;      /* the end of the last stretch */
    size_t from, skimmed; /* the starts that the kernel looked at last, */
    uint64_t blocks;      /* and what it found there */

    /* The accounts by which skimmer.c decides. */
    bool paused;
    uint64_t pause; /* the bytes that are left of it */
    size_t next_pause;
    int64_t saving;   /* for each KB that is skimmed instead of folded */
    int64_t credit;   /* for finds: what it has saved since the pause */
    int64_t budget;   /* for learning: all that it has saved, or could have */
    size_t strangers; /* blocks with an unknown character since it last learnt */

    rk_folder *folder; /* whose work it saves */
    rk_bytes pattern;
    unsigned options;
    bool has_classes;
    rk_classifier *classifier; /* large, and so NULL until it is needed */
} rk_skimmer;

static inline void rk_skimmer_init(rk_skimmer *skimmer, rk_folder *folder) {
    skimmer->folder = folder;
    skimmer->classifier = NULL;
}

static inline void rk_skimmer_free(rk_skimmer *skimmer) {
    rk_release(skimmer->folder->host, skimmer->classifier);
}

/* `pattern` is folded under `options`, and outlives the skimmer. An empty one stands for a set. */
void rk_skimmer_prepare(rk_skimmer *skimmer, rk_bytes pattern, unsigned options);

/* Forgets the last text. */
static inline void rk_skimmer_start(rk_skimmer *skimmer) {
    skimmer->skimmed = 0;
}

/* These two are the parts of rk_skim. */
size_t rk_skim_slowly(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until);

static inline size_t rk_propose_unseen(rk_skimmer *skimmer, size_t from, size_t until) {
    skimmer->pause -= until - from;
    skimmer->proposed = until;
    return from;
}

/* Returns the start of the next stretch from `from` on, and sets `proposed` to its end. If there is
 * none, it returns `until`. In one text, `from` may only grow and `until` stays the same. */
static inline size_t rk_skim(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until) {
    return from < until && until - from <= skimmer->pause
               ? rk_propose_unseen(skimmer, from, until)
               : rk_skim_slowly(skimmer, text, from, until);
}

#endif
