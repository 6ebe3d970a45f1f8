/* cycle-types.c: the degrees of the factors of a polynomial modulo primes.

   Modulo p > n, the trace of the i-th power of the Frobenius matrix is the number of roots in the
   field with p^i elements. Nothing in that computation branches on the data, so four primes run
   side by side in a vector of doubles. All values are integers below 2^53, hence exact. */
#include <string.h>

#include "numbers/poly/cycle-types.h"
#include "numbers/poly/quotient.h"
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>
#include <flint/ulong_extras.h>

/* Residues are at most p in size, and no sum has more than 2 n of their products. */
enum
{
    LANE_DEGREE = 56,
    LANE_PRIME = 1 << 22,
    LANE_BEST_DEGREE = 40, /* above this, large-factors.c is faster */
    VECTOR_DEGREE = 10     /* and below this, FLINT is */
};

#ifdef __FAST_MATH__
#error "the rounding in REDUCE needs IEEE arithmetic"
#endif

#define INLINE static inline __attribute__((always_inline))

typedef double lanes __attribute__((vector_size(8 * GAL_LANES)));
typedef int64_t mask __attribute__((vector_size(8 * GAL_LANES)));

/* Adding and subtracting this rounds to an integer. */
#define ROUNDER 0x1.8p52
#define REDUCE(x, field) ((x) - (((x) * (field)->inverse + ROUNDER) - ROUNDER) * (field)->p)
#define SELECT(which, yes, no) ((lanes)(((which) & (mask)(yes)) | (~(which) & (mask)(no))))

typedef struct
{
    lanes p, inverse;
    mask exponent; /* p again */
    slong n;
    lanes f[LANE_DEGREE + 1];
    mask squarefree;
    lanes trace[LANE_DEGREE / 2 + 1];
} lane_field;

/* Whether gcd(f, f') is constant, by the division steps of Bernstein and Yang (Fast constant-time
   gcd computation and modular inversion, Theorem 6.2): in the end delta is twice its degree. */
INLINE void test_squarefree(lane_field *field)
{
    slong n = field->n;
    lanes a[LANE_DEGREE + 1];
    lanes b[LANE_DEGREE + 1];
    for (slong i = 0; i <= n; i++)
    {
        a[i] = field->f[n - i];
        b[i] = REDUCE(a[i] * (double)(n - i), field);
    }
    lanes delta = (lanes){0} + 1;
    for (slong left = 2 * n - 1; left > 0; left--)
    {
        mask swap = (delta > 0) & (b[0] != 0);
        delta = 1 + SELECT(swap, -delta, delta);
        lanes a0 = a[0];
        lanes b0 = b[0];
        for (slong i = 0; i < FLINT_MIN(n, left); i++)
        {
            a[i] = SELECT(swap, b[i], a[i]);
            lanes t = a0 * b[i + 1] - b0 * a[i + 1];
            b[i] = REDUCE(t, field);
        }
        a[n] = SELECT(swap, (lanes){0}, a[n]);
    }
    field->squarefree = delta == 0;
}

/* out = x a mod f. */
INLINE void shift(lanes *out, const lanes *a, const lane_field *field)
{
    lanes top = a[field->n - 1];
    for (slong i = field->n - 1; i >= 0; i--)
    {
        lanes t = (i > 0 ? a[i - 1] : (lanes){0}) - top * field->f[i];
        out[i] = REDUCE(t, field);
    }
}

INLINE void square(lanes *a, const lane_field *field)
{
    slong n = field->n;
    lanes c[2 * LANE_DEGREE];
    for (slong k = 2 * n - 2; k >= 0; k--)
    {
        lanes sum = {0};
        for (slong i = FLINT_MAX(0, k - n + 1); 2 * i < k; i++)
            sum += a[i] * a[k - i];
        sum += sum;
        if (k % 2 == 0)
            sum += a[k / 2] * a[k / 2];
        /* c[j], for j >= n, is a coefficient of the quotient by f. */
        for (slong j = FLINT_MIN(2 * n - 2, k + n); j >= FLINT_MAX(n, k + 1); j--)
            sum -= c[j] * field->f[k + n - j];
        c[k] = REDUCE(sum, field);
    }
    memcpy(a, c, (size_t)n * sizeof *a);
}

/* out = x^p mod f. */
INLINE void power_of_x(lanes *out, const lane_field *field)
{
    lanes shifted[LANE_DEGREE];
    int bit = (int)FLINT_BIT_COUNT((ulong)field->exponent[GAL_LANES - 1]);
    while (bit > 0 && field->exponent[GAL_LANES - 1] >> (bit - 1) < field->n)
        bit--;
    for (slong i = 0; i < field->n; i++)
        out[i] = SELECT((field->exponent >> bit) == i, (lanes){0} + 1, (lanes){0});
    while (bit-- > 0)
    {
        square(out, field);
        shift(shifted, out, field);
        mask set = ((field->exponent >> bit) & 1) != 0;
        for (slong i = 0; i < field->n; i++)
            out[i] = SELECT(set, shifted[i], out[i]);
    }
}

