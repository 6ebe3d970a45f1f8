/* maps.c: from a map of the roots to the root of g that it stands for, with an exact proof.

   If h(a_i) = b_i for the roots a_i of f, then f' h is the sum of the b_i f / (x - a_i). Its
   coefficients are integers of at most n |f|_1 max |b_i| (Euler; Dedekind). */
#include <math.h>

#include "fields/maps.h"

void gal_embeddings_clear(gal_embeddings *list)
{
    for (int i = 0; i < list->count; i++)
        fmpq_poly_clear(list->image + i);
    flint_free(list->image);
    *list = (gal_embeddings){0};
}

void gal_maps_init(gal_maps *s, const fmpz_poly_t g, const fmpz_poly_t f, gal_ctx *ctx)
{
    int n = (int)fmpz_poly_degree(f), m = (int)fmpz_poly_degree(g);
    *s = (gal_maps){
        .ctx = ctx, .f = f, .g = g, .n = n, .m = m, .same = fmpz_poly_equal(f, g), .most = m};
    s->maps = s->gens = gal_perms_empty(n);
    fmpq_poly_init(s->inverse);
}

static void forget(gal_maps *s)
{
    if (s->taken)
        gal_roots_clear(&s->roots);
    flint_free(s->frobenius);
    flint_free(s->quotient);
    flint_free(s->taken);
    s->quotient = NULL;
    gal_embeddings_clear(&s->found);
}

void gal_maps_clear(gal_maps *s)
{
    forget(s);
    gal_perms_clear(&s->maps);
    gal_perms_clear(&s->gens);
    fmpq_poly_clear(s->inverse);
}

static fmpq_poly_struct *keep(gal_maps *s, const gal_pt *map)
{
    gal_perms_push(&s->maps, map);
    s->taken[map[0]] = true;
    fmpq_poly_struct *h = s->found.image + s->found.count++;
    fmpq_poly_init(h);
    return h;
}

bool gal_maps_start(gal_maps *s, ulong p)
{
    forget(s);
    s->maps.count = s->gens.count = 0;
    s->taken = GAL_NEW(bool, s->m);
    s->frobenius = GAL_NEW(gal_pt, s->m);
    s->found.image = GAL_NEW(fmpq_poly_struct, s->m);
    gal_roots_init(&s->roots, (fmpz_poly_struct[]){*s->f, *s->g}, s->same ? 1 : 2, p);
    s->bits =
        FLINT_ABS(fmpz_poly_max_bits(s->f)) + (slong)(gal_root_bits(s->g) + 2 * log2(s->n + 1)) + 1;
    s->lift = gal_roots_lift(&s->roots, s->bits + GAL_SPARE_BITS, s->ctx);
    if (!s->lift)
        return false;
    int first = s->same ? 0 : s->n;
    s->target = s->lift->root + first * s->lift->ring.size;
    for (int j = 0; j < s->m; j++)
        s->frobenius[j] = (gal_pt)(s->roots.frobenius[first + j] - first);
    s->quotient = gal_root_quotients(s->f, s->lift, s->ctx);
    if (s->same)
    {
        gal_pt identity[s->n];
        gal_perm_identity(identity, s->n);
        fmpq_poly_set_coeff_si(keep(s, identity), 1, 1);
    }
    return s->ctx->status == GAL_OK;
}

/* Returns false unless the coefficients are integers within the bound. */
static bool interpolate(fmpz_poly_t out, const gal_pt *map, const gal_maps *s)
{
    const gal_ring *ring = &s->lift->ring;
    slong size = ring->size, n = s->n;
    mp_limb_t *sum = GAL_NEW(mp_limb_t, 2 * size), *term = sum + size;
    fmpz_t c;
    fmpz_init(c);
    bool small = true;
    for (slong j = n - 1; j >= 0 && small; j--)
    {
        mpn_zero(sum, size);
        for (slong i = 0; i < n; i++)
        {
            gal_ring_mul(term, s->quotient + (i * n + j) * size, s->target + map[i] * size, ring);
            gal_ring_add(sum, sum, term, ring);
        }
        small = gal_ring_get_integer(c, sum, ring) && (slong)fmpz_bits(c) <= s->bits;
        fmpz_poly_set_coeff_fmpz(out, j, c);
    }
    fmpz_clear(c);
    flint_free(sum);
    return small;
}

