/* Where a text may be cut without hurting the eye. */
#ifndef RK_CORE_CUTS_H
#define RK_CORE_CUTS_H

#include "core/host.h"

/* The bytes from `from` to before `until`. */
typedef struct {
    size_t from, until;
} rk_stretch;

/* Grows `middle`, which is not empty and has at most `width` units, to about that many, evenly on
 * both sides. It cuts at white space if it can, or else at punctuation, or else between letters. It
 * gives up a part of `middle` only if the other choice is to part a letter from its marks. */
rk_stretch rk_cut_around(rk_host *host, rk_bytes text, unsigned options, rk_stretch middle,
                         size_t width);

/* The first `width` units, or fewer so as to end on such a cut. */
rk_stretch rk_cut_beginning(rk_host *host, rk_bytes text, unsigned options, size_t width);

#endif
