/* Copies of a table-valued function's arguments, which SQLite lends only for the first row.
 * sqlite3_value_dup() would allocate for each one, and cannot be interrupted. */
#ifndef RK_SQL_COPIED_H
#define RK_SQL_COPIED_H

#include "sql/glue/call.h"

enum { RK_MAX_TABLE_ARGUMENTS = 4 };

typedef struct {
    int type; /* 0 if it was left out */
    union {
        int64_t integer;
        double real;
    };
    rk_bytes bytes; /* of a string, and of the first argument whatever its type */
} rk_copied_value;

/* Zero it before its first use, and free `store` after its last. */
typedef struct {
    rk_copied_value value[RK_MAX_TABLE_ARGUMENTS];
    uint8_t *store;
    size_t capacity;
} rk_copied;

/* Copies the call's RK_MAX_TABLE_ARGUMENTS arguments, in place of those copied before. */
bool rk_copied_fill(rk_copied *copied, rk_call *call);

void rk_result_copied(sqlite3_context *context, const rk_copied_value *value);

/* A hash of the values and their types, below 2^61. */
uint64_t rk_copied_hash(rk_host *host, const rk_copied *copied);

#endif
