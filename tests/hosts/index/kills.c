/* Kills a busy writer at random moments, again and again on one file, which so goes through merges
 * and sweeps. Each of its transactions leaves a checksum of the table beside it. */
#define _POSIX_C_SOURCE 200809L
#include "disk.h"
#include "scenes.h"

#include <signal.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum { DEFAULT_KILLS = 100, LONGEST_LIFE_NS = 20000000, ORPHAN_SECONDS = 10 };

#define CHECKSUM "(SELECT total(rk_hash(id || a || b) % 1000003) FROM t)"
#define SOME "(SELECT 1 + abs(random() % 400) AS id FROM t LIMIT 1 + abs(random() % 30))"

static uint64_t random_below(uint64_t bound) {
    uint64_t number;
    sqlite3_randomness(sizeof number, &number);
    return number % bound;
}

/* Tells its parent through `ready` when it starts to write. */
static _Noreturn void write_for_ever(int ready) {
    static const char *const changes[] = {
        "REPLACE INTO t SELECT id, noise('abcdefgh ', 300, random()), 'Größe ' || id FROM " SOME,
        "REPLACE INTO t VALUES (abs(random() % 400), noise('abcd', 20000, random()), 'hay hay')",
        "UPDATE t SET b = -abs(random() % 100) WHERE id IN " SOME,
        "DELETE FROM t WHERE id IN " SOME,
        "INSERT INTO x(x) SELECT 'update' WHERE random() % 4 = 0",
        "INSERT INTO x(x) SELECT 'rebuild' WHERE random() % 16 = 0",
    };
    sqlite3 *const db = open_on_disk("PRAGMA cache_size = 4");

    alarm(ORPHAN_SECONDS);
    for (bool well = write(ready, "", 1) == 1; well;)
        well = check_answer(db, "BEGIN", "") &&
               check_answer(db, changes[random_below(COUNT_OF(changes))], "") &&
               check_answer(db, "UPDATE ledger SET n = n + 1, checksum = " CHECKSUM, "") &&
               check_answer(db, "COMMIT", "");
    _exit(1);
}

static bool kill_a_writer(void) {
    const struct timespec life = {.tv_nsec = (long)random_below(LONGEST_LIFE_NS)};
    int ends[2], status = 0;
    char byte;

    require(pipe(ends) == 0, "making a pipe");
    const pid_t child = fork();
    require(child >= 0, "starting a child");
    if (child == 0)
        write_for_ever(ends[1]);
    close(ends[1]);
    if (read(ends[0], &byte, 1) == 1)
        nanosleep(&life, NULL);
    close(ends[0]);
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    return check(WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL, "the writer ended by itself");
}

static void kill_writers(const char *journal_mode, long kills) {
    delete_file();
    sqlite3 *db = open_on_disk(indexed_table);
    run(db, journal_mode);
    run(db, "CREATE TABLE ledger AS SELECT 0 AS n, " CHECKSUM " AS checksum");

    for (bool sound = true; sound && kills-- > 0;) {
        sqlite3_close(db);
        sound = kill_a_writer();
        db = open_on_disk("");
        sound &= check_answer(db, "SELECT checksum = " CHECKSUM " FROM ledger", "1") &&
                 check_soundness(db, journal_mode);
    }
    check_answer(db, "SELECT n > 0 FROM ledger", "1");
    sqlite3_close(db);
}

void test_killed_writers(long kills) {
    install_disk();
    kill_writers("PRAGMA journal_mode = DELETE", kills ? kills : DEFAULT_KILLS);
    kill_writers("PRAGMA journal_mode = WAL", kills ? kills : DEFAULT_KILLS);
}
