/* The match iterator. */
#include "core/matches.h"

#include "core/words.h"

enum {
    /* Text is folded in pieces that stay in the L1 cache, or long enough to pay for carrying the
     * last pattern's length of each over to the next. */
    MIN_PIECE = 1 << 14,
    PIECE_PER_PATTERN_BYTE = 4,
    CANDIDATE_WORK = 32,
};

void rk_matches_init(rk_matches *matches, rk_host *host) {
    matches->host = host;
    matches->folder = matches->pattern_folder = (rk_folder){.host = host};
    matches->ends = (rk_memo){0};
    rk_skimmer_init(&matches->skimmer, &matches->folder);
    rk_engine_init(&matches->engine, host);
}

void rk_matches_free(rk_matches *matches) {
    rk_folder_free(&matches->folder);
    rk_folder_free(&matches->pattern_folder);
    rk_memo_reset(matches->host, &matches->ends, 0);
    rk_skimmer_free(&matches->skimmer);
    rk_engine_free(&matches->engine);
}

static void set_options(rk_matches *matches, const rk_set *set, unsigned options) {
    const rk_engine *const engine = &matches->engine;

    matches->set = set;
    matches->options = options;
    matches->live = engine->longest;
    matches->direct = engine->longest && !set && !(options & RK_FOLDING);
    matches->unfiltered = engine->longest && !(options & (RK_FOLDING | RK_WORD | RK_DISJOINT)) &&
                          (options & RK_BYTES || !engine->starts_inside);
}

/* Lets folding pass over what no match of the folded `pattern` can hold. For a set it is empty. */
static void aim_at(rk_matches *matches, rk_bytes pattern, unsigned options) {
    rk_folder_aim(&matches->folder, pattern, options);
    rk_skimmer_prepare(&matches->skimmer, pattern, options);
}

bool rk_matches_prepare(rk_matches *matches, rk_bytes pattern, unsigned options) {
    if (options & RK_FOLDING) {
        rk_folder *const folder = &matches->pattern_folder;
        rk_folder_start(folder, pattern, 0, options);
        if (!rk_folder_fill(folder, pattern.len))
            return false;
        pattern = (rk_bytes){folder->bytes, folder->len};
        aim_at(matches, pattern, options);
    }
    if (!rk_engine_prepare(&matches->engine, pattern))
        return false;
    set_options(matches, NULL, options);
    return true;
}

bool rk_matches_prepare_set(rk_matches *matches, rk_set *set, unsigned options) {
    rk_set_index *const index = rk_set_index_for(matches->host, set, options);
    if (!index)
        return false;
    rk_engine_prepare_set(&matches->engine, index);
    aim_at(matches, (rk_bytes){(const uint8_t *)"", 0}, options);
    set_options(matches, set, options);
    return true;
}

rk_member rk_matches_member(const rk_matches *matches, const rk_key *key) {
    size_t record = key->record;
    return rk_records_read(&matches->set->records, &record);
}

static void start_search(rk_matches *matches, rk_bytes bytes, size_t from, size_t until) {
    matches->engine.type->start(&matches->engine, bytes, from, until);
}

static void skip_to(rk_matches *matches, size_t offset) {
    matches->resume = offset;
    matches->pending = 0;
    matches->engine.type->skip_to(&matches->engine, offset);
}

void rk_matches_move(rk_matches *matches, const uint8_t *copy) {
    matches->text.data = copy;
    if (matches->options & RK_FOLDING)
        matches->folder.source.data = copy;
    else
        matches->engine.type->move(&matches->engine, copy);
}

/* Folds more text, as far as the skimmer's stretch needs it, and starts the search on it. Starts
 * too near its end to be decided wait for the next piece. */
static bool search_piece(rk_matches *matches) {
    rk_folder *const folder = &matches->folder;
    const size_t longest = matches->engine.longest;
    const size_t scaled = rk_min(longest, SIZE_MAX / (2 * PIECE_PER_PATTERN_BYTE));
    const size_t most = rk_max(MIN_PIECE, scaled * PIECE_PER_PATTERN_BYTE);
    const size_t proposed = rk_max(matches->skimmer.proposed, folder->consumed) - folder->consumed;

    if (!rk_folder_fill(folder, proposed < most ? proposed + 2 * scaled : most))
        return false;
    const size_t undecided = rk_folder_is_done(folder) ? 0 : rk_min(longest - 1, folder->len);
    matches->searched = folder->len - undecided;
    start_search(matches, (rk_bytes){folder->bytes, folder->len}, matches->resume,
                 matches->searched);
    return true;
}

/* The same for a piece that need not follow the last, and has the starts from `offset` on. */
static bool search_piece_at(rk_matches *matches, size_t offset) {
    const unsigned options = matches->options;
    const size_t edge =
        offset > 0 ? rk_fold_edge(matches->host, matches->text, offset, options) : 0;

    rk_folder_start(&matches->folder, matches->text, edge, options);
    matches->from = offset;
    matches->resume = 0;
    return search_piece(matches);
}

