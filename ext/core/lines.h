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

/* Tells whether any line will come. The text may be moved before the first is asked for. */
bool rk_lines_start(rk_lines *lines, rk_matches *matches, rk_bytes text);

bool rk_lines_next(rk_lines *lines);

/* The number of the line at hand, from 1. The lines between are counted only for this. */
size_t rk_line_number(rk_lines *lines);

#endif
