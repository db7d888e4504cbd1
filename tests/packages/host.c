/* A small stand-in for the sqlite3 shell: runs the SQL on standard input and prints the rows.
 *
 * It loads the library that its argument names. Built with -DSQLITE_CORE, it has the extension
 * linked in instead. The database is in memory, unless HOST_DATABASE names a file. */
#include "rabinkarp.h"

#include <stdio.h>
#include <stdlib.h>

static int print_row(void *unused, int count, char **values, char **names) {
    (void)unused, (void)names;
    for (int i = 0; i < count; i++)
        printf("%s%c", values[i] ? values[i] : "", i + 1 < count ? '|' : '\n');
    return 0;
}

static int open_with_extension(const char *library, sqlite3 **db, char **error) {
    const char *const file = getenv("HOST_DATABASE");
#ifdef SQLITE_CORE
    (void)library, (void)error;
    sqlite3_auto_extension((void (*)(void))sqlite3_rabinkarp_init);
    return sqlite3_open(file ? file : ":memory:", db);
#else
    const int code = sqlite3_open(file ? file : ":memory:", db);
    if (code != SQLITE_OK)
        return code;
    sqlite3_enable_load_extension(*db, 1);
    return sqlite3_load_extension(*db, library, NULL, error);
#endif
}

int main(int argc, char **argv) {
    static char sql[1 << 20];
    sqlite3 *db = NULL;
    char *error = NULL;

    if (fread(sql, 1, sizeof sql, stdin) == sizeof sql) {
        fputs("host: the SQL must be shorter than 1 MiB\n", stderr);
        return 1;
    }
    int code = open_with_extension(argc > 1 ? argv[1] : "rabinkarp", &db, &error);
    if (code == SQLITE_OK)
        code = sqlite3_exec(db, sql, print_row, NULL, &error);
    if (code != SQLITE_OK)
        fprintf(stderr, "host: %s\n", error ? error : sqlite3_errmsg(db));
    sqlite3_free(error);
    return sqlite3_close(db) != SQLITE_OK || code != SQLITE_OK;
}
