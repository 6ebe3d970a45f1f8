/* kernel.c: the short solutions of a congruence modulo a high prime power, by gradual sublattice
   reduction with removals (van Hoeij and Novocin).

   A step imposes a few more digits and reduces in machine precision. A run of steps gathers its row
   operations in one matrix of doubles, and only then touches the long integers. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lattice.h"
#include <flint/fmpz_lll.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* A run reduces only the rows whose length is this near to that of the first row that it changes.
   Far shorter rows would need huge multipliers, and far longer ones exceed the range of doubles. */
#define BITS_BELOW 8
#define BITS_ABOVE 150
/* A run ends when its operations reach this size. */
#define RUN_LIMIT 0x1p44

void gal_kernel_init(gal_kernel *kernel, int width, const slong *weight, double bound)
{
    *kernel = (gal_kernel){.width = width, .rank = width, .bound = bound};
    fmpz_mat_init(kernel->basis, width, width);
    kernel->weight = GAL_NEW(slong, width);
    memcpy(kernel->weight, weight, (size_t)width * sizeof *weight);
    /* The unit vectors, shortest first. */
    for (int j = 0; j < width; j++)
    {
        int place = 0;
        for (int i = 0; i < width; i++)
            place += weight[i] > weight[j] || (weight[i] == weight[j] && i < j);
        fmpz_one(fmpz_mat_entry(kernel->basis, place, j));
    }
}

void gal_kernel_clear(gal_kernel *kernel)
{
    fmpz_mat_clear(kernel->basis);
    flint_free(kernel->weight);
}

/* ---- The exact basis ---- */

/* Divides each weighted row by 2^exponent, so that its greatest entry is near 1. */
static void approximate(gal_rows *out, slong *exponent, const gal_kernel *kernel)
{
    for (int i = 0; i < kernel->rank; i++)
    {
        const fmpz *row = fmpz_mat_entry(kernel->basis, i, 0);
        exponent[i] = WORD_MIN;
        for (int j = 0; j < kernel->width; j++)
            if (!fmpz_is_zero(row + j))
                exponent[i] = FLINT_MAX(exponent[i], (slong)fmpz_bits(row + j) - kernel->weight[j]);
        for (int j = 0; j < kernel->width; j++)
        {
            slong bits;
            double mantissa = fmpz_get_d_2exp(&bits, row + j);
            bits -= kernel->weight[j] + exponent[i];
            out->row[i][j] = bits < -200 || mantissa == 0 ? 0 : ldexp(mantissa, (int)bits);
        }
    }
}

static void drop_long_rows(gal_kernel *kernel)
{
    gal_rows rows;
    gal_rows_init(&rows, kernel->rank, kernel->width);
    slong exponent[kernel->rank];
    double limit[kernel->rank];
    approximate(&rows, exponent, kernel);
    for (int i = 0; i < kernel->rank; i++)
        limit[i] = ldexp(kernel->bound, -2 * (int)FLINT_MAX(-400, FLINT_MIN(exponent[i], 400)));
    if (limit[kernel->rank - 1] < kernel->width)
        kernel->rank = gal_rows_to_keep(&rows, kernel->rank, kernel->width, limit, false);
    gal_rows_clear(&rows);
}

/* Replaces the first rows of the basis by their combinations. */
static void transform(gal_kernel *kernel, const fmpz_mat_t operations)
{
    fmpz_mat_t rows, product;
    fmpz_mat_window_init(rows, kernel->basis, 0, 0, kernel->rank, kernel->width);
    fmpz_mat_init(product, kernel->rank, kernel->width);
    fmpz_mat_mul(product, operations, rows);
    for (int i = 0; i < kernel->rank; i++)
        _fmpz_vec_swap(fmpz_mat_entry(rows, i, 0), fmpz_mat_entry(product, i, 0), kernel->width);
    fmpz_mat_window_clear(rows);
    fmpz_mat_clear(product);
}

/* Bareiss's elimination leaves the leading minors of the Gram matrix on its diagonal, and their
   quotients are the squared Gram-Schmidt lengths. */
