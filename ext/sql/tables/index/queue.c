/* Rows into bytes, and back. */
#include "sql/tables/index/queue.h"

#include "sql/tables/index/index.h"

typedef struct {
    int type;
    int len;
} value_head;

typedef union {
    sqlite3_int64 integer;
    double real;
} number;

static bool is_number(int type) {
    return type == SQLITE_INTEGER || type == SQLITE_FLOAT;
}

static inline bool append(rk_host *host, rk_queue *queue, const void *data, size_t len) {
    if (len > queue->capacity - queue->len) {
        uint8_t *const bytes = rk_reserve(host, queue->bytes, &queue->capacity,
                                          rk_max(queue->len + len, 2 * queue->len), 1);
        if (!bytes)
            return false;
        queue->bytes = bytes;
    }
    memcpy(queue->bytes + queue->len, data, len);
    queue->len += len;
    return true;
}

static bool add_value(rk_host *host, rk_queue *queue, const rk_field *field) {
    rk_bytes bytes = field->bytes;
    number copy;

    if (field->type == SQLITE_INTEGER)
        copy.integer = sqlite3_value_int64(field->value);
    else if (field->type == SQLITE_FLOAT)
        copy.real = sqlite3_value_double(field->value);
    if (is_number(field->type))
        bytes = (rk_bytes){(const uint8_t *)&copy, sizeof copy};
    bytes.len += field->type == SQLITE_TEXT; /* for its NUL */
    const value_head head = {field->type, (int)bytes.len};
    return append(host, queue, &head, sizeof head) && append(host, queue, bytes.data, bytes.len);
}

bool rk_queue_add(rk_host *host, rk_queue *queue, int64_t rowid, const rk_field *fields,
                  const char *uses) {
    bool added = append(host, queue, &rowid, sizeof rowid);
    for (size_t i = 0; added && uses[i]; i++)
        added = uses[i] != RK_GIVEN || add_value(host, queue, &fields[i]);
    return added;
}

static const uint8_t *take(rk_queue *queue, size_t len) {
    queue->taken += len;
    return queue->bytes + queue->taken - len;
}

int64_t rk_queue_take(rk_queue *queue, rk_field *fields, const char *uses) {
    int64_t rowid;
    memcpy(&rowid, take(queue, sizeof rowid), sizeof rowid);
    for (size_t i = 0; uses[i]; i++) {
        value_head head = {SQLITE_NULL, 0};
        if (uses[i] == RK_GIVEN)
            memcpy(&head, take(queue, sizeof head), sizeof head);
        fields[i] = (rk_field){NULL, head.type, {take(queue, (size_t)head.len), (size_t)head.len}};
    }
    return rowid;
}

void rk_give_field(sqlite3_context *context, const rk_field *field) {
    const rk_bytes bytes = field->bytes;
    number copy;

    if (field->value) {
        sqlite3_result_value(context, field->value);
    } else if (field->type == SQLITE_TEXT) {
        /* SQLite copies the NUL only if it is told no length, and else reallocates to add one. */
        const char *const text = (const char *)bytes.data;
        const size_t len = bytes.len - 1;
        sqlite3_result_text(context, text, strlen(text) == len ? -1 : (int)len, SQLITE_TRANSIENT);
    } else if (field->type == SQLITE_BLOB) {
        sqlite3_result_blob(context, bytes.data, (int)bytes.len, SQLITE_TRANSIENT);
    } else if (is_number(field->type)) {
        memcpy(&copy, bytes.data, sizeof copy);
        if (field->type == SQLITE_INTEGER)
            sqlite3_result_int64(context, copy.integer);
        else
            sqlite3_result_double(context, copy.real);
    }
}
