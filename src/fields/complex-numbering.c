/* complex-numbering.c: the order of the complex roots on which the Galois group G acts as on the
   p-adic ones.

   First the small sets of roots are coloured by their orbits. The polynomial that interpolates the
   colours, times f' in each variable, has integer coefficients. So it gives the colours of the
   complex roots too, and an isomorphism of the two colourings is right up to their automorphism
   group K. From K down to G, each step is Stauduhar's: an invariant has a known integer value, and
   the error bounds exclude that value at every coset but one. */
#include <math.h>

#include "fields/splitting-roots.h"
#include <flint/fmpz_vec.h>

#define MOST_SET 6
#define MOST_PRODUCTS 1e7 /* n^(k+1), for sets of size k > 2 */
#define PRODUCTS_A_COSET 50
#define SMALL_INDEX 500
#define MOST_COSETS 100000

/* ---- Colourings ---- */

typedef struct
{
    int n, k;
    gal_unique_multisets sets; /* of up to k points: rising, with the last repeated */
    int *colour;
    int colours;
    gal_group group; /* the automorphisms */
} colouring;

static void tuple_to_set(gal_pt *row, int k)
{
    gal_pt sorted[MOST_SET];
    gal_tuple_image(sorted, row, NULL, k);
    int size = 0;
    for (int i = 0; i < k; i++)
        if (i == 0 || sorted[i] != sorted[i - 1])
            row[size++] = sorted[i];
    for (; size < k; size++)
        row[size] = sorted[k - 1];
}

/* The set of the digits of a place in a tensor. */
static void place_to_set(gal_pt *row, const colouring *c, slong place)
{
    for (int i = 0; i < c->k; i++, place /= c->n)
        row[i] = (gal_pt)(place % c->n);
    tuple_to_set(row, c->k);
}

static slong tensor_size(const colouring *c)
{
    return (slong)llround(pow(c->n, c->k));
}

static void colouring_init(colouring *c, const gal_perms *gens, int k)
{
    *c = (colouring){.n = gens->n, .k = k, .sets = gal_unique_multisets_empty(k)};
    slong size = tensor_size(c);
    c->colour = GAL_NEW(int, size);
    gal_pt row[MOST_SET];
    for (slong place = 0; place < size; place++)
    {
        int next = c->sets.rows.count;
        place_to_set(row, c, place);
        c->colours += gal_unique_multisets_add(&c->sets, row) == next;
        for (; next < c->sets.rows.count; c->colour[next++] = c->colours - 1)
            for (int i = 0; i < gens->count; i++)
            {
                gal_perm_mul(row, gal_multisets_at(&c->sets.rows, next), gal_perms_at(gens, i), k);
                tuple_to_set(row, k);
                gal_unique_multisets_add(&c->sets, row);
            }
    }
    gal_perms automorphisms;
    fmpz_t order;
    fmpz_init(order);
    gal_set_system_automorphisms(&automorphisms, order, c->n, &c->sets.rows, c->colour);
    gal_group_generate(&c->group, &automorphisms, NULL, order);
    gal_perms_clear(&automorphisms);
    fmpz_clear(order);
}

static void colouring_clear(colouring *c)
{
    gal_unique_multisets_clear(&c->sets);
    flint_free(c->colour);
    gal_group_clear(&c->group);
}

/* Whether sets of size k are affordable, and cheaper than the cosets that they may save. */
static bool is_worth_refining(const colouring *c, const gal_group *group, int k)
{
    double index = exp2(c->group.log_order - group->log_order), products = pow(c->n, k + 1);
    return index > SMALL_INDEX && products <= fmin(MOST_PRODUCTS, PRODUCTS_A_COSET * index);
}

static void choose_colouring(colouring *c, const gal_group *group, gal_ctx *ctx)
{
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    colouring_init(c, &gens, 2);
    for (int k = 3; k <= MOST_SET && is_worth_refining(c, group, k) && !gal_stopped(ctx); k++)
    {
        colouring finer;
        colouring_init(&finer, &gens, k);
        bool better = finer.group.log_order < c->group.log_order - 4;
        colouring_clear(better ? c : &finer);
        if (better)
            *c = finer;
    }
    gal_perms_clear(&gens);
}

