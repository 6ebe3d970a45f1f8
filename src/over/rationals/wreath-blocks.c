/* wreath-blocks.c: the blocks and the subfield of a large wreath product, from the roots or from a
   symmetry of the input. */
#include <math.h>

#include "over/rationals/wreath.h"
#include "subfields/subfields.h"

/* The primes that are tried for a numbering, for each block. About one in 2 m serves. */
#define PRIMES_A_BLOCK 12

/* Other commands find the roots at that prime, so its order on the blocks stays moderate. */
#define ORDER_A_BLOCK 3

/* ---- From the roots ---- */

/* The leading coefficient times the product of the y - v over the blocks. v is the sum of a block's
   roots a, or in a later round the product of the a + round - 1. */
static void block_polynomial(fmpz_poly_t g, const gal_wreath *w, int round)
{
    double each = round == 0 ? log2(w->k + 1) : 1 + w->k * log2(round);
    const fmpz_poly_struct *f = w->normal->original;
    double bits = gal_measure_bits(f);
    /* A sum is also bounded by the largest root. */
    if (round == 0)
        bits = fmin(bits, (double)fmpz_bits(fmpz_poly_lead(f)) + w->m * gal_rough_root_bits(f));
    const gal_lift *lift = gal_roots_lift(w->roots, (slong)(bits + w->m * each) + 3, w->ctx);
    if (!lift)
        return;
    const gal_ring *ring = &lift->ring;
    mp_limb_t *root = gal_unscaled_roots(w->normal, lift);
    mp_limb_t *value = GAL_NEW(mp_limb_t, (w->m + 1) * ring->size);
    mp_limb_t *term = value + w->m * ring->size;
    int *block = GAL_NEW(int, w->roots->n + w->m);
    int *frobenius = block + w->roots->n;
    for (int x = 0; x < w->roots->n; x++)
        block[w->blocks.data[x]] = x / w->k;
    for (slong j = 0; j < w->m; j++)
    {
        const gal_frame *frame = gal_frames_at(&w->blocks, (int)j);
        mp_limb_t *v = value + j * ring->size;
        frobenius[j] = block[w->roots->frobenius[frame[0]]];
        gal_ring_set_si(v, round > 0, ring);
        for (int a = 0; a < w->k; a++)
        {
            gal_ring_set_si(term, FLINT_MAX(round - 1, 0), ring);
            gal_ring_add(term, term, root + frame[a] * ring->size, ring);
            (round == 0 ? gal_ring_add : gal_ring_mul)(v, v, term, ring);
        }
    }
    gal_ring_product(g, value, frobenius, w->m, ring, w->ctx);
    fmpz_poly_scalar_mul_fmpz(g, g, fmpz_poly_lead(w->normal->original));
    gal_ring_shorten(g, ring);
    flint_free(block);
    flint_free(value);
    flint_free(root);
}

/* Takes the polynomial over. */
static bool set_subfield(gal_wreath *w, fmpz_poly_t g)
{
    if (w->ctx->status == GAL_OK && gal_normal_init(&w->subfield, g, w->ctx) == GAL_OK)
        gal_normal_take_inspection(&w->top, &w->subfield);
    fmpz_poly_clear(g);
    return w->ctx->status == GAL_OK;
}

/* The first round in which the values differ gives the subfield. */
bool gal_wreath_from_roots(gal_wreath *w, const gal_partition *system)
{
    int n = w->roots->n;
    w->m = gal_partition_classes(system, n);
    w->k = n / w->m;
    w->blocks = gal_frames_empty(w->k);
    for (int j = 0; j < w->m; j++)
    {
        gal_frame *frame = gal_frames_push(&w->blocks, NULL);
        for (int x = 0; x < n; x++)
            if (system[x] == j)
                *frame++ = (gal_pt)x;
    }
    fmpz_poly_t g;
    fmpz_poly_init(g);
    for (int round = 0; !gal_stopped(w->ctx); round++)
    {
        block_polynomial(g, w, round);
        if (w->ctx->status == GAL_OK && fmpz_poly_is_squarefree(g))
            break;
    }
    return set_subfield(w, g);
}

