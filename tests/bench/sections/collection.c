/* The recipe for a whole collection: fingerprints in an ordinary table, kept by triggers.
 *
 * The documents are 20 MB of a dictionary, which brings boilerplate of its own. Each planted run is
 * k + w - 1 = 40 characters of the Bible, the shortest that winnowing promises to find, written
 * into two documents at random places. It counts as found when the two hold the same fingerprint
 * inside it, and the query for pairs, which drops boilerplate, lists them. */
#include "sections.h"

#include <string.h>

enum { DOCUMENTS = 10000, DOCUMENT_SIZE = 2000, PLANTS = 1000, RUN = 25 + 16 - 1 };

static const char schema[] =
    "CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT);"
    "CREATE TABLE prints(hash INTEGER, doc INTEGER, pos INTEGER, PRIMARY KEY (hash, doc, pos))"
    "  WITHOUT ROWID;"
    "CREATE TRIGGER docs_insert AFTER INSERT ON docs BEGIN"
    "  INSERT INTO prints SELECT hash, new.id, pos FROM rk_fingerprints(new.body);"
    "END;"
    "CREATE TRIGGER docs_delete AFTER DELETE ON docs BEGIN"
    "  DELETE FROM prints"
    "  WHERE doc = old.id AND hash IN (SELECT hash FROM rk_fingerprints(old.body));"
    "END;"
    "CREATE TABLE pairs(a INTEGER, b INTEGER, shared INTEGER, PRIMARY KEY (a, b)) WITHOUT ROWID;"
    "CREATE TABLE plants(a INTEGER, a_pos INTEGER, b INTEGER, b_pos INTEGER)";

static const char rank_pairs[] =
    "INSERT INTO pairs SELECT x.doc, y.doc, count(DISTINCT hash)"
    " FROM (SELECT hash FROM prints GROUP BY hash HAVING count(DISTINCT doc) BETWEEN 2 AND 10)"
    " CROSS JOIN prints AS x USING (hash) CROSS JOIN prints AS y USING (hash)"
    " WHERE x.doc < y.doc GROUP BY x.doc, y.doc";

static const char count_found[] =
    "SELECT count(*) FROM plants JOIN pairs USING (a, b) JOIN docs ON id = a WHERE EXISTS ("
    " SELECT 1 FROM rk_fingerprints(body) AS f CROSS JOIN prints ON prints.hash = f.hash"
    " WHERE f.pos BETWEEN a_pos AND a_pos + 15 AND doc = b"
    " AND prints.pos BETWEEN b_pos AND b_pos + 15)";

/* Writes `run` somewhere into a document, and gives the two as SQL values. */
static const char *plant(char *collection, size_t document, span run, uint64_t *seed) {
    const size_t offset = random_below(seed, DOCUMENT_SIZE - RUN + 1);
    memcpy(collection + document * DOCUMENT_SIZE + offset, run.bytes, run.size);
    return format("%zu, %zu", document + 1, offset + 1);
}

static void make_documents(sqlite3 *db, span dictionary, list runs) {
    enum { HALF = DOCUMENTS / 2, STEP = HALF / PLANTS };
    char *const bytes = memcpy(allocate(dictionary.size + 1), dictionary.bytes, dictionary.size);
    uint64_t seed = 1;
    for (size_t i = 0; i < runs.count; i++) {
        const char *const first = plant(bytes, i * STEP, runs.items[i], &seed);
        const char *const second = plant(bytes, HALF + i * STEP, runs.items[i], &seed);
        execute(db, format("INSERT INTO plants VALUES (%s, %s)", first, second));
    }
    fill_table(db, "incoming", "body", split_rows((span){bytes, dictionary.size}, DOCUMENT_SIZE));
}

/* Gives the sum of the statement's results. A NULL `column` leaves its time out. */
static double run_step(race *steps, const char *column, const char *sql) {
    const entrant *const step = run_once(steps, sql);
    if (column)
        show_time(steps->row, column, step->seconds);
    return (double)step->total;
}

SECTION(100, collection) {
    table *const results = new_table(
        "A collection", "10,000 documents of 2,000 characters, in memory, with 1,000 planted "
                        "copies. Pairs ignore fingerprints that more than 10 documents hold.");
    row *const line = new_row(results, "Fingerprints kept by triggers");
    const list runs = cut_patterns(load_text("english", TEXT_SIZE), RUN, PLANTS, "");
    const size_t size = runs.count ? (size_t)DOCUMENTS * DOCUMENT_SIZE : 0;
    race *const steps = new_race(line, BEST, load_text("dictionary", size));
    if (!steps)
        return;
    execute(steps->db, schema);
    make_documents(steps->db, steps->text, runs);

    run_step(steps, "Inserting", "INSERT INTO docs SELECT rowid, body FROM incoming");
    run_step(steps, "Ranking pairs", rank_pairs);
    show(line, "Fingerprints",
         grouped((size_t)run_step(steps, NULL, "SELECT count(*) FROM prints")));
    show_number(line, "Index size",
                run_step(steps, NULL, "SELECT pgsize FROM dbstat WHERE name = 'prints'") / 1e6,
                " MB");
    const double found = run_step(steps, NULL, count_found);
    show(line, "Found", grouped((size_t)found));
    show_verdict(line, "Target", "all", found == PLANTS);
    if (found != PLANTS)
        fail(line, "a planted copy was not found");
    end_race(steps);
}
