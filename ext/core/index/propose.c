/* Each clause is looked up in every segment. Clauses are intersected by rowid and not by cell,
 * because they may be met in different pieces of a long row. */
#include "core/index/propose.h"

#include "core/index/lookup.h"
#include "core/index/map.h"

enum {
    /* Looking a pattern up takes about as long as searching this much text for a set. */
    BYTES_PER_LOOKUP = 4096,
    FEW_PATTERNS = 16, /* which are always looked up */
};

typedef struct {
    rk_host *host;
    const rk_directory *directory;
    rk_batch *batch;
    rk_ranges *proposed; /* by the clauses so far */
    rk_lookup lookup;
    rk_map_reader map;
    rk_ranges cells, rowids; /* of the clause at hand */
} proposal;

static bool is_wanted(const proposal *p, const rk_part *part) {
    const rk_range rowids = rk_overlap(part->rowids, p->batch->rowids);
    const size_t at = rk_ranges_find(p->proposed, rowids.first);
    return !rk_is_empty(rowids) && at < p->proposed->count &&
           p->proposed->range[at].first <= rowids.last;
}

/* Leaves the cells of the wanted parts that may meet the clause. */
static bool find_cells(proposal *p, rk_parts segment, const rk_needs *needs,
                       const rk_clause *clause) {
    rk_ranges *const scope = &p->lookup.scope;
    uint64_t bytes = 0;

    p->lookup.segment = segment;
    p->cells.count = scope->count = 0;
    for (size_t slot = 0; slot < segment.count; slot++) {
        if (!is_wanted(p, &segment.parts[slot]))
            continue;
        bytes += segment.parts[slot].bytes;
        if (!rk_ranges_add(p->host, scope, rk_cells_in(segment, slot)))
            return false;
    }
    if (scope->count == 0 || clause->count > FEW_PATTERNS + bytes / BYTES_PER_LOOKUP)
        return rk_ranges_add_all(p->host, &p->cells, scope);

    bool gave_up = false;
    for (size_t at = clause->start; at < clause->end && !gave_up; at += 1u + needs->strings[at]) {
        const rk_bytes digits = {needs->strings + at + 1, needs->strings[at]};
        if (!rk_look_up(&p->lookup, digits, &p->cells, &gave_up))
            return false;
    }
    return rk_ranges_sort(p->host, &p->cells);
}

static bool map_part(proposal *p, rk_parts segment, size_t slot) {
    const rk_part *const part = &segment.parts[slot];
    const rk_range all = rk_cells_in(segment, slot);
    rk_batch *const batch = p->batch;

    if (!is_wanted(p, part))
        return true;
    for (size_t i = rk_ranges_find(&p->cells, all.first);
         i < p->cells.count && p->cells.range[i].first <= all.last; i++) {
        const rk_range cells = rk_overlap(p->cells.range[i], all);
        if (!rk_map_read(&p->map, part, (rk_range){cells.first - all.first, cells.last - all.first},
                         &p->rowids))
            return false;
    }
    if (p->rowids.count >= batch->enough) {
        const rk_range near = batch->descending ? (rk_range){part->rowids.first, INT64_MAX}
                                                : (rk_range){INT64_MIN, part->rowids.last};
        batch->rowids = rk_overlap(batch->rowids, near);
    }
    return true;
}

/* Parts mostly stand in the order of their rowids, so a batch that ends early skips the rest. */
static bool meet_clause(proposal *p, const rk_needs *needs, const rk_clause *clause) {
    const size_t count = p->directory->count;
    const bool descending = p->batch->descending;

    p->rowids.count = 0;
    for (size_t done = 0; done < count;) {
        const rk_parts segment =
            rk_segment_around(p->directory, descending ? count - 1 - done : done);
        if (!find_cells(p, segment, needs, clause))
            return false;
        for (size_t i = 0; i < segment.count && p->cells.count > 0; i++) {
            if (!map_part(p, segment, descending ? segment.count - 1 - i : i))
                return false;
        }
        done += segment.count;
    }
    return rk_ranges_sort(p->host, &p->rowids) &&
           rk_ranges_intersect(p->host, p->proposed, &p->rowids);
}

bool rk_propose(rk_pager *pager, const rk_directory *directory, const rk_needs *needs,
                rk_batch *batch, rk_ranges *proposed) {
    proposal p = {.host = pager->host,
                  .directory = directory,
                  .batch = batch,
                  .proposed = proposed,
                  .lookup.reader.pager = pager,
                  .map.pager = pager};

    proposed->count = 0;
    bool done = rk_ranges_add(p.host, proposed, batch->rowids);
    for (size_t i = 0; done && i < needs->count && proposed->count > 0; i++)
        done = meet_clause(&p, needs, &needs->clauses[i]);
    done = done && rk_ranges_intersect(p.host, proposed, &(rk_ranges){&batch->rowids, 1, 1});

    rk_lookup_free(&p.lookup);
    rk_map_reader_free(&p.map);
    rk_ranges_free(p.host, &p.cells);
    rk_ranges_free(p.host, &p.rowids);
    return done;
}
