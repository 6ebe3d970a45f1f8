/* maps.c: from a map of the roots to the root of g that it stands for, with an exact proof.

   If h(a_i) = b_i for the roots a_i of f, then f' h is the sum of the b_i f / (x - a_i). Its
   coefficients are integers of at most n |f|_1 max |b_i| (Euler; Dedekind). */
#include <math.h>

#include "over/rationals/embeddings/maps.h"
#include <flint/fmpz_vec.h>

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
    s->maps = s->gens = gal_row_list_empty(n);
}

static void forget(gal_maps *s)
{
    if (!s->taken)
        return;
    gal_roots_clear(&s->roots);
    fmpz_mat_clear(s->targets);
    fmpz_mat_clear(s->quotients);
    flint_free(s->frobenius);
    flint_free(s->start);
    flint_free(s->taken);
}

void gal_maps_clear(gal_maps *s)
{
    forget(s);
    gal_embeddings_clear(&s->found);
    gal_row_list_clear(&s->maps);
    gal_row_list_clear(&s->gens);
    if (s->divider.f)
        gal_divider_clear(&s->divider);
}

static fmpq_poly_struct *keep(gal_maps *s, const gal_pt *map)
{
    gal_row_list_push(&s->maps, map);
    s->taken[map[0]] = true;
    fmpq_poly_struct *h = s->found.image + s->found.count++;
    fmpq_poly_init(h);
    return h;
}

/* Row j pairs with the coordinates of a to give Tr(a b_j) / d. */
static void set_targets(gal_maps *s, int first)
{
    const gal_ring *ring = &s->lift->ring;
    fmpz_poly_t traces, b;
    fmpz_poly_init(traces);
    fmpz_poly_init(b);
    fmpz_poly_power_sums(traces, s->roots.modulus, 2 * (slong)ring->d);
    fmpz_t inverse;
    fmpz_init_set_si(inverse, ring->d);
    fmpz_invmod(inverse, inverse, ring->pk);
    for (int j = 0; j < s->m && !gal_stopped(s->ctx); j++)
    {
        gal_ring_get_poly(b, s->lift->root + (first + j) * ring->size, ring);
        for (slong u = 0; u < FLINT_MIN(ring->d, traces->length); u++)
        {
            fmpz *entry = fmpz_mat_entry(s->targets, j, u);
            _fmpz_vec_dot(entry, b->coeffs, traces->coeffs + u,
                          FLINT_MIN(b->length, traces->length - u));
            fmpz_mul(entry, entry, inverse);
            fmpz_mod(entry, entry, ring->pk);
        }
    }
    fmpz_clear(inverse);
    fmpz_poly_clear(traces);
    fmpz_poly_clear(b);
}

/* The sum of the conjugates of a along a cycle of length l is l Tr(a) / d. */
static void set_quotients(gal_maps *s)
{
    const gal_ring *ring = &s->lift->ring;
    mp_limb_t *row = GAL_NEW(mp_limb_t, s->n * ring->size);
    fmpz_poly_t q;
    fmpz_poly_init(q);
    for (slong c = 0; c < s->cycles && !gal_stopped(s->ctx); c++)
    {
        gal_root_quotient(row, s->f, s->lift->root + s->start[c] * ring->size, ring);
        for (slong j = 0; j < s->n; j++)
        {
            gal_ring_get_poly(q, row + j * ring->size, ring);
            for (slong u = 0; u < q->length; u++)
                fmpz_mul_si(fmpz_mat_entry(s->quotients, c * ring->d + u, j), q->coeffs + u,
                            s->start[c + 1] - s->start[c]);
        }
    }
    fmpz_poly_clear(q);
    flint_free(row);
}

