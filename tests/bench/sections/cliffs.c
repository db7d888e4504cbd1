/* Sets that would defeat a search by one window of each pattern, and sets with more matches than
 * could ever be listed. The first are measured as in sets.c, the others as in worst.c. */
#include "../chart.h"
#include "sections.h"

enum { MANY = 10000, LONGEST_RUN = 1000 };

static list with_pattern(list patterns, const char *added) {
    if (patterns.count)
        patterns.items[0] = span_of(added);
    return patterns;
}

static void scan_names(row *line, const char *prefix, const char *suffix, const char *added) {
    if (!line)
        return;
    const list names = random_names(prefix, suffix, MANY, 1);
    const span text = request_log(names, random_names(prefix, suffix, MANY, 2));
    scan_with_set(line, text, added ? with_pattern(names, added) : names);
}

/* `count` runs of 'a', of 1 to `longest` in turn, each between `before` and `after`. */
static list runs(const char *before, const char *after, size_t longest, size_t count) {
    const list patterns = new_list(count);
    for (size_t i = 0; i < count; i++)
        patterns.items[i] =
            span_of(format("%s%s%s", before, repeat("a", 1 + i % longest).bytes, after));
    return patterns;
}

/* Each has its one 'b' in another place. */
static list flawed_runs(size_t size) {
    const list patterns = new_list(size);
    for (size_t i = 0; i < size; i++)
        patterns.items[i] =
            span_of(format("%sb%s", repeat("a", i).bytes, repeat("a", size - 1 - i).bytes));
    return patterns;
}

static void scan_skewed_sets(void) {
    table *const results =
        new_table("Sets without a cliff", "GB/s of scanning, as for sets above.");
    scan_names(new_row(results, "10,000 addresses with one suffix"), "",
               "@mail.research.example.com", NULL);
    scan_names(new_row(results, "10,000 paths with one prefix and suffix"),
               "/usr/share/doc/packages/", "/changelog.Debian.gz", NULL);
    scan_names(new_row(results, "10,000 paths and one pattern of 2 bytes"),
               "/usr/share/doc/packages/", "", "qz");

    const span english = load_text("english", TEXT_SIZE);
    scan_with_set(new_row(results, "10,000 long words and one of 1 byte"), english,
                  with_pattern(sample_words(8, MANY), "z"));
    const span genome = load_text("genome", GENOME_SIZE);
    scan_with_set(new_row(results, "1,000 DNA 24-mers and one 4-mer"), genome,
                  with_pattern(cut_patterns(genome, 24, 1000, ""), "GATC"));

    const span letters = repeat("a", TEXT_SIZE);
    chart_add("Sets built to nearly match everywhere",
              scan_with_set(new_row(results, "ab, aab, ... to 1,000 a's, in aaa..."), letters,
                            runs("", "b", LONGEST_RUN, LONGEST_RUN)));
    chart_add("Sets built to nearly match everywhere",
              scan_with_set(new_row(results, "ba, baa, ... to 1,000 a's, in aaa..."), letters,
                            runs("b", "", LONGEST_RUN, LONGEST_RUN)));
    chart_add("Sets built to nearly match everywhere",
              scan_with_set(new_row(results, "100 a's with a b in each place, in aaa..."), letters,
                            flawed_runs(100)));
}

static void query_runs(row *line, list patterns, const char *query, size_t expected) {
    race *const contest = new_race(line, BEST, repeat("a", TEXT_SIZE));
    if (!contest)
        return;
    fill_table(contest->db, "patterns", "pattern", patterns);
    enter_ours(contest, query);
    enter_sql(contest, WITNESS, "arithmetic", format("SELECT %zu", expected));
    race_against_plain_pass(contest);
}

SECTION(70, cliffs) {
    scan_skewed_sets();
    table *const results = new_table("Sets with endless matches",
                                     "Runs of a's in 4 MB of aaa..., building the set included. "
                                     "Cost is in plain passes of instr over the text.");
    query_runs(new_row(results, "LIMIT 1 of 10^11 matches"), runs("", "", 100, 25000),
               "SELECT pos * len FROM rk_matches(:text, " SET ") LIMIT 1", 100);
    query_runs(new_row(results, "disjoint: 4,000 of 4 * 10^9 matches"),
               runs("", "", LONGEST_RUN, LONGEST_RUN),
               "SELECT rk_count(:text, " SET ", 'disjoint')", TEXT_SIZE / LONGEST_RUN);
}
