/* Where a text may be cut for folding, and where a match in the folded text ends. The folder in
 * folding/ does the folding itself. */
#include "core/fold.h"

enum {
    /* A chunk grows by up to this much to reach an edge, which in real text is always near. */
    EDGE_REACH = 32,
    EDGE_WORK = 8, /* for each character */
};

void rk_folder_free(rk_folder *folder) {
    rk_release(folder->host, folder->bytes);
    rk_trail_free(folder->host, &folder->trail);
    rk_speller_reset(folder->host, &folder->speller, 0, 0);
}

static bool clings_by_tables(rk_bytes source, size_t offset, unsigned options) {
    const bool only_letters_part = options & RK_LOOSE && options & RK_ALNUM;
    uint32_t code, codes[RK_MAX_FOLDED_CODES];
    const size_t len = rk_utf8_decode(source, offset, &code);

    if (len == 0 || (len > 1 && options & RK_BYTES))
        return only_letters_part;
    if (rk_unicode_unchanged(code, options) >> code % 64 & 1)
        return false;
    return rk_unicode_fold(code, options, codes) == 0 ||
           (options & RK_COLLAPSING && codes[0] == ' ') ||
           (options & RK_LOOSE && rk_unicode_is(code, RK_CLASS_JOINING)) ||
           (only_letters_part && !rk_unicode_is_alnum(codes[0]));
}

/* Whether the character at `offset` may give nothing of its own, but belong to the one before. So
 * may what RK_ALNUM drops, since under RK_LOOSE a mark joins its base across that too. */
static inline bool clings(rk_bytes source, size_t offset, unsigned options) {
    if (offset == source.len || !(options & (RK_NOACCENT | RK_COLLAPSING)))
        return false;
    const uint8_t byte = source.data[offset];
    if (byte < 0x80 && (byte > ' ' || !(options & RK_COLLAPSING)) && !(options & RK_ALNUM))
        return false;
    return clings_by_tables(source, offset, options);
}

size_t rk_fold_edge(rk_host *host, rk_bytes source, size_t offset, unsigned options) {
    if (!(options & RK_COLLAPSING))
        return offset;
    while (offset > 0 && offset < source.len &&
           (rk_is_continuation(source.data[offset]) || clings(source, offset, options)) &&
           !rk_should_stop(host, EDGE_WORK))
        offset--;
    return offset;
}

/* RK_NOACCENT takes apart every character of a Korean text, and makes it three times as long. But
 * a match has only whole characters, and so only the syllables that the pattern spells. */
void rk_folder_aim(rk_folder *folder, rk_bytes pattern, unsigned options) {
    enum {
        LONGEST = 1 << 10, /* a longer one leaves hardly a syllable to spare */
        JAMO_LEAD = 0xE1,  /* the first byte of the parts of a syllable */
    };
    const bool pays = options & RK_NOACCENT && pattern.len > 0 && pattern.len <= LONGEST;
    uint32_t base = 0;

    folder->spared = pays ? UINT64_MAX : 0;
    for (size_t offset = 0; pays && offset < pattern.len; offset++) {
        uint32_t code;
        if (pattern.data[offset] != JAMO_LEAD || rk_utf8_decode(pattern, offset, &code) == 0)
            continue;
        const uint32_t syllable =
            rk_unicode_is(code, RK_CLASS_JOINING) ? rk_unicode_compose(base, code) : 0;
        if (syllable)
            folder->spared &= ~((uint64_t)1 << syllable % 64);
        base = syllable ? syllable : code;
    }
}

void rk_folder_start(rk_folder *folder, rk_bytes source, size_t from, unsigned options) {
    const unsigned folding = options & RK_FOLDING;

    if (folder->speller.options != folding || folder->speller.spared != folder->spared)
        rk_speller_reset(folder->host, &folder->speller, folding, folder->spared);
    folder->options = options;
    folder->source = source;
    folder->drafted = folder->consumed = from;
    folder->dropped = folder->len = folder->trail.spans.count = folder->trail.growths.count = 0;
}

