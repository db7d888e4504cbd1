/* What a file's first bytes say about it. */
#ifndef RK_CORE_DECODE_SNIFF_H
#define RK_CORE_DECODE_SNIFF_H

#include "core/decode/encodings.h"

/* Takes the byte-order mark off `bytes`, and returns the encoding that it names, or NULL. */
const rk_encoding *rk_take_byte_order_mark(rk_bytes *bytes);

/* Such as "a PDF", or NULL if the bytes start like no format that is known. */
const char *rk_format_of(rk_bytes bytes);

/* Whether they shift into two-byte characters, as Japanese mail does. Such a text is all ASCII. */
bool rk_is_iso_2022(rk_bytes bytes);

/* UTF-16 or UTF-32 with its byte order, if the zero bytes stand as they would in that; or NULL. */
const rk_encoding *rk_wide_encoding_of(rk_host *host, rk_bytes bytes);

/* The likelier byte order, for bytes that are known to be in `form`: RK_UTF16 or RK_UTF32. */
const rk_encoding *rk_with_byte_order(rk_bytes bytes, rk_encoding_form form);

/* The offset of the first control code, if more than one byte in `rarity` is one; or SIZE_MAX. */
size_t rk_dense_controls(rk_bytes bytes, size_t rarity);

#endif
