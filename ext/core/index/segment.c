/* A page holds the lists of a range of keys. It starts with the first key of that range and is
 * stored under the last, so a page that is missing cannot pass for windows that are. */
#include "core/index/segment.h"

#include "core/index/digits.h"

enum {
    LIST_WORK = 8,
    PAGES_PER_ERASURE = 16, /* binding frees its inputs as it goes, for its output to reuse */
};

static void begin_page(rk_segment_writer *writer) {
    writer->len = (size_t)(rk_put_varint(writer->page, writer->next_key) - writer->page);
}

static bool end_page(rk_segment_writer *writer, uint64_t last_key) {
    return writer->pager->write(writer->pager, rk_page_key(writer->id, last_key),
                                (rk_bytes){writer->page, writer->len});
}

void rk_segment_begin(rk_segment_writer *writer, rk_pager *pager, uint32_t id) {
    writer->pager = pager;
    writer->id = id;
    writer->next_key = 0;
    begin_page(writer);
}

bool rk_segment_append(rk_segment_writer *writer, uint64_t key, rk_bytes list) {
    const bool has_len = list.len != RK_ONE_CELL_LEN;
    const uint64_t head = (key - writer->next_key) << 1 | has_len;
    const size_t len = rk_varint_len(head) + (has_len ? rk_varint_len(list.len) : 0) + list.len;

    if (writer->next_key > 0 && writer->len + len > RK_PAGE_LEN) {
        if (!end_page(writer, writer->next_key - 1))
            return false;
        begin_page(writer);
    }
    uint8_t *out = rk_put_varint(writer->page + writer->len, head);
    if (has_len)
        out = rk_put_varint(out, list.len);
    memcpy(out, list.data, list.len);
    writer->len += len;
    writer->next_key = key + 1;
    return true;
}

bool rk_segment_end(rk_segment_writer *writer) {
    return end_page(writer, RK_LAST_PAGE_NUMBER);
}

void rk_segment_reader_free(rk_segment_reader *reader) {
    rk_release(reader->pager->host, reader->page.bytes);
}

static uint64_t last_key_of_page(const rk_segment_reader *reader) {
    return (uint64_t)reader->page.key & RK_LAST_PAGE_NUMBER;
}

/* Passes over the lists of the page at hand, from `next_key` on, whose keys are below `key`. */
static bool seek_in_page(rk_segment_reader *reader, uint64_t next_key, uint64_t key) {
    const uint64_t last_key = last_key_of_page(reader);
    rk_varints in = reader->rest;

    while (in.next < in.end) {
        const uint64_t head = rk_get_varint(&in), passed = head >> 1;
        const uint64_t len = head & 1 ? rk_get_varint(&in) : RK_ONE_CELL_LEN;
        if (in.broken || passed >= last_key + 1 - next_key ||
            len > rk_min((size_t)(in.end - in.next), RK_MAX_LIST_LEN))
            return reader->pager->damaged(reader->pager);
        next_key += passed + 1;
        in.next += len;
        if (next_key > key) {
            reader->key = next_key - 1;
            reader->list = (rk_bytes){in.next - len, (size_t)len};
            reader->rest = in;
            return !rk_should_stop(reader->pager->host, LIST_WORK);
        }
    }
    reader->key = RK_NO_KEY;
    return last_key == RK_LAST_PAGE_NUMBER || reader->pager->damaged(reader->pager);
}

bool rk_segment_seek(rk_segment_reader *reader, uint32_t id, uint64_t key) {
    rk_pager *const pager = reader->pager;
    const bool onwards = reader->page.len > 0 && reader->id == id && reader->sought <= key;

    reader->id = id;
    reader->sought = key;
    if (onwards && key <= reader->key)
        return true;
    if (onwards && key <= last_key_of_page(reader))
        return seek_in_page(reader, reader->key + 1, key);
    if (key > RK_LAST_PAGE_NUMBER) {
        reader->key = RK_NO_KEY;
        return true;
    }

    if (!pager->read(pager, (rk_range){rk_page_key(id, key), rk_keys_of(id).last}, &reader->page))
        return false;
    reader->pages_read++;
    reader->rest = rk_varints_of((rk_bytes){reader->page.bytes, reader->page.len});
    const uint64_t first_key = rk_get_varint(&reader->rest);
    if (reader->rest.broken || first_key > key)
        return pager->damaged(pager);
    return seek_in_page(reader, first_key, key);
}

typedef struct {
    rk_segment_writer writer;
    rk_segment_reader inputs[RK_MAX_SLOTS];
    uint32_t windows[RK_MAX_SLOTS]; /* at hand in each input: apart, to be compared quickly */
} binder;

enum { NO_WINDOW = 1 << RK_WINDOW_BITS };

/* Goes on in an input, and erases what lies behind. */
static bool advance(binder *b, size_t slot, uint32_t id, uint64_t key) {
    rk_segment_reader *const input = &b->inputs[slot];
    const size_t pages_read = input->pages_read;

    if (!rk_segment_seek(input, id, key))
        return false;
    b->windows[slot] = input->key < NO_WINDOW ? (uint32_t)input->key : NO_WINDOW;
    if (b->windows[slot] == NO_WINDOW)
        return input->pager->erase(input->pager, rk_keys_of(id));
    return input->pages_read == pages_read || input->pages_read % PAGES_PER_ERASURE > 0 ||
           input->pager->erase(input->pager, (rk_range){rk_keys_of(id).first, input->page.key});
}

static bool interleave(binder *b, rk_parts parts) {
    const size_t slot_bits = rk_slot_bits(parts.count);

    for (size_t slot = 0; slot < parts.count; slot++) {
        if (!advance(b, slot, parts.parts[slot].segment, 0))
            return false;
    }
    for (uint32_t window = 0, next; window != NO_WINDOW; window = next) {
        next = NO_WINDOW;
        for (size_t slot = 0; slot < parts.count; slot++) {
            if (b->windows[slot] == window &&
                (!rk_segment_append(&b->writer, (uint64_t)window << slot_bits | slot,
                                    b->inputs[slot].list) ||
                 !advance(b, slot, parts.parts[slot].segment, window + 1)))
                return false;
            next = b->windows[slot] < next ? b->windows[slot] : next;
        }
    }
    return rk_segment_end(&b->writer);
}

bool rk_segment_bind(rk_pager *pager, rk_directory *directory, rk_parts parts) {
    uint32_t id = 0;
    if (!rk_directory_new_id(pager, directory, &id))
        return false;
    binder *const b = rk_allocate(pager->host, 1, sizeof *b);
    if (!b)
        return false;

    rk_segment_begin(&b->writer, pager, id);
    for (size_t slot = 0; slot < parts.count; slot++)
        b->inputs[slot] = (rk_segment_reader){.pager = pager};
    const bool bound = interleave(b, parts);
    for (size_t slot = 0; slot < parts.count; slot++) {
        rk_segment_reader_free(&b->inputs[slot]);
        parts.parts[slot].segment = id;
    }
    rk_release(pager->host, b);
    return bound;
}
