/* A statement for each message, as a moderator's trigger or an application runs them. */
#include "sections.h"

#include <math.h>

enum { MESSAGE_LEN = 200, MESSAGES = 64, INSERTED = 200000 };

#define KEEP "CREATE VIRTUAL TABLE kept USING rk_set(patterns, pattern)"

/* Pairs of words from the dictionary, and one phrase in a thousand from the text. */
static list phrases_for(span text, size_t count) {
    const list words = sample_words(3, 100000), known = cut_patterns(text, 16, count / 1000, "");
    const list phrases = new_list(words.count && text.size ? count : 0);
    uint64_t seed = count;

    for (size_t i = 0; i < phrases.count; i++) {
        const span first = words.items[random_below(&seed, words.count)];
        const span second = words.items[random_below(&seed, words.count)];
        phrases.items[i] =
            i < known.count ? known.items[i] : span_of(format("%s %s", first.bytes, second.bytes));
    }
    return phrases;
}

static race *new_phrase_race(row *line, const char *file, size_t count) {
    const span text = line ? load_text("english", TEXT_SIZE) : span_of("");
    const list phrases = phrases_for(text, count);
    race *const contest = new_race(line, BEST, phrases.count ? text : span_of(""));

    if (!contest)
        return NULL;
    if (file) {
        sqlite3_close(contest->db);
        contest->db = open_database(save_text(file, span_of("")), BEST);
        execute(contest->db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF");
    }
    fill_table(contest->db, "patterns", "pattern", phrases);
    return contest;
}

/* Each message is bound as :pattern, for which a race runs its statement anew. */
static void check_messages(table *results, size_t count, bool stored) {
    row *const line =
        new_row(results, format("%s phrases, %s", grouped(count),
                                stored ? "a message in a table on disk" : "a bound message"));
    race *const contest = new_phrase_race(line, stored ? "kept.db" : NULL, count);
    if (!contest)
        return;
    const char *const search =
        stored ? "SELECT rk_count(body, %s, 'nocase') FROM messages WHERE rowid = :pattern"
               : "SELECT rk_count(:pattern, %s, 'nocase')";

    contest->patterns = cut_patterns(contest->text, MESSAGE_LEN, MESSAGES, "");
    fill_table(contest->db, "messages", "body", contest->patterns);
    for (size_t i = 0; stored && i < MESSAGES; i++)
        contest->patterns.items[i] = span_of(format("%zu", i + 1));
    execute(contest->db, KEEP);

    entrant *const ours = enter_ours(contest, format(search, "(SELECT patterns FROM kept)"));
    const entrant *const literal =
        enter_sql(contest, YARDSTICK, "One literal", format(search, "'free money'"));
    ours->builds_first = true;
    race_for_time(contest);
    show_number(line, "Cost", ours->seconds / literal->seconds, "x");
    want_at_most(line, "Target", ours->seconds / literal->seconds, 5);

    /* On a connection without the kept set, which would lend its index. */
    race *const unkept = new_phrase_race(line, NULL, count);
    unkept->patterns = list_of(slice(contest->text, 0, MESSAGE_LEN));
    const entrant *const built = enter_ours(unkept, "SELECT rk_count(:pattern, " SET ", 'nocase')");
    run_race(unkept);
    end_race(unkept);
    show_time(line, "Built each time", built->seconds);
    show_number(line, "Lead", built->seconds / ours->seconds, "x");
    want_at_least(line, "Its target", built->seconds / ours->seconds, 100);
}

static double time_of_inserting(row *line, const char *columns, const char *watching) {
    race *const contest = new_phrase_race(line, "kept.db", INSERTED);
    double best = INFINITY;

    if (!contest)
        return NAN;
    execute(contest->db,
            format("ALTER TABLE patterns RENAME TO arriving; CREATE TABLE patterns(%s); %s",
                   columns, watching));
    for (int round = 0; round < 3; round++) {
        execute(contest->db, "DELETE FROM patterns");
        best = fmin(
            best,
            run_once(contest, "INSERT OR IGNORE INTO patterns SELECT * FROM arriving")->seconds);
    }
    end_race(contest);
    return best;
}

static void insert_in_bulk(table *results, const char *name, const char *columns) {
    row *const line = new_row(results, name);
    if (!line)
        return;
    const double plain = time_of_inserting(line, columns, ""),
                 watched = time_of_inserting(line, columns, KEEP);

    show_time(line, "Unwatched", plain);
    show_time(
        line, "An empty trigger",
        time_of_inserting(line, columns,
                          "CREATE TRIGGER idle AFTER INSERT ON patterns BEGIN SELECT 1; END"));
    show_time(line, "Watched", watched);
    show_number(line, "Cost", watched / plain, "x");
    want_at_most(line, "Target", watched / plain, 2);
}

SECTION(85, kept) {
    table *const messages = new_table(
        "Kept sets", "One prepared statement for each message of 200 characters, under `nocase`.");
    for (size_t count = 100000; count <= 1000000; count *= 10) {
        check_messages(messages, count, false);
        check_messages(messages, count, true);
    }
    table *const inserts = new_table("Watching a table", "200,000 phrases in one INSERT, on disk.");
    insert_in_bulk(inserts, "a plain table", "pattern TEXT");
    insert_in_bulk(inserts, "unique phrases", "pattern TEXT UNIQUE");
}
