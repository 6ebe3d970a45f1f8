/* prime-inspection.c: collecting cycle types, and what they prove together (Elsenhans and Klueners,
   Computing subfields of number fields and applications to Galois group computations, section 4).
   By Dedekind's theorem, the factor degrees modulo a prime that does not divide the discriminant
   are the cycle type of an element of the Galois group. */
#include <string.h>

#include "numbers/poly/cycle-types.h"
#include <flint/ulong_extras.h>

/* The two longest cyclic q-subgroups known in a group whose subgroups of order q move different
   numbers of points. Their conjugates in one Sylow subgroup meet trivially, so the product of
   their orders divides the order of the group (Lemma 16). */
typedef struct
{
    int exponent[2];
    int support; /* of the first */
} cyclic_pair;

typedef struct
{
    cyclic_pair group, stabiliser;
    int exponent; /* of q in the divisor */
} sylow_bound;

typedef struct
{
    uint64_t hash;
    int first; /* its index in the inspection */
} distinct_type;

struct gal_inspector
{
    gal_batch batch;
    int used; /* of the batch's primes */
    int kinds, capacity;
    distinct_type *kind;
    sylow_bound *sylow; /* indexed by the prime */
    bool giant_if_primitive;
};

void gal_inspection_init(gal_inspection *inspection, const fmpz_poly_t f, bool transitive)
{
    int n = (int)fmpz_poly_degree(f);
    *inspection = (gal_inspection){.f = f, .n = n, .next_prime = (ulong)FLINT_MAX(3, n + 1)};
    fmpz_init_set_ui(inspection->divisor, 1);
    inspection->block_size = GAL_NEW(bool, n + 1);
    for (int size = 2; size < n; size++)
        inspection->block_size[size] = n % size == 0;
    inspection->inspector = GAL_NEW(struct gal_inspector, 1);
    inspection->inspector->sylow = GAL_NEW(sylow_bound, n + 1);
    gal_batch_init(&inspection->inspector->batch, n);
    if (transitive)
        gal_inspection_set_transitive(inspection);
}

void gal_inspection_clear(gal_inspection *inspection)
{
    struct gal_inspector *inspector = inspection->inspector;
    if (!inspector)
        return;
    for (int i = 0; i < inspector->kinds; i++)
        flint_free(inspection->type[inspector->kind[i].first].length);
    gal_batch_clear(&inspector->batch);
    flint_free(inspector->kind);
    flint_free(inspector->sylow);
    flint_free(inspector);
    flint_free(inspection->type);
    flint_free(inspection->block_size);
    fmpz_clear(inspection->divisor);
    *inspection = (gal_inspection){0};
}

/* ---- The divisor of the order ---- */

static int valuation(int n, int q)
{
    int v = 0;
    for (; n % q == 0; n /= q)
        v++;
    return v;
}

static void add_cyclic(cyclic_pair *pair, int exponent, int support)
{
    if (support != pair->support)
        pair->exponent[1] = FLINT_MAX(pair->exponent[1], FLINT_MIN(exponent, pair->exponent[0]));
    if (exponent > pair->exponent[0])
    {
        pair->exponent[0] = exponent;
        pair->support = support;
    }
}

/* In a transitive group the stabilisers are conjugate and have index n, so every power with a
   fixed point counts for one of them (Lemma 15, Remark 17). */
static void raise_divisor(gal_inspection *inspection, int q)
{
    sylow_bound *bound = inspection->inspector->sylow + q;
    int exponent = bound->group.exponent[0] + bound->group.exponent[1];
    if (inspection->transitive)
    {
        int inner = bound->stabiliser.exponent[0] + bound->stabiliser.exponent[1];
        exponent = FLINT_MAX(exponent, inner + valuation(inspection->n, q));
    }
    for (; bound->exponent < exponent; bound->exponent++)
        fmpz_mul_ui(inspection->divisor, inspection->divisor, (ulong)q);
}

static void learn_prime(gal_inspection *inspection, const gal_cycle_type *type, int q)
{
    int least = inspection->n;
    int most = 0;
    int support = 0;
    for (int i = 0; i < type->cycles; i++)
    {
        int v = valuation(type->length[i], q);
        support = (v > most ? 0 : support) + (v >= most ? type->length[i] : 0);
        least = FLINT_MIN(least, v);
        most = FLINT_MAX(most, v);
    }
    sylow_bound *bound = inspection->inspector->sylow + q;
    add_cyclic(&bound->group, most, support);
    add_cyclic(&bound->stabiliser, most - least, support);
    raise_divisor(inspection, q);
}

static void learn_order(gal_inspection *inspection, const gal_cycle_type *type)
{
    for (int i = 0; i < type->cycles; i++)
    {
        if (i > 0 && type->length[i] == type->length[i - 1])
            continue;
        for (int q = 2, rest = type->length[i]; rest > 1; q++)
        {
            if (rest % q == 0)
                learn_prime(inspection, type, q);
            while (rest % q == 0)
                rest /= q;
        }
    }
}

/* ---- Blocks and giants ---- */

bool gal_inspection_is_primitive(const gal_inspection *inspection)
{
    return inspection->transitive &&
           !memchr(inspection->block_size, true, (size_t)inspection->n + 1);
}

const gal_cycle_type *gal_inspection_jordan_type(const gal_inspection *inspection)
{
    for (int i = 0; i < inspection->count; i++)
        if (gal_type_forces_giant(inspection->type + i, inspection->n))
            return inspection->type + i;
    return NULL;
}

/* Bochert: a primitive group without A_n has index at least floor((n + 1) / 2)!. The divisor can
   beat that only in small degrees. */
