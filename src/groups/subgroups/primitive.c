/* primitive.c: the primitive groups and their primitive maximal subgroups, read from
   groupdata/primitive.bin. */
#include <zlib.h>

#include <flint/ulong_extras.h>

#include "groups/subgroups/primitive.h"

extern const gal_blob gal_data_primitive[];

#define MOST_DRAWS (1 << 24) /* the stored pairs are found in a few thousand draws at most */

/* One group, as pointers into the table. */
typedef struct
{
    int flags, gens, shapes, maximals;
    const char *order;
    const unsigned char *gen, *shape, *maximal, *pair;
} record;

typedef struct
{
    int n, count;
    record record[255];
} degree_table;

static uint32_t word_at(const unsigned char *bytes)
{
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* Steps over a count and that many items of the given size. */
static const unsigned char *take_items(const unsigned char **cursor, int *count, int size)
{
    const unsigned char *items = *cursor + 1;
    *count = **cursor;
    *cursor = items + (size_t)*count * size;
    return items;
}

static bool damaged(gal_ctx *ctx)
{
    gal_fail(ctx, GAL_EDATA, "the table of primitive groups is damaged");
    return false;
}

/* Returns false if the degree is not in the table, or after a failure. */
static bool read_degree(degree_table *table, int n, gal_ctx *ctx)
{
    const unsigned char *data = gal_data_primitive->begin;
    size_t size = (size_t)(gal_data_primitive->end - data);
    if (size <= GAL_PRIMITIVE_MAGIC_SIZE ||
        memcmp(data, GAL_PRIMITIVE_MAGIC, GAL_PRIMITIVE_MAGIC_SIZE) != 0)
        return damaged(ctx);
    int last = data[GAL_PRIMITIVE_MAGIC_SIZE];
    const unsigned char *offsets = data + GAL_PRIMITIVE_MAGIC_SIZE + 1;
    size_t head = GAL_PRIMITIVE_MAGIC_SIZE + 1 + 4 * (size_t)(last + 1);
    if (n < 1 || n > last)
        return false;
    if (size < head)
        return damaged(ctx);
    size_t start = head + word_at(offsets + 4 * (size_t)(n - 1));
    size_t end = head + word_at(offsets + 4 * (size_t)n);
    if (start + 6 > end || end > size || data[start] != n ||
        crc32(0, data + start, (uInt)(end - 4 - start)) != word_at(data + end - 4))
        return damaged(ctx);

    table->n = n;
    table->count = data[start + 1];
    const unsigned char *cursor = data + start + 2;
    for (record *r = table->record; r < table->record + table->count; r++)
    {
        int digits = 0;
        r->flags = *cursor++;
        r->order = (const char *)take_items(&cursor, &digits, 1);
        r->gen = take_items(&cursor, &r->gens, n);
        r->shape = take_items(&cursor, &r->shapes, 4);
        r->maximal = take_items(&cursor, &r->maximals, 1 + n);
        r->pair = cursor;
        if (r->flags & GAL_PRIMITIVE_MAXIMALS)
            cursor += 2 * (size_t)(8 + n);
    }
    return true;
}

static void widen(gal_pt *out, const unsigned char *bytes, int n)
{
    for (int x = 0; x < n; x++)
        out[x] = bytes[x];
}

/* Initialises the generators of a group, conjugated unless `by` is NULL. */
static void read_gens(gal_perms *gens, const record *r, const gal_pt *by, int n)
{
    gal_pt g[n + 1];
    *gens = gal_perms_empty(n);
    for (int k = 0; k < r->gens; k++)
    {
        widen(g, r->gen + (size_t)k * n, n);
        gal_pt *row = gal_perms_push(gens, g);
        if (by)
            gal_perm_conjugate(row, g, by, n);
    }
}

static bool passes(const record *r, const gal_sieve *sieve)
{
    if (!sieve)
        return true;
    for (int i = 0; i < sieve->shapes && r->shapes > 0; i++)
    {
        int k = 0;
        while (k < r->shapes && word_at(r->shape + 4 * (size_t)k) != sieve->shape[i])
            k++;
        if (k == r->shapes)
            return false;
    }
    if (!sieve->divisor)
        return true;
    fmpz_t order;
    fmpz_init(order);
    fmpz_set_str(order, r->order, 10);
    bool divisible = fmpz_divisible(order, sieve->divisor);
    fmpz_clear(order);
    return divisible;
}

gal_group *gal_groups_push(gal_groups *list)
{
    list->group = GAL_RESIZE(gal_group, list->group, list->count + 1);
    return list->group + list->count++;
}

void gal_groups_clear(gal_groups *list)
{
    for (int i = 0; i < list->count; i++)
        gal_group_clear(list->group + i);
    flint_free(list->group);
    *list = (gal_groups){0};
}

static void push_record(gal_groups *list, const record *r, const gal_pt *by, int n)
{
    gal_perms gens;
    read_gens(&gens, r, by, n);
    fmpz_t order;
    fmpz_init(order);
    fmpz_set_str(order, r->order, 10);
    gal_group_generate(gal_groups_push(list), &gens, NULL, order);
    fmpz_clear(order);
    gal_perms_clear(&gens);
}

/* ---- The largest groups of a degree ---- */

/* Whether n = 1 + q + ... + q^d for a prime power q and d > 0. */
static bool is_projective_degree(int n)
{
    for (int q = 2; q < n; q++)
    {
        int rest = n;
        while (rest % q == 1 && rest > 1)
            rest /= q;
        n_factor_t primes;
        n_factor_init(&primes);
        if (rest == 1)
            n_factor(&primes, (ulong)q, 1);
        if (primes.num == 1)
            return true;
    }
    return false;
}

/* By Burnside's theorem and the classification of the 2-transitive groups, a transitive group of
   prime degree p > 23 is affine or projective, or contains A_p. */
static bool affine_top(gal_groups *tops, int p, const gal_sieve *sieve)
{
    if (p <= 23 || !n_is_prime((ulong)p) || is_projective_degree(p))
        return false;
    fmpz_t order;
    fmpz_init_set_ui(order, (ulong)p * (ulong)(p - 1));
    if (!sieve || !sieve->divisor || fmpz_divisible(order, sieve->divisor))
    {
        ulong root = n_primitive_root_prime((ulong)p);
        gal_perms gens = gal_perms_empty(p);
        gal_perms_push(&gens, NULL);
        gal_perms_push(&gens, NULL);
        for (int x = 0; x < p; x++)
        {
            gal_perms_at(&gens, 0)[x] = (gal_pt)((x + 1) % p);
            gal_perms_at(&gens, 1)[x] = (gal_pt)(root * (ulong)x % (ulong)p);
        }
        gal_group_generate(gal_groups_push(tops), &gens, NULL, order);
        gal_perms_clear(&gens);
    }
    fmpz_clear(order);
    return true;
}

bool gal_primitive_tops_sieved(gal_groups *tops, int n, const gal_sieve *sieve, gal_ctx *ctx)
{
    *tops = (gal_groups){0};
    degree_table table;
    if (!read_degree(&table, n, ctx))
        return ctx->status == GAL_OK && affine_top(tops, n, sieve);
    for (const record *r = table.record; r < table.record + table.count; r++)
        if (r->flags & GAL_PRIMITIVE_TOP && passes(r, sieve))
            push_record(tops, r, NULL, n);
    return true;
}

bool gal_primitive_tops(gal_groups *tops, int n, gal_ctx *ctx)
{
    return gal_primitive_tops_sieved(tops, n, NULL, ctx);
}

/* Appends the conjugate of a group by a transposition. */
static void push_mirror(gal_groups *list, const record *r, int n)
{
    gal_pt swap[n + 2];
    gal_perm_identity(swap, n);
    swap[0] = 1;
    swap[1] = 0;
    push_record(list, r, swap, n);
}

bool gal_primitive_even_tops(gal_groups *tops, int n, const gal_sieve *sieve, gal_ctx *ctx)
{
    *tops = (gal_groups){0};
    degree_table table;
    if (!read_degree(&table, n, ctx))
        return false;
    for (const record *r = table.record; r < table.record + table.count; r++)
    {
        if (!(r->flags & GAL_PRIMITIVE_EVEN_TOP) || !passes(r, sieve))
            continue;
        push_record(tops, r, NULL, n);
        /* A class of S_n splits in A_n when the normaliser is even, so is the group itself. */
        if (r->flags & GAL_PRIMITIVE_TOP)
            push_mirror(tops, r, n);
    }
    return true;
}

/* ---- Maximal subgroups ---- */

/* The bytes of maximal subgroup m: the number of its record, then a conjugator into r. */
static const unsigned char *maximal_at(const degree_table *table, const record *r, int m)
{
    return r->maximal + (size_t)m * (1 + table->n);
}

static bool has_survivor(const degree_table *table, const record *r, const gal_sieve *sieve)
{
    for (int m = 0; m < r->maximals; m++)
        if (passes(table->record + *maximal_at(table, r, m), sieve))
            return true;
    return false;
}

static bool match_record(gal_pt *x, const record *r, const gal_group *group, gal_mixer *mixer,
                         int draws)
{
    int n = group->n;
    gal_standard_pair pair = {.element = gal_perms_empty(n)};
    for (int k = 0; k < 2; k++)
    {
        const unsigned char *bytes = r->pair + (size_t)k * (8 + n);
        pair.shape[k] = word_at(bytes);
        pair.exponent[k] = word_at(bytes + 4);
        widen(gal_perms_push(&pair.element, NULL), bytes + 8, n);
    }
    gal_perms gens;
    read_gens(&gens, r, NULL, n);
    bool found = gal_match_pair(x, &pair, &gens, group, mixer, draws) > 0;
    gal_perms_clear(&gens);
    gal_perms_clear(&pair.element);
    return found;
}

/* The candidate that some x conjugates into group, and so onto it, as their orders are equal. */
static const record *identify(gal_pt *x, const record *const *candidate, int count,
                              const gal_group *group, gal_ctx *ctx)
{
    gal_mixer mixer;
    gal_mixer_init(&mixer, &group->gens, 1);
    const record *found = NULL;
    for (int draws = 128; !found && draws <= MOST_DRAWS && !gal_stopped(ctx); draws *= 2)
        for (int i = 0; i < count && !found; i++)
            if (match_record(x, candidate[i], group, &mixer, draws))
                found = candidate[i];
    gal_mixer_clear(&mixer);
    return found;
}

/* Lists the groups with stored maximal subgroups that have the order of group, and the cycle types
   of its generators. Returns their number. */
static int list_candidates(const record **candidate, const degree_table *table,
                           const gal_group *group)
{
    uint32_t shape[group->gens.count + 1];
    for (int k = 0; k < group->gens.count; k++)
        shape[k] = gal_perm_shape(gal_perms_at(&group->gens, k), group->n);
    gal_sieve sieve = {NULL, group->gens.count, shape};
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, group);
    char *digits = fmpz_get_str(NULL, 10, order);
    int count = 0;
    for (const record *r = table->record; r < table->record + table->count; r++)
        if (r->flags & GAL_PRIMITIVE_MAXIMALS && strcmp(r->order, digits) == 0 && passes(r, &sieve))
            candidate[count++] = r;
    flint_free(digits);
    fmpz_clear(order);
    return count;
}

bool gal_primitive_maximals_sieved(gal_groups *maximals, const gal_group *group,
                                   const gal_sieve *sieve, gal_ctx *ctx)
{
    int n = group->n;
    *maximals = (gal_groups){0};
    degree_table table;
    if (!read_degree(&table, n, ctx))
        return false;
    const record *candidate[255];
    int count = list_candidates(candidate, &table, group);
    bool wanted = false;
    for (int i = 0; i < count && !wanted; i++)
        wanted = has_survivor(&table, candidate[i], sieve);
    if (!wanted)
        return count > 0;

    gal_pt x[n + 1];
    gal_pt by[n + 1];
    const record *r = identify(x, candidate, count, group, ctx);
    for (int m = 0; r && m < r->maximals; m++)
    {
        const unsigned char *bytes = maximal_at(&table, r, m);
        if (!passes(table.record + bytes[0], sieve))
            continue;
        widen(by, bytes + 1, n);
        gal_perm_mul(by, by, x, n);
        push_record(maximals, table.record + bytes[0], by, n);
    }
    return r != NULL;
}

bool gal_primitive_maximals(gal_groups *maximals, const gal_group *group, gal_ctx *ctx)
{
    return gal_primitive_maximals_sieved(maximals, group, NULL, ctx);
}
