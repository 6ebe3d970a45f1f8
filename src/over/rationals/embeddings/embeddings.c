/* embeddings.c: the roots of a polynomial in a number field: bounds from cycle types, the choice of
   a method, and the way back from monic polynomials to the input. */
#include <math.h>
#include <stdlib.h>

#include "over/rationals/embeddings/maps.h"
#include "subfields/subfields.h"
#include <flint/ulong_extras.h>

/* Costs are in steps of the search. A product in the ring takes d^2 products of limbs and so many
   for its call, and a step as long as the second number of them. Each map takes n^2 products, and
   lifting the roots as much as the third number of maps. */
#define LIMBS_A_CALL 4
#define LIMBS_A_STEP 4
#define MAPS_A_LIFT 8

/* ---- Primes ---- */

typedef struct
{
    ulong p;
    double steps, cost; /* of the search; of all work at this prime, in such steps */
} plan;

/* There are at most as many maps as roots of g that one root of f can go to. In equal degrees, the
   maps are none or as many as the automorphisms, which permute those roots freely. */
static void tighten_bound(gal_maps *s, const gal_cycle_type *f, const gal_cycle_type *g)
{
    for (int i = 0; i < f->cycles; i++)
    {
        if (i > 0 && f->length[i] == f->length[i - 1])
            continue;
        int targets = 0;
        for (int j = 0; j < g->cycles; j++)
            if (s->n == s->m ? f->length[i] == g->length[j] : f->length[i] % g->length[j] == 0)
                targets += g->length[j];
        s->most = s->n == s->m && targets > 0 ? (int)n_gcd((ulong)s->most, (ulong)targets)
                                              : FLINT_MIN(s->most, targets);
    }
}

static bool coprime_modulo(const gal_maps *s, ulong p)
{
    nmod_poly_t f, g;
    nmod_poly_init(f, p);
    nmod_poly_init(g, p);
    fmpz_poly_get_nmod_poly(f, s->f);
    fmpz_poly_get_nmod_poly(g, s->g);
    nmod_poly_gcd(f, f, g);
    bool coprime = nmod_poly_degree(f) == 0;
    nmod_poly_clear(f);
    nmod_poly_clear(g);
    return coprime;
}

static void weigh_prime(plan *best, gal_maps *s, const gal_cycle_type *f, const gal_cycle_type *g)
{
    tighten_bound(s, f, g);
    double steps = gal_maps_search_cost(f, g, s->n / s->m), d = (double)f->order;
    double cost =
        steps + (LIMBS_A_CALL + d * d) * s->n * s->n * (s->most + MAPS_A_LIFT) / LIMBS_A_STEP;
    if (steps == 0)
        s->most = 0;
    else if (cost < best->cost && (s->same || coprime_modulo(s, f->p)))
        *best = (plan){f->p, steps, cost};
}

/* Whether -x is the only automorphism that the bound leaves room for, beside x. */
static bool only_negation(const gal_maps *s)
{
    bool even = s->same && s->most == 2;
    for (int j = 1; j <= s->n && even; j += 2)
        even = fmpz_is_zero(s->f->coeffs + j);
    return even;
}

/* The steps of a search that is cheaper than the Galois group. */
static double affordable_steps(const gal_maps *s)
{
    return 200.0 * s->n * s->n * s->n * (s->same ? 1 : 8);
}

/* The primes have cost as much as a better one could save, or the search seems out of reach. */
static bool has_seen_enough(const gal_maps *s, const plan *best, int primes)
{
    double n = s->n;
    return (30 + n) * n * n * primes > best->cost ||
           primes >= (best->steps > affordable_steps(s) ? 24 + 1000 / n : 40 + 8 * n);
}

/* Inspects primes until the bound decides, or enough are seen. */
static plan choose_prime(gal_maps *s, gal_inspection *f, gal_inspection *g)
{
    plan best = {.cost = INFINITY};
    for (int i = 0, j = 0; s->most > s->same && !only_negation(s);)
    {
        if (best.p && i >= f->count && has_seen_enough(s, &best, i))
            break;
        if ((i == f->count && gal_inspect(f, 1, s->ctx) != GAL_OK) ||
            (j == g->count && gal_inspect(g, 1, s->ctx) != GAL_OK))
            break;
        ulong p = f->type[i].p, q = g->type[j].p;
        if (p == q)
            weigh_prime(&best, s, f->type + i, g->type + j);
        i += p <= q;
        j += q <= p;
    }
    return best;
}

/* ---- Monic irreducible polynomials ---- */

static void push_linear(gal_embeddings *list, slong slope, const fmpz_t constant)
{
    list->image = GAL_RESIZE(fmpq_poly_struct, list->image, list->count + 1);
    fmpq_poly_struct *h = list->image + list->count++;
    fmpq_poly_init(h);
    if (constant)
        fmpq_poly_set_fmpz(h, constant);
    fmpq_poly_neg(h, h);
    fmpq_poly_set_coeff_si(h, 1, slope);
}

