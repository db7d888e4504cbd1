/* Rolls a window over the pieces of cell after cell, and gives the cells back window by window. A
 * *posting* is one window in one cell, and takes three bytes until then. */
#ifndef RK_CORE_POSTINGS_H
#define RK_CORE_POSTINGS_H

#include "core/index/cutter.h"
#include "core/index/list.h"

enum { RK_MAX_POSTINGS = 15000000 };

typedef struct rk_postings rk_postings;

rk_postings *rk_postings_new(rk_host *host);
void rk_postings_free(rk_postings *postings);

/* How many there are. The piece that reaches RK_MAX_POSTINGS must be the last. */
size_t rk_postings_count(const rk_postings *postings);

/* Adds the windows of a piece from a cutter. Cells come in ascending order. */
bool rk_postings_add(rk_postings *postings, size_t cell, rk_bytes piece);

/* The cells never descend, may repeat, and may be overwritten. */
typedef bool rk_window_taker(void *context, uint32_t window, uint16_t *cells, size_t count);

/* Hands on every window, in ascending order, and leaves no postings. */
bool rk_postings_drain(rk_postings *postings, rk_window_taker *take, void *context);

#endif