/* The square of the product of the differences within the blocks, times an even power of the
   leading coefficient. Its degree in each root is 2 (k - 1). */
void gal_wreath_discriminant(fmpz_t square, const gal_wreath *w)
{
    if (!w->roots)
    {
        gal_discriminant_class(square, w->normal->original);
        return;
    }
    double bits = (w->k - 1) * (2 * gal_measure_bits(w->normal->original) + w->roots->n);
    const gal_lift *lift = gal_roots_lift(w->roots, (slong)bits + 3, w->ctx);
    if (!lift)
        return;
    const gal_ring *ring = &lift->ring;
    mp_limb_t *root = gal_unscaled_roots(w->normal, lift);
    mp_limb_t *product = GAL_NEW(mp_limb_t, 2 * ring->size);
    mp_limb_t *difference = product + ring->size;
    fmpz_pow_ui(square, fmpz_poly_lead(w->normal->original), (ulong)w->k - 1);
    gal_ring_set_fmpz(product, square, ring);
    for (int x = 0; x < w->roots->n; x++)
        for (int y = x - x % w->k; y < x; y++)
        {
            gal_ring_sub(difference, root + w->blocks.data[x] * ring->size,
                         root + w->blocks.data[y] * ring->size, ring);
            gal_ring_mul(product, product, difference, ring);
        }
    gal_ring_mul(product, product, product, ring);
    if (!gal_ring_get_integer(square, product, ring))
        gal_fail(w->ctx, GAL_EINTERNAL, "internal error: a discriminant is no integer");
    flint_free(product);
    flint_free(root);
}

/* ---- From a symmetry ---- */

bool gal_wreath_from_symmetry(gal_wreath *w)
{
    const fmpz_poly_struct *f = w->normal->original;
    w->k = 2;
    w->m = (int)fmpz_poly_degree(f) / 2;
    fmpz_poly_t g;
    fmpz_poly_init(g);
    if (gal_halve_degree(g, f))
        return set_subfield(w, g);
    fmpz_poly_clear(g);
    return false;
}

/* If each cycle of blocks is one cycle of roots, the partner of a root is half a turn away. Two
   fixed roots are partners too, if there are no others. */
static bool set_pairs(gal_wreath *w, const gal_cycle_type *type, const gal_cycle_type *on_blocks)
{
    int fixed = 0;
    while (fixed < type->cycles && type->length[fixed] == 1)
        fixed++;
    if (fixed > 2 || type->cycles != on_blocks->cycles + fixed / 2)
        return false;
    w->blocks = gal_frames_empty(2);
    if (fixed)
        gal_frames_push(&w->blocks, (gal_pt[]){0, 1});
    for (int i = fixed, first = fixed; i < type->cycles; first += type->length[i++])
        for (int half = type->length[i] / 2, x = first; x < first + half; x++)
            gal_frames_push(&w->blocks, (gal_pt[]){(gal_pt)x, (gal_pt)(x + half)});
    return true;
}

ulong gal_wreath_number_pairs(gal_wreath *w)
{
    const gal_normal *normal = w->normal;
    gal_inspection whole;
    gal_inspection_init(&whole, normal->product, false);
    w->top.next_prime = FLINT_MAX(w->top.next_prime, w->ctx->least_prime);
    ulong most = (ulong)FLINT_MIN(ORDER_A_BLOCK * w->m, GAL_MOST_RESIDUE_DEGREE / 2);
    ulong prime = 0;
    for (int i = 0; i < PRIMES_A_BLOCK * w->m && !prime; i++)
    {
        if (i == w->top.count && gal_inspect(&w->top, 1, w->ctx) != GAL_OK)
            break;
        const gal_cycle_type *on_blocks = w->top.type + i;
        if (on_blocks->order > most || !gal_may_number_roots(on_blocks->p, normal, w->ctx))
            continue;
        const gal_cycle_type *type = gal_inspect_prime(&whole, on_blocks->p, w->ctx);
        if (type && set_pairs(w, type, on_blocks))
            prime = type->p;
    }
    gal_inspection_clear(&whole);
    return prime;
}
