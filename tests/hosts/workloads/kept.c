/* Kept sets, and the watching of their tables. */
#include "../workload.h"

#define SEARCH(set) "SELECT m.* FROM " set ", rk_matches('Cat, dog', patterns, 'nocase') AS m"

static const char tables[] =
    "CREATE TABLE words(word, kind); INSERT INTO words VALUES ('cat', 1), ('dog', 2.5);"
    "CREATE VIRTUAL TABLE pets USING rk_set(words, \"word\", kind);"
    "CREATE TABLE lost(word); CREATE VIRTUAL TABLE unwatched USING rk_set(lost, word);"
    "DROP TRIGGER unwatched_names; INSERT INTO lost VALUES ('dog');"
    "INSERT OR IGNORE INTO words(rowid) VALUES (1);";

static const workload_statement statements[] = {
    {.sql = SEARCH("pets")},
    {.sql = SEARCH("unwatched")},
    {.sql = "SELECT sum(rk_count(word, (SELECT patterns FROM pets WHERE kind))) FROM words"},
    {.sql = "CREATE VIRTUAL TABLE IF NOT EXISTS more USING rk_set([words], word)"},
    {.sql =
         "SELECT rk_count('ab', rk_set(column1, repeat('x', 1100000))) FROM (VALUES ('a'), ('b'))"},
    {.sql = "DROP TABLE IF EXISTS pets"},
    {.sql = "SELECT pos FROM rk_repeats('abab', 2) WHERE rk_text IN ('abab', 12, 'x')"},
    {"SELECT pos FROM rk_repeats('12', 1) WHERE rk_text = 12", "rk_repeats: text is given twice*"},
    {"CREATE VIRTUAL TABLE wrong USING rk_set(words, wort)", "rk_set: no such column: *"},
    {"SELECT rk_matches('a', 'a')", "rk_matches: it gives rows*"},
    {"SELECT rk_hash(patterns) FROM pets", "rk_hash: text is a set*"},
};

static const slow_call slow_calls[] = {
    {"repeat('a', $n)", "SELECT (SELECT rk_set($t)) = (SELECT rk_set($t))"},
};

WORKLOAD("kept", tables, statements, slow_calls)
