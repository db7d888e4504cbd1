/* Measures the extension through SQL, beside its peers, in one run.
 *
 *     bench [-p] SECTION[,SECTION...]|all [ROW]
 *
 * ROW picks the rows with that text in their name. With -p only the extension runs, unchecked and
 * for longer, as in `perf record build/bench/bench -p single 'English, 16 bytes'`. Without ROW the
 * report is also saved as results.md and chart.svg. An error or a wrong answer fails its row and
 * the run; a missed target or a missing peer does not. */
#include "chart.h"
#include "sections/sections.h"

#include <stdio.h>
#include <string.h>

#ifdef __clang__
#define COMPILER __VERSION__
#else
#define COMPILER "gcc " __VERSION__
#endif

static struct {
    int place;
    const char *name;
    void (*run)(void);
} sections[32];
static size_t section_count;

void enlist_section(int place, const char *name, void (*run)(void)) {
    if (section_count == COUNT_OF(sections))
        die(name, "too many sections");
    size_t i = section_count++;
    for (; i > 0 && sections[i - 1].place > place; i--)
        sections[i] = sections[i - 1];
    sections[i].place = place;
    sections[i].name = name;
    sections[i].run = run;
}

/* A bit for each section that is named, or 0 if a name is unknown. */
static unsigned parse_sections(const char *names) {
    if (strcmp(names, "all") == 0)
        return ~0U;
    unsigned chosen = 0;
    for (size_t size = 0; *names; names += size + (names[size] == ',')) {
        size = strcspn(names, ",");
        size_t i = 0;
        while (strcmp(sections[i].name, format("%.*s", (int)size, names)) != 0)
            if (++i == section_count)
                return 0;
        chosen |= 1U << i;
    }
    return chosen;
}

static int usage(void) {
    fputs("usage: bench [-p] SECTION[,SECTION...]|all [ROW]\nsections:", stderr);
    for (size_t i = 0; i < section_count; i++)
        fprintf(stderr, " %s", sections[i].name);
    fputs("\n", stderr);
    return 2;
}

static void print_header(void) {
    report_print("## Benchmark\n\n- CPU: %s\n- System: %s\n- Compiler: %s\n- SQLite: %s\n",
                 ask_shell("awk -F': ' '/^model name/ {name = $2} /^cpu family/ {family = $2} "
                           "END {print name \", family \" family}' /proc/cpuinfo"),
                 ask_shell("uname -sm"), COMPILER, sqlite3_libversion());
    report_print("- rabinkarp: %s\n- Peers:",
                 ask(BEST, "SELECT rk_version() || ', kernel ' || rk_kernel()"));
    for (peer_id id = STRINGZILLA; id <= GLIBC; id++) {
        const peer library = load_peer(id, BEST);
        const char *const version = library.version ? library.version() : "missing";
        report_print(" %s %.*s,", library.name, (int)strcspn(version, " "), version);
    }
    report_print(" sqlite-regex %s, seqkit %s, sim_text %s\n",
                 ask(BEST, "SELECT ltrim(regex_version(), 'v')"),
                 ask_shell("seqkit version | sed 's/.* v//'"),
                 ask_shell("dpkg-query -W -f '${Version}' similarity-tester"));
    report_print("\nLead is our speed over that of the fastest peer in the row.\n");
}

int main(int count, char **arguments) {
    const bool profiling = count > 1 && strcmp(arguments[1], "-p") == 0;
    count -= profiling;
    arguments += profiling;
    const unsigned chosen = count == 2 || count == 3 ? parse_sections(arguments[1]) : 0;
    if (!chosen)
        return usage();
    const char *const filter = count == 3 ? arguments[2] : profiling ? "" : NULL;
    if (profiling)
        race_alone();

    report_open(filter);
    if (!filter)
        print_header();
    for (size_t i = 0; i < section_count; i++) {
        if (chosen >> i & 1) {
            sections[i].run();
            report_tables();
            release_all();
        }
    }
    if (!filter)
        chart_write(BENCH_DIR "/chart.svg");
    return report_close() ? 0 : 1;
}
