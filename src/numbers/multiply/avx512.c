/* avx512.c: the kernels with one register of AVX-512 for a vector. */
#include "numbers/multiply/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx512f,avx512bw,fma")))
#define INLINE KERNEL inline __attribute__((always_inline))
#define SUM_PARTS 2

typedef __m512d vec;

#define get _mm512_loadu_pd
#define put _mm512_storeu_pd
#define spread _mm512_set1_pd
#define add _mm512_add_pd
#define sub _mm512_sub_pd
#define mul _mm512_mul_pd
#define mad _mm512_fmadd_pd          /* a b + c */
#define mad_negated _mm512_fnmadd_pd /* c - a b */
#define mul_sub _mm512_fmsub_pd      /* a b - c */
#define lane_sum _mm512_reduce_add_pd

/* Keeps a vector in a register, where the compiler would load it for each use. */
INLINE vec held(vec a)
{
    __asm__("" : "+v"(a));
    return a;
}

typedef __m512i words;

#define zero_words _mm512_setzero_si512

INLINE words get_words(const int32_t *a)
{
    words loaded = _mm512_loadu_si512(a);
    __asm__("" : "+v"(loaded));
    return loaded;
}

INLINE void put_pairs(int32_t *out, vec low, vec high)
{
    __m256i raised = _mm256_slli_epi32(_mm512_cvtpd_epi32(high), 16);
    _mm256_storeu_si256((__m256i *)out, _mm256_blend_epi16(_mm512_cvtpd_epi32(low), raised, 0xaa));
}

/* Adds to each word the dot product of two pairs. */
INLINE words add_dots(words sum, int32_t a, words b)
{
    return _mm512_add_epi32(sum, _mm512_madd_epi16(_mm512_set1_epi32(a), b));
}

INLINE void add_words(vec *total, words a)
{
    total[0] += _mm512_cvtepi32_pd(_mm512_castsi512_si256(a));
    total[1] += _mm512_cvtepi32_pd(_mm512_extracti64x4_epi64(a, 1));
}

#include "numbers/multiply/rows.h"

#include "numbers/multiply/butterflies.h"

const gal_kernels gal_kernels_avx512 = {1,    mix,      combine, convolve, load, forward,
                                        keep, multiply, dot,     backward, store};
#endif
