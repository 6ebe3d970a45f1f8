/* roots-at-prime.c: the roots at one prime, and interpolation at them. */
#include "subfields/search.h"
#include <flint/fmpz_vec.h>

/* A tree is faster than a basis if there are so many cycles for each row. */
#define CYCLES_A_ROW 6

/* With so few limbs in all, calls cost more than arithmetic. A basis is then as fast as a tree, and
   any that is precise enough serves. */
#define SMALL_BASIS_LIMBS 20000

bool gal_model_allows(const gal_model *model, ulong p)
{
    return model->f == model->monic ||
           (fmpz_fdiv_ui(model->scale, p) != 0 && fmpz_fdiv_ui(model->stretch, p) != 0);
}

gal_site *gal_site_new(const gal_model *model, gal_roots *roots, ulong p)
{
    gal_site *site = GAL_NEW(gal_site, 1);
    site->owned = !roots;
    if (!roots)
    {
        roots = GAL_NEW(gal_roots, 1);
        gal_roots_init(roots, model->monic, 1, p);
    }
    site->roots = roots;
    site->model = *model;
    site->n = (int)fmpz_poly_degree(model->f);
    site->d = roots->d;
    site->start = GAL_NEW(int, site->n + 1);
    for (int x = 0; x < site->n; x++)
        if (roots->frobenius[x] <= x)
            site->start[++site->cycles] = x + 1;
    return site;
}

void gal_site_use_monic(gal_site *site)
{
    if (site->basis_lift)
        fmpz_mat_clear(site->basis);
    for (int i = 0; i < site->lifts; i++)
    {
        flint_free(site->lift[i]->root);
        flint_free(site->lift[i]);
    }
    gal_digits_clear(&site->digits);
    site->basis_lift = NULL;
    site->lifts = 0;
    site->model.f = site->model.monic;
}

void gal_site_free(gal_site *site)
{
    if (!site)
        return;
    gal_site_use_monic(site);
    flint_free(site->lift);
    if (site->owned)
    {
        gal_roots_clear(site->roots);
        flint_free(site->roots);
    }
    flint_free(site->start);
    flint_free(site);
}

const gal_lift *gal_site_lift(gal_site *site, slong bits, gal_ctx *ctx)
{
    const gal_model *model = &site->model;
    const gal_lift *monic = gal_roots_lift(site->roots, bits, ctx);
    if (!monic || model->f == model->monic)
        return monic;
    const gal_ring *ring = &monic->ring;
    for (int i = 0; i < site->lifts; i++)
        if (site->lift[i]->ring.size == ring->size)
            return site->lift[i];
    gal_lift *lift = GAL_NEW(gal_lift, 1);
    gal_line line = {model->stretch, model->shift, model->scale};
    *lift = (gal_lift){*ring, gal_ring_map_by_line(monic->root, site->n, line, ring)};
    site->lift = GAL_RESIZE(gal_lift *, site->lift, site->lifts + 1);
    return site->lift[site->lifts++] = lift;
}

/* The columns of one cycle. A sum over the cycle is length / d times a trace, and Horner's rule
   gives the coefficients of f(x) / (x - r). */
static void fill_basis(gal_site *site, int cycle, const mp_limb_t *coefficient,
                       const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    int d = site->d;
    const mp_limb_t *root = lift->root + site->start[cycle] * ring->size;
    mp_limb_t *horner = GAL_NEW(mp_limb_t, 3 * ring->size);
    mp_limb_t *term = horner + ring->size;
    mp_limb_t *weight = term + ring->size;
    bool weighted = gal_site_length(site, cycle) < d;
    if (weighted)
    {
        fmpz_t inverse;
        fmpz_init_set_si(inverse, d / gal_site_length(site, cycle));
        fmpz_invmod(inverse, inverse, ring->pk);
        gal_ring_set_fmpz(weight, inverse, ring);
        fmpz_clear(inverse);
    }
    for (int t = site->n - 1; t >= 0; t--)
    {
        gal_ring_mul(horner, horner, root, ring);
        gal_ring_add(horner, horner, coefficient + t * ring->size, ring);
        if (weighted)
            gal_ring_mul(term, horner, weight, ring);
        gal_ring_coordinates(fmpz_mat_entry(site->basis, t, cycle * d), weighted ? term : horner,
                             ring);
    }
    flint_free(horner);
}

