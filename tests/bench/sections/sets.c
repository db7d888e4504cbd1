/* Many patterns at once, beside Hyperscan's literal mode, counting every match of every pattern.
 *
 * Building is a whole statement that reads the patterns from a table and searches a short text, as
 * a set is indexed at its first search; Hyperscan compiles from an array. Scanning is one more row
 * of a statement that has built its set already. Memory is the peak that SQLite's allocator saw
 * during building, less the bytes of the patterns. */
#include "../chart.h"
#include "sections.h"

#include <math.h>
#include <string.h>

#define URL_PREFIX "https://www.example.com/catalogue/products/"

enum { SHORT_TEXT = 1000, MOST_PATTERNS = 100000, FEWEST_FOR_BUILD_TARGET = 1000 };

enum { SIZE_COUNT = 5 }; /* the powers of ten up to MOST_PATTERNS */

typedef enum { LONG_WORDS, ALL_WORDS, URLS, DNA } kind;

static const char *const kind_names[] = {"words of 8+ letters", "words of 3+ letters", "URLs",
                                         "DNA 24-mers"};

list random_names(const char *prefix, const char *suffix, size_t count, uint64_t seed) {
    static const char alphabet[] = "abcdefghijklmnopqrstuvwxyz0123456789";
    const list names = new_list(count);
    for (size_t i = 0; i < count; i++) {
        char middle[25] = "";
        for (size_t left = 8 + random_below(&seed, 17); left > 0; left--)
            middle[left - 1] = alphabet[random_below(&seed, sizeof alphabet - 1)];
        names.items[i] = span_of(format("%s%s%s", prefix, middle, suffix));
    }
    return names;
}

span request_log(list known, list others) {
    char *const bytes = allocate(TEXT_SIZE + 1);
    uint64_t seed = known.count;
    for (size_t size = 0;;) {
        const list names = random_below(&seed, 10) == 0 ? known : others;
        const span name = names.items[random_below(&seed, names.count)];
        const span line =
            span_of(format("GET %s 200 %zu\n", name.bytes, random_below(&seed, 9999)));
        if (size + line.size > TEXT_SIZE)
            return (span){bytes, size};
        memcpy(bytes + size, line.bytes, line.size);
        size += line.size;
    }
}

static void show_building(row *line, const race *building, size_t count) {
    for (size_t i = 0; i < building->count; i++)
        show_time(line, building->entrants[i].name, building->entrants[i].seconds);
    const double lead = building->entrants[1].seconds / building->entrants[0].seconds;
    show_number(line, "Lead", lead, "x");
    want_at_least(line, "Target", lead, count >= FEWEST_FOR_BUILD_TARGET ? 40 : 0);
}

void show_set_memory(row *line, double peak_bytes, list patterns) {
    double beyond = peak_bytes;
    for (size_t i = 0; i < patterns.count; i++)
        beyond -= (double)patterns.items[i].size;
    show_number(line, "Peak", peak_bytes / 1e3, " KB");
    show_number(line, "Bytes a pattern", beyond / (double)patterns.count, "");
    want_at_most(line, "Target", beyond / (double)patterns.count, 64);
}

static double scan_on_tier(tier level, row *scan, row *build, row *memory, span text,
                           list patterns) {
    race *const scanning = new_race(scan, level, patterns.count ? text : span_of(""));
    if (!scanning)
        return NAN;
    race *const building = new_race(build ? build : scan, level, slice(text, 0, SHORT_TEXT));
    building->set = patterns;
    fill_table(building->db, "patterns", "pattern", patterns);
    const entrant *const ours = enter_ours(building, "SELECT rk_count(:text, " SET ")");
    const entrant *const compiler = enter_compiler(building, RIVAL, load_peer(HYPERSCAN, level));
    run_race(building);
    if (build)
        show_building(build, building, patterns.count);
    if (memory)
        show_set_memory(memory, ours->peak_bytes, patterns);

    fill_table(scanning->db, "patterns", "pattern", patterns);
    enter_stream(scanning, OURS, "rabinkarp",
                 "WITH RECURSIVE endless(n) AS (SELECT 1 UNION ALL SELECT n FROM endless) "
                 "SELECT rk_count(:text, " SET ") FROM endless");
    const entrant *const scanner = enter_compiled(scanning, RIVAL, compiler);
    race_for_speed(scanning);
    end_race(building);
    show(scan, "Matches", scanner->answer ? grouped((size_t)scanner->total) : "-");
    const double lead = show_lead(scanning);
    want_at_least(scan, "Target", lead, 1);
    return lead;
}

