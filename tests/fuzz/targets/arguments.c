/* Options against a naive parser, and numbers in text against SQLite's own reading. */
#include "../model.h"

/* Returns false if a word is unknown. */
static bool parse_options(rk_bytes text, unsigned *options) {
    char *const words = memcpy(scratch(text.len + 1, 1), text.data, text.len);

    if (strlen(words) < text.len)
        return false;
    for (char *word = strtok(words, ", \t\n\v\f\r"); word; word = strtok(NULL, ", \t\n\v\f\r")) {
        size_t bit = 0;
        while (!option_names[bit] || sqlite3_stricmp(word, option_names[bit]) != 0) {
            if (++bit == OPTION_BITS)
                return false;
        }
        *options |= 1u << bit;
    }
    return true;
}

/* Each option changes this result in a way of its own. */
static void check_options(rk_bytes text) {
    sqlite3_stmt *const statement =
        statement_for("SELECT rk_highlight(t, 'a a', '[', ']', ?1) = "
                      "rk_highlight(t, 'a a', '[', ']', ?2) "
                      "FROM (SELECT 'A A x á á x a-a x ba a x a a a x a  a x ａ a <' AS t)");
    unsigned options = 0;
    const bool valid = parse_options(text, &options);

    bind_string(statement, 1, text, false);
    bind_options(statement, 2, options);
    if (valid) {
        EXPECT(sqlite3_step(statement) == SQLITE_ROW && column_is(statement, 0, 1));
    } else {
        EXPECT(sqlite3_step(statement) == SQLITE_ERROR);
        EXPECT(error_starts_with(statement, "rk_highlight: options has the word "));
    }
}

/* Comparing with a CAST gives the text numeric affinity, which leaves all else as it is. */
static void check_number(rk_bytes text) {
    sqlite3_stmt *const reading =
        statement_for("SELECT n = ?1 AND n = CAST(n AS INTEGER) AND n > 0, "
                      "CAST(n AS INTEGER) % 9223372036854775807 "
                      "FROM (SELECT CAST(?1 AS NUMERIC) AS n)");
    sqlite3_stmt *const statement =
        statement_for("SELECT rk_hash(x'0100', ?1, 9223372036854775807)");

    bind_string(reading, 1, text, false);
    bind_string(statement, 1, text, false);
    EXPECT(sqlite3_step(reading) == SQLITE_ROW);
    if (sqlite3_column_int(reading, 0) && !memchr(text.data, 0, text.len)) {
        EXPECT(sqlite3_step(statement) == SQLITE_ROW);
        EXPECT(sqlite3_column_int64(statement, 0) == sqlite3_column_int64(reading, 1));
    } else {
        EXPECT(sqlite3_step(statement) == SQLITE_ERROR);
        EXPECT(error_starts_with(statement, "rk_hash: base is "));
    }
}

void fuzz_one(rk_bytes *input) {
    static const char words[] =
        "nocase,noaccent alnum word disjoint html spaces loose -9223372036854775807.0e+1";
    const rk_bytes text =
        take_string(input, 200, (rk_bytes){(const uint8_t *)words, sizeof words - 1});
    check_options(text);
    check_number(text);
}
