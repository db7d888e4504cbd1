/* Finds the cells of a segment that may hold a string of digits. Here a cell's number has its
 * part's slot above the RK_CELL_BITS of its number in that part. */
#ifndef RK_CORE_LOOKUP_H
#define RK_CORE_LOOKUP_H

#include "core/index/segment.h"

static inline size_t rk_slot_of(int64_t cell) {
    return (size_t)(cell >> RK_CELL_BITS);
}

static inline rk_range rk_cells_in(rk_parts segment, size_t slot) {
    const int64_t first = (int64_t)slot << RK_CELL_BITS;
    return (rk_range){first, first + segment.parts[slot].cells - 1};
}

/* Zero it, and set the reader's `pager`. */
typedef struct {
    rk_segment_reader reader;
    rk_parts segment;
    rk_ranges scope; /* all the cells of some of its parts, at least one */
    rk_ranges candidates, listed;
} rk_lookup;

void rk_lookup_free(rk_lookup *lookup);

/* Adds to `found`, in no order, the cells of the scope that may hold the digits, of which there is
 * at least one. Once it has so many that a scan is as quick, it becomes the scope, and `*gave_up`
 * true. */
bool rk_look_up(rk_lookup *lookup, rk_bytes digits, rk_ranges *found, bool *gave_up);

#endif