static bool is_small_basis(const gal_site *site, const gal_lift *lift)
{
    return lift->ring.size * site->n * site->cycles <= SMALL_BASIS_LIMBS;
}

/* A basis of a little more precision serves too. */
static bool has_basis(const gal_site *site, const gal_lift *lift)
{
    if (!site->basis_lift)
        return false;
    slong size = lift->ring.size, held = site->basis_lift->ring.size;
    return size <= held && (2 * held <= 3 * size || is_small_basis(site, site->basis_lift));
}

const fmpz *gal_site_basis(gal_site *site, const gal_lift *lift)
{
    if (has_basis(site, lift))
        return site->basis->entries;
    const gal_ring *ring = &lift->ring;
    if (!site->basis_lift)
        fmpz_mat_init(site->basis, site->n, site->cycles * site->d);
    site->basis_lift = lift;
    gal_digits_clear(&site->digits);
    mp_limb_t *coefficient = GAL_NEW(mp_limb_t, site->n * ring->size);
    for (int t = 0; t < site->n; t++)
        gal_ring_set_fmpz(coefficient + t * ring->size, site->model.f->coeffs + t + 1, ring);
    for (int cycle = 0; cycle < site->cycles; cycle++)
        fill_basis(site, cycle, coefficient, lift);
    flint_free(coefficient);
    return site->basis->entries;
}

void gal_dualise(fmpz *values, slong count, const gal_ring *ring, const fmpz_t modulus)
{
    slong d = ring->d;
    fmpz *trace = gal_ring_power_traces(2 * d - 1, ring);
    fmpz *dual = _fmpz_vec_init(d);
    for (fmpz *value = values; value < values + count * d; value += d)
    {
        for (slong u = 0; u < d; u++)
            _fmpz_vec_dot(dual + u, value, trace + u, d);
        _fmpz_vec_scalar_mod_fmpz(value, dual, d, modulus);
    }
    _fmpz_vec_clear(dual, d);
    _fmpz_vec_clear(trace, 2 * d - 1);
}

typedef struct
{
    const fmpz_mat_struct *values;
    const gal_site *site;
} row_values;

static void write_values(mp_limb_t *out, int root, const gal_ring *ring, void *user)
{
    const row_values *rows = user;
    int cycle = 0;
    while (rows->site->start[cycle] < root)
        cycle++;
    for (slong i = 0; i < fmpz_mat_nrows(rows->values); i++)
    {
        fmpz_poly_struct view = {fmpz_mat_entry(rows->values, i, cycle * ring->d), ring->d,
                                 ring->d};
        gal_ring_set_poly(out + i * ring->size, &view, ring);
    }
}

/* Adds the fractions in a tree, with no basis. */
static void interpolate_by_tree(fmpz_mat_t out, const fmpz_mat_t values, const gal_site *site,
                                const gal_lift *lift, gal_ctx *ctx)
{
    int n = site->n, rows = (int)fmpz_mat_nrows(values);
    int frobenius[n];
    for (int x = 0; x < n; x++)
        frobenius[x] = site->roots->frobenius[x];
    fmpz_poly_struct *sums = gal_polys_new(rows + 1);
    row_values user = {values, site};
    gal_ring_interpolate(sums,
                         &(gal_interpolation){lift->root, frobenius, n, rows, write_values, &user},
                         &lift->ring, ctx);
    fmpz_mat_zero(out);
    for (int i = 0; i < rows; i++)
    {
        fmpz_poly_struct *sum = sums + i + 1;
        if (site->model.f != site->model.monic)
        {
            gal_poly_scale(sum, sum, fmpz_poly_lead(site->model.f));
            gal_ring_shorten(sum, &lift->ring);
        }
        _fmpz_vec_swap(fmpz_mat_entry(out, i, 0), sum->coeffs, FLINT_MIN(sum->length, n));
    }
    gal_polys_free(sums, rows + 1);
}

