/* Reading patterns, and refusing those beyond the limits before much is spent on them. */
#include "core/near/patterns.h"

enum { MAX_PATTERN_BYTES = RK_MAX_NEAR_LEN * RK_MAX_UTF8_LEN, PATTERN_WORK = 32 };

void rk_near_patterns_free(const rk_host *host, rk_near_patterns *patterns) {
    rk_release(host, patterns->pattern);
    rk_release(host, patterns->symbols);
    rk_release(host, patterns->ends);
}

void rk_near_patterns_reset(rk_near_patterns *patterns, uint64_t k, unsigned options) {
    patterns->options = options;
    patterns->k = k;
    patterns->count = patterns->symbol_count = 0;
    patterns->most_len = patterns->most_k = patterns->most_span = patterns->most_wide = 0;
    patterns->least_len = SIZE_MAX;
    patterns->refusal = RK_NOT_REFUSED;
}

static bool refuse_pattern(rk_near_patterns *patterns, rk_refusal refusal) {
    patterns->refusal = refusal;
    return false;
}

/* Stops once the pattern is surely too long. */
static bool fold_pattern(rk_folder *folder, rk_bytes *pattern, unsigned options) {
    rk_folder_start(folder, *pattern, 0, options);
    do {
        if (!rk_folder_fill(folder, MAX_PATTERN_BYTES))
            return false;
    } while (!rk_folder_is_done(folder) && folder->len <= MAX_PATTERN_BYTES);
    *pattern = (rk_bytes){folder->bytes, folder->len};
    return true;
}

static bool make_room_for_pattern(rk_host *host, rk_near_patterns *patterns, size_t bytes) {
    rk_near_pattern *const pattern = rk_reserve(host, patterns->pattern, &patterns->capacity,
                                                patterns->count + 1, sizeof *pattern);
    if (!pattern)
        return false;
    patterns->pattern = pattern;
    rk_symbol *const symbols = rk_reserve(host, patterns->symbols, &patterns->symbol_capacity,
                                          patterns->symbol_count + bytes, sizeof *symbols);
    if (!symbols)
        return false;
    patterns->symbols = symbols;
    uint32_t *const ends =
        rk_reserve(host, patterns->ends, &patterns->end_capacity, bytes, sizeof *ends);
    if (ends)
        patterns->ends = ends;
    return ends;
}

bool rk_near_patterns_add(rk_near_patterns *patterns, rk_folder *folder, rk_bytes source,
                          size_t record) {
    const unsigned options = patterns->options;

    if (rk_should_stop(folder->host, PATTERN_WORK + rk_min(source.len, MAX_PATTERN_BYTES)) ||
        (options & RK_FOLDING && !fold_pattern(folder, &source, options)))
        return false;
    if (source.len == 0)
        return true;
    if (source.len > MAX_PATTERN_BYTES)
        return refuse_pattern(patterns, RK_PATTERN_TOO_LONG);
    if (!make_room_for_pattern(folder->host, patterns, source.len))
        return false;

    rk_symbol *const symbols = patterns->symbols + patterns->symbol_count;
    const size_t len = rk_read_symbols(source, 0, source.len, options, symbols, patterns->ends);
    const size_t k = patterns->k < len ? (size_t)patterns->k : len - 1;
    const size_t span = source.len + rk_bytes_of_edits(k, options);
    size_t wide = 0;

    if (len > RK_MAX_NEAR_LEN || k > RK_MAX_EDITS)
        return refuse_pattern(patterns,
                              len > RK_MAX_NEAR_LEN ? RK_PATTERN_TOO_LONG : RK_TOO_MANY_EDITS);
    for (size_t i = 0; i < len; i++) {
        wide += symbols[i] >= RK_NARROW_SYMBOLS;
        if (options & RK_IUPAC && symbols[i] == RK_NO_BASE) {
            patterns->culprit = (rk_bytes){source.data + i, patterns->ends[i] - i};
            return refuse_pattern(patterns, RK_NOT_A_CODE);
        }
    }
    patterns->pattern[patterns->count++] = (rk_near_pattern){
        patterns->symbol_count, (uint32_t)len, (uint32_t)k, (uint32_t)span, (uint32_t)record};
    patterns->symbol_count += len;
    patterns->least_len = rk_min(patterns->least_len, len);
    patterns->most_len = rk_max(patterns->most_len, len);
    patterns->most_k = rk_max(patterns->most_k, k);
    patterns->most_span = rk_max(patterns->most_span, span);
    patterns->most_wide = rk_max(patterns->most_wide, wide);
    return true;
}
