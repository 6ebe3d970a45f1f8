/* refine.c: the steps of a tower, from the socle of the primitive group on a minimal block.

   Whether that group is affine is decided exactly (affine.c). If it is not, and its degree is below
   GAL_SOCLE_DEGREE, its perfect residual is its socle. That is simple, or T x T of diagonal type,
   or has a product action, which its block systems show. Chance only chooses among objects. */
#include "groups/tower/tower.h"
#include <flint/ulong_extras.h>

#define LOG_LARGE_SOCLE 24

/* One look at an orbit. */
typedef struct
{
    gal_tower *tower;
    const gal_visitor *visitor;
    gal_bundle bundle;
    int size;
} survey;

/* Writes the orbit of point under the kernel, and returns its length. */
static int kernel_orbit(gal_pt *orbit, const gal_tower *tower, int point)
{
    bool seen[tower->n + 1];
    memset(seen, 0, sizeof seen);
    int length = 1;
    seen[orbit[0] = (gal_pt)point] = true;
    for (int next = 0; next < length; next++)
        for (int i = 0; i < tower->gens.count; i++)
        {
            gal_pt image = gal_perms_at(&tower->gens, i)[orbit[next]];
            if (!seen[image] && gal_tower_in_kernel(tower, i))
                seen[orbit[length++] = image] = true;
        }
    return length;
}

/* Cuts a block down to a minimal one with the same first point, and returns its size. */
static int minimal_block(gal_pt *block, int size, const gal_tower *tower)
{
    gal_pt partition[tower->n + 1];
    for (int i = 1; i < size && !n_is_prime((ulong)size); i++)
    {
        gal_block_closure(partition, &tower->gens, NULL, block[0], block[i]);
        int kept = 0;
        for (int j = 0; j < size; j++)
            if (partition[block[j]] == partition[block[0]])
                block[kept++] = block[j];
        if (kept < size)
            i = 0;
        size = kept;
    }
    return size;
}

/* By Schreier's lemma, the mismatches between a generator's image of a frame and the frame of the
   same block generate the group on the block. Up to size 4 that group is not needed. */
void gal_bundle_init(gal_bundle *bundle, const gal_tower *tower, const gal_pt *block, int size)
{
    gal_frames *frames = &bundle->frames;
    gal_pt place[tower->n + 1];
    gal_pt image[size + 1];
    memset(place, 0xff, sizeof place);
    *frames = gal_frames_empty(size);
    bundle->kernel = gal_perms_empty(size);
    gal_group_init(&bundle->local, size, NULL);
    gal_frames_push(frames, block);
    for (int a = 0; a < size; a++)
        place[block[a]] = (gal_pt)a;
    gal_perms local = gal_perms_empty(size);
    for (int next = 0; next < frames->count; next++)
        for (int i = 0; i < tower->gens.count; i++)
        {
            gal_perm_mul(image, gal_frames_at(frames, next), gal_perms_at(&tower->gens, i), size);
            if (place[image[0]] == GAL_MAX_POINTS)
            {
                gal_frames_push(frames, image);
                for (int a = 0; a < size; a++)
                    place[image[a]] = (gal_pt)a;
            }
            gal_perm_mul(image, image, place, size);
            if (size > 4 && !gal_perm_is_identity(image, size))
                gal_perms_push(&local, image);
            if (next == 0 && gal_tower_in_kernel(tower, i))
                gal_perms_push(&bundle->kernel, image);
        }
    gal_group_add_all(&bundle->local, &local);
    gal_perms_clear(&local);
}

void gal_bundle_clear(gal_bundle *bundle)
{
    gal_perms_clear(&bundle->kernel);
    gal_frames_clear(&bundle->frames);
    gal_group_clear(&bundle->local);
}

/* Adds the orbit of an object on the first block, given in the block's own numbering, and refines
   it. Clears the object. */
static void refine_object(const survey *s, gal_object_kind kind, gal_multisets *object)
{
    gal_perm_mul(object->data, object->data, s->bundle.frames.data, object->count * object->n);
    int point = gal_tower_add_family(s->tower, kind, object);
    gal_multisets_clear(object);
    gal_tower_refine(s->tower, point, s->visitor);
}

static void visit_step(const survey *s, const gal_step *step)
{
    if (s->visitor && s->visitor->step)
        s->visitor->step(s->visitor->user, step);
}

/* ---- Affine groups ---- */

