/* normal-field.c: a normal field by its automorphisms. They permute the roots, commute with G, and
   fix no root but for the identity. If there are n of them, G is their centraliser, which is
   regular too, and the block systems are the orbits of their subgroups.

   A group of automorphisms is kept as the list of all its elements. */
#include <math.h>

#include "subfields/search.h"
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

/* The primes that must show regular cycle types first, and the most that are looked at. */
#define FIRST_PRIMES 12
#define MOST_PRIMES 80

/* Where many small primes divide the discriminant, so many are looked at from here on. */
#define FAR_PRIMES 8
#define FAR_PRIME 4000000

/* The search gives up after so many lifts that fail, or that give nothing new. */
#define MOST_FAILURES 2
#define MOST_REPEATS 8

/* Up to this degree, the polynomial of the fixed field tells the useless primes. */
#define SMALL_FIXED_FIELD 16

/* With more generators than this, small subfields prove a part of the group first. */
#define FEW_GENERATORS 2

/* A lift is worth so many principal subfields, and always so many microseconds. */
#define PRINCIPAL_SUBFIELDS 4
#define US_ALWAYS_SPENT 20000

/* With coefficients of more bits, a lift costs more than the subfields take to prove. It is then
   worth only this share of a knapsack on all pairs, which hardly grows with the coefficients. */
#define LONG_BITS 200
#define KNAPSACK_SHARE 0.25

/* So many block systems go into the first wreath intersection. */
#define FIRST_SYSTEMS 10

/* Microseconds to lift Frobenius on one factor, for each d^1.5 products of one limb, and the power
   of the number of limbs. */
#define US_TO_LIFT 6
#define LIMB_EXPONENT 1.3

/* ---- Groups that fix no root ---- */

typedef struct
{
    gal_perms gens, all;
    int *place; /* by the image of root 0: 1 more than the element's row, or 0 */
} semiregular;

static void semiregular_init(semiregular *group, int n)
{
    *group = (semiregular){gal_perms_empty(n), gal_perms_empty(n), GAL_NEW(int, n)};
    gal_perm_identity(gal_perms_push(&group->all, NULL), n);
    group->place[0] = 1;
}

static void semiregular_clear(semiregular *group)
{
    gal_perms_clear(&group->gens);
    gal_perms_clear(&group->all);
    flint_free(group->place);
}

/* Returns false if two elements turn out to agree at root 0. */
static bool semiregular_add(semiregular *group, const gal_perm *element)
{
    int n = group->all.n;
    gal_pt product[n];
    gal_perms_push(&group->gens, element);
    for (int i = 0, old = group->all.count; i < group->all.count; i++)
        for (int j = i < old ? group->gens.count - 1 : 0; j < group->gens.count; j++)
        {
            gal_perm_mul(product, gal_perms_at(&group->all, i), gal_perms_at(&group->gens, j), n);
            int *place = group->place + product[0];
            if (*place == 0)
            {
                gal_perms_push(&group->all, product);
                *place = group->all.count;
            }
            else if (memcmp(product, gal_perms_at(&group->all, *place - 1), sizeof product) != 0)
                return false;
        }
    return true;
}

/* Initialises generators of the centraliser of a regular group, given as a list in any order. */
static void centraliser(gal_perms *gens, const gal_perms *all)
{
    int n = all->n;
    *gens = gal_perms_empty(n);
    gal_pt orbit[n];
    gal_perm_identity(orbit, n);
    for (int j = 1; j < n; j++)
        if (orbit[j] != 0)
        {
            gal_perm *g = gal_perms_push(gens, NULL);
            for (int i = 0; i < n; i++)
                g[gal_perms_at(all, i)[0]] = gal_perms_at(all, i)[j];
            gal_orbits(orbit, gens);
        }
}

void gal_regular_group(gal_perms *gens, const gal_search *search)
{
    centraliser(gens, &search->automorphisms);
}

/* ---- Guessing ---- */

static bool has_regular_types(gal_inspection *inspection, int count, gal_ctx *ctx)
{
    for (int i = 0; i < FLINT_MAX(count, inspection->count); i++)
        if ((i == inspection->count && gal_inspect(inspection, 1, ctx) != GAL_OK) ||
            inspection->type[i].order != inspection->type[i].length[0])
            return false;
    return true;
}