bool gal_maps_start(gal_maps *s, ulong p)
{
    forget(s);
    gal_embeddings_clear(&s->found);
    s->maps.count = s->gens.count = 0;
    s->taken = GAL_NEW(bool, s->m);
    s->frobenius = GAL_NEW(gal_pt, s->m);
    s->found.image = GAL_NEW(fmpq_poly_struct, s->m);
    gal_roots_init(&s->roots, (fmpz_poly_struct[]){*s->f, *s->g}, s->same ? 1 : 2, p);
    s->start = GAL_NEW(int, s->n + 1);
    s->cycles = 0;
    for (int x = 0; x < s->n; x++)
        if (s->roots.frobenius[x] <= x)
            s->start[++s->cycles] = x + 1;
    fmpz_mat_init(s->targets, s->m, s->roots.d);
    fmpz_mat_init(s->quotients, (slong)s->cycles * s->roots.d, s->n);
    s->bits =
        FLINT_ABS(fmpz_poly_max_bits(s->f)) + (slong)(gal_root_bits(s->g) + 2 * log2(s->n + 1)) + 1;
    s->lift = gal_roots_lift(&s->roots, s->bits + GAL_SPARE_BITS, s->ctx);
    if (!s->lift)
        return false;
    int first = s->same ? 0 : s->n;
    for (int j = 0; j < s->m; j++)
        s->frobenius[j] = (gal_pt)(s->roots.frobenius[first + j] - first);
    set_targets(s, first);
    set_quotients(s);
    if (s->same)
    {
        gal_pt identity[s->n];
        gal_perm_identity(identity, s->n);
        fmpq_poly_set_coeff_si(keep(s, identity), 1, 1);
    }
    return s->ctx->status == GAL_OK;
}

/* Returns false unless the coefficients are within the bound. */
static bool interpolate(fmpz_poly_t out, const gal_pt *map, const gal_maps *s)
{
    slong d = s->roots.d;
    fmpz_poly_fit_length(out, s->n);
    for (slong i = 0; i < s->cycles * d; i++)
        _fmpz_vec_scalar_addmul_fmpz(out->coeffs, fmpz_mat_entry(s->quotients, i, 0), s->n,
                                     fmpz_mat_entry(s->targets, map[s->start[i / d]], i % d));
    _fmpz_poly_set_length(out, s->n);
    fmpz_poly_scalar_smod_fmpz(out, out, s->lift->ring.pk);
    _fmpz_poly_normalise(out);
    return FLINT_ABS(fmpz_poly_max_bits(out)) <= s->bits;
}

static void divide(fmpq_poly_t h, fmpz_poly_t numerator, gal_maps *s)
{
    if (!s->divider.f)
        gal_divider_init(&s->divider, s->f, s->ctx);
    fmpz_mat_t row;
    fmpz_mat_init(row, 1, s->n);
    _fmpz_vec_swap(fmpz_mat_entry(row, 0, 0), numerator->coeffs, numerator->length);
    gal_divide_rows(h, row, &s->divider);
    fmpz_mat_clear(row);
}

static bool root_of_map(fmpq_poly_t h, const gal_pt *map, bool prove, gal_maps *s)
{
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    bool found = interpolate(numerator, map, s) &&
                 (!prove || gal_proves_root(s->f, s->g, map, &s->roots, s->ctx));
    if (found)
        divide(h, numerator, s);
    fmpz_poly_clear(numerator);
    return found;
}

/* A product of automorphisms is one, so its interpolation needs no further proof. */
static void close_group(gal_maps *s)
{
    gal_pt product[s->n];
    for (int i = 0; i < s->maps.count; i++)
        for (int j = 0; j < s->gens.count && !gal_stopped(s->ctx); j++)
        {
            gal_perm_mul(product, gal_row_list_at(&s->maps, i), gal_row_list_at(&s->gens, j), s->n);
            if (!s->taken[product[0]] && !root_of_map(keep(s, product), product, false, s))
                gal_fail(s->ctx, GAL_EINTERNAL, "internal error: an automorphism is not integral");
        }
}

/* The roots of g differ modulo p, so a root h that is congruent to the map induces the map. */
bool gal_maps_offer(gal_maps *s, const gal_pt *map)
{
    fmpq_poly_t h;
    fmpq_poly_init(h);
    bool proved = !s->taken[map[0]] && root_of_map(h, map, true, s);
    if (proved)
        fmpq_poly_swap(keep(s, map), h);
    if (proved && s->same)
    {
        gal_row_list_push(&s->gens, map);
        close_group(s);
    }
    fmpq_poly_clear(h);
    return proved;
}
