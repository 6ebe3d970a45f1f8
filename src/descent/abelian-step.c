/* abelian-step.c: the decision at each chief factor of an abelian step. The maximal subgroups that
   do not cover the factor are its complements. */
#include <math.h>

#include "descent/driver.h"

/* The short cosets of a complement that are tried with the first prime. */
#define SHORT_COSETS 3e4

/* A leap is tried from a factor of at most the first dimension over one of at least the second, if
   there are at most so many classes of complements. */
#define SMALL_FACTOR 2
#define LARGE_FACTOR 8
#define MOST_LEAP_CLASSES 30

typedef struct
{
    gal_descent *descent;
    gal_complements complements;
    gal_perms shifts; /* represent a basis of the factor */
    fmpz_t index;
    gal_perms winner; /* generators of the complement that holds the Galois group */
    bool won;
    bool leap; /* the factor may not be chief, and nothing is concluded unless a complement wins */
} factor;

/* All complements of a factor of order 2 are decided at once. They are the kernels of chi psi, for
   one character chi and any character psi of the quotient, and the kept invariants span those. */
static void decide_sign(factor *f, const gal_pt *class)
{
    gal_descent *descent = f->descent;
    int n = descent->tower.n;
    gal_invariant invariant;
    gal_pt relation[descent->characters + 1];
    gal_complement_generators(&f->winner, &f->complements, class);
    if (gal_complement_invariant(&invariant, &descent->tower, &f->winner, &f->shifts, NULL,
                                 descent->ctx) == GAL_OK)
        f->won = descent->judge->find_relation(descent->self, relation, &invariant);
    for (int i = 0; f->won && i < descent->characters; i++)
    {
        if (!relation[i])
            continue;
        /* Exact: the image is the invariant or its negative, whose hashes differ. */
        uint64_t fixed = gal_circuit_hash(descent->character + i, NULL, n);
        for (int j = 0; j < f->winner.count; j++)
        {
            gal_pt *g = gal_perms_at(&f->winner, j);
            if (descent->tower.group.depth[j] < f->complements.step->to &&
                gal_circuit_hash(descent->character + i, g, n) != fixed)
                gal_perm_mul(g, g, f->shifts.data, n);
        }
    }
    if (!f->won)
    {
        descent->character = GAL_RESIZE(gal_circuit, descent->character, descent->characters + 1);
        descent->character[descent->characters++] = invariant.value;
        invariant.value = (gal_circuit){0};
    }
    gal_invariant_clear(&invariant);
}

static gal_perms on_roots(const gal_perms *gens, int n)
{
    gal_perms roots = gal_perms_empty(n);
    for (int i = 0; i < gens->count; i++)
        gal_perms_push(&roots, gal_perms_at(gens, i));
    return roots;
}

static int first_of_orbit(const gal_descent *descent, int x)
{
    while (x > 0 && descent->orbit[x - 1] == descent->orbit[x])
        x--;
    return x;
}

/* The Galois group has the orbits and the blocks of the current group. */
static bool has_same_blocks(gal_descent *descent, const gal_perms *gens)
{
    int n = descent->n;
    gal_pt partition[n + 1];
    if (!descent->joined)
    {
        gal_perms whole = on_roots(&descent->tower.gens, n);
        descent->joined = GAL_NEW(int, n);
        for (int x = 0; x < n; x++)
            descent->joined[x] =
                gal_block_closure(partition, &whole, NULL, first_of_orbit(descent, x), x);
        gal_perms_clear(&whole);
    }
    gal_perms roots = on_roots(gens, n);
    bool same = gal_orbits(partition, &roots) == descent->orbits;
    for (int i = 0, start = descent->telling; i < n && same; i++)
    {
        int x = (start + i) % n;
        same = gal_block_closure_reaches(&roots, first_of_orbit(descent, x), x, descent->joined[x]);
        descent->telling = same ? start : x;
    }
    gal_perms_clear(&roots);
    return same;
}

static void list_cosets(gal_perms *cosets, const factor *f, const gal_vectors *solutions)
{
    int e = f->complements.dimension;
    gal_pt multiple[e + 1];
    gal_pt v[e + 1];
    memset(multiple, 0, sizeof multiple);
    multiple[0] = 1;
    *cosets = gal_perms_empty(f->descent->tower.n);
    do
    {
        gal_matrix_mul(v, multiple, solutions->data, 1, solutions->count, e, f->complements.p);
        gal_complements_element(gal_perms_push(cosets, NULL), &f->complements, v);
    } while (gal_vector_next(multiple + 1, solutions->count - 1, f->complements.p));
}