/* The discriminant may hide the other types: that of a class polynomial has all small inert primes.
 */
static bool looks_normal(gal_search *search)
{
    gal_inspection *inspection = search->inspection;
    if (search->n < GAL_LEAST_NORMAL_DEGREE ||
        !has_regular_types(inspection, FIRST_PRIMES, search->ctx))
        return false;
    if (2 * inspection->skipped < inspection->count)
        return true;
    gal_inspection far;
    gal_inspection_init(&far, inspection->f, true);
    far.next_prime = FAR_PRIME;
    bool regular = has_regular_types(&far, FAR_PRIMES, search->ctx);
    gal_inspection_clear(&far);
    return regular;
}

/* The permutation that x -> h induces, from l f' h; false if it is none. */
static bool read_map(gal_perm *map, fmpz_poly_t numerator, gal_search *search)
{
    gal_site *site = search->site;
    const gal_lift *lift = gal_site_lift(site, 1, search->ctx);
    if (!lift)
        return false;
    const gal_ring *ring = &lift->ring;
    slong size = ring->size;
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_scalar_mul_fmpz(f, search->f, fmpz_poly_lead(search->f));
    gal_ring_shorten(f, ring);
    gal_ring_shorten(numerator, ring);
    mp_limb_t *value = GAL_NEW(mp_limb_t, site->cycles * size);
    for (int c = 0; c < site->cycles; c++)
        mpn_copyi(value + c * size, lift->root + site->start[c] * size, size);
    bool found =
        gal_ring_over_derivative(value, site->cycles, numerator, f, ring, search->ctx) == GAL_OK;
    bool *taken = GAL_NEW(bool, site->n);
    for (int c = 0; c < site->cycles && found; c++)
    {
        int y = 0;
        while (y < site->n && mpn_cmp(value + c * size, lift->root + y * size, size) != 0)
            y++;
        found = y < site->n;
        for (int x = site->start[c]; x < site->start[c + 1] && found; x++)
        {
            found = !taken[y];
            taken[map[x] = (gal_pt)y] = true;
            y = site->roots->frobenius[y];
        }
        found = found && y == map[site->start[c]];
    }
    flint_free(taken);
    flint_free(value);
    fmpz_poly_clear(f);
    return found;
}

typedef struct
{
    gal_search *search;
    semiregular group;
    bool for_subfields;     /* which other methods can find too */
    bool central;           /* no Frobenius element has been found that is not */
    fmpz_poly_t fixed;      /* of the fixed field of the group, if that is small; else 0 */
    int tries[MOST_PRIMES]; /* by prime: its lifts so far, or -1 if it is of no more use */
} guesser;

static double cost_of_central(const guesser *g, const gal_cycle_type *type)
{
    return g->central ? gal_cost_of_site(g->search, type) : HUGE_VAL;
}

static double cost_of_lattice(const guesser *g, const gal_cycle_type *type)
{
    const gal_search *search = g->search;
    double m = type->cycles, d = (double)type->order;
    double bits = m * (search->norm_bits + search->lead_bits + 2 * m + 20);
    if (type->p >> GAL_KERNEL_PRIME_BITS != 0)
        return HUGE_VAL;
    return gal_cost_of_kernel(m, bits) + gal_cost_of_prime(search) +
           (US_TO_LIFT * d * sqrt(d) + 0.05 * search->n * m) *
               pow(bits / FLINT_BITS + 1, LIMB_EXPONENT) / 10;
}

/* Whether the fixed field splits at p, so that all Frobenius elements there are in the group. */
static bool splits(const fmpz_poly_t fixed, ulong p)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, fixed);
    nmod_poly_factor_t roots;
    nmod_poly_factor_init(roots);
    if (residue->length > 1)
        nmod_poly_roots(roots, residue, 0);
    bool all = roots->num == fmpz_poly_degree(fixed);
    nmod_poly_factor_clear(roots);
    nmod_poly_clear(residue);
    return all;
}

