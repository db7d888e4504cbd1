/* Tests that need a host of their own:  hosts NAME [SIZE] */
#include "allocator.h"
#include "rig.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *name;
    host_test *run;
    bool watches_memory;
} tests[] = {
    {"failed-allocations", test_failed_allocations, true},
    {"failed-loads", test_failed_loads, true},
    {"stopped-loops", test_stopped_loops, true},
    {"loading", test_loading, true},
    {"index-faults", test_index_faults, true},
    {"killed-writers", test_killed_writers, false},
    {"index-building", test_index_building, false},
    {"costs", test_costs, false},
    {"threads", test_threads, false},
    {"latency", test_latency, false},
    {"limits", test_limits, false},
    {"large-limits", test_large_limits, false},
};

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, BUFSIZ);
    for (size_t i = 0; argc > 1 && i < COUNT_OF(tests); i++) {
        if (strcmp(argv[1], tests[i].name) != 0)
            continue;
        if (tests[i].watches_memory)
            install_allocator();
        start_sqlite();
        tests[i].run(argc > 2 ? strtol(argv[2], NULL, 10) : 0);
        return finish_checks(tests[i].name);
    }
    printf("usage: hosts NAME [SIZE], where NAME is one of");
    for (size_t i = 0; i < COUNT_OF(tests); i++)
        printf(" %s", tests[i].name);
    printf("\n");
    return 2;
}
