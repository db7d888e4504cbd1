/* The walk over a text's windows, with loops of their own for characters of one byte. */
#include "core/copies/walk.h"

enum { WALK_WORK = 32 /* for each window, with a cache miss in what is done with it */ };

/* Only a malformed character is longer than a digit. */
static uint32_t overlong_digit(rk_host *host, rk_bytes text, size_t start, size_t *offset) {
    const rk_roller roller = {.base = host->base, .modulus = RK_LANE_MODULUS};
    *offset = rk_utf8_end_of_run(host, text, *offset);
    return (uint32_t)rk_hash_digits(host, &roller, (rk_bytes){text.data + start, *offset - start},
                                    RK_BYTES);
}

/* A character's bytes as a number. With rk_next_digit, all malformed characters would collide, and
 * a text in a legacy code page may have no others. */
RK_SPECIALIZED uint32_t raw_digit(rk_host *host, rk_bytes text, bool narrow, size_t *offset) {
    const size_t start = (*offset)++;
    uint32_t digit = text.data[start];
    while (!narrow && *offset < text.len && rk_is_continuation(text.data[*offset])) {
        if (*offset - start == sizeof digit) {
            size_t end = *offset; /* so that the caller's offset can stay in a register */
            digit = overlong_digit(host, text, start, &end);
            *offset = end;
            break;
        }
        digit = digit << 8 | text.data[(*offset)++];
    }
    return digit;
}

RK_SPECIALIZED size_t roll_batch(rk_window_walk *walk, bool narrow, rk_keyed_window *windows) {
    rk_host *const host = walk->host;
    const rk_bytes text = walk->text;
    const rk_roller roller = walk->roller;
    const uint64_t multiplier = host->hasher.first;
    size_t start = walk->start, end = walk->end, count = 0;
    uint64_t hash = walk->hash, loose = hash;

    for (size_t unread = end == 0 ? walk->width : 0; unread > 0; unread--) {
        if (rk_should_stop(host, 4))
            return 0;
        hash = rk_hash_roll_loosely(&roller, &loose, 0, raw_digit(host, text, narrow, &end));
    }
    while (count < RK_WINDOW_BATCH) {
        windows[count++] = (rk_keyed_window){hash * multiplier, (uint32_t)start, (uint32_t)end};
        if (end == text.len) {
            start = end;
            break;
        }
        const uint32_t leaving = raw_digit(host, text, narrow, &start);
        hash = rk_hash_roll_loosely(&roller, &loose, leaving, raw_digit(host, text, narrow, &end));
    }
    walk->start = start;
    walk->end = end;
    walk->hash = hash;
    return count;
}

static size_t step_over_bytes(rk_window_walk *walk, rk_keyed_window *windows) {
    const rk_window_hasher hasher = walk->host->hasher;
    const rk_bytes text = walk->text;
    const size_t width = walk->width, step = walk->step;
    size_t start = walk->start, count = 0;

    for (; count < RK_WINDOW_BATCH && start + width <= text.len; start += step)
        windows[count++] = rk_rough_window(hasher, text.data, start, start + width);
    walk->start = start;
    return count;
}

/* Lists where up to `wanted` characters start, from `offset` on, and then the end of the text. It
 * has no branch on their lengths, which in most scripts could not be predicted. */
static size_t list_starts(rk_host *host, rk_bytes text, size_t offset, uint32_t *starts,
                          size_t wanted) {
    size_t count = 0;

    starts[count++] = (uint32_t)offset++;
    while (count < wanted && offset < text.len && !rk_should_stop(host, wanted - count)) {
        for (const size_t stop = rk_min(offset + wanted - count, text.len); offset < stop;
             offset++) {
            starts[count] = (uint32_t)offset;
            count += !rk_is_continuation(text.data[offset]);
        }
    }
    if (count < wanted)
        starts[count++] = (uint32_t)text.len;
    return count;
}

static size_t step_over_characters(rk_window_walk *walk, rk_keyed_window *windows) {
    const rk_window_hasher hasher = walk->host->hasher;
    const rk_bytes text = walk->text;
    const size_t width = walk->width, step = walk->step;
    uint32_t starts[RK_WINDOW_BATCH * RK_LONGEST_STEP + RK_WIDEST_ROUGH];
    const size_t listed =
        list_starts(walk->host, text, walk->start, starts, RK_WINDOW_BATCH * step + width);
    size_t at = 0, count = 0;

    for (; count < RK_WINDOW_BATCH && at + width < listed; at += step)
        windows[count++] = rk_rough_window(hasher, text.data, starts[at], starts[at + width]);
    walk->start = at < listed ? starts[at] : text.len;
    return count;
}

/* Whether the `len` characters from `offset` on are a byte each, as most are in many a text that
 * has a few others. */
static bool is_narrow_at(const rk_window_walk *walk, size_t offset, size_t len) {
    len = rk_min(len + 1, walk->text.len - offset);
    return walk->narrow ||
           walk->host->kernels->count_characters(walk->text.data + offset, len) == len;
}

size_t rk_walk_on(rk_window_walk *walk, rk_keyed_window windows[RK_WINDOW_BATCH]) {
    const size_t start = walk->start, batch = RK_WINDOW_BATCH;
    size_t count;

    if (start >= walk->text.len)
        return 0;
    if (walk->step > 0)
        count = is_narrow_at(walk, start, batch * walk->step + walk->width)
                    ? step_over_bytes(walk, windows)
                    : step_over_characters(walk, windows);
    else if (walk->narrow || (walk->end > 0 && is_narrow_at(walk, start, batch) &&
                              is_narrow_at(walk, walk->end, batch)))
        count = roll_batch(walk, true, windows);
    else
        count = roll_batch(walk, false, windows);
    return rk_should_stop(walk->host, count * WALK_WORK) ? 0 : count;
}
