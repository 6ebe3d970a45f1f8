/* point-values.c: the algebraic number at each point of a tower, and a bound for its conjugates. */
#include <math.h>

#include "over/rationals/rationals.h"

/* A bound of more bits than this is replaced by that of the family's polynomial, ... */
#define LOOSE_BITS 40

/* ... unless that takes more than so many times the bits of the product of all roots. */
#define MOST_NORMS 4

/* At the size of the family the degree is enough to reach any values, so some attempt avoids every
   coincidence. */
int gal_tschirnhaus(gal_program *program, int node, int attempt, int family, int size)
{
    static const int degrees[] = {1, 1, 2, 3, 2, 4, 6};
    int degree = attempt < 7 ? degrees[attempt] : 4 << FLINT_MIN((attempt - 5) / 2, 14);
    degree = FLINT_MAX(1, FLINT_MIN(degree, size));
    int range = attempt < 4 ? attempt > 0 : FLINT_MIN(attempt * attempt / 4, 1 << 20);
    int coefficient[degree];
    uint64_t state = ((uint64_t)attempt << 32) + (uint64_t)family;
    for (int i = 0; i < degree; i++)
        coefficient[i] = gal_random_below(&state, 2 * range + 1) - range;
    if (attempt > 0 && coefficient[degree - 1] == 0)
        coefficient[degree - 1] = 1;
    return gal_program_monic(program, node, coefficient, degree);
}

/* ---- Definitions ---- */

static int power_of(gal_program *program, int node, int exponent)
{
    if (exponent == 1)
        return node;
    int half = power_of(program, node, exponent / 2);
    return gal_program_node(program, GAL_OP_MUL, gal_program_node(program, GAL_OP_MUL, half, half),
                            exponent % 2 ? node : GAL_NO_NODE);
}

/* A set is first given its sum, then the sum of its squares. In an iterate or a binomial all small
   power sums of the blocks agree, so then come the values at 0, 1, 2, ... of the polynomial whose
   roots it holds. */
static bool takes_product(const gal_family *family, int round)
{
    return family->kind == GAL_OBJECT_SET && round >= (family->object->n == 2 ? 1 : 2);
}

/* What stands for a point in the objects of a family. Other objects than sets get transformations
   and, for polynomials in x^k, pure powers in turn. */
static int member_node(gal_program *program, int node, const gal_tower *tower, int index, int round,
                       int members)
{
    const gal_family *family = tower->family + index;
    if (takes_product(family, round))
    {
        int shift = round - (family->object->n == 2 ? 1 : 2);
        return shift == 0 ? node : gal_program_monic(program, node, &shift, 1);
    }
    if (family->kind == GAL_OBJECT_SET)
        return power_of(program, node, round + 1);
    if (round % 2 == 0)
        return power_of(program, node, 1 + round / 2);
    return gal_tschirnhaus(program, node, 2 + round / 2, index, members);
}

/* Sets the nodes of the first objects of a family from those of their points. */
static void object_nodes(int *node, int count, gal_program *program, const gal_tower *tower,
                         int index, int round, const int *point)
{
    const gal_family *family = tower->family + index;
    const gal_family *source = tower->family + gal_tower_family_of(tower, family->object->data[0]);
    int member[tower->n + 1];
    for (int x = source->first; x < source->first + source->size; x++)
        member[x] = GAL_NO_NODE;
    for (int i = 0; i < count; i++)
    {
        const gal_multisets *object = family->object + i;
        for (int j = 0; j < object->count * object->n; j++)
            if (member[object->data[j]] == GAL_NO_NODE)
                member[object->data[j]] =
                    member_node(program, point[object->data[j]], tower, index, round, source->size);
        node[i] = takes_product(family, round)
                      ? gal_program_fold(program, GAL_OP_MUL, member, object->data, object->n)
                      : gal_program_object(program, family->kind, object, member);
    }
}

