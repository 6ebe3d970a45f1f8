/* list.c: the list of subfields. Every block system of W is proved to be one of G. */
#include <stdlib.h>

#include "numbers/reduce/reduce.h"
#include "subfields/search.h"

void gal_subfields_init(gal_subfields *list)
{
    *list = (gal_subfields){0};
}

void gal_subfields_clear(gal_subfields *list)
{
    for (int i = 0; i < list->count; i++)
    {
        fmpz_poly_clear(list->field[i].polynomial);
        fmpq_poly_clear(list->field[i].embedding);
        flint_free(list->field[i].blocks);
    }
    flint_free(list->field);
    gal_subfields_init(list);
}

/* ---- The block systems ---- */

/* Whether the systems but one have all the block systems of W. */
static bool is_redundant(const gal_partitions *systems, int skipped)
{
    gal_partitions others = gal_partitions_empty(systems->n);
    for (int i = 0; i < systems->count; i++)
        if (i != skipped)
            gal_partitions_push(&others, gal_partitions_at(systems, i));
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    gal_wreath_intersection(&gens, order, &others);
    bool redundant = gal_preserves(&gens, gal_partitions_at(systems, skipped));
    fmpz_clear(order);
    gal_perms_clear(&gens);
    gal_partitions_clear(&others);
    return redundant;
}

static void select_systems(gal_partitions *systems, bool generating, gal_search *search)
{
    if (!generating && search->systems.count > 1)
    {
        const gal_closure *closure = gal_search_closure(search);
        if (closure->gens.count > closure->principal.rows.count)
            gal_closure_systems(systems, closure);
        else
            gal_block_systems(systems, &closure->gens);
        return;
    }
    *systems = gal_partitions_empty(search->n);
    gal_partitions_append(systems, &search->systems);
    for (int i = systems->count - 1; i >= 0 && systems->count > 2; i--)
        if (is_redundant(systems, i) && i < --systems->count)
            gal_perm_set(gal_partitions_at(systems, i), gal_partitions_at(systems, systems->count),
                         search->n);
}

static int compare_fields(const void *left, const void *right)
{
    const gal_subfield *a = left;
    const gal_subfield *b = right;
    if (a->degree != b->degree)
        return a->degree - b->degree;
    /* The partitions differ. */
    int x = 0;
    while (a->blocks[x] == b->blocks[x] && a->blocks[x] != GAL_MAX_POINTS)
        x++;
    return a->blocks[x] - b->blocks[x];
}

static void set_blocks(gal_subfields *list, const gal_subfield_options *options, gal_search *search)
{
    int n = search->n;
    gal_partitions systems;
    select_systems(&systems, options->generating, search);
    list->field = GAL_NEW(gal_subfield, systems.count);
    for (int i = 0; i < systems.count; i++)
    {
        int degree = gal_partition_classes(gal_partitions_at(&systems, i), n);
        if (options->degree != 0 && options->degree != degree)
            continue;
        gal_subfield *field = list->field + list->count++;
        field->degree = degree;
        fmpz_poly_init(field->polynomial);
        fmpq_poly_init(field->embedding);
        field->blocks = GAL_NEW(gal_pt, n + 1);
        gal_perm_set(field->blocks, gal_partitions_at(&systems, i), n);
        field->blocks[n] = GAL_MAX_POINTS;
    }
    gal_partitions_clear(&systems);
    qsort(list->field, (size_t)list->count, sizeof *list->field, compare_fields);
}

/* ---- The embeddings ---- */

/* Replaces the embedding e by root(e). */
static void compose_embedding(gal_subfield *field, const fmpq_poly_t root, const fmpz_poly_t f,
                              gal_ctx *ctx)
{
    fmpq_poly_t modulus, value;
    fmpq_poly_init(modulus);
    fmpq_poly_init(value);
    fmpq_poly_set_fmpz_poly(modulus, f);
    for (slong t = root->length - 1; t >= 0 && !gal_stopped(ctx); t--)
    {
        fmpq_poly_mul(value, value, field->embedding);
        fmpq_poly_rem(value, value, modulus);
        fmpq_poly_add_fmpz(value, value, root->coeffs + t);
    }
    fmpq_poly_scalar_div_fmpz(field->embedding, value, root->den);
    fmpq_poly_clear(modulus);
    fmpq_poly_clear(value);
}

static void reduce_field(gal_subfield *field, const fmpz_poly_t f, gal_ctx *ctx)
{
    fmpz_poly_t small, numerator;
    fmpz_poly_init(small);
    fmpz_poly_init(numerator);
    if (gal_reduce_polynomial(small, numerator, field->polynomial, GAL_REDUCE_ALWAYS, ctx))
    {
        fmpq_poly_t root;
        fmpq_poly_init(root);
        gal_generator_expand(root, numerator, field->polynomial);
        compose_embedding(field, root, f, ctx);
        fmpz_poly_swap(field->polynomial, small);
        fmpq_poly_clear(root);
    }
    fmpz_poly_clear(small);
    fmpz_poly_clear(numerator);
}

/* A root of the monic form is (scale x - shift) / stretch, for a root x of the input. */
static void return_to_input(gal_subfields *list, const gal_normal *normal, gal_ctx *ctx)
{
    fmpq_poly_t root;
    fmpq_poly_init(root);
    fmpq_poly_set_coeff_fmpz(root, 1, normal->scale);
    fmpq_poly_sub_fmpz(root, root, normal->shift);
    fmpq_poly_scalar_div_fmpz(root, root, normal->stretch);
    for (int i = 0; i < list->count && !fmpq_poly_is_gen(root) && !gal_stopped(ctx); i++)
        fmpq_poly_compose(list->field[i].embedding, list->field[i].embedding, root);
    fmpq_poly_clear(root);
}

