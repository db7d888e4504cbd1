/* Statements that between them reach every allocation and every long loop of the extension. Each
 * file in workloads/ has those of one part. */
#ifndef HOSTS_WORKLOAD_H
#define HOSTS_WORKLOAD_H

#include "rig.h"

/* It must give the same answer when it is run again. */
typedef struct {
    const char *sql;
    const char *error; /* a glob for the message, if it is meant to fail */
} workload_statement;

/* In `sql`, $t is what the expression `text` made. In both, $n is the size in bytes. */
typedef struct {
    const char *text, *sql;
} slow_call;

typedef struct workload {
    const char *name;
    const char *tables; /* SQL that prepares a new database for a statement */
    const workload_statement *statements;
    size_t statement_count;
    const slow_call *slow_calls;
    size_t slow_call_count;
    struct workload *next;
} workload;

/* All of them, or the one that the environment variable WORKLOAD names. */
extern workload *workloads;

void enlist_workload(workload *added);

#define WORKLOAD(name, tables, statements, slow_calls)                                             \
    __attribute__((constructor)) static void enlist(void) {                                        \
        static workload own = {name,       tables,                                                 \
                               statements, COUNT_OF(statements),                                   \
                               slow_calls, COUNT_OF(slow_calls),                                   \
                               NULL};                                                              \
        enlist_workload(&own);                                                                     \
    }

#endif
