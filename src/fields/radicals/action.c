/* action.c: the Galois group on the complex roots of f and on the roots of unity that a solution
   needs.

   The splitting field can meet the p-th cyclotomic field only in the field of one Gaussian period.
   The group of f times the polynomials of these periods tells how. */
#include "fields/radicals/solver.h"

#define FIRST_BITS 128

gal_status gal_group_for_radicals(gal_answer *answer, const fmpz_poly_t f, gal_ctx *ctx)
{
    gal_proof_mode mode = ctx->proof;
    size_t told = ctx->explain ? ctx->explain->length : 0;
    if (gal_galois_group(answer, f, ctx) != GAL_OK || answer->proved || !answer->solvable)
        return ctx->status;
    if (ctx->progress)
        ctx->progress(ctx->user, "proving the group");
    if (ctx->explain)
        ctx->explain->length = told;
    gal_answer_clear(answer);
    gal_answer_init(answer);
    ctx->proof = GAL_PROOF_ALWAYS;
    if (gal_galois_group(answer, f, ctx) == GAL_OK && !answer->proved && answer->solvable)
        gal_fail(ctx, GAL_ELIMIT, "the group is not proved: %s", answer->open.data);
    ctx->proof = mode;
    return ctx->status;
}

/* The primes that divide the order, and with each p those that divide p - 1. */
static void list_primes(gal_action *action, const gal_answer *answer)
{
    int n = answer->degree;
    action->prime = GAL_NEW(int, n);
    for (int p = n; p >= 2; p--)
    {
        bool needed = p == 2 || fmpz_fdiv_ui(answer->order, (ulong)p) == 0;
        for (int i = 0; i < action->primes; i++)
            needed |= action->prime[i] % p == 1;
        if (!needed || !n_is_prime((ulong)p))
            continue;
        memmove(action->prime + 1, action->prime, (size_t)action->primes++ * sizeof(int));
        action->prime[0] = p;
    }
}

/* ---- Periods ---- */

typedef struct
{
    int p, degree;
    ulong
        root; /* a primitive one; period j is the sum of the exp(2 pi i root^(j + k degree) / p) */
    int *rotation; /* see locate_rotation; NULL unless f is a polynomial in x^p */
    int *disc;     /* by period: its number among the roots of the product */
} periods;

static gal_ball *period_values(const periods *eta, slong point)
{
    gal_ball *unity = gal_roots_of_unity(eta->p, point), *value = GAL_NEW(gal_ball, eta->degree);
    ulong power = 1;
    for (int k = 0; k < eta->p - 1; k++, power = power * eta->root % (ulong)eta->p)
        gal_ball_add(value + k % eta->degree, value + k % eta->degree, unity + power);
    gal_balls_free(unity, eta->p);
    return value;
}

static void multiply_by_periods(fmpz_poly_t product, const periods *eta)
{
    fmpz_poly_t g;
    fmpz_poly_init(g);
    bool exact = false;
    for (slong point = FIRST_BITS; !exact; point *= 2)
    {
        gal_ball *value = period_values(eta, point);
        exact = gal_balls_round_polynomial(g, value, eta->degree, point);
        gal_balls_free(value, eta->degree);
    }
    fmpz_poly_mul(product, product, g);
    fmpz_poly_clear(g);
}

/* The field of p is totally ramified at p, where those of the other primes are not. So it is
   independent of them and of f unless p divides the discriminant; and what it shares with f is
   abelian. Multiplies the product by the polynomials of the periods that may be shared. */
