/* The lines in which matches start. A line ends at LF, CRLF or CR, and a match that starts in
 * those belongs to the line that they end. */
#ifndef RK_CORE_LINES_H
#define RK_CORE_LINES_H

#include "core/matches.h"

typedef struct {
    rk_matches *matches;
    bool has_match;
    rk_match match; /* the first that is in no line yet */

    size_t offset, len; /* of the line at hand, in bytes and without its end */
    uint64_t hits;

    size_t counted, ends; /* how many line ends stand before the offset `counted` */
} rk_lines;

/* Starts on the lines of an iterator that has just given its `first` match. */
static inline rk_lines rk_lines_from(rk_matches *matches, rk_match first) {
    return (rk_lines){.matches = matches, .has_match = true, .match = first};
}

bool rk_lines_next(rk_lines *lines);

/* The number of the line at hand, from 1. The lines between are counted only for this. */
size_t rk_line_number(rk_lines *lines);

#endif
