/* The stage before folding: skims the text as it stands for the stretches in which a match of one
 * pattern may start, so that the rest need not be folded. It only proposes, and where skimming does
 * not pay it proposes everything. What it learns about one text it uses on the next. */
#ifndef RK_CORE_SKIMMER_H
#define RK_CORE_SKIMMER_H

#include "core/folding/classes.h"
#include "core/folding/folder.h"

typedef struct {
    rk_folder *folder; /* the one that it spares work */
    rk_bytes pattern;
    unsigned options;

    size_t proposed;      /* the end of the last stretch */
    size_t from, skimmed; /* the bytes that the kernel saw last, */
    uint64_t blocks;      /* and what it found there */

    /* The accounts by which skimmer.c decides, in nanoseconds. */
    uint64_t pause; /* bytes to propose unseen */
    bool paused;
    int64_t saving; /* for each KB that is not folded */
    int64_t credit, patience;

    size_t strangers; /* blocks with an unknown character since the last lesson */
    bool has_classes;
    rk_classifier classifier;
} rk_skimmer;

/* `pattern` is folded under `options`, and outlives the skimmer. An empty one stands for a set. */
void rk_skimmer_prepare(rk_skimmer *skimmer, rk_folder *folder, rk_bytes pattern, unsigned options);

/* Forgets the last text. */
static inline void rk_skimmer_start(rk_skimmer *skimmer) {
    skimmer->skimmed = 0;
}

/* The rest of rk_skim, for when it does not pause. */
size_t rk_skim_slowly(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until);

/* Returns the first offset from `from` on at which a match may start, and sets `proposed`. If there
 * is none before `until`, it returns at least that. In one text, `from` may only grow. */
static inline size_t rk_skim(rk_skimmer *skimmer, rk_bytes text, size_t from, size_t until) {
    if (from >= until || skimmer->pause < until - from)
        return rk_skim_slowly(skimmer, text, from, until);
    skimmer->pause -= until - from;
    skimmer->proposed = until;
    return from;
}

#endif
