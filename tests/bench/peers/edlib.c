/* edlib's search within a text. It finds only the ends that have the least distance. */
#include "peer.h"

#if __has_include(<edlib.h>)
#include <edlib.h>
#include <stdlib.h>

void *peer_prepare_near(span pattern, unsigned k, tolerance kind) {
    (void)pattern;
    EdlibAlignConfig *const config = kind == EDITS ? malloc(sizeof *config) : NULL;
    if (config)
        *config = edlibNewAlignConfig((int)k, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0);
    return config;
}

void peer_release(void *prepared) {
    free(prepared);
}

/* In place of a count: the last of those ends, from 1, times 1,000, plus the distance. */
int64_t peer_count(void *prepared, span pattern, span text) {
    const EdlibAlignResult found = edlibAlign(pattern.bytes, (int)pattern.size, text.bytes,
                                              (int)text.size, *(EdlibAlignConfig *)prepared);
    const int64_t answer =
        found.editDistance < 0
            ? 0
            : (found.endLocations[found.numLocations - 1] + INT64_C(1)) * 1000 + found.editDistance;
    edlibFreeAlignResult(found);
    return answer;
}
#endif
