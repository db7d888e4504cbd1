/* What the fuzz targets share: reading an input, and asking SQLite. */
#ifndef FUZZ_H
#define FUZZ_H

#include "core/host.h"

#include <sqlite3.h>

/* Aborts, which is how a target objects. */
#define EXPECT(condition) ((condition) ? (void)0 : object(#condition, __FILE__, __LINE__))

_Noreturn void object(const char *condition, const char *file, int line);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Each target defines this. It takes its choices and strings off the front of `input`. */
void fuzz_one(rk_bytes *input);

/* Zeroed memory of just that size, freed when the input is done. */
void *scratch(size_t count, size_t item_size);

/* A number below `bound`, which is at most 256. */
size_t take_below(rk_bytes *input, size_t bound);

/* A string of at most `most` bytes, in a block of its own. A short input can spell a long,
 * repetitive one, or take parts from `model`. */
rk_bytes take_string(rk_bytes *input, size_t most, rk_bytes model);

static const rk_bytes no_bytes = {(const uint8_t *)"", 0};

static inline bool same_bytes(rk_bytes a, rk_bytes b) {
    return a.len == b.len && memcmp(a.data, b.data, a.len) == 0;
}

static inline rk_bytes slice(rk_bytes bytes, size_t start, size_t end) {
    return (rk_bytes){bytes.data + start, end - start};
}

/* The statement for `sql`, a literal, reset and on the kernel that the input chose. */
sqlite3_stmt *statement_for(const char *sql);

void bind_string(sqlite3_stmt *statement, int index, rk_bytes bytes, bool as_blob);

/* Binds the words for `options`. */
void bind_options(sqlite3_stmt *statement, int index, unsigned options);

rk_bytes column_bytes(sqlite3_stmt *statement, int column);

static inline bool column_is(sqlite3_stmt *statement, int column, uint64_t expected) {
    return sqlite3_column_type(statement, column) == SQLITE_INTEGER &&
           (uint64_t)sqlite3_column_int64(statement, column) == expected;
}

bool error_starts_with(sqlite3_stmt *statement, const char *prefix);

/* The words, in the order of their bits. RK_BYTES has none. */
enum { OPTION_BITS = 9 };
extern const char *const option_names[OPTION_BITS];

#endif
