/* An index's own tables, which docs/index-format.md defines, and the core's pager on top of them.
 *
 * Nothing is remembered from one use to the next but statements, so other connections and rollbacks
 * need no thought: each use starts with rk_store_load. */
#ifndef RK_SQL_STORE_H
#define RK_SQL_STORE_H

#include "core/index/directory.h"
#include "sql/tables/watch.h"

enum { RK_INDEX_FORMAT = 1 };

extern const char *const rk_store_suffixes[];

typedef enum {
    RK_READ_STATE,
    RK_WRITE_STATE,
    RK_READ_PAGE,
    RK_WRITE_PAGE,
    RK_ERASE_PAGES,
    RK_READ_PENDING,
    RK_WEIGH_PENDING,
    RK_ERASE_PENDING,
    RK_READ_ROWS,
    RK_STORE_STATEMENTS
} rk_store_statement;

/* A migration may put the triggers back, but on a new table that it filled without them. This tells
 * such tables apart. It is all 0 for one that is older than the index. */
typedef struct {
    int64_t place; /* in sqlite_schema; copying the database changes it */
    int64_t hash;  /* of its definition */
} rk_remake;

typedef struct {
    rk_pager pager;
    rk_call call; /* where errors go */
    rk_watch watch;

    /* These hold for one generation of the watch. */
    uint64_t generation;
    sqlite3_stmt *statements[RK_STORE_STATEMENTS];
    bool is_utf16;
    rk_remake remake;

    /* As of the last rk_store_load. */
    size_t part_size;
    bool is_copy;  /* VACUUM or a dump has been at the database since the last save */
    bool is_stale; /* rows may have changed unseen, and the directory is left empty */
    rk_directory directory;
} rk_store;

/* The caller then opens the watch. */
void rk_store_init(rk_store *store, rk_connection *connection, sqlite3_vtab *table);
void rk_store_free(rk_store *store);

/* Makes the tables, which must then be reset. */
bool rk_store_create(rk_store *store);
bool rk_store_drop(rk_store *store);

/* Brings the watch and the directory up to date. */
bool rk_store_load(rk_store *store);
bool rk_store_save(rk_store *store);

/* Empties the tables whatever they hold, unless that is of a later format. */
bool rk_store_reset(rk_store *store);

/* The same for tables that have been loaded. */
bool rk_store_clear(rk_store *store);

/* Adds the pending rows among `rowids` to `out`, until that has `most` ranges. */
bool rk_store_read_pending(rk_store *store, rk_range rowids, size_t most, rk_ranges *out);

/* How many rows among `rowids` are pending, and their bytes. */
bool rk_store_weigh_pending(rk_store *store, rk_range rowids, rk_totals *totals);

bool rk_store_erase_pending(rk_store *store, rk_range rowids);

/* Makes changes() this number, by writing a page that is never read. */
bool rk_store_change_nothing(rk_store *store, int times);

/* Of the watched table; 0 if that is empty. */
bool rk_store_last_rowid(rk_store *store, int64_t *rowid);

/* Binds a range to the parameters 1 and 2. */
void rk_bind_range(sqlite3_stmt *statement, rk_range range);

#endif
