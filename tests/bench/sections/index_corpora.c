/* Puts the corpora on disk, indexes them, and draws patterns from them. */
#define _POSIX_C_SOURCE 200809L
#include "index.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum {
    LARGEST_CORPUS = 100000000,
    LOG_LINES = 200000,
    RARE_PATTERNS = 25,
    ROWS_PER_RARE_MATCH = 500,
    MOST_DRAWS = 2000000, /* a rare letter is seldom drawn, and there may be none */
};

const corpus_source corpus_sources[CORPUS_COUNT] = {
    {"Dictionary", "rows-dictionary", "Webster"},
    {"Packages", "rows-packages", "Depends: "},
    {"Kernel", "rows-kernel", "return"},
    {"Logs", NULL, "INFO"},
    {"Russian", "rows-russian", "ен"},
    {"Japanese", "rows-japanese", "の"},
};

static void write_uuid(char uuid[37], uint64_t *seed) {
    memcpy(uuid, "xxxxxxxx-xxxx-4xxx-axxx-xxxxxxxxxxxx", 37);
    for (char *at = uuid; *at; at++)
        if (*at == 'x')
            *at = "0123456789abcdef"[random_below(seed, 16)];
}

size_t write_log_line(char line[LOG_LINE_ROOM], size_t number) {
    static const char *const levels[] = {"INFO", "INFO", "INFO", "INFO", "DEBUG", "WARN"};
    static const char *const methods[] = {"GET", "GET", "GET", "POST", "PUT", "DELETE"};
    static const char *const things[] = {"users", "orders", "invoices", "sessions", "files"};
    static const int statuses[] = {200, 200, 200, 200, 200, 201, 204, 304, 404, 500};
    uint64_t seed = number;
    char request[37], thing[37], date[20];
    const time_t second = (time_t)(1700000000 + number / 20);
    const size_t kind = random_below(&seed, 1800);
    const size_t delay = random_below(&seed, 900000);

    write_uuid(request, &seed);
    write_uuid(thing, &seed);
    strftime(date, sizeof date, "%Y-%m-%dT%H:%M:%S", gmtime_r(&second, &(struct tm){0}));
    return (size_t)snprintf(
        line, LOG_LINE_ROOM, "%s.%03zuZ %s request=%s %s /api/%s/%s status=%d took=%zums", date,
        number % 20 * 50 + delay % 50, levels[kind % 6], request, methods[kind / 6 % 6],
        things[kind / 36 % 5], thing, statuses[kind / 180], delay / 1000);
}

static list log_lines(void) {
    const list lines = new_list(LOG_LINES);
    for (size_t i = 0; i < lines.count; i++) {
        char *const line = allocate(LOG_LINE_ROOM);
        lines.items[i] = (span){line, write_log_line(line, i)};
    }
    return lines;
}

static list split_records(span text) {
    size_t most = 0;
    for (size_t i = 0; i < text.size; i++)
        most += text.bytes[i] == '\036';
    list rows = {new_list(most).items, 0};
    for (size_t at = 0, size = 0; most-- > 0; at += size + 1) {
        size = strcspn(text.bytes + at, "\036");
        if (size > 0)
            rows.items[rows.count++] = slice(text, at, size);
    }
    return rows;
}

row *new_corpus_row(table *results, const corpus *self, const char *work) {
    return new_row(results, format("%s, %s", self->source->name, work));
}

bool read_corpus(corpus *self, row *line) {
    if (line && !self->rows.items) {
        const char *const file = self->source->file;
        self->rows = file ? split_records(load_text(file, LARGEST_CORPUS)) : log_lines();
        for (size_t i = 0; i < self->rows.count; i++)
            self->bytes += self->rows.items[i].size;
    }
    if (line && self->rows.count == 0)
        skip(line, "no text");
    return line && self->rows.count > 0;
}

static const char *database_path(const char *name) {
    return format(BENCH_DIR "/%s.db", name);
}

