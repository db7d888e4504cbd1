/* Finds, in order, each place in a run of bytes where a key of a set starts, and the longest key
 * there. */
#ifndef RK_CORE_SET_SCAN_H
#define RK_CORE_SET_SCAN_H

#include "core/set/index.h"

/* Zero it and set `host` before its first use, and `index` before a search. */
typedef struct {
    rk_host *host;
    rk_set_index *index;

    rk_bytes text;
    size_t from, until;
    size_t next; /* the first place that is still to be reported */
    size_t batch, batch_end;
    size_t batch_len; /* the most that the next one may have */

    rk_key_starts found;    /* in the batch, and not yet reported; the last in the text first */
    rk_key_starts added;    /* of one class, on their way there */
    size_t listed, skipped; /* how many were found, and how many of those the caller passed over */

    /* A lazy batch is one block, whose places are looked up only when their turn comes. */
    size_t lazy_batches;               /* that are still to come */
    uint64_t waiting;                  /* the places that are not looked up yet, */
    uint64_t proposed[RK_MAX_CLASSES]; /* and those that each class proposes */
} rk_set_scan;

void rk_set_scan_free(rk_set_scan *scan);

/* Starts on the places from `from` to before `until`. The index has at least one key. */
void rk_set_scan_start(rk_set_scan *scan, rk_bytes text, size_t from, size_t until);

/* Goes on until it has found something. Returns false at the end. */
bool rk_set_scan_advance(rk_set_scan *scan);

/* Returns the longest key at the next such place, or 0 at the end. */
static inline uint32_t rk_set_scan_next(rk_set_scan *scan, size_t *offset) {
    while (scan->found.count > 0 || rk_set_scan_advance(scan)) {
        const rk_key_start start = scan->found.start[--scan->found.count];
        if (scan->batch + start.place >= scan->next) {
            *offset = scan->batch + start.place;
            scan->next = *offset + 1;
            return start.key;
        }
    }
    return 0;
}

/* Passes over the places before `offset`. */
static inline void rk_set_scan_skip_to(rk_set_scan *scan, size_t offset) {
    rk_key_starts *const found = &scan->found;

    for (; found->count > 0 && scan->batch + found->start[found->count - 1].place < offset;
         found->count--)
        scan->skipped++;
    scan->next = offset;
}

#endif
