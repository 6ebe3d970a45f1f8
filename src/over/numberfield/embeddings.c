/* embeddings.c: subfields, embeddings and fixed fields over K, as polynomials.

   An integer of the field of f with the conjugates c_i at the roots r_i is H(x) / f'(x), where H is
   the sum of the c_i f(x) / (x - r_i). So H is integral and short, and is found by rounding. */
#include <math.h>

#include "over/numberfield/places.h"
#include <flint/fmpz_vec.h>

/* The field of one irreducible factor. */
typedef struct
{
    gal_relative *whole;
    const gal_kpoly *f;
    gal_values roots;
    gal_kdivisor divisor;
    gal_kpoly inverse[1]; /* of f' modulo f; 0 until it is needed */
    gal_ctx *ctx;
} root_field;

static void root_field_init(root_field *L, gal_relative *f, int i, gal_ctx *ctx)
{
    *L = (root_field){f, f->factor + i, gal_root_values(f, i), .ctx = ctx};
    gal_kdivisor_init(&L->divisor, L->f, f->K);
    fmpq_poly_init(L->inverse);
}

static void root_field_clear(root_field *L)
{
    fmpq_poly_clear(L->inverse);
    gal_kdivisor_clear(&L->divisor);
    flint_free(L->roots.frobenius);
}

static bool defines_field(const gal_relative *f, gal_ctx *ctx)
{
    if (f->count > 1 || f->repeated)
        gal_fail(ctx, GAL_EINPUT,
                 "the polynomial is reducible over the base, so it defines no field; it has a "
                 "factor of degree %ld",
                 gal_kpoly_degree(f->factor, f->K));
    return ctx->status == GAL_OK;
}

/* ---- Elements ---- */

typedef struct
{
    const mp_limb_t *value;
    const gal_pt *choice; /* by root */
} conjugates;

static void conjugate_at(mp_limb_t *out, int root, const gal_ring *ring, void *user)
{
    const conjugates *c = user;
    mpn_copyi(out, c->value + c->choice[root] * ring->size, ring->size);
}

/* The bits of H, for an element of so many bits. */
static double numerator_bits(const root_field *L, double bits)
{
    double n = L->roots.count;
    return bits + log2(n) + fmin(gal_kpoly_bits(L->f, L->whole->K), n * (L->roots.bits + 1));
}

static void interpolate(gal_kpoly *h, root_field *L, conjugates c, double bits,
                        const gal_lift *lift)
{
    gal_place *place = L->roots.site->place;
    fmpz_poly_struct *residue = gal_polys_new(2);
    gal_interpolation task = {
        gal_values_at(&L->roots, lift), L->roots.frobenius, L->roots.count, 1, conjugate_at, &c};
    if (gal_ring_interpolate(residue, &task, &lift->ring, L->ctx) != GAL_OK ||
        !gal_place_round(h, residue + 1, lift->ring.k, numerator_bits(L, bits), place))
        gal_fail(L->ctx, GAL_EINTERNAL, "internal error: an element is not over the base");
    gal_polys_free(residue, 2);
    if (L->inverse->length == 0 && !gal_stopped(L->ctx))
        gal_kpoly_euclid((gal_euclid){.inverse = L->inverse}, L->f, place->K, L->ctx);
    gal_kpoly_mul(h, h, L->inverse, place->K);
    gal_kpoly_reduce(NULL, h, &L->divisor);
}

/* Fails unless g(h) is 0 modulo f. By baby steps and giant steps (Paterson and Stockmeyer). */
static void check_root(const gal_kpoly *g, const gal_kpoly *h, root_field *L)
{
    const gal_number_field *K = L->whole->K;
    int degree = (int)gal_kpoly_degree(g, K), steps = 1;
    while ((steps + 1) * (steps + 1) <= degree + 1)
        steps++;
    gal_kpoly *power = gal_kpolys_new(steps + 3), *value = power + steps + 1, *c = value + 1;
    fmpq_poly_one(power);
    for (int i = 1; i <= steps && !gal_stopped(L->ctx); i++)
    {
        gal_kpoly_mul(power + i, power + i - 1, h, K);
        gal_kpoly_reduce(NULL, power + i, &L->divisor);
    }
    for (int i = degree; i >= 0 && !gal_stopped(L->ctx); i--)
    {
        if (i % steps == steps - 1)
        {
            gal_kpoly_mul(value, value, power + steps, K);
            gal_kpoly_reduce(NULL, value, &L->divisor);
        }
        gal_kpoly_coefficient(c, g, i, K);
        gal_kpoly_mul(c, c, power + i % steps, K);
        fmpq_poly_add(value, value, c);
    }
    if (value->length > 0)
        gal_fail(L->ctx, GAL_EINTERNAL, "internal error: an embedding is no root");
    gal_kpolys_free(power, steps + 3);
}

