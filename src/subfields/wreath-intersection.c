/* wreath-intersection.c: the intersection W of the known wreath products, and what its order
 * proves. */
#include "subfields/search.h"

/* Algorithm 32 gives up on more subgroups of index 2 than 2 to this power. */
#define MAX_ABELIAN_RANK 10

int gal_block_size(const gal_partition *partition, int n)
{
    int m = gal_partition_classes(partition, n);
    int count[n];
    memset(count, 0, sizeof count);
    for (int x = 0; x < n; x++)
        if (++count[partition[x]] * m > n)
            return 0;
    return count[0];
}

bool gal_preserves(const gal_perms *gens, const gal_partition *partition)
{
    gal_pt image[gens->n];
    for (int i = 0; i < gens->count; i++)
    {
        const gal_pt *g = gal_perms_at(gens, i);
        for (int x = 0; x < gens->n; x++)
            image[partition[x]] = partition[g[x]];
        for (int x = 0; x < gens->n; x++)
            if (image[partition[x]] != partition[g[x]])
                return false;
    }
    return true;
}

void gal_closure_init(gal_closure *closure, int n)
{
    *closure =
        (gal_closure){.gens = gal_perms_empty(n), .principal = gal_unique_partitions_empty(n)};
    fmpz_init(closure->order);
    closure->principal_of = GAL_NEW(int, n);
    closure->size = GAL_NEW(int, n);
}

void gal_closure_clear(gal_closure *closure)
{
    gal_perms_clear(&closure->gens);
    gal_unique_partitions_clear(&closure->principal);
    fmpz_clear(closure->order);
    flint_free(closure->principal_of);
    flint_free(closure->size);
}

/* Finds a principal block system of the transitive subgroup that the group lacks. */
static bool find_new_system(gal_pt *partition, const gal_perms *subgroup, const gal_perms *group)
{
    for (int j = 1; j < group->n; j++)
        if (gal_block_closure(partition, subgroup, NULL, 0, j) > 1 &&
            !gal_preserves(group, partition))
            return true;
    return false;
}

/* Initialises Schreier's generators of the even elements; false if all elements are even. */
static bool even_part(gal_perms *even, const gal_perms *gens)
{
    int n = gens->n;
    *even = gal_perms_empty(n);
    const gal_pt *odd = NULL;
    for (int i = 0; i < gens->count && !odd; i++)
        if (!gal_perm_is_even(gal_perms_at(gens, i), n))
            odd = gal_perms_at(gens, i);
    if (!odd)
        return false;
    gal_pt inverse[n];
    gal_perm_inverse(inverse, odd, n);
    for (int i = 0; i < gens->count; i++)
    {
        const gal_pt *g = gal_perms_at(gens, i);
        gal_pt *first = gal_perms_push(even, g);
        if (gal_perm_is_even(g, n))
            gal_perm_conjugate(gal_perms_push(even, NULL), g, inverse, n);
        else
        {
            gal_perm_mul(first, g, inverse, n);
            gal_perm_mul(gal_perms_push(even, NULL), odd, g, n);
        }
    }
    return true;
}

/* Passes to the even part. If that has more block systems, one of them is recorded instead and the
   result is false: the known systems alone must give all those of W. */
static bool use_parity(gal_search *search)
{
    gal_closure *closure = &search->closure;
    gal_perms even;
    gal_pt partition[search->n];
    bool stable = true;
    if (even_part(&even, &closure->gens))
    {
        stable = !find_new_system(partition, &even, &closure->gens);
        if (!stable)
            gal_search_add(search, partition, NULL);
        gal_perms plain = closure->gens;
        closure->gens = even;
        even = plain;
        fmpz_fdiv_q_2exp(closure->order, closure->order, 1);
    }
    gal_perms_clear(&even);
    return stable;
}

static void find_principal_systems(gal_closure *closure)
{
    int n = closure->gens.n;
    gal_pt partition[n];
    gal_unique_partitions_clear(&closure->principal);
    closure->principal = gal_unique_partitions_empty(n);
    /* Points that a generator of the stabiliser of 0 connects have the same principal system. */
    gal_perms fixing = gal_perms_empty(n);
    for (int i = 0; i < closure->gens.count; i++)
        if (gal_perms_at(&closure->gens, i)[0] == 0)
            gal_perms_push(&fixing, gal_perms_at(&closure->gens, i));
    gal_pt orbit[n];
    gal_orbits(orbit, &fixing);
    gal_perms_clear(&fixing);
    int first[n];
    memset(first, 0, sizeof first);
    for (int j = 1, seen = 0; j < n; j++)
    {
        if (orbit[j] <= seen)
        {
            closure->principal_of[j] = closure->principal_of[first[orbit[j]]];
            continue;
        }
        first[++seen] = j;
        int m = gal_block_closure(partition, &closure->gens, NULL, 0, j);
        closure->principal_of[j] = gal_unique_partitions_add(&closure->principal, partition);
        closure->size[closure->principal_of[j]] = n / m;
    }
}

/* The finest partition that both refine. Returns its number of classes. */
static int join(gal_partition *out, const gal_partition *a, const gal_partition *b, int n)
{
    gal_pt forest[n], met[n];
    gal_perm_identity(forest, n);
    for (int x = 0; x < n; x++)
        met[b[x]] = a[x];
    for (int x = 0; x < n; x++)
    {
        int top = gal_forest_root(forest, a[x]);
        forest[top] = (gal_pt)gal_forest_root(forest, met[b[x]]);
    }
    for (int x = 0; x < n; x++)
        out[x] = (gal_pt)gal_forest_root(forest, a[x]);
    return gal_renumber_classes(out, n);
}

