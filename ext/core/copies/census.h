/* Counts how often each window of a text has come so far. It forgets rare windows in favour of
 * common ones, so a count may be too low, but never too high. */
#ifndef RK_CORE_COPIES_CENSUS_H
#define RK_CORE_COPIES_CENSUS_H

#include "core/copies/walk.h"

typedef struct {
    uint32_t tag, count;
    uint32_t start, end; /* of one of its places */
} rk_counted_window;

typedef struct {
    rk_host *host;
    const uint8_t *text;
    size_t enough;
    rk_counted_window *slots; /* the caller's to free */
    size_t slot_count;
    size_t debt, batches; /* by which it decides whether counting pays */
} rk_census;

/* Prepares a census, whose first three fields are set, for a text of so many windows. */
bool rk_census_start(rk_census *census, size_t windows);

/* Counts the next windows. Returns a bit for each that has not come `enough` times before. */
uint64_t rk_census_take(rk_census *census, const rk_keyed_window *windows, size_t count);

#endif
