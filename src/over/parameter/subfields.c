/* subfields.c: subfields over Q(t) (Klueners, section 7). Each block system of the Galois group is
   one of an irreducible specialisation, so those are the candidates. */
#include <math.h>

#include "over/parameter/kronecker.h"

/* The value of a block is the sum of its roots for choice 0, else the product of root + shift. */
static int shift_of(int choice)
{
    return choice % 2 ? -(choice / 2) : choice / 2;
}

static mp_limb_t *block_values(const gal_subfield *field, int choice, const gal_kronecker *k)
{
    const gal_ring *ring = k->ring;
    mp_limb_t *values = GAL_NEW(mp_limb_t, (field->degree + 1) * ring->size);
    mp_limb_t *term = values + field->degree * ring->size;
    for (int i = 0; i < field->degree; i++)
        gal_ring_set_si(values + i * ring->size, choice > 0, ring);
    for (int x = 0; x < k->fibre->cover->n; x++)
    {
        mp_limb_t *value = values + field->blocks[x] * ring->size;
        gal_ring_set_si(term, shift_of(choice), ring);
        gal_ring_add(term, term, k->root + x * ring->size, ring);
        (choice > 0 ? gal_ring_mul : gal_ring_add)(value, value, term, ring);
    }
    return values;
}

/* The first choice that tells the blocks apart at some t, and so for the variable t. */
static int separating_choice(const gal_subfield *field, const gal_kronecker *trial)
{
    for (int choice = 0;; choice++)
    {
        mp_limb_t *values = block_values(field, choice, trial);
        int distinct = gal_count_values(values, field->degree, trial->ring);
        flint_free(values);
        if (distinct == field->degree || gal_stopped(trial->fibre->ctx))
            return choice;
    }
}

/* A block's value is at most a constant times the product of max(1, |root|) over it. So the values'
   polynomial has no larger degree in t than the monic form (Theorem 7.2), and nearly its measure.
   Returns the size of that polynomial, and sets that of f' times the embedding. */
static gal_size subfield_size(gal_size *embedding, const gal_cover *cover, gal_size root,
                              int degree, int choice)
{
    int members = cover->n / degree;
    int factors = choice > 0 ? members : 1;
    double constant = choice > 0 ? members * log2(1 + abs(shift_of(choice))) : log2(members);
    double measure = gal_tpoly_bits(&cover->monic);
    slong most = gal_tpoly_degree(&cover->monic);
    gal_size value = {FLINT_MIN(gal_cover_degree(cover, factors), most),
                      constant + FLINT_MIN(factors * root.bits, measure)};
    *embedding = gal_interpolation_size(cover, value);
    return (gal_size){most, degree * (1 + constant) + measure};
}

static void subfield_clear(gal_cover_subfield *field)
{
    gal_tpoly_clear(&field->polynomial);
    gal_tquotient_clear(&field->embedding);
    flint_free(field->blocks);
    field->blocks = NULL;
}

/* The next two return false if the block system belongs to t0 alone. */

static bool lift_polynomial(gal_tpoly *out, const gal_subfield *field, int choice,
                            const gal_kronecker *k)
{
    mp_limb_t *values = block_values(field, choice, k);
    int *frobenius = GAL_NEW(int, field->degree);
    for (int x = 0; x < k->fibre->cover->n; x++)
        frobenius[field->blocks[x]] = field->blocks[k->fibre->roots->frobenius[x]];
    bool lifts = gal_kronecker_product(out, values, frobenius, field->degree, k);
    flint_free(frobenius);
    flint_free(values);
    return lifts;
}

static bool lift_embedding(gal_tpoly *out, const gal_subfield *field, int choice,
                           const gal_kronecker *k)
{
    int n = k->fibre->cover->n;
    slong size = k->ring->size;
    mp_limb_t *values = block_values(field, choice, k);
    mp_limb_t *by_root = GAL_NEW(mp_limb_t, n * size);
    for (int x = 0; x < n; x++)
        mpn_copyi(by_root + x * size, values + field->blocks[x] * size, size);
    bool lifts = gal_kronecker_interpolate(out, by_root, k);
    flint_free(by_root);
    flint_free(values);
    return lifts;
}

/* Fields of one degree and choice share a precision. Those that lift get their blocks. */
static void lift_embeddings(gal_cover_subfield *out, const gal_subfields *special,
                            const int *choice, const gal_size *size, const gal_fibre *fibre)
{
    bool *done = GAL_NEW(bool, special->count);
    for (int i = 0; i < special->count; i++)
    {
        if (done[i])
            continue;
        gal_kronecker k;
        bool ready = gal_kronecker_init(&k, fibre, size[i]);
        for (int j = i; j < special->count && ready && !gal_stopped(fibre->ctx); j++)
        {
            const gal_subfield *field = special->field + j;
            if (field->degree != special->field[i].degree || choice[j] != choice[i])
                continue;
            done[j] = true;
            if (!lift_embedding(&out[j].embedding.num, field, choice[j], &k))
                continue;
            out[j].blocks = GAL_NEW(gal_pt, special->n);
            gal_perm_set(out[j].blocks, field->blocks, special->n);
        }
        gal_kronecker_clear(&k);
    }
    flint_free(done);
}