static bool are_distinct(gal_integers *z, const int *nodes, int count, int round)
{
    const gal_lift *lift = gal_roots_lift(z->roots, gal_low_bits(round), z->descent.ctx);
    if (!lift || gal_stopped(z->descent.ctx))
        return true;
    gal_circuit circuit;
    gal_circuit_init(&circuit, &z->definitions, nodes, count);
    slong size = lift->ring.size;
    mp_limb_t *values = GAL_NEW(mp_limb_t, count * size);
    gal_run_on_roots(values, &circuit, z, lift);
    bool distinct = true;
    for (int i = 0; i < count && distinct; i++)
        for (int j = 0; j < i && distinct; j++)
            distinct = mpn_cmp(values + i * size, values + j * size, size) != 0;
    flint_free(values);
    gal_circuit_clear(&circuit);
    return distinct;
}

/* ---- Bounds ---- */

/* The group permutes the polynomials of a family, and the points of an orbit share a bound. So a
   bound for one holds for all. */
static double object_bits(const gal_integers *z, int index, int round)
{
    const gal_tower *tower = &z->descent.tower;
    const gal_multisets *object = tower->family[index].object;
    gal_program program = {0};
    int point[tower->n + 1];
    for (int j = 0; j < object->count * object->n; j++)
        point[object->data[j]] = gal_program_variable(&program, object->data[j]);
    int node = GAL_NO_NODE;
    object_nodes(&node, 1, &program, tower, index, round, point);
    gal_circuit circuit;
    gal_circuit_init(&circuit, &program, &node, 1);
    gal_algebra algebra = gal_algebra_bits();
    double bits = 0;
    gal_circuit_run(&bits, &circuit, z->point_bits, NULL, &algebra);
    gal_circuit_clear(&circuit);
    gal_program_clear(&program);
    return bits;
}

static void set_bits(gal_integers *z, const gal_family *family, double bits)
{
    for (int i = 0; i < family->size; i++)
        z->point_bits[family->first + i] = bits;
}

/* The Galois group permutes the family, so its values are the roots of a polynomial over Q. They
   are often far smaller than their terms. */
static void tighten(gal_integers *z, const gal_family *family)
{
    double bits = z->point_bits[family->first];
    double norm = z->descent.n * (z->point_bits[0] + 1);
    if (bits <= LOOSE_BITS + z->point_bits[0] || family->size * bits > MOST_NORMS * norm ||
        z->descent.normal || z->base)
        return;
    gal_pt points[family->size];
    for (int i = 0; i < family->size; i++)
        points[i] = (gal_pt)(family->first + i);
    const gal_orbit_field *field = gal_orbit_field_of(z, points, family->size);
    if (z->descent.ctx->status != GAL_OK)
        return;
    double multiplier = z->unscaled ? (double)fmpz_bits(field->scale) - 1 : 0;
    set_bits(z, family, fmin(bits, fmax(gal_root_bits(field->monic) - multiplier, 0)));
}

/* ---- Families ---- */

static void make_room(gal_integers *z)
{
    int n = z->descent.tower.n;
    if (z->defined == n)
        return;
    z->definition = GAL_RESIZE(int, z->definition, n);
    z->point_bits = GAL_RESIZE(double, z->point_bits, n);
    for (; z->defined < n; z->defined++)
        z->definition[z->defined] = z->defined < z->descent.n
                                        ? gal_program_variable(&z->definitions, z->defined)
                                        : GAL_NO_NODE;
}

void gal_define_family(gal_integers *z, int index)
{
    const gal_tower *tower = &z->descent.tower;
    const gal_family *family = tower->family + index;
    make_room(z);
    if (z->definition[family->first] != GAL_NO_NODE)
        return;
    gal_define_family(z, gal_tower_family_of(tower, family->object->data[0]));
    int *node = z->definition + family->first;
    int round = -1;
    do
        object_nodes(node, family->size, &z->definitions, tower, index, ++round, z->definition);
    while (family->size > 1 && !are_distinct(z, node, family->size, round));
    set_bits(z, family, object_bits(z, index, round));
    if (takes_product(family, round))
        tighten(z, family);
}
