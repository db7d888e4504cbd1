/* What the core needs from the program around it: memory, a way to be stopped, and the choices
 * made once per connection. One thread at a time uses a host and everything made with it. */
#ifndef RK_CORE_HOST_H
#define RK_CORE_HOST_H

#include "simd/kernels.h"

/* `data` is never NULL, even when `len` is 0. */
typedef struct {
    const uint8_t *data;
    size_t len;
} rk_bytes;

typedef enum { RK_OK, RK_NO_MEMORY, RK_INTERRUPTED } rk_status;

typedef struct rk_host rk_host;
struct rk_host {
    void *(*reallocate)(void *memory, size_t size);
    void (*release)(void *memory);
    bool (*is_interrupted)(rk_host *host);

    const rk_kernels *kernels;
    bool may_skip; /* false leaves all the work to the hashes, without sieve or stride */

    /* Drawn at random, so that no text can be made to collide. They never change an answer. */
    uint64_t base;           /* of the search hash: from 1 to below RK_LANE_BASE_LIMIT */
    rk_window_hasher hasher; /* for wide windows: both multipliers are odd */

    /* Why a function gave up. It then returns as if it had found nothing, and the caller of the
     * core checks and clears this before it trusts a result. */
    rk_status status;
    size_t work_since_poll;
};

/* Resizes `memory`, which may be NULL, to `count` items. On failure it returns NULL, sets the
 * status and leaves `memory` as it was. */
void *rk_reallocate(rk_host *host, void *memory, size_t count, size_t item_size);

static inline void *rk_allocate(rk_host *host, size_t count, size_t item_size) {
    return rk_reallocate(host, NULL, count, item_size);
}

void *rk_allocate_filled(rk_host *host, size_t count, size_t item_size, uint8_t byte);

static inline void *rk_allocate_zeroed(rk_host *host, size_t count, size_t item_size) {
    return rk_allocate_filled(host, count, item_size, 0);
}

/* Like rk_reallocate, for an array of `*capacity` items that must now hold `needed`. It grows in
 * proportion, so a series of calls takes linear time. */
void *rk_reserve(rk_host *host, void *array, size_t *capacity, size_t needed, size_t item_size);

/* Moves the first `used` bytes of `memory` to a new allocation of `size`. Unlike rk_reallocate it
 * can be interrupted. On failure it returns NULL, and leaves `memory` as it was. */
uint8_t *rk_relocate(rk_host *host, uint8_t *memory, size_t used, size_t size);

static inline void rk_release(const rk_host *host, void *memory) {
    host->release(memory);
}

/* memcpy, in steps that can be interrupted. */
bool rk_copy(rk_host *host, uint8_t *to, rk_bytes from);

/* rk_copy to the start of `*buffer`, which grows as by rk_reserve. */
bool rk_copy_into(rk_host *host, uint8_t **buffer, size_t *capacity, rk_bytes from);

enum { RK_WORK_PER_POLL = 1 << 20 };

bool rk_poll(rk_host *host);

/* Accounts for `work`, in units of roughly a nanosecond, and tells whether to give up. Every loop
 * whose length the input sets calls this. */
static inline bool rk_should_stop(rk_host *host, size_t work) {
    host->work_since_poll += work;
    return host->work_since_poll >= RK_WORK_PER_POLL && rk_poll(host);
}

#endif
