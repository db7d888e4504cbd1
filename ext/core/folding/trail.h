/* The way back from the folded text to its source, by way of the draft: the text in which each
 * character is folded already, but none has become shorter. */
#ifndef RK_CORE_TRAIL_H
#define RK_CORE_TRAIL_H

#include "core/host.h"

/* An offset in one text, and the offset in the text before it that it came from. */
typedef struct {
    uint64_t offset, origin;
} rk_waypoint;

/* Ascending. Between two of them, both texts go on in step. */
typedef struct {
    rk_waypoint *point;
    size_t count, capacity;
} rk_waypoints;

#define RK_ALL_KEPT UINT64_MAX /* any number of bytes in a row */

/* Zero it before its first use. */
typedef struct {
    rk_waypoints spans; /* from the folded text to the draft */
    uint64_t *kept;     /* for each span, a bit for each byte of the draft that stayed */
    size_t kept_capacity;

    rk_waypoints growths; /* from the draft to the source, at the end of each character that grew */
} rk_trail;

void rk_trail_free(const rk_host *host, rk_trail *trail);

/* Makes room for `extra` more points. */
bool rk_waypoints_reserve(rk_host *host, rk_waypoints *points, size_t extra);

/* Records that the `len` bytes of the draft at `start.origin` gave the folded ones from
 * `start.offset` on. `kept` and `places` are from the squeeze kernel; `kept` is NULL if all
 * bytes stayed. */
bool rk_trail_add(rk_host *host, rk_trail *trail, rk_waypoint start, size_t len,
                  const uint64_t *kept, const uint16_t *places);

/* Forgets the way back from the bytes before `folded`. */
void rk_trail_drop(rk_trail *trail, uint64_t folded);

size_t rk_trail_search(const rk_trail *trail, uint64_t folded);

/* As rk_folder_origin, for an offset that counts from the start of the fold. Where no character has
 * changed its length, there is nothing to search. */
static inline size_t rk_trail_origin(const rk_trail *trail, uint64_t folded) {
    if (trail->spans.count > 1 || trail->kept[0] != RK_ALL_KEPT || trail->growths.count > 0)
        return rk_trail_search(trail, folded);
    return (size_t)(trail->spans.point->origin + (folded - trail->spans.point->offset));
}

/* As rk_folder_mark_heads, for the `len` bytes that `source` gave. */
bool rk_trail_mark_heads(rk_host *host, const rk_trail *trail, const uint8_t *source, size_t len,
                         uint64_t *heads);

#endif
