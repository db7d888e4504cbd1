/* The order in which the evidence about a file's encoding is heard. */
#include "core/decode/decode.h"

#include "core/decode/convert.h"
#include "core/decode/sniff.h"
#include "core/decode/western.h"

/* A file is binary if more than one byte in so many is a control code. Well-formed UTF-8 may have
 * many, for some logs part their fields with them. */
enum { CONTROL_RARITY_IN_UTF8 = 4, CONTROL_RARITY = 24 };

static rk_decoded refusal(rk_problem_kind kind, size_t offset, const char *name) {
    return (rk_decoded){.problem = {kind, offset, name}};
}

/* Bytes without a zero among them, or that a mark declares to be UTF-8. */
static rk_decoded decode_narrow(rk_host *host, rk_bytes bytes, bool is_utf8, size_t limit) {
    const bool well_formed = rk_well_formed_len(host, bytes) == bytes.len;
    const size_t control =
        is_utf8 ? SIZE_MAX
                : rk_dense_controls(bytes, well_formed ? CONTROL_RARITY_IN_UTF8 : CONTROL_RARITY);
    rk_decoded result = {.text = bytes};

    if (control != SIZE_MAX)
        return refusal(RK_BINARY, control, NULL);
    if (well_formed)
        return is_utf8 || !rk_is_iso_2022(bytes) ? result : refusal(RK_ISO_2022, 0, NULL);
    const rk_encoding *const encoding = rk_judge_western(host, bytes, is_utf8, &result.problem);
    return result.problem.kind == RK_READABLE ? rk_convert(host, bytes, encoding, limit) : result;
}

static rk_decoded decode_unmarked(rk_host *host, rk_bytes bytes, const rk_encoding *encoding,
                                  size_t limit) {
    const char *const format = rk_format_of(bytes);

    if (format)
        return refusal(RK_OTHER_FORMAT, 0, format);
    if (!encoding) {
        const size_t zero = rk_find_byte(host, bytes, 0);
        if (zero == SIZE_MAX)
            return decode_narrow(host, bytes, false, limit);
        encoding = rk_wide_encoding_of(host, bytes);
        if (!encoding)
            return refusal(RK_BINARY, zero, NULL);
    } else if (encoding->form == RK_UTF16 || encoding->form == RK_UTF32) {
        encoding = rk_with_byte_order(bytes, encoding->form);
    }
    return rk_convert(host, bytes, encoding, limit);
}

rk_decoded rk_decode(rk_host *host, rk_bytes bytes, const rk_encoding *encoding, size_t limit) {
    rk_bytes rest = bytes;
    const rk_encoding *const marked = rk_take_byte_order_mark(&rest);

    if (!marked)
        return decode_unmarked(host, bytes, encoding, limit);
    rk_decoded result = marked->form == RK_UTF8 ? decode_narrow(host, rest, true, limit)
                                                : rk_convert(host, rest, marked, limit);
    result.problem.offset += bytes.len - rest.len;
    return result;
}
