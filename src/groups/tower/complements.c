/* complements.c: the complements of the chief factors of an abelian step.

   A complement of V = N/W is the zero set of a map d: G -> V with d(gh) = d(g)^h + d(h) that is
   the projection on N. The unknowns are the values of d on the strong generators above the step,
   and on a basis of the step's kernel K modulo N. The equations say that d commutes with the action
   on K, and that it respects the presentation of G/K by the Schreier generators of the chain. */
#include "groups/tower/step-module.h"

/* A value of d is a matrix with a row for each coordinate of V, and a column for each parameter of
   the solutions so far; the last column is the constant. */
struct gal_cocycles
{
    gal_space kernel; /* rows for W, then V, then the rest of K */
    int below;
    int levels;          /* above the step */
    int *first;          /* by level: the index of its first transversal element */
    int *slot;           /* by strong generator above the step: the index of its unknown */
    int top;             /* the number of those */
    gal_matrices action; /* by slot: the transposed matrix on V */
    gal_matrices undo;   /* by transversal element: the same for its inverse */
    int columns;
    gal_matrices unknown; /* values of d, by slot and then by basis vector of K/N */
    gal_matrices value;   /* by transversal element */
    gal_space equations;
    bool solvable;
};

/* ---- Values of d ---- */

static int value_size(const gal_complements *c)
{
    return c->dimension * c->cocycles->columns;
}

/* out = d(g s), from value = d(g) and the slot of the generator s. */
static void times_generator(gal_pt *out, const gal_pt *value, int slot, const gal_complements *c)
{
    const struct gal_cocycles *z = c->cocycles;
    gal_matrix_mul(out, gal_matrices_at(&z->action, slot), value, c->dimension, c->dimension,
                   z->columns, c->p);
    gal_vector_addmul(out, gal_matrices_at(&z->unknown, slot), 1, value_size(c), c->p);
}

/* Subtracts d of the translation by v from value. Destroys v. */
static void subtract_translation(gal_pt *value, gal_pt *v, const gal_complements *c)
{
    const struct gal_cocycles *z = c->cocycles;
    gal_pt coordinates[z->kernel.rows.n + 1];
    gal_space_reduce(v, coordinates, &z->kernel);
    int upper = z->below + c->dimension;
    for (int i = upper; i < z->kernel.rows.count; i++)
        if (coordinates[i])
            gal_vector_addmul(value, gal_matrices_at(&z->unknown, z->top + i - upper),
                              c->p - coordinates[i], value_size(c), c->p);
    for (int j = 0; j < c->dimension; j++)
    {
        gal_pt *constant = value + (ptrdiff_t)(j + 1) * z->columns - 1;
        *constant = (gal_pt)((*constant + c->p - coordinates[z->below + j]) % c->p);
    }
}

/* Sifts g from a level on, changing value as d(g) would change, and subtracts d of the translation
   that remains. The result is 0 exactly if value was d(g). Destroys g. */
static void sift_value(gal_pt *value, gal_pt *g, int from_level, const gal_complements *c)
{
    const struct gal_cocycles *z = c->cocycles;
    const gal_group *group = &c->tower->group;
    bool trivial = c->p == 2 && c->dimension == 1;
    gal_pt *spare = value + value_size(c);
    for (int i = from_level; i < z->levels; i++)
    {
        const gal_level *level = group->level[i];
        int index = level->index[g[level->point]];
        if (index == 0)
            continue;
        gal_perm_mul(g, g, gal_perms_at(&level->inverse, index), group->n);
        gal_vector_addmul(value, gal_matrices_at(&z->value, z->first[i] + index), c->p - 1,
                          value_size(c), c->p);
        if (trivial)
            continue;
        gal_perm_set(spare, value, value_size(c));
        gal_matrix_mul(value, gal_matrices_at(&z->undo, z->first[i] + index), spare, c->dimension,
                       c->dimension, z->columns, c->p);
    }
    gal_pt v[z->kernel.rows.n + 1];
    gal_step_vector(v, c->step, c->tower->sequence, c->tower->position, g);
    subtract_translation(value, v, c);
}

/* Sets the values on the transversals from the unknowns, along the Schreier trees. */
static void spread(const gal_complements *c)
{
    struct gal_cocycles *z = c->cocycles;
    gal_matrices_clear(&z->value);
    z->value = gal_matrices_empty(value_size(c));
    for (int i = 0; i < z->levels; i++)
    {
        const gal_level *level = c->tower->group.level[i];
        memset(gal_matrices_push(&z->value, NULL), 0, (size_t)value_size(c) * sizeof(gal_pt));
        for (int j = 1; j < level->length; j++)
        {
            gal_pt *value = gal_matrices_push(&z->value, NULL);
            times_generator(value, gal_matrices_at(&z->value, z->first[i] + level->parent[j]),
                            z->slot[level->edge[j]], c);
        }
    }
    gal_space_clear(&z->equations);
    gal_space_init(&z->equations, z->columns, c->p);
}