static double cost_of_pairs(const gal_search *search)
{
    int unknowns = GAL_KNAPSACK_MAX_UNKNOWNS + 1;
    for (int i = 0; i < search->inspection->count; i++)
        unknowns = FLINT_MIN(unknowns, gal_count_pair_orbits(search->inspection->type + i));
    return unknowns <= GAL_KNAPSACK_MAX_UNKNOWNS ? gal_cost_of_knapsack(unknowns) : HUGE_VAL;
}

/* The prime whose lift promises most for its cost, or -1. More primes are inspected while that is
   cheap beside the lift. */
static int choose_prime(guesser *g)
{
    gal_search *search = g->search;
    gal_inspection *inspection = search->inspection;
    double best = HUGE_VAL, least = HUGE_VAL;
    int chosen = -1;
    for (int i = 0; i < MOST_PRIMES; i++)
    {
        if (i == inspection->count && (i * gal_cost_of_prime(search) > least / 2 ||
                                       gal_inspect(inspection, 1, search->ctx) != GAL_OK))
            break;
        const gal_cycle_type *type = inspection->type + i;
        if (type->order != type->length[0])
            return -1;
        if (g->tries[i] < 0 || type->order == 1 || !gal_model_allows(&search->model, type->p))
            continue;
        double cost = fmin(cost_of_central(g, type), cost_of_lattice(g, type));
        double price = cost * (1 + g->tries[i]) / log2((double)type->order);
        if (price >= best)
            continue;
        if (g->fixed->length > 0 && splits(g->fixed, type->p))
            g->tries[i] = -1;
        else
        {
            best = price;
            least = cost;
            chosen = i;
        }
    }
    if (g->for_subfields && search->norm_bits > LONG_BITS &&
        least > KNAPSACK_SHARE * cost_of_pairs(search))
        return -1;
    /* The other methods cost a few principal subfields, and less with a large group known. */
    double rival = PRINCIPAL_SUBFIELDS * gal_cost_of_principal(search) / g->group.all.count;
    return least < fmax(rival, US_ALWAYS_SPENT) ? chosen : -1;
}

static void set_fixed_field(guesser *g)
{
    gal_pt partition[g->search->n];
    int m = gal_orbits(partition, &g->group.gens);
    if (m == 1 || m > SMALL_FIXED_FIELD)
        return;
    gal_candidate field;
    if (gal_candidate_init(&field, partition, false, g->search))
        fmpz_poly_swap(g->fixed, field.polynomial);
    gal_candidate_clear(&field);
}

/* Returns false if the guesses contradict each other. */
static bool guess_group(guesser *g)
{
    gal_search *search = g->search;
    gal_pt map[search->n];
    fmpz_poly_t numerator;
    fmpz_poly_init(numerator);
    bool sound = true;
    for (int failures = 0, repeats = 0; sound && g->group.all.count < search->n &&
                                        failures < MOST_FAILURES && repeats < MOST_REPEATS;)
    {
        int i = choose_prime(g);
        if (i < 0 || gal_stopped(search->ctx))
            break;
        gal_cycle_type type = search->inspection->type[i];
        bool central = cost_of_central(g, &type) < cost_of_lattice(g, &type);
        bool found =
            (central ? gal_lift_central : gal_lift_by_lattice)(numerator, type.p, search) &&
            read_map(map, numerator, search);
        gal_detail(search->ctx, "subfields: Frobenius of order %lu at %lu %s %s", type.order,
                   type.p, found ? "lifts" : "does not lift",
                   central ? "to the centre" : "by a lattice");
        g->central &= found || !central;
        failures += !found && !central;
        if (found || !central)
            g->tries[i] = found && !central && type.cycles > 1 ? g->tries[i] + 1 : -1;
        repeats += found && g->group.place[map[0]] > 0;
        if (!found || g->group.place[map[0]] > 0)
            continue;
        sound = semiregular_add(&g->group, map);
        if (sound)
            set_fixed_field(g);
    }
    fmpz_poly_clear(numerator);
    return sound;
}

/* ---- Proving ---- */

