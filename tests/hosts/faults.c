/* Runs the workload with a fault injected at each place in turn. A run must give the right answer
 * or the fault's own error, leave the connection fit for use, and leak nothing. */
#include "allocator.h"
#include "rig.h"
#include "spies.h"
#include "workload.h"

#include <string.h>

typedef struct {
    const char *name;
    int code;
    void (*arm)(sqlite3 *db, long nth);
    bool (*disarm)(void); /* returns whether the fault was reached */
} fault;

static bool is_same(const outcome *a, const outcome *b) {
    return a->code == b->code && a->digest == b->digest && strcmp(a->text, b->text) == 0;
}

static outcome right_outcome(const workload_statement *statement, const char *setup) {
    sqlite3 *const db = open_linked(setup);
    const outcome right = run(db, statement->sql);

    check(statement->error ? sqlite3_strglob(statement->error, right.text) == 0
                           : right.code == SQLITE_OK,
          "%s\n  without a fault: %s", statement->sql, right.text);
    sqlite3_close(db);
    return right;
}

/* SQLite loses the code, or the message, when it cannot allocate a message of its own. */
static bool reports(const fault *injected, const outcome *got, const outcome *right) {
    return got->code == injected->code ||
           (injected->code == SQLITE_NOMEM && got->code == SQLITE_ERROR &&
            right->code == SQLITE_ERROR && strcmp(got->text, sqlite3_errstr(SQLITE_ERROR)) == 0);
}

static void inject_everywhere(const fault *injected, const workload *part, size_t index,
                              const char *encoding) {
    const workload_statement *const statement = &part->statements[index];
    char setup[4000];
    const outcome right =
        right_outcome(statement, sqlite3_snprintf(sizeof setup, setup, "PRAGMA encoding = %Q; %s",
                                                  encoding, part->tables));
    const long blocks = live_blocks();
    bool reached = true, sound = true;

    for (long nth = 1; reached && sound; nth++) {
        sqlite3 *const db = open_linked(setup);
        injected->arm(db, nth);
        const outcome got = run(db, statement->sql);
        reached = injected->disarm();
        const outcome again = run(db, statement->sql);
        sqlite3_close(db);

        sound = check((is_same(&got, &right) || (reached && reports(injected, &got, &right))) &&
                          is_same(&again, &right) && live_blocks() == blocks,
                      "%s\n  %s %ld, %s: code %d, %s; then %s; %ld blocks lost", statement->sql,
                      injected->name, nth, encoding, got.code, got.text, again.text,
                      live_blocks() - blocks);
    }
}

static void fail_once(sqlite3 *db, long nth) {
    (void)db;
    fail_allocation(nth, false);
}

static void fail_for_good(sqlite3 *db, long nth) {
    (void)db;
    fail_allocation(nth, true);
}

/* In a UTF-16 database, reading any text allocates. The made texts are for UTF-8 only. */
void test_failed_allocations(long size) {
    static const fault once = {"allocation", SQLITE_NOMEM, fail_once, stop_failing};
    static const fault for_good = {"allocations from", SQLITE_NOMEM, fail_for_good, stop_failing};
    (void)size;

    for (const workload *part = workloads; part; part = part->next) {
        for (size_t i = 0; i < part->statement_count; i++) {
            inject_everywhere(&once, part, i, "UTF-8");
            inject_everywhere(&for_good, part, i, "UTF-8");
            if (!strstr(part->statements[i].sql, "repeat(") &&
                !strstr(part->statements[i].sql, "noise("))
                inject_everywhere(&once, part, i, "UTF-16");
        }
    }
}

static struct {
    sqlite3 *db;
    long chances_left;
    size_t loop_count;
    struct {
        const void *address;
        uint64_t steps;
    } loops[500];
} plot;

/* Each loop can be stopped at its steps 1, 2, 4, 8 and so on. */
static bool interrupt_in_turn(const void *loop) {
    size_t i = 0;
    while (i < plot.loop_count && plot.loops[i].address != loop)
        i++;
    require(i < COUNT_OF(plot.loops), "too many loops");
    plot.loop_count += i == plot.loop_count;
    plot.loops[i].address = loop;

    const uint64_t step = ++plot.loops[i].steps;
    if ((step & (step - 1)) != 0 || --plot.chances_left != 0)
        return false;
    sqlite3_interrupt(plot.db);
    return true;
}

static bool leave_alone(const void *loop) {
    (void)loop;
    return false;
}

static void plan_interrupt(sqlite3 *db, long nth) {
    memset(&plot, 0, sizeof plot);
    plot.db = db;
    plot.chances_left = nth;
    on_poll = interrupt_in_turn;
}

static bool was_interrupted(void) {
    on_poll = leave_alone;
    return plot.chances_left <= 0;
}

void test_stopped_loops(long size) {
    static const fault interrupt = {"interrupt", SQLITE_INTERRUPT, plan_interrupt, was_interrupted};
    (void)size;

    polls_eagerly = true;
    on_poll = leave_alone;
    for (const workload *part = workloads; part; part = part->next) {
        for (size_t i = 0; i < part->statement_count; i++)
            inject_everywhere(&interrupt, part, i, "UTF-8");
    }
}
