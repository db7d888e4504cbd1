/* Encoding, and moving through a text by characters. */
#include "core/utf8.h"

/* Bytes counted between two looks for an interrupt. */
enum { COUNTING_STEP = 1 << 20 };

size_t rk_utf8_encode(uint32_t code, uint8_t *out) {
    static const uint8_t first_bits[] = {0, 0, 0xC0, 0xE0, 0xF0};
    const size_t len = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    for (size_t i = len - 1; i > 0; i--, code >>= 6)
        out[i] = (uint8_t)(0x80 | (code & 0x3F));
    out[0] = (uint8_t)(first_bits[len] | code);
    return len;
}

size_t rk_utf8_end_of_run(rk_host *host, rk_bytes text, size_t offset) {
    while (offset < text.len && rk_is_continuation(text.data[offset]) && !rk_should_stop(host, 1))
        offset++;
    return offset;
}

/* How many characters start from `from` to before `until`. One starts at byte 0 in any case. */
static size_t starts_between(rk_host *host, rk_bytes text, size_t from, size_t until) {
    size_t starts = from == 0 && until > 0 && rk_is_continuation(text.data[0]);
    while (from < until) {
        const size_t len = rk_min(until - from, COUNTING_STEP);
        starts += host->kernels->count_characters(text.data + from, len);
        from += len;
        if (rk_should_stop(host, len / 4))
            break;
    }
    return starts;
}

/* A stretch to count in one go: it cannot overshoot by more than a block. */
static size_t stretch_for(uint64_t characters, size_t available) {
    return characters < available ? rk_min(rk_max((size_t)characters, RK_BLOCK), available)
                                  : available;
}

static bool starts_at(rk_bytes text, size_t offset) {
    return offset == 0 || offset == text.len || !rk_is_continuation(text.data[offset]);
}

size_t rk_utf8_forward(rk_host *host, rk_bytes text, size_t offset, uint64_t count) {
    while (offset < text.len && host->status == RK_OK) {
        const size_t len = stretch_for(count, text.len - offset);
        const size_t starts = starts_between(host, text, offset, offset + len);
        if (starts > count)
            break;
        count -= starts;
        offset += len;
    }
    /* Less than a block is left to go. The first byte starts a character whatever it is. */
    for (; text.len - offset >= 8 && count >= 8 && offset > 0 && host->status == RK_OK;
         offset += 8) {
        const uint64_t word = rk_load8(text.data + offset);
        count -= 8 - ((word >> 7 & ~word >> 6 & RK_EACH_BYTE) * RK_EACH_BYTE >> 56);
    }
    for (; offset <= text.len && host->status == RK_OK; offset++) {
        if (starts_at(text, offset) && count-- == 0)
            return offset;
    }
    return SIZE_MAX;
}

size_t rk_utf8_backward(rk_host *host, rk_bytes text, uint64_t count) {
    size_t offset = text.len;
    while (offset > 0 && count > 0 && host->status == RK_OK) {
        const size_t len = stretch_for(count - 1, offset);
        const size_t starts = starts_between(host, text, offset - len, offset);
        if (starts >= count)
            break;
        count -= starts;
        offset -= len;
    }
    while (offset > 0 && count > 0 && host->status == RK_OK)
        count -= starts_at(text, --offset);
    return count == 0 ? offset : SIZE_MAX;
}

size_t rk_units_before(rk_host *host, rk_odometer *odometer, rk_bytes text, unsigned options,
                       size_t offset) {
    if (options & RK_BYTES)
        return offset;
    if (offset >= odometer->offset)
        odometer->characters += starts_between(host, text, odometer->offset, offset);
    else
        odometer->characters -= starts_between(host, text, offset, odometer->offset);
    odometer->offset = offset;
    return odometer->characters;
}
