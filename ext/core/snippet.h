/* Picks the short stretch of a text that shows its matches best. */
#ifndef RK_CORE_SNIPPET_H
#define RK_CORE_SNIPPET_H

#include "core/cuts.h"
#include "core/matches.h"

typedef struct {
    rk_stretch shown;
    size_t search_from; /* no match that starts earlier reaches into what is shown */
} rk_snippet;

/* Of the stretches of `width` units, takes the one that wholly holds the most different patterns,
 * then the most matches, then the first; and then centres those matches. */
rk_snippet rk_choose_snippet(rk_matches *matches, rk_bytes text, size_t width);

#endif
