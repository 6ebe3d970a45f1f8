/* principal.c: principal subfields by lattice reduction (Algorithm 35; van Hoeij, Klueners and
   Novocin, Generating subfields).

   The principal subfield of the roots a and b is the set of the H(a) / f'(a) that equal
   H(b) / f'(b). By Banaszczyk's transference theorem, the inverse different of a subfield of degree
   m has m independent elements whose conjugates have a sum of squares of at most m, and so a sum of
   at most n over the roots of f. Their H are integral, and the coefficient of x^t is at most n
   times the greatest coefficient of x^t in any f(x) / (x - r). */
#include <math.h>

#include "numbers/lattice/lattice.h"
#include "subfields/search.h"
#include <flint/fmpz_vec.h>

/* The coefficient of x^t in f(x) / (x - r) is the sum of the f_k r^(k - t - 1) over k > t, and
   minus that sum over k <= t. For any radius, one sum bounds it within the circle and the other
   outside. */
static double horner_bits(const double *bits, int n, int t, double radius_bits)
{
    double top = -HUGE_VAL;
    for (int k = 0; k <= n; k++)
        top = fmax(top, bits[k] + (k - t - 1) * radius_bits);
    double sum[2] = {0, 0};
    for (int k = 0; k <= n; k++)
        sum[k > t] += exp2(bits[k] + (k - t - 1) * radius_bits - top);
    return top + log2(fmax(sum[0], sum[1])) + 0.01;
}

/* The radii are the slopes of the Newton polygon. */
static void coefficient_weights(slong *weight, const fmpz_poly_t f)
{
    int n = (int)fmpz_poly_degree(f);
    double bits[n + 1];
    for (int k = 0; k <= n; k++)
    {
        slong exponent;
        double mantissa = fabs(fmpz_get_d_2exp(&exponent, f->coeffs + k));
        bits[k] = mantissa == 0 ? -HUGE_VAL : (double)exponent + log2(mantissa);
    }
    for (int corner = 0, next; corner < n; corner = next)
    {
        next = n;
        for (int k = corner + 1; k < n; k++)
            if ((bits[k] - bits[corner]) * (next - corner) >
                (bits[next] - bits[corner]) * (k - corner))
                next = k;
        double radius_bits = (bits[corner] - bits[next]) / (next - corner);
        for (int t = corner; t < next; t++)
            weight[t] = (slong)ceil(horner_bits(bits, n, t, radius_bits));
    }
    weight[n - 1] = (slong)fmpz_clog_ui(f->coeffs + n, 2);
}

/* ---- The congruences ---- */

/* The p-adic factor of a cycle, modulo p. */
static bool residual_factor(fmpz_poly_t factor, int cycle, gal_search *search)
{
    gal_site *site = search->site;
    const gal_lift *lift = gal_site_lift(site, 1, search->ctx);
    int length = gal_site_length(site, cycle);
    int next[length];
    for (int t = 0; t < length; t++)
        next[t] = (t + 1) % length;
    return lift && gal_ring_product(factor, lift->root + site->start[cycle] * lift->ring.size, next,
                                    length, &lift->ring, search->ctx) == GAL_OK;
}

static void reduce_modulo(fmpz_poly_t a, const fmpz_poly_t factor, const fmpz_t modulus)
{
    fmpz_poly_rem(a, a, factor);
    fmpz_poly_scalar_mod_fmpz(a, a, modulus);
}

/* Column t holds the coefficients of x^t f'(a) - a^t f'(x) modulo the factor of b. */
static void fill_congruences(fmpz_mat_t c, const fmpz_poly_struct *factor, const fmpz_t modulus,
                             const gal_search *search)
{
    fmpz_poly_t side[2];
    for (int i = 0; i < 2; i++)
    {
        fmpz_poly_init(side[i]);
        for (int t = search->n - 1; t >= 0; t--)
        {
            fmpz_poly_shift_left(side[i], side[i], 1);
            fmpz_poly_set_coeff_fmpz(side[i], 0, search->derivative->coeffs + t);
            reduce_modulo(side[i], factor + i, modulus);
        }
    }
    fmpz_poly_t difference;
    fmpz_poly_init(difference);
    for (int t = 0; t < search->n; t++)
    {
        fmpz_poly_sub(difference, side[0], side[1]);
        for (slong u = 0; u < fmpz_mat_nrows(c); u++)
            fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(c, u, t), difference, u);
        fmpz_poly_shift_left(side[0], side[0], 1);
        fmpz_poly_scalar_mul_fmpz(side[1], side[1], factor[0].coeffs);
        fmpz_poly_neg(side[1], side[1]);
        for (int i = 0; i < 2; i++)
            reduce_modulo(side[i], factor + 1, modulus);
    }
    fmpz_poly_clear(difference);
    fmpz_poly_clear(side[0]);
    fmpz_poly_clear(side[1]);
}

