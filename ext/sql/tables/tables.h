/* The modules for CREATE VIRTUAL TABLE that extension.c registers. Their data is the connection. */
#ifndef RK_SQL_TABLES_H
#define RK_SQL_TABLES_H

#include "sql/glue/call.h"

extern const sqlite3_module rk_kept_set_module;

extern const sqlite3_module rk_index_module;
rk_sql_function rk_sql_index_status;

#endif
