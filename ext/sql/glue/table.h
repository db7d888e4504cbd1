/* The shell behind every table-valued function. It deals with SQLite's planner, hidden columns
 * and cursors; a function supplies only its rows. */
#ifndef RK_SQL_TABLE_H
#define RK_SQL_TABLE_H

#include "sql/glue/copied.h"

/* Each callback gets the function's own state: `state_size` bytes that are zero before `init`,
 * and then serve one call after another. The shell checks the host's status after every callback.
 */
typedef struct {
    const char *name;
    const char *columns; /* the visible ones, separated by commas */
    int column_count;
    int sorted_column;                             /* the one that never decreases */
    const char *arguments[RK_MAX_TABLE_ARGUMENTS]; /* each is a hidden column, with "rk_" before */
    int required;
    size_t state_size;

    void (*init)(void *state, rk_connection *connection);

    /* Reads the arguments, none of which is NULL. These two return whether they reached a row. */
    bool (*start)(void *state, rk_call *call);
    bool (*next)(void *state);
    void (*column)(void *state, sqlite3_context *context, int column);

    /* Optional. `stop` lets go of what is no use to the next call, and `clear` of the rest. */
    void (*stop)(void *state);
    void (*clear)(void *state);
} rk_table_type;

/* Copies the call's arguments, which `start` must do before it reaches a row, and gives the bytes
 * of the first. The copies last as long as the rows. */
bool rk_copy_arguments(rk_call *call, rk_bytes *text);

const rk_copied_value *rk_copied_argument(rk_call *call, int index);

int rk_register_table(rk_connection *connection, const rk_table_type *type);

/* Registers a scalar function of the same name, which says that the call goes in FROM. SQLite's own
 * "no such function" would read as if the extension were not loaded. */
int rk_register_namesake(sqlite3 *db, const rk_table_type *type);

#endif
