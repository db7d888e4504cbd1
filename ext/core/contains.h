/* Whether a pattern occurs, or any pattern of a set, or every one. The search ends as soon as the
 * answer is yes, and its cost does not grow with the patterns that a text lacks. */
#ifndef RK_CORE_CONTAINS_H
#define RK_CORE_CONTAINS_H

#include "core/find.h"
#include "core/tally.h"

/* Whether rk_find would find something: so an empty pattern is in every text, and an empty set is
 * in none. */
RK_SPECIALIZED bool rk_contains_any(rk_matches *matches, rk_bytes text) {
    rk_match match;
    if (rk_matches_start(matches, text, 0, text.len))
        return rk_matches_next(matches, &match);
    return rk_is_empty_pattern(matches);
}

/* Whether every pattern has a match. Those that fold to nothing are passed over. */
bool rk_contains_all(rk_matches *matches, rk_bytes text);

/* The same for several texts together, such as the columns of a row. It cannot be moved. */
typedef struct {
    rk_matches *matches; /* stays prepared as it is */
    size_t missing;      /* the patterns that no text has had yet */
    rk_tally found;
} rk_checklist;

void rk_checklist_init(rk_checklist *list, rk_matches *matches);
void rk_checklist_free(rk_checklist *list);

/* Ticks off the patterns that `text` has, and tells whether none is missing now. */
bool rk_checklist_search(rk_checklist *list, rk_bytes text);

#endif
