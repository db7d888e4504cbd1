/* Chooses a tier by what the CPU and the operating system support. */
#include "simd/kernels.h"

/* By vector width, so that every name sets a ceiling on every CPU. */
typedef enum { RANK_SCALAR, RANK_128_BITS, RANK_AVX2, RANK_AVX512, RANK_COUNT } tier_rank;

#ifdef RK_X86_TIERS
#include <cpuid.h>

static bool has_all(unsigned features, unsigned needed) {
    return (features & needed) == needed;
}

static tier_rank x86_rank(void) {
    enum { SAVES_YMM = 0x06, SAVES_ZMM = 0xE6 };
    unsigned eax = 0, ebx = 0, ecx = 0, edx = 0, saved = 0;

    if (!__get_cpuid(1, &eax, &ebx, &ecx, &edx) ||
        !has_all(ecx, bit_OSXSAVE | bit_AVX | bit_POPCNT))
        return RANK_SCALAR;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(edx) : "c"(0));
    if (!has_all(saved, SAVES_YMM) || !__get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) ||
        !has_all(ebx, bit_AVX2 | bit_BMI | bit_BMI2))
        return RANK_SCALAR;
    /* VBMI2 also rules out the first AVX-512 CPUs, which slow down for 512-bit code. */
    if (!has_all(saved, SAVES_ZMM) || !has_all(ebx, bit_AVX512F | bit_AVX512BW) ||
        !has_all(ecx, bit_AVX512VBMI | bit_AVX512VBMI2))
        return RANK_AVX2;
    return RANK_AVX512;
}

/* CPUID traps to the hypervisor in a virtual machine, so it is asked once. */
static tier_rank cpu_rank(void) {
    static _Atomic tier_rank known = RANK_COUNT;
    if (known == RANK_COUNT)
        known = x86_rank();
    return known;
}
#endif

static const rk_kernels *best_up_to(tier_rank ceiling) {
#if defined(RK_X86_TIERS)
    if (ceiling >= RANK_AVX512 && cpu_rank() >= RANK_AVX512)
        return &rk_avx512_kernels;
    if (ceiling >= RANK_AVX2 && cpu_rank() >= RANK_AVX2)
        return &rk_avx2_kernels;
    return &rk_scalar_kernels;
#elif defined(RK_NEON_TIER)
    return ceiling >= RANK_128_BITS ? &rk_neon_kernels : &rk_scalar_kernels;
#elif defined(RK_WASM_TIER)
    /* An engine that lacks SIMD refuses the whole module, so a second tier would only add to the
     * download. */
    (void)ceiling;
    return &rk_wasm_kernels;
#else
    (void)ceiling;
    return &rk_scalar_kernels;
#endif
}

const rk_kernels *rk_choose_kernels(const char *ceiling) {
    static const struct {
        const char *name;
        tier_rank rank;
    } tiers[] = {
        {"scalar", RANK_SCALAR}, {"neon", RANK_128_BITS}, {"wasm", RANK_128_BITS},
        {"avx2", RANK_AVX2},     {"avx512", RANK_AVX512},
    };

    if (!ceiling || !*ceiling)
        return best_up_to(RANK_AVX512);
    for (size_t i = 0; i < RK_COUNT_OF(tiers); i++) {
        if (strcmp(ceiling, tiers[i].name) == 0)
            return best_up_to(tiers[i].rank);
    }
    return NULL;
}