/* Takes new parameters: row i of basis holds the old ones when the new one i is 1. */
static void substitute(const gal_complements *c, const gal_vectors *basis)
{
    struct gal_cocycles *z = c->cocycles;
    gal_matrices unknown = gal_matrices_empty(c->dimension * basis->count);
    gal_pt *change = GAL_NEW(gal_pt, (size_t)z->columns * (size_t)basis->count);
    for (int k = 0; k < basis->count; k++)
        for (int j = 0; j < z->columns; j++)
            change[(ptrdiff_t)j * basis->count + k] = gal_vectors_at(basis, k)[j];
    for (int i = 0; i < z->unknown.count; i++)
        gal_matrix_mul(gal_matrices_push(&unknown, NULL), gal_matrices_at(&z->unknown, i), change,
                       c->dimension, z->columns, basis->count, c->p);
    flint_free(change);
    gal_matrices_clear(&z->unknown);
    z->unknown = unknown;
    z->columns = basis->count;
    spread(c);
}

static void eliminate(const gal_complements *c)
{
    gal_vectors basis;
    gal_space_perp(&basis, &c->cocycles->equations);
    substitute(c, &basis);
    gal_vectors_clear(&basis);
}

/* Demands that value be 0. Long rows are shortened as soon as half of the parameters are bound. */
static void impose(const gal_complements *c, const gal_pt *value)
{
    struct gal_cocycles *z = c->cocycles;
    gal_space *equations = &z->equations;
    for (int j = 0; j < c->dimension; j++, value += z->columns)
        if (gal_space_add(equations, value) &&
            equations->pivot[equations->rows.count - 1] == z->columns - 1)
            z->solvable = false;
    if (z->solvable && value_size(c) > 48 && 2 * equations->rows.count > z->columns)
        eliminate(c);
}

static void impose_action(const gal_complements *c, gal_pt *value)
{
    const struct gal_cocycles *z = c->cocycles;
    const gal_group *group = &c->tower->group;
    gal_pt v[z->kernel.rows.n + 1];
    int upper = z->below + c->dimension;
    for (int i = 0; i < group->gens.count; i++)
        for (int j = upper; z->slot[i] >= 0 && j < z->kernel.rows.count && z->solvable; j++)
        {
            gal_matrix_mul(value, gal_matrices_at(&z->action, z->slot[i]),
                           gal_matrices_at(&z->unknown, z->top + j - upper), c->dimension,
                           c->dimension, z->columns, c->p);
            gal_step_act(v, gal_vectors_at(&z->kernel.rows, j), gal_perms_at(&group->gens, i),
                         c->tower, c->step);
            subtract_translation(value, v, c);
            impose(c, value);
        }
}

static void impose_relations(const gal_complements *c, gal_pt *value)
{
    const struct gal_cocycles *z = c->cocycles;
    const gal_group *group = &c->tower->group;
    gal_pt g[group->n + 1];
    for (int i = z->levels - 1; i >= 0; i--)
    {
        const gal_level *level = group->level[i];
        for (int j = 0; j < level->length; j++)
            for (int s = 0; s < group->gens.count && z->solvable; s++)
            {
                if (z->slot[s] < 0 || group->depth[s] < level->position ||
                    (j == 0 && group->depth[s] > level->position))
                    continue;
                gal_perm_mul(g, gal_perms_at(&level->forward, j), gal_perms_at(&group->gens, s),
                             group->n);
                times_generator(value, gal_matrices_at(&z->value, z->first[i] + j), z->slot[s], c);
                sift_value(value, g, i, c);
                impose(c, value);
            }
    }
}

/* Keeps the parameters that are independent of the coboundaries, those of conjugation by V. */
static void drop_coboundaries(gal_complements *c)
{
    const struct gal_cocycles *z = c->cocycles;
    int e = c->dimension;
    int length = z->unknown.count * e;
    gal_pt *cocycle = GAL_NEW(gal_pt, length);
    gal_space seen;
    gal_space_init(&seen, length, c->p);
    for (int k = 0; k < e; k++)
    {
        for (int i = 0; i < z->top * e; i++)
            cocycle[i] = (gal_pt)((z->action.data[i * e + k] + (i % e == k ? c->p - 1 : 0)) % c->p);
        gal_space_add(&seen, cocycle);
    }
    gal_vectors basis = gal_vectors_empty(z->columns);
    for (int k = 0; k < z->columns; k++)
    {
        for (int i = 0; i < length; i++)
            cocycle[i] = z->unknown.data[i * z->columns + k];
        if (k < z->columns - 1 && !gal_space_add(&seen, cocycle))
            continue;
        gal_pt *unit = gal_vectors_push(&basis, NULL);
        memset(unit, 0, (size_t)z->columns * sizeof *unit);
        unit[k] = 1;
    }
    c->classes = basis.count - 1;
    substitute(c, &basis);
    gal_vectors_clear(&basis);
    gal_space_clear(&seen);
    flint_free(cocycle);
}

