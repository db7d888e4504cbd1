/* The state of a fold. fold.h has the functions that the rest of the core uses. */
#ifndef RK_CORE_FOLDER_H
#define RK_CORE_FOLDER_H

#include "core/folding/spelling.h"
#include "core/folding/trail.h"

/* What a folder has done, from which follows what that costs. */
typedef struct {
    uint64_t chunks, bytes;
    uint64_t filtered; /* bytes that were drafted the long way */
    uint64_t moved;    /* bytes, as characters before them grew or were dropped */
    uint64_t changed;  /* characters beyond ASCII */
} rk_fold_effort;

/* Zero it and set `host` before its first use. Its buffers, and what it has learnt about a script,
 * serve one text after another. */
typedef struct {
    rk_host *host;
    unsigned options;
    uint64_t spared; /* see rk_folder_aim */
    rk_bytes source;
    size_t consumed;  /* the offset in the source that folding has reached */
    uint64_t drafted; /* the same in the draft */

    uint8_t *bytes; /* the folded bytes at hand; offsets in fold.h count from here */
    size_t len, capacity;
    uint64_t dropped; /* the folded bytes before them */

    rk_trail trail;
    rk_speller speller;
    rk_fold_effort effort;
} rk_folder;

/* A chunk, its draft and its list of characters fit the L1 cache and the stack. */
enum { RK_MAX_CHUNK = 1 << 11 };

/* Makes room for `extra` bytes behind those at hand. */
bool rk_folder_reserve(rk_folder *folder, size_t extra);

/* Folds the next `len` bytes of the source, which do not end inside a well-formed character, or
 * fewer. */
bool rk_folder_take_chunk(rk_folder *folder, size_t len);

#endif
