/* The options argument: words separated by commas or spaces, in any order and letter case. */
#ifndef RK_SQL_OPTIONS_H
#define RK_SQL_OPTIONS_H

#include "core/fold.h"
#include "core/options.h"
#include "sql/glue/call.h"

enum { RK_SEARCH_OPTIONS = RK_FOLDING | RK_WORD | RK_DISJOINT };

/* Adds the options that argument `index` names, which must be among `allowed`, to `*options`. */
bool rk_read_options(rk_call *call, int index, unsigned allowed, unsigned *options);

#endif
