/* One table of all hashes would miss the cache for every window. So the windows are first dealt, in
 * order, to piles by their hash, and each pile then goes through a table that fits the cache. */
#include "core/pairs/links.h"

enum {
    /* A round takes the hashes that have one top bit, which halves the memory for the piles. The
     * first leaves links in their place, which the second passes over, since no link has that bit.
     */
    ROUNDS = 2,
    WINDOWS_PER_PILE = 1 << 13,
    MOST_PILES = 2048, /* the ends of more would not stay in the cache while they are dealt to */
    BLOCK_ENTRIES = 127,
    FEWEST_SLOTS = 64,
    ENTRY_WORK = 32, /* at first, every write is to a new page */
};

/* A window's hash, stirred, and below that its number, which is never 0. */
typedef uint64_t pile_entry;

/* Piles grow by blocks, as a repetitive text gives a few of them all its windows. */
typedef struct {
    pile_entry entries[BLOCK_ENTRIES];
    uint32_t next;
} pile_block;

typedef struct {
    uint32_t last;   /* block; the first has the pile's own index */
    uint32_t filled; /* of that */
} window_pile;

typedef struct {
    rk_host *host;
    uint32_t *links; /* until a window is dealt, its hash stands here, which is not 0 */
    size_t window_end;
    window_pile *piles;
    size_t pile_count;
    pile_block *blocks;
    size_t block_count, block_capacity;
    pile_entry *slots;
    size_t slot_count; /* a power of two */
} window_linker;

static bool add_block(window_linker *linker, window_pile *pile) {
    pile_block *const blocks = rk_reserve(linker->host, linker->blocks, &linker->block_capacity,
                                          linker->block_count + 1, sizeof *blocks);
    if (!blocks)
        return false;
    linker->blocks = blocks;
    blocks[pile->last].next = (uint32_t)linker->block_count;
    *pile = (window_pile){(uint32_t)linker->block_count++, 0};
    return true;
}

static void hash_excerpt(const rk_collection *collection, const rk_roller *roller,
                         const rk_excerpt *excerpt, uint32_t *hashes) {
    const rk_collected *const document = &collection->documents[excerpt->document];
    rk_window_walk walk = {.host = collection->host,
                           .text = rk_collection_span(collection, document, excerpt->character,
                                                      rk_excerpt_end(excerpt) - excerpt->first),
                           .narrow = document->characters == document->len,
                           .width = rk_collection_width(collection, document),
                           .roller = *roller};
    rk_keyed_window windows[RK_WINDOW_BATCH];

    hashes += excerpt->first;
    for (size_t count; walk.host->status == RK_OK && (count = rk_walk_on(&walk, windows)) > 0;) {
        for (size_t i = 0; i < count; i++)
            *hashes++ = (uint32_t)rk_max((uint32_t)(windows[i].key >> 32), 1);
    }
    *hashes = 0;
}

static bool deal_batch(window_linker *linker, uint32_t round, size_t first) {
    const size_t end = rk_min(first + RK_WINDOW_BATCH, linker->window_end);
    uint32_t *const links = linker->links;
    size_t piles[RK_WINDOW_BATCH], kept = 0;
    pile_entry entries[RK_WINDOW_BATCH];

    for (size_t i = first; i < end; i++) {
        const uint32_t hash = links[i], is_dealt = (hash >> 31 == round) & (hash != 0);
        piles[kept] = (size_t)((uint64_t)(hash << 1) * linker->pile_count >> 32);
        entries[kept] = (uint64_t)rk_scatter(hash, 32) << 32 | i;
        kept += is_dealt;
        links[i] = hash & (is_dealt - 1);
    }
    for (size_t i = 0; i < kept; i++) {
        window_pile *const pile = &linker->piles[piles[i]];
        if (pile->filled == BLOCK_ENTRIES && !add_block(linker, pile))
            return false;
        linker->blocks[pile->last].entries[pile->filled++] = entries[i];
    }
    return !rk_should_stop(linker->host, RK_WINDOW_BATCH * ENTRY_WORK);
}

