/* The inner loops of approximate search. */
#ifndef RK_SIMD_NEAR_H
#define RK_SIMD_NEAR_H

#include "simd/bits.h"

typedef struct {
    size_t lanes;
} rk_near_kernels;

#endif
