/* Finds every occurrence of one pattern in a run of bytes, in order and in linear time.
 *
 * A search is prepared once and then started on any number of texts. It allocates nothing, and
 * what it learns about one text it uses on the next. */
#ifndef RK_CORE_SEARCH_H
#define RK_CORE_SEARCH_H

#include "core/hash.h"
#include "core/pattern/sieve.h"
#include "core/pattern/stride.h"

typedef struct {
    rk_host *host;
    rk_bytes pattern;

    const uint8_t *text;
    size_t next, until; /* the windows not yet looked at */
    size_t next_hit;
    size_t last_match; /* or SIZE_MAX */
    size_t period;     /* a distance at which the pattern is known to overlap itself, or 0 */

    /* The accounts by which search.c picks a stage. */
    uint64_t sieved, reviewed; /* windows since the last review, and before it */
    size_t waste;
    size_t looseness; /* of the first guesses for earlier patterns */
    uint64_t roll_left;
    size_t stride_credit, stride_pause;

    rk_sieve sieve;
    rk_hash_scan scan; /* its width is 0 until it is needed */
    rk_hits hits;      /* confirmed matches */
    rk_stride stride;
} rk_search;

void rk_search_init(rk_search *search, rk_host *host);

/* The pattern is not empty, and outlives the search. */
void rk_search_prepare(rk_search *search, rk_bytes pattern);

/* From this many windows on, it is worth choosing a stage. */
enum { RK_LONG_TEXT = 1 << 12 };

/* Confirms what the sieve found from `from` on, and keeps its accounts. */
void rk_search_check_sieved(rk_search *search, size_t from);

RK_SPECIALIZED void rk_search_sieve(rk_search *search, size_t until) {
    const rk_probes *const probes = &search->sieve.probes;
    const size_t from = search->next;

    search->next = search->host->kernels->sieve[probes->count - 1](probes, search->text, from,
                                                                   until, &search->hits);
    search->sieved += search->next - from;
    if (search->hits.count && probes->count < search->pattern.len)
        rk_search_check_sieved(search, from);
}

/* Starts on the windows of `text` that begin from `from` to before `until`. Returns false if it is
 * plain already that none matches: most texts are short rows without a match, and end here. */
RK_SPECIALIZED bool rk_search_start(rk_search *search, rk_bytes text, size_t from, size_t until) {
    const size_t width = search->pattern.len;

    until = text.len < width ? 0 : rk_min(until, text.len - width + 1);
    search->text = text.data;
    search->next = from;
    search->until = until;
    search->next_hit = search->hits.count = 0;
    search->hits.enough = 1;
    search->last_match = search->scan.offset = SIZE_MAX;
    if (from < until && until - from < RK_LONG_TEXT && !search->roll_left)
        rk_search_sieve(search, until);
    return search->hits.count > 0 || search->next < until;
}

/* Replaces the hits with the next ones. Returns false if there are none. */
bool rk_search_advance(rk_search *search);

static inline bool rk_search_next(rk_search *search, size_t *offset) {
    do {
        for (; search->next_hit < search->hits.count; search->next_hit++) {
            rk_hit *const hit = &search->hits.hit[search->next_hit];
            if (hit->starts) {
                *offset = hit->offset + rk_lowest_bit(hit->starts);
                hit->starts &= hit->starts - 1;
                return true;
            }
        }
    } while (rk_search_advance(search));
    return false;
}

/* Counts the matches of a search that was just started, and so ends it. */
static inline uint64_t rk_search_count(rk_search *search) {
    uint64_t count = 0;
    search->hits.enough = RK_MOST_ENOUGH;
    do
        count += search->host->kernels->count_hits(&search->hits);
    while (rk_search_advance(search));
    return count;
}

/* Drops the matches that start before `offset`. */
void rk_search_skip_to(rk_search *search, size_t offset);

#endif