/* Where to end a chunk that should end at `offset`. A run of more continuation bytes than any
 * character has may be cut, and a long run of clinging characters has to be. */
static size_t chunk_end(const rk_folder *folder, size_t offset) {
    const rk_bytes source = folder->source;

    for (const size_t limit = offset + EDGE_REACH;; offset++) {
        const size_t first = offset;
        while (offset < source.len && offset - first < RK_MAX_UTF8_LEN &&
               rk_is_continuation(source.data[offset]))
            offset++;
        if (offset >= limit || !clings(source, offset, folder->options))
            return offset;
    }
}

bool rk_folder_fill(rk_folder *folder, size_t amount) {
    enum { USUAL_CHUNK = RK_MAX_CHUNK - RK_BLOCK };
    const rk_bytes source = folder->source;
    const size_t until = folder->consumed + rk_min(amount, source.len - folder->consumed);

    if (!rk_folder_reserve(folder, until - folder->consumed))
        return false;
    while (folder->consumed < until || clings(source, folder->consumed, folder->options)) {
        const size_t goal = folder->consumed < until ? until : source.len;
        const size_t left = goal - folder->consumed;
        const size_t end = goal == source.len && left <= RK_MAX_CHUNK
                               ? goal
                               : chunk_end(folder, folder->consumed + rk_min(left, USUAL_CHUNK));
        if (!rk_folder_take_chunk(folder, end - folder->consumed))
            return false;
    }
    return true;
}

void rk_folder_drop(rk_folder *folder, size_t count) {
    if (count == 0)
        return;
    folder->dropped += count;
    folder->len -= count;
    memmove(folder->bytes, folder->bytes + count, folder->len);
    /* The last byte stays on the trail, since one that is yet to come has no place there. */
    rk_trail_drop(&folder->trail, folder->dropped - 1);
}

bool rk_folder_mark_heads(const rk_folder *folder, uint64_t *heads) {
    return rk_trail_mark_heads(folder->host, &folder->trail, folder->source.data, folder->len,
                               heads);
}

/* How far a match that reaches `end` goes on into what was dropped before `next`: up to the first
 * character that RK_ALNUM dropped, and not for the sake of invisible ones. A variation selector is
 * a mark, and counts as an accent. */
static size_t take_in_dropped(const rk_folder *folder, size_t end, size_t next) {
    const unsigned options = folder->options;
    uint32_t code, codes[RK_MAX_FOLDED_CODES];

    for (size_t offset = end, len; offset < next && !rk_should_stop(folder->host, EDGE_WORK);) {
        if ((len = rk_utf8_decode(folder->source, offset, &code)) == 0)
            break;
        if (options & RK_ALNUM && rk_unicode_fold(code, options, codes) > 0 &&
            !(options & RK_LOOSE && rk_unicode_is(code, RK_CLASS_JOINING)))
            break;
        offset += len;
        if (rk_unicode_is_alnum(code) || !rk_unicode_is(code, RK_CLASS_INVISIBLE))
            end = offset;
    }
    return end;
}

size_t rk_folder_end(rk_folder *folder, size_t offset) {
    const rk_bytes source = folder->source;
    const unsigned options = folder->options;
    size_t end = rk_folder_origin(folder, offset - 1) + 1;

    if (source.data[end - 1] >= 0x80 && !(options & RK_BYTES)) {
        const size_t next = rk_folder_resumes(folder, offset);
        if (next <= end && next < source.len && rk_is_continuation(source.data[next]))
            return SIZE_MAX;
        end = rk_utf8_end_of_run(folder->host, source, end);
        if (end >= next)
            return end;
    }
    if (!clings(source, end, options))
        return end;
    const size_t next = rk_folder_resumes(folder, offset);
    return options & (RK_LOOSE | RK_ALNUM) ? take_in_dropped(folder, end, next) : next;
}