/* ---- From p-adic colours to complex ones ---- */

/* Applies an n by n matrix along each of the k directions of a tensor. */
static void transform(void *tensor, const void *matrix, const colouring *c, const gal_algebra *a,
                      gal_ctx *ctx)
{
    size_t n = (size_t)c->n, size = (size_t)tensor_size(c), bytes = a->bytes;
    char *sum = GAL_NEW(char, (n + 1) * bytes), *term = sum + n * bytes;
    for (size_t stride = 1; stride < size; stride *= n)
        for (size_t line = 0; line < size / n && !gal_stopped(ctx); line++)
        {
            char *first = (char *)tensor + (line / stride * stride * n + line % stride) * bytes;
            for (size_t at = 0; at < n * n; at++)
            {
                char *out = sum + at % n * bytes;
                a->apply(GAL_OP_MUL, at < n ? out : term, first + at / n * stride * bytes,
                         (const char *)matrix + at * bytes, a->context);
                if (at >= n)
                    a->apply(GAL_OP_ADD, out, out, term, a->context);
            }
            for (size_t j = 0; j < n; j++)
                if (a->copy)
                    a->copy(first + j * stride * bytes, sum + j * bytes, a->context);
                else
                    memcpy(first + j * stride * bytes, sum + j * bytes, bytes);
        }
    for (size_t j = 0; a->clear && j <= n; j++)
        a->clear(sum + j * bytes, a->context);
    flint_free(sum);
}

/* The coefficients of the sum over all tuples of their colour times the f / (x_j - root). */
static void interpolate(fmpz *out, const colouring *c, gal_splitting *s, slong bits, gal_ctx *ctx)
{
    const gal_lift *lift = gal_roots_lift(&s->roots, bits + 2, ctx);
    if (!lift)
        return;
    const gal_ring *ring = &lift->ring;
    slong size = tensor_size(c);
    mp_limb_t *tensor = GAL_NEW(mp_limb_t, size * ring->size);
    gal_pt row[MOST_SET];
    for (slong place = 0; place < size; place++)
    {
        place_to_set(row, c, place);
        gal_ring_set_si(tensor + place * ring->size,
                        c->colour[gal_unique_multisets_find(&c->sets, row)], ring);
    }
    slong length = c->n * ring->size;
    mp_limb_t *quotients = GAL_NEW(mp_limb_t, c->n * length);
    for (slong i = 0; i < c->n; i++)
        gal_root_quotient(quotients + i * length, s->normal->product, lift->root + i * ring->size,
                          ring);
    gal_algebra algebra = gal_algebra_ring(ring);
    transform(tensor, quotients, c, &algebra, ctx);
    for (slong place = 0; place < size && ctx->status == GAL_OK; place++)
        if (!gal_ring_get_integer(out + place, tensor + place * ring->size, ring))
            gal_fail(ctx, GAL_EINTERNAL, "internal error: the colours are not invariant");
    flint_free(quotients);
    flint_free(tensor);
}

/* Entry (a, j) is z_j^a / f'(z_j). */
static bool set_powers(gal_ball *matrix, gal_discs *discs)
{
    gal_algebra a = gal_algebra_balls(&discs->point);
    int n = discs->n;
    bool known = true;
    for (int j = 0; j < n && known; j++)
    {
        gal_discs_evaluate(matrix + j, discs, discs->root + j, 1);
        known = gal_ball_inverse(matrix + j, matrix + j, discs->point);
    }
    for (int at = n; at < n * n && known; at++)
        a.apply(GAL_OP_MUL, matrix + at, matrix + at - n, discs->root + at % n, a.context);
    return known;
}

