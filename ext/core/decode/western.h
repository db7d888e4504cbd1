/* Whether the bytes of a file that are not UTF-8 can be taken for Windows-1252. Every byte string
 * can be read that way, so the question is whether the result looks like words. */
#ifndef RK_CORE_DECODE_WESTERN_H
#define RK_CORE_DECODE_WESTERN_H

#include "core/decode/decoded.h"
#include "core/decode/encodings.h"

/* Returns Windows-1252, or RK_MIXED_UTF8 if some of the text is plainly UTF-8 or `is_utf8` says so.
 * If neither reads plausibly, it sets `*problem` too. */
const rk_encoding *rk_judge_western(rk_host *host, rk_bytes bytes, bool is_utf8,
                                    rk_problem *problem);

#endif
