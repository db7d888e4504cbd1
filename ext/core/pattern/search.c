/* The search for one pattern, and the one place that picks its strategy.
 *
 * A stage proposes windows and each is confirmed against the pattern. The rolling hash is the
 * stage that always works. The sieve and the stride are faster on ordinary text, so they go first,
 * and keep accounts: a sieve that proposes too many wrong windows is tightened, and when that no
 * longer helps the hash rolls for a while. */
#include "core/pattern/search.h"

enum {
    /* Waste is counted in wrong windows; each further WASTE_BYTES that one agrees is one more. */
    WASTE_BYTES = 32,
    WASTE_PER_REVIEW = 16,
    /* The first review samples the text, which costs about as much as this. */
    WASTE_BEFORE_SAMPLING = 128,
    /* One wrong window costs about as much as rolling the hash over this many. */
    HOPELESS_SPACING = 8,
    /* The waste that a good stretch may put by, so that one burst of wrong windows is forgiven. */
    MOST_FORGIVEN = 64,

    /* A pattern that met fewer windows had no time to learn. Its waste makes the next guess
     * tighter, by a probe for every so much looseness; its time makes that guess cheaper again.
     * They balance where a wrong window costs as much as a probe on two short rows, or on 2,000
     * windows. */
    SHORT_LIFE = 1 << 16,
    LOOSENESS_PER_PROBE = 64,
    LOOSENESS_PER_WASTE = 2,
    WINDOWS_PER_LOOSENESS = 1024,
    MOST_LOOSENESS = (RK_MAX_PROBES - RK_USUAL_PROBES + 1) * LOOSENESS_PER_PROBE - 1,

    /* The hash rolls long enough to pay for hashing the first window and for the failed sieves. */
    MIN_ROLL = 1 << 18,
    ROLL_PER_PATTERN_BYTE = 32,

    LONGEST_BATCH = 1 << 20, /* windows between two looks for an interrupt */
    MOST_WASTE = 1 << 12,    /* in one batch */

    /* Building the stride's filter costs as much as sieving this many windows, */
    STRIDE_MIN_WINDOWS = 1 << 16,
    /* and each time it stops costs this many. */
    STRIDE_STOP_COST = 1024,
    /* It may stop this often in a row, as in one passage like the pattern. Then it pauses for long
     * enough to make those stops a small share of the time. */
    STRIDE_MAX_CREDIT = 32 * STRIDE_STOP_COST,
    STRIDE_PAUSE = 8 * STRIDE_MAX_CREDIT,
    /* One step of the stride costs as much as this many probes of one vector. */
    STRIDE_STEP_COST = 4,

    MOST_WORDS = 4, /* of a pattern that is confirmed without a call */
};

void rk_search_init(rk_search *search, rk_host *host) {
    search->host = host;
    search->sieved = search->reviewed = search->waste = search->looseness = 0;
}

/* Where each row brings its own pattern, none lasts long enough to learn good probes. What carries
 * over then is how many of them to guess. */
static size_t probes_to_guess(rk_search *search) {
    const uint64_t life = search->reviewed + search->sieved;

    if (life > SHORT_LIFE) {
        search->looseness = 0;
    } else {
        const size_t waste = search->reviewed ? WASTE_BEFORE_SAMPLING : search->waste;
        search->looseness += rk_min(waste * LOOSENESS_PER_WASTE, LOOSENESS_PER_PROBE);
        search->looseness -= rk_min(search->looseness, 1 + (size_t)life / WINDOWS_PER_LOOSENESS);
        search->looseness = rk_min(search->looseness, MOST_LOOSENESS);
    }
    return RK_USUAL_PROBES + search->looseness / LOOSENESS_PER_PROBE;
}

static void sieve_afresh(rk_search *search, size_t probes) {
    rk_sieve_prepare(&search->sieve, search->pattern, probes);
    search->sieved = search->waste = 0;
}

void rk_search_prepare(rk_search *search, rk_bytes pattern) {
    search->pattern = pattern;
    search->period = 0;
    search->roll_left = search->host->may_skip ? 0 : UINT64_MAX;
    search->stride_credit = STRIDE_MAX_CREDIT;
    search->stride_pause = search->stride.step = search->scan.lanes.width = 0;
    sieve_afresh(search, probes_to_guess(search));
    search->reviewed = 0;
}

/* Confirms hits of a pattern that `words` loads of `word_len` bytes cover, without a branch that
 * depends on the text. Returns a wrong window, or the pattern if there was none. */
