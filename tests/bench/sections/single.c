/* One pattern in one long text.
 *
 * For each length, the same patterns, cut from the text at random, are counted by rk_count through
 * SQL and by each library called directly on the same bytes. The speed is that of all the patterns
 * together, so the slow ones weigh most. The text fits in the last-level cache. */
#include "../chart.h"
#include "sections.h"

#include <math.h>
#include <string.h>

#define COUNT_QUERY "SELECT rk_count(:text, :pattern)"

static const size_t sizes[] = {4, 8, 16, 32, 64, 256, 1024};
enum { LONGEST_SHORT_PATTERN = 64 };

static const struct {
    const char *name, *file;
    size_t limit;
    bool is_dna;
} corpora[] = {
    {"English", "english", TEXT_SIZE, false},
    {"Russian", "russian", TEXT_SIZE, false},
    {"DNA", "genome", GENOME_SIZE, true},
};

standing count_in_text(row *line, tier level, span text, list patterns) {
    race *const contest = new_race(line, level, text);
    if (!contest)
        return (standing){NAN, NAN};
    contest->patterns = patterns;
    const entrant *const ours = enter_ours(contest, COUNT_QUERY);
    for (peer_id id = STRINGZILLA; id <= GLIBC; id++)
        enter_peer(contest, RIVAL, load_peer(id, level));
    const entrant *const reader = enter_peer(contest, YARDSTICK, load_peer(READER, level));
    race_for_speed(contest);
    return (standing){show_lead(contest), reader->seconds / ours->seconds};
}

static void judge_best_tier(row *line, standing result, bool is_dna, size_t size) {
    if (is_dna) {
        want_at_least(line, "Target", result.lead, 3);
        want_at_least(line, "Goal", result.lead, 5);
        chart_add("DNA, one pattern", result.lead);
    } else if (size > LONGEST_SHORT_PATTERN) {
        want_at_least(line, "Target", result.lead, 2.5);
        chart_add("Text, one pattern of 256 or 1,024 bytes", result.lead);
    } else {
        want_at_least(line, "Target", result.lead, 1.2);
        if (isfinite(result.lead))
            show_verdict(line, "Goal", ">= 1.5 or 90%",
                         result.lead >= 1.5 || result.of_reading >= 0.9);
        chart_add("Text, one pattern of 4 to 64 bytes", result.lead);
    }
}

static void count_in_corpora(table *results, tier level) {
    for (size_t c = 0; c < COUNT_OF(corpora); c++) {
        const span text = load_text(corpora[c].file, corpora[c].limit);
        for (const size_t *size = sizes; size < sizes + COUNT_OF(sizes); size++) {
            row *const line =
                new_row(results, format("%s, %s bytes", corpora[c].name, grouped(*size)));
            if (!line)
                continue;
            const standing result =
                count_in_text(line, level, text, cut_patterns(text, *size, PATTERNS_PER_TEXT, ""));
            if (level == BEST) {
                judge_best_tier(line, result, corpora[c].is_dna, *size);
            } else {
                want_at_least(line, "Goal", result.lead, 1);
                chart_add("One pattern, all sides on AVX2", result.lead);
            }
        }
    }
}

SECTION(10, single) {
    count_in_corpora(new_table("One pattern in a long text",
                               "GB/s of counting in the King James Bible (4 MB), Russian fortunes "
                               "(3.5 MB) and the E. coli genome (4.9 MB). 90% is of only reading."),
                     BEST);
}

SECTION(110, avx2) {
    table *const results =
        new_table("The AVX2 tier", "GB/s with RABINKARP_KERNEL=avx2, beside peers built for AVX2. "
                                   "glibc and Hyperscan still pick their own code at run time.");
    if (strcmp(ask(BEST, "SELECT rk_kernel()"), "avx512") == 0) {
        count_in_corpora(results, AVX2);
        return;
    }
    row *const line = new_row(results, "Every length");
    if (line)
        skip(line, "AVX2 is absent, or is the best tier and measured above");
}

SECTION(30, rolling) {
    enum { PATTERNS = 4 }; /* the speed of neither side depends on which */
    table *const results = new_table(
        "The rolling hash alone",
        "GB/s with RABINKARP_SIEVE=off, beside the textbook loop (base 256, modulus 101).");
    const span text = load_text("english", TEXT_SIZE);
    for (size_t size = 4; size <= 1024; size *= 4) {
        row *const line = new_row(results, format("English, %s bytes", grouped(size)));
        race *const contest = new_race(line, NO_SIEVE, text);
        if (!contest)
            continue;
        contest->patterns = cut_patterns(text, size, PATTERNS, "");
        enter_ours(contest, COUNT_QUERY);
        enter_peer(contest, RIVAL, load_peer(TEXTBOOK, BEST));
        race_for_speed(contest);
        want_at_least(line, "Target", show_lead(contest), 12);
    }
}
