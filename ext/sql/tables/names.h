/* Names as SQL writes them. */
#ifndef RK_SQL_NAMES_H
#define RK_SQL_NAMES_H

#include "sql/glue/call.h"

/* Replaces `*name`, which is NULL or from SQLite's allocator, with a copy of `text`. A `text` of
 * NULL is taken for a lack of memory. */
bool rk_copy_name(rk_call *call, char **name, const char *text);

/* The same for an argument of CREATE VIRTUAL TABLE, which may be quoted in any of SQL's ways. */
bool rk_read_name(rk_call *call, char **name, const char *argument);

/* Replaces `names` with the last `count` names in double quotes that `sql` has, or as many as it
 * has. */
bool rk_read_last_names(rk_call *call, char **names, size_t count, const char *sql);

/* Whether the keyword `second` follows `first` in `sql`. A name or a string may pass for them. */
bool rk_has_words(const char *sql, const char *first, const char *second);

#endif
