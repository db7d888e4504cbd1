/* A window joins the group of the last one before it that has its characters. Hashes only suggest
 * which that is. */
#include "core/pairs/groups.h"

#include "core/copies/agree.h"
#include "core/pairs/links.h"

#define IN_A_TEMPLATE UINT32_MAX /* as a group's count */

enum { TWIN_WORK = 64 }; /* allows for cache misses */

typedef struct {
    size_t number;
    const rk_collected *document;
    size_t end; /* of its bytes */
} window_place;

/* Two windows that were found to be equal. */
typedef struct {
    window_place own, twin;
} twin_windows;

void rk_groups_free(const rk_host *host, rk_groups *groups) {
    rk_excerpts_free(host, &groups->excerpts);
    rk_release(host, groups->of_window);
    rk_release(host, groups->group);
    rk_release(host, groups->holders);
    *groups = (rk_groups){0};
}

static rk_bytes locate(const rk_collection *collection, const rk_excerpt *excerpt, size_t window,
                       window_place *place) {
    const rk_collected *const document = &collection->documents[excerpt->document];
    const rk_bytes bytes =
        rk_collection_span(collection, document, excerpt->character + (window - excerpt->first), 1);
    const uint8_t *const text = rk_collection_text(collection, document).data;

    *place = (window_place){window, document, (size_t)(bytes.data - text) + bytes.len};
    return bytes;
}

/* Moves on to the next window, and gives the character that it has in addition. */
static inline rk_bytes move_on(const rk_collection *collection, window_place *place) {
    const rk_bytes text = rk_collection_text(collection, place->document);
    const size_t start = place->end++;

    place->number++;
    if (place->document->characters < text.len)
        place->end = rk_utf8_end_of_run(collection->host, text, place->end);
    return (rk_bytes){text.data + start, place->end - start};
}

static inline bool are_same(rk_host *host, rk_bytes a, rk_bytes b) {
    return a.len == b.len && (a.len == 1 ? a.data[0] == b.data[0]
                                         : rk_agree_after(host, a.data, b.data, a.len) == a.len);
}

/* Makes `twins`, which are the last that were compared, this window and its twin, if it has one. */
static bool find_twin(const rk_collection *collection, const rk_excerpts *excerpts,
                      const rk_excerpt *excerpt, size_t window, const uint32_t *links,
                      twin_windows *twins) {
    rk_host *const host = collection->host;

    /* Most windows of a copy are confirmed by one character, however wide they are. */
    if (window == twins->own.number + 1 && links[window] == twins->twin.number + 1 &&
        are_same(host, move_on(collection, &twins->own), move_on(collection, &twins->twin)))
        return true;

    const rk_bytes own = locate(collection, excerpt, window, &twins->own);
    for (size_t twin = links[window]; twin && !rk_should_stop(host, TWIN_WORK);
         twin = links[twin]) {
        if (are_same(host, own,
                     locate(collection, rk_excerpt_of_window(excerpts, twin), twin, &twins->twin)))
            return true;
    }
    twins->own.number = 0;
    return false;
}

static void join_twin(rk_groups *groups, const twin_windows *twins) {
    uint32_t *const of_twin = &groups->of_window[twins->twin.number];

    if (*of_twin == 0) {
        *of_twin = (uint32_t)++groups->count;
        groups->group[*of_twin].count = twins->twin.document->is_template ? IN_A_TEMPLATE : 1;
    }
    uint32_t *const count = &groups->group[*of_twin].count;
    if (twins->own.document->is_template)
        *count = IN_A_TEMPLATE;
    else if (*count != IN_A_TEMPLATE)
        *count += twins->twin.document != twins->own.document;
    groups->of_window[twins->own.number] = *of_twin;
}

/* Asks for what the twins of coming windows will need, each step of which leads to the next. */
static inline void look_ahead(const rk_groups *groups, const rk_collection *collection,
                              const uint32_t *links, size_t window) {
    enum { DISTANCE = 16 };
    const rk_excerpts *const excerpts = &groups->excerpts;
    if (window + 3 * DISTANCE >= excerpts->window_end)
        return;
    const size_t far = links[window + 3 * DISTANCE], middle = links[window + 2 * DISTANCE];
    const size_t near = links[window + DISTANCE];

    rk_prefetch(&excerpts->signposts[far / RK_WINDOWS_PER_SIGNPOST], 0);
    rk_prefetch(&groups->of_window[far], 0);
    rk_prefetch(rk_excerpt_near(excerpts, middle), 0);
    if (near != 0 && near != links[window + DISTANCE - 1] + 1) {
        const rk_excerpt *const excerpt = rk_excerpt_of_window(excerpts, near);
        /* That is the twin's offset where characters are bytes, as most are. */
        rk_prefetch(collection->bytes, collection->documents[excerpt->document].offset +
                                           excerpt->character + (near - excerpt->first));
        if (near < window && groups->of_window[near] != 0)
            rk_prefetch(&groups->group[groups->of_window[near]], 0);
    }
}

