/* group.c: the Galois group of a polynomial over K, from cycle types to the descent. */
#include "over/numberfield/places.h"

/* Without an odd cycle type at so many places, the discriminant decides. */
#define PLACES_FOR_PARITY 12

#define PLACES_A_RESTART 60
#define SHOWN_TYPES 4

/* ---- The account ---- */

static void tell_polynomial(const gal_relative *f, gal_ctx *ctx)
{
    if (!ctx->explain)
        return;
    gal_explain(ctx,
                "The base K has degree %d over Q. Below, an integer is an algebraic integer of K.",
                f->K->m);
    gal_text list = {0};
    for (int i = 0; i < f->count; i++)
        gal_phrase(&list, "%s%ld", i > 0 ? ", " : "", gal_kpoly_degree(f->factor + i, f->K));
    gal_explain(ctx, "%s %s%s.",
                f->repeated ? "The squarefree part f of the polynomial" : "The polynomial f",
                f->count > 1 ? "has irreducible factors over K of degrees "
                             : "is irreducible over K, so the group is transitive",
                f->count > 1 ? list.data : "");
    list.length = 0;
    const gal_inspection *types = &f->inspection.types;
    for (int i = 0, shown = 0; i < types->count && shown < SHOWN_TYPES; i++)
        if (gal_inspection_is_new(types, i))
        {
            gal_write(&list, shown++ > 0 ? "; " : "");
            gal_phrase_type(&list, types->type + i);
            gal_phrase(&list, " above %lu", types->type[i].p);
        }
    if (list.length > 0 && f->n > 2)
        gal_explain(ctx,
                    "The degrees of the factors of f modulo a prime of K are a cycle type in the "
                    "group (Dedekind): %s.",
                    list.data);
    gal_text_clear(&list);
}

static void tell_subfields(const gal_partitions *systems, int factors, gal_ctx *ctx)
{
    for (int i = 0; i < factors; i++)
        for (int j = 0; j < systems[i].count; j++)
            gal_explain(
                ctx,
                "The field of a factor of degree %d has a subfield of degree %d over K, which "
                "divides its roots into so many blocks.",
                systems[i].n,
                gal_partition_classes(gal_partitions_at(systems + i, j), systems[i].n));
    if (factors == 1 && systems->count == 0)
        gal_explain(ctx, "No field lies between K and that of a root, so the group is primitive.");
}

/* ---- Symmetric and alternating groups ---- */

static void answer_giant(gal_answer *answer, gal_relative *f, gal_ctx *ctx)
{
    const gal_inspection *types = &f->inspection.types;
    while (f->n > 2 && !types->odd && types->count < PLACES_FOR_PARITY && !gal_stopped(ctx))
        gal_kinspect(&f->inspection, types->count + 1, f->K, ctx);
    bool even = f->n == 1;
    if (f->n > 2 && !types->odd)
    {
        gal_kpoly *discriminant = gal_kpolys_new(1);
        gal_kpoly_euclid((gal_euclid){.discriminant = discriminant}, f->product, f->K, ctx);
        even = !gal_stopped(ctx) && gal_is_square_in(f->K, discriminant, NULL, ctx);
        gal_kpolys_free(discriminant, 1);
    }
    gal_answer_giant(answer, f->n, even);
    if (f->n > 2)
        gal_explain(ctx, "The cycle types show that the group contains A%d. %s.", f->n,
                    types->odd ? "One of them is odd"
                    : even     ? "The discriminant is a square in K"
                               : "The discriminant is no square in K");
    gal_explain(ctx, "So the group is %s, of order %Z.", answer->name.data, answer->order);
}

/* ---- The descent ---- */

/* What lasts from one try of the descent to the next. */
typedef struct
{
    gal_relative *f;
    gal_ctx *ctx;
    ulong prime; /* at which the systems are known */
    gal_partitions *systems;
    int patience;
    gal_caution caution;
} campaign;

