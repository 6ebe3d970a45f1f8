/* simple.c: recognising a simple group, and the maximal subgroups of the almost simple groups over
   it, from groupdata/simple.txt or, for alternating groups, by construction. */
#include <stdlib.h>
#include <zlib.h>

#include <flint/ulong_extras.h>

#include "groups/subgroups/maximal.h"

#define HEADING "galois simple groups 1\n"
#define CHECKSUM_LINE 13    /* "S ", ten digits and the end of the line */
#define LEAST_NATURAL 11    /* the smaller alternating groups are in the table */
#define WORDS 8             /* whose orders tell pairs of generators apart */
#define MOST_TRIES 20000000 /* the stored pairs are found in some hundreds */

extern const gal_blob gal_data_simple[];

void gal_push_joined(gal_perms *list, const gal_pt *a, int a_size, const gal_pt *b)
{
    gal_pt *g = gal_perms_push(list, NULL);
    gal_perm_set(g, a, a_size);
    for (int x = a_size; x < list->n; x++)
        g[x] = (gal_pt)(a_size + b[x - a_size]);
}

/* ---- The table: each line is a letter, an order and generators ---- */

static const char *first_line(gal_ctx *ctx)
{
    const char *text = (const char *)gal_data_simple->begin;
    size_t size = (size_t)(gal_data_simple->end - gal_data_simple->begin);
    if (size >= strlen(HEADING) + CHECKSUM_LINE && strncmp(text, HEADING, strlen(HEADING)) == 0 &&
        adler32(1, gal_data_simple->begin, (uInt)(size - CHECKSUM_LINE)) ==
            strtoul(text + size - CHECKSUM_LINE + 2, NULL, 10))
        return text + strlen(HEADING);
    gal_fail(ctx, GAL_EDATA, "the table of simple groups is damaged");
    return NULL;
}

static const char *next_line(const char *line)
{
    return strchr(line, '\n') + 1;
}

static ulong line_order(const char *line)
{
    return strtoul(line + 2, NULL, 10);
}

static void line_gens(gal_perms *gens, const char *line, int n, gal_ctx *ctx)
{
    const char *cycles = strchr(line, '(');
    gal_parse_cycles(gens, cycles, strcspn(cycles, "\n"), n, ctx);
}

/* ---- Recognition ---- */

/* Whether the orders of the words ab, abb, abbab, ... are the same in both pairs. */
static bool words_agree(const gal_perms *first, const gal_perms *second)
{
    static const char letters[WORDS][4] = {"ab", "b", "ab", "ab", "abb", "b", "ab", "abb"};
    gal_pt u[first->n + 1];
    gal_pt v[second->n + 1];
    gal_perm_identity(u, first->n);
    gal_perm_identity(v, second->n);
    for (int i = 0; i < WORDS; i++)
    {
        for (const char *letter = letters[i]; *letter; letter++)
        {
            gal_perm_mul(u, u, gal_perms_at(first, *letter - 'a'), first->n);
            gal_perm_mul(v, v, gal_perms_at(second, *letter - 'a'), second->n);
        }
        if (gal_perm_order(u, first->n) != gal_perm_order(v, second->n))
            return false;
    }
    return true;
}

/* The map between the pairs is a homomorphism if its graph is no larger than the standard group. */
static bool is_isomorphism(const gal_perms *standard, const gal_perms *pair, double log_order)
{
    gal_perms joined = gal_perms_empty(standard->n + pair->n);
    for (int k = 0; k < 2; k++)
        gal_push_joined(&joined, gal_perms_at(standard, k), standard->n, gal_perms_at(pair, k));
    gal_group graph;
    gal_group_generate(&graph, &joined, NULL, NULL);
    bool same = gal_same_order(graph.log_order, log_order);
    gal_group_clear(&graph);
    gal_perms_clear(&joined);
    return same;
}

/* Tries random pairs of elements that have the prime orders of the standard pair. */
static bool find_pair(gal_perms *pair, const gal_perms *standard, const gal_group *group, int tries)
{
    int n = group->n;
    uint64_t state = (uint64_t)tries;
    gal_pt g[n + 1];
    for (int k = 0, drawn = 0; drawn < tries;)
    {
        gal_group_random(g, group, &state);
        ulong wanted = gal_perm_order(gal_perms_at(standard, k), standard->n);
        ulong order = gal_perm_order(g, n);
        if (order % wanted != 0)
            continue;
        gal_perm_power(gal_perms_at(pair, k), g, order / wanted, n);
        k = 1 - k;
        if (++drawn > 1 && words_agree(standard, pair) &&
            is_isomorphism(standard, pair, group->log_order))
            return true;
    }
    return false;
}

/* Sets entry, gens and preimages. Two groups of the table share an order, so all entries of the
   order take turns. */
