/* name-structure.c: naming a permutation group from its orbits, blocks and derived series.

   Where a transitive group can be described in several ways, the simplest text wins, so that its
   name does not depend on how its points are numbered. */
#include "groups/names/name-parts.h"

/* The derived series competes with the blocks in groups of order up to 2 to this power, and
   replaces them in groups with more block systems than this. */
#define SERIES_LOG_ORDER 16.5
#define MOST_SYSTEMS 400

/* A derived subgroup needs a chain without a known order, which is too dear in larger groups. */
#define DEAR_LOG_ORDER 256

static gal_text name_part(const gal_group *group, const gal_blob *table)
{
    int number = 0;
    gal_ctx quiet;
    gal_ctx_init(&quiet);
    if (group->n <= GAL_NAMES_DEGREE)
        gal_label(&number, group, &quiet);
    return gal_name_of(group, number, table);
}

/* The same, releasing the group. */
static gal_text name_and_clear(gal_group *group, const gal_blob *table)
{
    gal_text name = name_part(group, table);
    gal_group_clear(group);
    return name;
}

/* ---- The derived series ---- */

/* Lists the factors of the derived series. The perfect residual must be smaller than the group,
   unless its name is given. */
static gal_text name_series(const gal_group *group, gal_text residual, const gal_blob *table)
{
    gal_group derived;
    gal_derived_subgroup(&derived, group);
    gal_text name;
    if (gal_same_order(derived.log_order, group->log_order))
        name = residual.data != NULL ? residual : name_part(group, table);
    else if (derived.levels == 0)
        name = gal_name_abelian(group, NULL);
    else
        name = gal_name_extension(name_series(&derived, residual, table),
                                  gal_name_abelian(group, &derived),
                                  gal_known_to_split(&derived, group));
    gal_group_clear(&derived);
    return name;
}

static bool is_perfect(const gal_group *group)
{
    gal_group derived;
    gal_derived_subgroup(&derived, group);
    bool perfect = gal_same_order(derived.log_order, group->log_order);
    gal_group_clear(&derived);
    return perfect;
}

/* ---- Intransitive groups ---- */

/* Divides the points into one orbit and the rest, either of which may come first. Initialises the
   action on the first part, and that of its kernel on the second, numbered as in sequence. */
static void divide(gal_group *action, gal_group *kernel, gal_pt *sequence, const gal_group *group,
                   const gal_pt *orbit, int chosen, bool orbit_first)
{
    int n = group->n;
    int count = 0;
    for (int x = 0, last = n; x < n; x++)
        sequence[(orbit[x] == chosen) == orbit_first ? count++ : --last] = (gal_pt)x;
    gal_group chain;
    gal_group_rebase(&chain, group, sequence);
    gal_group_section(action, &chain, 0, count);
    gal_group_section(kernel, &chain, count, n - count);
    gal_group_clear(&chain);
}

/* The name if the group acts faithfully without an orbit, or splits off its action on that orbit as
   a direct factor. */
static gal_text name_without_orbit(const gal_group *group, const gal_pt *orbit, int chosen,
                                   const gal_blob *table)
{
    gal_group rest;
    gal_group kernel;
    gal_pt sequence[group->n];
    divide(&rest, &kernel, sequence, group, orbit, chosen, false);
    int count = rest.n;
    /* The action on the orbit is a direct factor if the kernel on the rest induces all of it. */
    gal_pt position[group->n];
    gal_pt induced[group->n];
    gal_perm_inverse(position, sequence, group->n);
    bool direct = true;
    for (int i = 0; i < group->gens.count && direct; i++)
    {
        for (int x = 0; x < kernel.n; x++)
            induced[x] =
                (gal_pt)(position[gal_perms_at(&group->gens, i)[sequence[count + x]]] - count);
        direct = gal_group_contains(&kernel, induced);
    }
    gal_text name = {0};
    if (kernel.levels == 0 || direct)
        name = name_part(&rest, table);
    if (kernel.levels > 0 && direct)
        name = gal_name_product(name, name_part(&kernel, table), 1);
    gal_group_clear(&rest);
    gal_group_clear(&kernel);
    return name;
}

/* The name as the kernel on an orbit, extended by the action on it. */
static gal_text name_over_orbit(const gal_group *group, const gal_pt *orbit, int chosen,
                                const gal_blob *table)
{
    gal_group action;
    gal_group kernel;
    gal_pt sequence[group->n];
    divide(&action, &kernel, sequence, group, orbit, chosen, true);
    gal_text name = name_and_clear(&action, table);
    if (kernel.levels > 0)
        name = gal_name_extension(name_part(&kernel, table), name, false);
    gal_group_clear(&kernel);
    return name;
}