static void find_maps(gal_maps *s, gal_inspection *f, gal_inspection *g)
{
    gal_ctx *ctx = s->ctx;
    plan best = choose_prime(s, f, g);
    gal_explain(ctx, "The cycle types allow the field at most %d roots of a factor of degree %d.",
                s->most, s->m);
    if (s->most <= (int)s->same || only_negation(s) || ctx->status != GAL_OK)
    {
        for (int i = 0; i < s->most && ctx->status == GAL_OK; i++)
            push_linear(&s->found, 1 - 2 * i, NULL);
        return;
    }
    double affordable = affordable_steps(s);
    if (best.steps <= affordable)
    {
        gal_explain(ctx,
                    "Each such root maps the roots of one polynomial to those of the other, and "
                    "commutes with the Frobenius element at %lu. These maps are tried.",
                    best.p);
        if (!gal_maps_start(s, best.p) || gal_maps_by_search(s, 20 * affordable))
            return;
    }
    if (gal_maps_by_group(s) || gal_stopped(ctx))
        return;
    gal_explain(ctx, "The group does not prove the list complete, so a norm is factored.");
    if (gal_maps_start(s, best.p))
        gal_maps_by_norm(s);
}

/* Lists the automorphisms, if lifting Frobenius elements gives n of them. */
static bool is_normal(gal_maps *s, const gal_input_field *field)
{
    s->found.image = GAL_NEW(fmpq_poly_struct, s->n);
    if (!gal_normal_automorphisms(s->found.image, field, s->ctx))
    {
        gal_embeddings_clear(&s->found);
        return false;
    }
    s->found.count = s->n;
    gal_explain(s->ctx,
                "Frobenius elements lift to automorphisms that generate a group of order %d, so "
                "the field is normal.",
                s->n);
    return true;
}

/* ---- The input ---- */

/* Makes h, a root of the monic form of g in terms of that of f, a root of g in terms of f. */
static void restore(fmpq_poly_t h, const gal_normal *g, const gal_normal *f)
{
    fmpq_poly_t line;
    fmpq_poly_init(line);
    if (!fmpz_is_zero(f->shift) || !fmpz_equal(f->scale, f->stretch))
    {
        fmpq_poly_set_fmpz(line, f->shift);
        fmpq_poly_neg(line, line);
        fmpq_poly_set_coeff_fmpz(line, 1, f->scale);
        fmpq_poly_scalar_div_fmpz(line, line, f->stretch);
        fmpq_poly_compose(h, h, line);
    }
    fmpq_poly_set_fmpz(line, g->shift);
    fmpq_poly_scalar_mul_fmpz(h, h, g->stretch);
    fmpq_poly_add(h, h, line);
    fmpq_poly_scalar_div_fmpz(h, h, g->scale);
    fmpq_poly_clear(line);
}

static void add_roots(gal_embeddings *list, gal_normal *g, int i, const gal_normal *f,
                      gal_inspection *primes, gal_ctx *ctx)
{
    gal_maps s;
    gal_maps_init(&s, g->factor + i, f->product, ctx);
    if (s.m == 1)
        push_linear(&s.found, 0, s.g->coeffs);
    else if (s.same && !is_normal(&s, &(gal_input_field){primes, f, 0}))
        find_maps(&s, primes, primes);
    else if (!s.same && s.n % s.m == 0)
    {
        gal_inspection own;
        if (g->count == 1)
            gal_normal_take_inspection(&own, g);
        else
            gal_inspection_init(&own, s.g, true);
        find_maps(&s, primes, &own);
        gal_inspection_clear(&own);
    }
    list->image = GAL_RESIZE(fmpq_poly_struct, list->image, list->count + s.found.count);
    while (s.found.count > 0)
    {
        list->image[list->count] = s.found.image[--s.found.count];
        restore(list->image + list->count++, g, f);
    }
    gal_maps_clear(&s);
}

static bool is_x(const fmpq_poly_t h)
{
    return h->length == 2 && fmpz_is_zero(h->coeffs) && fmpz_equal(h->coeffs + 1, h->den);
}

static int compare_images(const void *a, const void *b)
{
    return is_x(a) != is_x(b) ? is_x(b) - is_x(a) : fmpq_poly_cmp(a, b);
}

static bool is_irreducible(const gal_normal *normal, const fmpz_poly_t input)
{
    return normal->count == 1 && normal->product->length == input->length;
}

gal_status gal_find_embeddings(gal_embeddings *list, const fmpz_poly_t g, const fmpz_poly_t f,
                               gal_ctx *ctx)
{
    *list = (gal_embeddings){0};
    gal_normal field, other, *source = g == f ? &field : &other;
    if (gal_normal_init(&field, f, ctx) == GAL_OK && !is_irreducible(&field, f))
        gal_fail(ctx, GAL_EINPUT, "the polynomial is reducible, so it defines no field");
    if (ctx->status == GAL_OK)
    {
        gal_inspection primes;
        gal_normal_take_inspection(&primes, &field);
        if (g != f)
            gal_normal_init(&other, g, ctx);
        for (int i = 0; i < source->count && ctx->status == GAL_OK; i++)
            add_roots(list, source, i, &field, &primes, ctx);
        if (g == f && f->length == 2 && list->count == 1)
        {
            gal_embeddings_clear(list);
            push_linear(list, 1, NULL);
        }
        list->isomorphic = list->count > 0 && g->length == f->length && is_irreducible(source, g);
        if (g != f)
            gal_normal_clear(&other);
        gal_inspection_clear(&primes);
    }
    gal_normal_clear(&field);
    if (ctx->status != GAL_OK)
        gal_embeddings_clear(list);
    if (list->count > 1)
        qsort(list->image, (size_t)list->count, sizeof *list->image, compare_images);
    return ctx->status;
}
