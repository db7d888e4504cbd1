/* The sections of the benchmark, and the kinds of row that more than one of them uses. */
#ifndef BENCH_SECTIONS_H
#define BENCH_SECTIONS_H

#include "../race.h"

enum {
    PATTERNS_PER_TEXT = 32,
    PATTERNS_PER_TABLE = 16,
    GENOME_SIZE = 5000000, /* room for all of it */
};

/* Ten times the input should take ten times as long. This allows for outgrowing a cache. */
#define LINEAR_GROWTH 15.0

/* The set of the table `patterns`. */
#define SET "(SELECT rk_set(pattern) FROM patterns)"

/* Adds a section, which the report has before those with a greater `place`. */
void enlist_section(int place, const char *name, void (*run)(void));

#define SECTION(place, name)                                                                       \
    static void bench_##name(void);                                                                \
    __attribute__((constructor)) static void enlist_##name(void) {                                 \
        enlist_section(place, #name, bench_##name);                                                \
    }                                                                                              \
    static void bench_##name(void)

typedef struct {
    double lead;       /* our speed over the fastest peer's */
    double of_reading; /* our speed over that of only reading the input */
} standing;

/* Counts each pattern in one long text, beside the search libraries. */
standing count_in_text(row *line, tier level, span text, list patterns);

/* A race over the table docs(body), made of `text` in rows of `characters`, for patterns of `size`
 * bytes that need no escaping in LIKE and GLOB. NULL as for new_race(). */
race *new_table_race(row *line, tier level, span text, size_t characters, size_t size);

/* The query for the number of rows of docs in which `expression` is above 0. */
const char *rows_where(const char *expression);

/* Enters the query that only reads docs. */
entrant *enter_column_reader(race *contest);

/* Runs a table race of `function` against instr, LIKE and sqlite-regex, for the pattern that the
 * SQL expression `pattern` gives, and judges it by the targets for tables. Gives the lead. */
double search_table(race *contest, const char *function, const char *pattern);

/* Runs a race whose first entrant is ours, and wants it to cost at most 8 plain passes of instr:
 * through the whole text, for a pattern of which not even the first byte occurs. */
void race_against_plain_pass(race *contest);

/* Counts the matches of a set in a long text beside Hyperscan, and gives the lead. */
double scan_with_set(row *scan, span text, list patterns);

/* Shows and judges the memory that a set takes beyond the bytes of its patterns. */
void show_set_memory(row *line, double peak_bytes, list patterns);

/* `count` strings of 8 to 24 random letters and digits between `prefix` and `suffix`. */
list random_names(const char *prefix, const char *suffix, size_t count, uint64_t seed);

/* Lines of a request log, each with one name: one in ten from `known`, the rest from `others`. */
span request_log(list known, list others);

#endif
