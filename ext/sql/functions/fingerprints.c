/* rk_fingerprints. */
#include "core/copies/winnow.h"
#include "core/ruler.h"
#include "sql/functions/functions.h"
#include "sql/glue/arguments.h"
#include "sql/glue/handles.h"

enum { DEFAULT_K = 25, DEFAULT_W = 16 };

typedef struct {
    rk_winnower winnower;
    rk_fingerprint fingerprint;
    rk_ruler ruler;
} fingerprint_rows;

static void fingerprint_rows_init(void *state, rk_connection *connection) {
    ((fingerprint_rows *)state)->winnower.folder.host = &connection->host;
}

static bool fingerprint_rows_next(void *state) {
    fingerprint_rows *const rows = state;
    return rk_winnower_next(&rows->winnower, &rows->fingerprint);
}

static bool fingerprint_rows_start(void *state, rk_call *call) {
    enum { K, W };
    static const rk_signature signature = {.required = 1,
                                           .numbers = {{"k", 1, DEFAULT_K}, {"w", 1, DEFAULT_W}},
                                           .options = RK_FOLDING};
    fingerprint_rows *const rows = state;
    rk_arguments asked;
    rk_bytes text;

    if (!rk_read_arguments(call, &signature, &asked) || !rk_copy_arguments(call, &text) ||
        !rk_check_not_a_set(call, "text", text) ||
        !rk_choose_unit(call, rk_is_blob(call, 0), &asked.options))
        return false;
    rk_winnower_start(&rows->winnower, text, (uint64_t)asked.number[K], (uint64_t)asked.number[W],
                      asked.options);
    rows->ruler = rk_ruler_make(rk_host_of(call), text, asked.options);
    return fingerprint_rows_next(rows);
}

static void fingerprint_rows_column(void *state, sqlite3_context *context, int column) {
    enum { HASH, POS, LEN };
    fingerprint_rows *const rows = state;
    uint64_t value = rows->fingerprint.hash;

    if (column != HASH) {
        /* The origin may be inside its character, so that is counted by itself. */
        const size_t after = rk_winnower_origin(&rows->winnower, rows->fingerprint) + 1;
        value = column == POS
                    ? rk_ruler_position(&rows->ruler, after) - 1
                    : 1 + rk_ruler_len(&rows->ruler, after,
                                       rk_winnower_end(&rows->winnower, rows->fingerprint));
    }
    sqlite3_result_int64(context, (int64_t)value);
}

static void fingerprint_rows_clear(void *state) {
    rk_winnower_free(&((fingerprint_rows *)state)->winnower);
}

const rk_table_type rk_fingerprints_table = {
    .name = "rk_fingerprints",
    .columns = "hash INTEGER, pos INTEGER, len INTEGER",
    .column_count = 3,
    .sorted_column = 1,
    .arguments = {"text", "k", "w", "options"},
    .required = 1,
    .state_size = sizeof(fingerprint_rows),
    .init = fingerprint_rows_init,
    .start = fingerprint_rows_start,
    .next = fingerprint_rows_next,
    .column = fingerprint_rows_column,
    .clear = fingerprint_rows_clear,
};
