/* A record is the lengths of pattern, tag and note, in 7 bits a byte, and then the three strings.
 * Two flags below the tag's length say whether there is a tag, and whether there is a note, without
 * which its length is left out. */
#include "core/set/records.h"

#include "core/varint.h"

enum { MAX_HEADER_LEN = 3 * 5, HAS_TAG = 1, HAS_NOTE = 2, FLAG_BITS = 2 };

/* Records are our own, and need none of the checks of rk_get_varint. */
static uint64_t read_length(const uint8_t **in) {
    uint64_t len = 0;
    for (unsigned shift = 0;; shift += 7) {
        const uint8_t byte = *(*in)++;
        len |= (uint64_t)(byte & 0x7F) << shift;
        if (byte < 0x80)
            return len;
    }
}

static uint8_t *write_string(rk_host *host, uint8_t *out, rk_bytes string) {
    if (string.len > 0)
        rk_copy(host, out, string);
    return out + string.len;
}

static uint64_t len_with(const rk_records *records, const rk_member *member) {
    return (uint64_t)records->len + MAX_HEADER_LEN + member->pattern.len + member->tag.len +
           member->note.len + RK_KEY_PADDING;
}

bool rk_records_have_room(const rk_records *records, const rk_member *member) {
    return len_with(records, member) <= RK_MAX_SET_BYTES;
}

/* Reallocating may move all the records in one step that cannot be interrupted. Where they grow by
 * much at once, as by a whole document, moving them by hand costs no more. */
static uint8_t *bytes_with_room(rk_host *host, rk_records *records, size_t needed) {
    enum { QUICKLY_MOVED = 1 << 20 };
    if (records->len < QUICKLY_MOVED || needed < records->capacity + records->len / 4)
        return rk_reserve(host, records->bytes, &records->capacity, needed, 1);

    uint8_t *const bytes = rk_relocate(host, records->bytes, records->len, needed);
    if (bytes)
        records->capacity = needed;
    return bytes;
}

bool rk_records_add(rk_host *host, rk_records *records, const rk_member *member) {
    uint8_t *const bytes = bytes_with_room(host, records, (size_t)len_with(records, member));
    if (!bytes)
        return false;

    uint8_t *out = rk_put_varint(bytes + records->len, member->pattern.len);
    out =
        rk_put_varint(out, (uint64_t)member->tag.len << FLAG_BITS |
                               (member->has_tag ? HAS_TAG : 0) | (member->note.len ? HAS_NOTE : 0));
    if (member->note.len)
        out = rk_put_varint(out, member->note.len);

    out = write_string(host, out, member->pattern);
    out = write_string(host, out, member->tag);
    out = write_string(host, out, member->note);
    memset(out, 0, RK_KEY_PADDING);
    records->bytes = bytes;
    if (host->status != RK_OK)
        return false;
    records->len = (size_t)(out - bytes);
    records->count++;
    return true;
}

rk_member rk_records_read(const rk_records *records, size_t *record) {
    const uint8_t *in = records->bytes + *record;
    const size_t pattern_len = (size_t)read_length(&in);
    const uint64_t flagged = read_length(&in);
    const size_t note_len = flagged & HAS_NOTE ? (size_t)read_length(&in) : 0;
    rk_member member = {.pattern = {in, pattern_len}, .has_tag = flagged & HAS_TAG};

    member.tag = (rk_bytes){in + pattern_len, (size_t)(flagged >> FLAG_BITS)};
    member.note = (rk_bytes){member.tag.data + member.tag.len, note_len};
    *record = (size_t)(member.note.data + note_len - records->bytes);
    return member;
}

void rk_records_trim(const rk_host *host, rk_records *records) {
    const size_t size = records->len + RK_KEY_PADDING;
    uint8_t *const trimmed =
        records->capacity <= size ? NULL : host->reallocate(records->bytes, size);
    if (trimmed) {
        records->bytes = trimmed;
        records->capacity = size;
    }
}
