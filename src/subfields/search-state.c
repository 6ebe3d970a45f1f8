/* search-state.c: the state of a search: the subfields known, and the block sizes still in doubt.
 */
#include <math.h>

#include "subfields/search.h"

/* A sharp bound for the roots pays above this degree, for roots of at most about so many bits. */
#define SMALL_DEGREE 24
#define SMALL_ROOT_BITS 12

double gal_norm_bits(const fmpz_poly_t f)
{
    fmpz_t sum;
    fmpz_init(sum);
    for (slong i = 0; i < f->length; i++)
        if (fmpz_sgn(f->coeffs + i) < 0)
            fmpz_sub(sum, sum, f->coeffs + i);
        else
            fmpz_add(sum, sum, f->coeffs + i);
    double bits = (double)fmpz_bits(sum);
    fmpz_clear(sum);
    return bits;
}

/* By Fujiwara's bound. */
double gal_rough_root_bits(const fmpz_poly_t g)
{
    slong n = fmpz_poly_degree(g);
    double lead = (double)fmpz_bits(g->coeffs + n) - 1;
    double bits = -1;
    for (slong i = 0; i < n; i++)
        bits = fmax(bits, ((double)fmpz_bits(g->coeffs + i) - lead) / (double)(n - i));
    return bits + 1.001;
}

static void set_polynomial(gal_search *search, const fmpz_poly_t f)
{
    const fmpz *lead = f->coeffs + search->n;
    search->f = search->model.f = f;
    search->lead_bits = fmpz_is_one(lead) ? 0 : (double)fmpz_bits(lead);
    search->norm_bits = gal_norm_bits(f);
    bool sharp = fmpz_is_one(lead) && search->n > SMALL_DEGREE &&
                 search->norm_bits < SMALL_ROOT_BITS * search->n;
    search->root_bits = sharp ? gal_root_bits(f) : gal_rough_root_bits(f);
    fmpz_poly_derivative(search->derivative, f);
}

void gal_search_init(gal_search *search, gal_inspection *inspection, gal_ctx *ctx)
{
    int n = inspection->n;
    *search = (gal_search){.model.monic = inspection->f,
                           .n = n,
                           .automorphisms = gal_perms_empty(n),
                           .inspection = inspection,
                           .ctx = ctx,
                           .random = ctx->seed,
                           .systems = gal_partitions_empty(n)};
    fmpz_poly_init(search->derivative);
    set_polynomial(search, inspection->f);
    gal_closure_init(&search->closure, n);
    search->wanted = GAL_NEW(bool, n + 1);
    search->open = GAL_NEW(bool, n + 1);
    search->most = GAL_NEW(double, n + 1);
    search->pair = GAL_NEW(gal_pair_state, n);
    for (int size = 2; size < n; size++)
    {
        search->wanted[size] = true;
        search->open[size] = inspection->block_size[size];
        search->most[size] = HUGE_VAL;
    }
}

void gal_search_clear(gal_search *search)
{
    for (int i = 0; i < search->systems.count; i++)
        gal_element_clear(&search->known[i].generator);
    if (search->site != search->home)
        gal_site_free(search->site);
    gal_site_free(search->home);
    gal_partitions_clear(&search->systems);
    gal_closure_clear(&search->closure);
    gal_perms_clear(&search->automorphisms);
    fmpz_poly_clear(search->derivative);
    flint_free(search->known);
    flint_free(search->wanted);
    flint_free(search->open);
    flint_free(search->most);
    flint_free(search->pair);
}

void gal_search_use_model(gal_search *search, const gal_model *model)
{
    search->model = *model;
    search->inspection->shorter = model->f;
    set_polynomial(search, model->f);
}

void gal_search_offer_input(gal_search *search, const gal_normal *normal, int factor)
{
    if (normal && !fmpz_is_one(normal->scale) &&
        2 * gal_norm_bits(normal->original + factor) + FLINT_BITS < search->norm_bits)
        gal_search_use_model(search, &(gal_model){search->model.monic, normal->original + factor,
                                                  normal->scale, normal->shift, normal->stretch});
}

void gal_search_use_monic(gal_search *search)
{
    if (search->f == search->model.monic)
        return;
    set_polynomial(search, search->model.monic);
    if (search->site)
        gal_site_use_monic(search->site);
    if (search->home)
        gal_site_use_monic(search->home);
    for (int i = 0; i < search->systems.count; i++)
        fmpz_poly_zero(search->known[i].generator.denominator);
}

bool gal_search_name_generators(gal_search *search)
{
    for (int i = 0; i < search->systems.count; i++)
    {
        gal_element *generator = &search->known[i].generator;
        if (fmpz_poly_is_zero(generator->denominator) &&
            !gal_embed(generator, gal_partitions_at(&search->systems, i), false, search))
        {
            gal_fail(search->ctx, GAL_EINTERNAL, "a block system has no subfield");
            return false;
        }
    }
    return true;
}

