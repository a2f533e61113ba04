/* Random streams: Threefry-4x32-20 (Salmon, Moraes, Dror and Shaw, 2011), from the Random123 library.
 *
 * The key is (seed, salt, purpose) and the counter is (block, frame), so a frame's numbers depend on nothing
 * that came before it. Numbers come in groups of 64 words from 16 counters: word 16 j + i of a group is output
 * j of its counter i. Each request starts a new group. */
#ifndef LINK_RANDOM_H
#define LINK_RANDOM_H

#include <lanes/isa.h>

#include <stdbool.h>

#define GROUP_WORDS ((size_t)64)

typedef enum { STREAM_MESSAGE, STREAM_CHANNEL, STREAM_PADDING, STREAM_SCRIPT } stream_purpose;

typedef struct link_kernel link_kernel;

typedef struct {
    fb_random service; /* first, so that its pointer is the stream's */
    const link_kernel *kernel;
    uint32_t key[4], block;
    uint64_t frame;
} stream;

/* The host's own vector code. */
struct link_kernel {
    void (*words)(fb_random *random, size_t count, uint32_t *words);
    void (*normals)(fb_random *random, size_t count, float *normals);
    void (*bits)(stream *s, size_t count, uint8_t *bits);
    /* 64 words to 64 normal numbers. */
    void (*gaussian)(const uint32_t *words, float *normals);
    bool (*has_nan)(size_t count, const float *values);
    /* The sum of ln(1 + e^-|L|). */
    float (*corrections)(const float *llrs, size_t count);
};

static inline const link_kernel *link_kernel_for(fb_isa isa) {
    KERNEL_DECLARE(link_kernel, link);
    static const link_kernel *const kernels[ISA_COUNT] = KERNEL_TABLE(link);
    return kernels[isa_index(isa)];
}

static inline stream stream_open(fb_isa isa, uint64_t seed, uint32_t salt, stream_purpose purpose, uint64_t frame) {
    const link_kernel *kernel = link_kernel_for(isa);
    return (stream){{sizeof(fb_random), kernel->words, kernel->normals},
                    kernel,
                    {(uint32_t)seed, (uint32_t)(seed >> 32), salt, purpose},
                    0,
                    frame};
}

#endif
