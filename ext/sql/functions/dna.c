/* rk_revcomp. */
#include "sql/functions/dna.h"

#include "core/utf8.h"
#include "sql/functions/functions.h"
#include "sql/glue/handles.h"

#define COMPLEMENTS(T)                                                                             \
    {                                                                                              \
        ['A'] = (T), ['C'] = 'G', ['G'] = 'C', [T] = 'A', ['R'] = 'Y', ['Y'] = 'R', ['S'] = 'S',   \
        ['W'] = 'W', ['K'] = 'M', ['M'] = 'K', ['B'] = 'V', ['D'] = 'H', ['H'] = 'D', ['V'] = 'B', \
        ['N'] = 'N',                                                                               \
    }

/* The complement of an IUPAC code, in the same case, or 0 for any other byte. */
static uint8_t complement(uint8_t code, bool is_rna) {
    static const uint8_t of_capital[2][256] = {COMPLEMENTS('T'), COMPLEMENTS('U')};
    const unsigned small = code & 0x20u;
    const uint8_t capital = of_capital[is_rna][code ^ small];
    return capital ? (uint8_t)(capital | small) : 0;
}

void rk_show_character(rk_bytes text, size_t offset, bool is_blob,
                       char shown[RK_SHOWN_CHARACTER_SIZE]) {
    uint32_t code;
    const size_t len = rk_utf8_decode(text, offset, &code);

    if (len == 0 || code < ' ' || code == 0x7F || (len > 1 && is_blob))
        sqlite3_snprintf(RK_SHOWN_CHARACTER_SIZE, shown, "the byte 0x%02X", text.data[offset]);
    else
        sqlite3_snprintf(RK_SHOWN_CHARACTER_SIZE, shown, "'%.*s'", (int)len, text.data + offset);
}

/* All before `offset` is ASCII, so it is the position too. */
static void reject_code(rk_call *call, rk_bytes dna, size_t offset, bool is_rna) {
    char shown[RK_SHOWN_CHARACTER_SIZE];

    rk_show_character(dna, offset, rk_is_blob(call, 0), shown);
    rk_fail(call, "dna has %s at position %lld; it must have only the IUPAC codes ACG%cRYSWKMBDHVN",
            shown, (long long)offset + 1, is_rna ? 'U' : 'T');
}

static bool read_is_rna(rk_call *call, bool *is_rna) {
    rk_bytes kind;

    *is_rna = false;
    if (call->count < 2)
        return true;
    if (!rk_read_bytes(call, 1, &kind))
        return false;
    const bool has_three = kind.len == 3 && !rk_is_blob(call, 1);
    *is_rna = has_three && sqlite3_strnicmp((const char *)kind.data, "rna", 3) == 0;
    return *is_rna || (has_three && sqlite3_strnicmp((const char *)kind.data, "dna", 3) == 0) ||
           rk_reject(call, 1, "kind", "'dna' or 'rna'");
}

void rk_sql_revcomp(sqlite3_context *context, int argc, sqlite3_value **argv) {
    enum { STEP = 1 << 16 };
    rk_call call = rk_scalar_call("rk_revcomp", context, argc, argv);
    rk_host *const host = rk_host_of(&call);
    rk_bytes dna;
    bool is_rna;

    if (rk_any_null(&call, 0) || !rk_read_string(&call, 0, "dna", &dna) ||
        !read_is_rna(&call, &is_rna))
        return;
    uint8_t *const reversed = rk_allocate(host, dna.len, 1);
    size_t done = 0;
    for (; reversed && done < dna.len; done++) {
        reversed[dna.len - 1 - done] = complement(dna.data[done], is_rna);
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
        reject_code(&call, dna, done, is_rna);
}
