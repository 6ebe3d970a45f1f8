/* lanes.h: vector instructions for the lattice code. */
#ifndef GAL_LANES_H
#define GAL_LANES_H

#include "numbers/lattice/lattice.h"

#define LANES 4
typedef double lanes __attribute__((vector_size(LANES * sizeof(double)), aligned(8), may_alias));

/* All versions give the same results, as nothing is contracted or reassociated. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define HAS_WIDE 1
#define WIDE __attribute__((target_clones("avx2", "default")))
#else
#define HAS_WIDE 0
#define WIDE
#endif
#define INLINE static inline __attribute__((always_inline))

/* These two round the width up to whole lanes. */
INLINE void subtract(double *row, double factor, const double *other, int width)
{
    for (int j = 0; j < width; j += LANES)
        *(lanes *)(row + j) -= factor * *(const lanes *)(other + j);
}

INLINE double dot(const double *a, const double *b, int width)
{
    lanes sum = {0};
    for (int j = 0; j < width; j += LANES)
        sum += *(const lanes *)(a + j) * *(const lanes *)(b + j);
    return (sum[0] + sum[1]) + (sum[2] + sum[3]);
}

#endif
