/* Approximate search. */
#include "../workload.h"

#define PRIMERS(count) UP_TO(count) ", p(s) AS (SELECT rk_set(noise('ACGT', 20, i), i) FROM n) "
#define SUMMARY "SELECT count(*), sum(pos + len), sum(distance) FROM "

static const char tables[] =
    "CREATE TABLE docs(body);"
    "INSERT INTO docs VALUES ('Straße, STRASE & café'), (x'636166c3a9ff'), (125), ('');";

static const workload_statement statements[] = {
    {.sql = "SELECT n.* FROM docs, rk_near(body, 'strasse', '2', 'nocase word') AS n"},
    {.sql = "SELECT rk_distance(body, 'cafe', 1), rk_distance('12 cafés', body, 2.0, 'swaps') "
            "FROM docs"},
    {.sql = "SELECT n.* FROM docs, rk_near(body, (SELECT rk_set(body, rowid) FROM docs), 1) AS n"},
    {.sql = SUMMARY "rk_near(repeat('Ёжик и ёлка. ', 40000), 'ежек', 1, 'nocase noaccent')"},
    {.sql = SUMMARY "rk_near(noise('ACGT', 20000, 1), 'GANTCRA', 1, 'iupac nogaps')"},
    {.sql = SUMMARY "rk_near(noise('ACGT', 3000, 1), noise('ACGT', 300, 1) || 'A', 40)"},
    {.sql = PRIMERS(40) SUMMARY "p, rk_near(noise('ACGT', 30000, 7), s, 1, 'nogaps')"},
    {.sql = PRIMERS(300) SUMMARY "p, rk_near(noise('ACGT', 900, 7), s, 0, 'iupac')"},
    {.sql = "SELECT rk_revcomp('GAUUACA', 'rna')"},

    {"SELECT rk_distance('a', 'a', -1)", "rk_distance: k is -1; *"},
    {"SELECT * FROM rk_near('a', 'Z', 0, 'iupac')", "rk_near: pattern has 'Z'; *"},
    {"SELECT rk_distance('a', repeat('a', 50000), 0, 'nocase')", "rk_distance: pattern is too *"},
};

#define DNA "noise('ACGT', $n, 1)"
#define RUN "repeat('a', $n)"

static const slow_call slow_calls[] = {
    {DNA, PRIMERS(300) "SELECT rk_distance($t, rk_revcomp(noise('ACGT', 40, 0)), 3), "
                       "count(*) FROM p, rk_near($t, s, 2, 'iupac')"},
    {DNA, PRIMERS(100000) SUMMARY "p, rk_near(substr($t, 1, $n / 64), s, 1, 'nogaps')"},
    {DNA, "SELECT rk_distance(substr($t, 1, $n / 16), noise('ACGT', 10000, 2), 1000)"},
    {RUN, "SELECT rk_distance($t, 'aab', 1, 'nocase')"},
    {RUN, SUMMARY "rk_near(substr($t, 1, $n / 64), repeat('a', 999) || 'b', 100, 'nogaps')"},
    {"repeat('ab ', $n / 4096)",
     SUMMARY "rk_near($t, repeat('ab ab ab ab ac ', 7500), 600, 'word')"},
    {"repeat('-', $n)", "SELECT rk_distance($t, $t || 'a', 1, 'alnum')"},
    {"x'c3' || repeat(x'80', $n - 1)", "SELECT rk_distance($t, 'a' || x'8080', 2, 'nocase')"},
};

WORKLOAD("near", tables, statements, slow_calls)
