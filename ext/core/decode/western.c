/* Each stray byte, one that is neither ASCII nor part of a UTF-8 character, is judged by its
 * neighbours. Then all of them together are compared with the alphabets of some languages. */
#include "core/decode/western.h"

#include "core/decode/convert.h"

enum {
    FEW_STRAYS = 4, /* among more UTF-8 characters, so many pass whatever they look like */
    CHARACTERS_PER_STRAY = 50, /* and so do rare ones, as where a log's lines were cut short */
    ODD_RUN = 4, /* Icelandic has three letters beyond ASCII in a row, and seldom more */
    ABSURD_RUN = 6,
    STRAYS_PER_ODD = 10,      /* real texts have typing slips, formulas and trade names */
    FEWEST_LETTERS = 10,      /* fewer fit some alphabet by chance */
    LETTERS_PER_FOREIGN = 48, /* any text may name a person from abroad */
    BLOCK_WORK = 256,
};

typedef enum { STRAY_PLAUSIBLE, STRAY_ODD, STRAY_ABSURD } stray_verdict;

typedef struct {
    size_t characters; /* of UTF-8, beyond ASCII */
    size_t strays;
    size_t crowded; /* the strays next to another byte beyond ASCII */
    size_t odd;     /* those that are not plausible */
    size_t first_odd, first_absurd;
    size_t run; /* of different strays up to the last one, other than punctuation */
    size_t longest_run;
    size_t count_of[128];
} stray_survey;

/* Beyond the ends there are spaces. An offset before the start has wrapped around. */
static uint8_t byte_near(rk_bytes bytes, size_t offset) {
    return offset < bytes.len ? bytes.data[offset] : ' ';
}

static unsigned traits_near(rk_bytes bytes, size_t offset) {
    return rk_western_traits[byte_near(bytes, offset)];
}

/* Like rk_sequence_len, for characters beyond ASCII, and quick to say no. */
static inline size_t sequence_near(rk_bytes bytes, size_t offset) {
    return rk_is_continuation(byte_near(bytes, offset + 1)) && bytes.data[offset] >= 0x80
               ? rk_sequence_len(bytes, offset)
               : 0;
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
           !sequence_near(bytes, at + len);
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
    /* One letter on each side is a formula, as in a±b. */
    const bool in_a_word =
        before & RK_LETTER && after & RK_LOWER && (deep || traits_near(bytes, at + 2) & RK_LOWER);

    if (own & RK_UNASSIGNED || run >= ABSURD_RUN || (own & RK_NEVER_INSIDE && in_a_word))
        return STRAY_ABSURD;
    if (is_foreign_word(bytes, at, run))
        return run >= ODD_RUN ? STRAY_ABSURD : STRAY_ODD;
    if (run >= ODD_RUN)
        return STRAY_ODD;
    /* Irish puts one small letter before a capital with an acute, all of which are above 0xC0. */
    if (own & RK_LETTER)
        return own & RK_UPPER && before & RK_LOWER && (deep || bytes.data[at] < 0xC0)
                   ? STRAY_ODD
                   : STRAY_PLAUSIBLE;
    const bool misplaced =
        (own & RK_NEVER_LAST && before & RK_LETTER) || (!(own & RK_JOINS) && in_a_word);
    return misplaced ? STRAY_ODD : STRAY_PLAUSIBLE;
}

static void note_stray(stray_survey *survey, rk_bytes bytes, size_t at, bool after_character) {
    const uint8_t byte = bytes.data[at], previous = byte_near(bytes, at - 1);
    const bool is_punctuation = rk_western_traits[byte] & (RK_JOINS | RK_CLOSES);
    const bool is_crowded = (previous | byte_near(bytes, at + 1)) >= 0x80;

    survey->strays++;
    survey->count_of[byte - 0x80]++;
    survey->crowded += is_crowded;
    if (previous < 0x80 || after_character || is_punctuation)
        survey->run = 0;
    survey->run += !is_punctuation && byte != previous;
    if (!is_crowded && rk_western_traits[byte] & (RK_LOWER | RK_JOINS))
        return; /* as nearly all are in a Western text */

    survey->longest_run = rk_max(survey->longest_run, survey->run);
    const stray_verdict verdict = judge_stray(bytes, at, survey->run);
    if (verdict != STRAY_PLAUSIBLE || after_character ||
        (survey->characters && sequence_near(bytes, at + 1))) {
        survey->odd++;
        survey->first_odd = rk_min(survey->first_odd, at);
    }
    if (verdict == STRAY_ABSURD)
        survey->first_absurd = rk_min(survey->first_absurd, at);
}

