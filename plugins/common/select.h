/* Choosing the paths that survive an information bit.
 *
 * Each path has a likelier child and another. If no other child is strictly better than the worst likelier
 * one, nothing moves, which is the usual case. Otherwise a threshold is found by bisection, and children that
 * tie at it are taken in lane order, the likelier child first. */
#ifndef COMMON_SELECT_H
#define COMMON_SELECT_H

#include "paths.h"

#include <math.h>

/* Metrics closer than this tie. In integer arithmetic they are whole numbers. */
#define RESOLUTION (LANE_BYTES == 4 ? 0x1p-20f : 1.0f)

/* With a full list: whether, in any frame, an `other` is below the greatest `metric`. */
INLINE bool paths_contested(paths *p) {
    const size_t group = p->stride > VEC_FLOATS ? p->stride : VEC_FLOATS;
    vi32 any = {0};
    for (size_t first = 0, at = 0; first < p->frames * p->stride; first += group) {
        vf32 worst = splat_f32(-INFINITY), best = splat_f32(INFINITY);
        for (size_t i = first; i < first + group; i += VEC_FLOATS) {
            vi32 live = (vi32)load_bytes(p->live + i);
            worst = max_f32(worst, select_f32(live, load_f32(p->metric + i), splat_f32(-INFINITY)));
            best = min_f32(best, select_f32(live, load_f32(p->other + i), splat_f32(INFINITY)));
        }
        UNROLL
        for (size_t distance = 1; distance < VEC_FLOATS; distance *= 2)
            if (distance < p->stride) {
                worst = max_f32(worst, swap_floats(worst, distance));
                best = min_f32(best, swap_floats(best, distance));
            }
        store_f32(p->worst + at, worst);
        store_f32(p->best + at, best);
        at += group;
        any |= best < worst;
    }
    return mask_bits((vu8)any, 4) != 0;
}

/* For up to 32 paths from `lane` on: which likelier children (low half) and others (high half) are below. */
INLINE uint64_t children_below(const paths *p, size_t lane, size_t count, float threshold) {
    uint64_t bits = 0, valid = ((uint64_t)1 << count) - 1;
    for (size_t i = 0; i < count; i += VEC_FLOATS) {
        uint64_t likelier = mask_bits((vu8)(load_f32(p->metric + lane + i) < threshold), 4);
        uint64_t other = mask_bits((vu8)(load_f32(p->other + lane + i) < threshold), 4);
        bits |= (likelier | other << 32) << i;
    }
    return bits & (valid | valid << 32);
}

INLINE size_t count_below(const paths *p, size_t lane, float threshold) {
    size_t total = 0, i = 0;
    for (; i + 32 <= p->count; i += 32)
        total += (size_t)__builtin_popcountll(children_below(p, lane + i, 32, threshold));
    if (i < p->count)
        total += (size_t)__builtin_popcountll(children_below(p, lane + i, p->count - i, threshold));
    return total;
}

/* Moves bit i of the low half to 2i, and of the high half to 2i + 1. */
INLINE uint64_t interleave_halves(uint64_t x) {
    static const uint64_t masks[] = {0x00000000ffff0000, 0x0000ff000000ff00, 0x00f000f000f000f0,
                                     0x0c0c0c0c0c0c0c0c, 0x2222222222222222};
    UNROLL
    for (size_t i = 0; i < 5; i++) {
        uint64_t moved = (x ^ x >> (16 >> i)) & masks[i];
        x ^= moved | moved << (16 >> i);
    }
    return x;
}

/* Keeps a frame's `wanted` best children. Fewer than that are below `low`, and `high` is at least the last
 * one's metric. */
static inline void select_children(paths *p, size_t frame, size_t wanted, float low, float high) {
    const size_t lane = frame * p->stride;
    const float base = low;
    size_t ties = wanted - count_below(p, lane, low);
    high += LANE_BYTES == 4 || fabsf(high) > 0x1p22f ? RESOLUTION + fabsf(high) * 0x1p-22f : RESOLUTION;
    while (ties > 0 && high - low > RESOLUTION) {
        float middle = 0.5f * (low + high);
        if (middle <= low || middle >= high)
            break;
        size_t below = count_below(p, lane, middle);
        bool fits = below <= wanted;
        low = fits ? middle : low;
        high = fits ? high : middle;
        ties = fits ? wanted - below : ties;
    }
    uint16_t *choice = p->choice + lane;
    float *metric = p->spare + lane;
    for (size_t i = lane; i < lane + p->count; i += 32) {
        size_t count = min_size(32, lane + p->count - i);
        uint64_t taken = interleave_halves(children_below(p, i, count, low));
        uint64_t tied = ties ? interleave_halves(children_below(p, i, count, high)) & ~taken : 0;
        for (; tied && ties; ties--, tied &= tied - 1)
            taken |= tied & -tied;
        for (; taken; taken &= taken - 1) {
            size_t child = 2 * i + (size_t)__builtin_ctzll(taken);
            *choice++ = (uint16_t)child;
            *metric++ = p->metric[child % 2 * p->width + child / 2] - base;
        }
    }
    for (size_t i = wanted; i < (p->most_frames > 1 ? p->stride : p->width); i++)
        p->choice[lane + i] = p->choice[lane + wanted - 1]; /* spare lanes keep the map sorted */
    p->spent[frame] += base;
}

static inline void select_while_growing(paths *p, size_t frame, size_t wanted) {
    float low = INFINITY, high = -INFINITY;
    for (size_t lane = frame * p->stride; lane < frame * p->stride + p->count; lane++) {
        low = p->metric[lane] < low ? p->metric[lane] : low;
        high = p->other[lane] > high ? p->other[lane] : high;
    }
    select_children(p, frame, wanted, low, high);
}

/* Replaces the paths by their best children. Call it while the list grows, or after paths_contested. */
static inline void paths_fork(paths *p) {
    const size_t wanted = min_size(2 * p->count, p->list);
    if (p->most_frames > 1) { /* frames that are not contested stay as they are */
        for (size_t v = 0; v < p->width / INDEX_LANES; v++)
            ((vu16 *)p->choice)[v] = ((const vu16 *)p->ancestry)[v] << 1;
        memcpy(p->spare, p->metric, LANES * sizeof(float));
    }
    for (size_t frame = 0, lane = 0; frame < p->frames; frame++, lane += p->stride)
        if (p->count < p->list)
            select_while_growing(p, frame, wanted);
        else if (p->best[lane] < p->worst[lane])
            select_children(p, frame, wanted, p->best[lane], p->worst[lane]);
    if (wanted != p->count)
        paths_set_count(p, wanted);
    for (size_t v = 0; v < p->columns * PARTS; v++)
        ((vf32 *)p->metric)[v] = ((const vf32 *)p->spare)[v];
    paths_record_fork(p);
}

/* In one column: where the last fork took the other child. */
INLINE mask paths_flips(const paths *p, size_t column) {
    const uint16_t *choice = p->choice + column * LANES;
    if (LANE_BYTES == 2)
        return -((mask)load_bytes(choice) & 1);
    vi32 parts[PARTS];
    UNROLL
    for (size_t i = 0; i < PARTS; i++)
        parts[i] = -(load_widened(choice + i * VEC_FLOATS, 2) & 1);
    return (mask)narrow(parts, LANE_BYTES);
}

#endif
