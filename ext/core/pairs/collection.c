/* Folding a collection, and the way from a character's number to its bytes. */
#include "core/pairs/collection.h"

enum { MILESTONE_CHARACTERS = 32, MEMBER_WORK = 100, BYTES_PER_POLL = 1 << 12 };

void rk_collection_free(rk_collection *collection) {
    rk_release(collection->host, collection->documents);
    rk_release(collection->host, collection->folded);
    rk_release(collection->host, collection->milestones);
}

/* The offset of the character `count` after the one at `offset`, or of the end. */
static size_t skip_characters(rk_host *host, rk_bytes text, size_t offset, size_t count) {
    while (count > 0 && ++offset < text.len) {
        count -= !rk_is_continuation(text.data[offset]);
        if (offset % BYTES_PER_POLL == 0 && rk_should_stop(host, BYTES_PER_POLL))
            break;
    }
    return offset;
}

static bool add_milestones(rk_collection *collection, rk_bytes text, size_t characters) {
    rk_host *const host = collection->host;
    const size_t end = collection->milestone_count + characters / MILESTONE_CHARACTERS + 1;
    uint32_t *const milestones = rk_reserve(
        host, collection->milestones, &collection->milestone_capacity, end, sizeof *milestones);
    if (!milestones)
        return false;
    collection->milestones = milestones;
    for (size_t offset = 0; collection->milestone_count < end && host->status == RK_OK;
         offset = skip_characters(host, text, offset, MILESTONE_CHARACTERS))
        milestones[collection->milestone_count++] = (uint32_t)offset;
    return host->status == RK_OK;
}

/* Replaces `*text` with its folded form, which it adds to the others. */
static bool fold_text(rk_collection *collection, rk_folder *folder, rk_bytes *text) {
    rk_folder_start(folder, *text, 0, collection->options);
    if (!rk_folder_fill(folder, text->len))
        return false;
    uint8_t *const folded =
        rk_reserve(collection->host, collection->folded, &collection->folded_capacity,
                   collection->folded_len + folder->len, 1);
    if (!folded)
        return false;
    collection->bytes = collection->folded = folded;
    *text = (rk_bytes){folded + collection->folded_len, folder->len};
    collection->folded_len += folder->len;
    return rk_copy(collection->host, folded + collection->folded_len - folder->len,
                   (rk_bytes){folder->bytes, folder->len});
}

static bool add_document(rk_collection *collection, size_t record, bool is_template,
                         rk_bytes text) {
    rk_host *const host = collection->host;
    const size_t characters =
        rk_units_before(host, &(rk_odometer){0}, text, collection->options, text.len);

    collection->characters += characters;
    if (collection->characters > RK_MOST_COLLECTED_CHARACTERS)
        return false;
    rk_collected *const documents = rk_reserve(host, collection->documents, &collection->capacity,
                                               collection->count + 1, sizeof *documents);
    if (!documents)
        return false;
    collection->documents = documents;
    documents[collection->count++] =
        (rk_collected){.record = (uint32_t)record,
                       .offset = (uint32_t)(text.data - collection->bytes),
                       .len = (uint32_t)text.len,
                       .characters = (uint32_t)characters,
                       .milestones = (uint32_t)collection->milestone_count,
                       .is_template = is_template};
    return characters == text.len || add_milestones(collection, text, characters);
}

bool rk_collection_load(rk_collection *collection, const rk_records *members, uint64_t min_len,
                        unsigned options) {
    rk_folder folder = {.host = collection->host};
    bool loaded = true;

    collection->members = members;
    collection->bytes = members->bytes;
    collection->options = options;
    collection->width = min_len < UINT32_MAX ? (size_t)min_len : UINT32_MAX;
    collection->count = collection->characters = 0;
    collection->folded_len = collection->milestone_count = 0;
    for (size_t i = 0, next = 0; i < members->count && loaded; i++) {
        const size_t record = next;
        rk_member member = rk_records_read(members, &next);

        loaded = (!(options & RK_FOLDING) || fold_text(collection, &folder, &member.pattern)) &&
                 (member.pattern.len == 0 ||
                  add_document(collection, record, !member.has_tag, member.pattern)) &&
                 !rk_should_stop(collection->host, MEMBER_WORK);
    }
    rk_folder_free(&folder);
    return loaded;
}

rk_member rk_collection_member(const rk_collection *collection, size_t document) {
    size_t record = collection->documents[document].record;
    return rk_records_read(collection->members, &record);
}

size_t rk_collection_offset(const rk_collection *collection, const rk_collected *document,
                            size_t character) {
    if (document->characters == document->len)
        return character;
    const uint32_t *const milestones = collection->milestones + document->milestones;
    return skip_characters(collection->host, rk_collection_text(collection, document),
                           milestones[character / MILESTONE_CHARACTERS],
                           character % MILESTONE_CHARACTERS);
}

rk_bytes rk_collection_span(const rk_collection *collection, const rk_collected *document,
                            size_t first, size_t count) {
    const size_t after = first + count - 1 + rk_collection_width(collection, document);
    const size_t start = rk_collection_offset(collection, document, first);
    const size_t end = rk_max(rk_collection_offset(collection, document, after), start);
    return (rk_bytes){collection->bytes + document->offset + start, end - start};
}
