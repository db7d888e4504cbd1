/* Reads the rows of a range of rowids, and gives those that meet the terms of a search.
 *
 * To step a statement costs more than to search a short row. So such rows are *sifted*: the
 * statement passes each to the SQL function rk_index, which queues those that match, and only now
 * and then lets the step end. */
#ifndef RK_SQL_READER_H
#define RK_SQL_READER_H

#include "sql/tables/index/queue.h"
#include "sql/tables/index/search.h"

/* Zero it, and set the first two. It serves one search after another, and cannot be moved. */
typedef struct {
    rk_store *store;
    rk_index_search *search;

    sqlite3_stmt *rows;
    char *plan; /* the start of the one that it was prepared for */
    uint64_t generation;
    bool descending, sifts;

    rk_range range;
    bool is_reading; /* the statement has more of the range */
    rk_queue queue;
    bool was_called;        /* our function, for this range: an application may have replaced it */
    size_t lead, lead_left; /* the rows that a step may read beyond its first match */
    int changes;            /* of the connection, when the queue was filled */

    /* The row at hand. */
    int64_t rowid;
    rk_field *fields;
    sqlite3_value **copies; /* of the fields that would not survive being read as UTF-8 */
} rk_reader;

void rk_reader_free(rk_reader *reader);

/* Starts on a search, with no range yet. The store has just been loaded. */
bool rk_reader_start(rk_reader *reader, const char *plan);

/* Lets go of the table and its rows. */
void rk_reader_stop(rk_reader *reader);

void rk_reader_enter(rk_reader *reader, rk_range rowids);

/* False at the end of the range, and after an error, which the store's call or its host has. */
bool rk_reader_next(rk_reader *reader);

#endif
