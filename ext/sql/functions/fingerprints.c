/* rk_fingerprints. */
#include "core/copies/winnow.h"
#include "sql/functions/functions.h"
#include "sql/glue/arguments.h"
#include "sql/glue/handles.h"

enum { DEFAULT_K = 25, DEFAULT_W = 16 };

typedef struct {
    rk_winnower winnower;
    rk_fingerprint fingerprint;
    rk_odometer to_start, to_end;
} fingerprint_rows;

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

    rows->winnower.folder.host = rk_host_of(call);
    if (!rk_read_arguments(call, &signature, &asked) || !rk_copy_arguments(call, &text) ||
        !rk_check_not_a_set(call, "text", text) ||
        !rk_choose_unit(call, rk_is_blob(call, 0), &asked.options))
        return false;
    rk_winnower_start(&rows->winnower, text, (uint64_t)asked.number[K], (uint64_t)asked.number[W],
                      asked.options);
    rows->to_start = rows->to_end = (rk_odometer){0};
    return fingerprint_rows_next(rows);
}

static int64_t fingerprint_units_before(const rk_folder *folder, rk_odometer *odometer,
                                        size_t offset) {
    return (int64_t)rk_units_before(folder->host, odometer, folder->source, folder->options,
                                    offset);
}

static void fingerprint_rows_column(void *state, sqlite3_context *context, int column) {
    enum { HASH, POS, LEN };
    fingerprint_rows *const rows = state;
    rk_winnower *const winnower = &rows->winnower;
    int64_t value = (int64_t)rows->fingerprint.hash;

    if (column != HASH) {
        const size_t origin = rk_winnower_origin(winnower, rows->fingerprint);
        value = fingerprint_units_before(&winnower->folder, &rows->to_start, origin + 1);
    }
    if (column == LEN) {
        const size_t end = rk_winnower_end(winnower, rows->fingerprint);
        value = fingerprint_units_before(&winnower->folder, &rows->to_end, end) - value + 1;
    }
    sqlite3_result_int64(context, value);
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
    .start = fingerprint_rows_start,
    .next = fingerprint_rows_next,
    .column = fingerprint_rows_column,
    .clear = fingerprint_rows_clear,
};