static gal_text name_intransitive(const gal_group *group, const gal_blob *table)
{
    int n = group->n;
    gal_pt orbit[n];
    int orbits = gal_orbits(orbit, &group->gens);
    int *length = GAL_NEW(int, orbits);
    for (int x = 0; x < n; x++)
        length[orbit[x]]++;
    bool fixes = false;
    for (int x = 0; x < n; x++)
        if (length[orbit[x]] == 1)
        {
            orbit[x] = (gal_pt)orbits;
            fixes = true;
        }
    gal_text name = {0};
    if (fixes)
        name = name_without_orbit(group, orbit, orbits, table);
    for (int size = n; size > 1 && name.data == NULL; size--)
        for (int i = 0; i < orbits && name.data == NULL; i++)
            if (length[i] == size)
                name = name_without_orbit(group, orbit, i, table);
    flint_free(length);
    if (name.data != NULL)
        return name;
    return group->log_order > DEAR_LOG_ORDER || is_perfect(group)
               ? name_over_orbit(group, orbit, 0, table)
               : name_series(group, name, table);
}

/* ---- Primitive groups ---- */

static gal_text name_primitive(const gal_group *group, const gal_blob *table)
{
    gal_group part;
    gal_text name = gal_name_translations(group);
    if (name.data != NULL)
    {
        gal_group_section(&part, group, 1, group->n - 1);
        return gal_name_extension(name, name_and_clear(&part, table), true);
    }
    gal_perfect_residual(&part, group);
    name = gal_name_almost_simple(group, &part);
    if (name.data == NULL)
        name = name_series(group, part.levels > 0 ? gal_name_socle(&part) : name, table);
    gal_group_clear(&part);
    return name;
}

/* ---- Imprimitive groups ---- */

typedef struct
{
    const gal_pt *system;
    gal_group chain; /* on the blocks, then the points */
    gal_group top, kernel;
    gal_text name; /* of top, once it is needed */
} quotient;

static void quotient_init(quotient *q, const gal_perms *gens, const fmpz_t order,
                          const gal_pt *system)
{
    int n = gens->n;
    gal_perms top;
    gal_block_action(&top, gens, system);
    gal_perms both = gal_perms_empty(top.n + n);
    for (int i = 0; i < gens->count; i++)
    {
        gal_pt *row = gal_perms_push(&both, NULL);
        gal_perm_set(row, gal_perms_at(&top, i), top.n);
        for (int x = 0; x < n; x++)
            row[top.n + x] = (gal_pt)(top.n + gal_perms_at(gens, i)[x]);
    }
    *q = (quotient){.system = system};
    gal_group_generate(&q->chain, &both, NULL, order);
    gal_group_section(&q->top, &q->chain, 0, top.n);
    gal_group_section(&q->kernel, &q->chain, top.n, n);
    gal_perms_clear(&top);
    gal_perms_clear(&both);
}

static void quotient_clear(quotient *q)
{
    gal_group_clear(&q->chain);
    gal_group_clear(&q->top);
    gal_group_clear(&q->kernel);
    gal_text_clear(&q->name);
}

static gal_text name_top(quotient *q, const gal_blob *table)
{
    if (q->name.data == NULL)
        q->name = name_part(&q->top, table);
    gal_text copy = {0};
    gal_text_append(&copy, q->name.data, q->name.length);
    return copy;
}

/* The group is a wreath product if its kernel is the whole m-th power of a block's group. */
static gal_text name_wreath(quotient *q, const gal_blob *table)
{
    int m = q->top.n;
    int n = q->kernel.n;
    gal_text name = {0};
    if (q->kernel.levels < m)
        return name;
    gal_pt sequence[m + n];
    sequence[0] = 0;
    for (int x = 1, first = 1, last = m + n; x < m + n; x++)
        sequence[x >= m && q->system[x - m] == 0 ? first++ : --last] = (gal_pt)x;
    gal_group chain;
    gal_group local;
    gal_group_rebase(&chain, &q->chain, sequence);
    gal_group_section(&local, &chain, 1, n / m);
    if (gal_same_order(local.log_order * m, q->kernel.log_order))
        name = gal_name_wreath(name_part(&local, table), name_top(q, table), m,
                               gal_group_is_abelian(&q->top));
    gal_group_clear(&local);
    gal_group_clear(&chain);
    return name;
}

/* If a block of each system meets a block of the other in at most one point, the group embeds in
   the product of its two actions. */
static bool is_product(const quotient *a, const quotient *b)
{
    if (a->kernel.levels == 0 || !gal_same_order(a->top.log_order, b->kernel.log_order) ||
        !gal_same_order(b->top.log_order, a->kernel.log_order))
        return false;
    fmpz_t top;
    fmpz_t kernel;
    fmpz_init(top);
    fmpz_init(kernel);
    gal_group_order(top, &a->top);
    gal_group_order(kernel, &b->kernel);
    bool product = fmpz_equal(top, kernel);
    for (int x = 1; x < a->kernel.n && product; x++)
        product = a->system[x] != 0 || b->system[x] != 0;
    fmpz_clear(top);
    fmpz_clear(kernel);
    return product;
}

