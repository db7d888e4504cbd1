/* The modules for CREATE VIRTUAL TABLE that extension.c registers. Their data is the connection. */
#ifndef RK_SQL_TABLES_H
#define RK_SQL_TABLES_H

#include "sql/glue/call.h"

extern const sqlite3_module rk_kept_set_module;

/* A module of version 4, even if the headers are older than the host. */
typedef struct {
    sqlite3_module methods;
#if SQLITE_VERSION_NUMBER < 3044000
    int (*xIntegrity)(sqlite3_vtab *, const char *, const char *, int, char **);
#endif
} rk_checked_module;

extern const rk_checked_module rk_index_module;
rk_sql_function rk_sql_index_status;

#endif
