/* AVX-512's intrinsics on any processor, from SIMDe, so that the AVX-512 source can be tested without one. */
#ifndef TESTS_AVX512_EMULATION_H
#define TESTS_AVX512_EMULATION_H

#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* SIMDe 0.7 lacks the two widening conversions, and misnames the arguments of some aliases. */
#define _mm512_cvtepu8_epi32(a)                                                                              \
    simde_mm512_inserti64x4(simde_mm512_castsi256_si512(simde_mm256_cvtepu8_epi32(a)),                       \
                            simde_mm256_cvtepu8_epi32(simde_mm_srli_si128(a, 8)), 1)
#define _mm512_cvtepu16_epi32(a)                                                                             \
    simde_mm512_inserti64x4(                                                                                 \
        simde_mm512_castsi256_si512(simde_mm256_cvtepu16_epi32(simde_mm256_castsi256_si128(a))),             \
        simde_mm256_cvtepu16_epi32(simde_mm256_extracti128_si256(a, 1)), 1)

#endif