static void init_generators(const gal_complements *c)
{
    struct gal_cocycles *z = c->cocycles;
    const gal_group *group = &c->tower->group;
    int e = c->dimension;
    z->action = z->undo = gal_matrices_empty(e * e);
    z->slot = GAL_NEW(int, group->gens.count);
    for (int i = 0; i < group->gens.count; i++)
    {
        z->slot[i] = group->depth[i] < c->step->from ? z->top++ : -1;
        if (z->slot[i] >= 0)
            gal_step_section_matrix(gal_matrices_push(&z->action, NULL), &z->kernel, z->below, e,
                                    true, gal_perms_at(&group->gens, i), c->tower, c->step);
    }
}

static void init_transversals(const gal_complements *c)
{
    struct gal_cocycles *z = c->cocycles;
    const gal_group *group = &c->tower->group;
    int e = c->dimension;
    z->first = GAL_NEW(int, group->levels);
    for (; z->levels < group->levels && group->level[z->levels]->position < c->step->from;
         z->levels++)
    {
        const gal_level *level = group->level[z->levels];
        z->first[z->levels] = z->undo.count;
        for (int j = 0; j < level->length; j++)
            gal_step_section_matrix(gal_matrices_push(&z->undo, NULL), &z->kernel, z->below, e,
                                    true, gal_perms_at(&level->inverse, j), c->tower, c->step);
    }
}

/* Gives so many unknowns, from a place on, parameters of their own before the present ones. */
static void free_unknowns(const gal_complements *c, int first, int count)
{
    struct gal_cocycles *z = c->cocycles;
    int e = c->dimension;
    int columns = z->columns + count * e;
    gal_matrices unknown = gal_matrices_empty(e * columns);
    for (int i = 0; i < z->unknown.count; i++)
    {
        gal_pt *row = gal_matrices_push(&unknown, NULL);
        memset(row, 0, (size_t)unknown.n * sizeof *row);
        for (int j = 0; j < e; j++, row += columns)
        {
            gal_perm_set(row + columns - z->columns,
                         gal_matrices_at(&z->unknown, i) + (ptrdiff_t)j * z->columns, z->columns);
            if (i >= first && i < first + count)
                row[(i - first) * e + j] = 1;
        }
    }
    gal_matrices_clear(&z->unknown);
    z->unknown = unknown;
    z->columns = columns;
    spread(c);
}

/* Solves one kind of equations, in the unknowns that they are the first to need. */
static void solve(const gal_complements *c, int first, int count,
                  void (*equations)(const gal_complements *, gal_pt *))
{
    free_unknowns(c, first, count);
    gal_pt *value = GAL_NEW(gal_pt, 2 * value_size(c));
    equations(c, value);
    flint_free(value);
    if (c->cocycles->solvable)
        eliminate(c);
}

/* Most factors have no complement even in the module, which shows without the transversals. */
bool gal_complements_init(gal_complements *complements, const gal_tower *tower,
                          const gal_step *step, const gal_vectors *basis, int below, int dimension)
{
    gal_complements *c = complements;
    struct gal_cocycles *z = GAL_NEW(struct gal_cocycles, 0);
    *c = (gal_complements){tower, step, step->p, dimension, 0, z};
    z->below = below;
    z->solvable = true;
    gal_space_init(&z->kernel, basis->n, c->p);
    for (int i = 0; i < below + dimension; i++)
        gal_space_add(&z->kernel, gal_vectors_at(basis, i));
    gal_step_add_kernel(&z->kernel, tower, step);
    init_generators(c);

    int above = z->kernel.rows.count - below - dimension;
    gal_pt zero[dimension];
    memset(zero, 0, sizeof zero);
    z->columns = 1;
    z->unknown = gal_matrices_empty(dimension);
    for (int i = 0; i < z->top + above; i++)
        gal_matrices_push(&z->unknown, zero);
    if (above > 0)
        solve(c, z->top, above, impose_action);
    if (z->solvable)
    {
        init_transversals(c);
        solve(c, 0, z->top, impose_relations);
    }
    if (z->solvable)
        drop_coboundaries(c);
    return z->solvable;
}

