/* SQL values as members of a set, which give them back with their types. */
#ifndef RK_SQL_MEMBERS_H
#define RK_SQL_MEMBERS_H

#include "core/set/records.h"
#include "sql/glue/call.h"

/* Also their places among the arguments of rk_set. */
typedef enum { RK_MEMBER_PATTERN, RK_MEMBER_TAG, RK_MEMBER_PARTS } rk_member_part;

/* A set in the making. All zero at first. */
typedef struct {
    rk_records records;
    bool has_text;
} rk_gathering;

/* Adds the call's pattern and tag, unless the pattern is NULL or empty. */
bool rk_gather_member(rk_gathering *gathering, rk_call *call);

/* Ends the gathering, and gives a reference to its set. NULL after an error. */
rk_shared_set *rk_finish_gathering(rk_gathering *gathering, rk_call *call);

void rk_result_member(sqlite3_context *context, const rk_member *member, rk_member_part part);

#endif
