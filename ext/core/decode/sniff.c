/* Marks, signatures, and the look of UTF-16 and UTF-32. */
#include "core/decode/sniff.h"

#include "core/decode/convert.h"

enum {
    WIDE_SAMPLE = 1 << 16, /* Chinese has no spaces, so this must reach the end of a paragraph */
    ENOUGH_SPACES = 8,     /* and these end the sample early in other languages */
    CONTROL_SAMPLE = 256,
    ESCAPE_SAMPLE = 1 << 14, /* reaches past the headers of a mail */
};

#define SIGNATURE(string)                                                                          \
    { (const uint8_t *)(string), sizeof(string) - 1 }

static bool has_signature(rk_bytes bytes, rk_bytes signature) {
    return bytes.len >= signature.len && bytes.data[0] == signature.data[0] &&
           memcmp(bytes.data, signature.data, signature.len) == 0;
}

const rk_encoding *rk_take_byte_order_mark(rk_bytes *bytes) {
    static const struct {
        rk_bytes mark;
        rk_encoding_form form;
    } marks[] = {
        {SIGNATURE("\xEF\xBB\xBF"), RK_UTF8},
        {SIGNATURE("\xFF\xFE\0\0"), RK_UTF32LE}, /* before the mark that it starts with */
        {SIGNATURE("\0\0\xFE\xFF"), RK_UTF32BE},
        {SIGNATURE("\xFF\xFE"), RK_UTF16LE},
        {SIGNATURE("\xFE\xFF"), RK_UTF16BE},
    };
    for (size_t i = 0; i < RK_COUNT_OF(marks); i++) {
        const rk_bytes mark = marks[i].mark;
        if (!has_signature(*bytes, mark))
            continue;
        /* A program that took the mark for text has saved a second one. */
        for (int copies = 0; copies < 2 && has_signature(*bytes, mark); copies++)
            *bytes = (rk_bytes){bytes->data + mark.len, bytes->len - mark.len};
        return &rk_unicode_encodings[marks[i].form];
    }
    return NULL;
}

const char *rk_format_of(rk_bytes bytes) {
    static const struct {
        rk_bytes signature;
        const char *format;
    } formats[] = {
        {SIGNATURE("%PDF-"), "a PDF"},
        {SIGNATURE("PK\x03\x04"), "a zip archive, such as a .docx, .xlsx or .odt file"},
        {SIGNATURE("PK\x05\x06"), "an empty zip archive"},
        {SIGNATURE("\xD0\xCF\x11\xE0"), "an Office file, such as a .doc or .xls"},
        {SIGNATURE("{\\rtf1"), "an RTF document"},
        {SIGNATURE("\x1F\x8B"), "a gzip file"},
        {SIGNATURE("\xFD"
                   "7zXZ\0"),
         "an xz file"},
        {SIGNATURE("\x28\xB5\x2F\xFD"), "a zstd file"},
        {SIGNATURE("\x89PNG\r\n"), "a PNG image"},
        {SIGNATURE("\xFF\xD8\xFF"), "a JPEG image"},
        {SIGNATURE("SQLite format 3\0"), "a SQLite database"},
    };
    for (size_t i = 0; i < RK_COUNT_OF(formats); i++) {
        if (has_signature(bytes, formats[i].signature))
            return formats[i].format;
    }
    return NULL;
}

/* Nothing that colours a log has a dollar sign after its escape. */
bool rk_is_iso_2022(rk_bytes bytes) {
    const uint8_t *const end = bytes.data + rk_min(bytes.len, ESCAPE_SAMPLE);

    for (const uint8_t *at = bytes.data; (at = memchr(at, 0x1B, (size_t)(end - at))) != NULL;) {
        if (end - ++at >= 2 && at[0] == '$' && at[1] && strchr("@AB()", at[1]))
            return true;
    }
    return false;
}

/* Tabs, line and page ends, and the escape that colours a log are at home in a text. */
static bool is_control(uint32_t code) {
    return code < ' ' && (code < '\t' || code > '\r') && code != 0x1B;
}

size_t rk_dense_controls(rk_bytes bytes, size_t rarity) {
    const size_t len = rk_min(bytes.len, CONTROL_SAMPLE);
    size_t count = 0, first = 0;

    for (size_t i = 0; i < len; i++)
        count += is_control(bytes.data[i]);
    if (count < 2 || count * rarity <= len)
        return SIZE_MAX;
    while (!is_control(bytes.data[first]))
        first++;
    return first;
}

static bool is_spacing(uint32_t code) {
    return code == ' ' || code == '\n' || code == '\r';
}

