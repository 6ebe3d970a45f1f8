/* discs.c: what radicals need of discs: roots of unity, powers, rounding, and decimals. */
#include <math.h>

#include "fields/radicals/solver.h"
#include <mpfr.h>

#define SHOWN_DIGITS 16
#define HIDDEN_BITS 60 /* a part that is this much shorter than the other is not shown */

/* MPFR rounds correctly, so with its 20 spare bits each part errs by less than one unit. */
gal_ball *gal_roots_of_unity(int n, slong point)
{
    gal_ball *power = GAL_NEW(gal_ball, n + 1);
    gal_ball_set_fmpz(power, &(fmpz){1}, point);
    if (n == 2)
    {
        gal_ball_set_fmpz(power + 1, &(fmpz){-1}, point);
        return power;
    }
    mpfr_t angle, part[2];
    mpz_t whole;
    mpz_init(whole);
    mpfr_inits2(point + 20, angle, part[0], part[1], (mpfr_ptr)NULL);
    mpfr_const_pi(angle, MPFR_RNDN);
    mpfr_mul_2ui(angle, angle, 1, MPFR_RNDN);
    mpfr_div_ui(angle, angle, (ulong)n, MPFR_RNDN);
    mpfr_sin_cos(part[1], part[0], angle, MPFR_RNDN);
    for (int i = 0; i < 2; i++)
    {
        mpfr_mul_2si(part[i], part[i], point, MPFR_RNDN);
        mpfr_get_z(whole, part[i], MPFR_RNDN);
        fmpz_set_mpz(i == 0 ? &power[1].re : &power[1].im, whole);
    }
    fmpz_set_ui(&power[1].radius, 2);
    for (int k = 2; k < n; k++)
        gal_ball_mul(power + k, power + k / 2, power + (k + 1) / 2, point);
    mpfr_clears(angle, part[0], part[1], (mpfr_ptr)NULL);
    mpz_clear(whole);
    return power;
}

void gal_ball_scale(gal_ball *out, const gal_ball *a, const fmpq_t factor)
{
    fmpz_mul(&out->re, &a->re, fmpq_numref(factor));
    fmpz_mul(&out->im, &a->im, fmpq_numref(factor));
    fmpz_mul(&out->radius, &a->radius, fmpq_numref(factor));
    fmpz_abs(&out->radius, &out->radius);
    if (fmpz_is_one(fmpq_denref(factor)))
        return;
    fmpz_tdiv_q(&out->re, &out->re, fmpq_denref(factor));
    fmpz_tdiv_q(&out->im, &out->im, fmpq_denref(factor));
    fmpz_cdiv_q(&out->radius, &out->radius, fmpq_denref(factor));
    fmpz_add_ui(&out->radius, &out->radius, 2);
}

void gal_ball_move_point(gal_ball *out, const gal_ball *a, slong from, slong to)
{
    fmpq_t factor;
    fmpq_init(factor);
    fmpq_one(factor);
    (to < from ? fmpq_div_2exp : fmpq_mul_2exp)(factor, factor, (ulong)FLINT_ABS(to - from));
    gal_ball_scale(out, a, factor);
    fmpq_clear(factor);
}

bool gal_ball_power(gal_ball *out, const gal_ball *a, int exponent, slong point)
{
    gal_ball base = {0};
    gal_ball_set(&base, a);
    bool defined = exponent >= 0 || gal_ball_inverse(&base, a, point);
    ulong bits = (ulong)abs(exponent);
    if (bits == 0)
        gal_ball_set_fmpz(out, &(fmpz){1}, point);
    else
        gal_ball_set(out, &base);
    for (int i = (int)FLINT_BIT_COUNT(bits) - 2; i >= 0; i--)
    {
        gal_ball_mul(out, out, out, point);
        if (bits >> i & 1)
            gal_ball_mul(out, out, &base, point);
    }
    gal_ball_clear(&base);
    return defined;
}

gal_ball *gal_balls_from_roots(const gal_ball *root, int n, slong point)
{
    gal_ball *c = GAL_NEW(gal_ball, n + 1), product = {0};
    gal_ball_set_fmpz(c + n, &(fmpz){1}, point);
    for (int i = 0; i < n; i++)
        for (int j = n - i - 1; j < n; j++)
        {
            gal_ball_mul(&product, c + j + 1, root + i, point);
            gal_ball_sub(c + j, c + j, &product);
        }
    gal_ball_clear(&product);
    return c;
}

