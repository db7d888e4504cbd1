/* Connections in threads, on different kernels at once, must give the answers of one alone. This
 * is for ThreadSanitizer, so each loads the shared library for itself, as an application would. */
#define _POSIX_C_SOURCE 200809L
#include "rig.h"
#include "workload.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static const char *const kernels[] = {"scalar", "avx2", "avx512", "neon"};

typedef struct {
    pthread_t thread;
    sqlite3 *db;
    const workload *part;
    const outcome *right;
} worker;

static sqlite3 *open_loaded(const workload *part) {
    sqlite3 *const db = open_plain();
    require(sqlite3_load_extension(db, library_path(), NULL, NULL) == SQLITE_OK &&
                sqlite3_exec(db, part->tables, NULL, NULL, NULL) == SQLITE_OK,
            library_path());
    return db;
}

/* Further connections come and go meanwhile. */
static void *work(void *data) {
    const worker *const own = data;
    const workload *const part = own->part;
    for (size_t i = 0; i < part->statement_count; i++) {
        const outcome got = run(own->db, part->statements[i].sql);
        if (!strstr(part->statements[i].sql, "rk_kernel"))
            check(got.code == own->right[i].code && got.digest == own->right[i].digest,
                  "%s\n  in a thread: %s", part->statements[i].sql, got.text);
        sqlite3_close(open_loaded(part));
    }
    return NULL;
}

static void run_in_threads(const workload *part) {
    worker workers[2 * COUNT_OF(kernels)];
    outcome *const right = calloc(part->statement_count, sizeof *right);
    sqlite3 *const alone = open_loaded(part);

    require(right, "memory");
    for (size_t i = 0; i < part->statement_count; i++)
        right[i] = run(alone, part->statements[i].sql);
    sqlite3_close(alone);

    for (size_t i = 0; i < COUNT_OF(workers); i++) {
        setenv("RABINKARP_KERNEL", kernels[i / 2], 1);
        setenv("RABINKARP_SIEVE", i % 2 ? "on" : "off", 1);
        workers[i] = (worker){.db = open_loaded(part), .part = part, .right = right};
    }
    for (size_t i = 0; i < COUNT_OF(workers); i++)
        require(pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0, "a thread");
    for (size_t i = 0; i < COUNT_OF(workers); i++) {
        pthread_join(workers[i].thread, NULL);
        sqlite3_close(workers[i].db);
    }
    free(right);
}

void test_threads(long size) {
    (void)size;
    for (const workload *part = workloads; part; part = part->next)
        run_in_threads(part);
}
