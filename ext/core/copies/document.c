/* Folding a whole text, and the ways back from its folded bytes to positions in the original. */
#include "core/copies/document.h"

enum { MILESTONE_BYTES = 256 };

void rk_document_free(rk_document *document) {
    const rk_host *const host = document->folder.host;
    if (!host)
        return;
    rk_folder_free(&document->folder);
    rk_release(host, document->heads);
    rk_release(host, document->milestones);
    rk_memo_reset(host, &document->ends, 0);
}

static bool is_folded(const rk_document *document) {
    return document->folder.options & RK_FOLDING;
}

static size_t count_units(const rk_folder *folder, rk_bytes text) {
    return rk_units_before(folder->host, &(rk_odometer){0}, text, folder->options, text.len);
}

static bool find_heads(rk_document *document) {
    uint64_t *const heads =
        rk_reserve(document->folder.host, document->heads, &document->head_capacity,
                   document->folded.len / 64 + 1, sizeof *heads);
    if (!heads)
        return false;
    document->heads = heads;
    return rk_folder_mark_heads(&document->folder, heads);
}

bool rk_document_load(rk_document *document, rk_host *host, rk_bytes original, unsigned options) {
    rk_folder *const folder = &document->folder;

    folder->host = host;
    rk_folder_start(folder, original, 0, options);
    document->folded = original;
    if (is_folded(document)) {
        if (!rk_folder_fill(folder, original.len))
            return false;
        document->folded = (rk_bytes){folder->bytes, folder->len};
    }
    if (document->folded.len >= UINT32_MAX) {
        host->status = RK_NO_MEMORY;
        return false;
    }
    document->characters = count_units(folder, document->folded);
    document->narrow = document->characters == document->folded.len;
    document->may_split = options & (RK_NOCASE | RK_NOACCENT | RK_LOOSE) &&
                          count_units(folder, original) < original.len;
    document->milestone_count = 0;
    rk_memo_reset(host, &document->ends, original.len / RK_WORTH_A_MEMO * 64);
    return host->status == RK_OK && (!document->may_split || find_heads(document));
}

void rk_document_move(rk_document *document, const uint8_t *copy) {
    document->folder.source.data = copy;
    if (!is_folded(document))
        document->folded.data = copy;
}

size_t rk_document_start(const rk_document *document, size_t edge) {
    return is_folded(document) ? rk_folder_origin(&document->folder, edge) : edge;
}

/* Any number of dropped accents may follow, and any number of passages end before them. */
size_t rk_document_end(rk_document *document, size_t edge) {
    rk_folder *const folder = &document->folder;
    if (!is_folded(document))
        return edge;

    const size_t last = rk_folder_origin(folder, edge - 1);
    const size_t next = rk_folder_resumes(folder, edge);
    size_t *const known = next - last < RK_WORTH_A_MEMO
                              ? NULL
                              : rk_memo_distance(folder->host, &document->ends, edge);
    if (!known)
        return rk_folder_end(folder, edge);
    if (*known == 0)
        *known = rk_folder_end(folder, edge) - last;
    return last + *known;
}

size_t rk_document_units_before(rk_document *document, size_t offset) {
    const rk_folder *const folder = &document->folder;
    const size_t nearest = offset / MILESTONE_BYTES;

    if (folder->options & RK_BYTES || (document->narrow && !is_folded(document)))
        return offset;
    size_t *const milestones =
        rk_reserve(folder->host, document->milestones, &document->milestone_capacity, nearest + 1,
                   sizeof *milestones);
    if (!milestones)
        return 0;
    document->milestones = milestones;

    const size_t known = rk_min(nearest + 1, document->milestone_count);
    rk_odometer odometer = {0};
    if (known > 0)
        odometer = (rk_odometer){(known - 1) * MILESTONE_BYTES, milestones[known - 1]};
    for (size_t i = known; i <= nearest && folder->host->status == RK_OK; i++) {
        milestones[document->milestone_count++] =
            rk_units_before(folder->host, &odometer, folder->source, 0, i * MILESTONE_BYTES);
    }
    return rk_units_before(folder->host, &odometer, folder->source, 0, offset);
}

rk_extent rk_document_extent(rk_document *document, size_t start, size_t end) {
    while (!rk_document_is_edge(document, start))
        start--;
    while (!rk_document_is_edge(document, end))
        end++;
    const size_t before = rk_document_units_before(document, rk_document_start(document, start));
    const size_t until = rk_document_end(document, end);
    return (rk_extent){before, rk_document_units_before(document, until) - before};
}