/* ---- Subfields ---- */

/* A sum of equal terms over a block is a multiple of its size. Divides h, and the roots of g, by as
   much of that as leaves no new denominator. */
static void shorten_generator(gal_kpoly *g, gal_kpoly *h, int size, const gal_number_field *K)
{
    fmpz_t factor;
    fmpz_t power;
    gal_kpoly shorter[1];
    fmpz_init(factor);
    fmpz_init_set_ui(power, (ulong)size);
    fmpq_poly_init(shorter);
    _fmpz_vec_content(factor, h->coeffs, h->length);
    fmpz_gcd(factor, factor, power);
    fmpz_pow_ui(power, factor, (ulong)gal_kpoly_degree(g, K));
    fmpq_poly_set_fmpz(shorter, factor);
    gal_kpoly_rescale(shorter, g, shorter, K);
    fmpq_poly_scalar_div_fmpz(shorter, shorter, power);
    if (fmpz_equal(shorter->den, g->den))
    {
        fmpq_poly_swap(g, shorter);
        fmpq_poly_scalar_div_fmpz(h, h, factor);
    }
    fmpq_poly_clear(shorter);
    fmpz_clear(power);
    fmpz_clear(factor);
}

/* The generator takes a value on each block, and these differ. */
static void describe_subfield(gal_kpoly *g, gal_kpoly *h, root_field *L,
                              const gal_partition *system)
{
    gal_set_nodes nodes;
    gal_multisets blocks;
    gal_ksite *site = L->roots.site;
    if (!gal_block_nodes(&nodes, &blocks, &L->roots, system))
    {
        gal_fail(L->ctx, GAL_EINTERNAL, "internal error: Frobenius moves a block system");
        return;
    }
    gal_set_nodes_separate(&nodes);
    double bits = gal_set_nodes_bits(&nodes), of_g = gal_resolvent_bits(blocks.count, bits);
    const gal_lift *lift = gal_ksite_lift(site, fmax(of_g, numerator_bits(L, bits)), 0);
    if (lift)
    {
        mp_limb_t *node = gal_set_nodes_at(&nodes, lift);
        fmpz_poly_t residue;
        fmpz_poly_init(residue);
        if (gal_ring_product(residue, node, nodes.frobenius, blocks.count, &lift->ring, L->ctx) ||
            !gal_place_round(g, residue, lift->ring.k, of_g, site->place))
            gal_fail(L->ctx, GAL_EINTERNAL, "internal error: a subfield is not over the base");
        else
        {
            interpolate(h, L, (conjugates){node, system}, bits, lift);
            shorten_generator(g, h, blocks.n, L->whole->K);
            check_root(g, h, L);
            gal_kpoly_rescale(h, h, L->whole->scale, L->whole->K);
        }
        fmpz_poly_clear(residue);
        flint_free(node);
    }
    flint_free(nodes.frobenius);
    gal_multisets_clear(&blocks);
}

/* Replaces Galois-generating systems by all. */
static void complete_systems(gal_partitions *systems)
{
    gal_perms gens;
    fmpz_t order;
    fmpz_init(order);
    gal_wreath_intersection(&gens, order, systems);
    gal_partitions_clear(systems);
    gal_block_systems(systems, &gens);
    gal_perms_clear(&gens);
    fmpz_clear(order);
}

static void list_subfields(gal_relative_subfields *list, gal_relative *f,
                           const gal_partitions *systems, int wanted, gal_ctx *ctx)
{
    gal_subfields *lattice = &list->lattice;
    lattice->field = GAL_NEW(gal_subfield, systems->count);
    lattice->prime = f->site->place->p;
    for (int degree = 2; degree < f->n; degree++)
        for (int i = 0; i < systems->count && f->n % degree == 0; i++)
        {
            const gal_partition *system = gal_partitions_at(systems, i);
            if (gal_partition_classes(system, f->n) != degree || (wanted && degree != wanted))
                continue;
            gal_subfield *field = lattice->field + lattice->count++;
            field->degree = degree;
            gal_perm_set(field->blocks = GAL_NEW(gal_pt, f->n), system, f->n);
        }
    list->polynomial = gal_kpolys_new(lattice->count);
    list->embedding = gal_kpolys_new(lattice->count);
    root_field L;
    root_field_init(&L, f, 0, ctx);
    for (int i = 0; i < lattice->count && !gal_stopped(ctx); i++)
        describe_subfield(list->polynomial + i, list->embedding + i, &L, lattice->field[i].blocks);
    root_field_clear(&L);
}

