/* The text of an approximate search, folded a piece at a time if it must be, and the rules for
 * where in it a stretch may start and end. Offsets count from the first of the bytes at hand. */
#ifndef RK_CORE_NEAR_TEXT_H
#define RK_CORE_NEAR_TEXT_H

#include "core/fold.h"

/* Zero it and set the folder's host before its first use. */
typedef struct {
    unsigned options;
    rk_bytes source;
    rk_bytes bytes; /* at hand */
    bool is_whole;  /* they reach to the end of the text */
    /* Added to an offset, this gives a place: a number that only grows, from text to text too. */
    uint64_t passed;
    rk_folder folder;
} rk_near_text;

void rk_near_text_start(rk_near_text *text, rk_bytes source, unsigned options);

/* Goes on in a copy of the source. */
void rk_near_text_move(rk_near_text *text, const uint8_t *copy);

/* Of a text that is not whole: forgets the first `count` bytes, and folds about `amount` more. */
bool rk_near_text_advance(rk_near_text *text, size_t count, size_t amount);

/* Where in the source a stretch starts or ends, or SIZE_MAX if that is inside a character. */
size_t rk_near_text_start_of(const rk_near_text *text, size_t offset);
size_t rk_near_text_end_of(rk_near_text *text, size_t offset);

/* Whether RK_WORD lets a stretch start or end at an offset of the source. */
bool rk_near_text_word_starts(const rk_near_text *text, size_t start, bool is_exact);
bool rk_near_text_word_ends(const rk_near_text *text, size_t end, bool is_exact);

#endif
