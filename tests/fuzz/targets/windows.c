/* rk_hash, rk_hashes and rk_fingerprints, against hashing each window afresh. */
#include "../model.h"

#include "core/hash.h"

typedef struct {
    size_t count;
    uint32_t *digit;
} digits;

static digits digits_of(rk_bytes text, unsigned options) {
    digits all = {0, scratch(text.len, sizeof *all.digit)};
    for (size_t at = 0, end; at < text.len; at = end) {
        end = character_end(text, at, options);
        const int32_t code =
            options & RK_BYTES ? text.data[at] : code_point_of(slice(text, at, end));
        all.digit[all.count++] = code < 0 ? 0xFFFD : (uint32_t)code;
    }
    return all;
}

static uint64_t hash_of(const uint32_t *digit, size_t count, uint64_t base, uint64_t modulus) {
    uint64_t hash = 0;
    for (size_t i = 0; i < count; i++)
        hash = (uint64_t)(((__uint128_t)hash * base + digit[i]) % modulus);
    return hash;
}

static void check_hashes(rk_bytes text, unsigned unit, size_t k, uint64_t base, uint64_t modulus) {
    sqlite3_stmt *const rows = statement_for(
        "SELECT rk_hash(?1, ?3, ?4), 0 UNION ALL SELECT hash, pos FROM rk_hashes(?1, ?2, ?3, ?4)");
    const digits all = digits_of(text, unit);

    bind_string(rows, 1, text, unit);
    sqlite3_bind_int64(rows, 2, (int64_t)k);
    sqlite3_bind_int64(rows, 3, (int64_t)base);
    sqlite3_bind_int64(rows, 4, (int64_t)modulus);
    EXPECT(sqlite3_step(rows) == SQLITE_ROW);
    EXPECT(column_is(rows, 0, hash_of(all.digit, all.count, base, modulus)));
    for (size_t i = 0; i + k <= all.count; i++) {
        EXPECT(sqlite3_step(rows) == SQLITE_ROW && column_is(rows, 1, i + 1));
        EXPECT(column_is(rows, 0, hash_of(all.digit + i, k, base, modulus)));
    }
    EXPECT(sqlite3_step(rows) == SQLITE_DONE);
}

static void check_fingerprints(const model_text *text, size_t k, size_t w) {
    sqlite3_stmt *const rows =
        statement_for("SELECT hash, pos, len FROM rk_fingerprints(?1, ?2, ?3, ?4)");
    const digits all = digits_of(text->folded, text->options);
    const size_t count = all.count < k ? 0 : all.count - k + 1;
    uint64_t *const hashes = scratch(count, sizeof *hashes);

    bind_string(rows, 1, text->original, text->options & RK_BYTES);
    sqlite3_bind_int64(rows, 2, (int64_t)k);
    sqlite3_bind_int64(rows, 3, (int64_t)w);
    bind_options(rows, 4, text->options);
    for (size_t i = 0; i < count; i++)
        hashes[i] = hash_of(all.digit + i, k, RK_DEFAULT_BASE, RK_DEFAULT_MODULUS);
    w = rk_min(w, count);
    for (size_t first = 0, kept = SIZE_MAX; w > 0 && first + w <= count; first++) {
        size_t least = first;
        for (size_t i = first; i < first + w; i++)
            least = hashes[i] <= hashes[least] ? i : least;
        if (kept != SIZE_MAX && kept >= first && hashes[kept] == hashes[least])
            continue;
        kept = least;
        EXPECT(sqlite3_step(rows) == SQLITE_ROW && column_is(rows, 0, hashes[kept]));
        const int64_t pos = sqlite3_column_int64(rows, 1), len = sqlite3_column_int64(rows, 2);
        EXPECT(pos >= 1 && len >= 1 &&
               pos + len - 1 <= (int64_t)text->units_before[text->original.len]);
        EXPECT(text->options & RK_FOLDING || (column_is(rows, 1, kept + 1) && len == (int64_t)k));
    }
    EXPECT(sqlite3_step(rows) == SQLITE_DONE);
}

static uint64_t take_integer(rk_bytes *input, uint64_t least) {
    static const uint64_t special[] = {RK_LANE_MODULUS, RK_DEFAULT_MODULUS, INT64_MAX};
    const size_t kind = take_below(input, 8);
    const uint64_t small = take_below(input, 128);
    if (kind < RK_COUNT_OF(special))
        return special[kind] - small % 2;
    return least + (small << take_below(input, 57));
}

void fuzz_one(rk_bytes *input) {
    const unsigned options = take_folding(input);
    const size_t k = 1 + take_below(input, 30), w = 1 + take_below(input, 30);
    const uint64_t base = take_integer(input, 1), modulus = take_integer(input, 2);
    const rk_bytes text = take_string(input, take_below(input, 128) == 127 ? 18000 : 700, no_bytes);
    const model_text model = model_fold(text, options);

    check_hashes(slice(text, 0, rk_min(text.len, 200)), options & RK_BYTES, k, base, modulus);
    check_fingerprints(&model, k, w);
}
