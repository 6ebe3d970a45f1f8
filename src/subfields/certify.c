/* certify.c: from a partition of the roots to its subfield, with a proof that it is a block system
   (Algorithms 12 and 13, Remark 34), and from a subfield back to its partition (Remark 11). */
#include <math.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>

#define LOW_BITS 40
#define MOST_SKIPPED 8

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

bool gal_block_values(mp_limb_t *values, const gal_partition *partition, int m, int invariant,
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

/* |g|_1 is at most the leading coefficient times the product of the 1 + |value|. A value is bounded
   by the largest root, and also by a constant times the part of the Mahler measure of f that its
   block contributes. The same at the finite places shows that g is integral. */
double gal_polynomial_bits(const gal_search *search, int m, int invariant)
{
    if (invariant == 0)
        return m * log2(1 + (double)search->n / m) +
               fmin(search->norm_bits, search->lead_bits + m * search->root_bits);
    return search->norm_bits + m + search->n * log2(1 + fabs((double)gal_shift(invariant - 1)));
}

slong gal_interpolation_bits(const gal_search *search, double value_bits)
{
    return (slong)(search->norm_bits + value_bits + log2(search->n)) + 3;
}

/* Passes over the invariants that fail at a low precision, where that is much cheaper. */
static void skip_invariants(gal_candidate *candidate, gal_search *search)
{
    const gal_lift *lift = gal_site_lift(search->site, LOW_BITS, search->ctx);
    if (!lift)
        return;
    candidate->values = GAL_NEW(mp_limb_t, candidate->m * lift->ring.size);
    while (candidate->invariant < MOST_SKIPPED &&
           !gal_block_values(candidate->values, candidate->partition, candidate->m,
                             candidate->invariant, search->site, lift))
        candidate->invariant++;
}

static bool find_invariant(gal_candidate *candidate, bool embedding, gal_search *search)
{
    if (search->norm_bits + search->n > 4 * LOW_BITS)
        skip_invariants(candidate, search);
    for (;; candidate->invariant++)
    {
        double bits = gal_polynomial_bits(search, candidate->m, candidate->invariant);
        /* The spare bits expose most partitions that are no block systems by their polynomial. */
        slong needed = embedding ? gal_interpolation_bits(search, bits) + 10 : (slong)bits + 3;
        candidate->lift = gal_site_lift(search->site, FLINT_MAX(needed, LOW_BITS), search->ctx);
        if (!candidate->lift)
            return false;
        candidate->values =
            GAL_RESIZE(mp_limb_t, candidate->values, candidate->m * candidate->lift->ring.size);
        if (gal_block_values(candidate->values, candidate->partition, candidate->m,
                             candidate->invariant, search->site, candidate->lift))
            return true;
    }
}

bool gal_candidate_init(gal_candidate *candidate, const gal_partition *partition, bool embedding,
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
    const gal_ring *ring = &candidate->lift->ring;
    gal_ring_product(candidate->polynomial, candidate->values, frobenius, m, ring, search->ctx);
    if (search->lead_bits > 0)
    {
        gal_poly_scale(candidate->polynomial, candidate->polynomial, fmpz_poly_lead(search->f));
        gal_ring_shorten(candidate->polynomial, ring);
    }
    return search->ctx->status == GAL_OK;
}

void gal_candidate_clear(gal_candidate *candidate)
{
    flint_free(candidate->values);
    fmpz_poly_clear(candidate->polynomial);
}

/* ---- The embedding ----

   Let b be the invariant, a root of g. Horner's rule gives e_0 = l, the leading coefficient,
   e_j = b e_(j-1) + g_(m-j) and e_m = g(b) = 0. The e_j are the coefficients of g(y) / (y - b), so
   they are algebraic integers, at most |g|_1 in size. With the powers of the integer l b up to the
   s-th, the rule can go s places at a time. */

typedef struct
{
    const fmpz_poly_struct *g;
    int m, s;
    int first, leaps; /* the places are first <= s, first + s, ..., first + leaps s = m */
    fmpz_mat_t
        rows; /* f' times: l b, ..., (l b)^s, then e_j at the places but the first and last */
} chain;

static void interpolate_chain(chain *c, const gal_candidate *candidate, gal_site *site,
                              gal_ctx *ctx)
{
    const gal_ring *ring = &candidate->lift->ring;
    slong size = ring->size;
    slong rows = fmpz_mat_nrows(c->rows);
    mp_limb_t *power = GAL_NEW(mp_limb_t, (c->m + 4) * size);
    mp_limb_t *e = power + size;
    mp_limb_t *integer = e + size;
    mp_limb_t *coefficient = integer + size;
    for (int t = rows > c->s ? 0 : c->m; t <= c->m; t++)
        gal_ring_set_fmpz(coefficient + t * size, c->g->coeffs + t, ring);
    fmpz_mat_t values;
    fmpz_mat_init(values, rows, site->cycles * site->d);
    for (int cycle = 0; cycle < site->cycles; cycle++)
    {
        int block = candidate->partition[site->start[cycle]], first = 0;
        while (candidate->partition[site->start[first]] != block)
            first++;
        for (slong row = 0; row < rows && first < cycle; row++)
            _fmpz_vec_set(fmpz_mat_entry(values, row, cycle * site->d),
                          fmpz_mat_entry(values, row, first * site->d), site->d);
        if (first < cycle)
            continue;
        const mp_limb_t *b = candidate->values + block * size;
        gal_ring_set_si(power, 1, ring);
        mpn_copyi(e, coefficient + c->m * size, size);
        gal_ring_mul(integer, e, b, ring);
        for (int row = 0, j = 0; row < rows; row++)
        {
            if (row < c->s)
                gal_ring_mul(power, power, integer, ring);
            for (; row >= c->s && j < c->first + (row - c->s + 1) * c->s; j++)
            {
                gal_ring_mul(e, e, b, ring);
                gal_ring_add(e, e, coefficient + (c->m - j - 1) * size, ring);
            }
            gal_ring_coordinates(fmpz_mat_entry(values, row, cycle * site->d),
                                 row < c->s ? power : e, ring);
        }
    }
    gal_site_interpolate(c->rows, values, site, candidate->lift, ctx);
    fmpz_mat_clear(values);
    flint_free(power);
}

static void get_row(fmpz_poly_t out, const chain *c, slong row)
{
    slong length = row < fmpz_mat_nrows(c->rows) ? fmpz_mat_ncols(c->rows) : 0;
    fmpz_poly_fit_length(out, length);
    for (slong t = 0; t < length; t++)
        fmpz_set(out->coeffs + t, fmpz_mat_entry(c->rows, row, t));
    _fmpz_poly_set_length(out, length);
    _fmpz_poly_normalise(out);
}

/* Whether (a / f') (b / f') = product / f' in the field. */
static bool is_product(const fmpz_poly_t product, const fmpz_poly_t a, const fmpz_poly_t b,
                       gal_multiples *of_f, gal_search *search)
{
    fmpz_poly_t left, right;
    fmpz_poly_init(left);
    fmpz_poly_init(right);
    gal_poly_mul(left, a, b);
    gal_poly_mul(right, product, search->derivative);
    fmpz_poly_sub(left, left, right);
    bool holds = gal_is_multiple(left, of_f) && !gal_stopped(search->ctx);
    fmpz_poly_clear(left);
    fmpz_poly_clear(right);
    return holds;
}

/* The sum of the l^(count - 1 - t) g_(from + t) power[t], for t < count. */
static void combine_powers(fmpz_poly_t out, const fmpz_poly_struct *power, const chain *c, int from,
                           int count)
{
    fmpz_poly_zero(out);
    for (int t = 0; t < count; t++)
    {
        gal_poly_scale(out, out, fmpz_poly_lead(c->g));
        gal_poly_add_scaled(out, power + t, c->g->coeffs + from + t);
    }
}

/* Checks the powers and Horner's rule exactly. That proves g(b) = 0 for l b = (row 0) / f', with no
   number longer than the product of two entries. */
static bool chain_holds(const chain *c, gal_search *search)
{
    int s = c->s;
    fmpz_poly_struct power[s + 4];
    for (int t = 0; t < s + 4; t++)
        fmpz_poly_init(power + t);
    fmpz_poly_struct *e = power + s + 1;
    fmpz_poly_struct *next = e + 1;
    fmpz_poly_struct *product = next + 1;
    fmpz_poly_set(power, search->derivative);
    slong longest = fmpz_mat_max_bits(c->rows);
    get_row(next, c, s - 1);
    slong factor = fmpz_poly_max_bits(next);
    gal_multiples of_f = {.modulus = search->f, .expected = FLINT_ABS(longest) + FLINT_ABS(factor)};
    bool holds = true;
    for (int t = 1; t <= s; t++)
    {
        get_row(power + t, c, t - 1);
        holds = holds && (t == 1 || is_product(power + t, power + t - 1, power + 1, &of_f, search));
    }
    const fmpz *lead = fmpz_poly_lead(c->g);
    fmpz_t scale;
    fmpz_init(scale);
    fmpz_pow_ui(scale, lead, (ulong)c->first - 1);
    combine_powers(e, power, c, c->m - c->first, c->first);
    fmpz_poly_add(e, e, power + c->first);
    for (slong t = 0; t < e->length && holds; t++)
        holds = fmpz_divisible(e->coeffs + t, scale);
    if (holds)
        fmpz_poly_scalar_divexact_fmpz(e, e, scale);
    fmpz_pow_ui(scale, lead, (ulong)s);
    for (int leap = 1; leap <= c->leaps && holds; leap++)
    {
        get_row(next, c, s + leap - 1);
        combine_powers(product, power, c, c->m - c->first - leap * s, s);
        gal_poly_scale(product, product, lead);
        fmpz_poly_neg(product, product);
        gal_poly_add_scaled(product, next, scale);
        holds = is_product(product, e, power + s, &of_f, search);
        fmpz_poly_swap(e, next);
    }
    holds = holds && fmpz_poly_is_zero(e);
    gal_multiples_clear(&of_f);
    fmpz_clear(scale);
    for (int t = 0; t < s + 4; t++)
        fmpz_poly_clear(power + t);
    return holds;
}

static double root_bits_of(const fmpz_poly_t g, const gal_search *search)
{
    return fmpz_poly_equal(g, search->f) ? search->root_bits : gal_rough_root_bits(g);
}

bool gal_candidate_root(fmpz_poly_t numerator, const gal_candidate *candidate, bool prove,
                        gal_search *search)
{
    chain c = {.g = candidate->polynomial, .m = candidate->m, .s = 1};
    /* The powers must stay within the precision too. */
    double room =
        (double)((slong)fmpz_bits(candidate->lift->ring.pk) - gal_interpolation_bits(search, 2));
    double root_bits = prove && c.m >= 6 ? search->lead_bits + root_bits_of(c.g, search) : HUGE_VAL;
    while ((c.s + 1) * c.s <= c.m && (c.s + 1) * root_bits <= room)
        c.s++;
    c.leaps = (c.m - 1) / c.s;
    c.first = c.m - c.leaps * c.s;
    fmpz_mat_init(c.rows, prove ? c.s + c.leaps - 1 : 1, search->n);
    interpolate_chain(&c, candidate, search->site, search->ctx);
    get_row(numerator, &c, 0);
    bool found = !gal_stopped(search->ctx) && (!prove || chain_holds(&c, search));
    fmpz_mat_clear(c.rows);
    return found;
}

/* For a block system all numbers are within their bounds, so the check succeeds. Conversely, a root
   of g in the field takes at most m values, and these agree p-adically with the m distinct values
   of the invariant: its block system is the partition. */
bool gal_embed(gal_element *generator, const gal_partition *partition, bool prove,
               gal_search *search)
{
    gal_candidate candidate;
    bool found = gal_candidate_init(&candidate, partition, true, search);
    double bits = gal_polynomial_bits(search, candidate.m, candidate.invariant);
    found = found && (double)FLINT_ABS(fmpz_poly_max_bits(candidate.polynomial)) <= bits + 1 &&
            gal_candidate_root(generator->numerator, &candidate, prove, search);
    if (found)
        fmpz_poly_set(generator->denominator, search->derivative);
    gal_candidate_clear(&candidate);
    return found;
}

/* The roots of g are the points from `first` on. A root of g in the field maps the roots of f to
   them, and they differ modulo p. So it induces the map that it was interpolated from. */
static bool proves_map(const fmpz_poly_t g, const gal_pt *map, int first, gal_search *search)
{
    int m = (int)fmpz_poly_degree(g);
    double norm_bits = gal_norm_bits(g);
    double powers = sqrt(m) * (search->lead_bits + root_bits_of(g, search));
    double bits = fmax(norm_bits, fmin(powers, 2 * norm_bits + FLINT_BITS));
    const gal_lift *lift =
        gal_site_lift(search->site, gal_interpolation_bits(search, bits + 3), search->ctx);
    if (!lift)
        return false;
    gal_candidate candidate = {
        .partition = map, .m = m, .lift = lift, .values = lift->root + first * lift->ring.size};
    *candidate.polynomial = *g;
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    bool proved = gal_candidate_root(numerator, &candidate, true, search);
    fmpz_poly_clear(numerator);
    return proved;
}

bool gal_is_automorphism(const gal_perm *map, gal_search *search)
{
    return proves_map(search->f, map, 0, search);
}

bool gal_proves_root(const fmpz_poly_t f, const fmpz_poly_t g, const gal_pt *map, gal_roots *roots,
                     gal_ctx *ctx)
{
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    gal_search search;
    gal_search_init(&search, &inspection, ctx);
    search.site = gal_site_new(&search.model, roots, roots->p);
    bool proved = proves_map(g, map, roots->n > search.n ? search.n : 0, &search);
    gal_search_clear(&search);
    gal_inspection_clear(&inspection);
    return proved;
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

/* Turns the fractions into their values, with one inversion. False unless all denominators are
   units. */
static bool divide_all(mp_limb_t *fraction, int count, const gal_ring *ring)
{
    slong size = ring->size;
    mp_limb_t *before = GAL_NEW(mp_limb_t, (count + 1) * size);
    gal_ring_set_si(before, 1, ring);
    for (int x = 0; x < count; x++)
        gal_ring_mul(before + (x + 1) * size, before + x * size, fraction + (2 * x + 1) * size,
                     ring);
    mp_limb_t *inverse = before + count * size;
    bool units = gal_ring_inv(inverse, inverse, ring);
    for (int x = count - 1; x >= 0 && units; x--)
    {
        mp_limb_t *value = fraction + 2 * x * size;
        gal_ring_mul(value, value, before + x * size, ring);
        gal_ring_mul(value, value, inverse, ring);
        gal_ring_mul(inverse, inverse, value + size, ring);
    }
    flint_free(before);
    return units;
}

int gal_partition_by_values(gal_partition *partition, const gal_element *element,
                            const mp_limb_t *points, int count, const gal_ring *ring)
{
    slong step = 2 * ring->size;
    mp_limb_t *fraction = GAL_NEW(mp_limb_t, (count + 1) * step);
    mp_limb_t *room = fraction + count * step;
    fmpz_poly_t shortened;
    fmpz_poly_init(shortened);
    for (int i = 0; i < 2; i++)
    {
        fmpz_poly_scalar_mod_fmpz(shortened, i ? element->denominator : element->numerator,
                                  ring->pk);
        for (int x = 0; x < count; x++)
            gal_ring_evaluate(fraction + x * step + i * ring->size, shortened,
                              points + x * ring->size, ring);
    }
    fmpz_poly_clear(shortened);
    bool divided = count > 12 && divide_all(fraction, count, ring);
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
            if (y != x &&
                (divided ? mpn_cmp(fraction + x * step, fraction + y * step, ring->size) == 0
                         : same_fraction(fraction + x * step, fraction + y * step, room, ring)))
            {
                ambiguous |= partition[y] != GAL_MAX_POINTS;
                partition[y] = partition[x];
            }
    }
    flint_free(fraction);
    return ambiguous ? 0 : classes;
}

/* Equal values are never told apart, so with as many classes as the degree they are the blocks. */
bool gal_partition_of(gal_partition *partition, const gal_element *element, int degree,
                      gal_site *site, gal_ctx *ctx)
{
    for (slong bits = 30;; bits *= 4)
    {
        const gal_lift *lift = gal_site_lift(site, bits, ctx);
        if (!lift)
            return false;
        if (gal_partition_by_values(partition, element, lift->root, site->n, &lift->ring) == degree)
            return true;
    }
}
