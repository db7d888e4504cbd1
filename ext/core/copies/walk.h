/* Hashes the windows of a folded text, a batch at a time. */
#ifndef RK_CORE_WALK_H
#define RK_CORE_WALK_H

#include "core/hash.h"

enum {
    RK_WINDOW_BATCH = 64,
    RK_WIDEST_ROUGH = 32, /* characters, in a walk */
    RK_LONGEST_STEP = 16,
};

typedef struct {
    uint64_t key;        /* the hash, spread over all 64 bits */
    uint32_t start, end; /* in the folded bytes */
} rk_keyed_window;

/* Keys the 8 or more bytes from `start` to before `end` by four words of them. */
RK_SPECIALIZED rk_keyed_window rk_rough_window(rk_window_hasher hasher, const uint8_t *text,
                                               size_t start, size_t end) {
    const uint8_t *const first = text + start, *const last = text + end - 8;
    const size_t third = (end - start - 8 + 2) / 3;
    const uint64_t front = rk_load8(first) * hasher.first + rk_load8(first + third) * hasher.second;
    const uint64_t back = rk_load8(last) * hasher.first + rk_load8(last - third) * hasher.second;
    const uint64_t hash = (front ^ front >> 32) * hasher.first + back;
    return (rk_keyed_window){hash ^ hash >> 32, (uint32_t)start, (uint32_t)end};
}

/* Set the fields above `end`, and zero the rest. */
typedef struct {
    rk_host *host;
    rk_bytes text;
    bool narrow;  /* every character is one byte */
    size_t width; /* in characters */

    /* With a step of 0, the hash rolls over every window, with the random base and the modulus
     * 2^61-1, and the text must have a window. Otherwise each window that is `step` characters
     * after the last gets a rough hash, which is quicker, but which a text can make collide. */
    size_t step;
    rk_roller roller;
    size_t start; /* of the next window; at first 0, unless the hash is rough */

    size_t end;
    uint64_t hash;
} rk_window_walk;

/* Fills `windows` with the next batch and returns its size, which is 0 at the end. */
size_t rk_walk_on(rk_window_walk *walk, rk_keyed_window windows[RK_WINDOW_BATCH]);

#endif
