/* evaluate.c: running a circuit on values, normal forms, nodes, bounds, degrees and hashes. */
#include <math.h>
#include <stdlib.h>

#include "invariants/invariants.h"
#include <flint/fmpz_vec.h>

#define STACK_WORDS 1024

static inline void copy(void *out, const void *a, const gal_algebra *algebra)
{
    if (algebra->copy)
        algebra->copy(out, a, algebra->context);
    else
        memcpy(out, a, algebra->bytes);
}

void gal_circuit_run(void *out, const gal_circuit *circuit, const void *inputs, const gal_perm *g,
                     const gal_algebra *algebra)
{
    size_t bytes = algebra->bytes;
    size_t total = (size_t)circuit->registers * bytes;
    uint64_t stack[STACK_WORDS];
    char *file = total <= sizeof stack ? memset(stack, 0, total) : GAL_NEW(char, total);
    for (int i = 0; i < circuit->length; i++)
    {
        const gal_instruction *next = circuit->code + i;
        char *target = file + (size_t)next->out * bytes;
        if (next->op == GAL_OP_VARIABLE)
            copy(target, (const char *)inputs + (size_t)(g ? g[next->a] : next->a) * bytes,
                 algebra);
        else if (next->op == GAL_OP_CONSTANT)
            algebra->constant(target, next->a, algebra->context);
        else
            algebra->apply(next->op, target, file + (size_t)next->a * bytes,
                           file + (size_t)next->b * bytes, algebra->context);
    }
    for (int i = 0; i < circuit->outputs; i++)
        copy((char *)out + (size_t)i * bytes, file + (size_t)circuit->output[i] * bytes, algebra);
    for (int i = 0; algebra->clear && i < circuit->registers; i++)
        algebra->clear(file + (size_t)i * bytes, algebra->context);
    if (total > sizeof stack)
        flint_free(file);
}

/* ---- p-adic numbers ---- */

static void ring_constant(void *out, int value, void *ring)
{
    gal_ring_set_si(out, value, ring);
}

static void ring_apply(gal_op op, void *out, const void *a, const void *b, void *ring)
{
    if (op == GAL_OP_MUL)
        gal_ring_mul(out, a, b, ring);
    else if (op == GAL_OP_ADD)
        gal_ring_add(out, a, b, ring);
    else
        gal_ring_sub(out, a, b, ring);
}

gal_algebra gal_algebra_ring(const gal_ring *ring)
{
    return (gal_algebra){.bytes = (size_t)ring->size * sizeof(mp_limb_t),
                         .constant = ring_constant,
                         .apply = ring_apply,
                         .context = (void *)ring};
}

/* ---- Normal forms ---- */

static void form_constant(void *out, int value, void *basis)
{
    fmpz_t number;
    fmpz_init_set_si(number, value);
    gal_form_constant(out, number, basis);
    fmpz_clear(number);
}

static void form_copy(void *out, const void *a, void *basis)
{
    _fmpz_vec_set(out, a, ((const gal_triangular *)basis)->size);
}

static void form_apply(gal_op op, void *out, const void *a, const void *b, void *basis)
{
    if (op == GAL_OP_MUL)
        gal_form_mul(out, a, b, basis);
    else if (op == GAL_OP_ADD)
        gal_form_add(out, a, b, basis);
    else
        gal_form_sub(out, a, b, basis);
}

static void form_clear(void *value, void *basis)
{
    _fmpz_vec_zero(value, ((const gal_triangular *)basis)->size);
}

gal_algebra gal_algebra_forms(const gal_triangular *basis)
{
    return (gal_algebra){(size_t)basis->size * sizeof(fmpz),
                         form_constant,
                         form_copy,
                         form_apply,
                         form_clear,
                         (void *)basis};
}

/* ---- Nodes ---- */

static void node_constant(void *out, int value, void *program)
{
    *(int *)out = gal_program_node(program, GAL_OP_CONSTANT, value, 0);
}

static void node_apply(gal_op op, void *out, const void *a, const void *b, void *program)
{
    *(int *)out = gal_program_node(program, op, *(const int *)a, *(const int *)b);
}

gal_algebra gal_algebra_nodes(gal_program *program)
{
    return (gal_algebra){
        .bytes = sizeof(int), .constant = node_constant, .apply = node_apply, .context = program};
}

/* ---- Bounds ---- */

/* Far more than the rounding of one operation. */
#define ROUND_UP (1 + 1e-12)

