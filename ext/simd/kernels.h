/* The inner loops, as one table of functions per instruction set (a tier).
 *
 * Every tier gives the same answers. Kernels work on blocks of 64 bytes, so that one bit per byte
 * fills a word, and none reads outside the bytes it is given. */
#ifndef RK_SIMD_KERNELS_H
#define RK_SIMD_KERNELS_H

#include "simd/near.h"
#include "simd/window_hash.h"

#if defined(__x86_64__)
#define RK_X86_TIERS 1
#elif defined(__aarch64__) && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
#define RK_NEON_TIER 1
#elif defined(__wasm_simd128__)
#define RK_WASM_TIER 1
#endif

enum {
    RK_BLOCK = 64,
    RK_MAX_HITS = 64,
    RK_MOST_ENOUGH = RK_MAX_HITS - 4, /* the sieve finds up to five hits at a time */
    RK_MAX_PROBES = 6,                /* enough to pass only one window in 4,096 of DNA */
    RK_ROLL_WINDOWS = RK_MAX_HITS * RK_BLOCK,
};

/* Bit i of `starts` stands for the window that starts at `offset` + i. */
typedef struct {
    size_t offset;
    uint64_t starts;
} rk_hit;

/* Windows in ascending order. */
typedef struct {
    size_t count;
    size_t enough; /* from 1 to RK_MOST_ENOUGH */
    rk_hit hit[RK_MAX_HITS];
} rk_hits;

/* The bytes that a window must share with the pattern to pass the sieve. The first offset is the
 * least, and the others are less than a block beyond it. */
typedef struct {
    size_t count;
    size_t offset[RK_MAX_PROBES];
    uint8_t byte[RK_MAX_PROBES];
} rk_probes;

/* Lists the windows from `from` to before `until`, at least one, that pass every probe. Returns
 * where it stopped: at `until`, or soon after it has `hits->enough`. */
typedef size_t rk_sieve_kernel(const rk_probes *probes, const uint8_t *text, size_t from,
                               size_t until, rk_hits *hits);

/* The search hash is modulo this prime, with a base below RK_LANE_BASE_LIMIT: a step then fits a
 * 64-bit lane and needs only one partial reduction. */
#define RK_LANE_MODULUS UINT64_C(0x7FFFFFFF)
#define RK_LANE_BASE_LIMIT (UINT64_C(1) << 29)

typedef struct {
    size_t width;
    uint64_t base;
    uint64_t leaving_weight; /* -base^width */
    uint64_t wanted;
} rk_lane_roller;

enum {
    RK_SET_PROBES = 4,
    RK_SET_PLANES = 8,
    /* The most places that a set kernel takes in one call. Were it a whole page, a text that the
     * CPU confuses with the kernel's stores, by the low bits of its address, would be so in every
     * call. */
    RK_SET_BATCH = 63 * RK_BLOCK,
};

/* The sieve for a few patterns, which are dealt to 8 groups. Bit g of `low[p][n]` says that a
 * pattern of group g has a byte with the low half n at `offset[p]`; likewise `high`. */
typedef struct {
    size_t offset[RK_SET_PROBES];
    uint8_t low[RK_SET_PROBES][16];
    uint8_t high[RK_SET_PROBES][16];

    /* Unless the patterns differ there, the kernel simply compares the last one's bytes. */
    size_t count;
    bool is_mixed;
    uint8_t byte[RK_SET_PROBES];
} rk_set_sieve;

static inline void rk_set_sieve_add(rk_set_sieve *sieve, const uint8_t *pattern, size_t number) {
    const uint8_t group = (uint8_t)(1 << number % 8);
    for (size_t p = 0; p < RK_SET_PROBES; p++) {
        const uint8_t byte = pattern[sieve->offset[p]];
        sieve->low[p][byte & 0x0F] |= group;
        sieve->high[p][byte >> 4] |= group;
        sieve->is_mixed |= sieve->count > 0 && byte != sieve->byte[p];
        sieve->byte[p] = byte;
    }
    sieve->count++;
}

/* The filter for many patterns, which hashes the text's window at every `step` bytes. Bit j of the
 * cell for a hash says that no pattern has a window with that hash at `offset` + j.
 *
 * If `planes` such bits leave half a cell unused, the patterns are divided into groups that each
 * have their own, from `first_bit` on. The low half of the byte at `selector` picks the group. */
typedef struct {
    rk_window_hasher hasher;
    size_t offset;
    size_t planes; /* 1, 2, 3, 4, 6 or 8, and a multiple of the step */
    size_t step;   /* 1, 2 or 4 */
    size_t selector;
    uint8_t first_bit[16];
    unsigned cell_bits;
    uint8_t *cells;
} rk_set_filter;

enum {
    RK_NOCASE = 1 << 0,
    RK_NOACCENT = 1 << 1,
    RK_ALNUM = 1 << 2,
    RK_BYTES = 1 << 3, /* the unit is the byte, so only ASCII folds and is a letter */
    RK_SPACES = 1 << 7,
    RK_LOOSE = 1 << 8,

    RK_COLLAPSING = RK_SPACES | RK_LOOSE, /* a run of spaces counts as one */
    RK_FOLDING = RK_NOCASE | RK_NOACCENT | RK_ALNUM | RK_COLLAPSING,
};

/* Knows characters beyond ASCII that folding leaves alone, in 8 groups. Bit g of `groups[i][b %
 * 64]` says that b may be byte i of a character of group g. */
typedef struct {
    uint8_t groups[3][64];
} rk_fold_filter;

