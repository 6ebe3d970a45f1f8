/* methods.c: the choice of a prime, and each method on its own. */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "subfields/search.h"

/* The share of the estimated work that may go into looking for a better prime. */
#define INSPECTION_SHARE 0.2

double gal_search_choose_site(gal_search *search, gal_estimate estimate, void *user)
{
    gal_inspection *inspection = search->inspection;
    double best = HUGE_VAL;
    ulong p = 0;
    if (search->site && (ulong)search->site->d % search->site->roots->p != 0)
    {
        gal_pt length[search->n];
        gal_cycle_type type = gal_current_type(length, search);
        best = estimate(search, &type, user);
        p = type.p;
    }
    for (int seen = 0, last_new = 0;;)
    {
        for (; seen < inspection->count; seen++)
        {
            const gal_cycle_type *type = inspection->type + seen;
            bool is_new = gal_inspection_is_new(inspection, seen);
            last_new = is_new ? seen : last_new;
            /* The model may have barred the first prime of this type. */
            if (!is_new && (isfinite(best) || search->f == search->model.monic))
                continue;
            if (gal_cost_of_site(search, type) >= best)
                continue;
            double cost = estimate(search, type, user);
            p = cost < best ? type->p : p;
            best = fmin(best, cost);
        }
        /* Where no type has been new for long, there is hardly a better one to find. */
        double share =
            inspection->count > 20 + 2 * last_new ? INSPECTION_SHARE / 20 : INSPECTION_SHARE;
        bool enough = inspection->count * gal_cost_of_prime(search) > share * best ||
                      inspection->count > 200 * search->n;
        if (enough && isfinite(best))
            return gal_search_move(search, p) ? best : 0;
        gal_inspect(inspection, 4 + inspection->count / 4, search->ctx);
        gal_search_close_sizes(search);
        if (gal_search_is_over(search))
            return 0;
    }
}

bool gal_type_suits_lll(const gal_cycle_type *type)
{
    return type->length[0] == 1 && type->p >> GAL_KERNEL_PRIME_BITS == 0;
}

/* ---- Galois-generating subfields (Algorithm 29) ---- */

static double estimate_generating(const gal_search *search, const gal_cycle_type *type, void *user)
{
    (void)user;
    if (!gal_type_suits_lll(type))
        return HUGE_VAL;
    return gal_cost_of_site(search, type) + gal_cost_of_principal(search) * sqrt(type->cycles);
}

static void run_generating(gal_search *search)
{
    if (gal_search_choose_site(search, estimate_generating, NULL) == 0)
        return;
    for (int known = -1; !gal_search_is_over(search);)
    {
        if (search->systems.count > known)
        {
            gal_search_close_sizes(search);
            gal_search_compare_orders(search);
        }
        known = search->systems.count;
        gal_lattice_test(search);
        if (!gal_search_is_over(search))
            gal_search_principal(search, gal_next_open_pair(search));
    }
}

/* ---- One block size at a time ---- */

static double estimate_blocks(const gal_search *search, const gal_cycle_type *type, void *size)
{
    double walk = gal_cost_of_walk(type, *(const int *)size);
    return gal_cost_of_site(search, type) + fmin(walk, 1e30 * type->cycles);
}

static double estimate_dixon(const gal_search *search, const gal_cycle_type *type, void *size)
{
    if (!gal_type_suits_lll(type))
        return HUGE_VAL;
    double blocks = gal_count_blocks(type, *(const int *)size);
    return gal_cost_of_site(search, type) + 200 * fmin(blocks, 1e30);
}

static void run_by_sizes(gal_search *search, bool dixon)
{
    bool sizes[search->n + 1];
    for (int size = 2; 2 * size <= search->n && !gal_search_is_over(search); size++)
    {
        if (!gal_search_seeks(search, size) ||
            gal_search_choose_site(search, dixon ? estimate_dixon : estimate_blocks, &size) == 0 ||
            !gal_search_seeks(search, size))
            continue;
        for (int k = 0; k <= search->n; k++)
            sizes[k] = k == size;
        if (dixon)
            gal_search_dixon(search, size);
        else
            gal_search_blocks(search, sizes, HUGE_VAL);
        gal_search_close_sizes(search);
    }
}

void gal_search_run(gal_search *search, gal_subfield_method method)
{
    if (gal_search_is_over(search))
        return;
    if (method == GAL_METHOD_AUTO)
        gal_search_automatically(search);
    else if (method == GAL_METHOD_GENERATING)
        run_generating(search);
    else
        run_by_sizes(search, method == GAL_METHOD_DIXON);
}

gal_status gal_field_systems(gal_partitions *systems, gal_perms *regular,
                             const gal_input_field *field, gal_roots *roots, gal_ctx *ctx)
{
    gal_inspection *inspection = field->inspection;
    *systems = gal_partitions_empty(inspection->n);
    *regular = gal_perms_empty(inspection->n);
    bool primitive = inspection->n < 4 || gal_inspection_is_primitive(inspection);
    if (primitive && (inspection->n < GAL_LEAST_NORMAL_DEGREE ||
                      !fmpz_equal_si(inspection->divisor, inspection->n)))
        return ctx->status;
    /* Lattice reduction needs small primes, which the caller may have skipped. */
    gal_inspection small = {0};
    if (inspection->next_prime >> (GAL_KERNEL_PRIME_BITS - 2) != 0)
    {
        gal_inspection_init(&small, inspection->f, true);
        inspection = &small;
    }
    gal_search search;
    gal_search_init(&search, inspection, ctx);
    gal_search_offer_input(&search, field->normal, field->factor);
    search.site = search.home = gal_site_new(&search.model, roots, roots->p);
    if (primitive)
        gal_search_normal(&search);
    else
        gal_search_run(&search, GAL_METHOD_AUTO);
    if (ctx->status == GAL_OK && gal_search_move(&search, roots->p))
        gal_partitions_append(systems, &search.systems);
    if (ctx->status == GAL_OK && search.automorphisms.count > 0)
        gal_regular_group(regular, &search);
    gal_search_clear(&search);
    gal_inspection_clear(&small);
    return ctx->status;
}

gal_status gal_field_move_systems(gal_partitions *systems, const gal_input_field *field,
                                  gal_roots *from, gal_roots *to, gal_ctx *ctx)
{
    if (systems->count == 0 || from->p == to->p)
        return ctx->status;
    gal_text *account = ctx->explain;
    ctx->explain = NULL;
    gal_search search;
    gal_search_init(&search, field->inspection, ctx);
    gal_search_offer_input(&search, field->normal, field->factor);
    search.site = gal_site_new(&search.model, from, from->p);
    search.home = gal_site_new(&search.model, to, to->p);
    for (int i = 0; i < systems->count; i++)
        gal_search_add(&search, gal_partitions_at(systems, i), NULL);
    systems->count = 0;
    if (gal_search_move(&search, to->p))
        gal_partitions_append(systems, &search.systems);
    gal_search_clear(&search);
    ctx->explain = account;
    return ctx->status;
}

gal_status gal_generating_systems(gal_partitions *systems, gal_inspection *inspection,
                                  gal_roots *roots, gal_ctx *ctx)
{
    gal_perms regular;
    gal_field_systems(systems, &regular, &(gal_input_field){.inspection = inspection}, roots, ctx);
    gal_perms_clear(&regular);
    return ctx->status;
}

gal_status gal_move_systems(gal_partitions *systems, gal_inspection *inspection, gal_roots *from,
                            gal_roots *to, gal_ctx *ctx)
{
    return gal_field_move_systems(systems, &(gal_input_field){.inspection = inspection}, from, to,
                                  ctx);
}
