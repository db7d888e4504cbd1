/* Different symbols may share a digit, which only lets more pass. Under RK_IUPAC a digit is a base:
 * a code in the text counts as its first base, and one in a pattern has a seed for each. */
#include "core/near/seeds.h"

enum {
    LONGEST_WINDOW = 32, /* at two bits a digit */
    MOST_SEEDS = 1 << 24,
    MOST_SEEDS_PER_PAIR = 16, /* on average; with more, the lanes take less memory */
    MOST_LETTERS = 8,         /* words agree about as often as if they had so many, all as common */
    /* In cycles, as measured on AMD Zen 5. */
    PAIR_CYCLES = 3,
    SEED_CYCLES = 40,
};

void rk_seeds_free(const rk_host *host, rk_seeds *seeds) {
    rk_release(host, seeds->windows);
}

/* The pattern's symbol for digit `i` of a window. */
static rk_symbol symbol_for_digit(const rk_near_patterns *patterns, size_t index, size_t i) {
    const rk_near_pattern *const pattern = &patterns->pattern[index];
    return rk_symbols_of(patterns, pattern)[pattern->len - 1 - i];
}

static bool pair_has_digit(const rk_seeds *seeds, size_t pair, size_t i) {
    return !(seeds->outside[pair] >> i * seeds->digit_bits & 1);
}

static void choose_pairs(rk_seeds *seeds, size_t blocks) {
    uint64_t block[RK_MAX_SEED_BLOCKS];

    seeds->digit_bits = rk_min(64 / seeds->len, 8);
    seeds->top_bits = 0;
    for (size_t i = 1; i <= seeds->len; i++)
        seeds->top_bits |= (uint64_t)1 << (i * seeds->digit_bits - 1);
    for (size_t b = 0; b < blocks; b++) {
        block[b] = rk_low_bits((b + 1) * seeds->len / blocks * seeds->digit_bits) ^
                   rk_low_bits(b * seeds->len / blocks * seeds->digit_bits);
        for (size_t other = 0; other < b; other++)
            seeds->outside[seeds->pair_count++] = ~(block[b] | block[other]);
    }
}

/* Deals the digits out to the symbols of the windows, and returns how many those are. */
static size_t choose_digits(rk_host *host, rk_seeds *seeds, const rk_near_patterns *patterns) {
    bool is_dealt[256] = {false};
    size_t letters = 0;

    if (patterns->options & RK_IUPAC) {
        for (size_t byte = 0; byte < 256; byte++)
            seeds->digit_of[byte] = (uint8_t)(rk_lowest_bit(rk_bases_of((uint8_t)byte)) % 4);
        return 4;
    }
    memset(seeds->digit_of, 0, sizeof seeds->digit_of);
    for (size_t index = 0; index < patterns->count && !rk_should_stop(host, seeds->len); index++) {
        for (size_t i = 0; i < seeds->len; i++) {
            const uint8_t byte = rk_narrow_symbol(symbol_for_digit(patterns, index, i));
            if (!is_dealt[byte])
                seeds->digit_of[byte] = (uint8_t)(++letters & rk_low_bits(seeds->digit_bits));
            is_dealt[byte] = true;
        }
    }
    return letters;
}

/* Stops counting beyond MOST_SEEDS. */
static size_t count_seeds(rk_host *host, const rk_seeds *seeds, const rk_near_patterns *patterns) {
    size_t count = 0;

    for (size_t index = 0; index < patterns->count && count <= MOST_SEEDS; index++) {
        for (size_t pair = 0; pair < seeds->pair_count; pair++) {
            size_t spellings = 1;
            for (size_t i = 0; patterns->options & RK_IUPAC && i < seeds->len; i++) {
                if (pair_has_digit(seeds, pair, i) && spellings <= MOST_SEEDS)
                    spellings *= rk_count_bits(symbol_for_digit(patterns, index, i));
            }
            count += spellings;
        }
        if (rk_should_stop(host, seeds->pair_count * seeds->len))
            break;
    }
    return count;
}

