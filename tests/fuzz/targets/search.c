/* Every function that takes a pattern or a set, against the model. */
#include "../model.h"

enum { MOST_PATTERNS = 12, MOST_MATCHES = 3000 };

/* The patterns are bound from ?10 on. The first alone is the pattern, unless ?3 asks for a set. */
#define PATTERN                                                                                    \
    "iif(?3, (SELECT rk_set(column1, column2) FROM (VALUES (?10, 0), (?11, 1), (?12, 2), "         \
    "(?13, 3), (?14, 4), (?15, 5), (?16, 6), (?17, 7), (?18, 8), (?19, 9), (?20, 10), "            \
    "(?21, 11))), ?10)"

typedef struct {
    size_t start, end, pattern;
} match;

typedef struct {
    model_text text;
    bool text_is_blob, patterns_are_blobs, is_set;
    size_t pattern_count;
    rk_bytes patterns[MOST_PATTERNS], folded[MOST_PATTERNS];
} search;

typedef struct {
    size_t count;
    match *match;
} match_list;

static bool matches_at(const search *s, size_t pattern, size_t at, match *found) {
    const model_text *const text = &s->text;
    const size_t len = s->folded[pattern].len;

    if (len == 0 || len > text->folded.len - at ||
        !same_bytes(slice(text->folded, at, at + len), s->folded[pattern]))
        return false;
    *found = text->options & RK_FOLDING
                 ? (match){text->start_of[at], text->end_of[at + len], pattern}
                 : (match){at, at + len, pattern};
    return found->start != NO_EDGE && found->end != NO_EDGE &&
           text->units_before[found->start + 1] > text->units_before[found->start] &&
           (!(text->options & RK_WORD) || stands_alone(text, found->start, found->end));
}

/* It gives up, with a count of MOST_MATCHES or more, where there are too many. */
static match_list all_matches(const search *s) {
    match_list list = {0, scratch(MOST_MATCHES + MOST_PATTERNS, sizeof(match))};

    for (size_t at = 0; at < s->text.folded.len && list.count < MOST_MATCHES; at++) {
        const size_t first = list.count;
        for (size_t pattern = 0; pattern < s->pattern_count; pattern++) {
            match found;
            if (!matches_at(s, pattern, at, &found))
                continue;
            size_t place = list.count++;
            for (; place > first && list.match[place - 1].end < found.end; place--)
                list.match[place] = list.match[place - 1];
            list.match[place] = found;
        }
    }
    return list;
}

static match_list disjoint_of(match_list all) {
    match_list list = {0, scratch(all.count, sizeof(match))};
    for (size_t i = 0; i < all.count; i++) {
        if (list.count == 0 || all.match[i].start >= list.match[list.count - 1].end)
            list.match[list.count++] = all.match[i];
    }
    return list;
}

static sqlite3_stmt *bound(const search *s, const char *sql) {
    sqlite3_stmt *const statement = statement_for(sql);
    bind_string(statement, 1, s->text.original, s->text_is_blob);
    bind_options(statement, 2, s->text.options);
    sqlite3_bind_int(statement, 3, s->is_set);
    for (size_t i = 0; i < s->pattern_count; i++)
        bind_string(statement, 10 + (int)i, s->patterns[i], s->patterns_are_blobs);
    return statement;
}

static void check_rows(const search *s, match_list list) {
    sqlite3_stmt *const rows = bound(s, "SELECT pos, len, byte_offset, byte_len, ifnull(tag, 0) "
                                        "FROM rk_matches(?1, " PATTERN ", ?2)");
    const size_t *const units = s->text.units_before;

    for (const match *m = list.match; m < list.match + list.count; m++) {
        EXPECT(sqlite3_step(rows) == SQLITE_ROW);
        EXPECT(column_is(rows, 2, m->start) && column_is(rows, 3, m->end - m->start));
        EXPECT(column_is(rows, 0, units[m->start] + 1));
        EXPECT(column_is(rows, 1, units[m->end] - units[m->start]));
        EXPECT(column_is(rows, 4, m->pattern));
    }
    EXPECT(sqlite3_step(rows) == SQLITE_DONE);
}

static int64_t model_find(const search *s, match_list list, int64_t start, int64_t nth) {
    const int64_t length = (int64_t)s->text.units_before[s->text.original.len];
    const int64_t from = start > 0 ? start : length + start + 1;

    if (!s->is_set && s->folded[0].len == 0)
        return from >= 1 && from <= length + 1 ? from : 0;
    for (size_t i = 0; i < list.count; i++) {
        const match m = list.match[start > 0 ? i : list.count - 1 - i];
        const int64_t position = (int64_t)s->text.units_before[m.start] + 1;
        if ((start > 0 ? position >= from : position <= from) && --nth == 0)
            return position;
    }
    return 0;
}

