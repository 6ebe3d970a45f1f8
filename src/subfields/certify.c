/* certify.c: from a partition of the roots to its subfield, with a proof that it is a block system
   (Algorithms 12 and 13, Remark 34), and from a subfield back to its partition (Remark 11). */
#include <math.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>

void gal_element_init(gal_element *element)
{
    fmpz_poly_init(element->numerator);
    fmpz_poly_init(element->denominator);
}

void gal_element_clear(gal_element *element)
{
    fmpz_poly_clear(element->numerator);
    fmpz_poly_clear(element->denominator);
}

/* ---- The polynomial ---- */

bool gal_block_values(mp_limb_t *values, const gal_pt *partition, int m, int invariant,
                      const gal_site *site, const gal_lift *lift)
{
    const gal_ring *ring = &lift->ring;
    slong size = ring->size;
    mp_limb_t *shift = GAL_NEW(mp_limb_t, 2 * size);
    mp_limb_t *term = shift + size;
    if (invariant > 1)
        gal_ring_set_si(shift, gal_shift(invariant - 1), ring);
    for (int x = 0, seen = 0; x < site->n; x++)
    {
        mp_limb_t *value = values + partition[x] * size;
        const mp_limb_t *root = lift->root + x * size;
        if (partition[x] == seen)
        {
            gal_ring_add(value, root, shift, ring);
            seen++;
        }
        else if (invariant == 0)
            gal_ring_add(value, value, root, ring);
        else
        {
            gal_ring_add(term, root, shift, ring);
            gal_ring_mul(value, value, term, ring);
        }
    }
    flint_free(shift);
    for (int a = 1; a < m; a++)
        for (int b = 0; b < a; b++)
            if (mpn_cmp(values + a * size, values + b * size, size) == 0)
                return false;
    return true;
}

/* |g|_1 is at most the product of the 1 + |value|. A value is bounded by the largest root, and also
   by a constant times the part of the Mahler measure of f that its block contributes. */
double gal_polynomial_bits(const gal_search *search, int m, int invariant)
{
    if (invariant == 0)
        return m * log2(1 + (double)search->n / m) + fmin(search->norm_bits, m * search->root_bits);
    return search->norm_bits + m + search->n * log2(1 + fabs((double)gal_shift(invariant - 1)));
}

slong gal_interpolation_bits(const gal_search *search, double value_bits)
{
    return (slong)(search->norm_bits + value_bits + log2(search->n)) + 3;
}

static bool find_invariant(gal_candidate *candidate, bool embedding, gal_search *search)
{
    for (;; candidate->invariant++)
    {
        double bits = gal_polynomial_bits(search, candidate->m, candidate->invariant);
        /* The spare bits expose most partitions that are no block systems by their polynomial. */
        slong needed = embedding ? gal_interpolation_bits(search, bits) + 10 : (slong)bits + 3;
        candidate->lift = gal_roots_lift(search->site->roots, FLINT_MAX(needed, 40), search->ctx);
        if (!candidate->lift)
            return false;
        candidate->values =
            GAL_RESIZE(mp_limb_t, candidate->values, candidate->m * candidate->lift->ring.size);
        if (gal_block_values(candidate->values, candidate->partition, candidate->m,
                             candidate->invariant, search->site, candidate->lift))
            return true;
    }
}

bool gal_candidate_init(gal_candidate *candidate, const gal_pt *partition, bool embedding,
                        gal_search *search)
{
    int m = gal_partition_classes(partition, search->n);
    *candidate = (gal_candidate){.partition = partition, .m = m};
    fmpz_poly_init(candidate->polynomial);
    if (!find_invariant(candidate, embedding, search))
        return false;
    int frobenius[m];
    for (int x = 0; x < search->n; x++)
        frobenius[partition[x]] = partition[search->site->roots->frobenius[x]];
    return gal_ring_product(candidate->polynomial, candidate->values, frobenius, m,
                            &candidate->lift->ring, search->ctx) == GAL_OK;
}

void gal_candidate_clear(gal_candidate *candidate)
{
    flint_free(candidate->values);
    fmpz_poly_clear(candidate->polynomial);
}

/* ---- The embedding ----

   Let b be the invariant, a root of g. Horner's rule gives e_0 = 1, e_j = b e_(j-1) + g_(m-j) and
   e_m = g(b) = 0. The e_j are the coefficients of g(y) / (y - b), so at most |g|_1 in size. */

/* Row j - 1 of out is f' e_j, for as many rows as it has. */
static void interpolate_horner(fmpz_mat_t out, const gal_candidate *candidate, gal_site *site)
{
    const gal_ring *ring = &candidate->lift->ring;
    slong rows = fmpz_mat_nrows(out);
    mp_limb_t *term = GAL_NEW(mp_limb_t, (site->cycles + 1) * ring->size);
    fmpz_mat_t values;
    fmpz_mat_init(values, rows, site->cycles * site->d);
    for (slong j = 1; j <= rows; j++)
    {
        gal_ring_set_fmpz(term, candidate->polynomial->coeffs + candidate->m - j, ring);
        for (int c = 0; c < site->cycles; c++)
        {
            mp_limb_t *e = term + (c + 1) * ring->size;
            const mp_limb_t *b =
                candidate->values + candidate->partition[site->start[c]] * ring->size;
            if (j > 1)
                gal_ring_mul(e, e, b, ring);
            gal_ring_add(e, j > 1 ? e : b, term, ring);
            gal_site_coordinates(fmpz_mat_entry(values, j - 1, c * site->d), e, ring);
        }
    }
    gal_site_interpolate(out, values, site, candidate->lift);
    fmpz_mat_clear(values);
    flint_free(term);
}

