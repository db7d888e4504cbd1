/* Plays each scene with a fault at one point after another. It must end well or with the fault's
 * own error. Whatever is left of a transaction is then committed, as a careless program would. The
 * table must be as before or as after, the index sound, and a second try must succeed. */
#define _POSIX_C_SOURCE 200809L
#include "../allocator.h"
#include "../spies.h"
#include "disk.h"
#include "scenes.h"

#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { DEFAULT_POINTS = 12 };

/* So small a cache makes SQLite read and write in the middle of our work. */
#define SMALL_CACHE "PRAGMA cache_size = 4"

typedef enum { DISK, ALLOCATION, OUR_ALLOCATION, STATEMENT, LOOP } place;

enum { DEATH = -1 }; /* in place of an error code */

typedef struct {
    const char *name;
    place place;
    int code;
    bool lasts; /* every later point fails too */
} fault;

static const fault faults[] = {
    {"I/O error", DISK, SQLITE_IOERR, false},
    {"I/O errors from", DISK, SQLITE_IOERR, true},
    {"full disk from", DISK, SQLITE_FULL, true},
    {"death at write", DISK, DEATH, false},
    {"allocation", ALLOCATION, SQLITE_NOMEM, false},
    {"allocations from", ALLOCATION, SQLITE_NOMEM, true},
    {"our allocation", OUR_ALLOCATION, SQLITE_NOMEM, false},
    {"interrupt at instruction", STATEMENT, SQLITE_INTERRUPT, false},
    {"interrupt in loop", LOOP, SQLITE_INTERRUPT, false},
};

typedef struct {
    const fault *injected;
    long points, nth;
    sqlite3 *db;
    bool fails_allocations;
    uint32_t steps[1021]; /* of each loop, by its address */
} plan;

static plan plot;

/* Counts a point at which the fault could strike, and tells whether it does. */
static bool strikes(void) {
    return ++plot.points == plot.nth || (plot.points > plot.nth && plot.injected->lasts);
}

static int fail_disk(disk_operation operation) {
    if (plot.injected->code == SQLITE_FULL)
        return operation == DISK_GROW && strikes() ? SQLITE_FULL : SQLITE_OK;
    if (plot.injected->code == DEATH)
        return operation != DISK_READ && strikes() ? raise(SIGKILL) : SQLITE_OK;
    return !strikes() ? SQLITE_OK : operation == DISK_READ ? SQLITE_IOERR_READ : SQLITE_IOERR_WRITE;
}

static sqlite3_mem_methods allocator;

static void *allocate_or_fail(int size) {
    return plot.fails_allocations && strikes() ? NULL : allocator.xMalloc(size);
}

static void *reallocate_or_fail(void *memory, int size) {
    return plot.fails_allocations && strikes() ? NULL : allocator.xRealloc(memory, size);
}

static void wrap_allocator(void) {
    sqlite3_shutdown();
    sqlite3_config(SQLITE_CONFIG_GETMALLOC, &allocator);
    sqlite3_mem_methods wrapped = allocator;
    wrapped.xMalloc = allocate_or_fail;
    wrapped.xRealloc = reallocate_or_fail;
    require(sqlite3_config(SQLITE_CONFIG_MALLOC, &wrapped) == SQLITE_OK, "wrapping the allocator");
}

/* These are few among SQLite's, and so get a turn of their own. */
static void *reallocate_ours_or_fail(void *memory, sqlite3_uint64 size) {
    return strikes() ? NULL : sqlite3_realloc64(memory, size);
}

static void *allocate_ours_or_fail(sqlite3_uint64 size) {
    return reallocate_ours_or_fail(NULL, size);
}

static int interrupt_statement(void *data) {
    (void)data;
    if (strikes())
        sqlite3_interrupt(plot.db);
    return 0;
}

/* A loop is stopped at its steps 1, 2, 4 and so on, or else the longest would take every turn. */
static bool interrupt_loop(const void *loop) {
    const uint32_t step = ++plot.steps[(uintptr_t)loop % COUNT_OF(plot.steps)];
    if ((step & (step - 1)) == 0)
        interrupt_statement(NULL);
    return plot.points >= plot.nth;
}

