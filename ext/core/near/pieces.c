/* Cutting patterns, and following up the pieces that are found. */
#include "core/near/pieces.h"

enum {
    /* In cycles, as measured on AMD Zen 5. */
    SET_CYCLES = 8000,
    PIECE_CYCLES = 400,
    LOOK_UP_CYCLES = 160,
    HIT_CYCLES = 20,
    SCAN_CYCLES = 10, /* for a vector of text */
    FEW_LETTERS = 4,  /* in so small an alphabet, the scan takes a cycle for each byte */

    LONGEST_PIECE = 32, /* symbols; more would rule out no more */
};

void rk_pieces_init(rk_pieces *pieces, rk_host *host) {
    pieces->set = (rk_set){0};
    pieces->of_key = NULL;
    pieces->searched = 0;
    rk_engine_init(&pieces->engine, host);
}

void rk_pieces_forget(rk_pieces *pieces) {
    rk_set_free(pieces->engine.host, &pieces->set);
    rk_release(pieces->engine.host, pieces->of_key);
    pieces->set = (rk_set){0};
    pieces->of_key = NULL;
}

void rk_pieces_free(rk_pieces *pieces) {
    rk_pieces_forget(pieces);
    rk_engine_free(&pieces->engine);
}

uint64_t rk_pieces_cost(const rk_near_patterns *patterns) {
    const uint64_t count = (uint64_t)patterns->count * (patterns->most_k + 1);

    _Static_assert(RK_MAX_SET_BYTES / RK_MAX_SET_PATTERNS > LONGEST_PIECE * RK_MAX_UTF8_LEN + 32,
                   "the pieces fit a set");
    /* A code is matched by many bytes, in any case. */
    if (patterns->options & RK_IUPAC || count > RK_MAX_SET_PATTERNS)
        return UINT64_MAX;
    return SET_CYCLES + count * PIECE_CYCLES;
}

static size_t bytes_in_symbols(const rk_symbol *symbols, size_t count) {
    uint8_t bytes[RK_MAX_UTF8_LEN];
    size_t len = 0;
    for (size_t i = 0; i < count; i++)
        len += rk_spell_symbol(symbols[i], bytes);
    return len;
}

/* A swap could spoil two pieces that touch, so one symbol is left out between them. A piece of one
 * symbol needs no such gap, as a swap only moves it. */
static bool cut_one_pattern(rk_pieces *pieces, const rk_near_patterns *patterns, size_t index) {
    const rk_near_pattern *const pattern = &patterns->pattern[index];
    const rk_symbol *const symbols = rk_symbols_of(patterns, pattern);
    const size_t count = pattern->k + 1, gap = patterns->options & RK_SWAPS ? 1 : 0;
    size_t reach = pattern->span;

    for (size_t i = 0, first = 0; i < count; i++) {
        const size_t next = (i + 1) * (pattern->len + gap) / count;
        const size_t len = rk_min(rk_max(next - first - gap, 1), LONGEST_PIECE);
        const rk_piece piece = {(uint32_t)index, (uint32_t)reach};
        uint8_t bytes[LONGEST_PIECE * RK_MAX_UTF8_LEN];
        rk_member member = {{bytes, 0}, true, {(const uint8_t *)&piece, sizeof piece}, {bytes, 0}};

        for (size_t at = first; at < first + len; at++)
            member.pattern.len += rk_spell_symbol(symbols[at], bytes + member.pattern.len);
        if (!rk_records_add(pieces->engine.host, &pieces->set.records, &member))
            return false;
        reach -= bytes_in_symbols(symbols + first, rk_min(next, pattern->len) - first);
        first = next;
    }
    return !rk_should_stop(pieces->engine.host, pattern->len + count * 32);
}

/* A guess: letters that are equal modulo a prime count as one. */
static bool has_few_letters(const rk_near_patterns *patterns) {
    enum { SAMPLE = 64 };
    uint64_t seen = 0;
    for (size_t i = 0; i < rk_min(patterns->symbol_count, SAMPLE); i++)
        seen |= (uint64_t)1 << patterns->symbols[i] % 61;
    return rk_count_bits(seen) <= FEW_LETTERS && patterns->symbol_count >= 2 * FEW_LETTERS;
}

bool rk_pieces_cut(rk_pieces *pieces, const rk_near_patterns *patterns) {
    rk_host *const host = pieces->engine.host;

    rk_pieces_forget(pieces);
    for (size_t i = 0; i < patterns->count; i++) {
        if (!cut_one_pattern(pieces, patterns, i))
            return false;
    }
    pieces->scan_cost =
        has_few_letters(patterns) ? 1024 : SCAN_CYCLES * 1024 / host->kernels->vector_len;
    rk_set_index *const index = rk_set_index_for(host, &pieces->set, RK_BYTES);
    if (!index)
        return false;
    rk_engine_prepare_set(&pieces->engine, index);

    rk_piece *const of_key = rk_allocate(host, index->keys.count + 1, sizeof *of_key);
    for (size_t key = 1; of_key && key <= index->keys.count; key++) {
        size_t record = index->keys.key[key].record;
        memcpy(&of_key[key], rk_records_read(&pieces->set.records, &record).tag.data,
               sizeof *of_key);
        if (rk_should_stop(host, 32)) {
            rk_release(host, of_key);
            return false;
        }
    }
    pieces->of_key = of_key;
    return of_key;
}

static bool follow_piece(const rk_pieces *pieces, rk_judge *judge, uint32_t key, size_t offset,
                         size_t after) {
    const rk_piece *const piece = &pieces->of_key[key];

    judge->work += HIT_CYCLES;
    if (rk_should_stop(judge->host, HIT_CYCLES))
        return false;
    return offset + piece->reach <= after ||
           rk_judge_ends(judge, piece->pattern, rk_max(offset, after), offset + piece->reach);
}

size_t rk_pieces_search(rk_pieces *pieces, rk_judge *judge, size_t after, size_t last,
                        uint64_t most_work) {
    rk_engine *const engine = &pieces->engine;
    const rk_near_text *const text = judge->text;
    /* After another filter, a match that ends here may have its piece before. */
    const size_t back = pieces->searched == text->passed + after ? 0 : judge->patterns->most_span;
    const size_t most_rows = judge->rows.count + RK_MOST_ROWS_AHEAD;
    size_t offset;

    engine->type->start(engine, text->bytes, after - rk_min(after, back), last);
    for (uint32_t longest; (longest = engine->type->next(engine, &offset)) != 0;) {
        if (offset > after && (judge->work > most_work || judge->rows.count > most_rows)) {
            last = offset;
            break;
        }
        judge->work += LOOK_UP_CYCLES;
        for (uint32_t key = longest; key; key = engine->keys[key].shorter) {
            for (uint32_t copy = key; copy; copy = engine->keys[copy].next_copy) {
                if (!follow_piece(pieces, judge, copy, offset, after) || judge->least == 0)
                    return last;
            }
        }
    }
    judge->work += pieces->scan_cost * (last - after) / 1024;
    pieces->searched = text->passed + last;
    return last;
}
