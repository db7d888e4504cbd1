/* Turns the values of a row into digits, and hands them on in pieces. Most rows are one piece. The
 * pieces of a long row overlap, so that any RK_PIECE_OVERLAP digits in a row are whole in one. */
#ifndef RK_CORE_CUTTER_H
#define RK_CORE_CUTTER_H

#include "core/index/digits.h"

enum {
    RK_PIECE_STEP = 6144,
    RK_PIECE_OVERLAP = 64,
    RK_MAX_PIECE = RK_PIECE_STEP + RK_PIECE_OVERLAP
};

/* A window starts at each digit of a piece, so three more can be read behind it. */
typedef bool rk_piece_taker(void *context, rk_bytes piece);

typedef struct {
    rk_host *host;
    rk_piece_taker *take;
    void *context;
    rk_digitizer digitizer;
    size_t len;
    uint8_t digits[RK_MAX_PIECE + 2 * RK_WINDOW_DIGITS + RK_MAX_CHARACTER_DIGITS];
    rk_known_digits known;
} rk_cutter;

void rk_cutter_init(rk_cutter *cutter, rk_host *host, rk_piece_taker *take, void *context);

/* Adds a value that is not NULL. `mark` is RK_MISREAD_DIGIT, RK_REAL_DIGIT or RK_SPACE_DIGIT. */
bool rk_cutter_add(rk_cutter *cutter, rk_bytes value, uint8_t mark);

/* Hands on the row's last piece, which may be empty. */
bool rk_cutter_end_row(rk_cutter *cutter);

#endif
