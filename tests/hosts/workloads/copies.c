/* Pairs, whole words, and passages that are found from samples. */
#include "../workload.h"

#define PAIRS                                                                                      \
    "SELECT count(*), sum(a_coverage + b_coverage), max(a || b), sum(length(passages)) FROM "
#define PASSAGES "SELECT count(*), sum(pos + len), sum(source_pos + source_len) FROM "
#define ESSAYS "(SELECT rk_set(body, name) FROM essays)"
/* Two documents, tagged 1 and 2. */
#define TWO(a, b) "(SELECT rk_set(column2, column1) FROM (VALUES (1, " a "), (2, " b ")))"
#define TWICE "(SELECT rk_set($t, column1) FROM (VALUES (1), (2)))"
/* A phrase again and again, and then noise. */
#define BOILERPLATE(seed)                                                                          \
    "repeat('the same phrase, over again...', 750) || noise('xyz', 2500, " seed ")"

static const char tables[] =
    "CREATE TABLE essays(name, body);"
    "INSERT INTO essays VALUES (NULL, 'Task: '), ('ana', 'Task: Straße und Café'), (4, '...'),"
    "                          (2.5, 'TASK: und cafe, strasse'), (x'00', 'und');";

static const workload_statement statements[] = {
    {.sql = "SELECT * FROM rk_pairs(" ESSAYS ", 4, 'nocase noaccent alnum word')"},
    {.sql = "SELECT p.* FROM json_each('[2, 3]'), rk_pairs(" ESSAYS ", value, 2) AS p"},
    {.sql = UP_TO(20) PAIRS "rk_pairs((SELECT rk_set(noise('ab', 40, i), i) FROM n), 14)"},
    {.sql = PAIRS "rk_pairs(" TWO("repeat('é', 3000)", "repeat('é', 900) || 'x'") ")"},
    {.sql = PAIRS "rk_pairs(" TWO("noise('ab ', 700, 1)", "noise('ab ', 700, 2)") ", 8, 'word')"},
    {.sql = PAIRS "rk_pairs(" TWO("'ab' || repeat(x'80', 4200) || 'c'",
                                  "'ab' || repeat(x'80', 4200) || 'c'") ", 1)"},

    {.sql = PASSAGES "rk_passages(noise('ab ', 300, 1), noise('ab ', 300, 2), 6, 'alnum word')"},
    {.sql = PASSAGES "rk_passages(" BOILERPLATE("1") ", " BOILERPLATE("2") ")"},
    {.sql = PASSAGES "rk_repeats('é' || " BOILERPLATE("1") ")"},
    {.sql = "SELECT rk_coverage(repeat(noise('abc', 24, 1), 3000), repeat(noise('abc', 24, 1) || "
            "'.', 250))"},

    {"SELECT * FROM rk_pairs('text')", "rk_pairs: documents is 'text'; *"},
    {"SELECT * FROM rk_pairs((SELECT rk_set(body) FROM essays))", "rk_pairs: documents has no *"},
    {"SELECT * FROM rk_pairs(" TWO("x'61'", "x'61'") ", 'alnum')", "rk_pairs: documents are all *"},
};

#define LETTERS(bytes) "noise('abcdefgh ', " bytes ", 1)"

/* The texts are whole beforehand, since a copy that SQLite makes cannot be interrupted. */
static const slow_call slow_calls[] = {
    {"'é' || " LETTERS("$n / 4"), PAIRS "rk_pairs(" TWICE ", 'nocase word')"},
    {"repeat('a', $n / 4)", PAIRS "rk_pairs(" TWO("repeat('a', 25)", "$t") ")"},
    {"x'61c3' || repeat(x'80', $n / 2)", PAIRS "rk_pairs(" TWICE ", 1)"},
    {LETTERS("100"), UP_TO(1500) "SELECT count(*) FROM rk_pairs((SELECT rk_set($t, i) FROM n))"},
    {"repeat('a', $n / 8)", PASSAGES "rk_passages($t, $t, 'alnum word')"},
    {"'é' || " LETTERS("$n / 2"), PASSAGES "rk_repeats($t)"},
};

WORKLOAD("copies", tables, statements, slow_calls)
