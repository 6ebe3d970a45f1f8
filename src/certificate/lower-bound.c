/* lower-bound.c: the evidence that the Galois group lies in no maximal subgroup of G.

   A subgroup of small index gets an invariant. For the others a prime is sought whose cycle type
   they lack. */
#include <math.h>

#include "certificate/witness.h"
#include <flint/ulong_extras.h>

/* Up to this index an invariant is taken at once; up to the next, unless the order of a Frobenius
   element settles it. */
#define TINY_INDEX 9
#define SMALL_INDEX 128

#define FIRST_PRIMES 32
#define MOST_PRIMES 8192

/* An element x of a group M has |M| / |C(x)| conjugates. So SURE |C(x)| random elements miss them
   all with a chance below e^-SURE. */
#define SURE 32
#define MOST_SAMPLES (1 << 22)

/* The roots of one factor, or all, on which cycle types are read. */
typedef struct
{
    int first, roots;
    gal_inspection inspection;
    double log_order; /* of G there */
    gal_ctx *ctx;
} domain;

/* Initialises the action on the domain. */
static void constituent(gal_group *image, const gal_group *group, const domain *own)
{
    if (own->roots == group->n)
    {
        gal_group_tail(image, group, 0);
        return;
    }
    gal_perms gens = gal_perms_empty(own->roots);
    for (int i = 0; i < group->gens.count; i++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int x = 0; x < own->roots; x++)
            g[x] = (gal_pt)(gal_perms_at(&group->gens, i)[own->first + x] - own->first);
    }
    gal_group_generate(image, &gens, NULL, NULL);
    gal_perms_clear(&gens);
}

static void domain_init(domain *own, const fmpz_poly_t f, int first, const gal_group *group,
                        gal_ctx *ctx)
{
    *own = (domain){.first = first, .roots = (int)fmpz_poly_degree(f), .ctx = ctx};
    gal_inspection_init(&own->inspection, f, false);
    gal_group image;
    constituent(&image, group, own);
    own->log_order = image.log_order;
    gal_group_clear(&image);
}

/* Inspects further primes up to this count, and returns how many of them there are. */
static int inspect(domain *own, int count)
{
    if (own->inspection.count < count)
        gal_inspect(&own->inspection, count - own->inspection.count, own->ctx);
    return FLINT_MIN(count, own->inspection.count);
}

/* Lagrange's theorem: the length of each cycle divides the order of the group. */
static ulong prime_by_order(domain *own, const fmpz_t order, int count)
{
    count = inspect(own, count);
    for (int i = 0; i < count; i++)
    {
        const gal_cycle_type *type = own->inspection.type + i;
        for (int j = 0; j < type->cycles; j++)
            if (fmpz_fdiv_ui(order, type->length[j]) != 0)
                return type->p;
    }
    return 0;
}

/* The centraliser of an element of this type lies in the group, and in its centraliser in S_n. */
static double samples_for(const gal_cycle_type *type, const fmpz_t order)
{
    fmpz_t size;
    fmpz_init_set_ui(size, 1);
    for (int j = 0, equal = 0; j < type->cycles; j++)
    {
        equal = j > 0 && type->length[j] == type->length[j - 1] ? equal + 1 : 1;
        fmpz_mul_ui(size, size, (ulong)equal * type->length[j]);
    }
    fmpz_gcd(size, size, order);
    double samples = fmpz_cmp_ui(size, MOST_SAMPLES) > 0 ? INFINITY : SURE * fmpz_get_d(size);
    fmpz_clear(size);
    return samples;
}

/* The types of random elements of a subgroup, by their hashes. A collision only loses a witness. */
typedef struct
{
    const gal_group *subgroup;
    gal_rowset seen;
    int samples;
    uint64_t state;
} census;

/* Draws up to so many elements in all, and returns whether one has the type. */
static bool turns_up(census *c, const gal_cycle_type *type, double samples, gal_ctx *ctx)
{
    gal_pt g[c->subgroup->n + 1];
    uint32_t shape = gal_shape(type->length, type->cycles);
    bool seen = gal_hash_find(&c->seen, shape) >= 0;
    for (; !seen && c->samples < samples; c->samples++)
    {
        if (c->samples % 1024 == 0 && gal_stopped(ctx))
            return true;
        gal_group_random(g, c->subgroup, &c->state);
        uint32_t drawn = gal_perm_shape(g, c->subgroup->n);
        gal_hash_add(&c->seen, drawn);
        seen = drawn == shape;
    }
    return seen;
}

