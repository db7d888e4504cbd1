/* Hashes only suggest places; every decision is taken on the bytes. */
#include "core/copies/grow.h"

#include "core/copies/agree.h"
#include "core/copies/scout.h"

enum { PLACE_WORK = 100 }; /* allows for a cache miss */

/* How many bytes agree before `end` in the text and `source_end` in the source.
 *
 * Long passages may overlap in all but a byte, and comparing each in full would be quadratic. But
 * where the text was just confirmed to equal one place in the source, the question is how far two
 * places in the source agree, and a repetitive text keeps asking that about the same two. */
static size_t reach_back(rk_grower *grower, size_t end, size_t source_end) {
    const uint8_t *const a = grower->text->folded.data + end;
    const uint8_t *const b = grower->source->folded.data + source_end;
    const size_t limit = rk_min(end, source_end);
    const size_t gap = end - grower->latest.end,
                 confirmed = grower->latest.end - grower->latest.start;

    if (confirmed <= RK_WORTH_A_MEMO || limit <= gap + RK_WORTH_A_MEMO)
        return rk_agree_before(grower->host, a, b, 0, limit);
    size_t len = rk_agree_before(grower->host, a, b, 0, gap + RK_WORTH_A_MEMO);
    if (len < gap + RK_WORTH_A_MEMO)
        return len;

    const uint64_t pair = (uint64_t)grower->latest.source_end << 32 | (source_end - gap);
    size_t *const overlap = rk_memo_distance(grower->host, grower->overlaps, pair);
    if (!overlap)
        return 0;
    len =
        rk_agree_before(grower->host, a, b, rk_max(len, gap + rk_min(*overlap, confirmed)), limit);
    *overlap = rk_max(*overlap, rk_min(len - gap, confirmed));
    return len;
}

/* Grows a window that ends at `source_end` in the source, and agrees for `before` bytes, to the
 * outermost places that split a character on neither side. Fails if those are inside it. Widens
 * `*reach` to what it has looked at. */
static bool grow_window(const rk_grower *grower, rk_keyed_window window, size_t source_end,
                        size_t before, rk_reach *reach, rk_passage *passage) {
    const rk_bytes text = grower->text->folded, source = grower->source->folded;
    const size_t end = window.end, len = window.end - window.start;

    reach->before = rk_max(reach->before, before - len);
    for (; !rk_is_common_edge(grower, end - before, source_end - before); before--) {
        if (before == len || rk_should_stop(grower->host, 2))
            return false;
    }
    size_t after = rk_agree_after(grower->host, text.data + end, source.data + source_end,
                                  rk_min(text.len - end, source.len - source_end));
    reach->after = rk_max(reach->after, after);
    for (; !rk_is_common_edge(grower, end + after, source_end + after); after--) {
        if (after == 0 || rk_should_stop(grower->host, 2))
            return false;
    }
    *passage = (rk_passage){(uint32_t)(end - before), (uint32_t)(end + after),
                            (uint32_t)(source_end + after)};
    return true;
}

static bool starts_sooner(rk_passage a, rk_passage b) {
    return a.start < b.start || (a.start == b.start && a.end > b.end);
}

static bool ends_later(rk_passage a, rk_passage b) {
    return a.end > b.end || (a.end == b.end && a.start < b.start);
}

/* Moves on to the next place where the window stands, and gives the bytes that agree up to its end
 * there. In one text, only earlier places count. */
static bool next_place(rk_grower *grower, rk_keyed_window window, rk_namesakes *namesakes,
                       size_t *source_end, size_t *before) {
    const size_t len = window.end - window.start;
    const size_t limit = grower->source == grower->text ? window.end : SIZE_MAX;

    while (rk_namesakes_next(namesakes, source_end) && *source_end < limit &&
           !rk_should_stop(grower->host, PLACE_WORK)) {
        *before = reach_back(grower, window.end, *source_end);
        if (*before >= len && rk_document_is_between(grower->source, *source_end - len))
            return true;
    }
    return false;
}

/* The passage at the first of the remaining places that splits no character. */
static rk_passage first_passage(rk_grower *grower, rk_keyed_window window, rk_namesakes namesakes,
                                size_t source_end) {
    rk_dead_end *const record =
        rk_dead_end_for(&grower->dead_ends, grower->text, window, source_end);
    rk_passage passage = {0};
    size_t before;

    if (!record)
        return passage;
    if (record->untried)
        namesakes.next = record->untried;
    for (rk_reach reach = record->reach;
         next_place(grower, window, &namesakes, &source_end, &before) &&
         !grow_window(grower, window, source_end, before, &reach, &passage);) {
        record->untried = namesakes.next;
        record->reach = reach;
    }
    return passage;
}

rk_passage rk_best_passage(rk_grower *grower, rk_keyed_window window, rk_namesakes namesakes) {
    rk_passage soonest = {.start = UINT32_MAX}, latest = {0}, confirmed = grower->latest, passage;
    rk_reach reach = {0};
    size_t places = 0, source_end, before;

    while (places <= RK_RARE_WINDOW && !(grower->any_will_do && latest.end > 0) &&
           next_place(grower, window, &namesakes, &source_end, &before)) {
        places++;
        confirmed = (rk_passage){window.start, window.end, (uint32_t)source_end};
        if (grow_window(grower, window, source_end, before, &reach, &passage)) {
            soonest = starts_sooner(passage, soonest) ? passage : soonest;
            latest = ends_later(passage, latest) ? passage : latest;
        }
    }
    if (places > RK_RARE_WINDOW && latest.end == 0 && namesakes.next < namesakes.stop)
        latest = first_passage(grower, window, namesakes, confirmed.source_end);
    passage = places <= RK_RARE_WINDOW ? soonest : latest;
    grower->latest = passage.end > 0 ? passage : confirmed;
    return passage;
}
