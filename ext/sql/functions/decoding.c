/* rk_decode and rk_decode_error. */
#include "core/decode/decode.h"
#include "core/utf8.h"
#include "sql/functions/functions.h"
#include "sql/glue/handles.h"

enum { BYTES_ARGUMENT, ENCODING_ARGUMENT };

static bool read_encoding(rk_call *call, const rk_encoding **encoding) {
    rk_bytes name;

    *encoding = NULL;
    if (call->count <= ENCODING_ARGUMENT)
        return true;
    if (!rk_read_bytes(call, ENCODING_ARGUMENT, &name))
        return false;
    *encoding = rk_encoding_named(name);
    return *encoding ||
           rk_reject(call, ENCODING_ARGUMENT, "encoding",
                     "utf-8, utf-16, utf-16le, utf-16be, utf-32, utf-32le, utf-32be, "
                     "windows-1250 to windows-1258, iso-8859-1 to iso-8859-16, koi8-r, koi8-u, "
                     "macroman, cp437, cp850, cp866 or ascii; convert any other with iconv");
}

/* Returns false if an argument is NULL, and after an error. */
static bool decode_arguments(rk_call *call, rk_bytes *bytes, rk_decoded *decoded) {
    const int limit = sqlite3_limit(call->connection->db, SQLITE_LIMIT_LENGTH, -1);
    const rk_encoding *encoding;

    if (rk_any_null(call, 0) || !rk_read_string(call, BYTES_ARGUMENT, "bytes", bytes) ||
        !read_encoding(call, &encoding))
        return false;
    *decoded = rk_decode(rk_host_of(call), *bytes, encoding, (size_t)limit);
    const bool succeeded = rk_succeeded(call);
    if (!succeeded || decoded->problem.kind != RK_READABLE) {
        sqlite3_free(decoded->buffer);
        decoded->buffer = NULL;
    }
    return succeeded;
}

enum { WORD_REACH = 12 }; /* the bytes shown on either side of the one at fault */

/* Writes the word around `offset` as Windows-1252 reads it, and returns its length. */
static int misread_word(rk_bytes bytes, size_t offset, uint8_t *word) {
    size_t at = offset, len = 0;

    while (at > 0 && offset - at < WORD_REACH && bytes.data[at - 1] > ' ')
        at--;
    for (; at < bytes.len && at <= offset + WORD_REACH && bytes.data[at] > ' '; at++) {
        const uint8_t byte = bytes.data[at];
        len += rk_utf8_encode(rk_western_traits[byte] & RK_UNASSIGNED ? RK_REPLACEMENT_CHARACTER
                              : byte < 0x80                           ? byte
                                            : rk_windows_1252->upper_half[byte - 0x80],
                              word + len);
    }
    return (int)len;
}

/* NULL if there is no memory for it. */
static char *explanation(rk_bytes bytes, rk_problem problem) {
    const unsigned long long offset = problem.offset;
    uint8_t word[(2 * WORD_REACH + 1) * RK_MAX_UTF8_LEN + 1] = {0};

    switch (problem.kind) {
    case RK_OTHER_FORMAT:
        return sqlite3_mprintf("this seems to be %s, not plain text; extract its text first",
                               problem.name);
    case RK_BINARY:
        return sqlite3_mprintf("this seems to be binary data, with the byte %02X at offset %llu; "
                               "if it is text, give its encoding",
                               bytes.data[offset], offset);
    case RK_OTHER_CODE_PAGE:
        return sqlite3_mprintf(
            "this is not UTF-8, and Windows-1252 would read \"%.*s\" near offset "
            "%llu; give its encoding, such as '%s', or 'windows-1252' if that reads right",
            misread_word(bytes, problem.offset, word), word, offset,
            problem.name ? problem.name : "windows-1251");
    case RK_ISO_2022:
        return sqlite3_mprintf("this seems to be ISO-2022-JP or its like; convert it with iconv, "
                               "or give the encoding 'utf-8' to take it as it is");
    case RK_MALFORMED:
        return sqlite3_mprintf("this is not %s at offset %llu; it is damaged, cut short or in "
                               "another encoding",
                               problem.name, offset);
    default:
        return sqlite3_mprintf("its text would be longer than SQLite allows");
    }
}

void rk_sql_decode(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_decode", context, argc, argv);
    rk_decoded decoded;
    rk_bytes bytes;

    if (!decode_arguments(&call, &bytes, &decoded))
        return;
    if (decoded.buffer) {
        rk_result_owned(context, decoded.buffer, decoded.text.len, 0);
    } else if (decoded.problem.kind == RK_READABLE) {
        rk_result_bytes(context, decoded.text, 0);
    } else if (decoded.problem.kind == RK_PAST_LIMIT) {
        rk_fail_with_code(&call, SQLITE_TOOBIG);
    } else {
        char *const reason = explanation(bytes, decoded.problem);
        if (reason)
            rk_fail(&call, "%s", reason);
        else
            rk_fail_with_code(&call, SQLITE_NOMEM);
        sqlite3_free(reason);
    }
}

void rk_sql_decode_error(sqlite3_context *context, int argc, sqlite3_value **argv) {
    rk_call call = rk_scalar_call("rk_decode_error", context, argc, argv);
    rk_decoded decoded;
    rk_bytes bytes;

    if (!decode_arguments(&call, &bytes, &decoded))
        return;
    sqlite3_free(decoded.buffer);
    if (decoded.problem.kind == RK_READABLE)
        return;
    char *const reason = explanation(bytes, decoded.problem);
    if (reason)
        rk_result_owned(context, (uint8_t *)reason, strlen(reason), 0);
    else
        rk_fail_with_code(&call, SQLITE_NOMEM);
}