static periods *choose_periods(fmpz_poly_t product, gal_action *action, const gal_answer *answer)
{
    gal_group group, derived;
    fmpz_t abelian;
    fmpz_init(abelian);
    gal_group_generate(&group, &answer->gens, NULL, answer->order);
    gal_derived_subgroup(&derived, &group);
    gal_group_order(abelian, &derived);
    fmpz_divexact(abelian, answer->order, abelian);
    fmpz_poly_discriminant(action->ramified, product);
    periods *eta = GAL_NEW(periods, action->primes);
    for (int i = 0; i < action->primes; i++)
    {
        ulong p = (ulong)action->prime[i];
        ulong degree = n_gcd(p - 1, p - 1 + fmpz_fdiv_ui(abelian, p - 1));
        bool rotates = p > 2 && fmpz_poly_deflation(answer->normal.product) % p == 0;
        if (rotates || fmpz_fdiv_ui(action->ramified, p) != 0)
            degree = 1;
        eta[i] = (periods){(int)p, (int)degree, n_primitive_root_prime(p),
                           rotates ? GAL_NEW(int, answer->degree) : NULL, GAL_NEW(int, degree)};
        if (eta[i].degree > 1)
            multiply_by_periods(product, eta + i);
        fmpz_mul_ui(action->ramified, action->ramified, p);
    }
    fmpz_clear(abelian);
    gal_group_clear(&derived);
    gal_group_clear(&group);
    return eta;
}

/* ---- The group of the product ---- */

static void number_roots(gal_discs *discs, const gal_answer *answer, const fmpz_poly_t f,
                         gal_ctx *ctx)
{
    gal_splitting s;
    discs->any_order = true;
    if (answer->prime > 0 && gal_splitting_init(&s, answer, f, ctx) == GAL_OK)
    {
        gal_discs_number(discs, &s, ctx);
        gal_splitting_clear(&s);
    }
    gal_discs_refine(discs, FIRST_BITS, ctx);
}

/* Each value is one of the n roots. Returns false unless each disc meets only one. */
static bool locate(int *place, const gal_ball *value, int count, const gal_ball *root, int n)
{
    bool unique = true;
    for (int i = 0; i < count; i++)
    {
        int meets = 0;
        for (int j = 0; j < n; j++)
            if (gal_balls_overlap(value + i, root + j) && meets++ == 0)
                place[i] = j;
        unique &= meets == 1;
    }
    return unique;
}

/* Finds the roots of f and the periods among the numbered roots of the product. */
static void locate_all(int *place, periods *eta, gal_action *action, const gal_answer *joint,
                       const fmpz_poly_t product, gal_ctx *ctx)
{
    gal_discs all = {.f = joint->normal.product, .n = joint->degree}, *own = &action->discs;
    number_roots(&all, joint, product, ctx);
    bool unique = false;
    for (slong bits = FIRST_BITS;
         !unique && ctx->status == GAL_OK && gal_discs_refine(&all, bits, ctx) &&
         gal_discs_refine(own, bits, ctx);
         bits *= 2)
    {
        gal_ball *root = GAL_NEW(gal_ball, all.n);
        for (int j = 0; j < all.n; j++)
        {
            gal_ball_of_input(root + j, all.root + j, &joint->normal, all.point);
            gal_ball_move_point(root + j, root + j, all.point, own->point);
        }
        unique = locate(place, own->root, own->n, root, all.n);
        for (int i = 0; i < action->primes; i++)
            if (eta[i].degree > 1)
            {
                gal_ball *value = period_values(eta + i, own->point);
                unique &= locate(eta[i].disc, value, eta[i].degree, root, all.n);
                gal_balls_free(value, eta[i].degree);
            }
        gal_balls_free(root, all.n);
    }
    gal_balls_free(all.root, all.n);
}

/* If f is a polynomial in x^p, then exp(2 pi i / p) is a quotient of roots. Writes the permutation
   of the roots that multiplies them by it. */
static void locate_rotation(int *rotation, int p, gal_discs *discs, gal_ctx *ctx)
{
    bool unique = false;
    for (slong bits = FIRST_BITS; !unique && gal_discs_refine(discs, bits, ctx); bits *= 2)
    {
        gal_ball *unity = gal_roots_of_unity(p, discs->point), *value = GAL_NEW(gal_ball, discs->n);
        for (int x = 0; x < discs->n; x++)
            gal_ball_mul(value + x, unity + 1, discs->root + x, discs->point);
        unique = locate(rotation, value, discs->n, discs->root, discs->n);
        gal_balls_free(value, discs->n);
        gal_balls_free(unity, p);
    }
}

