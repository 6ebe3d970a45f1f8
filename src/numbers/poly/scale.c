/* scale.c: the affine change of variable that makes a polynomial monic, integral and small. */
#include "numbers/poly/cycle-types.h"
#include <flint/fmpz_factor.h>
#include <flint/fmpz_vec.h>

#define LONG_SCALE 1000 /* in bits */

/* The roots of g, times up / down, are algebraic integers. */
typedef struct
{
    const fmpz_poly_struct *g;
    fmpz_t up, down;
} scaling;

/* The least e for which the roots times b^e are integral at the primes of b. Returns false, with a
   proper divisor of b in `part`, if some coefficient is not a power of b times a number coprime to
   b. */
static bool least_exponent(slong *e, fmpz_t part, const fmpz_t b, const fmpz_poly_t g)
{
    slong n = fmpz_poly_degree(g);
    slong lead = 0;
    *e = WORD_MIN;
    for (slong i = n; i >= 0; i--)
    {
        /* The coefficient needs no factor b to stay integral. */
        if (fmpz_is_zero(g->coeffs + i) || (i<n && * e> WORD_MIN && *e * (n - i) >= lead))
            continue;
        slong v = fmpz_remove(part, g->coeffs + i, b);
        fmpz_gcd(part, part, b);
        if (!fmpz_is_one(part))
            return false;
        if (i == n)
            lead = v;
        else
        {
            slong need = lead > v ? (lead - v + n - i - 1) / (n - i) : -((v - lead) / (n - i));
            *e = FLINT_MAX(*e, need);
        }
    }
    return true;
}

/* GMP rules out a power much faster than FLINT looks for its root. */
int gal_perfect_power(fmpz_t root, const fmpz_t a)
{
    if (COEFF_IS_MPZ(*a) && !mpz_perfect_power_p(COEFF_TO_PTR(*a)))
        return 0;
    return fmpz_is_perfect_power(root, a);
}

/* Settles the primes of b > 1, which is destroyed, splitting it as far as gcds and roots allow. */
static void settle(scaling *s, fmpz_t b)
{
    fmpz_t part;
    fmpz_init(part);
    while (fmpz_cmp_ui(b, 256) > 0 && gal_perfect_power(part, b))
        fmpz_swap(b, part);
    slong e = 0;
    if (least_exponent(&e, part, b, s->g))
    {
        fmpz *side = e > 0 ? s->up : s->down;
        fmpz_pow_ui(part, b, (ulong)FLINT_ABS(e));
        fmpz_mul(side, side, part);
    }
    else
    {
        fmpz_factor_t pair;
        fmpz_factor_t coprime;
        fmpz_factor_init(pair);
        fmpz_factor_init(coprime);
        pair->sign = 1;
        fmpz_divexact(b, b, part);
        _fmpz_factor_append(pair, b, 1);
        _fmpz_factor_append(pair, part, 1);
        fmpz_factor_refine(coprime, pair);
        for (slong i = 0; i < coprime->num; i++)
            settle(s, coprime->p + i);
        fmpz_factor_clear(pair);
        fmpz_factor_clear(coprime);
    }
    fmpz_clear(part);
}

/* Only the primes of the leading coefficient, and of the gcd of the others, matter. */
static void find_scaling(scaling *s)
{
    fmpz_t rest;
    fmpz_t prime;
    fmpz_init(rest);
    fmpz_init(prime);
    _fmpz_vec_content(rest, s->g->coeffs, s->g->length - 1);
    fmpz_mul(rest, rest, s->g->coeffs + s->g->length - 1);
    for (ulong q = 2; q < 256 && fmpz_cmp_ui(rest, q * q) >= 0; q += 1 + q % 2)
        if (fmpz_fdiv_ui(rest, q) == 0)
        {
            fmpz_set_ui(prime, q);
            fmpz_remove(rest, rest, prime);
            settle(s, prime);
        }
    if (fmpz_cmp_ui(rest, 1) > 0)
        settle(s, rest);
    fmpz_clear(rest);
    fmpz_clear(prime);
}

/* Multiplies the coefficient of x^(n - j) by c^j / first, which leaves it integral. */
static void multiply_roots(fmpz_poly_t f, const fmpz_t c, const fmpz_t first)
{
    slong n = fmpz_poly_degree(f);
    fmpz_t power;
    fmpz_t divisor;
    fmpz_init_set_ui(power, 1);
    fmpz_init_set(divisor, first);
    for (slong i = n; i >= 0; i--)
    {
        if (!fmpz_is_one(divisor) && fmpz_divisible(power, divisor))
        {
            fmpz_divexact(power, power, divisor);
            fmpz_one(divisor);
        }
        fmpz_mul(f->coeffs + i, f->coeffs + i, power);
        fmpz_divexact(f->coeffs + i, f->coeffs + i, divisor);
        if (i > 0)
            fmpz_mul(power, power, c);
    }
    fmpz_clear(divisor);
    fmpz_clear(power);
}