/* What the start of a file holds, if it is read in one of the wide encodings. */
typedef struct {
    rk_encoding_form form;
    size_t units;
    size_t narrow;   /* the units below 0x100, which have zero bytes */
    size_t spaces;   /* those of them that are spaces or line ends */
    size_t unlikely; /* control codes and codes for private use */
    bool impossible;
} wide_reading;

RK_SPECIALIZED wide_reading read_wide(rk_bytes bytes, rk_encoding_form form, size_t sample) {
    const size_t size = form == RK_UTF16LE || form == RK_UTF16BE ? 2 : 4;
    const bool big_endian = form == RK_UTF16BE || form == RK_UTF32BE;
    wide_reading reading = {.form = form};
    bool in_pair = false;

    for (size_t at = 0; at + size <= rk_min(bytes.len, sample); at += size) {
        const uint32_t unit = rk_code_unit(bytes.data + at, size, big_endian);
        reading.units++;
        reading.narrow += unit < 0x100;
        reading.spaces += is_spacing(unit);
        reading.unlikely += is_control(unit) || (unit >= 0xE000 && unit < 0xF900) ||
                            unit == 0xFFFF || unit >= 0x40000;
        reading.impossible =
            unit == 0 || unit > 0x10FFFF || in_pair != (unit >> 10 == 0xDC00 >> 10);
        in_pair = unit >> 10 == 0xD800 >> 10;
        if (reading.impossible || reading.spaces == ENOUGH_SPACES)
            break;
    }
    return reading;
}

/* Spaces tell best: with its bytes swapped, a common character such as U+4E00 is narrow too. */
static wide_reading likelier_reading(wide_reading little, wide_reading big) {
    if (little.spaces != big.spaces)
        return little.spaces > big.spaces ? little : big;
    if (little.impossible != big.impossible)
        return little.impossible ? big : little;
    return little.narrow >= big.narrow ? little : big;
}

/* The wrong order finds no spaces to stop at, so the second reading goes no further than it must.
 */
static wide_reading read_utf16(rk_bytes bytes) {
    const wide_reading little = read_wide(bytes, RK_UTF16LE, WIDE_SAMPLE);
    const size_t sample = little.spaces == ENOUGH_SPACES ? 2 * little.units : WIDE_SAMPLE;
    return likelier_reading(little, read_wide(bytes, RK_UTF16BE, sample));
}

static wide_reading read_utf32(rk_bytes bytes) {
    return likelier_reading(read_wide(bytes, RK_UTF32LE, WIDE_SAMPLE),
                            read_wide(bytes, RK_UTF32BE, WIDE_SAMPLE));
}

const rk_encoding *rk_with_byte_order(rk_bytes bytes, rk_encoding_form form) {
    return &rk_unicode_encodings[(form == RK_UTF16 ? read_utf16(bytes) : read_utf32(bytes)).form];
}

static bool reads_as_text(wide_reading reading) {
    return !reading.impossible && reading.units > 0 && reading.unlikely <= reading.units / 16;
}

/* Any two letters of a narrow text make a Chinese character in UTF-16, so a text with stray zero
 * bytes must be told apart. Few of its spaces have a zero beside them, it has no control codes, and
 * it is UTF-8 or nearly all ASCII. */
static bool could_be_narrow(rk_host *host, rk_bytes bytes, wide_reading utf16) {
    const rk_bytes sample = {bytes.data, 2 * utf16.units};
    size_t spaces = 0, controls = 0, high = 0;

    for (size_t i = 0; i < sample.len; i++) {
        spaces += is_spacing(sample.data[i]);
        controls += sample.data[i] != 0 && is_control(sample.data[i]);
        high += sample.data[i] >= 0x80;
    }
    if (utf16.spaces >= ENOUGH_SPACES / 2 && spaces <= utf16.spaces + utf16.spaces / 4)
        return false;
    return controls <= sample.len / 64 &&
           (high <= sample.len / 8 ||
            rk_well_formed_len(host, sample) + RK_MAX_UTF8_LEN > sample.len);
}

const rk_encoding *rk_wide_encoding_of(rk_host *host, rk_bytes bytes) {
    const wide_reading utf32 = read_utf32(bytes);
    if (bytes.len % 4 == 0 && reads_as_text(utf32))
        return &rk_unicode_encodings[utf32.form];

    const wide_reading utf16 = read_utf16(bytes);
    const bool mostly_narrow = utf16.narrow > utf16.units / 2;
    const bool partly_narrow =
        utf16.spaces > 0 || (utf16.narrow > 1 && utf16.narrow > utf16.units / 4);
    if (reads_as_text(utf16) &&
        (mostly_narrow || (partly_narrow && !could_be_narrow(host, bytes, utf16))))
        return &rk_unicode_encodings[utf16.form];
    return NULL;
}
