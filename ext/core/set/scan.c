/* The search for a set, a batch of places at a time. Each class's filter proposes starts, and its
 * trie looks them up. That is paid from an allowance per byte of text; a search that runs deep into
 * debt hands over to the automaton for a while.
 *
 * Many look-ups at once cost less each. But a caller that wants disjoint matches may pass over most
 * of them, and then gets lazy batches, which look up only the places that it comes to. */
#include "core/set/scan.h"

enum {
    /* Per byte, in the units of rk_should_stop: about what the automaton would take, which is less
     * if it fits the cache. Dense matches in ordinary text take a tenth of the larger one. */
    ALLOWANCE = 64,
    CACHED_ALLOWANCE = 16,
    CACHED_KEY_BYTES = 1 << 16,
    BUILDING_WORK_PER_BYTE = 16,
    SMALL_DEBT = 1 << 18,
    /* The automaton runs for enough steps to pay for the debt of the next try. */
    MIN_AUTOMATON_RUN = 1 << 20,
    AUTOMATON_RUN_PER_KEY_BYTE = 8,
    /* Batches may start short, and grow. */
    LEAST_USED = 2,
    BATCH_GROWTH = 4,
    START_WORK = 8,
    /* Batches turn lazy once half of the starts were skipped, and enough more to pay for that. */
    LEAST_SKIPPED = 4,
    /* After so many, a short batch of the other kind shows whether they still pay. */
    LAZY_BATCHES = 256,
    TRIAL_BATCH = 2 * RK_BLOCK,
};

void rk_set_scan_free(rk_set_scan *scan) {
    rk_release(scan->host, scan->found.start);
    rk_release(scan->host, scan->added.start);
}

/* How many places in the text leave room for `len` bytes. */
static size_t places_for(rk_bytes text, size_t len) {
    return text.len < len ? 0 : text.len - len + 1;
}

static size_t batch_after(size_t len) {
    return rk_min(len, RK_SET_BATCH / BATCH_GROWTH) * BATCH_GROWTH;
}

void rk_set_scan_start(rk_set_scan *scan, rk_bytes text, size_t from, size_t until) {
    /* A caller that left the last text early will likely want as little of this one. */
    const size_t used = scan->next < scan->until ? scan->next - scan->from : RK_SET_BATCH;

    scan->batch_len = batch_after(rk_max(used, LEAST_USED));
    scan->text = text;
    scan->from = scan->next = scan->batch_end = from;
    scan->until = rk_min(until, places_for(text, scan->index->classes[0].trie.first_depth));
    scan->found.count = 0;
    scan->waiting = 0;
}

/* Merges `count` ascending starts into those that are found, which have room. Where both have a
 * place, the one found earlier is the longer key, and is reported in place of the other. */
static void merge_starts(rk_key_starts *found, const rk_key_start *added, size_t count) {
    rk_key_start *const start = found->start;
    size_t old = found->count, taken = 0;

    found->count += count;
    while (old > 0 && taken < count) {
        const bool is_old = start[old - 1].place <= added[taken].place;
        start[old + count - taken - 1] = *(is_old ? &start[old - 1] : &added[taken]);
        old -= is_old;
        taken += !is_old;
    }
    for (; taken < count; taken++)
        start[count - taken - 1] = added[taken];
}

/* Lists the places among the first `len` at which a key of the class may start. */
static size_t propose_starts(const rk_host *host, const rk_class *own, rk_bytes text, size_t len,
                             uint16_t *places) {
    const size_t count = rk_min(len, places_for(text, own->trie.first_depth));

    if (count == 0)
        return 0;
    return own->filter.cells
               ? host->kernels->set_filter(&own->filter, text.data, text.len, count, places)
               : host->kernels->set_sieve(&own->sieve, text.data, count, places);
}

/* Adds a class's starts among the first `len` places. Returns false if it gives up. */
static bool search_class(rk_set_scan *scan, const rk_class *own, rk_bytes text, size_t len,
                         int64_t *credit) {
    rk_host *const host = scan->host;
    rk_key_starts *const found = &scan->found, *const added = &scan->added;
    uint16_t places[RK_SET_BATCH + RK_BLOCK];
    const size_t count = propose_starts(host, own, text, len, places);

    if (count == 0)
        return !rk_should_stop(host, len);
    rk_trie_find(host, &own->trie, &scan->index->keys, text, places, count, added, credit);
    if (added->count > 0 && rk_key_starts_reserve(host, found, found->count + added->count))
        merge_starts(found, added->start, added->count);
    return !rk_should_stop(host, len + START_WORK * count) && *credit >= 0;
}

static int64_t debt_limit(const rk_set_index *index) {
    return SMALL_DEBT + (index->automaton ? 0 : (int64_t)index->key_bytes * BUILDING_WORK_PER_BYTE);
}

/* What look-ups may cost, with the allowance for `len` more bytes. */
static int64_t credit_for(const rk_set_index *index, size_t len) {
    const size_t allowance = index->key_bytes <= CACHED_KEY_BYTES ? CACHED_ALLOWANCE : ALLOWANCE;
    return debt_limit(index) - index->debt + (int64_t)(len * allowance);
}

