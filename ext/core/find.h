/* Picks one match by its number, from the front or from the back. */
#ifndef RK_CORE_FIND_H
#define RK_CORE_FIND_H

#include "core/matches.h"

static inline bool rk_is_empty_pattern(const rk_matches *matches) {
    return !matches->engine.longest && !matches->set;
}

/* The position, from 1, of the `nth` match that stands at `start` or later; or, if `start` is
 * negative, of the `nth` backwards from that far before the end. 0 if there is none. An empty
 * pattern is found where the search starts. */
size_t rk_find(rk_matches *matches, rk_bytes text, int64_t start, uint64_t nth);

/* The position of the next match, or 0. */
size_t rk_next_position(rk_matches *matches);

/* rk_find for a `start` and `nth` of 1, at no cost but the search's to a row without a match. */
RK_SPECIALIZED size_t rk_find_first(rk_matches *matches, rk_bytes text) {
    if (rk_matches_start(matches, text, 0, text.len))
        return rk_next_position(matches);
    return rk_is_empty_pattern(matches);
}

#endif
