/* The WebAssembly package in SQLite's own WebAssembly build, under Node.
 *
 * The rows and patterns are those of tables.c. tests/wasm/race.js runs the race on a saved copy. */
#include "sections.h"

#include <stdlib.h>
#include <string.h>

#define RACE_SCRIPT BUILD_DIR "/wasm/app/wasm-bench/race.js"

enum { ROW_LENGTH = 2000, LARGEST_MODULE_KB = 250 };

static const char *save_database(race *contest) {
    const char *const path = save_text("browser.db", span_of(""));
    fill_table(contest->db, "patterns", "pattern", contest->patterns);
    execute(contest->db, format("VACUUM INTO '%s'", path));
    end_race(contest);
    return path;
}

static void race_in_node(row *line, span text, size_t size, const char *ours, const char *rival,
                         double target) {
    race *const contest = new_table_race(line, BEST, text, ROW_LENGTH, size);
    if (!contest)
        return;
    const char *const printed =
        ask_shell(format("[ -e '" RACE_SCRIPT "' ] && node '" RACE_SCRIPT "' '%s' \"%s\" \"%s\"",
                         save_database(contest), rows_where(ours), rows_where(rival)));
    char *rest;
    const double our_seconds = strtod(printed, &rest), rival_seconds = strtod(rest, NULL);

    if (rival_seconds > 0) {
        show_time(line, "rabinkarp", our_seconds);
        show_time(line, "SQLite", rival_seconds);
        show_number(line, "Lead", rival_seconds / our_seconds, "x");
        want_at_least(line, "Target", rival_seconds / our_seconds, target);
    } else if (strcmp(printed, "missing") == 0) {
        skip(line, "the package did not run");
    } else {
        fail(line, printed);
    }
}

static void show_module_size(void) {
    row *const line = new_row(new_table("The WebAssembly module", "Its size under gzip."), "Size");
    const double kb =
        strtod(ask_shell("gzip <'" BUILD_DIR "/wasm/rabinkarp.wasm' | wc -c"), NULL) / 1000;
    if (line && kb > 0) {
        show_number(line, "KB", kb, "");
        want_at_most(line, "Target", kb, LARGEST_MODULE_KB);
    }
}

SECTION(125, browser) {
    table *const results =
        new_table("In WebAssembly",
                  format("Time of a query over 4 MB in rows of 2,000 characters, in SQLite's "
                         "own WebAssembly build under Node %s.",
                         ask_shell("node --version")));
    const span english = load_text("english", TEXT_SIZE), russian = load_text("russian", TEXT_SIZE);
    const char *const find = "rk_find(body, :pattern)", *const instr = "instr(body, :pattern)";

    for (size_t size = 8; size <= 32; size *= 4) {
        race_in_node(new_row(results, format("rk_find and instr, English, %zu bytes", size)),
                     english, size, find, instr, 8);
        race_in_node(new_row(results, format("rk_find and instr, Russian, %zu bytes", size)),
                     russian, size, find, instr, 8);
        race_in_node(new_row(results, format("nocase and LIKE, English, %zu bytes", size)), english,
                     size, "rk_find(body, :pattern, 'nocase')", "body LIKE '%' || :pattern || '%'",
                     5);
    }
    show_module_size();
}
