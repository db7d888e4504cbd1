/* The functions that extension.c registers, by the file that defines it. */
#ifndef RK_SQL_FUNCTIONS_H
#define RK_SQL_FUNCTIONS_H

#include "sql/glue/table.h"

/* searching.c */
rk_sql_function rk_sql_find, rk_sql_count, rk_sql_contains;

/* listing.c */
extern const rk_table_type rk_matches_table, rk_lines_table;

/* rewriting.c */
rk_sql_function rk_sql_replace, rk_sql_translate, rk_sql_highlight, rk_sql_snippet;

/* decoding.c */
rk_sql_function rk_sql_decode, rk_sql_decode_error;

/* near.c */
rk_sql_function rk_sql_distance;
extern const rk_table_type rk_near_table;

/* sets.c */
rk_sql_function rk_sql_set_step;
void rk_sql_set_final(sqlite3_context *context);

/* hashing.c */
rk_sql_function rk_sql_hash;
extern const rk_table_type rk_hashes_table;

/* fingerprints.c */
extern const rk_table_type rk_fingerprints_table;

/* copies.c */
rk_sql_function rk_sql_coverage;
extern const rk_table_type rk_passages_table, rk_repeats_table;

/* pairs.c */
extern const rk_table_type rk_pairs_table;

/* dna.c */
rk_sql_function rk_sql_revcomp;

#endif
