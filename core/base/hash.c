#include "hash.h"

#include <errno.h>
#include <string.h>
#include <xxhash.h>

static digest to_text(XXH128_hash_t hash) {
    digest d;
    (void)snprintf(d.text, sizeof d.text, "%016llx%016llx", (unsigned long long)hash.high64,
                   (unsigned long long)hash.low64);
    return d;
}

digest hash_bytes(const void *bytes, size_t count) { return to_text(XXH3_128bits(bytes, count)); }

fb_status hash_file(const char *path, digest *out, fb_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file)
        return fb_fail(error, "%s: %s", path, strerror(errno));
    XXH3_state_t *state = XXH3_createState();
    fb_status status = state ? FB_OK : fb_fail(error, "out of memory");
    if (state) {
        char buffer[16384];
        XXH3_128bits_reset(state);
        for (size_t got; (got = fread(buffer, 1, sizeof buffer, file)) > 0;)
            XXH3_128bits_update(state, buffer, got);
        *out = to_text(XXH3_128bits_digest(state));
        if (ferror(file))
            status = fb_fail(error, "%s: %s", path, strerror(errno));
    }
    XXH3_freeState(state);
    (void)fclose(file);
    return status;
}

const char *hash_program(void) {
    static digest program;
    fb_error ignored;
    if (!program.text[0] && hash_file("/proc/self/exe", &program, &ignored))
        program = hash_bytes(FECBENCH_VERSION, sizeof FECBENCH_VERSION);
    return program.text;
}