static void match_entry(gal_simple *simple, const gal_perms *gens, gal_ctx *ctx)
{
    const char *first = first_line(ctx);
    gal_group group;
    gal_group_generate(&group, gens, NULL, simple->order);
    gal_perms_push(&simple->preimages, NULL);
    gal_perms_push(&simple->preimages, NULL);
    bool listed = first != NULL;
    for (int tries = 64; listed && !simple->entry && tries < MOST_TRIES && !gal_stopped(ctx);
         tries *= 2)
    {
        listed = false;
        for (const char *line = first; *line != 'S' && !simple->entry; line = next_line(line))
        {
            if (*line != 'T' || !fmpz_equal_ui(simple->order, line_order(line)))
                continue;
            listed = true;
            gal_perms_clear(&simple->gens);
            line_gens(&simple->gens, line, 0, ctx);
            if (find_pair(&simple->preimages, &simple->gens, &group, tries))
                simple->entry = line;
        }
    }
    gal_group_clear(&group);
}

int gal_outer_class(const gal_simple *simple, const gal_perm *a)
{
    int n = simple->group.n;
    gal_pt quotient[n + 1];
    int i = 0;
    for (; i < simple->outer.count; i++)
    {
        gal_perm_inverse(quotient, gal_perms_at(&simple->outer, i), n);
        gal_perm_mul(quotient, quotient, a, n);
        if (gal_group_contains(&simple->group, quotient))
            break;
    }
    return i;
}

static void list_cosets(gal_simple *simple, const gal_perms *automorphisms)
{
    int n = automorphisms->n;
    gal_pt product[n + 1];
    simple->outer = gal_perms_empty(n);
    gal_perm_identity(gal_perms_push(&simple->outer, NULL), n);
    for (int i = 0; i < simple->outer.count; i++)
        for (int k = 0; k < automorphisms->count; k++)
        {
            gal_perm_mul(product, gal_perms_at(&simple->outer, i), gal_perms_at(automorphisms, k),
                         n);
            if (gal_outer_class(simple, product) == simple->outer.count)
                gal_perms_push(&simple->outer, product);
        }
}

static bool is_natural(const fmpz_t order, int n)
{
    fmpz_t half;
    fmpz_init(half);
    fmpz_fac_ui(half, (ulong)n);
    fmpz_fdiv_q_2exp(half, half, 1);
    bool natural = n >= LEAST_NATURAL && fmpz_equal(half, order);
    fmpz_clear(half);
    return natural;
}

gal_status gal_simple_init(gal_simple *simple, const gal_perms *gens, const fmpz_t order,
                           gal_ctx *ctx)
{
    *simple = (gal_simple){.gens.n = gens->n, .preimages.n = gens->n};
    fmpz_init_set(simple->order, order);
    gal_perms automorphisms = gal_perms_empty(gens->n);
    if (is_natural(order, gens->n))
    {
        gal_perms_append(&simple->gens, gens);
        gal_perms_append(&simple->preimages, gens);
        gal_pt *swap = gal_perms_push(&automorphisms, NULL);
        gal_perm_identity(swap, gens->n);
        swap[0] = 1;
        swap[1] = 0;
    }
    else
    {
        match_entry(simple, gens, ctx);
        if (!simple->entry)
            return gal_fail(ctx, GAL_ELIMIT,
                            "a simple composition factor on %d points is in no table", gens->n);
        line_gens(&automorphisms, next_line(simple->entry), simple->gens.n, ctx);
    }
    gal_group_generate(&simple->group, &simple->gens, NULL, order);
    list_cosets(simple, &automorphisms);
    gal_perms_clear(&automorphisms);
    return ctx->status;
}

void gal_simple_clear(gal_simple *simple)
{
    gal_group_clear(&simple->group);
    fmpz_clear(simple->order);
    gal_perms_clear(&simple->outer);
    gal_perms_clear(&simple->gens);
    gal_perms_clear(&simple->preimages);
}

/* ---- Subgroups of the automorphism group ---- */

/* The generators of the intersection with T are those of Schreier's lemma. */
void gal_split_init(gal_split *split, const gal_simple *simple, const gal_perms *gens)
{
    int n = simple->group.n;
    *split = (gal_split){1, gal_perms_empty(n), gal_perms_empty(n)};
    gal_perms_append(&split->member, &simple->outer);
    int queue[simple->outer.count + 1];
    gal_pt product[n + 1];
    gal_pt back[n + 1];
    queue[0] = 0;
    for (int i = 0, size = 1; i < size; i++)
        for (int k = 0; k < gens->count; k++)
        {
            gal_perm_mul(product, gal_perms_at(&split->member, queue[i]), gal_perms_at(gens, k), n);
            int class = gal_outer_class(simple, product);
            if (split->classes >> class & 1)
            {
                gal_perm_inverse(back, gal_perms_at(&split->member, class), n);
                gal_perm_mul(gal_perms_push(&split->inner, NULL), product, back, n);
                continue;
            }
            split->classes |= 1U << class;
            gal_perm_set(gal_perms_at(&split->member, class), product, n);
            queue[size++] = class;
        }
}

