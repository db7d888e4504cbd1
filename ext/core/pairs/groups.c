/* A window joins the group of the last one before it that has its characters. Hashes only suggest
 * which that is. */
#include "core/pairs/groups.h"

#include "core/copies/agree.h"
#include "core/pairs/links.h"

#define IN_A_TEMPLATE UINT32_MAX /* as a group's count */

enum {
    STEP = 1 << 12, /* windows between two looks for an interrupt */
    TWIN_WORK = 64, /* allows for cache misses */
};

/* Two windows that were found to be equal, and where their bytes end. */
typedef struct {
    size_t window, twin;
    const uint8_t *end, *twin_end;
    const rk_collected *twin_owner;
} twin_windows;

void rk_groups_free(const rk_host *host, rk_groups *groups) {
    rk_release(host, groups->of_window);
    rk_release(host, groups->group);
    rk_release(host, groups->holders);
    *groups = (rk_groups){0};
}

static rk_bytes window_bytes(const rk_collection *collection, const rk_collected *document,
                             size_t window) {
    const size_t first = window - document->first;
    const size_t start = rk_collection_offset(collection, document, first);
    const size_t end = rk_collection_offset(collection, document,
                                            first + rk_collection_width(collection, document));
    return (rk_bytes){collection->bytes + document->offset + start, end - start};
}

/* Moves on by a character, if that leaves the two equal. Most windows of a copy are confirmed so,
 * however wide they are. The NUL after a document ends its last character. */
static bool twins_go_on(const rk_collection *collection, twin_windows *twins) {
    const uint8_t *const a = twins->end, *const b = twins->twin_end;
    size_t len = 1;

    if (*a != *b)
        return false;
    for (; !(collection->options & RK_BYTES) &&
           (rk_is_continuation(a[len]) || rk_is_continuation(b[len]));
         len++) {
        if (a[len] != b[len] || rk_should_stop(collection->host, 1))
            return false;
    }
    *twins =
        (twin_windows){twins->window + 1, twins->twin + 1, a + len, b + len, twins->twin_owner};
    return true;
}

/* Makes `twins`, which are the last that were found, this window and its twin, if it has one. */
static bool find_twin(const rk_collection *collection, const rk_collected *document, size_t window,
                      const uint32_t *links, twin_windows *twins) {
    if (window == twins->window + 1 && links[window] == twins->twin + 1 &&
        twins_go_on(collection, twins))
        return true;

    const rk_bytes own = window_bytes(collection, document, window);
    for (size_t twin = links[window]; twin && !rk_should_stop(collection->host, TWIN_WORK);
         twin = links[twin]) {
        const rk_collected *const owner = rk_collection_owner(collection, twin);
        const rk_bytes other = window_bytes(collection, owner, twin);
        if (own.len == other.len &&
            rk_agree_after(collection->host, own.data, other.data, own.len) == own.len) {
            *twins = (twin_windows){window, twin, own.data + own.len, other.data + own.len, owner};
            return true;
        }
    }
    return false;
}

static bool join_twin(rk_host *host, rk_groups *groups, const rk_collected *document,
                      const twin_windows *twins) {
    uint32_t *const of_twin = &groups->of_window[twins->twin];

    if (*of_twin == 0) {
        if (groups->count + 1 >= groups->capacity) {
            rk_group *const grown = rk_reserve(host, groups->group, &groups->capacity,
                                               groups->count + 2, sizeof *grown);
            if (!grown)
                return false;
            groups->group = grown;
        }
        *of_twin = (uint32_t)++groups->count;
        groups->group[*of_twin].count = twins->twin_owner->is_template ? IN_A_TEMPLATE : 1;
    }
    uint32_t *const count = &groups->group[*of_twin].count;
    if (document->is_template)
        *count = IN_A_TEMPLATE;
    else if (*count != IN_A_TEMPLATE)
        *count += twins->twin_owner != document;
    groups->of_window[twins->window] = *of_twin;
    return true;
}

/* Numbers the groups, and counts their holders. */
static bool join_groups(rk_groups *groups, const rk_collection *collection, const uint32_t *links) {
    rk_host *const host = collection->host;
    twin_windows twins = {0};

    for (size_t i = 0; i < collection->count; i++) {
        const rk_collected *const document = &collection->documents[i];

        groups->of_window[document->first - 1] = 0;
        for (size_t window = document->first; window < document->end; window++) {
            groups->of_window[window] = 0;
            if (links[window] && find_twin(collection, document, window, links, &twins) &&
                !join_twin(host, groups, document, &twins))
                return false;
            if (window % STEP == 0 && rk_should_stop(host, STEP * TWIN_WORK))
                return false;
        }
    }
    return host->status == RK_OK;
}

/* Gives each group that counts its place among the holders, and an empty list. The others get the
 * place 0. */
static bool place_lists(rk_host *host, rk_groups *groups, uint64_t most) {
    size_t first = 1;

    for (size_t i = 1; i <= groups->count && !rk_should_stop(host, 2); i++) {
        const size_t count = groups->group[i].count;
        const bool counts = count >= 2 && count <= most && count != IN_A_TEMPLATE;

        groups->group[i] = (rk_group){counts ? (uint32_t)first : 0, 0};
        first += counts ? count : 0;
        groups->largest = rk_max(groups->largest, counts ? count : 0);
    }
    return host->status == RK_OK;
}

static bool fill_lists(rk_groups *groups, const rk_collection *collection) {
    for (size_t i = 0; i < collection->count; i++) {
        const rk_collected *const document = &collection->documents[i];

        for (size_t window = document->first; window < document->end; window++) {
            if (window % STEP == 0 && rk_should_stop(collection->host, STEP * TWIN_WORK))
                return false;
            if (groups->of_window[window] == 0)
                continue;
            rk_group *const group = &groups->group[groups->of_window[window]];
            uint32_t *const list = groups->holders + group->first;
            if (group->first == 0)
                groups->of_window[window] = 0;
            else if (group->count == 0 || list[group->count - 1] != i)
                list[group->count++] = (uint32_t)i;
        }
    }
    return true;
}

/* The windows of one passage have groups with consecutive numbers, and mostly the same holders. */
static bool share_lists(rk_host *host, rk_groups *groups) {
    for (size_t i = 2; i <= groups->count; i++) {
        const rk_group before = groups->group[i - 1], group = groups->group[i];
        if (group.count == before.count &&
            memcmp(groups->holders + group.first, groups->holders + before.first,
                   group.count * sizeof *groups->holders) == 0)
            groups->group[i].first = before.first;
        if (rk_should_stop(host, 4 + group.count))
            return false;
    }
    return true;
}

bool rk_groups_find(rk_groups *groups, const rk_collection *collection, uint64_t most) {
    rk_host *const host = collection->host;

    rk_groups_free(host, groups);
    /* The links are done with by the time that the holders, which are no more, are listed. */
    uint32_t *const links = groups->holders =
        rk_allocate_zeroed(host, collection->window_end, sizeof *links);
    groups->of_window = links ? rk_link_windows(collection, links) : NULL;
    return groups->of_window && join_groups(groups, collection, links) &&
           place_lists(host, groups, most) && fill_lists(groups, collection) &&
           share_lists(host, groups);
}