/* The last nontrivial term of the derived series: translations, if the group is solvable. */
static bool last_derived_term(gal_group *term, const gal_group *local)
{
    gal_group_rebase(term, local, NULL);
    for (;;)
    {
        gal_group next;
        gal_derived_subgroup(&next, term);
        bool abelian = next.levels == 0;
        if (abelian || gal_same_order(next.log_order, term->log_order))
        {
            gal_group_clear(&next);
            return abelian;
        }
        gal_group_clear(term);
        *term = next;
    }
}

/* The point with each coordinate vector, from a regular elementary abelian group. */
static void affine_chart(gal_pt *chart, const gal_group *translations, int p)
{
    chart[0] = 0;
    for (int i = 0, known = 1; i < translations->gens.count; i++)
    {
        const gal_pt *g = gal_perms_at(&translations->gens, i);
        int a = 0;
        while (a < known && chart[a] != g[0])
            a++;
        if (a < known)
            continue;
        for (a = known; a < known * p; a++)
            chart[a] = g[chart[a - known]];
        known *= p;
    }
}

static int add_codes(int a, int b, int p)
{
    int sum = 0;
    for (int unit = 1; a > 0 || b > 0; unit *= p, a /= p, b /= p)
        sum += (a + b) % p * unit;
    return sum;
}

/* The code of a basic translation that the kernel moves, or 0 if it acts by translations. */
static int moved_translation(const survey *s, const gal_pt *chart, int p)
{
    gal_pt code[s->size + 1];
    gal_perm_inverse(code, chart, s->size);
    for (int unit = 1; unit < s->size; unit *= p)
        for (int i = 0; i < s->bundle.kernel.count; i++)
        {
            const gal_pt *g = gal_perms_at(&s->bundle.kernel, i);
            if (code[g[chart[unit]]] != add_codes(code[g[chart[0]]], unit, p))
                return unit;
        }
    return 0;
}

/* While the kernel moves a translation t, refines its orbit, with t as the set of the multisets
   {a, a, a + t} or {a, a + t}. Then the step is placed. */
static void refine_affine(const survey *s, const gal_pt *chart, int p, int e)
{
    int unit = moved_translation(s, chart, p);
    if (unit > 0)
    {
        gal_multisets object = gal_multisets_empty(p == 2 || s->size == 3 ? 2 : 3);
        for (int a = 0; a < s->size; a++)
        {
            int b = add_codes(a, unit, p);
            if (p > 2 || a < b)
                gal_multisets_push(&object, (gal_pt[]){chart[b], chart[a], chart[a]});
        }
        refine_object(s, s->size == 3 ? GAL_OBJECT_ORIENTATION : GAL_OBJECT_TUPLES, &object);
        return;
    }
    gal_frames blocks = gal_frames_empty(s->size);
    for (int i = 0; i < s->bundle.frames.count; i++)
        gal_perm_mul(gal_frames_push(&blocks, NULL), chart, gal_frames_at(&s->bundle.frames, i),
                     s->size);
    gal_step *step = gal_tower_place(s->tower, GAL_STEP_ABELIAN, &blocks);
    gal_frames_clear(&blocks);
    step->p = p;
    step->e = e;
    visit_step(s, step);
}

/* ---- Groups with a non-abelian socle ---- */

static bool is_reversed(const gal_multisets *pairs, const gal_perms *movers)
{
    for (int i = 0; i < movers->count; i++)
    {
        const gal_pt *g = gal_perms_at(movers, i);
        bool odd = false;
        for (int j = 0; j < pairs->count; j++)
            odd ^= g[gal_multisets_at(pairs, j)[0]] > g[gal_multisets_at(pairs, j)[1]];
        if (odd)
            return true;
    }
    return false;
}

/* Refines an orientation of an orbit on pairs that the kernel reverses, if there is one. A
   perfect group preserves every orientation. */
static bool refine_orientation(const survey *s)
{
    gal_unique_multisets seen = gal_unique_multisets_empty(2);
    bool found = false;
    for (int b = 1; b < s->size && !found; b++)
    {
        int first = seen.rows.count;
        gal_tuple_orbit(&seen, &s->bundle.local.gens, (gal_pt[]){0, (gal_pt)b}, s->size * s->size);
        gal_multisets pairs = gal_multisets_empty(2);
        for (int j = first; j < seen.rows.count; j++)
            gal_multisets_push(&pairs, gal_multisets_at(&seen.rows, j));
        if ((found = is_reversed(&pairs, &s->bundle.kernel)))
            refine_object(s, GAL_OBJECT_ORIENTATION, &pairs);
        gal_multisets_clear(&pairs);
    }
    gal_unique_multisets_clear(&seen);
    return found;
}

