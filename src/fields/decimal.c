/* decimal.c: the numbered complex roots of the input, as decimals. */
#include <math.h>

#include "fields/splitting-roots.h"

#define MOST_DEGREE 1000
#define MOST_NUMBERED_DEGREE 256

/* Up to this degree, an alternating group's roots have the parity of the p-adic ones. */
#define MOST_ALTERNATING_DEGREE 48

/* A lower bound for log2 of the distances between the input's roots, at most 0. Returns false
   unless the discs are small beside those distances. */
static bool separation(double *bits, gal_discs *discs, const gal_normal *normal)
{
    gal_algebra a = gal_algebra_balls(&discs->point);
    gal_ball *difference = GAL_NEW(gal_ball, 1);
    slong least = WORD_MAX / 2;
    bool small = true;
    for (int i = 0; i < discs->n; i++)
        for (int j = 0; j < i; j++)
        {
            a.apply(GAL_OP_SUB, difference, discs->root + i, discs->root + j, a.context);
            slong size = gal_ball_bits(difference);
            small &= (slong)fmpz_bits(&difference->radius) < size - 2;
            least = FLINT_MIN(least, size - 2);
        }
    gal_balls_free(difference, 1);
    *bits = fmin(0, (double)(least - discs->point) +
                        (fmpz_dlog(normal->stretch) - fmpz_dlog(normal->scale)) / log(2));
    return small;
}

/* The integer nearest to (stretch part + shift) unit / scale. */
static void round_part(fmpz_t out, const fmpz_t part, bool real, const fmpz_t unit,
                       const gal_normal *normal, slong point)
{
    fmpz_zero(out);
    if (real)
        fmpz_mul_2exp(out, normal->shift, (ulong)point);
    fmpz_addmul(out, part, normal->stretch);
    fmpz_mul(out, out, unit);
    fmpz_fdiv_q(out, out, normal->scale);
    fmpz_fdiv_q_2exp(out, out, (ulong)point - 1);
    fmpz_add_ui(out, out, 1);
    fmpz_fdiv_q_2exp(out, out, 1);
}

static void write_part(gal_text *out, fmpz_t value, size_t places)
{
    gal_text_printf(out, "%s", fmpz_sgn(value) < 0 ? "-" : out->length > 0 ? "+" : "");
    fmpz_abs(value, value);
    gal_text digits = {0};
    gal_text_fmpz(&digits, value);
    size_t whole = digits.length > places ? digits.length - places : 0;
    gal_text_append(out, whole > 0 ? digits.data : "0", FLINT_MAX(whole, 1));
    gal_text_append(out, ".", 1);
    for (size_t i = digits.length; i < places; i++)
        gal_text_append(out, "0", 1);
    gal_text_append(out, digits.data + whole, digits.length - whole);
    gal_text_clear(&digits);
}

/* A root and its conjugate are more than a few units apart, so only a real root rounds to one. */
static void write_roots(gal_text *roots, const gal_discs *discs, const gal_normal *normal,
                        slong places)
{
    fmpz_t unit, value;
    fmpz_init_set_ui(unit, 10);
    fmpz_init(value);
    fmpz_pow_ui(unit, unit, (ulong)places);
    for (int i = 0; i < discs->n; i++)
    {
        round_part(value, &discs->root[i].re, true, unit, normal, discs->point);
        write_part(roots + i, value, (size_t)places);
        round_part(value, &discs->root[i].im, false, unit, normal, discs->point);
        if (fmpz_is_zero(value))
            continue;
        write_part(roots + i, value, (size_t)places);
        gal_text_append(roots + i, "*I", 2);
    }
    fmpz_clear(unit);
    fmpz_clear(value);
}

/* Refines the discs to a quarter of the last place, and returns the number of places. */
static slong settle_places(gal_discs *discs, const gal_normal *normal, int wanted, gal_ctx *ctx)
{
    slong places = wanted, spare = (slong)fmpz_bits(normal->stretch) + 2;
    for (slong bits = 4 * places + spare + 60; gal_discs_refine(discs, bits, ctx);
         bits = 2 * discs->point)
    {
        double apart = 0;
        if (!separation(&apart, discs, normal))
            continue;
        places = FLINT_MAX(wanted + (slong)(-apart * log10(2)) / 10 * 10,
                           (slong)(-apart * log10(2)) + 2);
        slong error = 0;
        for (int i = 0; i < discs->n; i++)
            error = FLINT_MAX(error, (slong)fmpz_bits(&discs->root[i].radius));
        if ((double)(discs->point - error - spare) > (double)places * log2(10) + 1)
            break;
    }
    return places;
}

gal_status gal_complex_roots(gal_text *roots, const gal_answer *answer, const fmpz_poly_t f,
                             int places, gal_ctx *ctx)
{
    int n = answer->degree;
    bool numbered = answer->prime > 0 || !answer->transitive;
    if (n > (numbered ? MOST_NUMBERED_DEGREE : MOST_DEGREE))
        return gal_fail(ctx, GAL_ELIMIT,
                        "complex roots are numbered up to degree %d, and for the symmetric and "
                        "alternating groups up to degree %d",
                        MOST_NUMBERED_DEGREE, MOST_DEGREE);
    gal_discs discs = {.f = answer->normal.product, .n = n};
    gal_splitting s;
    if ((numbered || (answer->even && n > 2 && n <= MOST_ALTERNATING_DEGREE)) &&
        gal_splitting_init(&s, answer, f, ctx) == GAL_OK)
    {
        gal_discs_number(&discs, &s, ctx);
        gal_splitting_clear(&s);
    }
    slong shown = settle_places(&discs, &answer->normal, places, ctx);
    if (ctx->status == GAL_OK)
        write_roots(roots, &discs, &answer->normal, shown);
    gal_balls_free(discs.root, n);
    return ctx->status;
}
