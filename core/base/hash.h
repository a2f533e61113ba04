/* XXH3-128 digests as hexadecimal text. They tell builds and settings apart; they are not for security. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include <fecbench/plugin.h>

typedef struct {
    char text[33];
} digest;

digest hash_bytes(const void *bytes, size_t count);
fb_status hash_file(const char *path, digest *out, fb_error *error);
/* Of the running program. */
const char *hash_program(void);

#endif
