/* A set's list of indexes. */
#include "core/set/set.h"

#include "core/fold.h"

rk_set_index *rk_set_index_for(rk_host *host, rk_set *set, unsigned options) {
    options = options & RK_FOLDING ? options & (RK_FOLDING | RK_BYTES) : 0;
    for (rk_set_index *index = set->indexes; index; index = index->next) {
        if (index->options == options)
            return index;
    }

    if (!set->indexes) /* whose keys would point into the records */
        rk_records_trim(host, &set->records);
    rk_set_index *const index = rk_set_index_build(host, &set->records, options);
    if (!index)
        return NULL;
    index->next = set->indexes;
    return set->indexes = index;
}

void rk_set_free_indexes(const rk_host *host, rk_set *set) {
    for (rk_set_index *index; (index = set->indexes) != NULL;) {
        set->indexes = index->next;
        rk_set_index_free(host, index);
    }
}

void rk_set_free(const rk_host *host, rk_set *set) {
    rk_set_free_indexes(host, set);
    rk_release(host, set->records.bytes);
}
