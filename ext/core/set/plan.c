/* The one place that picks a set's strategy.
 *
 * A filter sees no more of a key than the shortest in its class has. One class for all would let
 * a short key blind the filter, and every further class is another pass over the text. So this
 * estimates the cost of each division, in cycles per byte of text, and takes the cheapest. */
#include "core/set/plan.h"

#include "core/utf8.h"

enum {
    WIDEST_SPAN = RK_WIDE_WINDOW + RK_SET_PLANES - 1,
    SIEVE_GROUPS = 8,
    SIEVE_SPAN = 12, /* a character of three bytes for each probe */
    /* Between half this and this. More would be faster, and break 64 bytes a pattern. */
    CELLS_PER_KEY = 17,
    FEWEST_CELL_BITS = 12,
    CACHED_CELL_BITS = 19, /* half the L2 cache */
    CACHED_KEYS = 1024,
    SAMPLED_KEYS = 64,
    PAIR_BINS = 1024,
};

/* The lengths at which a class may start. */
static const size_t class_lengths[RK_MAX_CLASSES] = {1, 2, 3, 4, 5, 6, 8, 11, 16};

/* Those for which the kernel has a loop. */
static const struct {
    uint8_t step, planes;
} filter_shapes[] = {{1, 1}, {1, 2}, {1, 3}, {1, 4}, {1, 8}, {2, 2},
                     {2, 4}, {2, 6}, {2, 8}, {4, 4}, {4, 8}};

/* In cycles, as measured on AMD Zen 5. Only their proportions matter. */
static const double window_cost = 1;        /* to hash a window and read its cell */
static const double wide_window_cost = 1.4; /* the same, for more than 8 bytes */
static const double plane_cost = 1;         /* per vector */
static const double sieve_cost = 9;         /* per vector */
static const double plain_sieve_cost = 3;   /* per vector */
static const double miss_cost = 12;         /* to find that a start has no node in the trie */
static const double start_cost = 30;        /* to look a start up in a small trie, */
static const double doubling_cost = 6; /* and more for each doubling once it outgrows the caches */

typedef struct {
    const rk_host *host;
    const rk_keys *keys;
    /* The chance that text agrees with a key in so many bytes, if it is like the keys. */
    double agreement[WIDEST_SPAN + 1];
} set_planner;

static double at_most_one(double chance) {
    return chance < 1 ? chance : 1;
}

static double raised(double chance, size_t times) {
    double product = 1;
    while (times-- > 0)
        product *= chance;
    return product;
}

/* Goes by how often pairs of bytes recur near the ends of some keys. Single bytes would miss that
 * letters depend on their neighbours, and the starts of keys are often all alike. The first byte of
 * a character beyond ASCII tells next to nothing, so those are only counted. */
static void estimate_agreement(set_planner *planner) {
    const rk_keys *const keys = planner->keys;
    uint16_t seen[PAIR_BINS] = {0};
    size_t pairs = 0, recurrences = 0, leads = 0;

    for (size_t i = 1; i <= keys->count; i += 1 + keys->count / SAMPLED_KEYS) {
        const uint8_t *const bytes = rk_key_bytes(keys, &keys->key[i]);
        const size_t len = keys->key[i].len;
        for (size_t last = len - rk_min(len, 8), at = last + 1; at < len; at++) {
            if (bytes[at] >= 0xC0) {
                leads++;
                continue;
            }
            recurrences += seen[(bytes[last] * 37u + bytes[at]) % PAIR_BINS]++;
            pairs++;
            last = at;
        }
    }
    /* The constants stand in for a small sample, with the value for English. */
    const double pair_agreement = (double)(2 * recurrences + 4) / (double)(pairs * pairs + 512);
    double root = 0.25;
    for (int round = 0; round < 4; round++)
        root = (root + pair_agreement / root) / 2;
    planner->agreement[0] = 1;
    for (size_t len = 1, share = 0; len <= WIDEST_SPAN; len++) {
        const bool is_lead = (share += leads) > pairs + leads;
        share -= is_lead ? pairs + leads : 0;
        planner->agreement[len] = planner->agreement[len - 1] * (is_lead ? 1 : at_most_one(root));
    }
}

/* Of `proposals` per byte, more and more fall on the same start. */
static double cost_of_starts(const rk_class_plan *plan, double proposals) {
    const size_t doublings = rk_highest_bit(plan->count / CACHED_KEYS + 1);
    return (start_cost + doubling_cost * (double)doublings) * proposals / (1 + proposals);
}

static bool has_sieve(const rk_host *host) {
    return host->may_skip && host->kernels->vector_len >= 16; /* a word cannot look bytes up */
}

/* Of a sieve for just the bytes that all keys start with. At worst the text is a list of strings
 * like the keys, and the trie has to turn each one down. */
