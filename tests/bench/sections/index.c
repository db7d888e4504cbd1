/* rk_index on disk with a warm cache, beside FTS5's trigram index and beside a scan.
 *
 * FTS5 is as its manual sets it up for a table of the user's: with external content, and ignoring
 * case. So we search with `nocase`, which folds a little more, and must find all the rows it does.
 * Every query reads the rows that it finds. */
#include "index.h"
#include "../chart.h"

#include <math.h>

#define BY_FTS5 "fts(printf('\"%w\"', :pattern))"
#define BY_INDEX "ix(:pattern, 'nocase')"

static const size_t lengths[] = {3, 4, 6, 8, 16, 32};

/* What "well ahead of a scan" is taken to mean. */
static const double LEAD_OVER_SCAN = 3;

static void measure_building(corpus *source, row *line) {
    if (!read_corpus(source, line))
        return;
    build_fts5(source, line);
    end_race(new_index_race(source, line));
    show_time(line, "rabinkarp", source->our_build);
    show_time(line, "FTS5", source->fts5_build);
    show_number(line, "Lead", source->fts5_build / source->our_build, "x");
    want_at_least(line, "Target", source->fts5_build / source->our_build, 15);
    want_at_least(line, "Goal", source->fts5_build / source->our_build, 25);
    chart_add("Index: building", source->fts5_build / source->our_build);
}

static void measure_size(corpus *source, row *line) {
    race *const contest = new_index_race(source, line);
    if (!contest)
        return;
    const double ours = size_on_disk(contest->db, "main", "ix");
    const double theirs = size_on_disk(contest->db, "peer", "fts");
    end_race(contest);
    show_number(line, "Text", (double)source->bytes / 1e6, " MB");
    show(line, "Rows", grouped(source->rows.count));
    show_number(line, "rabinkarp", 100 * ours / (double)source->bytes, "%");
    show_number(line, "FTS5", 100 * theirs / (double)source->bytes, "%");
    show_number(line, "Lead", theirs / ours, "x");
    want_at_least(line, "Target", theirs / ours, 6);
    want_at_least(line, "Goal", theirs / ours, 10);
}

/* So that no one slow pattern decides. */
static double geometric_mean(const race *contest, const entrant *runner) {
    double sum = 0;
    if (isnan(runner->seconds))
        return NAN;
    for (size_t i = 0; i < contest->patterns.count; i++)
        sum += log(runner->best[i]);
    return exp(sum / (double)contest->patterns.count);
}

/* False, with the race ended, if there are none. */
static bool use_patterns(race *contest, list patterns) {
    contest->patterns = patterns;
    if (patterns.count == 0) {
        skip(contest->row, "none is rare");
        end_race(contest);
    }
    return patterns.count > 0;
}

/* Gives the lead, or NAN. */
static double race_fts5(corpus *source, row *line, size_t length) {
    race *const contest = new_index_race(source, line);
    if (!contest || !use_patterns(contest, rare_patterns(source, contest, length)))
        return NAN;
    const entrant *const ours = enter_ours(contest, READ_ROWS BY_INDEX);
    const entrant *const theirs = enter_sql(contest, YARDSTICK, "FTS5", READ_ROWS BY_FTS5);
    enter_sql(contest, CLAIM, "it finds the rows that FTS5 does",
              "SELECT count(*) = 0 FROM (SELECT rowid FROM " BY_FTS5
              " EXCEPT SELECT rowid FROM " BY_INDEX ")");
    enter_sql(contest, CLAIM, "its rows hold the pattern",
              "SELECT min(rk_find(body, :pattern, 'nocase') > 0) FROM " BY_INDEX);
    run_race(contest);
    end_race(contest);

    const double lead = geometric_mean(contest, theirs) / geometric_mean(contest, ours);
    show_time(line, "rabinkarp", geometric_mean(contest, ours));
    show_time(line, "FTS5", geometric_mean(contest, theirs));
    show_number(line, "Lead", lead, "x");
    want_at_least(line, "Target", lead, length >= 8 ? 1 : 0.333);
    want_at_least(line, "Goal", lead, 1);
    chart_add("Index: a search, against FTS5", lead);
    return lead;
}

static void measure_rare_patterns(corpus *source, table *results) {
    double sum = 0;
    int count = 0;
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        row *const line =
            new_corpus_row(results, source, format("rare, %zu characters", lengths[i]));
        const double lead = race_fts5(source, line, lengths[i]);
        sum += isnan(lead) ? 0 : log(lead);
        count += !isnan(lead);
    }
    row *const line = count ? new_corpus_row(results, source, "rare, all lengths") : NULL;
    if (line) {
        show_number(line, "Lead", exp(sum / count), "x");
        want_at_least(line, "Target", exp(sum / count), 3);
    }
}

