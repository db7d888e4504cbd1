/* One table of all hashes would miss the cache for every window. So the windows are first dealt, in
 * order, to piles by their hash, and each pile then goes through a table that fits the cache. */
#include "core/pairs/links.h"

enum {
    /* Each round takes the windows of its share of the hashes. Hashing all of them twice costs less
     * than the pages that this saves. */
    ROUNDS = 2,
    WINDOWS_PER_PILE = 1 << 13,
    MOST_PILES = 2048, /* the ends of more would not stay in the cache while they are dealt to */
    BLOCK_ENTRIES = 127,
    FEWEST_SLOTS = 64,
    ENTRY_WORK = 32, /* at first, every write is to a new page */
};

/* Half of a window's key, and below that its number, which is never 0. */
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
    const rk_collection *collection;
    const rk_excerpts *excerpts;
    rk_host *host;
    rk_roller roller;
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

/* The high half of a key chooses the round and the pile. */
static bool deal_batch(window_linker *linker, size_t round, const rk_keyed_window *windows,
                       size_t count, size_t first) {
    const size_t pile_count = linker->pile_count;
    size_t piles[RK_WINDOW_BATCH], kept = 0;
    pile_entry entries[RK_WINDOW_BATCH];

    for (size_t i = 0; i < count; i++) {
        piles[kept] =
            (size_t)((windows[i].key >> 32) * pile_count * ROUNDS >> 32) - round * pile_count;
        entries[kept] = windows[i].key << 32 | (first + i);
        kept += piles[kept] < pile_count;
    }
    for (size_t i = 0; i < kept; i++) {
        window_pile *const pile = &linker->piles[piles[i]];
        if (pile->filled == BLOCK_ENTRIES && !add_block(linker, pile))
            return false;
        linker->blocks[pile->last].entries[pile->filled++] = entries[i];
    }
    return !rk_should_stop(linker->host, kept * ENTRY_WORK);
}

static bool deal_excerpt(window_linker *linker, size_t round, const rk_excerpt *excerpt) {
    const rk_collected *const document = &linker->collection->documents[excerpt->document];
    const rk_bytes text = rk_collection_span(linker->collection, document, excerpt->character,
                                             rk_excerpt_end(excerpt) - excerpt->first);
    rk_window_walk walk = {.host = linker->host,
                           .text = text,
                           .narrow = document->characters == document->len,
                           .width = rk_collection_width(linker->collection, document),
                           .roller = linker->roller};
    rk_keyed_window windows[RK_WINDOW_BATCH];

    for (size_t first = excerpt->first, count;
         linker->host->status == RK_OK && (count = rk_walk_on(&walk, windows)) > 0;
         first += count) {
        if (!deal_batch(linker, round, windows, count, first))
            return false;
    }
    return linker->host->status == RK_OK;
}

/* Returns how many slots it has newly taken. */
static size_t link_block(const window_linker *linker, const pile_entry *entries, size_t count,
                         uint32_t *links) {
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
            links[(uint32_t)entries[i]] = (uint32_t)slots[at];
        taken += slots[at] == 0;
        slots[at] = entries[i];
    }
    return taken;
}

/* Returns false if the table is too small for the pile, or on an interrupt. */
static bool link_pile(const window_linker *linker, size_t index, uint32_t *links) {
    const window_pile pile = linker->piles[index];
    size_t taken = 0;

    memset(linker->slots, 0, linker->slot_count * sizeof *linker->slots);
    for (size_t block = index;; block = linker->blocks[block].next) {
        const size_t count = block == pile.last ? pile.filled : BLOCK_ENTRIES;
        if (taken + count > linker->slot_count / 3 ||
            rk_should_stop(linker->host, count * ENTRY_WORK))
            return false;
        taken += link_block(linker, linker->blocks[block].entries, count, links);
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

static bool link_round(window_linker *linker, size_t round, uint32_t *links) {
    for (size_t i = 0; i < linker->pile_count; i++)
        linker->piles[i] = (window_pile){(uint32_t)i, 0};
    linker->block_count = linker->pile_count;
    for (size_t i = 0; i < linker->excerpts->count; i++) {
        if (!deal_excerpt(linker, round, &linker->excerpts->list[i]))
            return false;
    }
    for (size_t i = 0; i < linker->pile_count; i++) {
        while (!link_pile(linker, i, links)) {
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
        .collection = collection,
        .excerpts = excerpts,
        .host = host,
        .roller = rk_roller_make(host->base, RK_DEFAULT_MODULUS, collection->width),
        .pile_count = rk_min(per_round / WINDOWS_PER_PILE + 1, MOST_PILES),
    };
    _Static_assert(sizeof(pile_entry) / ROUNDS >= sizeof *links, "the blocks must hold the links");

    linker.block_capacity = per_round / BLOCK_ENTRIES + 1 + linker.pile_count;
    linker.blocks = rk_allocate(host, linker.block_capacity, sizeof *linker.blocks);
    linker.piles = rk_allocate(host, linker.pile_count, sizeof *linker.piles);
    bool linked = linker.blocks && linker.piles && widen_table(&linker);
    for (size_t round = 0; round < ROUNDS && linked; round++)
        linked = link_round(&linker, round, links);

    rk_release(host, linker.piles);
    rk_release(host, linker.slots);
    if (linked)
        return linker.blocks;
    rk_release(host, linker.blocks);
    return NULL;
}