static double cost_of_common(const set_planner *planner, const rk_class_plan *plan) {
    const size_t usual_len = planner->keys->key[plan->first + plan->count / 2].len;
    const double passes = 1 / (double)usual_len + planner->agreement[RK_SET_PROBES];
    return plain_sieve_cost / (double)planner->host->kernels->vector_len + miss_cost * passes;
}

static double cost_of_sieve(const set_planner *planner, const rk_class_plan *plan) {
    const double per_group = (double)rk_max(plan->count, SIEVE_GROUPS) / SIEVE_GROUPS;
    const double probe_passes = at_most_one(per_group * planner->agreement[1]);
    const double passes = (double)rk_min(plan->count, SIEVE_GROUPS) *
                          raised(probe_passes, rk_min(plan->span, RK_SET_PROBES));
    return sieve_cost / (double)planner->host->kernels->vector_len + cost_of_starts(plan, passes);
}

static double cost_of_filter(const set_planner *planner, const rk_class_plan *plan) {
    const double keys = (double)plan->count;
    const size_t width = plan->span - plan->planes + 1;
    const size_t windows = plan->planes / plan->step;
    const size_t groups = RK_SET_PLANES / plan->planes;
    const double by_collision = keys / (double)(groups << plan->cell_bits);
    /* Windows may pass each for another key, or all for one whose seen bytes the text has. */
    const double passes = raised(by_collision + keys * planner->agreement[width], windows) +
                          keys * planner->agreement[plan->span - plan->step + 1];

    return (width > 8 ? wide_window_cost : window_cost) / (double)plan->step +
           plane_cost * (double)plan->planes / (double)planner->host->kernels->vector_len +
           cost_of_starts(plan, passes);
}

static void keep_cheaper(rk_class_plan *best, double *best_cost, const rk_class_plan *plan,
                         double cost) {
    if (cost < *best_cost) {
        *best = *plan;
        *best_cost = cost;
    }
}

/* The short keys of a large set are few and get most of the proposals, so they have cells out of
 * proportion, at little cost. Beyond the cache, half the cells are faster than fewer proposals. */
static unsigned cell_bits_for(const set_planner *planner, size_t count) {
    const size_t room = rk_max(count, rk_min(8 * count, planner->keys->count / 8));
    const size_t bits = rk_max(rk_highest_bit(CELLS_PER_KEY * room), FEWEST_CELL_BITS);
    return (unsigned)(bits > CACHED_CELL_BITS ? bits - 1 : bits);
}

/* Picks the filter for the keys of `*best`, out of `usable` bytes of each. Returns its cost. */
static double pick_filter(const set_planner *planner, rk_class_plan *best, size_t usable) {
    const rk_host *const host = planner->host;
    rk_class_plan plan = *best;
    double best_cost = 1e9;

    plan.span = rk_min(usable, SIEVE_SPAN);
    if (has_sieve(host))
        keep_cheaper(best, &best_cost, &plan, cost_of_sieve(planner, &plan));
    plan.cell_bits = cell_bits_for(planner, plan.count);
    for (size_t i = 0; i < RK_COUNT_OF(filter_shapes); i++) {
        plan.step = filter_shapes[i].step;
        plan.planes = filter_shapes[i].planes;
        if (plan.planes > usable || (plan.step > 1 && !host->may_skip))
            continue;
        for (size_t width = 8; width <= RK_WIDE_WINDOW; width += 8) {
            plan.span = rk_min(usable, width + plan.planes - 1);
            keep_cheaper(best, &best_cost, &plan, cost_of_filter(planner, &plan));
            if (plan.span == usable)
                break;
        }
    }
    return best_cost;
}

static size_t common_prefix_of(rk_host *host, const rk_keys *keys, const rk_class_plan *plan) {
    const rk_key *const key = keys->key + plan->first;
    size_t common = plan->count > 1 ? key[0].len : 0;

    for (size_t i = 1; i < plan->count && common > 0 && !rk_should_stop(host, 8 + common / 8); i++)
        common = host->kernels->common_prefix(rk_key_bytes(keys, key), rk_key_bytes(keys, key + i),
                                              common);
    return common;
}

/* Whether most of some keys have eight bytes at `offset` that another of them has too. */
static bool are_alike_at(const rk_keys *keys, const rk_class_plan *plan, size_t offset) {
    uint64_t seen[1 << 4] = {0};
    size_t sampled = 0, repeats = 0;

    for (size_t i = 0; i < plan->count; i += 1 + plan->count / SAMPLED_KEYS, sampled++) {
        const uint64_t word = rk_load8(rk_key_bytes(keys, &keys->key[plan->first + i]) + offset);
        const uint64_t hash = word * RK_GOLDEN >> (64 - 4 - 6);
        repeats += seen[hash / 64] >> hash % 64 & 1;
        seen[hash / 64] |= (uint64_t)1 << hash % 64;
    }
    return 2 * repeats > sampled;
}

