/* judge.c: the judge over the integers of K. Its tests of cosets and sections, its proofs of claims
   and its knapsacks are those of the judge over Z, with rounding in K. Its own are square classes,
   cycle types and auxiliary fields. */
#include <math.h>

#include "over/numberfield/places.h"

/* Square classes are told apart at this many places, and at more when that fails. */
#define SYMBOL_PLACES 12

/* Products of whole polynomials for each coefficient of an auxiliary proof. */
#define AUXILIARY_PRODUCTS 24

/* An orbit of points of the tower, and the polynomial of their values. */
struct gal_orbit_over
{
    int point, count;
    gal_kpoly polynomial[1];
    gal_kinspection inspection;
};

/* The values of some rising points that the group permutes. */
typedef struct
{
    gal_circuit circuit;
    gal_evaluation e;
    gal_values values;
} point_values;

static void point_values_init(point_values *v, gal_relative_judge *judge, const gal_pt *points,
                              int count)
{
    const gal_tower *tower = &judge->z.descent.tower;
    gal_program program = {0};
    int node[count + 1], place[tower->n + 1];
    for (int i = 0; i < count; i++)
        node[place[points[i]] = i] = gal_program_variable(&program, points[i]);
    gal_circuit_init(&v->circuit, &program, node, count);
    gal_program_clear(&program);
    gal_evaluation_init(&v->e, &judge->z, &v->circuit, NULL, 0);
    v->values = (gal_values){judge->f->site, count, v->e.bits, GAL_NEW(int, count), .e = &v->e};
    for (int i = 0; i < count; i++)
        v->values.frobenius[i] = place[tower->passengers.data[points[i]]];
}

static void point_values_clear(point_values *v)
{
    flint_free(v->values.frobenius);
    gal_evaluation_clear(&v->e);
    gal_circuit_clear(&v->circuit);
}

static bool has_factors(gal_evaluation *e, const gal_perm *g, const int *frobenius,
                        const int *colour, int colours, double least)
{
    gal_ksite *site = ((gal_relative_judge *)e->z)->f->site;
    gal_values values = {site, e->circuit->outputs, e->bits, (int *)frobenius, e, g, 0};
    gal_kpoly *factor = gal_kpolys_new(colours);
    bool holds = gal_values_factors(factor, &values, colour, colours, least);
    gal_kpolys_free(factor, colours);
    return holds;
}

/* ---- Square classes ---- */

/* The square of a sign invariant's value, under a transformation that keeps it from 0. */
static void square_of(gal_kpoly *square, gal_relative_judge *judge, const gal_circuit *circuit)
{
    gal_ksite *site = judge->f->site;
    gal_ctx *ctx = judge->z.descent.ctx;
    fmpz_poly_t residue;
    fmpz_t number;
    fmpz_poly_init(residue);
    fmpz_init(number);
    for (int attempt = 0; square->length == 0 && !gal_stopped(ctx); attempt++)
    {
        gal_evaluation e;
        gal_evaluation_init(&e, &judge->z, circuit, NULL, attempt);
        const gal_lift *lift = gal_ksite_lift(site, 2 * e.bits, 0);
        if (lift)
        {
            gal_evaluation_use(&e, lift);
            const mp_limb_t *root = gal_evaluate(&e, NULL);
            gal_ring_mul(e.result, root, root, &lift->ring);
            bool fixed = gal_ring_get_integer(number, e.result, &lift->ring);
            fmpz_poly_set_fmpz(residue, number);
            if (!fixed || !gal_place_round(square, residue, lift->ring.k, 2 * e.bits, site->place))
                gal_fail(ctx, GAL_EINTERNAL, "internal error: a square is no small integer");
        }
        gal_evaluation_clear(&e);
    }
    fmpz_clear(number);
    fmpz_poly_clear(residue);
}

/* The Legendre symbol of the part prime to a place is a character of the square classes. */
static void add_symbols(gal_relative_judge *judge, const gal_kpoly *square)
{
    gal_pt *symbol = gal_vectors_push(&judge->symbols, NULL);
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    for (int i = 0; i < judge->symbols.n; i++)
    {
        gal_place *place = gal_field_place(judge->f->K, i, judge->z.descent.ctx);
        symbol[i] = 0;
        fmpz_poly_zero(residue);
        for (slong k = 1;
             place && residue->length == 0 && gal_place_residue(residue, square, place, k);)
            k *= 2;
        if (!place || residue->length == 0)
            continue;
        fmpz_remove(residue->coeffs, residue->coeffs, &(fmpz){(fmpz)place->p});
        symbol[i] = n_jacobi((slong)fmpz_fdiv_ui(residue->coeffs, place->p), place->p) < 0;
    }
    fmpz_poly_clear(residue);
}