void delete_database(const char *name) {
    static const char *const endings[] = {"", "-journal", "-wal", "-shm"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        remove(format("%s%s", database_path(name), endings[i]));
}

sqlite3 *new_database(const char *name) {
    delete_database(name);
    return open_database(database_path(name), BEST);
}

race *new_race_on_disk(row *line, const char *name) {
    race *const contest = new_race(line, BEST, span_of(name));
    sqlite3_close(contest->db);
    contest->db = open_database(database_path(name), BEST);
    return contest;
}

double clock_seconds(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

double time_sql(row *line, sqlite3 *db, const char *sql) {
    const double start = clock_seconds();
    if (sqlite3_exec(db, sql, NULL, NULL, NULL) == SQLITE_OK)
        return clock_seconds() - start;
    fail(line, sqlite3_errmsg(db));
    return NAN;
}

/* The first value that `sql` gives, or NAN. */
static double number_from(sqlite3 *db, const char *sql) {
    sqlite3_stmt *query = NULL;
    sqlite3_prepare_v2(db, sql, -1, &query, NULL);
    const double number = sqlite3_step(query) == SQLITE_ROW ? sqlite3_column_double(query, 0) : NAN;
    sqlite3_finalize(query);
    return number;
}

double size_on_disk(sqlite3 *db, const char *schema, const char *name) {
    return number_from(db, format("SELECT sum(pgsize) FROM %s.sqlite_master AS m CROSS JOIN "
                                  "dbstat('%s') AS s USING (name) WHERE tbl_name GLOB '%s_*'",
                                  schema, schema, name));
}

static double build(const corpus *self, row *line, const char *database, const char *sql) {
    sqlite3 *const db = new_database(database);
    fill_table(db, "docs", "body", self->rows);
    const double seconds = time_sql(line, db, sql);
    sqlite3_close(db);
    return seconds;
}

static const char *fts5_database(const corpus *self) {
    return format("fts5-%s", self->source->name);
}

void build_fts5(corpus *self, row *line) {
    self->fts5_build =
        build(self, line, fts5_database(self),
              "BEGIN;" CREATE_FTS5 "INSERT INTO fts(fts) VALUES ('rebuild'); COMMIT");
}

static bool has_fts5(const corpus *self) {
    sqlite3 *const db = open_database(database_path(fts5_database(self)), BEST);
    const double rows = number_from(db, "SELECT max(rowid) FROM fts_docsize");
    sqlite3_close(db);
    return rows == (double)self->rows.count;
}

race *new_index_race(corpus *self, row *line) {
    if (!read_corpus(self, line))
        return NULL;
    if (!has_fts5(self))
        build_fts5(self, line);
    if (!self->is_indexed)
        self->our_build = build(self, line, "index", CREATE_OURS);
    self->is_indexed = true;

    race *const contest = new_race_on_disk(line, "index");
    execute(contest->db, format("ATTACH '%s' AS peer", database_path(fts5_database(self))));
    return contest;
}

/* The characters at a random place in a random row, or nothing if the row ends first. */
static span draw_stretch(const corpus *self, uint64_t *seed, size_t characters) {
    const span text = self->rows.items[random_below(seed, self->rows.count)];
    size_t start = random_below(seed, text.size);
    while (start > 0 && (text.bytes[start] & 0xc0) == 0x80)
        start--;
    size_t end = start;
    for (; characters > 0 && end < text.size; characters -= (text.bytes[end] & 0xc0) != 0x80)
        end++;
    return (span){text.bytes + start, characters ? 0 : end - start};
}

enum { SEEN_SLOTS = 1 << 20 };

static bool was_seen(bool seen[SEEN_SLOTS], span stretch) {
    uint64_t hash = 0;
    for (size_t i = 0; i < stretch.size; i++)
        hash = hash * 257 + (unsigned char)stretch.bytes[i];
    bool *const slot = &seen[random_below(&hash, SEEN_SLOTS)];
    const bool before = *slot;
    *slot = true;
    return before;
}

/* Our index has no say in which patterns are rare. */
list draw_rare_patterns(const corpus *self, const race *contest, size_t characters, size_t count) {
    const char *const holders =
        characters < 3 ? "main.docs WHERE rk_find(body, ?, 'nocase')" : "fts(printf('\"%w\"', ?))";
    sqlite3_stmt *too_many = NULL;
    sqlite3_prepare_v2(contest->db,
                       format("SELECT 1 FROM %s LIMIT 1 OFFSET %zu", holders,
                              self->rows.count / ROWS_PER_RARE_MATCH),
                       -1, &too_many, NULL);

    list patterns = {new_list(count).items, 0};
    bool *const seen = allocate(SEEN_SLOTS * sizeof *seen);
    uint64_t seed = characters;
    for (size_t draws = 0; draws < MOST_DRAWS && patterns.count < count; draws++) {
        const span stretch = draw_stretch(self, &seed, characters);
        if (stretch.size == 0 || was_seen(seen, stretch))
            continue;
        sqlite3_bind_text(too_many, 1, stretch.bytes, (int)stretch.size, SQLITE_STATIC);
        if (sqlite3_step(too_many) == SQLITE_DONE)
            patterns.items[patterns.count++] = concatenate(stretch, span_of(""));
        sqlite3_reset(too_many);
    }
    sqlite3_finalize(too_many);
    return patterns;
}

list rare_patterns(corpus *self, const race *contest, size_t characters) {
    /* The shortest are raced against a scan, which takes long for each. */
    const size_t count = characters < 3 ? RARE_PATTERNS / 4 : RARE_PATTERNS;
    if (!self->rare[characters].items)
        self->rare[characters] = draw_rare_patterns(self, contest, characters, count);
    return self->rare[characters];
}
