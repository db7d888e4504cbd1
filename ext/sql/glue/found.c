/* A row's place in the text, and its pattern, as results. */
#include "sql/glue/found.h"

#include "sql/glue/table.h"

bool rk_found_start(rk_found *found, rk_call *call, const rk_pattern *pattern) {
    rk_bytes text;

    if (!rk_copy_arguments(call, &text))
        return false;
    *found = (rk_found){rk_ruler_make(rk_host_of(call), text, pattern->options),
                        rk_copied_argument(call, RK_PATTERN_ARGUMENT), pattern->set};
    return true;
}

void rk_result_position(sqlite3_context *context, rk_found *found, size_t offset) {
    sqlite3_result_int64(context, (int64_t)rk_ruler_position(&found->ruler, offset));
}

void rk_result_len(sqlite3_context *context, rk_found *found, size_t offset, size_t len) {
    sqlite3_result_int64(context, (int64_t)rk_ruler_len(&found->ruler, offset, offset + len));
}

void rk_result_stretch(sqlite3_context *context, const rk_found *found, size_t offset, size_t len) {
    rk_result_bytes(context, (rk_bytes){found->ruler.text.data + offset, len},
                    found->ruler.options);
}

void rk_result_pattern(sqlite3_context *context, const rk_found *found, size_t record,
                       rk_member_part part) {
    if (found->set) {
        const rk_member member = rk_records_read(&found->set->set.records, &record);
        rk_result_member(context, &member, part);
    } else if (part == RK_MEMBER_PATTERN) {
        rk_result_copied(context, found->pattern);
    }
}
