/* Folding a collection, and the ways from a window's number to its document and bytes. */
#include "core/pairs/collection.h"

enum { MILESTONE_CHARACTERS = 32, MEMBER_WORK = 100 };

void rk_collection_free(rk_collection *collection) {
    rk_release(collection->host, collection->documents);
    rk_release(collection->host, collection->bytes);
    rk_release(collection->host, collection->milestones);
}

static bool add_text(rk_collection *collection, rk_bytes text) {
    uint8_t *const bytes =
        rk_reserve(collection->host, collection->bytes, &collection->byte_capacity,
                   collection->len + text.len + 1, 1);
    if (!bytes)
        return false;
    collection->bytes = bytes;
    if (!rk_copy(collection->host, bytes + collection->len, text))
        return false;
    collection->len += text.len;
    bytes[collection->len++] = 0;
    return true;
}

static bool add_milestones(rk_collection *collection, rk_bytes text, size_t characters) {
    const size_t count = characters / MILESTONE_CHARACTERS + 1;
    uint32_t *milestones =
        rk_reserve(collection->host, collection->milestones, &collection->milestone_capacity,
                   collection->milestone_count + count, sizeof *milestones);
    if (!milestones)
        return false;
    collection->milestones = milestones;
    milestones += collection->milestone_count;
    collection->milestone_count += count;

    /* Each byte writes the next milestone, until the character that it stands for has begun. */
    size_t begun = 1;
    milestones[0] = 0;
    for (size_t offset = 1; offset <= text.len && begun <= (count - 1) * MILESTONE_CHARACTERS;
         offset++) {
        milestones[(begun - 1) / MILESTONE_CHARACTERS + 1] = (uint32_t)offset;
        begun += !rk_is_continuation(text.data[offset]);
        if (offset % 4096 == 0 && rk_should_stop(collection->host, 4096))
            return false;
    }
    return true;
}

static bool add_document(rk_collection *collection, size_t record, bool is_template,
                         rk_bytes text) {
    rk_host *const host = collection->host;
    const size_t characters =
        rk_units_before(host, &(rk_odometer){0}, text, collection->options, text.len);
    const size_t first = collection->window_end + 1;

    collection->window_end = first + characters - rk_min(collection->width, characters) + 1;
    if (collection->window_end > RK_MOST_COLLECTED_WINDOWS)
        return false;
    rk_collected *const documents = rk_reserve(host, collection->documents, &collection->capacity,
                                               collection->count + 1, sizeof *documents);
    if (!documents)
        return false;
    collection->documents = documents;

    rk_collected *const document = &documents[collection->count++];
    *document = (rk_collected){.record = (uint32_t)record,
                               .offset = (uint32_t)collection->len,
                               .len = (uint32_t)text.len,
                               .characters = (uint32_t)characters,
                               .first = (uint32_t)first,
                               .end = (uint32_t)collection->window_end,
                               .milestones = (uint32_t)collection->milestone_count,
                               .is_template = is_template};
    return add_text(collection, text) &&
           (characters == text.len ||
            add_milestones(collection, rk_collection_text(collection, document), characters));
}

bool rk_collection_load(rk_collection *collection, const rk_records *members, uint64_t min_len,
                        unsigned options) {
    rk_folder folder = {.host = collection->host};
    bool loaded = true;

    collection->members = members;
    collection->options = options;
    collection->width = min_len < UINT32_MAX ? (size_t)min_len : UINT32_MAX;
    collection->count = collection->window_end = collection->len = collection->milestone_count = 0;
    for (size_t i = 0, next = 0; i < members->count && loaded; i++) {
        const size_t record = next;
        const rk_member member = rk_records_read(members, &next);
        rk_bytes text = member.pattern;

        if (options & RK_FOLDING) {
            rk_folder_start(&folder, text, 0, options);
            loaded = rk_folder_fill(&folder, text.len);
            text = (rk_bytes){folder.bytes, folder.len};
        }
        loaded = loaded && !rk_should_stop(collection->host, MEMBER_WORK) &&
                 (text.len == 0 || add_document(collection, record, !member.has_tag, text));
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
    const rk_bytes text = rk_collection_text(collection, document);
    size_t offset = collection->milestones[document->milestones + character / MILESTONE_CHARACTERS];

    for (size_t left = character % MILESTONE_CHARACTERS; left > 0;) {
        left -= !rk_is_continuation(text.data[++offset]);
        if (offset % 4096 == 0 && rk_should_stop(collection->host, 4096))
            break;
    }
    return offset;
}

const rk_collected *rk_collection_owner(const rk_collection *collection, size_t window) {
    const rk_collected *owner = collection->documents;
    for (size_t count = collection->count; count > 1; count -= count / 2)
        owner += owner[count / 2].first <= window ? count / 2 : 0;
    return owner;
}
