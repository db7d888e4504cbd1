/* The strings lie one after another in one store, which serves call after call. */
#include "sql/glue/copied.h"

#include "core/hash.h"

static bool read_value(rk_call *call, int index, rk_copied_value *copied) {
    sqlite3_value *const value = call->arguments[index];

    *copied = (rk_copied_value){.type = value ? sqlite3_value_type(value) : 0,
                                .bytes.data = (const uint8_t *)""};
    if (copied->type == SQLITE_INTEGER)
        copied->integer = sqlite3_value_int64(value);
    if (copied->type == SQLITE_FLOAT)
        copied->real = sqlite3_value_double(value);
    if (index > 0 && copied->type != SQLITE_TEXT && copied->type != SQLITE_BLOB)
        return true;
    return rk_value_bytes(call, value, copied->type, &copied->bytes);
}

bool rk_copied_fill(rk_copied *copied, rk_call *call) {
    size_t len = 0;

    for (int i = 0; i < RK_MAX_TABLE_ARGUMENTS; i++) {
        if (!read_value(call, i, &copied->value[i]))
            return false;
        len += rk_min(copied->value[i].bytes.len, SIZE_MAX - len);
    }
    uint8_t *out = rk_reserve(rk_host_of(call), copied->store, &copied->capacity, len, 1);
    if (!out)
        return rk_fail_with_status(call);
    copied->store = out;
    for (int i = 0; i < RK_MAX_TABLE_ARGUMENTS; i++) {
        rk_bytes *const bytes = &copied->value[i].bytes;
        rk_copy(rk_host_of(call), out, *bytes);
        bytes->data = out;
        out += bytes->len;
    }
    return rk_succeeded(call);
}

void rk_result_copied(sqlite3_context *context, const rk_copied_value *value) {
    if (value->type == SQLITE_INTEGER)
        sqlite3_result_int64(context, value->integer);
    else if (value->type == SQLITE_FLOAT)
        sqlite3_result_double(context, value->real);
    else if (value->type != 0)
        rk_result_bytes(context, value->bytes, value->type == SQLITE_BLOB ? RK_BYTES : 0);
}

uint64_t rk_copied_hash(rk_host *host, const rk_copied *copied) {
    const rk_roller roller = rk_roller_make(RK_DEFAULT_BASE, RK_DEFAULT_MODULUS, 0);
    uint64_t hash = 1;

    for (size_t i = 0; i < RK_MAX_TABLE_ARGUMENTS; i++) {
        const rk_copied_value *const value = &copied->value[i];
        const uint64_t bits = (uint64_t)value->integer; /* a REAL's too */
        hash ^= rk_hash_digits(host, &roller, value->bytes, RK_BYTES);
        hash = rk_hash_append(&roller, hash, (uint32_t)value->bytes.len);
        hash = rk_hash_append(&roller, hash, (uint32_t)(bits >> 32));
        hash = rk_hash_append(&roller, hash, (uint32_t)bits);
        hash = rk_hash_append(&roller, hash, (uint32_t)value->type);
        hash = rk_hash_append(&roller, hash, 0);
    }
    return hash;
}
