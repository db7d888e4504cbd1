/* Folds one chunk of the source, in three passes:
 *
 * 1. A kernel drafts it: it folds the ASCII, and lists the other characters that may change.
 * 2. Those are settled: each is written over its own bytes, with blanks for any it does not need.
 * 3. A kernel squeezes out the blanks and the repeated spaces.
 *
 * Each pass takes the whole chunk. Deciding block by block what is needed would be mispredicted in
 * most languages. */
#include "core/folding/folder.h"

enum {
    SLACK = 2 * RK_BLOCK, /* kernels and copies write whole blocks */
    MOST_BLOCKS = RK_MAX_CHUNK * RK_MAX_GROWTH / RK_BLOCK + 1, /* of a draft */
    COPY_STEP = 32,
    CHUNK_WORK = 32,
    CHARACTER_WORK = 8,
};

/* Offsets count from the start of the chunk. */
typedef struct {
    rk_folder *folder;
    rk_bytes source; /* from the chunk on */
    size_t len;

    /* Where characters are settled: at first in the draft itself, and in `aside` once one of them
     * has grown. From there, the first `moved` bytes have become `moved` + `grown` of the draft. */
    uint8_t *bench;
    size_t moved, grown;

    size_t searched, base_end; /* in the draft: only blanks lie from `base_end` to `searched` */

    rk_unsettled unsettled;
    uint16_t offsets[RK_MAX_CHUNK + RK_BLOCK];
    uint8_t aside[RK_MAX_CHUNK + SLACK];
    uint64_t kept[MOST_BLOCKS];
    uint16_t places[MOST_BLOCKS];
} fold_chunk;

bool rk_folder_reserve(rk_folder *folder, size_t extra) {
    const size_t needed = folder->len + extra + SLACK;
    uint8_t *const bytes = needed <= folder->capacity ? folder->bytes
                                                      : rk_reserve(folder->host, folder->bytes,
                                                                   &folder->capacity, needed, 1);
    if (bytes)
        folder->bytes = bytes;
    return bytes;
}

static uint8_t *draft_of(const fold_chunk *chunk) {
    return chunk->folder->bytes + chunk->folder->len;
}

/* Most stretches between two characters that grow take one step. */
static inline void copy_in_steps(uint8_t *to, const uint8_t *from, size_t len) {
    memcpy(to, from, COPY_STEP);
    for (size_t done = COPY_STEP; __builtin_expect(done < len, 0); done += COPY_STEP)
        memcpy(to + done, from + done, COPY_STEP);
}

/* Completes the draft of the bytes before `offset`. */
static void move_up_to(fold_chunk *chunk, size_t offset) {
    if (chunk->bench != chunk->aside)
        return;
    copy_in_steps(draft_of(chunk) + chunk->moved + chunk->grown, chunk->aside + chunk->moved,
                  offset - chunk->moved);
    chunk->moved = offset;
}

/* Makes room for the characters from `offset` on to grow. */
static bool set_aside(fold_chunk *chunk, size_t offset) {
    rk_folder *const folder = chunk->folder;
    const size_t cleared = chunk->len / RK_BLOCK + 1, most = chunk->len * RK_MAX_GROWTH;

    memcpy(chunk->aside + offset, chunk->bench + offset, chunk->len - offset);
    memset(chunk->kept + cleared, 0, (most / RK_BLOCK + 1 - cleared) * sizeof *chunk->kept);
    folder->effort.moved += chunk->len - offset;
    chunk->bench = chunk->aside;
    chunk->moved = offset;
    return rk_folder_reserve(folder, most) &&
           rk_waypoints_reserve(folder->host, &folder->trail.growths, chunk->unsettled.count);
}

static bool settle_growing(fold_chunk *chunk, size_t offset, size_t len, rk_bytes folded) {
    rk_folder *const folder = chunk->folder;
    rk_waypoints *const growths = &folder->trail.growths;

    if (chunk->bench != chunk->aside && !set_aside(chunk, offset))
        return false;
    move_up_to(chunk, offset);
    memcpy(draft_of(chunk) + offset + chunk->grown, folded.data, folded.len);
    chunk->moved = offset + len;
    chunk->grown += folded.len - len;
    growths->point[growths->count++] = (rk_waypoint){folder->drafted + chunk->moved + chunk->grown,
                                                     folder->consumed + chunk->moved};
    return true;
}

