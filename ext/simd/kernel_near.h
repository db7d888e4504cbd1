/* Kernels for approximate search. */

static const rk_near_kernels near_kernels = {.lanes = VEC_LEN / 8};