/* a = a b modulo the monic f. */
static void multiply(fmpq_poly_t a, const fmpq_poly_t b, const fmpz_poly_t f)
{
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_mul(product, &(fmpz_poly_struct){a->coeffs, a->alloc, a->length},
                  &(fmpz_poly_struct){b->coeffs, b->alloc, b->length});
    fmpz_poly_rem(product, product, f);
    fmpz_t denominator;
    fmpz_init(denominator);
    fmpz_mul(denominator, a->den, b->den);
    fmpq_poly_set_fmpz_poly(a, product);
    fmpq_poly_scalar_div_fmpz(a, a, denominator);
    fmpz_clear(denominator);
    fmpz_poly_clear(product);
}

static void invert_derivative(gal_maps *s)
{
    fmpq_poly_t f, derivative, gcd, other;
    fmpq_poly_struct *all[] = {f, derivative, gcd, other};
    for (int i = 0; i < 4; i++)
        fmpq_poly_init(all[i]);
    fmpq_poly_set_fmpz_poly(f, s->f);
    fmpq_poly_derivative(derivative, f);
    fmpq_poly_xgcd(gcd, other, s->inverse, f, derivative);
    for (int i = 0; i < 4; i++)
        fmpq_poly_clear(all[i]);
}

static bool root_of_map(fmpq_poly_t h, const gal_pt *map, gal_maps *s)
{
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    bool small = interpolate(numerator, map, s);
    if (small)
    {
        if (fmpq_poly_is_zero(s->inverse))
            invert_derivative(s);
        fmpq_poly_set_fmpz_poly(h, numerator);
        multiply(h, s->inverse, s->f);
    }
    fmpz_poly_clear(numerator);
    return small;
}

static bool is_root(const fmpq_poly_t h, const gal_maps *s)
{
    fmpq_poly_t value, constant;
    fmpq_poly_init(value);
    fmpq_poly_init(constant);
    fmpq_poly_one(value);
    for (slong j = s->m - 1; j >= 0 && !gal_stopped(s->ctx); j--)
    {
        multiply(value, h, s->f);
        fmpq_poly_set_fmpz(constant, s->g->coeffs + j);
        fmpq_poly_add(value, value, constant);
    }
    bool zero = fmpq_poly_is_zero(value) && s->ctx->status == GAL_OK;
    fmpq_poly_clear(value);
    fmpq_poly_clear(constant);
    return zero;
}

/* A product of automorphisms is one, so its interpolation needs no further proof. */
static void close_group(gal_maps *s)
{
    gal_pt product[s->n];
    for (int i = 0; i < s->maps.count; i++)
        for (int j = 0; j < s->gens.count && !gal_stopped(s->ctx); j++)
        {
            gal_perm_mul(product, gal_perms_at(&s->maps, i), gal_perms_at(&s->gens, j), s->n);
            if (!s->taken[product[0]] && !root_of_map(keep(s, product), product, s))
                gal_fail(s->ctx, GAL_EINTERNAL, "internal error: an automorphism is not integral");
        }
}

/* The roots of g differ modulo p, so a root h that is congruent to the map induces the map. */
bool gal_maps_offer(gal_maps *s, const gal_pt *map)
{
    fmpq_poly_t h;
    fmpq_poly_init(h);
    bool proved = !s->taken[map[0]] && root_of_map(h, map, s) && is_root(h, s);
    if (proved)
        fmpq_poly_swap(keep(s, map), h);
    if (proved && s->same)
    {
        gal_perms_push(&s->gens, map);
        close_group(s);
    }
    fmpq_poly_clear(h);
    return proved;
}
