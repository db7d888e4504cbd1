/* State that belongs to one call of a function in the SQL text, and lasts from row to row until
 * the statement is reset. */
#ifndef RK_SQL_SITE_H
#define RK_SQL_SITE_H

#include "sql/glue/call.h"

typedef struct rk_site rk_site;

typedef struct {
    size_t size; /* of a struct that begins with an rk_site */
    void (*init)(rk_site *site, rk_connection *connection);
    void (*clear)(rk_site *site);
} rk_site_type;

struct rk_site {
    const rk_site_type *type;
    const sqlite3_context *context;
    rk_site *next;
    bool lasting; /* false if SQLite would not keep it: it then serves this one call */
    bool marked;
};

/* The site of a scalar or aggregate call, made at first use. NULL after an error. */
rk_site *rk_site_of(rk_call *call, const rk_site_type *type);

/* Makes sqlite3_get_auxdata() give the site for each argument whose bit is set, for as long as that
 * argument is constant. Only the first call counts: on an argument that varies, each mark would
 * cost an allocation. */
void rk_site_mark(rk_site *site, const rk_call *call, unsigned arguments);

#endif
