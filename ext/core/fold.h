/* The folding stage: rewrites a text under the options of RK_FOLDING, a piece at a time, so that a
 * search for bytes can run on it, and maps folded offsets back to the source. */
#ifndef RK_CORE_FOLD_H
#define RK_CORE_FOLD_H

#include "core/folding/folder.h"

void rk_folder_free(rk_folder *folder);

/* The last offset up to `offset` from which on `source` folds as it does when read from its start.
 * That is `offset` itself, except under RK_COLLAPSING: there a space may belong to a run, and a
 * mark to the letter before it. */
size_t rk_fold_edge(rk_host *host, rk_bytes source, size_t offset, unsigned options);

/* From its next start on, lets the folder leave characters as they are that no match of the folded
 * `pattern` can hold. An empty one has it fold everything again. */
void rk_folder_aim(rk_folder *folder, rk_bytes pattern, unsigned options);

/* Starts on `source` at `from`, as if it began there. */
void rk_folder_start(rk_folder *folder, rk_bytes source, size_t from, unsigned options);

/* Folds about `amount` more bytes of the source, or all that is left, behind those at hand. It
 * goes on to where nothing that follows can change them, or be part of their last character. */
bool rk_folder_fill(rk_folder *folder, size_t amount);

/* Forgets the first `count` bytes at hand. */
void rk_folder_drop(rk_folder *folder, size_t count);

static inline bool rk_folder_is_done(const rk_folder *folder) {
    return folder->consumed == folder->source.len;
}

/* Where in the source the folded byte at `offset` came from. For the first byte that a character
 * gave, that is the character's start; for its others, one of its continuation bytes. */
static inline size_t rk_folder_origin(const rk_folder *folder, size_t offset) {
    return rk_trail_origin(&folder->trail, folder->dropped + offset);
}

/* The same, but `offset` may also be that of the next byte to be folded. */
static inline size_t rk_folder_resumes(const rk_folder *folder, size_t offset) {
    return offset < folder->len ? rk_folder_origin(folder, offset) : folder->consumed;
}

/* Where in the source a match ends whose folded form ends before `offset`, which is not 0: after
 * its last character and the accents and spaces dropped behind it, which it takes time to pass.
 * SIZE_MAX if `offset` is inside what one character gave. */
size_t rk_folder_end(rk_folder *folder, size_t offset);

/* Writes a bit for each folded byte of a text that was not dropped from: whether it is the first
 * that a character gave. `heads` needs room for `len` / 64 + 1 words. */
bool rk_folder_mark_heads(const rk_folder *folder, uint64_t *heads);

#endif
