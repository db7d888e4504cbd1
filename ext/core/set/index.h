/* What searching a set needs, for one way of folding: its keys, in classes by length, and for each
 * class a filter that proposes starts and a trie that confirms them. */
#ifndef RK_CORE_SET_INDEX_H
#define RK_CORE_SET_INDEX_H

#include "core/set/automaton.h"
#include "core/set/plan.h"
#include "core/set/trie.h"

typedef struct {
    rk_trie trie;
    rk_set_filter filter; /* without cells if the class uses the sieve */
    rk_set_sieve sieve;
} rk_class;

typedef struct rk_set_index rk_set_index;
struct rk_set_index {
    rk_set_index *next;
    unsigned options;
    rk_keys keys;
    size_t key_bytes;
    bool starts_inside; /* some key starts with a continuation byte */
    size_t class_count;
    rk_class *classes; /* the shortest keys first */

    /* The accounts by which scan.c turns to the automaton. */
    int64_t debt;
    uint64_t automaton_left;
    rk_automaton *automaton; /* NULL until it is needed */
};

/* NULL on failure. The index points into the records. */
rk_set_index *rk_set_index_build(rk_host *host, const rk_records *records, unsigned options);

void rk_set_index_free(const rk_host *host, rk_set_index *index);

#endif