/* Divides the coefficient of x^(n - j) by c^j, which leaves it integral. */
static void divide_roots(fmpz_poly_t f, const fmpz_t c)
{
    fmpz_t power;
    fmpz_init_set_ui(power, 1);
    for (slong i = fmpz_poly_degree(f) - 1; i >= 0; i--)
    {
        fmpz_mul(power, power, c);
        fmpz_divexact(f->coeffs + i, f->coeffs + i, power);
    }
    fmpz_clear(power);
}

/* Scales the product, which is primitive, to a monic one. */
static void rescale(gal_normal *normal)
{
    fmpz_poly_struct *f = normal->product;
    scaling s = {.g = f};
    fmpz_one(s.up);
    fmpz_one(s.down);
    find_scaling(&s);
    if (!fmpz_is_one(s.up))
    {
        fmpz_t lead;
        fmpz_init_set(lead, f->coeffs + f->length - 1);
        multiply_roots(f, s.up, lead);
        fmpz_clear(lead);
    }
    if (!fmpz_is_one(s.down))
        divide_roots(f, s.down);
    fmpz_mul(normal->scale, normal->scale, s.up);
    fmpz_mul(normal->stretch, normal->stretch, s.down);
    fmpz_clear(s.up);
    fmpz_clear(s.down);
}

/* Moves the mean of the roots next to zero, if that at least halves their bound. */
static bool recentre(gal_normal *normal)
{
    fmpz_poly_struct *f = normal->product;
    slong n = fmpz_poly_degree(f);
    fmpz_t mean;
    fmpz_init(mean);
    fmpz_set_si(mean, n / 2);
    fmpz_sub(mean, mean, f->coeffs + n - 1);
    fmpz_fdiv_q_ui(mean, mean, (ulong)n);
    /* Roots that lie close to their mean have a product near its n-th power. */
    slong bits = (slong)fmpz_bits(mean);
    bool moved = bits > 1 && (slong)fmpz_bits(f->coeffs) >= n * (bits - 2);
    if (moved)
    {
        fmpz_poly_t g;
        fmpz_poly_init(g);
        fmpz_poly_taylor_shift(g, f, mean);
        moved = gal_root_bits(g) + 1 <= gal_root_bits(f);
        if (moved)
        {
            fmpz_poly_swap(f, g);
            fmpz_mul(normal->shift, mean, normal->stretch);
        }
        fmpz_poly_clear(g);
    }
    fmpz_clear(mean);
    return moved;
}

void gal_normal_set_product(gal_normal *normal, const fmpz_poly_t g)
{
    fmpz_poly_set(normal->product, g);
    fmpz_one(normal->scale);
    fmpz_one(normal->stretch);
    fmpz_zero(normal->shift);
    rescale(normal);
    /* A scale as long as the input leaves a shift little to save. */
    slong scale = (slong)fmpz_bits(normal->scale);
    if ((scale < LONG_SCALE || FLINT_ABS(fmpz_poly_max_bits(g)) > 2 * scale) && recentre(normal))
        rescale(normal);
}

void gal_normal_restore(fmpz_poly_t out, const fmpz_poly_t factor, const gal_normal *normal)
{
    fmpz_t c;
    fmpz_init_set_ui(c, 1);
    fmpz_poly_set(out, factor);
    multiply_roots(out, normal->stretch, c);
    fmpz_neg(c, normal->shift);
    fmpz_poly_taylor_shift(out, out, c);
    fmpz_one(c);
    for (slong i = 1; i < out->length; i++)
    {
        fmpz_mul(c, c, normal->scale);
        fmpz_mul(out->coeffs + i, out->coeffs + i, c);
    }
    fmpz_poly_primitive_part(out, out);
    fmpz_clear(c);
}

void gal_normal_apply(fmpz_poly_t factor, const gal_normal *normal)
{
    fmpz_t lead;
    fmpz_init_set(lead, factor->coeffs + factor->length - 1);
    multiply_roots(factor, normal->scale, lead);
    fmpz_poly_taylor_shift(factor, factor, normal->shift);
    divide_roots(factor, normal->stretch);
    fmpz_clear(lead);
}
