/* Slides a window over the matches. It starts at each match in turn, and counts those that end
 * inside it. Matches come by their start, so they wait in a heap until the window reaches their
 * end. Memory goes by the matches of one window, not of the text. */
#include "core/snippet.h"

#include "core/tally.h"
#include "core/utf8.h"

enum {
    /* Only so many of the matches at one start are weighed, so that a set like a, aa, aaa and so on
     * cannot multiply the time. */
    MOST_AT_ONE_START = 16,
    WEIGHING_WORK = 32,
};

typedef struct {
    rk_stretch bytes;
    size_t start, end; /* in units from the first match */
    size_t search_from;
    uint32_t key, copies;
} placed_match;

typedef struct {
    placed_match *item;
    size_t count, capacity;
} placed_list;

typedef struct {
    size_t patterns;
    uint64_t matches;
} snippet_score;

typedef struct {
    rk_matches *matches;
    size_t width;

    /* What has been read. */
    rk_odometer to_start, to_end;
    size_t last_offset, at_this_start;
    size_t reach;       /* the greatest end so far */
    size_t search_from; /* the last match that stands a whole width behind all before it */

    placed_list queue; /* those that start in the window are the items from `head` on */
    size_t head;
    placed_list waiting; /* those of them that end beyond it, as a heap by their ends */

    rk_tally counts;
    snippet_score score, best_score;
    size_t counted_until; /* the greatest end that was counted, in bytes */
    rk_snippet best;
} snippet_window;

static void place_match(snippet_window *window, const rk_match *match, placed_match *placed) {
    rk_matches *const matches = window->matches;
    const size_t until = match->offset + match->len;

    *placed = (placed_match){
        .bytes = {match->offset, until},
        .start = rk_units_before(matches->host, &window->to_start, matches->text, matches->options,
                                 match->offset),
        .end =
            rk_units_before(matches->host, &window->to_end, matches->text, matches->options, until),
        .key = (uint32_t)(match->key - matches->engine.keys),
        .copies = (uint32_t)match->copies,
    };
    if (placed->start > window->reach && placed->start - window->reach >= window->width)
        window->search_from = match->offset;
    placed->search_from = window->search_from;
    window->reach = rk_max(window->reach, placed->end);

    window->at_this_start = match->offset == window->last_offset ? window->at_this_start + 1 : 1;
    window->last_offset = match->offset;
    if (window->at_this_start == MOST_AT_ONE_START)
        rk_matches_skip_shorter(matches);
}

static bool append_placed(rk_host *host, placed_list *list, const placed_match *placed) {
    placed_match *const items =
        rk_reserve(host, list->item, &list->capacity, list->count + 1, sizeof *items);
    if (!items)
        return false;
    list->item = items;
    items[list->count++] = *placed;
    return true;
}

static bool push_waiting(rk_host *host, placed_list *heap, const placed_match *placed) {
    size_t at = heap->count;

    if (!append_placed(host, heap, placed))
        return false;
    for (; at > 0 && heap->item[(at - 1) / 2].end > placed->end; at = (at - 1) / 2)
        heap->item[at] = heap->item[(at - 1) / 2];
    heap->item[at] = *placed;
    return true;
}

static void pop_waiting(placed_list *heap) {
    const placed_match last = heap->item[--heap->count];
    size_t at = 0;

    for (size_t child; (child = 2 * at + 1) < heap->count; at = child) {
        child += child + 1 < heap->count && heap->item[child + 1].end < heap->item[child].end;
        if (heap->item[child].end >= last.end)
            break;
        heap->item[at] = heap->item[child];
    }
    heap->item[at] = last;
}

/* Adds the match to the score, or takes it off. */
static bool score_match(snippet_window *window, const placed_match *placed, bool entering) {
    uint32_t *const count = rk_tally_of(&window->counts, placed->key);

    if (!count)
        return false;
    if (entering) {
        window->score.patterns += (*count)++ == 0;
        window->score.matches += placed->copies;
        window->counted_until = rk_max(window->counted_until, placed->bytes.until);
    } else {
        window->score.patterns -= --*count == 0;
        window->score.matches -= placed->copies;
    }
    return !rk_should_stop(window->matches->host, WEIGHING_WORK);
}

/* Weighs the window that starts at the head of the queue, and moves on. */
static bool weigh_window(snippet_window *window) {
    placed_list *const queue = &window->queue, *const waiting = &window->waiting;
    const placed_match head = queue->item[window->head++];

    while (waiting->count > 0 && waiting->item[0].end - head.start <= window->width) {
        if (!score_match(window, &waiting->item[0], true))
            return false;
        pop_waiting(waiting);
    }
    /* No match that has left ends last in a new best, or its own window would have been better. */
    const snippet_score score = window->score, best = window->best_score;
    if (score.patterns != best.patterns ? score.patterns > best.patterns
                                        : score.matches > best.matches) {
        window->best_score = score;
        window->best = (rk_snippet){{head.bytes.from, window->counted_until}, head.search_from};
    }
    if (window->head > queue->count / 2) {
        queue->count -= window->head;
        memmove(queue->item, queue->item + window->head, queue->count * sizeof head);
        window->head = 0;
    }
    return score_match(window, &head, false);
}

/* Weighs the windows that end before `start`, which have all their matches. */
static bool weigh_windows_before(snippet_window *window, size_t start) {
    while (window->head < window->queue.count &&
           start - window->queue.item[window->head].start >= window->width) {
        if (!weigh_window(window))
            return false;
    }
    return true;
}

/* A match that ends in the window at hand ends in all those that follow. */
static bool admit_match(snippet_window *window, const placed_match *placed) {
    rk_host *const host = window->matches->host;

    if (!weigh_windows_before(window, placed->start) ||
        !append_placed(host, &window->queue, placed))
        return false;
    return placed->end - window->queue.item[window->head].start <= window->width
               ? score_match(window, placed, true)
               : push_waiting(host, &window->waiting, placed);
}

/* The stretch from the first to the last of the best matches. If every match is too long, it is
 * the first byte of the first. */
static rk_snippet best_matches(rk_matches *matches, rk_match match, size_t width) {
    rk_host *const host = matches->host;
    snippet_window window = {.matches = matches,
                             .width = width,
                             .to_start.offset = match.offset,
                             .to_end.offset = match.offset,
                             .last_offset = SIZE_MAX,
                             .search_from = match.offset,
                             .best = {{match.offset, match.offset + 1}, match.offset}};
    bool going = true;

    rk_tally_init(&window.counts, host);
    do {
        placed_match placed;
        place_match(&window, &match, &placed);
        going = placed.end - placed.start > width || admit_match(&window, &placed);
    } while (going && rk_matches_next(matches, &match));
    if (going)
        weigh_windows_before(&window, SIZE_MAX);

    rk_tally_free(&window.counts);
    rk_release(host, window.queue.item);
    rk_release(host, window.waiting.item);
    return window.best;
}

rk_snippet rk_choose_snippet(rk_matches *matches, rk_bytes text, size_t width) {
    rk_host *const host = matches->host;
    rk_match first;

    if (text.len <= width)
        return (rk_snippet){{0, text.len}, 0};
    if (!rk_matches_start(matches, text, 0, text.len) || !rk_matches_next(matches, &first))
        return (rk_snippet){rk_cut_beginning(host, text, matches->options, width), text.len};

    rk_snippet snippet = best_matches(matches, first, width);
    if (host->status == RK_OK)
        snippet.shown = rk_cut_around(host, text, matches->options, snippet.shown, width);
    return snippet;
}