void gal_split_clear(gal_split *split)
{
    gal_perms_clear(&split->member);
    gal_perms_clear(&split->inner);
}

static void conjugated_gens(gal_perms *gens, const char *line, const gal_pt *by, int n,
                            gal_ctx *ctx)
{
    gal_pt g[n + 1];
    line_gens(gens, line, n, ctx);
    for (int k = 0; k < gens->count; k++)
    {
        gal_perm_conjugate(g, gal_perms_at(gens, k), by, n);
        gal_perm_set(gal_perms_at(gens, k), g, n);
    }
}

/* If the conjugate of the almost simple group on this line is the union of the given cosets,
   appends the conjugates of its maximal subgroups. */
static bool take_line(gal_groups *maximals, const gal_simple *simple, unsigned classes,
                      const char *line, const gal_pt *by, gal_ctx *ctx)
{
    gal_perms gens;
    gal_split split;
    conjugated_gens(&gens, line, by, simple->group.n, ctx);
    gal_split_init(&split, simple, &gens);
    bool same = split.classes == classes;
    gal_split_clear(&split);
    gal_perms_clear(&gens);
    while (same && *(line = next_line(line)) == 'M')
    {
        conjugated_gens(&gens, line, by, simple->group.n, ctx);
        gal_group_generate(gal_groups_push(maximals), &gens, NULL, NULL);
        gal_perms_clear(&gens);
    }
    return same;
}

/* Appends the group that gens generate or, with classes 1, its even part. Clears gens. */
static void push_within(gal_groups *maximals, const gal_simple *simple, unsigned classes,
                        gal_perms *gens, fmpz_t order)
{
    gal_split split;
    gal_split_init(&split, simple, gens);
    if (classes == 1)
        fmpz_fdiv_q_2exp(order, order, 1);
    gal_group_generate(gal_groups_push(maximals), classes == 1 ? &split.inner : gens, NULL, order);
    gal_split_clear(&split);
    gal_perms_clear(gens);
}

/* For n > 8 the stabilisers of a set of less than half the points, and of a partition into equal
   parts, are maximal in S_n and in A_n (Liebeck, Praeger and Saxl). */
static void push_stabilisers(gal_groups *maximals, const gal_simple *simple, unsigned classes)
{
    int n = simple->group.n;
    fmpz_t order;
    fmpz_init(order);
    for (int size = 1; 2 * size <= n; size++)
        for (int wreath = 2 * size == n; wreath <= (size > 1 && n % size == 0); wreath++)
        {
            gal_partitions system = gal_partitions_empty(n);
            gal_pt *part = gal_partitions_push(&system, NULL);
            for (int x = 0; x < n; x++)
                part[x] = (gal_pt)(wreath ? x / size : x >= size);
            gal_perms gens;
            gal_wreath_intersection(&gens, order, &system);
            push_within(maximals, simple, classes, &gens, order);
            gal_partitions_clear(&system);
        }
    fmpz_clear(order);
}

static void giant_maximals(gal_groups *maximals, const gal_simple *simple, unsigned classes,
                           gal_ctx *ctx)
{
    int n = simple->group.n;
    if (!(classes == 1 ? gal_primitive_even_tops(maximals, n, NULL, ctx)
                       : gal_primitive_tops(maximals, n, ctx)))
        gal_fail(ctx, GAL_ELIMIT, "the primitive groups of degree %d are in no table", n);
    int kept = 0;
    for (int i = 0; i < maximals->count; i++)
        if (classes == 1 || !gal_group_is_even(maximals->group + i))
            maximals->group[kept++] = maximals->group[i];
        else
            gal_group_clear(maximals->group + i);
    maximals->count = kept;
    push_stabilisers(maximals, simple, classes);
}

gal_status gal_almost_simple_maximals(gal_groups *maximals, const gal_simple *simple,
                                      unsigned classes, gal_ctx *ctx)
{
    *maximals = (gal_groups){0};
    if (!simple->entry)
    {
        giant_maximals(maximals, simple, classes, ctx);
        return ctx->status;
    }
    for (const char *line = next_line(simple->entry); *line != 'T' && *line != 'S';
         line = next_line(line))
        for (int i = 0; i < simple->outer.count && *line == 'A'; i++)
            if (take_line(maximals, simple, classes, line, gal_perms_at(&simple->outer, i), ctx))
                return ctx->status;
    return gal_fail(ctx, GAL_EINTERNAL, "an almost simple group is missing from its table");
}
