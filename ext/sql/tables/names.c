/* Quotes, taken off, and keywords. */
#include "sql/tables/names.h"

bool rk_copy_name(rk_call *call, char **name, const char *text) {
    char *const copy = text ? sqlite3_mprintf("%s", text) : NULL;
    if (!copy)
        return rk_fail_with_code(call, SQLITE_NOMEM);
    sqlite3_free(*name);
    *name = copy;
    return true;
}

/* Passes over the quoted name at `text`, and writes it to `out`, which may be `text` or NULL. */
static const char *unquote(const char *text, char *out) {
    const char closing = *text == '[' ? ']' : *text;

    for (text++; *text && (*text != closing || *++text == closing); text++) {
        if (out)
            *out++ = *text;
    }
    if (out)
        *out = '\0';
    return text;
}

bool rk_read_name(rk_call *call, char **name, const char *argument) {
    if (!rk_copy_name(call, name, argument))
        return false;
    /* What is not one quoted name is left as it is, for the error that follows to show. */
    if (*argument && strchr("\"'`[", *argument) && *unquote(argument, NULL) == '\0')
        unquote(argument, *name);
    return true;
}

bool rk_read_last_names(rk_call *call, char **names, size_t count, const char *sql) {
    size_t left = 0;

    for (const char *at = sql; (at = strchr(at, '"')) != NULL; at = unquote(at, NULL))
        left++;
    for (const char *at = sql; (at = strchr(at, '"')) != NULL; left--) {
        if (left <= count && !rk_copy_name(call, &names[count - left], at))
            return false;
        at = unquote(at, left <= count ? names[count - left] : NULL);
    }
    return true;
}

static const char *past(const char *at, const char *end) {
    const size_t len = strlen(end);
    while (*at && sqlite3_strnicmp(at, end, (int)len) != 0)
        at++;
    return *at ? at + len : at;
}

/* Passes over spaces, comments and opening brackets. */
static const char *next_word(const char *at) {
    for (;;) {
        if (at[0] == '-' && at[1] == '-')
            at = past(at + 2, "\n");
        else if (at[0] == '/' && at[1] == '*')
            at = past(at + 2, "*/");
        else if (*at && strchr(" \t\n\f\r(", *at))
            at++;
        else
            return at;
    }
}

bool rk_has_words(const char *sql, const char *first, const char *second) {
    while (*(sql = past(sql, first))) {
        if (sqlite3_strnicmp(next_word(sql), second, (int)strlen(second)) == 0)
            return true;
    }
    return false;
}
