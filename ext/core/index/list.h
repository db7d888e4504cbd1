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
    RK_ONE_CELL_LEN = 2,                /* a list of this length is just a cell; most lists are */
};

/* What the writer knows about the part. Set the first two, and zero the rest. */
typedef struct {
    size_t cells;
    uint64_t bytes_per_cell;
    size_t postings, id_postings; /* in its lists so far */
} rk_list_writer;

/* Writes the list for `count` cells, at least one, in an order that never descends. Overwrites
 * them, and returns the list's length. */
size_t rk_list_write(rk_list_writer *writer, uint16_t *cells, size_t count, uint8_t *out);

/* Adds to `out` those of the list's cells that are `wanted`, a sorted set that is not empty. They
 * are numbered as in `part`. Any bytes, up to RK_MAX_LIST_LEN, are some list. */
bool rk_list_read(rk_host *host, rk_bytes list, rk_range part, const rk_ranges *wanted,
                  rk_ranges *out);

/* About how many cells the list names, without reading it all. */
size_t rk_list_reach(rk_bytes list);

#endif
