/* Each edge first moves out to the best kind of cut that the width allows, and then takes its share
 * of what is left, up to the last cut of that kind. */
#include "core/cuts.h"

#include "core/unicode.h"
#include "core/utf8.h"

/* From the worst to the best. */
typedef enum { CUT_NEVER, CUT_IN_WORD, CUT_AT_PUNCTUATION, CUT_AT_SPACE } cut_quality;

typedef enum { LEFT_EDGE, RIGHT_EDGE } cut_side;

typedef struct {
    rk_host *host;
    rk_bytes text;
    unsigned options;
    size_t edge[2];
    cut_quality quality[2];
    size_t room; /* the units that may still be added */
} cutter;

enum {
    CUT_WORK = 16,
    FIRST_UNSPACED = 0x0E00, /* Thai; the alphabets before it are told without a table */
    ZERO_WIDTH_JOINER = 0x200D,
};

static bool is_within(uint32_t code, uint32_t first, uint32_t last) {
    return code - first <= last - first;
}

static bool is_flag_letter(uint32_t code) {
    return is_within(code, 0x1F1E6, 0x1F1FF);
}

static inline bool is_white(uint32_t code) {
    if (code < FIRST_UNSPACED)
        return code == ' ' || is_within(code, '\t', '\r') || code == 0x85 || code == 0xA0;
    return rk_unicode_is(code, RK_CLASS_SPACE);
}

/* Whether the two are drawn as one. */
static bool clings(uint32_t before, uint32_t after) {
    return rk_unicode_is(after, RK_CLASS_MARK) || before == ZERO_WIDTH_JOINER ||
           after == ZERO_WIDTH_JOINER || after == 0x0E33 ||
           after == 0x0EB3 ||                    /* the vowel AM of Thai and Lao */
           is_within(after, 0x1160, 0x11FF) ||   /* the vowels and tails of a Hangul syllable */
           is_within(after, 0xFF9E, 0xFF9F) ||   /* the voicing of half-width kana */
           is_within(after, 0x1F3FB, 0x1F3FF) || /* skin tones */
           is_within(after, 0xE0020, 0xE007F);   /* the tags of a region's flag */
}

/* Korean is left out, because it does have spaces to cut at. */
static inline bool is_written_without_spaces(uint32_t code) {
    return code >= FIRST_UNSPACED && rk_unicode_is(code, RK_CLASS_UNSPACED) &&
           !is_within(code, 0xAC00, 0xD7FF) && !is_within(code, 0x1100, 0x11FF);
}

/* The next start of a unit towards `side`. The text does not end at `offset` on that side. */
static inline size_t step_towards(const cutter *c, cut_side side, size_t offset) {
    if (c->options & RK_BYTES)
        return side == LEFT_EDGE ? offset - 1 : offset + 1;
    if (side == RIGHT_EDGE)
        return rk_utf8_end_of_run(c->host, c->text, offset + 1);
    do
        offset--;
    while (offset > 0 && rk_is_continuation(c->text.data[offset]) && !rk_should_stop(c->host, 1));
    return offset;
}

static inline uint32_t code_at(const cutter *c, size_t offset) {
    uint32_t code;
    return rk_utf8_decode(c->text, offset, &code) && (code < 0x80 || !(c->options & RK_BYTES))
               ? code
               : RK_REPLACEMENT_CHARACTER;
}

/* A flag is two letters, so those before `offset` must be counted. Past a row of all the flags
 * that there are, the count is given up. */
static bool is_inside_flag(const cutter *c, size_t offset) {
    enum { LETTER_LEN = 4, MOST_LETTERS = 600 };
    size_t letters = 0;

    for (; offset >= LETTER_LEN && is_flag_letter(code_at(c, offset - LETTER_LEN));
         offset -= LETTER_LEN) {
        if (++letters > MOST_LETTERS || rk_should_stop(c->host, 1))
            return false;
    }
    return letters % 2;
}

/* Whether an edge at `offset` would be a cut of this quality, or better. A cut at white space
 * leaves all of it outside. */
RK_SPECIALIZED bool is_cut(const cutter *c, cut_side side, size_t offset, cut_quality quality) {
    if (offset == 0 || offset == c->text.len)
        return true;
    const uint32_t before = code_at(c, step_towards(c, LEFT_EDGE, offset));
    const uint32_t after = code_at(c, offset);

    if (quality > CUT_IN_WORD) {
        const bool at_space =
            !is_white(side == LEFT_EDGE ? after : before) &&
            (is_white(side == LEFT_EDGE ? before : after) || is_written_without_spaces(before) ||
             is_written_without_spaces(after));
        if (!at_space && (quality == CUT_AT_SPACE ||
                          (rk_unicode_is_alnum(before) && rk_unicode_is_alnum(after))))
            return false;
    }
    return (before | after) < 0x80 ||
           !(clings(before, after) || (is_flag_letter(after) && is_inside_flag(c, offset)));
}

