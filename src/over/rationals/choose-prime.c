/* choose-prime.c: the choice of the prime that numbers the roots. It changes only the time. */
#include <math.h>

#include "over/rationals/rationals.h"

#define LAST_RESORT 1e200

#define MOST_PRIMES 600
#define PRIMES_A_RESTART 100

/* Where no cycle type has been new in all but the first third of the primes, and these are more
   than this, there is hardly a better one to find. */
#define FEW_PRIMES 60

#define CHEAP_PRIMES_UP_TO 32.0

/* Costs are in descents with roots in Z_p. One monomial of a short coset costs the first. The
   second only keeps the number of those cosets, 2^bits, finite. */
#define COST_OF_MONOMIAL 1e-5
#define MOST_CENTRALISER_BITS 500

/* A lattice costs one such descent if it has this many orbits, and one more for so many roots. */
#define CHEAP_ORBITS 6
#define ROOTS_AN_ORBIT 3.0

/* What a prime must serve, beside arithmetic. */
typedef enum
{
    FOR_ARITHMETIC,
    FOR_PAIRS, /* a primitive group that may not be doubly transitive: few orbits on pairs */
    FOR_SETS,  /* after too many orbits on some pairs: few of those */
    FOR_COSETS /* a doubly transitive group, or after too many short cosets: few of those */
} purpose;

typedef struct
{
    gal_inspection *inspection;
    const gal_normal *normal;
    gal_ctx *ctx;
    purpose goal;
    int least_primes;
    gal_descent *descent; /* whose crowded orbits the goal is about; NULL for the roots */
} choice;

/* log2 of the order of the centraliser in the symmetric group, which bounds the short cosets. */
static double log_centraliser(const gal_cycle_type *type)
{
    double size = 0;
    for (int i = 0, run = 0; i < type->cycles; i++)
    {
        run = i > 0 && type->length[i] == type->length[i - 1] ? run + 1 : 1;
        size += log2((double)type->length[i] * run);
    }
    return size;
}

static double orbits_on_pairs(const gal_cycle_type *type)
{
    double orbits = 0;
    for (int i = 0; i < type->cycles; i++)
    {
        orbits += type->length[i] >> 1;
        for (int j = 0; j < i; j++)
            orbits += (double)n_gcd(type->length[i], type->length[j]);
    }
    return orbits;
}

/* Lattice reduction grows with the cube of the number of orbits. */
static double lattice_cost(double orbits, int n)
{
    return pow(orbits / (CHEAP_ORBITS + n / ROOTS_AN_ORBIT), 3);
}

/* What a cycle type on n points adds to the cost, in units of the descent with roots in Z_p. A
   short coset takes one monomial from each cycle, of about n^3 in all. */
static double goal_cost(const gal_cycle_type *type, int n, double d, const choice *c)
{
    if (c->goal == FOR_COSETS)
        return d * exp2(FLINT_MIN(log_centraliser(type), MOST_CENTRALISER_BITS)) *
               COST_OF_MONOMIAL * n * n * n;
    if (c->goal != FOR_SETS)
        return c->goal == FOR_PAIRS ? lattice_cost(orbits_on_pairs(type), n) : 0;
    double each = c->descent->arcs ? type->cycles : 2 * orbits_on_pairs(type) / (n - 1);
    return lattice_cost(c->descent->sets * each / n, c->inspection->n);
}

/* The same on a crowded orbit, whose polynomial has its own list of primes. */
static double crowded_cost(const choice *c, const gal_cycle_type *type, int point)
{
    const gal_descent *descent = c->descent;
    const gal_inspection *own = descent->judge->inspect(descent->self, point, 0);
    while (c->ctx->status == GAL_OK && (own->count == 0 || own->type[own->count - 1].p < type->p))
        descent->judge->inspect(descent->self, point, own->count + 4);
    for (int i = 0; i < own->count; i++)
        if (own->type[i].p == type->p)
            return goal_cost(own->type + i, own->n, (double)type->order, c);
    return goal_cost(type, c->inspection->n, (double)type->order, c);
}

bool gal_may_number_roots(ulong p, const gal_normal *normal, const gal_ctx *ctx)
{
    return p >= ctx->least_prime && fmpz_fdiv_ui(normal->scale, p) != 0 &&
           fmpz_fdiv_ui(normal->stretch, p) != 0;
}

/* Arithmetic grows with the square of the residue degree. */
static double prime_cost(const choice *c, const gal_cycle_type *type, double best)
{
    double d = (double)type->order;
    if (!gal_may_number_roots(type->p, c->normal, c->ctx))
        return INFINITY;
    if (c->inspection->giant)
        return d;
    if (type->order > GAL_MOST_RESIDUE_DEGREE)
        return LAST_RESORT * d;
    if (!c->descent || d * d >= best)
        return d * d + goal_cost(type, c->inspection->n, d, c);
    const int *crowded = c->descent->crowded;
    return d * d + fmax(crowded_cost(c, type, crowded[0]), crowded_cost(c, type, crowded[1]));
}

/* The primes that cost as much as a descent with roots in Z_p. In a large degree they grow dear
   faster than the arithmetic does. */
static double primes_a_descent(const choice *c)
{
    double ratio = CHEAP_PRIMES_UP_TO / c->inspection->n;
    return c->goal == FOR_ARITHMETIC && ratio < 1 ? ratio * sqrt(ratio) : 1;
}

/* Inspects primes for as long as that costs less than a better one would save. */
static ulong choose(const choice *c)
{
    gal_inspection *inspection = c->inspection;
    inspection->next_prime = FLINT_MAX(inspection->next_prime, c->ctx->least_prime);
    double best = INFINITY;
    ulong prime = 0;
    for (int next = 0, last_new = 0; !gal_stopped(c->ctx); gal_inspect(inspection, 4, c->ctx))
    {
        for (; next < inspection->count; next++)
        {
            gal_cycle_type type = inspection->type[next];
            double cost = prime_cost(c, &type, best);
            prime = cost < best ? type.p : prime;
            best = FLINT_MIN(best, cost);
            last_new =
                next > FEW_PRIMES / 3 && gal_inspection_is_new(inspection, next) ? next : last_new;
        }
        double wanted = fmin(best * primes_a_descent(c), FLINT_MAX(3 * last_new, FEW_PRIMES));
        if (prime && inspection->count >= fmin(fmax(wanted, c->least_primes), MOST_PRIMES))
            break;
    }
    return prime;
}

ulong gal_first_prime(gal_inspection *inspection, const gal_normal *normal, bool primitive,
                      gal_ctx *ctx)
{
    choice c = {inspection, normal, ctx, .goal = FOR_ARITHMETIC};
    if (primitive && !gal_kummer_exponent(inspection->f))
        c.goal = inspection->n < 7 || gal_is_doubly_transitive(inspection) ? FOR_COSETS : FOR_PAIRS;
    return choose(&c);
}

ulong gal_better_prime(gal_integers *z)
{
    gal_descent *descent = &z->descent;
    return choose(&(choice){z->inspection, z->normal, descent->ctx,
                            descent->sets > 0 ? FOR_SETS : FOR_COSETS,
                            PRIMES_A_RESTART * (descent->patience + 1), descent});
}
