/* Folding, one piece at a time. */
#include "model.h"

#include "core/unicode.h"

static bool continues(uint8_t byte) {
    return byte >= 0x80 && byte < 0xC0;
}

size_t character_end(rk_bytes text, size_t offset, unsigned options) {
    do
        offset++;
    while (!(options & RK_BYTES) && offset < text.len && continues(text.data[offset]));
    return offset;
}

/* Folding takes an ASCII byte apart from the stray bytes after it. */
static rk_bytes piece_at(rk_bytes text, size_t offset, unsigned options) {
    return slice(text, offset,
                 text.data[offset] < 0x80 ? offset + 1 : character_end(text, offset, options));
}

static size_t encode(uint32_t code, uint8_t *out) {
    static const uint8_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    const size_t tail = (size_t)(code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out[0] = (uint8_t)(leads[tail] | code >> 6 * tail);
    for (size_t i = 1; i <= tail; i++)
        out[i] = (uint8_t)(0x80 | (code >> 6 * (tail - i) & 0x3F));
    return tail + 1;
}

/* A character is well formed if encoding its code point gives it back. */
int32_t code_point_of(rk_bytes character) {
    uint8_t again[4];
    if (character.len > sizeof again)
        return -1;
    uint32_t code = character.data[0] & (character.len > 1 ? 0x7Fu >> character.len : 0xFFu);
    for (size_t i = 1; i < character.len; i++)
        code = code << 6 | (character.data[i] & 0x3Fu);
    const bool exists = code <= 0x10FFFF && (code < 0xD800 || code > 0xDFFF);
    return exists && same_bytes(character, (rk_bytes){again, encode(code, again)}) ? (int32_t)code
                                                                                   : -1;
}

unsigned take_folding(rk_bytes *input) {
    static const unsigned newer[] = {0, 0, RK_SPACES, RK_LOOSE};
    const unsigned options = (unsigned)take_below(input, 8) | newer[take_below(input, 4)];
    return take_below(input, 4) == 3 && !(options & RK_LOOSE) ? options | RK_BYTES : options;
}

/* What the piece gives on its own. */
static size_t fold_piece(rk_bytes piece, unsigned options, uint8_t *out) {
    const int32_t code = code_point_of(piece);
    uint32_t codes[RK_MAX_FOLDED_CODES];
    size_t len = 0;

    if (code < 0) {
        memcpy(out, piece.data, piece.len);
        return options & RK_ALNUM ? 0 : piece.len;
    }
    const size_t count = rk_unicode_fold((uint32_t)code, options, codes);
    for (size_t i = 0; i < count; i++) {
        if (!(options & RK_ALNUM) || rk_unicode_is_alnum(codes[i]))
            len += encode(codes[i], out + len);
    }
    return len;
}

/* Five bytes are enough to tell that a character is malformed. */
static rk_bytes character_before(rk_bytes text, size_t offset, unsigned options) {
    size_t start = offset - 1;
    while (start > 0 && offset - start < 5 && !(options & RK_BYTES) && continues(text.data[start]))
        start--;
    return slice(text, start, offset);
}

/* Whether the piece becomes part of the `len` bytes that are `folded` so far. */
static bool merges(uint8_t *folded, size_t len, rk_bytes piece, unsigned options) {
    const int32_t code = code_point_of(piece);
    if (len == 0 || code < 0 || !(options & RK_COLLAPSING))
        return false;
    if (rk_unicode_is((uint32_t)code, RK_CLASS_SPACE))
        return folded[len - 1] == ' ';

    const rk_bytes last = character_before((rk_bytes){folded, len}, len, options);
    const int32_t base = options & RK_LOOSE ? code_point_of(last) : -1;
    const uint32_t composite = base < 0 ? 0 : rk_unicode_compose((uint32_t)base, (uint32_t)code);
    if (composite)
        EXPECT(encode(composite, folded + len - last.len) == last.len);
    return composite;
}

/* What a match does with a piece that was dropped behind it. */
typedef enum { STOPS, PASSES, TAKES } verdict;

static verdict behind_match(rk_bytes piece, unsigned options) {
    const int32_t code = code_point_of(piece);
    uint32_t codes[RK_MAX_FOLDED_CODES];

    if (code < 0 || rk_unicode_fold((uint32_t)code, options, codes) > 0)
        return STOPS;
    const bool unseen = rk_unicode_is((uint32_t)code, RK_CLASS_INVISIBLE);
    return unseen && !rk_unicode_is_alnum((uint32_t)code) ? PASSES : TAKES;
}

static size_t *no_edges(size_t count) {
    return memset(scratch(count, sizeof(size_t)), 0xFF, count * sizeof(size_t));
}

model_text model_fold(rk_bytes original, unsigned options) {
    const size_t room = RK_MAX_GROWTH * original.len + 1;
    uint8_t *const folded = scratch(room, 1);
    model_text text = {original,       {folded, 0},    options,
                       no_edges(room), no_edges(room), no_edges(original.len + 1)};
    verdict last = STOPS;

    for (size_t at = 0, len = 0; at < original.len;) {
        const rk_bytes piece = piece_at(original, at, options);
        const bool merged = merges(folded, len, piece, options);
        const size_t added = merged ? 0 : fold_piece(piece, options, folded + len);
        if (added > 0) {
            text.start_of[len] = at;
            last = TAKES;
        } else if (last != STOPS) {
            last = merged ? TAKES : behind_match(piece, options);
        }
        at += piece.len;
        text.folded.len = len += added;
        if (last == TAKES)
            text.end_of[len] = at;
    }
    text.units_before[0] = 0;
    for (size_t at = 0; at < original.len; at++) {
        const bool starts = at == 0 || options & RK_BYTES || !continues(original.data[at]);
        text.units_before[at + 1] = text.units_before[at] + starts;
    }
    return text;
}

typedef enum { UNSEEN, NO_LETTER, LETTER, LONE_LETTER } neighbour;

static neighbour neighbour_of(rk_bytes character, unsigned options) {
    if (code_point_of(character) < 0)
        return NO_LETTER;
    const uint32_t code = (uint32_t)code_point_of(character);
    uint32_t codes[RK_MAX_FOLDED_CODES] = {code};

    if (options & RK_LOOSE && rk_unicode_fold(code, options, codes) == 0)
        return UNSEEN;
    if (options & RK_LOOSE && rk_unicode_is(code, RK_CLASS_UNSPACED))
        return LONE_LETTER;
    const bool is_letter = rk_unicode_is_alnum(code) && rk_unicode_is_alnum(codes[0]);
    return is_letter || codes[0] == '_' ? LETTER : NO_LETTER;
}

static neighbour neighbour_before(const model_text *text, size_t offset) {
    while (offset > 0) {
        const rk_bytes character = character_before(text->original, offset, text->options);
        if (neighbour_of(character, text->options) != UNSEEN)
            return neighbour_of(character, text->options);
        offset -= character.len;
    }
    return NO_LETTER;
}

static neighbour neighbour_after(const model_text *text, size_t offset) {
    while (offset < text->original.len) {
        const rk_bytes near = slice(text->original, 0, rk_min(text->original.len, offset + 5));
        const rk_bytes piece = piece_at(near, offset, text->options);
        if (neighbour_of(piece, text->options) != UNSEEN)
            return neighbour_of(piece, text->options);
        offset += piece.len;
    }
    return NO_LETTER;
}

bool stands_alone(const model_text *text, size_t start, size_t end) {
    return (neighbour_before(text, start) != LETTER ||
            neighbour_after(text, start) == LONE_LETTER) &&
           (neighbour_after(text, end) != LETTER || neighbour_before(text, end) == LONE_LETTER);
}
