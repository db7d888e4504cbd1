/* Numbers, and telling them from options. */
#include "sql/glue/arguments.h"

typedef struct {
    enum { NOT_A_NUMBER, NOT_AN_INTEGER, AN_INTEGER } kind;
    int64_t integer;
} parsed_number;

static parsed_number real_number(double real) {
    const bool whole = real >= -0x1p63 && real < 0x1p63 && (double)(int64_t)real == real;
    return whole ? (parsed_number){AN_INTEGER, (int64_t)real} : (parsed_number){NOT_AN_INTEGER, 0};
}

static const char *after_sign(const char *text) {
    return text + (*text == '+' || *text == '-');
}

/* Reads text as a column of NUMERIC affinity does. sqlite3_value_numeric_type() would change the
 * argument's type in place, and on a copy it crashes SQLite 3.53. */
static parsed_number spelled_number(sqlite3_value *value, const char *text, size_t len) {
    static const char spaces[] = " \t\n\v\f\r", digits[] = "0123456789";
    const char *const sign = text + strspn(text, spaces);
    const char *at = after_sign(sign);
    const size_t whole_digits = strspn(at, digits);
    size_t fraction_digits = 0;
    int64_t integer = 0;
    bool exact = true;

    for (const char *const end = at + whole_digits; at < end; at++) {
        exact = exact && !__builtin_mul_overflow(integer, 10, &integer) &&
                !__builtin_add_overflow(integer, *sign == '-' ? '0' - *at : *at - '0', &integer);
    }
    if (*at == '.') {
        fraction_digits = strspn(at + 1, digits);
        at += 1 + fraction_digits;
    }
    if ((*at == 'e' || *at == 'E') && strspn(after_sign(at + 1), digits) > 0)
        at = after_sign(at + 1) + strspn(after_sign(at + 1), digits);
    if (whole_digits + fraction_digits == 0 || at + strspn(at, spaces) != text + len)
        return (parsed_number){NOT_A_NUMBER, 0};
    if (exact && at == after_sign(sign) + whole_digits)
        return (parsed_number){AN_INTEGER, integer};
    return real_number(sqlite3_value_double(value));
}

static bool read_number(rk_call *call, int index, parsed_number *number) {
    enum { LONGEST_NUMBER = 1000 };
    sqlite3_value *const value = call->arguments[index];
    const int type = sqlite3_value_type(value);
    rk_bytes text;

    *number = (parsed_number){NOT_A_NUMBER, 0};
    if (type == SQLITE_INTEGER) {
        *number = (parsed_number){AN_INTEGER, sqlite3_value_int64(value)};
    } else if (type == SQLITE_FLOAT) {
        *number = real_number(sqlite3_value_double(value));
    } else if (type == SQLITE_TEXT) {
        if (!rk_value_bytes(call, value, type, &text))
            return false;
        if (text.len <= LONGEST_NUMBER && text.data[0] <= '9') /* options start with a letter */
            *number = spelled_number(value, (const char *)text.data, text.len);
    }
    return true;
}

bool rk_read_integer(rk_call *call, int index, const char *name, int64_t min, int64_t *number) {
    parsed_number parsed;
    char allowed[48] = "a 64-bit integer";

    if (index >= call->count || !call->arguments[index])
        return true;
    if (!read_number(call, index, &parsed))
        return false;
    if (parsed.kind == AN_INTEGER && parsed.integer >= min) {
        *number = parsed.integer;
        return true;
    }
    if (min > INT64_MIN)
        sqlite3_snprintf(sizeof allowed, allowed, "an integer from %lld to 2^63-1", (long long)min);
    return rk_reject(call, index, name, allowed);
}

bool rk_is_number(rk_call *call, int index) {
    parsed_number parsed;
    return read_number(call, index, &parsed) && parsed.kind != NOT_A_NUMBER;
}

bool rk_read_numbers(rk_call *call, const rk_signature *signature, rk_arguments *arguments) {
    for (int i = 0; i < arguments->number_count; i++) {
        const rk_optional_number *const number = &signature->numbers[i];
        if (!rk_read_integer(call, signature->required + i, number->name, number->min,
                             &arguments->number[i]))
            return false;
    }
    return true;
}

bool rk_read_arguments(rk_call *call, const rk_signature *signature, rk_arguments *arguments) {
    const int last = call->count - 1, optional = call->count - signature->required;
    int most_numbers = 0;

    arguments->options = signature->implied;
    for (int i = 0; i < RK_MAX_NUMBERS; i++) {
        arguments->number[i] = signature->numbers[i].fallback;
        most_numbers += signature->numbers[i].name != NULL;
    }
    const bool has_options = optional > most_numbers ||
                             (optional > 0 && !rk_is_blob(call, last) && !rk_is_number(call, last));
    if (call->code != SQLITE_OK)
        return false;
    arguments->number_count = optional - has_options;
    return (!has_options || rk_read_options(call, last, signature->options, &arguments->options)) &&
           rk_read_numbers(call, signature, arguments);
}

bool rk_choose_unit(rk_call *call, bool all_blobs, unsigned *options) {
    if (all_blobs && *options & RK_LOOSE)
        return rk_fail(call, "loose needs text, and BLOBs are compared as bytes; read a file's "
                             "bytes with rk_decode() first");
    *options |= all_blobs ? RK_BYTES : 0;
    return true;
}
