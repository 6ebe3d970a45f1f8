/* make-steps.c: generates or checks the table of the stored descent.

   Usage: make-steps write|check FILE

   The groups are found from the top, as transitive maximal subgroups of those found before. */
#include <math.h>
#include <stdio.h>

#include "descent/stored-table.h"
#include "tools/invariant-search.h"
#include "tools/table-file.h"

#define MOST_LABELS 50
#define MOST_STEPS 32

/* From this degree on, the primitive groups have too many cosets to list. */
#define NO_PRIMITIVE_FROM 10

/* A certificate is kept if its resolvent takes at most this share of the precision of the norm. */
#define CERTIFICATE_SHARE 0.5
#define TYPICAL_SUM_BITS 5

typedef struct
{
    int label;
    double cost;
    size_t offset;
} step_entry;

typedef struct
{
    int n;
    gal_ctx *ctx;
    gal_text *table;
    gal_group group[MOST_LABELS + 1]; /* by label; n is 0 until it is found */
} degree;

static void put(gal_text *table, uint64_t value, int bytes)
{
    for (int i = 0; i < bytes; i++)
        gal_text_append(table, &(char){(char)(value >> 8 * i)}, 1);
}

/* Makes an entry of a list of offsets point to the end of the table. */
static void point_here(gal_text *table, size_t entry)
{
    for (size_t i = 0; i < 4; i++)
        table->data[entry + i] = (char)(table->length >> 8 * i);
}

static void put_perm(gal_text *table, const gal_perm *g, int n)
{
    for (int x = 0; x < n; x++)
        put(table, g[x], 1);
}

/* ---- Groups ---- */

/* Returns its label, and keeps a copy if it is the first with that. */
static int enter(degree *d, const gal_group *group)
{
    int label = 0;
    gal_label(&label, group, d->ctx);
    if (d->group[label].n == 0)
        gal_group_rebase(d->group + label, group, NULL);
    return label;
}

/* Completes the images from a point on, so that they conjugate the generators into the group. */
static bool find_conjugator(gal_perm *by, int point, const gal_perms *gens, const gal_group *group)
{
    int n = group->n;
    gal_perm conjugate[GAL_MOST_STORED_DEGREE];
    for (int i = 0; point == n && i < gens->count; i++)
    {
        gal_perm_conjugate(conjugate, gal_perms_at(gens, i), by, n);
        if (!gal_group_contains(group, conjugate))
            return false;
    }
    for (int other = point; other < n; other++)
    {
        gal_pt kept = by[point];
        by[point] = by[other];
        by[other] = kept;
        if (find_conjugator(by, point + 1, gens, group))
            return true;
        by[other] = by[point];
        by[point] = kept;
    }
    return point == n;
}

/* The cycle types of the elements that end in g, and have any transversal elements before it from
   the levels that are left. */
static uint64_t cycle_types(const gal_group *group, int level, const gal_perm *g)
{
    gal_pt next[GAL_MOST_STORED_DEGREE];
    if (level == group->levels)
        return UINT64_C(1) << gal_stored_type(group->n, next,
                                              gal_perm_cycle_type(next, g, group->n));
    uint64_t types = 0;
    for (int i = 0; i < group->level[level]->length; i++)
    {
        gal_perm_mul(next, gal_perms_at(&group->level[level]->forward, i), g, group->n);
        types |= cycle_types(group, level + 1, next);
    }
    return types;
}

/* ---- Steps ---- */

/* Initialises the shortest orbit of the group on sets that the subgroup splits, with the shortest
   part of it first, and returns the length of that; or 0 if none has at most `limit` sets. */
static int split_orbit(gal_unique_multisets *best, const gal_perms *group,
                       const gal_perms *subgroup, int limit)
{
    int terms = 0;
    *best = gal_unique_multisets_empty(0);
    for (unsigned mask = 1; mask < 1U << group->n; mask++)
    {
        gal_pt set[GAL_MOST_STORED_DEGREE];
        int size = 0;
        for (int x = 0; x < group->n; x++)
            if (mask >> x & 1)
                set[size++] = (gal_pt)x;
        gal_unique_multisets part = gal_unique_multisets_empty(size);
        gal_unique_multisets all = gal_unique_multisets_empty(size);
        if (2 * size <= group->n && gal_tuple_orbit(&all, group, set, limit) &&
            gal_tuple_orbit(&part, subgroup, set, all.rows.count - 1) &&
            (terms == 0 || all.rows.count < limit || part.rows.count < terms))
        {
            terms = part.rows.count;
            limit = all.rows.count;
            for (int i = 0; i < limit; i++)
                gal_unique_multisets_add(&part, gal_multisets_at(&all.rows, i));
            gal_unique_multisets worse = *best;
            *best = part;
            part = worse;
        }
        gal_unique_multisets_clear(&all);
        gal_unique_multisets_clear(&part);
    }
    return terms;
}