/* A bit for each byte of the block at `offset` that is not ASCII. */
static uint64_t high_bytes_at(rk_bytes bytes, size_t offset) {
    const size_t len = rk_min(bytes.len - offset, RK_BLOCK);
    uint64_t bits = 0;

    for (size_t i = 0; i < len; i += 8) {
        const uint64_t high = rk_load_up_to8(bytes.data + offset + i, len - i) & RK_HIGH_BITS;
        bits |= high * UINT64_C(0x0002040810204081) >> 56 << i; /* lines them up in the top byte */
    }
    return bits;
}

static void survey_strays(rk_host *host, rk_bytes bytes, stray_survey *survey) {
    size_t character_end = 0;

    for (size_t block = 0; block < bytes.len && !rk_should_stop(host, BLOCK_WORK);
         block += RK_BLOCK) {
        for (uint64_t high = high_bytes_at(bytes, block); high; high &= high - 1) {
            const size_t at = block + rk_lowest_bit(high);
            if (at < character_end)
                continue;
            const size_t len = sequence_near(bytes, at);
            if (len && (survey->characters || !is_utf8_by_chance(bytes, at, len))) {
                survey->characters++;
                character_end = at + len;
            } else {
                note_stray(survey, bytes, at, at > 0 && at == character_end);
            }
        }
    }
}

/* How the strays fit an alphabet. */
typedef struct {
    size_t strays;  /* that are its letters */
    size_t letters; /* those of them that Windows-1252 reads as letters too */
    size_t misread; /* those that it reads differently */
    uint8_t telltale;
    bool is_spanned; /* half of the small letters occur, or as many others */
} alphabet_fit;

static alphabet_fit fit_of(const stray_survey *survey, const rk_alphabet *alphabet) {
    alphabet_fit fit = {0};
    size_t size = 0, present = 0;

    for (uint8_t byte; (byte = (uint8_t)alphabet->letters[size]) != 0; size++) {
        const size_t i = byte - 0x80u, count = survey->count_of[i];
        present += count > 0;
        fit.strays += count;
        fit.letters += rk_western_traits[byte] & RK_LETTER ? count : 0;
        if (count && alphabet->encoding->upper_half[i] != rk_windows_1252->upper_half[i]) {
            fit.misread += count;
            fit.telltale = byte;
        }
    }
    fit.is_spanned = 4 * present >= size;
    return fit;
}

/* Czech or Turkish reads as letters throughout, but as a mixture that no Western language has. A
 * list of names from many countries is such a mixture too, but is not all of one alphabet. Returns
 * the code page whose language fits, and a byte that it reads differently; or NULL. */
static const rk_encoding *lookalike_page(const stray_survey *survey, uint8_t *telltale) {
    const rk_encoding *page = NULL;
    size_t letters = 0, western_fit = 0, best_fit = 0;

    for (size_t i = 0; i < 128; i++)
        letters += rk_western_traits[0x80 + i] & RK_LETTER ? survey->count_of[i] : 0;
    if (letters < FEWEST_LETTERS)
        return NULL;

    const size_t foreign = 1 + letters / LETTERS_PER_FOREIGN;
    for (const rk_alphabet *alphabet = rk_alphabets; alphabet->encoding; alphabet++) {
        const alphabet_fit fit = fit_of(survey, alphabet);
        if (alphabet->encoding == rk_windows_1252) {
            western_fit = rk_max(western_fit, fit.strays);
        } else if (fit.is_spanned && fit.letters + foreign > letters && fit.misread > 1 &&
                   fit.strays > best_fit) {
            best_fit = fit.strays;
            page = alphabet->encoding;
            *telltale = fit.telltale;
        }
    }
    return best_fit > western_fit + foreign ? page : NULL;
}

/* Other encodings hold UTF-8 characters by chance, but amid their strays. */
static bool are_few(const stray_survey *survey) {
    if (survey->strays <= FEW_STRAYS)
        return survey->characters >= survey->strays + 2 * survey->crowded;
    return survey->strays <= survey->characters / CHARACTERS_PER_STRAY &&
           survey->longest_run < ODD_RUN;
}

const rk_encoding *rk_judge_western(rk_host *host, rk_bytes bytes, bool is_utf8,
                                    rk_problem *problem) {
    stray_survey survey = {.characters = is_utf8, .first_odd = SIZE_MAX, .first_absurd = SIZE_MAX};
    uint8_t telltale = 0;

    survey_strays(host, bytes, &survey);
    if (are_few(&survey))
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
