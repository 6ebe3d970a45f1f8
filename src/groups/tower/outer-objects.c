/* outer-objects.c: objects that show the outer automorphisms of a large simple group. They belong
   to subgroups of small index, which two random elements generate now and then. Chance decides only
   whether one is found. */
#include "groups/tower/tower.h"

/* For each point of the action: the pairs of elements that are tried, and the most images. */
#define TRIES_A_POINT 150
#define FEW_IMAGES 8

/* Writes the image of a partition, with its classes numbered by their least points. */
static void partition_image(gal_partition *out, const gal_partition *partition, const gal_perm *g,
                            int n)
{
    for (int x = 0; x < n; x++)
        out[g[x]] = partition[x];
    gal_renumber_classes(out, n);
}

/* Whether a partition has few images under the socle, and a mover takes it to another. */
static bool is_outer_partition(const gal_perms *movers, const gal_perms *socle,
                               const gal_partition *first)
{
    int n = socle->n;
    gal_partition image[n + 1];
    gal_unique_partitions orbit = gal_unique_partitions_empty(n);
    gal_unique_partitions_add(&orbit, first);
    for (int next = 0; next < orbit.rows.count && orbit.rows.count <= FEW_IMAGES * n; next++)
        for (int i = 0; i < socle->count; i++)
        {
            partition_image(image, gal_partitions_at(&orbit.rows, next), gal_perms_at(socle, i), n);
            gal_unique_partitions_add(&orbit, image);
        }
    bool outer = false;
    for (int i = 0; i < movers->count && orbit.rows.count <= FEW_IMAGES * n; i++)
    {
        partition_image(image, first, gal_perms_at(movers, i), n);
        outer = outer || gal_unique_partitions_find(&orbit, image) < 0;
    }
    gal_unique_partitions_clear(&orbit);
    return outer;
}

/* The spinor groups in O+(8,2) are transitive on its 120 roots, so no small set shows that they
   fall into two classes; their block systems do. */
bool gal_outer_partition(gal_multisets *blocks, const gal_group *socle, const gal_perms *movers)
{
    int n = socle->n;
    gal_perm pair[2 * (n + 1)];
    gal_perms two = {.storage = {n, 2, 2, pair}};
    gal_partition partition[n + 1];
    gal_perms gens;
    gal_group_few_generators(&gens, socle);
    uint64_t state = 1;
    int classes = 1;
    for (int tries = 0; tries < TRIES_A_POINT * n && classes == 1; tries++)
    {
        gal_group_random(pair, socle, &state);
        gal_group_random(pair + n, socle, &state);
        if (gal_orbits(partition, &two) > 1)
            continue;
        classes = gal_block_closure(partition, &two, NULL, 0, 1 + gal_random_below(&state, n - 1));
        if (classes > 1 && !is_outer_partition(movers, &gens, partition))
            classes = 1;
    }
    gal_perms_clear(&gens);
    *blocks = gal_multisets_empty(n / classes);
    for (int class = 0; classes > 1 && class < classes; class ++)
    {
        gal_multiset *block = gal_multisets_push(blocks, NULL);
        for (int a = 0; a < n; a++)
            if (partition[a] == class)
                *block++ = (gal_pt)a;
    }
    return classes > 1;
}

static bool is_odd_on(const gal_unique_multisets *sets, const gal_perms *movers)
{
    int count = sets->rows.count;
    gal_multiset image[sets->rows.n + 1];
    gal_perm action[count + 1];
    bool odd = false;
    for (int i = 0; i < movers->count && !odd; i++)
    {
        for (int j = 0; j < count; j++)
        {
            gal_tuple_image(image, gal_multisets_at(&sets->rows, j), gal_perms_at(movers, i),
                            sets->rows.n);
            action[j] = (gal_pt)gal_unique_multisets_find(sets, image);
        }
        odd = !gal_perm_is_even(action, count);
    }
    return odd;
}

/* A reflection of O-(8,2) is even on its singular points and lines, but odd on its planes. */
bool gal_odd_set_orbit(gal_multisets *set, const gal_group *group, const gal_perms *movers)
{
    int n = group->n;
    gal_perm pair[2 * (n + 1)];
    gal_perms two = {.storage = {n, 2, 2, pair}};
    gal_partition orbit[n + 1];
    gal_multiset points[n + 1];
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    uint64_t state = 1;
    int length = 0;
    bool found = false;
    for (int tries = 0; tries < TRIES_A_POINT * n && !found; tries++)
    {
        gal_group_random(pair, group, &state);
        gal_group_random(pair + n, group, &state);
        int orbits = gal_orbits(orbit, &two);
        int chosen = gal_random_below(&state, orbits);
        length = 0;
        for (int a = 0; a < n; a++)
            if (orbit[a] == chosen)
                points[length++] = (gal_pt)a;
        if (2 * length > n)
            continue;
        gal_unique_multisets images = gal_unique_multisets_empty(length);
        found =
            gal_tuple_orbit(&images, &gens, points, FEW_IMAGES * n) && is_odd_on(&images, movers);
        gal_unique_multisets_clear(&images);
    }
    gal_perms_clear(&gens);
    *set = gal_multisets_empty(length);
    if (found)
        gal_multisets_push(set, points);
    return found;
}
