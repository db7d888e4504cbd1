/* sqlite3_str and SQLite's printf family, which its WebAssembly build does not export.
 *
 * The conversions are %%, %c, the integers %d, %u and %X with commas or leading zeros and `ll`, and
 * the texts %s, %z, %q, %Q and %w with a precision in bytes or, after `!`, in characters. Any other
 * fails the whole string. */
#include <sqlite3.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

enum { LONGEST_STRING = 1000000000 }; /* SQLITE_MAX_LENGTH */

struct sqlite3_str {
    char *text;
    size_t len, capacity; /* the capacity has room for a terminator */
    bool is_fixed;        /* the caller's buffer, which cuts the text instead of growing */
    int code;
};

static void grow(sqlite3_str *string, size_t more) {
    if (more > LONGEST_STRING - string->len) {
        string->code = SQLITE_TOOBIG;
        return;
    }
    const size_t capacity = 2 * string->len + more + 1;
    char *const text = sqlite3_realloc64(string->text, capacity);
    if (text) {
        string->text = text;
        string->capacity = capacity;
    } else {
        string->code = SQLITE_NOMEM;
    }
}

static void put(sqlite3_str *string, const char *bytes, size_t len) {
    if (string->code == SQLITE_OK && len >= string->capacity - string->len) {
        if (string->is_fixed)
            len = string->capacity - string->len - 1;
        else
            grow(string, len);
    }
    if (string->code == SQLITE_OK) {
        memcpy(string->text + string->len, bytes, len);
        string->len += len;
        string->text[string->len] = '\0';
    }
}

typedef struct {
    bool is_grouped, in_characters, is_long;
    int width;    /* the fewest digits, a sign included */
    size_t limit; /* of a text */
    char conversion;
} specification;

static void put_number(sqlite3_str *string, const specification *how, uint64_t number,
                       bool is_negative) {
    const unsigned base = how->conversion == 'X' ? 16 : 10;
    char digits[sizeof "18,446,744,073,709,551,615"];
    char *const end = digits + sizeof digits, *first = end;

    do {
        if (how->is_grouped && (end - first) % 4 == 3)
            *--first = ',';
        *--first = "0123456789ABCDEF"[number % base];
        number /= base;
    } while (number > 0);
    put(string, "-", is_negative);
    sqlite3_str_appendchar(string, how->width - is_negative - (int)(end - first), '0');
    put(string, first, (size_t)(end - first));
}

/* At most `limit` bytes of `text`, with each `quote` doubled. */
static void put_text(sqlite3_str *string, const char *text, size_t limit, char quote) {
    size_t done = 0, i = 0;
    for (; i < limit && text[i]; i++) {
        if (text[i] == quote) {
            put(string, text + done, i + 1 - done);
            done = i;
        }
    }
    put(string, text + done, i - done);
}

static size_t bytes_of_characters(const char *text, size_t characters) {
    size_t len = 0;
    while (text[len] && (((uint8_t)text[len] & 0xC0) == 0x80 || characters-- > 0))
        len++;
    return len;
}

static void convert_text(sqlite3_str *string, const specification *how, char *text) {
    const char conversion = how->conversion;
    const size_t limit =
        text && how->in_characters ? bytes_of_characters(text, how->limit) : how->limit;

    if (conversion == 's' || conversion == 'z') {
        put_text(string, text ? text : "", limit, '\0');
    } else if (conversion != 'Q') {
        put_text(string, text ? text : "(NULL)", limit, conversion == 'w' ? '"' : '\'');
    } else if (text) {
        put(string, "'", 1);
        put_text(string, text, limit, '\'');
        put(string, "'", 1);
    } else {
        put_text(string, "NULL", limit, '\0');
    }
    if (conversion == 'z')
        sqlite3_free(text);
}

static bool skip(const char **format, const char *expected) {
    const size_t len = strlen(expected);
    const bool found = strncmp(*format, expected, len) == 0;
    *format += found ? len : 0;
    return found;
}

static int read_number(const char **format) {
    int number = 0;
    for (; **format >= '0' && **format <= '9'; ++*format)
        number = number * 10 + (**format - '0');
    return number;
}

// NOLINTBEGIN(clang-analyzer-valist.Uninitialized): it loses track of va_copy()

