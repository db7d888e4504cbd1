/* Builds the index that plan.c has planned. */
#include "core/set/index.h"

#include "core/utf8.h"

/* A key's cells and nodes lie far apart, and each is likely a cache miss. */
enum { KEY_WORK = 256 };

static size_t cell_count(const rk_set_filter *filter) {
    return (size_t)1 << filter->cell_bits;
}

static bool lay_out_filter(rk_host *host, rk_set_filter *filter, const rk_class_plan *plan) {
    *filter = (rk_set_filter){
        .hasher = rk_narrow_hasher(host->hasher, plan->span - plan->planes + 1),
        .offset = plan->offset,
        .planes = plan->planes,
        .step = plan->step,
        .selector = plan->offset + plan->span - 1,
        .cell_bits = plan->cell_bits,
    };
    for (size_t half = 0; half < sizeof filter->first_bit; half++)
        filter->first_bit[half] =
            (uint8_t)(1 << half % (RK_SET_PLANES / plan->planes) * plan->planes);
    filter->cells = rk_allocate_filled(host, cell_count(filter), 1, 0xFF);
    return filter->cells;
}

static void add_to_filter(const rk_set_filter *filter, const uint8_t *key, size_t len) {
    const unsigned first_bit = filter->first_bit[key[filter->selector] & 0x0F];
    for (size_t j = 0; j < filter->planes; j++) {
        const size_t at = filter->offset + j;
        const uint64_t hash = rk_window_hash(&filter->hasher, key + at, len - at);
        filter->cells[hash >> (64 - filter->cell_bits)] &= (uint8_t) ~(first_bit << j);
    }
}

/* Copies come last added first, so each takes the head of the list from the one before. */
static void add_copy(rk_key *original, rk_key *copy, uint32_t number) {
    const uint32_t record = copy->record;
    copy->record = original->record;
    copy->next_copy = original->next_copy;
    original->record = record;
    original->next_copy = number;
    original->total++;
}

/* Adds a key to its `own` class, which comes after all those that are complete. */
static bool add_key(rk_host *host, rk_set_index *index, rk_class *own, uint32_t number) {
    const rk_keys *const keys = &index->keys;
    rk_key *const key = &keys->key[number];
    const rk_bytes bytes = {rk_key_bytes(keys, key), key->len};
    const size_t work = KEY_WORK + key->len;
    uint32_t shorter = rk_trie_add(host, &own->trie, keys, number);

    if (keys->key[shorter].len == key->len) {
        add_copy(&keys->key[shorter], key, number);
        return !rk_should_stop(host, work);
    }
    for (const rk_class *earlier = own; !shorter && earlier > index->classes;)
        shorter = rk_trie_find_one(host, &(--earlier)->trie, keys, bytes, &(int64_t){INT64_MAX});
    key->shorter = shorter;
    key->total = 1 + keys->key[shorter].total;
    index->key_bytes += key->len;
    index->starts_inside |= rk_is_continuation(bytes.data[0]);
    if (own->filter.cells)
        add_to_filter(&own->filter, bytes.data, bytes.len);
    else
        rk_set_sieve_add(&own->sieve, bytes.data, number);
    return !rk_should_stop(host, work);
}

static bool add_class(rk_host *host, rk_set_index *index, const rk_class_plan *plan) {
    rk_class *const own = &index->classes[index->class_count++];

    /* A small class of a large set is looked up often, so its table is kept sparse. */
    const size_t room = rk_max(plan->count, rk_min(4 * plan->count, index->keys.count / 16));

    own->trie = (rk_trie){.common = plan->common, .first_depth = index->keys.key[plan->first].len};
    if (!rk_trie_reserve(host, &own->trie, room))
        return false;
    if (plan->step == 0)
        memcpy(own->sieve.offset, plan->probes, sizeof plan->probes);
    else if (!lay_out_filter(host, &own->filter, plan))
        return false;
    for (size_t number = plan->first; number < plan->first + plan->count; number++) {
        if (!add_key(host, index, own, (uint32_t)number))
            return false;
    }
    return true;
}

static bool build_index(rk_host *host, rk_set_index *index, const rk_records *records) {
    rk_class_plan plans[RK_MAX_CLASSES];

    if (!rk_keys_make(host, &index->keys, records, index->options))
        return false;
    const size_t count = rk_plan_classes(host, &index->keys, plans);
    index->classes = rk_allocate_zeroed(host, count, sizeof *index->classes);
    for (size_t i = 0; i < count && host->status == RK_OK; i++)
        add_class(host, index, &plans[i]);
    return host->status == RK_OK;
}

rk_set_index *rk_set_index_build(rk_host *host, const rk_records *records, unsigned options) {
    rk_set_index *const index = rk_allocate_zeroed(host, 1, sizeof *index);
    if (!index)
        return NULL;
    index->options = options;
    if (build_index(host, index, records))
        return index;
    rk_set_index_free(host, index);
    return NULL;
}

void rk_set_index_free(const rk_host *host, rk_set_index *index) {
    for (size_t i = 0; i < index->class_count; i++) {
        rk_release(host, index->classes[i].trie.buckets);
        rk_release(host, index->classes[i].filter.cells);
    }
    rk_release(host, index->classes);
    rk_automaton_free(host, index->automaton);
    rk_keys_free(host, &index->keys);
    rk_release(host, index);
}
