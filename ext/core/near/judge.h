/* Decides which ends of stretches have a row, by the rule in near.h. The filters only tell it
 * where to look, so they can cost time but cannot make a row. */
#ifndef RK_CORE_NEAR_JUDGE_H
#define RK_CORE_NEAR_JUDGE_H

#include "core/near/myers.h"
#include "core/near/rows.h"
#include "core/near/text.h"

enum {
    RK_MOST_ENDS = 1 << 13,       /* to be judged at once, unless the pattern's span is more */
    RK_MOST_ROWS_AHEAD = 1 << 10, /* that a filter finds before they are read, if it can stop */
};

/* How far one pattern has come, in places (text.h). */
typedef struct {
    uint64_t judged; /* no end up to here is judged again */
    uint64_t risen;  /* the end after that, if its run of equal distances has a lower one before */
} rk_near_progress;

/* Zero it and set `host` before its first use. */
typedef struct {
    rk_host *host;
    const rk_near_patterns *patterns;
    rk_near_text *text;

    rk_near_rows rows;
    bool wants_rows; /* or else only `least` */
    size_t least;    /* of the distances so far, or SIZE_MAX */
    uint64_t work;   /* so far, in cycles */

    rk_myers forwards, backwards;
    /* One allocation. `symbols`, `ends` and `bounds` have an entry per symbol of an excerpt. */
    rk_near_progress *progress;
    rk_symbol *symbols;
    uint32_t *ends;
    uint16_t *bounds;
    uint16_t *traced; /* the distances of the stretches to one end, from the shortest */
    size_t size;
} rk_judge;

void rk_judge_free(rk_judge *judge);

bool rk_judge_prepare(rk_judge *judge, const rk_near_patterns *patterns, rk_near_text *text);

/* The bytes that must be at hand on both sides of the ends to be judged, if the text has them. */
static inline size_t rk_judge_margin(const rk_near_patterns *patterns) {
    return patterns->most_span + 2 * RK_MAX_UTF8_LEN;
}

/* Judges the ends beyond `after` and up to `last` for the pattern at `index`, and perhaps more. No
 * end before them that is within k may have been passed over. Returns false on failure. */
bool rk_judge_ends(rk_judge *judge, size_t index, size_t after, size_t last);

#endif
