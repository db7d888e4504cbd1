/* What keeps a set search linear when keys and text are so repetitive that the trie walks far at
 * every start: an Aho-Corasick automaton of the reversed keys. Run backwards over the text, it
 * gives the longest key at each start. It is slower than the filters on ordinary text and takes up
 * to 16 bytes per byte of the keys, so it is built only once more time than that has been lost. */
#ifndef RK_CORE_AUTOMATON_H
#define RK_CORE_AUTOMATON_H

#include "core/set/keys.h"

typedef struct rk_automaton rk_automaton;

/* NULL on failure. */
rk_automaton *rk_automaton_build(rk_host *host, const rk_keys *keys);

void rk_automaton_free(const rk_host *host, rk_automaton *automaton);

/* Replaces `found` with those of the first `count` places in `text` at which a key starts, the
 * last first. Adds the number of bytes that it could not skip to `*steps`. */
bool rk_automaton_run(rk_host *host, rk_automaton *automaton, rk_bytes text, size_t count,
                      rk_key_starts *found, size_t *steps);

#endif