static void impose_congruences(gal_kernel *kernel, int cycle, slong from, slong to,
                               gal_search *search)
{
    ulong p = search->site->roots->p;
    fmpz_poly_struct factor[3];
    for (int i = 0; i < 3; i++)
        fmpz_poly_init(factor + i);
    if (residual_factor(factor, 0, search) && residual_factor(factor + 1, cycle, search))
    {
        for (int i = 0; i < 2; i++)
            gal_lift_factor(factor + i, factor + 2, search->f, p, to);
        fmpz_t modulus;
        fmpz_init_set_ui(modulus, p);
        fmpz_pow_ui(modulus, modulus, (ulong)to);
        fmpz_mat_t c;
        fmpz_mat_init(c, gal_site_length(search->site, cycle), search->n);
        fill_congruences(c, factor, modulus, search);
        for (slong u = 0; u < fmpz_mat_nrows(c); u++)
            gal_kernel_impose(kernel, fmpz_mat_entry(c, u, 0), p, from, to, search->ctx);
        fmpz_mat_clear(c);
        fmpz_clear(modulus);
    }
    for (int i = 0; i < 3; i++)
        fmpz_poly_clear(factor + i);
}

/* ---- The subfield ---- */

/* The lattice spans a space that contains the principal subfield. So a subfield of that dimension
   with 0 and j in one block is the principal subfield. */
static bool kernel_is_subfield(const gal_kernel *kernel, int j, gal_search *search)
{
    int n = search->n;
    const gal_closure *closure = gal_search_closure(search);
    if (kernel->rank * closure->size[closure->principal_of[j]] == n)
        return true;
    const gal_lift *lift = gal_site_lift(search->site, 100, search->ctx);
    if (!lift || kernel->rank == 0 || n % kernel->rank != 0)
        return false;
    gal_element element;
    gal_element_init(&element);
    fmpz_poly_set(element.denominator, search->derivative);
    fmpz *sum = _fmpz_vec_init(n);
    for (int i = 0; i < kernel->rank; i++)
        _fmpz_vec_scalar_addmul_si(sum, fmpz_mat_entry(kernel->basis, i, 0), n,
                                   gal_random_below(&search->random, 1 << 30));
    for (int t = n - 1; t >= 0; t--)
        fmpz_poly_set_coeff_fmpz(element.numerator, t, sum + t);
    gal_pt partition[n];
    int classes = gal_partition_by_values(partition, &element, lift->root, n, &lift->ring);
    _fmpz_vec_clear(sum, n);
    gal_element_clear(&element);
    return classes == kernel->rank && partition[j] == 0 && gal_search_propose(search, partition);
}

void gal_search_principal(gal_search *search, int j)
{
    const gal_site *site = search->site;
    int n = search->n;
    int cycle = 0;
    while (site->start[cycle + 1] <= j)
        cycle++;
    slong weight[n];
    memset(weight, 0, sizeof weight);
    coefficient_weights(weight, search->f);
    /* Enough for every other vector to outgrow the bound, with an allowance for LLL. */
    double bits = n * (1.5 * log2(n) + 0.06 * n + 6);
    for (int t = 0; t < n; t++)
        bits += (double)weight[t];
    slong digits = (slong)(bits / gal_site_length(site, cycle) / log2((double)site->roots->p)) + 1;

    gal_kernel kernel;
    gal_kernel_init(&kernel, n, weight, (double)n * n * n);
    gal_detail(search->ctx, "subfields: LLL for the principal subfield of roots 1 and %d", j + 1);
    search->lll_calls++;
    bool found = false;
    for (slong from = 0, round = 0; !found && !gal_stopped(search->ctx); round++)
    {
        impose_congruences(&kernel, cycle, from, digits, search);
        if (round >= 2 && !gal_stopped(search->ctx))
            gal_kernel_reduce_exactly(&kernel);
        found = !gal_stopped(search->ctx) && kernel_is_subfield(&kernel, j, search);
        from = digits;
        digits *= 2;
    }
    gal_kernel_clear(&kernel);
    for (int x = site->start[cycle]; found && x < site->start[cycle + 1]; x++)
        search->pair[x] = GAL_PAIR_SETTLED;
}

/* A pair outside the known blocks cuts W down most. A short cycle is likelier to lie in a block. */
int gal_next_open_pair(gal_search *search)
{
    const gal_closure *closure = gal_search_closure(search);
    int best = 0;
    for (int j = 1, size = 0; j < search->n; j++)
        if (search->pair[j] == GAL_PAIR_OPEN && closure->size[closure->principal_of[j]] > size)
        {
            best = j;
            size = closure->size[closure->principal_of[j]];
        }
    return best;
}
