/* Shared passages and fingerprints: how they scale, and how they compare.
 *
 * No peer gives the same rows, so the checks are of what must hold: that passages stand in their
 * source and add up to the coverage, that planted copies are found, and that fingerprints leave no
 * gap. Memory is the peak that SQLite's allocator saw. sim_text compares words without regard to
 * case, and its time includes starting and reading its two files from the system's cache. */
#include "../chart.h"
#include "sections.h"

#include <string.h>

#define PASSAGES_ARE_TRUE(call, source)                                                            \
    "SELECT count(*) > 0 AND min(CAST(passage AS BLOB) = "                                         \
    "substr(" source ", source_pos, source_len)) FROM " call

enum { PLANTS = 200, PLANT_SIZE = 500 };

typedef struct {
    span text, source;
} pair;

/* A copy with one byte in `period` changed, on average. */
static span edited(span text, size_t period) {
    char *const bytes = memcpy(allocate(text.size + 1), text.bytes, text.size);
    uint64_t seed = period;
    for (size_t i = 0; i < text.size / period; i++)
        bytes[random_below(&seed, text.size)] = '#';
    return (span){bytes, text.size};
}

static pair prose(size_t size) {
    const span text = load_text("english", size);
    return (pair){text, edited(text, 200)};
}

static pair one_letter(size_t size) {
    return (pair){repeat("a", size), repeat("a", size)};
}

static pair broken_runs(size_t size) {
    return (pair){repeat(format("%sb", repeat("a", 1000).bytes), size),
                  repeat(format("%sb", repeat("a", 712).bytes), size)};
}

static span log_lines(size_t size, uint64_t seed) {
    char *const bytes = allocate(size + 1);
    for (size_t used = 0, n = 0; used < size; n++) {
        sqlite3_snprintf((int)(size - used + 1), bytes + used,
                         "2024-05-01 12:%02d:%02d INFO worker %d finished the request in %d ms\n",
                         (int)(n / 6000 % 60), (int)(n / 100 % 60), (int)random_below(&seed, 8),
                         (int)random_below(&seed, 100));
        used += strlen(bytes + used);
    }
    return (span){bytes, size};
}

static pair logs(size_t size) {
    return (pair){log_lines(size, 1), log_lines(size, 2)};
}

typedef struct {
    const char *name, *query, *claim;
} function;

/* The texts are ASCII, so the claims can cut BLOBs, which takes no counting of characters. */
static const function functions[] = {
    {"rk_passages", "SELECT count(*) FROM rk_passages(:text, :source)",
     PASSAGES_ARE_TRUE("rk_passages(:text, :source)", ":source_blob")},
    {"rk_repeats", "SELECT count(*) FROM rk_repeats(:text)",
     PASSAGES_ARE_TRUE("rk_repeats(:text)", ":blob")},
    {"rk_coverage", "SELECT rk_coverage(:text, :source)",
     "SELECT round(rk_coverage(:text, :source) * length(:blob)) = "
     "(SELECT sum(pos + len - max(pos, covered)) FROM (SELECT pos, len, "
     "lag(pos + len, 1, 0) OVER (ORDER BY pos) AS covered FROM rk_passages(:text, :source)))"},
    {"rk_fingerprints", "SELECT count(*) FROM rk_fingerprints(:text)",
     "SELECT max(gap) <= 16 AND max(pos) > length(:blob) - 40 FROM (SELECT pos, "
     "pos - lag(pos, 1, 0) OVER (ORDER BY pos) AS gap FROM rk_fingerprints(:text))"},
};

static race *new_pair_race(row *line, pair texts) {
    race *const contest = new_race(line, BEST, texts.source.size ? texts.text : texts.source);
    if (contest) {
        contest->source = texts.source;
        /* Whether glibc has kept pages from an earlier run can make a threefold difference, and
         * sim_text never has any. */
        contest->fresh_pages = true;
    }
    return contest;
}

/* The smaller size is the one checked: the claims take far longer than the work. */
static void scale_up(row *line, const function *called, pair (*make)(size_t)) {
    race *const small = new_pair_race(line, make(TEXT_SIZE / 10));
    if (!small)
        return;
    const entrant *const before = enter_ours(small, called->query);
    enter_sql(small, CLAIM, "the result is consistent", called->claim);
    run_race(small);
    end_race(small);
    race *const full = new_pair_race(line, make(TEXT_SIZE));
    const entrant *const after = enter_ours(full, called->query);
    run_race(full);
    end_race(full);

    show_time(line, "400 KB", before->seconds);
    show_time(line, "4 MB", after->seconds);
    show_number(line, "Growth", after->seconds / before->seconds, "x");
    want_at_most(line, "Target", after->seconds / before->seconds, LINEAR_GROWTH);
    show_number(line, "Memory", after->peak_bytes / 1e6, " MB");
    show_number(line, "Memory growth", after->peak_bytes / before->peak_bytes, "x");
    want_at_most(line, "Memory target", after->peak_bytes / before->peak_bytes, LINEAR_GROWTH);
}

