/* What an index consists of.
 *
 * Rows are indexed in *cells*: a few short rows, or a piece of a long one. A *part* is the cells
 * that were indexed together. It has a map from cells to rowids, and a list of cells for each
 * window. The lists stand in a *segment*, which several parts may share, each in its own slot. */
#ifndef RK_CORE_DIRECTORY_H
#define RK_CORE_DIRECTORY_H

#include "core/index/pages.h"

enum { RK_MAX_SLOTS = 256 };

enum {
    RK_PART_FULL = 1,     /* merging it with others would gain nothing */
    RK_PART_UNBROKEN = 2, /* its cells cover every rowid from its first to its last */
};

typedef struct {
    uint32_t id; /* of its map */
    uint32_t segment;
    uint32_t flags;
    uint32_t cells;
    uint32_t first_piece; /* of its first row; the ones before are in earlier parts */
    rk_range rowids;
    uint64_t rows, bytes; /* that were indexed, whatever has become of them */
    uint64_t usual_row;   /* the mean length of the row that a byte is in */
} rk_part;

/* All zero is the directory of an empty index. */
typedef struct {
    uint32_t last_id;
    uint64_t garbage;      /* the bytes of rows that have changed since the last sweep began */
    uint64_t counted_rows; /* the rows of all parts, when the table's were last counted */
    uint32_t last_old_id;  /* during a sweep, of the parts that it replaces; otherwise 0 */
    int64_t unswept;       /* the rowid at which it goes on */

    rk_part *parts; /* the oldest first; those of a segment stand together, by slot */
    size_t count, capacity;
} rk_directory;

/* Some neighbours in a directory. */
typedef struct {
    rk_part *parts;
    size_t count;
} rk_parts;

void rk_directory_free(const rk_host *host, rk_directory *directory);

/* Replaces the directory by a stored one. */
bool rk_directory_read(rk_pager *pager, rk_bytes stored, rk_directory *directory);

/* The stored form, which the caller releases, or NULL. */
uint8_t *rk_directory_write(rk_host *host, const rk_directory *directory, size_t *len);

bool rk_directory_new_id(rk_pager *pager, rk_directory *directory, uint32_t *id);
bool rk_directory_add(rk_host *host, rk_directory *directory, const rk_part *part);

/* Takes a segment's parts out, and adds the keys of their pages to `unused`. */
bool rk_directory_remove(rk_host *host, rk_directory *directory, rk_parts segment,
                         rk_ranges *unused);

/* The parts that share a segment with part `index`. */
rk_parts rk_segment_around(const rk_directory *directory, size_t index);

/* The rowids up to the last that a part has, and those beyond. No row of the tail is indexed. */
rk_range rk_directory_span(const rk_directory *directory);
rk_range rk_directory_tail(const rk_directory *directory);

typedef struct {
    uint64_t rows, bytes;
} rk_totals;

rk_totals rk_directory_totals(const rk_directory *directory);

#endif
