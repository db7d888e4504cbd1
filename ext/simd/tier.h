/* Builds one tier's table from the vocabulary that the including file has defined. This file and
 * those it includes are compiled once per tier, so they have no include guards. */

#define KERNEL static TIER_TARGET

#include "simd/block.h"

#include "simd/kernel_fold.h"
#include "simd/kernel_measure.h"
#include "simd/kernel_near.h"
#include "simd/kernel_roll.h"
#include "simd/kernel_set.h"
#include "simd/kernel_sieve.h"
#include "simd/kernel_skim.h"

const rk_kernels TIER_KERNELS = {
    .name = TIER_NAME,
    .vector_len = VEC_LEN,
    .count_characters = kernel_count_characters,
    .common_prefix = kernel_common_prefix,
    .count_hits = kernel_count_hits,
    .sieve = {kernel_sieve_1, kernel_sieve_2, kernel_sieve_3, kernel_sieve_4, kernel_sieve_5,
              kernel_sieve_6},
    .roll = kernel_roll,
    .set_sieve = kernel_set_sieve,
    .set_filter = kernel_set_filter,
    .draft = kernel_draft,
    .squeeze = kernel_squeeze,
#ifdef VEC_HAS_LOOKUP64
    .skim = kernel_skim,
#endif
    .near = &near_kernels,
};