static bool product_is_square(gal_relative_judge *judge, const gal_vector *relation)
{
    gal_number_field *K = judge->f->K;
    gal_kpoly *product = gal_kpolys_new(1);
    fmpq_poly_set(product, judge->square + judge->squares - 1);
    for (int i = 0; i < judge->squares - 1; i++)
        if (relation[i])
            gal_kpoly_mul(product, product, judge->square + i, K);
    bool square = gal_is_square_in(K, product, judge->f->site->place, judge->z.descent.ctx);
    gal_kpolys_free(product, 1);
    return square;
}

static void tell_square(gal_descent *descent, bool related)
{
    gal_detail(descent->ctx, related ? "  its square, times earlier ones, is a square in K: proved"
                                     : "  its square is independent of the earlier ones");
    gal_text *reason = related ? gal_new_reason(descent) : NULL;
    if (reason)
        gal_write(reason, "An invariant of @, which the other elements negate, takes a value in K "
                          "other than 0");
    descent->account.invariants += !related;
}

/* Independent symbols prove that the classes are independent, and a square proves a relation. */
static bool find_relation(void *self, gal_vector *relation, const gal_invariant *invariant)
{
    gal_relative_judge *judge = self;
    gal_ctx *ctx = judge->z.descent.ctx;
    judge->square = GAL_RESIZE(gal_kpoly, judge->square, judge->squares + 1);
    fmpq_poly_init(judge->square + judge->squares);
    square_of(judge->square + judge->squares++, judge, &invariant->value);
    bool related = false;
    for (; !gal_stopped(ctx); judge->symbols = gal_vectors_empty(2 * judge->symbols.n))
    {
        while (judge->symbols.count < judge->squares)
            add_symbols(judge, judge->square + judge->symbols.count);
        if (!gal_dependency(relation, &judge->symbols))
            break;
        related = product_is_square(judge, relation);
        if (related)
            break;
        gal_vectors_clear(&judge->symbols);
    }
    tell_square(&judge->z.descent, related);
    if (related)
    {
        fmpq_poly_clear(judge->square + --judge->squares);
        judge->symbols.count--;
    }
    return related;
}

/* ---- Cycle types ---- */

/* After a failure, the polynomial is x. */
static struct gal_orbit_over *orbit_of(gal_relative_judge *judge, const gal_pt *points, int count)
{
    for (int i = 0; i < judge->orbits; i++)
        if (judge->orbit[i]->point == points[0] && judge->orbit[i]->count == count)
            return judge->orbit[i];
    struct gal_orbit_over *orbit = GAL_NEW(struct gal_orbit_over, 0);
    judge->orbit = GAL_RESIZE(struct gal_orbit_over *, judge->orbit, judge->orbits + 1);
    judge->orbit[judge->orbits++] = orbit;
    orbit->point = points[0];
    orbit->count = count;
    fmpq_poly_init(orbit->polynomial);
    point_values v;
    point_values_init(&v, judge, points, count);
    if (!gal_values_polynomial(orbit->polynomial, &v.values))
    {
        gal_fail(judge->z.descent.ctx, GAL_EINTERNAL, "internal error: a resolvent is not over K");
        fmpq_poly_zero(orbit->polynomial);
        fmpq_poly_set_coeff_ui(orbit->polynomial, judge->f->K->m, 1);
    }
    point_values_clear(&v);
    gal_kinspection_init(&orbit->inspection, orbit->polynomial, true, judge->f->K);
    return orbit;
}

static const gal_inspection *inspect(void *self, int point, int count)
{
    gal_relative_judge *judge = self;
    const gal_descent *descent = &judge->z.descent;
    gal_kinspection *inspection = &judge->f->inspection;
    if (point >= descent->n)
    {
        gal_pt points[descent->tower.n + 1];
        int length = gal_descent_orbit(points, descent, point);
        inspection = &orbit_of(judge, points, length)->inspection;
    }
    else if (point >= 0)
        inspection = gal_factor_inspection(judge->f, descent->orbit[point]);
    while (inspection->types.count < count && !gal_stopped(descent->ctx))
        gal_kinspect(inspection, count, judge->f->K, descent->ctx);
    return &inspection->types;
}

/* ---- Auxiliary fields ---- */