static void check_numbers(const search *s, match_list list, int64_t start, int64_t nth) {
    sqlite3_stmt *const row = bound(s, "SELECT rk_count(?1, p, ?2), rk_find(?1, p, ?4, ?5, ?2) "
                                       "FROM (SELECT " PATTERN " AS p)");
    sqlite3_bind_int64(row, 4, start);
    sqlite3_bind_int64(row, 5, nth);
    EXPECT(sqlite3_step(row) == SQLITE_ROW);
    EXPECT(column_is(row, 0, list.count));
    EXPECT(sqlite3_column_int64(row, 1) == model_find(s, list, start, nth));
}

/* Checks that `*rest` starts with `part`, and takes that off. */
static void expect_part(rk_bytes *rest, rk_bytes part) {
    EXPECT(rest->len >= part.len && same_bytes(slice(*rest, 0, part.len), part));
    *rest = slice(*rest, part.len, rest->len);
}

static void expect_word(rk_bytes *rest, const char *word) {
    expect_part(rest, (rk_bytes){(const uint8_t *)word, strlen(word)});
}

static void check_replaced(const search *s, match_list disjoint, rk_bytes result, bool by_tag) {
    size_t written = 0;
    for (const match *m = disjoint.match; m < disjoint.match + disjoint.count; m++) {
        char tag[4];
        expect_part(&result, slice(s->text.original, written, m->start));
        expect_word(&result,
                    by_tag ? sqlite3_snprintf(sizeof tag, tag, "%d", (int)m->pattern) : "<>");
        written = m->end;
    }
    EXPECT(same_bytes(result, slice(s->text.original, written, s->text.original.len)));
}

static void check_highlighted(const search *s, match_list list, rk_bytes result) {
    size_t written = 0;
    for (size_t i = 0; i < list.count;) {
        const size_t start = list.match[i].start;
        size_t end = list.match[i].end;
        for (; i < list.count && list.match[i].start < end; i++)
            end = rk_max(end, list.match[i].end);
        expect_part(&result, slice(s->text.original, written, start));
        expect_word(&result, "<");
        expect_part(&result, slice(s->text.original, start, end));
        expect_word(&result, ">");
        written = end;
    }
    EXPECT(same_bytes(result, slice(s->text.original, written, s->text.original.len)));
}

static void check_strings(const search *s, match_list list, match_list disjoint) {
    sqlite3_stmt *const row =
        bound(s, "SELECT rk_replace(?1, p, '<>', ?2), rk_highlight(?1, p, '<', '>', ?2), "
                 "iif(?3, rk_translate(?1, p, ?2), NULL) FROM (SELECT " PATTERN " AS p)");
    EXPECT(sqlite3_step(row) == SQLITE_ROW);
    check_replaced(s, disjoint, column_bytes(row, 0), false);
    check_highlighted(s, list, column_bytes(row, 1));
    if (s->is_set)
        check_replaced(s, disjoint, column_bytes(row, 2), true);
}

static search take_search(rk_bytes *input) {
    unsigned options =
        (take_folding(input) & RK_FOLDING) | RK_WORD * (unsigned)take_below(input, 4);
    search s = {.text_is_blob = take_below(input, 2), .patterns_are_blobs = take_below(input, 2)};
    const size_t members = take_below(input, 2 * MOST_PATTERNS);
    const rk_bytes text = take_string(input, take_below(input, 64) == 63 ? 70000 : 600, no_bytes);
    bool all_empty = true;

    s.is_set = members >= MOST_PATTERNS;
    s.pattern_count = s.is_set ? members - MOST_PATTERNS + 1 : 1;
    for (size_t i = 0; i < s.pattern_count; i++) {
        s.patterns[i] = take_string(input, 1200, text);
        all_empty &= s.patterns[i].len == 0;
    }
    if (options & RK_LOOSE && s.patterns_are_blobs)
        s.text_is_blob = false;
    if (!(options & RK_LOOSE) && s.text_is_blob &&
        (s.patterns_are_blobs || (s.is_set && all_empty)))
        options |= RK_BYTES;
    s.text = model_fold(text, options);
    for (size_t i = 0; i < s.pattern_count; i++)
        s.folded[i] = model_fold(s.patterns[i], options).folded;
    return s;
}

void fuzz_one(rk_bytes *input) {
    const int64_t distance = 1 + (int64_t)(take_below(input, 128) << take_below(input, 8));
    const int64_t start = take_below(input, 2) ? -distance : distance;
    const int64_t nth = 1 + (int64_t)take_below(input, 8);
    const search s = take_search(input);
    const match_list all = all_matches(&s), disjoint = disjoint_of(all);
    const match_list list = s.text.options & RK_DISJOINT ? disjoint : all;

    /* A pattern that spells a handle is the business of handles.c. */
    for (size_t i = 0; i < s.pattern_count; i++) {
        if (s.patterns[i].len > 10 && memcmp(s.patterns[i].data, "\xFFrabinkarp", 10) == 0)
            return;
    }
    if (all.count >= MOST_MATCHES)
        return;
    check_rows(&s, list);
    check_numbers(&s, list, start, nth);
    check_strings(&s, list, disjoint);
}
