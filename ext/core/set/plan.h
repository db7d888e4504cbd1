/* Divides a set's keys into classes by length, and picks the filter for each. */
#ifndef RK_CORE_SET_PLAN_H
#define RK_CORE_SET_PLAN_H

#include "core/set/keys.h"

enum { RK_MAX_CLASSES = 9 };

typedef struct {
    size_t first, count;          /* its keys */
    size_t common;                /* bytes that they all start with */
    size_t offset;                /* of the bytes of each key that the filter looks at */
    size_t span;                  /* how many those are */
    size_t step;                  /* of the hash filter; 0 for the sieve */
    size_t probes[RK_SET_PROBES]; /* the offsets that the sieve looks at */
    size_t planes;
    unsigned cell_bits;
} rk_class_plan;

/* Fills `plans`, the shortest keys first, and returns how many there are. */
size_t rk_plan_classes(rk_host *host, const rk_keys *keys, rk_class_plan plans[RK_MAX_CLASSES]);

#endif
