/* The members of a set as folded documents. */
#ifndef RK_CORE_PAIRS_COLLECTION_H
#define RK_CORE_PAIRS_COLLECTION_H

#include "core/copies/walk.h"
#include "core/fold.h"
#include "core/set/records.h"

/* Each may take four bytes of one array, and SQLite allocates less than 2 GB at a time. */
enum { RK_MOST_COLLECTED_CHARACTERS = 500000000 };

typedef struct {
    uint32_t record;      /* of its member */
    uint32_t offset, len; /* of its folded bytes */
    uint32_t characters;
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
    size_t characters;

    const uint8_t *bytes; /* `folded`, or if there is no folding, the members' own */
    uint8_t *folded;
    size_t folded_len, folded_capacity;
    uint32_t *milestones; /* the offset of every so many characters, where they are not bytes */
    size_t milestone_count, milestone_capacity;
} rk_collection;

void rk_collection_free(rk_collection *collection);

/* Folds the members, which must outlive the collection. It stops as soon as `characters` is above
 * RK_MOST_COLLECTED_CHARACTERS, and returns false then too. */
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

static inline size_t rk_collection_windows(const rk_collection *collection,
                                           const rk_collected *document) {
    return document->characters - rk_collection_width(collection, document) + 1;
}

/* The offset in a document's folded text of a character, or of its end. */
size_t rk_collection_offset(const rk_collection *collection, const rk_collected *document,
                            size_t character);

/* The bytes of `count` windows of a document, from the one that starts at character `first`. */
rk_bytes rk_collection_span(const rk_collection *collection, const rk_collected *document,
                            size_t first, size_t count);

#endif
