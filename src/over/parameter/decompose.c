/* decompose.c: the decompositions of a rational function a / b are the subfields between Q(t) and
   Q(x), for the polynomial a(x) - t b(x) (Lueroth; Klueners, section 8). */
#include "over/parameter/kronecker.h"

static slong degree_of(const fmpz_poly_q_t f)
{
    return FLINT_MAX(f->num->length, f->den->length) - 1;
}

/* The sum of coeff[j] num^j den^(degree - j), for the fraction f. */
static void homogeneous(fmpz_poly_t out, const fmpz_poly_struct *coeff, slong degree,
                        const fmpz_poly_q_t f)
{
    fmpz_poly_t power;
    fmpz_poly_t term;
    fmpz_poly_init(power);
    fmpz_poly_init(term);
    fmpz_poly_one(power);
    fmpz_poly_set(out, coeff + degree);
    for (slong j = degree - 1; j >= 0; j--)
    {
        fmpz_poly_mul(power, power, f->den);
        fmpz_poly_mul(out, out, f->num);
        fmpz_poly_mul(term, coeff + j, power);
        fmpz_poly_add(out, out, term);
    }
    fmpz_poly_clear(term);
    fmpz_poly_clear(power);
}

/* out = outer(inner), for an inner function that is not constant. out may be outer. */
static void compose(fmpz_poly_q_t out, const fmpz_poly_q_t outer, const fmpz_poly_q_t inner)
{
    slong degree = degree_of(outer);
    for (int part = 0; part < 2; part++)
    {
        const fmpz_poly_struct *source = part ? outer->den : outer->num;
        gal_tpoly constants = {0};
        gal_tpoly_reset(&constants, degree + 1);
        for (slong j = 0; j < source->length; j++)
            fmpz_poly_set_fmpz(constants.coeff + j, source->coeffs + j);
        homogeneous(part ? out->den : out->num, constants.coeff, degree, inner);
        gal_tpoly_clear(&constants);
    }
    fmpz_poly_q_canonicalise(out);
}

/* Replaces inner by m^-1(inner) and outer by outer(m), for m = (a x + b) / (c x + d). */
static void move_map(fmpz_poly_q_t outer, fmpz_poly_q_t inner, const fmpz *a, const fmpz *b,
                     const fmpz *c, const fmpz *d)
{
    fmpz_poly_q_t map;
    fmpz_poly_q_t moved;
    fmpz_poly_q_init(map);
    fmpz_poly_q_init(moved);
    fmpz_poly_set_coeff_fmpz(map->num, 1, a);
    fmpz_poly_set_coeff_fmpz(map->num, 0, b);
    fmpz_poly_set_coeff_fmpz(map->den, 1, c);
    fmpz_poly_set_coeff_fmpz(map->den, 0, d);
    fmpz_poly_scalar_mul_fmpz(moved->num, inner->num, d);
    fmpz_poly_scalar_submul_fmpz(moved->num, inner->den, b);
    fmpz_poly_scalar_mul_fmpz(moved->den, inner->den, a);
    fmpz_poly_scalar_submul_fmpz(moved->den, inner->num, c);
    fmpz_poly_q_canonicalise(moved);
    fmpz_poly_q_swap(inner, moved);
    compose(outer, outer, map);
    fmpz_poly_q_clear(moved);
    fmpz_poly_q_clear(map);
}

static const fmpz ZERO = 0;

static const fmpz *coefficient(const fmpz_poly_t a, slong i)
{
    return i < a->length ? a->coeffs + i : &ZERO;
}

/* Gives inner a pole at infinity, and keeps the composition. */
static void move_pole(fmpz_poly_q_t outer, fmpz_poly_q_t inner)
{
    if (inner->num->length <= inner->den->length)
        move_map(outer, inner, coefficient(inner->num, inner->den->length - 1), &(fmpz){1},
                 fmpz_poly_lead(inner->den), &ZERO);
}

static void normalise(gal_decomposition *d)
{
    move_pole(d->outer, d->inner);
    move_map(d->outer, d->inner, fmpz_poly_lead(d->inner->num),
             coefficient(d->inner->num, d->inner->den->length - 1), &ZERO,
             fmpz_poly_lead(d->inner->den));
}

/* The coefficients of t^0, t^1 and t^2 in a(t, scale x), or in its derivative by the second place.
 */
static void split_by_t(gal_tpoly *rows, const gal_tpoly *a, const fmpz_t scale, int derivative)
{
    fmpz_t power;
    fmpz_t term;
    fmpz_init_set_ui(power, 1);
    fmpz_init(term);
    gal_tpoly_reset(rows, 3);
    for (slong i = derivative; i < a->length; i++, fmpz_mul(power, power, scale))
        for (slong j = 0; j < rows->length; j++)
        {
            fmpz_mul(term, coefficient(a->coeff + i, j), power);
            fmpz_mul_si(term, term, derivative ? i : 1);
            fmpz_poly_set_coeff_fmpz(rows->coeff + j, i - derivative, term);
        }
    fmpz_clear(term);
    fmpz_clear(power);
}

