/* Numbers in 7 bits a byte, the low bits first. */
#ifndef RK_CORE_VARINT_H
#define RK_CORE_VARINT_H

#include "core/host.h"

enum { RK_MAX_VARINT_LEN = 10 };

static inline uint8_t *rk_put_varint(uint8_t *out, uint64_t number) {
    for (; number >= 0x80; number >>= 7)
        *out++ = (uint8_t)(number | 0x80);
    *out = (uint8_t)number;
    return out + 1;
}

static inline size_t rk_varint_len(uint64_t number) {
    return rk_highest_bit(number | 1) / 7 + 1;
}

/* For reading what comes from a file, and may be wrong. */
typedef struct {
    const uint8_t *next, *end;
    bool broken; /* a number was cut short or too long, and read as 0 */
} rk_varints;

static inline rk_varints rk_varints_of(rk_bytes bytes) {
    return (rk_varints){bytes.data, bytes.data + bytes.len, false};
}

static inline uint64_t rk_get_varint(rk_varints *in) {
    uint64_t number = 0;
    if (in->next < in->end && *in->next < 0x80)
        return *in->next++;
    for (unsigned shift = 0; in->next < in->end && shift < 64; shift += 7) {
        const uint8_t byte = *in->next++;
        number |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return number;
    }
    in->broken = true;
    return 0;
}

#endif
