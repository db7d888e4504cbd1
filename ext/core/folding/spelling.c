/* Folding one character by the Unicode tables, and learning from it. */
#include "core/folding/spelling.h"

/* Learning waits until doing without has cost about as much, so short texts never pay for it, and
 * a text in more scripts than the filter has room for pays at most double. */
enum { CHANGES_BEFORE_SPELLINGS = 64, CALLS_PER_GROUP = 32 };

#define EVERY_BYTE UINT64_MAX

void rk_speller_reset(const rk_host *host, rk_speller *speller, unsigned options) {
    if (speller->spellings)
        rk_release(host, speller->spellings);
    *speller = (rk_speller){.options = options};
}

/* A bit for each page that nothing changes in, of the 64 around `code`. */
static uint64_t unchanged_pages(uint32_t code, unsigned options) {
    uint64_t pages = 0;
    for (uint32_t page = 0; page < 64; page++) {
        const uint32_t first = (code & ~0xFFFu) | page << 6;
        /* Three bytes for a code point below U+0800 are malformed. */
        if (first >= 0x800 && rk_unicode_unchanged(first, options) == EVERY_BYTE)
            pages |= (uint64_t)1 << page;
    }
    return pages;
}

/* As many unchanged characters with the first byte of this one as one group can describe. */
static rk_filter_group group_around(rk_bytes character, uint32_t code, unsigned options) {
    const uint64_t page = rk_unicode_unchanged(code, options);
    const uint64_t second = (uint64_t)1 << (character.data[1] & 63);

    if (character.len == 2)
        return (rk_filter_group){page, EVERY_BYTE};
    if (character.len == 4)
        return (rk_filter_group){second, unchanged_pages(code, options)};
    return page == EVERY_BYTE ? (rk_filter_group){unchanged_pages(code, options), EVERY_BYTE}
                              : (rk_filter_group){second, page};
}

static void write_group(uint8_t groups[64], size_t place, uint64_t members) {
    for (size_t byte = 0; byte < 64; byte++)
        groups[byte] = (uint8_t)((groups[byte] & ~(1u << place)) | (members >> byte & 1) << place);
}

/* Groups that differ only in their first byte are one, so all of Han takes a single place. */
static void teach_filter(rk_speller *speller, uint8_t first, rk_filter_group group) {
    rk_fold_filter *const filter = &speller->filter;
    size_t place = 0;

    while (place < RK_FILTER_GROUPS && memcmp(&speller->groups[place], &group, sizeof group) != 0)
        place++;
    if (place == RK_FILTER_GROUPS) {
        place = speller->groups_made++ % RK_FILTER_GROUPS;
        speller->groups[place] = group;
        write_group(filter->groups[0], place, 0);
        write_group(filter->groups[1], place, group.seconds);
        write_group(filter->groups[2], place, group.thirds);
    }
    filter->groups[0][first & 63] |= (uint8_t)(1u << place);
}

static void remember_spelling(rk_host *host, rk_speller *speller, rk_bytes character,
                              rk_bytes folded) {
    if (!speller->spellings && ++speller->changes >= CHANGES_BEFORE_SPELLINGS)
        speller->spellings = rk_allocate_zeroed(host, 1 << RK_SPELLING_BITS, sizeof(rk_spelling));
    if (!speller->spellings || folded.len > sizeof speller->spellings->bytes)
        return;

    rk_spelling spelling = {.character = (uint32_t)rk_load_up_to8(character.data, character.len),
                            .len = (uint8_t)folded.len};
    memcpy(spelling.bytes, folded.data, folded.len);
    speller->spellings[rk_spelling_slot(spelling.character)] = spelling;
}

size_t rk_spell(rk_host *host, rk_speller *speller, rk_bytes character, uint32_t code,
                uint8_t out[RK_MAX_FOLDED_LEN]) {
    const unsigned options = speller->options;
    uint32_t codes[RK_MAX_FOLDED_CODES];
    size_t len = 0;

    if (rk_unicode_unchanged(code, options) >> (code & 63) & 1) {
        if (++speller->needless_calls % CALLS_PER_GROUP == 0)
            teach_filter(speller, character.data[0], group_around(character, code, options));
        return rk_utf8_encode(code, out);
    }
    const size_t count = rk_unicode_fold(code, options, codes);
    for (size_t i = 0; i < count; i++) {
        if (!(options & RK_ALNUM) || rk_unicode_is_alnum(codes[i]))
            len += rk_utf8_encode(codes[i], out + len);
    }
    speller->has_shortened |= len < character.len;
    while (len < character.len)
        out[len++] = RK_BLANK;
    if (!(options & RK_LOOSE && rk_unicode_is(code, RK_CLASS_JOINING)))
        remember_spelling(host, speller, character, (rk_bytes){out, len});
    return len;
}
