/* rk_pairs, against comparing every window with every other. */
#include "../../pairs-model.h"
#include "../model.h"

_Static_assert(MOST_DOCUMENTS == 6, "the query has as many");
static const char query[] =
    "SELECT * FROM rk_pairs((SELECT rk_set(column1, column2) FROM (VALUES "
    "(?1, ?2), (?3, ?4), (?5, ?6), (?7, ?8), (?9, ?10), (?11, ?12))), ?13, ?14, ?15)";

enum { LONGEST_ORIGINAL = 30 }; /* folding may make it eleven times as long */

static double coverage_of(const model_collection *all, size_t own, size_t other) {
    return (double)model_share_of(all, own, other).covered / (double)all->document[own].characters;
}

static void check_rows(const model_collection *all, sqlite3_stmt *rows, unsigned options) {
    size_t count = 0, last_pair = 0;
    double last_share = 2;
    int code;

    for (; (code = sqlite3_step(rows)) == SQLITE_ROW; count++) {
        const size_t a = (size_t)sqlite3_column_int(rows, 0),
                     b = (size_t)sqlite3_column_int(rows, 1);
        EXPECT(a < b && b < all->count);
        const double of_a = coverage_of(all, a, b), of_b = coverage_of(all, b, a);
        const double share = of_a > of_b ? of_a : of_b;

        EXPECT(of_a > 0 && sqlite3_column_double(rows, 2) == of_a);
        EXPECT(sqlite3_column_double(rows, 3) == of_b);
        EXPECT(column_is(rows, 4, model_share_of(all, a, b).longest));
        EXPECT(column_bytes(rows, 5).len >= (options & RK_WORD ? 2 : sizeof "[[1,1,1,1]]" - 1));
        EXPECT(share < last_share || (share == last_share && a * MOST_DOCUMENTS + b > last_pair));
        last_share = share;
        last_pair = a * MOST_DOCUMENTS + b;
    }
    EXPECT(code == SQLITE_DONE && count == model_count_pairs(all));
}

void fuzz_one(rk_bytes *input) {
    model_collection *const all = scratch(1, sizeof *all);
    sqlite3_stmt *const rows = statement_for(query);
    unsigned options = take_folding(input) | (take_below(input, 2) ? RK_WORD : 0);
    rk_bytes original = no_bytes;

    if (options & RK_BYTES)
        options &= ~(unsigned)RK_FOLDING;
    all->min_len = 1 + take_below(input, take_below(input, 3) ? 8 : 20); /* 16 are sampled */
    all->most = 1 + take_below(input, MOST_DOCUMENTS);
    for (int i = 0; i < MOST_DOCUMENTS; i++) {
        const bool is_template = take_below(input, 8) == 7 && i > 0;

        original = take_string(input, LONGEST_ORIGINAL, original);
        if (i == 0 && original.len == 0)
            return; /* there might be only templates */
        model_add(all, model_fold(original, options).folded, is_template, options);
        bind_string(rows, 2 * i + 1, original, options & RK_BYTES);
        if (is_template)
            sqlite3_bind_null(rows, 2 * i + 2);
        else
            sqlite3_bind_int(rows, 2 * i + 2, i);
    }
    sqlite3_bind_int64(rows, 13, (int64_t)all->min_len);
    sqlite3_bind_int64(rows, 14, (int64_t)all->most);
    bind_options(rows, 15, options);
    check_rows(all, rows, options);
}
