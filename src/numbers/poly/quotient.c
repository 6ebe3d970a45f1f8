/* quotient.c: arithmetic modulo a prime and a polynomial. Products are schoolbook ones, in vectors;
   division is two more, by a reciprocal. */
#include "numbers/poly/quotient.h"

static void copy(double *out, const double *a, slong length)
{
    memmove(out, a, (size_t)length * sizeof *a);
}

/* The `length` highest terms of a times the reciprocal, for a of that length. */
static void times_reciprocal(double *out, const double *a, slong length,
                             const gal_quotient_ring *ring)
{
    gal_residues_convolve(out, length - 1, length, a, length,
                          ring->reciprocal + ring->reach - length, length, ring->field);
}

void gal_quotient_init(gal_quotient_ring *ring, const double *f, slong n, slong longest,
                       const gal_prime_field *field)
{
    slong reach = FLINT_MAX(n, longest - n);
    *ring = (gal_quotient_ring){.n = n, .reach = reach, .field = field};
    ring->f = GAL_NEW(double, 3 * (n + reach) + 1);
    ring->reciprocal = ring->f + n + 1;
    ring->work = ring->reciprocal + reach;
    copy(ring->f, f, n + 1);
    /* Newton's iteration, from the highest term down. */
    ring->reciprocal[reach - 1] = 1;
    for (slong have = 1; have < reach; have *= 2)
    {
        slong more = FLINT_MIN(have, reach - have);
        double *known = ring->reciprocal + reach - have;
        gal_residues_convolve(ring->work, n - more, more, known, have, f, n + 1, field);
        times_reciprocal(ring->work, ring->work, more, ring);
        gal_residues_mix(known - more, 0, ring->work, -1, more, field);
    }
}

void gal_quotient_clear(gal_quotient_ring *ring)
{
    flint_free(ring->f);
}

void gal_quotient_divide(double *out, const double *a, slong length, const gal_quotient_ring *ring)
{
    times_reciprocal(out, a + ring->n, length - ring->n, ring);
}

void gal_quotient_reduce(double *out, const double *a, slong length, const gal_quotient_ring *ring)
{
    slong n = ring->n;
    double *multiple = ring->work + 2 * n;
    gal_quotient_divide(multiple, a, length, ring);
    gal_residues_convolve(multiple, 0, n, multiple, length - n, ring->f, n, ring->field);
    copy(out, a, n);
    gal_residues_mix(out, 1, multiple, -1, n, ring->field);
}

/* x^shift a b, for a shift of 0 or 1. */
static void shifted_product(double *out, const double *a, const double *b, slong shift,
                            const gal_quotient_ring *ring)
{
    slong length = 2 * ring->n - 1 + shift;
    gal_residues_convolve(ring->work, -shift, length, a, ring->n, b, ring->n, ring->field);
    gal_quotient_reduce(out, ring->work, length, ring);
}

void gal_quotient_mul(double *out, const double *a, const double *b, const gal_quotient_ring *ring)
{
    shifted_product(out, a, b, 0, ring);
}

void gal_quotient_power(double *out, const double *a, ulong exponent, const gal_quotient_ring *ring)
{
    int bit = (int)FLINT_BIT_COUNT(exponent) - 1;
    while (!a && bit > 0 && exponent >> (bit - 1) < (ulong)ring->n)
        bit--;
    for (slong i = 0; i < ring->n; i++)
        out[i] = a ? a[i] : (ulong)i == exponent >> bit;
    while (bit-- > 0)
    {
        bool set = exponent >> bit & 1;
        shifted_product(out, out, out, set && !a, ring);
        if (set && a)
            gal_quotient_mul(out, out, a, ring);
    }
}

/* ---- Greatest common divisors ---- */

static slong trimmed(const double *a, slong length)
{
    while (length > 0 && a[length - 1] == 0)
        length--;
    return length;
}

static void make_monic(double *a, slong length, const gal_prime_field *field)
{
    mp_limb_t lead = 0;
    double inverse = 0;
    gal_residues_get(&lead, a + length - 1, 1, field);
    lead = n_invmod(lead, field->mod.n);
    gal_residues_set(&inverse, &lead, 1, field);
    gal_residues_mix(a, inverse, a, 0, length, field);
}

/* Short quotients, which are the rule, come from pseudo-division and need no inverse. */
slong gal_residues_gcd(double *out, const double *f, slong n, const double *b, slong length,
                       const gal_prime_field *field)
{
    double *room = GAL_NEW(double, n + 1 + length);
    double *u = room;
    double *v = room + n + 1;
    slong u_length = n + 1;
    slong v_length = trimmed(b, length);
    copy(u, f, u_length);
    copy(v, b, v_length);
    while (v_length > 0)
    {
        if (u_length > v_length + 2)
            make_monic(v, v_length, field);
        double lead = v[v_length - 1];
        while (u_length >= v_length)
        {
            slong shift = u_length - v_length;
            gal_residues_mix(u + shift, lead, v, -u[u_length - 1], v_length - 1, field);
            if (lead != 1 && shift > 0)
                gal_residues_mix(u, lead, u, 0, shift, field);
            u_length = trimmed(u, u_length - 1);
        }
        double *rest = u;
        slong rest_length = u_length;
        u = v;
        u_length = v_length;
        v = rest;
        v_length = rest_length;
    }
    make_monic(u, u_length, field);
    copy(out, u, u_length);
    flint_free(room);
    return u_length - 1;
}

/* ---- Substitution ---- */

/* With k powers, u substitutions cost k + u n / k products. */
static slong best_count(slong n, slong uses)
{
    return FLINT_MIN(n, (slong)n_sqrt((ulong)(n * uses)) + 1);
}

void gal_substitution_init(gal_substitution *map, const double *h, slong expected_uses,
                           const gal_quotient_ring *ring)
{
    slong n = ring->n;
    *map = (gal_substitution){.stride = n, .count = 1, .most = best_count(n, expected_uses)};
    /* Two more rows are for gal_substitute. */
    map->power = GAL_NEW(double, (map->most + 3) * n + GAL_ROW_SLACK);
    map->power[0] = 1;
    copy(map->power + n, h, n);
}

void gal_substitution_clear(gal_substitution *map)
{
    flint_free(map->power);
}

void gal_substitute(double *out, const double *a, gal_substitution *map,
                    const gal_quotient_ring *ring)
{
    slong n = ring->n;
    slong stride = map->stride;
    map->uses++;
    slong wanted = FLINT_MIN(map->most, best_count(n, 3 * map->uses));
    for (; map->count < wanted; map->count++)
        gal_quotient_mul(map->power + (map->count + 1) * stride, map->power + map->count * stride,
                         map->power + stride, ring);
    slong count = map->count;
    double *sum = map->power + (map->most + 1) * stride;
    double *block = sum + stride;
    slong start = (n - 1) / count * count;
    gal_residues_combine(sum, n, a + start, n - start, map->power, stride, ring->field);
    while ((start -= count) >= 0)
    {
        gal_quotient_mul(sum, sum, map->power + count * stride, ring);
        gal_residues_combine(block, n, a + start, count, map->power, stride, ring->field);
        gal_residues_mix(sum, 1, block, 1, n, ring->field);
    }
    copy(out, sum, n);
}
