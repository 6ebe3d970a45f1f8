/* symmetry.c: an overgroup from a map of low degree that permutes the roots, as for dynatomic and
   division polynomials.

   If f(x) divides the numerator of f(h(x)), for a fraction h over Q(t), the Galois group commutes
   with the permutation of the roots by h. The series only suggest h; exact division proves it, and
   needs no discriminant. */
#include "over/parameter/series.h"
#include <flint/fmpq.h>
#include <flint/fmpq_vec.h>
#include <flint/nmod_mat.h>

/* The numerator and the denominator of h have so many powers of x and of t. */
#define POWERS_OF_X 5
#define POWERS_OF_T 3
#define UNKNOWNS (2 * POWERS_OF_X * POWERS_OF_T)
#define TERMS (UNKNOWNS + 4)

typedef struct
{
    const gal_expansion *x;
    slong t0;
    mp_limb_t *root; /* of the primitive form, to TERMS terms */
} series;

/* Column 2 (POWERS_OF_T a + b) + e holds t^b root_0^a root_j^e. */
static void fill_columns(nmod_mat_t matrix, const series *s, int j)
{
    const gal_expansion *x = s->x;
    slong size = TERMS * (slong)x->d;
    mp_limb_t *power = GAL_NEW(mp_limb_t, 4 * size);
    mp_limb_t *term = power + 2 * size;
    mp_limb_t *t = term + size;
    t[0] = fmpz_fdiv_ui(&(fmpz){s->t0}, x->mod.n);
    t[x->d] = power[0] = 1;
    _nmod_vec_set(power + size, s->root + j * size, size);
    for (int a = 0; a < POWERS_OF_X; a++)
        for (int e = 0; e < 2; e++)
        {
            _nmod_vec_set(term, power + e * size, size);
            for (int b = 0; b < POWERS_OF_T; b++)
            {
                for (slong k = 0; k < size; k++)
                    nmod_mat_entry(matrix, k, 2 * (POWERS_OF_T * a + b) + e) = term[k];
                gal_series_mul(term, size, term, size, t, size, x->mod);
            }
            gal_expansion_mul(power + e * size, power + e * size, s->root, TERMS, x);
        }
    flint_free(power);
}

/* Looks for the h of least degree, with short coefficients, that takes root 0 to root j. */
static bool guess_map(gal_tpoly h[2], const series *s, int j)
{
    nmod_t mod = s->x->mod;
    nmod_mat_t matrix;
    nmod_mat_init(matrix, TERMS * (slong)s->x->d, UNKNOWNS, mod.n);
    fill_columns(matrix, s, j);
    nmod_mat_rref(matrix);
    int last = 0;
    while (last < UNKNOWNS && nmod_mat_entry(matrix, last, last) != 0)
        last++;
    bool found = last < UNKNOWNS;
    fmpq *ratio = _fmpq_vec_init(UNKNOWNS);
    fmpz_t den;
    fmpz_init_set_ui(den, 1);
    for (int i = 0; i <= last && found; i++)
    {
        mp_limb_t entry = i < last ? nmod_mat_entry(matrix, i, last) : mod.n - 1;
        found = fmpq_reconstruct_fmpz(
            ratio + i, &(fmpz){(fmpz)(i % 2 ? nmod_neg(entry, mod) : entry)}, &(fmpz){(fmpz)mod.n});
        fmpz_lcm(den, den, found ? fmpq_denref(ratio + i) : den);
    }
    gal_tpoly_reset(h, POWERS_OF_X);
    gal_tpoly_reset(h + 1, POWERS_OF_X);
    for (int i = 0; i <= last && found; i++)
    {
        fmpq_mul_fmpz(ratio + i, ratio + i, den);
        fmpz_poly_set_coeff_fmpz(h[i % 2].coeff + i / 2 / POWERS_OF_T, i / 2 % POWERS_OF_T,
                                 fmpq_numref(ratio + i));
    }
    gal_tpoly_trim(h);
    gal_tpoly_trim(h + 1);
    fmpz_clear(den);
    _fmpq_vec_clear(ratio, UNKNOWNS);
    nmod_mat_clear(matrix);
    return found;
}

/* The value of a polynomial at t0 and root i, modulo p. */
static void value_at(mp_limb_t *out, const fmpz_poly_t a, const series *s, int i)
{
    const gal_expansion *x = s->x;
    _nmod_vec_zero(out, x->d);
    for (slong k = a->length - 1; k >= 0; k--)
    {
        gal_expansion_mul(out, out, s->root + (slong)i * TERMS * x->d, 1, x);
        out[0] = nmod_add(out[0], fmpz_fdiv_ui(a->coeffs + k, x->mod.n), x->mod);
    }
}

/* The roots differ at t0 modulo p, and so name the images of h. Returns the length of the cycle of
   root 0, or 0 unless all cycles have that length. */
