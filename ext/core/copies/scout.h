/* Finds the windows that a text shares with a source, from the samples of the source. Where those
 * keep leading nowhere, it runs out of credit and gives up, so that its time stays linear. */
#ifndef RK_CORE_COPIES_SCOUT_H
#define RK_CORE_COPIES_SCOUT_H

#include "core/copies/samples.h"

/* A window that stands no more often in the source is followed to all its places. */
enum { RK_RARE_WINDOW = 32 };

/* Set the first three fields. */
typedef struct {
    rk_samples *samples;
    const rk_document *text, *source; /* if they are the same, only earlier places count */

    size_t from;       /* no window may start sooner */
    size_t crowd_from; /* those that do have been looked up in the crowd, if they had to be */

    /* The soonest shared window so far, without its key, and its first places in the source. */
    rk_keyed_window window;
    rk_window_entry places[RK_RARE_WINDOW + 1];
    size_t count;
} rk_scout;

/* Finds the first shared window that ends after `after`, which lies between characters. */
bool rk_scout_next(rk_scout *scout, size_t after);

static inline rk_namesakes rk_scout_places(const rk_scout *scout) {
    return (rk_namesakes){scout->places, scout->places + scout->count, 0};
}

#endif
