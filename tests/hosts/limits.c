/* The limits that docs/limits.md lists. hosts.mk runs test_limits under `ulimit -v`. */
#include "rig.h"

#include <sys/resource.h>

#define TOO_BIG "string or blob too big"

/* Each needs several hundred megabytes, for an input of 20. */
static const char *const hungry[] = {
    "SELECT rk_replace(repeat('a', 20000000), 'a', repeat('b', 40)) IS NULL",
    "SELECT rk_highlight(repeat('<a', 20000000), 'a', repeat('b', 70), '', 'html') IS NULL",
    "SELECT rk_translate(repeat('a', 20000000), rk_set('a', repeat('b', 40))) IS NULL",
    (UP_TO(40) "SELECT rk_set(repeat('a', 20000000)) FROM n"),
    "SELECT count(*) FROM rk_fingerprints(repeat('a', 20000000), 1, 9223372036854775807)",
    "SELECT count(*) FROM rk_repeats(repeat('ΐ', 20000000), 'nocase')",
    "SELECT rk_coverage(repeat('ΐ', 100), repeat('ΐ', 20000000), 'nocase')",
};

static void run_out_of_memory(sqlite3 *db) {
    for (size_t i = 0; i < COUNT_OF(hungry); i++) {
        check_answer(db, hungry[i], "out of memory");
        check_answer(db, "SELECT rk_count('abab', 'AB', 'nocase')", "2");
    }
}

/* A terabyte each: the error must come from counting, and not from trying. */
static void refuse_huge_results(sqlite3 *db) {
    sqlite3_memory_highwater(true);
    check_answer(db, "SELECT rk_replace(repeat('a', 1000000), 'a', repeat('b', 1000000))", TOO_BIG);
    check_answer(db, "SELECT rk_highlight(repeat('a', 1000000), 'a', repeat('b', 1000000), '')",
                 TOO_BIG);
    check_answer(db, "SELECT rk_translate(repeat('a', 1000000), rk_set('a', repeat('b', 1000000)))",
                 TOO_BIG);
    check(sqlite3_memory_highwater(false) < 10000000, "refusing took %lld bytes",
          sqlite3_memory_highwater(false));
}

static sqlite3_int64 peak_memory(sqlite3 *db, const char *call, const char *expected) {
    char sql[200];
    sqlite3_snprintf(sizeof sql, sql, "SELECT %s FROM (SELECT repeat('É', 10000000) || 'x' AS t)",
                     call);
    sqlite3_memory_highwater(true);
    check_answer(db, sql, expected);
    return sqlite3_memory_highwater(false);
}

/* Folding keeps a piece of the text at a time, and never all of it. */
static void fold_in_pieces(sqlite3 *db) {
    static const char *const calls[] = {
        "rk_count(t, 'EX', 'nocase noaccent alnum')",
        "rk_count(t, (SELECT rk_set('éx')), 'nocase')",
        "rk_find(t, 'Ex', 'noaccent') > 0",
    };
    const sqlite3_int64 unfolded = peak_memory(db, "rk_count(t, 'x')", "1");

    for (size_t i = 0; i < COUNT_OF(calls); i++) {
        const sqlite3_int64 extra = peak_memory(db, calls[i], "1") - unfolded;
        check(extra < 1000000, "%s\n  took %lld bytes more than a plain search", calls[i], extra);
    }
}

static void obey_length_limit(sqlite3 *db, int limit) {
    static const char *const one_byte_longer[] = {
        "rk_replace(repeat('a', %d - 1) || 'b', 'b', 'cc')",
        "rk_replace(CAST(repeat('a', %d - 1) || 'b' AS BLOB), x'62', 'cc')",
        "rk_highlight(repeat('a', %d - 4) || '&', 'b', '', '', 'html')",
        "rk_translate(repeat('a', %d - 1) || 'b', rk_set('b', 'cc'))",
    };
    const int usual = sqlite3_limit(db, SQLITE_LIMIT_LENGTH, limit);
    char call[100], sql[200], expected[20];

    sqlite3_snprintf(sizeof expected, expected, "%d", limit);
    for (size_t i = 0; i < COUNT_OF(one_byte_longer); i++) {
        for (int excess = 0; excess <= 1; excess++) {
            sqlite3_snprintf(sizeof call, call, one_byte_longer[i], limit - 1 + excess);
            sqlite3_snprintf(sizeof sql, sql, "SELECT length(%s) AS n", call);
            check_answer(db, sql, excess ? TOO_BIG : expected);
        }
    }
    /* Folding makes this three times as long, which is no concern of the limit. */
    sqlite3_snprintf(sizeof sql, sql,
                     "SELECT rk_count(t, t, 'nocase') AS n FROM "
                     "(SELECT repeat('ΐ', %d) AS t)",
                     limit);
    check_answer(db, sql, "1");
    sqlite3_limit(db, SQLITE_LIMIT_LENGTH, usual);
}

