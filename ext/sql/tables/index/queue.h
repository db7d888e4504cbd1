/* Copies of rows that were read ahead. They are all added, and then all taken. */
#ifndef RK_SQL_QUEUE_H
#define RK_SQL_QUEUE_H

#include "sql/tables/index/term.h"

/* All zero is empty. A row is its rowid, and then each value's head and bytes. */
typedef struct {
    uint8_t *bytes;
    size_t len, capacity;
    size_t taken;
} rk_queue;

static inline bool rk_queue_is_empty(const rk_queue *queue) {
    return queue->taken == queue->len;
}

static inline void rk_queue_clear(rk_queue *queue) {
    queue->taken = queue->len = 0;
}

/* Leaves out the values whose character in `uses` is not RK_GIVEN. */
bool rk_queue_add(rk_host *host, rk_queue *queue, int64_t rowid, const rk_field *fields,
                  const char *uses);

/* Returns the next row's rowid. Its fields have no `value`, and last until a row is added. */
int64_t rk_queue_take(rk_queue *queue, rk_field *fields, const char *uses);

/* Makes a field of either kind the result. */
void rk_give_field(sqlite3_context *context, const rk_field *field);

#endif
