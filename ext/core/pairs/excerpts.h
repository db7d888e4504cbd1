/* The parts of a collection that may stand in it twice. Most text does not, and leaving that out
 * early saves most of the time and memory. The windows that are left are numbered through. */
#ifndef RK_CORE_PAIRS_EXCERPTS_H
#define RK_CORE_PAIRS_EXCERPTS_H

#include "core/pairs/collection.h"

enum { RK_WINDOWS_PER_SIGNPOST = 16 };

/* Windows in a row. After the last of them comes a number that no window has, and so does 0. */
typedef struct {
    uint32_t document;
    uint32_t character; /* where the first starts */
    uint32_t first;     /* its number */
} rk_excerpt;

/* Zero it before its first use. */
typedef struct {
    rk_excerpt *list; /* in order, and after them one that is in no document */
    size_t count, capacity;
    size_t window_end;   /* every number is below it */
    uint32_t *signposts; /* the excerpt at every so many numbers */
} rk_excerpts;

void rk_excerpts_free(const rk_host *host, rk_excerpts *excerpts);

bool rk_excerpts_find(rk_excerpts *excerpts, const rk_collection *collection);

/* The number after the last window's. */
static inline size_t rk_excerpt_end(const rk_excerpt *excerpt) {
    return excerpt[1].first - 1;
}

/* rk_should_stop for a loop over an excerpt's windows, each of which may miss the cache. */
static inline bool rk_excerpt_stops_at(rk_host *host, const rk_excerpt *excerpt, size_t window) {
    enum { STEP = 1 << 10, WINDOW_WORK = 64 };
    return (window - excerpt->first) % STEP == 0 &&
           rk_should_stop(host, WINDOW_WORK * rk_min(rk_excerpt_end(excerpt) - window, STEP));
}

/* The window's excerpt, or one shortly before it. */
static inline const rk_excerpt *rk_excerpt_near(const rk_excerpts *excerpts, size_t window) {
    return &excerpts->list[excerpts->signposts[window / RK_WINDOWS_PER_SIGNPOST]];
}

const rk_excerpt *rk_excerpt_of_window(const rk_excerpts *excerpts, size_t window);

/* A document's first excerpt, or if it has none, the next. */
const rk_excerpt *rk_excerpts_from(const rk_excerpts *excerpts, size_t document);

#endif