/* Unless RK_ALNUM drops them, malformed bytes stay, even one that looks like a blank. */
static void settle_malformed(fold_chunk *chunk, size_t offset) {
    const size_t in_draft = offset + chunk->grown;

    if (!(chunk->folder->options & RK_ALNUM)) {
        chunk->kept[in_draft / RK_BLOCK] |= (uint64_t)1 << in_draft % RK_BLOCK;
        return;
    }
    do
        chunk->bench[offset++] = RK_BLANK;
    while (offset < chunk->len && rk_is_continuation(chunk->source.data[offset]));
}

/* Where the last character that stays before `offset` ends, in the folder's bytes. */
static size_t end_of_base(fold_chunk *chunk, size_t offset) {
    const uint8_t *const draft = draft_of(chunk);
    size_t end = offset + chunk->grown;

    move_up_to(chunk, offset);
    while (end > chunk->searched && draft[end - 1] == RK_BLANK &&
           !(chunk->kept[(end - 1) / RK_BLOCK] >> (end - 1) % RK_BLOCK & 1))
        end--;
    if (end > chunk->searched)
        chunk->base_end = end;
    chunk->searched = offset + chunk->grown;
    return chunk->folder->len + chunk->base_end;
}

/* Makes the joining character at `offset` part of the one before, if they have a composite. */
static bool join_to_base(fold_chunk *chunk, size_t offset, uint32_t code) {
    rk_folder *const folder = chunk->folder;
    const size_t end = end_of_base(chunk, offset);
    uint32_t base;

    const size_t len = rk_utf8_decode_before((rk_bytes){folder->bytes, end}, end, &base);
    const uint32_t composite = len ? rk_unicode_compose(base, code) : 0;
    if (composite)
        rk_utf8_encode(composite, folder->bytes + end - len);
    return composite;
}

/* Settles any character. */
static bool settle_by_tables(fold_chunk *chunk, size_t offset) {
    rk_folder *const folder = chunk->folder;
    uint8_t bytes[RK_MAX_FOLDED_LEN];
    uint32_t code;
    const size_t len = rk_utf8_decode(chunk->source, offset, &code);
    size_t folded_len = len;

    if (len == 0) {
        settle_malformed(chunk, offset);
        return true;
    }
    if (folder->options & RK_LOOSE && rk_unicode_is(code, RK_CLASS_JOINING) &&
        join_to_base(chunk, offset, code)) {
        memset(bytes, RK_BLANK, RK_MAX_UTF8_LEN);
    } else {
        const rk_bytes character = {chunk->source.data + offset, len};
        folded_len = rk_spell(folder->host, &folder->speller, character, code, bytes);
    }
    if (folded_len > len)
        return settle_growing(chunk, offset, len, (rk_bytes){bytes, folded_len});
    memcpy(chunk->bench + offset, bytes, 2);
    memcpy(chunk->bench + offset + len - 2, bytes + len - 2, 2);
    return folder->host->status == RK_OK;
}

/* Settles characters from number `next` on while the speller remembers them, and returns the number
 * of the first that it leaves. This is the loop in which most languages spend their time. */
RK_SPECIALIZED size_t settle_by_memory(fold_chunk *chunk, size_t next, bool has_room) {
    rk_folder *const folder = chunk->folder;
    const rk_spelling *const spellings = folder->speller.spellings;
    const rk_bytes source = chunk->source;
    const rk_waypoint start = {folder->drafted, folder->consumed};
    const size_t count = chunk->unsettled.count;
    uint8_t *const bench = chunk->bench, *const draft = draft_of(chunk);
    rk_waypoint *growth =
        has_room ? folder->trail.growths.point + folder->trail.growths.count : NULL;
    size_t moved = chunk->moved, grown = chunk->grown;

    for (; next < count; next++) {
        const size_t offset = chunk->offsets[next];
        const uint64_t word = __builtin_expect(offset + 8 <= source.len, 1)
                                  ? rk_load8(source.data + offset)
                                  : rk_load_up_to8(source.data + offset, source.len - offset);
        const rk_spelling *const known = rk_recall_spelling(spellings, word);

        if (!known)
            break;
        const size_t len = known->len, added = known->added;
        if (__builtin_expect(added == 0, !has_room)) {
            memcpy(bench + offset, known->bytes, 2);
            memcpy(bench + offset + len - 2, known->bytes + len - 2, 2);
        } else if (has_room) { /* as settle_growing does */
            copy_in_steps(draft + moved + grown, bench + moved, offset - moved);
            memcpy(draft + offset + grown, known, sizeof *known);
            moved = offset + len;
            grown += added;
            *growth++ = (rk_waypoint){start.offset + moved + grown, start.origin + moved};
        } else {
            break;
        }
    }
    if (has_room) {
        chunk->moved = moved;
        chunk->grown = grown;
        folder->trail.growths.count = (size_t)(growth - folder->trail.growths.point);
    }
    return next;
}

