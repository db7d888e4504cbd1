/* Runs the unit tests on every tier that this CPU has.
 *
 *     unit [PERCENT [NAME]]
 *
 * PERCENT of the usual rounds, for emulators and sanitizers, of the tests with NAME in their name.
 */
#define _DEFAULT_SOURCE
#include "unit.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum { GUARD_LEN = 1 << 16, AREA_LEN = LONGEST_TEXT + GUARD_LEN };

static unit_entry *entries;
static uint64_t random_state;
static uint8_t *areas[AREA_COUNT];

void enlist(unit_entry *entry) {
    entry->next = entries;
    entries = entry;
}

bool report_failure(const char *condition, const char *file, int line) {
    printf("%s:%d: expected %s\n", file, line, condition);
    return false;
}

uint64_t random_word(void) {
    random_state = random_state * UINT64_C(6364136223846793005) + 1;
    const uint64_t mixed = (random_state ^ random_state >> 32) * UINT64_C(0x9E3779B97F4A7C15);
    return mixed ^ mixed >> 29;
}

size_t random_below(size_t bound) {
    return (size_t)(random_word() % bound);
}

size_t random_length(size_t most) {
    return random_below((most >> random_below(rk_highest_bit(most | 1) + 1)) + 1);
}

void random_text(uint8_t *out, size_t len) {
    static const uint8_t awkward[] = {'a',  'b', 0x00, 0xFF, 0x80, 'q',
                                      0xD0, ' ', 0x7F, 0x01, 'e',  0xE1};
    const size_t kinds = 1 + random_below(sizeof awkward);
    const size_t period = random_below(2) ? 1 + random_length(100) : len;
    const size_t between_breaks = 50 + random_length(100000);

    for (size_t i = 0; i < len; i++)
        out[i] = i < period ? awkward[random_below(kinds)] : out[i - period];
    for (size_t i = random_below(between_breaks); i < len; i += 1 + random_below(between_breaks))
        out[i] = awkward[random_below(sizeof awkward)];
}

rk_bytes guarded(guarded_area area, const uint8_t *bytes, size_t len) {
    const size_t offsets[] = {AREA_LEN - len, AREA_LEN - len, 0, random_below(RK_BLOCK)};
    uint8_t *const copy = areas[area] + offsets[random_below(RK_COUNT_OF(offsets))];
    return (rk_bytes){memmove(copy, bytes, len), len};
}

static bool map_areas(void) {
    for (size_t i = 0; i < AREA_COUNT; i++) {
        uint8_t *const pages =
            mmap(NULL, AREA_LEN + 2 * GUARD_LEN, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how MAP_FAILED is defined
        if (pages == MAP_FAILED || mprotect(pages + GUARD_LEN, AREA_LEN, PROT_READ | PROT_WRITE))
            return false;
        areas[i] = pages + GUARD_LEN;
    }
    return true;
}

static bool never(rk_host *host) {
    (void)host;
    return false;
}

/* Under base 1 all anagrams collide, and under multipliers of 1 most windows do. */
static void draw_hashes(rk_host *host, bool colliding) {
    const uint64_t bases[] = {RK_LANE_BASE_LIMIT - 1, 256 + random_below(RK_LANE_BASE_LIMIT - 256)};
    host->base = colliding ? 1 : bases[random_below(2)];
    host->hasher.first = colliding ? 1 : random_word() | 1;
    host->hasher.second = colliding ? 1 : random_word() | 1;
}

static bool run_test(const unit_entry *test, const rk_kernels *kernels, unsigned variant,
                     long percent) {
    rk_host host = {realloc, free, never, kernels, .may_skip = variant & 1};
    const bool colliding = variant & 2;

    for (long round = 0; round <= test->rounds * percent / 100; round++) {
        random_state = (uint64_t)round * 4 + variant;
        draw_hashes(&host, colliding);
        if (!test->run(&host) || host.status != RK_OK) {
            printf("FAILED: %s, round %ld, %s, sieve %s%s\n", test->name, round, kernels->name,
                   host.may_skip ? "on" : "off", colliding ? ", colliding hashes" : "");
            return false;
        }
    }
    return true;
}

int main(int argc, char **argv) {
    static const char *const tiers[] = {"scalar", "wasm", "neon", "avx2", "avx512"};
    const long percent = argc > 1 ? strtol(argv[1], NULL, 10) : 100;
    int passed = 0, failed = 0;

    if (!map_areas()) {
        perror("mmap");
        return 2;
    }
    for (size_t tier = 0; tier < RK_COUNT_OF(tiers); tier++) {
        const rk_kernels *const kernels = rk_choose_kernels(tiers[tier]);
        if (!kernels || strcmp(kernels->name, tiers[tier]) != 0)
            continue;
        printf("kernel %s\n", kernels->name);
        for (const unit_entry *test = entries; test; test = test->next) {
            if (argc > 2 && !strstr(test->name, argv[2]))
                continue;
            for (unsigned variant = 0; variant < 4; variant++)
                ++*(run_test(test, kernels, variant, percent) ? &passed : &failed);
        }
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed > 0;
}
