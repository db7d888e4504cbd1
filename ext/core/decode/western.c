/* Each stray byte, one that is neither ASCII nor part of a UTF-8 character, is judged by its
 * neighbours. Then all of them together are compared with the alphabets of some languages. */
#include "core/decode/western.h"

#include "core/decode/convert.h"

enum {
    FEW_STRAYS = 4, /* among more UTF-8 characters, these pass whatever they look like */
    ODD_RUN = 4,    /* Icelandic has three letters beyond ASCII in a row, and seldom more */
    ABSURD_RUN = 6,
    STRAYS_PER_ODD = 10, /* real texts have typing slips, formulas and trade names */
    FEWEST_LETTERS = 10, /* fewer fit some alphabet by chance */
    STRAY_WORK = 16,
};

typedef enum { STRAY_PLAUSIBLE, STRAY_ODD, STRAY_ABSURD } stray_verdict;

typedef struct {
    size_t characters; /* of UTF-8, beyond ASCII */
    size_t strays;
    size_t crowded; /* the strays next to another byte beyond ASCII */
    size_t odd;     /* those that are not plausible */
    size_t first_odd, first_absurd;
    size_t run; /* of different strays up to the last one, other than punctuation */
    size_t count_of[128];
} stray_survey;

/* Beyond the ends there are spaces. An offset before the start has wrapped around. */
static uint8_t byte_near(rk_bytes bytes, size_t offset) {
    return offset < bytes.len ? bytes.data[offset] : ' ';
}

static unsigned traits_near(rk_bytes bytes, size_t offset) {
    return rk_western_traits[byte_near(bytes, offset)];
}

static bool is_sequence_at(rk_bytes bytes, size_t offset) {
    return byte_near(bytes, offset) >= 0xC2 && rk_sequence_len(bytes, offset) > 0;
}

/* Whether a well-formed character is as likely to be Windows-1252: a word's last letter and a
 * closing sign, as in Fuß“ or CAFÉ®, or a product such as 2×½. */
static bool is_utf8_by_chance(rk_bytes bytes, size_t at, size_t len) {
    const uint8_t lead = bytes.data[at];
    const unsigned before = traits_near(bytes, at - 1);

    if (lead == 0xD7)
        return byte_near(bytes, at - 1) < 0x80 && byte_near(bytes, at + len) < 0x80;
    for (size_t i = 1; i < len; i++) {
        if (!(traits_near(bytes, at + i) & RK_CLOSES))
            return false;
    }
    if (lead <= 0xC3) /* these lead the commonest characters, such as à */
        return lead == 0xC3 && before & RK_UPPER;
    return !(before & RK_LOWER && rk_western_traits[lead] & RK_UPPER) &&
           !is_sequence_at(bytes, at + len);
}

/* Whether the `run` strays that end at `at` are a whole word. The few that Western languages have
 * are like öö, çà and þú. */
static bool is_foreign_word(rk_bytes bytes, size_t at, size_t run) {
    if (run < 2 || (traits_near(bytes, at - run) | traits_near(bytes, at + 1)) & RK_LETTER)
        return false;
    const uint8_t first = bytes.data[at + 1 - run] | 0x20;
    return run > 2 || (first != 0xE7 && first != 0xFE &&
                       (traits_near(bytes, at - 1) & traits_near(bytes, at) & RK_LETTER ||
                        traits_near(bytes, at - 1) & RK_UPPER));
}

static stray_verdict judge_stray(rk_bytes bytes, size_t at, size_t run) {
    const unsigned own = traits_near(bytes, at);
    const unsigned before = traits_near(bytes, at - 1), after = traits_near(bytes, at + 1);
    const bool deep = before & RK_LETTER && traits_near(bytes, at - 2) & RK_LETTER;

    if (own & RK_UNASSIGNED || run >= ABSURD_RUN)
        return STRAY_ABSURD;
    if (own & RK_NEVER_INSIDE && before & RK_LETTER && after & RK_LOWER &&
        (deep || traits_near(bytes, at + 2) & RK_LOWER))
        return STRAY_ABSURD;
    if (run >= ODD_RUN || is_foreign_word(bytes, at, run))
        return STRAY_ODD;
    /* Irish puts one small letter before a capital with an acute, all of which are above 0xC0. */
    if (own & RK_LETTER)
        return own & RK_UPPER && before & RK_LOWER && (deep || bytes.data[at] < 0xC0)
                   ? STRAY_ODD
                   : STRAY_PLAUSIBLE;
    if (own & RK_JOINS || !(before & RK_LETTER))
        return STRAY_PLAUSIBLE;
    return own & RK_NEVER_LAST ||
                   (after & RK_LOWER && (deep || traits_near(bytes, at + 2) & RK_LOWER))
               ? STRAY_ODD
               : STRAY_PLAUSIBLE;
}

