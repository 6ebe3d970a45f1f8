/* float.c: complex numbers in GMP's floating point. */
#include <math.h>

#include "numbers/complex/complex.h"

gal_complex *gal_complex_new(slong count, slong precision)
{
    gal_complex *numbers = GAL_NEW(gal_complex, count);
    for (slong i = 0; i < count; i++)
    {
        mpf_init2(numbers[i].re, (mp_bitcnt_t)precision);
        mpf_init2(numbers[i].im, (mp_bitcnt_t)precision);
    }
    return numbers;
}

void gal_complex_free(gal_complex *numbers, slong count)
{
    for (slong i = 0; i < count; i++)
    {
        mpf_clear(numbers[i].re);
        mpf_clear(numbers[i].im);
    }
    flint_free(numbers);
}

static void set_part(mpf_t out, const fmpz_t a)
{
    if (COEFF_IS_MPZ(*a))
        mpf_set_z(out, COEFF_TO_PTR(*a));
    else
        mpf_set_si(out, *a);
}

void gal_complex_set_fmpz(gal_complex *out, const fmpz_t a)
{
    set_part(out->re, a);
    mpf_set_ui(out->im, 0);
}

void gal_complex_set_fixed(gal_complex *out, const fmpz_t re, const fmpz_t im, slong point)
{
    set_part(out->re, re);
    set_part(out->im, im);
    gal_complex_mul_2exp(out, out, -point);
}

void gal_complex_sub(gal_complex *out, const gal_complex *a, const gal_complex *b)
{
    mpf_sub(out->re, a->re, b->re);
    mpf_sub(out->im, a->im, b->im);
}

void gal_complex_mul_2exp(gal_complex *out, const gal_complex *a, slong exponent)
{
    (exponent < 0 ? mpf_div_2exp : mpf_mul_2exp)(out->re, a->re, (ulong)FLINT_ABS(exponent));
    (exponent < 0 ? mpf_div_2exp : mpf_mul_2exp)(out->im, a->im, (ulong)FLINT_ABS(exponent));
}

void gal_complex_mul(gal_complex *a, const gal_complex *b, gal_complex *room)
{
    mpf_mul(room->re, a->im, b->im);
    mpf_mul(room->im, a->re, b->im);
    mpf_mul(a->re, a->re, b->re);
    mpf_mul(a->im, a->im, b->re);
    mpf_sub(a->re, a->re, room->re);
    mpf_add(a->im, a->im, room->im);
}

void gal_complex_inverse(gal_complex *out, const gal_complex *a, gal_complex *room)
{
    mpf_mul(room->re, a->re, a->re);
    mpf_mul(room->im, a->im, a->im);
    mpf_add(room->re, room->re, room->im);
    if (mpf_sgn(room->re) == 0)
        mpf_set_ui(room->re, 1);
    mpf_div(out->re, a->re, room->re);
    mpf_div(out->im, a->im, room->re);
    mpf_neg(out->im, out->im);
}

slong gal_complex_get_doubles(double *parts, const gal_complex *a)
{
    long exponent[2];
    parts[0] = mpf_get_d_2exp(exponent, a->re);
    parts[1] = mpf_get_d_2exp(exponent + 1, a->im);
    for (int i = 0; i < 2; i++)
        exponent[i] = parts[i] == 0 ? GAL_COMPLEX_ZERO_BITS : exponent[i];
    int lower = exponent[1] < exponent[0];
    parts[lower] = ldexp(parts[lower], (int)FLINT_MAX(exponent[lower] - exponent[!lower], -200));
    return exponent[!lower];
}

slong gal_complex_bits(const gal_complex *a)
{
    double parts[2];
    return gal_complex_get_doubles(parts, a);
}

void gal_complex_get_fixed(fmpz_t re, fmpz_t im, const gal_complex *a, slong point)
{
    gal_complex *scaled = gal_complex_new(1, (slong)mpf_get_prec(a->re));
    gal_complex_mul_2exp(scaled, a, point);
    mpz_t part;
    mpz_init(part);
    mpz_set_f(part, scaled->re);
    fmpz_set_mpz(re, part);
    mpz_set_f(part, scaled->im);
    fmpz_set_mpz(im, part);
    mpz_clear(part);
    gal_complex_free(scaled, 1);
}