static void put_invariant(gal_text *table, const gal_circuit *invariant)
{
    put(table, (uint64_t)invariant->length, 2);
    for (const gal_instruction *i = invariant->code; i < invariant->code + invariant->length; i++)
        put_perm(table, (gal_pt[]){(gal_pt)i->op, (gal_pt)i->out, (gal_pt)i->a, (gal_pt)i->b}, 4);
}

static void put_certificate(gal_text *table, const gal_perms *group, const gal_perms *subgroup,
                            double norm_bits)
{
    gal_unique_multisets sets;
    int limit = (int)fmin(CERTIFICATE_SHARE * norm_bits / TYPICAL_SUM_BITS, UINT8_MAX);
    put(table, (uint64_t)split_orbit(&sets, group, subgroup, limit), 1);
    put(table, (uint64_t)sets.rows.count, 1);
    for (int i = 0; i < sets.rows.count; i++)
    {
        uint64_t mask = 0;
        for (int j = 0; j < sets.rows.n; j++)
            mask |= UINT64_C(1) << gal_multisets_at(&sets.rows, i)[j];
        put(table, mask, 2);
    }
    gal_unique_multisets_clear(&sets);
}

/* The work is done in the points of the stored subgroup, which `by` maps to those of the group. */
static step_entry put_step(degree *d, const gal_group *group, const gal_group *maximal)
{
    int n = d->n;
    step_entry step = {enter(d, maximal), .offset = d->table->length};
    const gal_group *subgroup = d->group + step.label;
    gal_perm by[GAL_MOST_STORED_DEGREE];
    gal_perm back[GAL_MOST_STORED_DEGREE];
    gal_perms fixers;
    gal_group_few_generators(&fixers, subgroup);
    gal_perm_identity(by, n);
    if (!find_conjugator(by, 1, &fixers, maximal))
        gal_fail(d->ctx, GAL_EINTERNAL, "two groups with one label are not conjugate");
    gal_perm_inverse(back, by, n);
    gal_perms movers = gal_perms_empty(n);
    for (int i = 0; i < group->gens.count; i++)
        gal_perm_conjugate(gal_perms_push(&movers, NULL), gal_perms_at(&group->gens, i), back, n);
    gal_unique_perms cosets;
    gal_cosets(&cosets, &movers, subgroup, UINT16_MAX);
    int index = cosets.rows.count;

    gal_circuit invariant;
    step.cost = index * search_invariant(&invariant, &fixers, &cosets.rows);
    put_invariant(d->table, &invariant);
    put_certificate(d->table, &movers, &fixers, index * (typical_bits(&invariant, n) + 2));

    /* A maximal subgroup is normal, or else its own normaliser. */
    bool normal = true;
    for (int i = 0; i < fixers.count; i++)
    {
        gal_perm_conjugate(back, gal_perms_at(&fixers, i), gal_perms_at(&cosets.rows, 1), n);
        normal = normal && gal_group_contains(subgroup, back);
    }
    put(d->table, normal ? 1 : (uint64_t)index, 2);
    for (int i = 0; i < (normal ? 1 : index); i++)
    {
        gal_perm_mul(back, gal_perms_at(&cosets.rows, i), by, n);
        put_perm(d->table, back, n);
    }
    gal_circuit_clear(&invariant);
    gal_unique_perms_clear(&cosets);
    gal_perms_clear(&movers);
    gal_perms_clear(&fixers);
    return step;
}

/* Writes the steps of a group, and lists them by rising cost. Where the block systems are known
   beforehand, a primitive group needs no step to an imprimitive one. */