/* ---- The call ---- */

/* Each subfield takes a few products for each root. */
static double estimate_listing(const gal_search *search, const gal_cycle_type *type, int count)
{
    /* The roots at the current site are lifted already. */
    double site = type->p == search->site->roots->p ? 0 : gal_cost_of_site(search, type);
    return site + count * search->n * gal_cost_of_product(search, type);
}

/* Modulo a prime that divides the stretch or the scale, the roots of the input meet or are not
   integral, so it cannot number them. */
static bool numbers_input(ulong p, const gal_normal *normal)
{
    return fmpz_fdiv_ui(normal->stretch, p) != 0 && fmpz_fdiv_ui(normal->scale, p) != 0;
}

static void move_for_listing(gal_search *search, const gal_normal *normal)
{
    /* A guess at the number of subfields. */
    int count = search->systems.count * search->systems.count;
    gal_pt length[search->n];
    gal_cycle_type current = gal_current_type(length, search);
    gal_inspection *inspection = search->inspection;
    ulong prime = numbers_input(current.p, normal) ? current.p : 0;
    double least = estimate_listing(search, &current, count);
    for (int i = 0; i < inspection->count || prime == 0; i++)
    {
        if (i == inspection->count && gal_inspect(inspection, 8, search->ctx) != GAL_OK)
            return;
        const gal_cycle_type *type = inspection->type + i;
        if (!numbers_input(type->p, normal))
            continue;
        double cost = estimate_listing(search, type, count);
        if (prime == 0 || cost < least)
        {
            prime = type->p;
            least = cost;
        }
    }
    gal_search_move(search, prime);
}

static void find_in_normal(gal_subfields *list, gal_normal *normal,
                           const gal_subfield_options *options, gal_ctx *ctx)
{
    gal_inspection inspection;
    gal_normal_take_inspection(&inspection, normal);
    int n = inspection.n;
    gal_search search;
    gal_search_init(&search, &inspection, ctx);
    /* A Galois-generating set is one for the whole lattice. */
    for (int size = 2; size < n && options->degree != 0 && !options->generating; size++)
        search.wanted[size] = options->degree > 1 && n % (size * (slong)options->degree) == 0;
    if (options->method == GAL_METHOD_AUTO)
        gal_search_offer_input(&search, normal, 0);
    gal_search_run(&search, options->method);
    list->lll_calls = search.lll_calls;
    if (ctx->status == GAL_OK && search.systems.count > 0)
        move_for_listing(&search, normal);
    if (ctx->status == GAL_OK && search.systems.count > 0)
        set_blocks(list, options, &search);
    list->prime = list->count > 0 ? search.site->roots->p : 0;
    bool described = list->count == 0 || gal_describe_from_input(list->field, list->count, &search);
    if (!described)
    {
        gal_search_use_monic(&search);
        gal_describe_subfields(list->field, list->count, &search);
    }
    for (int i = 0; i < list->count && options->reduced && !gal_stopped(ctx); i++)
        reduce_field(list->field + i, search.f, ctx);
    if (!described)
        return_to_input(list, normal, ctx);
    gal_search_clear(&search);
    gal_inspection_clear(&inspection);
}

static void tell_search(const gal_subfields *list, const gal_subfield_options *options,
                        gal_ctx *ctx)
{
    gal_explain(
        ctx,
        "A subfield of degree m divides the roots into m blocks, which the Galois group permutes.");
    if (list->prime > 0)
        gal_explain(ctx, "The blocks are sought among the roots modulo powers of %lu.",
                    list->prime);
    gal_explain(ctx,
                options->generating ? "The search proves %d subfield%s, and that the blocks of any "
                                      "other follow from theirs."
                : options->degree > 0
                    ? "The search proves %d subfield%s of that degree, and excludes any other."
                    : "The search proves %d proper subfield%s, and excludes any other.",
                list->count, list->count == 1 ? "" : "s");
}

gal_status gal_find_subfields(gal_subfields *list, const fmpz_poly_t f,
                              const gal_subfield_options *options, gal_ctx *ctx)
{
    gal_subfields_clear(list);
    if (options->degree < 0)
        return gal_fail(ctx, GAL_EINPUT, "the degree of a subfield cannot be negative");
    gal_normal normal;
    if (gal_normal_init(&normal, f, ctx) == GAL_OK)
    {
        if (normal.count > 1)
            gal_fail(ctx, GAL_EINPUT,
                     "the polynomial is reducible (it has a factor of degree %ld), so it defines "
                     "no field",
                     (long)fmpz_poly_degree(normal.factor));
        else if (normal.product->length != f->length)
            gal_fail(ctx, GAL_EINPUT,
                     "the polynomial is reducible (it is a power of one of degree %ld), so it "
                     "defines no field",
                     (long)fmpz_poly_degree(normal.product));
        else
            find_in_normal(list, &normal, options, ctx);
    }
    gal_normal_clear(&normal);
    if (ctx->status != GAL_OK)
        gal_subfields_clear(list);
    else
        list->n = (int)fmpz_poly_degree(f);
    tell_search(list, options, ctx);
    return ctx->status;
}
