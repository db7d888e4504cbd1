/* Winnowing as a stream: fold a block, hash a batch of its windows, pick from the batch. Picking
 * takes a constant time for each window, whatever `w` is and however the hashes are ordered. */
#include "core/copies/winnow.h"

enum { WINNOW_BLOCK = 1 << 14, WINNOW_WORK = 8 /* for each window */ };

static const rk_fingerprint no_fingerprint = {UINT64_MAX, 0};

void rk_winnower_free(rk_winnower *winnower) {
    rk_folder_free(&winnower->folder);
    rk_release(winnower->folder.host, winnower->ring);
}

void rk_winnower_start(rk_winnower *winnower, rk_bytes text, uint64_t k, uint64_t w,
                       unsigned options) {
    const rk_roller roller = k == winnower->k
                                 ? winnower->window.roller
                                 : rk_roller_make(RK_DEFAULT_BASE, RK_DEFAULT_MODULUS, k);
    rk_folder_start(&winnower->folder, text, 0, options);
    winnower->window = (rk_window){.roller = roller, .options = options};
    winnower->k = winnower->unread = k;
    winnower->w = w;
    winnower->hashed = winnower->turn = winnower->picked_count = winnower->handed_out = 0;
    winnower->recent = winnower->kept = no_fingerprint;
    winnower->first = winnower->after = (rk_winnow_mark){0, 0};
}

/* Marks only move forward, so that all their moves take linear time. */
static bool move_mark(const rk_winnower *winnower, rk_winnow_mark *mark, uint64_t index) {
    const rk_window *const window = &winnower->window;
    if (index > mark->index) {
        const uint64_t count = index - mark->index;
        const size_t offset =
            window->options & RK_BYTES
                ? mark->offset + (size_t)count
                : rk_utf8_forward(winnower->folder.host, window->text, mark->offset, count);
        if (offset == SIZE_MAX)
            return false;
        *mark = (rk_winnow_mark){index, offset};
    }
    return true;
}

/* Drops the bytes before the oldest window that may yet be picked. */
static bool drop_winnowed(rk_winnower *winnower) {
    if (winnower->hashed > winnower->w &&
        !move_mark(winnower, &winnower->first, winnower->hashed - winnower->w))
        return false;
    const size_t count = winnower->first.offset;
    if (winnower->after.offset < count)
        winnower->after = winnower->first;
    rk_folder_drop(&winnower->folder, count);
    winnower->first.offset = 0;
    winnower->after.offset -= count;
    winnower->window.start -= count;
    winnower->window.end -= count;
    return true;
}

/* Folds at least as much as was kept, which pays for having moved that. */
static bool fold_next_block(rk_winnower *winnower) {
    rk_folder *const folder = &winnower->folder;
    if (!drop_winnowed(winnower) || !rk_folder_fill(folder, rk_max(WINNOW_BLOCK, folder->len)))
        return false;

    /* Continuation bytes in the next block would change the last character, so it waits. */
    size_t len = folder->len;
    if (!rk_folder_is_done(folder) && !(folder->options & RK_BYTES)) {
        while (len > 0 && rk_is_continuation(folder->bytes[--len])) {
            if (rk_should_stop(folder->host, 1))
                return false;
        }
    }
    winnower->window.text = (rk_bytes){folder->bytes, len};
    return true;
}

/* Reads on in the first window. Returns 1, with its hash in `hashes`, when that is complete. */
static size_t hash_first_window(rk_winnower *winnower, uint64_t *hashes) {
    rk_window *const window = &winnower->window;
    uint64_t loose = window->hash;

    for (size_t i = 0;
         i < RK_WINNOW_BATCH && winnower->unread > 0 && window->end < window->text.len; i++) {
        const uint32_t digit =
            rk_next_digit(winnower->folder.host, window->text, window->options, &window->end);
        window->hash = hashes[0] = rk_hash_roll_loosely(&window->roller, &loose, 0, digit);
        winnower->unread--;
    }
    return winnower->unread == 0;
}

static size_t roll_characters(rk_host *host, rk_window *window, uint64_t *hashes) {
    const rk_roller roller = window->roller;
    const rk_bytes text = window->text;
    size_t start = window->start, end = window->end, count = 0;
    uint64_t loose = window->hash;

    do {
        const uint32_t leaving = rk_next_digit(host, text, 0, &start);
        hashes[count++] =
            rk_hash_roll_loosely(&roller, &loose, leaving, rk_next_digit(host, text, 0, &end));
    } while (count < RK_WINNOW_BATCH && end < text.len);
    window->start = start;
    window->end = end;
    window->hash = hashes[count - 1];
    return count;
}

RK_APART size_t roll_bytes(rk_window *window, uint64_t *hashes) {
    const rk_roller roller = window->roller;
    const uint8_t *const leaving = window->text.data + window->start;
    const uint8_t *const entering = window->text.data + window->end;
    const size_t count = rk_min(RK_WINNOW_BATCH, window->text.len - window->end);
    uint64_t hash = window->hash, loose = hash;

    for (size_t i = 0; i < count; i++)
        hashes[i] = hash = rk_hash_roll_loosely(&roller, &loose, leaving[i], entering[i]);
    window->start += count;
    window->end += count;
    window->hash = hash;
    return count;
}

