/* Myers' method gives a bound for each end of an excerpt. That is its distance if a stretch may
 * start anywhere. Where one may not, and to find where a row starts, the end is traced back. */
#include "core/near/judge.h"

enum {
    /* Each excerpt is read from a span before its first end. Where they come close together, they
     * are made this many spans long, so that the text is not read over and over. */
    CROWDED_SPANS = 4,
    /* In cycles, as measured on AMD Zen 5. */
    EXCERPT_CYCLES = 100,
    SYMBOL_CYCLES = 3,
    MYERS_CYCLES = 7,
    CYCLES_PER_WORK = 4,
};

/* Some of the text, read as symbols for one pattern. A cut is a number of its symbols. */
typedef struct {
    rk_judge *judge;
    size_t index;
    const rk_near_pattern *pattern;
    size_t from, count;
    size_t checked; /* the cuts before this one have been tried as starts */
    size_t barred;  /* the cut after the last of those that failed */
} excerpt;

typedef struct {
    size_t distance;   /* or NOT_NEAR */
    size_t start, end; /* cuts; the start is UNTRACED until it is needed */
    size_t source_end;
} stretch;

#define NOT_NEAR SIZE_MAX
#define UNTRACED SIZE_MAX

void rk_judge_free(rk_judge *judge) {
    rk_myers_free(judge->host, &judge->forwards);
    rk_myers_free(judge->host, &judge->backwards);
    rk_release(judge->host, judge->rows.heap);
    rk_release(judge->host, judge->progress);
}

bool rk_judge_prepare(rk_judge *judge, const rk_near_patterns *patterns, rk_near_text *text) {
    const size_t symbols =
        rk_max(RK_MOST_ENDS, CROWDED_SPANS * patterns->most_span) + 2 * rk_judge_margin(patterns);
    const size_t longest = patterns->most_len + patterns->most_k;
    const size_t size =
        patterns->count * sizeof *judge->progress + longest * sizeof *judge->traced +
        symbols * (sizeof *judge->symbols + sizeof *judge->ends + sizeof *judge->bounds) +
        sizeof *judge->ends;
    rk_near_progress *const progress =
        rk_reserve(judge->host, judge->progress, &judge->size, size, 1);

    if (!progress)
        return false;
    judge->progress = memset(progress, 0, patterns->count * sizeof *progress);
    judge->symbols = (rk_symbol *)(progress + patterns->count);
    judge->ends = judge->symbols + symbols;
    judge->bounds = (uint16_t *)(judge->ends + symbols + 1);
    judge->traced = judge->bounds + symbols;
    judge->ends[0] = 0;
    judge->patterns = patterns;
    judge->text = text;
    return rk_myers_prepare(judge->host, &judge->forwards, patterns, false) &&
           rk_myers_prepare(judge->host, &judge->backwards, patterns, true);
}

static bool spend_cycles(rk_judge *judge, size_t cycles) {
    judge->work += cycles;
    return !rk_should_stop(judge->host, cycles / CYCLES_PER_WORK) && judge->host->status == RK_OK;
}

static size_t offset_of_cut(const excerpt *part, size_t cut) {
    return part->from + part->judge->ends[cut];
}

static bool may_start_at_cut(const excerpt *part, size_t cut, bool is_exact) {
    const rk_near_text *const text = part->judge->text;
    const size_t start = rk_near_text_start_of(text, offset_of_cut(part, cut));
    return start != SIZE_MAX &&
           (!(text->options & RK_WORD) || rk_near_text_word_starts(text, start, is_exact));
}

/* Whether the bound at a cut is its distance. Cuts are asked about in order. */
static bool bound_is_reached(excerpt *part, size_t cut) {
    const size_t earliest = cut - rk_min(cut, part->pattern->len + part->pattern->k);

    if (part->judge->text->options & (RK_WORD | RK_NOGAPS))
        return false;
    for (part->checked = rk_max(part->checked, earliest); part->checked < cut; part->checked++) {
        if (!may_start_at_cut(part, part->checked, true))
            part->barred = part->checked + 1;
    }
    return part->barred <= earliest;
}

