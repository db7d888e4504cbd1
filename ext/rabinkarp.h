/* rabinkarp: literal text search for SQLite.
 *
 * A program that links the extension statically compiles it with -DSQLITE_CORE and passes the
 * entry point to sqlite3_auto_extension(). Loading it at run time needs no header. */
#ifndef RABINKARP_H
#define RABINKARP_H

#include <sqlite3.h>

#define RABINKARP_VERSION "1.1.0"

#ifdef __cplusplus
extern "C" {
#endif

/* Registers every rk_ function on `db`. On failure, `*error` may be set to a message that the
 * caller frees with sqlite3_free(). `error` may be NULL. */
int sqlite3_rabinkarp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
