/* block-systems.c: the block systems of an irreducible polynomial over K, from the orbits on pairs.

   The components of an orbit on pairs are the finest block system that joins them (Higman), and all
   systems are joins of those. A knapsack gives classes that each lie in an orbit. If the components
   of a class are proved to be a block system, they are those of its orbit. */
#include <math.h>

#include "over/numberfield/places.h"

/* With more unknowns, subfields over Q first divide the pairs: those of a polynomial over Q, and
   those of the absolute field unless its degree is large. */
#define FEW_UNKNOWNS 80
#define MANY_UNKNOWNS 200
#define LARGE_FIELD 300

typedef struct
{
    const gal_kpoly *f;
    gal_values roots;
    double f_bits;
    int orbits;
    gal_pair_orbit *orbit;
    gal_partitions *systems; /* that are proved */
    gal_perms wreath;        /* generates their wreath intersection */
    int lattices;
} pair_search;

static void list_pairs(pair_search *s)
{
    int n = s->roots.count;
    bool *seen = GAL_NEW(bool, (slong)n *n);
    s->orbit = GAL_NEW(gal_pair_orbit, (slong)n * (n - 1) / 2);
    for (int a = 0; a < n; a++)
        for (int b = a + 1; b < n; b++)
        {
            int length = 0;
            for (int x = a, y = b; !seen[x * n + y]; length++)
            {
                seen[x * n + y] = seen[y * n + x] = true;
                x = s->roots.frobenius[x];
                y = s->roots.frobenius[y];
            }
            if (length > 0)
                s->orbit[s->orbits++] = (gal_pair_orbit){(gal_pt)a, (gal_pt)b, length};
        }
    flint_free(seen);
}

/* ---- The columns: t_s(a) t_u(b) + t_u(a) t_s(b), where t_s(a) = f(s) / (s - a) ----

   The t_s span the field, so no other set of pairs has small sums for all s and u. */

static void shifts_of(slong shift[2], int round)
{
    slong level = (slong)(n_sqrt(8 * (ulong)round + 1) - 1) / 2;
    slong place = round - level * (level + 1) / 2;
    shift[0] = 2 + level - place;
    shift[1] = -3 - place;
}

static double pair_bits(int round, void *user)
{
    const pair_search *s = user;
    slong shift[2];
    double n = s->roots.count;
    shifts_of(shift, round);
    double growth = log2((double)(1 + shift[0]) * (double)(1 - shift[1]));
    return 2 * s->f_bits + (n - 1) * growth + 2 * log2(n) + log2(s->roots.site->roots.d);
}

static void pair_sums(fmpz *sum, int round, const gal_lift *lift, void *user)
{
    const pair_search *s = user;
    int n = s->roots.count;
    slong shift[2], size = n * lift->ring.size;
    shifts_of(shift, round);
    mp_limb_t *t = GAL_NEW(mp_limb_t, 2 * size);
    for (int side = 0; side < 2; side++)
        gal_ring_cofactors(t + side * size, gal_values_at(&s->roots, lift), n, &(fmpz){1},
                           shift[side], &lift->ring);
    gal_ring_pair_sums(sum, s->orbit, s->orbits, t, t + size, n, &lift->ring);
    flint_free(t);
}

/* ---- Proofs ---- */

static bool keeps_classes(const gal_partition *system, const gal_perm *g, int n)
{
    gal_pt image[n + 1];
    for (int x = 0; x < n; x++)
        image[system[x]] = system[g[x]];
    for (int x = 0; x < n; x++)
        if (image[system[x]] != system[g[x]])
            return false;
    return true;
}

/* Whether a partition is a block system. It needs no proof if the known ones imply it. */
static bool admit(pair_search *s, const gal_partition *system)
{
    bool implied = s->systems->count > 0;
    for (int i = 0; implied && i < s->wreath.count; i++)
        implied = keeps_classes(system, gal_perms_at(&s->wreath, i), s->roots.count);
    gal_set_nodes nodes;
    gal_multisets blocks;
    if (implied || !gal_block_nodes(&nodes, &blocks, &s->roots, system))
        return implied;
    bool proved = gal_prove_sets_over(&nodes, s->f);
    flint_free(nodes.frobenius);
    gal_multisets_clear(&blocks);
    if (!proved)
        return false;
    gal_partitions_push(s->systems, system);
    gal_detail(s->roots.site->place->ctx, "Galois-generating subfield of degree %d",
               gal_partition_classes(system, s->roots.count));
    fmpz_t order;
    fmpz_init(order);
    gal_perms_clear(&s->wreath);
    gal_wreath_intersection(&s->wreath, order, s->systems);
    fmpz_clear(order);
    return true;
}

