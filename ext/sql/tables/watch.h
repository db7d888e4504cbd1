/* Follows a user's table on behalf of a virtual table, through triggers.
 *
 * The arguments of a virtual table never change, but SQLite rewrites triggers when a table or a
 * column is renamed. So one more trigger, which never fires, holds the current names. Once the
 * triggers are gone, as after a migration, the arguments are all there is to go by. */
#ifndef RK_SQL_WATCH_H
#define RK_SQL_WATCH_H

#include "sql/tables/statements.h"

/* How SQL of ours names a rowid. Users are least likely to have taken this one for a column. */
#define RK_ROWID "_rowid_"

typedef struct rk_watch rk_watch;

typedef struct {
    const char *suffix; /* of its name, after the virtual table's and "_" */
    const char *event;  /* such as "AFTER INSERT" */
    /* Appends all that follows "ON table". */
    void (*write_body)(sqlite3_str *sql, const rk_watch *watch);
} rk_trigger;

typedef struct {
    const rk_trigger *triggers;
    size_t trigger_count;
    bool needs_rowids; /* and learns them from its AFTER INSERT trigger, named "insert" */
} rk_watch_type;

struct rk_watch {
    const rk_watch_type *type;
    char *schema, *name; /* of the virtual table */
    size_t column_count;
    char **given; /* the table and then the columns, as the arguments name them */

    /* As of the last rk_watch_refresh. */
    uint64_t generation; /* grows whenever the schema changes; 0 before the first look */
    char *table;
    char **columns;
    int64_t place;        /* in sqlite_schema, which lists tables in the order of their making */
    bool has_names;       /* the trigger that holds them is there */
    bool intact;          /* all the triggers are there, and none can be cut off */
    bool has_integer_key; /* so that VACUUM leaves its rowids alone */

    sqlite3_stmt *read_version;
    int64_t version; /* of the schema, or INT64_MIN if the last look failed */
};

/* The arguments of xConnect, after the name of the module. */
enum { RK_ARGV_SCHEMA = 1, RK_ARGV_NAME, RK_ARGV_TABLE, RK_ARGV_COLUMNS };

/* Sets up a watch from the `argv` of xConnect, in which `column_count` columns follow the table.
 * It reads nothing, so that a virtual table can be dropped whatever became of its table. It must be
 * closed even if it fails. */
bool rk_watch_open(rk_watch *watch, rk_call *call, const rk_watch_type *type,
                   const char *const *argv, size_t column_count);
void rk_watch_close(rk_watch *watch);

/* Brings the watch up to date, at the cost of one small statement unless the schema has changed.
 * A missing table or column, or a view, is an error that names it. */
bool rk_watch_refresh(rk_watch *watch, rk_call *call);

/* Makes the triggers. A trigger of the user's that has the name of one is an error. */
bool rk_watch_install(rk_watch *watch, rk_call *call);

/* The same, in place of any that are left. */
bool rk_watch_reinstall(rk_watch *watch, rk_call *call);

bool rk_watch_remove(rk_watch *watch, rk_call *call);

/* For xRename. Between dropping the triggers and making them anew it renames the virtual table's
 * own tables, whose suffixes are listed up to a NULL. A watch that is not intact stays so, and
 * keeps only the names. */
bool rk_watch_rename(rk_watch *watch, rk_call *call, const char *name, const char *const *suffixes);

/* Compiles every kind of change to the table, and runs none. False after an error, and also if
 * this connection cannot make one of them. */
bool rk_watch_compile_changes(const rk_watch *watch, rk_call *call);

/* Appends `prefix` and each column's current name, with commas between. */
void rk_watch_list_columns(sqlite3_str *sql, const rk_watch *watch, const char *prefix);

#endif