/* The row a times a matrix, four columns at a time; the last four may overlap the others. */
INLINE void row_product(lanes *restrict out, const lanes *a, const lanes *matrix,
                        const lane_field *field)
{
    slong n = field->n;
    for (slong start = 0; start < n; start += 4)
    {
        slong j = FLINT_MAX(0, FLINT_MIN(start, n - 4));
        lanes sum[4] = {{0}};
        for (slong i = 0; i < n; i++)
            for (slong t = 0; t < 4; t++)
                sum[t] += a[i] * matrix[i * n + j + t];
        for (slong t = 0; t < 4; t++)
            out[j + t] = REDUCE(sum[t], field);
    }
}

INLINE void matrix_product(lanes *out, const lanes *a, const lanes *b, const lane_field *field)
{
    for (slong i = 0; i < field->n; i++)
        row_product(out + i * field->n, a + i * field->n, b, field);
}

INLINE void trace_of_product(lanes *out, const lanes *a, const lanes *b, const lane_field *field)
{
    slong n = field->n;
    lanes total = {0};
    for (slong i = 0; i < n; i++)
    {
        lanes sum = {0};
        for (slong j = 0; j < n; j++)
            sum += a[i * n + j] * b[j * n + i];
        total += REDUCE(sum, field);
    }
    *out = total;
}

static slong baby_steps(slong n)
{
    slong steps = 1;
    while (2 * (steps + 1) * (steps + 1) <= n)
        steps++;
    return steps;
}

/* The entries of a matrix, with room for row_product to overrun a row shorter than four. */
static slong matrix_size(slong n)
{
    return n * n + 4;
}

/* The traces of Q, ..., Q^(n/2), for the Frobenius matrix Q, by baby steps and giant steps. */
INLINE void find_traces(lane_field *field, lanes *work)
{
    slong n = field->n;
    slong size = matrix_size(n);
    slong steps = baby_steps(n);
    lanes *spare[2] = {work, work + size};
    lanes *baby = work + 2 * size;

    power_of_x(work, field);
    for (slong i = 1; i < n; i++)
        shift(work + i * n, work + (i - 1) * n, field);
    baby[0] = (lanes){0} + 1;
    memset(baby + 1, 0, (size_t)(n - 1) * sizeof *baby);
    memcpy(baby + n, work, (size_t)n * sizeof *baby);
    for (slong i = 2; i < n; i++)
        row_product(baby + i * n, baby + (i - 1) * n, work, field);

    for (slong s = 0; s < steps; s++)
    {
        if (s > 0)
            matrix_product(baby + s * size, baby + (s - 1) * size, baby, field);
        field->trace[s + 1] = (lanes){0};
        for (slong i = 0; i < n; i++)
            field->trace[s + 1] += baby[s * size + i * n + i];
    }
    const lanes *stride = baby + (steps - 1) * size;
    const lanes *giant = stride;
    for (slong i = steps; i < n / 2; i++)
    {
        if (i > steps && i % steps == 0)
        {
            matrix_product(spare[i / steps % 2], giant, stride, field);
            giant = spare[i / steps % 2];
        }
        trace_of_product(field->trace + i + 1, giant, baby + i % steps * size, field);
    }
    for (slong i = 1; i <= n / 2; i++)
        field->trace[i] = REDUCE(field->trace[i], field);
}

static void run_portable(lane_field *field, lanes *work)
{
    test_squarefree(field);
    find_traces(field, work);
}

#if defined(__x86_64__)
__attribute__((target("avx2"))) static void run_avx2(lane_field *field, lanes *work)
{
    test_squarefree(field);
    find_traces(field, work);
}
#endif

static void run(lane_field *field, gal_batch *batch)
{
    size_t size = (size_t)((baby_steps(field->n) + 2) * matrix_size(field->n));
    if (!batch->work)
        batch->work = flint_calloc(size + 1, sizeof(lanes));
    lanes *work = (lanes *)((char *)batch->work + -(uintptr_t)batch->work % sizeof(lanes));
#if defined(__x86_64__)
    if (!batch->portable && __builtin_cpu_supports("avx2"))
    {
        run_avx2(field, work);
        return;
    }
#endif
    run_portable(field, work);
}

