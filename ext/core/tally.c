/* A hash table with linear probing, at most half full. Key 0 marks a free slot. */
#include "core/tally.h"

void rk_tally_init(rk_tally *tally, rk_host *host) {
    *tally = (rk_tally){.host = host, .slots = tally->own_slots, .capacity = RK_TALLY_OWN_SLOTS};
}

void rk_tally_free(rk_tally *tally) {
    if (tally->slots != tally->own_slots)
        rk_release(tally->host, tally->slots);
}

/* The slot that holds `key`, or the free one where it would go. The host's random base keeps a text
 * from choosing keys that collide. */
static rk_tally_slot *slot_for(const rk_tally *tally, uint32_t key) {
    const uint64_t mixed = (key + tally->host->base) * RK_GOLDEN;
    size_t at = (size_t)((mixed ^ mixed >> 32) * RK_GOLDEN >> 32) & (tally->capacity - 1);

    while (tally->slots[at].key && tally->slots[at].key != key)
        at = (at + 1) & (tally->capacity - 1);
    return &tally->slots[at];
}

static bool grow_tally(rk_tally *tally) {
    enum { GROWTH = 4, SLOT_WORK = 16 };
    rk_tally_slot *const old = tally->slots;
    const size_t old_capacity = tally->capacity;
    rk_tally_slot *const slots =
        rk_allocate_zeroed(tally->host, old_capacity * GROWTH, sizeof *slots);

    if (!slots)
        return false;
    tally->slots = slots;
    tally->capacity *= GROWTH;
    for (size_t i = 0; i < old_capacity && !rk_should_stop(tally->host, SLOT_WORK); i++) {
        if (old[i].key)
            *slot_for(tally, old[i].key) = old[i];
    }
    if (old != tally->own_slots)
        rk_release(tally->host, old);
    return tally->host->status == RK_OK;
}

uint32_t *rk_tally_of(rk_tally *tally, uint32_t key) {
    rk_tally_slot *slot = slot_for(tally, key);

    if (!slot->key) {
        if (tally->used >= tally->capacity / 2) {
            if (!grow_tally(tally))
                return NULL;
            slot = slot_for(tally, key);
        }
        slot->key = key;
        tally->used++;
    }
    return &slot->number;
}

uint32_t rk_tally_peek(const rk_tally *tally, uint32_t key) {
    return slot_for(tally, key)->number;
}
