/* A cell that starts right after the one before is stored as the number of its rowids, mostly in
 * one byte. Any other is a 0, and then the steps to its first rowid and on to its last. */
#include "core/index/map.h"

static bool end_page(rk_map_writer *writer) {
    const int64_t key = rk_page_key(writer->id, (writer->cells - 1) / RK_CELLS_PER_PAGE);
    return writer->pager->write(writer->pager, key, (rk_bytes){writer->page, writer->len});
}

bool rk_map_append(rk_map_writer *writer, rk_range rowids) {
    if (writer->cells++ % RK_CELLS_PER_PAGE == 0) {
        writer->len = 0;
        writer->last_rowid = 0;
    }
    const uint64_t step = (uint64_t)rowids.first - (uint64_t)writer->last_rowid;
    const uint64_t span = (uint64_t)rowids.last - (uint64_t)rowids.first;
    uint8_t *out = writer->page + writer->len;

    if (step == 1)
        out = rk_put_varint(out, span + 1);
    else
        out = rk_put_varint(rk_put_varint(rk_put_varint(out, 0), step), span);
    writer->len = (size_t)(out - writer->page);
    writer->last_rowid = rowids.last;
    return writer->cells % RK_CELLS_PER_PAGE > 0 || end_page(writer);
}

bool rk_map_end(rk_map_writer *writer) {
    return writer->cells % RK_CELLS_PER_PAGE == 0 || end_page(writer);
}

void rk_map_reader_free(rk_map_reader *reader) {
    rk_release(reader->pager->host, reader->page.bytes);
}

/* How many rowids the next eight cells have, if each is stored in one byte. Otherwise 0. */
static uint64_t rowids_of_eight(const rk_varints *in) {
    const uint64_t ones = UINT64_MAX / 0xFF, even = UINT64_MAX / 0xFFFF * 0xFF;
    const uint64_t counts = in->end - in->next >= 8 ? rk_load8(in->next) : 0;

    if ((counts | (counts - ones)) & ones << 7)
        return 0;
    return ((counts + (counts >> 8)) & even) * (even & ones) >> 48;
}

bool rk_map_seek(rk_map_reader *reader, const rk_part *part, size_t cell) {
    rk_pager *const pager = reader->pager;
    const int64_t key = rk_page_key(part->id, cell / RK_CELLS_PER_PAGE);

    if (reader->page.key != key || cell + 1 < reader->next_cell) {
        if (!pager->read(pager, (rk_range){key, key}, &reader->page))
            return false;
        reader->rest = rk_varints_of((rk_bytes){reader->page.bytes, reader->page.len});
        reader->next_cell = cell - cell % RK_CELLS_PER_PAGE;
        reader->rowids.last = 0;
    }

    rk_varints in = reader->rest;
    uint64_t first = (uint64_t)reader->rowids.first, last = (uint64_t)reader->rowids.last;
    for (size_t i = reader->next_cell; i <= cell; i++) {
        for (uint64_t rowids; cell - i >= 8 && (rowids = rowids_of_eight(&in)) > 0; i += 8) {
            in.next += 8;
            last += rowids;
        }
        const uint64_t count = rk_get_varint(&in);
        first = last + (count ? 1 : rk_get_varint(&in));
        last = count ? last + count : first + rk_get_varint(&in);
    }
    reader->rest = in;
    reader->next_cell = cell + 1;
    reader->rowids = (rk_range){(int64_t)first, (int64_t)last};
    if (in.broken || rk_is_empty(reader->rowids) || reader->rowids.first < part->rowids.first ||
        reader->rowids.last > part->rowids.last)
        return pager->damaged(pager);
    return true;
}

bool rk_map_read(rk_map_reader *reader, const rk_part *part, rk_range cells, rk_ranges *out) {
    rk_host *const host = reader->pager->host;

    if (part->flags & RK_PART_UNBROKEN && cells.last - cells.first + 1 == part->cells)
        return rk_ranges_add(host, out, part->rowids);
    for (int64_t cell = cells.first; cell <= cells.last; cell++) {
        if (!rk_map_seek(reader, part, (size_t)cell) || !rk_ranges_add(host, out, reader->rowids))
            return false;
    }
    return true;
}
