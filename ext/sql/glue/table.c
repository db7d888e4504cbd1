/* The table-valued function shell: an eponymous virtual table whose hidden columns are the
 * function's arguments. */
#include "sql/glue/table.h"

enum {
    /* A plan's number has a bit for each argument given, and above them a serial number. */
    PLAN_SERIALS = 1 << 20,
    MAX_IDLE_STATES = 16,
};

typedef struct {
    rk_connection *connection;
    const rk_table_type *type;
} table_module;

typedef struct {
    int plan;
    void *state;
} planned_state;

/* SQLite reopens the cursor of a correlated subquery for each row, just before it closes the old
 * one. So a closed cursor and its state wait here for as long as any other cursor is open. */
typedef struct {
    sqlite3_vtab base;
    table_module module;
    int next_serial;
    size_t open_cursors;
    void *spare_cursor;
    size_t idle_count;
    planned_state idle[MAX_IDLE_STATES];
} function_table;

typedef struct {
    sqlite3_vtab_cursor base;
    planned_state own;
    rk_call call;
    sqlite3_value *arguments[RK_MAX_TABLE_ARGUMENTS];
    rk_copied copied;
    bool at_row;
    int64_t row;
    uint64_t arguments_hash; /* or 0 until it is needed */
} function_cursor;

static function_table *table_of(const function_cursor *cursor) {
    return (function_table *)cursor->base.pVtab;
}

static const rk_table_type *type_of(const function_cursor *cursor) {
    return table_of(cursor)->module.type;
}

static int table_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **connected, char **error) {
    const table_module *const module = data;
    const rk_table_type *const type = module->type;
    sqlite3_str *const text = sqlite3_str_new(NULL);
    (void)argc, (void)argv, (void)error;

    sqlite3_str_appendf(text, "CREATE TABLE x(%s", type->columns);
    /* Without BLOB they would have numeric affinity, and IN ('007') would search for 7. */
    for (size_t i = 0; i < RK_MAX_TABLE_ARGUMENTS && type->arguments[i]; i++)
        sqlite3_str_appendf(text, ", rk_%s BLOB HIDDEN", type->arguments[i]);
    sqlite3_str_appendall(text, ")");
    char *const schema = sqlite3_str_finish(text);
    const int code = schema ? sqlite3_declare_vtab(db, schema) : SQLITE_NOMEM;
    sqlite3_free(schema);
    if (code != SQLITE_OK)
        return code;

    function_table *const table = sqlite3_malloc64(sizeof *table);
    if (!table)
        return SQLITE_NOMEM;
    *table = (function_table){.module = *module};
    *connected = &table->base;
    return sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

static int table_disconnect(sqlite3_vtab *table) {
    sqlite3_free(table);
    return SQLITE_OK;
}

static int table_plan(sqlite3_vtab *base, sqlite3_index_info *info) {
    function_table *const table = (function_table *)base;
    const rk_table_type *const type = table->module.type;
    int constraint_of[RK_MAX_TABLE_ARGUMENTS];
    int usable = 0, mentioned = 0, given = 0;

    for (int i = 0; i < info->nConstraint; i++) {
        const int argument = info->aConstraint[i].iColumn - type->column_count;
        if (argument < 0 || info->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ)
            continue;
        mentioned |= 1 << argument;
        if (info->aConstraint[i].usable) {
            usable |= 1 << argument;
            constraint_of[argument] = i;
        }
    }
    if (mentioned != usable)
        return SQLITE_CONSTRAINT;
    for (int argument = 0; argument < RK_MAX_TABLE_ARGUMENTS; argument++) {
        if (usable & 1 << argument) {
            info->aConstraintUsage[constraint_of[argument]].argvIndex = ++given;
            info->aConstraintUsage[constraint_of[argument]].omit = 1;
        }
    }

    /* SQLite also tries plans that lack arguments, for the terms of an OR. Refusing one would
     * fail the whole statement, so it is priced out, and is an error only if it is run. Each
     * optional argument makes a plan cheaper, so that none is left out. */
    const int required = (1 << type->required) - 1;
    info->estimatedCost =
        (usable & required) == required ? 1 << 4 * (RK_MAX_TABLE_ARGUMENTS + 1 - given) : 1e30;
    info->estimatedRows = 10;
    info->idxNum = table->next_serial << RK_MAX_TABLE_ARGUMENTS | usable;
    table->next_serial = (table->next_serial + 1) % PLAN_SERIALS;
    info->orderByConsumed = info->nOrderBy == 1 && !info->aOrderBy[0].desc &&
                            info->aOrderBy[0].iColumn == type->sorted_column;
    return SQLITE_OK;
}

static int cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    function_table *const table = (function_table *)base;
    function_cursor *const cursor =
        table->spare_cursor ? table->spare_cursor : sqlite3_malloc64(sizeof *cursor);

    if (!cursor)
        return SQLITE_NOMEM;
    table->spare_cursor = NULL;
    table->open_cursors++;
    *cursor = (function_cursor){.base.pVtab = base};
    *opened = &cursor->base;
    return SQLITE_OK;
}

static function_cursor *cursor_of(rk_call *call) {
    return (function_cursor *)(void *)((char *)call - offsetof(function_cursor, call));
}

const rk_copied_value *rk_copied_argument(rk_call *call, int index) {
    return &cursor_of(call)->copied.value[index];
}

