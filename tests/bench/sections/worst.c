/* The inputs that make simpler searches quadratic, or make hashes collide.
 *
 * Each runs at its full size and with text and pattern both a tenth as long: linear work grows
 * tenfold between the two, and quadratic work a hundredfold. Knuth-Morris-Pratt checks the counts.
 */
#include "sections.h"

enum { PATTERN_SIZE = 100000 };

typedef struct {
    span text, pattern;
} input;

static span with_flaw(span pattern, size_t offset) {
    const span head = concatenate(slice(pattern, 0, offset), span_of("z"));
    return concatenate(head, slice(pattern, offset + 1, pattern.size));
}

static input flaw_at_end(size_t text_size, size_t size) {
    return (input){repeat("a", text_size), with_flaw(repeat("a", size), size - 1)};
}

static input flaw_in_middle(size_t text_size, size_t size) {
    return (input){repeat("a", text_size), with_flaw(repeat("a", size), size / 2)};
}

static input match_everywhere(size_t text_size, size_t size) {
    return (input){repeat("a", text_size), repeat("a", size)};
}

/* Runs just too short: the pattern has no rare byte that would give it away. */
static input broken_runs(size_t text_size, size_t size) {
    return (input){repeat(with_flaw(repeat("a", size), size - 1).bytes, text_size),
                   repeat("a", size)};
}

static input periodic(size_t text_size, size_t size) {
    return (input){repeat("abaab", text_size), repeat("abaab", size)};
}

static input periodic_out_of_step(size_t text_size, size_t size) {
    return (input){repeat("ab", text_size),
                   concatenate(repeat("ab", size / 2), repeat("ba", size / 2))};
}

static input thue_morse(size_t text_size, size_t size) {
    char *const bytes = allocate(text_size + 1);
    for (size_t i = 0; i < text_size; i++)
        bytes[i] = __builtin_parityll(i) ? 'b' : 'a';
    const span text = {bytes, text_size};
    return (input){text, slice(text, 0, size)};
}

static input thue_morse_short(size_t text_size, size_t size) {
    (void)size;
    return thue_morse(text_size, 2048);
}

static void show_growth(row *line, double small_seconds, double seconds) {
    show_number(line, "Growth", seconds / small_seconds, "x");
    want_at_most(line, "Linear", seconds / small_seconds, LINEAR_GROWTH);
}

static race *new_counting_race(row *line, input given) {
    race *const contest = new_race(line, BEST, given.text);
    contest->patterns = list_of(given.pattern);
    enter_ours(contest, "SELECT rk_count(:text, :pattern)");
    enter_peer(contest, WITNESS, load_peer(KMP, BEST));
    return contest;
}

static void count_worst_case(row *line, input (*make)(size_t, size_t)) {
    race *const small = new_counting_race(line, make(TEXT_SIZE / 10, PATTERN_SIZE / 10));
    run_race(small);
    end_race(small);
    race *const full = new_counting_race(line, make(TEXT_SIZE, PATTERN_SIZE));
    race_against_plain_pass(full);
    show_growth(line, small->entrants[0].seconds, full->entrants[0].seconds);
}

void race_against_plain_pass(race *contest) {
    const entrant *const pass =
        enter_sql(contest, YARDSTICK, "Plain instr", "SELECT instr(:text, char(1, 2))");
    race_for_time(contest);
    const double passes = contest->entrants[0].seconds / pass->seconds;
    show_number(contest->row, "Cost", passes, "x");
    want_at_most(contest->row, "Target", passes, 8);
}

static void find_beside_instr(row *line) {
    const input given = flaw_at_end(TEXT_SIZE, PATTERN_SIZE);
    race *const contest = new_race(line, BEST, given.text);
    contest->patterns = list_of(given.pattern);
    enter_ours(contest, "SELECT rk_find(:text, :pattern)");
    enter_sql(contest, RIVAL, "instr", "SELECT instr(:text, :pattern)");
    race_against_plain_pass(contest);
}

/* The matches stand at 1, 3, 5 and so on, which add up to the square of their number. */
static double sum_positions(row *line, size_t count) {
    race *const contest = new_race(line, BEST, repeat("да", 4 * count));
    const entrant *const ours = enter_ours(contest, "SELECT sum(pos) FROM rk_matches(:text, 'д')");
    enter_sql(contest, WITNESS, "arithmetic", format("SELECT %zu * %zu", count, count));
    race_for_time(contest);
    return ours->seconds;
}

SECTION(40, worst) {
    static const struct {
        const char *name;
        input (*make)(size_t text_size, size_t pattern_size);
    } cases[] = {
        {"aaa..., last byte differs", flaw_at_end},
        {"aaa..., middle byte differs", flaw_in_middle},
        {"aaa..., matches everywhere", match_everywhere},
        {"aaa..., runs one byte too short", broken_runs},
        {"periodic, matches at every period", periodic},
        {"periodic, out of step halfway", periodic_out_of_step},
        {"Thue-Morse", thue_morse},
        {"Thue-Morse, pattern of 2,048 bytes", thue_morse_short},
    };
    table *const results = new_table(
        "Worst cases", "A pattern of 100,000 bytes in 4 MB. Cost is in plain passes of instr over "
                       "the text. Growth is from an input a tenth the size.");
    row *line = NULL;
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        if ((line = new_row(results, cases[i].name)))
            count_worst_case(line, cases[i].make);
    if ((line = new_row(results, "rk_find in aaa..., beside instr")))
        find_beside_instr(line);
    if ((line = new_row(results, "a million positions in Cyrillic"))) {
        const double small_seconds = sum_positions(line, 100000);
        show_growth(line, small_seconds, sum_positions(line, 1000000));
    }
}
