/* The map of a part: the rowids of each of its cells. They ascend, and only the pieces of a long
 * row share one. */
#ifndef RK_CORE_MAP_H
#define RK_CORE_MAP_H

#include "core/index/directory.h"
#include "core/varint.h"

/* A page is read from its start, which for this many takes less time than finding it. */
enum { RK_CELLS_PER_PAGE = 1024 };

/* Set `pager` and `id`, and zero `cells`, to start. */
typedef struct {
    rk_pager *pager;
    uint32_t id;
    size_t cells, len;
    int64_t last_rowid;
    uint8_t page[RK_CELLS_PER_PAGE * (1 + 2 * RK_MAX_VARINT_LEN)];
} rk_map_writer;

bool rk_map_append(rk_map_writer *writer, rk_range rowids);
bool rk_map_end(rk_map_writer *writer);

/* Zero it, and set `pager`. */
typedef struct {
    rk_pager *pager;
    rk_page page;
    rk_varints rest;
    size_t next_cell;
    rk_range rowids; /* of the cell before that */
} rk_map_reader;

void rk_map_reader_free(rk_map_reader *reader);

/* Sets the reader's `rowids` to those of a cell of the part. Going forwards is cheapest. */
bool rk_map_seek(rk_map_reader *reader, const rk_part *part, size_t cell);

/* Adds the rowids of some cells of the part to `out`. */
bool rk_map_read(rk_map_reader *reader, const rk_part *part, rk_range cells, rk_ranges *out);

#endif
