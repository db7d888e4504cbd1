/* Indexes rows, which come in ascending order, as new parts at the end of a directory. Its memory
 * is that of one part, however many rows there are and however long. */
#ifndef RK_CORE_BUILDER_H
#define RK_CORE_BUILDER_H

#include "core/index/map.h"
#include "core/index/postings.h"
#include "core/index/segment.h"

typedef struct {
    rk_pager *pager;
    rk_directory *directory;
    size_t part_size; /* in postings */
    rk_postings *postings;

    int64_t rowid;
    uint64_t row_bytes;
    uint32_t pieces; /* that the row has had */
    bool follows;    /* the table has no row between this one and the last */

    rk_part part; /* has no id before its first piece */
    uint64_t part_digits, row_weights;
    bool cell_is_open;
    rk_range cell;
    size_t cell_digits;

    rk_cutter cutter; /* the caller gives it the values of each row, and ends the row */
    rk_map_writer map;
    rk_list_writer lists;
    rk_segment_writer segment;
    uint8_t list[RK_MAX_LIST_LEN];
} rk_builder;

/* NULL on failure. `part_size` is at most RK_MAX_POSTINGS. */
rk_builder *rk_builder_new(rk_pager *pager, rk_directory *directory, size_t part_size);
void rk_builder_free(rk_builder *builder);

/* Announces a row of about `bytes`. It `follows` if the table has none between it and the last. */
bool rk_builder_start_row(rk_builder *builder, int64_t rowid, uint64_t bytes, bool follows);

/* Whether the next row would start a new part. */
bool rk_builder_is_full(const rk_builder *builder);

/* Writes what is left. The next row may then have any rowid. */
bool rk_builder_finish(rk_builder *builder);

#endif
