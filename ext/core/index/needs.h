/* What a row needs to have if it is to match: for each clause, one of the clause's strings of
 * digits. To leave a need out is always safe, since the index only proposes rows. */
#ifndef RK_CORE_NEEDS_H
#define RK_CORE_NEEDS_H

#include "core/index/digits.h"
#include "core/set/records.h"

enum { RK_MAX_CLAUSES = 16, RK_MAX_NEEDED_DIGITS = UINT8_MAX };

typedef struct {
    size_t start, end; /* in `strings` */
    size_t count;
    size_t shortest; /* of the patterns' strings */
} rk_clause;

/* Zero it, and set `host`. */
typedef struct {
    rk_host *host;
    uint8_t *strings; /* each is its length in a byte, and then its digits */
    size_t len, capacity;
    size_t count;
    rk_clause clauses[RK_MAX_CLAUSES]; /* those that promise to leave the fewest rows first */
} rk_needs;

void rk_needs_free(rk_needs *needs);

static inline void rk_needs_clear(rk_needs *needs) {
    needs->len = needs->count = 0;
}

/* These hold for a search under any options but RK_ALNUM. */
bool rk_need_pattern(rk_needs *needs, rk_bytes pattern);
bool rk_need_any(rk_needs *needs, const rk_records *patterns);
bool rk_need_all(rk_needs *needs, const rk_records *patterns);

typedef enum { RK_LIKE, RK_GLOB } rk_wildcards;

/* For SQLite's own operators, which in a UTF-16 database misread every BLOB. */
bool rk_need_wildcard_pattern(rk_needs *needs, rk_bytes pattern, rk_wildcards wildcards,
                              bool is_utf16);

#endif
