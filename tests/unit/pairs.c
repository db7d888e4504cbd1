/* Pairs and their evidence against the naive model, which matters most under colliding hashes. */
#include "unit.h"

#include "../pairs-model.h"
#include "core/pairs/evidence.h"

static bool holds_character(const model_document *document, size_t character, size_t start,
                            size_t end) {
    return start <= document->offset[character] && document->offset[character + 1] <= end;
}

/* Whether the passages hold just the covered characters of one side. */
static bool covers_exactly(const rk_evidence *evidence, bool is_b, const model_document *document,
                           const model_share *share) {
    for (size_t i = 0; i < document->characters; i++) {
        bool held = false;
        for (const rk_passage *p = evidence->found; p < evidence->found + evidence->count; p++) {
            held |= is_b ? holds_character(document, i, rk_passage_source_start(*p), p->source_end)
                         : holds_character(document, i, p->start, p->end);
        }
        EXPECT(held == share->is_covered[i]);
    }
    return true;
}

static bool pairs_are_right(rk_pairs *pairs, rk_evidence *evidence, const model_collection *all) {
    EXPECT(pairs->count == model_count_pairs(all));
    for (size_t i = 0; i < pairs->count; i++) {
        const rk_pair pair = pairs->list[i];
        const model_document *const a = &all->document[pair.a], *const b = &all->document[pair.b];
        const model_share of_a = model_share_of(all, pair.a, pair.b);
        const model_share of_b = model_share_of(all, pair.b, pair.a);

        EXPECT(pair.a < pair.b && of_a.covered > 0 && pair.longest == of_a.longest);
        EXPECT(pair.a_covered == of_a.covered && pair.b_covered == of_b.covered);
        EXPECT(rk_evidence_find(evidence, pairs, &pair));
        EXPECT(covers_exactly(evidence, false, a, &of_a) &&
               covers_exactly(evidence, true, b, &of_b));
        for (const rk_passage *p = evidence->found; p < evidence->found + evidence->count; p++) {
            EXPECT(memcmp(a->folded.data + p->start, b->folded.data + rk_passage_source_start(*p),
                          p->end - p->start) == 0);
        }
    }
    return true;
}

UNIT_TEST(pairs, 100) {
    static uint8_t original[150], copies[MOST_DOCUMENTS][sizeof original];
    static model_collection all;
    const unsigned options = random_below(2) ? RK_BYTES : 0;
    rk_records members = {0};
    rk_pairs pairs = {.collection.host = host};
    rk_evidence evidence = {0};

    all = (model_collection){.min_len = 1 + random_length(40), .most = 2 + random_below(6)};
    random_text(original, sizeof original);
    for (size_t i = 0, count = 2 + random_below(MOST_DOCUMENTS - 1); i < count; i++) {
        const size_t len = 1 + random_below(random_below(4) ? sizeof original : 8);
        const rk_bytes copy = {copies[i], len};
        const rk_member member = {copy, random_below(8) > 0, {original, 0}, {original, 0}};

        memcpy(copies[i], original + random_below(sizeof original - len + 1), len);
        for (size_t edits = random_below(4); edits > 0; edits--)
            copies[i][random_below(len)] = original[random_below(sizeof original)];
        model_add(&all, copy, !member.has_tag, options);
        EXPECT(rk_records_add(host, &members, &member));
    }
    const bool right = rk_pairs_find(&pairs, &members, all.min_len, all.most, options) &&
                       pairs_are_right(&pairs, &evidence, &all);
    rk_evidence_free(host, &evidence);
    rk_pairs_free(&pairs);
    rk_release(host, members.bytes);
    return right;
}
