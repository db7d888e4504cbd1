/* The option parser. */
#include "sql/glue/options.h"

#include "core/utf8.h"

static const struct {
    const char *word;
    unsigned option;
} option_words[] = {
    {"nocase", RK_NOCASE},     {"noaccent", RK_NOACCENT}, {"alnum", RK_ALNUM},
    {"spaces", RK_SPACES},     {"loose", RK_LOOSE},       {"word", RK_WORD},
    {"disjoint", RK_DISJOINT}, {"html", RK_HTML},         {"all", RK_ALL},
    {"nogaps", RK_NOGAPS},     {"swaps", RK_SWAPS},       {"iupac", RK_IUPAC},
};

enum { SHOWN_LEN = 40 }; /* of an unknown word */

static bool is_separator(uint8_t byte) {
    return byte == ',' || byte == ' ' || (byte >= '\t' && byte <= '\r');
}

/* Whether `word` is these small letters, in either case. A table function asks for every row. */
static bool spells(rk_bytes word, const char *letters) {
    size_t len = 0;
    while (len < word.len && (word.data[len] | 0x20) == letters[len])
        len++;
    return len == word.len && !letters[len];
}

/* The option that `word` names, or 0. */
static unsigned option_named(rk_bytes word) {
    for (size_t i = 0; i < RK_COUNT_OF(option_words); i++) {
        if (spells(word, option_words[i].word))
            return option_words[i].option;
    }
    return 0;
}

static bool reject_word(rk_call *call, rk_bytes word, unsigned allowed) {
    char list[128];
    size_t len = 0;

    for (size_t i = 0; i < RK_COUNT_OF(option_words); i++) {
        if (allowed & option_words[i].option) {
            sqlite3_snprintf((int)(sizeof list - len), list + len, "%s%s", len ? ", " : "",
                             option_words[i].word);
            len = strlen(list);
        }
    }
    size_t shown = rk_min(word.len, SHOWN_LEN);
    while (shown > 0 && shown < word.len && rk_is_continuation(word.data[shown]))
        shown--;
    return rk_fail(call, "options has the word %.*Q; the words it takes are %s", (int)shown,
                   word.data, list);
}

static bool parse_options(rk_call *call, rk_bytes text, unsigned allowed, unsigned *options) {
    for (size_t start = 0, end = 0; start < text.len; start = ++end) {
        if (rk_should_stop(rk_host_of(call), 32))
            return rk_fail_with_status(call);
        while (end < text.len && end - start <= SHOWN_LEN && !is_separator(text.data[end]))
            end++;
        const rk_bytes word = {text.data + start, end - start};
        const unsigned option = word.len ? option_named(word) & allowed : 0;
        if (word.len && !option)
            return reject_word(call, word, allowed);
        *options |= option;
    }
    return true;
}

bool rk_read_options(rk_call *call, int index, unsigned allowed, unsigned *options) {
    rk_bytes text;
    if (rk_is_blob(call, index))
        return rk_reject(call, index, "options", "text");
    return rk_read_bytes(call, index, &text) && parse_options(call, text, allowed, options);
}
