/* The nth match. Searching only goes forwards, so a backward search counts the matches in ever
 * longer stretches from the end until one holds the match it wants. */
#include "core/find.h"

enum {
    FIRST_STRETCH = 1 << 10, /* takes about as long as starting a search */
    LONG_STRETCH = 1 << 17,  /* long enough for the stride; the last stretch is searched twice */
};

#define NOWHERE SIZE_MAX

/* The offset of the `nth` match that begins from `from` to before `until`. */
static size_t nth_between(rk_matches *matches, rk_bytes text, size_t from, size_t until,
                          uint64_t nth) {
    /* Which matches are disjoint depends on all those before them. */
    rk_matches_start(matches, text, matches->options & RK_DISJOINT ? 0 : from, until);
    for (rk_match match; rk_matches_next(matches, &match);) {
        if (match.offset < from)
            continue;
        if (nth <= match.copies)
            return match.offset;
        nth -= match.copies;
    }
    return NOWHERE;
}

static size_t nth_before(rk_matches *matches, rk_bytes text, size_t until, uint64_t nth) {
    size_t stretch =
        matches->options & RK_DISJOINT ? until : FIRST_STRETCH + matches->engine.longest;
    while (until > 0 && matches->host->status == RK_OK) {
        const size_t from =
            rk_fold_edge(matches->host, text, until - rk_min(stretch, until), matches->options);
        rk_matches_start(matches, text, from, until);
        const uint64_t count = rk_matches_count(matches);
        if (count >= nth)
            return nth_between(matches, text, from, until, count - nth + 1);
        nth -= count;
        until = from;
        /* Going on doubling pays for what is read beyond each stretch: the pattern's length, or
         * any amount of text that folding drops. */
        if (stretch < LONG_STRETCH || stretch / 8 < matches->engine.longest ||
            matches->options & RK_FOLDING)
            stretch = 2 * rk_min(stretch, until);
    }
    return NOWHERE;
}

static size_t offset_of_start(const rk_matches *matches, rk_bytes text, int64_t start) {
    const uint64_t distance = start > 0 ? (uint64_t)start - 1 : 0 - (uint64_t)start;

    if (distance > text.len)
        return NOWHERE;
    if (matches->options & RK_BYTES || distance == 0)
        return start > 0 ? (size_t)distance : text.len - (size_t)distance;
    return start > 0 ? rk_utf8_forward(matches->host, text, 0, distance)
                     : rk_utf8_backward(matches->host, text, distance);
}

static size_t position_at(const rk_matches *matches, rk_bytes text, size_t offset) {
    rk_odometer odometer = {0};
    return 1 + rk_units_before(matches->host, &odometer, text, matches->options, offset);
}

size_t rk_next_position(rk_matches *matches) {
    rk_match match;
    return rk_matches_next(matches, &match) ? position_at(matches, matches->text, match.offset) : 0;
}

size_t rk_find(rk_matches *matches, rk_bytes text, int64_t start, uint64_t nth) {
    size_t offset = offset_of_start(matches, text, start);

    if (offset != NOWHERE && !rk_is_empty_pattern(matches))
        offset = start > 0 ? nth_between(matches, text, offset, text.len, nth)
                           : nth_before(matches, text, offset + 1, nth);
    return offset == NOWHERE ? 0 : position_at(matches, text, offset);
}
