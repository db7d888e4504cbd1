/* A damaged handle is a plain pattern or an error, and never another set. */
#include "../fuzz.h"

#include "sql/glue/handles.h"

typedef struct {
    rk_bytes edits; /* pairs of a place and the bits to flip there */
    size_t len;
    rk_bytes original, damaged;
} damage;

static void damage_handle(sqlite3_context *context, int argc, sqlite3_value **argv) {
    damage *const plan = sqlite3_value_pointer(argv[1], "damage");
    const size_t len = (size_t)sqlite3_value_bytes(argv[0]);
    uint8_t *const bytes = scratch(plan->len, 1);
    (void)argc;

    plan->original = (rk_bytes){memcpy(scratch(len, 1), sqlite3_value_blob(argv[0]), len), len};
    memcpy(bytes, plan->original.data, rk_min(len, plan->len));
    for (size_t i = 0; i + 1 < plan->edits.len && plan->len > 0; i += 2)
        bytes[plan->edits.data[i] % plan->len] ^= plan->edits.data[i + 1];
    plan->damaged = (rk_bytes){bytes, plan->len};
    sqlite3_result_blob(context, bytes, (int)plan->len, SQLITE_STATIC);
}

static bool is_empty_set(rk_bytes handle) {
    static const uint8_t empty[RK_HANDLE_LEN] = RK_HANDLE_PREFIX;
    return same_bytes(handle, (rk_bytes){empty, sizeof empty});
}

void fuzz_one(rk_bytes *input) {
    sqlite3 *const db = sqlite3_db_handle(statement_for("SELECT 1"));
    sqlite3_create_function(db, "damage", 2, SQLITE_UTF8, NULL, damage_handle, NULL, NULL);
    /* Set i has the pattern 'x', i times. The damaged handle is that of the last. */
    sqlite3_stmt *const statement = statement_for(
        "WITH n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?1), "
        "sets AS (SELECT a.i, rk_set('x') AS s FROM n AS a, n AS b WHERE b.i <= a.i GROUP BY a.i), "
        "last AS (SELECT max(i), s FROM sets) SELECT rk_count('x', damage(s, ?2)) FROM last");
    const size_t sets = 1 + take_below(input, 10);
    damage plan = {.len = take_below(input, 48)};

    plan.edits = *input;
    sqlite3_bind_int64(statement, 1, (int64_t)sets);
    sqlite3_bind_pointer(statement, 2, &plan, "damage", NULL);
    const int code = sqlite3_step(statement);
    if (same_bytes(plan.damaged, plan.original)) {
        EXPECT(code == SQLITE_ROW && column_is(statement, 0, sets));
    } else if (!rk_is_handle(plan.damaged) || is_empty_set(plan.damaged)) {
        const bool is_x = plan.len == 1 && plan.damaged.data[0] == 'x';
        EXPECT(code == SQLITE_ROW && column_is(statement, 0, is_x));
    } else {
        EXPECT(error_starts_with(statement, "rk_count: pattern is a set that no longer exists"));
    }
}
