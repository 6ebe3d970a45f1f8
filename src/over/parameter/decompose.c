/* decompose.c: the decompositions outer(inner) of a rational function.

   A linear fractional map gives the function a pole at infinity. The inner function u / v of a
   class is then made to have one too. Candidates for it are found modulo primes, and the outer
   function by exact division, which proves the decomposition. */
#include <stdlib.h>

#include "over/parameter/decompose.h"
#include <flint/fmpq_poly.h>
#include <flint/ulong_extras.h>

/* The first search compares so many more derivatives than the number of unknowns asks for. */
#define SPARE_ORDERS 4

typedef struct
{
    const fmpz_poly_q_struct *given;
    fmpz_poly_q_t f; /* with the pole */
    gal_decompositions *list;
    fmpz_poly_t fibre;
    fmpz_poly_factor_t factors; /* of the fibre */
    bool refuted;               /* the last candidate was no block */
    gal_ctx *ctx;
} search;

static slong degree_of(const fmpz_poly_q_t f)
{
    return FLINT_MAX(f->num->length, f->den->length) - 1;
}

/* Sets out to p a - q b, for the coefficients p of b and q of a at the degree of b. */
static void cancel_term(fmpz_poly_t out, const fmpz_poly_t a, const fmpz_poly_t b)
{
    fmpz_poly_scalar_mul_fmpz(out, a, fmpz_poly_lead(b));
    if (a->length >= b->length)
        fmpz_poly_scalar_submul_fmpz(out, b, a->coeffs + b->length - 1);
}

/* ---- The outer function ---- */

/* Writes the numerator and the denominator of f as forms of degree k in u and v, if they are. The
   terms u^j v^(k - j) differ in their degrees. */
static bool expand(fmpq_poly_struct form[2], const fmpz_poly_q_t f, const fmpz_poly_t u,
                   const fmpz_poly_t v, gal_ctx *ctx)
{
    slong k = degree_of(f) / fmpz_poly_degree(u);
    fmpz_poly_t term;
    fmpq_poly_t multiple;
    fmpq_poly_struct rest[2];
    fmpq_t ratio;
    fmpz_poly_init(term);
    fmpq_poly_init(multiple);
    fmpq_init(ratio);
    for (int part = 0; part < 2; part++)
    {
        fmpq_poly_init(rest + part);
        fmpq_poly_set_fmpz_poly(rest + part, part ? f->den : f->num);
    }
    fmpz_poly_pow(term, u, (ulong)k);
    for (slong j = k;
         j >= 0 && FLINT_MAX(rest[0].length, rest[1].length) <= term->length && !gal_stopped(ctx);
         j--)
    {
        for (int part = 0; part < 2; part++)
        {
            fmpq_poly_get_coeff_fmpq(ratio, rest + part, term->length - 1);
            fmpq_div_fmpz(ratio, ratio, fmpz_poly_lead(term));
            fmpq_poly_set_coeff_fmpq(form + part, j, ratio);
            fmpq_poly_set_fmpz_poly(multiple, term);
            fmpq_poly_scalar_mul_fmpq(multiple, multiple, ratio);
            fmpq_poly_sub(rest + part, rest + part, multiple);
        }
        fmpz_poly_div(term, term, u);
        fmpz_poly_mul(term, term, v);
    }
    bool exact = rest[0].length == 0 && rest[1].length == 0;
    fmpq_poly_clear(rest);
    fmpq_poly_clear(rest + 1);
    fmpq_clear(ratio);
    fmpq_poly_clear(multiple);
    fmpz_poly_clear(term);
    return exact;
}

/* Appends the decomposition whose inner function is in the class of g / v, if there is one. g has
   the larger degree. */
