/* Hyperscan's literal and approximate modes, scanning in block mode. Each pattern has an id of its
 * own, so that it reports every match of every pattern, as a set does. */
#include "peer.h"

#if __has_include(<hs/hs.h>)
#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    hs_database_t *database;
    hs_scratch_t *scratch;
} scanner;

const char *peer_version(void) {
    return hs_version();
}

/* The library is prebuilt and picks its own code at run time. Debian's also exports the code for
 * each instruction set, so a peer that is built for AVX2 calls that. */
#if defined __AVX2__ && !defined __AVX512BW__
extern __typeof__(hs_scan) avx2_hs_scan __attribute__((weak));
#define hs_scan (avx2_hs_scan ? avx2_hs_scan : hs_scan)
#endif

static hs_platform_info_t platform(void) {
    hs_platform_info_t info = {0};
    hs_populate_platform(&info);
#ifndef __AVX512BW__
    info.cpu_features &= HS_CPU_FEATURES_AVX2;
#endif
    return info;
}

static hs_database_t *compile(const span *patterns, size_t count) {
    const char **const literals = calloc(count, sizeof *literals);
    size_t *const lengths = calloc(count, sizeof *lengths);
    unsigned *const ids = calloc(count, sizeof *ids);
    unsigned *const flags = calloc(count, sizeof *flags);
    hs_database_t *database = NULL;
    if (literals && lengths && ids && flags) {
        for (size_t i = 0; i < count; i++) {
            literals[i] = patterns[i].bytes;
            lengths[i] = patterns[i].size;
            ids[i] = (unsigned)i;
        }
        const hs_platform_info_t target = platform();
        hs_compile_error_t *error = NULL;
        if (hs_compile_lit_multi(literals, flags, ids, lengths, (unsigned)count, HS_MODE_BLOCK,
                                 &target, &database, &error) != HS_SUCCESS)
            hs_free_compile_error(error);
    }
    free(literals);
    free(lengths);
    free(ids);
    free(flags);
    return database;
}

static scanner *new_scanner(hs_database_t *database) {
    scanner *const self = database ? calloc(1, sizeof *self) : NULL;
    if (self && hs_alloc_scratch(database, &self->scratch) == HS_SUCCESS) {
        self->database = database;
        return self;
    }
    hs_free_database(database);
    free(self);
    return NULL;
}

void *peer_prepare(const span *patterns, size_t count) {
    return new_scanner(compile(patterns, count));
}

/* The pattern as a regular expression, with a class for each code of several bases. */
static char *expression_for(span pattern, tolerance kind) {
    static const char *const classes[256] = {
        ['R'] = "[AG]", ['Y'] = "[CT]", ['S'] = "[CG]", ['W'] = "[AT]", ['N'] = "[ACGT]"};
    enum { ROOM = sizeof "[ACGT]" };
    char *const expression = calloc(pattern.size + 1, ROOM);
    char *out = expression;
    for (size_t i = 0; out && i < pattern.size; i++) {
        const unsigned char byte = (unsigned char)pattern.bytes[i];
        out += kind == MISMATCHES_OF_CODES && classes[byte]
                   ? snprintf(out, ROOM, "%s", classes[byte])
                   : snprintf(out, ROOM, "\\x%02x", byte);
    }
    return expression;
}

void *peer_prepare_near(span pattern, unsigned k, tolerance kind) {
    const hs_expr_ext_t limit = {.flags = kind == EDITS ? HS_EXT_FLAG_EDIT_DISTANCE
                                                        : HS_EXT_FLAG_HAMMING_DISTANCE,
                                 .edit_distance = k,
                                 .hamming_distance = k};
    const hs_platform_info_t target = platform();
    char *const expression = expression_for(pattern, kind);
    hs_database_t *database = NULL;
    hs_compile_error_t *error = NULL;

    if (expression && hs_compile_ext_multi(&(const char *){expression}, NULL, NULL,
                                           &(const hs_expr_ext_t *){&limit}, 1, HS_MODE_BLOCK,
                                           &target, &database, &error) != HS_SUCCESS)
        hs_free_compile_error(error);
    free(expression);
    return new_scanner(database);
}

void peer_release(void *prepared) {
    scanner *const self = prepared;
    hs_free_scratch(self->scratch);
    hs_free_database(self->database);
    free(self);
}

static int count_match(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                       void *count) {
    (void)id, (void)from, (void)to, (void)flags;
    ++*(int64_t *)count;
    return 0;
}

int64_t peer_count(void *prepared, span pattern, span text) {
    (void)pattern;
    const scanner *const self = prepared;
    int64_t count = 0;
    const hs_error_t status = hs_scan(self->database, text.bytes, (unsigned)text.size, 0,
                                      self->scratch, count_match, &count);
    return status == HS_SUCCESS ? count : -1;
}
#endif