/* Books the credit that is left. If it is overdrawn, the automaton takes over. */
static void settle_debt(rk_set_index *index, int64_t credit) {
    const int64_t limit = debt_limit(index);

    index->debt = credit >= 0 && credit < limit ? limit - credit : 0;
    if (credit < 0)
        index->automaton_left =
            MIN_AUTOMATON_RUN + (uint64_t)AUTOMATON_RUN_PER_KEY_BYTE * rk_longest_key(&index->keys);
}

/* These three make a batch of the first of `left` places in `text`, and return how many those are.
 * That is 0 if they give up. */

static size_t search_by_filters(rk_set_scan *scan, rk_bytes text, size_t left) {
    rk_set_index *const index = scan->index;
    const size_t len = rk_min(left, scan->batch_len);
    int64_t credit = credit_for(index, len);
    bool goes_on = true;

    for (size_t i = index->class_count; goes_on && i-- > 0;)
        goes_on = search_class(scan, &index->classes[i], text, len, &credit);
    settle_debt(index, credit);
    if (!goes_on)
        return 0;
    scan->batch_len = batch_after(scan->batch_len);
    return len;
}

/* It leaves out the last places of the text, from which a look-up would read too far. */
static size_t search_lazily(rk_set_scan *scan, rk_bytes text, size_t left) {
    rk_set_index *const index = scan->index;
    const size_t len = rk_min(left, rk_min(RK_BLOCK, places_for(text, RK_KEY_PADDING)));

    for (size_t i = 0; i < index->class_count; i++) {
        uint16_t places[2 * RK_BLOCK];
        const size_t count = propose_starts(scan->host, &index->classes[i], text, len, places);
        uint64_t proposed = 0;

        for (size_t at = 0; at < count; at++)
            proposed |= (uint64_t)1 << places[at];
        scan->proposed[i] = proposed;
        scan->waiting |= proposed;
    }
    scan->lazy_batches = scan->waiting ? scan->lazy_batches - 1 : 0;
    scan->batch_len = TRIAL_BATCH;
    settle_debt(index, credit_for(index, len));
    return len;
}

/* The automaton reads the longest key's length beyond the batch, so a batch is at least as long. */
static size_t search_by_automaton(rk_set_scan *scan, rk_bytes text, size_t left) {
    rk_set_index *const index = scan->index;
    const size_t reach = rk_longest_key(&index->keys);
    const size_t len = rk_min(left, rk_max(RK_SET_BATCH, reach));
    size_t steps = 1 + len / RK_BLOCK; /* skipping a block takes about one */

    if (!index->automaton)
        index->automaton = rk_automaton_build(scan->host, &index->keys);
    text.len = rk_min(text.len, len + reach - 1);
    if (!index->automaton ||
        !rk_automaton_run(scan->host, index->automaton, text, len, &scan->found, &steps))
        return 0;
    index->automaton_left -= steps < index->automaton_left ? steps : index->automaton_left;
    return len;
}

static rk_bytes text_from(const rk_set_scan *scan, size_t offset) {
    return (rk_bytes){scan->text.data + offset, scan->text.len - offset};
}

/* Finds the next start in a lazy batch. If it gives up, it drops the rest of the batch. */
static void look_up_waiting(rk_set_scan *scan) {
    rk_set_index *const index = scan->index;
    const int64_t before = credit_for(index, 0);
    int64_t credit = before;
    uint32_t key = 0;
    size_t place = 0;

    scan->waiting &= ~rk_low_bits(rk_min(scan->next - scan->batch, RK_BLOCK));
    for (; scan->waiting && !key && credit >= 0; scan->waiting &= scan->waiting - 1) {
        place = rk_lowest_bit(scan->waiting);
        for (size_t i = index->class_count; !key && i-- > 0;) {
            if (scan->proposed[i] >> place & 1)
                key = rk_trie_find_one(scan->host, &index->classes[i].trie, &index->keys,
                                       text_from(scan, scan->batch + place), &credit);
        }
    }
    settle_debt(index, credit);
    if (credit < 0 || rk_should_stop(scan->host, (size_t)(before - credit))) {
        scan->batch_end = scan->next;
        scan->waiting = 0;
    } else if (key) {
        /* There is room, since only a batch with starts makes the next ones lazy. */
        scan->found.start[scan->found.count++] = (rk_key_start){(uint32_t)place, key};
    }
}

static bool start_batch(rk_set_scan *scan) {
    if (scan->skipped >= scan->listed / 2 + LEAST_SKIPPED)
        scan->lazy_batches = LAZY_BATCHES;
    scan->next = scan->batch = rk_max(scan->next, scan->batch_end);
    if (scan->batch >= scan->until || scan->host->status != RK_OK)
        return false;

    const rk_bytes text = text_from(scan, scan->batch);
    const size_t left = scan->until - scan->batch;
    size_t len;
    if (scan->index->automaton_left > 0)
        len = search_by_automaton(scan, text, left);
    else if (scan->lazy_batches > 0 && text.len >= RK_KEY_PADDING)
        len = search_lazily(scan, text, left);
    else
        len = search_by_filters(scan, text, left);
    scan->batch_end = scan->batch + len;
    if (len == 0)
        scan->found.count = 0;
    scan->listed = scan->found.count;
    scan->skipped = 0;
    return true;
}

bool rk_set_scan_advance(rk_set_scan *scan) {
    while (scan->found.count == 0) {
        if (scan->waiting)
            look_up_waiting(scan);
        else if (!start_batch(scan))
            return false;
    }
    return true;
}
