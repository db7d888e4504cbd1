/* The filter for patterns whose pieces would stand everywhere. It works out the table of distances
 * for the last symbols of each pattern, in vector lanes, and so takes the same time on any text. */
#ifndef RK_CORE_NEAR_LANES_H
#define RK_CORE_NEAR_LANES_H

#include "core/near/narrow.h"

/* Zero it before its first use. */
typedef struct {
    rk_strips strips;
    rk_edit_kinds kinds;
    size_t overlap;     /* of two lanes */
    size_t most_tail;   /* the most symbols of a pattern that are looked at */
    size_t most_ends;   /* for one search; 0 if the lanes cannot be used */
    uint64_t kilo_cost; /* in cycles for 1,024 ends */

    uint8_t plane_of[256];  /* by the byte that stands for a symbol */
    rk_lane_pattern *tails; /* one allocation with their strips' numbers, and the strips */
    size_t tails_size;
    void *bits; /* the words of planes and strips */
    size_t bits_size;
} rk_lanes;

void rk_lanes_free(const rk_host *host, rk_lanes *lanes);

bool rk_lanes_prepare(rk_host *host, rk_lanes *lanes, const rk_near_patterns *patterns);

/* Has those ends judged that may be within k. They are at most `most_ends`. */
void rk_lanes_search(const rk_lanes *lanes, const rk_narrow *text);

#endif
