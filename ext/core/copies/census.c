/* Windows that share a slot wear down the count of the one that holds it. */
#include "core/copies/census.h"

enum {
    WINDOWS_PER_SLOT = 32,
    MOST_SLOTS = 1 << 15,  /* which stay in the cache */
    LONGEST_COUNTED = 512, /* bytes; comparing more at every place would cost more than it saves */

    /* Indexing a window costs as much as counting so many. In prose few are spared, and once the
     * debt is this high only one batch in a while is counted, to see whether that changes. */
    COUNTS_PER_SPARED = 4,
    MOST_DEBT = 1 << 15,
    BATCHES_PER_TRY = 16,
};

bool rk_census_start(rk_census *census, size_t windows) {
    census->slot_count = rk_min(windows / WINDOWS_PER_SLOT + 1, MOST_SLOTS);
    census->slots = rk_allocate_zeroed(census->host, census->slot_count, sizeof *census->slots);
    return census->slots;
}

static bool holds_window(const rk_census *census, const rk_counted_window *slot,
                         rk_keyed_window window) {
    const size_t len = window.end - window.start;

    return slot->tag == (uint32_t)window.key && slot->end - slot->start == len &&
           len <= LONGEST_COUNTED &&
           census->host->kernels->common_prefix(census->text + slot->start,
                                                census->text + window.start, len) == len;
}

uint64_t rk_census_take(rk_census *census, const rk_keyed_window *windows, size_t count) {
    uint64_t wanted = rk_low_bits(count);

    if (census->debt == MOST_DEBT && ++census->batches % BATCHES_PER_TRY != 0)
        return wanted;
    for (size_t i = 0; i < count; i++) {
        const rk_keyed_window window = windows[i];
        rk_counted_window *const slot =
            &census->slots[(window.key >> 32) * census->slot_count >> 32];

        if (holds_window(census, slot, window))
            wanted ^= (uint64_t)(slot->count++ >= census->enough) << i;
        else if (slot->count > 1)
            slot->count--;
        else
            *slot = (rk_counted_window){(uint32_t)window.key, 1, window.start, window.end};
    }
    const size_t debt = census->debt + count,
                 saved = COUNTS_PER_SPARED * (count - rk_count_bits(wanted));
    census->debt = rk_min(debt - rk_min(debt, saved), MOST_DEBT);
    return wanted;
}