/* A block system of a regular group with few blocks, in which 0 and j lie apart. */
static int separate(gal_partition *partition, const gal_perms *gens, int j)
{
    int n = gens->n, classes = n;
    gal_pt coarser[n];
    bool refused[n];
    memset(refused, 0, sizeof refused);
    gal_perm_identity(partition, n);
    for (int x = 1; x < n; x++)
    {
        if (partition[x] == 0 || partition[x] == partition[j] || refused[x])
            continue;
        int count = gal_block_closure(coarser, gens, partition, 0, x);
        if (coarser[j] == 0)
            for (int y = x; y < n; y++)
                refused[y] |= partition[y] == partition[x];
        else
        {
            gal_perm_set(partition, coarser, n);
            classes = count;
        }
    }
    return classes;
}

static bool commutes(const gal_perm *a, const gal_perms *gens)
{
    for (int i = 0; i < gens->count; i++)
        for (int x = 0; x < gens->n; x++)
            if (a[gal_perms_at(gens, i)[x]] != gal_perms_at(gens, i)[a[x]])
                return false;
    return true;
}

/* Small subfields are cheap to prove. If they generate the field, W is small, and whatever commutes
   with W commutes with G. */
static void prove_by_subfields(semiregular *proved, const gal_perms *guess, gal_search *search)
{
    int n = search->n;
    gal_perms gens;
    centraliser(&gens, guess);
    gal_partitions small = gal_partitions_empty(n);
    bool apart[n];
    memset(apart, 0, sizeof apart);
    double work = 0;
    for (int j = 1; j < n && work < sqrt(n) * gens.count / 2; j++)
        if (!apart[j])
        {
            gal_partition *partition = gal_partitions_push(&small, NULL);
            work += sqrt(separate(partition, &gens, j)) - 1;
            for (int x = 0; x < n; x++)
                apart[x] |= partition[x] != 0;
        }
    bool holds = !memchr(apart + 1, false, (size_t)n - 1);
    for (int i = 0; i < small.count && holds; i++)
    {
        const gal_partition *partition = gal_partitions_at(&small, i);
        gal_element generator;
        gal_element_init(&generator);
        holds = gal_block_size(partition, n) > 1 && gal_embed(&generator, partition, true, search);
        if (holds)
            gal_search_add(search, partition, &generator);
        gal_element_clear(&generator);
    }
    for (int i = 1; i < n && holds; i++)
    {
        const gal_perm *a = gal_perms_at(guess, i);
        if (proved->place[a[0]] == 0 && commutes(a, &gal_search_group(search)->gens))
            semiregular_add(proved, a);
    }
    gal_partitions_clear(&small);
    gal_perms_clear(&gens);
}

void gal_prove_automorphisms(gal_perms *all, const gal_perms *guesses, gal_search *search)
{
    int n = search->n;
    semiregular guess, proved;
    semiregular_init(&guess, n);
    semiregular_init(&proved, n);
    bool sound = true;
    for (int i = 0; i < guesses->count && sound; i++)
        sound = semiregular_add(&guess, gal_perms_at(guesses, i));
    gal_perms frobenius = {.n = n, .count = 1, .data = search->site->roots->frobenius};
    for (int i = 0; i < guesses->count && sound; i++)
        sound = commutes(gal_perms_at(guesses, i), &frobenius);
    if (sound && guess.all.count == n && guesses->count > FEW_GENERATORS)
        prove_by_subfields(&proved, &guess.all, search);
    for (int i = guesses->count - 1; i >= 0 && sound; i--)
    {
        const gal_perm *a = gal_perms_at(guesses, i);
        if (proved.place[a[0]] == 0 && gal_is_automorphism(a, search))
            semiregular_add(&proved, a);
    }
    *all = gal_perms_empty(n);
    gal_perms_append(all, &proved.all);
    semiregular_clear(&guess);
    semiregular_clear(&proved);
}

/* ---- The search ---- */