static void race_scan(race *contest, const char *pattern, double target) {
    enter_ours(contest, format(READ_ROWS "ix(%s)", pattern));
    enter_sql(contest, RIVAL, "Scan",
              format(READ_ROWS "main.docs WHERE rk_find(body, %s)", pattern));
    race_for_time(contest);
    want_at_least(contest->row, "Target", show_lead(contest), target);
}

static void measure_short_patterns(corpus *source, row *line, size_t length) {
    race *const contest = new_index_race(source, line);
    if (contest && use_patterns(contest, rare_patterns(source, contest, length)))
        race_scan(contest, ":pattern", LEAD_OVER_SCAN);
}

static void measure_set(corpus *source, row *line) {
    race *const contest = new_index_race(source, line);
    if (!contest)
        return;
    fill_table(contest->db, "temp.patterns", "pattern",
               draw_rare_patterns(source, contest, 12, 100));
    race_scan(contest, SET, LEAD_OVER_SCAN);
}

static void measure_common_pattern(corpus *source, row *line) {
    race *const contest = new_index_race(source, line);
    if (!contest)
        return;
    const char *const pattern = format("'%s'", source->source->common);
    enter_sql(contest, CLAIM, "most rows hold it",
              format("SELECT avg(instr(body, %s) > 0) > 0.5 FROM main.docs", pattern));
    race_scan(contest, pattern, 0.833);
}

/* Each row gets another's text, twice, so that the same patterns stay rare. A transaction takes
 * every tenth row, and so leaves some old text in every part of the index. */
static double rewrite_twice(const corpus *source, const race *contest) {
    const size_t count = source->rows.count;
    double seconds = 0;
    for (size_t i = 0; i < 20; i++)
        seconds +=
            time_sql(contest->row, contest->db,
                     format("UPDATE main.docs AS d SET body = (SELECT body FROM peer.docs "
                            "WHERE rowid = (d.rowid + %zu) %% %zu + 1) WHERE rowid %% 10 = %zu",
                            (i / 10 + 1) * count / 3, count, i % 10));
    return seconds;
}

static void measure_rewriting(corpus *source, row *line) {
    race *const contest = new_index_race(source, line);
    if (!contest || !use_patterns(contest, rare_patterns(source, contest, 8)))
        return;
    execute(contest->db, "PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY");
    show_time(line, "Rewriting", rewrite_twice(source, contest));
    time_sql(line, contest->db, "CREATE VIRTUAL TABLE fresh USING rk_index(docs, body)");
    const double size =
        size_on_disk(contest->db, "main", "ix") / size_on_disk(contest->db, "main", "fresh");
    const entrant *const worn = enter_ours(contest, READ_ROWS BY_INDEX);
    const entrant *const fresh =
        enter_sql(contest, RIVAL, "Fresh", READ_ROWS "fresh(:pattern, 'nocase')");
    run_race(contest);
    end_race(contest);
    source->is_indexed = false;

    const double cost = geometric_mean(contest, worn) / geometric_mean(contest, fresh);
    show_number(line, "Size", size, "x");
    want_at_most(line, "Size target", size, 2);
    show_number(line, "Query", cost, "x");
    want_at_most(line, "Target", cost, 2);
}

SECTION(130, index) {
    table *const sizes = new_table("The index: size", "Its pages, as a share of the text.");
    table *const builds = new_table("The index: building", "Time to index a table and commit.");
    table *const rare = new_table(
        "The index: patterns that few rows hold",
        "Geometric mean of the time for 25 patterns, cut from the rows and held by at most one in "
        "500, in any case.");
    table *const scans = new_table(
        "The index: beside a scan",
        "Time for rare patterns that are too short for FTS5, for a set of 100 rare ones of 12 "
        "characters, and for one that most rows hold. The scan is rk_find.");
    table *const inserts = new_table(
        "The index: inserts",
        "Time for a row, beside FTS5 with its triggers. The one transaction has 100,000 rows, or "
        "16 MB, or most of the corpus. Those with one row follow it, in WAL mode with "
        "synchronous=NORMAL and with SQLite's defaults.");
    table *const worn =
        new_table("The index: after rewriting every row twice",
                  "Size, and time for rare patterns of 8 characters, over those of a fresh index.");

    for (size_t i = 0; i < CORPUS_COUNT; i++) {
        corpus source = {.source = &corpus_sources[i]};
        measure_building(&source, new_corpus_row(builds, &source, "building"));
        measure_size(&source, new_corpus_row(sizes, &source, "size"));
        measure_rare_patterns(&source, rare);
        measure_short_patterns(&source, new_corpus_row(scans, &source, "short, 1 character"), 1);
        measure_short_patterns(&source, new_corpus_row(scans, &source, "short, 2 characters"), 2);
        measure_set(&source, new_corpus_row(scans, &source, "set of 100"));
        measure_common_pattern(&source, new_corpus_row(scans, &source, "common"));
        measure_rewriting(&source, new_corpus_row(worn, &source, "rewritten"));
        measure_inserts(&source, inserts);
    }
    delete_database("index");
}
