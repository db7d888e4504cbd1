/* The one place that picks the filter. A sweep by the lanes or the seeds costs about the same on
 * any text, and so does judging every end. The pieces cost next to nothing until they are found, so
 * they are used for as long as they are the cheaper, and tried again after a pause. Their account
 * lasts from text to text. */
#include "core/near/near.h"

enum {
    FOLDED_AT_ONCE = 1 << 14, /* stays in the L1 cache */
    /* In cycles. */
    JUDGING_CYCLES = 10,  /* for one end and pattern */
    LANE_CALL_ENDS = 512, /* setting the lanes up costs about as much as so many ends */
    SMALL_DEBT = 1 << 13,
    PAUSE_PER_DEBT = 32, /* so trying the pieces in vain adds 3% */
};

void rk_near_init(rk_near *near, rk_host *host) {
    *near = (rk_near){.host = host, .text.folder.host = host, .judge.host = host};
    rk_pieces_init(&near->pieces, host);
}

void rk_near_free(rk_near *near) {
    rk_near_patterns_free(near->host, &near->patterns);
    rk_folder_free(&near->text.folder);
    rk_judge_free(&near->judge);
    rk_lanes_free(near->host, &near->lanes);
    rk_seeds_free(near->host, &near->seeds);
    rk_pieces_free(&near->pieces);
}

/* The pieces start out paused for what cutting them costs, so a short text never pays for that. */
static bool prepare_filters(rk_near *near) {
    const rk_near_patterns *const patterns = &near->patterns;

    rk_pieces_forget(&near->pieces);
    near->debt = 0;
    near->pause = rk_pieces_cost(patterns);
    if (patterns->count == 0)
        return true;
    if (!rk_judge_prepare(&near->judge, patterns, &near->text) ||
        !rk_lanes_prepare(near->host, &near->lanes, patterns) ||
        !rk_seeds_prepare(near->host, &near->seeds, patterns))
        return false;
    near->sweep = near->lanes.most_ends ? RK_SWEEP_LANES : RK_NO_SWEEP;
    if (near->seeds.pair_count &&
        (!near->lanes.most_ends || near->seeds.kilo_cost < near->lanes.kilo_cost))
        near->sweep = RK_SWEEP_SEEDS;
    return true;
}

bool rk_near_prepare(rk_near *near, rk_bytes pattern, uint64_t k, unsigned options) {
    rk_near_patterns_reset(&near->patterns, k, options);
    return rk_near_patterns_add(&near->patterns, &near->text.folder, pattern, 0) &&
           prepare_filters(near);
}

bool rk_near_prepare_set(rk_near *near, const rk_records *set, uint64_t k, unsigned options) {
    rk_near_patterns_reset(&near->patterns, k, options);
    for (size_t next = 0; next < set->len;) {
        const size_t record = next;
        const rk_bytes pattern = rk_records_read(set, &next).pattern;
        if (!rk_near_patterns_add(&near->patterns, &near->text.folder, pattern, record))
            return false;
    }
    return prepare_filters(near);
}

void rk_near_start(rk_near *near, rk_bytes text) {
    rk_near_text_start(&near->text, text, near->patterns.options);
    near->searched = near->judge.rows.count = 0;
    near->judge.wants_rows = true;
    near->judge.least = SIZE_MAX;
}

/* The next three have the next ends judged, and return how far they got: at most to `last`. */

static size_t judge_all_ends(rk_near *near, size_t last) {
    rk_judge *const judge = &near->judge;
    for (size_t i = 0; i < near->patterns.count && judge->least > 0; i++) {
        if (!rk_judge_ends(judge, i, near->searched, last))
            break;
    }
    return last;
}

RK_APART size_t sweep_ends(rk_near *near, size_t last) {
    rk_narrow text;

    rk_narrow_make(&text, &near->judge, near->searched, last);
    if (near->sweep == RK_SWEEP_SEEDS)
        return rk_narrow_widen(&text, rk_seeds_search(&near->seeds, &text));
    rk_lanes_search(&near->lanes, &text);
    return last;
}