RK_SPECIALIZED const uint8_t *confirm_short(rk_search *search, size_t words, size_t word_len) {
    const uint8_t *const pattern = search->pattern.data;
    /* Where probes can cover the pattern, confirming even a match is avoidable. */
    const bool all_is_waste = search->pattern.len <= RK_MAX_PROBES;
    const uint8_t *mistake = pattern;
    size_t waste = 0, place[MOST_WORDS];
    uint64_t wanted[MOST_WORDS];

    RK_UNROLLED
    for (size_t w = 0; w < words; w++) {
        place[w] = w * (search->pattern.len - word_len) / (words - 1);
        wanted[w] = rk_load_up_to8(pattern + place[w], word_len);
    }
    for (size_t i = 0; i < search->hits.count; i++) {
        rk_hit *const hit = &search->hits.hit[i];
        uint64_t confirmed = hit->starts;
        for (uint64_t rest = confirmed; rest; rest &= rest - 1) {
            const uint8_t *const window = search->text + hit->offset + rk_lowest_bit(rest);
            uint64_t difference = 0;
            RK_UNROLLED
            for (size_t w = 0; w < words; w++)
                difference |= rk_load_up_to8(window + place[w], word_len) ^ wanted[w];
            const bool wrong = difference != 0;
            confirmed ^= (uint64_t)wrong << rk_lowest_bit(rest);
            mistake = wrong ? window : mistake;
            waste += wrong | all_is_waste;
        }
        hit->starts = confirmed;
    }
    search->waste += waste;
    return mistake;
}

/* Whether the pattern stands at `offset`. Matches that overlap by more than half follow each other
 * at one distance, the pattern's period. Comparing only their new bytes keeps "aaa..." linear. */
static bool confirm_window(rk_search *search, size_t offset) {
    const rk_bytes pattern = search->pattern;
    const size_t distance = offset > search->last_match ? offset - search->last_match : SIZE_MAX;
    const size_t known = distance == search->period ? pattern.len - distance : 0;
    const size_t unknown = pattern.len - known;
    const uint8_t *const window = search->text + offset;

    if (unknown > 1 || window[known] != pattern.data[known]) {
        const size_t agreed =
            search->host->kernels->common_prefix(window + known, pattern.data + known, unknown);
        if (agreed < unknown) {
            search->waste += 1 + agreed / WASTE_BYTES;
            return false;
        }
    }
    if (distance < pattern.len)
        search->period = distance;
    search->last_match = offset;
    return true;
}

/* Confirms hits of any pattern. One wrong window can cost the pattern's length, so it takes back
 * the rest of the batch once it has wasted too much. */
static const uint8_t *confirm_long(rk_search *search) {
    const uint8_t *mistake = search->pattern.data;
    for (size_t i = 0; i < search->hits.count; i++) {
        rk_hit *const hit = &search->hits.hit[i];
        for (uint64_t rest = hit->starts; rest; rest &= rest - 1) {
            const size_t bit = rk_lowest_bit(rest);
            if (confirm_window(search, hit->offset + bit))
                continue;
            mistake = search->text + hit->offset + bit;
            hit->starts ^= (uint64_t)1 << bit;
            if (search->waste > MOST_WASTE) {
                hit->starts &= rk_low_bits(bit);
                search->hits.count = i + 1;
                search->next = hit->offset + bit + 1;
                return mistake;
            }
        }
    }
    return mistake;
}

static const uint8_t *confirm(rk_search *search) {
    const size_t len = search->pattern.len;
    if (len < 4 || len > 8 * MOST_WORDS)
        return confirm_long(search);
    if (len > 16)
        return confirm_short(search, MOST_WORDS, 8);
    return len < 8 ? confirm_short(search, 2, 4) : confirm_short(search, 2, 8);
}

/* One wrong window costs about as much as one more probe over this many windows. A wide vector
 * makes a probe cheaper twice: in itself, and because the sieve then mostly waits for memory. */
static uint64_t tolerable_spacing(const rk_kernels *kernels) {
    return 4 * kernels->vector_len * kernels->vector_len;
}

