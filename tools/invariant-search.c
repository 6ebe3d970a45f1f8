/* invariant-search.c: a random search among polynomials with short orbits under the subgroup.

   It starts from the variables. A new polynomial is the sum, difference or product of two known
   ones, or the sum or product over a block of a known orbit. One with an orbit of length 1 is an
   invariant. Polynomials are told apart by their values at a random point. */
#include <math.h>

#include "tools/invariant-search.h"
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>

#define MOST_MEMBERS 128
#define MOST_GENERATORS 8
#define MOST_POINTS 16
#define MOST_ORBITS 3000
#define MOST_SPECIAL 64

/* The search starts afresh so many times, or until it has found something. */
#define STARTS 24
#define TRIES_A_START 6000

/* Prices, in products: of a sum, of a bit in the bound, and of a special point at which the
   invariant has equal images. */
#define PRICE_OF_SUM 0.4
#define PRICE_OF_BIT 1.2
#define PRICE_OF_COINCIDENCE 25

#define TYPICAL_ROOT_BITS 2.5

/* A value at the random point, and that of the image under an element outside the subgroup. */
typedef struct
{
    mp_limb_t own, moved;
} values;

typedef struct
{
    int size;
    double bits;
    values value[MOST_MEMBERS];
    int node[MOST_MEMBERS];
    gal_pt image[MOST_GENERATORS][MOST_MEMBERS];
} orbit;

/* An operation on members of two orbits: the first operand is from one, all others from the other.
 */
typedef struct
{
    gal_op op;
    const orbit *first, *rest;
    int count;
    gal_pt member[MOST_MEMBERS];
} formula;

typedef struct
{
    const gal_perms *gens, *cosets;
    nmod_t mod;
    uint64_t state;
    int specials;
    mp_limb_t special[MOST_SPECIAL][MOST_POINTS];
    gal_program program;
    gal_rowset known; /* the hashes of the orbits */
    int count;
    orbit *orbit;
    gal_circuit best;
    double price;
} search;

static mp_limb_t apply(gal_op op, mp_limb_t a, mp_limb_t b, nmod_t mod)
{
    return op == GAL_OP_MUL   ? nmod_mul(a, b, mod)
           : op == GAL_OP_ADD ? nmod_add(a, b, mod)
                              : nmod_sub(a, b, mod);
}

static mp_limb_t random_value(search *s)
{
    return gal_random(&s->state) % s->mod.n;
}

/* ---- Prices ---- */

/* A point at which each block has the sum `sum`. For sum 0 and blocks of size 3 it is like the
   roots of a polynomial in x^3. */
static void add_special(search *s, const gal_partition *system, int size, mp_limb_t sum)
{
    int n = s->gens->n;
    mp_limb_t *point = s->special[s->specials++];
    mp_limb_t unity = 1;
    for (mp_limb_t base = 2; unity == 1; base++)
        unity = nmod_pow_ui(base, (s->mod.n - 1) / 3, s->mod);
    for (int block = 0; block < n / size; block++)
    {
        mp_limb_t left = sum;
        mp_limb_t last = random_value(s);
        for (int x = 0, seen = 0; x < n; x++)
            if (system[x] == block)
            {
                last = size == 3 ? nmod_mul(last, unity, s->mod) : random_value(s);
                point[x] = ++seen == size ? left : last;
                left = nmod_sub(left, point[x], s->mod);
            }
    }
}

/* Roots often come with such relations, and an invariant should tell the cosets apart in spite of
   them. */
static void find_specials(search *s)
{
    int n = s->gens->n;
    gal_partitions systems;
    gal_block_systems(&systems, s->gens);
    add_special(s, (gal_pt[MOST_POINTS]){0}, n, 0);
    for (int i = 0; i < systems.count; i++)
    {
        const gal_partition *system = gal_partitions_at(&systems, i);
        int size = n / gal_partition_classes(system, n);
        add_special(s, system, size, 0);
        if (size == 2)
            add_special(s, system, size, random_value(s));
    }
    gal_partitions_clear(&systems);
}

static void modular_apply(gal_op op, void *out, const void *a, const void *b, void *mod)
{
    *(mp_limb_t *)out = apply(op, *(const mp_limb_t *)a, *(const mp_limb_t *)b, *(nmod_t *)mod);
}

