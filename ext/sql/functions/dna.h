/* What the functions that take nucleotide codes share. */
#ifndef RK_SQL_DNA_H
#define RK_SQL_DNA_H

#include "core/host.h"

enum { RK_SHOWN_CHARACTER_SIZE = 16 };

/* Words for an error about the character at `offset`, which is not a code: itself in quotes if it
 * can be seen, and otherwise its first byte. */
void rk_show_character(rk_bytes text, size_t offset, bool is_blob,
                       char shown[RK_SHOWN_CHARACTER_SIZE]);

#endif
