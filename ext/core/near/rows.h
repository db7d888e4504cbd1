/* Rows are found by their ends, a pattern at a time, and given by their starts. They wait here in
 * between. */
#ifndef RK_CORE_NEAR_ROWS_H
#define RK_CORE_NEAR_ROWS_H

#include "core/host.h"

typedef struct {
    uint64_t place;     /* of its start in the folded text (text.h) */
    size_t offset, len; /* in bytes of the original text */
    uint32_t pattern;   /* its index */
    uint32_t distance;
} rk_near_row;

/* All zero is empty. The first row is the earliest; at one start the longest, and then the one
 * whose pattern was added first. */
typedef struct {
    rk_near_row *heap;
    size_t count, capacity;
} rk_near_rows;

bool rk_near_rows_add(rk_host *host, rk_near_rows *rows, const rk_near_row *row);

/* Takes out the first row, of at least one. */
rk_near_row rk_near_rows_take(rk_near_rows *rows);

#endif
