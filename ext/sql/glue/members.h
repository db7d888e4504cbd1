/* SQL values as members of a set, which give them back with their types. */
#ifndef RK_SQL_MEMBERS_H
#define RK_SQL_MEMBERS_H

#include "core/set/records.h"
#include "sql/glue/call.h"

/* Also their places among the arguments of rk_set. */
typedef enum { RK_MEMBER_PATTERN, RK_MEMBER_TAG, RK_MEMBER_PARTS } rk_member_part;

enum { RK_MAX_NOTE_LEN = 1 + RK_MEMBER_PARTS * sizeof(double) };

/* Reads a call's pattern, which is not NULL, and tag. The member points into them and `note`. */
bool rk_read_member(rk_call *call, rk_member *member, uint8_t note[RK_MAX_NOTE_LEN]);

void rk_result_member(sqlite3_context *context, const rk_member *member, rk_member_part part);

#endif