bool rk_seeds_prepare(rk_host *host, rk_seeds *seeds, const rk_near_patterns *patterns) {
    const size_t blocks = patterns->most_k + 2;

    rk_seeds_free(host, seeds);
    seeds->windows = NULL;
    seeds->pair_count = 0;
    seeds->len = rk_min(patterns->least_len, LONGEST_WINDOW);
    if (patterns->count == 1 || !rk_only_changes(patterns) ||
        blocks > rk_min(seeds->len, RK_MAX_SEED_BLOCKS))
        return true;
    choose_pairs(seeds, blocks);
    seeds->count = count_seeds(host, seeds, patterns);

    const size_t letters = rk_min(choose_digits(host, seeds, patterns),
                                  rk_min((size_t)1 << seeds->digit_bits, MOST_LETTERS));
    uint64_t hit_cost = (uint64_t)seeds->count * SEED_CYCLES * 1024;
    for (size_t i = 0; i < 2 * seeds->len / blocks; i++)
        hit_cost /= rk_max(letters, 1);
    seeds->kilo_cost = hit_cost + seeds->pair_count * PAIR_CYCLES * 1024;
    if (seeds->count > MOST_SEEDS ||
        seeds->count / seeds->pair_count / MOST_SEEDS_PER_PAIR > patterns->count)
        seeds->pair_count = 0;
    return host->status == RK_OK;
}

/* A slot's number, and below it that of a bit in its word of marks. */
static inline size_t hash_of_seed(const rk_seeds *seeds, uint64_t multiplier, uint64_t seed) {
    return (size_t)(seed * multiplier >> (64 - 6 - seeds->slot_bits));
}

static void add_seed(rk_host *host, rk_seeds *seeds, size_t index, uint64_t seed) {
    const size_t hash = hash_of_seed(seeds, host->hasher.first, seed);

    seeds->marks[hash / 64] |= (uint64_t)1 << hash % 64;
    const uint32_t number = ++seeds->seed[0].next;
    seeds->seed[number] = (rk_seed){(uint32_t)index, seeds->first[hash / 64]};
    seeds->first[hash / 64] = number;
}

/* Adds a seed in each way that its `uncertain` digits, given by their top bits, can be spelled.
 * The number of a spelling is read as one choice of a base after another. */
static bool add_spellings(const rk_judge *judge, rk_seeds *seeds, size_t index, uint64_t seed,
                          uint64_t uncertain) {
    for (size_t number = 0; !rk_should_stop(judge->host, SEED_CYCLES); number++) {
        uint64_t spelled = seed;
        size_t choices = number;
        for (uint64_t rest = uncertain; rest; rest &= rest - 1) {
            const size_t i = rk_lowest_bit(rest) / seeds->digit_bits;
            rk_symbol bases = symbol_for_digit(judge->patterns, index, i);
            const size_t count = rk_count_bits(bases);
            for (size_t passed = choices % count; passed > 0; passed--)
                bases &= bases - 1;
            choices /= count;
            spelled |= (uint64_t)rk_lowest_bit(bases) << i * seeds->digit_bits;
        }
        if (choices > 0)
            return true;
        add_seed(judge->host, seeds, index, spelled);
    }
    return false;
}

static rk_seed_window window_of_pattern(const rk_seeds *seeds, const rk_near_patterns *patterns,
                                        size_t index) {
    const bool iupac = patterns->options & RK_IUPAC;
    rk_seed_window window = {0, 0};

    for (size_t i = 0; i < seeds->len; i++) {
        const rk_symbol symbol = symbol_for_digit(patterns, index, i);
        if (iupac && symbol & (symbol - 1))
            continue;
        window.digits |=
            (uint64_t)(iupac ? rk_lowest_bit(symbol) : seeds->digit_of[rk_narrow_symbol(symbol)])
            << i * seeds->digit_bits;
        window.certain |= rk_low_bits(seeds->digit_bits) << i * seeds->digit_bits;
    }
    return window;
}

