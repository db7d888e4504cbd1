/* The two engines: for one pattern, and for a set. */
#include "core/engine.h"

void rk_engine_init(rk_engine *engine, rk_host *host) {
    *engine = (rk_engine){.host = host, .scan.host = host};
}

void rk_engine_free(rk_engine *engine) {
    rk_set_scan_free(&engine->scan);
    rk_release(engine->host, engine->search);
}

static void pattern_start(rk_engine *engine, rk_bytes bytes, size_t from, size_t until) {
    rk_search_start(engine->search, bytes, from, until);
}

static uint32_t pattern_next(rk_engine *engine, size_t *offset) {
    return rk_search_next(engine->search, offset);
}

static uint64_t pattern_count(rk_engine *engine) {
    return rk_search_count(engine->search);
}

static void pattern_skip_to(rk_engine *engine, size_t offset) {
    rk_search_skip_to(engine->search, offset);
}

static void pattern_move(rk_engine *engine, const uint8_t *copy) {
    engine->search->text = copy;
}

bool rk_engine_prepare(rk_engine *engine, rk_bytes pattern) {
    static const rk_engine_type type = {pattern_start, pattern_next, pattern_count, pattern_skip_to,
                                        pattern_move};
    if (!engine->search) {
        engine->search = rk_allocate(engine->host, 1, sizeof *engine->search);
        if (!engine->search)
            return false;
        rk_search_init(engine->search, engine->host);
    }
    engine->type = &type;
    engine->only_key[1] = (rk_key){.len = (uint32_t)pattern.len, .total = 1};
    engine->keys = engine->only_key;
    engine->longest = pattern.len;
    engine->starts_inside = pattern.len > 0 && rk_is_continuation(pattern.data[0]);
    if (pattern.len > 0)
        rk_search_prepare(engine->search, pattern);
    return true;
}

static void set_start(rk_engine *engine, rk_bytes bytes, size_t from, size_t until) {
    rk_set_scan_start(&engine->scan, bytes, from, until);
}

static uint32_t set_next(rk_engine *engine, size_t *offset) {
    return rk_set_scan_next(&engine->scan, offset);
}

static uint64_t set_count(rk_engine *engine) {
    uint64_t count = 0;
    size_t offset;
    for (uint32_t key; (key = set_next(engine, &offset)) != 0;)
        count += engine->keys[key].total;
    return count;
}

static void set_skip_to(rk_engine *engine, size_t offset) {
    rk_set_scan_skip_to(&engine->scan, offset);
}

static void set_move(rk_engine *engine, const uint8_t *copy) {
    engine->scan.text.data = copy;
}

void rk_engine_prepare_set(rk_engine *engine, rk_set_index *index) {
    static const rk_engine_type type = {set_start, set_next, set_count, set_skip_to, set_move};
    engine->scan.index = index;
    engine->type = &type;
    engine->keys = index->keys.key;
    engine->longest = rk_longest_key(&index->keys);
    engine->starts_inside = index->starts_inside;
}
