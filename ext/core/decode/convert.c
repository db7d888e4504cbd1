/* The conversion loops. None branches on a character's length, which in most languages changes too
 * often to be predicted. */
#include "core/decode/convert.h"

enum {
    CONVERSION_STEP = 1 << 16, /* bytes between two looks for room and for an interrupt */
    MOST_GROWTH = 3,           /* a byte of a code page can become three */
    STEP_SLACK = 16,           /* for a character across a step's end, and stores of four bytes */
    CHECKED_AT_ONCE = 16,
    WIDE_BURST = 64, /* bytes between two tries of the way for small units */
};

size_t rk_find_byte(rk_host *host, rk_bytes bytes, uint8_t byte) {
    for (size_t at = 0; at < bytes.len; at += CONVERSION_STEP) {
        const size_t len = rk_min(bytes.len - at, CONVERSION_STEP);
        const uint8_t *const found = memchr(bytes.data + at, byte, len);
        if (found)
            return (size_t)(found - bytes.data);
        if (rk_should_stop(host, len / 8))
            break;
    }
    return SIZE_MAX;
}

size_t rk_well_formed_len(rk_host *host, rk_bytes bytes) {
    uint64_t state = RK_UTF8_BETWEEN;
    size_t at = 0;

    for (; bytes.len - at >= CHECKED_AT_ONCE; at += CHECKED_AT_ONCE) {
        const uint8_t *const chunk = bytes.data + at;
        if (at % CONVERSION_STEP == 0 && at > 0 && rk_should_stop(host, CONVERSION_STEP))
            return 0;
        if (state == RK_UTF8_BETWEEN && !((rk_load8(chunk) | rk_load8(chunk + 8)) & RK_HIGH_BITS))
            continue;
        RK_UNROLLED
        for (size_t i = 0; i < CHECKED_AT_ONCE; i++)
            state = rk_utf8_steps[chunk[i]] >> (state & RK_UTF8_STATE_MASK);
        state &= RK_UTF8_STATE_MASK;
        if (state == RK_UTF8_MALFORMED)
            break;
    }
    /* The rest goes by characters, from the start of the last one before it. */
    while (at > 0 && rk_is_continuation(bytes.data[--at]))
        continue;
    for (size_t len; (len = rk_sequence_len(bytes, at)) > 0;)
        at += len;
    return at;
}

/* The UTF-8 of a code below 0x10000, from the lowest byte up, and its length in the highest. */
static inline uint32_t packed_utf8(uint32_t code) {
    const uint32_t one = 1u << 24 | code;
    const uint32_t two = 2u << 24 | 0x80C0 | code >> 6 | (code & 0x3F) << 8;
    const uint32_t three =
        3u << 24 | 0x8080E0 | code >> 12 | (code << 2 & 0x3F00) | (code & 0x3F) << 16;
    const uint32_t is_one = 0u - (code < 0x80), is_three = 0u - (code >= 0x800);
    return two ^ ((two ^ one) & is_one) ^ ((two ^ three) & is_three);
}

static inline uint8_t *put_packed(uint8_t *out, uint32_t packed) {
    const uint64_t word = rk_little_endian(packed);
    memcpy(out, &word, 4);
    return out + (packed >> 24);
}

/* Each step converts the characters that start before `until`, or stops at a malformed one. */
typedef struct {
    rk_bytes bytes;
    size_t at;
    uint8_t *out;
    uint32_t packed[256]; /* for each byte of a code page; 0 if it stands for nothing */
} converter;

static void pack_code_page(converter *c, const uint16_t *upper_half) {
    for (uint32_t i = 0; i < 0x80; i++) {
        c->packed[i] = packed_utf8(i);
        c->packed[0x80 + i] = upper_half[i] ? packed_utf8(upper_half[i]) : 0;
    }
}

static void code_page_step(converter *c, size_t until) {
    const uint8_t *const bytes = c->bytes.data;
    uint8_t *out = c->out;
    size_t at = c->at;

    for (; until - at >= 8; at += 8) {
        if (!(rk_load8(bytes + at) & RK_HIGH_BITS)) {
            memcpy(out, bytes + at, 8);
            out += 8;
            continue;
        }
        uint8_t *end = out;
        bool known = true;
        RK_UNROLLED
        for (size_t i = 0; i < 8; i++) {
            const uint32_t packed = c->packed[bytes[at + i]];
            known &= packed != 0;
            end = put_packed(end, packed);
        }
        if (!known)
            break;
        out = end;
    }
    for (; at < until && c->packed[bytes[at]]; at++)
        out = put_packed(out, c->packed[bytes[at]]);
    c->out = out;
    c->at = at;
}

static void mixed_utf8_step(rk_host *host, converter *c, size_t until) {
    while (c->at < until && host->status == RK_OK) {
        const size_t end = rk_min(c->bytes.len, until + RK_MAX_UTF8_LEN - 1);
        const size_t len = rk_well_formed_len(host, (rk_bytes){c->bytes.data + c->at, end - c->at});
        memcpy(c->out, c->bytes.data + c->at, len);
        c->out += len;
        c->at += len;
        if (c->at < until)
            c->out = put_packed(c->out, c->packed[c->bytes.data[c->at++]]);
    }
}

