/* judge.c: the judge over Z: tests of cosets (Yokoyama's decision step), square classes, and
   cycle types. */
#include "over/rationals/explain.h"
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* Square classes are told apart at this many primes, and at more when that fails. */
#define SYMBOL_PRIMES 12

/* A polynomial may imitate another modulo all small primes, so later ones are taken elsewhere. */
#define PRIMES_IN_A_ROW 128

/* A square is computed to this many bits beyond its bound, so that a fault would show. */
#define SPARE_BITS 30

/* Above this cost in nanoseconds, a square is first sought among the discriminants. */
#define DEAR_SQUARE 2e5

void gal_integers_init(gal_integers *z, const gal_normal *normal, gal_inspection *inspection)
{
    z->normal = normal;
    z->inspection = inspection;
    z->point_bits = GAL_NEW(double, inspection->n);
    for (int i = 0, x = 0; i < normal->count; i++)
    {
        double bits = gal_root_bits(normal->factor + i);
        for (slong j = fmpz_poly_degree(normal->factor + i); j > 0; j--)
            z->point_bits[x++] = bits;
    }
    z->symbols = gal_vectors_empty(SYMBOL_PRIMES);
    z->descent.judge = &gal_integer_judge;
    z->descent.self = z;
}

void gal_integers_init_over(gal_integers *z, const gal_base_ring *base, double root_bits,
                            gal_inspection *inspection)
{
    gal_integers_init(z, &(gal_normal){0}, inspection);
    z->normal = NULL;
    z->base = base;
    for (int x = 0; x < inspection->n; x++)
        z->point_bits[x] = root_bits;
}

void gal_integers_clear(gal_integers *z)
{
    for (int i = 0; i < z->orbits; i++)
    {
        gal_inspection_clear(&z->orbit[i]->inspection);
        fmpz_poly_clear(z->orbit[i]->polynomial);
        flint_free(z->orbit[i]);
    }
    flint_free(z->orbit);
    for (int i = 0; i < z->fields; i++)
        gal_orbit_field_free(z->field[i]);
    flint_free(z->field);
    for (int i = 0; i < z->squares; i++)
        fmpz_clear(z->square + i);
    flint_free(z->square);
    gal_vectors_clear(&z->symbols);
    flint_free(z->definition);
    gal_program_clear(&z->definitions);
    flint_free(z->point_bits);
    flint_free(z->unscaled_root);
    gal_descent_clear(&z->descent);
}

/* A value that the Galois group fixes is an integer within the bound, and so is its normal form. */
static int find_coset(void *self, const gal_invariant *invariant, const gal_perms *cosets,
                      int attempt)
{
    gal_integers *z = self;
    gal_ctx *ctx = z->descent.ctx;
    gal_evaluation e;
    gal_evaluation_init(&e, z, &invariant->value, NULL, attempt);
    int found = -1;
    if (gal_evaluation_lift(&e, gal_base_precision(z, gal_trial_bits(ctx, e.bits, attempt))))
    {
        for (int i = 0; i < cosets->count && found < 0 && (i % 64 < 63 || !gal_stopped(ctx)); i++)
            if (gal_is_small_value(&e, gal_evaluate(&e, gal_perms_at(cosets, i))))
                found = i;
        gal_evaluation_detail(&e, gal_perms_at(cosets, FLINT_MAX(found, 0)));
        gal_detail(ctx, "  %s of %d short cosets gives an integer", found < 0 ? "none" : "one",
                   cosets->count);
        z->descent.account.invariants += found < 0;
    }
    gal_evaluation_clear(&e);
    return found;
}

/* ---- Square classes ---- */

/* The parities of the tower's generators on one class of a partition. */
static void push_parities(gal_vectors *rows, const gal_tower *tower, const gal_pt *orbit, int index)
{
    gal_pt *row = gal_vectors_push(rows, NULL);
    gal_pt g[tower->n + 1];
    for (int i = 0; i < tower->gens.count; i++)
    {
        for (int x = 0; x < tower->n; x++)
            g[x] = orbit[x] == index ? gal_perms_at(&tower->gens, i)[x] : (gal_pt)x;
        row[i] = !gal_perm_is_even(g, tower->n);
    }
}

