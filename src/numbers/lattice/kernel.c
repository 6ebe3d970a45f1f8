/* kernel.c: the short solutions of a congruence modulo a high prime power, by gradual sublattice
   reduction with removals (van Hoeij and Novocin).

   A step imposes a few more digits and reduces in machine precision. A run of steps gathers its row
   operations in one matrix of short integers, and only then touches the long integers. */
#include <math.h>
#include <string.h>

#include "numbers/lattice/lattice.h"
#include <flint/fmpz_lll.h>
#include <flint/fmpz_poly.h>
#include <flint/fmpz_vec.h>
#include <flint/ulong_extras.h>

/* A run reduces only the rows whose length is this near to that of the first row that it changes.
   Far shorter rows would need huge multipliers, and far longer ones exceed the range of doubles. */
#define BITS_BELOW 8
#define BITS_ABOVE 150
/* A window of more rows than this, within so many bits, is reduced by segments. */
#define MAX_PLAIN 84
#define SEGMENT_BITS_ABOVE 26
/* A run ends when its operations reach this size. */
#define RUN_BITS 58
/* The columns of the basis that are multiplied as one integer. */
#define PACKED 16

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

/* Replaces the first rows of the basis by their combinations. The multipliers are short and often
   0, so Kronecker's substitution beats a modular product. */
static void transform(gal_kernel *kernel, const fmpz_mat_t operations)
{
    int rank = kernel->rank;
    fmpz *packed = _fmpz_vec_init(rank + 1);
    fmpz *sum = packed + rank;
    slong growth = FLINT_ABS(fmpz_mat_max_bits(operations)) + (slong)FLINT_BIT_COUNT(rank) + 2;
    fmpz_poly_t piece;
    fmpz_poly_init(piece);
    for (int first = 0; first < kernel->width; first += PACKED)
    {
        int count = FLINT_MIN(PACKED, kernel->width - first);
        slong bits = 0;
        for (int i = 0; i < rank; i++)
        {
            slong here = _fmpz_vec_max_bits(fmpz_mat_entry(kernel->basis, i, first), count);
            bits = FLINT_MAX(bits, FLINT_ABS(here));
        }
        for (int i = 0; i < rank; i++)
        {
            fmpz_poly_fit_length(piece, count);
            _fmpz_vec_set(piece->coeffs, fmpz_mat_entry(kernel->basis, i, first), count);
            _fmpz_poly_set_length(piece, count);
            _fmpz_poly_normalise(piece);
            fmpz_poly_bit_pack(packed + i, piece, (ulong)(bits + growth));
        }
        for (int i = 0; i < rank; i++)
        {
            _fmpz_vec_dot(sum, fmpz_mat_entry(operations, i, 0), packed, rank);
            fmpz_poly_bit_unpack(piece, sum, (ulong)(bits + growth));
            for (int j = 0; j < count; j++)
                fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(kernel->basis, i, first + j), piece, j);
        }
    }
    fmpz_poly_clear(piece);
    _fmpz_vec_clear(packed, rank + 1);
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

__extension__ typedef unsigned __int128 fraction;

typedef struct
{
    gal_kernel *kernel;
    ulong p;
    int rank;
    int from, to; /* the window; the rows before it serve only to project */
    double bound; /* of the kernel, on the scale of `rows` */

    /* The residues of the first basis, divided by p^imposed. */
    fmpz *whole;
    fraction *part; /* in 128 bits */
    slong digits;   /* of the whole parts that are right */
    slong imposed;
    ulong *residue; /* of the present rows, modulo the next step's power of p */

    int steps;           /* that changed the basis */
    bool failed;         /* the last step could not be reduced */
    gal_exact gathered;  /* the operations, from the row `from` on and then those before */
    double *size;        /* of its rows */
    gal_windows windows; /* none for plain LLL */
    gal_rows rows, step, triangle, room;
} run;

static int slot(const run *r, int i)
{
    return i < r->from ? i - r->from + r->rank : i - r->from;
}

/* (digit + part) / q, rounded down. */
static fraction shift_in(fraction part, ulong digit, ulong q)
{
    mp_limb_t limbs[3] = {(mp_limb_t)part, (mp_limb_t)(part >> 64), digit};
    mpn_divrem_1(limbs, 0, limbs, 3, q);
    return (fraction)limbs[1] << 64 | limbs[0];
}

/* A residue over q p^imposed is a multiple of 1 / q. The fractions are within 2^-126, and the
   operations below 2^73, so their sum modulo 1 tells which. */
static void find_residues(run *r, ulong q)
{
    fraction part[r->rank];
    for (int k = 0; k < r->rank; k++)
        part[k] = shift_in(r->part[k], fmpz_fdiv_ui(r->whole + k, q), q);
    for (int i = 0; i < r->rank; i++)
    {
        fraction sum = 0;
        int row = slot(r, i);
        for (int k = 0; k < r->rank; k++)
            sum += (fraction)gal_exact_get(&r->gathered, row, k) * part[k];
        r->residue[i] = (ulong)(((sum >> 64) * q + ((fraction)1 << 63)) >> 64) % q;
    }
}

