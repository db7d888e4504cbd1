/* The one match iterator behind every search function:
 *
 *     text -> skim and fold, if asked -> ask the engine -> filter (word, disjoint) -> match
 *
 * Matches come in order of their start, and at one start the longer first. */
#ifndef RK_CORE_MATCHES_H
#define RK_CORE_MATCHES_H

#include "core/engine.h"
#include "core/fold.h"
#include "core/folding/skimmer.h"
#include "core/memo.h"
#include "core/options.h"
#include "core/set/set.h"

typedef struct {
    size_t offset, len; /* in bytes of the original text */
    size_t copies;      /* how many patterns of a set match just so; otherwise 1 */
    const rk_key *key;  /* the first of those */
} rk_match;

typedef struct {
    rk_host *host;
    unsigned options;
    const rk_set *set; /* NULL for one pattern */
    bool direct;       /* one pattern is searched for in the text as it stands */
    bool unfiltered;   /* whatever the search finds is a match as it stands */

    rk_bytes text;
    size_t from, until; /* of the starts; `from` moves on when the skimmer passes over text */
    bool live;          /* the engine may be asked */
    size_t searched;    /* the folded bytes at hand in which all starts have been searched */
    size_t resume;      /* the first folded byte that a disjoint match may take */

    /* The start at hand, in the searched bytes and in the text, and the next key to try there. */
    size_t found, origin;
    uint32_t pending;

    rk_folder folder, pattern_folder;
    rk_memo ends;
    rk_engine engine;
    rk_skimmer skimmer;
} rk_matches;

void rk_matches_init(rk_matches *matches, rk_host *host);
void rk_matches_free(rk_matches *matches);

/* These two set what to look for, which must outlive the search. */
bool rk_matches_prepare(rk_matches *matches, rk_bytes pattern, unsigned options);
bool rk_matches_prepare_set(rk_matches *matches, rk_set *set, unsigned options);

/* The rest of rk_matches_start, for a set or with folding. */
bool rk_matches_start_slowly(rk_matches *matches, size_t from);

/* Starts on the matches that begin from `from` to before `until`. Returns false if it is plain
 * already that there are none. */
RK_SPECIALIZED bool rk_matches_start(rk_matches *matches, rk_bytes text, size_t from,
                                     size_t until) {
    matches->text = text;
    matches->until = until;
    matches->pending = 0;
    return matches->direct ? rk_search_start(matches->engine.search, text, from, until)
                           : rk_matches_start_slowly(matches, from);
}

/* Goes on in a copy of the text. */
void rk_matches_move(rk_matches *matches, const uint8_t *copy);

bool rk_matches_next(rk_matches *matches, rk_match *match);

/* Passes over the other matches that start where the last one did. */
static inline void rk_matches_skip_shorter(rk_matches *matches) {
    matches->pending = 0;
}

/* The member of the set that `key` came from. */
rk_member rk_matches_member(const rk_matches *matches, const rk_key *key);

/* Counts the matches of an iterator that was just started, and so ends it. */
uint64_t rk_matches_count(rk_matches *matches);

#endif