/* The power to which a permutation of the roots raises that quotient. */
static gal_pt power_of_rotation(const gal_perm *g, const int *rotation, int p)
{
    gal_pt power = 1;
    for (int x = rotation[g[0]]; x != g[rotation[0]] && power < p - 1; x = rotation[x])
        power++;
    return power;
}

static int find(const int *list, int count, int value)
{
    int i = 0;
    while (i < count - 1 && list[i] != value)
        i++;
    return i;
}

/* Lifts the generators to the roots of unity, and adds those that fix f and the periods. */
static void set_generators(gal_action *action, const gal_perms *gens, const int *place,
                           const periods *eta)
{
    int n = action->roots.n;
    for (int g = 0; g < gens->count; g++)
    {
        const gal_perm *image = gal_perms_at(gens, g);
        gal_perm *row = gal_perms_push(&action->roots, NULL);
        for (int x = 0; x < n; x++)
            row[x] = (gal_pt)find(place, n, image[place[x]]);
        gal_pt *power = gal_row_list_push(&action->power, NULL);
        for (int i = 0; i < action->primes; i++)
            power[i] =
                eta[i].rotation
                    ? power_of_rotation(row, eta[i].rotation, eta[i].p)
                    : (gal_pt)n_powmod(eta[i].root,
                                       find(eta[i].disc, eta[i].degree, image[eta[i].disc[0]]),
                                       (ulong)eta[i].p);
    }
    for (int j = 0; j < action->primes; j++)
    {
        if (eta[j].rotation || eta[j].degree == eta[j].p - 1)
            continue;
        gal_perm_identity(gal_perms_push(&action->roots, NULL), n);
        gal_pt *power = gal_row_list_push(&action->power, NULL);
        for (int i = 0; i < action->primes; i++)
            power[i] = i == j ? (gal_pt)n_powmod(eta[j].root, eta[j].degree, (ulong)eta[j].p) : 1;
    }
}

gal_status gal_action_init(gal_action *action, const gal_answer *answer, gal_ctx *ctx)
{
    int n = answer->degree;
    *action = (gal_action){.normal = &answer->normal,
                           .discs = {.f = answer->normal.product, .n = n, .any_order = true},
                           .roots = gal_perms_empty(n)};
    list_primes(action, answer);
    action->power = gal_row_list_empty(action->primes);
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_set(product, answer->normal.product);
    periods *eta = choose_periods(product, action, answer);
    int *place = GAL_NEW(int, n);
    gal_answer joint;
    gal_answer_init(&joint);
    gal_text *explain = ctx->explain;
    ctx->explain = NULL;
    bool alone = fmpz_poly_degree(product) == n;
    if (alone)
    {
        for (int x = 0; x < n; x++)
            place[x] = x;
        number_roots(&action->discs, answer, answer->normal.original, ctx);
    }
    else if (gal_group_for_radicals(&joint, product, ctx) == GAL_OK)
        locate_all(place, eta, action, &joint, product, ctx);
    ctx->explain = explain;
    for (int i = 0; i < action->primes && ctx->status == GAL_OK; i++)
        if (eta[i].rotation)
            locate_rotation(eta[i].rotation, eta[i].p, &action->discs, ctx);
    if (ctx->status == GAL_OK)
        set_generators(action, alone ? &answer->gens : &joint.gens, place, eta);
    for (int i = 0; i < action->primes; i++)
    {
        flint_free(eta[i].disc);
        flint_free(eta[i].rotation);
    }
    flint_free(eta);
    flint_free(place);
    gal_answer_clear(&joint);
    fmpz_poly_clear(product);
    return ctx->status;
}

void gal_action_clear(gal_action *action)
{
    gal_balls_free(action->discs.root, action->discs.n);
    gal_perms_clear(&action->roots);
    gal_row_list_clear(&action->power);
    flint_free(action->prime);
    fmpz_clear(action->ramified);
}

int gal_prime_place(const gal_action *action, int p)
{
    return find(action->prime, action->primes, p);
}
