/* over-primefield.c: the result for input over a prime field. There the Galois group is generated
   by Frobenius, which has a cycle for each distinct irreducible factor. */
#include "api/api.h"
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_mod_poly_factor.h>

/* A larger group is described without a stabiliser chain. */
#define MOST_CHAIN_DEGREE 300

static int compare_factors(const void *a, const void *b)
{
    const fmpz_poly_struct *f = a, *g = b;
    slong i = f->length - 1;
    if (f->length != g->length)
        return f->length < g->length ? -1 : 1;
    while (i > 0 && fmpz_equal(f->coeffs + i, g->coeffs + i))
        i--;
    return fmpz_cmp(f->coeffs + i, g->coeffs + i);
}

/* Sets only the factors. */
static void factor_input(gal_normal *normal, galois_context *context)
{
    const gal_reading *reading = &context->reading;
    gal_ctx *ctx = &context->engine;
    fmpz_mod_ctx_t field;
    fmpz_mod_poly_t f;
    fmpz_mod_poly_factor_t factors;
    fmpz_mod_ctx_init(field, reading->prime);
    fmpz_mod_poly_init(f, field);
    fmpz_mod_poly_factor_init(factors, field);
    fmpz_mod_poly_set_fmpz_poly(f, reading->den_xt.coeff, field);
    if (reading->den_xt.coeff->length > 1)
        gal_fail(ctx, GAL_EINPUT, "this is a rational function, not a polynomial");
    else if (f->length == 0)
        gal_fail(ctx, GAL_EINPUT, "division by zero: the modulus divides a denominator");
    fmpz_mod_poly_set_fmpz_poly(f, reading->num_xt.coeff, field);
    if (f->length < 2)
        gal_fail(ctx, GAL_EINPUT,
                 "modulo this prime it is a constant; the degree must be at least 1");
    *context->degree = (int)FLINT_MAX(f->length - 1, 0);
    if (!gal_stopped(ctx))
    {
        fmpz_mod_poly_make_monic(f, f, field);
        fmpz_mod_poly_factor(factors, f, field);
    }
    normal->count = (int)factors->num;
    normal->original = gal_polys_new(normal->count);
    normal->factor = gal_polys_new(normal->count);
    for (int i = 0; i < normal->count; i++)
        fmpz_mod_poly_get_fmpz_poly(normal->factor + i, factors->poly + i, field);
    qsort(normal->factor, (size_t)normal->count, sizeof *normal->factor, compare_factors);
    fmpz_mod_poly_factor_clear(factors, field);
    fmpz_mod_poly_clear(f, field);
    fmpz_mod_ctx_clear(field);
}

static void describe_cyclic(gal_answer *answer, const gal_perm *frobenius, int n)
{
    int count = answer->normal.count;
    answer->degree = n;
    answer->transitive = count == 1;
    answer->primitive = count == 1 && n_is_prime((ulong)n);
    answer->solvable = true;
    answer->even = gal_perm_is_even(frobenius, n);
    gal_write(&answer->name, "C");
    gal_text_fmpz(&answer->name, answer->order);
    answer->factor = count > 1 ? GAL_NEW(gal_factor_answer, count) : NULL;
    for (int i = 0; answer->factor && i < count; i++)
    {
        gal_factor_answer *factor = answer->factor + i;
        factor->degree = (int)fmpz_poly_degree(answer->normal.factor + i);
        factor->label = gal_giant_label(factor->degree, false) > 0; /* the cyclic group is first */
        gal_text_printf(&factor->name, "C%d", factor->degree);
    }
}

static void describe(gal_answer *answer, gal_ctx *ctx)
{
    int n = 0;
    for (int i = 0; i < answer->normal.count; i++)
        n += (int)fmpz_poly_degree(answer->normal.factor + i);
    gal_perms gens = gal_perms_empty(n);
    gal_perm *frobenius = gal_perms_push(&gens, NULL);
    fmpz_one(answer->order);
    for (int i = 0, first = 0; i < answer->normal.count; i++)
    {
        fmpz length = fmpz_poly_degree(answer->normal.factor + i);
        for (int x = 0; x < length; x++)
            frobenius[first + x] = (gal_pt)(first + (x + 1) % length);
        fmpz_lcm(answer->order, answer->order, &length);
        first += (int)length;
    }
    if (n > MOST_CHAIN_DEGREE)
        describe_cyclic(answer, frobenius, n);
    else
    {
        gal_group group;
        gal_group_generate(&group, &gens, NULL, answer->order);
        gal_answer_describe(answer, &group, ctx);
        gal_group_clear(&group);
    }
    gens.count = !fmpz_is_one(answer->order);
    gal_perms_clear(&answer->gens);
    answer->gens = gens;
    answer->proved = true;
}

static void put_factor(galois_value *record, int i, const void *normal)
{
    const fmpz_poly_struct *f = ((const gal_normal *)normal)->factor + i;
    gal_put_polynomial(record, "polynomial", f->coeffs, f->length, NULL, 'x');
}

static void put_base(galois_value *result, const fmpz_t prime)
{
    gal_text name = {0};
    gal_write(&name, "GF(");
    gal_text_fmpz(&name, prime);
    gal_write(&name, ")");
    gal_put_string(result, "base", name.data);
    gal_text_clear(&name);
}

static void group(galois_value *result, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    if (context->options.roots)
        gal_fail(ctx, GAL_EINPUT, "a polynomial over a prime field has no complex roots");
    else if (fmpz_is_prime(context->reading.prime) != 1)
        gal_fail(ctx, GAL_EINPUT, "the modulus must be a prime");
    if (ctx->status != GAL_OK)
        return;
    gal_answer answer;
    gal_answer_init(&answer);
    factor_input(&answer.normal, context);
    if (!gal_stopped(ctx))
    {
        describe(&answer, ctx);
        gal_explain(
            ctx,
            "Over a finite field, Frobenius generates the group. It has a cycle for each "
            "distinct irreducible factor, as long as its degree. So the group is cyclic, of "
            "order %Z.",
            answer.order);
        put_base(result, context->reading.prime);
        gal_put_answer(result, &answer, put_factor, &answer.normal);
        galois_value *type = gal_put(result, "cycle_type", GAL_LIST);
        for (int i = 0; i < answer.normal.count; i++)
            gal_put_integer(type, NULL, fmpz_poly_degree(answer.normal.factor + i));
    }
    gal_answer_clear(&answer);
}

static void refuse(galois_value *result, galois_context *context)
{
    (void)result;
    gal_fail(&context->engine, GAL_EINPUT,
             "this command does not take a prime field as the base; only the Galois group does");
}

static void embed(galois_value *result, const char *input, galois_context *context)
{
    (void)input;
    refuse(result, context);
}

const gal_base_field gal_over_prime_field = {group, refuse, refuse, refuse, refuse, embed, refuse};
