/* The stored list of the cells of a part that hold a window.
 *
 * A list may name more cells than that. Its writer counts in blocks of 1, 2, 4 or more cells: small
 * ones for a rare window, where exactness is cheap and saves most, and large ones for a common
 * window. A very common window gets the empty list, which stands for every cell. */
#ifndef RK_CORE_LIST_H
#define RK_CORE_LIST_H

#include "core/index/ranges.h"

enum {
    RK_CELL_BITS = 16,
    RK_MAX_CELLS = 1 << RK_CELL_BITS,
    RK_MAX_LIST_LEN = 2 * RK_MAX_CELLS, /* with room to spare */
};

/* What the writer knows about the part. */
typedef struct {
    size_t cells;
    size_t digits_per_cell;
} rk_list_scale;

/* Writes the list for `count` cells, at least one, in an order that never descends. Overwrites
 * them, and returns the list's length. */
size_t rk_list_write(uint16_t *cells, size_t count, rk_list_scale scale, uint8_t *out);

/* Adds the list's cells to `out`, for a part whose cells are numbered as in `part`. Any bytes are
 * some list. */
bool rk_list_read(rk_host *host, rk_bytes list, rk_range part, rk_ranges *out);

/* About how many cells the list names, without reading it all. */
size_t rk_list_reach(rk_bytes list);

#endif
