/* <string.h> and the compiler's run time, none of which SQLite's WebAssembly build exports. The
 * linker drops what is not called. */
#include <stdint.h>
#include <string.h>

/* The next three compile to one instruction each, not to calls of themselves. */

void *memcpy(void *restrict dest, const void *restrict src, size_t n) {
    return __builtin_memcpy(dest, src, n);
}

void *memmove(void *dest, const void *src, size_t n) {
    return __builtin_memmove(dest, src, n);
}

void *memset(void *s, int c, size_t n) {
    return __builtin_memset(s, c, n);
}

static uint64_t load_word(const uint8_t *bytes) {
    uint64_t word;
    __builtin_memcpy(&word, bytes, sizeof word);
    return word;
}

int memcmp(const void *s1, const void *s2, size_t n) {
    const uint8_t *const a = s1, *const b = s2;
    size_t i = 0;

    while (n - i >= 8 && load_word(a + i) == load_word(b + i))
        i += 8;
    while (i < n && a[i] == b[i])
        i++;
    return i < n ? a[i] - b[i] : 0;
}

void *memchr(const void *s, int c, size_t n) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    const uint8_t *const bytes = s;
    size_t i = 0;

    for (; n - i >= 8; i += 8) {
        const uint64_t differences = load_word(bytes + i) ^ ones * (uint8_t)c;
        if ((differences - ones) & ~differences & ones << 7) /* if one of its bytes is 0 */
            break;
    }
    while (i < n && bytes[i] != (uint8_t)c)
        i++;
    return i < n ? (void *)(bytes + i) : NULL;
}

size_t strlen(const char *s) {
    size_t len = 0;
    while (s[len])
        len++;
    return len;
}

int strncmp(const char *s1, const char *s2, size_t n) {
    size_t i = 0;
    while (i < n && s1[i] && s1[i] == s2[i])
        i++;
    return i < n ? (uint8_t)s1[i] - (uint8_t)s2[i] : 0;
}

int strcmp(const char *s1, const char *s2) {
    return strncmp(s1, s2, SIZE_MAX);
}

char *strchr(const char *s, int c) {
    while (*s && *s != (char)c)
        s++;
    return *s == (char)c ? (char *)s : NULL;
}

size_t strspn(const char *s, const char *accept) {
    size_t len = 0;
    while (s[len] && strchr(accept, s[len]))
        len++;
    return len;
}

size_t strcspn(const char *s, const char *reject) {
    size_t len = 0;
    while (!strchr(reject, s[len])) /* which finds the terminator too */
        len++;
    return len;
}

__extension__ typedef unsigned __int128 uint128;

/* The compiler calls this to learn whether a product of 64-bit numbers overflows. */
uint128 __multi3(uint128 a, uint128 b);
uint128 __multi3(uint128 a, uint128 b) {
    uint128 product = 0;
    for (; b > 0; a <<= 1, b >>= 1)
        product += b & 1 ? a : 0;
    return product;
}