/* Settles the sieve's accounts, after a batch that began at `from`. */
static void review_sieve(rk_search *search, size_t from, const uint8_t *mistake) {
    const uint64_t spacing = search->sieved / search->waste;
    const uint64_t tolerable = tolerable_spacing(search->host->kernels);
    const rk_bytes sample = {search->text + from, search->until - 1 + search->pattern.len - from};

    search->reviewed += search->sieved;
    if (spacing >= tolerable) {
        const uint64_t saved = search->sieved - search->waste * tolerable;
        search->sieved = saved < MOST_FORGIVEN * tolerable ? saved : MOST_FORGIVEN * tolerable;
        search->waste = 0;
        return;
    }
    search->sieved = search->waste = 0;
    if (rk_sieve_tighten(search->host, &search->sieve, search->pattern, sample, mistake) ||
        spacing >= HOPELESS_SPACING)
        return;
    search->roll_left = MIN_ROLL + (uint64_t)ROLL_PER_PATTERN_BYTE * search->pattern.len;
    sieve_afresh(search, RK_USUAL_PROBES);
}

void rk_search_check_sieved(rk_search *search, size_t from) {
    const size_t sieved_until = search->next;
    const uint8_t *const mistake = confirm(search);

    search->sieved -= sieved_until - search->next;
    if (search->waste >= (search->sieve.sampled ? WASTE_PER_REVIEW : WASTE_BEFORE_SAMPLING))
        review_sieve(search, from, mistake);
}

static void run_hash(rk_search *search) {
    const size_t from = search->next;
    if (search->scan.lanes.width == 0) {
        rk_hash_scan_prepare(search->host, &search->scan, search->pattern);
        if (search->host->status != RK_OK) {
            search->scan.lanes.width = 0;
            return;
        }
    }
    search->next = rk_hash_scan_next(search->host, &search->scan, search->text, from, search->until,
                                     &search->hits);
    confirm(search);
    search->waste = 0;
    const uint64_t rolled = search->next - from;
    search->roll_left = search->roll_left > rolled ? search->roll_left - rolled : 0;
}

static bool stride_pays(const rk_search *search) {
    return search->stride_pause == 0 &&
           (search->stride.step || search->until - search->next >= STRIDE_MIN_WINDOWS) &&
           rk_stride_step(search->pattern.len) * search->sieve.probes.count >=
               STRIDE_STEP_COST * search->host->kernels->vector_len;
}

/* Skips towards `until`, and sieves the run of windows that stops it. */
static void run_stride(rk_search *search, size_t until) {
    rk_stride *const stride = &search->stride;
    if (!stride->step)
        rk_stride_build(search->host, stride, search->pattern);

    const size_t stop = rk_stride_skip(search->host, stride, search->text, search->next, until);
    search->stride_credit = rk_min(search->stride_credit + stop - search->next, STRIDE_MAX_CREDIT);
    search->next = stop;
    if (stop >= until)
        return;
    if (search->stride_credit < STRIDE_STOP_COST) {
        search->stride_pause = STRIDE_PAUSE;
        search->stride_credit = STRIDE_MAX_CREDIT;
    }
    search->stride_credit -= STRIDE_STOP_COST;
    rk_search_sieve(search, rk_min(stop + stride->step, search->until));
}

static void run_batch(rk_search *search) {
    const size_t from = search->next;
    const size_t until = from + rk_min(LONGEST_BATCH, search->until - from);

    if (search->roll_left) {
        run_hash(search);
    } else if (stride_pays(search)) {
        run_stride(search, until);
    } else {
        rk_search_sieve(search, until);
        search->stride_pause -= rk_min(search->stride_pause, search->next - from);
    }
}

bool rk_search_advance(rk_search *search) {
    search->next_hit = search->hits.count = 0;
    while (search->next < search->until) {
        const size_t from = search->next;
        run_batch(search);
        const size_t work = (search->next - from) / 4 + search->hits.count * RK_BLOCK;
        if (rk_should_stop(search->host, work) || search->host->status != RK_OK) {
            search->until = search->hits.count = 0;
            break;
        }
        if (search->hits.count) {
            /* The first match may be all that is wanted; whoever comes back gets more at a time. */
            search->hits.enough = rk_min(4 * search->hits.enough, RK_MOST_ENOUGH);
            return true;
        }
    }
    return false;
}

void rk_search_skip_to(rk_search *search, size_t offset) {
    rk_hit *const hit = search->hits.hit;
    for (size_t i = search->next_hit; i < search->hits.count && hit[i].offset < offset; i++)
        hit[i].starts &= ~rk_low_bits(offset - hit[i].offset);
    search->next = rk_max(search->next, offset);
}
