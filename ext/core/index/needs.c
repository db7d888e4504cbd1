/* From patterns to needs. */
#include "core/index/needs.h"

#include "core/utf8.h"

enum {
    /* The start of a longer pattern stands for all of it. */
    READ_LEN = RK_MAX_NEEDED_DIGITS - RK_MAX_CHARACTER_DIGITS,
    PATTERN_WORK = 100,
};

void rk_needs_free(rk_needs *needs) {
    rk_release(needs->host, needs->strings);
}

static rk_clause begin_clause(const rk_needs *needs) {
    return (rk_clause){.start = needs->len, .shortest = SIZE_MAX};
}

static bool add_string(rk_needs *needs, rk_clause *clause, const uint8_t *digits, size_t len) {
    uint8_t *const strings =
        rk_reserve(needs->host, needs->strings, &needs->capacity, needs->len + 1 + len, 1);
    if (!strings)
        return false;
    strings[needs->len] = (uint8_t)len;
    memcpy(strings + needs->len + 1, digits, len);
    needs->strings = strings;
    needs->len += 1 + len;
    clause->count++;
    return !rk_should_stop(needs->host, PATTERN_WORK);
}

static bool add_mark(rk_needs *needs, rk_clause *clause, uint8_t mark) {
    return add_string(needs, clause, &mark, 1);
}

static size_t first_digits(rk_bytes text, uint8_t out[RK_MAX_NEEDED_DIGITS]) {
    rk_digitizer digitizer = {0};
    return rk_digitize(&digitizer, &text, READ_LEN, out);
}

static bool may_be_in_a_real(const uint8_t *digits, size_t len) {
    static const uint8_t characters[] = "0123456789.e+-Inf";
    uint8_t possible[RK_MAX_NEEDED_DIGITS];
    const size_t count = first_digits((rk_bytes){characters, sizeof characters - 1}, possible);

    for (size_t i = 0; i < len; i++) {
        if (!memchr(possible, digits[i], count))
            return false;
    }
    return true;
}

/* `*wants_reals` becomes true if the pattern may be found in the spelling of a REAL. */
static bool add_pattern(rk_needs *needs, rk_clause *clause, rk_bytes pattern, bool *wants_reals) {
    uint8_t digits[RK_MAX_NEEDED_DIGITS];
    const size_t len = first_digits(rk_whole_characters(pattern), digits);

    clause->shortest = rk_min(clause->shortest, len);
    *wants_reals = *wants_reals || may_be_in_a_real(digits, len);
    return add_string(needs, clause, digits, len);
}

/* Drops the clause if every row meets it, or if there are enough better ones. */
static bool end_clause(rk_needs *needs, rk_clause *clause, bool wants_reals) {
    size_t place = needs->count;

    if (wants_reals && !add_mark(needs, clause, RK_REAL_DIGIT))
        return false;
    clause->end = needs->len;
    while (place > 0 && needs->clauses[place - 1].shortest < clause->shortest)
        place--;
    if (clause->shortest == 0 || place == RK_MAX_CLAUSES) {
        needs->len = clause->start;
        return true;
    }
    needs->count = rk_min(needs->count + 1, RK_MAX_CLAUSES);
    memmove(&needs->clauses[place + 1], &needs->clauses[place],
            (needs->count - 1 - place) * sizeof *clause);
    needs->clauses[place] = *clause;
    return true;
}

static bool need_one(rk_needs *needs, rk_bytes pattern, bool or_misread) {
    rk_clause clause = begin_clause(needs);
    bool wants_reals = false;
    return add_pattern(needs, &clause, pattern, &wants_reals) &&
           (!or_misread || add_mark(needs, &clause, RK_MISREAD_DIGIT)) &&
           end_clause(needs, &clause, wants_reals);
}

bool rk_need_pattern(rk_needs *needs, rk_bytes pattern) {
    return need_one(needs, pattern, false);
}

bool rk_need_any(rk_needs *needs, const rk_records *patterns) {
    rk_clause clause = begin_clause(needs);
    bool wants_reals = false;

    for (size_t i = 0, record = 0; i < patterns->count; i++) {
        if (!add_pattern(needs, &clause, rk_records_read(patterns, &record).pattern, &wants_reals))
            return false;
    }
    return end_clause(needs, &clause, wants_reals);
}

bool rk_need_all(rk_needs *needs, const rk_records *patterns) {
    for (size_t i = 0, record = 0; i < patterns->count; i++) {
        if (!rk_need_pattern(needs, rk_records_read(patterns, &record).pattern))
            return false;
    }
    return true;
}

/* The end of the [set] that starts at `at`. A ] that comes first, or after the ^, is a member. */
static size_t end_of_set(rk_bytes pattern, size_t at) {
    at += at + 1 < pattern.len && pattern.data[at + 1] == '^' ? 3 : 2;
    while (at < pattern.len && pattern.data[at] != ']')
        at++;
    return rk_min(at + 1, pattern.len);
}

/* The length of the character at `at` if it matches only itself, and otherwise 0. SQLite reads
 * U+FFFE, U+FFFF and much that is malformed as U+FFFD. */
static size_t literal_len(rk_bytes pattern, size_t at, rk_wildcards wildcards) {
    uint32_t code;
    const size_t len = at < pattern.len ? rk_utf8_decode(pattern, at, &code) : 0;

    if (len == 0 || (code >= RK_REPLACEMENT_CHARACTER && code <= 0xFFFF))
        return 0;
    if (wildcards == RK_LIKE)
        return code == '%' || code == '_' ? 0 : len;
    return code == '*' || code == '?' || code == '[' ? 0 : len;
}

bool rk_need_wildcard_pattern(rk_needs *needs, rk_bytes pattern, rk_wildcards wildcards,
                              bool is_utf16) {
    for (size_t at = 0; at < pattern.len;) {
        const size_t start = at;
        bool is_ascii = true;
        for (size_t len; (len = literal_len(pattern, at, wildcards)) > 0; at += len)
            is_ascii &= len == 1;
        if (!need_one(needs, (rk_bytes){pattern.data + start, at - start}, is_utf16 || !is_ascii))
            return false;
        at = at < pattern.len && pattern.data[at] == '[' ? end_of_set(pattern, at) : at + 1;
    }
    return true;
}