/* Where the filter best looks: past what all keys start with, and past what many have in common, as
 * do the pages of a few sites, if they differ further on. */
static size_t telling_offset(const rk_keys *keys, const rk_class_plan *plan) {
    enum {
        FEWEST_USABLE = 6, /* common bytes too rule out the text that lacks them */
        FURTHEST = 256,
    };
    const size_t shortest = keys->key[plan->first].len;
    const size_t first = rk_min(plan->common, shortest - rk_min(shortest, FEWEST_USABLE));

    for (size_t at = first; shortest > first + 8 && at < rk_min(shortest, first + FURTHEST);
         at += 8) {
        if (!are_alike_at(keys, plan, rk_min(at, shortest - 8)))
            return rk_min(at, shortest - 8);
    }
    return first;
}

/* The probes are spread evenly. Each then moves towards the end of its character in a typical
 * `key`, where the characters of one script differ most. */
static void spread_probes(rk_class_plan *plan, const uint8_t *key) {
    for (size_t p = RK_SET_PROBES, end = plan->offset + plan->span; p-- > 0;) {
        size_t at = plan->offset + p * (plan->span - 1) / (RK_SET_PROBES - 1);
        while (at + 1 < end && rk_is_continuation(key[at + 1]))
            at++;
        plan->probes[p] = end = at;
    }
}

/* Whether a run of zeros or spaces, or of a short string, would pass at place after place. */
static bool passes_runs(const rk_class_plan *plan, const uint8_t *key) {
    const uint8_t *const seen = key + plan->offset;
    bool is_uniform = true;

    for (size_t period = 1; period <= plan->span / 2; period++) {
        if (memcmp(seen, seen + period, plan->span - period) == 0)
            return true;
    }
    for (size_t p = 1; p < RK_SET_PROBES; p++)
        is_uniform &= key[plan->probes[p]] == key[plan->probes[0]];
    return is_uniform;
}

/* A class gets a filter for bytes in which its keys differ, or a sieve for those that they all
 * start with. */
static void place_filter(rk_host *host, const set_planner *planner, rk_class_plan *plan) {
    const rk_key *const shortest = &planner->keys->key[plan->first];
    const uint8_t *const bytes = rk_key_bytes(planner->keys, shortest);
    const size_t common = plan->common = common_prefix_of(host, planner->keys, plan);
    rk_class_plan by_common = *plan;

    plan->offset = telling_offset(planner->keys, plan);
    const double cost = pick_filter(planner, plan, shortest->len - plan->offset);
    spread_probes(plan, bytes);
    if (common < RK_SET_PROBES || !has_sieve(host) || cost <= cost_of_common(planner, plan))
        return;
    by_common.span = rk_min(common, RK_BLOCK);
    by_common.offset = common - by_common.span;
    spread_probes(&by_common, bytes);
    if (!passes_runs(&by_common, bytes))
        *plan = by_common;
}

/* The number of the first key with at least `len` bytes, or one past the last. */
static size_t first_key_from(const rk_keys *keys, size_t len) {
    size_t low = 1, high = keys->count + 1;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (keys->key[middle].len < len)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

size_t rk_plan_classes(rk_host *host, const rk_keys *keys, rk_class_plan plans[RK_MAX_CLASSES]) {
    set_planner planner = {.host = host, .keys = keys};
    estimate_agreement(&planner);

    /* The keys at which a class may start, and one past the last key. */
    size_t cut[RK_MAX_CLASSES + 1] = {1}, last = 0;
    for (size_t i = 1; i <= RK_MAX_CLASSES; i++) {
        const size_t first = first_key_from(keys, i < RK_MAX_CLASSES ? class_lengths[i] : SIZE_MAX);
        if (first > cut[last])
            cut[++last] = first;
    }

    /* For the keys from each cut on: the least cost, and where the first class then ends. */
    double cost[RK_MAX_CLASSES + 1] = {0};
    size_t end[RK_MAX_CLASSES] = {0};
    for (size_t from = last; from-- > 0;) {
        for (size_t to = last; to > from; to--) {
            rk_class_plan plan = {.first = cut[from], .count = cut[to] - cut[from]};
            const double total = pick_filter(&planner, &plan, keys->key[plan.first].len) + cost[to];
            if (to == last || total < cost[from]) {
                cost[from] = total;
                end[from] = to;
            }
        }
    }

    size_t count = 0;
    for (size_t from = 0; from < last; from = end[from], count++) {
        plans[count] = (rk_class_plan){.first = cut[from], .count = cut[end[from]] - cut[from]};
        place_filter(host, &planner, &plans[count]);
    }
    return count;
}
