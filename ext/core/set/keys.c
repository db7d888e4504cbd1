/* Folds a set's patterns and sorts them by length. */
#include "core/set/keys.h"

#include "core/fold.h"

enum { KEY_WORK = 32 };

#define IN_FOLDED_STORE (UINT32_C(1) << 31)

/* Most patterns are their own folded form, and then take no more memory. */
static bool fold_key(rk_folder *folder, rk_keys *keys, rk_key *key, size_t *stored) {
    const rk_bytes pattern = {rk_key_bytes(keys, key), key->len};

    rk_folder_start(folder, pattern, 0, folder->options);
    if (!rk_folder_fill(folder, pattern.len))
        return false;
    if (folder->len == pattern.len && memcmp(folder->bytes, pattern.data, pattern.len) == 0)
        return true;
    /* Asking for the impossible reports a store too big to address as a lack of memory. */
    const size_t needed = folder->len > RK_MAX_SET_BYTES - *stored
                              ? SIZE_MAX
                              : *stored + folder->len + RK_KEY_PADDING;
    uint8_t *const store =
        rk_reserve(folder->host, keys->stores[1], &keys->folded_capacity, needed, 1);
    if (!store)
        return false;
    keys->stores[1] = store;
    key->place = (uint32_t)*stored | IN_FOLDED_STORE;
    key->len = (uint32_t)folder->len;
    *stored += folder->len;
    memset(store + *stored, 0, RK_KEY_PADDING);
    return rk_copy(folder->host, store + *stored - folder->len,
                   (rk_bytes){folder->bytes, folder->len});
}

static bool read_keys(rk_host *host, rk_keys *keys, const rk_records *records, unsigned options) {
    rk_folder folder = {.host = host, .options = options};
    size_t stored = 0;

    for (size_t record = 0; record < records->len && !rk_should_stop(host, KEY_WORK);) {
        rk_key *const key = &keys->key[keys->count + 1];
        *key = (rk_key){.record = (uint32_t)record};
        const rk_bytes pattern = rk_records_read(records, &record).pattern;
        key->place = (uint32_t)(pattern.data - records->bytes);
        key->len = (uint32_t)pattern.len;
        if (options & RK_FOLDING && !fold_key(&folder, keys, key, &stored))
            break;
        keys->count += key->len > 0;
    }
    rk_folder_free(&folder);
    return host->status == RK_OK;
}

/* One pass of a radix sort, by the byte of the length at `shift`. The first pass also reverses
 * the order of the keys. Returns the largest length, shifted, or 0 if it was stopped. */
static uint32_t deal_by_length(rk_host *host, const rk_key *from, rk_key *to, size_t count,
                               unsigned shift) {
    uint32_t next[256 + 1] = {0};
    uint32_t largest = 0;

    for (size_t i = 0; i < count; i++) {
        next[(from[i].len >> shift & 0xFF) + 1]++;
        largest = from[i].len > largest ? from[i].len : largest;
    }
    for (size_t digit = 1; digit < 256; digit++)
        next[digit] += next[digit - 1];
    for (size_t i = 0; i < count; i++) {
        const rk_key *const key = &from[shift == 0 ? count - 1 - i : i];
        to[next[key->len >> shift & 0xFF]++] = *key;
        if (rk_should_stop(host, KEY_WORK))
            return 0;
    }
    return largest >> shift;
}

static bool sort_by_length(rk_host *host, rk_keys *keys) {
    rk_key *spare = rk_allocate(host, keys->count + 1, sizeof *spare);
    if (!spare)
        return false;
    spare[0] = keys->key[0];
    for (unsigned shift = 0, more = true; more; shift += 8) {
        rk_key *const sorted = spare;
        more = deal_by_length(host, keys->key + 1, sorted + 1, keys->count, shift) > 0xFF;
        spare = keys->key;
        keys->key = sorted;
    }
    rk_release(host, spare);
    return host->status == RK_OK;
}

bool rk_keys_make(rk_host *host, rk_keys *keys, const rk_records *records, unsigned options) {
    keys->stores[0] = records->bytes;
    keys->key = rk_allocate(host, records->count + 1, sizeof *keys->key);
    if (!keys->key)
        return false;
    keys->key[0] = (rk_key){0};
    return read_keys(host, keys, records, options) && sort_by_length(host, keys);
}

void rk_keys_free(const rk_host *host, rk_keys *keys) {
    rk_release(host, keys->key);
    rk_release(host, keys->stores[1]);
}
