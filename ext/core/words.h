/* Where words end, for RK_WORD. These look at the original text, not at the folded one. */
#ifndef RK_CORE_WORDS_H
#define RK_CORE_WORDS_H

#include "core/host.h"

/* Whether a match that ends before `offset` stops short of the end of a word. */
bool rk_word_goes_on_at(rk_bytes text, size_t offset, unsigned options);

/* Whether a match that starts at `offset` leaves out the beginning of a word. */
bool rk_word_leads_up_to(rk_bytes text, size_t offset, unsigned options);

#endif
