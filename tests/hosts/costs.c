/* What a row costs, in counts and not in time: no allocation if it has no match, and no preparing
 * of a pattern, set or source that the row before had too. */
#include "core/folding/classes.h"
#include "rig.h"
#include "spies.h"

#define SET "(SELECT rk_set(word, 'tag') FROM words)"
#define OUTER "words CROSS JOIN docs"

static const struct {
    const char *sql;
    long preparations;
} shapes[] = {
    {"SELECT sum(rk_find(body, 'needle')) FROM docs", 1},
    {"SELECT sum(rk_find(body, 'needle', '-1', '2', 'word')) FROM docs", 1},
    {"SELECT sum(rk_find(body, 'needle', rowid)) FROM docs", 1},
    {"SELECT sum(rk_count(body, ?1, ?2)) FROM docs", 1},
    {"SELECT sum(rk_count(body, 'Nadelöhr', 'nocase noaccent alnum')) FROM docs", 1},
    {"SELECT sum(rk_count(body, 'one') + rk_count(body, 'two')) FROM docs", 2},
    {"SELECT sum(rk_count(body, (SELECT min(word) FROM words))) FROM docs", 1},
    {"SELECT sum(rk_count(body, word, options)) FROM " OUTER, 3},
    {"SELECT (SELECT sum(rk_count(body, word)) FROM docs) FROM words", 3},
    {"SELECT sum((SELECT rk_count(body, 'needle'))) FROM docs", 1},
    {"SELECT count(rk_replace(body, 'needle', 'pin', 'nocase')) FROM docs", 1},
    {"SELECT count(rk_highlight(body, word, '<', '>')) FROM " OUTER, 3},

    {"SELECT count(*) FROM docs, rk_matches(body, 'needle')", 1},
    {"SELECT count(*) FROM docs LEFT JOIN rk_matches(body, ?1, ?2)", 1},
    {"SELECT count(*) FROM " OUTER " CROSS JOIN rk_matches(body, word, options)", 3},
    {"SELECT sum((SELECT count(*) FROM rk_matches(body, 'needle', 'nocase'))) FROM docs", 1},
    {"SELECT count(*) FROM docs WHERE EXISTS (SELECT 1 FROM rk_matches(body, 'one')) "
     "OR EXISTS (SELECT 1 FROM rk_matches(body, 'two'))",
     2},

    {"SELECT sum(rk_count(body, " SET ")) FROM docs", 1},
    {"SELECT sum(rk_count(body, (SELECT rk_set(word) FROM words WHERE 0))) FROM docs", 1},
    {"SELECT count(rk_translate(body, " SET ", 'nocase word')) FROM docs", 1},
    {"SELECT count(*) FROM docs, rk_matches(body, " SET ", 'nocase')", 1},
    {"SELECT sum((SELECT count(*) FROM rk_matches(body, " SET "))) FROM docs", 1},
    {"WITH s(words) AS MATERIALIZED " SET
     " SELECT sum(rk_count(body, words) + rk_find(body, words)) FROM docs, s",
     1},

    {"SELECT sum(rk_coverage(body, 'a source that no row shares', 9, 'nocase')) FROM docs", 1},
    {"SELECT count(*) FROM docs, rk_passages(body, 'a source that no row shares', 9)", 1},
    {"SELECT sum((SELECT count(*) FROM rk_passages(body, 'a source unshared', 9))) FROM docs", 1},
};

/* The skimmer's tables are counted apart, since the row that first needs them depends on the CPU.
 */
static long allocations, skimmer_tables;

static void *counted_malloc(sqlite3_uint64 size) {
    allocations++;
    return sqlite3_malloc64(size);
}

static void *counted_realloc(void *memory, sqlite3_uint64 size) {
    if (size == sizeof(rk_classifier))
        skimmer_tables++;
    else
        allocations++;
    return sqlite3_realloc64(memory, size);
}

static void counted_set_auxdata(sqlite3_context *context, int index, void *data,
                                void (*destroy)(void *)) {
    allocations++;
    sqlite3_set_auxdata(context, index, data, destroy);
}

/* Only the later rows have a near miss, which gets past a set's filter. */
static long allocations_for(size_t shape, int rows) {
    char setup[500];
    sqlite3 *const db = open_linked(sqlite3_snprintf(
        sizeof setup, setup,
        "CREATE TABLE words AS SELECT column1 AS word, column2 AS options "
        "FROM (VALUES ('needle', ''), ('Nadel', 'nocase'), ('aiguille', 'word'));"
        "CREATE TABLE docs AS WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < %d) "
        "SELECT 'Heu, Straße ' || noise('hay', 71, i) || iif(i > 100, 'aiguill- ', 'hay, hay ') AS "
        "body FROM n",
        rows));
    sqlite3_stmt *statement;

    require(sqlite3_prepare_v2(db, shapes[shape].sql, -1, &statement, NULL) == SQLITE_OK,
            shapes[shape].sql);
    sqlite3_bind_text(statement, 1, "needle", -1, SQLITE_STATIC);
    sqlite3_bind_text(statement, 2, "nocase", -1, SQLITE_STATIC);
    allocations = skimmer_tables = preparations = 0;
    const outcome result = run_prepared(statement);
    check(result.code == SQLITE_OK && preparations == shapes[shape].preparations,
          "%s\n  gave %s after %ld preparations", shapes[shape].sql, result.text, preparations);
    check(skimmer_tables <= 1, "%s\n  allocated the skimmer's tables %ld times", shapes[shape].sql,
          skimmer_tables);
    sqlite3_close(db);
    return allocations;
}

void test_costs(long size) {
    (void)size;
    routines.malloc64 = counted_malloc;
    routines.realloc64 = counted_realloc;
    routines.value_dup = NULL; /* it would allocate unseen */
    routines.set_auxdata = counted_set_auxdata;

    for (size_t shape = 0; shape < COUNT_OF(shapes); shape++) {
        const long few = allocations_for(shape, 100), many = allocations_for(shape, 600);
        check(few > 0 && many == few, "%s\n  %ld allocations for 100 rows, %ld for 600",
              shapes[shape].sql, few, many);
    }
}