/* The first cycle with the same values as this one. */
static int first_alike(const fmpz_mat_t values, int cycle, slong d)
{
    for (int c = 0;; c++)
    {
        slong i = 0;
        while (i < fmpz_mat_nrows(values) &&
               _fmpz_vec_equal(fmpz_mat_entry(values, i, c * d),
                               fmpz_mat_entry(values, i, cycle * d), d))
            i++;
        if (i == fmpz_mat_nrows(values))
            return c;
    }
}

/* For long numbers. The cycles that share their values, as within a block, share their products. */
static void interpolate_by_transform(fmpz_mat_t out, const fmpz_mat_t values, const fmpz *basis,
                                     const gal_site *site, const gal_ring *ring)
{
    slong rows = fmpz_mat_nrows(values), n = site->n, d = site->d, width = 0;
    slong *column = GAL_NEW(slong, site->cycles);
    for (int c = 0; c < site->cycles; c++)
    {
        int first = first_alike(values, c, d);
        column[c] = first < c ? column[first] : width;
        width += first < c ? 0 : d;
    }
    fmpz *distinct = _fmpz_vec_init((rows + n) * width), *sums = distinct + rows * width;
    for (slong c = 0; c < site->cycles; c++)
    {
        for (slong i = 0; i < rows; i++)
            _fmpz_vec_set(distinct + i * width + column[c], fmpz_mat_entry(values, i, c * d), d);
        for (slong t = 0; t < n; t++)
            _fmpz_vec_add(sums + t * width + column[c], sums + t * width + column[c],
                          basis + (t * site->cycles + c) * d, d);
    }
    flint_free(column);
    gal_dualise(distinct, rows * width / d, ring, ring->pk);
    gal_fmpz_dots(out->entries, distinct, rows, sums, n, width);
    _fmpz_vec_clear(distinct, (rows + n) * width);
    for (slong i = 0; i < rows; i++)
        gal_ring_shorten(&(fmpz_poly_struct){fmpz_mat_entry(out, i, 0), n, n}, ring);
}

static void interpolate_by_basis(fmpz_mat_t out, fmpz_mat_t values, gal_site *site,
                                 const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    slong rows = fmpz_mat_nrows(values), width = fmpz_mat_ncols(values);
    const fmpz *basis = gal_site_basis(site, lift);
    if (!gal_digits_suit((slong)fmpz_bits(ring->pk), (slong)fmpz_bits(site->basis_lift->ring.pk)))
    {
        interpolate_by_transform(out, values, basis, site, ring);
        return;
    }
    gal_dualise(values->entries, rows * site->cycles, ring, ring->pk);
    if (!site->digits.digit)
        gal_digits_init(&site->digits, basis, site->n, width);
    for (slong i = 0; i < rows; i++)
        gal_digits_product(fmpz_mat_entry(out, i, 0), fmpz_mat_entry(values, i, 0), &site->digits);
}

void gal_site_interpolate(fmpz_mat_t out, fmpz_mat_t values, gal_site *site, const gal_lift *lift,
                          gal_ctx *ctx)
{
    const gal_ring *ring = &lift->ring;
    slong rows = fmpz_mat_nrows(values);
    if (!has_basis(site, lift) && !is_small_basis(site, lift) &&
        rows * CYCLES_A_ROW <= site->cycles)
        interpolate_by_tree(out, values, site, lift, ctx);
    else
        interpolate_by_basis(out, values, site, lift);
    fmpz_mat_scalar_smod(out, out, ring->pk);
}

void gal_interpolate_maps(fmpz_mat_t out, const gal_perms *maps, gal_site *site,
                          const gal_lift *lift, gal_ctx *ctx)
{
    fmpz_mat_t values;
    fmpz_mat_init(values, maps->count, site->cycles * site->d);
    for (int i = 0; i < maps->count; i++)
        for (int c = 0; c < site->cycles; c++)
            gal_ring_coordinates(
                fmpz_mat_entry(values, i, c * site->d),
                lift->root + gal_perms_at(maps, i)[site->start[c]] * lift->ring.size, &lift->ring);
    gal_site_interpolate(out, values, site, lift, ctx);
    fmpz_mat_clear(values);
}