/* In product action the socle has block systems with a kernel. Initialises a block of the coarsest,
   where one coordinate has a given value, or returns false. */
static bool coordinate_block(gal_multisets *object, const gal_group *socle)
{
    ulong root;
    if (!n_is_perfect_power(&root, (ulong)socle->n))
        return false;
    gal_partitions systems;
    gal_block_systems(&systems, &socle->gens);
    bool found = false;
    for (int i = 0; i < systems.count && !found; i++)
    {
        const gal_pt *system = gal_partitions_at(&systems, i);
        gal_perms images;
        gal_group top;
        gal_block_action(&images, &socle->gens, system);
        gal_group_generate(&top, &images, NULL, NULL);
        if ((found = !gal_same_order(top.log_order, socle->log_order)))
        {
            *object = gal_multisets_empty(socle->n / images.n);
            gal_pt *block = gal_multisets_push(object, NULL);
            for (int a = 0; a < socle->n; a++)
                if (system[a] == 0)
                    *block++ = (gal_pt)a;
        }
        gal_group_clear(&top);
        gal_perms_clear(&images);
    }
    gal_partitions_clear(&systems);
    return found;
}

bool gal_has_product_action(const gal_group *group)
{
    ulong root;
    gal_group normal;
    if (group->n < 25 || !n_is_perfect_power(&root, (ulong)group->n) || gal_group_is_giant(group))
        return false;
    gal_multisets block = gal_multisets_empty(0);
    bool product = !gal_translations(&normal, group);
    if (product)
    {
        gal_perfect_residual(&normal, group);
        product = coordinate_block(&block, &normal);
    }
    gal_group_clear(&normal);
    gal_multisets_clear(&block);
    return product;
}

/* The images of such a block carry a faithful action with smaller primitive pieces, which is
   refined in place of this one. */
static bool refine_product(const survey *s, const gal_group *socle)
{
    gal_multisets object;
    bool found = coordinate_block(&object, socle);
    if (found)
        refine_object(s, GAL_OBJECT_SET, &object);
    return found;
}

/* Refines an action on fewer points, such as that of S_m when the block is its pairs, if one is
   found. Two random elements share a fixed point of an action of degree m about once in m times,
   and their orbits are then sets with few images. */
static bool refine_smaller(const survey *s)
{
    const gal_group *local = &s->bundle.local;
    gal_pt pair[2 * (s->size + 1)];
    gal_pt orbit[s->size + 1];
    uint64_t state = 1;
    bool found = false;
    for (int tries = 0; tries < 20 * s->size && !found; tries++)
    {
        gal_group_random(pair, local, &state);
        gal_group_random(pair + s->size, local, &state);
        if (gal_orbits(orbit, &(gal_perms){.n = s->size, .count = 2, .data = pair}) == 1)
            continue;
        int length = 0;
        int chosen = orbit[gal_random_below(&state, s->size)];
        for (int a = 0; a < s->size; a++)
            if (orbit[a] == chosen)
                pair[length++] = (gal_pt)a;
        gal_unique_multisets images = gal_unique_multisets_empty(length);
        found = 2 * length <= s->size && gal_tuple_orbit(&images, &local->gens, pair, s->size - 1);
        gal_unique_multisets_clear(&images);
        if (!found)
            continue;
        gal_multisets object = gal_multisets_empty(length);
        gal_multisets_push(&object, pair);
        refine_object(s, GAL_OBJECT_SET, &object);
    }
    return found;
}

/* Refines the product of the differences of the images of a set within the first block. */
static void refine_set_parity(const survey *s, gal_multisets *set)
{
    gal_tower *tower = s->tower;
    bool inside[tower->n + 1];
    memset(inside, 0, sizeof inside);
    for (int a = 0; a < s->size; a++)
        inside[s->bundle.frames.data[a]] = true;
    gal_perm_mul(set->data, set->data, s->bundle.frames.data, set->n);
    int first = gal_tower_add_family(tower, GAL_OBJECT_SET, set);
    const gal_family *family = tower->family + tower->families - 1;
    gal_multisets pairs = gal_multisets_empty(2);
    for (int i = 0; i < family->size; i++)
        for (int j = 0; j < i && inside[family->object[i].data[0]]; j++)
            if (inside[family->object[j].data[0]])
                gal_multisets_push(&pairs, (gal_pt[]){(gal_pt)(first + j), (gal_pt)(first + i)});
    int point = gal_tower_add_family(tower, GAL_OBJECT_ORIENTATION, &pairs);
    gal_multisets_clear(&pairs);
    gal_multisets_clear(set);
    gal_tower_refine(tower, point, s->visitor);
}

