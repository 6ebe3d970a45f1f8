/* root-bound.c: an upper bound for the complex roots. */
#include <math.h>

#include "numbers/poly/poly.h"

/* Cauchy: no root exceeds the positive r at which the sum of the |c_i| r^(i - n), i < n, is 1.
   Given the log2 |c_i|, returns an upper bound for log2 r. */
static double cauchy_bits(const double *size, slong n)
{
    double t = -INFINITY;
    for (slong i = 0; i < n; i++)
        t = fmax(t, size[i] / (double)(n - i));
    if (isinf(t))
        return 0;
    /* The logarithm of the sum is convex in t and falls with slope at least 1. So Newton's method
       stays below the solution, and t plus the logarithm is above it. */
    for (int round = 0;; round++)
    {
        double sum = 0;
        double slope = 0;
        for (slong i = 0; i < n; i++)
        {
            double term = exp2(size[i] - (double)(n - i) * t);
            sum += term;
            slope += term * (double)(n - i);
        }
        double excess = fabs(log2(sum));
        if (excess < 0.02 || round == 20)
            return t + excess;
        t += log2(sum) * sum / slope;
    }
}

static double bits_of(const fmpz_poly_t f, double *size)
{
    slong n = fmpz_poly_degree(f);
    for (slong i = 0; i < n; i++)
    {
        slong exponent = 0;
        double mantissa = fabs(fmpz_get_d_2exp(&exponent, f->coeffs + i));
        size[i] = mantissa > 0 ? log2(mantissa) + (double)exponent : -INFINITY;
    }
    return cauchy_bits(size, n);
}

/* Graeffe: for f = e(x^2) + x o(x^2), the roots of e^2 - x o^2 are the squares of those of f. */
static void square_roots(fmpz_poly_t out, const fmpz_poly_t f)
{
    fmpz_poly_t part[2];
    for (int i = 0; i < 2; i++)
        fmpz_poly_init2(part[i], f->length);
    for (slong i = 0; i < f->length; i++)
        fmpz_poly_set_coeff_fmpz(part[i % 2], i / 2, f->coeffs + i);
    fmpz_poly_sqr(out, part[1]);
    fmpz_poly_shift_left(out, out, 1);
    fmpz_poly_sqr(part[1], part[0]);
    fmpz_poly_sub(out, part[1], out);
    for (int i = 0; i < 2; i++)
        fmpz_poly_clear(part[i]);
}

double gal_root_bits(const fmpz_poly_t f)
{
    slong n = fmpz_poly_degree(f);
    double *size = GAL_NEW(double, n);
    slong rough = 0;
    for (slong i = 0; i < n; i++)
        rough = FLINT_MAX(rough, (slong)fmpz_bits(f->coeffs + i) / (n - i));
    /* Cauchy's bound is at most 1.5 n times too large, and each step halves the bits lost. */
    int steps = rough > 200 || n * n * rough > 4000000 || n < 2 ? 0
                : rough > 30                                    ? 1
                : n < 10                                        ? 2
                                                                : 3;
    fmpz_poly_t g;
    fmpz_poly_init(g);
    for (int i = 0; i < steps; i++)
        square_roots(g, i > 0 ? g : f);
    double bits = ldexp(bits_of(steps > 0 ? g : f, size), -steps);
    fmpz_poly_clear(g);
    flint_free(size);
    /* The margin covers the rounding errors. */
    return fmax(bits, 0) * (1 + 1e-9) + 1e-6;
}