/* Numbers the groups, and counts their holders. */
static bool join_groups(rk_groups *groups, const rk_collection *collection, const uint32_t *links) {
    rk_host *const host = collection->host;
    const rk_excerpts *const excerpts = &groups->excerpts;
    twin_windows twins = {{.document = collection->documents}, {.document = collection->documents}};

    groups->of_window[0] = 0;
    for (const rk_excerpt *each = excerpts->list; each < excerpts->list + excerpts->count; each++) {
        groups->of_window[rk_excerpt_end(each)] = 0;
        for (size_t window = each->first; window < rk_excerpt_end(each); window++) {
            look_ahead(groups, collection, links, window);
            groups->of_window[window] = 0;
            if (links[window] && find_twin(collection, excerpts, each, window, links, &twins))
                join_twin(groups, &twins);
            if (rk_excerpt_stops_at(host, each, window))
                return false;
        }
    }
    return host->status == RK_OK;
}

/* Gives each group that counts its place among the holders, and an empty list. The others get the
 * place 0. */
static bool place_lists(rk_host *host, rk_groups *groups, uint64_t most) {
    size_t first = 1;

    groups->group[0] = (rk_group){0};
    for (size_t i = 1; i <= groups->count && !rk_should_stop(host, 2); i++) {
        const size_t count = groups->group[i].count;
        const bool counts = count >= 2 && count <= most && count != IN_A_TEMPLATE;

        groups->group[i] = (rk_group){counts ? (uint32_t)first : 0, 0};
        first += counts ? count : 0;
        groups->largest = rk_max(groups->largest, counts ? count : 0);
    }
    return host->status == RK_OK;
}

static bool fill_lists(rk_host *host, rk_groups *groups) {
    const rk_excerpts *const excerpts = &groups->excerpts;

    for (const rk_excerpt *each = excerpts->list; each < excerpts->list + excerpts->count; each++) {
        for (size_t window = each->first; window < rk_excerpt_end(each); window++) {
            if (rk_excerpt_stops_at(host, each, window))
                return false;
            rk_groups_look_ahead(groups, window);
            if (groups->of_window[window] == 0)
                continue;
            rk_group *const group = &groups->group[groups->of_window[window]];
            uint32_t *const list = groups->holders + group->first;
            if (group->first == 0)
                groups->of_window[window] = 0;
            else if (group->count == 0 || list[group->count - 1] != each->document)
                list[group->count++] = each->document;
        }
    }
    return true;
}

/* The windows of one passage have groups with consecutive numbers, and mostly the same holders. */
static bool share_lists(rk_host *host, rk_groups *groups) {
    rk_group before = {0};

    for (size_t i = 1; i <= groups->count; i++) {
        const rk_group group = groups->group[i];
        if (group.count == before.count &&
            memcmp(groups->holders + group.first, groups->holders + before.first,
                   group.count * sizeof *groups->holders) == 0)
            groups->group[i].first = before.first;
        else
            groups->most_pairs += rk_pairs_among(group.count);
        before = groups->group[i];
        if (rk_should_stop(host, 4 + group.count))
            return false;
    }
    return true;
}

bool rk_groups_find(rk_groups *groups, const rk_collection *collection, uint64_t most) {
    rk_host *const host = collection->host;

    rk_groups_free(host, groups);
    if (!rk_excerpts_find(&groups->excerpts, collection))
        return false;
    /* The holders are fewer than the windows, and are listed over the links when those are done. */
    uint32_t *const links = groups->holders =
        rk_allocate(host, groups->excerpts.window_end, sizeof *links);
    groups->of_window = links ? rk_link_windows(collection, &groups->excerpts, links) : NULL;
    /* Room for the most there can be, as growing would copy them all, and could not be interrupted.
     */
    groups->group = groups->of_window ? rk_allocate(host, groups->excerpts.window_end / 2 + 1,
                                                    sizeof *groups->group)
                                      : NULL;
    return groups->group && join_groups(groups, collection, links) &&
           place_lists(host, groups, most) && fill_lists(host, groups) && share_lists(host, groups);
}
