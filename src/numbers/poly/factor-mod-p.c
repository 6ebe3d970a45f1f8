/* factor-mod-p.c: factoring polynomials of small degree modulo a prime (Cantor and Zassenhaus, with
   traces through the Frobenius matrix). Sums of products are reduced once, and nothing is
   allocated in the loops; large-factors.c takes over in large degrees, or else FLINT. */
#include <stdlib.h>

#include "numbers/poly/quotient.h"
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

enum
{
    SMALL_DEGREE = 128,
    VECTOR_DEGREE = 25 /* from here on, vectors are faster */
};

typedef struct
{
    slong length;
    mp_limb_t c[SMALL_DEGREE + 1];
} small_poly;

static bool suits_vectors(const nmod_poly_t f)
{
    return f->length > VECTOR_DEGREE && gal_kernels_ranked(0);
}

/* The n coefficients of x^shift a b modulo the monic f of degree n. The shift is 0 or 1. */
static void multiply(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, slong shift,
                     const mp_limb_t *f, slong n, nmod_t mod)
{
    /* From n on, c holds the negated quotient. */
    mp_limb_t c[2 * SMALL_DEGREE];
    slong top = 2 * n - 2 + shift;
    for (slong k = top; k >= 0; k--)
    {
        slong t = k - shift;
        slong i = FLINT_MAX(0, t - n + 1);
        gal_wide sum = 0;
        for (slong end = a == b ? (t + 1) / 2 : FLINT_MIN(n, t + 1); i < end; i++)
            sum += (gal_wide)(a[i] * b[t - i]);
        if (a == b)
            sum = 2 * sum + (gal_wide)(t % 2 == 0 ? a[i] * a[i] : 0);
        for (slong j = FLINT_MIN(top, k + n); j >= FLINT_MAX(n, k + 1); j--)
            sum += (gal_wide)(c[j] * f[k + n - j]);
        c[k] = gal_modular_reduce(sum, mod);
        if (k >= n)
            c[k] = mod.n - c[k];
    }
    mpn_copyi(out, c, n);
}

/* a^exponent modulo f, of degree n >= 2. A null a stands for x. out is not a. */
static void power(mp_limb_t *out, const mp_limb_t *a, ulong exponent, const mp_limb_t *f, slong n,
                  nmod_t mod)
{
    for (slong i = 0; i < n; i++)
        out[i] = a ? a[i] : i == 1;
    for (int bit = (int)FLINT_BIT_COUNT(exponent) - 2; bit >= 0; bit--)
    {
        bool set = exponent >> bit & 1;
        multiply(out, out, out, set && !a, f, n, mod);
        if (set && a)
            multiply(out, out, a, 0, f, n, mod);
    }
}

void gal_modular_frobenius(mp_limb_t *matrix, const nmod_poly_t f)
{
    slong n = f->length - 1;
    if (suits_vectors(f))
    {
        gal_large_frobenius(matrix, f);
        return;
    }
    mpn_zero(matrix, 2 * n);
    matrix[0] = 1;
    if (n <= SMALL_DEGREE)
        power(matrix + n, NULL, f->mod.n, f->coeffs, n, f->mod);
    else
    {
        matrix[1] = 1;
        matrix[0] = 0;
        _nmod_poly_powmod_ui_binexp(matrix + n, matrix, f->mod.n, f->coeffs, n + 1, f->mod);
        matrix[1] = 0;
        matrix[0] = 1;
    }
    for (slong i = 2; i < n; i++)
    {
        const mp_limb_t *a = matrix + i / 2 * n;
        const mp_limb_t *b = matrix + (i - i / 2) * n;
        if (n <= SMALL_DEGREE)
            multiply(matrix + i * n, a, b, 0, f->coeffs, n, f->mod);
        else
            _nmod_poly_mulmod(matrix + i * n, a, n, b, n, f->coeffs, n + 1, f->mod);
    }
}

void gal_modular_apply(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *matrix, slong n,
                       nmod_t mod)
{
    for (slong j = 0; j < n; j++)
    {
        gal_wide sum = 0;
        for (slong i = 0; i < n; i++)
            sum += (gal_wide)(a[i] * matrix[i * n + j]);
        out[j] = gal_modular_reduce(sum, mod);
    }
}