static void scale_all(void) {
    static const struct {
        const char *name;
        pair (*make)(size_t size);
    } inputs[] = {{"prose", prose},
                  {"one letter", one_letter},
                  {"broken runs", broken_runs},
                  {"log lines", logs}};
    table *const results =
        new_table("Passages: ten times the input",
                  "The source is prose with a byte in 200 changed, the same letter, runs of 712 "
                  "against runs of 1,000, or another log of the same kind.");
    for (const function *each = functions; each < functions + COUNT_OF(functions); each++) {
        for (size_t i = 0; i < COUNT_OF(inputs); i++) {
            row *const line = new_row(results, format("%s, %s", each->name, inputs[i].name));
            if (line)
                scale_up(line, each, inputs[i].make);
        }
    }
}

/* The dictionary, with stretches of the Bible written over it at even distances. */
static pair planted(size_t size) {
    const span source = load_text("english", size);
    const span host = load_text("dictionary", source.size);
    char *const bytes = memcpy(allocate(host.size + 1), host.bytes, host.size);
    const list plants = cut_patterns(source, PLANT_SIZE, host.size ? PLANTS : 0, "");
    for (size_t i = 0; i < plants.count; i++)
        memcpy(bytes + i * (host.size / PLANTS), plants.items[i].bytes, PLANT_SIZE);
    return (pair){{bytes, host.size}, source};
}

/* `copied` is a share of the text that is sure to be covered. */
static void compare_pair(row *line, const char *query, const char *flags, pair texts,
                         double copied) {
    race *const contest = new_pair_race(line, texts);
    if (!contest)
        return;
    const entrant *const ours = enter_ours(contest, query);
    const entrant *const peer_run =
        enter_command(contest, YARDSTICK, "sim_text",
                      format("sim_text -S %s -o '%s' '%s' / '%s' >/dev/null && echo 1", flags,
                             BENCH_DIR "/sim_text.out", save_text("text.txt", texts.text),
                             save_text("source.txt", texts.source)));
    enter_sql(contest, CLAIM, "what was copied is covered",
              format("SELECT rk_coverage(:text, :source) >= %f", copied));
    race_for_time(contest);
    const double lead = peer_run->seconds / ours->seconds;
    const double bytes = ours->peak_bytes / (double)(texts.text.size + texts.source.size);
    show_number(line, "Lead", lead, "x");
    want_at_least(line, "Target", lead, 4);
    show_number(line, "Bytes a character", bytes, "");
    want_at_most(line, "Memory target", bytes, 24);
    chart_add("Passages shared by two texts", lead);
}

static void compare_pairs(void) {
    static const struct {
        const char *name, *query, *flags;
    } calls[] = {
        {"rk_coverage, 25", "SELECT rk_coverage(:text, :source)", "-p -t1"},
        {"rk_coverage, 50", "SELECT rk_coverage(:text, :source, 50)", "-p -t1"},
        {"rk_passages, 25", "SELECT count(*) FROM rk_passages(:text, :source)", "-n"},
        {"rk_passages, 50", "SELECT count(*) FROM rk_passages(:text, :source, 50)", "-n"},
        {"rk_passages, 25, 'nocase, alnum'",
         "SELECT count(*) FROM rk_passages(:text, :source, 'nocase, alnum')", "-n"},
    };
    table *const results =
        new_table("Passages: two texts of 4 MB",
                  "The number is min_len. Memory is counted over the characters of both texts.");
    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        compare_pair(new_row(results, format("%s, 200 planted copies", calls[i].name)),
                     calls[i].query, calls[i].flags, planted(TEXT_SIZE),
                     (double)PLANTS * PLANT_SIZE / TEXT_SIZE);
        compare_pair(new_row(results, format("%s, an edited copy", calls[i].name)), calls[i].query,
                     calls[i].flags, prose(TEXT_SIZE), 0.95);
    }
}

static void count_fingerprints(void) {
    table *const results =
        new_table("Fingerprints", "GB/s, beside the textbook loop searching the same text.");
    row *const line = new_row(results, "Counting rk_fingerprints in English");
    race *const contest = new_race(line, BEST, load_text("english", TEXT_SIZE));
    if (!contest)
        return;
    contest->patterns = cut_patterns(contest->text, 25, 1, "");
    const entrant *const ours = enter_ours(contest, "SELECT count(*) FROM rk_fingerprints(:text)");
    const entrant *const textbook = enter_peer(contest, YARDSTICK, load_peer(TEXTBOOK, BEST));
    enter_sql(contest, CLAIM, "the density is near 2 / (w + 1)",
              "SELECT count(*) * 17.0 / length(:blob) BETWEEN 1.9 AND 2.1 "
              "FROM rk_fingerprints(:text)");
    race_for_speed(contest);
    show_number(line, "Ratio", textbook->seconds / ours->seconds, "x");
    want_at_least(line, "Target", textbook->seconds / ours->seconds, 0.5);
}

SECTION(90, passages) {
    scale_all();
    compare_pairs();
    count_fingerprints();
}
