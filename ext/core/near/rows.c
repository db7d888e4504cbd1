/* A binary heap. */
#include "core/near/rows.h"

static bool row_precedes(const rk_near_row *a, const rk_near_row *b) {
    if (a->offset != b->offset)
        return a->offset < b->offset;
    return a->len != b->len ? a->len > b->len : a->pattern < b->pattern;
}

/* Puts `row` in the vacant node `at`, or as far above it as it belongs. */
static void raise_row(rk_near_row *heap, size_t at, const rk_near_row *row) {
    for (; at > 0 && row_precedes(row, &heap[(at - 1) / 2]); at = (at - 1) / 2)
        heap[at] = heap[(at - 1) / 2];
    heap[at] = *row;
}

bool rk_near_rows_add(rk_host *host, rk_near_rows *rows, const rk_near_row *row) {
    rk_near_row *const heap =
        rk_reserve(host, rows->heap, &rows->capacity, rows->count + 1, sizeof *heap);
    if (!heap)
        return false;
    rows->heap = heap;
    raise_row(heap, rows->count++, row);
    return true;
}

rk_near_row rk_near_rows_take(rk_near_rows *rows) {
    rk_near_row *const heap = rows->heap;
    const rk_near_row first = heap[0], last = heap[--rows->count];
    size_t vacant = 0;

    for (size_t child = 1; child < rows->count; vacant = child, child = 2 * child + 1) {
        child += child + 1 < rows->count && row_precedes(&heap[child + 1], &heap[child]);
        heap[vacant] = heap[child];
    }
    raise_row(heap, vacant, &last);
    return first;
}
