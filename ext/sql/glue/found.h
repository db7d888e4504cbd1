/* The columns that the table functions for searching have in common. */
#ifndef RK_SQL_FOUND_H
#define RK_SQL_FOUND_H

#include "core/ruler.h"
#include "sql/glue/copied.h"
#include "sql/glue/members.h"
#include "sql/glue/pattern.h"

/* What they are read from: the copies of the call's text and pattern. */
typedef struct {
    rk_ruler ruler;
    const rk_copied_value *pattern;
    const rk_shared_set *set;
} rk_found;

/* Copies the arguments, which is put off until the text is known to have a row. The search must go
 * on in `ruler.text`. */
bool rk_found_start(rk_found *found, rk_call *call, const rk_pattern *pattern);

/* These three are of the `len` bytes at `offset`. */
void rk_result_position(sqlite3_context *context, rk_found *found, size_t offset);
void rk_result_len(sqlite3_context *context, rk_found *found, size_t offset, size_t len);
void rk_result_stretch(sqlite3_context *context, const rk_found *found, size_t offset, size_t len);

/* The pattern that was found, or its tag. In a set, it is the member at `record`. */
void rk_result_pattern(sqlite3_context *context, const rk_found *found, size_t record,
                       rk_member_part part);

#endif
