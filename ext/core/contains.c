/* Ticks off the patterns of a set as their matches come. */
#include "core/contains.h"

/* What the tally says of a key. */
enum {
    KEY_MISSING,
    KEY_FOUND,
    KEY_EXHAUSTED, /* it and all the shorter keys that it starts with are found */
};

void rk_checklist_init(rk_checklist *list, rk_matches *matches) {
    list->matches = matches;
    list->missing =
        matches->set ? matches->engine.scan.index->keys.count : matches->engine.longest > 0;
    rk_tally_init(&list->found, matches->host);
}

void rk_checklist_free(rk_checklist *list) {
    rk_tally_free(&list->found);
}

/* Passing over exhausted keys keeps the time linear where many patterns start at every place. */
static void tick_off(rk_checklist *list, const rk_key *key) {
    const rk_key *const keys = list->matches->engine.keys;
    uint32_t *const state = rk_tally_of(&list->found, (uint32_t)(key - keys));

    if (!state)
        return;
    if (*state == KEY_MISSING)
        list->missing -= key->total - keys[key->shorter].total; /* the key and its copies */
    if (!key->shorter || rk_tally_peek(&list->found, key->shorter) == KEY_EXHAUSTED) {
        *state = KEY_EXHAUSTED;
        rk_matches_skip_shorter(list->matches);
    } else {
        *state = KEY_FOUND;
    }
}

bool rk_checklist_search(rk_checklist *list, rk_bytes text) {
    if (list->missing > 0 && rk_matches_start(list->matches, text, 0, text.len)) {
        for (rk_match match; list->missing > 0 && rk_matches_next(list->matches, &match);)
            tick_off(list, match.key);
    }
    return list->missing == 0;
}

bool rk_contains_all(rk_matches *matches, rk_bytes text) {
    rk_checklist list;
    rk_checklist_init(&list, matches);
    const bool complete = rk_checklist_search(&list, text);
    rk_checklist_free(&list);
    return complete;
}
