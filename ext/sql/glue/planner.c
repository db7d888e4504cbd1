/* A plan's number has a field for each argument: how many values are passed for it, whether they
 * are compared under a collation, and whether they only stand in for a likelier term. */
#include "sql/glue/planner.h"

#include "sql/glue/arguments.h"

enum { MOST_VALUES = 15, COLLATED = 16, STANDING_IN = 32, FIELD_BITS = 6 };

/* How likely a term is to be the call's own argument: the sum of these. */
enum { OF_THE_COLUMN = 1, BINARY = 2, IN_A_RUN = 4, IN_A_WHOLE_RUN = 8 };

/* SQLite also tries plans that lack arguments, for the terms of an OR. Refusing one would fail the
 * whole statement, so it is priced out, and is an error only if it is run. */
static const double cost_of_lacking = 1e70;
/* A plan that cannot have all the likeliest terms, or any of them, is for two calls that each wait
 * for the other. */
static const double cost_of_guessing = 1e20, cost_of_standing_in = 1e40;
/* A plan for the terms of an OR may not be shown the call's own arguments. A hidden column that is
 * in use and has no term gives it away. Where that column is merely selected, all plans pay alike.
 */
static const double cost_of_overlooking = 1e12;

typedef struct {
    sqlite3_index_info *info;
    int first_hidden, required;
} offer;

static bool is_term_for(const offer *offered, int term, int argument) {
    return term >= 0 && term < offered->info->nConstraint &&
           offered->info->aConstraint[term].op == SQLITE_INDEX_CONSTRAINT_EQ &&
           offered->info->aConstraint[term].iColumn == offered->first_hidden + argument;
}

/* Whether the term is an IN, which no argument is. SQLite can tell from 3.38 on. */
static bool is_list(const offer *offered, int term) {
#if SQLITE_VERSION_NUMBER >= 3038000
    return sqlite3_libversion_number() >= 3038000 && sqlite3_vtab_in(offered->info, term, -1);
#else
    (void)offered, (void)term;
    return false;
#endif
}

static int rank_of(const offer *offered, int term, int argument) {
    int run = 0;

    if (!is_term_for(offered, term, argument))
        return 0;
    while (is_term_for(offered, term - argument + run, run))
        run++;
    const int rank =
        OF_THE_COLUMN +
        BINARY * (sqlite3_stricmp(sqlite3_vtab_collation(offered->info, term), "BINARY") == 0);
    if (run <= argument || is_list(offered, term))
        return rank;
    return rank + (run < offered->required ? IN_A_RUN : IN_A_WHOLE_RUN);
}

static int best_rank(const offer *offered, int argument, bool of_usable) {
    int best = 0;
    for (int term = 0; term < offered->info->nConstraint; term++) {
        const int rank = rank_of(offered, term, argument);
        if (rank > best && (offered->info->aConstraint[term].usable || !of_usable))
            best = rank;
    }
    return best;
}

int rk_plan_arguments(sqlite3_index_info *info, int first_hidden, int required) {
    const offer offered = {info, first_hidden, required};
    int passed = 0, given = 0;
    bool lacking = false, guessing = false, standing_in = false, overlooking = false;

    info->idxNum = 0;
    for (int argument = 0; argument < RK_MAX_TABLE_ARGUMENTS; argument++) {
        const int wanted = best_rank(&offered, argument, false);
        const int best = best_rank(&offered, argument, true);
        int values = 0;

        /* Under another collation, a term may be far from the one that it stands in for. */
        if (best < wanted && !(best & wanted & BINARY))
            return SQLITE_CONSTRAINT;
        standing_in |= best < wanted;
        for (int term = 0; best && term < info->nConstraint && values < MOST_VALUES; term++) {
            if (rank_of(&offered, term, argument) != best)
                continue;
            guessing |= !info->aConstraint[term].usable;
            if (info->aConstraint[term].usable) {
                info->aConstraintUsage[term].argvIndex = passed + ++values;
                info->aConstraintUsage[term].omit = 1;
            }
        }
        info->idxNum |=
            (values | (best & BINARY ? 0 : COLLATED) | (best < wanted ? STANDING_IN : 0))
            << FIELD_BITS * argument;
        passed += values;
        given += values > 0;
        overlooking |= !values && info->colUsed >> (first_hidden + argument) & 1;
        lacking |= argument < required && !values;
    }
    /* Each optional argument makes a plan cheaper, so that none is left out. */
    const double doubt = standing_in ? cost_of_standing_in : guessing ? cost_of_guessing : 1;
    info->estimatedCost = lacking ? cost_of_lacking
                                  : doubt * (overlooking ? cost_of_overlooking : 1) *
                                        (1 << 4 * (RK_MAX_TABLE_ARGUMENTS + 1 - given));
    info->estimatedRows = 10;
    return SQLITE_OK;
}

