/* The members of a set as folded documents, whose windows are numbered through. */
#ifndef RK_CORE_PAIRS_COLLECTION_H
#define RK_CORE_PAIRS_COLLECTION_H

#include "core/copies/document.h"
#include "core/set/records.h"

/* Each takes four bytes of an array, and SQLite allocates less than 2 GB at a time. */
enum { RK_MOST_COLLECTED_WINDOWS = 500000000 };

typedef struct {
    uint32_t record;      /* of its member */
    uint32_t offset, len; /* of its folded bytes, after which stands a NUL */
    uint32_t characters;
    uint32_t first, end; /* its windows. The number before the first belongs to none. */
    uint32_t milestones; /* where its own start */
    bool is_template;
} rk_collected;

/* Zero it and set `host` before its first use. */
typedef struct {
    rk_host *host;
    const rk_records *members;
    unsigned options;
    size_t width; /* of a window, in characters, unless its document has fewer */

    rk_collected *documents; /* those that fold to anything, in the order of the set */
    size_t count, capacity;
    size_t window_end; /* every window's number is below it */

    uint8_t *bytes;
    size_t len, byte_capacity;
    uint32_t *milestones; /* the offset of every so many characters, where they are not bytes */
    size_t milestone_count, milestone_capacity;
} rk_collection;

void rk_collection_free(rk_collection *collection);

/* Folds the members, which must outlive the collection. It stops as soon as `window_end` is above
 * RK_MOST_COLLECTED_WINDOWS, and returns false then too. */
bool rk_collection_load(rk_collection *collection, const rk_records *members, uint64_t min_len,
                        unsigned options);

rk_member rk_collection_member(const rk_collection *collection, size_t document);

static inline rk_bytes rk_collection_text(const rk_collection *collection,
                                          const rk_collected *document) {
    return (rk_bytes){collection->bytes + document->offset, document->len};
}

static inline size_t rk_collection_width(const rk_collection *collection,
                                         const rk_collected *document) {
    return rk_min(collection->width, document->characters);
}

/* The offset in a document's folded text of a character, or of its end. */
size_t rk_collection_offset(const rk_collection *collection, const rk_collected *document,
                            size_t character);

/* The document that has this window. */
const rk_collected *rk_collection_owner(const rk_collection *collection, size_t window);

#endif
