/* Opens connections to the system's SQLite, with default settings, and loads the peers. */
#define _POSIX_C_SOURCE 200809L
#include "host.h"

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXTENSION BUILD_DIR "/rabinkarp.so"
#define SQLITE_REGEX BENCH_DIR "/npm/node_modules/sqlite-regex-linux-x64/lib/regex0.so"

/* ISO C has no cast from dlsym's result to a function pointer. */
static void look_up(void *library, const char *symbol, void *function) {
    void *const address = library ? dlsym(library, symbol) : NULL;
    memcpy(function, &address, sizeof address);
}

peer load_peer(peer_id id, tier level) {
    static const struct {
        const char *file, *name;
    } peers[] = {
        [STRINGZILLA] = {"stringzilla", "StringZilla"},
        [HYPERSCAN] = {"hyperscan", "Hyperscan"},
        [MEMCHR] = {"memchr", "memchr"},
        [GLIBC] = {"glibc", "glibc"},
        [READER] = {"reader", "Only reading"},
        [TEXTBOOK] = {"textbook", "Textbook"},
        [KMP] = {"kmp", "KMP"},
        [EDLIB] = {"edlib", "edlib"},
    };
    const char *const cpu = level == AVX2 ? "haswell" : "native";
    void *const library =
        dlopen(format(BENCH_DIR "/peers/%s.%s.so", peers[id].file, cpu), RTLD_NOW);
    peer self = {.name = peers[id].name};
    look_up(library, "peer_version", &self.version);
    look_up(library, "peer_prepare", &self.prepare);
    look_up(library, "peer_prepare_near", &self.prepare_near);
    look_up(library, "peer_release", &self.release);
    look_up(library, "peer_count", &self.count);
    look_up(library, "peer_last", &self.last);
    return self;
}

static void regex_quote(sqlite3_context *context, int count, sqlite3_value **arguments) {
    (void)count;
    sqlite3_str *const quoted = sqlite3_str_new(NULL);
    for (const char *at = (const char *)sqlite3_value_text(arguments[0]); *at; at++)
        sqlite3_str_appendf(quoted, "%s%.1s", strchr("\\.+*?()|[]{}^$", *at) ? "\\" : "", at);
    sqlite3_result_text(context, sqlite3_str_finish(quoted), -1, sqlite3_free);
}

static void load_extension(sqlite3 *db) {
    char *error = NULL;
    if (sqlite3_load_extension(db, EXTENSION, NULL, &error) != SQLITE_OK)
        fprintf(stderr, "bench: %s\n", error);
    sqlite3_free(error);
}

static void load_extension_with(sqlite3 *db, const char *variable, const char *value) {
    const char *const before = getenv(variable);
    const char *const saved = before ? format("%s", before) : NULL;
    setenv(variable, value, 1);
    load_extension(db);
    if (saved)
        setenv(variable, saved, 1);
    else
        unsetenv(variable);
}

sqlite3 *open_database(const char *path, tier level) {
    sqlite3 *db = NULL;
    if (sqlite3_open(path, &db) != SQLITE_OK)
        die(path, sqlite3_errmsg(db));
    sqlite3_enable_load_extension(db, 1);
    if (level == BEST)
        load_extension(db);
    else if (level == NO_SIEVE)
        load_extension_with(db, "RABINKARP_SIEVE", "off");
    else
        load_extension_with(db, "RABINKARP_KERNEL", level == AVX2 ? "avx2" : "scalar");

    const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC;
    if (sqlite3_load_extension(db, SQLITE_REGEX, NULL, NULL) == SQLITE_OK)
        sqlite3_create_function(db, "regex_quote", 1, flags, NULL, regex_quote, NULL, NULL);
    return db;
}

void execute(sqlite3 *db, const char *sql) {
    if (sqlite3_exec(db, sql, NULL, NULL, NULL) != SQLITE_OK)
        die(sql, sqlite3_errmsg(db));
}

void fill_table(sqlite3 *db, const char *name, const char *column, list values) {
    execute(db, format("BEGIN; CREATE TABLE %s(%s TEXT)", name, column));
    sqlite3_stmt *insert = NULL;
    sqlite3_prepare_v2(db, format("INSERT INTO %s VALUES (?)", name), -1, &insert, NULL);
    for (size_t i = 0; i < values.count; i++) {
        sqlite3_bind_text(insert, 1, values.items[i].bytes, -1, SQLITE_STATIC);
        if (sqlite3_step(insert) != SQLITE_DONE)
            die(name, sqlite3_errmsg(db));
        sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
    execute(db, "COMMIT");
}

const char *ask(tier level, const char *sql) {
    sqlite3 *const db = open_database(":memory:", level);
    sqlite3_stmt *query = NULL;
    const char *answer = "missing";
    if (sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK &&
        sqlite3_step(query) == SQLITE_ROW)
        answer = format("%s", (const char *)sqlite3_column_text(query, 0));
    sqlite3_finalize(query);
    sqlite3_close(db);
    return answer;
}

const char *ask_shell(const char *command) {
    char line[200] = "";
    FILE *const output = popen(format("{ %s; } 2>/dev/null", command), "r");
    const bool answered = output && fgets(line, sizeof line, output);
    if (output)
        pclose(output);
    return answered ? format("%.*s", (int)strcspn(line, "\n"), line) : "missing";
}
