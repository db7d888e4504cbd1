/* The one place that picks the filter. A sweep by the lanes or the seeds costs about the same on
 * any narrow text, and judging every end does on any text. The pieces cost next to nothing until
 * they are found, so they are used for as long as they are the cheaper, and tried again after a
 * pause. The accounts last from text to text. */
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
    near->against_sweep = near->against_judging = (rk_near_account){0, rk_pieces_cost(patterns)};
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

static bool judge_all_ends(rk_judge *judge, size_t after, size_t last) {
    for (size_t i = 0; i < judge->patterns->count && judge->least > 0; i++) {
        if (!rk_judge_ends(judge, i, after, last))
            return false;
    }
    return true;
}

/* `cost` is what the other way would take for the same ends. */
static bool search_by_pieces(rk_near *near, rk_near_account *account, size_t last, uint64_t cost) {
    const size_t after = near->searched;
    const uint64_t before = near->judge.work, most_debt = SMALL_DEBT + cost / 4;

    if (!near->pieces.of_key && !rk_pieces_cut(&near->pieces, &near->patterns))
        return false;
    near->searched =
        rk_pieces_search(&near->pieces, &near->judge, after, last, before + cost + most_debt);
    if (near->searched < last)
        cost = cost * (near->searched - after) / (last - after);
    account->debt += near->judge.work - before;
    account->debt -= cost < account->debt ? cost : account->debt;
    if (account->debt > most_debt)
        *account = (rk_near_account){0, account->debt * PAUSE_PER_DEBT};
    return near->host->status == RK_OK;
}

/* Takes `cost` off the pause, and tells whether any is left. */
static bool pieces_pause(rk_near_account *account, uint64_t cost) {
    account->pause -= cost < account->pause ? cost : account->pause;
    return account->pause > 0;
}

static bool sweep_ends(rk_near *near, size_t last) {
    const size_t after = near->searched;

    near->searched = last;
    if (near->sweep == RK_SWEEP_LANES)
        return rk_lanes_search(&near->lanes, &near->judge, after, last);
    near->searched = rk_seeds_search(&near->seeds, &near->judge, after, last);
    return near->host->status == RK_OK;
}

static uint64_t cost_of_sweep(const rk_near *near, size_t ends) {
    if (near->sweep == RK_SWEEP_LANES)
        return near->lanes.kilo_cost * (ends + LANE_CALL_ENDS) / 1024;
    return near->sweep == RK_SWEEP_SEEDS ? near->seeds.kilo_cost * ends / 1024 : UINT64_MAX;
}

/* Has some more ends judged, up to `limit` at the most. */
static bool search_some_ends(rk_near *near, size_t limit) {
    const size_t after = near->searched;
    const bool lanes_are_next = near->sweep == RK_SWEEP_LANES && near->against_sweep.pause > 0;
    const size_t last =
        after + rk_min(limit - after, lanes_are_next ? near->lanes.most_ends : RK_MOST_ENDS);
    const uint64_t sweep_cost = cost_of_sweep(near, last - after);
    const uint64_t judging_cost = (uint64_t)near->patterns.count * (last - after) * JUDGING_CYCLES;

    if (sweep_cost < judging_cost) {
        if (!pieces_pause(&near->against_sweep, sweep_cost))
            return search_by_pieces(near, &near->against_sweep, last, sweep_cost);
        if (rk_near_text_is_narrow(&near->text, after - rk_min(after, near->patterns.most_span),
                                   last))
            return sweep_ends(near, last);
    }
    if (!pieces_pause(&near->against_judging, judging_cost))
        return search_by_pieces(near, &near->against_judging, last, judging_cost);
    near->searched = last;
    return judge_all_ends(&near->judge, after, last);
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
    return near->searched < limit && search_some_ends(near, limit);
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
