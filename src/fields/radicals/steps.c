/* steps.c: a field over a maximal subfield, as an action on blocks that are affine spaces.

   A solvable primitive group has a regular normal subgroup of translations (Galois). So each
   minimal block is a vector space over a prime field, and the Galois group permutes the affine
   functions on the blocks: it takes the sum of the zeta^l(b) x_b to the same sum for another l. */
#include "fields/radicals/solver.h"

int gal_digits_dot(int a, int b, int p)
{
    int sum = 0;
    for (; a > 0 && b > 0; a /= p, b /= p)
        sum += a % p * (b % p);
    return sum % p;
}

/* ---- The choice of the blocks ---- */

/* Writes the partition by the differences between x and its means on the blocks. */
static int deviation_classes(gal_partition *classes, const gal_conjugates *x,
                             const gal_partition *block, int size, gal_solver *s)
{
    int n = x->set.n;
    gal_conjugates deviation = gal_conjugates_new(s, &x->set, x->integral);
    gal_ball *sum = GAL_NEW(gal_ball, n / size);
    for (int b = 0; b < n; b++)
        gal_ball_add(sum + block[b], sum + block[b], x->value + b);
    for (int b = 0; b < n; b++)
    {
        gal_ball_scale(deviation.value + b, x->value + b, &(fmpq){size, 1});
        gal_ball_sub(deviation.value + b, deviation.value + b, sum + block[b]);
    }
    int count = gal_conjugates_classes(classes, &deviation, s);
    if (count == 0)
        gal_perm_identity(classes, n);
    gal_balls_free(sum, n / size);
    gal_conjugates_clear(&deviation);
    return count > 0 ? count : n;
}

/* Takes the minimal blocks over which x deviates by a number of the least degree, so that a sum of
   independent radicals falls apart. */
static void choose_blocks(gal_extension *step, gal_partition *descent, const gal_conjugates *x,
                          gal_solver *s)
{
    int n = x->set.n, least = 0;
    gal_partition *block = GAL_NEW(gal_partition, 2 * n), *classes = block + n;
    int *size = GAL_NEW(int, n);
    for (int b = 1; b < n; b++)
        size[b] = n / gal_block_closure(block, &x->set, NULL, 0, b);
    for (int b = 1; b < n; b++)
    {
        gal_block_closure(block, &x->set, NULL, 0, b);
        bool minimal = true;
        for (int c = 1; c < n && minimal; c++)
            minimal = block[c] != 0 || (c >= b && size[c] == size[b]);
        if (!minimal)
            continue;
        int degree = deviation_classes(classes, x, block, size[b], s);
        int score = degree / size[b] * n + (s->strategy.last_blocks ? size[b] : n - size[b]);
        s->had_choice |= step->size > 0;
        if (step->size > 0 && score >= least + s->strategy.last_blocks)
            continue;
        least = score;
        step->size = size[b];
        memcpy(step->block, block, (size_t)n * sizeof *block);
        memcpy(descent, classes, (size_t)n * sizeof *classes);
    }
    flint_free(size);
    flint_free(block);
}

static bool separates_block(const gal_partition *partition, const gal_extension *step)
{
    for (int b = 1; b < step->set.n; b++)
        if (step->block[b] == 0 && partition[b] == partition[0])
            return false;
    return true;
}

/* Coarsens a partition as far as it keeps the points of a block apart. */
static void descend(gal_extension *step, gal_partition *descent)
{
    int n = step->set.n;
    gal_partition *coarser = GAL_NEW(gal_partition, n);
    if (!separates_block(descent, step))
        gal_perm_identity(descent, n);
    for (int b = 1; b < n; b++)
        if (descent[b] != descent[0] && step->block[b] != 0)
        {
            gal_block_closure(coarser, &step->set, descent, 0, b);
            if (separates_block(coarser, step))
                memcpy(descent, coarser, (size_t)n * sizeof *coarser);
        }
    flint_free(coarser);
    step->descent = gal_partition_classes(descent, n) < n ? descent : NULL;
}

/* ---- Coordinates ---- */

/* Carries an order of the first block to the others, and initialises the group that their
   stabiliser induces on the places (Schreier). */
static void carry_frame(gal_extension *step, gal_group *group)
{
    int q = step->size, count = 0;
    gal_pt reached[step->blocks.n], place[step->set.n], image[q + 1];
    memset(place, 0xff, sizeof place);
    for (int b = 0; b < step->set.n; b++)
        if (step->block[b] == 0)
            step->frame[place[b] = (gal_pt)count++] = (gal_pt)b;
    gal_group_init(group, q, NULL);
    reached[0] = 0;
    count = 1;
    for (int next = 0; next < count; next++)
        for (int g = 0; g < step->set.count; g++)
        {
            const gal_pt *move = gal_perms_at(&step->set, g),
                         *from = step->frame + reached[next] * q;
            int to = step->block[move[from[0]]];
            if (place[move[from[0]]] == GAL_MAX_POINTS)
            {
                reached[count++] = (gal_pt)to;
                for (int v = 0; v < q; v++)
                    place[step->frame[to * q + v] = move[from[v]]] = (gal_pt)v;
            }
            for (int v = 0; v < q; v++)
                image[v] = place[move[from[v]]];
            gal_group_add(group, image);
        }
}