static void bits_constant(void *out, int value, void *unused)
{
    (void)unused;
    *(double *)out = log2(FLINT_MAX(abs(value), 1)) * ROUND_UP;
}

static void bits_apply(gal_op op, void *out, const void *a, const void *b, void *unused)
{
    (void)unused;
    double high = FLINT_MAX(*(const double *)a, *(const double *)b);
    double low = FLINT_MIN(*(const double *)a, *(const double *)b);
    double growth = op == GAL_OP_MUL ? low : high == low ? 1 : log2(1 + exp2(low - high));
    *(double *)out = (high + growth) * ROUND_UP;
}

gal_algebra gal_algebra_bits(void)
{
    return (gal_algebra){.bytes = sizeof(double), .constant = bits_constant, .apply = bits_apply};
}

static void degree_constant(void *out, int value, void *unused)
{
    (void)value, (void)unused;
    *(int *)out = 0;
}

static void degree_apply(gal_op op, void *out, const void *a, const void *b, void *unused)
{
    (void)unused;
    int x = *(const int *)a;
    int y = *(const int *)b;
    *(int *)out = op == GAL_OP_MUL ? x + y : FLINT_MAX(x, y);
}

gal_algebra gal_algebra_degrees(void)
{
    return (gal_algebra){.bytes = sizeof(int), .constant = degree_constant, .apply = degree_apply};
}

/* ---- Hashes ---- */

/* From the state 0, coordinate 2i would often be just twice coordinate i. */
#define HASH_SEED 0x243f6a8885a308d3U

static uint64_t hash_reduce(uint64_t x)
{
    x = (x & GAL_HASH_PRIME) + (x >> 61);
    return x >= GAL_HASH_PRIME ? x - GAL_HASH_PRIME : x;
}

static void hash_constant(void *out, int value, void *unused)
{
    (void)unused;
    *(uint64_t *)out = hash_reduce(GAL_HASH_PRIME + (uint64_t)(int64_t)value);
}

static void hash_apply(gal_op op, void *out, const void *a, const void *b, void *unused)
{
    (void)unused;
    uint64_t x = *(const uint64_t *)a;
    uint64_t y = *(const uint64_t *)b;
    if (op == GAL_OP_MUL)
    {
        mp_limb_t high;
        mp_limb_t low;
        umul_ppmm(high, low, x, y);
        x = (high << 3) + (low >> 61);
        y = low & GAL_HASH_PRIME;
    }
    *(uint64_t *)out = hash_reduce(op == GAL_OP_SUB ? x + GAL_HASH_PRIME - y : x + y);
}

void gal_circuit_hashes(uint64_t *out, const gal_circuit *circuit, const gal_perm *g, int n)
{
    uint64_t point[n + 1];
    uint64_t state = HASH_SEED;
    for (int x = 0; x < n; x++)
        point[x] = hash_reduce(gal_random(&state));
    gal_algebra hashes = {.bytes = sizeof *out, .constant = hash_constant, .apply = hash_apply};
    gal_circuit_run(out, circuit, point, g, &hashes);
}

int gal_hash_add(gal_rowset *set, uint64_t hash)
{
    gal_pt row[4];
    memcpy(row, &hash, sizeof row);
    return gal_rowset_add(set, row);
}

int gal_hash_find(const gal_rowset *set, uint64_t hash)
{
    gal_pt row[4];
    memcpy(row, &hash, sizeof row);
    return gal_rowset_find(set, row);
}

bool gal_permute_outputs(int *image, const gal_circuit *circuit, const gal_perm *g,
                         const gal_perm *element, int n)
{
    uint64_t *hash = GAL_NEW(uint64_t, circuit->outputs);
    gal_rowset known = gal_rowset_empty(4);
    gal_circuit_hashes(hash, circuit, g, n);
    for (int i = 0; i < circuit->outputs; i++)
        gal_hash_add(&known, hash[i]);
    bool permutes = known.rows.count == circuit->outputs;
    gal_pt product[n + 1];
    for (int x = 0; x < n; x++)
        product[x] = element[g ? g[x] : x];
    gal_circuit_hashes(hash, circuit, product, n);
    for (int i = 0; i < circuit->outputs && permutes; i++)
        permutes = (image[i] = gal_hash_find(&known, hash[i])) >= 0;
    gal_rowset_clear(&known);
    flint_free(hash);
    return permutes;
}
