/* The two passes of folding that are the same in every script: drafting, which folds ASCII and
 * points out the characters that need the Unicode tables, and squeezing out what is dropped. */

VEC_OP vec draft_ascii(vec v, unsigned options) {
    if (options & RK_NOCASE)
        v = vec_or(v, vec_and(vec_in_range(v, 'A', 'Z'), vec_splat('a' - 'A')));
    if (options & RK_SPACES)
        v = vec_xor(v, vec_and(vec_in_range(v, '\t', '\r'), vec_xor(v, vec_splat(' '))));
    if (options & RK_ALNUM) {
        vec stays = vec_or(vec_in_range(vec_or(v, vec_splat('a' - 'A')), 'a', 'z'),
                           vec_in_range(v, '0', '9'));
        if (!(options & RK_BYTES))
            stays = vec_or(stays, vec_in_range(v, 0x80, 0xFF));
        v = vec_or(v, vec_xor(stays, vec_splat(RK_BLANK)));
    }
    return v;
}

#ifdef VEC_HAS_LOOKUP64
/* The mask of the bytes at which the filter knows no character, by the first `depth` bytes. */
VEC_OP uint64_t filter_block(const rk_fold_filter *filter, const uint8_t *bytes, size_t len,
                             size_t depth) {
    uint64_t unknown = 0;
    FOR_EACH_PART(i) {
        vec groups = vec_splat(0xFF);
        RK_UNROLLED
        for (size_t b = 0; b < depth; b++) {
            const size_t skipped = rk_min(b, len);
            const vec seen = block_part(bytes + skipped, len - skipped, i);
            groups = vec_and(groups, vec_lookup64(filter->groups[b], seen));
        }
        unknown |= vec_zero_bits(groups) << i * VEC_LEN;
    }
    return unknown;
}
#endif

/* Those of the `leads` whose character the filter lacks, in `b`, the first block of `bytes`. */
VEC_OP uint64_t unknown_bits(const rk_fold_filter *filter, const block *b, const uint8_t *bytes,
                             size_t len, uint64_t leads) {
#ifdef VEC_HAS_LOOKUP64
    if (BLOCK_PARTS > 1 && !block_range_bits(b, 0xE0, 0xFF))
        return leads & filter_block(filter, bytes, len, 2);
    return leads & filter_block(filter, bytes, len, 3);
#else
    uint64_t unknown = 0;
    for (; leads; leads &= leads - 1) {
        const size_t at = rk_lowest_bit(leads);
        const uint64_t word = rk_load_up_to8(bytes + at, len - at);
        unknown |= (uint64_t) !(filter->groups[0][word & 63] & filter->groups[1][word >> 8 & 63] &
                                filter->groups[2][word >> 16 & 63])
                   << at;
    }
    (void)b;
    return unknown;
#endif
}

typedef struct {
    rk_unsettled unsettled;
    uint64_t owed; /* the continuation bytes that the last block's characters have in this one */
} draft_state;

VEC_OP void check_continuations(const block *b, uint64_t leads, draft_state *state) {
    const uint64_t three = block_range_bits(b, 0xE0, 0xFF), four = block_range_bits(b, 0xF0, 0xFF);
    const uint64_t expected = leads << 1 | three << 2 | four << 3 | state->owed;

    state->unsettled.irregular |= expected != block_continuation_bits(b);
    state->owed = leads >> 63 | three >> 62 | four >> 61;
}

/* Drafts the block at `at`, from which on `len` bytes may be read. */
VEC_OP void draft_block(const rk_fold_filter *filter, const uint8_t *source, size_t at, size_t len,
                        unsigned options, uint8_t *out, draft_state *state) {
    const block b = block_load(source + at, len);

    FOR_EACH_PART(i)
        vec_store(out + at + i * VEC_LEN, draft_ascii(b.part[i], options));
    if (options & RK_BYTES)
        return;
    const uint64_t leads = block_range_bits(&b, 0xC0, 0xFF);
    if (options & RK_ALNUM)
        check_continuations(&b, leads, state);
    /* With one vector to a block, the filter costs less than a mispredicted branch. */
    if (BLOCK_PARTS > 1 && !leads)
        return;
    const uint64_t unknown = unknown_bits(filter, &b, source + at, len, leads);
    list_bits(state->unsettled.offsets + state->unsettled.count, unknown, at);
    state->unsettled.count += rk_count_bits(unknown);
}