/* A field that turns out to be primitive gets a place that suits such groups. */
static void find_systems(campaign *c)
{
    gal_relative *f = c->f;
    gal_ksite_purpose purpose = c->patience > 0 ? GAL_FOR_COSETS : GAL_FOR_DESCENT;
    bool known = gal_inspection_is_primitive(&f->inspection.types);
    if (!gal_choose_site(f, purpose, PLACES_A_RESTART * c->patience, c->ctx) ||
        f->site->place->p == c->prime)
        return;
    for (int i = 0; i < f->count; i++)
    {
        gal_partitions_clear(c->systems + i);
        gal_relative_systems(c->systems + i, f, i, c->ctx);
    }
    if (c->prime == 0)
        tell_subfields(c->systems, f->count, c->ctx);
    if (!known && gal_inspection_is_primitive(&f->inspection.types) && f->n > 16)
        gal_choose_site(f, purpose, 0, c->ctx);
    c->prime = f->site->place->p;
}

/* Returns false if the descent must start again, with more patience or more caution. */
static bool descend(gal_answer *answer, campaign *c, bool to_the_end)
{
    gal_relative *f = c->f;
    gal_group start;
    gal_wreath_product(&start, c->systems, f->count);
    gal_relative_judge judge = {0};
    gal_descent *descent = &judge.z.descent;
    gal_descent_init(descent, &start, &GAL_ONE_ROW(gal_perms, f->site->roots.frobenius, f->n),
                     c->ctx);
    descent->patience = c->patience;
    descent->caution = c->caution;
    gal_relative_judge_init(&judge, f);
    gal_kummer_overgroup(&judge.z);
    gal_descent_run(answer, descent, to_the_end);
    bool done = !descent->restart && !descent->doubted;
    c->patience += descent->restart;
    c->caution += descent->doubted;
    answer->prime = c->prime;
    gal_relative_judge_clear(&judge);
    return done;
}

static void run_campaign(gal_answer *answer, gal_relative *f, bool to_the_end, gal_ctx *ctx)
{
    campaign c = {f, ctx, .systems = GAL_NEW(gal_partitions, f->count)};
    for (bool done = false; !done;)
    {
        find_systems(&c);
        done = ctx->status != GAL_OK || descend(answer, &c, to_the_end);
    }
    for (int i = 0; i < f->count; i++)
        gal_partitions_clear(c.systems + i);
    flint_free(c.systems);
}

static void set_degrees(gal_normal *normal, const gal_relative *f)
{
    normal->count = f->count;
    normal->original = gal_polys_new(f->count);
    normal->factor = gal_polys_new(f->count);
    for (int i = 0; i < f->count; i++)
        fmpz_poly_set_coeff_ui(normal->factor + i, gal_kpoly_degree(f->factor + i, f->K), 1);
}

gal_status gal_relative_group(gal_answer *answer, gal_relative *f, bool to_the_end, gal_ctx *ctx)
{
    const gal_inspection *types = &f->inspection.types;
    set_degrees(&answer->normal, f);
    if (ctx->bound)
        ctx->bound->degree = f->n;
    for (int i = 0; i < f->count; i++)
    {
        gal_kinspection *own = gal_factor_inspection(f, i);
        int n = own->types.n;
        if (!own->types.giant)
            gal_kinspect(own, 4 + n, f->K, ctx);
        if (!own->types.giant && gal_inspection_is_primitive(&own->types) && f->count == 1)
            gal_kinspect(own, n > 11 ? 5 * n : 4 + 2 * n, f->K, ctx);
    }
    tell_polynomial(f, ctx);
    if (types->giant)
        answer_giant(answer, f, ctx);
    else if (f->n > GAL_MOST_DESCENT_DEGREE)
        gal_fail(ctx, GAL_ELIMIT,
                 "above degree %d, only symmetric and alternating groups are found",
                 GAL_MOST_DESCENT_DEGREE);
    else
        run_campaign(answer, f, to_the_end, ctx);
    return ctx->status;
}

gal_status gal_relative_proved_group(gal_answer *answer, gal_relative *f, gal_ctx *ctx)
{
    gal_proof_mode mode = ctx->proof;
    if (gal_relative_group(answer, f, true, ctx) != GAL_OK || answer->proved ||
        mode != GAL_PROOF_DEFAULT)
        return ctx->status;
    if (ctx->progress)
        ctx->progress(ctx->user, "proving the group");
    gal_answer_clear(answer);
    gal_answer_init(answer);
    ctx->proof = GAL_PROOF_ALWAYS;
    gal_relative_group(answer, f, true, ctx);
    ctx->proof = mode;
    return ctx->status;
}
