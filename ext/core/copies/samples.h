/* An index of only a sample of a source, which saves most of the time and memory of a full one.
 *
 * The samples are shorter than a window and stand a step apart, so that wherever a window stands,
 * exactly one of them starts in its first step. That sample is said to serve it. A sample that is
 * crowded, as boilerplate is, tells little; so the windows that it serves are indexed whole. */
#ifndef RK_CORE_COPIES_SAMPLES_H
#define RK_CORE_COPIES_SAMPLES_H

#include "core/copies/concordance.h"

/* The samples of a narrower window would stand by chance too often. */
enum { RK_SHORTEST_SAMPLED = 16 };

typedef struct {
    size_t width, step; /* in characters; the step is 0 where there are to be no samples */
} rk_sampling;

/* The samples for windows of `width` characters. */
rk_sampling rk_sampling_for(size_t width);

/* Zero it before its first use. Its buffers serve one source after another. */
typedef struct {
    size_t width; /* of a window, in characters */
    rk_concordance index;
    rk_concordance crowd; /* built only if a sample is crowded */
    int64_t credit;       /* the work that searches may yet do; negative once they have given up */
} rk_samples;

void rk_samples_free(rk_samples *samples);

/* Returns false if memory runs out, or if samples would not pay for this source and width. */
bool rk_samples_take(rk_samples *samples, const rk_document *source, size_t width);

/* Whether the samples that have this key, if there are any, are crowded. */
bool rk_samples_are_crowded(const rk_samples *samples, uint64_t key);

/* Lists the windows that a sample at `start` would serve, from `from` on, with the keys that they
 * have in the crowd. Returns how many they are. */
size_t rk_samples_served(const rk_samples *samples, const rk_document *document, size_t start,
                         size_t from, rk_keyed_window windows[RK_LONGEST_STEP]);

#endif
