/* Reading and comparing symbols. */
#include "core/near/symbols.h"

rk_symbol rk_bases_of(uint8_t code) {
    enum { A = 1, C = 2, G = 4, T = 8, SMALL = 0x20 };
    static const uint8_t of_capital[256] = {
        ['A'] = A,         ['C'] = C,         ['G'] = G,         ['T'] = T,
        ['U'] = T,         ['R'] = A | G,     ['Y'] = C | T,     ['S'] = C | G,
        ['W'] = A | T,     ['K'] = G | T,     ['M'] = A | C,     ['B'] = C | G | T,
        ['D'] = A | G | T, ['H'] = A | C | T, ['V'] = A | C | G, ['N'] = A | C | G | T,
    };
    const rk_symbol bases = of_capital[code & ~SMALL];
    return bases ? bases : RK_NO_BASE;
}

size_t rk_read_symbols(rk_bytes bytes, size_t from, size_t until, unsigned options,
                       rk_symbol *symbols, uint32_t *ends) {
    size_t count = 0;

    for (size_t at = from; at < until; count++) {
        const uint8_t first = bytes.data[at++];
        rk_symbol symbol = first;
        if (first >= 0xC0 && !(options & RK_BYTES)) {
            const unsigned bits = first < 0xE0 ? 16 : first < 0xF0 ? 24 : 32;
            for (unsigned shift = 8;
                 shift < bits && at < bytes.len && rk_is_continuation(bytes.data[at]); shift += 8)
                symbol |= (rk_symbol)bytes.data[at++] << shift;
        }
        symbols[count] = options & RK_IUPAC ? rk_bases_of(first) : symbol;
        ends[count] = (uint32_t)(at - from);
    }
    return count;
}

size_t rk_count_changes(const rk_symbol *seen, const rk_symbol *wanted, size_t len, size_t k,
                        unsigned options) {
    enum { BLOCK = 32 }; /* compilers make vector code of a loop of fixed length */
    const rk_symbol spare = options & RK_IUPAC ? RK_ANY_BASE : 0;
    const bool swaps = options & RK_SWAPS;
    size_t changes = 0;

    for (size_t at = 0; at < len && changes <= k;) {
        if (len - at >= BLOCK) {
            uint32_t mismatches = 0;
            for (size_t i = 0; i < BLOCK; i++)
                mismatches += rk_mismatch(seen[at + i], wanted[at + i], spare) != 0;
            if (mismatches == 0 || !swaps) {
                changes += mismatches;
                at += BLOCK;
                continue;
            }
        }
        for (const size_t end = rk_min(at + BLOCK, len); at < end; at++) {
            const bool differs = rk_mismatch(seen[at], wanted[at], spare);
            changes += differs;
            if (swaps && at + 1 < len &&
                !(rk_mismatch(seen[at], wanted[at + 1], spare) |
                  rk_mismatch(seen[at + 1], wanted[at], spare) | !differs))
                at++;
        }
    }
    return changes;
}
