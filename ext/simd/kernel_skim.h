/* Skimming: follows the first characters of a folded pattern through a text that is not folded.
 *
 * Table look-ups give each byte of a block its classes. A mask marks the characters that may be the
 * pattern's first, and each step moves all marks on to the next character and keeps those that may
 * be the pattern's next. Blocks overlap, so no mark has to be handed on: one that gets to the last
 * byte of its block stays there, and counts as a find.
 *
 * A tier that looks up one character at a time folds faster than it could skim. */
#ifdef VEC_HAS_LOOKUP64

#define SKIM_LANES (VEC_LEN / 8)
#define SKIM_REACH (RK_BLOCK + 2) /* for a character that ends a block */
#define LAST_BYTE ((uint64_t)1 << 63)

/* The classes of the block at `bytes`, by up to `depth` bytes of each character. */
VEC_OP block classes_to_depth(const rk_skim_bank *bank, const block *b, const uint8_t *bytes,
                              size_t len, size_t depth) {
    /* By the high half of a byte. */
    static const uint8_t leads[16] = {[0xC] = 0xFF, 0xFF, 0xFF, 0xFF};
    static const uint8_t short_leads[16] = {[0xC] = 0xFF, 0xFF};
    block classes;

    FOR_EACH_PART(i) {
        const vec low = vec_and(b->part[i], vec_splat(0x0F));
        const vec high = vec_and(lanes_shift_right(b->part[i], 4), vec_splat(0x0F));
        classes.part[i] = vec_and(vec_lookup(bank->low, low), vec_lookup(bank->high, high));
        if (depth == 1)
            continue;
        const vec second = block_part(bytes + 1, len - 1, i);
        vec wide = vec_and(vec_lookup(leads, high), vec_lookup64(bank->wide[0], b->part[i]));
        wide = vec_and(wide, vec_lookup64(bank->wide[1], second));
        if (depth == 3) {
            const vec third = block_part(bytes + rk_min(2, len), len - rk_min(2, len), i);
            wide = vec_and(
                wide, vec_or(vec_lookup(short_leads, high), vec_lookup64(bank->wide[2], third)));
        }
        classes.part[i] = vec_or(classes.part[i], wide);
    }
    return classes;
}

/* `len` bytes may be read, at least one. */
VEC_OP block classes_of(const rk_skim_bank *bank, const uint8_t *bytes, size_t len) {
    const block b = block_load(bytes, len);

    /* With one vector to a block, the look-ups cost less than a mispredicted branch. */
    if (BLOCK_PARTS > 1 && !block_range_bits(&b, 0x80, 0xFF))
        return classes_to_depth(bank, &b, bytes, len, 1);
    if (BLOCK_PARTS > 1 && !block_range_bits(&b, 0xE0, 0xFF))
        return classes_to_depth(bank, &b, bytes, len, 2);
    return classes_to_depth(bank, &b, bytes, len, 3);
}

VEC_OP uint64_t class_bits(const block *classes, uint8_t wanted) {
    uint64_t bits = 0;
    FOR_EACH_PART(i)
        bits |= vec_any_bits(classes->part[i], wanted) << i * VEC_LEN;
    return bits;
}

/* The marks that may stay where they are in the step to class `number`. */
VEC_OP uint64_t staying(const rk_skim_tables *tables, size_t number) {
    return (0 - (uint64_t)(tables->shared >> number & 1)) | LAST_BYTE;
}

/* A mark reaches the bytes up to the first that is not `passed`. The addition carries into just
 * those. */
VEC_OP uint64_t step_marks(uint64_t given, uint64_t stay, uint64_t marks, uint64_t passed) {
    const uint64_t both = marks | passed, reached = (marks + both) ^ marks ^ both;
    return (reached | (marks & stay)) & (given | LAST_BYTE);
}

/* The same for a block in each lane. */
VEC_OP vec step_lanes(vec given, vec stay, vec marks, vec passed) {
    const vec both = vec_or(marks, passed);
    const vec reached = vec_xor(lanes_add(marks, both), vec_xor(marks, both));
    return vec_and(vec_or(reached, vec_and(marks, stay)), vec_or(given, lanes_splat(LAST_BYTE)));
}

/* Takes the steps from class `first` to the end of its batch, without a branch. */
VEC_OP uint64_t take_steps(const rk_skim_tables *tables, const block *classes, size_t bank,
                           size_t first, uint64_t marks, uint64_t passed) {
    RK_UNROLLED
    for (size_t bit = first; bit < (first / RK_SKIM_BATCH + 1) * RK_SKIM_BATCH; bit++)
        marks = step_marks(class_bits(classes, (uint8_t)(1 << bit)),
                           staying(tables, bank * RK_SKIM_BANK + bit), marks, passed);
    return marks;
}

/* Whether any of the `marks` that the first bank left on the block at `bytes` may get through the
 * other banks. Few blocks come to this, and it starts a new one at their first mark. */
RK_APART TIER_TARGET bool passes_other_banks(const rk_skim_tables *tables, const uint8_t *bytes,
                                             size_t len, uint64_t marks, uint16_t *looks) {
    const size_t first = rk_lowest_bit(marks);

    if (tables->classes <= RK_SKIM_BANK || marks & LAST_BYTE || first >= len)
        return true;
    block classes = classes_of(tables->bank, bytes + first, len - first);
    const uint64_t passed = class_bits(&classes, RK_SKIM_PASSED);
    if (~class_bits(&classes, RK_SKIM_KNOWN))
        return true;
    marks >>= first;
    for (size_t bank = 1; bank * RK_SKIM_BANK < tables->classes && marks; bank++) {
        ++*looks;
        classes = classes_of(&tables->bank[bank], bytes + first, len - first);
        marks = take_steps(tables, &classes, bank, 0, marks, passed);
        if (bank * RK_SKIM_BANK + RK_SKIM_BATCH < tables->classes && marks)
            marks = take_steps(tables, &classes, bank, RK_SKIM_BATCH, marks, passed);
    }
    return marks;
}