bool rk_copy_arguments(rk_call *call, rk_bytes *text) {
    if (!rk_copied_fill(&cursor_of(call)->copied, call))
        return false;
    *text = rk_copied_argument(call, 0)->bytes;
    return true;
}

static void *take_idle_state(function_table *table, size_t index) {
    void *const state = table->idle[index].state;
    table->idle[index] = table->idle[--table->idle_count];
    return state;
}

static void free_idle_states(function_table *table) {
    while (table->idle_count > 0) {
        void *const state = take_idle_state(table, 0);
        if (table->module.type->clear)
            table->module.type->clear(state);
        sqlite3_free(state);
    }
}

static int cursor_close(sqlite3_vtab_cursor *base) {
    function_cursor *const cursor = (function_cursor *)base;
    function_table *const table = table_of(cursor);

    if (cursor->own.state) {
        if (type_of(cursor)->stop)
            type_of(cursor)->stop(cursor->own.state);
        if (table->idle_count == MAX_IDLE_STATES)
            free_idle_states(table);
        table->idle[table->idle_count++] = cursor->own;
    }
    sqlite3_free(cursor->copied.store);
    sqlite3_free(table->spare_cursor);
    table->spare_cursor = cursor;
    if (--table->open_cursors == 0) {
        free_idle_states(table);
        sqlite3_free(cursor);
        table->spare_cursor = NULL;
    }
    return SQLITE_OK;
}

/* The state that this plan had before its cursor was reopened, or else a new one. */
static void *state_for_plan(function_table *table, int plan) {
    for (size_t i = 0; i < table->idle_count; i++) {
        if (table->idle[i].plan == plan)
            return take_idle_state(table, i);
    }
    return rk_allocate_zeroed(&table->module.connection->host, 1, table->module.type->state_size);
}

static int finish_step(function_cursor *cursor) {
    rk_succeeded(&cursor->call);
    return cursor->call.code;
}

static int cursor_filter(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int argc,
                         sqlite3_value **argv) {
    function_cursor *const cursor = (function_cursor *)base;
    function_table *const table = table_of(cursor);
    const rk_table_type *const type = type_of(cursor);
    rk_call *const call = &cursor->call;
    (void)plan_text, (void)argc;

    memset(cursor->arguments, 0, sizeof cursor->arguments);
    cursor->at_row = false;
    cursor->row = 0;
    cursor->arguments_hash = 0;
    *call = (rk_call){.function = type->name,
                      .connection = table->module.connection,
                      .arguments = cursor->arguments,
                      .table = &table->base};
    for (int i = 0; i < RK_MAX_TABLE_ARGUMENTS; i++) {
        if (plan & 1 << i) {
            cursor->arguments[i] = *argv++;
            call->count = i + 1;
        } else if (i < type->required) {
            rk_fail(call, "%s is missing; it is required", type->arguments[i]);
            return call->code;
        }
    }
    if (rk_any_null(call, 0))
        return SQLITE_OK;
    if (!cursor->own.state)
        cursor->own = (planned_state){plan, state_for_plan(table, plan)};
    cursor->at_row = cursor->own.state && type->start(cursor->own.state, call);
    return finish_step(cursor);
}

static int cursor_next(sqlite3_vtab_cursor *base) {
    function_cursor *const cursor = (function_cursor *)base;
    cursor->row++;
    cursor->at_row = type_of(cursor)->next(cursor->own.state);
    return finish_step(cursor);
}

static int cursor_is_at_end(sqlite3_vtab_cursor *base) {
    return !((const function_cursor *)base)->at_row;
}

static int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    function_cursor *const cursor = (function_cursor *)base;
    const int argument = column - type_of(cursor)->column_count;

    if (argument < 0)
        type_of(cursor)->column(cursor->own.state, context, column);
    else
        rk_result_copied(context, &cursor->copied.value[argument]);
    return finish_step(cursor);
}

/* SQLite tells rows apart by their rowid when it joins the terms of an OR, and those terms may
 * have different arguments. So a rowid is the row's number plus a hash of the arguments. */
static int cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
    function_cursor *const cursor = (function_cursor *)base;

    if (cursor->arguments_hash == 0)
        cursor->arguments_hash = rk_copied_hash(rk_host_of(&cursor->call), &cursor->copied);
    *rowid = (sqlite3_int64)cursor->arguments_hash + cursor->row;
    return finish_step(cursor);
}

static void module_free(void *data) {
    table_module *const module = data;
    rk_connection_release(module->connection);
    sqlite3_free(module);
}

int rk_register_table(rk_connection *connection, const rk_table_type *type) {
    static const sqlite3_module methods = {
        .xConnect = table_connect,
        .xDisconnect = table_disconnect,
        .xBestIndex = table_plan,
        .xOpen = cursor_open,
        .xClose = cursor_close,
        .xFilter = cursor_filter,
        .xNext = cursor_next,
        .xEof = cursor_is_at_end,
        .xColumn = cursor_column,
        .xRowid = cursor_rowid,
    };
    table_module *const module = sqlite3_malloc64(sizeof *module);

    if (!module) {
        rk_connection_release(connection);
        return SQLITE_NOMEM;
    }
    *module = (table_module){connection, type};
    return sqlite3_create_module_v2(connection->db, type->name, &methods, module, module_free);
}