RK_APART size_t settle_remembered(fold_chunk *chunk, size_t next) {
    return chunk->bench == chunk->aside ? settle_by_memory(chunk, next, true)
                                        : settle_by_memory(chunk, next, false);
}

/* The filter takes a malformed character for the well-formed one that it resembles, which only
 * RK_ALNUM treats differently. */
static void list_without_filter(fold_chunk *chunk) {
    const uint8_t *const source = chunk->source.data;

    chunk->unsettled.count = 0;
    for (size_t i = 0; i < chunk->len; i++) {
        chunk->offsets[chunk->unsettled.count] = (uint16_t)i;
        chunk->unsettled.count +=
            source[i] >= 0xC0 || (source[i] >= 0x80 && (i == 0 || source[i - 1] < 0x80));
    }
}

/* Once the filter has learnt something, most of the list may be needless, so the chunk ends before
 * the character numbered `next`. Not so if the filter forgets as much as it learns. */
static void end_after_lesson(fold_chunk *chunk, size_t next) {
    if (next < chunk->unsettled.count && chunk->folder->speller.groups_made <= RK_FILTER_GROUPS) {
        chunk->len = chunk->offsets[next];
        chunk->unsettled.count = next;
    }
}

static bool settle(fold_chunk *chunk) {
    rk_folder *const folder = chunk->folder;
    const size_t needless_before = folder->speller.needless_calls,
                 lessons = folder->speller.lessons;

    if (chunk->unsettled.irregular)
        list_without_filter(chunk);
    for (size_t next = 0; next < chunk->unsettled.count; next++) {
        if (folder->speller.spellings)
            next = settle_remembered(chunk, next);
        if (next < chunk->unsettled.count && !settle_by_tables(chunk, chunk->offsets[next]))
            return false;
        if (folder->speller.lessons != lessons && !chunk->unsettled.irregular)
            end_after_lesson(chunk, next + 1);
    }
    move_up_to(chunk, chunk->len);
    folder->effort.changed +=
        chunk->unsettled.count - (folder->speller.needless_calls - needless_before);
    return true;
}

/* Keeps the `len` bytes that the draft has given. `kept` is as for rk_trail_add. */
static inline bool accept_draft(fold_chunk *chunk, size_t len, const uint64_t *kept) {
    rk_folder *const folder = chunk->folder;
    const rk_waypoint start = {folder->dropped + folder->len, folder->drafted};
    const size_t drafted = chunk->len + chunk->grown;

    if (!rk_trail_add(folder->host, &folder->trail, start, drafted, kept, chunk->places))
        return false;
    folder->effort.chunks++;
    folder->effort.bytes += chunk->len;
    folder->effort.filtered += chunk->len - chunk->unsettled.plain;
    folder->consumed += chunk->len;
    folder->drafted += drafted;
    folder->len += len;
    return !rk_should_stop(folder->host,
                           CHUNK_WORK + chunk->len / 4 + chunk->unsettled.count * CHARACTER_WORK);
}

bool rk_folder_take_chunk(rk_folder *folder, size_t len) {
    const rk_kernels *const kernels = folder->host->kernels;
    const bool drops_ascii = folder->options & (RK_ALNUM | RK_COLLAPSING);
    fold_chunk chunk;

    if (!rk_folder_reserve(folder, len))
        return false;
    chunk.folder = folder;
    chunk.source =
        (rk_bytes){folder->source.data + folder->consumed, folder->source.len - folder->consumed};
    chunk.len = len;
    chunk.bench = draft_of(&chunk);
    chunk.moved = chunk.grown = chunk.searched = chunk.base_end = 0;
    chunk.unsettled.offsets = chunk.offsets;

    kernels->draft(&folder->speller.filter, chunk.source.data, len, folder->options, chunk.bench,
                   &chunk.unsettled);
    if (chunk.unsettled.count == 0 && !drops_ascii)
        return accept_draft(&chunk, len, NULL);
    memset(chunk.kept, 0, (len / RK_BLOCK + 1) * sizeof *chunk.kept);
    if (!settle(&chunk))
        return false;

    const size_t drafted = chunk.len + chunk.grown;
    if (!drops_ascii && !folder->speller.has_shortened)
        return accept_draft(&chunk, drafted, NULL);
    folder->effort.moved += drafted;
    const bool after_space = folder->len > 0 && folder->bytes[folder->len - 1] == ' ';
    const size_t folded = kernels->squeeze(draft_of(&chunk), drafted, folder->options, after_space,
                                           chunk.kept, chunk.places);
    return accept_draft(&chunk, folded, folded < drafted ? chunk.kept : NULL);
}