void gal_complements_clear(gal_complements *complements)
{
    struct gal_cocycles *z = complements->cocycles;
    gal_space_clear(&z->equations);
    gal_space_clear(&z->kernel);
    gal_matrices_clear(&z->value);
    gal_matrices_clear(&z->unknown);
    gal_matrices_clear(&z->undo);
    gal_matrices_clear(&z->action);
    flint_free(z->slot);
    flint_free(z->first);
    flint_free(z);
}

/* ---- Single complements ---- */

void gal_complements_element(gal_perm *out, const gal_complements *complements, const gal_vector *v)
{
    const gal_tower *tower = complements->tower;
    const gal_step *step = complements->step;
    const struct gal_cocycles *z = complements->cocycles;
    int p = step->p;
    gal_pt vector[z->kernel.rows.n + 1];
    gal_pt images[tower->n + 1];
    gal_matrix_mul(vector, v, gal_vectors_at(&z->kernel.rows, z->below), 1, complements->dimension,
                   z->kernel.rows.n, p);
    /* A translation that fixes the origin of a block fixes the block, so only origins are base
       points. */
    const gal_pt *digits = vector;
    for (int origin = step->from; origin < step->to; origin += step->size, digits += step->e)
        images[tower->sequence[origin]] =
            tower->sequence[origin + gal_step_block_code(digits, step)];
    gal_group_lift(out, &tower->group, images, step->from, step->to);
}

/* v = -d(element) for the complement of a class. Sifting g from the value 0 gives -d(g) moved by
   the inverse of g, which is d(g^-1). */
static void correction(gal_pt *v, const gal_complements *c, const gal_pt *class,
                       const gal_pt *element)
{
    const struct gal_cocycles *z = c->cocycles;
    gal_pt g[c->tower->n + 1];
    gal_pt *value = GAL_NEW(gal_pt, 2 * value_size(c));
    gal_perm_inverse(g, element, c->tower->n);
    sift_value(value, g, 0, c);
    for (int j = 0; j < c->dimension; j++)
    {
        const gal_pt *row = value + (ptrdiff_t)j * z->columns;
        int sum = gal_vector_dot(row, class, c->classes, c->p) + row[c->classes];
        v[j] = (gal_pt)((2 * c->p - sum) % c->p);
    }
    flint_free(value);
}

void gal_complement_generators(gal_perms *gens, const gal_complements *complements,
                               const gal_vector *class)
{
    const gal_group *group = &complements->tower->group;
    gal_pt v[complements->dimension + 1];
    gal_pt shift[group->n + 1];
    *gens = gal_perms_empty(group->n);
    for (int i = 0; i < group->gens.count; i++)
    {
        gal_pt *g = gal_perms_push(gens, gal_perms_at(&group->gens, i));
        if (group->depth[i] >= complements->step->to)
            continue;
        correction(v, complements, class, g);
        gal_complements_element(shift, complements, v);
        gal_perm_mul(g, g, shift, group->n);
    }
}

/* d(v g v^-1) = v^g + d(g) - v, so the short cosets solve v^g - v = -d(g). */
bool gal_complement_short_cosets(gal_vectors *solutions, const gal_complements *complements,
                                 const gal_vector *class, const gal_perm *element)
{
    const struct gal_cocycles *z = complements->cocycles;
    int e = complements->dimension;
    int p = complements->p;
    gal_pt target[e + 1];
    gal_pt row[e + 1];
    gal_pt *matrix = GAL_NEW(gal_pt, e * e);
    correction(target, complements, class, element);
    gal_step_section_matrix(matrix, &z->kernel, z->below, e, true, element, complements->tower,
                            complements->step);
    gal_space equations;
    gal_space_init(&equations, e + 1, p);
    bool solvable = true;
    for (int j = 0; j < e; j++)
    {
        gal_perm_set(row, matrix + (ptrdiff_t)j * e, e);
        row[j] = (gal_pt)((row[j] + p - 1) % p);
        row[e] = (gal_pt)((p - target[j]) % p);
        if (gal_space_add(&equations, row) && equations.pivot[equations.rows.count - 1] == e)
            solvable = false;
    }
    if (solvable)
    {
        gal_vectors basis;
        gal_space_perp(&basis, &equations);
        *solutions = gal_vectors_empty(e);
        for (int i = basis.count - 1; i >= 0; i--)
            gal_vectors_push(solutions, gal_vectors_at(&basis, i));
        gal_vectors_clear(&basis);
    }
    gal_space_clear(&equations);
    flint_free(matrix);
    return solvable;
}
