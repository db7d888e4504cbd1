/* Whole queries with a set, building included, beside what a user would run without one. */
#include "sections.h"

static race *new_join_race(row *line, size_t text_size, list words) {
    const span text = words.count ? load_text("english", text_size) : span_of("");
    race *const contest = new_race(line, BEST, text);
    if (contest) {
        fill_table(contest->db, "docs", "body", split_rows(text, 2000));
        fill_table(contest->db, "patterns", "pattern", words);
    }
    return contest;
}

/* Both sides count the pairs of a row and a word that it holds. */
static void join_words(table *results, size_t letters) {
    row *const line = new_row(results, format("1,000 words of %zu+ letters in 2 MB", letters));
    race *const contest = new_join_race(line, TEXT_SIZE / 2, sample_words(letters, 1000));
    if (!contest)
        return;
    enter_ours(contest, "SELECT count(*) FROM (SELECT DISTINCT docs.rowid, m.pattern "
                        "FROM docs, rk_matches(body, " SET ") AS m)");
    enter_sql(contest, RIVAL, "instr join",
              "SELECT count(*) FROM docs, patterns WHERE instr(body, pattern)");
    race_for_time(contest);
    want_at_least(line, "Target", show_lead(contest), 300);
}

/* FTS5 splits the rows into words for the check. */
static void apply_blocklist(table *results) {
    row *const line = new_row(results, "100,000 words in 4 MB, 'nocase, word'");
    race *const contest = new_join_race(line, TEXT_SIZE, sample_words(3, 100000));
    if (!contest)
        return;
    enter_ours(contest, "SELECT count(*) FROM docs, rk_matches(body, " SET ", 'nocase, word')");
    if (sqlite3_exec(contest->db,
                     "CREATE VIRTUAL TABLE words USING fts5(body);"
                     "CREATE VIRTUAL TABLE terms USING fts5vocab(words, row);"
                     "INSERT INTO words SELECT body FROM docs",
                     NULL, NULL, NULL) == SQLITE_OK)
        enter_sql(contest, WITNESS, "FTS5",
                  "SELECT sum(cnt) FROM patterns CROSS JOIN terms ON term = lower(pattern)");
    else
        skip(line, "no FTS5 to check the count");
    race_for_time(contest);
}

/* Both sides add up each hit's position times its motif's number, negated on the minus strand. */
static void locate_on_both_strands(table *results) {
    row *const line = new_row(results, "100 DNA 10-mers on both strands");
    race *const contest = new_race(line, BEST, load_text("genome", GENOME_SIZE));
    if (!contest)
        return;
    const list motifs = cut_patterns(contest->text, 10, 100, "");
    fill_table(contest->db, "patterns", "pattern", motifs);
    const char *fasta = "";
    for (size_t i = 0; i < motifs.count; i++)
        fasta = format("%s>%zu\n%s\n", fasta, i + 1, motifs.items[i].bytes);

    enter_ours(contest, "SELECT sum(pos * tag) FROM rk_matches(:text, (SELECT rk_set(motif, n) "
                        "FROM (SELECT pattern AS motif, rowid AS n FROM patterns UNION ALL "
                        "SELECT rk_revcomp(pattern), -rowid FROM patterns)))");
    enter_command(contest, RIVAL, "seqkit",
                  format("seqkit locate -j 1 -f '%s' '%s' | "
                         "awk 'NR > 1 {sum += $5 * ($4 $2)} END {printf \"%%.0f\", sum}'",
                         save_text("motifs.fa", span_of(fasta)),
                         save_text("genome.fa", concatenate(span_of(">genome\n"), contest->text))));
    race_for_time(contest);
    show_lead(contest);
}

/* Hyperscan would compile for a minute, so an index of the patterns checks the count. */
static void count_a_million(table *results) {
    row *const line = new_row(results, "1,000,000 DNA 24-mers in 500 KB");
    const span genome = load_text("genome", GENOME_SIZE);
    race *const contest = new_race(line, BEST, slice(genome, 0, GENOME_SIZE / 10));
    if (!contest)
        return;
    const list patterns = cut_patterns(genome, 24, 1000000, "");
    fill_table(contest->db, "patterns", "pattern", patterns);
    const entrant *const ours = enter_ours(contest, "SELECT rk_count(:text, " SET ")");
    enter_sql(contest, WITNESS, "an indexed join",
              "WITH RECURSIVE places(pos) AS "
              "(SELECT 1 UNION ALL SELECT pos + 1 FROM places WHERE pos < length(:blob)) "
              "SELECT count(*) FROM places CROSS JOIN patterns "
              "ON pattern = CAST(substr(:blob, pos, 24) AS TEXT)");
    race_for_time(contest);
    show_set_memory(line, ours->peak_bytes, patterns);
}

SECTION(80, joins) {
    table *const joins = new_table("Sets against the join", "English in rows of 2,000 characters.");
    join_words(joins, 8);
    join_words(joins, 3);
    locate_on_both_strands(
        new_table("Sets against seqkit", "The E. coli genome. seqkit's time includes its start."));
    table *const large = new_table("Large sets", "Whole queries, building the set included.");
    apply_blocklist(large);
    count_a_million(large);
}