static bool is_number(int type) {
    return type == SQLITE_INTEGER || type == SQLITE_FLOAT;
}

static bool reject_doubtful(rk_call *call, const char *name) {
    return rk_fail(call,
                   "%s is given twice, by values that may be equal but not the same; to filter on "
                   "the column, write +rk_%s",
                   name, name);
}

/* Whether the two arguments of `pair` are the same. If they are not and yet SQLite might call them
 * equal, the rows depend on which is the call's own, and that is an error. */
static bool agree(rk_call *pair, const char *name, bool collated) {
    sqlite3_value *const a = pair->arguments[0], *const b = pair->arguments[1];
    const int type = sqlite3_value_type(a), other_type = sqlite3_value_type(b);
    bool doubtful = false;
    rk_bytes x, y;

    if (type == SQLITE_NULL || other_type == SQLITE_NULL)
        return false;
    if (type != other_type) {
        if ((is_number(type) || is_number(other_type)) && rk_is_number(pair, 0) &&
            rk_is_number(pair, 1))
            doubtful = sqlite3_value_double(a) == sqlite3_value_double(b);
    } else if (is_number(type)) {
        return sqlite3_value_int64(a) == sqlite3_value_int64(b) &&
               sqlite3_value_double(a) == sqlite3_value_double(b);
    } else if (rk_read_bytes(pair, 0, &x) && rk_read_bytes(pair, 1, &y)) {
        if (x.len == y.len && memcmp(x.data, y.data, x.len) == 0)
            return true;
        doubtful = collated && type == SQLITE_TEXT;
    }
    return doubtful && reject_doubtful(pair, name);
}

/* 1 equals 1.0 and may equal '01', and as texts they all differ. */
static bool can_stand_in(rk_call *call, int index, const char *name) {
    const bool is_text = index == 0 || strcmp(name, "pattern") == 0 || strcmp(name, "source") == 0;
    return is_text && rk_is_number(call, index) ? reject_doubtful(call, name)
                                                : call->code == SQLITE_OK;
}

bool rk_take_arguments(rk_call *call, int plan, sqlite3_value **argv, const char *const *names,
                       int required) {
    for (int i = 0; i < RK_MAX_TABLE_ARGUMENTS; i++, plan >>= FIELD_BITS) {
        const int values = plan & MOST_VALUES;

        if (values == 0 && i < required)
            return rk_fail(call, "%s is missing; it is required", names[i]);
        call->arguments[i] = values ? *argv++ : NULL;
        call->count = values ? i + 1 : call->count;
        if (plan & STANDING_IN && !can_stand_in(call, i, names[i]))
            return false;
        for (int more = 1; more < values; more++, argv++) {
            rk_call pair = *call;
            pair.arguments = argv - 1;
            if (!agree(&pair, names[i], plan & COLLATED)) {
                call->code = pair.code;
                return false;
            }
        }
    }
    return !rk_any_null(call, 0);
}
