/* The extension's state for one database connection, which is the core's host. */
#ifndef RK_SQL_CONNECTION_H
#define RK_SQL_CONNECTION_H

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT3

#include "core/host.h"

typedef struct rk_site rk_site;
typedef struct rk_shared_set rk_shared_set;

/* The sets that handles may name: see handles.h. */
typedef struct {
    rk_shared_set **buckets;
    size_t bucket_count, count;
    uint64_t last_id;
} rk_set_registry;

typedef struct {
    rk_host host;
    sqlite3 *db;
    size_t references; /* one for each function and module that is registered */
    rk_site *homeless; /* see site.c */
    rk_set_registry sets;
} rk_connection;

/* Reads the environment and draws the random numbers. Returns a result code, and on SQLITE_ERROR
 * a message. The caller holds the first reference. */
int rk_connection_open(sqlite3 *db, rk_connection **connection, char **error);

/* Drops a reference. The argument is untyped because SQLite calls this as a destructor. */
void rk_connection_release(void *connection);

#endif