static void pass_digits(run *r, ulong q, slong digits)
{
    for (int k = 0; k < r->rank; k++)
    {
        r->part[k] = shift_in(r->part[k], fmpz_fdiv_ui(r->whole + k, q), q);
        fmpz_fdiv_q_ui(r->whole + k, r->whole + k, q);
    }
    r->digits -= digits;
    r->imposed += digits;
}

static void start_gathering(run *r)
{
    for (int i = 0; i < r->rank; i++)
    {
        double *row = r->gathered.rows.row[slot(r, i)];
        memset(row, 0, (size_t)r->rank * sizeof *row);
        r->size[i] = row[i] = 1;
    }
}

static void orthogonalise(run *r)
{
    for (int i = 0; i < r->to; i++)
        memcpy(r->room.row[i], r->rows.row[i], (size_t)r->rows.stride * sizeof(double));
    gal_orthogonalise(&r->triangle, &r->room, r->to, r->kernel->width);
}

static int window_end(const slong *exponent, int count, int pivot, int bits)
{
    int to = pivot;
    while (to < count && FLINT_ABS(exponent[to] - exponent[pivot]) <= bits)
        to++;
    return to;
}

static void open_window(run *r, int pivot)
{
    slong exponent[r->rank];
    memset(exponent, 0, sizeof exponent);
    approximate(&r->rows, exponent, r->kernel);
    slong base = exponent[pivot];
    r->from = pivot;
    while (r->from > 0 && exponent[r->from - 1] >= base - BITS_BELOW &&
           exponent[r->from - 1] <= base + BITS_ABOVE)
        r->from--;
    r->to = window_end(exponent, r->rank, pivot, SEGMENT_BITS_ABOVE);
    if (r->to - r->from > MAX_PLAIN)
        gal_windows_init(&r->windows, r->to - r->from);
    else
        r->to =
            window_end(exponent, FLINT_MIN(r->rank, r->from + 2 * MAX_PLAIN), pivot, BITS_ABOVE);
    for (int i = r->from; i < r->to; i++)
    {
        double scale = ldexp(1, (int)(exponent[i] - base));
        for (int j = 0; j < r->kernel->width; j++)
            r->rows.row[i][j] *= scale;
    }
    r->bound = ldexp(r->kernel->bound, -2 * (int)FLINT_MAX(-400, FLINT_MIN(base, 400)));
    start_gathering(r);
    if (r->windows.size == 0)
        return;

    /* Segments keep the triangle of the window for the whole run. */
    orthogonalise(r);
    for (int i = 0; i < r->to - r->from; i++)
    {
        double *row = r->triangle.row[i];
        memmove(row, r->triangle.row[r->from + i] + r->from, (size_t)(i + 1) * sizeof *row);
    }
}

/* The multiples of the pivot row that are added to it and to the later rows, to make a basis of the
   solutions modulo q. */
static void step_factors(double *factor, const run *r, int pivot, ulong q)
{
    ulong inverse = n_invmod(r->residue[pivot] % q, q);
    factor[pivot] = (double)(q - 1);
    for (int i = pivot + 1; i < r->rank; i++)
    {
        ulong ratio = r->residue[i] * inverse % q;
        factor[i] = 2 * ratio > q ? (double)(q - ratio) : -(double)ratio;
    }
}

static void add_pivot_row(gal_rows *triangle, const double *factor, int pivot, int count)
{
    for (int i = count - 1; i >= pivot; i--)
        for (int j = 0; j <= pivot; j++)
            triangle->row[i][j] += factor[i] * triangle->row[pivot][j];
}

static void start_step(run *r, const double *factor, int pivot)
{
    gal_rows_identity(&r->step, r->rank);
    for (int i = pivot; i < r->rank; i++)
        r->step.row[i][pivot] += factor[i];
}

static bool gather_step(run *r)
{
    int count = r->rank - r->from;
    return gal_exact_mul(&r->gathered, r->size, 0, gal_at(&r->step, r->from, r->from), 0, count,
                         count, 0);
}

/* These two return whether the step is taken, and set *last to the window's last Gram-Schmidt
   length, or to infinity to end the run. */
static bool step_by_lll(double *last, run *r, const double *factor, int pivot)
{
    orthogonalise(r);
    add_pivot_row(&r->triangle, factor, pivot, r->to);
    start_step(r, factor, pivot);
    if (!gal_lll(&r->triangle, &r->step, r->rank, r->from, r->to) || !gather_step(r))
    {
        r->failed = r->steps == 0;
        start_step(r, factor, pivot);
        *last = HUGE_VAL;
        return r->failed && gather_step(r);
    }
    gal_rows_mul(&r->room, &r->step, &r->rows, r->to, r->to);
    gal_rows old = r->rows;
    r->rows = r->room;
    r->room = old;
    *last = r->triangle.row[r->to - 1][r->to - 1];
    return true;
}

