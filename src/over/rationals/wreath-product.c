/* wreath-product.c: S_k wr S_m and its subgroups of index 2 and 4, from the cycle types on the
   roots and on the one subfield. No stabiliser chain is made. docs/contributor/proofs.md has the
   theorem.
 */
#include <math.h>

#include "over/rationals/rationals.h"

/* The primes that may go by without a witness: for the blocks' group, and for the kernel. */
#define PRIMES_FOR_TOP 40
#define PRIMES_FOR_KERNEL 100

/* Up to this block size the relative discriminant is computed, when no prime decides it. */
#define MOST_SIZE_FOR_SQUARES 8

/* The characters of order 2, as bits: the product of the signs within the blocks, and the sign on
   the blocks. A set of them, or of their pairs of values, is a mask of four bits. */
enum
{
    INNER = 1,
    OUTER = 2
};

typedef struct
{
    const gal_normal *normal;
    gal_roots *roots;
    gal_ctx *ctx;
    int k, m;
    gal_frames blocks;
    gal_normal subfield;
    gal_inspection top;
    unsigned moving; /* the characters that some Frobenius element does not fix */
} wreath;

/* ---- Exact numbers from the roots ---- */

/* Bounds log2 of the Mahler measure of the input. */
static double measure_bits(const wreath *w)
{
    return (double)FLINT_ABS(fmpz_poly_max_bits(w->normal->original)) + log2(w->roots->n + 1) / 2;
}

/* The leading coefficient times the product of the y - v over the blocks. v is the sum of a block's
   roots a, or in a later round the product of the a + round - 1. */
static void block_polynomial(fmpz_poly_t g, const wreath *w, int round)
{
    double each = round == 0 ? log2(w->k + 1) : 1 + w->k * log2(round);
    const gal_lift *lift =
        gal_roots_lift(w->roots, (slong)(measure_bits(w) + w->m * each) + 3, w->ctx);
    if (!lift)
        return;
    const gal_ring *ring = &lift->ring;
    mp_limb_t *root = gal_unscaled_roots(w->normal, lift);
    mp_limb_t *value = GAL_NEW(mp_limb_t, (w->m + 1) * ring->size);
    mp_limb_t *term = value + w->m * ring->size;
    int block[w->roots->n];
    int frobenius[w->m];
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
    flint_free(value);
    flint_free(root);
}

/* The first round in which the values differ gives the subfield. */
static bool find_subfield(wreath *w)
{
    fmpz_poly_t g;
    fmpz_poly_init(g);
    for (int round = 0; !gal_stopped(w->ctx); round++)
    {
        block_polynomial(g, w, round);
        if (w->ctx->status == GAL_OK && fmpz_poly_is_squarefree(g))
            break;
    }
    if (w->ctx->status == GAL_OK && gal_normal_init(&w->subfield, g, w->ctx) == GAL_OK)
        gal_normal_take_inspection(&w->top, &w->subfield);
    fmpz_poly_clear(g);
    return w->ctx->status == GAL_OK;
}

/* The square of the product of the differences within the blocks, times an even power of the
   leading coefficient. Its degree in each root is 2 (k - 1). */
