/* A set of integers as ranges: of rowids, or of the cells of a segment. */
#ifndef RK_CORE_RANGES_H
#define RK_CORE_RANGES_H

#include "core/host.h"

typedef struct {
    int64_t first, last;
} rk_range;

#define RK_ALL_ROWIDS ((rk_range){INT64_MIN, INT64_MAX})
#define RK_NO_ROWIDS ((rk_range){INT64_MAX, INT64_MIN})

/* Empty, with its first beyond its last, if the two have nothing in common. */
static inline rk_range rk_overlap(rk_range a, rk_range b) {
    return (rk_range){a.first > b.first ? a.first : b.first, a.last < b.last ? a.last : b.last};
}

static inline bool rk_is_empty(rk_range range) {
    return range.first > range.last;
}

/* The numbers above `number`, and those below it. */
static inline rk_range rk_above(int64_t number) {
    return number < INT64_MAX ? (rk_range){number + 1, INT64_MAX} : RK_NO_ROWIDS;
}

static inline rk_range rk_below(int64_t number) {
    return number > INT64_MIN ? (rk_range){INT64_MIN, number - 1} : RK_NO_ROWIDS;
}

/* All zero is the empty set. It is *sorted* if its ranges ascend, with gaps between them. */
typedef struct {
    rk_range *range;
    size_t count, capacity;
} rk_ranges;

static inline void rk_ranges_free(const rk_host *host, rk_ranges *ranges) {
    rk_release(host, ranges->range);
}

/* Makes room for `extra` more ranges. */
bool rk_ranges_reserve(rk_host *host, rk_ranges *ranges, size_t extra);

/* Adds a range that is not empty, and for which there is room. Ranges that are added in the order
 * of their firsts come out sorted. */
static inline void rk_ranges_push(rk_ranges *ranges, rk_range added) {
    if (ranges->count > 0) {
        rk_range *const last = &ranges->range[ranges->count - 1];
        if (added.first >= last->first &&
            (added.first <= last->last || added.first - 1 == last->last)) {
            last->last = added.last > last->last ? added.last : last->last;
            return;
        }
    }
    ranges->range[ranges->count++] = added;
}

/* Adds any range. */
bool rk_ranges_add(rk_host *host, rk_ranges *ranges, rk_range added);

bool rk_ranges_add_all(rk_host *host, rk_ranges *ranges, const rk_ranges *added);

bool rk_ranges_sort(rk_host *host, rk_ranges *ranges);

/* The rest are for sorted sets. */

/* Keeps what `other` has too. */
bool rk_ranges_intersect(rk_host *host, rk_ranges *ranges, const rk_ranges *other);

/* The index of the first range that reaches `number` or lies beyond it, or else their count. */
size_t rk_ranges_find(const rk_ranges *ranges, int64_t number);

bool rk_ranges_hold(const rk_ranges *ranges, int64_t number);

/* How many numbers the set has, modulo 2^64. */
uint64_t rk_ranges_size(const rk_ranges *ranges);

#endif
