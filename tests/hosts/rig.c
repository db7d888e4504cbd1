/* Checks, connections and statements for the C hosts. */
#include "rig.h"

#include "rabinkarp.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static _Atomic long passed_checks, failed_checks;

sqlite3_api_routines routines;

bool check(bool passed, const char *format, ...) {
    enum { MOST_SHOWN = 30 };
    va_list values;

    if (passed) {
        passed_checks++;
    } else if (++failed_checks <= MOST_SHOWN) {
        char message[1000];
        va_start(values, format);
        sqlite3_vsnprintf(sizeof message, message, format, values);
        va_end(values);
        printf("FAILED: %s\n", message);
    }
    return passed;
}

int finish_checks(const char *name) {
    printf("%s on SQLite %s: %ld passed, %ld failed\n", name, sqlite3_libversion(), passed_checks,
           failed_checks);
    return failed_checks > 0 || passed_checks == 0;
}

void require(bool done, const char *what) {
    if (!done) {
        printf("cannot go on: %s\n", what);
        exit(2);
    }
}

static int copy_routines(sqlite3 *db, char **error, const sqlite3_api_routines *given) {
    (void)db, (void)error;
    routines = *given;
    return SQLITE_OK;
}

void start_sqlite(void) {
    sqlite3_auto_extension((void (*)(void))copy_routines);
    sqlite3_close(open_plain());
    sqlite3_reset_auto_extension();
}

const char *library_path(void) {
    const char *const path = getenv("TEST_EXTENSION");
    return path ? path : "build/rabinkarp.so";
}

sqlite3 *open_plain(void) {
    return open_plain_at(":memory:");
}

sqlite3 *open_plain_at(const char *path) {
    sqlite3 *db;
    require(sqlite3_open(path, &db) == SQLITE_OK, "opening a database");
    sqlite3_db_config(db, SQLITE_DBCONFIG_LOOKASIDE, NULL, 0, 0);
    sqlite3_enable_load_extension(db, 1);
    define_text_makers(db);
    return db;
}

sqlite3 *open_linked(const char *setup) {
    return link_extension(open_plain(), setup);
}

sqlite3 *link_extension(sqlite3 *db, const char *setup) {
    char *error = NULL;

    const bool ready = sqlite3_rabinkarp_init(db, &error, &routines) == SQLITE_OK &&
                       sqlite3_exec(db, setup, NULL, NULL, &error) == SQLITE_OK;
    require(ready, error ? error : setup);
    return db;
}

static void add_value(outcome *result, sqlite3_stmt *statement, int column) {
    const int type = sqlite3_column_type(statement, column);
    const unsigned char *const text = sqlite3_column_text(statement, column);
    const int len = text ? sqlite3_column_bytes(statement, column) : 0;
    const size_t used = strlen(result->text);

    if (!text && sqlite3_errcode(sqlite3_db_handle(statement)) == SQLITE_NOMEM)
        result->code = SQLITE_NOMEM;
    result->digest = result->digest * 1000003 + (uint64_t)type;
    for (int i = 0; i < len; i++)
        result->digest = result->digest * 257 + text[i];
    snprintf(result->text + used, sizeof result->text - used, "%s%.100s", used ? " " : "",
             text ? (const char *)text : "NULL");
}

static outcome failure(sqlite3 *db, int code) {
    outcome result = {.code = code};
    snprintf(result.text, sizeof result.text, "%s", sqlite3_errmsg(db));
    return result;
}

outcome run_prepared(sqlite3_stmt *statement) {
    sqlite3 *const db = sqlite3_db_handle(statement);
    outcome result = {0};

    while (result.code == SQLITE_OK && sqlite3_step(statement) == SQLITE_ROW) {
        for (int column = 0; column < sqlite3_column_count(statement); column++)
            add_value(&result, statement, column);
    }
    const int code = sqlite3_finalize(statement);
    return code == SQLITE_OK ? result : failure(db, code);
}

outcome run(sqlite3 *db, const char *sql) {
    sqlite3_stmt *statement;
    const int code = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
    return code == SQLITE_OK ? run_prepared(statement) : failure(db, code);
}

bool check_answer(sqlite3 *db, const char *sql, const char *expected) {
    const outcome result = run(db, sql);
    return check(sqlite3_strglob(expected, result.text) == 0, "%s\n  gave %s\n  not  %s", sql,
                 result.text, expected);
}

static void make_text(sqlite3_context *context, int argc, sqlite3_value **argv) {
    const bool is_blob = sqlite3_value_type(argv[0]) == SQLITE_BLOB;
    const char *const piece = sqlite3_value_blob(argv[0]);
    const size_t piece_len = (size_t)sqlite3_value_bytes(argv[0]);
    const size_t len = (size_t)sqlite3_value_int64(argv[1]);
    char *const text = piece ? sqlite3_malloc64(len + piece_len + 1) : NULL;

    if (!text) {
        sqlite3_result_error_nomem(context);
        return;
    }
    if (argc == 2) {
        memcpy(text, piece, piece_len);
        for (size_t done = piece_len; done < len; done *= 2)
            memcpy(text + done, text, done < len - done ? done : len - done);
    } else {
        uint64_t state = (uint64_t)sqlite3_value_int64(argv[2]) * UINT64_C(0x9E3779B97F4A7C15);
        for (size_t i = 0; i < len; i++) {
            state = state * UINT64_C(6364136223846793005) + 1;
            text[i] = piece[(state >> 32) * piece_len >> 32];
        }
    }
    if (is_blob)
        sqlite3_result_blob64(context, text, len, sqlite3_free);
    else
        sqlite3_result_text64(context, text, len, sqlite3_free, SQLITE_UTF8);
}

void define_text_makers(sqlite3 *db) {
    const int flags = SQLITE_UTF8 | SQLITE_DETERMINISTIC;
    sqlite3_create_function(db, "repeat", 2, flags, NULL, make_text, NULL, NULL);
    sqlite3_create_function(db, "noise", 3, flags, NULL, make_text, NULL, NULL);
}
