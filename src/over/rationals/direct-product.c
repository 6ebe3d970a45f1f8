/* direct-product.c: reducible input of a large degree, whose factors have groups that need no
   roots, and independent signs. docs/contributor/proofs.md has the theorem. */
#include "over/rationals/rationals.h"
#include <flint/ulong_extras.h>

/* The primes for a factor to show the alternating group, and for the signs to show their rank. */
#define PRIMES_FOR_GIANT 128
#define PRIMES_FOR_SIGNS 64
#define FIRST_SIGN_PRIME (UWORD(1) << 24)

/* From this degree on, the alternating group is simple and not abelian. */
#define LEAST_SIMPLE 5

static int degree_of(const gal_normal *normal, int i)
{
    return (int)fmpz_poly_degree(normal->factor + i);
}

/* ---- One factor ---- */

static bool keeps_roots_apart(const fmpz_poly_t f, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    bool apart = nmod_poly_is_squarefree(residue);
    nmod_poly_clear(residue);
    return apart;
}

/* The pairs of roots are told by the cycles of Frobenius alone, so the other factors leave their
   numbering as it is. The prime must only suit those too. */
static bool by_symmetry(gal_answer *part, const gal_normal *whole, gal_ctx *ctx)
{
    ulong least = ctx->least_prime;
    ctx->least_prime = FLINT_MAX(least, (ulong)whole->product->length);
    bool found = true;
    for (bool fits = false; found && !fits; ctx->least_prime = part->prime + 1)
    {
        gal_perms_clear(&part->gens);
        gal_text_clear(&part->name);
        gal_inspection inspection;
        gal_inspection_init(&inspection, part->normal.product, true);
        found = gal_large_signed_group(part, &inspection, ctx);
        gal_inspection_clear(&inspection);
        fits = found && keeps_roots_apart(whole->product, part->prime);
    }
    ctx->least_prime = least;
    return found;
}

/* Gives up early where blocks stay possible. */
static bool by_giant(gal_answer *part, gal_ctx *ctx)
{
    gal_inspection inspection;
    gal_inspection_init(&inspection, part->normal.product, true);
    inspection.shorter = part->normal.original;
    int n = inspection.n;
    if (n > 2)
        gal_inspect(&inspection, PRIMES_FOR_GIANT / 8, ctx);
    if (!inspection.giant && gal_inspection_is_primitive(&inspection))
        gal_inspect(&inspection, PRIMES_FOR_GIANT, ctx);
    bool giant = n <= 2 || inspection.giant;
    if (giant)
        gal_answer_giant(part, n, n == 1 || gal_inspection_is_even(&inspection));
    gal_inspection_clear(&inspection);
    return giant;
}

/* Only a factor whose companions are at most quadratic may be a wreath product. */
static bool find_part(gal_answer *part, const gal_normal *whole, int i, gal_ctx *ctx)
{
    part->normal = *whole;
    part->normal.count = 1;
    part->normal.original += i;
    part->normal.factor += i;
    *part->normal.product = *part->normal.factor;
    bool alone = i == whole->count - 1 && degree_of(whole, i - 1) <= 2;
    bool found =
        (alone && degree_of(whole, i) > GAL_LABELLED_UP_TO && by_symmetry(part, whole, ctx)) ||
        by_giant(part, ctx);
    part->normal = (gal_normal){0};
    return found && ctx->status == GAL_OK;
}

/* ---- Common quotients ---- */

/* The simple quotient of A_n is A_n, or for n = 3 and 4 it is C_3. The factors rise in degree. */
static bool share_alternating(const gal_answer *part, int count)
{
    for (int i = 0, last = 0; i < count; i++)
        if (part[i].even && part[i].degree > 2)
        {
            int quotient = part[i].degree < LEAST_SIMPLE ? 3 : part[i].degree;
            if (quotient == last)
                return true;
            last = quotient;
        }
    return false;
}

/* Whether Frobenius is odd on the roots of g. False if the prime does not tell. */
static bool read_sign(gal_pt *odd, const fmpz_poly_t g, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, g);
    ulong discriminant = residue->length == g->length ? nmod_poly_discriminant(residue) : 0;
    nmod_poly_clear(residue);
    *odd = n_jacobi((slong)discriminant, p) < 0;
    return discriminant != 0;
}

