/* What the contenders run in: SQLite connections, and the libraries that hold the peers. */
#ifndef BENCH_HOST_H
#define BENCH_HOST_H

#include "text.h"

#include <sqlite3.h>

/* How the extension is loaded. BEST leaves the caller's environment as it is. */
typedef enum { BEST, AVX2, SCALAR, NO_SIEVE } tier;

typedef enum { STRINGZILLA, HYPERSCAN, MEMCHR, GLIBC, READER, TEXTBOOK, KMP, EDLIB } peer_id;

/* The functions of peers/peer.h. `count` is NULL when the peer is missing. */
typedef struct {
    const char *name;
    const char *(*version)(void);
    void *(*prepare)(const span *patterns, size_t count);
    void *(*prepare_near)(span pattern, unsigned k, tolerance kind);
    void (*release)(void *prepared);
    int64_t (*count)(void *prepared, span pattern, span text);
    int64_t (*last)(void *prepared, span pattern, span text);
} peer;

/* The peer as built for AVX2 if that is the tier, else for this CPU. */
peer load_peer(peer_id id, tier level);

/* A connection with the extension and, if it is here, sqlite-regex and regex_quote(literal). */
sqlite3 *open_database(const char *path, tier level);

/* Runs SQL that does not use the extension, and so cannot fail. */
void execute(sqlite3 *db, const char *sql);

/* Creates the table `name` with one TEXT `column`. */
void fill_table(sqlite3 *db, const char *name, const char *column, list values);

/* The first value that `sql` gives on a new connection, or "missing". */
const char *ask(tier level, const char *sql);

/* The first line that a shell command prints, or "missing". */
const char *ask_shell(const char *command);

#endif
