/* Folding in eleven languages, over rows of 2,000 characters.
 *
 * sqlite-regex ignores only case, so it checks the count of `nocase`. The other options must find
 * at least the rows that it finds. */
#include "../chart.h"
#include "sections.h"

enum { ROW_LENGTH = 2000, PATTERN_CHARACTERS = 8 };

#define BY_REGEX "regexp('(?i)' || regex_quote(:pattern), body)"

static const struct {
    const char *name, *text;
} languages[] = {
    {"English", "english"},    {"French", "l10n-fr"},   {"Polish", "l10n-pl"},
    {"Vietnamese", "l10n-vi"}, {"Greek", "l10n-el"},    {"Russian", "l10n-ru"},
    {"Ukrainian", "l10n-uk"},  {"Arabic", "l10n-ar"},   {"Hindi", "l10n-hi"},
    {"Korean", "l10n-ko"},     {"Japanese", "l10n-ja"},
};

static const struct {
    const char *words;
    double lead; /* over sqlite-regex */
} options[] = {{"nocase", 4}, {"nocase, noaccent", 2}, {"loose", 2}};

static size_t pattern_size(span text) {
    size_t characters = 1;
    for (size_t i = 0; i < text.size; i++)
        characters += (text.bytes[i] & 0xC0) != 0x80;
    return (PATTERN_CHARACTERS * text.size + characters / 2) / characters;
}

static void fold_language(row *line, span text, size_t option) {
    race *const contest = new_table_race(line, BEST, text, ROW_LENGTH, pattern_size(text));
    if (!contest)
        return;
    const char *const find = format("rk_find(body, :pattern, '%s')", options[option].words);
    const entrant *const ours = enter_ours(contest, rows_where(find));
    const entrant *const regex =
        enter_sql(contest, option == 0 ? RIVAL : YARDSTICK, "sqlite-regex", rows_where(BY_REGEX));
    const entrant *const plain =
        enter_sql(contest, YARDSTICK, "No options", rows_where("rk_find(body, :pattern)"));
    if (option > 0)
        enter_sql(contest, CLAIM, "it finds the rows that sqlite-regex does",
                  format("SELECT ifnull(min(%s > 0), 1) FROM docs WHERE " BY_REGEX, find));
    race_for_speed(contest);
    show_number(line, "Cost", ours->seconds / plain->seconds, "x");
    show_number(line, "Lead", regex->seconds / ours->seconds, "x");
    want_at_least(line, "Target", regex->seconds / ours->seconds, options[option].lead);
    want_at_most(line, "Cost goal", ours->seconds / plain->seconds, 2);
    if (option == 0)
        chart_add("Ignoring case, 11 languages", regex->seconds / ours->seconds);
}

SECTION(51, languages) {
    for (size_t option = 0; option < COUNT_OF(options); option++) {
        const char *const words = options[option].words;
        table *const results = new_table(
            format("Every language: %s", words),
            "GB/s of rk_find for 8 characters, in rows of 2,000. Cost is the time over that "
            "without options, and Lead the speed over sqlite-regex with (?i).");
        for (size_t i = 0; i < COUNT_OF(languages); i++)
            fold_language(new_row(results, format("%s, '%s'", languages[i].name, words)),
                          load_text(languages[i].text, TEXT_SIZE), option);
    }
}
