/* A text folded as a whole, for the passage search, which goes back and forth in it. */
#ifndef RK_CORE_DOCUMENT_H
#define RK_CORE_DOCUMENT_H

#include "core/fold.h"
#include "core/memo.h"
#include "core/utf8.h"

/* Zero it before its first use. Its buffers serve one text after another. */
typedef struct {
    rk_folder folder; /* its host, options and source hold even when nothing is folded */
    rk_bytes folded;  /* at most UINT32_MAX bytes */
    size_t characters;
    bool narrow; /* every folded character is one byte */

    /* Whether an original character may have given several folded ones. If so, a bit for each
     * folded byte tells whether it is the first of such a group. */
    bool may_split;
    uint64_t *heads;
    size_t head_capacity;

    size_t *milestones; /* the original characters before every so many bytes */
    size_t milestone_count, milestone_capacity;
    rk_memo ends;
} rk_document;

void rk_document_free(rk_document *document);

/* Folds `original`, which must outlive the document's use. */
bool rk_document_load(rk_document *document, rk_host *host, rk_bytes original, unsigned options);

/* Goes on in a copy of the original. */
void rk_document_move(rk_document *document, const uint8_t *copy);

/* Whether a folded offset lies between two folded characters, or at an end. */
static inline bool rk_document_is_between(const rk_document *document, size_t offset) {
    return document->narrow || offset == 0 || offset == document->folded.len ||
           !rk_is_continuation(document->folded.data[offset]);
}

/* Whether it also lies between two original characters, so that a passage may start or end. */
static inline bool rk_document_is_edge(const rk_document *document, size_t offset) {
    if (document->may_split && offset > 0 && offset < document->folded.len)
        return document->heads[offset / 64] >> offset % 64 & 1;
    return rk_document_is_between(document, offset);
}

/* The folded offset `count` characters after `offset`; SIZE_MAX if there are fewer. */
static inline size_t rk_document_forward(const rk_document *document, size_t offset, size_t count) {
    const rk_bytes folded = document->folded;
    if (document->narrow || offset == folded.len)
        return count <= folded.len - offset ? offset + count : SIZE_MAX;
    return count == 1 ? rk_utf8_end_of_run(document->folder.host, folded, offset + 1)
                      : rk_utf8_forward(document->folder.host, folded, offset, count);
}

/* The folded offset `count` characters before `offset`; 0 if there are fewer. */
static inline size_t rk_document_back(const rk_document *document, size_t offset, size_t count) {
    if (document->narrow)
        return offset - rk_min(offset, count);
    const rk_bytes before = {document->folded.data, offset};
    const size_t start = rk_utf8_backward(document->folder.host, before, count);
    return start == SIZE_MAX ? 0 : start;
}

/* The offsets in the original of a passage that starts, or ends, at a folded edge. */
size_t rk_document_start(const rk_document *document, size_t edge);
size_t rk_document_end(rk_document *document, size_t edge);

/* A stretch of the original, in units from 0. */
typedef struct {
    size_t before, len;
} rk_extent;

/* The least whole characters of the original that gave the folded bytes from `start` to `end`. */
rk_extent rk_document_extent(rk_document *document, size_t start, size_t end);

/* rk_units_before in the original, in constant time for offsets in any order. */
size_t rk_document_units_before(rk_document *document, size_t offset);

#endif
