/* multimodular.c: division by the derivative, from values modulo many primes. */
#include "over/parameter/cover.h"
#include <flint/fmpq.h>
#include <flint/ulong_extras.h>

/* A fraction in t is sought from so many values at first, and must agree with some spare ones. */
#define FIRST_POINTS 8
#define SPARE_POINTS 2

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

typedef struct
{
    const gal_cover *cover;
    const gal_tpoly *numerator, *g;
    slong points; /* that the last prime needed */
    gal_ctx *ctx;
} division;

/* Sets h to the quotient at t. Returns false if roots meet there, or one is infinite. */
static bool divide_at(nmod_poly_t h, image *f, image *numerator, mp_limb_t t)
{
    nmod_poly_derivative(h, image_at(f, t));
    if (f->value->length < f->length || (f->length > 2 && !nmod_poly_invmod(h, h, f->value)))
        return false;
    if (f->length == 2)
        h->coeffs[0] = nmod_inv(h->coeffs[0], h->mod);
    nmod_poly_mulmod(h, h, image_at(numerator, t), f->value);
    return true;
}

/* The monic denominator of a fraction that takes the values, and that fewer of them determine
   (Cauchy's interpolation). Returns false if there is none. */
static bool find_denominator(nmod_poly_t den, const mp_limb_t *point, const mp_limb_t *value,
                             slong count)
{
    nmod_poly_t rest[2];
    nmod_poly_t earlier;
    nmod_poly_t quotient;
    nmod_poly_struct *all[] = {rest[0], rest[1], earlier, quotient};
    for (int i = 0; i < 4; i++)
        nmod_poly_init(all[i], den->mod.n);
    nmod_poly_product_roots_nmod_vec(rest[0], point, count);
    nmod_poly_interpolate_nmod_vec_fast(rest[1], point, value, count);
    nmod_poly_one(den);
    while (rest[1]->length > 0 && rest[1]->length + den->length + SPARE_POINTS > count)
    {
        nmod_poly_divrem(quotient, rest[0], rest[0], rest[1]);
        nmod_poly_swap(rest[0], rest[1]);
        nmod_poly_mul(quotient, quotient, den);
        nmod_poly_sub(earlier, earlier, quotient);
        nmod_poly_swap(earlier, den);
    }
    bool found = rest[1]->length + den->length + SPARE_POINTS <= count;
    nmod_poly_make_monic(den, den);
    for (int i = 0; i < 4; i++)
        nmod_poly_clear(all[i]);
    return found;
}

/* Sets the numerators of h from its denominator, and its n coefficients at each point. */
static void interpolate(image *h, const mp_limb_t *point, const mp_limb_t *values, slong count)
{
    slong n = h->length - 1;
    nmod_t mod = h->value->mod;
    mp_limb_t *weight = GAL_NEW(mp_limb_t, 2 * count);
    mp_limb_t *column = weight + count;
    mp_ptr *tree = _nmod_poly_tree_alloc(count);
    _nmod_poly_tree_build(tree, point, count, mod);
    _nmod_poly_interpolation_weights(weight, tree, count, mod);
    for (slong k = 0; k < count; k++)
        weight[k] = nmod_mul(weight[k], nmod_poly_evaluate_nmod(h->coeff + n, point[k]), mod);
    for (slong i = 0; i < n; i++)
    {
        for (slong k = 0; k < count; k++)
            column[k] = values[k * n + i];
        nmod_poly_fit_length(h->coeff + i, count);
        _nmod_poly_interpolate_nmod_vec_fast_precomp(h->coeff[i].coeffs, column, tree, weight,
                                                     count, mod);
        h->coeff[i].length = count;
        _nmod_poly_normalise(h->coeff + i);
    }
    _nmod_poly_tree_free(tree, count);
    flint_free(weight);
}

/* The quotient modulo one prime, with its denominator last, from ever more values of t. Returns 1,
   or 0 for a prime at which the discriminant vanishes, or -1 if the quotient is no root of g. */
static int divide_modulo(image *h, division *task)
{
    slong n = task->cover->n;
    ulong p = h->value->mod.n;
    image f;
    image numerator;
    image g;
    image_init(&f, n + 1, task->cover->primitive.coeff, p);
    image_init(&numerator, task->numerator->length, task->numerator->coeff, p);
    image_init(&g, task->g->length, task->g->coeff, p);
    mp_limb_t *point = NULL;
    mp_limb_t *mixed = NULL; /* a random combination of the coefficients */
    mp_limb_t *values = NULL;
    mp_limb_t first = gal_mix(p) % (p / 2);
    int result = 1;
    for (slong k = 0; result > 0; task->points += task->points / 2)
    {
        point = GAL_RESIZE(mp_limb_t, point, task->points);
        mixed = GAL_RESIZE(mp_limb_t, mixed, task->points);
        values = GAL_RESIZE(mp_limb_t, values, task->points * n);
        for (; k < task->points && result > 0; k++)
        {
            point[k] = first + (mp_limb_t)k;
            result = !gal_stopped(task->ctx) && divide_at(h->value, &f, &numerator, point[k]);
            mixed[k] = nmod_poly_evaluate_nmod(h->value, gal_mix(first) % p);
            for (slong i = 0; i < n; i++)
                values[k * n + i] = nmod_poly_get_coeff_ui(h->value, i);
            if (k > 0 || result == 0)
                continue;
            nmod_poly_compose_mod_horner(h->coeff, image_at(&g, first), h->value, f.value);
            result = nmod_poly_is_zero(h->coeff) ? 1 : -1;
        }
        if (result <= 0 || find_denominator(h->coeff + n, point, mixed, k))
            break;
    }
    if (result > 0)
        interpolate(h, point, values, task->points);
    flint_free(values);
    flint_free(mixed);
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

/* Horner's rule, times f'. A root of g is integral, and f' times an integral element lies in
   Z[t][x]. So by Gauss's lemma all divisions are exact, and the values stay short. */
static bool is_root(const gal_tquotient *h, const division *task)
{
    const gal_tpoly *g = task->g;
    const gal_tpoly *f = &task->cover->primitive;
    gal_tpoly value = {0};
    gal_tpoly slope = {0};
    gal_tpoly_reset(&slope, f->length - 1);
    for (slong i = 1; i < f->length; i++)
        fmpz_poly_scalar_mul_si(slope.coeff + i - 1, f->coeff + i, i);
    fmpz_poly_t quotient;
    fmpz_poly_init(quotient);
    bool exact = true;
    for (slong j = g->length - 1; j >= 0 && exact; j--)
    {
        gal_tpoly_mul(&value, &h->num, &value);
        exact = !gal_stopped(task->ctx) && gal_tpoly_reduce(&value, f, task->ctx);
        for (slong i = 0; i < value.length && exact; i++)
        {
            exact = fmpz_poly_divides(quotient, value.coeff + i, h->den);
            fmpz_poly_swap(quotient, value.coeff + i);
        }
        gal_tpoly_addmul(&value, &slope, g->coeff + j);
    }
    bool root = exact && value.length == 0;
    fmpz_poly_clear(quotient);
    gal_tpoly_clear(&slope);
    gal_tpoly_clear(&value);
    return root;
}

/* A prime at which more cancels than over Q gives a denominator of lower degree, and is left out.
 */
bool gal_cover_root(gal_tquotient *h, const gal_tpoly *numerator, const gal_tpoly *g,
                    const gal_cover *cover, gal_ctx *ctx)
{
    division task = {cover, numerator, g, FIRST_POINTS, ctx};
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
