/* The extension's state for one database connection, which is the core's host. */
#ifndef RK_SQL_CONNECTION_H
#define RK_SQL_CONNECTION_H

#include <sqlite3ext.h>
SQLITE_EXTENSION_INIT3

#include "sql/glue/set_cache.h"

typedef struct {
    rk_host host;
    sqlite3 *db;
    size_t references; /* one for each function and module that is registered */
    rk_set_cache sets;

    /* What a call would have given to sqlite3_set_auxdata, had SQLite been able to keep it. */
    void *auxiliary;
    void (*free_auxiliary)(void *auxiliary);
} rk_connection;

/* Reads the environment and draws the random numbers. Returns a result code, and on SQLITE_ERROR
 * a message. The caller holds the first reference. */
int rk_connection_open(sqlite3 *db, rk_connection **connection, char **error);

/* Frees the auxiliary data that the connection has, and takes this in its place. */
void rk_connection_keep(rk_connection *connection, void *auxiliary, void (*free_auxiliary)(void *));

/* Drops a reference. The argument is untyped because SQLite calls this as a destructor. */
void rk_connection_release(void *connection);

#endif