static bool plant_seeds(rk_seeds *seeds, const rk_judge *judge) {
    const rk_near_patterns *const patterns = judge->patterns;
    seeds->slot_bits = (unsigned)rk_highest_bit(seeds->count) + 1;
    const size_t slots = (size_t)1 << seeds->slot_bits;
    rk_seed_window *const windows = rk_allocate_zeroed(
        judge->host,
        patterns->count * sizeof *windows + slots * (sizeof *seeds->marks + sizeof *seeds->first) +
            (seeds->count + 1) * sizeof *seeds->seed,
        1);

    if (!windows)
        return false;
    seeds->marks = (uint64_t *)(windows + patterns->count);
    seeds->first = (uint32_t *)(seeds->marks + slots);
    seeds->seed = (rk_seed *)(seeds->first + slots);
    for (size_t index = 0; index < patterns->count; index++) {
        const rk_seed_window window = windows[index] = window_of_pattern(seeds, patterns, index);
        for (size_t pair = 0; pair < seeds->pair_count; pair++) {
            const uint64_t outside = seeds->outside[pair];
            if (!add_spellings(judge, seeds, index, window.digits | outside,
                               seeds->top_bits & ~(window.certain | outside))) {
                rk_release(judge->host, windows);
                return false;
            }
        }
    }
    seeds->windows = windows;
    return true;
}

static bool follow_seeds(const rk_seeds *seeds, const rk_narrow *text, size_t slot, uint64_t window,
                         size_t end) {
    const rk_judge *const judge = text->judge;
    const uint64_t lower_bits = ~seeds->top_bits;

    for (uint32_t number = seeds->first[slot]; number; number = seeds->seed[number].next) {
        const size_t index = seeds->seed[number].pattern;
        const uint64_t difference =
            (window ^ seeds->windows[index].digits) & seeds->windows[index].certain;
        /* The sum carries into the top bit of each digit that has a lower one set. */
        const uint64_t differing =
            (((difference & lower_bits) + lower_bits) | difference) & seeds->top_bits;
        if (rk_should_stop(judge->host, SEED_CYCLES) ||
            (rk_count_bits(differing) <= judge->patterns->most_k &&
             !rk_narrow_judge(text, index, end - 1, end)))
            return false;
    }
    return true;
}

size_t rk_seeds_search(rk_seeds *seeds, const rk_narrow *text) {
    const rk_judge *const judge = text->judge;
    const uint8_t *const bytes = text->bytes.data;
    const size_t after = text->after;
    size_t last = text->last;
    const uint64_t multiplier = judge->host->hasher.first;
    const size_t most_rows = judge->rows.count + RK_MOST_ROWS_AHEAD;
    uint64_t window = 0;

    if (rk_should_stop(judge->host, (last - after) * seeds->pair_count) ||
        (!seeds->windows && !plant_seeds(seeds, judge)))
        return last;
    const rk_seeds fixed = *seeds; /* which the compiler may keep in registers */
    for (size_t at = after - rk_min(after, fixed.len); at < after; at++)
        window = window << fixed.digit_bits | fixed.digit_of[bytes[at]];
    for (size_t end = after + 1; end <= last; end++) {
        window = window << fixed.digit_bits | fixed.digit_of[bytes[end - 1]];
        for (size_t pair = 0; pair < fixed.pair_count; pair++) {
            const size_t hash = hash_of_seed(&fixed, multiplier, window | fixed.outside[pair]);
            if (!(fixed.marks[hash / 64] >> hash % 64 & 1))
                continue;
            if (!follow_seeds(seeds, text, hash / 64, window, end))
                return last;
            last = judge->rows.count > most_rows ? end : last;
        }
    }
    return last;
}
