/* Finds a line's ends by looking outwards from its first match, so that the lines without one are
 * never taken apart. */
#include "core/lines.h"

/* Bytes that stay in the L1 cache, and whose hits fit one call of the sieve. */
enum { LINE_COUNTING_STEP = (RK_MOST_ENOUGH - 4) * RK_BLOCK };

static bool is_line_end(uint8_t byte) {
    return byte == '\n' || byte == '\r';
}

static bool has_line_end(uint64_t word) {
    return rk_bytes_equal(word, '\n') | rk_bytes_equal(word, '\r');
}

static size_t start_of_line(rk_host *host, rk_bytes text, size_t offset) {
    while (offset >= 8 && !has_line_end(rk_load8(text.data + offset - 8))) {
        if (rk_should_stop(host, 2))
            return offset;
        offset -= 8;
    }
    while (offset > 0 && !is_line_end(text.data[offset - 1]))
        offset--;
    return offset;
}

static size_t end_of_line(rk_host *host, rk_bytes text, size_t offset) {
    while (text.len - offset >= 8 && !has_line_end(rk_load8(text.data + offset))) {
        if (rk_should_stop(host, 2))
            return offset;
        offset += 8;
    }
    while (offset < text.len && !is_line_end(text.data[offset]))
        offset++;
    return offset;
}

static bool is_crlf_at(rk_bytes text, size_t offset) {
    return text.len - offset >= 2 && text.data[offset] == '\r' && text.data[offset + 1] == '\n';
}

bool rk_lines_next(rk_lines *lines) {
    rk_matches *const matches = lines->matches;
    const rk_bytes text = matches->text;

    if (!lines->has_match)
        return false;
    size_t inside = lines->match.offset;
    inside -= inside > 0 && is_crlf_at(text, inside - 1);
    const size_t end = end_of_line(matches->host, text, inside);
    const size_t last = end + is_crlf_at(text, end);

    lines->offset = start_of_line(matches->host, text, inside);
    lines->len = end - lines->offset;
    lines->hits = 0;
    do {
        /* Without a filter, the longest key at a start knows how many match there. */
        lines->hits += matches->unfiltered ? lines->match.key->total : lines->match.copies;
        if (matches->unfiltered)
            rk_matches_skip_shorter(matches);
        lines->has_match = rk_matches_next(matches, &lines->match);
    } while (lines->has_match && lines->match.offset <= last);
    return true;
}

/* How many windows from `from` to before `until` pass the probes. */
static size_t count_passing(const rk_host *host, const rk_probes *probes, const uint8_t *text,
                            size_t from, size_t until) {
    size_t count = 0;
    rk_hits hits;

    hits.enough = RK_MOST_ENOUGH;
    while (from < until) {
        from = host->kernels->sieve[probes->count - 1](probes, text, from, until, &hits);
        count += host->kernels->count_hits(&hits);
    }
    return count;
}

size_t rk_line_number(rk_lines *lines) {
    static const rk_probes lf = {1, {0}, {'\n'}}, cr = {1, {0}, {'\r'}};
    static const rk_probes crlf = {2, {0, 1}, {'\r', '\n'}};
    rk_host *const host = lines->matches->host;
    const uint8_t *const text = lines->matches->text.data;

    while (lines->counted < lines->offset && !rk_should_stop(host, LINE_COUNTING_STEP / 16)) {
        const size_t from = lines->counted,
                     until = rk_min(lines->offset, from + LINE_COUNTING_STEP);
        const size_t returns = count_passing(host, &cr, text, from, until);

        lines->ends += count_passing(host, &lf, text, from, until);
        if (returns > 0) /* the line at hand has a byte, so the second probe stays in the text */
            lines->ends += returns - count_passing(host, &crlf, text, from, until);
        lines->counted = until;
    }
    return lines->ends + 1;
}
