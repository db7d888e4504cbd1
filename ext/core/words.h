/* Where words end, for RK_WORD. These look at the original text, not at the folded one.
 *
 * Under RK_LOOSE they look past the characters that it drops, in both directions, and so take as
 * long as the run of those around `offset` is. */
#ifndef RK_CORE_WORDS_H
#define RK_CORE_WORDS_H

#include "core/host.h"

/* Whether a match that ends before `offset` stops short of the end of a word. */
bool rk_word_ends_after(rk_host *host, rk_bytes text, size_t offset, unsigned options);

/* Whether a match that starts at `offset` leaves out the beginning of a word. */
bool rk_word_begins_before(rk_host *host, rk_bytes text, size_t offset, unsigned options);

/* Whether the character at `offset` is the first of a word. */
bool rk_word_begins_at(rk_host *host, rk_bytes text, size_t offset, unsigned options);

/* Whether the character before `offset` is the last of a word. */
bool rk_word_ends_at(rk_host *host, rk_bytes text, size_t offset, unsigned options);

#endif