static int exact_rows_to_keep(const fmpz_mat_t rows, const fmpz_t bound)
{
    slong count = fmpz_mat_nrows(rows);
    fmpz_mat_t gram;
    fmpz_mat_init(gram, count, count);
    fmpz_mat_gram(gram, rows);
    fmpz_t previous, limit;
    fmpz_init_set_ui(previous, 1);
    fmpz_init(limit);
    int keep = 0;
    for (slong k = 0; k < count; k++)
    {
        const fmpz *minor = fmpz_mat_entry(gram, k, k);
        fmpz_mul(limit, bound, previous);
        keep = fmpz_cmp(minor, limit) > 0 ? keep : (int)k + 1;
        for (slong i = k + 1; i < count; i++)
            for (slong j = k + 1; j <= i; j++)
            {
                fmpz *entry = fmpz_mat_entry(gram, i, j);
                fmpz_mul(entry, entry, minor);
                fmpz_submul(entry, fmpz_mat_entry(gram, i, k), fmpz_mat_entry(gram, j, k));
                fmpz_divexact(entry, entry, previous);
            }
        fmpz_set(previous, minor);
    }
    fmpz_clear(previous);
    fmpz_clear(limit);
    fmpz_mat_clear(gram);
    return keep;
}

/* FLINT's LLL on the weighted rows, which are initialised and scaled by 2^(the result). Its check
   of the result takes longest, and is left out unless the reduction is to be certain. */
static slong reduce_by_flint(fmpz_mat_t rows, gal_kernel *kernel, bool certain)
{
    slong top = 0;
    for (int j = 0; j < kernel->width; j++)
        top = FLINT_MAX(top, kernel->weight[j]);
    fmpz_mat_init(rows, kernel->rank, kernel->width);
    for (int i = 0; i < kernel->rank; i++)
        for (int j = 0; j < kernel->width; j++)
            fmpz_mul_2exp(fmpz_mat_entry(rows, i, j), fmpz_mat_entry(kernel->basis, i, j),
                          (ulong)(top - kernel->weight[j]));
    fmpz_lll_t parameters;
    fmpz_lll_context_init_default(parameters);
    if (certain || fmpz_lll_d(rows, NULL, parameters) < 0)
        fmpz_lll(rows, NULL, parameters);
    for (int i = 0; i < kernel->rank; i++)
        for (int j = 0; j < kernel->width; j++)
            fmpz_fdiv_q_2exp(fmpz_mat_entry(kernel->basis, i, j), fmpz_mat_entry(rows, i, j),
                             (ulong)(top - kernel->weight[j]));
    return top;
}

void gal_kernel_reduce_exactly(gal_kernel *kernel)
{
    if (kernel->rank == 0)
        return;
    fmpz_mat_t rows;
    slong scale = reduce_by_flint(rows, kernel, true);
    fmpz_t bound;
    fmpz_init(bound);
    fmpz_set_d(bound, ceil(kernel->bound));
    fmpz_mul_2exp(bound, bound, 2 * (ulong)scale);
    kernel->rank = exact_rows_to_keep(rows, bound);
    fmpz_clear(bound);
    fmpz_mat_clear(rows);
}

/* ---- Runs of steps ---- */

typedef struct
{
    gal_kernel *kernel;
    ulong p;
    int rank;
    int from, to;  /* the window; the rows before it serve only to project */
    double bound;  /* of the kernel, on the scale of `rows` */
    fmpz *residue; /* of the rows, divided by the digits imposed; right in its next digits */
    fmpz *spare;
    slong digits;  /* that are right */
    slong imposed; /* in this run */
    bool failed;   /* the last step could not be reduced */
    gal_rows rows, step, gathered, triangle, room;
} run;

static int first_unit(const fmpz *residue, int count, ulong p)
{
    int i = 0;
    while (i < count && fmpz_fdiv_ui(residue + i, p) == 0)
        i++;
    return i;
}

static void open_window(run *r, int pivot)
{
    slong exponent[r->rank];
    memset(exponent, 0, sizeof exponent);
    approximate(&r->rows, exponent, r->kernel);
    slong base = exponent[pivot];
    r->from = r->to = pivot;
    while (r->from > 0 && exponent[r->from - 1] >= base - BITS_BELOW &&
           exponent[r->from - 1] <= base + BITS_ABOVE)
        r->from--;
    while (r->to < r->rank && FLINT_ABS(exponent[r->to] - base) <= BITS_ABOVE)
        r->to++;
    for (int i = r->from; i < r->to; i++)
    {
        double scale = ldexp(1, (int)(exponent[i] - base));
        for (int j = 0; j < r->kernel->width; j++)
            r->rows.row[i][j] *= scale;
    }
    r->bound = ldexp(r->kernel->bound, -2 * (int)FLINT_MAX(-400, FLINT_MIN(base, 400)));
}

