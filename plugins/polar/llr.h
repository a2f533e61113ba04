/* The polar decoder's arithmetic on LLRs: exact in floats, or max-log in saturating integers. */
#ifndef POLAR_LLR_H
#define POLAR_LLR_H

#include "../common/lane.h"

#define MAXLOG (LANE_BYTES != 4)

#if MAXLOG

/* How many penalties can be summed in a lane, before they are moved to floats. */
#define PENALTY_RUN (LANE_BYTES == 2 ? 64 : 1)

INLINE row llr_add(row a, row b) { return SIGNED(adds)(a, b); }
INLINE row llr_flip(row a, mask bit) { return SIGNED(subs)(a ^ bit, bit); }
INLINE row llr_min(row a, row b) { return SIGNED(min)(a, b); }
INLINE row llr_abs(row a) { return SIGNED(max)(a, SIGNED(subs)((row){0}, a)); }

/* sign(a) sign(b) min(|a|, |b|) */
INLINE row llr_of_sum(row a, row b) {
    return SIGNED(max)(SIGNED(min)(a, b), SIGNED(subs)((row){0}, SIGNED(max)(a, b)));
}

/* What a path pays for the bit 0. */
INLINE row llr_penalty(row a) { return SIGNED(max)(SIGNED(subs)((row){0}, a), (row){0}); }

#else

#define PENALTY_RUN 64

INLINE row llr_add(row a, row b) { return a + b; }
INLINE row llr_flip(row a, mask bit) { return (row)((mask)a ^ (bit & INT32_MIN)); }
INLINE row llr_min(row a, row b) { return min_f32(a, b); }
INLINE row llr_abs(row a) { return abs_f32(a); }

/* 2 atanh(tanh(a/2) tanh(b/2)), as ln(1 + (1 - e^-x)(1 - e^-y) / (e^-x + e^-y)) with the magnitudes x <= y,
 * which keeps its relative precision for small LLRs. What x has beyond 20 passes straight through. Results
 * below 1e-18 become 0, so that no later product is subnormal. */
INLINE row llr_of_sum(row a, row b) {
    row least = min_f32(abs_f32(a), abs_f32(b)), most = max_f32(abs_f32(a), abs_f32(b));
    row x = min_f32(least, splat_f32(20)), y = min_f32(x + (most - least), splat_f32(40));
    row x_power, x_rest = exp_parts(x, &x_power) * x_power;
    row y_power, y_rest = exp_parts(y, &y_power) * y_power;
    row product = ((1.0f - x_power) - x_rest) * ((1.0f - y_power) - y_rest);
    row size = log1p_f32(product / ((x_power + x_rest) + (y_power + y_rest))) + (least - x);
    return (row)(((mask)size & (size > 1e-18f)) | (((mask)a ^ (mask)b) & INT32_MIN));
}

INLINE row llr_penalty(row a) { return max_f32(-a, (row){0}) + log1p_exp_minus(abs_f32(a)); }

#endif
#endif
