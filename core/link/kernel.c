/* The host's vector code, compiled for each instruction set. */
#include "random.h"

#include <lanes/vecmath.h>

#define R123_USE_SSE 0
#include <Random123/threefry.h>

/* The compiler turns this loop into vector code. */
INLINE void next_group(stream *s, uint32_t *restrict out) {
    const threefry4x32_key_t key = {{s->key[0], s->key[1], s->key[2], s->key[3]}};
    const uint32_t block = s->block, low = (uint32_t)s->frame, high = (uint32_t)(s->frame >> 32);
    for (uint32_t i = 0; i < 16; i++) {
        const threefry4x32_ctr_t counter = {{block + i, low, high, 0}}, words = threefry4x32_R(20, counter, key);
        out[i] = words.v[0];
        out[16 + i] = words.v[1];
        out[32 + i] = words.v[2];
        out[48 + i] = words.v[3];
    }
    s->block += 16;
}

static void words(fb_random *random, size_t count, uint32_t *out) {
    for (size_t first = 0; first < count; first += GROUP_WORDS) {
        uint32_t last[GROUP_WORDS];
        bool whole = count - first >= GROUP_WORDS;
        next_group((stream *)random, whole ? out + first : last);
        if (!whole)
            memcpy(out + first, last, (count - first) * sizeof *out);
    }
}

/* Box and Muller's method, on two words for each pair. The radius gets 40 of the bits, so it reaches 7.5 and
 * still has 700 values beyond 6.5. The angle gets 22 bits within a quarter turn, and 2 that choose the quarter. */
INLINE void gaussian_pairs(vu32 first, vu32 second, vf32 *x, vf32 *y) {
    vf32 fine = to_f32((vi32)((first & 1) << 8 | (second & 0xff))) + 0.5f;
    vf32 radius = sqrt_f32(-2.0f * log_f32(to_f32((vi32)(first >> 1)) * 0x1p-31f + fine * 0x1p-40f));
    vf32 angle = (to_f32((vi32)(second << 2) >> 10) + 0.5f) * (1.5707963268f * 0x1p-22f), z = angle * angle;
    vf32 sine = angle * (1.0f + z * (-1.0f / 6 + z * (1.0f / 120 + z * (-1.0f / 5040))));
    vf32 cosine = 1.0f + z * (-0.5f + z * (1.0f / 24 + z * (-1.0f / 720 + z * (1.0f / 40320))));
    vi32 swapped = (vi32)(second << 1) >> 31;
    radius = (vf32)((vu32)radius ^ (second & 0x80000000));
    *x = radius * select_f32(swapped, sine, cosine);
    *y = radius * select_f32(swapped, cosine, sine);
}

static void gaussian(const uint32_t *in, float *out) {
    UNROLL
    for (size_t i = 0; i < GROUP_WORDS / 2; i += VEC_FLOATS) {
        vf32 x, y;
        gaussian_pairs((vu32)load_bytes(in + i), (vu32)load_bytes(in + GROUP_WORDS / 2 + i), &x, &y);
        store_f32(out + i, x);
        store_f32(out + GROUP_WORDS / 2 + i, y);
    }
}

static void normals(fb_random *random, size_t count, float *out) {
    enum { CHUNK = 8 * GROUP_WORDS };
    for (size_t first = 0; first < count; first += CHUNK) {
        uint32_t in[CHUNK];
        float last[GROUP_WORDS];
        size_t some = min_size(CHUNK, count - first), i = 0;
        words(random, round_up(some, GROUP_WORDS), in);
        for (; i + GROUP_WORDS <= some; i += GROUP_WORDS)
            gaussian(in + i, out + first + i);
        if (i < some) {
            gaussian(in + i, last);
            memcpy(out + first + i, last, (some - i) * sizeof *out);
        }
    }
}

/* Bit i comes from bit i / 256 of byte i % 256, in a group's 256 little-endian bytes. */
static void bits(stream *s, size_t count, uint8_t *restrict out) {
    enum { BYTES = 4 * GROUP_WORDS };
    uint32_t group[GROUP_WORDS];
    for (size_t first = 0, shift = 0; first < count; first += BYTES, shift = (shift + 1) % 8) {
        if (shift == 0)
            words(&s->service, GROUP_WORDS, group);
        const uint8_t *bytes = (const uint8_t *)group, bit = (uint8_t)(1U << shift);
        for (size_t i = 0; i < min_size(BYTES, count - first); i++)
            out[first + i] = (bytes[i] & bit) != 0;
    }
}

static bool has_nan(size_t count, const float *values) {
    vi32 most = {0};
    size_t i = 0;
    for (; i + VEC_FLOATS <= count; i += VEC_FLOATS)
        most = max_i32(most, (vi32)abs_f32(load_f32(values + i)));
    for (; i < count; i++)
        most = max_i32(most, (vi32)abs_f32(splat_f32(values[i])));
    return mask_bits((vu8)(most > FLOAT_EXPONENT_BITS), 4) != 0;
}

const link_kernel KERNEL(link) = {words, normals, bits, gaussian, has_nan, sum_of_corrections};
