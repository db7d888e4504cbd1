/* Sorting passages, and trimming them to whole words. */
#include "core/copies/passage.h"

#include "core/words.h"

enum { EDGE_WORK = 64, SORTING_WORK = 256 };

static bool comes_before(rk_passage a, rk_passage b) {
    if (a.start != b.start)
        return a.start < b.start;
    return a.end != b.end ? a.end < b.end : a.source_end < b.source_end;
}

/* Puts `passage` at the free place `at`, or below it, in a heap that has the last on top. */
static void sink_passage(rk_passage *heap, size_t count, size_t at, rk_passage passage) {
    for (size_t child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && comes_before(heap[child], heap[child + 1]);
        if (!comes_before(passage, heap[child]))
            break;
        heap[at] = heap[child];
    }
    heap[at] = passage;
}

bool rk_sort_passages(rk_host *host, rk_passage *passages, size_t count) {
    size_t sorted = 1;

    while (sorted < count && !comes_before(passages[sorted], passages[sorted - 1]) &&
           !rk_should_stop(host, 2))
        sorted++;
    if (sorted >= count)
        return true;
    for (size_t at = count / 2; at-- > 0 && !rk_should_stop(host, SORTING_WORK);)
        sink_passage(passages, count, at, passages[at]);
    while (--count > 0 && !rk_should_stop(host, SORTING_WORK)) {
        const rk_passage displaced = passages[count];
        passages[count] = passages[0];
        sink_passage(passages, count, 0, displaced);
    }
    return host->status == RK_OK;
}

static bool word_starts_at(const rk_document *document, size_t offset) {
    const rk_folder *const folder = &document->folder;
    return rk_document_is_edge(document, offset) &&
           rk_word_begins_at(folder->host, folder->source, rk_document_start(document, offset),
                             folder->options);
}

static bool word_ends_at(rk_document *document, size_t offset) {
    const rk_folder *const folder = &document->folder;
    if (!rk_document_is_edge(document, offset))
        return false;
    const size_t end = rk_document_end(document, offset);
    return folder->host->status == RK_OK &&
           rk_word_ends_at(folder->host, folder->source, end, folder->options);
}

bool rk_trim_to_words(rk_document *text, rk_document *source, rk_passage *passages, size_t *count) {
    rk_host *const host = text->folder.host;
    size_t kept = 0, first_word = 0;

    for (size_t i = 0; i < *count && !rk_should_stop(host, EDGE_WORK); i++) {
        const uint32_t shift = passages[i].source_end - passages[i].end; /* it may wrap */
        uint32_t end = passages[i].end;

        /* Many passages may start in one long word, which is thus read just once. */
        first_word = rk_max(first_word, passages[i].start);
        while (first_word < end && !word_starts_at(text, first_word) &&
               !rk_should_stop(host, EDGE_WORK))
            first_word++;

        uint32_t start = (uint32_t)first_word;
        while (start < end &&
               !(word_starts_at(text, start) && word_starts_at(source, start + shift)) &&
               !rk_should_stop(host, EDGE_WORK))
            start++;
        while (start < end && !(word_ends_at(text, end) && word_ends_at(source, end + shift)) &&
               !rk_should_stop(host, EDGE_WORK))
            end--;
        if (start < end)
            passages[kept++] = (rk_passage){start, end, end + shift};
    }
    *count = kept;
    return host->status == RK_OK && rk_sort_passages(host, passages, kept);
}
