/* What the unit tests share: seeded random numbers, and memory between guard pages. */
#ifndef UNIT_H
#define UNIT_H

#include "core/host.h"

/* Ends the test, which returns bool, if `condition` is false. */
#define EXPECT(condition)                                                                          \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return report_failure(#condition, __FILE__, __LINE__);                                 \
    } while (0)

bool report_failure(const char *condition, const char *file, int line);

uint64_t random_word(void);
size_t random_below(size_t bound);

/* A length up to `most`, with every order of magnitude about as likely. */
size_t random_length(size_t most);

/* Fills `out` with few different bytes, at random or repeating with rare breaks. */
void random_text(uint8_t *out, size_t len);

enum { LONGEST_TEXT = 1 << 19 };
typedef enum { TEXT_AREA, OTHER_AREA, AREA_COUNT } guarded_area;

/* A copy of the bytes, valid until the area's next use. Its end touches a page that cannot be
 * read, or its start does, or it lies up to 63 bytes after that. */
rk_bytes guarded(guarded_area area, const uint8_t *bytes, size_t len);

typedef struct unit_entry {
    const char *name;
    bool (*run)(rk_host *host);
    long rounds;
    struct unit_entry *next;
} unit_entry;

void enlist(unit_entry *entry);

/* Heads the body of one round of a test, which has `host` and returns whether it passed. The runner
 * repeats it under each tier, with and without skipping, and with good hashes and ones that
 * collide. */
#define UNIT_TEST(name, rounds)                                                                    \
    static bool test_##name(rk_host *host);                                                        \
    __attribute__((constructor)) static void enlist_##name(void) {                                 \
        static unit_entry entry = {#name, test_##name, rounds, NULL};                              \
        enlist(&entry);                                                                            \
    }                                                                                              \
    static bool test_##name(rk_host *host)

#endif
