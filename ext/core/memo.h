/* Remembers how far long scans got, so that they are not made again. It may forget. */
#ifndef RK_CORE_MEMO_H
#define RK_CORE_MEMO_H

#include "core/host.h"

/* A scan of fewer bytes is about as cheap as looking it up. */
enum { RK_WORTH_A_MEMO = 256 };

typedef struct {
    uint64_t key; /* 0 in a free slot */
    size_t distance;
} rk_memo_slot;

/* Zero it before its first use. */
typedef struct {
    rk_memo_slot *slots; /* NULL until it is needed, which for most texts is never */
    size_t slot_count, used;
} rk_memo;

/* Forgets everything and frees the memory. From now on it serves a text of `len` bytes. */
void rk_memo_reset(const rk_host *host, rk_memo *memo, size_t len);

/* The distance kept for `key`, which is not 0. It starts as 0, and the caller updates it before
 * the next call. Returns NULL if memory runs out. */
size_t *rk_memo_distance(rk_host *host, rk_memo *memo, uint64_t key);

#endif
