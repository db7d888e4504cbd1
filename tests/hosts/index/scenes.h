/* Things to do to the table t(id, a, b) and its index x, and how to tell that both are sound. */
#ifndef HOSTS_SCENES_H
#define HOSTS_SCENES_H

#include "../rig.h"

typedef struct {
    const char *name;
    const char *setup;
    const char *script; /* of which at most one statement changes the table or the schema */
} scene;

extern const scene scenes[];
extern const size_t scene_count;

/* SQL that makes the table, and then an index of many small parts. */
extern const char indexed_table[];

/* Runs statements until one fails. The digest is that of all their rows. */
outcome run_script(sqlite3 *db, const char *script);

/* A digest of the table's rows and of the names in the schema. */
uint64_t state_of(sqlite3 *db);

/* Checks the file, and if there is an index, that it agrees with scans and passes 'check'. */
bool check_soundness(sqlite3 *db, const char *when);

#endif
