/* xBestIndex. Costs are in rows read by a scan, as SQLite's own are. */
#include "sql/tables/index/index.h"

enum {
    USUAL_ROWS = 1 << 20, /* what SQLite assumes of a table that it knows nothing about */
    LEAST_ROWS = 1 << 10, /* a statement may outlive the time when its table was small */

    /* One row in so many is taken to pass a constraint. */
    MATCH_ODDS = 200,
    WILDCARD_ODDS = 20,
    BOUND_ODDS = 4,

    SCANNED_ROW_COST = 3,
    PROPOSED_ROW_COST = 30, /* its neighbours are read too, and it must be sought */
    START_COST = 40,
};

/* The plan's letter for a constraint, or 0 if it is of no use. */
static char kind_of(const struct sqlite3_index_constraint *constraint, int columns) {
    const int column = constraint->iColumn;
    const bool is_indexed = column >= 0 && column < columns;

    switch (constraint->op) {
    case SQLITE_INDEX_CONSTRAINT_EQ:
    case SQLITE_INDEX_CONSTRAINT_IS:
        return column < 0          ? RK_PLAN_ROWID
               : column == columns ? RK_PLAN_MATCH
               : column > columns  ? RK_PLAN_OPTIONS
                                   : 0;
    case SQLITE_INDEX_CONSTRAINT_MATCH:
        return is_indexed || column == columns ? RK_PLAN_MATCH : 0;
    case SQLITE_INDEX_CONSTRAINT_LIKE:
        return is_indexed ? RK_PLAN_LIKE : 0;
    case SQLITE_INDEX_CONSTRAINT_GLOB:
        return is_indexed ? RK_PLAN_GLOB : 0;
    case SQLITE_INDEX_CONSTRAINT_GT:
    case SQLITE_INDEX_CONSTRAINT_GE:
        return column < 0 ? RK_PLAN_FROM : 0;
    case SQLITE_INDEX_CONSTRAINT_LT:
    case SQLITE_INDEX_CONSTRAINT_LE:
        return column < 0 ? RK_PLAN_UP_TO : 0;
    default:
        return 0;
    }
}

/* These are arguments: SQLite could not check them itself. */
static bool is_argument(char kind) {
    return kind == RK_PLAN_MATCH || kind == RK_PLAN_OPTIONS;
}

/* A column that is only searched counts as used too, since the WHERE clause names it. */
static bool is_used(const sqlite3_index_info *info, int column) {
    return info->colUsed >> (column < 63 ? column : 63) & 1;
}

static void estimate(const rk_index *index, sqlite3_index_info *info, int columns) {
    const uint64_t known = index->known_rows;
    double rows = known == 0 ? USUAL_ROWS : known < LEAST_ROWS ? LEAST_ROWS : (double)known;
    double row_cost = SCANNED_ROW_COST, start_cost = START_COST;

    for (int i = 0; i < info->nConstraint; i++) {
        const char kind = kind_of(&info->aConstraint[i], columns);
        if (!info->aConstraintUsage[i].argvIndex || kind == RK_PLAN_OPTIONS)
            continue;
        if (kind == RK_PLAN_ROWID) {
            rows = 1;
        } else if (kind == RK_PLAN_FROM || kind == RK_PLAN_UP_TO) {
            rows /= BOUND_ODDS;
        } else {
            rows /= kind == RK_PLAN_MATCH ? MATCH_ODDS : WILDCARD_ODDS;
            row_cost = PROPOSED_ROW_COST;
        }
    }
    info->estimatedRows = 1 + (sqlite3_int64)rows;
    info->estimatedCost = start_cost + rows * row_cost;
}

int rk_index_plan(sqlite3_vtab *table, sqlite3_index_info *info) {
    const rk_index *const index = (const rk_index *)table;
    const int columns = (int)index->store.watch.column_count;
    int options = -1, arguments = 0;
    bool searches_all = false;

    for (int i = 0; i < info->nConstraint; i++) {
        const char kind = kind_of(&info->aConstraint[i], columns);
        if (is_argument(kind) && !info->aConstraint[i].usable)
            return SQLITE_CONSTRAINT;
        options = kind == RK_PLAN_OPTIONS && options < 0 ? i : options;
        searches_all |= kind == RK_PLAN_MATCH && info->aConstraint[i].iColumn == columns;
    }

    sqlite3_str *const plan = sqlite3_str_new(NULL);
    info->orderByConsumed = info->nOrderBy > 0 && info->aOrderBy[0].iColumn < 0;
    sqlite3_str_appendf(
        plan, "%c", info->orderByConsumed && info->aOrderBy[0].desc ? RK_DESCENDING : RK_ASCENDING);
    for (int column = 0; column < columns; column++)
        sqlite3_str_appendf(plan, "%d", searches_all || is_used(info, column));
    if (options >= 0) {
        sqlite3_str_appendf(plan, " %c0", RK_PLAN_OPTIONS);
        info->aConstraintUsage[options] = (struct sqlite3_index_constraint_usage){++arguments, 1};
    }
    for (int i = 0; i < info->nConstraint; i++) {
        const char kind = kind_of(&info->aConstraint[i], columns);
        const int column = info->aConstraint[i].iColumn;
        if (!kind || kind == RK_PLAN_OPTIONS || !info->aConstraint[i].usable)
            continue;
        sqlite3_str_appendf(plan, " %c%d", kind, column < 0 ? 0 : column);
        info->aConstraintUsage[i] =
            (struct sqlite3_index_constraint_usage){++arguments, is_argument(kind)};
    }
    estimate(index, info, columns);
    info->idxStr = sqlite3_str_finish(plan);
    info->needToFreeIdxStr = 1;
    return info->idxStr ? SQLITE_OK : SQLITE_NOMEM;
}