/* Whether the subgroup's own value at the point is that of another coset. */
static bool coincides(search *s, const gal_circuit *invariant, const mp_limb_t *point)
{
    gal_algebra algebra = {.bytes = sizeof *point, .apply = modular_apply, .context = &s->mod};
    mp_limb_t own = 0;
    mp_limb_t other = 0;
    gal_circuit_run(&own, invariant, point, NULL, &algebra);
    for (int i = 1; i < s->cosets->count; i++)
    {
        gal_circuit_run(&other, invariant, point, gal_perms_at(s->cosets, i), &algebra);
        if (other == own)
            return true;
    }
    return false;
}

double typical_bits(const gal_circuit *invariant, int n)
{
    double root[MOST_POINTS];
    for (int x = 0; x < n; x++)
        root[x] = TYPICAL_ROOT_BITS;
    double bits = 0;
    gal_algebra algebra = gal_algebra_bits();
    gal_circuit_run(&bits, invariant, root, NULL, &algebra);
    return bits;
}

static void offer(search *s, int node)
{
    gal_circuit invariant;
    gal_circuit_init(&invariant, &s->program, &node, 1);
    /* Whole numbers of bits, so that no rounding of the logarithms decides. */
    double price = invariant.products + PRICE_OF_SUM * (invariant.length - invariant.products) +
                   PRICE_OF_BIT * floor(typical_bits(&invariant, s->gens->n) + 0.25);
    for (int i = 0; i < s->specials && price < s->price; i++)
        price += PRICE_OF_COINCIDENCE * coincides(s, &invariant, s->special[i]);
    if (price >= s->price)
    {
        gal_circuit_clear(&invariant);
        return;
    }
    gal_circuit_clear(&s->best);
    s->best = invariant;
    s->price = price;
}

/* ---- Orbits ---- */

static values value_of(const search *s, const formula *f, const gal_pt *member)
{
    values value = f->first->value[member[0]];
    for (int i = 1; i < f->count; i++)
    {
        const values *next = f->rest->value + member[i];
        value = (values){apply(f->op, value.own, next->own, s->mod),
                         apply(f->op, value.moved, next->moved, s->mod)};
    }
    return value;
}

static int place_of(const orbit *o, mp_limb_t value)
{
    int place = 0;
    while (place < o->size && o->value[place].own != value)
        place++;
    return place;
}

/* Sets the values and images, and the operands of each member. False if the orbit is too long. */
static bool follow(orbit *o, gal_pt (*operands)[MOST_MEMBERS], const search *s, const formula *f,
                   int limit)
{
    gal_pt member[MOST_MEMBERS] = {0};
    o->size = 1;
    o->value[0] = value_of(s, f, f->member);
    gal_perm_set(operands[0], f->member, f->count);
    for (int next = 0; next < o->size; next++)
        for (int g = 0; g < s->gens->count; g++)
        {
            for (int i = 0; i < f->count; i++)
                member[i] = (i == 0 ? f->first : f->rest)->image[g][operands[next][i]];
            values value = value_of(s, f, member);
            int place = place_of(o, value.own);
            if (place == limit)
                return false;
            o->image[g][next] = (gal_pt)place;
            if (place < o->size)
                continue;
            o->value[o->size] = value;
            gal_perm_set(operands[o->size++], member, f->count);
        }
    return true;
}

static void try_formula(search *s, const formula *f, int limit)
{
    static gal_pt operands[MOST_MEMBERS][MOST_MEMBERS];
    orbit *o = s->orbit + s->count;
    o->bits = f->first->bits;
    gal_algebra bits = gal_algebra_bits();
    for (int i = 1; i < f->count; i++)
        bits.apply(f->op, &o->bits, &o->bits, &f->rest->bits, NULL);
    if (PRICE_OF_BIT * o->bits >= s->price || !follow(o, operands, s, f, limit) ||
        o->value[0].own == 0 || (o->size == 1 && o->value[0].own == o->value[0].moved))
        return;
    uint64_t hash = 0;
    for (int i = 0; i < o->size; i++)
    {
        hash += gal_mix(FLINT_MIN(o->value[i].own, s->mod.n - o->value[i].own));
        o->node[i] = f->first->node[operands[i][0]];
        for (int j = 1; j < f->count; j++)
            o->node[i] =
                gal_program_node(&s->program, f->op, o->node[i], f->rest->node[operands[i][j]]);
    }
    if (o->size == 1)
        offer(s, o->node[0]);
    else if (gal_hash_add(&s->known, hash) == s->count - 1)
        s->count++;
}