/* Fewer blocks have a cheaper proof, so they come first. */
static bool admit_all(pair_search *s, const gal_partitions *candidates)
{
    int n = s->roots.count;
    for (int i = 0; i < candidates->count; i++)
        if (n % gal_partition_classes(gal_partitions_at(candidates, i), n) != 0)
            return false;
    for (int blocks = 2; blocks < n; blocks++)
        for (int i = 0; i < candidates->count && n % blocks == 0; i++)
        {
            const gal_partition *system = gal_partitions_at(candidates, i);
            if (gal_partition_classes(system, n) == blocks && !admit(s, system))
                return false;
        }
    return true;
}

static bool accept_pairs(const int *class_of, int classes, void *user)
{
    pair_search *s = user;
    int n = s->roots.count;
    gal_unique_partitions candidates = gal_unique_partitions_empty(n);
    gal_pt forest[n + 1], system[n + 1];
    for (int c = 0; c < classes; c++)
    {
        gal_perm_identity(forest, n);
        for (int i = 0; i < s->orbits; i++)
            for (int t = 0, x = s->orbit[i].a, y = s->orbit[i].b;
                 class_of[i] == c && t < s->orbit[i].length; t++)
            {
                int root = gal_forest_root(forest, y);
                forest[gal_forest_root(forest, x)] = (gal_pt)root;
                x = s->roots.frobenius[x];
                y = s->roots.frobenius[y];
            }
        for (int x = 0; x < n; x++)
            system[x] = (gal_pt)gal_forest_root(forest, x);
        gal_renumber_classes(system, n);
        gal_unique_partitions_add(&candidates, system);
    }
    bool all = admit_all(s, &candidates.rows);
    gal_unique_partitions_clear(&candidates);
    return all;
}

/* ---- Too many pairs: subfields over Q ---- */

/* The norm of f(x - shift r), by its values at integers. */
static void shifted_norm(fmpz_poly_t norm, const gal_kpoly *f, slong shift, const gal_place *place)
{
    const gal_number_field *K = place->K;
    slong n = gal_kpoly_degree(f, K), points = n * K->m + 1;
    fmpz *x = _fmpz_vec_init(2 * points), *y = x + points;
    gal_kpoly *value = gal_kpolys_new(3), *point = value + 1, *c = value + 2;
    fmpq_t resultant;
    fmpq_init(resultant);
    for (slong i = 0; i < points; i++)
    {
        fmpz_set_si(x + i, i - points / 2);
        fmpq_poly_set_fmpz(point, x + i);
        fmpq_poly_set_coeff_si(point, 1, -shift);
        fmpq_poly_rem(point, point, K->modulus);
        fmpq_poly_zero(value);
        for (slong j = n; j >= 0 && !gal_stopped(place->ctx); j--)
        {
            gal_kpoly_mul(value, value, point, K);
            gal_kpoly_coefficient(c, f, j, K);
            fmpq_poly_add(value, value, c);
        }
        fmpq_poly_resultant(resultant, K->modulus, value);
        fmpz_set(y + i, fmpq_numref(resultant));
    }
    if (place->ctx->status == GAL_OK)
        fmpz_poly_interpolate_fmpz_vec(norm, x, y, points);
    fmpq_clear(resultant);
    gal_kpolys_free(value, 3);
    _fmpz_vec_clear(x, 2 * points);
}

/* The partition of the roots by the values of a subfield's generator at root + shift r. Roots of
   its polynomial differ modulo the power of p in the discriminant, times p. */
static bool partition_by(gal_partition *system, const gal_subfield *field, slong shift,
                         const pair_search *s)
{
    gal_ksite *site = s->roots.site;
    int n = s->roots.count, m = site->place->K->m;
    fmpz *number = _fmpz_vec_init(m + 3), *prime = number + m + 1, *rest = prime + 1;
    fmpz_poly_discriminant(rest, field->polynomial);
    fmpz_mul(rest, rest, field->embedding->den);
    fmpz_set_ui(prime, site->place->p);
    double bits = (double)(fmpz_remove(rest, rest, prime) + 1) * (double)fmpz_bits(prime);
    const gal_lift *lift = gal_roots_lift(&site->roots, (slong)bits, site->place->ctx);
    if (lift)
    {
        const gal_ring *ring = &lift->ring;
        mp_limb_t *value = GAL_NEW(mp_limb_t, (n + 1) * ring->size),
                  *offset = value + n * ring->size;
        fmpz_poly_t numerator;
        fmpz_poly_init(numerator);
        fmpq_poly_get_numerator(numerator, field->embedding);
        gal_place_powers(number, site->place, ring->k);
        fmpz_mul_si(rest, site->place->root, shift);
        gal_ring_set_fmpz(offset, rest, ring);
        for (int x = 0; x < n; x++)
        {
            mp_limb_t *own = value + x * ring->size;
            gal_ring_add(own, gal_values_at(&s->roots, lift) + x * ring->size, offset, ring);
            gal_ring_evaluate(own, numerator, own, ring);
            for (system[x] = 0; mpn_cmp(own, value + system[x] * ring->size, ring->size) != 0;)
                system[x]++;
        }
        gal_renumber_classes(system, n);
        fmpz_poly_clear(numerator);
        flint_free(value);
    }
    _fmpz_vec_clear(number, m + 3);
    return lift != NULL;
}

