/* rk_contains, rk_snippet, rk_lines and rk_decode. */
#include "../workload.h"

#define TERMS "(SELECT rk_set(term) FROM terms)"
#define NUMBERS "(" UP_TO(99) "SELECT rk_set(i) FROM n)"
#define DIGITS "noise('0123456789', 3000, 1)"
#define LINES "SELECT sum(line_number + pos + len + hits), max(line) FROM "

static const char tables[] = "CREATE TABLE docs(body); CREATE TABLE terms(term);"
                             "INSERT INTO docs VALUES ('Tea & cake,' || char(13, 10) || 'at the "
                             "Café 12'), (x'746561ff'), (12);"
                             "INSERT INTO terms VALUES ('tea'), ('cafe'), (12);";

static const workload_statement statements[] = {
    {.sql = "SELECT rk_contains(body, 2), rk_contains(body, " TERMS ", 'loose all') FROM docs"},
    {.sql = "SELECT rk_contains(" DIGITS ", " NUMBERS ", 'all')"},
    {.sql = "SELECT rk_snippet(body, " TERMS ", 1, 2.5, 9, 'loose html') FROM docs"},
    {.sql = "SELECT rk_snippet(" DIGITS ", " NUMBERS ", '[', ']', 200)"},
    {.sql = "SELECT rk_snippet(repeat('a<', 30000), '<', '[', ']', 9000, 'html')"},
    {.sql = "SELECT rk_snippet(repeat('é', 900), 'x', '', ''), "
            "rk_snippet('e' || repeat(char(769), 900), 'e', '', '')"},
    {.sql = "SELECT l.* FROM docs, rk_lines(body, " TERMS ", 'nocase') AS l"},
    {.sql = LINES "rk_lines(repeat('a' || char(10), 9000) || repeat('a', 900) || 'b' || "
                  "repeat('a', 900), 'b')"},

    {.sql =
         "SELECT rk_decode(body), rk_decode(body, 1252), rk_decode_error(body, 'utf-8') FROM docs"},
    {.sql = "SELECT rk_decode(repeat(x'3a042000', 140000)), rk_decode(repeat(x'c3a9', 140000))"},
    {.sql = "SELECT rk_decode(repeat(x'636166e920', 140000)), rk_decode(repeat(x'c3a9209220', "
            "140000))"},
    {.sql = "SELECT rk_decode_error(repeat(x'61', 140000) || x'eaeef8eae0'), "
            "rk_decode_error(x'fffe61')"},

    {"SELECT rk_snippet('a', 'a', '', '', 0)", "rk_snippet: width is 0; *"},
    {"SELECT rk_decode(x'eaeef8eae0')", "rk_decode: this is not UTF-8*"},
    {"SELECT rk_decode(x'61', 'gbk')", "rk_decode: encoding is 'gbk'; *"},
};

#define PROSE "repeat('The quick brown fox, a café.' || char(13, 10), $n)"
#define RUN "repeat('a', $n)"
#define HALF_RUN "repeat('a', $n / 2)"
#define ACCENTS "'e' || repeat(char(769), $n - 2)"
#define ONE_CHARACTER "'ab' || repeat(x'80', $n - 4) || 'cd'"
#define DECODE "SELECT rk_decode_error($t)"

static const slow_call slow_calls[] = {
    {PROSE, "SELECT rk_contains($t, (SELECT rk_set(column1) FROM (VALUES ('o'), ('z'))), 'all')"},
    {PROSE, "SELECT rk_snippet($t, 'fox', '', '', 'loose')"},
    {PROSE, "SELECT rk_snippet($t, 'fox', '', '', $n / 2) IS NULL"},
    {PROSE " || 'x!'", "SELECT line_number, pos FROM rk_lines($t, 'x!')"},
    {RUN, "SELECT hits FROM rk_lines($t, 'aa')"},
    {RUN, "SELECT rk_snippet($t, 'b', '', '', $n / 2) IS NULL"},
    {HALF_RUN " || 'b' || " HALF_RUN, "SELECT len FROM rk_lines($t, 'b')"},
    {HALF_RUN " || 'b' || " HALF_RUN, "SELECT rk_snippet($t, 'b', '', '', $n / 4) IS NULL"},
    {ACCENTS, "SELECT rk_snippet($t, 'e', '', '', $n / 4)"},
    {ONE_CHARACTER,
     "SELECT rk_snippet($t, 'c', '', '', 2), rk_snippet($t, 'a', '', '', 2) IS NULL"},
    {"repeat('é', $n)", DECODE},
    {"repeat(x'3a042000', $n)", DECODE},
    {"repeat(x'636166e920', $n)", DECODE},
    {"repeat(x'c3a9209220', $n)", DECODE},
};

WORKLOAD("showing", tables, statements, slow_calls)