/* Stauduhar's step. Returns the coset that the Galois group fixes, or -1. */
static int find_fixed_coset(factor *f, gal_invariant *invariant, const gal_perms *cosets)
{
    gal_descent *descent = f->descent;
    gal_claim claim = {.invariant = invariant, .movers = &f->shifts, .index = fmpz_get_d(f->index)};
    for (int attempt = 0; !gal_stopped(descent->ctx);)
    {
        int found = descent->judge->find_coset(descent->self, invariant, cosets, attempt);
        if (found < 0)
            break;
        claim.coset = gal_perms_at(cosets, found);
        attempt++;
        char name[64];
        (void)snprintf(name, sizeof name, "the descent of index %d^%d on %d points",
                       f->complements.p, f->complements.dimension,
                       f->complements.step->to - f->complements.step->from);
        if (gal_descent_claim(descent, &claim, invariant, &attempt, name) != GAL_CLAIM_FALSE)
            return found;
    }
    return -1;
}

static void decide_cosets(factor *f, const gal_perms *gens, const gal_vectors *solutions)
{
    gal_descent *descent = f->descent;
    double count = pow(f->complements.p, solutions->count - 1);
    if (count > SHORT_COSETS * pow(4, descent->patience))
    {
        if (f->leap)
            return;
        int point = descent->tower.sequence[f->complements.step->from];
        if (descent->patience < GAL_MOST_PATIENCE)
            gal_descent_restart(descent, point, point);
        else
            gal_descent_leave_open(descent, "a subgroup of index %d^%d has too many short cosets",
                                   f->complements.p, f->complements.dimension);
        return;
    }
    gal_perms cosets;
    list_cosets(&cosets, f, solutions);
    gal_invariant invariant;
    int found = -1;
    bool faithful = true;
    if (gal_complement_invariant(&invariant, &descent->tower, gens, &f->shifts,
                                 f->leap ? &faithful : NULL, descent->ctx) == GAL_OK &&
        faithful)
        found = find_fixed_coset(f, &invariant, &cosets);
    f->won = found >= 0;
    for (int i = 0; f->won && i < gens->count; i++)
        gal_perm_conjugate(gal_perms_push(&f->winner, NULL), gal_perms_at(gens, i),
                           gal_perms_at(&cosets, found), gens->n);
    gal_invariant_clear(&invariant);
    gal_perms_clear(&cosets);
}

static void decide_classes(factor *f, gal_pt *class)
{
    gal_descent *descent = f->descent;
    do
    {
        gal_vectors solutions;
        if (!gal_complement_short_cosets(&solutions, &f->complements, class,
                                         descent->tower.passengers.data))
            continue;
        gal_perms gens;
        gal_complement_generators(&gens, &f->complements, class);
        if (descent->normal || has_same_blocks(descent, &gens))
            decide_cosets(f, &gens, &solutions);
        gal_perms_clear(&gens);
        gal_vectors_clear(&solutions);
    } while (!f->won && !descent->restart && !gal_stopped(descent->ctx) &&
             gal_vector_next(class, f->complements.classes, f->complements.p));
}

static void decide_complements(factor *f)
{
    const gal_complements *complements = &f->complements;
    int e = complements->dimension;
    gal_pt *class = GAL_NEW(gal_pt, FLINT_MAX(complements->classes, e));
    for (int j = 0; j < e; j++)
    {
        class[j] = 1;
        gal_complements_element(gal_perms_push(&f->shifts, NULL), complements, class);
        class[j] = 0;
    }
    gal_detail(f->descent->ctx, "step: index %Z, %d^%d classes of complements of %d^%d", f->index,
               complements->p, complements->classes, complements->p, e);
    if (fmpz_equal_ui(f->index, 2))
        decide_sign(f, class);
    else if (!f->leap || pow(complements->p, complements->classes) <= MOST_LEAP_CLASSES)
        decide_classes(f, class);
    flint_free(class);
}