gal_status gal_relative_subfields_init(gal_relative_subfields *list, gal_relative *f,
                                       const gal_subfield_options *options, gal_ctx *ctx)
{
    *list = (gal_relative_subfields){.lattice.n = f->n};
    if (!defines_field(f, ctx))
        return ctx->status;
    const gal_inspection *types = &f->inspection.types;
    while (!gal_inspection_is_primitive(types) && types->count < 4 + f->n && !gal_stopped(ctx))
        gal_kinspect(&f->inspection, types->count + 1, f->K, ctx);
    if (gal_inspection_is_primitive(types))
    {
        gal_explain(ctx, "No system of blocks fits the degree and the cycle types.");
        return ctx->status;
    }
    if (!gal_choose_site(f, GAL_FOR_BLOCKS, 0, ctx))
        return ctx->status;
    gal_partitions systems;
    list->lattice.lll_calls = gal_relative_systems(&systems, f, 0, ctx);
    gal_explain(ctx,
                "The orbits on pairs of roots give %d Galois-generating subfields over the base.",
                systems.count);
    if (systems.count > 1 && !options->generating && ctx->status == GAL_OK)
        complete_systems(&systems);
    if (systems.count > 0 && ctx->status == GAL_OK)
        list_subfields(list, f, &systems, options->degree, ctx);
    gal_partitions_clear(&systems);
    return ctx->status;
}

void gal_relative_subfields_clear(gal_relative_subfields *list)
{
    for (int i = 0; i < list->lattice.count; i++)
        flint_free(list->lattice.field[i].blocks);
    flint_free(list->lattice.field);
    gal_kpolys_free(list->polynomial, list->lattice.count);
    gal_kpolys_free(list->embedding, list->lattice.count);
}

/* ---- Embeddings: maps from the roots of f to those of g that commute with the group ---- */

static bool find_map(gal_pt *map, const root_field *L, const gal_perms *gens, int target)
{
    int n = L->roots.count, first = L->roots.first;
    gal_pt queue[n + 1];
    memset(map, 0xff, (size_t)n * sizeof *map);
    map[queue[0] = 0] = (gal_pt)target;
    for (int next = 0, known = 1; next < known; next++)
        for (int i = 0; i < gens->count; i++)
        {
            const gal_perm *g = gal_perms_at(gens, i);
            int x = g[first + queue[next]] - first, image = g[map[queue[next]]];
            if (map[x] == GAL_MAX_POINTS)
                map[queue[known++] = (gal_pt)x] = (gal_pt)image;
            else if (map[x] != image)
                return false;
        }
    return true;
}

static gal_kpoly *new_image(gal_relative_roots *list)
{
    list->image = GAL_RESIZE(gal_kpoly, list->image, list->count + 1);
    fmpq_poly_init(list->image + list->count);
    return list->image + list->count++;
}

/* The roots of one factor in the field. */
static void add_roots(gal_relative_roots *list, root_field *L, const gal_perms *gens, int factor)
{
    gal_relative *f = L->whole;
    gal_values targets = gal_root_values(f, factor);
    gal_kpoly *inverse = gal_kpolys_new(1);
    gal_kpoly_invert(inverse, f->scale, f->K);
    gal_pt map[L->roots.count + 1];
    for (int target = targets.first; target < targets.first + targets.count; target++)
    {
        if (!find_map(map, L, gens, target))
            continue;
        const gal_lift *lift = gal_ksite_lift(f->site, numerator_bits(L, f->root_bits), 0);
        if (!lift)
            break;
        gal_kpoly *h = new_image(list);
        if (target == L->roots.first && L->roots.count > 1)
            fmpq_poly_set_coeff_ui(h, f->K->m, 1);
        else
        {
            interpolate(h, L, (conjugates){lift->root, map}, f->root_bits, lift);
            check_root(f->factor + factor, h, L);
        }
        gal_kpoly_rescale(h, h, f->scale, f->K);
        gal_kpoly_mul(h, h, inverse, f->K);
    }
    gal_kpolys_free(inverse, 1);
    flint_free(targets.frobenius);
}

