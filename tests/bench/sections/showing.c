/* Lines, snippets and decoding, over rows of 2,000 characters in eleven languages. */
#include "sections.h"

#include <iconv.h>
#include <string.h>

enum { ROW_LENGTH = 2000, SHOWN_SIZE = 2000000, DECODED_SIZE = 1000000, RARE_SIZE = 32 };

typedef struct {
    const char *name, *text;
    const char *code_page; /* or NULL if no single-byte page has the language */
} language;

static const language languages[] = {
    {"English", "english", "windows-1252"},
    {"French", "l10n-fr", "windows-1252"},
    {"Polish", "l10n-pl", "windows-1250"},
    {"Vietnamese", "l10n-vi", "windows-1258"},
    {"Greek", "l10n-el", "windows-1253"},
    {"Russian", "l10n-ru", "windows-1251"},
    {"Ukrainian", "l10n-uk", "koi8-u"},
    {"Arabic", "l10n-ar", "windows-1256"},
    {"Hindi", "l10n-hi", NULL},
    {"Korean", "l10n-ko", NULL},
    {"Japanese", "l10n-ja", NULL},
};

#define LINES "SELECT sum(hits * (line_number > 0) * (line NOT NULL)) FROM "

static void show_cost(row *line, const char *what, const entrant *ours, const entrant *counting) {
    show_number(line, format("%s cost", what), ours->seconds / counting->seconds, "x");
    want_at_most(line, format("%s target", what), ours->seconds / counting->seconds, 2);
}

static void show_rare_matches(table *results, const language *in, size_t characters,
                              const char *options) {
    row *const line = new_row(results, format("%s, rows of %s%s%s", in->name, grouped(characters),
                                              *options ? ", " : "", options));
    race *const contest =
        new_table_race(line, BEST, load_text(in->text, SHOWN_SIZE), characters, RARE_SIZE);
    const char *const last = *options ? format(", '%s'", options) : "";

    if (!contest)
        return;
    const entrant *const lines = enter_sql(contest, OURS, "rk_lines",
                                           format(LINES "docs, rk_lines(body, :pattern%s)", last));
    const entrant *const snippet =
        enter_sql(contest, YARDSTICK, "rk_snippet",
                  rows_where(format("rk_snippet(body, :pattern, '[', ']'%s) NOT NULL", last)));
    const entrant *const counting =
        enter_sql(contest, RIVAL, "rk_count",
                  format("SELECT sum(rk_count(body, :pattern%s)) FROM docs", last));
    race_for_time(contest);
    show_cost(line, "Lines", lines, counting);
    show_cost(line, "Snippet", snippet, counting);
}

static void show_growth(table *results, const char *name, const char *unit, const char *sql) {
    row *const line = new_row(results, name);
    race *const small = new_race(line, BEST, repeat(unit, SHOWN_SIZE / 10));
    race *const large = new_race(line, BEST, repeat(unit, SHOWN_SIZE));

    if (!line)
        return;
    const entrant *const before = enter_ours(small, sql), *const after = enter_ours(large, sql);
    small->fresh_pages = large->fresh_pages = true; /* or only the large copies would be new */
    run_race(small);
    end_race(small);
    race_for_time(large);
    show_number(line, "Growth", after->seconds / before->seconds, "x");
    want_at_most(line, "Linear", after->seconds / before->seconds, LINEAR_GROWTH);
}

typedef struct {
    iconv_t descriptor;
    char out[8 * ROW_LENGTH];
} converter;

/* The peer is spared opening its descriptor and allocating. It leaves out what it cannot convert.
 */
static void sql_iconv(sqlite3_context *context, int argc, sqlite3_value **argv) {
    converter *const self = sqlite3_user_data(context);
    char *in = (char *)sqlite3_value_blob(argv[0]), *out = self->out;
    size_t left = (size_t)sqlite3_value_bytes(argv[0]), room = sizeof self->out;
    (void)argc;

    for (; iconv(self->descriptor, &in, &left, &out, &room) == SIZE_MAX; left--)
        in++;
    iconv(self->descriptor, NULL, NULL, &out, &room);
    sqlite3_result_blob(context, self->out, (int)(out - self->out), SQLITE_STATIC);
}

