/* Approximate search, beside edlib, Hyperscan and seqkit.
 *
 * Patterns are cut from the text, and then k / 2 + 1 of their characters are replaced with others
 * of the text. Our query finds every row. With edits it answers with the last of the best, which is
 * all that edlib finds; Hyperscan counts ends, so it is only timed. With mismatches both count. */
#include "../chart.h"
#include "sections.h"

#include <math.h>
#include <string.h>

enum { PATTERNS_PER_ROW = 4 };

static const struct {
    size_t size;
    unsigned k;
} shapes[] = {{8, 1}, {12, 2}, {20, 2}, {23, 4}, {32, 3}, {100, 10}};

/* As `kind` MISMATCHES_OF_CODES, every fifth base becomes a code that includes it. */
static list near_patterns(span text, size_t size, size_t count, unsigned k, tolerance kind) {
    const list patterns = cut_patterns(text, size, count, "");
    uint64_t seed = size;

    for (size_t i = 0; i < count; i++) {
        char *const bytes = memcpy(allocate(size + 1), patterns.items[i].bytes, size);
        for (unsigned changes = k / 2 + 1; changes > 0; changes--)
            bytes[random_below(&seed, size)] = text.bytes[random_below(&seed, text.size)];
        for (size_t at = 2; kind == MISMATCHES_OF_CODES && at < size; at += 5)
            bytes[at] = (strchr("AG", bytes[at]) ? "RRN" : "YYN")[random_below(&seed, 3)];
        patterns.items[i].bytes = bytes;
    }
    return patterns;
}

/* The peer sits out if it refuses a pattern, as Hyperscan does those that make too large a graph.
 */
static const entrant *enter_near_peer(race *contest, role part, peer library, unsigned k,
                                      tolerance kind) {
    library.prepare = NULL;
    entrant *const added = enter_peer(contest, part, library);
    for (size_t i = 0; added->answer && i < contest->patterns.count; i++) {
        added->prepared[i] = library.prepare_near(contest->patterns.items[i], k, kind);
        if (!added->prepared[i])
            added->answer = NULL;
    }
    return added;
}

/* Gives the lead over the faster peer. */
static double race_near(row *line, tier level, span text, size_t shape, tolerance kind) {
    const unsigned k = shapes[shape].k;
    race *const contest = new_race(line, level, text);
    if (!contest)
        return NAN;
    contest->patterns = near_patterns(text, shapes[shape].size, PATTERNS_PER_ROW, k, kind);
    const entrant *const ours = enter_ours(
        contest, kind == EDITS
                     ? format("SELECT (pos + len - 1) * 1000 + distance FROM rk_near(:text, "
                              ":pattern, %u) ORDER BY distance, pos + len DESC LIMIT 1",
                              k)
                     : format("SELECT count(*) FROM rk_near(:text, :pattern, %u, 'nogaps%s')", k,
                              kind == MISMATCHES ? "" : ", iupac"));
    const entrant *const hyperscan = enter_near_peer(contest, kind == EDITS ? YARDSTICK : RIVAL,
                                                     load_peer(HYPERSCAN, level), k, kind);
    const entrant *const edlib =
        kind == EDITS ? enter_near_peer(contest, RIVAL, load_peer(EDLIB, level), k, kind)
                      : hyperscan;
    race_for_speed(contest);

    const double lead = fmin(hyperscan->seconds, edlib->seconds) / ours->seconds;
    show_number(line, "Lead", lead, "x");
    want_at_least(line, "Target", lead, 1);
    chart_add(kind == EDITS ? "Approximate: edits" : "Approximate: mismatches", lead);
    return lead;
}

typedef struct {
    const char *name;
    span text;
    tolerance kind;
} near_case;

static void race_all_shapes(table *results, const near_case *cases, size_t count) {
    double log_sum = 0, rows = 0;

    for (const near_case *each = cases; each < cases + count; each++) {
        for (size_t shape = 0; shape < COUNT_OF(shapes); shape++) {
            row *const line = new_row(results, format("%s, length %zu, k = %u", each->name,
                                                      shapes[shape].size, shapes[shape].k));
            const double lead = race_near(line, BEST, each->text, shape, each->kind);
            log_sum += isnan(lead) ? 0 : log(lead);
            rows += !isnan(lead);
        }
    }
    row *const line = new_row(results, "Geometric mean");
    if (line) {
        show_number(line, "Lead", exp(log_sum / rows), "x");
        want_at_least(line, "Target", exp(log_sum / rows), 10);
    }
}