/* Decides the factor that some rows of a basis span modulo those below. Returns whether the group
   shrank. */
static bool decide_factor(gal_descent *descent, const gal_step *step, const gal_vectors *basis,
                          int below, int dimension, bool leap)
{
    gal_tower *tower = &descent->tower;
    factor f = {.descent = descent, .leap = leap};
    f.shifts = f.winner = gal_perms_empty(tower->n);
    fmpz_init_set_ui(f.index, (ulong)step->p);
    fmpz_pow_ui(f.index, f.index, (ulong)dimension);
    /* A normal subgroup avoids only central factors. */
    if (descent->normal ? dimension == 1 : gal_descent_has_room(descent, f.index))
    {
        if (gal_complements_init(&f.complements, tower, step, basis, below, dimension))
            decide_complements(&f);
        gal_complements_clear(&f.complements);
    }
    if (f.won && descent->ctx->status == GAL_OK)
    {
        fmpz_t order;
        fmpz_init(order);
        gal_group_order(order, &tower->group);
        fmpz_divexact(order, order, f.index);
        gal_tower_shrink(tower, &f.winner, order);
        gal_descent_shrank(descent);
        fmpz_clear(order);
    }
    gal_perms_clear(&f.winner);
    gal_perms_clear(&f.shifts);
    fmpz_clear(f.index);
    return f.won;
}

static int rows_below(const gal_series *series, int i)
{
    return i > 0 ? series->end[i - 1] : 0;
}

/* The series spans the kernel. */
static void decide_series(gal_descent *descent, const gal_step *step, const gal_series *series)
{
    gal_kernel_witness witness = {.dimension = rows_below(series, series->factors)};
    for (int i = series->factors - 1; i >= 0 && !descent->restart && !gal_stopped(descent->ctx);
         i--)
    {
        int below = rows_below(series, i), dimension = series->end[i] - below;
        if (!gal_descent_covers(descent, step, &witness, &series->basis, below, dimension) &&
            decide_factor(descent, step, &series->basis, below, dimension, false))
            witness.dimension -= dimension;
    }
    flint_free(witness.reached);
}

/* No factor within the radical has a complement. So under a p-group the series is made from the
   top, and only as far as the radical of what is left. */
static void decide_head(gal_descent *descent, const gal_step *step)
{
    gal_space open;
    gal_space radical;
    gal_step_kernel(&open, &descent->tower, step);
    gal_step_commutators(&radical, &descent->tower, step);
    while (!descent->restart && !gal_stopped(descent->ctx) &&
           gal_space_split_off(&open.rows, &radical))
    {
        bool shrank = decide_factor(descent, step, &open.rows, open.rows.count - 1, 1, false);
        if (--open.rows.count > 0 && shrank)
        {
            gal_space_clear(&radical);
            gal_step_commutators(&radical, &descent->tower, step);
        }
    }
    gal_space_clear(&radical);
    gal_space_clear(&open);
}

/* Where blocks move together, as within a cyclic block of composite size, the words for a small
   factor above a large one pick a block from each set, and have huge orbits. The words for both
   factors at once compare just two blocks. */
static bool invites_leap(const gal_series *series, const gal_step *step)
{
    int last = series->factors - 1;
    if (last < 1 || 2 * series->end[last] > gal_step_length(step) ||
        series->end[last] - series->end[last - 1] > SMALL_FACTOR)
        return false;
    return series->end[last - 1] - (last > 1 ? series->end[last - 2] : 0) >= LARGE_FACTOR;
}

/* The factors below a complemented one are those of the complement too, so one series serves. */
void gal_decide_abelian(gal_descent *descent, const gal_step *step)
{
    if (gal_step_is_unipotent(&descent->tower, step))
    {
        decide_head(descent, step);
        return;
    }
    gal_series series;
    gal_step_series(&series, &descent->tower, step);
    if (!descent->normal && invites_leap(&series, step))
    {
        gal_series central;
        gal_step_centre(&central, &descent->tower, step);
        int below = rows_below(&central, --central.factors);
        bool leapt = decide_factor(descent, step, &central.basis, below,
                                   central.end[central.factors] - below, true);
        gal_series_clear(leapt ? &series : &central);
        if (leapt)
            series = central;
    }
    decide_series(descent, step, &series);
    gal_series_clear(&series);
}