static void get_row(fmpz_poly_t out, const fmpz_mat_t matrix, slong row)
{
    slong length = row < fmpz_mat_nrows(matrix) ? fmpz_mat_ncols(matrix) : 0;
    fmpz_poly_fit_length(out, length);
    for (slong t = 0; t < length; t++)
        fmpz_set(out->coeffs + t, fmpz_mat_entry(matrix, row, t));
    _fmpz_poly_set_length(out, length);
    _fmpz_poly_normalise(out);
}

/* Checks Horner's rule exactly, modulo f. That proves g(b) = 0 for b = numerator / f', with no
   number longer than the product of two coefficients. */
static bool horner_holds(const fmpz_mat_t horner, const fmpz_poly_t numerator, const fmpz_poly_t g,
                         gal_search *search)
{
    slong m = fmpz_poly_degree(g);
    fmpz_poly_t left, right, e;
    fmpz_poly_init(left);
    fmpz_poly_init(right);
    fmpz_poly_init(e);
    get_row(e, horner, 0);
    bool holds = true;
    for (slong j = 2; j <= m && holds; j++)
    {
        fmpz_poly_mul(left, e, numerator);
        get_row(e, horner, j - 1);
        fmpz_poly_scalar_mul_fmpz(right, search->derivative, g->coeffs + m - j);
        fmpz_poly_sub(right, right, e);
        fmpz_poly_mul(right, right, search->derivative);
        fmpz_poly_add(left, left, right);
        holds = fmpz_poly_divides(right, left, search->f) && !gal_stopped(search->ctx);
    }
    fmpz_poly_clear(left);
    fmpz_poly_clear(right);
    fmpz_poly_clear(e);
    return holds;
}

/* For a block system all numbers are within their bounds, so the check succeeds. Conversely, a root
   of g in the field takes at most m values, and these agree p-adically with the m distinct values
   of the invariant: its block system is the partition. */
bool gal_embed(gal_element *generator, const gal_pt *partition, bool prove, gal_search *search)
{
    gal_candidate candidate;
    bool found = gal_candidate_init(&candidate, partition, true, search);
    const fmpz_poly_struct *g = candidate.polynomial;
    int m = candidate.m;
    if (found)
        found = (double)FLINT_ABS(fmpz_poly_max_bits(g)) <=
                gal_polynomial_bits(search, m, candidate.invariant) + 1;
    if (found)
    {
        fmpz_mat_t horner;
        fmpz_mat_init(horner, prove ? m - 1 : 1, search->n);
        interpolate_horner(horner, &candidate, search->site);
        get_row(generator->numerator, horner, 0);
        fmpz_poly_scalar_submul_fmpz(generator->numerator, search->derivative, g->coeffs + m - 1);
        fmpz_poly_set(generator->denominator, search->derivative);
        found = !prove || horner_holds(horner, generator->numerator, g, search);
        fmpz_mat_clear(horner);
    }
    gal_candidate_clear(&candidate);
    return found;
}

/* ---- The partition ---- */

/* Fractions are compared crosswise, as a denominator need not be a unit. */
static bool same_fraction(const mp_limb_t *a, const mp_limb_t *b, mp_limb_t *room,
                          const gal_ring *ring)
{
    slong size = ring->size;
    gal_ring_mul(room, a, b + size, ring);
    gal_ring_mul(room + size, b, a + size, ring);
    return mpn_cmp(room, room + size, size) == 0;
}

int gal_partition_by_values(gal_pt *partition, const gal_element *element, const mp_limb_t *points,
                            int count, const gal_ring *ring)
{
    slong step = 2 * ring->size;
    mp_limb_t *fraction = GAL_NEW(mp_limb_t, (count + 1) * step);
    mp_limb_t *room = fraction + count * step;
    for (int x = 0; x < count; x++)
    {
        const mp_limb_t *point = points + x * ring->size;
        gal_ring_evaluate(fraction + x * step, element->numerator, point, ring);
        gal_ring_evaluate(fraction + x * step + ring->size, element->denominator, point, ring);
    }
    /* The first point of each class is compared with all other points. */
    int classes = 0;
    bool ambiguous = false;
    memset(partition, 0xff, (size_t)count * sizeof *partition);
    for (int x = 0; x < count; x++)
    {
        if (partition[x] != GAL_MAX_POINTS)
            continue;
        partition[x] = (gal_pt)classes++;
        for (int y = 0; y < count; y++)
            if (y != x && same_fraction(fraction + x * step, fraction + y * step, room, ring))
            {
                ambiguous |= partition[y] != GAL_MAX_POINTS;
                partition[y] = partition[x];
            }
    }
    flint_free(fraction);
    return ambiguous ? 0 : classes;
}

/* Equal values are never told apart, so with as many classes as the degree they are the blocks. */
bool gal_partition_of(gal_pt *partition, const gal_element *element, int degree, gal_site *site,
                      gal_ctx *ctx)
{
    for (slong bits = 30;; bits *= 4)
    {
        const gal_lift *lift = gal_roots_lift(site->roots, bits, ctx);
        if (!lift)
            return false;
        if (gal_partition_by_values(partition, element, lift->root, site->n, &lift->ring) == degree)
            return true;
    }
}
