/* One MATCH of a search: what it asks of the index, and whether a row meets it. */
#ifndef RK_SQL_TERM_H
#define RK_SQL_TERM_H

#include "core/contains.h"
#include "core/index/needs.h"
#include "sql/glue/handles.h"

/* A column's value in the row at hand. */
typedef struct {
    sqlite3_value *value;
    int type;
    rk_bytes bytes;
} rk_field;

typedef struct {
    size_t first_column, column_count;
    unsigned options;
    sqlite3_value *argument; /* a copy */
    rk_shared_set *set;      /* or else the pattern, in that copy */
    rk_bytes pattern;
    bool is_blob;

    /* For characters and for bytes, each prepared when a value first calls for it. */
    rk_matches matches[2];
    bool is_prepared[2];
} rk_term;

void rk_term_init(rk_term *term, rk_host *host);
void rk_term_free(rk_term *term);

/* Takes the pattern from argument `index`, which is not NULL. The caller sets the columns. */
bool rk_term_read(rk_term *term, rk_call *call, int index, unsigned options);

/* Lets go of the pattern. */
void rk_term_release(rk_term *term);

bool rk_term_add_needs(const rk_term *term, rk_needs *needs);

/* False after an error too, which the call or its host then has. */
bool rk_term_holds(rk_term *term, rk_call *call, const rk_field *row);

#endif