void test_limits(long size) {
    sqlite3 *const db = open_linked("");
    struct rlimit space;
    (void)size;

    refuse_huge_results(db);
    fold_in_pieces(db);
    obey_length_limit(db, 1000);
    obey_length_limit(db, 100000);

    sqlite3_hard_heap_limit64(80000000);
    run_out_of_memory(db);
    sqlite3_hard_heap_limit64(0);
    if (getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
        run_out_of_memory(db);
    sqlite3_close(db);
}

/* SQLite's default limit to the byte: 999,999,990 times 'a', and then 9 characters in 10 bytes. */
#define GIGABYTE "repeat('a', 999999990) || 'bé needle'"
#define FROM_GIGABYTE " FROM (SELECT " GIGABYTE " AS t)"

static void search_a_gigabyte(sqlite3 *db) {
    check_answer(db,
                 "SELECT rk_find(t, 'needle'), rk_find(t, 'a', -1), rk_find(t, 'a', 1, 999999990), "
                 "rk_find(t, 'e', 999999997), rk_count(t, 'a'), rk_find(t, 'BE', 'nocase "
                 "noaccent')" FROM_GIGABYTE,
                 "999999994 999999990 999999990 999999999 999999990 999999991");
    check_answer(db,
                 "SELECT pos, len, byte_offset, matched FROM rk_matches(" GIGABYTE ", 'needle')",
                 "999999994 6 999999994 needle");
    check_answer(db, "SELECT pos, len, byte_len FROM rk_matches(" GIGABYTE ", " GIGABYTE ")",
                 "1 999999999 1000000000");
    check_answer(db, UP_TO(5) "SELECT rk_count(t, (SELECT rk_set('a') FROM n))" FROM_GIGABYTE,
                 "4999999950");
    check_answer(db, "SELECT rk_find(rk_replace(t, 'needle', 'thread'), 'thread')" FROM_GIGABYTE,
                 "999999994");
    check_answer(db, "SELECT rk_highlight(t, 'needle', '<', '')" FROM_GIGABYTE, TOO_BIG);
    check_answer(db, "SELECT rk_find(rk_revcomp(repeat('a', 999999999) || 'c'), 't', -1)",
                 "1000000000");
    /* With base 1 the hash is the sum of the code points. */
    check_answer(db, "SELECT rk_hash(t, 1, 1 << 62) - 97 * 999999990" FROM_GIGABYTE, "984");
    check_answer(db, "SELECT max(pos) FROM rk_hashes(" GIGABYTE ", 999999998)", "2");
    check_answer(
        db, "SELECT max(pos + len) > 999999999 - 1000 FROM rk_fingerprints(" GIGABYTE ", 25, 1000)",
        "1");
    check_answer(db, "SELECT pos, len FROM rk_passages(" GIGABYTE ", 'a needle', 7)",
                 "999999993 7");
    check_answer(db, "SELECT source_pos FROM rk_passages('needle', " GIGABYTE ")", "999999994");
    check_answer(db, "SELECT count(*) FROM rk_repeats(" GIGABYTE ")",
                 "rk_repeats: text is too big*");
    check_answer(db, UP_TO(3) "SELECT rk_set(repeat('a', 700000000)) FROM n",
                 "rk_set: too big; a set takes at most 2,000,000,000 bytes of patterns and tags");
}

#define SENTENCE "'This sentence stands at the very end.'" /* 37 characters */
#define BEHIND(bytes) "noise('abcdefghijklmnopqrstuvwxyz', " #bytes ", 1) || " SENTENCE
#define PASSAGE_BEHIND(bytes, min_len)                                                             \
    "SELECT source_pos, len FROM rk_passages(" SENTENCE ", " BEHIND(bytes) ", " #min_len ")"
#define PAIR_BEHIND(bytes)                                                                         \
    UP_TO(2)                                                                                       \
    "SELECT trim(passages, '[]') FROM rk_pairs((SELECT rk_set("                                    \
    "CASE i WHEN 1 THEN " SENTENCE " ELSE " BEHIND(bytes) " END, i) FROM n))"

/* Only samples can index a source of more than 268 million characters. */
static void sample_large_sources(sqlite3 *db) {
    check_answer(db, PASSAGE_BEHIND(269000000, 15), "rk_passages: source is too big*");
    check_answer(db, PASSAGE_BEHIND(800000000, 16), "800000001 37");
    check_answer(db, PASSAGE_BEHIND(810000000, 19), "rk_passages: source is too big*");
    check_answer(db, PASSAGE_BEHIND(999999963, 20), "999999964 37");
}

static void pair_large_documents(sqlite3 *db) {
    check_answer(db, PAIR_BEHIND(140000000), "1,37,140000001,37");
    check_answer(db, PAIR_BEHIND(499999927), "rk_pairs: documents are too big*");
}

void test_large_limits(long size) {
    sqlite3 *const db = open_linked("");
    (void)size;

    check_answer(db,
                 UP_TO(10000000) "SELECT pos, tag FROM rk_matches('<1> <10000001> <10000000>', "
                                 "(SELECT rk_set('<' || i || '>', i) FROM n))",
                 "1 1 16 10000000");
    check_answer(db, UP_TO(10000001) "SELECT rk_set('a') FROM n",
                 "rk_set: too many patterns; a set takes at most 10,000,000");
    search_a_gigabyte(db);
    sample_large_sources(db);
    pair_large_documents(db);
    sqlite3_close(db);
}