/* ---- Division ---- */

static void load(small_poly *out, const mp_limb_t *c, slong length)
{
    while (length > 0 && c[length - 1] == 0)
        length--;
    out->length = length;
    for (slong i = 0; i < length; i++)
        out->c[i] = c[i];
}

/* Divides by the monic b in place: the remainder, not trimmed, and above it the quotient. */
static void divide(mp_limb_t *a, slong length, const small_poly *b, nmod_t mod)
{
    slong n = b->length - 1;
    for (slong k = length - 2; k >= 0; k--)
    {
        gal_wide sum = 0;
        for (slong j = FLINT_MIN(length - 1, k + n); j >= FLINT_MAX(n, k + 1); j--)
            sum += (gal_wide)(a[j] * b->c[k + n - j]);
        a[k] = nmod_sub(a[k], gal_modular_reduce(sum, mod), mod);
    }
}

static void divide_exactly(small_poly *a, const small_poly *b, nmod_t mod)
{
    divide(a->c, a->length, b, mod);
    load(a, a->c + b->length - 1, a->length - b->length + 1);
}

/* The monic gcd of f and the polynomial c, by pseudo-division, which needs no inverses. */
static void gcd(small_poly *out, const small_poly *f, const mp_limb_t *c, slong length, nmod_t mod)
{
    small_poly pair[2];
    small_poly *a = pair;
    small_poly *b = pair + 1;
    load(a, f->c, f->length);
    load(b, c, length);
    while (b->length > 0)
    {
        while (a->length >= b->length)
        {
            slong shift = a->length - b->length;
            mp_limb_t u = b->c[b->length - 1];
            mp_limb_t v = mod.n - a->c[a->length - 1];
            for (slong i = 0; i < a->length; i++)
                a->c[i] = gal_modular_reduce(
                    (gal_wide)(u * a->c[i]) + (gal_wide)(i < shift ? 0 : v * b->c[i - shift]), mod);
            while (a->length > 0 && a->c[a->length - 1] == 0)
                a->length--;
        }
        small_poly *swap = a;
        a = b;
        b = swap;
    }
    mp_limb_t inverse = a->length > 1 ? n_invmod(a->c[a->length - 1], mod.n) : 0;
    out->length = a->length;
    for (slong i = 0; i < a->length; i++)
        out->c[i] = i + 1 < a->length ? gal_modular_reduce((gal_wide)(a->c[i] * inverse), mod) : 1;
}

/* ---- Factors ---- */

typedef struct
{
    slong n;
    nmod_t mod;
    mp_limb_t *frobenius;
    mp_limb_t x_power[SMALL_DEGREE]; /* x^(p^e), for the degree e reached */
    small_poly rest;                 /* the product of the factors of higher degree */
    uint64_t state;
    nmod_poly_struct *factor;
    int count;
} factoring;

static void factoring_init(factoring *job, nmod_poly_struct *out, const nmod_poly_t f)
{
    job->n = f->length - 1;
    job->mod = f->mod;
    job->state = 0;
    job->factor = out;
    job->count = 0;
    job->frobenius = GAL_NEW(mp_limb_t, job->n * job->n);
    load(&job->rest, f->coeffs, f->length);
    for (slong i = 0; i < job->n; i++)
        job->x_power[i] = i == 1;
    if (job->n > 1)
        gal_modular_frobenius(job->frobenius, f);
}

/* The product of the distinct factors of the next degree. */
static void next_degree(small_poly *part, factoring *job)
{
    mp_limb_t difference[SMALL_DEGREE] = {0};
    gal_modular_apply(difference, job->x_power, job->frobenius, job->n, job->mod);
    mpn_copyi(job->x_power, difference, job->n);
    difference[1] = nmod_sub(difference[1], 1, job->mod);
    gcd(part, &job->rest, difference, job->n, job->mod);
}

