/* avx2.c: the kernels with two registers of AVX2 for a vector. */
#include "numbers/multiply/kernels.h"

#if defined(__x86_64__)
#include <immintrin.h>

#define KERNEL static __attribute__((target("avx2,fma")))
#define INLINE KERNEL inline __attribute__((always_inline))
#define SUM_PARTS 1

typedef struct
{
    __m256d low, high;
} vec;

INLINE vec get(const double *a)
{
    return (vec){_mm256_loadu_pd(a), _mm256_loadu_pd(a + 4)};
}

INLINE void put(double *out, vec a)
{
    _mm256_storeu_pd(out, a.low);
    _mm256_storeu_pd(out + 4, a.high);
}

INLINE vec spread(double a)
{
    return (vec){_mm256_set1_pd(a), _mm256_set1_pd(a)};
}

INLINE vec add(vec a, vec b)
{
    return (vec){a.low + b.low, a.high + b.high};
}

INLINE vec sub(vec a, vec b)
{
    return (vec){a.low - b.low, a.high - b.high};
}

INLINE vec mul(vec a, vec b)
{
    return (vec){a.low * b.low, a.high * b.high};
}

/* a b + c */
INLINE vec mad(vec a, vec b, vec c)
{
    return (vec){_mm256_fmadd_pd(a.low, b.low, c.low), _mm256_fmadd_pd(a.high, b.high, c.high)};
}

/* c - a b */
INLINE vec mad_negated(vec a, vec b, vec c)
{
    return (vec){_mm256_fnmadd_pd(a.low, b.low, c.low), _mm256_fnmadd_pd(a.high, b.high, c.high)};
}

/* a b - c */
INLINE vec mul_sub(vec a, vec b, vec c)
{
    return (vec){_mm256_fmsub_pd(a.low, b.low, c.low), _mm256_fmsub_pd(a.high, b.high, c.high)};
}

INLINE double lane_sum(vec a)
{
    __m256d sum = a.low + a.high;
    return (sum[0] + sum[2]) + (sum[1] + sum[3]);
}

/* There are too few registers to keep a vector in. */
INLINE vec held(vec a)
{
    return a;
}

typedef struct
{
    __m256i low, high;
} words;

INLINE words zero_words(void)
{
    return (words){_mm256_setzero_si256(), _mm256_setzero_si256()};
}

INLINE words get_words(const int32_t *a)
{
    return (words){_mm256_loadu_si256((const __m256i *)a),
                   _mm256_loadu_si256((const __m256i *)(a + LANES))};
}

INLINE __m256i to_words(vec a)
{
    return _mm256_set_m128i(_mm256_cvtpd_epi32(a.high), _mm256_cvtpd_epi32(a.low));
}

INLINE void put_pairs(int32_t *out, vec low, vec high)
{
    __m256i raised = _mm256_slli_epi32(to_words(high), 16);
    _mm256_storeu_si256((__m256i *)out, _mm256_blend_epi16(to_words(low), raised, 0xaa));
}

/* Adds to each word the dot product of two pairs. */
INLINE words add_dots(words sum, int32_t a, words b)
{
    return (words){_mm256_add_epi32(sum.low, _mm256_madd_epi16(_mm256_set1_epi32(a), b.low)),
                   _mm256_add_epi32(sum.high, _mm256_madd_epi16(_mm256_set1_epi32(a), b.high))};
}

INLINE vec from_words(__m256i a)
{
    return (vec){_mm256_cvtepi32_pd(_mm256_castsi256_si128(a)),
                 _mm256_cvtepi32_pd(_mm256_extracti128_si256(a, 1))};
}

INLINE void add_words(vec *total, words a)
{
    total[0] = add(total[0], from_words(a.low));
    total[1] = add(total[1], from_words(a.high));
}

#include "numbers/multiply/rows.h"

#include "numbers/multiply/butterflies.h"

const gal_kernels gal_kernels_avx2 = {1.6,  mix,      combine, convolve, load, forward,
                                      keep, multiply, dot,     backward, store};
#endif
