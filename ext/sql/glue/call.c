/* Arguments, results and errors. */
#include "sql/glue/call.h"

#include <stdarg.h>

bool rk_fail_with_code(rk_call *call, int code) {
    call->code = code;
    if (!call->context)
        return false;
    if (code == SQLITE_NOMEM)
        sqlite3_result_error_nomem(call->context);
    else
        sqlite3_result_error_code(call->context, code);
    return false;
}

bool rk_fail_with_status(rk_call *call) {
    rk_host *const host = rk_host_of(call);
    const int code = host->status == RK_INTERRUPTED ? SQLITE_INTERRUPT : SQLITE_NOMEM;
    host->status = RK_OK;
    return rk_fail_with_code(call, code);
}

bool rk_fail(rk_call *call, const char *format, ...) {
    va_list values;
    va_start(values, format);
    char *const detail = sqlite3_vmprintf(format, values);
    va_end(values);
    char *const message = detail ? sqlite3_mprintf("%s: %z", call->function, detail) : NULL;

    if (!message)
        return rk_fail_with_code(call, SQLITE_NOMEM);
    if (call->context) {
        sqlite3_result_error(call->context, message, -1);
        sqlite3_free(message);
    } else {
        sqlite3_free(call->table->zErrMsg);
        call->table->zErrMsg = message;
    }
    call->code = SQLITE_ERROR;
    return false;
}

bool rk_reject(rk_call *call, int index, const char *name, const char *allowed) {
    enum { SHOWN_LEN = 60 };
    const int type = sqlite3_value_type(call->arguments[index]);
    rk_bytes shown;

    if (type == SQLITE_BLOB)
        return rk_fail(call, "%s is a BLOB; it must be %s", name, allowed);
    if (!rk_read_bytes(call, index, &shown))
        return false;
    if (type == SQLITE_TEXT)
        return rk_fail(call, "%s is %!.*Q; it must be %s", name, SHOWN_LEN, shown.data, allowed);
    return rk_fail(call, "%s is %s; it must be %s", name, shown.data, allowed);
}

bool rk_any_null(const rk_call *call, int first) {
    for (int i = first; i < call->count; i++) {
        if (call->arguments[i] && sqlite3_value_type(call->arguments[i]) == SQLITE_NULL)
            return true;
    }
    return false;
}

bool rk_read_bytes(rk_call *call, int index, rk_bytes *bytes) {
    sqlite3_value *const value = call->arguments[index];
    return rk_value_bytes(call, value, sqlite3_value_type(value), bytes);
}

static void result_string(sqlite3_context *context, const uint8_t *bytes, size_t len,
                          unsigned options, sqlite3_destructor_type destructor) {
    if (options & RK_BYTES)
        sqlite3_result_blob64(context, bytes, len, destructor);
    else
        sqlite3_result_text64(context, (const char *)bytes, len, destructor, SQLITE_UTF8);
}

void rk_result_bytes(sqlite3_context *context, rk_bytes bytes, unsigned options) {
    result_string(context, bytes.data, bytes.len, options, SQLITE_TRANSIENT);
}

void rk_result_owned(sqlite3_context *context, uint8_t *bytes, size_t len, unsigned options) {
    result_string(context, bytes, len, options, sqlite3_free);
}