static bool try_inner(search *s, const fmpz_poly_t g, const fmpz_poly_t v)
{
    gal_decomposition d;
    fmpz_poly_q_init(d.outer);
    fmpz_poly_q_init(d.inner);
    fmpz_poly_struct *u = d.inner->num;
    cancel_term(u, g, v);
    fmpz_poly_primitive_part(u, u);
    fmpq_poly_struct form[2];
    fmpq_t ratio;
    fmpq_poly_init(form);
    fmpq_poly_init(form + 1);
    fmpq_init(ratio);
    bool exact = expand(form, s->given, u, v, s->ctx);
    if (exact)
    {
        fmpq_set_fmpz_frac(ratio, fmpz_poly_lead(u), fmpz_poly_lead(v));
        fmpz_poly_scalar_mul_fmpz(u, u, fmpq_denref(ratio));
        fmpz_poly_scalar_mul_fmpz(d.inner->den, v, fmpq_numref(ratio));
        for (int part = 0; part < 2; part++)
        {
            fmpq_poly_rescale(form + part, form + part, ratio);
            fmpq_poly_get_numerator(part ? d.outer->den : d.outer->num, form + part);
        }
        fmpz_poly_scalar_mul_fmpz(d.outer->num, d.outer->num, form[1].den);
        fmpz_poly_scalar_mul_fmpz(d.outer->den, d.outer->den, form[0].den);
        fmpz_poly_q_canonicalise(d.outer);
        fmpz_poly_q_canonicalise(d.inner);
        s->list->item = GAL_RESIZE(gal_decomposition, s->list->item, s->list->count + 1);
        s->list->item[s->list->count++] = d;
    }
    else
    {
        fmpz_poly_q_clear(d.inner);
        fmpz_poly_q_clear(d.outer);
    }
    fmpq_clear(ratio);
    fmpq_poly_clear(form + 1);
    fmpq_poly_clear(form);
    return exact;
}

/* ---- A factor from its images ---- */

/* Sets out to the factor modulo its prime, up to a constant. False if the prime does not serve. */
typedef bool (*factor_image)(nmod_poly_t out, const search *s, const void *user);

/* The primitive factor of a multiple that has these images, if there is one. With the multiple's
   leading coefficient it is integral, and within Mignotte's bound. */
static bool lift_factor(fmpz_poly_t out, const fmpz_poly_t multiple, factor_image image,
                        const search *s, const void *user)
{
    slong height = FLINT_ABS(fmpz_poly_max_bits(multiple)) +
                   (slong)FLINT_BIT_COUNT((ulong)multiple->length) + 2;
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, 1);
    fmpz_poly_zero(out);
    bool divides = true;
    for (ulong p = GAL_WORD_PRIME;
         divides && (slong)fmpz_bits(modulus) < height + out->length && !gal_stopped(s->ctx);)
    {
        p = n_nextprime(p, 0);
        nmod_poly_t factor;
        nmod_poly_t rest;
        nmod_poly_init(factor, p);
        nmod_poly_init(rest, p);
        fmpz_poly_get_nmod_poly(rest, multiple);
        if (rest->length == multiple->length && image(factor, s, user))
        {
            nmod_poly_make_monic(factor, factor);
            nmod_poly_scalar_mul_nmod(factor, factor, *nmod_poly_lead(rest));
            nmod_poly_rem(rest, rest, factor);
            divides = rest->length == 0;
            gal_add_image(out, modulus, factor);
        }
        nmod_poly_clear(rest);
        nmod_poly_clear(factor);
    }
    fmpz_poly_primitive_part(out, out);
    fmpz_clear(modulus);
    return divides && s->ctx->status == GAL_OK;
}

/* ---- Polynomials ---- */

/* Up to its constant term, u is the polynomial part of a root of f (Kozen and Landau). */
static bool approximate_root(nmod_poly_t out, const search *s, const void *user)
{
    slong degree = *(const slong *)user;
    fmpz_poly_get_nmod_poly(out, s->f->num);
    nmod_poly_make_monic(out, out);
    nmod_poly_reverse(out, out, out->length);
    nmod_poly_log_series(out, out, degree);
    nmod_poly_scalar_mul_nmod(out, out, nmod_inv((ulong)(degree_of(s->f) / degree), out->mod));
    nmod_poly_exp_series(out, out, degree);
    nmod_poly_reverse(out, out, degree + 1);
    return true;
}

