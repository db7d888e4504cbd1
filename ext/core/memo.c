/* A hash table of fixed size with linear probing, emptied whenever it is half full. */
#include "core/memo.h"

enum { FEWEST_MEMO_SLOTS = 256, BYTES_PER_MEMO_SLOT = 16 };

void rk_memo_reset(const rk_host *host, rk_memo *memo, size_t len) {
    if (memo->slots)
        rk_release(host, memo->slots);
    *memo = (rk_memo){.slot_count = FEWEST_MEMO_SLOTS + len / BYTES_PER_MEMO_SLOT};
}

size_t *rk_memo_distance(rk_host *host, rk_memo *memo, uint64_t key) {
    if (!memo->slots || memo->used > memo->slot_count / 2) {
        rk_release(host, memo->slots);
        memo->used = 0;
        memo->slots = rk_allocate_zeroed(host, memo->slot_count, sizeof *memo->slots);
        if (!memo->slots)
            return NULL;
    }
    /* Keys come in arithmetic series, which one multiplication would leave in clusters. */
    const uint64_t mixed = key * host->hasher.first;
    size_t at =
        (size_t)((((mixed ^ mixed >> 32) * host->hasher.second) >> 32) * memo->slot_count >> 32);
    while (memo->slots[at].key != key && memo->slots[at].key != 0)
        at = at + 1 < memo->slot_count ? at + 1 : 0;
    memo->used += memo->slots[at].key == 0;
    memo->slots[at].key = key;
    return &memo->slots[at].distance;
}
