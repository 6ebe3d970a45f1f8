/* multimodular.c: division by the derivative, from values modulo many primes. */
#include "over/parameter/cover.h"
#include <flint/fmpq.h>
#include <flint/ulong_extras.h>

/* A polynomial over Z[t] modulo a prime, and its value at one t. */
typedef struct
{
    slong length;
    nmod_poly_struct *coeff;
    nmod_poly_t value;
} image;

static void image_init(image *a, slong length, const fmpz_poly_struct *coeff, ulong p)
{
    a->length = length;
    a->coeff = GAL_NEW(nmod_poly_struct, length);
    nmod_poly_init(a->value, p);
    for (slong i = 0; i < length; i++)
    {
        nmod_poly_init(a->coeff + i, p);
        if (coeff)
            fmpz_poly_get_nmod_poly(a->coeff + i, coeff + i);
    }
}

static void image_clear(image *a)
{
    for (slong i = 0; i < a->length; i++)
        nmod_poly_clear(a->coeff + i);
    flint_free(a->coeff);
    nmod_poly_clear(a->value);
}

static const nmod_poly_struct *image_at(image *a, mp_limb_t t)
{
    for (slong i = a->length - 1; i >= 0; i--)
        nmod_poly_set_coeff_ui(a->value, i, nmod_poly_evaluate_nmod(a->coeff + i, t));
    return a->value;
}

static slong discriminant_degree(const gal_cover *cover)
{
    slong n = cover->n;
    return FLINT_MIN(gal_cover_degree(cover, n * (n - 1)),
                     (2 * n - 2) * gal_tpoly_degree(&cover->monic));
}

typedef struct
{
    const gal_cover *cover;
    const gal_tpoly *numerator, *g;
    gal_ctx *ctx;
} division;

/* Sets column k of values to the coefficients of h at t, times the discriminant, and then to the
   discriminant. Returns false if that is 0. */
static bool divide_at(nmod_poly_t h, mp_limb_t *values, slong count, image *f, image *numerator,
                      mp_limb_t t)
{
    slong n = f->length - 1;
    nmod_poly_derivative(h, image_at(f, t));
    mp_limb_t norm = nmod_poly_resultant(f->value, h);
    if (norm == 0)
        return false;
    if (n > 1)
        nmod_poly_invmod(h, h, f->value);
    nmod_poly_mulmod(h, h, image_at(numerator, t), f->value);
    for (slong i = 0; i < n; i++)
        values[i * count] = nmod_mul(nmod_poly_get_coeff_ui(h, i), norm, h->mod);
    values[n * count] = norm;
    return true;
}

/* Makes the last coefficient, which is the denominator, monic and prime to the others. */
static void cancel(image *h)
{
    nmod_poly_struct *common = h->value;
    nmod_poly_struct *den = h->coeff + h->length - 1;
    nmod_poly_set(common, den);
    for (slong i = 0; i < h->length; i++)
        nmod_poly_gcd(common, common, h->coeff + i);
    nmod_poly_scalar_mul_nmod(common, common, *nmod_poly_lead(den));
    for (slong i = 0; i < h->length; i++)
        nmod_poly_div(h->coeff + i, h->coeff + i, common);
}

/* The quotient modulo one prime. Returns 1, or 0 for a prime that divides the discriminant, or -1
   if the quotient is no root of g. */
static int divide_modulo(image *h, const division *task)
{
    const gal_cover *cover = task->cover;
    slong n = cover->n;
    ulong p = h->value->mod.n;
    image f;
    image numerator;
    image g;
    image_init(&f, n + 1, cover->monic.coeff, p);
    image_init(&numerator, task->numerator->length, task->numerator->coeff, p);
    image_init(&g, task->g->length, task->g->coeff, p);

    /* By Lagrange, the discriminant D times h is the sum of h(a) (D / f'(a)) (f / (x - a)) over the
       roots a. If h is a root of g, that bounds the degree in t. */
    slong count = discriminant_degree(cover) + gal_tpoly_degree(&cover->monic) +
                  gal_tpoly_degree(task->g) + 1;
    mp_limb_t *point = GAL_NEW(mp_limb_t, (n + 2) * count);
    mp_limb_t *values = point + count;
    slong found = 0;
    int result = 1;
    mp_limb_t t = gal_mix(p) % (p / 2);
    for (slong k = 0; found < count && k < 2 * count && result > 0 && !gal_stopped(task->ctx); k++)
    {
        point[found] = ++t;
        if (!divide_at(h->value, values + found, count, &f, &numerator, t) || found++ > 0)
            continue;
        nmod_poly_compose_mod_horner(h->coeff, image_at(&g, t), h->value, f.value);
        result = nmod_poly_is_zero(h->coeff) ? 1 : -1;
    }
    for (slong i = 0; found == count && i <= n && !gal_stopped(task->ctx); i++)
        nmod_poly_interpolate_nmod_vec_fast(h->coeff + i, point, values + i * count, count);
    if (result > 0 && (found < count || task->ctx->status != GAL_OK))
        result = 0;
    if (result > 0)
        cancel(h);
    flint_free(point);
    image_clear(&g);
    image_clear(&numerator);
    image_clear(&f);
    return result;
}