/* Gives a stretch the start that makes it `len` long, if that is allowed and lowers its distance.
 */
static void try_length(const excerpt *part, stretch *found, size_t len, size_t distance) {
    if (distance < found->distance && may_start_at_cut(part, found->end - len, distance == 0)) {
        found->start = found->end - len;
        found->distance = distance;
    }
}

static void trace_without_gaps(const excerpt *part, stretch *found) {
    rk_judge *const judge = part->judge;
    const rk_near_patterns *const patterns = judge->patterns;
    const size_t len = part->pattern->len;

    if (len > found->end || !spend_cycles(judge, len))
        return;
    const size_t changes =
        rk_count_changes(judge->symbols + found->end - len, rk_symbols_of(patterns, part->pattern),
                         len, found->distance - 1, patterns->options);
    try_length(part, found, len, changes);
}

/* Tries the lengths nearest the pattern's first, and of two the longer, until one has `bound`. */
static void trace_with_gaps(const excerpt *part, stretch *found, size_t bound) {
    rk_judge *const judge = part->judge;
    const size_t len = part->pattern->len, k = found->distance - 1;
    const size_t longest = rk_min(len + k, found->end);
    const size_t steps =
        rk_myers_run(judge->host, &judge->backwards, part->pattern, k,
                     judge->symbols + found->end - longest, longest, judge->traced);

    if (!spend_cycles(judge, steps * MYERS_CYCLES))
        return;
    for (size_t gaps = 0; gaps < found->distance && found->distance > bound; gaps++) {
        if (len + gaps <= longest)
            try_length(part, found, len + gaps, judge->traced[len + gaps - 1]);
        if (gaps > 0 && len - gaps <= longest)
            try_length(part, found, len - gaps, judge->traced[len - gaps - 1]);
    }
}

/* Gives a stretch its start and its distance, if that is at most `k`. The way without gaps is much
 * the quicker, and often cannot be bettered. */
static void trace_back(const excerpt *part, stretch *found, size_t k) {
    const rk_judge *const judge = part->judge;
    const size_t bound = judge->bounds[found->end - 1];

    found->distance = k + 1;
    trace_without_gaps(part, found);
    if (found->distance > rk_max(bound, 1) && !(judge->text->options & RK_NOGAPS))
        trace_with_gaps(part, found, bound);
    if (found->distance > k)
        found->distance = NOT_NEAR;
}

/* Gives a stretch, which ends after a whole character, its distance if that is at most `k`. */
static void measure_stretch(excerpt *part, stretch *found, size_t k) {
    const rk_near_text *const text = part->judge->text;
    const size_t bound = part->judge->bounds[found->end - 1];

    if (bound > k)
        return;
    if (bound_is_reached(part, found->end))
        found->distance = bound;
    else if (!(text->options & RK_WORD) || rk_near_text_word_ends(text, found->source_end, false))
        trace_back(part, found, k);
    else if (bound == 0 && rk_near_text_word_ends(text, found->source_end, true))
        trace_back(part, found, 0);
}

/* The best stretch that ends at a cut. Returns false if that is inside a character. */
static bool stretch_to_cut(excerpt *part, size_t cut, size_t k, stretch *found) {
    const size_t source_end = rk_near_text_end_of(part->judge->text, offset_of_cut(part, cut));

    *found = (stretch){NOT_NEAR, UNTRACED, cut, source_end};
    if (source_end != SIZE_MAX && part->judge->host->status == RK_OK)
        measure_stretch(part, found, k);
    return source_end != SIZE_MAX;
}

static void add_near_row(const excerpt *part, stretch found) {
    rk_judge *const judge = part->judge;

    if (found.distance == 0)
        found.start = found.end - part->pattern->len;
    if (found.start == UNTRACED && judge->host->status == RK_OK)
        trace_back(part, &found, found.distance);
    if (judge->host->status != RK_OK)
        return;
    const size_t offset = offset_of_cut(part, found.start);
    const size_t start = rk_near_text_start_of(judge->text, offset);
    const rk_near_row row = {judge->text->passed + offset, start, found.source_end - start,
                             (uint32_t)part->index, (uint32_t)found.distance};
    rk_near_rows_add(judge->host, &judge->rows, &row);
}

