/* To be written. */
#include "sql/functions/functions.h"

const rk_table_type rk_pairs_table = {.name = "rk_pairs"};