/* The simplest name as a smaller faithful action, a wreath product or a direct product. */
static gal_text name_exactly(quotient *list, int count, const gal_blob *table)
{
    gal_text name = {0};
    for (int i = 0; i < count; i++)
    {
        if (list[i].kernel.levels == 0)
            name = gal_name_simpler(name, name_top(&list[i], table));
        name = gal_name_simpler(name, name_wreath(&list[i], table));
        for (int j = 0; j < i; j++)
            if (is_product(&list[i], &list[j]))
                name = gal_name_simpler(name, gal_name_product(name_top(&list[i], table),
                                                               name_top(&list[j], table), 1));
    }
    return name;
}

/* The simplest name as an extension of a kernel: of the abelian ones, or if there is none, of those
   of the smallest blocks. */
static gal_text name_as_extension(const gal_group *group, quotient *list, int count,
                                  const gal_blob *table)
{
    gal_text name = {0};
    for (int pass = 0; pass < 2 && name.data == NULL; pass++)
        for (int i = 0; i < count; i++)
        {
            const gal_group *kernel = &list[i].kernel;
            if (pass == 0 ? !gal_group_is_abelian(kernel) : list[i].top.n < list[count - 1].top.n)
                continue;
            gal_text extension =
                gal_name_extension(name_part(kernel, table), name_top(&list[i], table),
                                   gal_known_to_split(kernel, group));
            name = gal_name_simpler(name, extension);
        }
    return name;
}

static gal_text name_imprimitive(const gal_group *group, const gal_perms *gens,
                                 const gal_partitions *systems, const gal_blob *table)
{
    if (systems->count > MOST_SYSTEMS && !is_perfect(group))
        return name_series(group, (gal_text){0}, table);
    int count = systems->count;
    quotient *list = GAL_NEW(quotient, count);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, group);
    for (int i = 0; i < count; i++)
        quotient_init(&list[i], gens, order, gal_partitions_at(systems, i));
    gal_text name = name_exactly(list, count, table);
    if (name.data == NULL)
    {
        name = name_as_extension(group, list, count, table);
        if (group->log_order < SERIES_LOG_ORDER && !is_perfect(group))
            name = gal_name_simpler(name, name_series(group, (gal_text){0}, table));
    }
    for (int i = 0; i < count; i++)
        quotient_clear(&list[i]);
    flint_free(list);
    fmpz_clear(order);
    return name;
}

/* ---- Any group ---- */

/* Customary names that no rule here finds. */
static gal_text name_by_custom(int n, int number)
{
    static const struct
    {
        int n, number;
        const char *name;
    } custom[] = {{6, 4, "A4"},           {6, 7, "S4"},           {6, 8, "S4"},
                  {6, 9, "S3^2"},         {8, 7, "OD16"},         {8, 8, "SD16"},
                  {8, 12, "SL(2,3)"},     {8, 23, "GL(2,3)"},     {8, 48, "AGL(3,2)"},
                  {9, 6, "C9:C3"},        {9, 7, "He3"},          {9, 23, "ASL(2,3)"},
                  {9, 26, "AGL(2,3)"},    {16, 60, "SL(2,3):C2"}, {16, 715, "SL(2,7)"},
                  {16, 1906, "AGL(4,2)"}, {21, 91, "PGL(3,4)"},   {21, 103, "PGammaL(3,4)"},
                  {24, 201, "SL(2,5)"},   {24, 1353, "GL(2,5)"}};
    for (size_t i = 0; i < sizeof custom / sizeof *custom; i++)
        if (custom[i].n == n && custom[i].number == number)
            return gal_name_format("%s", custom[i].name);
    return (gal_text){0};
}

gal_text gal_name_by_structure(const gal_group *group, int number, const gal_blob *table)
{
    int n = group->n;
    if (group->levels == 0)
        return gal_name_format("C1");
    if (gal_group_is_abelian(group))
        return gal_name_abelian(group, NULL);
    if (group->level[0]->length < n)
        return name_intransitive(group, table);
    gal_text name = name_by_custom(n, number);
    if (gal_group_is_giant(group))
        gal_giant_name(&name, n, gal_group_is_even(group));
    if (name.data == NULL)
        name = gal_name_metacyclic(group);
    if (name.data != NULL)
        return name;

    gal_perms gens;
    gal_partitions systems;
    gal_group_few_generators(&gens, group);
    gal_block_systems(&systems, &gens);
    name = systems.count == 0 ? name_primitive(group, table)
                              : name_imprimitive(group, &gens, &systems, table);
    gal_partitions_clear(&systems);
    gal_perms_clear(&gens);
    return name;
}
