/* One pattern over the rows of a table in memory.
 *
 * Every side is a query of the same shape that counts the rows with a match, and prepares its
 * pattern once. The floor is that query with instr(body, ''), which fetches each value and returns
 * at once. LIKE is made case-sensitive, so that it answers the same question. */
#include "../chart.h"
#include "sections.h"

static const size_t row_lengths[] = {100, 2000};

race *new_table_race(row *line, tier level, span text, size_t characters, size_t size) {
    race *const contest = new_race(line, level, text);
    if (contest) {
        contest->patterns = cut_patterns(text, size, PATTERNS_PER_TABLE, "%_*?[");
        fill_table(contest->db, "docs", "body", split_rows(text, characters));
    }
    return contest;
}

const char *rows_where(const char *expression) {
    return format("SELECT sum((%s) > 0) FROM docs", expression);
}

entrant *enter_column_reader(race *contest) {
    return enter_sql(contest, YARDSTICK, "Only reading", rows_where("instr(body, '')"));
}

double search_table(race *contest, const char *function, const char *pattern) {
    execute(contest->db, "PRAGMA case_sensitive_like = ON");
    const entrant *const ours =
        enter_ours(contest, rows_where(format("%s(body, %s)", function, pattern)));
    enter_sql(contest, RIVAL, "instr", rows_where(format("instr(body, %s)", pattern)));
    enter_sql(contest, RIVAL, "LIKE", rows_where(format("body LIKE '%%' || %s || '%%'", pattern)));
    enter_sql(contest, RIVAL, "sqlite-regex",
              rows_where(format("regexp(regex_quote(%s), body)", pattern)));
    const entrant *const reader = enter_column_reader(contest);
    enter_sql(
        contest, CLAIM, "the positions are instr's",
        format("SELECT min(rk_find(body, %s) = instr(body, %s)) FROM docs", pattern, pattern));
    race_for_time(contest);

    const double lead = show_lead(contest);
    const double cost = ours->seconds / reader->seconds;
    want_at_least(contest->row, "Lead target", lead, 1);
    show_number(contest->row, "Cost", cost, "x");
    want_at_most(contest->row, "Target", cost, 1.2);
    want_at_most(contest->row, "Goal", cost, 1.1);
    return lead;
}

static void search_rows_of(table *results, const char *language, span text, size_t characters) {
    static const char *const functions[] = {"rk_find", "rk_count"};
    for (size_t f = 0; f < COUNT_OF(functions); f++) {
        for (size_t size = 8; size <= 32; size *= 4) {
            row *const line = new_row(results, format("%s, %s rows of %s, %zu bytes", functions[f],
                                                      language, grouped(characters), size));
            race *const contest = new_table_race(line, BEST, text, characters, size);
            if (contest)
                chart_add(format("Rows of %s characters", grouped(characters)),
                          search_table(contest, functions[f], ":pattern"));
        }
    }
}

SECTION(20, tables) {
    table *const results = new_table(
        "One pattern over a table", "Time of a query over 4 MB of rows of so many characters. Cost "
                                    "is our time over that of only reading the column.");
    const span english = load_text("english", TEXT_SIZE);
    const span russian = load_text("russian", TEXT_SIZE);
    for (size_t i = 0; i < COUNT_OF(row_lengths); i++) {
        search_rows_of(results, "English", english, row_lengths[i]);
        search_rows_of(results, "Russian", russian, row_lengths[i]);
    }
}

static void find_beside_instr(race *contest, const char *query) {
    if (!contest)
        return;
    enter_ours(contest, format("SELECT sum(rk_find%s", query));
    enter_sql(contest, RIVAL, "instr", format("SELECT sum(instr%s", query));
    race_for_time(contest);
    const double lead = show_lead(contest);
    want_at_least(contest->row, "Goal", lead, 1);
    chart_add("One pattern without vectors, against instr", lead);
}

SECTION(120, scalar) {
    static const char *const names[][2] = {
        {"English", "english"}, {"Russian", "russian"}, {"DNA", "genome"}};
    static const size_t lengths[] = {20, 100, 2000};
    table *const results = new_table(
        "The scalar tier", "Time to the first match with RABINKARP_KERNEL=scalar, in one long text "
                           "or in each of its rows of so many characters.");
    for (size_t n = 0; n < COUNT_OF(names); n++) {
        const span text = load_text(names[n][1], TEXT_SIZE);
        for (size_t size = 4; size <= 64; size *= 4) {
            row *const line = new_row(results, format("%s, %zu bytes", names[n][0], size));
            race *const contest = new_race(line, SCALAR, text);
            if (contest)
                contest->patterns = cut_patterns(text, size, PATTERNS_PER_TEXT, "");
            find_beside_instr(contest, "(:text, :pattern))");
        }
        for (size_t i = 0; i < COUNT_OF(lengths); i++) {
            row *const line = new_row(
                results, format("%s rows of %s, 8 bytes", names[n][0], grouped(lengths[i])));
            find_beside_instr(new_table_race(line, SCALAR, text, lengths[i], 8),
                              "(body, :pattern)) FROM docs");
        }
    }
}
