/* affine.c: the translations of a primitive group, or the proof that it has none.

   In an affine group, the translation from a to b commutes with the stabiliser K of both points. So
   the image of one point fixes those of its orbit under K. A backtrack search lists the elements
   with that property: at most one coset of the centre of K for each fixed point of K. */
#include "groups/perm/perm.h"
#include <flint/ulong_extras.h>

typedef struct
{
    const gal_group *group;
    gal_perms stabiliser; /* generators of K */
    gal_pt *image;        /* by point; GAL_MAX_POINTS while it is unknown */
    gal_pt *known;        /* the points with an image, in the order in which they got it */
    int count;
    gal_group *translations;
} search;

/* Whether g commutes with its conjugates; if so, initialises the group that they generate. An
   abelian normal subgroup of a primitive group is regular. */
static bool closes_to_translations(gal_group *translations, const gal_group *group, const gal_pt *g)
{
    int n = group->n;
    gal_pt image[n + 1];
    gal_unique_perms class = gal_unique_perms_empty(n);
    gal_unique_perms_add(&class, g);
    bool commute = true;
    for (int next = 0; next < class.rows.count && commute; next++)
        for (int i = 0; i < group->gens.count && commute; i++)
        {
            gal_perm_conjugate(image, gal_perms_at(&class.rows, next),
                               gal_perms_at(&group->gens, i), n);
            for (int x = 0; x < n; x++)
                commute &= image[g[x]] == g[image[x]];
            commute &= gal_unique_perms_add(&class, image) < n;
        }
    if (commute)
        gal_group_generate(translations, &class.rows, NULL, &(fmpz){n});
    gal_unique_perms_clear(&class);
    return commute;
}

/* Maps x to y, and the orbit of x as K demands. Returns false at a contradiction. */
static bool assign(search *s, gal_pt x, gal_pt y)
{
    if (s->image[x] != GAL_MAX_POINTS)
        return s->image[x] == y;
    int next = s->count;
    s->image[s->known[s->count++] = x] = y;
    for (; next < s->count; next++)
        for (int i = 0; i < s->stabiliser.count; i++)
        {
            const gal_pt *k = gal_perms_at(&s->stabiliser, i);
            gal_pt from = k[s->known[next]];
            gal_pt to = k[s->image[s->known[next]]];
            if (s->image[from] == GAL_MAX_POINTS)
                s->image[s->known[s->count++] = from] = to;
            if (s->image[from] != to)
                return false;
        }
    return x != y;
}

/* Goes through the elements that agree with g on the base points before this depth. */
static bool extend(search *s, const gal_pt *g, int depth)
{
    const gal_group *group = s->group;
    if (depth == group->levels)
        return closes_to_translations(s->translations, group, g);
    const gal_level *level = group->level[depth];
    gal_pt product[group->n + 1];
    bool found = false;
    for (int i = 0, count = s->count; i < level->length && !found; i++)
    {
        if (assign(s, level->point, g[level->orbit[i]]))
        {
            gal_perm_mul(product, gal_perms_at(&level->forward, i), g, group->n);
            found = extend(s, product, depth + 1);
        }
        while (s->count > count)
            s->image[s->known[--s->count]] = GAL_MAX_POINTS;
    }
    return found;
}

/* Whether the degree is p^e, and the order divides that of AGL(e,p). */
static bool order_fits_affine(const gal_group *group)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, (ulong)group->n, 1);
    if (factors.num != 1)
        return false;
    fmpz_t affine;
    fmpz_t order;
    fmpz_init_set_ui(affine, (ulong)group->n);
    fmpz_init(order);
    for (ulong power = 1; power < (ulong)group->n; power *= factors.p[0])
        fmpz_mul_ui(affine, affine, (ulong)group->n - power);
    gal_group_order(order, group);
    bool fits = fmpz_divisible(affine, order);
    fmpz_clear(order);
    fmpz_clear(affine);
    return fits;
}

bool gal_translations(gal_group *translations, const gal_group *group)
{
    if (!order_fits_affine(group))
        return false;
    int n = group->n;
    gal_pt image[n + 1];
    gal_pt known[n + 1];
    memset(image, 0xff, sizeof image);
    search s = {group, gal_perms_empty(n), image, known, 0, translations};
    /* a and b are the first two points of the sequence. */
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] > 1)
            gal_perms_push(&s.stabiliser, gal_perms_at(&group->gens, i));
    const gal_level *first = group->level[0];
    bool found = extend(&s, gal_perms_at(&first->forward, first->index[group->sequence[1]]), 1);
    gal_perms_clear(&s.stabiliser);
    return found;
}
