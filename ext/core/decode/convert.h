/* From a known encoding to UTF-8. */
#ifndef RK_CORE_DECODE_CONVERT_H
#define RK_CORE_DECODE_CONVERT_H

#include "core/decode/decoded.h"
#include "core/decode/encodings.h"
#include "core/utf8.h"

/* The length of the well-formed UTF-8 character at `offset`, whatever follows it, or 0. */
static inline size_t rk_sequence_len(rk_bytes bytes, size_t offset) {
    uint64_t state = RK_UTF8_BETWEEN;
    for (size_t at = offset; at < bytes.len && state != RK_UTF8_MALFORMED;) {
        state = rk_utf8_steps[bytes.data[at++]] >> state & RK_UTF8_STATE_MASK;
        if (state == RK_UTF8_BETWEEN)
            return at - offset;
    }
    return 0;
}

/* The code unit of `size` bytes, 2 or 4, at `bytes`. */
RK_SPECIALIZED uint32_t rk_code_unit(const uint8_t *bytes, size_t size, bool big_endian) {
    uint32_t unit = 0;
    RK_UNROLLED
    for (size_t i = 0; i < size; i++)
        unit |= (uint32_t)bytes[i] << 8 * (big_endian ? size - 1 - i : i);
    return unit;
}

static inline bool rk_is_surrogate(uint32_t code) {
    return code >= 0xD800 && code <= 0xDFFF;
}

/* The offset of the first `byte`, or SIZE_MAX. */
size_t rk_find_byte(rk_host *host, rk_bytes bytes, uint8_t byte);

/* How many of the first bytes are well-formed UTF-8. */
size_t rk_well_formed_len(rk_host *host, rk_bytes bytes);

/* The encoding has a byte order, if it needs one. */
rk_decoded rk_convert(rk_host *host, rk_bytes bytes, const rk_encoding *encoding, size_t limit);

#endif