/* Judges the cuts from `first` on that end by `last`. The excerpt goes on to the end after those,
 * which settles the last of them. */
static void find_rows(excerpt *part, size_t first, size_t last) {
    const rk_judge *const judge = part->judge;
    rk_near_progress *const progress = &judge->progress[part->index];
    const size_t k = part->pattern->k;
    const bool takes_all = judge->text->options & RK_NOGAPS;
    stretch held = {.distance = NOT_NEAR}, next;
    bool has_row = false; /* if the run of equal distances stops at the one held, and rises */

    for (size_t cut = first; cut <= part->count; cut++) {
        if ((judge->bounds[cut - 1] > k && held.distance == NOT_NEAR) ||
            !stretch_to_cut(part, cut, k, &next))
            continue;
        if (has_row && (takes_all || held.distance == 0 || next.distance > held.distance))
            add_near_row(part, held);

        const uint64_t place = judge->text->passed + offset_of_cut(part, cut);
        const bool has_risen = place == progress->risen || next.distance > held.distance ||
                               (next.distance == held.distance && !has_row);
        if (offset_of_cut(part, cut) > last) {
            progress->risen = has_risen ? place : 0;
            return;
        }
        has_row = next.distance != NOT_NEAR && (takes_all || !has_risen);
        held = next;
    }
    if (has_row)
        add_near_row(part, held);
}

static void find_least(excerpt *part, size_t first) {
    rk_judge *const judge = part->judge;

    for (size_t cut = first; cut <= part->count && judge->least > 0; cut++) {
        const size_t k = rk_min(part->pattern->k, judge->least - 1);
        stretch found;
        if (judge->bounds[cut - 1] <= k && stretch_to_cut(part, cut, k, &found))
            judge->least = rk_min(judge->least, found.distance);
    }
}

/* The first end of a whole character beyond `last`. If that is more than a span away, it is not
 * within k, and the search for it stops. */
static size_t end_after(rk_near_text *text, size_t last, size_t span) {
    const size_t limit = rk_min(last + span + RK_MAX_UTF8_LEN, text->bytes.len);
    size_t end = rk_min(last + 1, limit);
    while (end < limit && text->options & RK_FOLDING && rk_near_text_end_of(text, end) == SIZE_MAX)
        end++;
    return end;
}

bool rk_judge_ends(rk_judge *judge, size_t index, size_t after, size_t last) {
    rk_near_text *const text = judge->text;
    rk_near_progress *const progress = &judge->progress[index];
    const rk_near_pattern *const pattern = &judge->patterns->pattern[index];
    const size_t limit = text->bytes.len - (text->is_whole ? 0 : rk_judge_margin(judge->patterns));

    last = rk_min(last, limit);
    if (text->passed + last <= progress->judged)
        return true;
    if (text->passed + after < progress->judged + pattern->span) {
        if (text->passed + after < progress->judged)
            after = (size_t)(progress->judged - text->passed);
        last = rk_max(last, rk_min(after + (size_t)CROWDED_SPANS * pattern->span, limit));
    }
    progress->judged = text->passed + last;

    excerpt part = {judge, index, pattern, .from = after - rk_min(after, pattern->span)};
    const size_t until = judge->wants_rows ? end_after(text, last, pattern->span) : last;
    part.count = rk_read_symbols(text->bytes, part.from, until, text->options, judge->symbols,
                                 judge->ends + 1);
    const size_t steps = rk_myers_run(judge->host, &judge->forwards, pattern, pattern->k,
                                      judge->symbols, part.count, judge->bounds);
    if (!spend_cycles(judge, EXCERPT_CYCLES + part.count * SYMBOL_CYCLES + steps * MYERS_CYCLES))
        return false;

    size_t first = rk_min(after - part.from, part.count);
    while (offset_of_cut(&part, first) > after)
        first--;
    if (judge->wants_rows)
        find_rows(&part, first + 1, last);
    else
        find_least(&part, first + 1);
    return judge->host->status == RK_OK;
}
