/* simplify.c: a short polynomial for a function field.

   At a huge integer T, the size of an algebraic integer shows its degree in t first, and its
   coefficients next. So a short polynomial for the number field at T suggests one over Q(t), by its
   digits in base T. That is taken if it is shorter, and proved to define the same field. */
#include "numbers/reduce/reduce.h"
#include "over/parameter/cover.h"
#include <flint/fmpq_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/fmpz_vec.h>

/* The number field may have more integers than the function field gives it, so several T are tried.
 */
#define ATTEMPTS 3

/* The bits of T beyond twice those of a coefficient. */
#define SPARE_BITS 40

static size_t printed_length(const gal_tpoly *f)
{
    gal_text text = {0};
    gal_tpoly_print(&text, f, NULL);
    size_t length = text.length;
    gal_text_clear(&text);
    return length;
}

static bool is_shorter(const gal_tpoly *a, const gal_tpoly *b)
{
    slong excess = gal_tpoly_degree(a) - gal_tpoly_degree(b);
    return excess != 0 ? excess < 0 : printed_length(a) < printed_length(b);
}

/* The polynomial of at most this degree, with small fractions as coefficients, that has the value
   at the prime. */
static bool read_fractions(fmpq_poly_t out, const fmpz_t value, const fmpz_t prime, slong degree)
{
    fmpq_t rest;
    fmpq_t digit;
    fmpz_t residue;
    fmpq_init(rest);
    fmpq_init(digit);
    fmpz_init(residue);
    fmpz_set(fmpq_numref(rest), value);
    for (slong j = 0; j <= degree && !fmpq_is_zero(rest) && fmpq_mod_fmpz(residue, rest, prime) &&
                      fmpq_reconstruct_fmpz(digit, residue, prime);
         j++)
    {
        fmpq_poly_set_coeff_fmpq(out, j, digit);
        fmpq_sub(rest, rest, digit);
        fmpq_div_fmpz(rest, rest, prime);
    }
    bool small = fmpq_is_zero(rest);
    fmpz_clear(residue);
    fmpq_clear(digit);
    fmpq_clear(rest);
    return small;
}

/* Shifts the roots of a monic polynomial over Q[t] so that their sum is 0. */
static void centre(fmpq_poly_struct *coeff, slong n)
{
    fmpq_poly_t shift;
    fmpq_poly_init(shift);
    fmpq_poly_scalar_div_si(shift, coeff + n - 1, -n);
    for (slong i = 0; i < n; i++)
        for (slong j = n - 1; j >= i; j--)
            fmpq_poly_addmul(coeff + j, coeff + j + 1, shift);
    fmpq_poly_clear(shift);
}

/* Replaces best by the monic form over Z[t] of an irreducible polynomial, if that is shorter. */
static void offer(gal_tpoly *best, const fmpq_poly_struct *coeff, slong n, gal_ctx *ctx)
{
    fmpz_t den;
    fmpz_init_set_ui(den, 1);
    for (slong i = 0; i <= n; i++)
        fmpz_lcm(den, den, coeff[i].den);
    gal_tpoly f = {0};
    gal_tpoly_reset(&f, n + 1);
    for (slong i = 0; i <= n; i++)
    {
        fmpq_poly_get_numerator(f.coeff + i, coeff + i);
        fmpz_poly_scalar_mul_fmpz(f.coeff + i, f.coeff + i, den);
        fmpz_poly_scalar_divexact_fmpz(f.coeff + i, f.coeff + i, coeff[i].den);
    }
    gal_cover cover;
    if (gal_cover_init(&cover, &f, ctx) == GAL_OK && is_shorter(&cover.monic, best))
        gal_tpoly_set(best, &cover.monic);
    gal_cover_clear(&cover);
    gal_tpoly_clear(&f);
    fmpz_clear(den);
}

static bool is_irreducible(const fmpz_poly_t f, gal_ctx *ctx)
{
    gal_normal normal;
    bool irreducible = gal_normal_init(&normal, f, ctx) == GAL_OK && normal.count == 1 &&
                       normal.product->length == f->length;
    gal_normal_clear(&normal);
    return irreducible;
}

/* Shortens a specialisation at the point. If its polynomial f is given, the repeated factors of the
   discriminant tell where there are more integers. */