/* Chance only chooses this witness. It is the checker that lists the subgroup's classes. */
static ulong prime_by_type(domain *own, census *c, const fmpz_t order, int count, double most)
{
    count = inspect(own, count);
    for (int i = 0; i < count; i++)
    {
        const gal_cycle_type *type = own->inspection.type + i;
        double samples = samples_for(type, order);
        if (samples <= most && !turns_up(c, type, samples, own->ctx))
            return type->p;
    }
    return 0;
}

static ulong excluding_prime(domain *own, const gal_group *subgroup, double index)
{
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, subgroup);
    census c = {subgroup, gal_rowset_empty(4), 0, 1};
    ulong prime = prime_by_order(own, order, FIRST_PRIMES);
    for (int count = FIRST_PRIMES; !prime && index > SMALL_INDEX && count <= MOST_PRIMES;
         count *= 4)
    {
        double most = (double)count * MOST_SAMPLES / MOST_PRIMES;
        prime = prime_by_order(own, order, count);
        if (!prime)
            prime = prime_by_type(own, &c, order, count, most);
        /* Further primes would cost more than the cosets. */
        if (count > index)
            break;
    }
    gal_rowset_clear(&c.seen);
    fmpz_clear(order);
    return prime;
}

/* Takes the first domain on which the subgroup is smaller than G. The last has all roots. */
static bool exclude_by_prime(gal_certificate *certificate, domain *own, const gal_group *subgroup,
                             double index)
{
    gal_group image;
    constituent(&image, subgroup, own);
    while (gal_same_order(image.log_order, own->log_order))
    {
        gal_group_clear(&image);
        constituent(&image, subgroup, ++own);
    }
    gal_type_witness type = {excluding_prime(own, &image, index), own->first, own->roots, 0};
    gal_group_order(&type.order, subgroup);
    if (type.prime)
        gal_add_type(certificate, &type);
    fmpz_clear(&type.order);
    gal_group_clear(&image);
    return type.prime != 0;
}

/* The subgroup is maximal, so its chain has one link. */
static void exclude_by_invariant(gal_certificate *certificate, const gal_group *subgroup,
                                 bool square, gal_ctx *ctx)
{
    gal_splitting *s = &certificate->splitting;
    gal_chain chain;
    if (gal_fixing_invariants(&chain, &s->group, subgroup, GAL_MOST_WITNESS_INDEX, ctx) == GAL_OK)
        gal_add_invariant(square ? &certificate->squares : &certificate->exclusions, chain.link,
                          subgroup, square ? GAL_SHOW_SIMPLE : GAL_SHOW_IRRATIONAL, s, ctx);
    gal_chain_clear(&chain);
}

void gal_certify_lower_bound(gal_certificate *certificate, gal_ctx *ctx)
{
    const gal_splitting *s = &certificate->splitting;
    gal_groups maximals;
    if (gal_maximals_to_exclude(&maximals, &s->group, ctx) != GAL_OK)
        return;
    int factors = s->normal->count > 1 ? s->normal->count : 0;
    domain *domains = GAL_NEW(domain, factors + 1);
    for (int i = 0, first = 0; i < factors; first += domains[i++].roots)
        domain_init(domains + i, s->normal->factor + i, first, &s->group, ctx);
    domain_init(domains + factors, s->normal->product, 0, &s->group, ctx);
    for (int i = 0; i < maximals.count && !gal_stopped(ctx); i++)
    {
        const gal_group *subgroup = maximals.group + i;
        double index = round(exp2(fmin(s->group.log_order - subgroup->log_order, 100)));
        if (index > TINY_INDEX && exclude_by_prime(certificate, domains, subgroup, index))
            continue;
        if (index > GAL_MOST_WITNESS_INDEX)
            gal_fail(ctx, GAL_ELIMIT,
                     "no certificate: no small prime excludes a maximal subgroup of index above %d",
                     GAL_MOST_WITNESS_INDEX);
        else if (!gal_stopped(ctx))
            exclude_by_invariant(certificate, subgroup, index == 2, ctx);
    }
    for (int i = 0; i <= factors; i++)
        gal_inspection_clear(&domains[i].inspection);
    flint_free(domains);
    gal_groups_clear(&maximals);
}
