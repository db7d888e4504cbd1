/* The table-valued function shell: an eponymous virtual table whose hidden columns are the
 * function's arguments. */
#include "sql/glue/table.h"

#include "sql/glue/planner.h"

typedef struct {
    rk_connection *connection;
    const rk_table_type *type;
} table_module;

typedef struct function_cursor function_cursor;

/* For each row of a correlated subquery, SQLite opens a new cursor and then closes the old one.
 * The new one inherits the state, and the old one's memory serves the next. */
typedef struct {
    sqlite3_vtab base;
    table_module module;
    function_cursor *heir; /* opened last, and not yet started */
    function_cursor *spare;
    size_t open_cursors;
} function_table;

struct function_cursor {
    sqlite3_vtab_cursor base;
    void *state;
    rk_call call;
    sqlite3_value *arguments[RK_MAX_TABLE_ARGUMENTS];
    rk_copied copied;
    bool at_row;
    int64_t row;
    uint64_t arguments_hash; /* or 0 until it is needed */
};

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
    const rk_table_type *const type = ((const function_table *)base)->module.type;

    info->orderByConsumed = info->nOrderBy == 1 && !info->aOrderBy[0].desc &&
                            info->aOrderBy[0].iColumn == type->sorted_column;
    return rk_plan_arguments(info, type->column_count, type->required);
}

static int cursor_open(sqlite3_vtab *base, sqlite3_vtab_cursor **opened) {
    function_table *const table = (function_table *)base;
    function_cursor *const cursor = table->spare ? table->spare : sqlite3_malloc64(sizeof *cursor);

    if (!cursor)
        return SQLITE_NOMEM;
    table->spare = NULL;
    table->heir = cursor;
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

static void *new_state(const table_module *module) {
    void *const state = rk_allocate_zeroed(&module->connection->host, 1, module->type->state_size);
    if (state)
        module->type->init(state, module->connection);
    return state;
}

static void pass_on_state(function_table *table, void *state) {
    const rk_table_type *const type = table->module.type;

    if (type->stop)
        type->stop(state);
    if (table->heir) {
        table->heir->state = state;
        table->heir = NULL;
        return;
    }
    if (type->clear)
        type->clear(state);
    sqlite3_free(state);
}

static int cursor_close(sqlite3_vtab_cursor *base) {
    function_cursor *const cursor = (function_cursor *)base;
    function_table *const table = table_of(cursor);

    if (table->heir == cursor)
        table->heir = NULL;
    if (cursor->state)
        pass_on_state(table, cursor->state);
    sqlite3_free(cursor->copied.store);
    sqlite3_free(table->spare);
    table->spare = cursor;
    if (--table->open_cursors == 0) {
        sqlite3_free(cursor);
        table->spare = NULL;
    }
    return SQLITE_OK;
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

    table->heir = NULL;
    cursor->at_row = false;
    cursor->row = 0;
    cursor->arguments_hash = 0;
    *call = (rk_call){.function = type->name,
                      .connection = table->module.connection,
                      .arguments = cursor->arguments,
                      .table = &table->base};
    if (!rk_take_arguments(call, plan, argv, type->arguments, type->required))
        return call->code;
    if (!cursor->state)
        cursor->state = new_state(&table->module);
    cursor->at_row = cursor->state && type->start(cursor->state, call);
    return finish_step(cursor);
}

static int cursor_next(sqlite3_vtab_cursor *base) {
    function_cursor *const cursor = (function_cursor *)base;
    cursor->row++;
    cursor->at_row = type_of(cursor)->next(cursor->state);
    return finish_step(cursor);
}

static int cursor_is_at_end(sqlite3_vtab_cursor *base) {
    return !((const function_cursor *)base)->at_row;
}

static int cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
    function_cursor *const cursor = (function_cursor *)base;
    const int argument = column - type_of(cursor)->column_count;

    if (argument < 0)
        type_of(cursor)->column(cursor->state, context, column);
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

    if (!module)
        return SQLITE_NOMEM;
    *module = (table_module){connection, type};
    connection->references++;
    return sqlite3_create_module_v2(connection->db, type->name, &methods, module, module_free);
}

static void reject_scalar_use(sqlite3_context *context, int argc, sqlite3_value **argv) {
    const rk_table_type *const type = sqlite3_user_data(context);
    rk_call call = {.function = type->name, .context = context};
    (void)argc, (void)argv;
    rk_fail(&call, "it gives rows, so it goes in FROM: SELECT * FROM %s(...)", type->name);
}

int rk_register_namesake(sqlite3 *db, const rk_table_type *type) {
    return sqlite3_create_function(db, type->name, -1, RK_FUNCTION_FLAGS, (void *)type,
                                   reject_scalar_use, NULL, NULL);
}
