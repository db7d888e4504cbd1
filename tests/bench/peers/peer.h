/* What a peer exports. Each is a shared library of its own, so that it can be built with the flags
 * that suit it, more than once, or not at all. Only peer_count is required. */
#ifndef BENCH_PEER_H
#define BENCH_PEER_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    const char *bytes;
    size_t size;
} span;

/* The library's version. */
const char *peer_version(void);

/* Compiles patterns, or gives NULL. Only Hyperscan is given more than one. */
void *peer_prepare(const span *patterns, size_t count);
void peer_release(void *prepared);

/* Compiles a pattern that may differ from the text in `k` places, or gives NULL. */
typedef enum { EDITS, MISMATCHES, MISMATCHES_OF_CODES } tolerance;
void *peer_prepare_near(span pattern, unsigned k, tolerance kind);

/* Counts overlapping matches: of `prepared` if the peer has peer_prepare, else of `pattern`. */
int64_t peer_count(void *prepared, span pattern, span text);

/* The byte position, from 1, of the last match, or 0. */
int64_t peer_last(void *prepared, span pattern, span text);

/* Counts by calling a function of memmem's shape again from the byte after each match's start. */
static inline int64_t count_by_finding(const char *(*find)(const char *, size_t, const char *,
                                                           size_t),
                                       span pattern, span text) {
    const char *const end = text.bytes + text.size;
    int64_t count = 0;
    for (const char *at = text.bytes;
         (at = find(at, (size_t)(end - at), pattern.bytes, pattern.size)) != NULL; at++)
        count++;
    return count;
}

#endif
