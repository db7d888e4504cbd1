/* The result of a function that writes its text anew. */
#ifndef RK_SQL_REWRITTEN_H
#define RK_SQL_REWRITTEN_H

#include "core/rewrite.h"
#include "sql/glue/call.h"

/* Returns what `rewrite` writes, or reports why it cannot. */
void rk_result_rewritten(rk_call *call, rk_matches *matches, rk_bytes text, rk_rewriter *rewrite,
                         const rk_edit *edit);

#endif