/* The greatest power of p for one step, such that the rows before the pivot need no change. */
static ulong step_modulus(slong *digits, const run *r, int pivot)
{
    ulong limit = UWORD(1) << (GAL_KERNEL_PRIME_BITS - FLINT_MIN(r->rank / 24, 8));
    ulong q = r->p;
    for (*digits = 1; *digits < r->digits && q * r->p <= limit; ++*digits)
        q *= r->p;
    for (int i = 0; i < pivot; i++)
        for (ulong residue = fmpz_fdiv_ui(r->residue + i, q); residue % q != 0; --*digits)
            q /= r->p;
    return q;
}

/* Sets the step to a basis of the solutions modulo q, and the triangle to match. */
static void start_step(run *r, int pivot, ulong q)
{
    gal_rows_identity(&r->step, r->rank);
    ulong inverse = n_invmod(fmpz_fdiv_ui(r->residue + pivot, q), q);
    double **l = r->triangle.row;
    for (int i = r->rank - 1; i >= pivot; i--)
    {
        ulong ratio = fmpz_fdiv_ui(r->residue + i, q) * inverse % q;
        double factor = 2 * ratio > q ? (double)(q - ratio) : -(double)ratio;
        if (i == pivot)
            factor = (double)(q - 1);
        r->step.row[i][pivot] += factor;
        for (int j = 0; j <= pivot && i < r->to; j++)
            l[i][j] += factor * l[pivot][j];
    }
}

static void swap_rows(gal_rows *a, gal_rows *b)
{
    gal_rows old = *a;
    *a = *b;
    *b = old;
}

/* Whether the product of the step and the gathered operations is exact in doubles. */
static bool step_fits(const run *r)
{
    double size[r->rank];
    for (int k = 0; k < r->rank; k++)
        size[k] = gal_row_size(r->gathered.row[k], r->rank);
    for (int i = 0; i < r->rank; i++)
    {
        double sum = 0;
        for (int k = 0; k < r->rank; k++)
            sum += fabs(r->step.row[i][k]) * size[k];
        if (!(sum <= GAL_EXACT_LIMIT))
            return false;
    }
    return true;
}

static void apply_step(run *r, ulong q)
{
    for (int i = 0; i < r->rank; i++)
    {
        fmpz_zero(r->spare + i);
        for (int k = 0; k < r->rank; k++)
            if (r->step.row[i][k] != 0)
                fmpz_addmul_si(r->spare + i, r->residue + k, (slong)r->step.row[i][k]);
    }
    _fmpz_vec_scalar_divexact_ui(r->residue, r->spare, r->rank, q);
    gal_rows_mul(&r->room, &r->step, &r->gathered, r->rank, r->rank);
    swap_rows(&r->room, &r->gathered);
    gal_rows_mul(&r->room, &r->step, &r->rows, r->to, r->to);
    swap_rows(&r->room, &r->rows);
}

/* Returns whether the run should go on. A step that does not fit is left to the next run. */
static bool take_step(run *r, int pivot)
{
    if (r->to == 0)
        open_window(r, pivot);
    if (pivot < r->from || pivot >= r->to)
        return false;
    for (int i = 0; i < r->to; i++)
        memcpy(r->room.row[i], r->rows.row[i], (size_t)r->rows.stride * sizeof(double));
    gal_orthogonalise(&r->triangle, &r->room, r->to, r->kernel->width);
    slong digits;
    ulong q = step_modulus(&digits, r, pivot);
    start_step(r, pivot, q);
    r->failed = !gal_lll(&r->triangle, &r->step, r->rank, r->from, r->to);
    if (r->failed)
        start_step(r, pivot, q);
    if (r->imposed > 0 && (r->failed || !step_fits(r)))
    {
        r->failed = false;
        return false;
    }
    apply_step(r, q);
    r->digits -= digits;
    r->imposed += digits;

    double last = r->triangle.row[r->to - 1][r->to - 1];
    bool going = !r->failed && last * last < 16 * r->bound;
    for (int i = 0; i < r->rank && going; i++)
        going = gal_row_size(r->gathered.row[i], r->rank) < RUN_LIMIT;
    return going;
}

