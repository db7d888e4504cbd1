/* rk_decode on any bytes: its text must be what a plain loop makes of them, in the encoding that
 * was named or else in one of those that it may guess. */
#include "../model.h"

#include "core/decode/encodings.h"
#include "core/utf8.h"

#define NOT_DECODED ((rk_bytes){NULL, 0})

/* The length of the well-formed character at `at`, or 0. */
static size_t well_formed_at(rk_bytes bytes, size_t at) {
    for (size_t len = 1; len <= RK_MAX_UTF8_LEN && at + len <= bytes.len; len++) {
        if (code_point_of(slice(bytes, at, at + len)) >= 0)
            return len;
    }
    return 0;
}

static uint32_t unit_at(rk_bytes bytes, size_t at, size_t size, bool big_endian) {
    uint32_t unit = 0;
    for (size_t i = 0; i < size; i++)
        unit = unit << 8 | bytes.data[at + (big_endian ? i : size - 1 - i)];
    return unit;
}

/* Reads one character and moves `*at` past it. Returns -1 if it is malformed. */
static int32_t read_character(rk_bytes bytes, size_t *at, const rk_encoding *encoding) {
    const rk_encoding_form form = encoding->form;
    const size_t start = *at;

    if (form == RK_UTF8 || form == RK_MIXED_UTF8) {
        *at += well_formed_at(bytes, start);
        if (*at > start || form == RK_UTF8)
            return *at > start ? code_point_of(slice(bytes, start, *at)) : -1;
        encoding = rk_windows_1252;
    }
    if (encoding->form == RK_CODE_PAGE) {
        const uint8_t byte = bytes.data[(*at)++];
        return byte < 0x80                         ? byte
               : encoding->upper_half[byte - 0x80] ? encoding->upper_half[byte - 0x80]
                                                   : -1;
    }
    const size_t size = form == RK_UTF16LE || form == RK_UTF16BE ? 2 : 4;
    const bool big_endian = form == RK_UTF16BE || form == RK_UTF32BE;
    if ((*at += size) > bytes.len)
        return -1;
    const uint32_t unit = unit_at(bytes, start, size, big_endian);
    if (size == 2 && unit / 0x400 == 0xD800 / 0x400 && (*at += 2) <= bytes.len) {
        const uint32_t low = unit_at(bytes, start + 2, 2, big_endian);
        return low / 0x400 == 0xDC00 / 0x400
                   ? (int32_t)(0x10000 + unit % 0x400 * 0x400 + low % 0x400)
                   : -1;
    }
    return unit > 0x10FFFF || unit / 0x800 == 0xD800 / 0x800 ? -1 : (int32_t)unit;
}

/* Leaves out up to two byte-order marks. */
static rk_bytes model_decode(rk_bytes bytes, const rk_encoding *encoding) {
    uint8_t *const text = scratch(3 * bytes.len + RK_MAX_UTF8_LEN, 1);
    size_t len = 0, marks = 0;

    for (size_t at = 0; at < bytes.len;) {
        const int32_t code = read_character(bytes, &at, encoding);
        if (code < 0)
            return NOT_DECODED;
        if (code != 0xFEFF || len > 0 || ++marks > 2)
            len += rk_utf8_encode((uint32_t)code, text + len);
    }
    return (rk_bytes){text, len};
}

static bool decodes_to(rk_bytes bytes, const rk_encoding *encoding, rk_bytes text) {
    const rk_bytes expected = model_decode(bytes, encoding);
    return expected.data && same_bytes(expected, text);
}

static bool is_some_reading(rk_bytes bytes, rk_bytes text) {
    bool found = decodes_to(bytes, rk_windows_1252, text) ||
                 decodes_to(bytes, &rk_unicode_encodings[RK_MIXED_UTF8], text);
    for (size_t form = RK_UTF16LE; form <= RK_UTF32BE; form++)
        found = found || decodes_to(bytes, &rk_unicode_encodings[form], text);
    return found;
}

static void check_guess(rk_bytes bytes) {
    sqlite3_stmt *const why = statement_for("SELECT rk_decode_error(?1)");
    sqlite3_stmt *const row = statement_for("SELECT rk_decode(?1)");

    bind_string(why, 1, bytes, true);
    bind_string(row, 1, bytes, true);
    if (sqlite3_step(why) != SQLITE_ROW) {
        EXPECT(error_starts_with(why, "rk_decode_error: bytes is a set"));
    } else if (sqlite3_column_type(why, 0) == SQLITE_NULL) {
        EXPECT(sqlite3_step(row) == SQLITE_ROW && is_some_reading(bytes, column_bytes(row, 0)));
    } else {
        EXPECT(model_decode(column_bytes(why, 0), &rk_unicode_encodings[RK_UTF8]).data);
        EXPECT(sqlite3_step(row) == SQLITE_ERROR && error_starts_with(row, "rk_decode: this "));
    }
}

/* The first four bytes are no mark and no signature, so the name alone decides. */
static void check_named(rk_bytes bytes, const char *name) {
    const rk_encoding *const encoding =
        rk_encoding_named((rk_bytes){(const uint8_t *)name, strlen(name)});
    sqlite3_stmt *const row = statement_for("SELECT rk_decode(?1, ?2)");
    uint8_t *const led = scratch(4 + bytes.len, 1);

    memcpy(led + 4, bytes.data, bytes.len);
    bytes = (rk_bytes){led, 4 + bytes.len};
    bind_string(row, 1, bytes, true);
    sqlite3_bind_text(row, 2, name, -1, SQLITE_STATIC);
    if (sqlite3_step(row) == SQLITE_ROW)
        EXPECT(decodes_to(bytes, encoding, column_bytes(row, 0)));
    else
        EXPECT(error_starts_with(row, "rk_decode: this is not") &&
               !model_decode(bytes, encoding).data);
}

void fuzz_one(rk_bytes *input) {
    static const char *const names[] = {"utf-8",    "utf-16le", "utf-16be", "utf-32le",
                                        "utf-32be", "cp1253",   "koi8-r"};
    const char *const name = names[take_below(input, RK_COUNT_OF(names))];
    const rk_bytes bytes = take_string(input, take_below(input, 64) == 63 ? 70000 : 300, no_bytes);

    check_guess(bytes);
    check_named(bytes, name);
}