/* Sets the colour of each set of discs. Returns false if the errors are too large. */
static bool evaluate_colours(int *colour, const fmpz *coefficients, const colouring *c,
                             gal_discs *discs, gal_ctx *ctx)
{
    slong size = tensor_size(c), n = c->n;
    gal_ball *tensor = GAL_NEW(gal_ball, size + n * n), *matrix = tensor + size;
    for (slong place = 0; place < size; place++)
        gal_ball_set_fmpz(tensor + place, coefficients + place, discs->point);
    gal_algebra algebra = gal_algebra_balls(&discs->point);
    bool known = set_powers(matrix, discs);
    if (known)
        transform(tensor, matrix, c, &algebra, ctx);
    for (int i = 0; i < c->sets.rows.count && known; i++)
    {
        slong place = 0;
        for (int j = 0; j < c->k; j++)
            place = place * n + gal_multisets_at(&c->sets.rows, i)[j];
        gal_ball *value = tensor + place;
        known = (slong)fmpz_bits(&value->radius) < discs->point - 2;
        fmpz_add(&matrix->re, &value->re, &value->radius);
        fmpz_fdiv_q_2exp(&matrix->re, &matrix->re, (ulong)discs->point);
        colour[i] = (int)fmpz_fdiv_ui(&matrix->re, (ulong)c->colours);
    }
    gal_balls_free(tensor, size + n * n);
    return known;
}

static void permute(gal_discs *discs, const gal_pt *g)
{
    gal_ball *root = GAL_NEW(gal_ball, discs->n);
    for (int x = 0; x < discs->n; x++)
        root[x] = discs->root[g[x]];
    flint_free(discs->root);
    discs->root = root;
}

/* Both colourings side by side are two connected graphs, which an automorphism exchanges. */
static void match_colourings(gal_discs *discs, const colouring *c, const int *colour, gal_ctx *ctx)
{
    gal_multisets sets = gal_multisets_empty(c->k);
    gal_perms gens;
    gal_multisets_append(&sets, &c->sets.rows);
    gal_multisets_append(&sets, &c->sets.rows);
    for (int at = c->sets.rows.count * c->k; at < sets.count * c->k; at++)
        sets.data[at] = (gal_pt)(sets.data[at] + c->n);
    fmpz_t order;
    fmpz_init(order);
    gal_set_system_automorphisms(&gens, order, 2 * c->n, &sets, colour);
    int i = 0;
    while (i < gens.count && gal_perms_at(&gens, i)[c->n] >= c->n)
        i++;
    gal_pt exchange[2 * c->n];
    if (i < gens.count)
    {
        gal_perm_inverse(exchange, gal_perms_at(&gens, i), 2 * c->n);
        for (int x = 0; x < c->n; x++)
            exchange[x] = (gal_pt)(exchange[x] - c->n);
        permute(discs, exchange);
    }
    else
        gal_fail(ctx, GAL_EINTERNAL, "internal error: the complex roots have other orbits");
    fmpz_clear(order);
    gal_perms_clear(&gens);
    gal_multisets_clear(&sets);
}

static void follow_colours(gal_discs *discs, const colouring *c, gal_splitting *s, gal_ctx *ctx)
{
    int count = c->sets.rows.count;
    double each = (double)FLINT_ABS(fmpz_poly_max_bits(discs->f)) + 2 * log2(c->n + 1);
    slong bits = (slong)(c->k * each + log2(c->colours)) + 1;
    fmpz *coefficients = _fmpz_vec_init(tensor_size(c));
    int *colour = GAL_NEW(int, 2 * (size_t)count);
    memcpy(colour, c->colour, (size_t)count * sizeof *colour);
    interpolate(coefficients, c, s, bits, ctx);
    for (bits += 60 + (slong)(c->n * s->root_bits);
         gal_discs_refine(discs, bits, ctx) &&
         !evaluate_colours(colour + count, coefficients, c, discs, ctx);)
        bits = 2 * discs->point;
    if (ctx->status == GAL_OK)
        match_colourings(discs, c, colour, ctx);
    flint_free(colour);
    _fmpz_vec_clear(coefficients, tensor_size(c));
}

/* ---- Stauduhar's step ---- */

