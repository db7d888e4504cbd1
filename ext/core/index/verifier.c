/* Gathers the postings as the builder did, and compares them with the stored lists. */
#include "core/index/verifier.h"

#include "core/index/map.h"

static bool miss(rk_verifier *verifier, rk_range rowids) {
    verifier->would_miss = true;
    verifier->missed = rowids;
    return false;
}

// NOLINTNEXTLINE(readability-non-const-parameter): it is an rk_window_taker
static bool check_list(void *context, uint32_t window, uint16_t *cells, size_t count) {
    rk_verifier *const verifier = context;
    const rk_part *const part = verifier->part;
    const uint64_t key = (uint64_t)window << rk_slot_bits(verifier->segment.count) |
                         (uint64_t)(part - verifier->segment.parts);
    rk_ranges *const listed = &verifier->listed;
    rk_range all = {0, part->cells - 1};

    listed->count = 0;
    if (!rk_segment_seek(&verifier->reader, part->segment, key) ||
        (verifier->reader.key == key && !rk_list_read(verifier->pager->host, verifier->reader.list,
                                                      all, &(rk_ranges){&all, 1, 1}, listed)))
        return false;
    for (size_t i = 0, at = 0; i < count; i++) {
        while (at < listed->count && listed->range[at].last < cells[i])
            at++;
        if (at == listed->count || listed->range[at].first > cells[i])
            return miss(verifier, verifier->cells.range[cells[i]]);
    }
    return true;
}

bool rk_verifier_end_part(rk_verifier *verifier) {
    return rk_postings_drain(verifier->postings, check_list, verifier);
}

/* Whether the next part takes the row up at this piece or before. */
static bool next_part_has(const rk_verifier *verifier, uint32_t piece) {
    const rk_part *const next = verifier->part + 1;
    return next < verifier->directory->parts + verifier->directory->count &&
           next->rowids.first == verifier->rowid && next->first_piece > 0 &&
           next->first_piece <= piece;
}

static bool take_piece(void *context, rk_bytes piece) {
    rk_verifier *const verifier = context;
    const int64_t rowid = verifier->rowid;
    const uint32_t number = verifier->pieces++;

    if (rowid == verifier->part->rowids.first && number < verifier->part->first_piece)
        return true;
    const size_t cell = verifier->cell++;
    if (cell >= verifier->cells.count || verifier->cells.range[cell].first > rowid)
        return next_part_has(verifier, number) || miss(verifier, (rk_range){rowid, rowid});
    return (rk_postings_count(verifier->postings) < RK_MAX_POSTINGS ||
            rk_verifier_end_part(verifier)) &&
           rk_postings_add(verifier->postings, cell, piece);
}

void rk_verifier_start_row(rk_verifier *verifier, int64_t rowid) {
    verifier->rowid = rowid;
    verifier->cell = rk_ranges_find(&verifier->cells, rowid);
    verifier->pieces = 0;
}

bool rk_verifier_start_part(rk_verifier *verifier, size_t index, rk_ranges *rowids) {
    rk_pager *const pager = verifier->pager;
    const rk_part *const part = verifier->part = &verifier->directory->parts[index];
    rk_ranges *const cells = &verifier->cells;
    rk_map_reader map = {.pager = pager};

    verifier->segment = rk_segment_around(verifier->directory, index);
    cells->count = rowids->count = 0;
    bool is_sound = rk_ranges_reserve(pager->host, cells, part->cells);
    for (size_t cell = 0; is_sound && cell < part->cells; cell++) {
        is_sound =
            rk_map_seek(&map, part, cell) &&
            (cell == 0 || map.rowids.first >= cells->range[cell - 1].last || pager->damaged(pager));
        cells->range[cells->count++] = map.rowids;
    }
    rk_map_reader_free(&map);
    return is_sound && rk_ranges_add_all(pager->host, rowids, cells);
}

rk_verifier *rk_verifier_new(rk_pager *pager, const rk_directory *directory) {
    rk_verifier *const verifier = rk_allocate(pager->host, 1, sizeof *verifier);
    if (!verifier)
        return NULL;
    memset(verifier, 0, offsetof(rk_verifier, cutter));
    verifier->pager = verifier->reader.pager = pager;
    verifier->directory = directory;
    rk_cutter_init(&verifier->cutter, pager->host, take_piece, verifier);
    verifier->postings = rk_postings_new(pager->host);
    if (verifier->postings)
        return verifier;
    rk_verifier_free(verifier);
    return NULL;
}

void rk_verifier_free(rk_verifier *verifier) {
    if (verifier) {
        const rk_host *const host = verifier->pager->host;
        rk_postings_free(verifier->postings);
        rk_segment_reader_free(&verifier->reader);
        rk_ranges_free(host, &verifier->listed);
        rk_ranges_free(host, &verifier->cells);
        rk_release(host, verifier);
    }
}
