/* rk_revcomp. */
#include "core/utf8.h"
#include "sql/functions/functions.h"
#include "sql/glue/handles.h"

/* The complement of an IUPAC DNA code, in the same case, or 0 for any other byte. */
static uint8_t complement(uint8_t code) {
    static const uint8_t of_capital[256] = {
        ['A'] = 'T', ['C'] = 'G', ['G'] = 'C', ['T'] = 'A', ['R'] = 'Y',
        ['Y'] = 'R', ['S'] = 'S', ['W'] = 'W', ['K'] = 'M', ['M'] = 'K',
        ['B'] = 'V', ['D'] = 'H', ['H'] = 'D', ['V'] = 'B', ['N'] = 'N',
    };
    const unsigned small = code & 0x20u;
    const uint8_t capital = of_capital[code ^ small];
    return capital ? (uint8_t)(capital | small) : 0;
}

/* All before `offset` is ASCII, so it is the position too. */
static void reject_code(rk_call *call, rk_bytes dna, size_t offset) {
    char shown[32];
    uint32_t code;
    const size_t len = rk_utf8_decode(dna, offset, &code);

    if (len == 0 || code < ' ' || code == 0x7F || (len > 1 && rk_is_blob(call, 0)))
        sqlite3_snprintf(sizeof shown, shown, "the byte 0x%02X", dna.data[offset]);
    else
        sqlite3_snprintf(sizeof shown, shown, "'%.*s'", (int)len, dna.data + offset);
    rk_fail(call, "dna has %s at position %lld; it must have only the IUPAC codes ACGTRYSWKMBDHVN",
            shown, (long long)offset + 1);
}

void rk_sql_revcomp(sqlite3_context *context, int argc, sqlite3_value **argv) {
    enum { STEP = 1 << 16 };
    rk_call call = rk_scalar_call("rk_revcomp", context, argc, argv);
    rk_host *const host = rk_host_of(&call);
    rk_bytes dna;

    if (rk_any_null(&call, 0) || !rk_read_string(&call, 0, "dna", &dna))
        return;
    uint8_t *const reversed = rk_allocate(host, dna.len, 1);
    size_t done = 0;
    for (; reversed && done < dna.len; done++) {
        reversed[dna.len - 1 - done] = complement(dna.data[done]);
        if (!reversed[dna.len - 1 - done] ||
            (done % STEP == STEP - 1 && rk_should_stop(host, STEP)))
            break;
    }
    if (rk_succeeded(&call) && done == dna.len) {
        rk_result_owned(context, reversed, dna.len, rk_is_blob(&call, 0) ? RK_BYTES : 0);
        return;
    }
    sqlite3_free(reversed);
    if (call.code == SQLITE_OK)
        reject_code(&call, dna, done);
}
