/* The options, and replacing, over 4 MB in rows of 2,000 characters.
 *
 * The queries have the shape described in tables.c. Where no peer does the same work, the count is
 * checked by instr or GLOB on a copy that SQL has folded beforehand, and the yardstick is our own
 * search without options. */
#include "../chart.h"
#include "sections.h"

#include <string.h>

enum { ROW_LENGTH = 2000 };

typedef struct {
    const char *name;
    span text;
    size_t character_size;
    bool is_ascii;
} language;

static race *new_folding_race(table *results, const char *what, const language *in,
                              size_t characters) {
    row *const line = new_row(
        results, format("%s, %s, %zu bytes", what, in->name, characters * in->character_size));
    return new_table_race(line, BEST, in->text, ROW_LENGTH, characters * in->character_size);
}

static entrant *enter_find(race *contest, const char *options) {
    return enter_ours(contest, rows_where(format("rk_find(body, :pattern, '%s')", options)));
}

static void ignore_case(table *results, const language *in, size_t characters) {
    race *const contest = new_folding_race(results, "nocase", in, characters);
    if (!contest)
        return;
    const entrant *const ours = enter_find(contest, "nocase");
    enter_sql(contest, RIVAL, "sqlite-regex",
              rows_where("regexp('(?i)' || regex_quote(:pattern), body)"));
    const entrant *const like =
        in->is_ascii
            ? enter_sql(contest, RIVAL, "LIKE", rows_where("body LIKE '%' || :pattern || '%'"))
            : NULL;
    enter_column_reader(contest);
    race_for_time(contest);
    const double lead = show_lead(contest);
    want_at_least(contest->row, "Target", lead, 1);
    chart_add("Ignoring case", lead);
    if (like) {
        show_number(contest->row, "Over LIKE", like->seconds / ours->seconds, "x");
        want_at_least(contest->row, "LIKE target", like->seconds / ours->seconds, 3);
    }
}

/* instr(..., '') uses each result without reading through it. */
static void replace(table *results, const language *in, size_t characters) {
    race *const contest = new_folding_race(results, "rk_replace", in, characters);
    if (!contest)
        return;
    enter_ours(contest, rows_where("instr(rk_replace(body, :pattern, '[cut]'), '')"));
    enter_sql(contest, RIVAL, "replace", rows_where("instr(replace(body, :pattern, '[cut]'), '')"));
    enter_column_reader(contest);
    enter_sql(contest, CLAIM, "the results are replace's",
              "SELECT min(rk_replace(body, :pattern, '[cut]') = replace(body, :pattern, '[cut]')) "
              "FROM docs");
    race_for_time(contest);
    const double lead = show_lead(contest);
    want_at_least(contest->row, "Target", lead, 4);
    chart_add("Replacing", lead);
}

static void race_against_no_options(race *contest, const char *options, double bound) {
    const entrant *const ours = enter_find(contest, options);
    const entrant *const plain =
        enter_sql(contest, YARDSTICK, "No options", rows_where("rk_find(body, :pattern)"));
    race_for_time(contest);
    show_number(contest->row, "GB/s", (double)contest->text.size / ours->seconds / 1e9, "");
    show_number(contest->row, "Cost", ours->seconds / plain->seconds, "x");
    want_at_most(contest->row, "Target", ours->seconds / plain->seconds, bound);
}

/* Patterns this long seldom occur twice. */
static void whole_words(table *results, const language *in) {
    race *const contest = new_folding_race(results, "word", in, 24);
    if (!contest)
        return;
    enter_sql(contest, WITNESS, "GLOB",
              rows_where("instr(body, :pattern) AND ' ' || body || ' ' GLOB "
                         "'*[^0-9A-Z_a-zЀ-ӿ]' || :pattern || '[^0-9A-Z_a-zЀ-ӿ]*'"));
    race_against_no_options(contest, "word", 1.2);
}

/* The SQL that folds `value` as `options` do, as far as these texts need. */
static const char *folded(const char *value, bool noaccent) {
    if (!noaccent)
        return format("regex_replace_all('[^\\pL\\pN\\pM]+', %s, '')", value);
    static const char *const letters[] = {"'й', 'и'", "'Й', 'И'", "'ё', 'е'", "'Ё', 'Е'"};
    for (size_t i = 0; i < COUNT_OF(letters); i++)
        value = format("replace(%s, %s)", value, letters[i]);
    return value;
}

static void drop_characters(table *results, const language *in, bool noaccent) {
    const char *const option = noaccent ? "noaccent" : "alnum";
    race *const contest = new_folding_race(results, option, in, 8);
    if (!contest)
        return;
    const char *const copy =
        format("CREATE TABLE copies AS SELECT %s AS body FROM docs", folded("body", noaccent));
    if (sqlite3_exec(contest->db, copy, NULL, NULL, NULL) == SQLITE_OK)
        enter_sql(contest, WITNESS, "instr on a folded copy",
                  format("SELECT sum(instr(body, (SELECT %s)) > 0) FROM copies",
                         folded(":pattern", noaccent)));
    else
        skip(contest->row, "no sqlite-regex to check the count");
    race_against_no_options(contest, option, 0);
}

/* For Russian, in which then nearly every character has to be folded. */
static span in_capitals(span text) {
    uint8_t *const bytes = memcpy(allocate(text.size), text.bytes, text.size);
    for (size_t i = 0; i + 1 < text.size; i++) {
        if (bytes[i] == 0xD0 && bytes[i + 1] >= 0xB0) {
            bytes[i + 1] -= 0x20;
        } else if (bytes[i] == 0xD1 && bytes[i + 1] < 0x90) {
            bytes[i] = 0xD0;
            bytes[i + 1] += 0x20;
        }
    }
    return (span){(const char *)bytes, text.size};
}

SECTION(50, folding) {
    table *const cases = new_table("Ignoring case", "Time of rk_find over 4 MB in rows of 2,000 "
                                                    "characters. LIKE folds ASCII only.");
    table *const replacing = new_table("Replacing", "Time over the same rows.");
    table *const options = new_table(
        "Other options", "Time of rk_find over the same rows. Cost is over that without options.");
    const language languages[] = {
        {"English", load_text("english", TEXT_SIZE), 1, true},
        {"Russian", load_text("russian", TEXT_SIZE), 2, false},
    };
    for (const language *in = languages; in < languages + COUNT_OF(languages); in++) {
        for (size_t characters = 4; characters <= 16; characters *= 2) {
            ignore_case(cases, in, characters);
            replace(replacing, in, characters);
        }
        whole_words(options, in);
        drop_characters(options, in, true);
        drop_characters(options, in, false);
    }
    ignore_case(cases, &(language){"Russian capitals", in_capitals(languages[1].text), 2, false},
                8);
}
