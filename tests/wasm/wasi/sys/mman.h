/* WebAssembly cannot protect a page, so there the property tests run without their guards. */
#include <stdlib.h>

#define MAP_FAILED NULL
#define mmap(address, len, protection, flags, file, offset) calloc(len, 1)
#define mprotect(address, len, protection) 0