static int domain_of(gal_pt *points, const gal_set_claim *claim, int point)
{
    int count = 0;
    points[0] = (gal_pt)point; /* so that the analyser sees one */
    for (int x = 0; x < claim->points; x++)
        if (claim->domains[x] == claim->domains[point])
            points[count++] = (gal_pt)x;
    return count;
}

static double price_sets(void *self, const gal_set_claim *claim, double budget)
{
    (void)budget;
    gal_relative_judge *judge = self;
    const gal_set_orbit *orbit = claim->orbit;
    gal_pt points[claim->points + 1];
    point_values v;
    point_values_init(&v, judge, points, domain_of(points, claim, orbit->sets.data[0]));
    double n = v.values.count, k = orbit->sets.n, M = orbit->sets.count, d = judge->z.roots->d;
    double bits = judge->f->K->m * gal_auxiliary_bits(n, M, v.e.bits, v.e.bits + log2(k));
    point_values_clear(&v);
    return gal_ring_cost(&judge->z, bits, 2 * M + ceil(M / d) * k * n) +
           (n + 2) * (M * (d + 3 * judge->f->K->m) * gal_product_cost(bits) +
                      AUXILIARY_PRODUCTS * gal_product_cost(M * bits));
}

static gal_verdict prove_sets(void *self, const gal_set_claim *claim)
{
    gal_relative_judge *judge = self;
    const gal_set_orbit *orbit = claim->orbit;
    gal_pt points[claim->points + 1], place[claim->points + 1];
    int n = domain_of(points, claim, orbit->sets.data[0]);
    for (int i = 0; i < n; i++)
        place[points[i]] = (gal_pt)i;
    gal_multisets sets = gal_multisets_empty(orbit->sets.n);
    for (int j = 0; j < orbit->sets.count; j++)
        gal_perm_mul(gal_multisets_push(&sets, NULL), gal_multisets_at(&orbit->sets, j), place,
                     sets.n);
    const gal_kpoly *f = orbit_of(judge, points, n)->polynomial;
    point_values v, labels;
    point_values_init(&v, judge, points, n);
    if (orbit->label)
        point_values_init(&labels, judge, points, domain_of(points, claim, orbit->label[0]));
    gal_set_nodes nodes = {&v.values, &sets, orbit->label ? &labels.values : NULL,
                           .frobenius = GAL_NEW(int, sets.count)};
    bool proved =
        (!orbit->label || labels.values.count == sets.count) &&
        gal_set_orbit_action(nodes.frobenius, orbit, judge->z.descent.tower.passengers.data) &&
        gal_prove_sets_over(&nodes, f);
    if (proved)
        gal_detail(judge->z.descent.ctx,
                   "  proved: a factor of degree %d over an auxiliary field of degree %d over K",
                   sets.n, sets.count);
    flint_free(nodes.frobenius);
    if (orbit->label)
        point_values_clear(&labels);
    point_values_clear(&v);
    gal_multisets_clear(&sets);
    return proved ? GAL_CLAIM_PROVED : GAL_CLAIM_FALSE;
}

/* ---- The judge ---- */

static int find_coset(void *self, const gal_invariant *invariant, const gal_perms *cosets,
                      int attempt)
{
    return gal_integer_judge.find_coset(self, invariant, cosets, attempt);
}

static const gal_judge JUDGE = {.find_coset = find_coset,
                                .find_section = gal_integers_find_section,
                                .prove = gal_integers_prove,
                                .find_relation = find_relation,
                                .split_orbit = gal_integers_split_orbit,
                                .inspect = inspect,
                                .price_sets = price_sets,
                                .prove_sets = prove_sets};

void gal_relative_judge_init(gal_relative_judge *judge, gal_relative *f)
{
    judge->f = f;
    judge->symbols = gal_vectors_empty(SYMBOL_PLACES);
    judge->z.roots = &f->site->roots;
    f->site->ring.has_factors = has_factors;
    gal_integers_init_over(&judge->z, &f->site->ring, f->root_bits, &f->inspection.types);
    judge->z.descent.judge = &JUDGE;
}

void gal_relative_judge_clear(gal_relative_judge *judge)
{
    for (int i = 0; i < judge->orbits; i++)
    {
        gal_kinspection_clear(&judge->orbit[i]->inspection);
        fmpq_poly_clear(judge->orbit[i]->polynomial);
        flint_free(judge->orbit[i]);
    }
    flint_free(judge->orbit);
    gal_kpolys_free(judge->square, judge->squares);
    gal_vectors_clear(&judge->symbols);
    gal_integers_clear(&judge->z);
}