static int permutation_of(gal_perm *image, const gal_tpoly h[2], const series *s)
{
    const gal_expansion *x = s->x;
    slong d = x->d;
    fmpz_poly_struct *part = gal_polys_new(2);
    gal_tpoly_at(part, h, &(fmpz){s->t0});
    gal_tpoly_at(part + 1, h + 1, &(fmpz){s->t0});
    mp_limb_t *num = GAL_NEW(mp_limb_t, 3 * d);
    mp_limb_t *den = num + d;
    mp_limb_t *product = den + d;
    bool found = true;
    for (int i = 0; i < x->n && found; i++)
    {
        value_at(num, part, s, i);
        value_at(den, part + 1, s, i);
        found = false;
        for (int j = 0; j < x->n && !found && !_nmod_vec_is_zero(den, d); j++)
        {
            gal_expansion_mul(product, den, s->root + (slong)j * TERMS * d, 1, x);
            found = _nmod_vec_equal(product, num, d);
            image[i] = (gal_pt)j;
        }
    }
    int order = 0;
    for (int i = 0; i < x->n && found; i++)
    {
        int length = 1;
        for (int j = image[i]; j != i && length <= x->n; j = image[j])
            length++;
        order = i == 0 ? length : order;
        found = length == order && length <= x->n;
    }
    flint_free(num);
    gal_polys_free(part, 2);
    return found ? order : 0;
}

bool gal_is_symmetry(const gal_tpoly h[2], const gal_tpoly *f, gal_ctx *ctx)
{
    gal_tpoly value = {0};
    gal_tpoly power = {0};
    gal_tpoly_reset(&power, 1);
    fmpz_poly_one(power.coeff);
    for (slong i = f->length - 1; i >= 0 && !gal_stopped(ctx); i--)
    {
        gal_tpoly_mul(&value, h, &value);
        gal_tpoly_addmul(&value, &power, f->coeff + i);
        gal_tpoly_mul(&power, h + 1, &power);
    }
    bool divides = gal_tpoly_reduce(&value, f, ctx) && value.length == 0;
    gal_tpoly_clear(&power);
    gal_tpoly_clear(&value);
    return divides;
}

/* The centraliser of a permutation whose cycles have one length: it turns the first cycle, and
   permutes the cycles. */
static void set_centraliser(gal_descent *descent, const gal_perm *turn, int length)
{
    int n = descent->n;
    int cycles = n / length;
    gal_pt *chart = GAL_NEW(gal_pt, 2 * n);
    gal_pt *seen = chart + n;
    for (int x = 0, next = 0; x < n; x++)
        for (int y = x; !seen[y]; y = turn[y])
            seen[chart[next++] = (gal_pt)y] = 1;
    descent->overgroup = gal_perms_empty(n);
    const int span[] = {length, FLINT_MIN(2 * length, n), n};
    for (int i = 0; i < 3; i++)
    {
        gal_perm *g = gal_perms_push(&descent->overgroup, NULL);
        for (int x = 0; x < n; x++)
            g[chart[x]] = chart[x < span[i] ? (x + (i == 0 ? 1 : length)) % span[i] : x];
    }
    fmpz_fac_ui(descent->overgroup_order, (ulong)cycles);
    for (int j = 0; j < cycles; j++)
        fmpz_mul_ui(descent->overgroup_order, descent->overgroup_order, (ulong)length);
    flint_free(chart);
}

void gal_symmetry_overgroup(gal_series_judge *w, slong t0)
{
    gal_descent *descent = &w->z->descent;
    gal_ctx *ctx = descent->ctx;
    int n = descent->n;
    series s = {&w->roots, t0, gal_expansion_primitive_roots(&w->roots, TERMS)};
    gal_tpoly h[2] = {0};
    gal_perm *turn = GAL_NEW(gal_pt, n);
    int best = 0;
    for (int j = 1, longest = 1; s.root && j < n && !gal_stopped(ctx); j++)
    {
        int length = guess_map(h, &s, j) ? permutation_of(turn, h, &s) : 0;
        best = length > longest ? j : best;
        longest = FLINT_MAX(longest, length);
    }
    if (best > 0 && ctx->status == GAL_OK && guess_map(h, &s, best) &&
        gal_is_symmetry(h, &w->cover->primitive, ctx))
    {
        int length = permutation_of(turn, h, &s);
        set_centraliser(descent, turn, length);
        gal_text *reason = gal_new_reason(descent);
        if (reason)
            gal_phrase(reason,
                       "A rational function of degree %d over Q(t) permutes the roots in cycles of "
                       "length %d, and the group commutes with it",
                       (int)FLINT_MAX(h[0].length, h[1].length) - 1, length);
    }
    flint_free(turn);
    gal_tpoly_clear(h + 1);
    gal_tpoly_clear(h);
    flint_free(s.root);
}
