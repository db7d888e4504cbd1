/* The virtual table rk_index. It has the indexed columns, and then two hidden ones: one that is
 * named after it, for patterns and commands, and rk_options.
 *
 *     module.c    its life, and what is written to it      triggers.c   what tells it of changes
 *     plan.c      which constraints a search uses          cursor.c     the search
 *     upkeep.c    indexing                                 store.c      its tables */
#ifndef RK_SQL_INDEX_H
#define RK_SQL_INDEX_H

#include "sql/tables/index/store.h"

/* What a trigger inserts after each change, unless upkeep is manual. */
#define RK_WRITTEN_COMMAND "written"

extern const rk_watch_type rk_automatic_triggers, rk_manual_triggers;

typedef struct {
    sqlite3_vtab base;
    rk_store store;
    bool is_busy;        /* so that a schema that leads back here cannot recurse */
    uint64_t known_rows; /* at the last search, for the planner; 0 before the first */
    sqlite3_vtab_cursor *spare_cursor;

    /* In the transaction at hand. */
    uint64_t writes; /* since the last upkeep */
    bool was_searched;
} rk_index;

/* Opens the watch, and declares the columns, from the arguments of xConnect. */
bool rk_index_declare(rk_store *store, int argc, const char *const *argv);

/* Brackets all that a method does with the store. rk_index_leave returns the method's result. */
bool rk_index_enter(rk_index *index);
int rk_index_leave(rk_index *index);

/* A plan is a string. It starts with RK_ASCENDING or RK_DESCENDING, and has a 1 or a 0 for whether
 * each column is read. Then, for each argument, come a space, one of the other letters, and the
 * number of the column. */
enum {
    RK_ASCENDING = 'A',
    RK_DESCENDING = 'D',

    RK_PLAN_OPTIONS = 'O', /* comes first */
    RK_PLAN_MATCH = 'M',
    RK_PLAN_LIKE = 'L',
    RK_PLAN_GLOB = 'G',
    RK_PLAN_ROWID = '=',
    RK_PLAN_FROM = '>',
    RK_PLAN_UP_TO = '<',
};

int rk_index_plan(sqlite3_vtab *table, sqlite3_index_info *info);

int rk_index_open(sqlite3_vtab *table, sqlite3_vtab_cursor **opened);
int rk_index_close(sqlite3_vtab_cursor *base);
int rk_index_filter(sqlite3_vtab_cursor *base, int number, const char *plan, int argc,
                    sqlite3_value **argv);
int rk_index_next(sqlite3_vtab_cursor *base);
int rk_index_eof(sqlite3_vtab_cursor *base);
int rk_index_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);
int rk_index_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);
void rk_index_free_cursor(sqlite3_vtab_cursor *base);

/* rk_index_status finds an index by searching it for a pointer of this type, to a `char *` that is
 * to receive the JSON. */
#define RK_STATUS_REQUEST "rk_index_status"

bool rk_index_describe(rk_index *index, char **json);

#endif
