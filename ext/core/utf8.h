/* Characters as SQLite's instr() counts them: a byte and the continuation bytes after it. Nothing
 * here needs the text to be well formed. */
#ifndef RK_CORE_UTF8_H
#define RK_CORE_UTF8_H

#include "core/host.h"

enum { RK_REPLACEMENT_CHARACTER = 0xFFFD, RK_MAX_UTF8_LEN = 4 };

static inline bool rk_is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* Decodes the character at `offset`, which is inside the text. Returns its length, or 0 if it is
 * malformed. An ASCII byte is well formed whatever follows it: in a legacy code page, curly quotes
 * look like continuation bytes. */
static inline size_t rk_utf8_decode(rk_bytes text, size_t offset, uint32_t *code) {
    static const uint32_t lowest[] = {0, 0, 0x80, 0x800, 0x10000};
    const uint8_t *const bytes = text.data + offset;
    const size_t available = text.len - offset;

    *code = bytes[0];
    if (bytes[0] < 0x80)
        return 1;
    const size_t len = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || len > available ||
        (len < available && rk_is_continuation(bytes[len])))
        return 0;
    *code &= 0x7Fu >> len;
    for (size_t i = 1; i < len; i++) {
        if (!rk_is_continuation(bytes[i]))
            return 0;
        *code = *code << 6 | (bytes[i] & 0x3Fu);
    }
    const bool surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return *code < lowest[len] || *code > 0x10FFFF || surrogate ? 0 : len;
}

/* The same for the character that ends at `offset`; 0 also if none does. */
static inline size_t rk_utf8_decode_before(rk_bytes text, size_t offset, uint32_t *code) {
    size_t len = 1;

    if (offset == 0)
        return 0;
    while (len < offset && len < RK_MAX_UTF8_LEN && rk_is_continuation(text.data[offset - len]))
        len++;
    return rk_utf8_decode(text, offset - len, code) == len ? len : 0;
}

/* The end of the continuation bytes from `offset` on, which malformed text has any number of. */
size_t rk_utf8_end_of_run(rk_host *host, rk_bytes text, size_t offset);

/* Writes up to RK_MAX_UTF8_LEN bytes and returns how many. */
size_t rk_utf8_encode(uint32_t code, uint8_t *out);

/* The offset of the character `count` after the one at `offset`. The end of the text counts as a
 * last character; beyond it the result is SIZE_MAX. */
size_t rk_utf8_forward(rk_host *host, rk_bytes text, size_t offset, uint64_t count);

/* The offset of the character `count` before the end, or SIZE_MAX if the text has fewer. */
size_t rk_utf8_backward(rk_host *host, rk_bytes text, uint64_t count);

/* Turns byte offsets into character counts, at a cost of the distance from the last one asked
 * for. Zero it for each new text. */
typedef struct {
    size_t offset;
    size_t characters;
} rk_odometer;

/* The number of characters that start before `offset`; under RK_BYTES, of bytes. */
size_t rk_units_before(rk_host *host, rk_odometer *odometer, rk_bytes text, unsigned options,
                       size_t offset);

#endif