/* Every block system is a join of principal ones. */
void gal_closure_systems(gal_partitions *systems, const gal_closure *closure)
{
    int n = closure->gens.n;
    const gal_partitions *principal = &closure->principal.rows;
    gal_unique_partitions found = gal_unique_partitions_empty(n);
    gal_pt partition[n];
    for (int j = 0; j < principal->count; j++)
    {
        const gal_partition *next = gal_partitions_at(principal, j);
        for (int i = closure->size[j] < n ? found.rows.count : -1; i >= 0; i--)
            if (join(partition, i > 0 ? gal_partitions_at(&found.rows, i - 1) : next, next, n) > 1)
                gal_unique_partitions_add(&found, partition);
    }
    *systems = gal_partitions_empty(n);
    gal_partitions_append(systems, &found.rows);
    gal_unique_partitions_clear(&found);
}

const gal_closure *gal_search_group(gal_search *search)
{
    gal_closure *closure = &search->closure;
    if (closure->current)
        return closure;
    do
    {
        gal_perms_clear(&closure->gens);
        gal_wreath_intersection(&closure->gens, closure->order, &search->systems);
    } while (search->even && !use_parity(search));
    closure->current = true;
    closure->complete = false;
    return closure;
}

const gal_closure *gal_search_closure(gal_search *search)
{
    if (!gal_search_group(search)->complete)
        find_principal_systems(&search->closure);
    search->closure.complete = true;
    return &search->closure;
}

/* ---- The final adjustment (Algorithm 32) ---- */

/* Initialises generators of the least normal subgroup with a quotient of exponent 2, and elements
   that map to a basis of that quotient. */
static void split_off_squares(gal_perms *kernel, gal_perms *basis, const gal_perms *gens)
{
    int n = gens->n;
    gal_perms squares = gal_perms_empty(n);
    gal_pt product[n];
    for (int i = 0; i < gens->count; i++)
        for (int j = 0; j <= i; j++)
        {
            gal_perm_set(product, gal_perms_at(gens, i), n);
            if (j < i)
                gal_perm_mul(product, product, gal_perms_at(gens, j), n);
            gal_perm_mul(gal_perms_push(&squares, NULL), product, product, n);
        }
    gal_group group;
    gal_normal_closure(&group, gens, &squares, NULL);
    *kernel = gal_perms_empty(n);
    gal_perms_append(kernel, &group.gens);
    *basis = gal_perms_empty(n);
    for (int i = 0; i < gens->count; i++)
        if (gal_group_add(&group, gal_perms_at(gens, i)))
            gal_perms_push(basis, gal_perms_at(gens, i));
    gal_group_clear(&group);
    gal_perms_clear(&squares);
}

/* Extends the kernel to the subgroup of index 2 that lacks the basis elements in the mask. */
static void extend_to_hyperplane(gal_perms *kernel, const gal_perms *basis, unsigned mask)
{
    const gal_pt *outside = gal_perms_at(basis, __builtin_ctz(mask));
    for (int i = 0; i < basis->count; i++)
    {
        gal_pt *g = gal_perms_push(kernel, gal_perms_at(basis, i));
        if (mask >> i & 1)
            gal_perm_mul(g, g, outside, basis->n);
    }
}

/* Whether the subgroup is transitive, and keeps the blocks that are proved principal. */
static bool may_be_galois_group(const gal_perms *subgroup, const gal_search *search)
{
    const gal_closure *closure = &search->closure;
    gal_pt partition[search->n];
    if (gal_orbits(partition, subgroup) > 1)
        return false;
    for (int j = 1; j < search->n; j++)
        if (search->pair[j] == GAL_PAIR_SETTLED &&
            gal_block_closure(partition, subgroup, NULL, 0, j) *
                    closure->size[closure->principal_of[j]] !=
                search->n)
            return false;
    return true;
}

/* G is W or has index 2 in it. One new system of such a subgroup refutes it, or else leaves no
   room between G and W. */
static void adjust(gal_search *search)
{
    const gal_closure *closure = gal_search_closure(search);
    gal_perms subgroup, basis;
    split_off_squares(&subgroup, &basis, &closure->gens);
    int kernel_count = subgroup.count;
    gal_pt partition[search->n];
    bool found = false;
    if (basis.count <= MAX_ABELIAN_RANK)
    {
        for (unsigned mask = 1; !found && mask >> basis.count == 0; mask++)
        {
            subgroup.count = kernel_count;
            extend_to_hyperplane(&subgroup, &basis, mask);
            found = may_be_galois_group(&subgroup, search) &&
                    find_new_system(partition, &subgroup, &closure->gens) &&
                    gal_search_propose(search, partition);
        }
        gal_search_finish(search);
    }
    gal_perms_clear(&subgroup);
    gal_perms_clear(&basis);
}

static bool has_index_bound(gal_search *search, ulong index)
{
    fmpz_t most;
    fmpz_init(most);
    fmpz_mul_ui(most, search->inspection->divisor, index);
    bool within = fmpz_cmp(gal_search_group(search)->order, most) <= 0;
    fmpz_clear(most);
    return within;
}

void gal_search_compare_orders(gal_search *search)
{
    if (search->systems.count < 2)
        return;
    if (!search->parity_tested && has_index_bound(search, 4) && !has_index_bound(search, 1))
    {
        search->parity_tested = true;
        search->even = gal_inspection_is_even(search->inspection);
        search->closure.current = !search->even;
    }
    if (has_index_bound(search, 1))
        gal_search_finish(search);
    else if (has_index_bound(search, 2))
        adjust(search);
}
