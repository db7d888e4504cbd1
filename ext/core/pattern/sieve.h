/* Chooses which bytes of a pattern the sieve compares, and learns better ones from the text. */
#ifndef RK_CORE_SIEVE_H
#define RK_CORE_SIEVE_H

#include "core/host.h"

typedef struct {
    rk_probes probes;
    size_t focus;   /* the start of the block of the pattern that the probes are in */
    size_t sampled; /* the bytes of text that `frequency` has counted */
    uint16_t frequency[256];
} rk_sieve;

enum { RK_USUAL_PROBES = 2 };

/* Makes a first guess at about `count` probes, in constant time. The pattern is not empty. */
void rk_sieve_prepare(rk_sieve *sieve, rk_bytes pattern, size_t count);

/* Chooses probes that pass fewer windows of text like `sample`. `mistake` is a window that passed
 * and should not have, or else the pattern itself. Returns false if no probe can be added. */
bool rk_sieve_tighten(const rk_host *host, rk_sieve *sieve, rk_bytes pattern, rk_bytes sample,
                      const uint8_t *mistake);

#endif
