/* galois-start.c: the command that gives the starting group, and the p-adic roots that it acts on.
 */
#include "api/api.h"
#include "over/rationals/rationals.h"

void gal_put_start(galois_value *result, const gal_answer *answer, const gal_roots *roots,
                   const fmpz_poly_struct *root, slong precision)
{
    gal_put_group(result, answer);
    fmpz_t order;
    fmpz_init_set(order, answer->wreath_order);
    if (fmpz_is_zero(order))
        fmpz_fac_ui(order, answer->degree); /* no block system restricts S_n */
    gal_put_number(result, "wreath_order", order);
    fmpz_clear(order);
    gal_put_integer(result, "prime", (long)roots->p);
    gal_put_integer(result, "precision", precision);
    gal_put_polynomial(result, "modulus", roots->modulus->coeffs, roots->modulus->length, NULL,
                       'y');
    galois_value *list = gal_put(result, "roots", GAL_LIST);
    for (int i = 0; i < roots->n; i++)
        gal_put_polynomial(list, NULL, root[i].coeffs, root[i].length, NULL, 'y');
    gal_put_permutation(result, "frobenius", roots->frobenius, roots->n);
}

/* A root r of the monic form gives the root (stretch r + shift) / scale of the input. */
static void restore_roots(fmpz_poly_struct *root, const gal_normal *normal, const gal_lift *lift,
                          int n, const fmpz_t modulus)
{
    fmpz_t inverse;
    fmpz_poly_t shift;
    fmpz_init(inverse);
    fmpz_poly_init(shift);
    fmpz_invmod(inverse, normal->scale, modulus);
    fmpz_poly_set_fmpz(shift, normal->shift);
    for (int i = 0; i < n; i++, root++)
    {
        gal_ring_get_poly(root, lift->root + i * lift->ring.size, &lift->ring);
        fmpz_poly_scalar_mul_fmpz(root, root, normal->stretch);
        fmpz_poly_add(root, root, shift);
        fmpz_poly_scalar_mul_fmpz(root, root, inverse);
        fmpz_poly_scalar_mod_fmpz(root, root, modulus);
    }
    fmpz_clear(inverse);
    fmpz_poly_clear(shift);
}

static void put_over_rationals(galois_value *result, const gal_answer *answer, slong precision,
                               gal_ctx *ctx)
{
    gal_roots roots;
    gal_roots_init(&roots, answer->normal.factor, answer->normal.count, answer->prime);
    fmpz_t modulus;
    fmpz_init_set_ui(modulus, answer->prime);
    fmpz_pow_ui(modulus, modulus, precision);
    const gal_lift *lift = gal_roots_lift(&roots, (slong)fmpz_bits(modulus), ctx);
    if (lift)
    {
        fmpz_poly_struct *root = gal_polys_new(roots.n);
        restore_roots(root, &answer->normal, lift, roots.n, modulus);
        gal_put_start(result, answer, &roots, root, precision);
        gal_polys_free(root, roots.n);
    }
    fmpz_clear(modulus);
    gal_roots_clear(&roots);
}

static void compute(galois_value *result, const char *input, galois_context *context)
{
    const gal_base_field *base = gal_input_base_field(context, input);
    if (base && base->start)
        base->start(result, context);
    const fmpz_poly_struct *f = base && !base->start ? gal_reading_polynomial(context) : NULL;
    if (!f)
        return;
    gal_ctx *ctx = &context->engine;
    gal_answer answer;
    gal_answer_init(&answer);
    /* At a prime that divides the scale or the stretch, the roots of the input are not integral, or
       not distinct modulo p. */
    while (gal_starting_group(&answer, f, ctx) == GAL_OK &&
           (fmpz_fdiv_ui(answer.normal.scale, answer.prime) == 0 ||
            fmpz_fdiv_ui(answer.normal.stretch, answer.prime) == 0))
    {
        ctx->least_prime = answer.prime + 1;
        gal_answer_clear(&answer);
        gal_answer_init(&answer);
    }
    if (ctx->status == GAL_OK)
        put_over_rationals(result, &answer, (slong)context->options.precision, ctx);
    gal_answer_clear(&answer);
}

static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    gal_write_group(out, result);
    gal_text_printf(out, "  wreath order %s\n", galois_string(galois_get(result, "wreath_order")));
    static const char *const keys[] = {"generators", "frobenius", "prime",
                                       "precision",  "modulus",   "roots"};
    for (int i = 0; i < (options->detailed ? 6 : 3); i++)
        gal_write_detail(out, result, keys[i]);
    if (options->detailed && galois_get(result, "base_root"))
        gal_write_detail(out, result, "base_root");
}

static const char *const COLUMNS[] = {"degree",       "label",      "name",      "order",
                                      "wreath_order", "generators", "prime",     "precision",
                                      "modulus",      "roots",      "frobenius", NULL};

const gal_command gal_command_start = {compute, write_text, .columns = COLUMNS};

galois_status galois_start(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_start, polynomial);
}
