/* Bytes to symbols. */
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
