/* Gives the positions and lengths of stretches of a text, which come roughly in order. */
#ifndef RK_CORE_RULER_H
#define RK_CORE_RULER_H

#include "core/utf8.h"

typedef struct {
    rk_host *host;
    rk_bytes text;
    unsigned options;
    rk_odometer to_position;
    rk_odometer to_start, to_end; /* of the last stretch, from any one place */
} rk_ruler;

static inline rk_ruler rk_ruler_make(rk_host *host, rk_bytes text, unsigned options) {
    return (rk_ruler){.host = host, .text = text, .options = options};
}

/* The position, from 1, of the unit that starts at `offset`. */
static inline size_t rk_ruler_position(rk_ruler *ruler, size_t offset) {
    return 1 +
           rk_units_before(ruler->host, &ruler->to_position, ruler->text, ruler->options, offset);
}

/* The units that start from `from` to before `until`. It counts neither the text between two
 * stretches nor what they share. */
static inline size_t rk_ruler_len(rk_ruler *ruler, size_t from, size_t until) {
    if (from >= ruler->to_end.offset)
        ruler->to_start = ruler->to_end = (rk_odometer){.offset = from};
    return rk_units_before(ruler->host, &ruler->to_end, ruler->text, ruler->options, until) -
           rk_units_before(ruler->host, &ruler->to_start, ruler->text, ruler->options, from);
}

#endif