static bool order_forces_giant(const gal_inspection *inspection)
{
    int n = inspection->n;
    if (n > 12)
        return false;
    ulong most = 1;
    for (int i = (n + 1) / 2 + 1; i <= n; i++)
        most *= (ulong)i;
    return fmpz_cmp_ui(inspection->divisor, most) > 0;
}

static void learn_blocks(gal_inspection *inspection, const gal_cycle_type *type)
{
    struct gal_inspector *inspector = inspection->inspector;
    for (int size = 2; 2 * size <= inspection->n; size++)
        if (inspection->block_size[size])
            inspection->block_size[size] = gal_type_allows_blocks(type, size);
    if (!inspector->giant_if_primitive)
        inspector->giant_if_primitive =
            gal_type_forces_giant(type, inspection->n) || order_forces_giant(inspection);
    inspection->giant |= inspector->giant_if_primitive && gal_inspection_is_primitive(inspection);
}

void gal_inspection_set_transitive(gal_inspection *inspection)
{
    inspection->transitive = true;
    inspection->giant = inspection->n <= 3;
    for (int q = 2, rest = inspection->n; rest > 1; q++)
        for (; rest % q == 0; rest /= q)
            raise_divisor(inspection, q);
    for (int i = 0; i < inspection->inspector->kinds; i++)
        learn_blocks(inspection, inspection->type + inspection->inspector->kind[i].first);
}

/* ---- Collecting ---- */

static ulong saturated_lcm(const gal_pt *length, int cycles)
{
    ulong order = 1;
    for (int i = 0; i < cycles; i++)
        if (__builtin_mul_overflow(order, length[i] / n_gcd(order, length[i]), &order))
            return UWORD_MAX;
    return order;
}

void gal_inspection_record(gal_inspection *inspection, ulong p, const gal_pt *length, int cycles)
{
    struct gal_inspector *inspector = inspection->inspector;
    if (inspection->count == inspection->capacity)
    {
        inspection->capacity = 2 * inspection->capacity + 24;
        inspection->type = GAL_RESIZE(gal_cycle_type, inspection->type, inspection->capacity);
        inspector->kind = GAL_RESIZE(distinct_type, inspector->kind, inspection->capacity);
    }
    gal_cycle_type *type = inspection->type + inspection->count++;
    size_t bytes = (size_t)cycles * sizeof *length;
    uint64_t hash = 0;
    for (int i = 0; i < cycles; i++)
        hash = hash * 1000003 + length[i];
    for (int i = 0; i < inspector->kinds; i++)
    {
        const gal_cycle_type *old = inspection->type + inspector->kind[i].first;
        if (inspector->kind[i].hash == hash && old->cycles == cycles &&
            memcmp(old->length, length, bytes) == 0)
        {
            *type = (gal_cycle_type){p, cycles, old->length, old->order};
            return;
        }
    }
    inspector->kind[inspector->kinds++] = (distinct_type){hash, inspection->count - 1};
    *type = (gal_cycle_type){p, cycles, GAL_NEW(gal_pt, cycles), saturated_lcm(length, cycles)};
    memcpy(type->length, length, bytes);
    inspection->odd |= (inspection->n - cycles) % 2 != 0;
    learn_order(inspection, type);
    if (inspection->transitive)
        learn_blocks(inspection, type);
}

bool gal_inspection_is_new(const gal_inspection *inspection, int i)
{
    int first = 0;
    while (inspection->type[first].length != inspection->type[i].length)
        first++;
    return first == i;
}

bool gal_inspect_next(gal_inspection *inspection)
{
    struct gal_inspector *inspector = inspection->inspector;
    gal_batch *batch = &inspector->batch;
    ulong least = FLINT_MAX(inspection->next_prime, (ulong)FLINT_MAX(3, inspection->n + 1));
    while (inspector->used < batch->count && batch->p[inspector->used] < least)
        inspector->used++;
    if (inspector->used == batch->count)
    {
        gal_batch_fill(batch, inspection->f, least);
        inspector->used = 0;
    }
    slong i = inspector->used++;
    inspection->next_prime = batch->p[i] + 1;
    inspection->skipped += batch->cycles[i] == 0;
    if (batch->cycles[i] > 0)
        gal_inspection_record(inspection, batch->p[i], batch->length + i * inspection->n,
                              batch->cycles[i]);
    return batch->cycles[i] > 0;
}

bool gal_inspect_residue(gal_inspection *inspection, const fmpz_poly_t residue, ulong p)
{
    gal_batch *batch = &inspection->inspector->batch;
    gal_batch_fill(batch, residue, p);
    if (batch->cycles[0] > 0)
        gal_inspection_record(inspection, p, batch->length, batch->cycles[0]);
    return batch->cycles[0] > 0;
}

gal_status gal_inspect(gal_inspection *inspection, int more, gal_ctx *ctx)
{
    /* In small degrees a prime costs little more than a poll. */
    for (unsigned tried = 0; more > 0; tried++)
    {
        if ((tried % 16 == 0 || inspection->n > 16) && gal_stopped(ctx))
            break;
        if (gal_inspect_next(inspection))
            more = inspection->giant ? 0 : more - 1;
    }
    return ctx->status;
}

const gal_cycle_type *gal_inspect_prime(gal_inspection *inspection, ulong p, gal_ctx *ctx)
{
    if (p <= (ulong)inspection->n || p < inspection->next_prime || gal_stopped(ctx))
        return NULL;
    inspection->next_prime = p;
    return gal_inspect_next(inspection) ? inspection->type + inspection->count - 1 : NULL;
}