/* Earlier orbits are simpler, and more likely. */
static const orbit *random_orbit(search *s)
{
    int bound = s->count;
    for (int i = gal_random_below(&s->state, 4); i > 0; i--)
        bound = 1 + gal_random_below(&s->state, bound);
    return s->orbit + gal_random_below(&s->state, bound);
}

/* The sum or product over a block of the orbit, or over all of it. A product takes only one of two
   opposite members. */
static void fold_block(formula *f, search *s, const orbit *o, gal_op op, bool whole)
{
    gal_pt block[MOST_MEMBERS] = {0};
    if (!whole)
    {
        gal_perms action = gal_perms_empty(o->size);
        for (int g = 0; g < s->gens->count; g++)
            gal_perms_push(&action, o->image[g]);
        gal_block_closure(block, &action, NULL, 0, 1 + gal_random_below(&s->state, o->size - 1));
        gal_perms_clear(&action);
    }
    *f = (formula){op, o, o, .count = 0};
    for (int i = 0; i < o->size; i++)
    {
        int opposite = place_of(o, nmod_neg(o->value[i].own, s->mod));
        if (block[i] == 0 && (op == GAL_OP_ADD || opposite > i || block[opposite] != 0))
            f->member[f->count++] = (gal_pt)i;
    }
}

static void start(search *s)
{
    int n = s->gens->n;
    orbit *o = s->orbit;
    *o = (orbit){.size = n, .bits = TYPICAL_ROOT_BITS};
    for (int x = 0; x < n; x++)
        o->value[x].own = random_value(s);
    for (int x = 0; x < n; x++)
    {
        o->value[x].moved = o->value[gal_perms_at(s->cosets, 1)[x]].own;
        o->node[x] = gal_program_variable(&s->program, x);
    }
    for (int g = 0; g < s->gens->count; g++)
        gal_perm_set(o->image[g], gal_perms_at(s->gens, g), n);
    s->count = 1;
}

/* Each new orbit is at once summed and multiplied out. */
static void explore(search *s, int limit)
{
    static const gal_op ops[] = {GAL_OP_ADD, GAL_OP_MUL, GAL_OP_SUB, GAL_OP_MUL};
    formula f;
    for (int tries = 0, folded = 0; tries < TRIES_A_START && s->count < MOST_ORBITS; tries++)
    {
        const orbit *a = random_orbit(s);
        const orbit *b = gal_random_below(&s->state, 2) ? a : random_orbit(s);
        int kind = gal_random_below(&s->state, 6);
        if (folded < 2 * s->count)
        {
            fold_block(&f, s, s->orbit + folded / 2, ops[folded % 2], true);
            folded++;
        }
        else if (kind >= 4)
            fold_block(&f, s, a, ops[kind % 2], false);
        else
            f = (formula){ops[kind], a, b, 2, {0, (gal_pt)gal_random_below(&s->state, b->size)}};
        if (f.count > 1)
            try_formula(s, &f, limit);
    }
}

double search_invariant(gal_circuit *invariant, const gal_perms *subgroup, const gal_perms *cosets)
{
    search s = {subgroup, cosets, .orbit = GAL_NEW(orbit, MOST_ORBITS), .price = INFINITY};
    nmod_init(&s.mod, GAL_HASH_PRIME);
    find_specials(&s);
    for (int i = 0; i < STARTS || !s.best.code; i++)
    {
        s.program = (gal_program){0};
        s.known = gal_rowset_empty(4);
        start(&s);
        explore(&s, FLINT_MIN(subgroup->n << i % 5, MOST_MEMBERS));
        gal_rowset_clear(&s.known);
        gal_program_clear(&s.program);
    }
    flint_free(s.orbit);
    *invariant = s.best;
    return s.price;
}
