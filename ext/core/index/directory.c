/* The directory, stored as varints. */
#include "core/index/directory.h"

#include "core/index/list.h"
#include "core/varint.h"

enum { HEADER_FIELDS = 5, PART_FIELDS = 10, PART_WORK = 50 };

/* Far beyond any real part, and small enough that no sum or cost overflows. */
#define MAX_AMOUNT (UINT64_C(1) << 40)

void rk_directory_free(const rk_host *host, rk_directory *directory) {
    rk_release(host, directory->parts);
}

static uint64_t get_up_to(rk_varints *in, uint64_t most) {
    const uint64_t number = rk_get_varint(in);
    in->broken |= number > most;
    return number;
}

static rk_part read_part(rk_varints *in, uint32_t last_id) {
    rk_part part;
    part.id = (uint32_t)get_up_to(in, last_id);
    part.segment = (uint32_t)get_up_to(in, last_id);
    part.flags = (uint32_t)get_up_to(in, RK_PART_FULL | RK_PART_UNBROKEN);
    part.cells = (uint32_t)get_up_to(in, RK_MAX_CELLS);
    part.first_piece = (uint32_t)get_up_to(in, UINT32_MAX);
    part.rowids.first = (int64_t)rk_get_varint(in);
    part.rowids.last = (int64_t)((uint64_t)part.rowids.first + rk_get_varint(in));
    part.rows = get_up_to(in, MAX_AMOUNT);
    part.bytes = get_up_to(in, MAX_AMOUNT);
    part.usual_row = get_up_to(in, MAX_AMOUNT);
    in->broken |= part.cells == 0 || rk_is_empty(part.rowids);
    return part;
}

bool rk_directory_read(rk_pager *pager, rk_bytes stored, rk_directory *directory) {
    rk_varints in = rk_varints_of(stored);
    rk_part before = {0};

    directory->count = 0;
    directory->last_id = (uint32_t)get_up_to(&in, RK_MAX_ID);
    directory->garbage = rk_get_varint(&in);
    directory->counted_rows = rk_get_varint(&in);
    directory->last_old_id = (uint32_t)get_up_to(&in, directory->last_id);
    directory->unswept = (int64_t)rk_get_varint(&in);
    for (size_t slots = 0; in.next < in.end && !in.broken;) {
        const rk_part part = read_part(&in, directory->last_id);
        slots = part.segment == before.segment ? slots + 1 : 1;
        in.broken |= part.id <= before.id || slots > RK_MAX_SLOTS;
        if (!rk_directory_add(pager->host, directory, &part))
            return false;
        before = part;
    }
    return !in.broken || pager->damaged(pager);
}

static uint8_t *put_all(uint8_t *out, const uint64_t *numbers, size_t count) {
    for (size_t i = 0; i < count; i++)
        out = rk_put_varint(out, numbers[i]);
    return out;
}

uint8_t *rk_directory_write(rk_host *host, const rk_directory *directory, size_t *len) {
    const uint64_t header[HEADER_FIELDS] = {directory->last_id, directory->garbage,
                                            directory->counted_rows, directory->last_old_id,
                                            (uint64_t)directory->unswept};
    uint8_t *const stored =
        rk_allocate(host, HEADER_FIELDS + PART_FIELDS * directory->count, RK_MAX_VARINT_LEN);
    if (!stored)
        return NULL;

    uint8_t *out = put_all(stored, header, HEADER_FIELDS);
    for (size_t i = 0; i < directory->count; i++) {
        const rk_part *const part = &directory->parts[i];
        const uint64_t first = (uint64_t)part->rowids.first;
        const uint64_t span = (uint64_t)part->rowids.last - first;
        const uint64_t fields[PART_FIELDS] = {
            part->id, part->segment, part->flags, part->cells, part->first_piece,
            first,    span,          part->rows,  part->bytes, part->usual_row};
        out = put_all(out, fields, PART_FIELDS);
    }
    *len = (size_t)(out - stored);
    return stored;
}

/* Ids would last for half a billion merges, so only damage uses them up. */
bool rk_directory_new_id(rk_pager *pager, rk_directory *directory, uint32_t *id) {
    if (directory->last_id == RK_MAX_ID)
        return pager->damaged(pager);
    *id = ++directory->last_id;
    return true;
}

bool rk_directory_add(rk_host *host, rk_directory *directory, const rk_part *part) {
    rk_part *const parts = rk_reserve(host, directory->parts, &directory->capacity,
                                      directory->count + 1, sizeof *part);
    if (!parts)
        return false;
    directory->parts = parts;
    parts[directory->count++] = *part;
    return !rk_should_stop(host, PART_WORK);
}

bool rk_directory_remove(rk_host *host, rk_directory *directory, rk_parts segment,
                         rk_ranges *unused) {
    const size_t end = (size_t)(segment.parts - directory->parts) + segment.count;

    for (size_t i = 0; i < segment.count; i++) {
        if (!rk_ranges_add(host, unused, rk_keys_of(segment.parts[i].id)))
            return false;
    }
    if (!rk_ranges_add(host, unused, rk_keys_of(segment.parts->segment)))
        return false;
    memmove(segment.parts, directory->parts + end, (directory->count - end) * sizeof(rk_part));
    directory->count -= segment.count;
    return true;
}

rk_parts rk_segment_around(const rk_directory *directory, size_t index) {
    rk_part *const parts = directory->parts;
    size_t first = index, end = index + 1;
    while (first > 0 && parts[first - 1].segment == parts[index].segment)
        first--;
    while (end < directory->count && parts[end].segment == parts[index].segment)
        end++;
    return (rk_parts){parts + first, end - first};
}

rk_range rk_directory_span(const rk_directory *directory) {
    rk_range span = {INT64_MIN, INT64_MIN};
    for (size_t i = 0; i < directory->count; i++) {
        if (directory->parts[i].rowids.last > span.last)
            span.last = directory->parts[i].rowids.last;
    }
    return directory->count > 0 ? span : RK_NO_ROWIDS;
}

rk_range rk_directory_tail(const rk_directory *directory) {
    return directory->count > 0 ? rk_above(rk_directory_span(directory).last) : RK_ALL_ROWIDS;
}

rk_totals rk_directory_totals(const rk_directory *directory) {
    rk_totals totals = {0};
    for (size_t i = 0; i < directory->count; i++) {
        totals.rows += directory->parts[i].rows;
        totals.bytes += directory->parts[i].bytes;
    }
    return totals;
}