/* Imposes at least one and at most `digits` digits, and returns how many.
   Initialises the row operations, and sets *reduced to whether they reduce the basis. */
static slong run_steps(fmpz_mat_t operations, bool *reduced, gal_kernel *kernel,
                       const fmpz *residue, ulong p, slong digits, gal_ctx *ctx)
{
    int rank = kernel->rank;
    run r = {.kernel = kernel, .p = p, .rank = rank};
    r.digits = FLINT_MIN(digits, (slong)((30 + 30.0 * rank) / log2((double)p)) + 1);
    r.residue = _fmpz_vec_init(2 * rank);
    r.spare = r.residue + rank;
    fmpz_set_ui(r.spare, p);
    fmpz_pow_ui(r.spare, r.spare, (ulong)r.digits);
    _fmpz_vec_scalar_mod_fmpz(r.residue, residue, rank, r.spare);
    gal_rows *all[] = {&r.rows, &r.step, &r.gathered, &r.triangle, &r.room};
    for (int i = 0; i < 5; i++)
        gal_rows_init(all[i], rank, kernel->width);
    gal_rows_identity(&r.gathered, rank);

    for (bool going = true; going && r.digits > 0;)
    {
        int pivot = first_unit(r.residue, rank, p);
        if (pivot < rank)
            going = take_step(&r, pivot) && !gal_stopped(ctx);
        else
        {
            _fmpz_vec_scalar_divexact_ui(r.residue, r.residue, rank, p);
            r.digits--;
            r.imposed++;
        }
    }
    fmpz_mat_init(operations, rank, rank);
    for (int i = 0; i < rank; i++)
        for (int k = 0; k < rank; k++)
            fmpz_set_si(fmpz_mat_entry(operations, i, k), (slong)r.gathered.row[i][k]);
    *reduced = !r.failed;
    for (int i = 0; i < 5; i++)
        gal_rows_clear(all[i]);
    _fmpz_vec_clear(r.residue, 2 * rank);
    return r.imposed;
}

/* out = (matrix times vector) / p^digits, modulo p^left. */
static void carry_residues(fmpz *out, const fmpz_mat_t matrix, int count, const fmpz *vector,
                           ulong p, slong digits, slong left)
{
    fmpz *result = _fmpz_vec_init(count + 1);
    fmpz *power = result + count;
    for (int i = 0; i < count; i++)
        _fmpz_vec_dot(result + i, fmpz_mat_entry(matrix, i, 0), vector, fmpz_mat_ncols(matrix));
    fmpz_set_ui(power, p);
    fmpz_pow_ui(power, power, (ulong)digits);
    _fmpz_vec_scalar_divexact_fmpz(result, result, count, power);
    fmpz_set_ui(power, p);
    fmpz_pow_ui(power, power, (ulong)left);
    _fmpz_vec_scalar_mod_fmpz(out, result, count, power);
    _fmpz_vec_clear(result, count + 1);
}

void gal_kernel_impose(gal_kernel *kernel, const fmpz *c, ulong p, slong from, slong to,
                       gal_ctx *ctx)
{
    fmpz *residue = _fmpz_vec_init(kernel->width);
    carry_residues(residue, kernel->basis, kernel->rank, c, p, from, to - from);
    while (!_fmpz_vec_is_zero(residue, kernel->rank) && !gal_stopped(ctx))
    {
        fmpz_mat_t operations;
        bool reduced;
        slong digits = run_steps(operations, &reduced, kernel, residue, p, to - from, ctx);
        from += digits;
        transform(kernel, operations);
        if (reduced)
            carry_residues(residue, operations, kernel->rank, residue, p, digits, to - from);
        else
        {
            fmpz_mat_t rows;
            reduce_by_flint(rows, kernel, false);
            fmpz_mat_clear(rows);
            carry_residues(residue, kernel->basis, kernel->rank, c, p, from, to - from);
        }
        fmpz_mat_clear(operations);
        drop_long_rows(kernel);
    }
    _fmpz_vec_clear(residue, kernel->width);
}