static bool signs_have_rank(const fmpz_poly_struct *g, int count, int rank, gal_ctx *ctx)
{
    gal_vectors signs = gal_vectors_empty(count);
    gal_pt relation[count + 1];
    ulong p = FIRST_SIGN_PRIME;
    for (int i = 0; i < PRIMES_FOR_SIGNS + rank && signs.count < rank && !gal_stopped(ctx); i++)
    {
        p = n_nextprime(p, 1);
        gal_pt *row = gal_vectors_push(&signs, NULL);
        bool tells = true;
        for (int j = 0; j < count && tells; j++)
            tells = read_sign(row + j, g + j, p);
        signs.count -= !tells || gal_dependency(relation, &signs);
    }
    bool reached = signs.count == rank;
    gal_vectors_clear(&signs);
    return reached;
}

/* A symmetric group has one sign, and the wreath product a second, on its pairs. Each halving of
   the order has made one of their products trivial. */
static bool are_independent(const gal_answer *part, const gal_normal *normal, gal_ctx *ctx)
{
    fmpz_poly_struct *g = gal_polys_new(normal->count + 1);
    int count = 0, lost = 0;
    for (int i = 0; i < normal->count; i++)
    {
        if (part[i].degree > 1)
            fmpz_poly_set(g + count++, normal->original + i);
        if (!part[i].primitive)
            gal_halve_degree(g + count++, normal->original + i);
        lost += (int)(fmpz_bits(part[i].wreath_order) - fmpz_bits(part[i].order));
    }
    bool independent = signs_have_rank(g, count, count - lost, ctx);
    gal_polys_free(g, normal->count + 1);
    return independent;
}

/* ---- The product ---- */

static void multiply_parts(gal_answer *answer, gal_answer *part)
{
    int n = answer->degree = (int)fmpz_poly_degree(answer->normal.product);
    answer->gens = gal_perms_empty(n);
    answer->factor = GAL_NEW(gal_factor_answer, answer->normal.count);
    answer->proved = answer->even = true;
    fmpz_one(answer->order);
    for (int i = 0, first = 0; i < answer->normal.count; first += part[i++].degree)
    {
        for (int j = 0; j < part[i].gens.count && part[i].degree > 1; j++)
            gal_push_shifted(&answer->gens, gal_perms_at(&part[i].gens, j), part[i].degree, first);
        fmpz_mul(answer->order, answer->order, part[i].order);
        if (part[i].degree > 1)
            gal_name_times(&answer->name, &part[i].name);
        answer->even &= part[i].even;
        answer->prime = FLINT_MAX(answer->prime, part[i].prime);
        answer->factor[i] = (gal_factor_answer){part[i].degree, part[i].label, part[i].name};
        part[i].name = (gal_text){0};
    }
}

static void tell(const gal_answer *answer, gal_ctx *ctx)
{
    for (int i = 0; i < answer->normal.count; i++)
        if (answer->factor[i].degree > 2)
            gal_explain(ctx,
                        "Cycle types and discriminants show that the factor of degree %d has "
                        "the group %s.",
                        answer->factor[i].degree, answer->factor[i].name.data);
    gal_explain(ctx, "The groups of the factors could share only signs, and the signs of Frobenius "
                     "elements show that they share none.");
    gal_explain(ctx, "So the group is %s, of order %Z.", answer->name.data, answer->order);
}

bool gal_large_direct_product(gal_answer *answer, gal_ctx *ctx)
{
    const gal_normal *normal = &answer->normal;
    gal_answer *part = GAL_NEW(gal_answer, normal->count);
    gal_text *account = ctx->explain;
    ctx->explain = NULL;
    bool found = degree_of(normal, normal->count - 1) >= LEAST_SIMPLE;
    for (int i = 0; i < normal->count && found; i++)
        found = find_part(part + i, normal, i, ctx);
    found = found && !share_alternating(part, normal->count) && are_independent(part, normal, ctx);
    ctx->explain = account;
    if (found)
    {
        multiply_parts(answer, part);
        tell(answer, ctx);
    }
    for (int i = 0; i < normal->count; i++)
        gal_answer_clear(part + i);
    flint_free(part);
    return found;
}
