/* Searching, rewriting, sets, hashes and passages. */
#include "../workload.h"

#define WORDS "(SELECT rk_set(word, tag) FROM words)"
#define SUMMARY "SELECT count(*), sum(pos), sum(len) FROM "
#define PASSAGES "SELECT count(*), sum(pos + len), sum(source_pos + source_len), max(passage) FROM "

static const char tables[] =
    "CREATE TABLE docs(body); CREATE TABLE words(word, tag);"
    "INSERT INTO docs VALUES ('Straße, STRASSE & café'), (x'636166c3a9ff'), (12.5), (''), (125);"
    "INSERT INTO words VALUES ('strasse', 1), ('CAFÉ', 2.5), ('caf', NULL), (12, x'00'),"
    "                         ('caf', 'again'), (2.5, 'ŉ'), ('ΐ', 'grows'), ('-', 'gone');";

static const workload_statement statements[] = {
    {.sql = "SELECT rk_version(), rk_kernel()"},

    /* One pattern */
    {.sql =
         "SELECT rk_find(body, 'caf'), rk_find(body, 2, '-1', '1.0'), rk_count(body, 5) FROM docs"},
    {.sql = "SELECT rk_find(body, word, -1, 'nocase'), rk_count(body, word, 'noaccent alnum word') "
            "FROM docs, words"},
    {.sql = "SELECT m.*, m.rk_text, m.rowid FROM docs, rk_matches(body, 'SS', 'nocase') AS m"},
    {.sql = "SELECT m.* FROM docs, rk_matches(body, 2) AS m WHERE pos = 1 OR pos > 1"},
    {.sql = "SELECT (SELECT max(pos) FROM rk_matches(body, 'é')) FROM docs"},
    {.sql = "SELECT rk_count(zeroblob(300), zeroblob(2)), rk_count(x'', zeroblob(0))"},
    {.sql = "SELECT rk_find(t, 'é', 9000), rk_find(t, 'é', -9000, 700) FROM "
            "(SELECT repeat('aé', 60000) AS t)"},
    {.sql = "SELECT rk_count(repeat('a', 20000), repeat('a', 900) || 'b' || repeat('a', 900))"},
    {.sql = "SELECT rk_count(repeat('ab', 30000), repeat('ab', 5000))"},
    {.sql = "SELECT rk_count(noise('acgt', 90000, 1), noise('acgt', 400, 1))"},
    {.sql =
         SUMMARY "rk_matches(repeat('ΐ-ŉ ', 21000), repeat('ΐŉ', 400), 'nocase alnum disjoint')"},
    {.sql = SUMMARY "rk_matches('e' || repeat(char(769), 600) || x'c3' || repeat(x'80', 600), "
                    "'e', 'noaccent')"},

    /* Rewriting */
    {.sql = "SELECT rk_replace(body, 'ss', 7, 'nocase'), rk_highlight(body, 'caf', 1, 2.5, 'html') "
            "FROM docs"},
    {.sql = "SELECT rk_replace(repeat('aB', 2000), 'b', repeat('x', 20), 'nocase')"},
    {.sql = "SELECT rk_highlight(repeat('<a>', 6000), 'a', '[', ']', 'html')"},
    {.sql = "SELECT rk_translate(body, " WORDS ", 'nocase') FROM docs"},
    {.sql = "SELECT rk_revcomp('GATTACA'), rk_revcomp(repeat(x'4163', 70000))"},

    /* Sets */
    {.sql = "SELECT m.* FROM docs, rk_matches(body, " WORDS ", 'nocase noaccent alnum') AS m"},
    {.sql = "SELECT rk_count(body, " WORDS "), rk_find(body, " WORDS ", -1, 'word') FROM docs"},
    {.sql = "SELECT rk_count('abc', (SELECT rk_set(word) FROM words WHERE 0))"},
    {.sql =
         "SELECT rk_count(body, s) FROM docs, (SELECT rk_set(word) AS s FROM words GROUP BY tag)"},
    {.sql = "SELECT (SELECT rk_count(body, rk_set(word)) FROM words WHERE word < body) FROM docs"},
    {.sql = "SELECT rk_count(repeat('a', 5000), rk_set('aaaa'), 'disjoint')"},
    {.sql = UP_TO(40) "SELECT rk_count(noise('ab', 3000, 3), rk_set(noise('aB', i * 8, i)), "
                      "'nocase') FROM n"},
    {.sql =
         UP_TO(40) "SELECT rk_count(repeat('a', 9000), rk_set(repeat('a', i * 3) || 'b')) FROM n"},

    /* Hashes */
    {.sql = "SELECT rk_hash(body), rk_hash(body, '256', 101.0) FROM docs"},
    {.sql = "SELECT h.* FROM docs, rk_hashes(body, '2', 256, 101) AS h"},
    {.sql = "SELECT * FROM rk_hashes('a' || repeat(x'80', 300) || 'bc' || repeat(x'80', 300), 2)"},
    {.sql = "SELECT f.* FROM docs, rk_fingerprints(body, 2, 3, 'nocase') AS f"},
    {.sql = SUMMARY "rk_fingerprints(repeat('É-a ', 50000), 300, 17000, 'noaccent')"},
    {.sql = SUMMARY "rk_fingerprints('abc' || repeat(x'80', 20000) || 'def', 2, 2, 'nocase')"},

    /* Passages */
    {.sql = "SELECT p.* FROM docs, rk_passages(body, 'a strasse, a CAFÉ 12', 2, 'nocase') AS p"},
    {.sql = "SELECT r.* FROM docs, rk_repeats(body, 3, 'nocase alnum') AS r"},
    {.sql = "SELECT rk_coverage(body, 'Straße 125'), rk_coverage(12, body, 1, 'alnum') FROM docs"},
    {.sql = PASSAGES "rk_passages(noise('ab', 900, 1), noise('ab', 9000, 2), 6)"},
    {.sql = PASSAGES "rk_passages(repeat('a', 3000), repeat('a', 700) || 'b', 400)"},
    {.sql = PASSAGES "rk_passages(repeat('ß', 600), repeat('sß', 900), 5, 'nocase')"},
    {.sql = PASSAGES "rk_repeats(repeat('abcé' || repeat(char(769), 600), 3025), 3, 'noaccent')"},
    {.sql = PASSAGES "rk_repeats(repeat('ab' || repeat(x'80', 300), 1208), 2)"},
    {.sql =
         "SELECT rk_coverage(repeat('abc', 900), repeat('abc', 30000) || noise('abc', 9000, 1))"},

    /* Errors */
    {"SELECT rk_find('a', 'a', 2.5)", "rk_find: start is 2.5; *"},
    {"SELECT rk_count('a', 'a', 'word wrong')", "rk_count: options has *"},
    {"SELECT * FROM rk_matches('a')", "rk_matches: pattern is missing*"},
    {"SELECT * FROM rk_hashes('a', 'one')", "rk_hashes: k is 'one'; *"},
    {"SELECT rk_revcomp('GAZ')", "rk_revcomp: dna has 'Z' *"},
    {"SELECT rk_set(" WORDS ")", "rk_set: pattern is a set; *"},
    {"SELECT rk_count('a', substr(" WORDS ", 1, 30))",
     "rk_count: pattern is a set that no longer *"},
};

