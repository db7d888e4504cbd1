/* rk_contains, rk_snippet and rk_lines, against what the rows of rk_matches imply. search.c checks
 * those against the model. */
#include "../model.h"

enum { MOST_PATTERNS = 4, MOST_MATCHES = 300, MOST_BYTES = 400 };

#define SET "(SELECT rk_set(column1, column2) FROM (VALUES (?10, 0), (?11, 1), (?12, 2), (?13, 3)))"

typedef struct {
    size_t start, end, pattern;
} match;

typedef struct {
    model_text text;
    bool are_blobs;
    rk_bytes patterns[MOST_PATTERNS];
    size_t first_equal[MOST_PATTERNS]; /* the first pattern that folds to the same */
    unsigned wanted;                   /* a bit for each such first that folds to something */
    size_t count;
    match matches[MOST_MATCHES];
} search;

static sqlite3_stmt *bound(const search *s, const char *sql) {
    sqlite3_stmt *const statement = statement_for(sql);
    bind_string(statement, 1, s->text.original, s->are_blobs);
    bind_options(statement, 2, s->text.options);
    for (size_t i = 0; i < MOST_PATTERNS; i++)
        bind_string(statement, 10 + (int)i, s->patterns[i], s->are_blobs);
    return statement;
}

/* Returns false if there are too many, or if a string spells a handle. */
static bool read_matches(search *s) {
    sqlite3_stmt *const rows = bound(
        s, "SELECT byte_offset, byte_offset + byte_len, tag FROM rk_matches(?1, " SET ", ?2)");
    int code;

    while ((code = sqlite3_step(rows)) == SQLITE_ROW && s->count < MOST_MATCHES) {
        s->matches[s->count++] =
            (match){(size_t)sqlite3_column_int(rows, 0), (size_t)sqlite3_column_int(rows, 1),
                    s->first_equal[sqlite3_column_int(rows, 2)]};
    }
    return code == SQLITE_DONE;
}

static void check_contains(const search *s) {
    sqlite3_stmt *const row =
        bound(s, "SELECT rk_contains(?1, s, ?2), rk_contains(?1, s, ?2 || 'all') "
                 "FROM (SELECT " SET " AS s)");
    unsigned found = 0;

    for (size_t i = 0; i < s->count; i++)
        found |= 1u << s->matches[i].pattern;
    EXPECT(sqlite3_step(row) == SQLITE_ROW);
    EXPECT(column_is(row, 0, s->count > 0) && column_is(row, 1, found == s->wanted));
}

static void check_lines(const search *s) {
    sqlite3_stmt *const rows = bound(s, "SELECT * FROM rk_lines(?1, " SET ", ?2)");
    const rk_bytes text = s->text.original;
    const size_t *const units = s->text.units_before;

    for (size_t start = 0, next, number = 1, seen = 0; start < text.len; start = next, number++) {
        size_t end = start, hits = 0;
        while (end < text.len && text.data[end] != '\n' && text.data[end] != '\r')
            end++;
        next = end + 1 + (end + 1 < text.len && memcmp(text.data + end, "\r\n", 2) == 0);
        for (; seen < s->count && s->matches[seen].start < next; seen++)
            hits++;
        if (hits == 0)
            continue;
        EXPECT(sqlite3_step(rows) == SQLITE_ROW);
        EXPECT(column_is(rows, 0, number) && column_is(rows, 4, hits));
        EXPECT(column_is(rows, 1, units[start] + 1) &&
               column_is(rows, 2, units[end] - units[start]));
        EXPECT(same_bytes(column_bytes(rows, 3), slice(text, start, end)));
    }
    EXPECT(sqlite3_step(rows) == SQLITE_DONE);
}

static size_t append(uint8_t *out, size_t len, const char *string) {
    for (; *string; string++)
        out[len++] = (uint8_t)*string;
    return len;
}

/* Whether one match holds the bytes from `from` to before `until`. */
static bool is_matched(const search *s, size_t from, size_t until) {
    for (size_t i = 0; i < s->count; i++) {
        if (s->matches[i].start <= from && until <= s->matches[i].end)
            return true;
    }
    return false;
}

static bool is_snippet_of(const search *s, size_t from, size_t until, rk_bytes snippet) {
    uint8_t out[3 * MOST_BYTES + 6];
    size_t len = append(out, 0, from > 0 ? "…" : "");

    for (size_t at = from; at < until; at++) {
        const bool marked = is_matched(s, at, at + 1);
        len = append(out, len, marked && (at == from || !is_matched(s, at - 1, at + 1)) ? "[" : "");
        out[len++] = s->text.original.data[at];
        len =
            append(out, len, marked && (at + 1 == until || !is_matched(s, at, at + 2)) ? "]" : "");
    }
    len = append(out, len, until < s->text.original.len ? "…" : "");
    return same_bytes((rk_bytes){out, len}, snippet);
}

static bool is_edge(const search *s, size_t at) {
    const size_t *const units = s->text.units_before;
    return at == s->text.original.len || units[at + 1] > units[at];
}

/* Some stretch of whole characters, no wider than asked, must give it. Which one is the best is
 * left to tests/showing-model.test. */
static void check_snippet(const search *s, size_t width) {
    sqlite3_stmt *const row =
        bound(s, "SELECT rk_snippet(?1, s, '[', ']', ?3, ?2), rk_snippet(?1, s, '', '', ?3, ?2) "
                 "FROM (SELECT " SET " AS s)");
    const rk_bytes text = s->text.original;

    sqlite3_bind_int(row, 3, (int)width);
    EXPECT(sqlite3_step(row) == SQLITE_ROW);
    const rk_bytes marked = column_bytes(row, 0), plain = column_bytes(row, 1);
    for (size_t from = 0; from <= text.len; from++) {
        const size_t lead = from > 0 ? strlen("…") : 0;
        for (size_t dots = lead; dots <= lead + strlen("…") && dots <= plain.len;
             dots += strlen("…")) {
            const size_t until = from + plain.len - dots;
            if (until <= text.len &&
                same_bytes(slice(text, from, until), slice(plain, lead, lead + until - from)) &&
                is_edge(s, from) && is_edge(s, until) &&
                s->text.units_before[until] - s->text.units_before[from] <= width &&
                is_snippet_of(s, from, until, marked))
                return;
        }
    }
    object("some stretch gives the snippet", __FILE__, __LINE__);
}

void fuzz_one(rk_bytes *input) {
    static const unsigned choices[] = {0,        RK_NOCASE, RK_NOACCENT | RK_ALNUM, RK_SPACES,
                                       RK_LOOSE, RK_BYTES,  RK_BYTES | RK_NOCASE};
    const unsigned options = choices[take_below(input, RK_COUNT_OF(choices))] |
                             (take_below(input, 2) ? RK_WORD : 0) |
                             (take_below(input, 4) == 3 ? RK_DISJOINT : 0);
    const size_t width = 1 + take_below(input, 40);
    search s = {.text = model_fold(take_string(input, MOST_BYTES, no_bytes), options),
                .are_blobs = options & RK_BYTES};
    rk_bytes folded[MOST_PATTERNS];

    for (size_t i = 0; i < MOST_PATTERNS; i++) {
        s.patterns[i] = take_string(input, 60, s.text.original);
        folded[i] = model_fold(s.patterns[i], options).folded;
        while (!same_bytes(folded[s.first_equal[i]], folded[i]))
            s.first_equal[i]++;
        s.wanted |= (unsigned)(folded[i].len > 0) << s.first_equal[i];
    }
    if (!read_matches(&s))
        return;
    check_contains(&s);
    check_lines(&s);
    check_snippet(&s, width);
}