static bool reduce_at(fmpz_poly_t special, const gal_tpoly *f, const fmpz_t point, gal_ctx *ctx)
{
    fmpz_poly_t other;
    fmpz_poly_factor_t parts;
    fmpz_poly_init(other);
    fmpz_poly_factor_init(parts);
    if (f)
        gal_tpoly_discriminant(other, f, ctx);
    if (other->length > 1)
        fmpz_poly_factor_squarefree(parts, other);
    fmpz *value = _fmpz_vec_init(parts->num + 1);
    gal_divisors hints = {value, 0};
    for (slong i = 0; i < parts->num; i++)
        if (parts->exp[i] > 1)
            fmpz_poly_evaluate_fmpz(value + hints.count++, parts->p + i, point);
    bool found = ctx->status == GAL_OK &&
                 gal_reduce_with_divisors(special, other, special, hints, GAL_REDUCE_ALWAYS, ctx);
    _fmpz_vec_clear(value, parts->num + 1);
    fmpz_poly_factor_clear(parts);
    fmpz_poly_clear(other);
    return found;
}

bool gal_suggest_shorter(gal_tpoly *best, const gal_shortening *how, gal_ctx *ctx)
{
    slong n = best->length - 1;
    fmpz_t point;
    fmpz_poly_t special;
    fmpz_init_set_ui(point, gal_mix((uint64_t)how->attempt + 1) >> (64 - SPARE_BITS));
    fmpz_poly_init(special);
    fmpz_setbit(point, (ulong)how->point_bits);
    gal_tpoly_at(special, best, point);
    bool promising = gal_reduce_cost(special) <= how->budget;
    if (promising)
    {
        fmpz_nextprime(point, point, 0);
        gal_tpoly_at(special, best, point);
        promising = is_irreducible(special, ctx) &&
                    reduce_at(special, how->thorough ? best : NULL, point, ctx);
    }
    fmpq_poly_struct *coeff = GAL_NEW(fmpq_poly_struct, n + 1);
    bool small = promising;
    for (slong i = 0; i <= n; i++)
    {
        fmpq_poly_init(coeff + i);
        small =
            small && read_fractions(coeff + i, special->coeffs + i, point, gal_tpoly_degree(best));
    }
    if (small)
    {
        offer(best, coeff, n, ctx);
        centre(coeff, n);
        offer(best, coeff, n, ctx);
    }
    for (slong i = 0; i <= n; i++)
        fmpq_poly_clear(coeff + i);
    flint_free(coeff);
    fmpz_poly_clear(special);
    fmpz_clear(point);
    return promising;
}

bool gal_same_function_field(const gal_tpoly *f, const gal_tpoly *g, gal_ctx *ctx)
{
    gal_cover cover[2];
    gal_cover_embeddings list = {0};
    gal_cover_init(cover, f, ctx);
    gal_cover_init(cover + 1, g, ctx);
    bool same = ctx->status == GAL_OK &&
                gal_cover_embeddings_init(&list, cover, cover + 1, ctx) == GAL_OK &&
                list.isomorphic;
    gal_cover_embeddings_clear(&list);
    gal_cover_clear(cover + 1);
    gal_cover_clear(cover);
    return same;
}

/* A limit that only the proof meets leaves f as it is. */
void gal_tpoly_simplify(gal_tpoly *f, double budget, gal_ctx *ctx)
{
    if (gal_stopped(ctx))
        return;
    gal_text *explain = ctx->explain;
    ctx->explain = NULL;
    gal_tpoly best = {0};
    gal_tpoly_set(&best, f);
    gal_shortening how = {.thorough = true, .budget = budget};
    for (bool more = true; more && how.attempt < ATTEMPTS && !gal_stopped(ctx); how.attempt++)
    {
        how.point_bits = 2 * (slong)gal_tpoly_bits(&best) + SPARE_BITS;
        more = gal_suggest_shorter(&best, &how, ctx);
    }
    bool shorter = is_shorter(&best, f) && gal_same_function_field(f, &best, ctx);
    if (ctx->status == GAL_ELIMIT)
        ctx->status = GAL_OK;
    ctx->explain = explain;
    if (shorter)
    {
        gal_tpoly_set(f, &best);
        gal_explain(ctx, "A shorter polynomial is proved to define the same field.");
    }
    gal_tpoly_clear(&best);
}
