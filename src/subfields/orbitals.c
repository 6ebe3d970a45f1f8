/* orbitals.c: splitting an orbit of W on pairs of roots into the orbits of G, by a knapsack on the
   orbits of Frobenius. The connected components of an orbit of G are the principal block system of
   its pairs. The lattice has small entries however large f is. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "subfields/search.h"

/* A long column gives more fractions for little more: one for so many bits of f, up to so many. */
#define BITS_A_FRACTION 1500
#define MOST_FRACTIONS 16

/* A knapsack has use for one with so many unknowns. */
#define UNKNOWNS_A_FRACTION 12

/* Marks the orbit of (0, j) in both directions, and returns its number of unordered pairs. */
static int mark_orbit(int *of, int *queue, const gal_perms *gens, int j)
{
    int n = gens->n;
    int count = 0;
    queue[count++] = j;
    of[j] = of[j * n] = j;
    for (int next = 0; next < count; next++)
        for (int i = 0, x = queue[next] / n, y = queue[next] % n; i < gens->count; i++)
        {
            int a = gal_perms_at(gens, i)[x];
            int b = gal_perms_at(gens, i)[y];
            if (!of[a * n + b])
            {
                of[a * n + b] = of[b * n + a] = j;
                queue[count++] = a * n + b;
            }
        }
    return count;
}

void gal_orbitals_init(gal_orbitals *orbitals, gal_search *search)
{
    int n = search->n;
    const gal_closure *closure = gal_search_closure(search);
    orbitals->of = GAL_NEW(int, n *n);
    orbitals->pairs = GAL_NEW(int, n);
    orbitals->frobenius_orbits = GAL_NEW(int, n);
    int *queue = GAL_NEW(int, n *n / 2);
    for (int j = 1; j < n; j++)
        if (!orbitals->of[j])
            orbitals->pairs[j] = mark_orbit(orbitals->of, queue, &closure->gens, j);
    flint_free(queue);
    orbitals->count = gal_pair_orbits(&orbitals->orbit, search->site);
    for (int k = 0; k < orbitals->count; k++)
        orbitals->frobenius_orbits[orbitals->of[orbitals->orbit[k].a * n + orbitals->orbit[k].b]]++;
}

void gal_orbitals_clear(gal_orbitals *orbitals)
{
    flint_free(orbitals->of);
    flint_free(orbitals->pairs);
    flint_free(orbitals->frobenius_orbits);
    flint_free(orbitals->orbit);
}

/* The connected components of the pairs in one class of orbits. */
static void components(gal_pt *partition, const gal_pair_orbit *orbits, const int *class_of,
                       int count, int wanted, const gal_site *site)
{
    const gal_pt *frobenius = site->roots->frobenius;
    gal_pt forest[site->n];
    gal_perm_identity(forest, site->n);
    for (int k = 0; k < count; k++)
        for (int t = 0, a = orbits[k].a, b = orbits[k].b;
             class_of[k] == wanted && t < orbits[k].length; t++)
        {
            int top = gal_forest_root(forest, a);
            forest[top] = (gal_pt)gal_forest_root(forest, b);
            a = frobenius[a];
            b = frobenius[b];
        }
    for (int x = 0; x < site->n; x++)
        partition[x] = (gal_pt)gal_forest_root(forest, x);
    gal_renumber_classes(partition, site->n);
}

/* Every orbit of G is in the lattice, so each class lies within one orbit. If the components of the
   class are a block system, they are therefore those of that orbit. */
static bool classes_are_confirmed(gal_search *search, const gal_knapsack *knapsack,
                                  const gal_pair_orbit *orbits)
{
    int count = knapsack->unknowns;
    int class_of[count];
    int classes = gal_knapsack_classes(class_of, knapsack);
    if (classes > knapsack->rank)
        return false;
    gal_pt partition[search->n];
    for (int c = 0; c < classes; c++)
    {
        components(partition, orbits, class_of, count, c, search->site);
        if (gal_block_size(partition, search->n) == 1 || !gal_search_propose(search, partition))
            return false;
    }
    return true;
}

/* Feeds the fractions from their leading limbs on, while they change the lattice. Each further
   window is the fraction of a multiple, and adds up to an integer wherever the whole does. */
static gal_knapsack_result feed_windows(gal_knapsack *knapsack, const mp_limb_t *fractions,
                                        slong windows, gal_ctx *ctx)
{
    const slong limbs = GAL_KNAPSACK_LIMBS;
    mp_limb_t window[knapsack->unknowns * limbs];
    gal_knapsack_result result = GAL_KNAPSACK_MOVED;
    for (slong w = windows - 1; w >= 0 && result == GAL_KNAPSACK_MOVED && knapsack->rank > 1; w--)
    {
        for (slong k = 0; k < knapsack->unknowns; k++)
            mpn_copyi(window + k * limbs, fractions + (k * windows + w) * limbs, limbs);
        result = gal_knapsack_feed(knapsack, window, ctx);
    }
    return result;
}

bool gal_search_orbital(gal_search *search, const gal_orbitals *orbitals, int j)
{
    int n = search->n;
    int count = 0;
    gal_pair_orbit *orbits = GAL_NEW(gal_pair_orbit, orbitals->frobenius_orbits[j]);
    for (int k = 0; k < orbitals->count; k++)
        if (orbitals->of[orbitals->orbit[k].a * n + orbitals->orbit[k].b] == j)
            orbits[count++] = orbitals->orbit[k];
    int windows = (int)fmin(search->norm_bits / BITS_A_FRACTION, MOST_FRACTIONS - 1) + 1;
    windows = FLINT_MIN(windows, count / UNKNOWNS_A_FRACTION + 2);
    int limbs = windows * GAL_KNAPSACK_LIMBS;
    mp_limb_t *fractions = GAL_NEW(mp_limb_t, count * limbs);
    gal_knapsack knapsack;
    gal_knapsack_init(&knapsack, count);
    gal_detail(search->ctx, "subfields: knapsack on %d orbits of pairs", count);
    bool settled = count == 1;
    search->lll_calls += !settled;
    for (int column = 0; !settled && column < 8 + count; column++)
    {
        if (!gal_pair_fractions(fractions, limbs, orbits, count, column, search))
            break;
        gal_knapsack_result result = feed_windows(&knapsack, fractions, windows, search->ctx);
        if (result == GAL_KNAPSACK_FAILED)
            break;
        if (result == GAL_KNAPSACK_STILL || knapsack.rank == 1)
            settled = classes_are_confirmed(search, &knapsack, orbits);
    }
    for (int x = 1; settled && x < n; x++)
        if (orbitals->of[x] == j)
            search->pair[x] = GAL_PAIR_SETTLED;
    gal_knapsack_clear(&knapsack);
    flint_free(fractions);
    flint_free(orbits);
    return settled;
}