static void note_stray(stray_survey *survey, rk_bytes bytes, size_t at, bool after_character) {
    const uint8_t byte = bytes.data[at], previous = byte_near(bytes, at - 1);

    if (previous < 0x80 || after_character || rk_western_traits[byte] & (RK_JOINS | RK_CLOSES))
        survey->run = 0;
    if (!(rk_western_traits[byte] & (RK_JOINS | RK_CLOSES)) && byte != previous)
        survey->run++;
    const stray_verdict verdict = judge_stray(bytes, at, survey->run);
    const bool touches_character =
        after_character || (survey->characters && is_sequence_at(bytes, at + 1));

    survey->strays++;
    survey->count_of[byte - 0x80]++;
    survey->crowded += (previous | byte_near(bytes, at + 1)) >= 0x80;
    if (verdict != STRAY_PLAUSIBLE || touches_character) {
        survey->odd++;
        survey->first_odd = rk_min(survey->first_odd, at);
    }
    if (verdict == STRAY_ABSURD)
        survey->first_absurd = rk_min(survey->first_absurd, at);
}

static void survey_strays(rk_host *host, rk_bytes bytes, stray_survey *survey) {
    size_t character_end = SIZE_MAX;

    for (size_t at = 0; at < bytes.len && !rk_should_stop(host, STRAY_WORK);) {
        const uint64_t high = rk_load_up_to8(bytes.data + at, bytes.len - at) & RK_HIGH_BITS;
        if (!high) {
            at += 8;
            continue;
        }
        at += rk_lowest_bit(high) / 8;
        const size_t len = rk_sequence_len(bytes, at);
        if (len && (survey->characters || !is_utf8_by_chance(bytes, at, len))) {
            survey->characters++;
            character_end = at += len;
        } else {
            note_stray(survey, bytes, at, at == character_end);
            at++;
        }
    }
}

/* Czech or Turkish reads as letters throughout, but as a mixture that no Western language has.
 * Returns the code page whose language fits, and a byte that it reads differently; or NULL. */
static const rk_encoding *lookalike_page(const stray_survey *survey, uint8_t *telltale) {
    const rk_encoding *page = NULL;
    size_t letters = 0, western_fit = 0, best_fit = 0;

    for (size_t i = 0; i < 128; i++)
        letters += rk_western_traits[0x80 + i] & RK_LETTER ? survey->count_of[i] : 0;
    for (const rk_alphabet *alphabet = rk_alphabets;
         letters >= FEWEST_LETTERS && alphabet->encoding; alphabet++) {
        size_t fit = 0, misread = 0, known = 0;
        uint8_t example = 0;
        for (const uint8_t *byte = (const uint8_t *)alphabet->letters; *byte; byte++) {
            const size_t i = *byte - 0x80u, count = survey->count_of[i];
            fit += count;
            known += rk_western_traits[*byte] & RK_LETTER ? count : 0;
            if (count && alphabet->encoding->upper_half[i] != rk_windows_1252->upper_half[i]) {
                misread += count;
                example = *byte;
            }
        }
        if (alphabet->encoding == rk_windows_1252) {
            western_fit = rk_max(western_fit, fit);
        } else if (known >= letters - letters / 32 && misread > 1 && fit > best_fit) {
            best_fit = fit;
            page = alphabet->encoding;
            *telltale = example;
        }
    }
    return best_fit > western_fit + 1 + letters / 64 ? page : NULL;
}

const rk_encoding *rk_judge_western(rk_host *host, rk_bytes bytes, bool is_utf8,
                                    rk_problem *problem) {
    stray_survey survey = {.characters = is_utf8, .first_odd = SIZE_MAX, .first_absurd = SIZE_MAX};
    uint8_t telltale = 0;

    survey_strays(host, bytes, &survey);
    /* Other encodings hold UTF-8 characters by chance, but amid their strays. */
    if (survey.strays <= FEW_STRAYS && survey.characters >= survey.strays + 2 * survey.crowded)
        return &rk_unicode_encodings[RK_MIXED_UTF8];

    const rk_encoding *const page = lookalike_page(&survey, &telltale);
    const char *const name = page ? page->name : NULL;
    if (survey.first_absurd != SIZE_MAX)
        *problem = (rk_problem){RK_OTHER_CODE_PAGE, survey.first_absurd, name};
    else if (survey.odd > survey.strays / STRAYS_PER_ODD)
        *problem = (rk_problem){RK_OTHER_CODE_PAGE, survey.first_odd, name};
    else if (page)
        *problem = (rk_problem){RK_OTHER_CODE_PAGE, rk_find_byte(host, bytes, telltale), name};
    return survey.characters ? &rk_unicode_encodings[RK_MIXED_UTF8] : rk_windows_1252;
}
