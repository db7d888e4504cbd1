/* The characters that approximate search counts, each as one number. */
#ifndef RK_CORE_NEAR_SYMBOLS_H
#define RK_CORE_NEAR_SYMBOLS_H

#include "core/options.h"
#include "core/utf8.h"

/* The bytes of a character, the first lowest; so one of a single byte is below RK_NARROW_SYMBOLS.
 * Under RK_IUPAC it is instead a bit for each base that a code stands for, or RK_NO_BASE. */
typedef uint32_t rk_symbol;

enum { RK_NARROW_SYMBOLS = 256, RK_ANY_BASE = 0x0F, RK_NO_BASE = 0x10 };

rk_symbol rk_bases_of(uint8_t code);

/* Reads the characters that begin from `from` to before `until`, and returns how many. `ends` gets
 * the offset after each, counted from `from`. In malformed text a first byte takes no more
 * continuation bytes than it announces, and each of the others is a character. */
size_t rk_read_symbols(rk_bytes bytes, size_t from, size_t until, unsigned options,
                       rk_symbol *symbols, uint32_t *ends);

/* Writes the bytes of a symbol that is not a set of bases, and returns how many. */
static inline size_t rk_spell_symbol(rk_symbol symbol, uint8_t *out) {
    size_t len = 0;
    do
        out[len++] = (uint8_t)symbol;
    while ((symbol >>= 8) != 0);
    return len;
}

/* The bits in which a symbol of the text fails to match one of the pattern. `spare` has those that
 * the text may lack: RK_ANY_BASE under RK_IUPAC, and otherwise none. */
static inline rk_symbol rk_mismatch(rk_symbol seen, rk_symbol wanted, rk_symbol spare) {
    return (seen ^ wanted) & ~(wanted & spare);
}

/* The fewest substitutions, and swaps under RK_SWAPS, that turn `wanted` into `seen`. It stops
 * counting soon after `k`. */
size_t rk_count_changes(const rk_symbol *seen, const rk_symbol *wanted, size_t len, size_t k,
                        unsigned options);

#endif
