/* Finds an encoding by its name. */
#include "core/decode/encodings.h"

#include "core/decode/encoding_tables.h"

const rk_encoding rk_unicode_encodings[RK_CODE_PAGE] = {
    {"utf-8", "utf8 utf8sig utf8bom 65001", RK_UTF8, NULL},
    {"utf-16le", "utf16le ucs2le", RK_UTF16LE, NULL},
    {"utf-16be", "utf16be ucs2be", RK_UTF16BE, NULL},
    {"utf-32le", "utf32le ucs4le", RK_UTF32LE, NULL},
    {"utf-32be", "utf32be ucs4be", RK_UTF32BE, NULL},
    {"utf-16", "utf16 ucs2", RK_UTF16, NULL},
    {"utf-32", "utf32 ucs4", RK_UTF32, NULL},
    {"utf-8", "", RK_MIXED_UTF8, NULL},
};

const rk_encoding *const rk_windows_1252 = &code_pages[WINDOWS_1252];

enum { LONGEST_ENCODING_NAME = 24 };

/* "Windows-1252", "cp1252" and "1252" are one page, and so on. */
static const char *without_vendor(const char *name) {
    static const char *const vendors[] = {"windows", "win", "cp", "ibm", "dos", "oem", "iso"};
    for (size_t i = 0; i < RK_COUNT_OF(vendors); i++) {
        if (strncmp(name, vendors[i], strlen(vendors[i])) == 0)
            return name + strlen(vendors[i]);
    }
    return name;
}

static const rk_encoding *spelled_among(const rk_encoding *encodings, size_t count,
                                        const char *name) {
    for (size_t i = 0; i < count; i++) {
        for (const char *at = encodings[i].spellings; *at; at += *at == ' ') {
            const char *rest = name;
            for (; *rest && *rest == *at; rest++)
                at++;
            if (!*rest && (!*at || *at == ' '))
                return &encodings[i];
            while (*at && *at != ' ')
                at++;
        }
    }
    return NULL;
}

const rk_encoding *rk_encoding_named(rk_bytes name) {
    char reduced[LONGEST_ENCODING_NAME + 1] = {0};

    if (name.len > LONGEST_ENCODING_NAME)
        return NULL;
    for (size_t i = 0, len = 0; i < name.len; i++) {
        const uint8_t byte = name.data[i];
        if (byte == 0)
            return NULL;
        if (byte != '-' && byte != '_' && byte != ' ')
            reduced[len++] = (char)(rk_western_traits[byte] & RK_UPPER ? byte | 0x20 : byte);
    }
    const char *const spelling = without_vendor(reduced);
    const rk_encoding *const utf = spelled_among(rk_unicode_encodings, RK_CODE_PAGE, spelling);
    return utf ? utf : spelled_among(code_pages, RK_COUNT_OF(code_pages), spelling);
}
