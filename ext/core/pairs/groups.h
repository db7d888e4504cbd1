/* Gathers the windows of a collection that have the same characters into groups, and lists the
 * documents that hold each group that counts. */
#ifndef RK_CORE_PAIRS_GROUPS_H
#define RK_CORE_PAIRS_GROUPS_H

#include "core/pairs/excerpts.h"

/* A list of holders. Neighbouring groups that have the same holders have the same `first`. */
typedef struct {
    uint32_t first, count;
} rk_group;

/* Zero it before its first use. */
typedef struct {
    rk_excerpts excerpts;
    uint32_t *of_window; /* its group, or 0 unless it counts and another document holds it */
    rk_group *group;     /* from 1 on */
    size_t count;
    uint32_t *holders;   /* documents, ascending in each list */
    size_t largest;      /* the longest list's length */
    uint64_t most_pairs; /* that the lists can make */
} rk_groups;

static inline uint64_t rk_pairs_among(uint64_t documents) {
    return documents * (documents - 1) / 2;
}

/* Asks for the groups and the holders of the windows that come after this one. Unless it is
 * inlined, GCC takes it for a call without effect. */
RK_SPECIALIZED void rk_groups_look_ahead(const rk_groups *groups, size_t window) {
    enum { DISTANCE = 32 };
    if (window + 2 * DISTANCE >= groups->excerpts.window_end)
        return;
    rk_prefetch(&groups->group[groups->of_window[window + 2 * DISTANCE]], 0);
    rk_prefetch(&groups->holders[groups->group[groups->of_window[window + DISTANCE]].first], 0);
}

void rk_groups_free(const rk_host *host, rk_groups *groups);

/* A window counts unless a template holds it, or more than `most` documents do. */
bool rk_groups_find(rk_groups *groups, const rk_collection *collection, uint64_t most);

#endif
