/* driver.c: the order in which the descent refines its tower (Elsenhans and Klueners, Algorithm 42,
   and then the roots themselves). */
#include "descent/driver.h"

/* Up to this degree, the details show the starting group with its discriminants settled. */
#define MOST_SHOWN_DEGREE 47

void gal_wreath_product(gal_group *group, const gal_partitions *systems, int orbits)
{
    int n = 0;
    for (int i = 0; i < orbits; i++)
        n += systems[i].n;
    gal_perms gens = gal_perms_empty(n);
    fmpz_t order;
    fmpz_t part;
    fmpz_init_set_ui(order, 1);
    fmpz_init(part);
    for (int i = 0, first = 0; i < orbits; first += systems[i++].n)
    {
        gal_perms local;
        gal_wreath_intersection(&local, part, systems + i);
        fmpz_mul(order, order, part);
        /* nauty finds the generators of the deepest stabilisers first. */
        for (int j = local.count - 1; j >= 0; j--)
            gal_push_shifted(&gens, gal_perms_at(&local, j), local.n, first);
        gal_perms_clear(&local);
    }
    gal_group_generate(group, &gens, NULL, order);
    fmpz_clear(part);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

void gal_descent_init(gal_descent *descent, gal_group *group, const gal_perms *passengers,
                      gal_ctx *ctx)
{
    *descent = (gal_descent){.ctx = ctx, .n = group->n};
    descent->orbit = GAL_NEW(gal_pt, group->n);
    descent->orbits = gal_orbits(descent->orbit, &group->gens);
    gal_tower_init(&descent->tower, group, passengers);
    descent->tower.ctx = ctx;
}

void gal_descent_clear(gal_descent *descent)
{
    for (int i = 0; i < descent->characters; i++)
        gal_circuit_clear(descent->character + i);
    flint_free(descent->character);
    gal_perms_clear(&descent->overgroup);
    fmpz_clear(descent->overgroup_order);
    flint_free(descent->joined);
    flint_free(descent->orbit);
    gal_text_clear(&descent->open);
    gal_text_clear(&descent->account.reason);
    gal_text_clear(&descent->account.roots);
    fmpz_clear(descent->account.order);
    gal_deferred_clear(descent);
    gal_tower_clear(&descent->tower);
}

static void forget_block(gal_descent *descent, bool active)
{
    gal_multisets_clear(&descent->local.block);
    memset(&descent->local, 0, sizeof descent->local);
    descent->local.active = active;
}

/* Objects within a block of roots inherit an exact action from it. So whichever bundle is about to
   be used, the group on that block is decided, unless it was and has not changed since. */
static bool on_bundle(void *user, const gal_bundle *bundle)
{
    gal_descent *descent = user;
    if (!descent->local.active || descent->local.giant)
        return false;
    gal_multisets *block = &descent->local.block;
    if (block->count == 0)
    {
        *block = gal_multisets_empty(bundle->frames.n);
        gal_multisets_push(block, bundle->frames.data);
    }
    gal_bundle own;
    bool other = bundle->frames.data[0] != block->data[0];
    if (other)
    {
        gal_bundle_init(&own, &descent->tower, block->data, block->n);
        bundle = &own;
    }
    else if (gal_has_product_action(&bundle->local))
    {
        /* A primitive group on a product is transitive on the coordinates and primitive on each. So
           the values of one coordinate take the place of the block. */
        forget_block(descent, true);
        return false;
    }
    bool changed = !gal_same_order(bundle->local.log_order, descent->local.log_order) &&
                   gal_decide_local(descent, bundle);
    if (!changed)
    {
        descent->local.log_order = bundle->local.log_order;
        descent->local.giant = gal_group_is_giant(&bundle->local);
    }
    if (other)
        gal_bundle_clear(&own);
    return changed || descent->restart || descent->ctx->status != GAL_OK;
}

static void on_step(void *user, const gal_step *step)
{
    if (step->kind == GAL_STEP_ABELIAN)
        gal_decide_abelian(user, step);
    else
        gal_decide_links(user, step);
}

/* A group whose order is the known divisor is the Galois group. */
static bool is_over(void *user)
{
    gal_descent *descent = user;
    if (descent->restart || gal_stopped(descent->ctx))
        return true;
    const fmpz *divisor = descent->judge->inspect(descent->self, -1, 0)->divisor;
    return gal_same_order(descent->tower.group.log_order, fmpz_dlog(divisor) / 0.6931471805599453);
}

static void refine(gal_descent *descent, int point, bool of_roots)
{
    descent->local.active = of_roots;
    gal_tower_refine(&descent->tower, point, &(gal_visitor){on_bundle, on_step, is_over, descent});
    forget_block(descent, false);
}

/* Initialises the block of the orbit's first root, as an object. */
static void first_block(gal_multisets *block, const gal_pt *system, int size, int first)
{
    *block = gal_multisets_empty(size / gal_partition_classes(system, size));
    gal_pt *point = gal_multisets_push(block, NULL);
    for (int x = 0; x < size; x++)
        if (system[x] == 0)
            *point++ = (gal_pt)(first + x);
}

/* The kernel is normal, so if it fixes one block it fixes all. */
static bool kernel_moves(const gal_tower *tower, const gal_pt *system, int first)
{
    for (int i = 0; i < tower->gens.count; i++)
        if (gal_tower_in_kernel(tower, i) &&
            system[gal_perms_at(&tower->gens, i)[first] - first] != 0)
            return true;
    return false;
}

/* Settles the square root of the discriminant of a set of roots, and of its images. */
static void refine_discriminant(gal_descent *descent, const gal_pt *points, int count)
{
    gal_multisets pairs = gal_multisets_empty(2);
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++)
            gal_multisets_push(&pairs, (gal_pt[]){points[j], points[i]});
    if (count > 1 && !is_over(descent))
        refine(descent, gal_tower_add_family(&descent->tower, GAL_OBJECT_ORIENTATION, &pairs),
               false);
    gal_multisets_clear(&pairs);
}