static bool step_by_segments(double *last, run *r, const double *factor, int pivot)
{
    int count = r->to - r->from;
    int row = slot(r, pivot);
    for (int i = pivot; i < r->rank; i++)
        r->step.row[i][0] = i == pivot ? factor[i] + 1 : -factor[i];
    *last = HUGE_VAL;
    gal_exact_measure(r->size, &r->gathered, 0, r->rank);
    if (!gal_exact_mul(&r->gathered, r->size, row + 1, gal_at(&r->step, pivot + 1, 0), row,
                       r->rank - pivot - 1, 1, GAL_SUBTRACT) ||
        !gal_exact_mul(&r->gathered, r->size, row, gal_at(&r->step, pivot, 0), row, 1, 1, 0))
        return false;
    add_pivot_row(&r->triangle, factor + r->from, row, count);
    do
    {
        gal_sweep(&r->triangle, &r->gathered, &r->room, count, &r->windows);
        if (gal_promote_short_rows(&r->triangle, &r->gathered, count))
            return true;
    } while (!gal_sweeps_suffice(&r->windows, &r->triangle, count));
    *last = r->triangle.row[count - 1][count - 1];
    return true;
}

static bool operations_are_small(run *r)
{
    if (r->gathered.narrow > 0)
        return true;
    gal_exact_round(&r->step, &r->gathered, r->rank);
    double greatest = 0;
    for (int i = 0; i < r->rank; i++)
        greatest = fmax(greatest, gal_row_size(r->step.row[i], r->rank));
    return greatest < ldexp(1, RUN_BITS);
}

/* Imposes a few digits, and returns whether the run should go on. A step that does not fit is left
   to the next run. */
static bool take_step(run *r)
{
    ulong limit = UWORD(1) << (GAL_KERNEL_PRIME_BITS - FLINT_MIN(r->rank / 20, 6));
    ulong q = r->p;
    slong digits = 1;
    for (; digits < r->digits && q * r->p <= limit; digits++)
        q *= r->p;
    find_residues(r, q);

    /* The rows before the pivot must need no change. */
    int pivot = 0;
    for (; pivot < r->rank && r->residue[pivot] % r->p == 0; pivot++)
        for (; r->residue[pivot] % q != 0; digits--)
            q /= r->p;
    double last = 0;
    if (pivot < r->rank)
    {
        if (r->to == 0)
            open_window(r, pivot);
        if (pivot < r->from || pivot >= r->to)
            return false;
        double factor[r->rank];
        step_factors(factor, r, pivot, q);
        if (!(r->windows.size > 0 ? step_by_segments : step_by_lll)(&last, r, factor, pivot))
            return false;
        r->steps++;
    }
    pass_digits(r, q, digits);
    return (last == 0 || last * last < 16 * r->bound) && !r->windows.stuck &&
           operations_are_small(r);
}

/* Imposes at most `digits` digits, and returns how many. Initialises the row operations, and sets
 *reduced to whether they reduce the basis. */
static slong run_steps(fmpz_mat_t operations, bool *reduced, gal_kernel *kernel,
                       const fmpz *residue, ulong p, slong digits, gal_ctx *ctx)
{
    int rank = kernel->rank;
    fraction part[rank];
    ulong present[rank];
    double size[rank];
    memset(part, 0, sizeof part);
    run r = {
        .kernel = kernel, .p = p, .rank = rank, .part = part, .residue = present, .size = size};
    r.digits = FLINT_MIN(digits, (slong)((30 + 30.0 * rank) / log2((double)p)) + 1);
    r.whole = _fmpz_vec_init(rank + 1);
    fmpz *power = r.whole + rank;
    fmpz_set_ui(power, p);
    fmpz_pow_ui(power, power, (ulong)r.digits);
    _fmpz_vec_scalar_mod_fmpz(r.whole, residue, rank, power);
    gal_rows *all[] = {&r.rows, &r.step, &r.triangle, &r.room};
    for (int i = 0; i < 4; i++)
        gal_rows_init(all[i], rank, kernel->width);
    gal_exact_init(&r.gathered, rank, rank);
    start_gathering(&r);

    for (bool going = true; going && r.digits > 0;)
        going = take_step(&r) && !gal_stopped(ctx);
    fmpz_mat_init(operations, rank, rank);
    for (int i = 0; i < rank; i++)
        for (int k = 0; k < rank; k++)
        {
            gal_int128 entry = gal_exact_get(&r.gathered, slot(&r, i), k);
            fmpz_set_signed_uiui(fmpz_mat_entry(operations, i, k), (ulong)(entry >> 64),
                                 (ulong)entry);
        }
    *reduced = !r.failed && !r.windows.stuck;
    for (int i = 0; i < 4; i++)
        gal_rows_clear(all[i]);
    gal_windows_clear(&r.windows);
    gal_exact_clear(&r.gathered);
    _fmpz_vec_clear(r.whole, rank + 1);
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
