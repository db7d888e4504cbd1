/* Where the index is kept: pages of bytes under integer keys, which the SQL layer stores. A key is
 * the id of a row map or a segment, and below that a number. */
#ifndef RK_CORE_PAGES_H
#define RK_CORE_PAGES_H

#include "core/index/ranges.h"

enum { RK_PAGE_NUMBER_BITS = 34, RK_MAX_ID = (1 << (63 - RK_PAGE_NUMBER_BITS)) - 1 };

#define RK_LAST_PAGE_NUMBER ((UINT64_C(1) << RK_PAGE_NUMBER_BITS) - 1)

static inline int64_t rk_page_key(uint32_t id, uint64_t number) {
    return (int64_t)((uint64_t)id << RK_PAGE_NUMBER_BITS | number);
}

static inline rk_range rk_keys_of(uint32_t id) {
    return (rk_range){rk_page_key(id, 0), rk_page_key(id, RK_LAST_PAGE_NUMBER)};
}

/* A copy of a stored page. All zero is none. */
typedef struct {
    int64_t key;
    uint8_t *bytes;
    size_t len, capacity;
} rk_page;

/* A function that is given a pager returns false if one of these did, or the host gave up. */
typedef struct rk_pager rk_pager;
struct rk_pager {
    rk_host *host;
    /* Reads the first page whose key is among `keys`. It is damage if there is none. */
    bool (*read)(rk_pager *pager, rk_range keys, rk_page *page);
    bool (*write)(rk_pager *pager, int64_t key, rk_bytes page);
    bool (*erase)(rk_pager *pager, rk_range keys);
    /* Reports that what was read makes no sense. Returns false. */
    bool (*damaged)(rk_pager *pager);
};

#endif
