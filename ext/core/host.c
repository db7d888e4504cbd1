/* Memory and interruption, on top of the host's callbacks. */
#include "core/host.h"

enum { MEMORY_STEP = 1 << 20 }; /* bytes between two looks for an interrupt */

void *rk_reallocate(rk_host *host, void *memory, size_t count, size_t item_size) {
    size_t size;
    void *const resized = __builtin_mul_overflow(count, item_size, &size)
                              ? NULL
                              : host->reallocate(memory, rk_max(size, 1));
    if (!resized) {
        host->status = RK_NO_MEMORY;
        host->work_since_poll = RK_WORK_PER_POLL; /* so that every loop stops at once */
    }
    return resized;
}

/* In steps, because the system takes its time to provide fresh pages. */
void *rk_allocate_filled(rk_host *host, size_t count, size_t item_size, uint8_t byte) {
    uint8_t *const memory = rk_allocate(host, count, item_size);
    const size_t size = count * item_size;

    for (size_t done = 0; memory && done < size; done += MEMORY_STEP) {
        if (done > 0 && rk_should_stop(host, MEMORY_STEP)) {
            rk_release(host, memory);
            return NULL;
        }
        memset(memory + done, byte, rk_min(size - done, MEMORY_STEP));
    }
    return memory;
}

void *rk_reserve(rk_host *host, void *array, size_t *capacity, size_t needed, size_t item_size) {
    if (array && needed <= *capacity)
        return array;
    /* A sixteenth is little, because a set's slack counts towards its memory per pattern. */
    const size_t roomy = rk_max(needed, *capacity + *capacity / 16 + 256 / item_size);
    void *const grown = rk_reallocate(host, array, roomy, item_size);
    if (grown)
        *capacity = roomy;
    return grown;
}

bool rk_copy(rk_host *host, uint8_t *to, rk_bytes from) {
    for (size_t done = 0; done < from.len; done += MEMORY_STEP) {
        const size_t len = rk_min(from.len - done, MEMORY_STEP);
        memcpy(to + done, from.data + done, len);
        if (rk_should_stop(host, len))
            return false;
    }
    return true;
}

bool rk_copy_into(rk_host *host, uint8_t **buffer, size_t *capacity, rk_bytes from) {
    uint8_t *const to = rk_reserve(host, *buffer, capacity, from.len, 1);
    if (to)
        *buffer = to;
    return to && rk_copy(host, to, from);
}

uint8_t *rk_relocate(rk_host *host, uint8_t *memory, size_t used, size_t size) {
    uint8_t *const larger = rk_allocate(host, size, 1);
    const bool moved = larger && (used == 0 || rk_copy(host, larger, (rk_bytes){memory, used}));

    rk_release(host, moved ? memory : larger);
    return moved ? larger : NULL;
}

/* The account stays full after an interrupt, so that every enclosing loop stops too. */
bool rk_poll(rk_host *host) {
    if (host->status == RK_OK && host->is_interrupted(host))
        host->status = RK_INTERRUPTED;
    if (host->status != RK_OK)
        return true;
    host->work_since_poll = 0;
    return false;
}