/* Both sides add up each hit's position times its primer's number, negated on the minus strand. */
static void locate_primers(row *line, span genome, size_t count, unsigned k, tolerance kind) {
    race *const contest = new_race(line, BEST, genome);
    if (!contest)
        return;
    const list primers = near_patterns(genome, 20, count, k, kind);
    fill_table(contest->db, "patterns", "pattern", primers);
    const char *fasta = "";
    for (size_t i = 0; i < count; i++)
        fasta = format("%s>%zu\n%s\n", fasta, i + 1, primers.items[i].bytes);

    enter_ours(contest,
               format("SELECT sum(pos * tag) FROM rk_near(:text, (SELECT rk_set(primer, n) "
                      "FROM (SELECT pattern AS primer, rowid AS n FROM patterns UNION ALL "
                      "SELECT rk_revcomp(pattern), -rowid FROM patterns)), %u, 'nogaps%s')",
                      k, kind == MISMATCHES ? "" : ", iupac"));
    enter_command(contest, RIVAL, "seqkit",
                  format("seqkit locate -j 1 %s -f '%s' '%s' | "
                         "awk 'NR > 1 {sum += $5 * ($4 $2)} END {printf \"%%.0f\", sum}'",
                         kind == MISMATCHES ? format("-m %u", k) : "-d",
                         save_text("primers.fa", span_of(fasta)),
                         save_text("genome.fa", concatenate(span_of(">genome\n"), genome))));
    race_for_time(contest);
    want_at_least(line, "Target", show_lead(contest), kind == MISMATCHES ? 20 : 0);
}

static void measure_rows(table *results, const char *language, span text, size_t characters) {
    row *const line = new_row(results, format("%s rows of %s", language, grouped(characters)));
    race *const contest = new_table_race(line, BEST, text, characters, 12);
    if (!contest)
        return;
    const entrant *const ours =
        enter_ours(contest, "SELECT count(rk_distance(body, :pattern, 1, 'loose')) FROM docs");
    const entrant *const exact =
        enter_sql(contest, YARDSTICK, "rk_find", rows_where("rk_find(body, :pattern, 'loose')"));
    race_for_time(contest);
    show_number(line, "Cost", ours->seconds / exact->seconds, "x");
    want_at_most(line, "Target", ours->seconds / exact->seconds, 3);
}

SECTION(108, near) {
    const span genome = load_text("genome", GENOME_SIZE), english = load_text("english", TEXT_SIZE);
    const near_case edits[] = {{"Edits in DNA", genome, EDITS},
                               {"Edits in English", english, EDITS}};
    const near_case mismatches[] = {{"Mismatches in DNA", genome, MISMATCHES},
                                    {"Mismatches of codes in DNA", genome, MISMATCHES_OF_CODES},
                                    {"Mismatches in English", english, MISMATCHES}};

    race_all_shapes(new_table("Approximate search: edits", "GB/s."), edits, COUNT_OF(edits));
    race_all_shapes(new_table("Approximate search: mismatches",
                              "GB/s. The mean leaves out rows whose patterns Hyperscan refuses."),
                    mismatches, COUNT_OF(mismatches));

    table *const primers = new_table(
        "Primers against seqkit",
        "20 bases each, on both strands of the E. coli genome. seqkit's time includes its start.");
    locate_primers(new_row(primers, "1,000 primers, 2 mismatches"), genome, 1000, 2, MISMATCHES);
    locate_primers(new_row(primers, "10 degenerate primers"), genome, 10, 0, MISMATCHES_OF_CODES);

    table *const tables = new_table("Distance over a table",
                                    "rk_distance with k = 1 beside rk_find, both with loose, for "
                                    "patterns of 12 bytes in 4 MB of rows of so many characters.");
    for (size_t characters = 100; characters <= 2000; characters *= 20) {
        measure_rows(tables, "English", english, characters);
        measure_rows(tables, "Russian", load_text("russian", TEXT_SIZE), characters);
    }
}
