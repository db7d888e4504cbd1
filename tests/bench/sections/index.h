/* What the measurements of rk_index share: corpora on disk, indexed by us and by FTS5. */
#ifndef BENCH_INDEX_H
#define BENCH_INDEX_H

#include "sections.h"

#define CREATE_OURS "CREATE VIRTUAL TABLE ix USING rk_index(docs, body);"
#define CREATE_FTS5 "CREATE VIRTUAL TABLE fts USING fts5(body, tokenize = trigram, content = docs);"

/* The start of a query that reads each row it finds, and tells which they were. */
#define READ_ROWS "SELECT rowid + instr(body, '') FROM "

typedef struct {
    const char *name;   /* of its rows in the report */
    const char *file;   /* in texts/, or NULL for log lines */
    const char *common; /* a pattern that most rows hold */
} corpus_source;

enum { CORPUS_COUNT = 6 };
extern const corpus_source corpus_sources[CORPUS_COUNT];

/* Nothing is read or built until a row of the report needs it. */
typedef struct {
    const corpus_source *source;
    list rows;
    size_t bytes;
    bool is_indexed;
    double our_build, fts5_build; /* seconds */
    list rare[33];                /* see rare_patterns(); by their length */
} corpus;

row *new_corpus_row(table *results, const corpus *self, const char *work);

/* Reads the rows. False if `line` is NULL, or if the text is missing, which skips the line. */
bool read_corpus(corpus *self, row *line);

/* A line of a service's log, with two UUIDs, which follows from its number. Gives its size. */
enum { LOG_LINE_ROOM = 200 };
size_t write_log_line(char line[LOG_LINE_ROOM], size_t number);

/* Databases in the benchmark's folder. */
sqlite3 *new_database(const char *name);
void delete_database(const char *name);
race *new_race_on_disk(row *line, const char *name);

double clock_seconds(void);

/* Runs SQL and gives the seconds that it took, or fails the line and gives NAN. */
double time_sql(row *line, sqlite3 *db, const char *sql);

/* The bytes of the pages of a virtual table's own tables. */
double size_on_disk(sqlite3 *db, const char *schema, const char *name);

/* Builds FTS5's index anew. Otherwise that of an earlier run is used, as it takes so long. */
void build_fts5(corpus *self, row *line);

/* A race on the corpus as the table docs(body), with our index `ix`. A second file, attached as
 * `peer`, has the same table with FTS5's index `fts`. NULL as for read_corpus(). */
race *new_index_race(corpus *self, row *line);

/* Patterns of so many characters, cut from the rows, that at most one row in 500 holds in any
 * case. There may be none. */
list rare_patterns(corpus *self, const race *contest, size_t characters);

/* The same, but `count` of them. */
list draw_rare_patterns(const corpus *self, const race *contest, size_t characters, size_t count);

void measure_inserts(corpus *source, table *results);

#endif
