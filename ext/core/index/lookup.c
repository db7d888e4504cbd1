/* Fewer than four digits are a range of windows, whose lists are united. Four or more are several
 * windows, whose lists are intersected, the shortest first, for as long as that pays. */
#include "core/index/lookup.h"

#include "core/index/cutter.h"

/* Rough times in nanoseconds, with the file in the system's cache. A byte of a row takes one. */
enum { PAGE_TIME = 2500, LIST_BYTE_TIME = 8 };

enum {
    MAX_PROBES = RK_PIECE_OVERLAP,
    FEW_CELLS = 16, /* a list this short is used while its page is at hand */
    CAUTION = 16,   /* the windows of a pattern go together far more often than by chance */
    /* Lists that remove nothing may cost this share of reading the candidates, which by then are
     * likely to be matches. */
    PATIENCE = 4,
    FIRST_TALLY = 256, /* ranges; fewer are not worth sorting to see whether to give up */
};

typedef struct {
    uint32_t window;
    size_t offset; /* in the digits */
    size_t reach;
} probe;

typedef struct {
    uint32_t first, end;
} window_range;

/* The windows that start as the digits do. */
static window_range windows_of(rk_bytes digits) {
    const size_t len = rk_min(digits.len, RK_WINDOW_DIGITS);
    uint8_t padded[RK_WINDOW_DIGITS] = {0};

    memcpy(padded, digits.data, len);
    const uint32_t first = rk_window_at(padded);
    return (window_range){first, first + (1u << RK_TAIL_BITS * (RK_WINDOW_DIGITS - len))};
}

void rk_lookup_free(rk_lookup *lookup) {
    const rk_host *const host = lookup->reader.pager->host;
    rk_segment_reader_free(&lookup->reader);
    rk_ranges_free(host, &lookup->scope);
    rk_ranges_free(host, &lookup->candidates);
    rk_ranges_free(host, &lookup->listed);
}

static rk_host *host_of(const rk_lookup *lookup) {
    return lookup->reader.pager->host;
}

static uint64_t key_of(const rk_lookup *lookup, uint64_t window, size_t slot) {
    return window << rk_slot_bits(lookup->segment.count) | slot;
}

static size_t slot_at_hand(const rk_lookup *lookup) {
    return (size_t)(lookup->reader.key & rk_low_bits(rk_slot_bits(lookup->segment.count)));
}

static bool seek(rk_lookup *lookup, uint64_t key) {
    return rk_segment_seek(&lookup->reader, lookup->segment.parts->segment, key);
}

static bool read_list(rk_lookup *lookup, size_t slot, const rk_ranges *wanted, rk_ranges *out) {
    return rk_list_read(host_of(lookup), lookup->reader.list, rk_cells_in(lookup->segment, slot),
                        wanted, out);
}

/* Skipping between more than half of the cells is no quicker than reading them all. The count of
 * ranges must double between two looks, so that sorting them takes linear time. */
static bool give_up_if_dense(rk_lookup *lookup, rk_ranges *found, size_t before, bool *gave_up) {
    if (found->count < FIRST_TALLY || rk_highest_bit(found->count) == rk_highest_bit(before | 1))
        return true;
    if (!rk_ranges_sort(host_of(lookup), found))
        return false;
    *gave_up = rk_ranges_size(found) > rk_ranges_size(&lookup->scope) / 2;
    if (!*gave_up)
        return true;
    found->count = 0;
    return rk_ranges_add_all(host_of(lookup), found, &lookup->scope);
}

static bool unite(rk_lookup *lookup, rk_bytes digits, rk_ranges *found, bool *gave_up) {
    const rk_segment_reader *const reader = &lookup->reader;
    const window_range windows = windows_of(digits);
    bool is_whole[RK_MAX_SLOTS] = {0};
    size_t open_parts = 0;

    for (size_t slot = 0; slot < lookup->segment.count; slot++) {
        is_whole[slot] = !rk_ranges_hold(&lookup->scope, rk_cells_in(lookup->segment, slot).first);
        open_parts += !is_whole[slot];
    }
    const uint64_t end = key_of(lookup, windows.end, 0);
    if (!seek(lookup, key_of(lookup, windows.first, 0)))
        return false;
    while (reader->key < end && open_parts > 0 && !*gave_up) {
        const size_t slot = slot_at_hand(lookup);
        const size_t before = found->count;
        if (slot < lookup->segment.count && !is_whole[slot]) {
            is_whole[slot] = reader->list.len == 0;
            open_parts -= is_whole[slot];
            if (!read_list(lookup, slot, &lookup->scope, found) ||
                !give_up_if_dense(lookup, found, before, gave_up))
                return false;
        }
        if (!rk_segment_next(&lookup->reader))
            return false;
    }
    return true;
}

/* Lists up to MAX_PROBES windows from all along the digits, and returns how many. Windows that
 * overlap tell much the same, so those that do not come first. */
static size_t choose_probes(rk_bytes digits, probe *probes) {
    static const uint8_t turns[RK_WINDOW_DIGITS] = {0, 2, 1, 3};
    const size_t starts = digits.len - RK_WINDOW_DIGITS + 1;
    size_t count = 0;

    for (size_t turn = 0; turn < RK_WINDOW_DIGITS; turn++) {
        for (size_t at = turns[turn]; at < starts && count < MAX_PROBES; at += RK_WINDOW_DIGITS) {
            if (at == 0 || digits.data[at - 1] < RK_FIRST_LEAD_DIGIT)
                probes[count++] = (probe){rk_window_at(digits.data + at), at, SIZE_MAX};
        }
    }
    return count;
}

/* Sorts the first probes by their lists in the scope's first part, which stands for the others. It
 * takes as many as promise to leave no cell by chance. */
