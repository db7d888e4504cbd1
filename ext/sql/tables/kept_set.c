/* To be written. */
#include "sql/tables/tables.h"

const sqlite3_module rk_kept_set_module = {0};
