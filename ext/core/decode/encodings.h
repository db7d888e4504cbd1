/* The encodings that can be read, and the generated tables that describe them. */
#ifndef RK_CORE_DECODE_ENCODINGS_H
#define RK_CORE_DECODE_ENCODINGS_H

#include "core/host.h"

typedef enum {
    RK_UTF8,
    RK_UTF16LE,
    RK_UTF16BE,
    RK_UTF32LE,
    RK_UTF32BE,
    RK_UTF16, /* these two leave the byte order open */
    RK_UTF32,
    RK_MIXED_UTF8, /* what is not well formed is Windows-1252 */
    RK_CODE_PAGE,
} rk_encoding_form;

typedef struct {
    const char *name;
    const char *spellings; /* with spaces between them */
    rk_encoding_form form;
    const uint16_t *upper_half; /* of a code page: the code for each byte from 0x80 on, or 0 */
} rk_encoding;

/* One for each form before RK_CODE_PAGE. */
extern const rk_encoding rk_unicode_encodings[RK_CODE_PAGE];
extern const rk_encoding *const rk_windows_1252;

/* Ignores case, dashes, underscores and spaces. NULL if no encoding has that name. */
const rk_encoding *rk_encoding_named(rk_bytes name);

/* What each byte of Windows-1252 is to a word. */
enum {
    RK_LOWER = 1 << 0,
    RK_UPPER = 1 << 1,
    RK_LETTER = RK_LOWER | RK_UPPER,
    RK_JOINS = 1 << 2,  /* may stand between letters, as an apostrophe does */
    RK_CLOSES = 1 << 3, /* often follows the last letter */
    RK_NEVER_LAST = 1 << 4,
    RK_NEVER_INSIDE = 1 << 5,
    RK_UNASSIGNED = 1 << 6,
};
extern const uint8_t rk_western_traits[256];

/* A language's letters beyond ASCII, as bytes of its code page. The list ends with NULLs. */
typedef struct {
    const rk_encoding *encoding;
    const char *letters;
} rk_alphabet;
extern const rk_alphabet rk_alphabets[];

/* An automaton that checks UTF-8 with one shift a byte. A state is a number of bits, and the next
 * state stands that far up in the byte's entry. */
enum { RK_UTF8_MALFORMED = 0, RK_UTF8_BETWEEN = 6, RK_UTF8_STATE_MASK = 63 };
extern const uint64_t rk_utf8_steps[256];

#endif