/* Decides on block `n`, which has `marks` left after the first bank or an `unknown` character. */
VEC_OP void follow_up(const rk_skim_tables *tables, const uint8_t *text, size_t len, size_t n,
                      uint64_t marks, uint64_t unknown, rk_skimmed *found) {
    const size_t at = n * RK_SKIM_STRIDE;

    found->looks++;
    if (unknown && found->strange++ == 0)
        found->stranger = (uint16_t)(at + rk_lowest_bit(unknown));
    const bool may_match =
        unknown || passes_other_banks(tables, text + at, len - at, marks, &found->looks);
    found->blocks |= (uint64_t)may_match << n;
}

/* Skims the blocks one by one. */
RK_APART TIER_TARGET rk_skimmed skim_singly(const rk_skim_tables *tables, const uint8_t *text,
                                            size_t len, size_t count) {
    rk_skimmed found = {0};

    for (size_t n = 0, at = 0; n < count; n++, at += RK_SKIM_STRIDE) {
        const block classes = classes_of(tables->bank, text + at, len - at);
        const uint64_t unknown = ~class_bits(&classes, RK_SKIM_KNOWN);
        const uint64_t marks =
            take_steps(tables, &classes, 0, RK_SKIM_FIRST + 1,
                       class_bits(&classes, 1 << RK_SKIM_FIRST) & rk_low_bits(RK_SKIM_STRIDE),
                       class_bits(&classes, RK_SKIM_PASSED));
        if (marks | unknown)
            follow_up(tables, text, len, n, marks, unknown, &found);
    }
    return found;
}

/* The masks of the first bank for each block, those of the pattern from RK_SKIM_FIRST on. */
enum { KNOWN_MASK, PASSED_MASK, FIRST_MASK, MASK_COUNT = FIRST_MASK + RK_SKIM_BATCH };
typedef uint64_t skim_masks[MASK_COUNT][RK_SKIM_BLOCKS];

VEC_OP void take_masks(const rk_skim_bank *restrict bank, const uint8_t *bytes, size_t len,
                       skim_masks masks, size_t n) {
    const block classes = classes_of(bank, bytes, len);

    masks[KNOWN_MASK][n] = class_bits(&classes, RK_SKIM_KNOWN);
    masks[PASSED_MASK][n] = class_bits(&classes, RK_SKIM_PASSED);
    RK_UNROLLED
    for (size_t i = 0; i < RK_SKIM_BATCH; i++)
        masks[FIRST_MASK + i][n] = class_bits(&classes, (uint8_t)(1 << (RK_SKIM_FIRST + i)));
}

/* Takes the masks of all blocks, and then the steps of the first bank for several at a time. */
RK_APART TIER_TARGET rk_skimmed skim_in_lanes(const rk_skim_tables *restrict tables,
                                              const uint8_t *text, size_t len, size_t count) {
    const size_t last = (count - 1) / SKIM_LANES * SKIM_LANES;
    const size_t whole = rk_min(count, (len - SKIM_REACH) / RK_SKIM_STRIDE + 1);
    _Alignas(RK_BLOCK) skim_masks masks;
    uint64_t busy = 0;
    rk_skimmed found = {0};

    RK_UNROLLED
    for (size_t i = 0; i < MASK_COUNT; i++)
        lanes_store(masks[i] + last, vec_splat(0));
    for (size_t n = 0; n < whole; n++)
        take_masks(tables->bank, text + n * RK_SKIM_STRIDE, SKIM_REACH, masks, n);
    for (size_t n = whole, at = n * RK_SKIM_STRIDE; n < count; n++, at += RK_SKIM_STRIDE)
        take_masks(tables->bank, text + at, len - at, masks, n);

    for (size_t n = 0; n <= last; n += SKIM_LANES) {
        const vec unknown = vec_xor(lanes_load(masks[KNOWN_MASK] + n), vec_splat(0xFF));
        vec marks =
            vec_and(lanes_load(masks[FIRST_MASK] + n), lanes_splat(rk_low_bits(RK_SKIM_STRIDE)));
        RK_UNROLLED
        for (size_t i = 1; i < RK_SKIM_BATCH; i++)
            marks = step_lanes(lanes_load(masks[FIRST_MASK + i] + n),
                               lanes_splat(staying(tables, RK_SKIM_FIRST + i)), marks,
                               lanes_load(masks[PASSED_MASK] + n));
        lanes_store(masks[FIRST_MASK] + n, marks);
        busy |= lanes_nonzero_bits(vec_or(marks, unknown)) << n;
    }
    for (busy &= rk_low_bits(count); busy; busy &= busy - 1) {
        const size_t n = rk_lowest_bit(busy);
        follow_up(tables, text, len, n, masks[FIRST_MASK][n], ~masks[KNOWN_MASK][n], &found);
    }
    return found;
}

KERNEL rk_skimmed kernel_skim(const rk_skim_tables *tables, const uint8_t *text, size_t len,
                              size_t count) {
    /* Lanes must wait for their masks to be stored, which takes as long as the steps for these. */
    enum { FEWEST_IN_LANES = 5 };

    return count < FEWEST_IN_LANES ? skim_singly(tables, text, len, count)
                                   : skim_in_lanes(tables, text, len, count);
}
#endif
