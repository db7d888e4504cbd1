/* The rolling hash in both its forms, against arithmetic done the slow way. */
#include "unit.h"

#include "core/hash.h"

static uint64_t slow_step(uint64_t hash, uint64_t base, uint64_t digit, uint64_t modulus) {
    uint64_t product = 0;
    for (int bit = 63; bit >= 0; bit--)
        product = (product * 2 % modulus + (base >> bit & 1 ? hash : 0)) % modulus;
    return (product + digit) % modulus;
}

UNIT_TEST(rolling_hash, 200) {
    const uint64_t moduli[] = {
        2, 101, RK_LANE_MODULUS, RK_DEFAULT_MODULUS, INT64_MAX, 2 + (random_word() >> 2)};
    const uint64_t modulus = moduli[random_below(RK_COUNT_OF(moduli))];
    const uint64_t base = random_below(2) ? modulus - 1 : random_word() >> 1;
    uint8_t text[24];
    const size_t width = 1 + random_below(sizeof text);
    rk_window window = {.roller = rk_roller_make(base, modulus, width), .options = RK_BYTES};

    random_text(text, sizeof text);
    window.text = guarded(TEXT_AREA, text, sizeof text);
    EXPECT(rk_window_first(host, &window, width));
    for (size_t start = 0; start + width <= sizeof text; start++) {
        uint64_t hash = 0;
        for (size_t i = 0; i < width; i++)
            hash = slow_step(hash, base, text[start + i], modulus);
        EXPECT(window.start == start && window.hash == hash);
        EXPECT(rk_window_next(host, &window) == (start + width < sizeof text));
    }
    return true;
}

/* The scan lists just the windows that have the pattern's hash, whether they equal it or not. */
UNIT_TEST(hash_scan, 40) {
    static uint8_t bytes[4 * RK_ROLL_WINDOWS];
    const size_t len = 2 * RK_ROLL_WINDOWS + random_below(2 * RK_ROLL_WINDOWS);
    const size_t width = 1 + random_length(RK_ROLL_WINDOWS), windows = len - width + 1;
    rk_hash_scan scan;
    rk_hits hits;

    random_text(bytes, len);
    const rk_bytes text = guarded(TEXT_AREA, bytes, len);
    rk_window window = {rk_roller_make(host->base, RK_LANE_MODULUS, width), text,
                        .options = RK_BYTES};
    rk_hash_scan_prepare(host, &scan, (rk_bytes){bytes + random_below(windows), width});
    rk_window_first(host, &window, width);

    for (size_t from = 0; from < windows;) {
        const size_t until = rk_hash_scan_next(host, &scan, text.data, from, windows, &hits);
        for (size_t hit = 0; from < until; from++, rk_window_next(host, &window)) {
            while (hit < hits.count && hits.hit[hit].offset + RK_BLOCK <= from)
                hit++;
            const bool listed = hit < hits.count && hits.hit[hit].offset <= from &&
                                hits.hit[hit].starts >> (from - hits.hit[hit].offset) & 1;
            EXPECT(listed == (window.hash == scan.lanes.wanted));
        }
    }
    return true;
}
