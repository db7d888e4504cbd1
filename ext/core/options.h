/* The options of a search, as bits beside those of folding in kernels.h. */
#ifndef RK_CORE_OPTIONS_H
#define RK_CORE_OPTIONS_H

#include "simd/kernels.h"

enum {
    RK_WORD = 1 << 4,
    RK_DISJOINT = 1 << 5,

    /* These change no match, only what a function makes of the matches. */
    RK_HTML = 1 << 6,
    RK_ALL = 1 << 9,

    /* For approximate search. */
    RK_NOGAPS = 1 << 10,
    RK_SWAPS = 1 << 11,
    RK_IUPAC = 1 << 12,
};

#endif