/* The cycle lengths from the root counts. Only one cycle can be longer than n / 2. */
static int read_traces(gal_pt *length, const lane_field *field, int lane)
{
    int n = (int)field->n;
    int earlier[LANE_DEGREE / 2 + 1] = {0};
    int cycles = 0;
    int left = n;
    for (int i = 1; 2 * i <= left; i++)
    {
        int roots = (int)field->trace[i][lane];
        roots += (roots < 0 ? (int)field->exponent[lane] : 0) - earlier[i];
        for (int j = 2 * i; roots > 0 && j <= n / 2; j += i)
            earlier[j] += roots;
        for (; roots > 0; roots -= i, left -= i)
            length[cycles++] = (gal_pt)i;
    }
    if (left > 0)
        length[cycles++] = (gal_pt)left;
    return cycles;
}

static void load_coefficient(lane_field *field, slong i, const fmpz_t c)
{
    if (!COEFF_IS_MPZ(*c) && FLINT_ABS(*c) < WORD(1) << 50)
        field->f[i] = (lanes){0} + (double)*c;
    else
        for (int lane = 0; lane < GAL_LANES; lane += 2)
        {
            ulong rest =
                fmpz_fdiv_ui(c, (ulong)(field->exponent[lane] * field->exponent[lane + 1]));
            field->f[i][lane] = field->f[i][lane + 1] = (double)rest;
        }
    field->f[i] = REDUCE(field->f[i], field);
}

static void fill_by_traces(gal_batch *batch, const fmpz_poly_t f)
{
    lane_field field;
    field.n = fmpz_poly_degree(f);
    for (int lane = 0; lane < GAL_LANES; lane++)
    {
        field.exponent[lane] = (int64_t)batch->p[lane];
        field.p[lane] = (double)batch->p[lane];
        field.inverse[lane] = 1 / (double)batch->p[lane];
    }
    for (slong i = 0; i <= field.n; i++)
        load_coefficient(&field, i, f->coeffs + i);
    run(&field, batch);
    for (int lane = 0; lane < GAL_LANES; lane++)
        batch->cycles[lane] =
            field.squarefree[lane] ? read_traces(batch->length + lane * field.n, &field, lane) : 0;
}

/* Distinct-degree factorisation, for large degrees and large primes. */
static int factor_degrees(gal_pt *length, const fmpz_poly_t f, ulong p, const gal_kernels *kernels)
{
    nmod_poly_t residue;
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(residue, f);
    int cycles = 0;
    if (f->length == 2)
        length[cycles++] = 1;
    else if (kernels && f->length > VECTOR_DEGREE)
        cycles = gal_large_degrees(length, residue, kernels);
    else if (nmod_poly_is_squarefree(residue))
    {
        slong *degree = GAL_NEW(slong, f->length);
        nmod_poly_factor_t part;
        nmod_poly_factor_init(part);
        nmod_poly_factor_distinct_deg(part, residue, &degree);
        for (slong i = 0; i < part->num; i++)
            for (slong left = nmod_poly_degree(part->p + i); left > 0; left -= degree[i])
            {
                int j = cycles++;
                for (; j > 0 && length[j - 1] > degree[i]; j--)
                    length[j] = length[j - 1];
                length[j] = (gal_pt)degree[i];
            }
        nmod_poly_factor_clear(part);
        flint_free(degree);
    }
    nmod_poly_clear(residue);
    return cycles;
}

void gal_batch_init(gal_batch *batch, int n)
{
    *batch = (gal_batch){.length = GAL_NEW(gal_pt, GAL_LANES * n)};
}

void gal_batch_clear(gal_batch *batch)
{
    flint_free(batch->length);
    flint_free(batch->work);
}

/* Trial division spares a short run the tables that n_nextprime builds. */
static ulong odd_prime_from(ulong least)
{
    if (least >= 1 << 14)
        return n_nextprime(least - 1, 1);
    for (unsigned p = (unsigned)least | 1;; p += 2)
    {
        unsigned q = 3;
        while (q * q <= p && p % q != 0)
            q += 2;
        if (q * q > p)
            return p;
    }
}

static bool suits_lanes(slong n, ulong least, const gal_kernels *kernels)
{
    return n >= 2 && n <= (kernels ? LANE_BEST_DEGREE : LANE_DEGREE) && least < LANE_PRIME - 4096;
}

void gal_batch_fill(gal_batch *batch, const fmpz_poly_t f, ulong least)
{
    slong n = fmpz_poly_degree(f);
    const gal_kernels *kernels = batch->portable ? NULL : gal_kernels_ranked(0);
    bool by_traces = suits_lanes(n, least, kernels);
    batch->count = by_traces ? GAL_LANES : 1;
    for (int i = 0; i < batch->count; i++)
        batch->p[i] = odd_prime_from(i > 0 ? batch->p[i - 1] + 2 : least);
    if (by_traces)
        fill_by_traces(batch, f);
    else
        batch->cycles[0] = factor_degrees(batch->length, f, batch->p[0], kernels);
}
