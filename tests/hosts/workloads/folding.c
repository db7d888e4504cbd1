/* `spaces` and `loose`, and what a folder learns, and skimming. */
#include "../workload.h"

#define SUMMARY "SELECT count(*), sum(pos), sum(len) FROM "
#define TWO_ENDS "(SELECT rk_set(column1) FROM (VALUES ('a'), ('ab')))"

static const char tables[] =
    "CREATE TABLE docs(body);"
    "INSERT INTO docs VALUES ('Łódź,  ﾊﾞ ½ Fahr' || char(173) || 'karte'), (''), (12.5),"
    "                        (repeat('Ærø ﷺ 한국어 ', 400)), ('мои' || repeat(char(769), 3000) || "
    "char(774));";

static const workload_statement statements[] = {
    {.sql =
         "SELECT rk_count(body, 'aero', 'loose word'), rk_find(body, ' ', -1, 'spaces') FROM docs"},
    {.sql = "SELECT m.pos, m.len FROM docs, rk_matches(body, 'й', 'loose alnum') AS m"},
    {.sql = "SELECT rk_count(body, '한국', 'noaccent') FROM docs"},
    {.sql = SUMMARY "rk_matches(repeat(repeat('ЖУК ', 200) || 'ЁЖ', 40), 'еж', 'loose')"},
    {.sql = SUMMARY "rk_matches('a' || repeat(char(173), 600) || 'b', " TWO_ENDS ", 'loose')"},
    {.sql = "SELECT count(*), sum(pos + len) FROM docs, rk_fingerprints(body, 4, 4, 'loose')"},
    {.sql = "SELECT rk_coverage(body, 'lodz, ば 1/2 aero', 4, 'loose') FROM docs"},
    {"SELECT rk_find(x'61', x'61', 'loose')", "rk_find: *rk_decode*"},
};

#define BETWEEN(character) "'a ' || repeat(" character ", $n / 6 * 6) || 'b'"

static const slow_call slow_calls[] = {
    {BETWEEN("' '"), "SELECT rk_find($t, 'a b', -1, 'spaces')"},
    {BETWEEN("char(173)"), "SELECT rk_count($t, 'b', 'loose word')"},
    {BETWEEN("char(173)"), "SELECT rk_count($t, 'a ', 'loose word')"},
    {BETWEEN("char(774)"), "SELECT rk_find($t, 'x', -1, 'loose')"},
    {BETWEEN("'ﷺ'"), "SELECT rk_count($t, 'x', 'loose')"},
    {BETWEEN("'Я'"), "SELECT rk_count($t, 'яяяяяяяяяяяяб', 'nocase')"},
    {"repeat('Я', 20000) || " BETWEEN("char(173)"), "SELECT rk_count($t, 'a b', 'loose')"},
};

WORKLOAD("folding", tables, statements, slow_calls)
