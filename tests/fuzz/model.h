/* The naive model of a folded text. It shares only the Unicode tables with the extension, and
 * tests/unicode.test checks those against Unicode's own files. */
#ifndef FUZZ_MODEL_H
#define FUZZ_MODEL_H

#include "fuzz.h"

#include "core/matches.h"

#define NO_EDGE SIZE_MAX

typedef struct {
    rk_bytes original, folded;
    unsigned options;
    /* For each offset in `folded`: where in the original a match starts or ends that does so
     * there, or NO_EDGE. */
    size_t *start_of, *end_of;
    size_t *units_before; /* for each offset in the original */
} model_text;

/* Any of the folding options, and now and then RK_BYTES if they allow it. */
unsigned take_folding(rk_bytes *input);

model_text model_fold(rk_bytes original, unsigned options);

/* The end of the character at `offset`, as instr() sees it. */
size_t character_end(rk_bytes text, size_t offset, unsigned options);

/* The code point of a whole character, or -1 if it is malformed. */
int32_t code_point_of(rk_bytes character);

/* Whether a match from `start` to `end` of the original stands as a word. */
bool stands_alone(const model_text *text, size_t start, size_t end);

#endif
