/* kernels.c: the choice of the inner loops, at run time. */
#include "numbers/multiply/kernels.h"

const gal_kernels *gal_kernels_ranked(int rank)
{
#if defined(__x86_64__)
    bool fused = __builtin_cpu_supports("fma");
    if (fused && __builtin_cpu_supports("avx512bw") && rank-- == 0)
        return &gal_kernels_avx512;
    if (fused && __builtin_cpu_supports("avx2") && rank-- == 0)
        return &gal_kernels_avx2;
#else
    (void)rank;
#endif
    return NULL;
}

double gal_kernels_slowness(const gal_kernels *kernels)
{
    return kernels->slowness;
}