/* Leaves the connection open in the plot. */
static outcome play(const scene *played, const fault *injected, long nth) {
    const place where = injected->place;
    const sqlite3_api_routines usual = routines;

    polls_eagerly = where == LOOP;
    plot = (plan){.injected = injected, .nth = nth, .db = open_on_disk(SMALL_CACHE)};
    plot.fails_allocations = where == ALLOCATION;
    on_disk = where == DISK ? fail_disk : NULL;
    on_poll = where == LOOP ? interrupt_loop : NULL;
    sqlite3_progress_handler(plot.db, where == STATEMENT, interrupt_statement, NULL);
    if (where == OUR_ALLOCATION) {
        routines.malloc64 = allocate_ours_or_fail;
        routines.realloc64 = reallocate_ours_or_fail;
    }
    const outcome got = run_script(plot.db, played->script);

    polls_eagerly = plot.fails_allocations = false;
    on_disk = NULL;
    on_poll = NULL;
    sqlite3_progress_handler(plot.db, 0, NULL, NULL);
    routines = usual;
    run(plot.db, "PRAGMA cache_size = 1000");
    return got;
}

static outcome play_in_child(const scene *played, const fault *injected, long nth) {
    int status = 0;
    const pid_t child = fork();

    if (child == 0)
        _exit(play(played, injected, nth).code);
    require(child > 0 && waitpid(child, &status, 0) == child, "running a child");
    plot.db = open_on_disk("");
    const bool was_killed = WIFSIGNALED(status) && WTERMSIG(status) == SIGKILL;
    return (outcome){.code = was_killed ? DEATH : SQLITE_ERROR, .text = "no death"};
}

/* ALTER TABLE turns some errors into messages of its own. */
static bool reports(const fault *injected, const outcome *got) {
    return got->code == injected->code ||
           (got->code == SQLITE_ERROR && strstr(got->text, "error in "));
}

typedef struct {
    uint64_t before, after, answer;
} expectation;

static bool check_point(const scene *played, const fault *injected, long nth,
                        const expectation *right) {
    char when[200];
    sqlite3_snprintf(sizeof when, when, "%s, %s %ld", played->name, injected->name, nth);
    restore_file();
    const long blocks = live_blocks();
    const outcome got = (injected->code == DEATH ? play_in_child : play)(played, injected, nth);
    sqlite3 *const db = plot.db;

    bool sound =
        check(got.code == SQLITE_OK ? got.digest == right->answer : reports(injected, &got),
              "%s: code %d, %s", when, got.code, got.text);
    sound &= sqlite3_get_autocommit(db) || check_answer(db, "COMMIT", "");
    const uint64_t state = state_of(db);
    sound &= check(state == right->after || (state == right->before && got.code != SQLITE_OK),
                   "%s: the table or the schema is half changed", when) &&
             check_soundness(db, when);
    if (sound && state == right->before) {
        const outcome again = run_script(db, played->script);
        sound = check(again.code == SQLITE_OK && again.digest == right->answer &&
                          state_of(db) == right->after,
                      "%s: a second try gave %s", when, again.text) &&
                check_soundness(db, when);
    }
    sqlite3_close(db);
    return sound &&
           check(live_blocks() == blocks, "%s: %ld blocks lost", when, live_blocks() - blocks);
}

/* Tries `most` points, spread over all that a run without a fault passes. */
static void inject(const scene *played, const fault *injected, uint64_t before, long most) {
    restore_file();
    const outcome plain = play(played, injected, LONG_MAX);
    const expectation right = {before, state_of(plot.db), plain.digest};
    const long points = plot.points, tries = points < most ? points : most;

    bool sound = check(plain.code == SQLITE_OK, "%s: %s", played->name, plain.text);
    sqlite3_close(plot.db);
    for (long i = 1; sound && i <= tries; i++)
        sound = check_point(played, injected, (long)((int64_t)points * i / tries), &right);
}

void test_index_faults(long points) {
    const char *const only = getenv("SCENE");

    wrap_allocator();
    install_disk();
    for (const scene *played = scenes; played < scenes + scene_count; played++) {
        if (only && *only && strcmp(only, played->name) != 0)
            continue;
        delete_file();
        sqlite3 *const db = open_on_disk(played->setup);
        const uint64_t before = state_of(db);
        sqlite3_close(db);
        save_file();
        for (size_t i = 0; i < COUNT_OF(faults); i++)
            inject(played, &faults[i], before, points ? points : DEFAULT_POINTS);
    }
}
