/* A whole collection: rk_pairs, and the recipe with fingerprints in a table that triggers keep.
 *
 * The documents are 20 MB of a dictionary, which brings boilerplate of its own. Each planted run is
 * k + w - 1 = 40 characters of the Bible, the shortest that winnowing promises to find, written
 * into two documents at random places. It counts as found when the two hold the same fingerprint
 * inside it, and the query for pairs, which drops boilerplate, lists them.
 *
 * sim_text reads the same documents as files, from the system's cache. It lists only the best match
 * of each. The larger collection is ten copies of the smaller, each with its alphabet shifted. */
#include "sections.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>

enum { DOCUMENTS = 10000, DOCUMENT_SIZE = 2000, PLANTS = 1000, RUN = 25 + 16 - 1, DIALECTS = 10 };

#define PAIRS "rk_pairs((SELECT rk_set(body, rowid) FROM incoming), 25, 10)"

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

static span make_documents(sqlite3 *db, span dictionary, list runs) {
    enum { HALF = DOCUMENTS / 2, STEP = HALF / PLANTS };
    char *const bytes = memcpy(allocate(dictionary.size + 1), dictionary.bytes, dictionary.size);
    uint64_t seed = 1;
    for (size_t i = 0; i < runs.count; i++) {
        const char *const first = plant(bytes, i * STEP, runs.items[i], &seed);
        const char *const second = plant(bytes, HALF + i * STEP, runs.items[i], &seed);
        execute(db, format("INSERT INTO plants VALUES (%s, %s)", first, second));
    }
    fill_table(db, "incoming", "body", split_rows((span){bytes, dictionary.size}, DOCUMENT_SIZE));
    return (span){bytes, dictionary.size};
}

/* The sum of the statement's results. */
static double total_of(race *steps, const char *sql) {
    return (double)run_once(steps, sql)->total;
}

/* A race on a database that has the documents in `incoming`. They are also its text. */
static race *new_collection_race(row *line) {
    const list runs = cut_patterns(load_text("english", TEXT_SIZE), RUN, PLANTS, "");
    const size_t size = runs.count ? (size_t)DOCUMENTS * DOCUMENT_SIZE : 0;
    race *const contest = new_race(line, BEST, load_text("dictionary", size));
    if (contest) {
        execute(contest->db, schema);
        contest->text = make_documents(contest->db, contest->text, runs);
        contest->fresh_pages = true;
    }
    return contest;
}

/* Gives the time that it takes from the documents to the pairs. */
static double follow_recipe(row *line) {
    race *const steps = new_collection_race(line);
    if (!steps)
        return NAN;

    const double inserting =
        run_once(steps, "INSERT INTO docs SELECT rowid, body FROM incoming")->seconds;
    const double ranking = run_once(steps, rank_pairs)->seconds;
    show_time(line, "Inserting", inserting);
    show_time(line, "Ranking pairs", ranking);
    show(line, "Fingerprints", grouped((size_t)total_of(steps, "SELECT count(*) FROM prints")));
    show_number(line, "Index size",
                total_of(steps, "SELECT pgsize FROM dbstat WHERE name = 'prints'") / 1e6, " MB");
    const double found = total_of(steps, count_found);
    show(line, "Found", grouped((size_t)found));
    show_verdict(line, "Target", "all", found == PLANTS);
    if (found != PLANTS)
        fail(line, "a planted copy was not found");
    end_race(steps);
    return inserting + ranking;
}

/* Writes each document to a file, and gives the command that compares them all. */
static const char *sim_text_command(span collection) {
    const list documents = split_rows(collection, DOCUMENT_SIZE);

    mkdir(BENCH_DIR "/documents", 0777);
    for (size_t i = 0; i < documents.count; i++)
        save_text(format("documents/%zu", i + 1), documents.items[i]);
    return format(
        "cd '%s/documents' && seq %zu | sim_text -i -s -p -t1 -o ../sim_text.out && echo 1",
        BENCH_DIR, documents.count);
}

static void show_pairs(row *line, const entrant *ours, size_t characters) {
    show(line, "Pairs", grouped((size_t)ours->total));
    show_number(line, "Bytes a character", ours->peak_bytes / (double)characters, "");
    want_at_most(line, "Memory target", ours->peak_bytes / (double)characters, 16);
}

/* Gives the time. */
static double find_pairs(row *line, double recipe_seconds) {
    race *const contest = new_collection_race(line);
    if (!contest)
        return NAN;
    const entrant *const ours = enter_ours(contest, "SELECT count(*) FROM " PAIRS);
    const entrant *const peer_run =
        enter_command(contest, YARDSTICK, "sim_text", sim_text_command(contest->text));
    enter_sql(contest, CLAIM, "every planted copy is found",
              format("SELECT count(*) = %d FROM " PAIRS
                     " WHERE longest >= %d AND (a, b) IN (SELECT a, b FROM plants)",
                     PLANTS, RUN));
    race_for_time(contest);
    show_number(line, "Lead", peer_run->seconds / ours->seconds, "x");
    want_at_least(line, "Target", peer_run->seconds / ours->seconds, 1);
    show_number(line, "Over the recipe", recipe_seconds / ours->seconds, "x");
    want_at_least(line, "Recipe target", recipe_seconds / ours->seconds, 5);
    show_pairs(line, ours, contest->text.size);
    return ours->seconds;
}

static void add_dialects(sqlite3 *db, span collection) {
    char *const bytes = memcpy(allocate(collection.size + 1), collection.bytes, collection.size);

    for (size_t dialect = 1; dialect < DIALECTS; dialect++) {
        for (char *each = bytes; each < bytes + collection.size; each++) {
            if (*each >= 'a' && *each <= 'z')
                *each = (char)('a' + (*each - 'a' + 1) % 26);
        }
        fill_table(db, "dialect", "body",
                   split_rows((span){bytes, collection.size}, DOCUMENT_SIZE));
        execute(db, "INSERT INTO incoming SELECT body FROM dialect; DROP TABLE dialect");
    }
}

static void find_more_pairs(row *line, double smaller_seconds) {
    race *const contest = new_collection_race(line);
    if (!contest)
        return;
    add_dialects(contest->db, contest->text);
    const entrant *const ours = enter_ours(contest, "SELECT count(*) FROM " PAIRS);
    race_for_time(contest);
    show_pairs(line, ours, contest->text.size * DIALECTS);
    show_number(line, "Growth", ours->seconds / smaller_seconds, "x");
    want_at_most(line, "Growth target", ours->seconds / smaller_seconds, LINEAR_GROWTH);
}

SECTION(100, collection) {
    table *const recipe = new_table(
        "A collection", "10,000 documents of 2,000 characters, in memory, with 1,000 planted "
                        "copies. Pairs ignore fingerprints that more than 10 documents hold.");
    const double recipe_seconds = follow_recipe(new_row(recipe, "Fingerprints kept by triggers"));
    table *const pairs =
        new_table("All pairs of a collection", "rk_pairs on the same documents, with a most of 10. "
                                               "Time and memory include making the set.");

    const double seconds = find_pairs(new_row(pairs, "rk_pairs, 10,000 documents"), recipe_seconds);
    find_more_pairs(new_row(pairs, "rk_pairs, 100,000 documents"), seconds);
}