#define AMBIGUOUS (-1)
#define IMPRECISE (-2)

/* The only coset at which the invariant may take the value. */
static int find_coset(gal_discs *discs, const gal_circuit *invariant, const gal_perms *cosets,
                      const fmpz_t value, gal_ctx *ctx)
{
    gal_algebra algebra = gal_algebra_balls(&discs->point);
    gal_ball *exact = GAL_NEW(gal_ball, 2), *image = exact + 1;
    gal_ball_set_fmpz(exact, value, discs->point);
    int found = 0, count = 0;
    bool precise = true;
    for (int i = 0; i < cosets->count && count < 2 && !gal_stopped(ctx); i++)
    {
        gal_circuit_run(image, invariant, discs->root, gal_perms_at(cosets, i), &algebra);
        if (!gal_balls_overlap(image, exact))
            continue;
        precise &= (slong)fmpz_bits(&image->radius) < discs->point - 20;
        found = i;
        count++;
    }
    if (count == 0)
        gal_fail(ctx, GAL_EINTERNAL,
                 "internal error: no order of the complex roots fits the group");
    gal_balls_free(exact, 2);
    return count < 2 ? found : precise ? AMBIGUOUS : IMPRECISE;
}

static int try_invariant(gal_discs *discs, const gal_circuit *invariant, const gal_perms *cosets,
                         gal_splitting *s, gal_ctx *ctx)
{
    slong bits = (slong)gal_value_bits(invariant, s) + 3;
    const gal_lift *lift = gal_roots_lift(&s->roots, bits, ctx);
    if (!lift)
        return AMBIGUOUS;
    mp_limb_t *image = GAL_NEW(mp_limb_t, lift->ring.size);
    gal_algebra algebra = gal_algebra_ring(&lift->ring);
    gal_circuit_run(image, invariant, lift->root, NULL, &algebra);
    fmpz_t value;
    fmpz_init(value);
    if (!gal_ring_get_integer(value, image, &lift->ring))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: an invariant of the group is not rational");
    int found = IMPRECISE;
    for (bits += 60; found == IMPRECISE && gal_discs_refine(discs, bits, ctx);
         bits = 2 * discs->point)
        found = find_coset(discs, invariant, cosets, value, ctx);
    fmpz_clear(value);
    flint_free(image);
    return found;
}

static void follow_link(gal_discs *discs, const gal_link *link, gal_splitting *s, gal_ctx *ctx)
{
    int found = AMBIGUOUS;
    for (int attempt = 0; found < 0 && !gal_stopped(ctx); attempt++)
    {
        gal_program program = {0};
        int node = gal_transformed_invariant(&program, &link->invariant, discs->n, attempt);
        gal_circuit invariant;
        gal_circuit_init(&invariant, &program, &node, 1);
        found = try_invariant(discs, &invariant, &link->cosets, s, ctx);
        gal_circuit_clear(&invariant);
        gal_program_clear(&program);
    }
    if (found >= 0)
        permute(discs, gal_perms_at(&link->cosets, found));
}

gal_status gal_discs_number(gal_discs *discs, gal_splitting *s, gal_ctx *ctx)
{
    colouring c;
    gal_chain chain;
    choose_colouring(&c, &s->group, ctx);
    if (gal_fixing_invariants(&chain, &c.group, &s->group, MOST_COSETS, ctx) == GAL_ELIMIT)
    {
        ctx->status = GAL_OK;
        gal_fail(ctx, GAL_ELIMIT, "numbering the complex roots would take more than %d cosets",
                 MOST_COSETS);
    }
    gal_explain(ctx, "complex roots: %d orbits on sets of up to %d, then %d invariants", c.colours,
                c.k, chain.count);
    if (ctx->status == GAL_OK)
        follow_colours(discs, &c, s, ctx);
    for (int i = 0; i < chain.count && ctx->status == GAL_OK; i++)
        follow_link(discs, chain.link + i, s, ctx);
    gal_chain_clear(&chain);
    colouring_clear(&c);
    return ctx->status;
}
