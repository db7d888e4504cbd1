/* What comes of decoding: a text, or the reason why there is none. */
#ifndef RK_CORE_DECODE_DECODED_H
#define RK_CORE_DECODE_DECODED_H

#include "core/host.h"

typedef enum {
    RK_READABLE,
    RK_OTHER_FORMAT,    /* `name` says which */
    RK_BINARY,          /* the byte at `offset` is in no text */
    RK_OTHER_CODE_PAGE, /* Windows-1252 reads badly at `offset`; `name` may be a likelier page */
    RK_ISO_2022,
    RK_MALFORMED, /* at `offset`, in the encoding called `name` */
    RK_PAST_LIMIT,
} rk_problem_kind;

typedef struct {
    rk_problem_kind kind;
    size_t offset;
    const char *name;
} rk_problem;

typedef struct {
    rk_problem problem;
    rk_bytes text;   /* if there is no problem */
    uint8_t *buffer; /* the caller's to release; NULL if the text is a part of the bytes */
} rk_decoded;

#endif