/* Finds small integers that are proportional to the residues, with the denominator last. */
static bool reconstruct(gal_tquotient *h, const gal_tpoly *residues, const fmpz_t modulus)
{
    fmpz_t den;
    fmpz_t next;
    fmpq_t ratio;
    fmpz_init_set_ui(den, 1);
    fmpz_init(next);
    fmpq_init(ratio);
    bool small = true;
    for (slong i = residues->length - 1; i >= 0 && small; i--)
        for (slong j = 0; j < residues->coeff[i].length && small; j++)
        {
            fmpz_mul(next, den, residues->coeff[i].coeffs + j);
            fmpz_mod(next, next, modulus);
            small = fmpq_reconstruct_fmpz(ratio, next, modulus);
            fmpz_mul(den, den, fmpq_denref(ratio));
            small =
                small && fmpz_bits(den) + fmpz_bits(fmpq_numref(ratio)) + 20 < fmpz_bits(modulus);
        }
    gal_tpoly_reset(&h->num, residues->length - 1);
    for (slong i = 0; i < residues->length && small; i++)
    {
        fmpz_poly_struct *out = i < h->num.length ? h->num.coeff + i : h->den;
        fmpz_poly_scalar_mul_fmpz(out, residues->coeff + i, den);
        fmpz_poly_scalar_smod_fmpz(out, out, modulus);
    }
    gal_tpoly_trim(&h->num);
    fmpq_clear(ratio);
    fmpz_clear(next);
    fmpz_clear(den);
    return small;
}

/* Horner's rule, with the denominator cleared. */
static bool is_root(const gal_tquotient *h, const division *task)
{
    const gal_tpoly *g = task->g;
    gal_tpoly value = {0};
    fmpz_poly_t power;
    fmpz_poly_t term;
    fmpz_poly_init(power);
    fmpz_poly_init(term);
    fmpz_poly_one(power);
    for (slong j = g->length - 1; j >= 0 && !gal_stopped(task->ctx); j--)
    {
        gal_tpoly_mul(&value, &value, &h->num, &task->cover->monic);
        if (value.length == 0)
            gal_tpoly_reset(&value, 1);
        fmpz_poly_mul(term, g->coeff + j, power);
        fmpz_poly_add(value.coeff, value.coeff, term);
        fmpz_poly_mul(power, power, h->den);
    }
    gal_tpoly_trim(&value);
    bool root = value.length == 0 && task->ctx->status == GAL_OK;
    fmpz_poly_clear(term);
    fmpz_poly_clear(power);
    gal_tpoly_clear(&value);
    return root;
}

/* A prime at which more cancels than over Q gives a denominator of lower degree, and is left out.
 */
bool gal_cover_root(gal_tquotient *h, const gal_tpoly *numerator, const gal_tpoly *g,
                    const gal_cover *cover, gal_ctx *ctx)
{
    division task = {cover, numerator, g, ctx};
    int n = cover->n;
    gal_tpoly residues = {0};
    gal_tpoly_reset(&residues, n + 1);
    fmpz_t modulus;
    fmpz_init(modulus);
    bool found = false;
    int outcome = 0;
    for (ulong p = GAL_WORD_PRIME; !found && outcome >= 0 && !gal_stopped(ctx);)
    {
        p = n_nextprime(p, 0);
        image next;
        image_init(&next, n + 1, NULL, p);
        outcome = divide_modulo(&next, &task);
        slong excess = next.coeff[n].length - residues.coeff[n].length;
        if (outcome > 0 && excess >= 0)
        {
            for (int i = 0; i <= n; i++)
                if (excess > 0)
                    fmpz_poly_set_nmod_poly(residues.coeff + i, next.coeff + i);
                else
                    fmpz_poly_CRT_ui(residues.coeff + i, residues.coeff + i, modulus,
                                     next.coeff + i, 1);
            if (excess > 0)
                fmpz_one(modulus);
            fmpz_mul_ui(modulus, modulus, p);
            found = reconstruct(h, &residues, modulus) && is_root(h, &task);
        }
        image_clear(&next);
    }
    fmpz_clear(modulus);
    gal_tpoly_clear(&residues);
    return found;
}