double scan_with_set(row *scan, span text, list patterns) {
    return scan_on_tier(BEST, scan, NULL, NULL, text, patterns);
}

static list make_patterns(kind which, size_t count, span *text) {
    if (which == URLS) {
        const list urls = random_names(URL_PREFIX, "", count, 1);
        *text = request_log(urls, random_names(URL_PREFIX, "", MOST_PATTERNS, 2));
        return urls;
    }
    *text = which == DNA ? load_text("genome", GENOME_SIZE) : load_text("english", TEXT_SIZE);
    return which == DNA ? cut_patterns(*text, 24, count, "")
                        : sample_words(which == LONG_WORDS ? 8 : 3, count);
}

/* Gives the mean of the leads' logarithms. The tables for building and memory may be NULL. */
static double scan_all_sizes(tier level, kind which, table *scans, table *builds, table *memories) {
    double log_sum = 0;

    for (size_t count = 10; count <= MOST_PATTERNS; count *= 10) {
        const char *const name = format("%s, %s patterns", kind_names[which], grouped(count));
        row *const scan = new_row(scans, name);
        if (!scan) {
            log_sum = NAN;
            continue;
        }
        span text;
        const list patterns = make_patterns(which, count, &text);
        const double lead = scan_on_tier(level, scan, builds ? new_row(builds, name) : NULL,
                                         memories ? new_row(memories, name) : NULL, text, patterns);
        if (level == BEST)
            chart_add(format("10 to 100,000 %s", kind_names[which]), lead);
        log_sum += log(lead);
    }
    return log_sum / SIZE_COUNT;
}

/* Hyperscan is so slow on DNA that a mean with it would say little of the other kinds. */
static void scan_words_and_urls(tier level, table *scans, table *builds, table *memories) {
    double log_sum = 0;

    for (kind which = LONG_WORDS; which < DNA; which++)
        log_sum += scan_all_sizes(level, which, scans, builds, memories);
    row *const line = new_row(scans, "Geometric mean of words and URLs");
    if (line) {
        show_number(line, "Lead", exp(log_sum / DNA), "x");
        want_at_least(line, "Target", exp(log_sum / DNA), 2);
    }
}

SECTION(60, sets) {
    table *const scans = new_table(
        "Sets: scanning", "GB/s. Words are drawn from a dictionary and sought in English, 24-mers "
                          "are cut from the genome, and URLs share a prefix with every line of a "
                          "log, of which a tenth match.");
    table *const builds = new_table("Sets: building", "Ours includes reading the table.");
    table *const memories =
        new_table("Sets: memory", "The peak while building, and that beyond the patterns' bytes.");
    scan_words_and_urls(BEST, scans, builds, memories);
    scan_all_sizes(BEST, DNA, scans, builds, memories);
}

SECTION(111, sets_avx2) {
    table *const scans = new_table("Sets on the AVX2 tier",
                                   "GB/s with RABINKARP_KERNEL=avx2, beside Hyperscan's tables and "
                                   "code for AVX2.");
    if (strcmp(ask(BEST, "SELECT rk_kernel()"), "avx512") == 0) {
        scan_words_and_urls(AVX2, scans, NULL, NULL);
        return;
    }
    row *const line = new_row(scans, "Every set");
    if (line)
        skip(line, "AVX2 is absent, or is the best tier and measured above");
}