static void lift_subfields(gal_cover_subfields *list, const gal_subfields *special,
                           const gal_fibre *fibre)
{
    int *choice = GAL_NEW(int, special->count);
    gal_size *embedding = GAL_NEW(gal_size, special->count);
    gal_size root = gal_root_size(fibre->cover);
    gal_size size = {0};
    gal_kronecker k;
    bool ready = gal_kronecker_init(&k, fibre, (gal_size){0, 100 + 4 * fibre->cover->n});
    for (int i = 0; i < special->count && ready; i++)
    {
        choice[i] = separating_choice(special->field + i, &k);
        gal_size own =
            subfield_size(embedding + i, fibre->cover, root, special->field[i].degree, choice[i]);
        size = (gal_size){FLINT_MAX(size.degree, own.degree), FLINT_MAX(size.bits, own.bits)};
    }
    gal_kronecker_clear(&k);
    gal_detail(fibre->ctx, "lifting %d block systems from t0 = %ld: degree %ld in t, bound 2^%ld",
               special->count, fibre->t0, size.degree, (slong)ceil(size.bits));
    lift_embeddings(list->field, special, choice, embedding, fibre);
    ready = gal_kronecker_init(&k, fibre, size);
    for (int i = 0; i < special->count; i++)
    {
        gal_cover_subfield *field = list->field + i;
        if (ready && field->blocks && !gal_stopped(fibre->ctx) &&
            lift_polynomial(&field->polynomial, special->field + i, choice[i], &k))
            list->field[list->count++] = *field;
        else
            subfield_clear(field);
    }
    gal_kronecker_clear(&k);
    flint_free(embedding);
    flint_free(choice);
}

/* A list that includes every subfield, with f' h in place of the numerator of the embedding h, for
   the primitive form f. Nothing in it is verified. Always initialises the list, and returns
   the number of the subfields at t0, from this round on, that are left out. */
static int candidate_subfields(gal_cover_subfields *list, const gal_cover *cover,
                               const gal_subfield_options *options, int *round, gal_ctx *ctx)
{
    gal_normal normal;
    *list = (gal_cover_subfields){.t0 = gal_cover_irreducible_at(&normal, cover, round, ctx)};
    gal_subfield_options plain = *options;
    plain.reduced = false;
    gal_subfields special;
    gal_subfields_init(&special);
    gal_explain(ctx,
                "A subfield over Q(t) has the blocks of one at t = %ld. So those are found first, "
                "then lifted to polynomials in t and checked.",
                list->t0);
    if (ctx->status == GAL_OK &&
        gal_find_subfields(&special, normal.original, &plain, ctx) == GAL_OK && special.count > 0)
    {
        gal_roots roots;
        gal_roots_init(&roots, normal.factor, 1, special.prime);
        list->field = GAL_NEW(gal_cover_subfield, special.count);
        list->prime = special.prime;
        lift_subfields(list, &special, &(gal_fibre){cover, list->t0, &normal, &roots, ctx});
        gal_roots_clear(&roots);
    }
    list->lll_calls = special.lll_calls;
    int dropped = special.count - list->count;
    gal_subfields_clear(&special);
    gal_normal_clear(&normal);
    return dropped;
}

/* Keeps the candidates that embed, and returns the number of the others. */
static int verify(gal_cover_subfields *list, const gal_cover *cover, gal_ctx *ctx)
{
    int count = list->count;
    list->count = 0;
    for (int i = 0; i < count; i++)
    {
        gal_cover_subfield *field = list->field + i;
        gal_tpoly numerator = field->embedding.num;
        field->embedding.num = (gal_tpoly){0};
        if (gal_cover_root(&field->embedding, &numerator, &field->polynomial, cover, ctx))
        {
            gal_tquotient_divide(&field->embedding, NULL);
            list->field[list->count++] = *field;
        }
        else
            subfield_clear(field);
        gal_tpoly_clear(&numerator);
    }
    return count - list->count;
}

/* A generating set at t0 serves only if all of it lifts. */
gal_status gal_cover_subfields_init(gal_cover_subfields *list, const gal_cover *cover,
                                    const gal_subfield_options *options, gal_ctx *ctx)
{
    *list = (gal_cover_subfields){0};
    for (int round = 0; gal_cover_is_field(cover, ctx);)
    {
        gal_cover_subfields_clear(list);
        int dropped = candidate_subfields(list, cover, options, &round, ctx);
        dropped += verify(list, cover, ctx);
        if (dropped == 0 || !options->generating)
            break;
    }
    return ctx->status;
}

void gal_cover_subfields_clear(gal_cover_subfields *list)
{
    for (int i = 0; i < list->count; i++)
        subfield_clear(list->field + i);
    flint_free(list->field);
}
