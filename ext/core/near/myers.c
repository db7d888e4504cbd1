/* Cell (i, e) of the table is the least distance from the pattern's first i symbols to a stretch
 * that ends at e. Neighbouring cells differ by at most one, so a column is two bits a cell, and an
 * addition carries a run of equal cells down through a whole word.
 *
 * Backwards, pattern and text are read from their ends, and every stretch begins with the first
 * column. So the row above the table gains one in each column, where otherwise it stays 0. */
#include "core/near/myers.h"

enum { WORD_CELLS = 64, EMPTY_ROW = RK_NARROW_SYMBOLS, STEP_WORK = 2 };

/* What a word hands to the one below it, about its last cell. Each is 0 or 1. */
typedef struct {
    uint64_t gain, loss; /* against the column before */
    uint64_t half_swap;
} myers_carry;

static const rk_myers_word rising_word = {.up = UINT64_MAX, .level = UINT64_MAX};

static size_t words_for(size_t len) {
    return (len + WORD_CELLS - 1) / WORD_CELLS;
}

void rk_myers_free(const rk_host *host, rk_myers *myers) {
    rk_release(host, myers->masks);
}

/* Most symbols of a text are not in the pattern, and should meet a free slot at once. */
static unsigned slot_bits_for(size_t wide_symbols) {
    return (unsigned)rk_highest_bit(wide_symbols + 1) + 4;
}

bool rk_myers_prepare(rk_host *host, rk_myers *myers, const rk_near_patterns *patterns,
                      bool backwards) {
    const size_t words = words_for(patterns->most_len);
    const size_t mask_count = (EMPTY_ROW + 1 + patterns->most_wide) * words;
    const size_t size = mask_count * sizeof *myers->masks + words * sizeof *myers->column +
                        (sizeof *myers->slots << slot_bits_for(patterns->most_wide));
    uint64_t *const masks = rk_reserve(host, myers->masks, &myers->size, size, 1);

    if (!masks)
        return false;
    myers->masks = masks;
    myers->column = (rk_myers_word *)(masks + mask_count);
    myers->slots = (rk_myers_slot *)(myers->column + words);
    myers->patterns = patterns;
    myers->loaded = NULL;
    myers->backwards = backwards;
    return true;
}

static inline rk_myers_slot *slot_of_symbol(const rk_myers *myers, rk_symbol symbol) {
    size_t at = rk_scatter(symbol, myers->slot_bits);
    while (myers->slots[at].symbol != symbol && myers->slots[at].symbol != 0)
        at = (at + 1) & (((size_t)1 << myers->slot_bits) - 1);
    return &myers->slots[at];
}

static inline uint64_t *masks_of_symbol(const rk_myers *myers, rk_symbol symbol, size_t words) {
    const size_t row =
        symbol < RK_NARROW_SYMBOLS ? symbol : EMPTY_ROW + slot_of_symbol(myers, symbol)->row;
    return myers->masks + row * words;
}

static inline rk_symbol nth_symbol(const rk_symbol *symbols, size_t count, size_t n,
                                   bool backwards) {
    return symbols[backwards ? count - 1 - n : n];
}

/* Leaves the rows up to the empty one zero, at any length. Each of the others is cleared when a
 * symbol gets it, as a long pattern has room for far more of them than it uses. */
static void clear_masks(rk_myers *myers) {
    const rk_near_patterns *const patterns = myers->patterns;

    if (!myers->loaded) {
        memset(myers->masks, 0,
               (EMPTY_ROW + 1) * words_for(patterns->most_len) * sizeof *myers->masks);
    } else if (patterns->options & RK_IUPAC) {
        memset(myers->masks, 0, RK_NO_BASE * myers->words * sizeof *myers->masks);
    } else {
        const rk_symbol *const symbols = rk_symbols_of(patterns, myers->loaded);
        for (size_t i = 0, len = myers->loaded->len; i < len; i++) {
            const rk_symbol symbol = nth_symbol(symbols, len, i, myers->backwards);
            masks_of_symbol(myers, symbol, myers->words)[i / WORD_CELLS] = 0;
        }
    }
}

static void load_masks(rk_myers *myers, const rk_near_pattern *pattern) {
    const rk_symbol *const symbols = rk_symbols_of(myers->patterns, pattern);
    const bool iupac = myers->patterns->options & RK_IUPAC;
    uint32_t wide_rows = 0;

    clear_masks(myers);
    myers->loaded = pattern;
    myers->words = words_for(pattern->len);
    myers->slot_bits = slot_bits_for(rk_min(pattern->len, myers->patterns->most_wide));
    memset(myers->slots, 0, sizeof *myers->slots << myers->slot_bits);
    for (size_t i = 0; i < pattern->len; i++) {
        const rk_symbol symbol = nth_symbol(symbols, pattern->len, i, myers->backwards);
        rk_symbol matching = symbol;
        if (symbol >= RK_NARROW_SYMBOLS && !slot_of_symbol(myers, symbol)->symbol) {
            *slot_of_symbol(myers, symbol) = (rk_myers_slot){symbol, ++wide_rows};
            memset(masks_of_symbol(myers, symbol, myers->words), 0,
                   myers->words * sizeof *myers->masks);
        }
        /* A code is also matched by each part of its bases. */
        do {
            uint64_t *const masks = masks_of_symbol(myers, matching, myers->words);
            masks[i / WORD_CELLS] |= (uint64_t)1 << i % WORD_CELLS;
        } while (iupac && (matching = (matching - 1) & symbol) != 0);
    }
}

