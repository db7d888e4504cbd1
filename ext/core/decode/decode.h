/* Turns the bytes of a file into well-formed UTF-8, or says why it will not guess. */
#ifndef RK_CORE_DECODE_DECODE_H
#define RK_CORE_DECODE_DECODE_H

#include "core/decode/decoded.h"
#include "core/decode/encodings.h"

/* `encoding` may be NULL, and a byte-order mark overrules it. `limit` bounds a text's length if it
 * needs a buffer. */
rk_decoded rk_decode(rk_host *host, rk_bytes bytes, const rk_encoding *encoding, size_t limit);

#endif
