/* rk_hash and rk_hashes. */
#include "core/hash.h"
#include "sql/functions/functions.h"
#include "sql/glue/arguments.h"
#include "sql/glue/handles.h"

/* Reads the base at `index` and the modulus after it, which come together or not at all. */
static bool read_roller(rk_call *call, int index, int64_t width, rk_roller *roller) {
    int64_t base = (int64_t)RK_DEFAULT_BASE, modulus = (int64_t)RK_DEFAULT_MODULUS;

    if (call->count > index && (call->count == index + 1 || !call->arguments[index]))
        return rk_fail(call, "%s is missing; base and modulus must be given together",
                       call->arguments[index] ? "modulus" : "base");
    if (!rk_read_integer(call, index, "base", 1, &base) ||
        !rk_read_integer(call, index + 1, "modulus", 2, &modulus))
        return false;
    *roller = rk_roller_make((uint64_t)base, (uint64_t)modulus, (uint64_t)width);
    return true;
}

static unsigned unit_of_text(const rk_call *call) {
    return rk_is_blob(call, 0) ? RK_BYTES : 0;
}

void rk_sql_hash(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_hash", context, argc, argv);
    rk_roller roller;
    rk_bytes text;

    if (rk_any_null(&call, 0) || !read_roller(&call, 1, 0, &roller) ||
        !rk_read_string(&call, 0, "text", &text))
        return;
    const uint64_t hash = rk_hash_digits(rk_host_of(&call), &roller, text, unit_of_text(&call));
    if (rk_succeeded(&call))
        sqlite3_result_int64(context, (int64_t)hash);
}

typedef struct {
    rk_host *host;
    rk_window window;
    int64_t position;
} hash_rows;

static void hash_rows_init(void *state, rk_connection *connection) {
    ((hash_rows *)state)->host = &connection->host;
}

static bool hash_rows_start(void *state, rk_call *call) {
    hash_rows *const rows = state;
    int64_t width = 0;

    rows->position = 1;
    rows->window.options = unit_of_text(call);
    return rk_read_integer(call, 1, "k", 1, &width) &&
           read_roller(call, 2, width, &rows->window.roller) &&
           rk_copy_arguments(call, &rows->window.text) &&
           rk_check_not_a_set(call, "text", rows->window.text) &&
           rk_window_first(rows->host, &rows->window, (uint64_t)width);
}

static bool hash_rows_next(void *state) {
    hash_rows *const rows = state;
    rows->position++;
    return rk_window_next(rows->host, &rows->window);
}

static void hash_rows_column(void *state, sqlite3_context *context, int column) {
    const hash_rows *const rows = state;
    sqlite3_result_int64(context, column == 0 ? (int64_t)rows->window.hash : rows->position);
}

const rk_table_type rk_hashes_table = {
    .name = "rk_hashes",
    .columns = "hash INTEGER, pos INTEGER",
    .column_count = 2,
    .sorted_column = 1,
    .arguments = {"text", "k", "base", "modulus"},
    .required = 2,
    .state_size = sizeof(hash_rows),
    .init = hash_rows_init,
    .start = hash_rows_start,
    .next = hash_rows_next,
    .column = hash_rows_column,
};