/* Whether a batch of digits from `offset` on are their own bytes. The byte after them counts. */
static bool is_ascii_batch(rk_bytes text, size_t offset) {
    const size_t end = rk_min(offset + RK_WINNOW_BATCH + 1, text.len);
    uint64_t bits = 0;
    for (; offset < end; offset += 8)
        bits |= rk_load_up_to8(text.data + offset, end - offset);
    return !(bits & RK_HIGH_BITS);
}

/* Hashes the next windows at hand, and returns how many they are. */
static size_t hash_batch(rk_winnower *winnower, uint64_t hashes[RK_WINNOW_BATCH]) {
    rk_window *const window = &winnower->window;
    if (winnower->unread > 0)
        return hash_first_window(winnower, hashes);
    if (window->options & RK_BYTES ||
        (is_ascii_batch(window->text, window->start) && is_ascii_batch(window->text, window->end)))
        return roll_bytes(window, hashes);
    return roll_characters(winnower->folder.host, window, hashes);
}

/* Field by field, so that it compiles to no branch, which the hashes would make unpredictable. */
static rk_fingerprint least_print(rk_fingerprint left, rk_fingerprint right) {
    const uint64_t left_mask = -(uint64_t)(left.hash < right.hash);
    return (rk_fingerprint){left.hash < right.hash ? left.hash : right.hash,
                            right.index ^ ((left.index ^ right.index) & left_mask)};
}

static bool close_round(rk_host *host, rk_fingerprint *ring, size_t w) {
    rk_fingerprint least = no_fingerprint;
    for (size_t i = w; i-- > 0;) {
        ring[i] = least = least_print(ring[i], least);
        if (i % WINNOW_BLOCK == WINNOW_BLOCK - 1 && rk_should_stop(host, WINNOW_BLOCK))
            return false;
    }
    return true;
}

RK_APART bool pick_from_batch(rk_winnower *winnower, const uint64_t *hashes, size_t count) {
    rk_host *const host = winnower->folder.host;
    const uint64_t w = winnower->w;
    uint64_t hashed = winnower->hashed;
    rk_fingerprint recent = winnower->recent, kept = winnower->kept;
    size_t turn = winnower->turn, picked_count = 0;

    rk_fingerprint *const ring =
        rk_reserve(host, winnower->ring, &winnower->ring_capacity,
                   (size_t)(w < hashed + count ? w : hashed + count), sizeof *ring);
    if (!ring)
        return false;
    winnower->ring = ring;

    for (size_t i = 0; i < count; i++) {
        ring[turn] = (rk_fingerprint){hashes[i], hashed++};
        recent = least_print(recent, ring[turn]);
        if (++turn == w) {
            if (!close_round(host, ring, turn))
                return false;
            turn = 0;
            recent = no_fingerprint;
        }
        if (((hashes[i] < kept.hash) | (hashed - kept.index > w)) && hashed >= w)
            winnower->picked[picked_count++] = kept = least_print(ring[turn], recent);
    }
    winnower->hashed = hashed;
    winnower->recent = recent;
    winnower->kept = kept;
    winnower->turn = turn;
    winnower->picked_count = picked_count;
    return true;
}

/* A text with fewer than `w` windows gives its least, once. */
static bool pick_from_short_text(rk_winnower *winnower) {
    if (winnower->hashed == 0 || winnower->kept.hash != no_fingerprint.hash)
        return false;
    winnower->picked[winnower->picked_count++] = winnower->kept = winnower->recent;
    return true;
}

bool rk_winnower_advance(rk_winnower *winnower) {
    uint64_t hashes[RK_WINNOW_BATCH];

    winnower->picked_count = winnower->handed_out = 0;
    while (winnower->picked_count == 0) {
        if (winnower->window.end < winnower->window.text.len) {
            const size_t count = hash_batch(winnower, hashes);
            if (!pick_from_batch(winnower, hashes, count) ||
                rk_should_stop(winnower->folder.host, RK_WINNOW_BATCH * WINNOW_WORK))
                return false;
        } else if (rk_folder_is_done(&winnower->folder)) {
            return pick_from_short_text(winnower);
        } else if (!fold_next_block(winnower)) {
            return false;
        }
    }
    return true;
}

size_t rk_winnower_origin(rk_winnower *winnower, rk_fingerprint fingerprint) {
    if (!move_mark(winnower, &winnower->first, fingerprint.index))
        return 0;
    return rk_folder_origin(&winnower->folder, winnower->first.offset);
}

size_t rk_winnower_end(rk_winnower *winnower, rk_fingerprint fingerprint) {
    if (!move_mark(winnower, &winnower->after, fingerprint.index + winnower->k))
        return 0;
    const size_t offset = winnower->after.offset;
    const size_t end = rk_folder_end(&winnower->folder, offset);
    return end != SIZE_MAX ? end : rk_folder_origin(&winnower->folder, offset - 1) + 1;
}
