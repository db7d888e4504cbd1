/* Links each window of the excerpts to the last one before it that has the same hash. */
#ifndef RK_CORE_PAIRS_LINKS_H
#define RK_CORE_PAIRS_LINKS_H

#include "core/pairs/excerpts.h"

/* Fills `links`, which has a place for each number, with 0 where there is no such one. Returns the
 * memory it has worked in, which is large enough for another such array and quicker to use than
 * fresh pages; or NULL if it fails. */
void *rk_link_windows(const rk_collection *collection, const rk_excerpts *excerpts,
                      uint32_t *links);

#endif
