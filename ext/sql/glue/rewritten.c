/* Sizes and writes a rewritten text. */
#include "sql/glue/rewritten.h"

/* A short result is written in one pass, on the stack. For a longer one that pass only measures,
 * and a second writes it into memory of just that size. */
void rk_result_rewritten(rk_call *call, rk_matches *matches, rk_bytes text, rk_rewriter *rewrite,
                         const rk_edit *edit) {
    uint8_t small[16384];
    const int limit = sqlite3_limit(call->connection->db, SQLITE_LIMIT_LENGTH, -1);
    rk_writer out = {.buffer = small, .capacity = sizeof small, .limit = (uint64_t)limit};

    rewrite(matches, text, edit, &out);
    if (!rk_succeeded(call))
        return;
    if (out.len > out.limit) {
        rk_fail_with_code(call, SQLITE_TOOBIG);
        return;
    }
    const size_t len = (size_t)out.len;
    if (len <= sizeof small) {
        rk_result_bytes(call->context, (rk_bytes){small, len}, matches->options);
        return;
    }
    out =
        (rk_writer){.buffer = rk_allocate(rk_host_of(call), len, 1), .capacity = len, .limit = len};
    if (out.buffer)
        rewrite(matches, text, edit, &out);
    if (rk_succeeded(call))
        rk_result_owned(call->context, out.buffer, len, matches->options);
    else
        sqlite3_free(out.buffer);
}