bool gal_search_move(gal_search *search, ulong p)
{
    if (search->site && search->site->roots->p == p)
        return true;
    if (gal_stopped(search->ctx) || !gal_search_name_generators(search))
        return false;
    if (search->site != search->home)
        gal_site_free(search->site);
    bool home = search->home && search->home->roots->p == p;
    search->site = home ? search->home : gal_site_new(&search->model, NULL, p);
    gal_detail(search->ctx, "subfields: roots of degree %d at the prime %lu, in %d cycles",
               search->site->d, p, search->site->cycles);
    search->closure.current = false;
    search->automorphisms.count = 0;
    memset(search->pair, 0, (size_t)search->n * sizeof *search->pair);
    for (int i = 0; i < search->systems.count; i++)
        if (!gal_partition_of(gal_partitions_at(&search->systems, i), &search->known[i].generator,
                              search->known[i].degree, search->site, search->ctx))
            return false;
    return true;
}

void gal_search_add(gal_search *search, const gal_partition *partition,
                    const gal_element *generator)
{
    int count = search->systems.count;
    for (int i = 0; i < count; i++)
        if (!memcmp(partition, gal_partitions_at(&search->systems, i),
                    (size_t)search->n * sizeof(gal_pt)))
            return;
    search->known = GAL_RESIZE(gal_known, search->known, count + 1);
    gal_known *known = search->known + count;
    *known = (gal_known){.degree = gal_partition_classes(partition, search->n)};
    gal_element_init(&known->generator);
    if (generator)
    {
        fmpz_poly_set(known->generator.numerator, generator->numerator);
        fmpz_poly_set(known->generator.denominator, generator->denominator);
    }
    gal_detail(search->ctx, "subfields: the field of degree %d has one of degree %d", search->n,
               known->degree);
    gal_partitions_push(&search->systems, partition);
    gal_bound_by_systems(search->ctx->bound, &search->systems);
    search->closure.current = false;
}

/* A single wreath product has only its own block system. */
bool gal_search_knows(gal_search *search, const gal_partition *partition)
{
    if (search->systems.count >= 2)
        return gal_preserves(&gal_search_group(search)->gens, partition);
    return search->systems.count == 1 &&
           !memcmp(partition, search->systems.data, (size_t)search->n * sizeof(gal_pt));
}

bool gal_search_propose(gal_search *search, const gal_partition *partition)
{
    int n = search->n;
    int size = gal_block_size(partition, n);
    if (size == 0)
        return false;
    if (size == 1 || size == n || gal_search_knows(search, partition))
        return true;
    gal_perms frobenius = {.n = n, .count = 1, .data = search->site->roots->frobenius};
    if (!search->open[size] || !gal_preserves(&frobenius, partition))
        return false;
    gal_element generator;
    gal_element_init(&generator);
    bool proved = gal_embed(&generator, partition, true, search);
    if (proved)
        gal_search_add(search, partition, &generator);
    gal_element_clear(&generator);
    return proved;
}

/* ---- Block sizes ---- */

/* A block system is determined by its block through any one root. */
static void count_new_types(gal_search *search)
{
    const gal_inspection *inspection = search->inspection;
    for (; search->types_counted < inspection->count; search->types_counted++)
    {
        const gal_cycle_type *type = inspection->type + search->types_counted;
        bool is_new = gal_inspection_is_new(inspection, search->types_counted);
        for (int size = 2; is_new && 2 * size <= search->n; size++)
            if (search->open[size])
                search->most[size] = fmin(search->most[size], gal_count_blocks(type, size));
    }
}

/* Counts block systems of W by their size; not all of them, if there may be very many. */
static void count_known(int *count, gal_search *search)
{
    int n = search->n;
    memset(count, 0, (size_t)(n + 1) * sizeof *count);
    gal_partitions all = gal_partitions_empty(n);
    const gal_partitions *systems = &search->systems;
    if (systems->count >= 2)
    {
        const gal_closure *closure = gal_search_closure(search);
        systems = &closure->principal.rows;
        if (systems->count <= 16)
        {
            gal_closure_systems(&all, closure);
            systems = &all;
        }
    }
    for (int i = 0; i < systems->count; i++)
        count[n / gal_partition_classes(gal_partitions_at(systems, i), n)]++;
    gal_partitions_clear(&all);
}

void gal_search_close_sizes(gal_search *search)
{
    for (int size = 2; size < search->n; size++)
        search->open[size] &= search->inspection->block_size[size];
    count_new_types(search);
    int known[search->n + 1];
    count_known(known, search);
    for (int size = 2; size < search->n; size++)
        search->open[size] &= known[size] < search->most[size];
}

bool gal_search_is_over(gal_search *search)
{
    for (int size = 2; 2 * size <= search->n; size++)
        if (gal_search_seeks(search, size))
            return gal_stopped(search->ctx);
    return true;
}

void gal_search_finish(gal_search *search)
{
    memset(search->open, 0, (size_t)(search->n + 1) * sizeof *search->open);
}
