/* Rows into cells, and cells into parts. */
#include "core/index/builder.h"

enum {
    /* Confirming this much text takes less time than getting to it. */
    CELL_DIGITS = 512,
    ROW_DIGITS = 8, /* what reading a row costs, however short it is */
};

static bool end_cell(rk_builder *builder) {
    if (!builder->cell_is_open)
        return true;
    builder->cell_is_open = false;
    builder->part.cells++;
    return rk_map_append(&builder->map, builder->cell);
}

static bool write_list(void *context, uint32_t window, uint16_t *cells, size_t count) {
    rk_builder *const builder = context;
    const size_t len = rk_list_write(&builder->lists, cells, count, builder->list);
    return rk_segment_append(&builder->segment, window, (rk_bytes){builder->list, len});
}

static bool has_reached(const rk_builder *builder, size_t sixteenths) {
    return rk_postings_count(builder->postings) >= builder->part_size / 16 * sixteenths ||
           builder->part.cells >= RK_MAX_CELLS / 16 * sixteenths;
}

/* A part ends a little early, between two rows, so that few rows are split. */
bool rk_builder_is_full(const rk_builder *builder) {
    return has_reached(builder, 15);
}

bool rk_builder_finish(rk_builder *builder) {
    rk_part *const part = &builder->part;
    if (part->id == 0)
        return true;
    if (!end_cell(builder) || !rk_map_end(&builder->map) ||
        !rk_directory_new_id(builder->pager, builder->directory, &part->segment))
        return false;

    /* To merge the end of a long row would mean to index all of that row again. */
    if (rk_builder_is_full(builder) || part->first_piece > 0)
        part->flags |= RK_PART_FULL;
    part->rowids.last = builder->cell.last;
    part->usual_row = builder->row_weights / builder->part_digits;
    const uint64_t bytes = part->bytes > builder->part_digits ? part->bytes : builder->part_digits;
    builder->lists = (rk_list_writer){.cells = part->cells, .bytes_per_cell = bytes / part->cells};
    rk_segment_begin(&builder->segment, builder->pager, part->segment);
    if (!rk_postings_drain(builder->postings, write_list, builder) ||
        !rk_segment_end(&builder->segment) ||
        !rk_directory_add(builder->pager->host, builder->directory, part))
        return false;
    *part = (rk_part){0};
    return true;
}

static bool begin_part(rk_builder *builder) {
    builder->part = (rk_part){
        .flags = RK_PART_UNBROKEN, .first_piece = builder->pieces, .rowids.first = builder->rowid};
    builder->part_digits = builder->row_weights = 0;
    if (!rk_directory_new_id(builder->pager, builder->directory, &builder->part.id))
        return false;
    builder->map.id = builder->part.id;
    builder->map.cells = 0;
    return true;
}

/* A cell takes in the unused rowids before it, which makes the map short and ranges touch. */
static void begin_cell(rk_builder *builder) {
    const bool is_first = builder->part.cells == 0;
    const bool adjoins = !is_first && builder->pieces == 0 && builder->follows;

    if (!is_first && !builder->follows)
        builder->part.flags &= ~(uint32_t)RK_PART_UNBROKEN;
    builder->cell.first = adjoins ? builder->cell.last + 1 : builder->rowid;
    builder->cell_digits = 0;
    builder->cell_is_open = true;
}

static bool take_piece(void *context, rk_bytes piece) {
    rk_builder *const builder = context;
    rk_part *const part = &builder->part;
    const size_t digits = piece.len + ROW_DIGITS;

    if ((has_reached(builder, 16) && !rk_builder_finish(builder)) ||
        (part->id == 0 && !begin_part(builder)))
        return false;
    if (!builder->cell_is_open)
        begin_cell(builder);
    if (builder->pieces++ == 0) {
        part->rows++;
        part->bytes += builder->row_bytes;
    }
    builder->follows = true;
    builder->cell.last = builder->rowid;
    builder->cell_digits += digits;
    builder->part_digits += digits;
    builder->row_weights += digits * builder->row_bytes;
    return rk_postings_add(builder->postings, part->cells, piece) &&
           (builder->cell_digits < CELL_DIGITS || end_cell(builder));
}

bool rk_builder_start_row(rk_builder *builder, int64_t rowid, uint64_t bytes, bool follows) {
    builder->follows = follows || (rowid > builder->rowid && rowid - 1 == builder->rowid);
    builder->rowid = rowid;
    builder->row_bytes = bytes;
    builder->pieces = 0;
    return (builder->follows || end_cell(builder)) &&
           (!rk_builder_is_full(builder) || rk_builder_finish(builder));
}

rk_builder *rk_builder_new(rk_pager *pager, rk_directory *directory, size_t part_size) {
    rk_builder *const builder = rk_allocate(pager->host, 1, sizeof *builder);
    if (!builder)
        return NULL;
    memset(builder, 0, offsetof(rk_builder, cutter));
    builder->pager = builder->map.pager = pager;
    builder->directory = directory;
    builder->part_size = part_size;
    rk_cutter_init(&builder->cutter, pager->host, take_piece, builder);
    builder->postings = rk_postings_new(pager->host);
    if (builder->postings)
        return builder;
    rk_builder_free(builder);
    return NULL;
}

void rk_builder_free(rk_builder *builder) {
    if (builder) {
        rk_postings_free(builder->postings);
        rk_release(builder->pager->host, builder);
    }
}