static size_t units_between(const cutter *c, size_t a, size_t b) {
    rk_odometer odometer = {.offset = rk_min(a, b)};
    return c->options & RK_BYTES ? rk_max(a, b) - rk_min(a, b)
                                 : rk_units_before(c->host, &odometer, c->text, 0, rk_max(a, b));
}

/* Moves an edge out to the nearest cut of this quality, if that is at most `share` units away. */
static bool widen_edge(cutter *c, cut_side side, cut_quality quality, size_t share) {
    size_t offset = c->edge[side], taken = 0;

    for (; !is_cut(c, side, offset, quality); taken++) {
        if (taken == share || rk_should_stop(c->host, CUT_WORK))
            return false;
        offset = step_towards(c, side, offset);
    }
    c->edge[side] = offset;
    c->quality[side] = quality;
    c->room -= taken;
    return true;
}

/* If only one edge can reach such a cut, it must leave the other its half for context. */
static void widen_edges(cutter *c, cut_quality quality) {
    const size_t half = c->room - c->room / 2;
    cutter both = *c;

    if (widen_edge(&both, RIGHT_EDGE, quality, both.room) &&
        widen_edge(&both, LEFT_EDGE, quality, both.room))
        *c = both;
    else if (!widen_edge(c, RIGHT_EDGE, quality, half))
        widen_edge(c, LEFT_EDGE, quality, half);
}

/* The first cut of this quality on the way in from `offset`, or else `last`. */
static size_t cut_inwards(const cutter *c, cut_side side, size_t offset, size_t last,
                          cut_quality quality) {
    while (offset != last && !is_cut(c, side, offset, quality)) {
        if (rk_should_stop(c->host, CUT_WORK))
            return last;
        offset = step_towards(c, !side, offset);
    }
    return offset;
}

/* The offset `count` units beyond an edge, or that end of the text. */
static size_t beyond_edge(const cutter *c, cut_side side, size_t count) {
    const size_t edge = c->edge[side];

    if (c->options & RK_BYTES)
        return side == LEFT_EDGE ? edge - rk_min(count, edge)
                                 : edge + rk_min(count, c->text.len - edge);
    if (side == RIGHT_EDGE)
        return rk_min(rk_utf8_forward(c->host, c->text, edge, count), c->text.len);
    const size_t offset = rk_utf8_backward(c->host, (rk_bytes){c->text.data, edge}, count);
    return offset == SIZE_MAX ? 0 : offset;
}

/* Adds up to `share` units of context, and ends on a cut as good as the edge has. */
static void add_context(cutter *c, cut_side side, size_t share) {
    const size_t edge = c->edge[side];

    if (c->quality[side] == CUT_NEVER)
        return;
    c->edge[side] = cut_inwards(c, side, beyond_edge(c, side, share), edge, c->quality[side]);
    c->room -= units_between(c, edge, c->edge[side]);
}

rk_stretch rk_cut_around(rk_host *host, rk_bytes text, unsigned options, rk_stretch middle,
                         size_t width) {
    cutter c = {.host = host, .text = text, .options = options, .edge = {middle.from}};

    /* A match that is not folded may end inside a character. */
    c.edge[RIGHT_EDGE] = step_towards(&c, RIGHT_EDGE, middle.until - 1);
    c.room = width - units_between(&c, middle.from, middle.until);
    for (cut_quality quality = CUT_IN_WORD; quality <= CUT_AT_SPACE; quality++)
        widen_edges(&c, quality);
    add_context(&c, LEFT_EDGE, c.room / 2);
    add_context(&c, RIGHT_EDGE, c.room);
    add_context(&c, LEFT_EDGE, c.room);

    /* An edge that found no cut outside has to give way. */
    const size_t until =
        cut_inwards(&c, RIGHT_EDGE, c.edge[RIGHT_EDGE], c.edge[LEFT_EDGE], CUT_IN_WORD);
    return (rk_stretch){cut_inwards(&c, LEFT_EDGE, c.edge[LEFT_EDGE], until, CUT_IN_WORD), until};
}

rk_stretch rk_cut_beginning(rk_host *host, rk_bytes text, unsigned options, size_t width) {
    const cutter c = {.host = host, .text = text, .options = options};
    const size_t farthest = beyond_edge(&c, RIGHT_EDGE, width);
    size_t until = 0;

    for (cut_quality quality = CUT_AT_SPACE; until == 0 && quality > CUT_NEVER; quality--)
        until = cut_inwards(&c, RIGHT_EDGE, farthest, 0, quality);
    return (rk_stretch){0, until};
}
