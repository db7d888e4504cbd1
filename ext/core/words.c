/* A word is made of letters, numbers, marks and underscores. */
#include "core/words.h"

#include "core/unicode.h"
#include "core/utf8.h"

enum { NEIGHBOUR_WORK = 8 };

typedef enum {
    NO_LETTER,
    LETTER,
    LONE_LETTER, /* has a boundary on both sides */
    PASSED_OVER,
} neighbour;

static bool is_word_character(uint32_t code) {
    return code == '_' || rk_unicode_is_alnum(code);
}

/* `len` is 0 for a malformed character, and where there is none. */
static neighbour neighbour_of(size_t len, uint32_t code, unsigned options) {
    uint32_t folded[RK_MAX_FOLDED_CODES];

    if (len == 0 || (len > 1 && options & RK_BYTES))
        return NO_LETTER;
    if (len == 1 || !(options & RK_LOOSE))
        return is_word_character(code) ? LETTER : NO_LETTER;
    if (rk_unicode_fold(code, options, folded) == 0)
        return PASSED_OVER;
    if (rk_unicode_is(code, RK_CLASS_UNSPACED))
        return LONE_LETTER;
    /* Neither ™, which gives letters, nor the apostrophe that Unicode counts as one. */
    return folded[0] == '_' || (rk_unicode_is_alnum(code) && rk_unicode_is_alnum(folded[0]))
               ? LETTER
               : NO_LETTER;
}

static neighbour neighbour_after(rk_host *host, rk_bytes text, size_t offset, unsigned options) {
    neighbour found;
    do {
        uint32_t code = 0;
        const size_t len = offset < text.len ? rk_utf8_decode(text, offset, &code) : 0;
        found = neighbour_of(len, code, options);
        offset += len;
    } while (found == PASSED_OVER && !rk_should_stop(host, NEIGHBOUR_WORK));
    return found;
}

static neighbour neighbour_before(rk_host *host, rk_bytes text, size_t offset, unsigned options) {
    neighbour found;
    do {
        uint32_t code = 0;
        const size_t len = rk_utf8_decode_before(text, offset, &code);
        found = neighbour_of(len, code, options);
        offset -= len;
    } while (found == PASSED_OVER && !rk_should_stop(host, NEIGHBOUR_WORK));
    return found;
}

bool rk_word_ends_after(rk_host *host, rk_bytes text, size_t offset, unsigned options) {
    return neighbour_after(host, text, offset, options) == LETTER &&
           !(options & RK_LOOSE && neighbour_before(host, text, offset, options) == LONE_LETTER);
}

bool rk_word_begins_before(rk_host *host, rk_bytes text, size_t offset, unsigned options) {
    return neighbour_before(host, text, offset, options) == LETTER &&
           !(options & RK_LOOSE && neighbour_after(host, text, offset, options) == LONE_LETTER);
}

bool rk_word_begins_at(rk_host *host, rk_bytes text, size_t offset, unsigned options) {
    return neighbour_after(host, text, offset, options) != NO_LETTER &&
           !rk_word_begins_before(host, text, offset, options);
}

bool rk_word_ends_at(rk_host *host, rk_bytes text, size_t offset, unsigned options) {
    return neighbour_before(host, text, offset, options) != NO_LETTER &&
           !rk_word_ends_after(host, text, offset, options);
}
