/* The text at hand. */
#include "core/near/text.h"

#include "core/options.h"
#include "core/utf8.h"
#include "core/words.h"

/* More than any pattern spans, so that what was judged in one text says nothing of the next. */
enum { PLACES_BETWEEN_TEXTS = 1 << 16 };

void rk_near_text_start(rk_near_text *text, rk_bytes source, unsigned options) {
    text->passed += (uint64_t)text->bytes.len + PLACES_BETWEEN_TEXTS;
    text->options = options;
    text->source = text->bytes = source;
    text->is_whole = !(options & RK_FOLDING);
    if (options & RK_FOLDING) {
        rk_folder_start(&text->folder, source, 0, options);
        text->bytes.len = 0;
    }
}

void rk_near_text_move(rk_near_text *text, const uint8_t *copy) {
    text->source.data = copy;
    if (text->options & RK_FOLDING)
        text->folder.source.data = copy;
    else
        text->bytes.data = copy;
}

bool rk_near_text_advance(rk_near_text *text, size_t count, size_t amount) {
    rk_folder *const folder = &text->folder;

    rk_folder_drop(folder, count);
    text->passed += count;
    if (!rk_folder_fill(folder, amount))
        return false;
    text->bytes = (rk_bytes){folder->bytes, folder->len};
    text->is_whole = rk_folder_is_done(folder);
    return true;
}

size_t rk_near_text_start_of(const rk_near_text *text, size_t offset) {
    const size_t start =
        text->options & RK_FOLDING ? rk_folder_origin(&text->folder, offset) : offset;
    const bool is_inside =
        !(text->options & RK_BYTES) && start > 0 && rk_is_continuation(text->source.data[start]);
    return is_inside ? SIZE_MAX : start;
}

size_t rk_near_text_end_of(rk_near_text *text, size_t offset) {
    return text->options & RK_FOLDING ? rk_folder_end(&text->folder, offset) : offset;
}

bool rk_near_text_word_starts(const rk_near_text *text, size_t start, bool is_exact) {
    rk_host *const host = text->folder.host;
    return is_exact ? !rk_word_begins_before(host, text->source, start, text->options)
                    : rk_word_begins_at(host, text->source, start, text->options);
}

bool rk_near_text_word_ends(const rk_near_text *text, size_t end, bool is_exact) {
    rk_host *const host = text->folder.host;
    return is_exact ? !rk_word_ends_after(host, text->source, end, text->options)
                    : rk_word_ends_at(host, text->source, end, text->options);
}