static int put_steps(step_entry *steps, degree *d, const gal_group *group)
{
    gal_groups maximals;
    gal_transitive_maximals(&maximals, group, d->ctx);
    bool all = d->n < GAL_STORED_SYSTEMS_FROM || !gal_is_primitive(&group->gens);
    int count = 0;
    for (int i = 0; i < maximals.count; i++)
    {
        if (!all && !gal_is_primitive(&maximals.group[i].gens))
            continue;
        step_entry step = put_step(d, group, maximals.group + i);
        int place = count++;
        for (; place > 0 && steps[place - 1].cost > step.cost; place--)
            steps[place] = steps[place - 1];
        steps[place] = step;
    }
    gal_groups_clear(&maximals);
    return count;
}

static void put_group(degree *d, const gal_group *group, size_t entry)
{
    step_entry steps[MOST_STEPS];
    int count = put_steps(steps, d, group);
    point_here(d->table, entry);
    gal_perm identity[GAL_MOST_STORED_DEGREE];
    gal_perm_identity(identity, d->n);
    put(d->table, cycle_types(group, 0, identity), 8);
    put(d->table, (uint64_t)llround(exp2(group->log_order)), 4);
    put(d->table,
        (gal_group_is_even(group) ? GAL_STORED_EVEN : 0) |
            (gal_is_primitive(&group->gens) ? GAL_STORED_PRIMITIVE : 0) |
            (gal_group_is_solvable(group) ? GAL_STORED_SOLVABLE : 0),
        1);
    gal_perms gens;
    gal_group_few_generators(&gens, group);
    put(d->table, (uint64_t)gens.count, 1);
    put(d->table, (uint64_t)count, 1);
    put_perm(d->table, gens.data, gens.count * d->n);
    gal_perms_clear(&gens);
    for (int i = 0; i < count; i++)
    {
        put(d->table, (uint64_t)steps[i].label, 1);
        put(d->table, steps[i].offset, 4);
    }
}

/* ---- Degrees ---- */

/* The label of the group that keeps the runs of so many points, or 0 if it is no start. */
static int enter_top(degree *d, int size)
{
    int n = d->n;
    if (size == 1 || n % size != 0 || (size == n && n >= NO_PRIMITIVE_FROM))
        return 0;
    gal_partitions systems = gal_partitions_empty(n);
    gal_partition *system = gal_partitions_push(&systems, NULL);
    for (int x = 0; x < n; x++)
        system[x] = (gal_pt)(x / size);
    systems.count = size < n;
    gal_group top;
    gal_wreath_product(&top, &systems, 1);
    int label = enter(d, &top);
    gal_group_clear(&top);
    gal_partitions_clear(&systems);
    return label;
}

/* Labels rise with the order, so each group is found before its turn. */
static void put_degree(gal_text *table, int n, gal_ctx *ctx)
{
    degree d = {.n = n, .ctx = ctx, .table = table};
    for (int size = 1; size <= n; size++)
        put(table, (uint64_t)enter_top(&d, size), 1);
    size_t entries = table->length;
    for (int label = 1; label <= gal_label_count(n); label++)
        put(table, 0, 4);
    for (int label = gal_label_count(n); label > 0; label--)
        if (d.group[label].n > 0)
            put_group(&d, d.group + label, entries + 4 * (size_t)(label - 1));
    for (int label = 1; label <= gal_label_count(n); label++)
        if (d.group[label].n > 0)
            gal_group_clear(d.group + label);
}

int main(int argc, char **argv)
{
    if (argc != 3 || (strcmp(argv[1], "write") != 0 && strcmp(argv[1], "check") != 0))
    {
        (void)fprintf(stderr, "usage: make-steps write|check FILE\n");
        return 2;
    }
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_text table = {0};
    gal_write(&table, GAL_STEPS_HEADING);
    size_t entry = table.length;
    for (int n = GAL_LEAST_STORED_DEGREE; n <= GAL_MOST_STORED_DEGREE; n++)
        put(&table, 0, 4);
    for (int n = GAL_LEAST_STORED_DEGREE; n <= GAL_MOST_STORED_DEGREE; n++, entry += 4)
    {
        point_here(&table, entry);
        put_degree(&table, n, &ctx);
    }
    if (ctx.status == GAL_OK)
        (strcmp(argv[1], "write") == 0 ? write_file : check_file)(argv[2], &table, &ctx);
    if (ctx.status != GAL_OK)
        (void)fprintf(stderr, "make-steps: %s\n", ctx.message);
    gal_text_clear(&table);
    flint_cleanup();
    return ctx.status != GAL_OK;
}
