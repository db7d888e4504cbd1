/* Characters with the same last byte look alike in the copy, which only lets more pass. */
#include "core/near/narrow.h"

static size_t narrow_end(const rk_narrow *narrow, size_t end) {
    const size_t block = (end - narrow->from) / RK_BLOCK, rest = (end - narrow->from) % RK_BLOCK;
    return narrow->before[block] + rk_count_bits(narrow->kept[block] & rk_low_bits(rest));
}

void rk_narrow_make(rk_narrow *narrow, rk_judge *judge, size_t after, size_t last) {
    const rk_kernels *const kernels = judge->host->kernels;
    const size_t back = rk_min(judge->patterns->most_span, RK_NARROW_LOOK_BACK * RK_MAX_UTF8_LEN);
    const size_t from = after - rk_min(after, back), len = last - from;
    const uint8_t *const bytes = judge->text->bytes.data + from;

    narrow->judge = judge;
    narrow->bytes = judge->text->bytes;
    narrow->after = after;
    narrow->last = last;
    narrow->block_count = 0;
    if (judge->text->options & RK_BYTES || kernels->count_characters(bytes, len) == len)
        return;
    narrow->from = from;
    narrow->block_count = (len + RK_BLOCK - 1) / RK_BLOCK;
    narrow->last =
        kernels->near->keep_last_bytes(bytes, len, narrow->copy, narrow->kept, narrow->before);
    narrow->after = narrow_end(narrow, after);
    narrow->bytes = (rk_bytes){narrow->copy, narrow->last};
}

size_t rk_narrow_widen(const rk_narrow *narrow, size_t end) {
    size_t block = 0;

    if (narrow->block_count == 0)
        return end;
    for (size_t count = narrow->block_count; count > 1; count -= count / 2)
        block += narrow->before[block + count / 2] < end ? count / 2 : 0;
    uint64_t kept = narrow->kept[block];
    for (size_t passed = narrow->before[block] + 1u; passed < end; passed++)
        kept &= kept - 1;
    return narrow->from + block * RK_BLOCK + rk_lowest_bit(kept) + 1;
}

bool rk_narrow_judge(const rk_narrow *narrow, size_t index, size_t after, size_t last) {
    return rk_judge_ends(narrow->judge, index, rk_narrow_widen(narrow, after + 1) - 1,
                         rk_narrow_widen(narrow, last));
}
