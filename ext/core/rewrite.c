/* Replacing and highlighting, in one pass over the matches. */
#include "core/rewrite.h"

static void write_bytes(rk_host *host, rk_writer *out, const uint8_t *bytes, size_t len) {
    out->len += len;
    if (out->len <= out->capacity)
        rk_copy(host, out->buffer + out->len - len, (rk_bytes){bytes, len});
}

static void write_string(rk_host *host, rk_writer *out, rk_bytes string) {
    write_bytes(host, out, string.data, string.len);
}

static const char *html_entity(uint8_t byte) {
    static const char *const entities['>' + 1] = {
        ['&'] = "&amp;", ['<'] = "&lt;", ['>'] = "&gt;", ['"'] = "&quot;", ['\''] = "&#39;",
    };
    return entities[byte];
}

/* Marks the bytes that have an entity. & and ' differ in one bit, and so do < and >. */
static uint64_t markup_in(uint64_t word) {
    return rk_bytes_equal(word, '"') | rk_bytes_equal(word | RK_EACH_BYTE, '\'') |
           rk_bytes_equal(word | 2 * RK_EACH_BYTE, '>');
}

static void write_escaped(rk_host *host, rk_writer *out, rk_bytes text) {
    size_t written = 0;

    for (size_t at = 0; at < text.len; at += 8) {
        for (uint64_t markup = markup_in(rk_load_up_to8(text.data + at, text.len - at)); markup;
             markup &= markup - 1) {
            const size_t offset = at + rk_lowest_bit(markup) / 8;
            const char *const entity = html_entity(text.data[offset]);
            write_bytes(host, out, text.data + written, offset - written);
            write_bytes(host, out, (const uint8_t *)entity, strlen(entity));
            written = offset + 1;
        }
        if (out->len > out->limit || rk_should_stop(host, 8))
            return;
    }
    write_bytes(host, out, text.data + written, text.len - written);
}

/* Writes the text from `from` to before `until`, escaped if the options say so. */
static void write_text(const rk_matches *matches, rk_writer *out, size_t from, size_t until) {
    const rk_bytes text = {matches->text.data + from, until - from};
    (matches->options & RK_HTML ? write_escaped : write_string)(matches->host, out, text);
}

static bool next_to_write(rk_matches *matches, const rk_writer *out, rk_match *match) {
    return out->len <= out->limit && !rk_should_stop(matches->host, 16) &&
           rk_matches_next(matches, match);
}

void rk_replace(rk_matches *matches, rk_bytes text, const rk_edit *edit, rk_writer *out) {
    size_t written = 0;
    rk_matches_start(matches, text, 0, text.len);
    for (rk_match match; next_to_write(matches, out, &match);) {
        write_text(matches, out, written, match.offset);
        write_string(matches->host, out, edit->replacement);
        written = match.offset + match.len;
    }
    write_text(matches, out, written, text.len);
}

void rk_translate(rk_matches *matches, rk_bytes text, const rk_edit *edit, rk_writer *out) {
    size_t written = 0;
    (void)edit;
    rk_matches_start(matches, text, 0, text.len);
    for (rk_match match; next_to_write(matches, out, &match);) {
        const rk_member member = rk_matches_member(matches, match.key);
        if (member.has_tag) {
            write_text(matches, out, written, match.offset);
            write_string(matches->host, out, member.tag);
            written = match.offset + match.len;
        }
    }
    write_text(matches, out, written, text.len);
}

/* A group that reaches beyond what is shown is marked as far as it can be seen. */
static void write_marked(rk_matches *matches, rk_bytes text, const rk_edit *edit, rk_snippet part,
                         rk_writer *out) {
    size_t written = part.shown.from;
    rk_match match;
    bool more = part.search_from < part.shown.until &&
                rk_matches_start(matches, text, part.search_from, part.shown.until) &&
                next_to_write(matches, out, &match);

    while (more) {
        const size_t start = rk_max(match.offset, part.shown.from);
        size_t end = 0;
        do {
            end = rk_max(end, rk_min(match.offset + match.len, part.shown.until));
            rk_matches_skip_shorter(matches);
            more = next_to_write(matches, out, &match);
        } while (more && match.offset < end);

        if (start < end) {
            write_text(matches, out, written, start);
            write_string(matches->host, out, edit->open);
            write_text(matches, out, start, end);
            write_string(matches->host, out, edit->close);
            written = end;
        }
    }
    write_text(matches, out, written, part.shown.until);
}

void rk_highlight(rk_matches *matches, rk_bytes text, const rk_edit *edit, rk_writer *out) {
    write_marked(matches, text, edit, (rk_snippet){{0, text.len}, 0}, out);
}

void rk_highlight_snippet(rk_matches *matches, rk_bytes text, const rk_edit *edit, rk_writer *out) {
    static const uint8_t ellipsis[] = {0xE2, 0x80, 0xA6};

    if (edit->snippet.shown.from > 0)
        write_bytes(matches->host, out, ellipsis, sizeof ellipsis);
    write_marked(matches, text, edit, edit->snippet, out);
    if (edit->snippet.shown.until < text.len)
        write_bytes(matches->host, out, ellipsis, sizeof ellipsis);
}