bool gal_ball_round(fmpz_t out, const gal_ball *a, slong point)
{
    fmpz_fdiv_q_2exp(out, &a->re, (ulong)point - 1);
    fmpz_add_ui(out, out, 1);
    fmpz_fdiv_q_2exp(out, out, 1);
    return (slong)fmpz_bits(&a->radius) < point - 1;
}

bool gal_balls_round_polynomial(fmpz_poly_t out, const gal_ball *root, int n, slong point)
{
    gal_ball *c = gal_balls_from_roots(root, n, point);
    fmpz_t value;
    fmpz_init(value);
    fmpz_poly_zero(out);
    bool exact = true;
    for (int j = n; j >= 0; j--)
    {
        exact &= gal_ball_round(value, c + j, point);
        fmpz_poly_set_coeff_fmpz(out, j, value);
    }
    fmpz_clear(value);
    gal_balls_free(c, n + 1);
    return exact;
}

void gal_ball_of_input(gal_ball *out, const gal_ball *root, const gal_normal *normal, slong point)
{
    gal_ball shift = {0};
    gal_ball_set_fmpz(&shift, normal->shift, point);
    gal_ball_scale(out, root, &(fmpq){*normal->stretch, 1});
    gal_ball_add(out, out, &shift);
    gal_ball_scale(out, out, &(fmpq){1, *normal->scale});
    gal_ball_clear(&shift);
}

slong gal_ball_magnitude(const gal_ball *a)
{
    slong centre = gal_ball_bits(a), radius = (slong)fmpz_bits(&a->radius);
    return FLINT_MAX(centre, radius) + 2;
}

slong gal_ball_accuracy(const gal_ball *a)
{
    return gal_ball_bits(a) - (slong)fmpz_bits(&a->radius) - 1;
}

bool gal_ball_part_vanishes(const gal_ball *a, const fmpz_t part)
{
    return (slong)fmpz_bits(part) < gal_ball_bits(a) - HIDDEN_BITS;
}

double gal_ball_turn(const gal_ball *a)
{
    slong high = 0, low = 0;
    double re = fmpz_get_d_2exp(&high, &a->re), im = fmpz_get_d_2exp(&low, &a->im);
    if (gal_ball_part_vanishes(a, &a->im))
        return re < 0 ? 0.5 : 0;
    if (gal_ball_part_vanishes(a, &a->re))
        return im < 0 ? -0.25 : 0.25;
    return atan2(ldexp(im, (int)(low - high)), re) / (2 * acos(-1));
}

int gal_radical_sector(const gal_radical *radical, int p)
{
    int sector = (int)lround(2 * p * gal_ball_turn(&radical->value));
    return sector == -p ? p : sector;
}

/* ---- Decimals ---- */

/* Writes the absolute value. The point is written here, since printf would follow the locale. */
static void write_part(gal_text *out, const fmpz_t part, slong point)
{
    mpfr_t value;
    mpz_t whole;
    mpz_init(whole);
    fmpz_get_mpz(whole, part);
    mpz_abs(whole, whole);
    mpfr_init2(value, 128);
    mpfr_set_z_2exp(value, whole, -point, MPFR_RNDN);
    char digits[SHOWN_DIGITS + 2];
    mpfr_exp_t before = 0;
    mpfr_get_str(digits, &before, 10, SHOWN_DIGITS, value, MPFR_RNDN);
    if (before > 0 && before < SHOWN_DIGITS)
        gal_text_printf(out, "%.*s.%s", (int)before, digits, digits + before);
    else if (before <= 0 && before > -4)
        gal_text_printf(out, "0.%.*s%s", (int)-before, "000", digits);
    else
        gal_text_printf(out, "%c.%se%ld", digits[0], digits + 1, (long)before - 1);
    mpfr_clear(value);
    mpz_clear(whole);
}

void gal_radical_decimal(gal_text *out, const gal_radical *radical)
{
    const gal_ball *z = &radical->value;
    bool has_real_part = !gal_ball_part_vanishes(z, &z->re);
    if (has_real_part)
    {
        gal_write(out, fmpz_sgn(&z->re) < 0 ? "-" : "");
        write_part(out, &z->re, radical->point);
    }
    if (gal_ball_part_vanishes(z, &z->im))
        return;
    if (fmpz_sgn(&z->im) < 0)
        gal_write(out, has_real_part ? " - " : "-");
    else
        gal_write(out, has_real_part ? " + " : "");
    write_part(out, &z->im, radical->point);
    gal_write(out, "*I");
}