/* Numbers the places of a block by their coordinates in a basis of the translations. */
static bool set_coordinates(gal_extension *step)
{
    int q = step->size;
    gal_group group, translations;
    carry_frame(step, &group);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &group);
    step->order = fmpz_get_si(order);
    fmpz_clear(order);
    bool affine = gal_translations(&translations, &group);
    gal_group_clear(&group);
    if (!affine)
        return false;
    step->p = 2;
    while (q % step->p != 0)
        step->p++;
    const gal_level *level = translations.level[0];
    gal_pt place[q + 1], old[q + 1];
    bool spanned[q + 1];
    memset(spanned, 0, sizeof spanned);
    spanned[place[0] = level->point] = true;
    for (int i = 0, span = 1; i < q; i++)
    {
        if (spanned[level->orbit[i]])
            continue;
        for (int v = span; v < span * step->p; v++)
            spanned[place[v] = gal_perms_at(&level->forward, i)[place[v - span]]] = true;
        span *= step->p;
    }
    for (gal_pt *frame = step->frame; frame < step->frame + step->set.n; frame += q)
    {
        memcpy(old, frame, (size_t)q * sizeof *old);
        for (int v = 0; v < q; v++)
            frame[v] = old[place[v]];
    }
    gal_group_clear(&translations);
    return true;
}

/* ---- Affine functions ---- */

/* Where generator g takes each linear function, and which constant it adds. With zeta^g = zeta^u,
   the image of l has the value u l(b) at b^g. */
static void move_functions(gal_perm *image, gal_pt *constant, const gal_extension *step, int g,
                           const gal_solver *s)
{
    int q = step->size, p = step->p;
    int u = gal_row_list_at(&s->action->power, g)[gal_prime_place(s->action, p)];
    gal_pt source[step->set.n];
    for (int i = 0; i < step->set.n; i++)
        source[gal_perms_at(&step->set, g)[step->frame[i]]] = (gal_pt)(i % q);
    for (int i = 0; i < step->set.n; i++)
    {
        int to = gal_perms_at(&step->blocks, g)[i / q] * q, a = i % q, vector = 0;
        int c = u * gal_digits_dot(a, source[step->frame[to]], p) % p;
        for (int e = 1; e < q; e *= p)
            vector += (u * gal_digits_dot(a, source[step->frame[to + e]], p) + p - c) % p * e;
        image[i] = (gal_pt)(to + vector);
        constant[i] = (gal_pt)c;
    }
}

static void characters_init(gal_characters *o, const gal_extension *step, const gal_perms *images,
                            const gal_perms *constants, const gal_partition *orbit, int number,
                            gal_solver *s)
{
    int n = step->set.n, q = step->size, p = step->p, count = 0;
    gal_pt place[n];
    o->member = GAL_OWNED(s, int, n);
    for (int i = 0; i < n; i++)
        if (orbit[i] == number)
            o->member[place[i] = (gal_pt)count++] = i;
    o->linear = gal_solver_set(s, count);
    o->affine = gal_solver_set(s, count * p);
    for (int g = 0; g < images->count; g++)
    {
        int u = gal_row_list_at(&s->action->power, g)[gal_prime_place(s->action, p)];
        for (int x = 0; x < count; x++)
        {
            gal_pt y = gal_perms_at(&o->linear, g)[x] =
                place[gal_perms_at(images, g)[o->member[x]]];
            for (int c = 0; c < p; c++)
                gal_perms_at(&o->affine, g)[x * p + c] =
                    (gal_pt)(y * p + (u * c + gal_perms_at(constants, g)[o->member[x]]) % p);
        }
    }
    o->fan = count / step->blocks.n;
    o->inner = GAL_OWNED(s, gal_pt, n * o->fan);
    o->vanishing = GAL_OWNED(s, gal_pt, n * o->fan);
    for (int i = 0; i < n; i++)
        for (int j = 0; j < o->fan; j++)
        {
            int x = i / q * o->fan + j, at = step->frame[i] * o->fan + j;
            o->inner[at] = (gal_pt)x;
            o->vanishing[at] =
                (gal_pt)(x * p + (p - gal_digits_dot(o->member[x] % q, i % q, p)) % p);
        }
}

static void list_characters(gal_extension *step, gal_solver *s)
{
    gal_perms images = gal_solver_set(s, step->set.n), constants = gal_solver_set(s, step->set.n);
    for (int g = 0; g < images.count; g++)
        move_functions(gal_perms_at(&images, g), gal_perms_at(&constants, g), step, g, s);
    gal_partition orbit[step->set.n];
    /* Orbit 0 is that of the zero functions. */
    step->orbits = gal_orbits(orbit, &images) - 1;
    step->orbit = GAL_OWNED(s, gal_characters, step->orbits);
    for (int i = 0; i < step->orbits; i++)
        characters_init(step->orbit + i, step, &images, &constants, orbit, i + 1, s);
}

gal_extension *gal_extension_of(gal_pt *map, const gal_conjugates *x, gal_solver *s)
{
    int n = x->set.n;
    for (gal_extension *known = s->steps; known; known = known->next)
        for (int image = 0; known->set.n == n && image < n; image++)
            if (gal_set_map(map, &x->set, &known->set, image))
                return known;
    gal_extension *step = GAL_OWNED(s, gal_extension, 1);
    *step = (gal_extension){.set = x->set,
                            .block = GAL_OWNED(s, gal_pt, n),
                            .frame = GAL_OWNED(s, gal_pt, n),
                            .next = s->steps};
    gal_partition *descent = GAL_OWNED(s, gal_pt, n);
    choose_blocks(step, descent, x, s);
    descend(step, descent);
    step->blocks = gal_set_quotient(s, &step->set, step->block);
    if (!set_coordinates(step))
        gal_fail(s->ctx, GAL_EINTERNAL, "internal error: a step of the solution is not affine");
    else if ((n - step->blocks.n) * (long)step->p >= GAL_MAX_POINTS)
        gal_fail(s->ctx, GAL_ELIMIT, "a step of the solution has more than %d resolvents",
                 GAL_MAX_POINTS - 1);
    if (s->ctx->status != GAL_OK)
        return NULL;
    list_characters(step, s);
    gal_perm_identity(map, n);
    return s->steps = step;
}
