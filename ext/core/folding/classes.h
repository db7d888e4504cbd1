/* Tells the skim kernel which characters of a source may spell each of the first characters of a
 * folded pattern, and which may stand between them.
 *
 * Nothing is folded backwards. The kernel points out a character from a page of Unicode that it
 * does not know, and the characters of that page are then folded and compared with the pattern. So
 * a search pays only for the scripts in its text, and no other blurs the tables. */
#ifndef RK_CORE_CLASSES_H
#define RK_CORE_CLASSES_H

#include "core/host.h"

enum { RK_PLACE_BITS = 8 };

typedef struct {
    rk_skim_tables tables;
    unsigned options;
    size_t end; /* of the classes that stand for characters of the pattern */

    /* The classes of a folded character, by its hash. */
    uint32_t places[1 << RK_PLACE_BITS];

    /* A bit for each first and second byte, modulo 64. All their pairs are known. */
    uint64_t leads, seconds;
} rk_classifier;

/* Returns false if the folded `pattern`, which is not empty, starts with a malformed character. */
bool rk_classifier_prepare(rk_classifier *classifier, rk_bytes pattern, unsigned options);

/* Makes the characters known that start with the first two bytes of `text`, a lead byte and any
 * other or none. Returns about how many nanoseconds that took. */
size_t rk_classifier_learn(rk_classifier *classifier, rk_bytes text);

#endif
