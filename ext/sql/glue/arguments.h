/* The optional arguments of a call: some numbers, and then the options. */
#ifndef RK_SQL_ARGUMENTS_H
#define RK_SQL_ARGUMENTS_H

#include "sql/glue/options.h"

enum { RK_MAX_NUMBERS = 2 };

typedef struct {
    const char *name;
    int64_t min, fallback;
} rk_optional_number;

/* What a function's arguments are: `required` ones, then any of `numbers`, then optional options
 * out of `options`. */
typedef struct {
    int required;
    rk_optional_number numbers[RK_MAX_NUMBERS];
    unsigned options;
    unsigned implied; /* options that hold whether they are given or not */
} rk_signature;

typedef struct {
    unsigned options;
    int number_count; /* the arguments between the required ones and the options */
    int64_t number[RK_MAX_NUMBERS];
} rk_arguments;

/* Reads what follows the required arguments, none of which is NULL. */
bool rk_read_arguments(rk_call *call, const rk_signature *signature, rk_arguments *arguments);

/* Reads just the numbers again, for another row of the same call. */
bool rk_read_numbers(rk_call *call, const rk_signature *signature, rk_arguments *arguments);

/* Reads a 64-bit integer of at least `min`. Leaves `*number` alone if the argument is left out. */
bool rk_read_integer(rk_call *call, int index, const char *name, int64_t min, int64_t *number);

/* Whether argument `index` is a number, or text that spells one. Also false after an error. */
bool rk_is_number(rk_call *call, int index);

/* Adds RK_BYTES to the options if all that is compared are BLOBs, which RK_LOOSE refuses. */
bool rk_choose_unit(rk_call *call, bool all_blobs, unsigned *options);

#endif