static void close_converter(void *self) {
    iconv_close(((converter *)self)->descriptor);
}

static void define_iconv(sqlite3 *db, const char *name, const char *from, const char *to) {
    converter *const self = allocate(sizeof *self);
    self->descriptor = iconv_open(to, from);
    if ((intptr_t)self->descriptor == -1)
        die(from, "iconv cannot convert it");
    sqlite3_create_function_v2(db, name, 1, SQLITE_UTF8, self, sql_iconv, NULL, NULL,
                               close_converter);
}

/* rk_decode is told the encoding only where it would not work it out. */
static void decode_rows(table *results, const language *in, const char *encoding) {
    row *const line = new_row(results, format("%s, %s", in->name, encoding));
    race *const contest = new_race(line, BEST, load_text(in->text, DECODED_SIZE));
    const bool found_out =
        strncmp(encoding, "utf", 3) == 0 || strcmp(encoding, "windows-1252") == 0;
    const char *const decoded =
        found_out ? "rk_decode(data)" : format("rk_decode(data, '%s')", encoding);

    if (!contest)
        return;
    fill_table(contest->db, "docs", "body", split_rows(contest->text, ROW_LENGTH));
    define_iconv(contest->db, "saved", "utf-8", encoding);
    define_iconv(contest->db, "iconv", encoding, "utf-8");
    execute(contest->db, "CREATE TABLE files AS SELECT saved(body) AS data FROM docs");
    enter_ours(contest, format("SELECT sum(%s NOT NULL) FROM files", decoded));
    enter_sql(contest, RIVAL, "iconv", "SELECT sum(iconv(data) NOT NULL) FROM files");
    /* glibc joins Vietnamese letters with their accents, which the page holds apart. */
    enter_sql(
        contest, CLAIM, "the texts are iconv's",
        format("SELECT min(%s = CAST(iconv(data) AS TEXT) OR saved(%s) = data AND %d) FROM files",
               decoded, decoded, strcmp(encoding, "windows-1258") == 0));
    race_for_time(contest);
    want_at_least(line, "Target", show_lead(contest), 1);
}

SECTION(55, showing) {
    table *const rare = new_table(
        "Lines and snippets", "Time over up to 2 MB, for patterns of 32 bytes cut from the text. "
                              "Every row gets a snippet. Cost is over that of rk_count.");
    table *const dense = new_table("Lines and snippets, with matches everywhere",
                                   "Time for one text of 2 MB, and its growth from 200 KB.");
    table *const decoding = new_table(
        "Decoding", "Time of rk_decode over up to 1 MB in rows of 2,000 characters. It is told the "
                    "code pages other than windows-1252, and iconv is told every encoding.");

    for (const language *in = languages; in < languages + COUNT_OF(languages); in++) {
        show_rare_matches(rare, in, ROW_LENGTH, "");
        show_rare_matches(rare, in, ROW_LENGTH, "loose");
        decode_rows(decoding, in, "utf-8");
        decode_rows(decoding, in, "utf-16le");
        if (in->code_page)
            decode_rows(decoding, in, in->code_page);
    }
    show_rare_matches(rare, &languages[0], SHOWN_SIZE, "");
    show_growth(dense, "rk_lines, short lines", "a a\n", LINES "rk_lines(:text, 'a')");
    show_growth(dense, "rk_lines, one line", "a", LINES "rk_lines(:text, 'aa')");
    show_growth(dense, "rk_snippet", "a", "SELECT length(rk_snippet(:text, 'aa', '[', ']'))");
    show_growth(dense, "rk_snippet, a tenth of the text wide", "a ",
                "SELECT length(rk_snippet(:text, 'a', '[', ']', length(:text) / 10))");
}
