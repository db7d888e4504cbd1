/* The cases that flatter us least, measured as in single.c and tables.c. None has a target of its
 * own beyond not losing; the tables are held to the targets of other tables. */
#include "../chart.h"
#include "sections.h"

#include <stdio.h>

static void judge(row *line, const char *label, double lead) {
    want_at_least(line, "Target", lead, 1);
    chart_add(label, lead);
}

/* The patterns are cut from `from`. */
static void count_cuts(table *results, const char *label, const char *name, span text, span from,
                       size_t size) {
    row *const line = new_row(results, format("%s, %zu byte%s", name, size, size > 1 ? "s" : ""));
    if (!line)
        return;
    const list patterns = cut_patterns(from, size, PATTERNS_PER_TABLE, "");
    judge(line, label, count_in_text(line, BEST, from.size ? text : from, patterns).lead);
}

static void count_frequent(table *results, const char *name, span text, const char *pattern) {
    row *const line = new_row(results, format("%s, every '%s'", name, pattern));
    if (line)
        judge(line, "Very frequent matches",
              count_in_text(line, BEST, text, list_of(span_of(pattern))).lead);
}

static void count_in_hard_texts(span english) {
    table *const results = new_table("Hard cases: one long text", "GB/s of counting.");
    for (size_t size = 1; size <= 3; size++)
        count_cuts(results, "Patterns of 1 to 3 bytes", "English", english, english, size);

    const span source = load_text("source", TEXT_SIZE);
    count_frequent(results, "English", english, " ");
    count_frequent(results, "English", english, " the ");
    count_frequent(results, "English", english, " of the LORD");
    count_frequent(results, "C headers", source, "        ");
    count_frequent(results, "C headers", source, "#define ");

    const span first = slice(english, 0, TEXT_SIZE / 2);
    const span russian = load_text("russian", TEXT_SIZE / 2);
    const span genome = load_text("genome", TEXT_SIZE / 2);
    const char *const changing = "Text that changes halfway";
    for (size_t size = 8; size <= 32; size *= 4) {
        count_cuts(results, changing, "English then Russian", concatenate(first, russian), russian,
                   size);
        count_cuts(results, changing, "English then DNA", concatenate(first, genome), genome, size);
    }

    const span chinese = load_text("chinese", TEXT_SIZE);
    for (size_t size = 6; size <= 24; size *= 2)
        count_cuts(results, "Chinese", "Chinese", chinese, chinese, size);
    for (size_t size = 4; size <= 64; size *= 4)
        count_cuts(results, "Source code", "C headers", source, source, size);
}

/* The peers answer in bytes. So do we on ASCII, but as TEXT we have to count to know it. */
static void search_backward(row *line, span text, span from, const char *parameter) {
    race *const contest = new_race(line, BEST, text);
    if (!contest)
        return;
    contest->patterns = cut_patterns(from, 16, PATTERNS_PER_TEXT, "");
    enter_ours(contest, format("SELECT rk_find(%s, -1)", parameter));
    static const peer_id peers[] = {STRINGZILLA, MEMCHR};
    for (size_t i = 0; i < COUNT_OF(peers); i++) {
        peer library = load_peer(peers[i], BEST);
        library.count = library.last;
        enter_peer(contest, RIVAL, library);
    }
    race_for_time(contest);
    judge(line, "The last match in a long text", show_lead(contest));
}

static void search_all_backward(span english) {
    static const char *const types[][2] = {{"BLOB", ":blob, CAST(:pattern AS BLOB)"},
                                           {"TEXT", ":text, :pattern"}};
    table *const results = new_table(
        "Hard cases: backward", "Time to the last match of 16 bytes in 4 MB of English. A position "
                                "in TEXT takes counting the characters, which the peers do not.");
    const span end = slice(english, english.size - english.size / 100, english.size);
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        search_backward(new_row(results, format("backward in %s, cut anywhere", types[i][0])),
                        english, english, types[i][1]);
        search_backward(
            new_row(results, format("backward in %s, cut from the last 1%%", types[i][0])), english,
            end, types[i][1]);
    }
}

static void search_short_rows(table *results, span text, const char *function) {
    row *const line = new_row(results, format("%s, rows of 20", function));
    race *const contest = new_table_race(line, BEST, slice(text, 0, TEXT_SIZE / 4), 20, 4);
    if (contest)
        chart_add("Rows of 20 characters", search_table(contest, function, ":pattern"));
}

/* Each row has a pattern of 8 bytes: every other one from its own text, the rest from anywhere.
 * sqlite-regex compiles each, so the table is a tenth of the usual size. */
static void search_own_patterns(table *results, span text, size_t characters) {
    row *const line = new_row(results, format("own pattern, rows of %s", grouped(characters)));
    race *const contest = new_race(line, BEST, slice(text, 0, TEXT_SIZE / 10));
    if (!contest)
        return;
    const list rows = split_rows(contest->text, characters);
    const list patterns = cut_patterns(text, 8, rows.count, "");
    uint64_t seed = 1;
    for (size_t i = 0; i < rows.count; i += 2)
        patterns.items[i] = slice(rows.items[i], random_below(&seed, characters - 8), 8);
    fill_table(contest->db, "bodies", "body", rows);
    fill_table(contest->db, "patterns", "pattern", patterns);
    execute(contest->db, "CREATE TABLE docs AS SELECT pattern, body "
                         "FROM bodies JOIN patterns ON patterns.rowid = bodies.rowid");
    chart_add("A different pattern on every row", search_table(contest, "rk_find", "pattern"));
}

/* The file is twice the size of SQLite's cache, so every page is read from the system again. */
static void search_on_disk(table *results, span text, size_t characters) {
    static const char path[] = BENCH_DIR "/disk.db";
    row *const line = new_row(results, format("on disk, rows of %s", grouped(characters)));
    race *const contest = new_table_race(line, BEST, text, characters, 8);
    if (!contest)
        return;
    remove(path);
    execute(contest->db, "VACUUM INTO '" BENCH_DIR "/disk.db'");
    sqlite3_close(contest->db);
    contest->db = open_database(path, BEST);
    chart_add("A database on disk", search_table(contest, "rk_find", ":pattern"));
    remove(path);
}

SECTION(130, hard) {
    const span english = load_text("english", TEXT_SIZE);
    count_in_hard_texts(english);
    search_all_backward(english);
    table *const results = new_table(
        "Hard cases: tables", "Time of a query over English, as for tables above. Rows of 20 hold "
                              "1 MB, and rows with their own pattern 400 KB.");
    search_short_rows(results, english, "rk_find");
    search_short_rows(results, english, "rk_count");
    search_own_patterns(results, english, 100);
    search_own_patterns(results, english, 2000);
    search_on_disk(results, english, 100);
    search_on_disk(results, english, 2000);
}