/* Steps 4 and 10 of Algorithm 42: the discriminant of the field, and the relative discriminant over
   a unique maximal subfield. The steps on the roots would settle both anyway. */
static void refine_discriminants(gal_descent *descent, const gal_partitions *systems, int first)
{
    int size = systems->n;
    gal_pt roots[size + 1];
    for (int x = 0; x < size; x++)
        roots[x] = (gal_pt)(first + x);
    refine_discriminant(descent, roots, size);
    if (systems->count == 0)
        return;
    gal_multisets block;
    first_block(&block, gal_partitions_at(systems, systems->count - 1), size, first);
    bool unique = block.n > 2;
    for (int i = 0; i < systems->count; i++)
        unique = unique && gal_partitions_at(systems, i)[block.data[1] - first] == 0;
    if (unique)
        refine_discriminant(descent, block.data, block.n);
    gal_multisets_clear(&block);
}

/* Settles the groups of the subfields of one orbit, by rising degree. */
static void refine_subfields(gal_descent *descent, int first, int size, bool with_discriminants)
{
    gal_tower *tower = &descent->tower;
    if (is_over(descent))
        return;
    gal_perms gens = gal_perms_empty(size);
    for (int i = 0; i < tower->gens.count; i++)
    {
        gal_pt *g = gal_perms_push(&gens, NULL);
        for (int x = 0; x < size; x++)
            g[x] = (gal_pt)(gal_perms_at(&tower->gens, i)[first + x] - first);
    }
    gal_partitions systems;
    gal_block_systems(&systems, &gens);
    for (int i = 0; i < systems.count; i++)
    {
        if (!kernel_moves(tower, gal_partitions_at(&systems, i), first) || is_over(descent))
            continue;
        gal_multisets block;
        first_block(&block, gal_partitions_at(&systems, i), size, first);
        gal_detail(descent->ctx, "subfield of degree %d", size / block.n);
        refine(descent, gal_tower_add_family(tower, GAL_OBJECT_SET, &block), true);
        gal_multisets_clear(&block);
    }
    if (with_discriminants)
        refine_discriminants(descent, &systems, first);
    gal_partitions_clear(&systems);
    gal_perms_clear(&gens);
}

void gal_descent_run(gal_answer *answer, gal_descent *descent, bool to_the_end)
{
    gal_group_order(answer->wreath_order, &descent->tower.group);
    gal_descent_note_bound(descent);
    gal_descent_detail_group(descent, "wreath intersection");
    gal_tell_start(descent);
    if (descent->overgroup.count > 0)
    {
        gal_pt roots[descent->n + 1];
        gal_perm_identity(roots, descent->n);
        gal_detail(descent->ctx, "step: the roots differ by roots of unity");
        gal_tower_restrict(&descent->tower, roots, &descent->overgroup, descent->overgroup_order,
                           descent->ctx);
        gal_descent_shrank(descent);
    }
    if (to_the_end)
        gal_decide_automorphisms(descent);
    for (int first = 0, size = 0; first < descent->n; first += size)
    {
        size = 1;
        while (first + size < descent->n && descent->orbit[first + size] == descent->orbit[first])
            size++;
        refine_subfields(descent, first, size,
                         !to_the_end ||
                             (gal_wants_details(descent->ctx) && size <= MOST_SHOWN_DEGREE));
        if (descent->orbits == 1 && size <= MOST_SHOWN_DEGREE)
            gal_descent_detail_group(descent, "starting group");
        if (to_the_end)
            refine(descent, first, true);
    }
    if (!descent->restart)
        gal_descent_settle(descent);
    if (descent->restart || descent->doubted)
    {
        gal_explain(descent->ctx,
                    descent->restart
                        ? "This prime leaves too many cases to try, so the descent starts again "
                          "with another."
                        : "An assumption could not be confirmed, so the descent starts again.");
        return;
    }
    if (descent->ctx->status != GAL_OK)
        return;
    gal_descent_describe(answer, descent);
    (to_the_end ? gal_tell_end : gal_tell_starting_group)(descent, answer);
}