/* In a large socle the orbits on small sets are long, so other objects come first. */
static bool refine_large(const survey *s, const gal_group *socle)
{
    gal_multisets object;
    if (socle->log_order < LOG_LARGE_SOCLE)
        return false;
    if (gal_outer_partition(&object, socle, &s->bundle.kernel))
        refine_object(s, GAL_OBJECT_DESIGN, &object);
    else if (gal_odd_set_orbit(&object, &s->bundle.local, &s->bundle.kernel))
        refine_set_parity(s, &object);
    else
        return false;
    return true;
}

/* Refines objects that the socle fixes, until the kernel lies in the socle. */
static bool refine_outer(const survey *s, const gal_group *socle)
{
    bool inside = true;
    for (int i = 0; i < s->bundle.kernel.count; i++)
        inside = inside && gal_group_contains(socle, gal_perms_at(&s->bundle.kernel, i));
    if (inside || refine_orientation(s) || refine_smaller(s))
        return !inside;
    if (refine_large(s, socle))
        return true;
    gal_unique_multisets orbit;
    gal_separating_orbit(&orbit, socle, &s->bundle.kernel, s->tower->ctx);
    refine_object(s, GAL_OBJECT_TUPLES, &orbit.rows);
    gal_unique_multisets_clear(&orbit);
    return true;
}

static void place_perfect(const survey *s, const fmpz_t socle_order)
{
    /* O'Nan and Scott: a simple group acts with a stabiliser that is no diagonal T in T x T. */
    bool diagonal = fmpz_equal_ui(socle_order, (ulong)s->size * (ulong)s->size);
    gal_step *step = gal_tower_place(s->tower, diagonal ? GAL_STEP_DIAGONAL : GAL_STEP_SIMPLE,
                                     &s->bundle.frames);
    gal_group_rebase(&step->local, &s->bundle.local, NULL);
    fmpz_set(step->socle_order, socle_order);
    visit_step(s, step);
}

static bool visit_bundle(const survey *s)
{
    return s->visitor && s->visitor->bundle && s->visitor->bundle(s->visitor->user, &s->bundle);
}

static void refine_primitive(const survey *s)
{
    const gal_group *local = &s->bundle.local;
    gal_pt chart[s->size + 1];
    memset(chart, 0, sizeof chart);
    gal_perm_identity(chart, s->size);
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, (ulong)s->size, 1);
    int p = (int)factors.p[0];
    int e = factors.exp[0];
    if (s->size <= 4)
    {
        refine_affine(s, chart, p, e);
        return;
    }
    fmpz_t order;
    fmpz_init(order);
    if (gal_group_is_giant(local))
    {
        fmpz_fac_ui(order, (ulong)s->size);
        fmpz_fdiv_q_2exp(order, order, 1);
        if (!visit_bundle(s) && !refine_orientation(s))
            place_perfect(s, order);
        fmpz_clear(order);
        return;
    }
    gal_group term;
    gal_group translations;
    if (last_derived_term(&term, local))
    {
        affine_chart(chart, &term, p);
        refine_affine(s, chart, p, e);
    }
    else if (visit_bundle(s))
        ;
    else if (gal_translations(&translations, local))
    {
        affine_chart(chart, &translations, p);
        gal_group_clear(&translations);
        refine_affine(s, chart, p, e);
    }
    else if (!refine_product(s, &term) && !refine_outer(s, &term))
    {
        gal_group_order(order, &term);
        place_perfect(s, order);
    }
    gal_group_clear(&term);
    fmpz_clear(order);
}

/* Each round makes the kernel or the group smaller. The orbits of the kernel are blocks. */
void gal_tower_refine(gal_tower *tower, int point, const gal_visitor *visitor)
{
    while (!(visitor && visitor->stop && visitor->stop(visitor->user)))
    {
        gal_pt block[tower->n + 1];
        int length = kernel_orbit(block, tower, point);
        if (length == 1)
            return;
        survey s = {.tower = tower, .visitor = visitor};
        s.size = minimal_block(block, length, tower);
        if (s.size < length)
        {
            gal_multisets object = GAL_ONE_ROW(gal_multisets, block, s.size);
            gal_tower_refine(tower, gal_tower_add_family(tower, GAL_OBJECT_SET, &object), visitor);
            continue;
        }
        gal_bundle_init(&s.bundle, tower, block, s.size);
        refine_primitive(&s);
        gal_bundle_clear(&s.bundle);
    }
}
