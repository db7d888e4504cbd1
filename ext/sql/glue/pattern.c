/* Equal sets have equal handles, so the bytes alone tell whether the pattern has changed. */
#include "sql/glue/pattern.h"

void rk_pattern_release_set(rk_pattern *pattern) {
    rk_shared_set_release(pattern->set);
    pattern->set = NULL;
}

void rk_pattern_free(rk_pattern *pattern) {
    rk_pattern_release_set(pattern);
    sqlite3_free(pattern->bytes);
}

bool rk_pattern_read(rk_pattern *pattern, rk_call *call, unsigned options) {
    sqlite3_value *const value = call->arguments[RK_PATTERN_ARGUMENT];
    const int type = sqlite3_value_type(value);
    const bool was_prepared = pattern->prepared;
    rk_bytes bytes;

    pattern->prepared = false;
    if (!rk_value_bytes(call, value, type, &bytes) ||
        ((pattern->set || rk_is_handle(bytes)) &&
         !rk_hold_named_set(call, "pattern", bytes, &pattern->set)))
        return false;
    pattern->is_blob = pattern->set ? rk_is_blob_set(pattern->set, options) : type == SQLITE_BLOB;
    if (pattern->is_blob && !rk_choose_unit(call, rk_is_blob(call, RK_TEXT_ARGUMENT), &options))
        return false;
    pattern->prepared = was_prepared && pattern->options == options && pattern->len == bytes.len &&
                        memcmp(pattern->bytes, bytes.data, bytes.len) == 0;
    pattern->options = options;
    pattern->len = bytes.len;
    return pattern->prepared ||
           rk_copy_into(rk_host_of(call), &pattern->bytes, &pattern->capacity, bytes) ||
           rk_fail_with_status(call);
}
