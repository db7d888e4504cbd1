/* The choice of probes. There is no table of letter frequencies: the text itself says what is
 * rare in it, once a guess has turned out badly. */
#include "core/pattern/sieve.h"

enum {
    SHORT_PATTERN = 3, /* up to here, comparing every byte costs less than confirming */
    SAMPLE_LEN = 1024,
};

static void add_probe(rk_probes *probes, rk_bytes pattern, size_t offset) {
    size_t place = probes->count++;
    if (place > 0 && offset < probes->offset[0]) {
        probes->offset[place] = probes->offset[0];
        probes->byte[place] = probes->byte[0];
        place = 0;
    }
    probes->offset[place] = offset;
    probes->byte[place] = pattern.data[offset];
}

/* The letters of a script share their first UTF-8 byte, so it tells little. */
static size_t telling_offset(rk_bytes pattern, size_t offset) {
    return offset + (pattern.data[offset] >= 0xC0);
}

void rk_sieve_prepare(rk_sieve *sieve, rk_bytes pattern, size_t count) {
    const size_t last = rk_min(pattern.len, RK_BLOCK) - 1;

    sieve->sampled = sieve->focus = sieve->probes.count = 0;
    if (pattern.len <= rk_max(count, SHORT_PATTERN)) {
        for (size_t offset = 0; offset < pattern.len; offset++)
            add_probe(&sieve->probes, pattern, offset);
        return;
    }
    add_probe(&sieve->probes, pattern, telling_offset(pattern, 0));
    add_probe(&sieve->probes, pattern, last);
    for (size_t i = 1; i + 1 < count; i++)
        add_probe(&sieve->probes, pattern, telling_offset(pattern, i * last / (count - 1)));
}

/* Lower is better: first a byte that would have caught the mistake, then a rare one. Neighbours
 * of a probe count as more frequent, since letters come in pairs such as "th". */
static size_t probe_cost(const rk_sieve *sieve, rk_bytes pattern, const uint8_t *mistake,
                         size_t offset) {
    size_t cost = sieve->frequency[pattern.data[offset]] + 1u;
    for (size_t i = 0; i < sieve->probes.count; i++) {
        const size_t taken = sieve->probes.offset[i];
        if (taken == offset)
            return SIZE_MAX;
        if (taken + 2 >= offset && taken <= offset + 2)
            cost *= 2;
    }
    return mistake[offset] == pattern.data[offset] ? cost + (SAMPLE_LEN << RK_MAX_PROBES) : cost;
}

static void add_best_probe(rk_sieve *sieve, rk_bytes pattern, const uint8_t *mistake) {
    const size_t until = rk_min(pattern.len, sieve->focus + RK_BLOCK);
    size_t best = 0, best_cost = SIZE_MAX;

    for (size_t offset = sieve->focus; offset < until; offset++) {
        const size_t cost = probe_cost(sieve, pattern, mistake, offset);
        if (cost < best_cost) {
            best = offset;
            best_cost = cost;
        }
    }
    add_probe(&sieve->probes, pattern, best);
}

static void take_sample(rk_sieve *sieve, rk_bytes sample) {
    const size_t len = rk_min(sample.len, SAMPLE_LEN - sieve->sampled);
    if (sieve->sampled == 0)
        memset(sieve->frequency, 0, sizeof sieve->frequency);
    for (size_t i = 0; i < len; i++)
        sieve->frequency[sample.data[i]]++;
    sieve->sampled += len;
}

bool rk_sieve_tighten(const rk_host *host, rk_sieve *sieve, rk_bytes pattern, rk_bytes sample,
                      const uint8_t *mistake) {
    const size_t count = sieve->probes.count + (sieve->sampled == SAMPLE_LEN);
    if (count > rk_min(pattern.len, RK_MAX_PROBES))
        return false;

    const size_t wrong = host->kernels->common_prefix(mistake, pattern.data, pattern.len);
    if (sieve->sampled < SAMPLE_LEN) {
        take_sample(sieve, sample);
        sieve->probes.count = 0;
    }
    if (wrong < pattern.len && wrong >= sieve->focus + RK_BLOCK) {
        sieve->focus = wrong + 1 - RK_BLOCK;
        sieve->probes.count = 0;
    }
    while (sieve->probes.count < count)
        add_best_probe(sieve, pattern, sieve->probes.count + 1 < count ? pattern.data : mistake);
    return true;
}