/* u - u(0) divides f - f(0). */
static void decompose_polynomial(search *s)
{
    gal_explain(s->ctx, "An inner polynomial is determined by its degree: it is an approximate "
                        "root. Each is tried by exact division.");
    slong n = degree_of(s->f);
    fmpz_poly_t u;
    fmpz_poly_t one;
    fmpz_poly_init(u);
    fmpz_poly_init(one);
    fmpz_poly_one(one);
    fmpz_poly_set(s->fibre, s->f->num);
    fmpz_poly_set_coeff_ui(s->fibre, 0, 0);
    for (slong degree = 2; degree < n; degree++)
        if (n % degree == 0 && lift_factor(u, s->fibre, approximate_root, s, &degree))
            try_inner(s, u, one);
    fmpz_poly_clear(one);
    fmpz_poly_clear(u);
}

/* ---- Other functions ---- */

/* The block g is u - c v. Its derivative along the fibres of f shows that v is b g / F modulo g. */
static bool denominator(nmod_poly_t out, const search *s, const void *user)
{
    const fmpz_poly_struct *block = user;
    nmod_poly_t g;
    nmod_poly_t other;
    nmod_poly_init(g, out->mod.n);
    nmod_poly_init(other, out->mod.n);
    fmpz_poly_get_nmod_poly(g, block);
    fmpz_poly_get_nmod_poly(other, s->fibre);
    bool serves = other->length == s->fibre->length;
    if (serves)
    {
        nmod_poly_div(other, other, g);
        nmod_poly_rem(other, other, g);
        serves = other->length > 0 && nmod_poly_invmod(out, other, g);
    }
    if (serves)
    {
        fmpz_poly_get_nmod_poly(other, s->f->den);
        nmod_poly_mulmod(out, out, other, g);
    }
    nmod_poly_clear(other);
    nmod_poly_clear(g);
    return serves && out->length > 0;
}

/* v divides the denominator b of f. */
static bool try_block(void *user, const gal_pt *member)
{
    search *s = user;
    fmpz_poly_t g;
    fmpz_poly_t v;
    fmpz_poly_init(g);
    fmpz_poly_init(v);
    fmpz_poly_one(g);
    for (slong j = 0; j < s->factors->num; j++)
        if (member[j])
            fmpz_poly_mul(g, g, s->factors->p + j);
    bool is_block = g->length == s->fibre->length ||
                    (degree_of(s->f) % fmpz_poly_degree(g) == 0 &&
                     lift_factor(v, s->f->den, denominator, s, g) && try_inner(s, g, v));
    fmpz_poly_clear(v);
    fmpz_poly_clear(g);
    s->refuted = !is_block;
    return is_block;
}

/* Appends the factors of a squarefree g(x^k), with one prime of k at a time: the pieces have far
   fewer factors modulo p than the whole. */
static void factor_inflated(fmpz_poly_factor_t out, const fmpz_poly_t g, ulong k, gal_ctx *ctx)
{
    fmpz_poly_factor_t pieces;
    fmpz_poly_t inflated;
    fmpz_poly_factor_init(pieces);
    fmpz_poly_init(inflated);
    if (!gal_stopped(ctx))
        fmpz_poly_factor(pieces, g);
    ulong prime = 2;
    while (k > 1 && k % prime != 0)
        prime++;
    for (slong j = 0; j < pieces->num; j++)
    {
        fmpz_poly_inflate(inflated, pieces->p + j, k > 1 ? prime : 1);
        if (k > 1)
            factor_inflated(out, inflated, k / prime, ctx);
        else
            fmpz_poly_factor_insert(out, inflated, 1);
    }
    fmpz_poly_clear(inflated);
    fmpz_poly_factor_clear(pieces);
}

/* Factors the first unramified fibre through one of 2, -2, 3, ..., and returns that point. The
   fibres through 0 and 1 tend to split further. */