/* The field is that of factor `own`, whose roots count only if they are those of g too. */
static void roots_by_group(gal_relative_roots *list, gal_relative *f, int own, bool with_own,
                           gal_ctx *ctx)
{
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_relative_proved_group(&answer, f, ctx) == GAL_OK && !answer.proved)
        gal_fail(ctx, GAL_ELIMIT, "the group is not proved: %s", answer.open.data);
    if (ctx->status == GAL_OK && (f->site || gal_choose_site(f, GAL_FOR_ARITHMETIC, 0, ctx)))
    {
        root_field L;
        root_field_init(&L, f, own, ctx);
        for (int i = 0; i < f->count; i++)
            if (i != own || with_own)
                add_roots(list, &L, &answer.gens, i);
        root_field_clear(&L);
    }
    gal_answer_clear(&answer);
}

/* The automorphisms act freely on the roots in the cycles of any one length. */
static bool has_no_automorphism(gal_relative *f, gal_ctx *ctx)
{
    const gal_inspection *types = &f->inspection.types;
    ulong most = (ulong)f->n;
    for (int i = 0; i < 4 + f->n && most > 1; i++)
    {
        gal_kinspect(&f->inspection, i + 1, f->K, ctx);
        for (int j = 0; i < types->count && j < types->type[i].cycles; j++)
        {
            const gal_pt *length = types->type[i].length;
            ulong points = length[j];
            for (; j + 1 < types->type[i].cycles && length[j + 1] == length[j]; j++)
                points += length[j];
            most = n_gcd(most, points);
        }
    }
    return most == 1 && f->n > 1;
}

static void embed(gal_relative_roots *list, const gal_kpoly *g, const gal_relative *f, gal_ctx *ctx)
{
    gal_number_field *K = f->K;
    gal_kpoly *monic = gal_kpolys_new(2), *other = monic + 1;
    gal_relative_factor(monic, f, 0);
    gal_kdivisor divisor;
    gal_kdivisor_init(&divisor, monic, K);
    fmpq_poly_set(other, g);
    gal_kpoly_reduce(NULL, other, &divisor);
    gal_kdivisor_clear(&divisor);
    bool divides = other->length == 0;
    fmpq_poly_set(other, g);
    if (!divides)
        gal_kpoly_mul(other, other, monic, K);
    gal_relative joint;
    gal_relative_init(&joint, other, K, ctx);
    for (int i = 0; i < joint.count && ctx->status == GAL_OK; i++)
    {
        gal_relative_factor(other, &joint, i);
        if (fmpq_poly_equal(other, monic))
            roots_by_group(list, &joint, i, divides, ctx);
    }
    list->isomorphic = list->count > 0 && gal_kpoly_degree(g, K) == f->n &&
                       joint.count == 2 - divides && !joint.repeated;
    gal_relative_clear(&joint);
    gal_kpolys_free(monic, 2);
}

gal_status gal_relative_embeddings(gal_relative_roots *list, const gal_kpoly *g, gal_relative *f,
                                   gal_ctx *ctx)
{
    *list = (gal_relative_roots){0};
    if (!defines_field(f, ctx))
        return ctx->status;
    if (g)
        embed(list, g, f, ctx);
    else if (has_no_automorphism(f, ctx))
    {
        gal_explain(ctx, "The cycle types leave room for no automorphism but the identity.");
        fmpq_poly_set_coeff_ui(new_image(list), f->K->m, 1);
    }
    else
        roots_by_group(list, f, 0, true, ctx);
    return ctx->status;
}

/* ---- Fixed fields ---- */

gal_status gal_relative_fixed_field(gal_kpoly *out, gal_relative *f, const gal_group *group,
                                    const gal_group *subgroup, gal_ctx *ctx)
{
    if (!f->site && !gal_choose_site(f, GAL_FOR_ARITHMETIC, 0, ctx))
        return ctx->status;
    gal_splitting s = {*group, f->site->roots, f->root_bits, .base = &f->site->ring};
    fmpz_poly_t residue;
    fmpz_poly_init(residue);
    fmpq_poly_zero(out);
    if (gal_fixed_field(residue, &s, subgroup, ctx) == GAL_OK && !s.lift)
        fmpq_poly_set_coeff_ui(out, f->K->m, 1);
    else if (ctx->status == GAL_OK &&
             !gal_place_round(out, residue, s.lift->ring.k, s.field_bits, f->site->place))
        gal_fail(ctx, GAL_EINTERNAL, "internal error: a fixed field is not over the base");
    fmpz_poly_clear(residue);
    return ctx->status;
}
