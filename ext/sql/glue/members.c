/* A member holds each value as the bytes that are searched for or written. Its note is empty if
 * both are text. Otherwise it has their types, four bits each, and then any REAL, whose text may
 * be rounded. */
#include "sql/glue/members.h"

#include "sql/glue/handles.h"

static const uint8_t both_text = SQLITE_TEXT | SQLITE_TEXT << 4;

enum { MAX_NOTE_LEN = 1 + RK_MEMBER_PARTS * sizeof(double) };

/* The member points into the arguments and `note`. */
static bool read_member(rk_call *call, rk_member *member, uint8_t note[MAX_NOTE_LEN]) {
    *member = (rk_member){.note = {note, 1}};
    note[0] = 0;
    for (int part = 0; part < RK_MEMBER_PARTS; part++) {
        sqlite3_value *const value = part < call->count ? call->arguments[part] : NULL;
        const int type = value ? sqlite3_value_type(value) : SQLITE_NULL;

        note[0] |= (uint8_t)((type == SQLITE_NULL ? SQLITE_TEXT : type) << 4 * part);
        member->has_tag = type != SQLITE_NULL;
        if (type == SQLITE_FLOAT) {
            const double real = sqlite3_value_double(value);
            memcpy(note + member->note.len, &real, sizeof real);
            member->note.len += sizeof real;
        }
        if (type != SQLITE_NULL &&
            !rk_value_bytes(call, value, type,
                            part == RK_MEMBER_TAG ? &member->tag : &member->pattern))
            return false;
    }
    if (note[0] == both_text)
        member->note.len = 0;
    return true;
}

bool rk_gather_member(rk_gathering *gathering, rk_call *call) {
    const int type = sqlite3_value_type(call->arguments[RK_MEMBER_PATTERN]);
    uint8_t note[MAX_NOTE_LEN];
    rk_member member;

    if (type == SQLITE_NULL || !read_member(call, &member, note) || member.pattern.len == 0)
        return call->code == SQLITE_OK;
    if (rk_is_handle(member.pattern))
        return rk_fail(call, "pattern is a set; it must be text, a number or a BLOB");
    if (gathering->records.count == RK_MAX_SET_PATTERNS)
        return rk_fail(call, "too many patterns; a set takes at most %,d", RK_MAX_SET_PATTERNS);
    if (!rk_records_have_room(&gathering->records, &member))
        return rk_fail(call, "too big; a set takes at most %,d bytes of patterns and tags",
                       RK_MAX_SET_BYTES);
    gathering->has_text |= type != SQLITE_BLOB;
    rk_records_add(rk_host_of(call), &gathering->records, &member);
    return rk_succeeded(call);
}

rk_shared_set *rk_finish_gathering(rk_gathering *gathering, rk_call *call) {
    rk_shared_set *const shared =
        rk_set_cache_enter(&call->connection->sets, &gathering->records, !gathering->has_text);
    rk_succeeded(call);
    return shared;
}

static int64_t integer_spelled(rk_bytes digits) {
    const bool negative = digits.data[0] == '-';
    int64_t number = 0;
    for (size_t i = negative; i < digits.len; i++)
        number = number * 10 + (negative ? '0' - digits.data[i] : digits.data[i] - '0');
    return number;
}

void rk_result_member(sqlite3_context *context, const rk_member *member, rk_member_part part) {
    const rk_bytes note = member->note;
    const int type = (note.len ? note.data[0] : both_text) >> 4 * part & 0x0F;
    const rk_bytes bytes = part == RK_MEMBER_TAG ? member->tag : member->pattern;
    double real;

    if (part == RK_MEMBER_TAG && !member->has_tag)
        return;
    if (type == SQLITE_INTEGER) {
        sqlite3_result_int64(context, integer_spelled(bytes));
    } else if (type == SQLITE_FLOAT) {
        memcpy(&real, note.data + (part == RK_MEMBER_TAG ? note.len - sizeof real : 1),
               sizeof real);
        sqlite3_result_double(context, real);
    } else {
        rk_result_bytes(context, bytes, type == SQLITE_BLOB ? RK_BYTES : 0);
    }
}
