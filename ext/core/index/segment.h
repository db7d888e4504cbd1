/* A segment: lists in the order of their keys, in pages. A key is a window, and below it the slot
 * of the part whose list it is. */
#ifndef RK_CORE_SEGMENT_H
#define RK_CORE_SEGMENT_H

#include "core/index/directory.h"
#include "core/index/list.h"
#include "core/varint.h"

/* A page of this length, with its key, just fills one of the 4 KB that SQLite reads at a time. */
enum { RK_PAGE_LEN = 4057 };

static inline size_t rk_slot_bits(size_t slots) {
    return slots > 1 ? rk_highest_bit(slots - 1) + 1 : 0;
}

typedef struct {
    rk_pager *pager;
    uint32_t id;
    uint64_t next_key; /* the least that the next list may have */
    size_t len;
    uint8_t page[3 * RK_MAX_VARINT_LEN + RK_MAX_LIST_LEN];
} rk_segment_writer;

void rk_segment_begin(rk_segment_writer *writer, rk_pager *pager, uint32_t id);
bool rk_segment_append(rk_segment_writer *writer, uint64_t key, rk_bytes list);
bool rk_segment_end(rk_segment_writer *writer);

#define RK_NO_KEY UINT64_MAX

/* Zero it, and set `pager`. */
typedef struct {
    rk_pager *pager;
    uint32_t id;
    rk_page page;
    rk_varints rest;
    uint64_t sought; /* no list lies between this key and the one at hand */

    uint64_t key; /* of the list at hand, or RK_NO_KEY after the last */
    rk_bytes list;
    size_t pages_read;
} rk_segment_reader;

void rk_segment_reader_free(rk_segment_reader *reader);

/* Goes to the first list of segment `id` whose key is at least `key`. Going forwards is cheapest.
 */
bool rk_segment_seek(rk_segment_reader *reader, uint32_t id, uint64_t key);

static inline bool rk_segment_next(rk_segment_reader *reader) {
    return rk_segment_seek(reader, reader->id, reader->key + 1);
}

/* Moves the lists of several parts, each with a segment of its own, into one new segment. A search
 * then finds a window's lists for all of them in one place. */
bool rk_segment_bind(rk_pager *pager, rk_directory *directory, rk_parts parts);

#endif
