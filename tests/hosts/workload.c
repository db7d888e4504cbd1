/* The list of workloads. */
#include "workload.h"

#include <stdlib.h>
#include <string.h>

workload *workloads;

void enlist_workload(workload *added) {
    const char *const only = getenv("WORKLOAD");
    if (only && *only && strcmp(only, added->name) != 0)
        return;
    added->next = workloads;
    workloads = added;
}
