/* Folding one character by the Unicode tables, and learning from it. */
#include "core/folding/spelling.h"

/* Learning waits until doing without has cost about as much, so short texts never pay for it, and
 * a text in more scripts than the filter has room for pays at most double. */
enum { CHANGES_BEFORE_SPELLINGS = 64, CALLS_PER_GROUP = 32 };

#define EVERY_BYTE UINT64_MAX

void rk_speller_reset(const rk_host *host, rk_speller *speller, unsigned options, uint64_t spared) {
    if (speller->spellings)
        rk_release(host, speller->spellings);
    *speller = (rk_speller){.options = options, .spared = spared};
}

/* A bit for each code point in the page of `code` that is left as it is. */
static uint64_t left_alone(const rk_speller *speller, uint32_t code) {
    return rk_unicode_unchanged(code, speller->options) |
           (rk_unicode_syllables(code) & speller->spared);
}

/* A bit for each of the 64 pages around `code` in which the `places` are left alone. */
static uint64_t pages_left_alone(const rk_speller *speller, uint32_t code, uint64_t places) {
    uint64_t pages = 0;
    for (uint32_t page = 0; page < 64; page++) {
        const uint32_t first = (code & ~0xFFFu) | page << 6;
        /* Three bytes for a code point below U+0800 are malformed. */
        if (first >= 0x800 && (left_alone(speller, first) & places) == places)
            pages |= (uint64_t)1 << page;
    }
    return pages;
}

/* Characters with the first byte of this one that are left alone, as one group can describe them.
 */
static rk_filter_group group_around(const rk_speller *speller, rk_bytes character, uint32_t code) {
    const uint64_t page = left_alone(speller, code);

    if (character.len == 2)
        return (rk_filter_group){page, EVERY_BYTE};
    if (character.len == 3)
        return (rk_filter_group){pages_left_alone(speller, code, page), page};
    return (rk_filter_group){(uint64_t)1 << (character.data[1] & 63),
                             pages_left_alone(speller, code, EVERY_BYTE)};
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
    speller->lessons += !(filter->groups[0][first & 63] >> place & 1);
    filter->groups[0][first & 63] |= (uint8_t)(1u << place);
}

static void remember_spelling(rk_host *host, rk_speller *speller, rk_bytes character,
                              rk_bytes folded) {
    if (!speller->spellings && ++speller->changes >= CHANGES_BEFORE_SPELLINGS)
        speller->spellings = rk_allocate_zeroed(host, 1 << RK_SPELLING_BITS, sizeof(rk_spelling));
    if (!speller->spellings || folded.len > sizeof speller->spellings->bytes)
        return;

    rk_spelling spelling = {.character = (uint32_t)rk_load_up_to8(character.data, character.len),
                            .len = (uint8_t)character.len,
                            .added = (uint8_t)(folded.len - character.len)};
    const size_t slot = rk_spelling_slot(spelling.character);
    memcpy(spelling.bytes, folded.data, folded.len);
    if (speller->spellings[slot].character)
        speller->spellings[slot ^ 1] = speller->spellings[slot];
    speller->spellings[slot] = spelling;
}

size_t rk_spell(rk_host *host, rk_speller *speller, rk_bytes character, uint32_t code,
                uint8_t out[RK_MAX_FOLDED_LEN]) {
    const unsigned options = speller->options;
    uint32_t codes[RK_MAX_FOLDED_CODES];
    size_t len = 0;

    if (left_alone(speller, code) >> (code & 63) & 1) {
        if (++speller->needless_calls % CALLS_PER_GROUP == 0)
            teach_filter(speller, character.data[0], group_around(speller, character, code));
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
