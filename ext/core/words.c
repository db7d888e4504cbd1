/* A word is made of letters, numbers, marks and underscores. */
#include "core/words.h"

#include "core/unicode.h"
#include "core/utf8.h"

static bool is_word_character(uint32_t code) {
    return code == '_' || rk_unicode_is_alnum(code);
}

bool rk_word_goes_on_at(rk_bytes text, size_t offset, unsigned options) {
    uint32_t code;
    return offset < text.len && rk_utf8_decode(text, offset, &code) > 0 &&
           (code < 0x80 || !(options & RK_BYTES)) && is_word_character(code);
}

bool rk_word_leads_up_to(rk_bytes text, size_t offset, unsigned options) {
    size_t len = 1;

    if (offset == 0)
        return false;
    while (len < offset && len < RK_MAX_UTF8_LEN && rk_is_continuation(text.data[offset - len]))
        len++;
    return (len == 1 || text.data[offset - len] >= 0x80) &&
           rk_word_goes_on_at(text, offset - len, options);
}