/* Goes to the cheapest of the primes, and looks at more while that is cheap beside the site. */
static void choose_site(gal_search *search)
{
    gal_inspection *inspection = search->inspection;
    double least = HUGE_VAL;
    ulong p = 0;
    for (int i = 0; i < inspection->count || (i * gal_cost_of_prime(search) < least &&
                                              gal_inspect(inspection, 1, search->ctx) == GAL_OK);
         i++)
    {
        double cost = gal_cost_of_site(search, inspection->type + i);
        p = cost < least ? inspection->type[i].p : p;
        least = fmin(least, cost);
    }
    if (search->ctx->status == GAL_OK)
        gal_search_move(search, p);
}

/* Initialises the list of the elements of a proved group of automorphisms. */
static void find_automorphisms(gal_perms *all, bool for_subfields, gal_search *search)
{
    *all = gal_perms_empty(search->n);
    if (!looks_normal(search))
        return;
    if (!search->site)
        choose_site(search);
    if (!search->site || (ulong)search->site->d % search->site->roots->p == 0)
        return;
    guesser g = {.search = search, .for_subfields = for_subfields, .central = true};
    semiregular_init(&g.group, search->n);
    fmpz_poly_init(g.fixed);
    if (guess_group(&g) && !gal_stopped(search->ctx))
        gal_prove_automorphisms(all, &g.group.gens, search);
    fmpz_poly_clear(g.fixed);
    semiregular_clear(&g.group);
}

/* The block systems of the cyclic subgroups generate those of all. A few of them go first, as nauty
   is slow on the huge intersection of one or two. */
static void record_subfields(const gal_perms *all, gal_search *search)
{
    int n = search->n;
    gal_pt partition[n + 1];
    gal_unique_partitions cyclic = gal_unique_partitions_empty(n);
    for (int i = 1; i < all->count; i++)
        if (gal_orbits(partition, &(gal_perms){.n = n, .count = 1, .data = gal_perms_at(all, i)}) >
            1)
            gal_unique_partitions_add(&cyclic, partition);
    int count = cyclic.rows.count;
    int first = search->systems.count > 0 ? 0 : FLINT_MIN(count, FIRST_SYSTEMS);
    for (int i = 0; i < first; i++)
        gal_search_add(search, gal_partitions_at(&cyclic.rows, i * count / first), NULL);
    for (int i = 0; i < count && first < count && !gal_stopped(search->ctx); i++)
        if (!gal_search_knows(search, gal_partitions_at(&cyclic.rows, i)))
            gal_search_add(search, gal_partitions_at(&cyclic.rows, i), NULL);
    gal_unique_partitions_clear(&cyclic);
}

void gal_search_normal(gal_search *search)
{
    gal_perms all;
    find_automorphisms(&all, !n_is_prime((ulong)search->n), search);
    if (all.count > 1)
        record_subfields(&all, search);
    if (all.count == search->n)
    {
        gal_perms_append(&search->automorphisms, &all);
        gal_search_finish(search);
    }
    gal_perms_clear(&all);
}

static void interpolate_images(fmpq_poly_struct *image, const gal_perms *all, gal_search *search)
{
    int n = search->n;
    gal_site *site = search->site;
    const gal_lift *lift =
        gal_site_lift(site, gal_interpolation_bits(search, search->root_bits), search->ctx);
    if (!lift)
        return;
    fmpz_mat_t numerators;
    fmpz_mat_init(numerators, n, n);
    gal_interpolate_maps(numerators, all, site, lift, search->ctx);
    gal_divider divider;
    gal_divider_init(&divider, search->f, search->ctx);
    gal_divide_rows(image, numerators, &divider);
    gal_divider_clear(&divider);
    fmpz_mat_clear(numerators);
}

bool gal_normal_automorphisms(fmpq_poly_struct *image, const gal_input_field *field, gal_ctx *ctx)
{
    gal_search search;
    gal_search_init(&search, field->inspection, ctx);
    gal_search_offer_input(&search, field->normal, field->factor);
    gal_perms all;
    find_automorphisms(&all, false, &search);
    bool normal = all.count == search.n;
    for (int i = 0; i < search.n && normal; i++)
        fmpq_poly_init(image + i);
    gal_search_use_monic(&search);
    if (normal)
        interpolate_images(image, &all, &search);
    gal_perms_clear(&all);
    gal_search_clear(&search);
    return normal;
}
