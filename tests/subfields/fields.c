/* fields.c: reading polynomials, and checking lists of subfields independently of the search. */
#include "tests/subfields/fields.h"
#include "io/read/read.h"
#include <flint/fmpz_poly_factor.h>

void read_rational(fmpq_poly_t out, const char *text)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_reading reading;
    gal_reading_init(&reading);
    CHECK(gal_read(&reading, text, false, &ctx) == GAL_OK, "%s: %s", text, ctx.message);
    fmpq_poly_set_fmpz_poly(out, reading.num);
    fmpq_poly_scalar_div_fmpz(out, out, reading.den->coeffs);
    gal_reading_clear(&reading);
}

void read_integral(fmpz_poly_t out, const char *text)
{
    fmpq_poly_t rational;
    fmpq_poly_init(rational);
    read_rational(rational, text);
    fmpq_poly_get_numerator(out, rational);
    fmpq_poly_clear(rational);
}

void check_field(const gal_subfield *field, const fmpz_poly_t f)
{
    const fmpz_poly_struct *g = field->polynomial;
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    fmpz_poly_factor(factors, g);
    CHECK(fmpz_poly_degree(g) == field->degree && fmpz_is_one(fmpz_poly_lead(g)) &&
              factors->num == 1 && factors->exp[0] == 1,
          "%s", fmpz_poly_get_str_pretty(g, "x"));
    fmpz_poly_factor_clear(factors);

    fmpq_poly_t value, modulus;
    fmpq_poly_init(value);
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz_poly(modulus, f);
    for (int t = field->degree; t >= 0; t--)
    {
        fmpq_poly_mul(value, value, field->embedding);
        fmpq_poly_add_fmpz(value, value, g->coeffs + t);
        fmpq_poly_rem(value, value, modulus);
    }
    CHECK(fmpq_poly_is_zero(value) && field->embedding->length < f->length, "%s in %s",
          fmpz_poly_get_str_pretty(g, "x"), fmpz_poly_get_str_pretty(f, "x"));
    fmpq_poly_clear(value);
    fmpq_poly_clear(modulus);
}

/* Two roots share a block exactly if the embedding has one value at them. */
static void check_blocks(const gal_subfield *field, const gal_normal *normal, const gal_lift *lift)
{
    fmpq_poly_t h;
    fmpq_poly_init(h);
    fmpq_poly_set_coeff_fmpz(h, 1, normal->stretch);
    fmpq_poly_add_fmpz(h, h, normal->shift);
    fmpq_poly_scalar_div_fmpz(h, h, normal->scale);
    fmpq_poly_compose(h, field->embedding, h);
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    fmpq_poly_get_numerator(numerator, h);
    slong n = fmpz_poly_degree(normal->product);
    slong size = lift->ring.size;
    mp_limb_t *value = GAL_NEW(mp_limb_t, n * size);
    for (slong x = 0; x < n; x++)
    {
        gal_ring_evaluate(value + x * size, numerator, lift->root + x * size, &lift->ring);
        for (slong y = 0; y < x; y++)
            CHECK((mpn_cmp(value + x * size, value + y * size, size) == 0) ==
                      (field->blocks[x] == field->blocks[y]),
                  "roots %ld and %ld of %s", x, y, fmpz_poly_get_str_pretty(normal->product, "x"));
    }
    flint_free(value);
    fmpz_poly_clear(numerator);
    fmpq_poly_clear(h);
}

static bool comes_before(const gal_subfield *a, const gal_subfield *b, int n)
{
    for (int x = 0; x < n && a->degree == b->degree; x++)
        if (a->blocks[x] != b->blocks[x])
            return a->blocks[x] < b->blocks[x];
    return a->degree < b->degree;
}

void list_checked(gal_subfields *list, const fmpz_poly_t f, const gal_subfield_options *options,
                  int count)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    CHECK(gal_find_subfields(list, f, options, &ctx) == GAL_OK, "%s", ctx.message);
    CHECK(list->count == count, "method %d finds %d subfields, not %d, in %s", options->method,
          list->count, count, fmpz_poly_get_str_pretty(f, "x"));
    if (count == 0)
        return;
    gal_normal normal;
    gal_normal_init(&normal, f, &ctx);
    gal_roots roots;
    gal_roots_init(&roots, normal.product, 1, list->prime);
    const gal_lift *lift = gal_roots_lift(&roots, 120, &ctx);
    for (int i = 0; i < count; i++)
    {
        const gal_subfield *field = list->field + i;
        CHECK(field->degree > 1 && field->degree < list->n, "degree %d", field->degree);
        CHECK(i == 0 || comes_before(field - 1, field, list->n), "subfield %d", i);
        check_field(field, f);
        check_blocks(field, &normal, lift);
    }
    gal_roots_clear(&roots);
    gal_normal_clear(&normal);
}

void find_checked(gal_subfields *list, const char *text, const gal_subfield_options *options,
                  int count)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_integral(f, text);
    list_checked(list, f, options, count);
    fmpz_poly_clear(f);
}

static int count_down(void *polls)
{
    return --*(int *)polls < 0;
}

void cancel_after(gal_ctx *ctx, int *polls)
{
    gal_ctx_init(ctx);
    ctx->canceled = count_down;
    ctx->user = polls;
}
