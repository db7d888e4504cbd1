/* An extension whose function probe() reports what the calls of the WebAssembly shim give. It is
 * also built natively, where SQLite and libc answer them, and the two reports must be the same. */
#include <sqlite3ext.h>
#include <stdint.h>
#include <string.h>

SQLITE_EXTENSION_INIT1

static void probe_numbers(sqlite3_str *report) {
    static const long long numbers[] = {0,         7,         -7,        10,       255,
                                        INT32_MAX, INT32_MIN, INT64_MAX, INT64_MIN};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        const long long n = numbers[i];
        long long product;
        sqlite3_str_appendf(report, "%d %u %lld %llu %02X %04X %03d %c%% ", (int)n, (unsigned)n, n,
                            (unsigned long long)n, (unsigned)n, (unsigned)n, (int)n, 'a' + (int)i);
        const int overflows = __builtin_mul_overflow(n, numbers[8 - i], &product);
        sqlite3_str_appendf(report, "%d %,lld %,d\n", overflows, product, (int)n);
    }
}

static void probe_texts(sqlite3_str *report) {
    static const char *const texts[] = {NULL, "", "'", "it's \"so\"''", "é%s北京"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        const char *const text = texts[i];
        sqlite3_str_appendf(report, "[%s] [%q] [%Q] [%w] [%z]", text, text, text, text,
                            sqlite3_mprintf("%s", text));
        for (int limit = 0; text && limit < 7; limit += 3)
            sqlite3_str_appendf(report, " %.*s %.*Q %!.*Q %.2q", limit, text, limit, text, limit,
                                text, text);
        sqlite3_str_appendchar(report, (int)i, '\n');
    }
}

static void probe_buffers(sqlite3_str *report) {
    for (int size = 0; size < 12; size++) {
        char buffer[12] = "untouched";
        sqlite3_str_appendall(report, sqlite3_snprintf(size, buffer, "%s-%d", "abc", 1234));
        sqlite3_str_append(report, " and more", 1);
    }
    char *const empty = sqlite3_mprintf("");
    sqlite3_str_appendf(report, "%Q %Q %d\n", empty, sqlite3_str_finish(sqlite3_str_new(NULL)),
                        sqlite3_str_length(report));
    sqlite3_free(empty);
}

static int sign(int number) {
    return (number > 0) - (number < 0);
}

static int offset_of(const void *found, const char *start) {
    return found ? (int)((const char *)found - start) : -1;
}

/* Each place in two words and a tail takes its turn as the one that differs. */
static void probe_libc(sqlite3_str *report) {
    static const char a[] = "abcdefghijklmnopqrst";
    for (size_t at = 0; at < sizeof a - 1; at++) {
        char b[sizeof a];
        memcpy(b, a, sizeof a);
        memset(b + at, at % 2 ? 0xE9 : 0x01, 1);
        for (size_t len = 0; len < sizeof a; len++)
            sqlite3_str_appendf(report, "%d %d %d,", sign(memcmp(a, b, len)),
                                sign(strncmp(a, b, len)), offset_of(memchr(b, b[at], len), b));
        sqlite3_str_appendf(report, "%d %d %d %d %d %d", sign(strcmp(a, b)), (int)strlen(a + at),
                            offset_of(strchr(b, a[at + 1]), b), offset_of(strchr(b, a[at]), b),
                            (int)strspn(b, a), (int)strcspn(a, a + at + 1));
        memmove(b + 1, b, at);
        sqlite3_str_appendf(report, " %02X\n", (uint8_t)b[at]);
    }
}

static void probe(sqlite3_context *context, int argc, sqlite3_value **argv) {
    sqlite3_str *const report = sqlite3_str_new(NULL);
    (void)argc, (void)argv;
    probe_numbers(report);
    probe_texts(report);
    probe_buffers(report);
    probe_libc(report);
    const sqlite3_uint64 len = (sqlite3_uint64)sqlite3_str_length(report);
    sqlite3_result_text64(context, sqlite3_str_finish(report), len, sqlite3_free, SQLITE_UTF8);
}

int sqlite3_rabinkarp_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

__attribute__((visibility("default"))) int sqlite3_rabinkarp_init(sqlite3 *db, char **error,
                                                                  const sqlite3_api_routines *api) {
    SQLITE_EXTENSION_INIT2(api)
    (void)error;
    return sqlite3_create_function(db, "probe", 0, SQLITE_UTF8, NULL, probe, NULL, NULL);
}