/* The code of the surrogate pair at `offset`, or 0 if there is none. */
static uint32_t paired_code(rk_bytes bytes, size_t offset, bool big_endian) {
    if (bytes.len - offset < 4)
        return 0;
    const uint32_t high = rk_code_unit(bytes.data + offset, 2, big_endian) - 0xD800;
    const uint32_t low = rk_code_unit(bytes.data + offset + 2, 2, big_endian) - 0xDC00;
    return high < 0x400 && low < 0x400 ? 0x10000 + (high << 10 | low) : 0;
}

/* Converts UTF-16 four units at a time while they take one or two bytes each, as in all of Europe
 * and the Middle East. Returns the bytes that it has read. */
RK_SPECIALIZED size_t put_small_units(uint8_t **to, const uint8_t *units, size_t len,
                                      bool big_endian) {
    const uint64_t each = UINT64_C(0x0001000100010001);
    uint8_t *out = *to;
    size_t at = 0;

    for (; len - at >= 8; at += 8) {
        const uint64_t word = rk_load8(units + at);
        const uint64_t codes =
            big_endian ? (word & 0xFF * each) << 8 | (word >> 8 & 0xFF * each) : word;
        if (codes & 0xF800 * each)
            break;
        const uint64_t is_two = (codes + 0x7F80 * each) >> 15 & each;
        const uint64_t two =
            0x80C0 * each | (codes >> 6 & 0x1F * each) | (codes & 0x3F * each) << 8;
        const uint64_t utf8 = codes ^ ((codes ^ two) & is_two * 0xFFFF);
        RK_UNROLLED
        for (unsigned shift = 0; shift < 64; shift += 16) {
            const uint64_t bytes = rk_little_endian(utf8 >> shift);
            memcpy(out, &bytes, 2);
            out += 1 + (is_two >> shift & 1);
        }
    }
    *to = out;
    return at;
}

RK_SPECIALIZED void wide_step(converter *c, size_t until, size_t size, bool big_endian) {
    const rk_bytes bytes = c->bytes;
    uint8_t *out = c->out;
    size_t at = c->at;

    while (at + size <= until) {
        if (size == 2)
            at += put_small_units(&out, bytes.data + at, until - at, big_endian);

        const size_t end = rk_min(until, at + WIDE_BURST);
        for (; at + size <= end; at += size) {
            const uint32_t unit = rk_code_unit(bytes.data + at, size, big_endian);
            if (unit >= 0x10000 || rk_is_surrogate(unit))
                break;
            out = put_packed(out, packed_utf8(unit));
        }
        if (at + size > end)
            continue;
        const uint32_t code = size == 2 ? paired_code(bytes, at, big_endian)
                                        : rk_code_unit(bytes.data + at, size, big_endian);
        if (code < 0x10000 || code > 0x10FFFF)
            break;
        out += rk_utf8_encode(code, out);
        at += 4;
    }
    c->out = out;
    c->at = at;
}

static void convert_step(rk_host *host, converter *c, rk_encoding_form form, size_t until) {
    switch (form) {
    case RK_UTF16LE:
        wide_step(c, until, 2, false);
        break;
    case RK_UTF16BE:
        wide_step(c, until, 2, true);
        break;
    case RK_UTF32LE:
        wide_step(c, until, 4, false);
        break;
    case RK_UTF32BE:
        wide_step(c, until, 4, true);
        break;
    case RK_MIXED_UTF8:
        mixed_utf8_step(host, c, until);
        break;
    default:
        code_page_step(c, until);
    }
}

rk_decoded rk_convert(rk_host *host, rk_bytes bytes, const rk_encoding *encoding, size_t limit) {
    const bool is_narrow = encoding->form == RK_MIXED_UTF8 || encoding->form == RK_CODE_PAGE;
    rk_decoded result = {.text = bytes};
    size_t len = 0, capacity = 0;
    converter c;

    if (encoding->form == RK_UTF8) {
        len = rk_well_formed_len(host, bytes);
        if (len < bytes.len)
            result.problem = (rk_problem){RK_MALFORMED, len, encoding->name};
        return result;
    }
    if (is_narrow)
        pack_code_page(&c, (encoding->upper_half ? encoding : rk_windows_1252)->upper_half);
    c.bytes = bytes;
    for (c.at = 0; c.at < bytes.len && result.problem.kind == RK_READABLE;) {
        const size_t step = rk_min(bytes.len - c.at, CONVERSION_STEP), until = c.at + step;
        /* Asking for what the rest is likely to need saves moving a long text again and again. */
        const size_t later = (bytes.len - until) / (is_narrow ? 1 : 2);
        const size_t needed = len + MOST_GROWTH * step + STEP_SLACK + later;
        uint8_t *buffer = result.buffer;
        if (!buffer || needed > capacity) {
            capacity = needed + capacity / 4;
            buffer = rk_relocate(host, buffer, len, capacity);
        }
        if (!buffer)
            break;
        c.out = buffer + len;
        convert_step(host, &c, encoding->form, until);
        len = (size_t)(c.out - buffer);
        result = (rk_decoded){.text = {buffer, len}, .buffer = buffer};
        if (c.at < until)
            result.problem = (rk_problem){RK_MALFORMED, c.at, encoding->name};
        else if (len > limit)
            result.problem.kind = RK_PAST_LIMIT;
        if (rk_should_stop(host, step))
            break;
    }
    return result;
}