/* Moves one word on to the next column. The carry goes out of the cell at bit `last`. */
RK_SPECIALIZED myers_carry myers_step(rk_myers_word *word, uint64_t equal, myers_carry in,
                                      size_t last, bool swaps) {
    const uint64_t half_swap = swaps ? equal & ~word->level : 0;
    const uint64_t swapped = swaps ? (half_swap << 1 | in.half_swap) & word->equal : 0;
    const uint64_t gratis = equal | swapped | in.loss;
    const uint64_t level = (((gratis & word->up) + word->up) ^ word->up) | gratis | word->down;
    const uint64_t gain = word->down | ~(level | word->up), loss = word->up & level;
    const uint64_t gain_above = gain << 1 | in.gain, loss_above = loss << 1 | in.loss;

    *word = (rk_myers_word){loss_above | ~(level | gain_above), gain_above & level, level, equal};
    return (myers_carry){gain >> last & 1, loss >> last & 1, half_swap >> last};
}

RK_SPECIALIZED size_t run_one_word(const rk_myers *myers, const rk_symbol *text, size_t count,
                                   uint16_t *distances, bool swaps, bool backwards) {
    const size_t len = myers->loaded->len;
    rk_myers_word word = rising_word;
    uint64_t distance = len;

    for (size_t e = 0; e < count; e++) {
        const uint64_t equal = *masks_of_symbol(myers, nth_symbol(text, count, e, backwards), 1);
        const myers_carry out = myers_step(&word, equal, (myers_carry){.gain = backwards},
                                           (len - 1) % WORD_CELLS, swaps);
        distance += out.gain - out.loss;
        distances[e] = (uint16_t)distance;
    }
    return count;
}

/* Works only on the words down to the last that may have a cell within k, as Ukkonen did.
 * Backwards, the cells more than k above the diagonal are not within k either. */
RK_SPECIALIZED size_t run_words(rk_host *host, const rk_myers *myers, size_t k,
                                const rk_symbol *text, size_t count, uint16_t *distances,
                                bool swaps, bool backwards) {
    const size_t len = myers->loaded->len;
    rk_myers_word *const column = myers->column;
    size_t cells = 0, lowest = 0; /* those at work, and the value of the last */
    size_t steps = 0, e = 0;

    for (; e < count; e++) {
        while (lowest <= k && cells < len) {
            const size_t added = rk_min(len - cells, WORD_CELLS);
            column[cells / WORD_CELLS] = rising_word;
            cells += added;
            lowest += added;
        }
        /* One cell more than the band needs, as a swap looks at the cell above its own. */
        const size_t first = backwards && e > k ? (e - k - 1) / WORD_CELLS : 0;
        if (cells <= first * WORD_CELLS)
            break;
        const uint64_t *const masks =
            masks_of_symbol(myers, nth_symbol(text, count, e, backwards), myers->words);
        const size_t last = (cells - 1) / WORD_CELLS, last_cells = cells - last * WORD_CELLS;
        myers_carry carry = {.gain = backwards};
        for (size_t i = first; i < last; i++)
            carry = myers_step(&column[i], masks[i], carry, WORD_CELLS - 1, swaps);
        carry = myers_step(&column[last], masks[last], carry, (cells - 1) % WORD_CELLS, swaps);
        lowest += (size_t)(carry.gain - carry.loss);
        distances[e] = (uint16_t)(cells == len ? lowest : len);

        if (lowest > k + last_cells) {
            lowest += rk_count_bits(column[last].down & rk_low_bits(last_cells));
            lowest -= rk_count_bits(column[last].up & rk_low_bits(last_cells));
            cells -= last_cells;
        }
        steps += last - first + 1;
        if (rk_should_stop(host, (last - first) * STEP_WORK))
            break;
    }
    for (; e < count; e++)
        distances[e] = (uint16_t)len;
    return steps;
}

RK_SPECIALIZED size_t run_one_way(rk_host *host, const rk_myers *myers, size_t k,
                                  const rk_symbol *text, size_t count, uint16_t *distances,
                                  bool backwards) {
    const bool swaps = myers->patterns->options & RK_SWAPS;

    if (myers->words > 1)
        return swaps ? run_words(host, myers, k, text, count, distances, true, backwards)
                     : run_words(host, myers, k, text, count, distances, false, backwards);
    return swaps ? run_one_word(myers, text, count, distances, true, backwards)
                 : run_one_word(myers, text, count, distances, false, backwards);
}

size_t rk_myers_run(rk_host *host, rk_myers *myers, const rk_near_pattern *pattern, size_t k,
                    const rk_symbol *text, size_t count, uint16_t *distances) {
    if (myers->loaded != pattern)
        load_masks(myers, pattern);
    return myers->backwards ? run_one_way(host, myers, k, text, count, distances, true)
                            : run_one_way(host, myers, k, text, count, distances, false);
}