static void relative_discriminant(fmpz_t square, const wreath *w)
{
    double bits = (w->k - 1) * (2 * measure_bits(w) + w->roots->n);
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

/* ---- Cycle types ---- */

bool gal_has_uneven_signs(const gal_cycle_type *type, const gal_cycle_type *on_blocks, int k, int m)
{
    if (gal_order_valuation(type, 2) <= gal_order_valuation(on_blocks, 2))
        return false;
    int swaps = gal_prime_power_cycles(type, 2);
    bool odd = (k * m - type->cycles) % 2 == 1;
    return (swaps < m && (k <= 3 || swaps % 2 == 1)) ||
           (m % 2 == 0 && odd && gal_order_valuation(on_blocks, 2) == 0);
}

/* The sign on the roots is the inner character times the k-th power of the outer one. */
static void note_signs(wreath *w, const gal_cycle_type *type, const gal_cycle_type *on_blocks)
{
    unsigned outer = (unsigned)(w->m - on_blocks->cycles) % 2;
    unsigned inner = (unsigned)(w->k * w->m - type->cycles + w->k * (int)outer) % 2;
    w->moving |= inner << INNER | outer << OUTER | (inner ^ outer) << (INNER | OUTER);
}

/* Returns the prime that shows the kernel to be large, or 0. A few more primes go to the signs. */
static ulong kernel_witness(wreath *w, gal_inspection *inspection)
{
    gal_inspection top;
    gal_inspection_init(&top, w->subfield.product, false);
    ulong witness = 0;
    bool giant = w->k <= 4;
    for (int i = 0, spare = 8; i < PRIMES_FOR_KERNEL && spare > 0; i++)
    {
        if (i == inspection->count && gal_inspect(inspection, 1, w->ctx) != GAL_OK)
            break;
        const gal_cycle_type *type = inspection->type + i;
        top.next_prime = type->p;
        if ((top.count == 0 || top.type[top.count - 1].p < type->p) &&
            gal_inspect(&top, 1, w->ctx) != GAL_OK)
            break;
        const gal_cycle_type *on_blocks = top.type + top.count - 1;
        if (on_blocks->p != type->p)
            continue;
        note_signs(w, type, on_blocks);
        giant = giant || gal_inspection_has_giant_blocks(inspection, w->k);
        if (!witness && gal_has_uneven_signs(type, on_blocks, w->k, w->m))
            witness = type->p;
        if (witness && giant)
            spare = w->moving == 14 ? 0 : spare - 1;
    }
    gal_inspection_clear(&top);
    return giant && w->ctx->status == GAL_OK ? witness : 0;
}

/* The characters that no prime has moved are decided by their discriminants. */
static bool decide_characters(wreath *w)
{
    bool needs_inner = !(w->moving >> INNER & 1) || !(w->moving >> (INNER | OUTER) & 1);
    bool needs_outer = !(w->moving >> OUTER & 1) || !(w->moving >> (INNER | OUTER) & 1);
    if (needs_inner && w->k > MOST_SIZE_FOR_SQUARES)
        return false;
    fmpz *square = _fmpz_vec_init(4);
    if (needs_inner)
        relative_discriminant(square + INNER, w);
    if (needs_outer)
        gal_discriminant_class(square + OUTER, w->subfield.original);
    fmpz_mul(square + (INNER | OUTER), square + INNER, square + OUTER);
    for (int c = 1; c < 4; c++)
        w->moving |= (unsigned)!fmpz_is_square(square + c) << c;
    _fmpz_vec_clear(square, 4);
    return w->ctx->status == GAL_OK;
}

/* ---- The group ---- */

/* Appends the map that takes the first `moved` blocks to themselves by `inner`, and then permutes
   the blocks by `outer`. Either may be NULL. */
static void push_map(gal_perms *gens, const wreath *w, const gal_perm *inner, int moved,
                     const gal_perm *outer)
{
    gal_perm *g = gal_perms_push(gens, NULL);
    for (int j = 0; j < w->m; j++)
        for (int a = 0; a < w->k; a++)
            g[gal_frames_at(&w->blocks, j)[a]] =
                gal_frames_at(&w->blocks, outer ? outer[j] : j)[j < moved ? inner[a] : a];
}

/* Those of the derived group, and an element for each pair of values that the characters take. */
static void set_generators(gal_perms *gens, const wreath *w, unsigned values)
{
    gal_pt swap[FLINT_MAX(w->k, w->m)];
    gal_perm_identity(swap, FLINT_MAX(w->k, w->m));
    swap[0] = 1;
    swap[1] = 0;
    *gens = gal_perms_empty(w->roots->n);
    for (int side = INNER; side <= OUTER; side++)
    {
        int size = side == INNER ? w->k : w->m;
        gal_perms even = gal_perms_empty(size);
        if (size > 2)
            gal_giant_generators(&even, size, true);
        for (int i = 0; i < even.count; i++)
            push_map(gens, w, gal_perms_at(&even, i), side == INNER,
                     side == OUTER ? gal_perms_at(&even, i) : NULL);
        gal_perms_clear(&even);
    }
    if (!(values >> INNER & 1))
        push_map(gens, w, swap, 2, NULL);
    for (int v = 1; v < (values == 15 ? 3 : 4); v++)
        if (values >> v & 1)
            push_map(gens, w, swap, v & INNER, v & OUTER ? swap : NULL);
}

static void describe(gal_answer *answer, const wreath *w)
{
    unsigned values = 15;
    for (int c = 1; c < 4; c++)
        for (int v = 1; v < 4 && !(w->moving >> c & 1); v++)
            values &= ~((unsigned)__builtin_parity((unsigned)(c & v)) << v);
    answer->degree = w->roots->n;
    set_generators(&answer->gens, w, values);
    fmpz_fac_ui(answer->order, (ulong)w->k);
    fmpz_pow_ui(answer->order, answer->order, (ulong)w->m);
    fmpz_fac_ui(answer->wreath_order, (ulong)w->m);
    fmpz_mul(answer->wreath_order, answer->wreath_order, answer->order);
    fmpz_divexact_ui(answer->order, answer->wreath_order, 4 / (ulong)__builtin_popcount(values));
    gal_wreath_name(&answer->name, w->k, w->m, values >> INNER & 1, !(w->moving >> OUTER & 1),
                    values != 9);
    answer->transitive = answer->proved = answer->even = true;
    answer->solvable = w->k < 5 && w->m < 5;
    for (int i = 0; i < answer->gens.count; i++)
        answer->even &= gal_perm_is_even(gal_perms_at(&answer->gens, i), answer->degree);
}

static void tell(const gal_answer *answer, const wreath *w, ulong witness)
{
    static const char *const names[] = {NULL, "The norm of the relative discriminant",
                                        "The discriminant of the subfield", "Their product"};
    gal_explain(w->ctx,
                "The group lies in S%d wr S%d, and by the cycle types it has every even "
                "permutation of the blocks, and of the roots within a block.",
                w->k, w->m);
    gal_explain(w->ctx,
                "A power of the Frobenius element of the prime %lu fixes each block, and is odd on "
                "some but not all. So the group holds the derived subgroup of that wreath product.",
                witness);
    for (int c = 1; c < 4; c++)
        gal_explain(w->ctx, "%s is %s square.", names[c], w->moving >> c & 1 ? "no" : "a");
    gal_explain(w->ctx, "So the group is %s, of order %Z.", answer->name.data, answer->order);
}

bool gal_large_wreath_product(gal_answer *answer, gal_inspection *inspection, gal_roots *roots,
                              const gal_partition *system, gal_ctx *ctx)
{
    int n = roots->n;
    wreath w = {&answer->normal, roots, ctx, .m = gal_partition_classes(system, n)};
    w.k = n / w.m;
    w.blocks = gal_frames_empty(w.k);
    for (int j = 0; j < w.m; j++)
    {
        gal_frame *frame = gal_frames_push(&w.blocks, NULL);
        for (int x = 0; x < n; x++)
            if (system[x] == j)
                *frame++ = (gal_pt)x;
    }
    if (find_subfield(&w) && !w.top.giant)
        gal_inspect(&w.top, PRIMES_FOR_TOP, ctx);
    ulong witness = w.top.giant ? kernel_witness(&w, inspection) : 0;
    bool found = witness && decide_characters(&w);
    if (found)
    {
        describe(answer, &w);
        tell(answer, &w, witness);
    }
    gal_inspection_clear(&w.top);
    gal_normal_clear(&w.subfield);
    gal_frames_clear(&w.blocks);
    return found;
}