/* The class of a square depends only on which elements negate its root. If those are the odd ones
   on some orbits of roots or of sets, it is that of the product of their discriminants. */
static bool by_discriminants(fmpz_t square, gal_integers *z, const gal_circuit *value,
                             double budget)
{
    const gal_tower *tower = &z->descent.tower;
    gal_pt orbit[tower->n + 1];
    gal_pt first[tower->n + 1];
    memset(first, 0, sizeof first);
    gal_pt relation[tower->n + 1];
    gal_orbits(orbit, &tower->gens);
    gal_vectors rows = gal_vectors_empty(tower->gens.count);
    for (int x = 0, next = 0; x < tower->n; x++)
        if (orbit[x] == next)
        {
            next++;
            if (tower->family[gal_tower_family_of(tower, x)].kind != GAL_OBJECT_SET)
                continue;
            first[rows.count] = (gal_pt)x;
            push_parities(&rows, tower, orbit, orbit[x]);
            rows.count -= gal_dependency(relation, &rows);
        }
    /* Exact: an image is the invariant or its negative, whose hashes differ. */
    uint64_t hash = gal_circuit_hash(value, NULL, tower->n);
    gal_pt *negates = gal_vectors_push(&rows, NULL);
    for (int i = 0; i < tower->gens.count; i++)
        negates[i] = gal_circuit_hash(value, gal_perms_at(&tower->gens, i), tower->n) != hash;
    bool found = gal_dependency(relation, &rows);
    gal_orbit_field *field[rows.count];
    int fields = 0;
    for (int i = 0; found && i < rows.count - 1; i++)
        if (relation[i])
        {
            int count = gal_descent_orbit(orbit, &z->descent, first[i]);
            field[fields] = gal_orbit_field_of(z, orbit, count);
            budget -= gal_orbit_discriminant_cost(field[fields++]);
        }
    found = found && budget > 0;
    fmpz_set_ui(square, found);
    for (int i = 0; found && i < fields; i++)
        fmpz_mul(square, square, gal_orbit_discriminant(field[i]));
    if (found)
        gal_detail(z->descent.ctx, "  its square is a product of discriminants");
    gal_vectors_clear(&rows);
    return found;
}

/* The integer whose square root is the sign invariant's value, under a transformation that keeps
   it from 0. */
static void square_of(fmpz_t square, gal_integers *z, const gal_circuit *value)
{
    gal_ctx *ctx = z->descent.ctx;
    for (int attempt = 0; fmpz_is_zero(square) && !gal_stopped(ctx); attempt++)
    {
        gal_evaluation e;
        gal_evaluation_init(&e, z, value, NULL, attempt);
        double cost = gal_ring_cost(z, 2 * e.bits, e.circuit->products + e.inputs.products);
        bool known = attempt == 0 && cost > DEAR_SQUARE && by_discriminants(square, z, value, cost);
        z->classes_only |= known;
        if (!known && gal_evaluation_lift(&e, 2 * e.bits + 2 + SPARE_BITS))
        {
            const mp_limb_t *root = gal_evaluate(&e, NULL);
            gal_ring_mul(e.result, root, root, &e.lift->ring);
            if (gal_is_small_integer(e.result, &e.lift->ring, 2 * e.bits))
                gal_ring_get_integer(square, e.result, &e.lift->ring);
            else
                gal_fail(ctx, GAL_EINTERNAL, "internal error: a square is no small integer");
            if (!fmpz_is_zero(square))
                gal_evaluation_detail(&e, NULL);
        }
        gal_evaluation_clear(&e);
    }
}

/* The Legendre symbol of the part prime to q is a character of the square classes. */
static void add_symbols(gal_vectors *symbols, const fmpz_t square)
{
    gal_pt *symbol = gal_vectors_push(symbols, NULL);
    symbol[0] = fmpz_sgn(square) < 0;
    fmpz_t rest;
    fmpz_init_set(rest, square);
    const mp_limb_t *primes = n_primes_arr_readonly((ulong)symbols->n + 20) + 20;
    for (int i = 1; i < symbols->n; i++)
    {
        fmpz_set(rest, square);
        ulong residue;
        while ((residue = fmpz_fdiv_ui(rest, primes[i])) == 0)
            fmpz_divexact_ui(rest, rest, primes[i]);
        symbol[i] = n_jacobi((slong)residue, primes[i]) < 0;
    }
    fmpz_clear(rest);
}