static slong factor_fibre(search *s)
{
    fmpz_t value;
    fmpz_init(value);
    fmpz x0 = -1;
    do
    {
        x0 = x0 > 0 ? -x0 : 1 - x0;
        fmpz_poly_evaluate_fmpz(value, s->f->den, &x0);
        fmpz_poly_scalar_mul_fmpz(s->fibre, s->f->num, value);
        fmpz_poly_evaluate_fmpz(value, s->f->num, &x0);
        fmpz_poly_scalar_submul_fmpz(s->fibre, s->f->den, value);
    } while (s->fibre->length < s->f->num->length || !fmpz_poly_is_squarefree(s->fibre));
    fmpz_poly_primitive_part(s->fibre, s->fibre);
    ulong k = fmpz_poly_deflation(s->fibre);
    fmpz_poly_t deflated;
    fmpz_poly_init(deflated);
    fmpz_poly_deflate(deflated, s->fibre, k);
    factor_inflated(s->factors, deflated, k, s->ctx);
    fmpz_poly_clear(deflated);
    for (slong j = 0; j < s->factors->num; j++)
    {
        fmpz_poly_evaluate_fmpz(value, s->factors->p + j, &x0);
        if (fmpz_is_zero(value))
            fmpz_poly_swap(s->factors->p, s->factors->p + j);
    }
    fmpz_clear(value);
    return x0;
}

/* A candidate that is no block comes from too few equations, or from the prime. */
static void decompose_fraction(search *s)
{
    slong x0 = factor_fibre(s);
    gal_explain(s->ctx,
                "The fibre through x = %ld has %ld irreducible factors, and that of an inner "
                "function is a product of some (Lueroth). Linear equations leave a few products, "
                "and each is tried by exact division.",
                x0, s->factors->num);
    ulong p = GAL_SERIES_PRIME;
    for (slong spare = SPARE_ORDERS; !gal_stopped(s->ctx);)
    {
        p = n_nextprime(p, 0);
        gal_detail(s->ctx, "%ld spare derivatives, modulo %lu", spare, p);
        if (gal_visit_fibre_blocks(s->f, s->factors, p, spare, try_block, s, s->ctx))
            break;
        gal_decompositions_clear(s->list);
        spare = s->refuted ? FLINT_MIN(2 * spare, 2 * degree_of(s->f) * degree_of(s->f)) : spare;
        s->refuted = false;
    }
}

/* ---- The list ---- */

static int compare_polynomials(const fmpz_poly_t a, const fmpz_poly_t b)
{
    int order = (a->length < b->length) - (a->length > b->length);
    for (slong i = a->length - 1; i >= 0 && order == 0; i--)
        order = fmpz_cmp(a->coeffs + i, b->coeffs + i);
    return order;
}

static int compare(const void *left, const void *right)
{
    const fmpz_poly_q_struct *a = ((const gal_decomposition *)left)->inner;
    const fmpz_poly_q_struct *b = ((const gal_decomposition *)right)->inner;
    int order = compare_polynomials(a->num, b->num);
    return order ? order : compare_polynomials(a->den, b->den);
}

gal_status gal_decompose(gal_decompositions *list, const fmpz_poly_q_t f, gal_ctx *ctx)
{
    *list = (gal_decompositions){0};
    if (degree_of(f) == 1 || n_is_prime((ulong)degree_of(f)))
    {
        gal_explain(ctx, "The degree is no product of two above 1.");
        return ctx->status;
    }
    search s = {.given = f, .list = list, .ctx = ctx};
    fmpz_poly_q_init(s.f);
    fmpz_poly_init(s.fibre);
    fmpz_poly_factor_init(s.factors);
    fmpz_poly_q_set(s.f, f);
    if (f->num->length <= f->den->length)
    {
        fmpz_poly_set(s.f->num, f->den);
        cancel_term(s.f->den, f->num, f->den);
        fmpz_poly_q_canonicalise(s.f);
    }
    (s.f->den->length == 1 ? decompose_polynomial : decompose_fraction)(&s);
    if (list->count > 0)
        qsort(list->item, (size_t)list->count, sizeof *list->item, compare);
    fmpz_poly_factor_clear(s.factors);
    fmpz_poly_clear(s.fibre);
    fmpz_poly_q_clear(s.f);
    return ctx->status;
}

void gal_decompositions_clear(gal_decompositions *list)
{
    for (int i = 0; i < list->count; i++)
    {
        fmpz_poly_q_clear(list->item[i].outer);
        fmpz_poly_q_clear(list->item[i].inner);
    }
    flint_free(list->item);
    *list = (gal_decompositions){0};
}