#define PROSE "repeat('The quick brown fox, a café. ', $n)"
#define RUN "repeat('a', $n)"
#define GROWING "repeat('ΐŉ', $n / 2)"
#define ONE_CHARACTER "x'c3' || repeat(x'80', $n - 1)"
#define ACCENTS "'e' || repeat(char(769), $n - 2)"
#define DNA(bytes) "noise('acgt', " bytes ", 1)"
#define ROWS "SELECT sum(pos + len) FROM "

static const slow_call slow_calls[] = {
    {PROSE, "SELECT rk_find($t, 'absent'), rk_find($t, 'absent', -1), rk_find($t, 'a', $n / 2)"},
    {PROSE, "SELECT rk_count($t, 'CAFE', 'nocase noaccent alnum word')"},
    {PROSE, ROWS "rk_matches($t, 'fox, a café. X')"},
    {PROSE, ROWS "rk_matches($t, 'fox')"},
    {PROSE, "SELECT rk_replace($t, 'fox', 'ox') IS NULL"},
    {PROSE, "SELECT rk_highlight($t, 'absent', '', '', 'html') IS NULL"},
    {PROSE, "SELECT rk_count($t, $t), rk_count($t, $t, 'nocase noaccent')"},
    {PROSE, "SELECT rk_count($t, rk_set($t), 'nocase')"},
    {PROSE, "SELECT rk_translate($t, rk_set('café', 'pub')) IS NULL"},
    {PROSE, "SELECT rk_hash($t, 256, 9223372036854775783)"},
    {PROSE, "SELECT max(rowid) FROM rk_hashes($t, $n * 9 / 10) WHERE pos < 3"},
    {PROSE, ROWS "rk_fingerprints($t, 25, $n / 16, 'nocase')"},
    {PROSE, ROWS "rk_fingerprints($t, $n / 2, 16)"},
    {PROSE, "SELECT rk_coverage($t, $t, 'nocase')"},
    {RUN, "SELECT rk_count($t, 'aa', 'word')"},
    {RUN, "SELECT rk_count($t, repeat('a', 99999) || 'b' || repeat('a', 99999))"},
    {RUN, "SELECT rk_find($t, 'aa', -1, $n, 'disjoint')"},
    {RUN, UP_TO(500) "SELECT rk_count($t, rk_set(repeat('a', i) || 'b')) FROM n"},
    {RUN, "SELECT rk_count($t, rk_set('aaaa'), 'disjoint')"},
    {RUN, "SELECT rk_revcomp($t) IS NULL"},
    {RUN, ROWS "rk_repeats($t)"},
    {GROWING, "SELECT rk_count($t, 'x', 'nocase noaccent')"},
    {ONE_CHARACTER, "SELECT rk_hash($t), rk_find($t, 'x', 2), rk_count($t, $t, 'nocase')"},
    {ONE_CHARACTER, "SELECT count(*) FROM rk_hashes($t, 1)"},
    {ONE_CHARACTER, ROWS "rk_fingerprints($t, 1, 1, 'nocase')"},
    {ONE_CHARACTER, "SELECT rk_coverage($t, $t, 1)"},
    {ACCENTS, ROWS "rk_matches($t, 'e', 'noaccent')"},
    {"repeat('word,', $n / 5 * 5)", "SELECT rk_count('a', 'a', $t)"},
    {DNA("$n / 4"), ROWS "rk_repeats($t, 12)"},
    {DNA("$n / 4"), ROWS "rk_passages(repeat('gattaca', 70000), $t, 8)"},
    {DNA("$n / 4"), UP_TO(500000) "SELECT rk_count($t, rk_set(noise('ACGT', 9 + i % 20, i)), "
                                  "'nocase') FROM n"},
};

WORKLOAD("search", tables, statements, slow_calls)
