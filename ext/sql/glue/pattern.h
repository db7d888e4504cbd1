/* The pattern argument of a search, kept from row to row so that what is made of it need not be
 * made again. Every search function takes the text first and the pattern second. */
#ifndef RK_SQL_PATTERN_H
#define RK_SQL_PATTERN_H

#include "sql/glue/arguments.h"
#include "sql/glue/handles.h"

enum { RK_TEXT_ARGUMENT, RK_PATTERN_ARGUMENT };

/* Zero it before its first use. */
typedef struct {
    bool prepared; /* set by its owner, and cleared when the pattern or the options change */
    bool is_blob;
    unsigned options;   /* with RK_BYTES if the text is a BLOB too */
    rk_shared_set *set; /* that the bytes name, if they are a handle */
    uint8_t *bytes;
    size_t len, capacity;
} rk_pattern;

void rk_pattern_free(rk_pattern *pattern);
void rk_pattern_release_set(rk_pattern *pattern);

/* Makes the pattern that of the call, none of whose arguments is NULL. */
bool rk_pattern_read(rk_pattern *pattern, rk_call *call, unsigned options);

static inline rk_bytes rk_pattern_bytes(const rk_pattern *pattern) {
    return (rk_bytes){pattern->bytes, pattern->len};
}

/* Whether its options also hold for a text of this type. */
static inline bool rk_pattern_suits(const rk_pattern *pattern, int text_type) {
    return (pattern->is_blob && text_type == SQLITE_BLOB) == (bool)(pattern->options & RK_BYTES);
}

#endif