/* Reads what follows a '%', and moves past it. */
static specification read_specification(const char **format, va_list *arguments) {
    specification how;
    how.is_grouped = skip(format, ",");
    how.in_characters = skip(format, "!");
    how.width = skip(format, "0") ? read_number(format) : 0;
    how.limit = skip(format, ".*")  ? (size_t)va_arg(*arguments, int)
                : skip(format, ".") ? (size_t)read_number(format)
                                    : SIZE_MAX;
    how.is_long = skip(format, "ll");
    how.conversion = *(*format)++;
    return how;
}

static bool convert(sqlite3_str *string, const specification *how, va_list *arguments) {
    switch (how->conversion) {
    case '%':
        put(string, "%", 1);
        return true;
    case 'c':
        put(string, &(char){(char)va_arg(*arguments, int)}, 1);
        return true;
    case 'd': {
        const int64_t number =
            how->is_long ? va_arg(*arguments, long long) : va_arg(*arguments, int);
        put_number(string, how, number < 0 ? -(uint64_t)number : (uint64_t)number, number < 0);
        return true;
    }
    case 'u':
    case 'X':
        put_number(string, how,
                   how->is_long ? va_arg(*arguments, unsigned long long)
                                : va_arg(*arguments, unsigned),
                   false);
        return true;
    case 's':
    case 'z':
    case 'q':
    case 'Q':
    case 'w':
        convert_text(string, how, va_arg(*arguments, char *));
        return true;
    default:
        return false;
    }
}

// NOLINTEND(clang-analyzer-valist.Uninitialized)

void sqlite3_str_vappendf(sqlite3_str *string, const char *format, va_list arguments) {
    va_list rest;
    va_copy(rest, arguments);
    for (;;) {
        const size_t plain = strcspn(format, "%");
        put(string, format, plain);
        format += plain;
        if (!skip(&format, "%"))
            break;
        const specification how = read_specification(&format, &rest);
        if (!convert(string, &how, &rest)) {
            string->code = SQLITE_MISUSE;
            break;
        }
    }
    va_end(rest);
}

/* Stands for every string that could not be made. Nothing writes to it, as it has failed already.
 */
static sqlite3_str unmade = {.code = SQLITE_NOMEM};

sqlite3_str *sqlite3_str_new(sqlite3 *db) {
    sqlite3_str *const string = sqlite3_malloc64(sizeof *string);
    (void)db;
    if (!string)
        return &unmade;
    *string = (sqlite3_str){0};
    return string;
}

void sqlite3_str_append(sqlite3_str *string, const char *zIn, int N) {
    put(string, zIn, (size_t)N);
}

void sqlite3_str_appendall(sqlite3_str *string, const char *zIn) {
    put(string, zIn, strlen(zIn));
}

void sqlite3_str_appendchar(sqlite3_str *string, int N, char C) {
    for (int i = 0; i < N; i++)
        put(string, &C, 1);
}

void sqlite3_str_appendf(sqlite3_str *string, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    sqlite3_str_vappendf(string, format, arguments);
    va_end(arguments);
}

int sqlite3_str_errcode(sqlite3_str *string) {
    return string->code;
}

int sqlite3_str_length(sqlite3_str *string) {
    return string->code == SQLITE_OK ? (int)string->len : 0;
}

char *sqlite3_str_value(sqlite3_str *string) {
    return sqlite3_str_length(string) > 0 ? string->text : NULL;
}

char *sqlite3_str_finish(sqlite3_str *string) {
    char *const text = sqlite3_str_value(string);
    if (!text)
        sqlite3_free(string->text);
    if (string != &unmade)
        sqlite3_free(string);
    return text;
}

char *sqlite3_vmprintf(const char *format, va_list arguments) {
    sqlite3_str string = {0};
    sqlite3_str_vappendf(&string, format, arguments);
    if (string.code == SQLITE_OK)
        return string.text;
    sqlite3_free(string.text);
    return NULL;
}

char *sqlite3_mprintf(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *const text = sqlite3_vmprintf(format, arguments);
    va_end(arguments);
    return text;
}

char *sqlite3_snprintf(int size, char *buffer, const char *format, ...) {
    sqlite3_str string = {.text = buffer, .capacity = (size_t)size, .is_fixed = true};
    va_list arguments;
    va_start(arguments, format);
    if (size > 0)
        sqlite3_str_vappendf(&string, format, arguments);
    va_end(arguments);
    return buffer;
}