static bool search_next_piece(rk_matches *matches) {
    rk_folder *const folder = &matches->folder;

    if (rk_folder_is_done(folder))
        return false;
    rk_folder_drop(folder, matches->searched);
    matches->resume -= rk_min(matches->resume, matches->searched);

    size_t start = rk_folder_resumes(folder, 0);
    if (start >= matches->skimmer.proposed)
        start = rk_skim(&matches->skimmer, matches->text, start, matches->until);
    if (start >= matches->until)
        return false;
    return start > folder->consumed ? search_piece_at(matches, start) : search_piece(matches);
}

/* The ends that matter at one time lie within one pattern's length. */
static void forget_ends(rk_matches *matches) {
    const size_t most = rk_min(matches->engine.longest, matches->text.len / RK_WORTH_A_MEMO);
    rk_memo_reset(matches->host, &matches->ends, most * 64);
}

bool rk_matches_start_slowly(rk_matches *matches, size_t from) {
    const unsigned options = matches->options;

    if (!matches->engine.longest)
        return false;
    if (!(options & RK_FOLDING)) {
        start_search(matches, matches->text, from, matches->until);
        return true;
    }
    if (matches->set)
        forget_ends(matches);
    rk_skimmer_start(&matches->skimmer);
    const size_t start = rk_skim(&matches->skimmer, matches->text, from, matches->until);
    matches->live = start < matches->until && search_piece_at(matches, start);
    return matches->live;
}

static bool may_start_at(const rk_matches *matches, size_t offset) {
    if (matches->options & RK_COLLAPSING && offset < matches->from)
        return false;
    if (!(matches->options & RK_BYTES) && offset > 0 &&
        rk_is_continuation(matches->text.data[offset]))
        return false;
    return !(matches->options & RK_WORD &&
             rk_word_begins_before(matches->host, matches->text, offset, matches->options));
}

/* Moves on to the next start that the options allow. */
static inline bool next_start(rk_matches *matches) {
    const bool folding = matches->options & RK_FOLDING;

    while (matches->live) {
        const uint32_t key = matches->engine.type->next(&matches->engine, &matches->found);
        if (!key) {
            if (!folding)
                break;
            matches->live = matches->host->status == RK_OK && search_next_piece(matches);
            continue;
        }
        matches->origin =
            folding ? rk_folder_origin(&matches->folder, matches->found) : matches->found;
        if (matches->origin >= matches->until || rk_should_stop(matches->host, CANDIDATE_WORK))
            break;
        if (may_start_at(matches, matches->origin)) {
            matches->pending = key;
            return true;
        }
    }
    return false;
}

/* Where in the text a match ends whose searched bytes end at `offset`, or SIZE_MAX if none may. */
static inline size_t end_at(rk_matches *matches, size_t offset) {
    const unsigned options = matches->options;
    const size_t end = options & RK_FOLDING ? rk_folder_end(&matches->folder, offset) : offset;
    const bool in_word = end != SIZE_MAX && options & RK_WORD &&
                         rk_word_ends_after(matches->host, matches->text, end, options);
    return in_word ? SIZE_MAX : end;
}

/* Many patterns of a set may end before one long run of accents or invisible characters. */
static size_t remembered_end_at(rk_matches *matches, size_t offset) {
    const rk_folder *const folder = &matches->folder;
    const size_t gap = rk_folder_resumes(folder, offset) - rk_folder_origin(folder, offset - 1);
    size_t *const known = gap < RK_WORTH_A_MEMO ? NULL
                                                : rk_memo_distance(matches->host, &matches->ends,
                                                                   folder->dropped + offset);
    if (known && *known == 0)
        *known = end_at(matches, offset);
    return known ? *known : end_at(matches, offset);
}

bool rk_matches_next(rk_matches *matches, rk_match *match) {
    const unsigned options = matches->options;

    while (matches->pending ? !rk_should_stop(matches->host, CANDIDATE_WORK)
                            : next_start(matches)) {
        const rk_key *const key = &matches->engine.keys[matches->pending];
        const size_t found_end = matches->found + key->len;
        const size_t end = matches->set && options & (RK_NOACCENT | RK_LOOSE)
                               ? remembered_end_at(matches, found_end)
                               : end_at(matches, found_end);

        matches->pending = key->shorter;
        if (end == SIZE_MAX)
            continue;
        *match = (rk_match){matches->origin, end - matches->origin, 1, key};
        if (options & RK_DISJOINT)
            skip_to(matches, found_end);
        else
            match->copies = key->total - matches->engine.keys[key->shorter].total;
        return true;
    }
    return false;
}

uint64_t rk_matches_count(rk_matches *matches) {
    uint64_t count = 0;

    if (matches->unfiltered)
        return matches->engine.type->count(&matches->engine);
    for (rk_match match; rk_matches_next(matches, &match);)
        count += match.copies;
    return count;
}