static bool rank_probes(rk_lookup *lookup, probe *probes, size_t count) {
    const size_t slot = rk_slot_of(lookup->scope.range[0].first);
    const size_t cells = lookup->segment.parts[slot].cells;
    uint64_t by_chance = rk_ranges_size(&lookup->scope) * CAUTION;

    for (size_t i = 0; i < count && by_chance > 0 && probes[0].reach > FEW_CELLS; i++) {
        probe ranked = probes[i];
        const uint64_t key = key_of(lookup, ranked.window, slot);
        if (!seek(lookup, key))
            return false;
        ranked.reach = lookup->reader.key == key ? rk_list_reach(lookup->reader.list) : 0;
        by_chance = by_chance * rk_min(ranked.reach, cells) / cells;
        size_t place = i;
        for (; place > 0 && probes[place - 1].reach > ranked.reach; place--)
            probes[place] = probes[place - 1];
        probes[place] = ranked;
    }
    return true;
}

/* The first key from `key` on whose part has candidates. */
static uint64_t next_key(const rk_lookup *lookup, uint64_t key) {
    const rk_ranges *const candidates = &lookup->candidates;
    const size_t slot_bits = rk_slot_bits(lookup->segment.count);
    const size_t slot = (size_t)(key & rk_low_bits(slot_bits));
    const size_t at = rk_ranges_find(candidates, (int64_t)slot << RK_CELL_BITS);

    return at < candidates->count
               ? key_of(lookup, key >> slot_bits,
                        rk_max(slot, rk_slot_of(candidates->range[at].first)))
               : key_of(lookup, (key >> slot_bits) + 1, rk_slot_of(candidates->range[0].first));
}

/* Keeps the candidates that the windows' lists have, and adds what that took to `*time`. Keeps them
 * all if that passes `most`. */
static bool narrow(rk_lookup *lookup, window_range windows, uint64_t most, uint64_t *time) {
    const rk_segment_reader *const reader = &lookup->reader;
    const uint64_t end = key_of(lookup, windows.end, 0);

    lookup->listed.count = 0;
    for (uint64_t key = key_of(lookup, windows.first, 0); (key = next_key(lookup, key)) < end;) {
        const size_t pages_before = reader->pages_read;
        if (*time > most)
            return true;
        if (!seek(lookup, key))
            return false;
        *time += (reader->pages_read - pages_before) * PAGE_TIME;
        if (reader->key != key) {
            key = reader->key < end ? reader->key : end;
            continue;
        }
        *time += reader->list.len * LIST_BYTE_TIME;
        if (!read_list(lookup, slot_at_hand(lookup), &lookup->candidates, &lookup->listed))
            return false;
        key++;
    }
    const rk_ranges spare = lookup->candidates;
    lookup->candidates = lookup->listed;
    lookup->listed = spare;
    return rk_ranges_sort(host_of(lookup), &lookup->candidates);
}

/* A piece of a long row costs all of that row. */
static uint64_t time_to_confirm(const rk_lookup *lookup) {
    const rk_ranges *const candidates = &lookup->candidates;
    if (candidates->count == 0)
        return 0;
    const rk_part *const part = &lookup->segment.parts[rk_slot_of(candidates->range[0].first)];
    return candidates->count * (PAGE_TIME + part->usual_row) +
           rk_ranges_size(candidates) * (part->bytes / part->cells);
}

/* No window starts at a second digit, so a kana that ends a pattern after two Han characters is in
 * none of its windows. But the last three digits start one. */
static bool narrow_by_end(rk_lookup *lookup, rk_bytes digits, size_t last_offset, uint64_t left) {
    const size_t len = RK_WINDOW_DIGITS - 1, offset = digits.len - len;
    uint64_t time = 0;

    return offset < 2 || digits.data[offset - 2] < RK_FIRST_LEAD_DIGIT || offset > last_offset ||
           left < (uint64_t)PATIENCE * PAGE_TIME ||
           narrow(lookup, windows_of((rk_bytes){digits.data + offset, len}), left, &time);
}

static bool intersect(rk_lookup *lookup, rk_bytes digits) {
    probe probes[MAX_PROBES];
    const size_t count = choose_probes(digits, probes);

    lookup->candidates.count = 0;
    if (!rank_probes(lookup, probes, count) ||
        !rk_ranges_add_all(host_of(lookup), &lookup->candidates, &lookup->scope))
        return false;

    /* Only the windows of one stretch are sure to be in one piece of a long row. */
    const size_t reach = RK_PIECE_OVERLAP - RK_WINDOW_DIGITS;
    const size_t centred = probes[0].offset - rk_min(probes[0].offset, reach / 2);
    const size_t first = rk_min(centred, digits.len - rk_min(digits.len, RK_PIECE_OVERLAP));
    uint64_t left = time_to_confirm(lookup), wasted = 0;

    for (size_t i = 0; i < count && left > 0 && wasted * PATIENCE <= left; i++) {
        if (probes[i].offset < first || probes[i].offset > first + reach)
            continue;
        if (!narrow(lookup, (window_range){probes[i].window, probes[i].window + 1}, left, &wasted))
            return false;
        const uint64_t now = time_to_confirm(lookup);
        wasted = now + wasted < left ? 0 : wasted;
        left = now;
    }
    return narrow_by_end(lookup, digits, first + reach, left);
}

bool rk_look_up(rk_lookup *lookup, rk_bytes digits, rk_ranges *found, bool *gave_up) {
    const size_t before = found->count;
    if (digits.len < RK_WINDOW_DIGITS)
        return unite(lookup, digits, found, gave_up);
    return intersect(lookup, digits) &&
           rk_ranges_add_all(host_of(lookup), found, &lookup->candidates) &&
           give_up_if_dense(lookup, found, before, gave_up);
}
