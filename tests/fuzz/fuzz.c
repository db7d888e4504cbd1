/* The entry point of every target. The extension is compiled in, with SQLITE_CORE. */
#define _POSIX_C_SOURCE 200809L
#include "fuzz.h"

#include "rabinkarp.h"

#include <stdio.h>
#include <stdlib.h>

enum { MOST_STATEMENTS = 8, MOST_BLOCKS = 4096 };

typedef struct {
    sqlite3 *db;
    const char *sql[MOST_STATEMENTS];
    sqlite3_stmt *statement[MOST_STATEMENTS];
} connection;

static const char *const kernels[] = {"scalar", "neon", "avx2", "avx512"};
static connection connections[2 * RK_COUNT_OF(kernels)], *chosen;
static void *blocks[MOST_BLOCKS];
static size_t block_count;

const char *const option_names[OPTION_BITS] = {"nocase",   "noaccent", "alnum",  NULL,   "word",
                                               "disjoint", "html",     "spaces", "loose"};

void object(const char *condition, const char *file, int line) {
    fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
    abort();
}

void *scratch(size_t count, size_t item_size) {
    EXPECT(block_count < MOST_BLOCKS);
    void *const block = blocks[block_count++] = calloc(rk_max(count, 1), item_size);
    EXPECT(block);
    return block;
}

size_t take_below(rk_bytes *input, size_t bound) {
    if (input->len == 0)
        return 0;
    input->len--;
    return *input->data++ % bound;
}

/* Characters that fold in unusual ways: to more, to less, to nothing, to another length, or into
 * the one before them. */
static const char *const awkward[] = {
    "ß",      "ẞ",      "ΐ",      "İ", "ŉ",      "ﬃ", "É",      "é",      "\u0301", "\u0345",
    "\u212A", "Ⱥ",      "각",     "Я", "Σ",      "ς", "—",      "中",     "𐐀",      "😀",
    "\u00A0", "\u00AD", "\uFE0F", "и", "\u0306", "ﾊ", "ﾞ",      "\u3099", "\u1100", "\u1161",
    "\u11A8", "가",     "\uFDFA", "½", "ʼ",      "™", "\u0640", "  "};

static rk_bytes take_part(rk_bytes *input, rk_bytes model, size_t kind) {
    if (kind == 0) {
        const char *const character = awkward[take_below(input, RK_COUNT_OF(awkward))];
        return (rk_bytes){(const uint8_t *)character, strlen(character)};
    }
    const size_t start = take_below(input, 256) * model.len / 256;
    const size_t len = take_below(input, 32) << take_below(input, 8);
    return slice(model, start, rk_min(start + len, model.len));
}

/* A byte stands for itself, but 0 ends the string and 1 to 4 bring something else. */
rk_bytes take_string(rk_bytes *input, size_t most, rk_bytes model) {
    enum { END, AWKWARD, FROM_MODEL, REPEAT, LITERAL };
    uint8_t *const text = scratch(most, 1);
    size_t len = 0;

    for (size_t byte; (byte = take_below(input, 256)) != END && len < most;) {
        if (byte == AWKWARD || byte == FROM_MODEL) {
            const rk_bytes part = take_part(input, model, byte - AWKWARD);
            for (size_t i = 0; i < part.len && len < most; i++)
                text[len++] = part.data[i];
        } else if (byte == REPEAT) {
            const size_t period = rk_min(1 + take_below(input, 64), len);
            const size_t count = take_below(input, 16) << take_below(input, 14);
            for (size_t i = 0; period > 0 && i < count && len < most; i++, len++)
                text[len] = text[len - period];
        } else {
            text[len++] = (uint8_t)(byte == LITERAL ? take_below(input, 256) : byte);
        }
    }
    return (rk_bytes){memcpy(scratch(len, 1), text, len), len};
}

sqlite3_stmt *statement_for(const char *sql) {
    size_t i = 0;
    while (chosen->sql[i] && chosen->sql[i] != sql)
        EXPECT(++i < MOST_STATEMENTS);
    if (!chosen->sql[i])
        EXPECT(sqlite3_prepare_v2(chosen->db, sql, -1, &chosen->statement[i], NULL) == SQLITE_OK);
    chosen->sql[i] = sql;
    sqlite3_reset(chosen->statement[i]);
    return chosen->statement[i];
}

/* SQLite hands a BLOB on in place, so that a read past its end is seen. */
void bind_string(sqlite3_stmt *statement, int index, rk_bytes bytes, bool as_blob) {
    if (as_blob)
        sqlite3_bind_blob(statement, index, bytes.data, (int)bytes.len, SQLITE_STATIC);
    else
        sqlite3_bind_text(statement, index, (const char *)bytes.data, (int)bytes.len,
                          SQLITE_STATIC);
}

void bind_options(sqlite3_stmt *statement, int index, unsigned options) {
    sqlite3_str *const words = sqlite3_str_new(NULL);
    sqlite3_str_appendall(words, " ");
    for (size_t bit = 0; bit < OPTION_BITS; bit++) {
        if (options >> bit & 1 && option_names[bit])
            sqlite3_str_appendf(words, "%s ", option_names[bit]);
    }
    sqlite3_bind_text(statement, index, sqlite3_str_finish(words), -1, sqlite3_free);
}

rk_bytes column_bytes(sqlite3_stmt *statement, int column) {
    const uint8_t *const data = sqlite3_column_blob(statement, column);
    return data ? (rk_bytes){data, (size_t)sqlite3_column_bytes(statement, column)} : no_bytes;
}

bool error_starts_with(sqlite3_stmt *statement, const char *prefix) {
    return strncmp(sqlite3_errmsg(sqlite3_db_handle(statement)), prefix, strlen(prefix)) == 0;
}

/* The hashes are seeded, so that a finding can be repeated. */
static void open_connection(size_t number) {
    char *error = NULL;
    setenv("RABINKARP_KERNEL", kernels[number / 2], 1);
    setenv("RABINKARP_SIEVE", number % 2 ? "off" : "on", 1);
    EXPECT(sqlite3_open(":memory:", &chosen->db) == SQLITE_OK);
    sqlite3_test_control(SQLITE_TESTCTRL_PRNG_SEED, (int)number + 1, NULL);
    EXPECT(sqlite3_rabinkarp_init(chosen->db, &error, NULL) == SQLITE_OK);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    rk_bytes input = {data, size};
    const size_t number = take_below(&input, RK_COUNT_OF(connections));

    chosen = &connections[number];
    if (!chosen->db)
        open_connection(number);
    fuzz_one(&input);
    for (size_t i = 0; i < MOST_STATEMENTS && chosen->statement[i]; i++) {
        sqlite3_reset(chosen->statement[i]);
        sqlite3_clear_bindings(chosen->statement[i]);
    }
    while (block_count > 0)
        free(blocks[--block_count]);
    return 0;
}
