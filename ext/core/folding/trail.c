/* A bit for each byte of the draft says whether it was dropped, and a point for each character
 * that grew says by how much. Most texts need few of either. */
#include "core/folding/trail.h"

#include "core/utf8.h"

void rk_trail_free(const rk_host *host, rk_trail *trail) {
    rk_release(host, trail->spans.point);
    rk_release(host, trail->kept);
    rk_release(host, trail->growths.point);
}

bool rk_waypoints_reserve(rk_host *host, rk_waypoints *points, size_t extra) {
    rk_waypoint *const point =
        rk_reserve(host, points->point, &points->capacity, points->count + extra, sizeof *point);
    if (point)
        points->point = point;
    return point;
}

static bool reserve_spans(rk_host *host, rk_trail *trail, size_t extra) {
    const size_t needed = trail->spans.count + extra;
    if (needed <= trail->kept_capacity && needed <= trail->spans.capacity)
        return true;
    uint64_t *const kept =
        rk_reserve(host, trail->kept, &trail->kept_capacity, needed, sizeof *kept);
    if (kept)
        trail->kept = kept;
    return kept && rk_waypoints_reserve(host, &trail->spans, extra);
}

static bool ends_in_step(const rk_trail *trail, rk_waypoint next) {
    if (trail->spans.count == 0 || trail->kept[trail->spans.count - 1] != RK_ALL_KEPT)
        return false;
    const rk_waypoint last = trail->spans.point[trail->spans.count - 1];
    return next.origin - last.origin == next.offset - last.offset;
}

bool rk_trail_add(rk_host *host, rk_trail *trail, rk_waypoint start, size_t len,
                  const uint64_t *kept, const uint16_t *places) {
    const size_t blocks = kept ? (len + RK_BLOCK - 1) / RK_BLOCK : 1;
    if (!reserve_spans(host, trail, blocks))
        return false;

    rk_waypoint *const points = trail->spans.point;
    uint64_t *const masks = trail->kept;
    size_t count = trail->spans.count;
    uint64_t needless = ends_in_step(trail, start) ? RK_ALL_KEPT : 0;
    /* Each span is written and then perhaps not counted, since a branch would be mispredicted. */
    for (size_t i = 0; i < blocks; i++) {
        const uint64_t bits = masks[count] = kept ? kept[i] : RK_ALL_KEPT;
        points[count] =
            (rk_waypoint){start.offset + (kept ? places[i] : 0), start.origin + i * RK_BLOCK};
        count += (bits != 0) & (bits != needless);
        needless = bits == RK_ALL_KEPT ? RK_ALL_KEPT : 0;
    }
    trail->spans.count = count;
    return true;
}

/* The index of the last point at or before `offset`, or 0 if there is none. */
static size_t waypoint_before(const rk_waypoints *points, uint64_t offset) {
    size_t first = 0;
    for (size_t count = points->count; count > 1; count -= count / 2) {
        const size_t middle = first + count / 2;
        first = points->point[middle].offset <= offset ? middle : first;
    }
    return first;
}

static void drop_waypoints(rk_waypoints *points, size_t count) {
    if (count == 0)
        return;
    points->count -= count;
    memmove(points->point, points->point + count, points->count * sizeof *points->point);
}

/* How many bytes of `counts`, which are at most 64, are at most `limit`. */
static size_t count_up_to(uint64_t counts, size_t limit) {
    const uint64_t flags = ((limit * RK_EACH_BYTE | RK_HIGH_BITS) - counts) & RK_HIGH_BITS;
    return (size_t)((flags >> 7) * RK_EACH_BYTE >> 56);
}

/* The position of the set bit that has `rank` set bits below it. Running sums over the bytes find
 * its byte, and then those over that byte's bits its place. */
static size_t select_bit(uint64_t bits, size_t rank) {
    const uint64_t twos = bits - (bits >> 1 & 0x55 * RK_EACH_BYTE);
    const uint64_t fours = (twos & 0x33 * RK_EACH_BYTE) + (twos >> 2 & 0x33 * RK_EACH_BYTE);
    const uint64_t sums = ((fours + (fours >> 4)) & 0x0F * RK_EACH_BYTE) * RK_EACH_BYTE;
    const size_t shift = 8 * count_up_to(sums, rank);
    const uint64_t spread = (bits >> shift & 0xFF) * RK_EACH_BYTE & UINT64_C(0x8040201008040201);
    const uint64_t ones = ((spread + 0x7F * RK_EACH_BYTE) & RK_HIGH_BITS) >> 7;

    return shift + count_up_to(ones * RK_EACH_BYTE, rank - (size_t)(sums << 8 >> shift & 0xFF));
}

static uint64_t draft_offset(const rk_trail *trail, size_t span, uint64_t folded) {
    const rk_waypoint start = trail->spans.point[span];
    const uint64_t rank = folded - start.offset, kept = trail->kept[span];
    return start.origin + (kept == RK_ALL_KEPT ? rank : select_bit(kept, (size_t)rank));
}

/* `passed` growths end at or before `draft`. What the next one added comes from its last byte. */
static size_t source_offset(const rk_waypoints *growths, size_t passed, uint64_t draft) {
    const rk_waypoint last = passed > 0 ? growths->point[passed - 1] : (rk_waypoint){0, 0};
    const uint64_t in_step = last.origin + (draft - last.offset);
    const bool added = passed < growths->count && in_step >= growths->point[passed].origin;
    return (size_t)(added ? growths->point[passed].origin - 1 : in_step);
}

void rk_trail_drop(rk_trail *trail, uint64_t folded) {
    const size_t span = waypoint_before(&trail->spans, folded);

    drop_waypoints(&trail->growths,
                   waypoint_before(&trail->growths, draft_offset(trail, span, folded)));
    drop_waypoints(&trail->spans, span);
    memmove(trail->kept, trail->kept + span, trail->spans.count * sizeof *trail->kept);
}

size_t rk_trail_search(const rk_trail *trail, uint64_t folded) {
    const rk_waypoints *const growths = &trail->growths;
    const uint64_t draft = draft_offset(trail, waypoint_before(&trail->spans, folded), folded);

    if (growths->count == 0)
        return (size_t)draft;
    const size_t nearest = waypoint_before(growths, draft);
    return source_offset(growths, nearest + (growths->point[nearest].offset <= draft), draft);
}

bool rk_trail_mark_heads(rk_host *host, const rk_trail *trail, const uint8_t *source, size_t len,
                         uint64_t *heads) {
    const rk_waypoints spans = trail->spans, growths = trail->growths;
    uint64_t word = 0;
    size_t offset = 0, passed = 0;

    for (size_t i = 0; i < spans.count; i++) {
        const size_t end = i + 1 < spans.count ? (size_t)spans.point[i + 1].offset : len;
        uint64_t start = spans.point[i].origin;

        for (uint64_t kept = trail->kept[i]; offset < end; offset++) {
            const uint64_t draft = kept == RK_ALL_KEPT ? start++ : start + rk_lowest_bit(kept);
            kept &= kept == RK_ALL_KEPT ? kept : kept - 1;
            while (passed < growths.count && growths.point[passed].offset <= draft)
                passed++;
            word |= (uint64_t)!rk_is_continuation(source[source_offset(&growths, passed, draft)])
                    << offset % 64;
            if (offset % 64 == 63) {
                heads[offset / 64] = word;
                word = 0;
                if (rk_should_stop(host, RK_BLOCK))
                    return false;
            }
        }
    }
    heads[offset / 64] = word;
    return true;
}