/* `cost` is what the other way would take. */
static size_t search_by_pieces(rk_near *near, size_t last, uint64_t cost) {
    const size_t after = near->searched;
    const uint64_t before = near->judge.work, most_debt = SMALL_DEBT + cost / 4;

    if (!near->pieces.of_key && !rk_pieces_cut(&near->pieces, &near->patterns))
        return last;
    const size_t reached =
        rk_pieces_search(&near->pieces, &near->judge, after, last, before + cost + most_debt);
    if (reached < last)
        cost = cost * (reached - after) / (last - after);
    near->debt += near->judge.work - before;
    near->debt -= cost < near->debt ? cost : near->debt;
    if (near->debt > most_debt) {
        near->pause = near->debt * PAUSE_PER_DEBT;
        near->debt = 0;
    }
    return reached;
}

static uint64_t cost_of_sweep(const rk_near *near, size_t ends) {
    if (near->sweep == RK_SWEEP_LANES)
        return near->lanes.kilo_cost * (ends + LANE_CALL_ENDS) / 1024;
    return near->sweep == RK_SWEEP_SEEDS ? near->seeds.kilo_cost * ends / 1024 : UINT64_MAX;
}

static size_t search_some_ends(rk_near *near, size_t limit) {
    const bool lanes_are_next = near->sweep == RK_SWEEP_LANES && near->pause > 0;
    const size_t ends =
        rk_min(limit - near->searched, lanes_are_next ? near->lanes.most_ends : RK_MOST_ENDS);
    const size_t last = near->searched + ends;
    const uint64_t sweep_cost = cost_of_sweep(near, ends);
    const uint64_t judging_cost = (uint64_t)near->patterns.count * ends * JUDGING_CYCLES;
    const uint64_t cost = sweep_cost < judging_cost ? sweep_cost : judging_cost;

    near->pause -= cost < near->pause ? cost : near->pause;
    if (near->pause == 0)
        return search_by_pieces(near, last, cost);
    return sweep_cost < judging_cost ? sweep_ends(near, last) : judge_all_ends(near, last);
}

/* Returns false at the end of the text, and on failure. */
static bool search_further(rk_near *near) {
    rk_near_text *const text = &near->text;
    const size_t behind = rk_judge_margin(&near->patterns);
    const size_t ahead = behind + near->patterns.most_span;

    if (near->patterns.count == 0)
        return false;
    while (!text->is_whole && near->searched + ahead >= text->bytes.len) {
        const size_t dropped = near->searched - rk_min(near->searched, behind);
        near->searched -= dropped;
        if (!rk_near_text_advance(text, dropped, rk_max(FOLDED_AT_ONCE, 4 * ahead)))
            return false;
    }
    const size_t limit = text->bytes.len - (text->is_whole ? 0 : ahead);
    if (near->searched >= limit)
        return false;
    near->searched = search_some_ends(near, limit);
    return near->host->status == RK_OK;
}

/* Whether no row that is still to be found can come before the first of those waiting. */
static bool first_row_is_due(const rk_near *near) {
    const rk_near_rows *const rows = &near->judge.rows;
    return rows->count > 0 &&
           rows->heap[0].place + near->patterns.most_span <= near->text.passed + near->searched;
}

bool rk_near_next(rk_near *near, rk_near_row *row) {
    while (!first_row_is_due(near) && search_further(near))
        continue;
    if (near->judge.rows.count == 0 || near->host->status != RK_OK)
        return false;
    *row = rk_near_rows_take(&near->judge.rows);
    return !rk_should_stop(near->host, 32);
}

size_t rk_near_least(rk_near *near, rk_bytes text) {
    rk_near_start(near, text);
    near->judge.wants_rows = false;
    while (near->judge.least > 0 && search_further(near))
        continue;
    return near->judge.least;
}