VEC_OP bool draft_if_ascii(const uint8_t *source, size_t at, unsigned options, uint8_t *out) {
    const block b = block_load(source + at, RK_BLOCK);

    if (block_range_bits(&b, 0x80, 0xFF))
        return false;
    FOR_EACH_PART(i)
        vec_store(out + at + i * VEC_LEN, draft_ascii(b.part[i], options));
    return true;
}

/* Drafts blocks while they are all ASCII, and returns how far it came. The first two overlap so
 * that the stores are aligned, and the last two so that it is whole. */
VEC_OP size_t draft_plain(const uint8_t *source, size_t len, unsigned options, uint8_t *out) {
    if (len < RK_BLOCK || !draft_if_ascii(source, 0, options, out))
        return 0;
    size_t at = RK_BLOCK - (uintptr_t)out % RK_BLOCK;
    for (; len - at > RK_BLOCK; at += RK_BLOCK) {
        if (!draft_if_ascii(source, at, options, out))
            return at;
    }
    return draft_if_ascii(source, len - RK_BLOCK, options, out) ? len : at;
}

VEC_OP void draft_blocks(const rk_fold_filter *restrict filter, const uint8_t *source, size_t len,
                         unsigned options, uint8_t *restrict out, rk_unsettled *unsettled) {
    enum { REACH = RK_BLOCK + 8 }; /* of the filter, for a character that ends a block */
    size_t at = draft_plain(source, len, options, out);
    draft_state state = {{.offsets = unsettled->offsets, .plain = at}, 0};

    for (; len - at >= REACH; at += RK_BLOCK)
        draft_block(filter, source, at, REACH, options, out, &state);
    for (; at < len; at += RK_BLOCK)
        draft_block(filter, source, at, len - at, options, out, &state);
    state.unsettled.irregular |= state.owed != 0;
    *unsettled = state.unsettled;
}

/* The two most used kinds of folding get loops that do not ask for the options. */
KERNEL void kernel_draft(const rk_fold_filter *filter, const uint8_t *source, size_t len,
                         unsigned options, uint8_t *out, rk_unsettled *unsettled) {
    const unsigned work = (options & (RK_NOCASE | RK_SPACES | RK_ALNUM | RK_BYTES)) |
                          (options & RK_LOOSE ? RK_NOCASE | RK_SPACES : 0) |
                          (options & RK_FOLDING ? 0 : RK_BYTES);
    if (work == RK_NOCASE)
        draft_blocks(filter, source, len, RK_NOCASE, out, unsettled);
    else if (work == (RK_NOCASE | RK_SPACES))
        draft_blocks(filter, source, len, RK_NOCASE | RK_SPACES, out, unsettled);
    else
        draft_blocks(filter, source, len, work, out, unsettled);
}

/* The spaces that have only blanks between them and a space. The addition carries the bit after
 * each space through those. */
VEC_OP uint64_t repeated_spaces(uint64_t spaces, uint64_t blanks, bool *after_space) {
    const uint64_t reached = (spaces << 1 | *after_space) + blanks;
    *after_space = (reached < blanks) | (bool)(spaces >> 63);
    return spaces & reached;
}

KERNEL size_t kernel_squeeze(uint8_t *draft, size_t len, unsigned options, bool after_space,
                             uint64_t *kept, uint16_t *places) {
    const bool has_blanks = !(options & RK_BYTES) || options & RK_ALNUM;
    size_t count = 0;

    memset(draft + len, 0, RK_BLOCK); /* it is read, and may never have been written */
    for (size_t at = 0; at < len; at += RK_BLOCK, kept++) {
        const block b = block_load(draft + at, RK_BLOCK);
        uint64_t gaps = has_blanks ? block_range_bits(&b, RK_BLANK, RK_BLANK) & ~*kept : 0;
        if (options & RK_COLLAPSING)
            gaps |= repeated_spaces(block_range_bits(&b, ' ', ' '), gaps, &after_space);
        const uint64_t stays = *kept = ~gaps & rk_low_bits(len - at);
        *places++ = (uint16_t)count;
        /* Only a tier with one vector to a block compresses as fast as it copies. */
        if (BLOCK_PARTS > 1 && !gaps) {
            block_store(draft + count, &b);
            count += rk_min(len - at, RK_BLOCK);
            continue;
        }
        FOR_EACH_PART(i)
            count += vec_compress(draft + count, b.part[i], stays >> i * VEC_LEN);
    }
    return count;
}
