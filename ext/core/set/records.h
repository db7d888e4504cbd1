/* The members of a set as they were added, packed one after another. */
#ifndef RK_CORE_RECORDS_H
#define RK_CORE_RECORDS_H

#include "core/host.h"

enum {
    RK_MAX_SET_PATTERNS = 10000000, /* an index numbers them in 24 bits */
    RK_MAX_SET_BYTES = 2000000000,  /* and addresses them in 31 */
    RK_KEY_PADDING = 16,            /* bytes that may be read from the start of any key */
};

typedef struct {
    rk_bytes pattern;
    bool has_tag;
    rk_bytes tag;
    rk_bytes note; /* whatever else the caller wants back */
} rk_member;

/* All zero holds none. */
typedef struct {
    uint8_t *bytes;
    size_t len, capacity;
    size_t count;
} rk_records;

/* Whether the records stay within RK_MAX_SET_BYTES if `member` is added. */
bool rk_records_have_room(const rk_records *records, const rk_member *member);

/* Adds a copy of `member`, for which there is room. */
bool rk_records_add(rk_host *host, rk_records *records, const rk_member *member);

/* Reads the member whose record is at `*record`, at first 0, and moves that on to the next. */
rk_member rk_records_read(const rk_records *records, size_t *record);

/* Gives back the room for more members, which may move the bytes. */
void rk_records_trim(const rk_host *host, rk_records *records);

#endif
