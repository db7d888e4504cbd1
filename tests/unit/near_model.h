/* Approximate search by the plain table of distances, for the unit tests and the fuzzer. It takes
 * folding and word boundaries from the core, as those have models of their own. */
#ifndef UNIT_NEAR_MODEL_H
#define UNIT_NEAR_MODEL_H

#include "core/near/near.h"

#include <stdlib.h>

enum { FAR = 1 << 20 };

typedef struct {
    rk_bytes bytes;
    size_t start, end; /* in the source, or SIZE_MAX if a stretch cannot start or end with it */
} model_character;

typedef struct {
    rk_near_text text;
    model_character *at;
    size_t count;
} model_string;

typedef struct {
    rk_near_row *row;
    size_t count;
} model_rows;

static size_t model_character_len(rk_bytes bytes, size_t at, unsigned options) {
    const uint8_t first = bytes.data[at];
    const size_t most =
        options & RK_BYTES ? 1 : 1u + (first >= 0xC0) + (first >= 0xE0) + (first >= 0xF0);
    size_t len = 1;
    while (len < most && at + len < bytes.len && bytes.data[at + len] >> 6 == 2)
        len++;
    return len;
}

static model_string model_read(rk_host *host, rk_bytes source, unsigned options) {
    model_string string = {.text.folder.host = host};
    rk_near_text *const text = &string.text;

    rk_near_text_start(text, source, options);
    while (!text->is_whole)
        rk_near_text_advance(text, 0, source.len);
    string.at = calloc(text->bytes.len + 1, sizeof *string.at);
    for (size_t at = 0, len; at < text->bytes.len; at += len) {
        len = model_character_len(text->bytes, at, options);
        string.at[string.count++] = (model_character){{text->bytes.data + at, len},
                                                      rk_near_text_start_of(text, at),
                                                      rk_near_text_end_of(text, at + len)};
    }
    return string;
}

static void model_release(model_string *string) {
    rk_folder_free(&string->text.folder);
    free(string->at);
}

static bool model_matches(const model_string *text, size_t at, const model_string *pattern,
                          size_t i) {
    /* For each code, those whose bases are among its own. */
    static const char *const covered[128] = {
        ['A'] = "A",        ['C'] = "C",        ['G'] = "G",       ['T'] = "TU",
        ['U'] = "TU",       ['R'] = "RAG",      ['Y'] = "YCTU",    ['S'] = "SCG",
        ['W'] = "WATU",     ['K'] = "KGTU",     ['M'] = "MAC",     ['B'] = "BCGTUYSK",
        ['D'] = "DAGTURWK", ['H'] = "HACTUYWM", ['V'] = "VACGRSM", ['N'] = "NACGTURYSWKMBDHV"};
    const rk_bytes seen = text->at[at].bytes, wanted = pattern->at[i].bytes;

    if (text->text.options & RK_IUPAC)
        return seen.data[0] >= 'A' && strchr(covered[wanted.data[0] & 0x5F], seen.data[0] & 0xDF);
    return seen.data[0] == wanted.data[0] && seen.len == wanted.len &&
           (seen.len == 1 || memcmp(seen.data, wanted.data, seen.len) == 0);
}

static bool model_may_start(const model_string *text, size_t at, bool is_exact) {
    const size_t start = text->at[at].start;
    return start != SIZE_MAX && (!(text->text.options & RK_WORD) ||
                                 rk_near_text_word_starts(&text->text, start, is_exact));
}

static bool model_may_end(const model_string *text, size_t end, bool is_exact) {
    const size_t source_end = text->at[end - 1].end;
    return source_end != SIZE_MAX && (!(text->text.options & RK_WORD) ||
                                      rk_near_text_word_ends(&text->text, source_end, is_exact));
}

/* Cell `i` of the column for the character `at`, which is the first of the last three columns. */
static size_t model_cell(const model_string *text, size_t at, const model_string *pattern, size_t i,
                         size_t *const columns[3], ptrdiff_t way) {
    const unsigned options = text->text.options;
    const size_t own = way > 0 ? i - 1 : pattern->count - i;
    size_t least = columns[1][i - 1] + !model_matches(text, at, pattern, own);

    if (!(options & RK_NOGAPS))
        least = rk_min(least, 1 + rk_min(columns[0][i - 1], columns[1][i]));
    if (options & RK_SWAPS && i > 1 && columns[2][i - 2] < FAR &&
        model_matches(text, at, pattern, own - (size_t)way) &&
        model_matches(text, at - (size_t)way, pattern, own))
        least = rk_min(least, 1 + columns[2][i - 2]);
    return rk_min(least, FAR);
}

/* Fills the table for `count` characters from `first` on, and gives its last row. Forwards, a
 * stretch starts wherever an inexact one may. Backwards, all start at `first`. */
static size_t *model_last_row(const model_string *text, const model_string *pattern, size_t first,
                              size_t count, ptrdiff_t way) {
    const size_t height = pattern->count + 1, gap = text->text.options & RK_NOGAPS ? FAR : 1;
    size_t *const cells = calloc(3 * height, sizeof *cells);
    size_t *const last_row = calloc(count + 1, sizeof *last_row);

    for (size_t i = 0; i < 3 * height; i++)
        cells[i] = FAR;
    for (size_t e = 0; e <= count; e++) {
        size_t *const columns[3] = {cells + (e + 2) % 3 * height, cells + (e + 1) % 3 * height,
                                    cells + e % 3 * height};
        const bool starts = way > 0 ? e < count && model_may_start(text, e, false) : e == 0;
        columns[0][0] = starts ? 0 : rk_min(columns[1][0] + gap, FAR);
        for (size_t i = 1; i < height; i++) {
            columns[0][i] =
                e == 0 ? rk_min(columns[0][i - 1] + gap, FAR)
                       : model_cell(text, first + (e - 1) * (size_t)way, pattern, i, columns, way);
        }
        last_row[e] = columns[0][height - 1];
    }
    free(cells);
    return last_row;
}