/* In a draft of the folded text, this stands for a byte that is to be dropped. UTF-8 lacks it. */
enum { RK_BLANK = 0xFF };

/* What the draft kernel leaves to its caller. */
typedef struct {
    uint16_t *offsets; /* of the characters that the filter does not know; with a block to spare */
    size_t count;
    size_t plain;   /* the bytes at the start that went the short way, being ASCII */
    bool irregular; /* under RK_ALNUM: continuation bytes are missing or astray */
} rk_unsettled;

/* The classes of a character for the skim kernel, as bits of a word. Two bits that say the same
 * let the tables describe two groups of characters without mixing them. */
enum {
    RK_SKIM_KNOWN_LEAD = 1 << 0, /* the tables hold all characters with its first byte, */
    RK_SKIM_KNOWN_PAIR = 1 << 1, /* or with its first two */
    RK_SKIM_KNOWN = RK_SKIM_KNOWN_LEAD | RK_SKIM_KNOWN_PAIR,

    RK_SKIM_CLINGING = 1 << 2, /* it may give nothing of its own */
    RK_SKIM_FILLING = 1 << 3,  /* the same, and it is so for continuation bytes */
    RK_SKIM_PASSED = RK_SKIM_CLINGING | RK_SKIM_FILLING,

    /* From this bit on, one for each character of the pattern: it may give that one. */
    RK_SKIM_FIRST = 4,
    RK_SKIM_CLASSES = 32,
    RK_SKIM_BANK = 8,
    RK_SKIM_BATCH = 4, /* classes are used in whole batches */
};

enum {
    RK_SKIM_BLOCKS = 64,
    /* Blocks start this far apart. The rest of one holds three more characters of three bytes. */
    RK_SKIM_STRIDE = RK_BLOCK - 10,
};

/* Eight classes. A character has those that all its entries have: for ASCII, `low` and `high` by
 * the halves of its byte, and for others `wide[i][b % 64]` for each of its first three bytes. */
typedef struct {
    uint8_t low[16], high[16];
    uint8_t wide[3][64];
} rk_skim_bank;

typedef struct {
    rk_skim_bank bank[RK_SKIM_CLASSES / RK_SKIM_BANK];
    size_t classes;  /* how many are in use */
    uint32_t shared; /* the classes that one character may give together with the class before */
} rk_skim_tables;

typedef struct {
    uint64_t blocks;   /* bit n: a match may start in the RK_SKIM_STRIDE bytes that begin block n */
    uint16_t looks;    /* how often it had to look at a block again */
    uint16_t strange;  /* how many have a character that is not known, and so are proposed */
    uint16_t stranger; /* where the first such stands */
} rk_skimmed;

typedef struct {
    const char *name;
    size_t vector_len;

    /* How many of the bytes are not UTF-8 continuation bytes. */
    size_t (*count_characters)(const uint8_t *bytes, size_t len);

    size_t (*common_prefix)(const uint8_t *a, const uint8_t *b, size_t len);

    size_t (*count_hits)(const rk_hits *hits);

    /* Entry i compares i + 1 probes. */
    rk_sieve_kernel *sieve[RK_MAX_PROBES];

    /* Lists those of the RK_ROLL_WINDOWS windows from `from` on whose hash is the wanted one.
     * `hash` is that of the first. Returns the hash of the window after the last, which must
     * exist. */
    uint64_t (*roll)(const rk_lane_roller *roller, const uint8_t *text, size_t from, uint64_t hash,
                     rk_hits *hits);

    /* These two list those of the first `count` places in `text` at which a pattern may start, and
     * return how many they are. The shortest pattern must fit at each, within the `len` bytes of
     * `text`. `places` needs a block to spare. */
    size_t (*set_sieve)(const rk_set_sieve *sieve, const uint8_t *text, size_t count,
                        uint16_t *places);
    size_t (*set_filter)(const rk_set_filter *filter, const uint8_t *text, size_t len, size_t count,
                         uint16_t *places);

    /* Copies `len` bytes, fewer than 2^16, to `out` with their ASCII folded in place. `out` needs
     * a block to spare. */
    void (*draft)(const rk_fold_filter *filter, const uint8_t *source, size_t len, unsigned options,
                  uint8_t *out, rk_unsettled *unsettled);

    /* Closes the gaps in a draft, which has a block to spare, and returns its new length. The gaps
     * are the blanks whose bit in `kept` is not set, and under RK_COLLAPSING the spaces after a
     * space. Then `kept` has a bit for each byte that stayed, and `places` says where each block's
     * first went. */
    size_t (*squeeze)(uint8_t *draft, size_t len, unsigned options, bool after_space,
                      uint64_t *kept, uint16_t *places);

    /* Skims `count` blocks, up to RK_SKIM_BLOCKS, that start in the `len` bytes of `text`. A tier
     * may lack this. */
    rk_skimmed (*skim)(const rk_skim_tables *tables, const uint8_t *text, size_t len, size_t count);

    const rk_near_kernels *near;
} rk_kernels;

extern const rk_kernels rk_scalar_kernels;
extern const rk_kernels rk_wasm_kernels;
extern const rk_kernels rk_neon_kernels;
extern const rk_kernels rk_avx2_kernels;
extern const rk_kernels rk_avx512_kernels;

/* The best tier that this CPU runs and that is not above the one named by `ceiling`. NULL or ""
 * sets no ceiling. Returns NULL if no tier has that name. */
const rk_kernels *rk_choose_kernels(const char *ceiling);

#endif
