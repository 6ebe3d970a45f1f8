/* roots-at-prime.c: the roots at one prime, and interpolation at them. */
#include "subfields/search.h"
#include <flint/fmpz_vec.h>

gal_site *gal_site_new(const fmpz_poly_t f, gal_roots *roots, ulong p)
{
    gal_site *site = GAL_NEW(gal_site, 1);
    site->owned = !roots;
    if (!roots)
    {
        roots = GAL_NEW(gal_roots, 1);
        gal_roots_init(roots, f, 1, p);
    }
    site->roots = roots;
    site->f = f;
    site->n = roots->n;
    site->d = roots->d;
    site->start = GAL_NEW(int, site->n + 1);
    for (int x = 0; x < site->n; x++)
        if (roots->frobenius[x] <= x)
            site->start[++site->cycles] = x + 1;
    return site;
}

void gal_site_free(gal_site *site)
{
    if (!site)
        return;
    if (site->basis_lift)
        fmpz_mat_clear(site->basis);
    if (site->owned)
    {
        gal_roots_clear(site->roots);
        flint_free(site->roots);
    }
    flint_free(site->start);
    flint_free(site);
}

/* The rows of one cycle. A sum over the cycle is length / d times a trace, and Horner's rule gives
   the coefficients of f(x) / (x - r). */
static void fill_basis(gal_site *site, int cycle, const fmpz *trace, const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    int d = site->d;
    const mp_limb_t *root = lift->root + site->start[cycle] * ring->size;
    mp_limb_t *horner = GAL_NEW(mp_limb_t, 2 * ring->size);
    mp_limb_t *term = horner + ring->size;
    fmpz *dual = _fmpz_vec_init(d + 2);
    fmpz *weight = dual + d;
    fmpz_set_si(weight, d / gal_site_length(site, cycle));
    fmpz_invmod(weight, weight, ring->pk);
    for (int t = site->n - 1; t >= 0; t--)
    {
        fmpz_mul(weight + 1, weight, site->f->coeffs + t + 1);
        gal_ring_set_fmpz(term, weight + 1, ring);
        gal_ring_mul(horner, horner, root, ring);
        gal_ring_add(horner, horner, term, ring);
        gal_ring_dual(dual, horner, trace, ring);
        for (int u = 0; u < d; u++)
            fmpz_swap(fmpz_mat_entry(site->basis, cycle * d + u, t), dual + u);
    }
    _fmpz_vec_clear(dual, d + 2);
    flint_free(horner);
}

void gal_site_interpolate(fmpz_mat_t out, const fmpz_mat_t values, gal_site *site,
                          const gal_lift *lift)
{
    if (!site->basis_lift)
        fmpz_mat_init(site->basis, site->cycles * site->d, site->n);
    if (site->basis_lift != lift)
    {
        fmpz *trace = gal_ring_power_traces(2 * site->d - 1, &lift->ring);
        for (int cycle = 0; cycle < site->cycles; cycle++)
            fill_basis(site, cycle, trace, lift);
        _fmpz_vec_clear(trace, 2 * site->d - 1);
    }
    site->basis_lift = lift;
    fmpz_mat_mul(out, values, site->basis);
    fmpz_mat_scalar_smod(out, out, lift->ring.pk);
}
