/* wreath-product.c: S_k wr S_m and its subgroups of index 2 and 4, from the cycle types on the
   roots and on the one subfield. No stabiliser chain is made. docs/contributor/proofs.md has the
   theorem.
 */
#include "over/rationals/wreath.h"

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
    OUTER = 2,
    ALL_CHARACTERS = 14,
    ALL_VALUES = 15
};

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
static void note_signs(gal_wreath *w, const gal_cycle_type *type, const gal_cycle_type *on_blocks)
{
    unsigned outer = (unsigned)(w->m - on_blocks->cycles) % 2;
    unsigned inner = (unsigned)(w->k * w->m - type->cycles + w->k * (int)outer) % 2;
    w->moving |= inner << INNER | outer << OUTER | (inner ^ outer) << (INNER | OUTER);
}

/* Returns the prime that shows the kernel to be large, or 0. A few more primes go to the signs. */
static ulong kernel_witness(gal_wreath *w, gal_inspection *inspection)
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
        const gal_cycle_type *on_blocks = gal_inspect_prime(&top, type->p, w->ctx);
        if (!on_blocks)
            continue;
        note_signs(w, type, on_blocks);
        giant = giant || gal_inspection_has_giant_blocks(inspection, w->k);
        if (!witness && gal_has_uneven_signs(type, on_blocks, w->k, w->m))
            witness = type->p;
        if (witness && giant)
            spare = w->moving == ALL_CHARACTERS ? 0 : spare - 1;
    }
    gal_inspection_clear(&top);
    return giant && w->ctx->status == GAL_OK ? witness : 0;
}

/* The characters that no prime has moved are decided by their discriminants. */
static bool decide_characters(gal_wreath *w)
{
    bool needs_inner = !(w->moving >> INNER & 1) || !(w->moving >> (INNER | OUTER) & 1);
    bool needs_outer = !(w->moving >> OUTER & 1) || !(w->moving >> (INNER | OUTER) & 1);
    if (needs_inner && w->k > MOST_SIZE_FOR_SQUARES)
        return false;
    fmpz *square = _fmpz_vec_init(4);
    if (needs_inner)
        gal_wreath_discriminant(square + INNER, w);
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
static void push_map(gal_perms *gens, const gal_wreath *w, const gal_perm *inner, int moved,
                     const gal_perm *outer)
{
    gal_perm *g = gal_perms_push(gens, NULL);
    for (int j = 0; j < w->m; j++)
        for (int a = 0; a < w->k; a++)
            g[gal_frames_at(&w->blocks, j)[a]] =
                gal_frames_at(&w->blocks, outer ? outer[j] : j)[j < moved ? inner[a] : a];
}

/* Those of the derived group, and an element for each pair of values that the characters take. */
static void set_generators(gal_perms *gens, const gal_wreath *w, unsigned values)
{
    gal_pt swap[FLINT_MAX(w->k, w->m)];
    gal_perm_identity(swap, FLINT_MAX(w->k, w->m));
    swap[0] = 1;
    swap[1] = 0;
    *gens = gal_perms_empty(w->k * w->m);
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
    for (int v = 1; v < (values == ALL_VALUES ? 3 : 4); v++)
        if (values >> v & 1)
            push_map(gens, w, swap, v & INNER, v & OUTER ? swap : NULL);
}

static void describe(gal_answer *answer, const gal_wreath *w)
{
    unsigned values = ALL_VALUES;
    for (int c = 1; c < 4; c++)
        for (int v = 1; v < 4 && !(w->moving >> c & 1); v++)
            values &= ~((unsigned)__builtin_parity((unsigned)(c & v)) << v);
    answer->degree = w->k * w->m;
    set_generators(&answer->gens, w, values);
    fmpz_fac_ui(answer->order, (ulong)w->k);
    fmpz_pow_ui(answer->order, answer->order, (ulong)w->m);
    fmpz_fac_ui(answer->wreath_order, (ulong)w->m);
    fmpz_mul(answer->wreath_order, answer->wreath_order, answer->order);
    fmpz_divexact_ui(answer->order, answer->wreath_order, 4 / (ulong)__builtin_popcount(values));
    gal_wreath_name(&answer->name, w->k, w->m, values >> INNER & 1, !(w->moving >> OUTER & 1),
                    values != (1 | 1 << (INNER | OUTER)));
    answer->transitive = answer->proved = answer->even = true;
    answer->solvable = w->k < 5 && w->m < 5;
    for (int i = 0; i < answer->gens.count; i++)
        answer->even &= gal_perm_is_even(gal_perms_at(&answer->gens, i), answer->degree);
}

static void tell(const gal_answer *answer, const gal_wreath *w, ulong witness)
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

/* Returns the prime that shows the group to hold the derived subgroup, with the characters decided;
   or 0. */
static ulong prove(gal_wreath *w, gal_inspection *inspection)
{
    if (!w->top.giant)
        gal_inspect(&w->top, PRIMES_FOR_TOP, w->ctx);
    ulong witness = w->top.giant ? kernel_witness(w, inspection) : 0;
    return witness && decide_characters(w) ? witness : 0;
}

/* Answers if there is a witness, and releases w. */
static bool conclude(gal_answer *answer, gal_wreath *w, ulong witness)
{
    if (witness)
    {
        describe(answer, w);
        tell(answer, w, witness);
    }
    gal_inspection_clear(&w->top);
    gal_normal_clear(&w->subfield);
    gal_frames_clear(&w->blocks);
    return witness != 0;
}

bool gal_large_wreath_product(gal_answer *answer, gal_inspection *inspection, gal_roots *roots,
                              const gal_partition *system, gal_ctx *ctx)
{
    gal_wreath w = {.normal = &answer->normal, .roots = roots, .ctx = ctx};
    return conclude(answer, &w, gal_wreath_from_roots(&w, system) ? prove(&w, inspection) : 0);
}

bool gal_large_signed_group(gal_answer *answer, gal_inspection *inspection, gal_ctx *ctx)
{
    gal_wreath w = {.normal = &answer->normal, .ctx = ctx};
    ulong witness = gal_wreath_from_symmetry(&w) ? prove(&w, inspection) : 0;
    answer->prime = witness ? gal_wreath_number_pairs(&w) : 0;
    if (answer->prime)
        gal_explain(ctx, "The polynomial is even or reciprocal, so its roots come in pairs.");
    return conclude(answer, &w, answer->prime ? witness : 0);
}
