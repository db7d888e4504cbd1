/* Rows into pieces. */
#include "core/index/cutter.h"

enum { LOOKAHEAD = RK_WINDOW_DIGITS - 1, FULL = RK_MAX_PIECE + LOOKAHEAD, DIGIT_WORK = 4 };

void rk_cutter_init(rk_cutter *cutter, rk_host *host, rk_piece_taker *take, void *context) {
    rk_known_digits_init(&cutter->known);
    cutter->host = host;
    cutter->take = take;
    cutter->context = context;
    cutter->digitizer = (rk_digitizer){.known = &cutter->known};
    cutter->len = 0;
}

static bool cut_if_full(rk_cutter *cutter) {
    if (cutter->len < FULL)
        return true;
    if (!cutter->take(cutter->context, (rk_bytes){cutter->digits, RK_MAX_PIECE}))
        return false;
    cutter->len -= RK_PIECE_STEP;
    memmove(cutter->digits, cutter->digits + RK_PIECE_STEP, cutter->len);
    return true;
}

bool rk_cutter_add(rk_cutter *cutter, rk_bytes value, uint8_t mark) {
    rk_digitizer *const digitizer = &cutter->digitizer;

    digitizer->after_space = digitizer->malformed = false;
    while (value.len > 0) {
        const size_t room = FULL - cutter->len;
        if (rk_should_stop(cutter->host, rk_min(room, value.len) * DIGIT_WORK))
            return false;
        cutter->len += rk_digitize(digitizer, &value, room, cutter->digits + cutter->len);
        if (!cut_if_full(cutter))
            return false;
    }
    cutter->digits[cutter->len++] = digitizer->malformed ? RK_MISREAD_DIGIT : mark;
    return cut_if_full(cutter);
}

bool rk_cutter_end_row(rk_cutter *cutter) {
    const rk_bytes piece = {cutter->digits, cutter->len};
    memset(cutter->digits + cutter->len, RK_SPACE_DIGIT, LOOKAHEAD);
    cutter->len = 0;
    return cutter->take(cutter->context, piece);
}