/* Admits the systems of the subfields of a field over Q: that of f, or else the absolute one. */
static void admit_subfields(pair_search *s, bool generating)
{
    const gal_place *place = s->roots.site->place;
    gal_ctx *ctx = place->ctx;
    fmpz_poly_t field;
    fmpz_poly_init(field);
    gal_kpoly *rational = gal_kpolys_new(1);
    slong shift = 0;
    if (generating && gal_kpoly_is_rational(rational, s->f, place->K))
        fmpq_poly_get_numerator(field, rational);
    else
        for (shifted_norm(field, s->f, shift, place);
             !gal_stopped(ctx) && !fmpz_poly_is_squarefree(field);)
            shifted_norm(field, s->f, ++shift, place);
    gal_subfields list;
    gal_subfields_init(&list);
    gal_ctx own = *ctx;
    own.explain = NULL;
    own.bound = NULL;
    gal_subfield_options options = {.generating = generating};
    if (own.status == GAL_OK && gal_find_subfields(&list, field, &options, &own) != GAL_OK)
        gal_fail(ctx, own.status, "%s", own.message);
    gal_partitions candidates = gal_partitions_empty(s->roots.count);
    for (int i = 0; i < list.count && !gal_stopped(ctx); i++)
        if (generating || list.field[i].degree % place->K->m == 0)
            partition_by(gal_partitions_push(&candidates, NULL), list.field + i, shift, s);
    if (ctx->status == GAL_OK && !admit_all(s, &candidates))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: a subfield gives no block system");
    s->lattices += list.lll_calls;
    gal_partitions_clear(&candidates);
    gal_subfields_clear(&list);
    gal_kpolys_free(rational, 1);
    fmpz_poly_clear(field);
}

/* ---- The search ---- */

/* The Galois group keeps each orbit of the wreath intersection on pairs, so each has a knapsack of
   its own. Returns false if one fails. */
static bool search_pairs(pair_search *s)
{
    int n = s->roots.count, total = s->orbits;
    gal_pair_orbit *all = s->orbit;
    gal_perms gens = gal_perms_copy(&s->wreath);
    gal_unique_multisets seen = gal_unique_multisets_empty(2);
    s->orbit = GAL_NEW(gal_pair_orbit, total);
    bool done = true;
    while (total > 0 && done)
    {
        if (gens.count > 0)
            gal_tuple_orbit(&seen, &gens, (gal_pt[]){all->a, all->b}, n * n);
        int left = s->orbits = 0;
        for (int i = 0; i < total; i++)
            if (gens.count == 0 ||
                gal_unique_multisets_find(&seen, (gal_pt[]){all[i].a, all[i].b}) >= 0)
                s->orbit[s->orbits++] = all[i];
            else
                all[left++] = all[i];
        total = left;
        s->lattices++;
        gal_orbit_search search = {s->orbits, pair_bits, pair_sums, accept_pairs, s};
        done = gal_search_orbits(&search, s->roots.site);
    }
    gal_unique_multisets_clear(&seen);
    gal_perms_clear(&gens);
    flint_free(all);
    return done;
}

int gal_relative_systems(gal_partitions *systems, gal_relative *f, int i, gal_ctx *ctx)
{
    gal_inspection *types = &gal_factor_inspection(f, i)->types;
    *systems = gal_partitions_empty(types->n);
    if (gal_inspection_is_primitive(types) || gal_stopped(ctx))
        return 0;
    pair_search s = {f->factor + i, gal_root_values(f, i), .systems = systems};
    s.f_bits = fmin(gal_kpoly_bits(s.f, f->K), types->n * f->root_bits);
    list_pairs(&s);
    gal_kpoly *rational = gal_kpolys_new(1);
    if (gal_kpoly_is_rational(rational, s.f, f->K)
            ? s.orbits > FEW_UNKNOWNS
            : s.orbits >
                  (types->n * f->K->m > LARGE_FIELD ? GAL_KNAPSACK_MAX_UNKNOWNS : MANY_UNKNOWNS))
        admit_subfields(&s, true);
    gal_kpolys_free(rational, 1);
    if (!gal_stopped(ctx) && !search_pairs(&s) && !gal_stopped(ctx))
        admit_subfields(&s, false);
    if (systems->count == 0 && ctx->status == GAL_OK)
        memset(types->block_size, 0, (size_t)types->n + 1);
    gal_perms_clear(&s.wreath);
    flint_free(s.orbit);
    flint_free(s.roots.frobenius);
    return s.lattices;
}