static bool model_is_exact(const model_string *text, const model_string *pattern, size_t end) {
    const size_t len = pattern->count;
    for (size_t i = 0; i < len; i++) {
        if (end < len || !model_matches(text, end - len + i, pattern, i))
            return false;
    }
    return model_may_start(text, end - len, true) && model_may_end(text, end, true);
}

/* The length nearest the pattern's, and of two the longer, that has the distance at `end`. */
static size_t model_len(const model_string *text, const model_string *pattern, size_t end,
                        size_t distance) {
    const size_t wanted = pattern->count, most = rk_min(end, wanted + distance);
    size_t *const of_len = model_last_row(text, pattern, end - 1, most, -1);
    size_t best = 0, best_off = FAR;

    for (size_t len = 1; len <= most; len++) {
        const size_t off = len > wanted ? len - wanted : wanted - len;
        if (of_len[len] == distance && off <= best_off && model_may_start(text, end - len, false)) {
            best = len;
            best_off = off;
        }
    }
    free(of_len);
    return best;
}

/* `distances` has one for each end of a whole character. */
static bool model_has_row(const size_t *distances, size_t count, size_t i) {
    size_t first = i;
    if (distances[i] == 0 || (i + 1 < count && distances[i + 1] <= distances[i]))
        return distances[i] == 0;
    while (first > 0 && distances[first - 1] == distances[i])
        first--;
    return first == 0 || distances[first - 1] > distances[i];
}

static void model_add_rows(model_rows *rows, const model_string *text, const model_string *pattern,
                           size_t k, size_t index) {
    size_t *const distances = model_last_row(text, pattern, 0, text->count, 1);
    size_t *const ends = calloc(text->count + 1, sizeof *ends);
    size_t count = 0;

    for (size_t end = 1; end <= text->count; end++) {
        if (text->at[end - 1].end == SIZE_MAX)
            continue;
        distances[count] = model_is_exact(text, pattern, end) ? 0
                           : model_may_end(text, end, false)  ? distances[end]
                                                              : FAR;
        ends[count++] = end;
    }
    rows->row = realloc(rows->row, (rows->count + count + 1) * sizeof *rows->row);
    for (size_t i = 0; i < count; i++) {
        if (distances[i] > rk_min(k, pattern->count - 1) ||
            !(text->text.options & RK_NOGAPS || model_has_row(distances, count, i)))
            continue;
        const size_t len =
            distances[i] ? model_len(text, pattern, ends[i], distances[i]) : pattern->count;
        const size_t start = text->at[ends[i] - len].start;
        rows->row[rows->count++] = (rk_near_row){0, start, text->at[ends[i] - 1].end - start,
                                                 (uint32_t)index, (uint32_t)distances[i]};
    }
    free(ends);
    free(distances);
}

static int model_compare_rows(const void *left, const void *right) {
    const rk_near_row *const a = left, *const b = right;
    if (a->offset != b->offset)
        return a->offset < b->offset ? -1 : 1;
    if (a->len != b->len)
        return a->len > b->len ? -1 : 1;
    return (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

/* The caller frees the rows. Patterns that fold to nothing take no index. */
static model_rows model_near(rk_host *host, rk_bytes source, const rk_bytes *patterns, size_t count,
                             size_t k, unsigned options) {
    model_string text = model_read(host, source, options);
    model_rows rows = {calloc(1, sizeof *rows.row), 0};

    for (size_t i = 0, index = 0; i < count; i++) {
        model_string pattern = model_read(host, patterns[i], options);
        if (pattern.count > 0)
            model_add_rows(&rows, &text, &pattern, k, index++);
        model_release(&pattern);
    }
    model_release(&text);
    qsort(rows.row, rows.count, sizeof *rows.row, model_compare_rows);
    return rows;
}

/* Whether a prepared search gives just these rows, and the least of their distances. */
static bool gives_model_rows(rk_near *near, rk_bytes text, model_rows expected) {
    size_t count = 0, least = SIZE_MAX;

    rk_near_start(near, text);
    for (rk_near_row row; rk_near_next(near, &row); count++) {
        if (count == expected.count || model_compare_rows(&row, &expected.row[count]) != 0 ||
            row.distance != expected.row[count].distance)
            return false;
        least = rk_min(least, row.distance);
    }
    return count == expected.count && rk_near_least(near, text) == least;
}

/* The same, starting with each filter that can be used in turn, whatever it costs. */
static bool each_filter_gives_model_rows(rk_near *near, rk_bytes text, model_rows expected) {
    bool agrees = true;

    if (rk_pieces_cost(&near->patterns) != UINT64_MAX) {
        near->pause = 0;
        agrees &= gives_model_rows(near, text, expected);
    }
    near->pause = UINT64_MAX;
    near->lanes.kilo_cost = near->seeds.kilo_cost = 0;
    near->sweep = near->lanes.most_ends ? RK_SWEEP_LANES : RK_NO_SWEEP;
    agrees &= gives_model_rows(near, text, expected);
    near->sweep = near->seeds.pair_count ? RK_SWEEP_SEEDS : RK_NO_SWEEP;
    return agrees && gives_model_rows(near, text, expected);
}

#endif