/* Returns how many slots it has newly taken. */
static size_t link_block(const window_linker *linker, const pile_entry *entries, size_t count) {
    pile_entry *const slots = linker->slots;
    const size_t mask = linker->slot_count - 1;
    const unsigned shift = 64 - (unsigned)rk_highest_bit(linker->slot_count);
    size_t taken = 0;

    for (size_t i = 0; i < count; i++)
        rk_prefetch(&slots[entries[i] >> shift], 0);
    for (size_t i = 0; i < count; i++) {
        size_t at = (size_t)(entries[i] >> shift);
        while (slots[at] != 0 && (slots[at] ^ entries[i]) >> 32 != 0)
            at = (at + 1) & mask;
        if (slots[at] != 0)
            linker->links[(uint32_t)entries[i]] = (uint32_t)slots[at];
        taken += slots[at] == 0;
        slots[at] = entries[i];
    }
    return taken;
}

/* Returns false if the table is too small for the pile, or on an interrupt. */
static bool link_pile(const window_linker *linker, size_t index) {
    const window_pile pile = linker->piles[index];
    size_t taken = 0;

    memset(linker->slots, 0, linker->slot_count * sizeof *linker->slots);
    for (size_t block = index;; block = linker->blocks[block].next) {
        const size_t count = block == pile.last ? pile.filled : BLOCK_ENTRIES;
        if (taken + count > linker->slot_count / 3 ||
            rk_should_stop(linker->host, count * ENTRY_WORK))
            return false;
        taken += link_block(linker, linker->blocks[block].entries, count);
        if (block == pile.last)
            return true;
    }
}

static bool widen_table(window_linker *linker) {
    rk_release(linker->host, linker->slots);
    linker->slot_count = rk_max(2 * linker->slot_count, FEWEST_SLOTS);
    linker->slots = rk_allocate(linker->host, linker->slot_count, sizeof *linker->slots);
    return linker->host->status == RK_OK;
}

static bool link_round(window_linker *linker, uint32_t round) {
    for (size_t i = 0; i < linker->pile_count; i++)
        linker->piles[i] = (window_pile){(uint32_t)i, 0};
    linker->block_count = linker->pile_count;
    for (size_t first = 0; first < linker->window_end; first += RK_WINDOW_BATCH) {
        if (!deal_batch(linker, round, first))
            return false;
    }
    for (size_t i = 0; i < linker->pile_count; i++) {
        while (!link_pile(linker, i)) {
            if (!widen_table(linker))
                return false;
        }
    }
    return true;
}

void *rk_link_windows(const rk_collection *collection, const rk_excerpts *excerpts,
                      uint32_t *links) {
    rk_host *const host = collection->host;
    const size_t per_round = excerpts->window_end / ROUNDS + 1;
    window_linker linker = {
        .host = host,
        .links = links,
        .window_end = excerpts->window_end,
        .pile_count = rk_min(per_round / WINDOWS_PER_PILE + 1, MOST_PILES),
    };
    _Static_assert(sizeof(pile_entry) / ROUNDS >= sizeof *links, "the blocks must hold the links");

    const rk_roller roller = rk_roller_make(host->base, RK_DEFAULT_MODULUS, collection->width);
    links[0] = 0;
    for (size_t i = 0; i < excerpts->count && host->status == RK_OK; i++)
        hash_excerpt(collection, &roller, &excerpts->list[i], links);
    if (host->status != RK_OK)
        return NULL;

    linker.block_capacity = per_round / BLOCK_ENTRIES + 1 + linker.pile_count;
    linker.blocks = rk_allocate(host, linker.block_capacity, sizeof *linker.blocks);
    linker.piles = rk_allocate(host, linker.pile_count, sizeof *linker.piles);
    bool linked = linker.blocks && linker.piles && widen_table(&linker);
    for (uint32_t round = 0; round < ROUNDS && linked; round++)
        linked = link_round(&linker, round);

    rk_release(host, linker.piles);
    rk_release(host, linker.slots);
    if (linked)
        return linker.blocks;
    rk_release(host, linker.blocks);
    return NULL;
}
