/* Sets of ranges. */
#include "core/index/ranges.h"

enum { RANGE_WORK = 4 };

bool rk_ranges_reserve(rk_host *host, rk_ranges *ranges, size_t extra) {
    const size_t needed = ranges->count + extra;
    if (!ranges->range || needed > ranges->capacity) {
        rk_range *const grown = rk_reserve(host, ranges->range, &ranges->capacity,
                                           rk_max(needed, 2 * ranges->count), sizeof *grown);
        if (!grown)
            return false;
        ranges->range = grown;
    }
    return !rk_should_stop(host, extra * RANGE_WORK);
}

bool rk_ranges_add(rk_host *host, rk_ranges *ranges, rk_range added) {
    if (rk_is_empty(added))
        return true;
    if (!rk_ranges_reserve(host, ranges, 1))
        return false;
    rk_ranges_push(ranges, added);
    return true;
}

bool rk_ranges_add_all(rk_host *host, rk_ranges *ranges, const rk_ranges *added) {
    if (!rk_ranges_reserve(host, ranges, added->count))
        return false;
    for (size_t i = 0; i < added->count; i++)
        rk_ranges_push(ranges, added->range[i]);
    return true;
}

static size_t end_of_run(const rk_ranges *ranges, size_t from) {
    size_t end = rk_min(from + 1, ranges->count);
    while (end < ranges->count && ranges->range[end].first >= ranges->range[end - 1].first)
        end++;
    return end;
}

/* Merges each two ascending runs into one. */
static void merge_runs(const rk_ranges *ranges, rk_ranges *merged) {
    const rk_range *const range = ranges->range;
    for (size_t a = 0, end; a < ranges->count; a = end) {
        const size_t middle = end_of_run(ranges, a);
        end = end_of_run(ranges, middle);
        for (size_t b = middle; a < middle || b < end;) {
            const bool from_a = b == end || (a < middle && range[a].first <= range[b].first);
            rk_ranges_push(merged, range[from_a ? a++ : b++]);
        }
    }
}

bool rk_ranges_sort(rk_host *host, rk_ranges *ranges) {
    rk_ranges merged = {0};
    while (end_of_run(ranges, 0) < ranges->count &&
           rk_ranges_reserve(host, &merged, ranges->count)) {
        const rk_ranges spare = {ranges->range, 0, ranges->capacity};
        merge_runs(ranges, &merged);
        *ranges = merged;
        merged = spare;
    }
    rk_ranges_free(host, &merged);
    return host->status == RK_OK;
}

bool rk_ranges_intersect(rk_host *host, rk_ranges *ranges, const rk_ranges *other) {
    rk_ranges common = {0};
    const bool has_room = rk_ranges_reserve(host, &common, ranges->count + other->count);

    for (size_t a = 0, b = 0; has_room && a < ranges->count && b < other->count;) {
        const rk_range both = rk_overlap(ranges->range[a], other->range[b]);
        const bool a_ends = ranges->range[a].last == both.last;
        common.range[common.count] = both;
        common.count += !rk_is_empty(both);
        a += a_ends;
        b += !a_ends;
    }
    rk_ranges_free(host, ranges);
    *ranges = common;
    return has_room;
}

size_t rk_ranges_find(const rk_ranges *ranges, int64_t number) {
    size_t low = 0;
    for (size_t high = ranges->count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (ranges->range[middle].last < number)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool rk_ranges_hold(const rk_ranges *ranges, int64_t number) {
    const size_t at = rk_ranges_find(ranges, number);
    return at < ranges->count && ranges->range[at].first <= number;
}

uint64_t rk_ranges_size(const rk_ranges *ranges) {
    uint64_t size = 0;
    for (size_t i = 0; i < ranges->count; i++)
        size += (uint64_t)ranges->range[i].last - (uint64_t)ranges->range[i].first + 1;
    return size;
}