/* Independent symbols prove that the classes are independent, and a square proves a relation. */
static bool find_relation(void *self, gal_pt *relation, const gal_invariant *invariant)
{
    gal_integers *z = self;
    gal_ctx *ctx = z->descent.ctx;
    z->square = GAL_RESIZE(fmpz, z->square, z->squares + 1);
    fmpz *last = z->square + z->squares++;
    fmpz_init(last);
    square_of(last, z, &invariant->value);
    fmpz_t product;
    fmpz_init(product);
    bool related = false;
    while (!related && !gal_stopped(ctx))
    {
        while (z->symbols.count < z->squares)
            add_symbols(&z->symbols, z->square + z->symbols.count);
        if (!gal_dependency(relation, &z->symbols))
            break;
        fmpz_set(product, last);
        for (int i = 0; i < z->squares - 1; i++)
            if (relation[i])
                fmpz_mul(product, product, z->square + i);
        related = fmpz_is_square(product);
        if (!related)
        {
            gal_vectors_clear(&z->symbols);
            z->symbols = gal_vectors_empty(2 * z->symbols.n);
        }
    }
    gal_detail(ctx, related ? "  its square, times earlier ones, is a square: proved"
                            : "  its square is independent of the earlier ones");
    if (related)
    {
        fmpz_clear(z->square + --z->squares);
        z->symbols.count--;
        gal_reason_square(&z->descent, product, !z->classes_only);
    }
    else
        gal_note_irrational(&z->descent, last);
    fmpz_clear(product);
    return related;
}

/* ---- Cycle types ---- */

static gal_inspection *orbit_inspection(gal_integers *z, int point)
{
    if (point < 0 || (point < z->descent.n && z->descent.orbits == 1))
        return z->inspection;
    gal_pt points[z->descent.tower.n + 1];
    int count = gal_descent_orbit(points, &z->descent, point);
    for (int i = 0; i < z->orbits; i++)
        if (z->orbit[i]->point == points[0] && z->orbit[i]->inspection.n == count)
            return &z->orbit[i]->inspection;

    gal_program program = {0};
    int node[count + 1];
    for (int i = 0; i < count; i++)
        node[i] = gal_program_variable(&program, points[i]);
    gal_circuit circuit;
    gal_circuit_init(&circuit, &program, node, count);
    gal_orbit_types *types = GAL_NEW(gal_orbit_types, 0);
    types->point = points[0];
    fmpz_poly_init(types->polynomial);
    gal_resolvent(types->polynomial, z, &circuit);
    if (z->descent.ctx->status != GAL_OK)
        fmpz_poly_set_str(types->polynomial, "2  0 1");
    gal_inspection_init(&types->inspection, types->polynomial, true);
    z->orbit = GAL_RESIZE(gal_orbit_types *, z->orbit, z->orbits + 1);
    z->orbit[z->orbits++] = types;
    gal_circuit_clear(&circuit);
    gal_program_clear(&program);
    return &types->inspection;
}

static const gal_inspection *inspect(void *self, int point, int count)
{
    gal_integers *z = self;
    gal_ctx *ctx = z->descent.ctx;
    gal_inspection *inspection = orbit_inspection(z, point);
    while (inspection->count < count && ctx->status == GAL_OK)
    {
        ulong round = (ulong)inspection->count / PRIMES_IN_A_ROW;
        if (round > 1)
            inspection->next_prime = FLINT_MAX(inspection->next_prime, round * round << 13);
        int end = FLINT_MIN(count, (int)(round + 1) * PRIMES_IN_A_ROW);
        gal_inspect(inspection, end - inspection->count, ctx);
    }
    return inspection;
}

const gal_judge gal_integer_judge = {
    find_coset,          gal_integers_find_section, gal_integers_prove,
    find_relation,       gal_integers_split_orbit,  inspect,
    gal_auxiliary_price, gal_auxiliary_prove};