/* The trace of a random element, which lies in F_p modulo each factor of degree e. */
static void random_trace(mp_limb_t *trace, slong e, factoring *job)
{
    mp_limb_t conjugate[2][SMALL_DEGREE] = {{0}};
    for (slong i = 0; i < job->n; i++)
        trace[i] = conjugate[0][i] = (gal_random(&job->state) >> 32) * job->mod.n >> 32;
    for (slong t = 1; t < e; t++)
    {
        gal_modular_apply(conjugate[t % 2], conjugate[1 - t % 2], job->frobenius, job->n, job->mod);
        for (slong i = 0; i < job->n; i++)
            trace[i] = nmod_add(trace[i], conjugate[t % 2][i], job->mod);
    }
}

/* Records the factors of h, which all have degree e, and destroys h. */
static void split(small_poly *h, slong e, factoring *job)
{
    while (h->length - 1 > e)
    {
        mp_limb_t trace[SMALL_DEGREE] = {0};
        mp_limb_t sign[SMALL_DEGREE] = {0};
        random_trace(trace, e, job);
        divide(trace, job->n, h, job->mod);
        power(sign, trace, job->mod.n / 2, h->c, h->length - 1, job->mod);
        sign[0] = nmod_sub(sign[0], 1, job->mod);
        small_poly part;
        gcd(&part, h, sign, h->length - 1, job->mod);
        if (part.length > 1 && part.length < h->length)
        {
            divide_exactly(h, &part, job->mod);
            split(&part, e, job);
        }
    }
    nmod_poly_struct *factor = job->factor + job->count++;
    nmod_poly_init2_preinv(factor, job->mod.n, job->mod.ninv, h->length);
    mpn_copyi(factor->coeffs, h->c, h->length);
    factor->length = h->length;
}

static int factor_small(nmod_poly_struct *out, const nmod_poly_t f)
{
    factoring job;
    factoring_init(&job, out, f);
    small_poly part;
    mp_limb_t derivative[SMALL_DEGREE];
    _nmod_poly_derivative(derivative, f->coeffs, f->length, f->mod);
    gcd(&part, &job.rest, derivative, job.n, f->mod);
    if (part.length > 1)
        job.rest.length = 1;
    for (slong e = 1; 2 * e < job.rest.length; e++)
    {
        next_degree(&part, &job);
        if (part.length > 1)
        {
            divide_exactly(&job.rest, &part, f->mod);
            split(&part, e, &job);
        }
    }
    if (job.rest.length > 1)
        split(&job.rest, job.rest.length - 1, &job);
    flint_free(job.frobenius);
    return job.count;
}

static int factor_by_flint(nmod_poly_struct *out, const nmod_poly_t f)
{
    if (!nmod_poly_is_squarefree(f))
        return 0;
    nmod_poly_factor_t found;
    nmod_poly_factor_init(found);
    nmod_poly_factor(found, f);
    int count = (int)found->num;
    for (int i = 0; i < count; i++)
    {
        nmod_poly_init(out + i, f->mod.n);
        nmod_poly_swap(out + i, found->p + i);
    }
    nmod_poly_factor_clear(found);
    return count;
}

static int compare(const void *left, const void *right)
{
    const nmod_poly_struct *a = left;
    const nmod_poly_struct *b = right;
    if (a->length != b->length)
        return a->length < b->length ? -1 : 1;
    return mpn_cmp(a->coeffs, b->coeffs, a->length);
}

int gal_modular_factor(nmod_poly_struct *out, const nmod_poly_t f)
{
    int count = suits_vectors(f)                ? gal_large_factor(out, f)
                : f->length - 1 <= SMALL_DEGREE ? factor_small(out, f)
                                                : factor_by_flint(out, f);
    qsort(out, (size_t)count, sizeof *out, compare);
    return count;
}

bool gal_modular_is_irreducible(const nmod_poly_t f)
{
    if (suits_vectors(f))
        return gal_large_is_irreducible(f);
    if (f->length - 1 > SMALL_DEGREE)
        return nmod_poly_is_irreducible(f);
    factoring job;
    factoring_init(&job, NULL, f);
    small_poly part = {.length = 1};
    for (slong e = 1; 2 * e <= job.n && part.length == 1; e++)
        next_degree(&part, &job);
    flint_free(job.frobenius);
    return part.length == 1;
}