/* The subfield's polynomial is linear in t, and solving it for t gives the outer function. Its
   root, with f for t, is the inner one. Returns whether their degrees fit. */
static bool from_subfield(gal_decomposition *d, const gal_cover_subfield *field,
                          const gal_cover *cover, const fmpz_poly_q_t f)
{
    if (gal_tpoly_degree(&field->polynomial) != 1)
        return false;
    gal_tpoly rows = {0};
    split_by_t(&rows, &field->polynomial, &(fmpz){1}, 0);
    fmpz_poly_neg(d->outer->num, rows.coeff);
    fmpz_poly_set(d->outer->den, rows.coeff + 1);
    fmpz_poly_q_canonicalise(d->outer);
    split_by_t(&rows, &field->embedding.num, cover->scale->coeffs, 0);
    homogeneous(d->inner->num, rows.coeff, 2, f);
    split_by_t(&rows, &cover->monic, cover->scale->coeffs, 1);
    homogeneous(d->inner->den, rows.coeff, 2, f);
    fmpz_poly_q_canonicalise(d->inner);
    gal_tpoly_clear(&rows);
    return degree_of(d->outer) == field->polynomial.length - 1 &&
           degree_of(d->outer) * degree_of(d->inner) == cover->n;
}

/* Appends the decomposition that a candidate for the inner part of start gives, if it is one of f.
 */
static void add_candidate(gal_decompositions *list, const gal_cover_subfield *field,
                          const gal_cover *cover, const gal_decomposition *start,
                          const fmpz_poly_q_t f)
{
    gal_decomposition *d = list->item + list->count;
    fmpz_poly_q_t whole;
    fmpz_poly_q_init(whole);
    fmpz_poly_q_init(d->outer);
    fmpz_poly_q_init(d->inner);
    if (from_subfield(d, field, cover, start->inner))
    {
        compose(whole, start->outer, d->outer);
        fmpz_poly_q_swap(whole, d->outer);
        normalise(d);
        compose(whole, d->outer, d->inner);
    }
    if (fmpz_poly_q_equal(whole, f))
        list->count++;
    else
    {
        fmpz_poly_q_clear(d->outer);
        fmpz_poly_q_clear(d->inner);
    }
    fmpz_poly_q_clear(whole);
}

gal_status gal_decompose(gal_decompositions *list, const fmpz_poly_q_t f, gal_ctx *ctx)
{
    *list = (gal_decompositions){0};
    gal_explain(ctx, "The decompositions of a/b correspond to the subfields of a(x)-t*b(x) over "
                     "Q(t) (Lueroth).");
    /* With a pole at infinity the leading coefficient is constant, and the monic form linear in t.
     */
    gal_decomposition start;
    fmpz_poly_q_init(start.outer);
    fmpz_poly_q_init(start.inner);
    fmpz_poly_set_coeff_ui(start.outer->num, 1, 1);
    fmpz_poly_q_set(start.inner, f);
    move_pole(start.outer, start.inner);
    gal_tpoly pencil = {0};
    gal_tpoly_reset(&pencil, start.inner->num->length);
    for (slong i = 0; i < pencil.length; i++)
    {
        fmpz_poly_set_coeff_fmpz(pencil.coeff + i, 1, coefficient(start.inner->den, i));
        fmpz_poly_neg(pencil.coeff + i, pencil.coeff + i);
        fmpz_poly_set_coeff_fmpz(pencil.coeff + i, 0, start.inner->num->coeffs + i);
    }

    gal_cover cover;
    gal_cover_subfields fields = {0};
    if (gal_cover_init(&cover, &pencil, ctx) == GAL_OK)
        gal_candidate_subfields(&fields, &cover, &(gal_subfield_options){0}, &(int){0}, ctx);
    list->item = GAL_NEW(gal_decomposition, fields.count);
    for (int i = 0; i < fields.count && !gal_stopped(ctx); i++)
        add_candidate(list, fields.field + i, &cover, &start, f);
    gal_cover_subfields_clear(&fields);
    gal_cover_clear(&cover);
    gal_tpoly_clear(&pencil);
    fmpz_poly_q_clear(start.inner);
    fmpz_poly_q_clear(start.outer);
    return ctx->status;
}

void gal_decompositions_clear(gal_decompositions *list)
{
    for (int i = 0; i < list->count; i++)
    {
        fmpz_poly_q_clear(list->item[i].outer);
        fmpz_poly_q_clear(list->item[i].inner);
    }
    flint_free(list->item);
}
