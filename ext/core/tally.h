/* A number for each key of a set, at first 0. Time and memory go by the keys that are asked for,
 * not by the size of the set, so each row of a table can have a new tally. */
#ifndef RK_CORE_TALLY_H
#define RK_CORE_TALLY_H

#include "core/host.h"

enum { RK_TALLY_OWN_SLOTS = 16 }; /* the words of a search box need no allocation */

typedef struct {
    uint32_t key, number;
} rk_tally_slot;

/* It points into itself, and so cannot be moved. */
typedef struct {
    rk_host *host;
    rk_tally_slot *slots;
    size_t capacity, used;
    rk_tally_slot own_slots[RK_TALLY_OWN_SLOTS];
} rk_tally;

void rk_tally_init(rk_tally *tally, rk_host *host);
void rk_tally_free(rk_tally *tally);

/* The number for `key`, which is not 0, until the next call; or NULL if the host gave up. */
uint32_t *rk_tally_of(rk_tally *tally, uint32_t key);

/* The number for `key`, without making room for it. */
uint32_t rk_tally_peek(const rk_tally *tally, uint32_t key);

#endif
