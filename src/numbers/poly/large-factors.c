/* large-factors.c: factoring polynomials of large degree modulo a prime. Baby steps and giant steps
   of Frobenius part the factors by degree (Kaltofen and Shoup), and traces part those of one. */
#include "numbers/poly/quotient.h"

typedef struct factoring
{
    gal_prime_field field;
    slong n;
    double *frobenius; /* x^p modulo f */

    gal_quotient_ring rest;  /* modulo the product of the factors that are left; n is 0 for none */
    slong steps;             /* the baby steps made */
    double *baby;            /* x^(p^i) for i < steps, n places apart */
    double *giant;           /* x^(p^reached) */
    slong reached;           /* no factor of this degree or less is left */
    gal_substitution stride; /* by x^(p^steps), once it is needed */
    double *product, *part, *difference;

    /* Receives the product of the factors of degree e. */
    void (*found)(struct factoring *job, const double *part, slong degree, slong e);
    int count, enough; /* of factors */
    gal_pt *degree;
    nmod_poly_struct *factor;
    uint64_t state;
} factoring;

static void copy(double *out, const double *a, slong length)
{
    memcpy(out, a, (size_t)length * sizeof *a);
}

static slong baby_steps(slong n)
{
    return (slong)n_sqrt((ulong)n / 2) + 1;
}

static void factoring_init(factoring *job, const nmod_poly_t f, const gal_kernels *kernels)
{
    slong n = f->length - 1;
    *job = (factoring){.n = n, .enough = (int)n};
    gal_prime_field_init(&job->field, f->mod.n, 2 * n + 1, kernels);
    job->frobenius = GAL_NEW(double, (baby_steps(n) + 5) * (n + 1));
    job->giant = job->frobenius + n + 1;
    job->product = job->giant + n + 1;
    job->part = job->product + n + 1;
    job->difference = job->part + n + 1;
    job->baby = job->difference + n + 1;
    gal_residues_set(job->part, f->coeffs, n + 1, &job->field);
    gal_quotient_init(&job->rest, job->part, n, 0, &job->field);
    gal_quotient_power(job->frobenius, NULL, f->mod.n, &job->rest);
}

static void factoring_clear(factoring *job)
{
    gal_substitution_clear(&job->stride);
    gal_quotient_clear(&job->rest);
    flint_free(job->frobenius);
    gal_prime_field_clear(&job->field);
}

/* Divides a by its monic factor b, in place. */
static void divide_exactly(double *a, slong degree, const double *b, slong b_degree,
                           const gal_prime_field *field)
{
    gal_quotient_ring divisor;
    gal_quotient_init(&divisor, b, b_degree, degree + 1, field);
    gal_quotient_divide(a, a, degree + 1, &divisor);
    gal_quotient_clear(&divisor);
}

/* ---- Distinct degrees ---- */

/* Whether the rest may still be reducible, and its factors are wanted. */
static bool is_open(const factoring *job)
{
    return 2 * (job->reached + 1) <= job->rest.n && job->count < job->enough;
}

/* The giant step minus baby step i. It vanishes modulo the factors whose degree divides
   reached - i. Returns false if it is zero. */
static bool set_difference(factoring *job, slong i)
{
    slong n = job->rest.n;
    copy(job->difference, job->giant, n);
    gal_residues_mix(job->difference, 1, job->baby + i * job->n, -1, n, &job->field);
    while (n > 0 && job->difference[n - 1] == 0)
        n--;
    return n > 0;
}

/* Reports by degree the factors of job->product, which the last giant step found. */
static void refine(factoring *job, slong degree)
{
    for (slong i = job->steps - 1; degree > 0; i--)
    {
        slong e = job->reached - i;
        if (degree < 2 * e || i == 0)
        {
            job->found(job, job->product, degree, degree < 2 * e ? degree : e);
            return;
        }
        set_difference(job, i);
        slong part = gal_residues_gcd(job->part, job->product, degree, job->difference, job->rest.n,
                                      &job->field);
        if (part == 0)
            continue;
        job->found(job, job->part, part, e);
        divide_exactly(job->product, degree, job->part, part, &job->field);
        degree -= part;
    }
}

/* Goes on modulo a factor of the rest. */
static void shrink(factoring *job, const double *f, slong degree)
{
    slong length = job->rest.n;
    job->rest.n = 0;
    if (degree == 0)
        return;
    gal_quotient_ring smaller;
    gal_quotient_init(&smaller, f, degree, length, &job->field);
    gal_quotient_clear(&job->rest);
    job->rest = smaller;
    if (!is_open(job))
        return;
    gal_quotient_reduce(job->giant, job->giant, length, &smaller);
    for (slong i = 0; i < job->steps; i++)
        gal_quotient_reduce(job->baby + i * job->n, job->baby + i * job->n, length, &smaller);
    for (slong i = 0; job->stride.power && i <= job->stride.count; i++)
    {
        double *power = job->stride.power + i * job->stride.stride;
        gal_quotient_reduce(power, power, length, &smaller);
    }
}

/* Removes the factors whose degrees the last giant step passed. */
static void remove_interval(factoring *job)
{
    slong n = job->rest.n;
    bool zero = false;
    for (slong i = 0; i < job->steps && !zero; i++)
        zero = !set_difference(job, i);
    for (slong i = 0; i < job->steps && !zero; i++)
    {
        set_difference(job, i);
        if (i == 0)
            copy(job->product, job->difference, n);
        else
            gal_quotient_mul(job->product, job->product, job->difference, &job->rest);
    }
    slong degree =
        gal_residues_gcd(job->product, job->rest.f, n, job->product, zero ? 0 : n, &job->field);
    if (degree == 0)
        return;
    double *others = GAL_NEW(double, n + 1);
    copy(others, job->rest.f, n + 1);
    divide_exactly(others, n, job->product, degree, &job->field);
    refine(job, degree);
    shrink(job, others, n - degree);
    flint_free(others);
}

/* They end early if Frobenius has a small order. */
static void make_baby_steps(factoring *job)
{
    slong steps = baby_steps(job->rest.n);
    gal_substitution frobenius;
    gal_substitution_init(&frobenius, job->giant, steps - 1, &job->rest);
    while (job->steps < steps && set_difference(job, 0))
    {
        copy(job->baby + job->steps++ * job->n, job->giant, job->rest.n);
        gal_substitute(job->giant, job->giant, &frobenius, &job->rest);
    }
    gal_substitution_clear(&frobenius);
    job->reached = job->steps;
}

static bool is_squarefree(factoring *job, const nmod_poly_t f)
{
    mp_limb_t *derivative = GAL_NEW(mp_limb_t, job->n);
    _nmod_poly_derivative(derivative, f->coeffs, f->length, f->mod);
    gal_residues_set(job->part, derivative, job->n, &job->field);
    flint_free(derivative);
    return gal_residues_gcd(job->part, job->rest.f, job->n, job->part, job->n, &job->field) == 0;
}

/* Reports the factors by rising degree, unless f has a repeated one. */
static void part_by_degree(factoring *job, const nmod_poly_t f)
{
    if (!is_squarefree(job, f))
        return;
    job->baby[1] = 1;
    copy(job->giant, job->frobenius, job->n);
    job->steps = job->reached = 1;
    remove_interval(job);
    if (is_open(job))
    {
        make_baby_steps(job);
        remove_interval(job);
    }
    if (is_open(job))
        gal_substitution_init(&job->stride, job->giant, job->rest.n / (3 * job->steps) + 1,
                              &job->rest);
    while (is_open(job))
    {
        gal_substitute(job->giant, job->giant, &job->stride, &job->rest);
        job->reached += job->steps;
        remove_interval(job);
    }
    if (job->rest.n > 0 && job->count < job->enough)
        job->found(job, job->rest.f, job->rest.n, job->rest.n);
}

static void note_degrees(factoring *job, const double *part, slong degree, slong e)
{
    (void)part;
    for (; degree > 0; degree -= e)
        job->degree[job->count++] = (gal_pt)e;
}

int gal_large_degrees(gal_pt *degree, const nmod_poly_t f, const gal_kernels *kernels)
{
    factoring job;
    factoring_init(&job, f, kernels);
    job.found = note_degrees;
    job.degree = degree;
    part_by_degree(&job, f);
    factoring_clear(&job);
    return job.count;
}

bool gal_large_is_irreducible(const nmod_poly_t f)
{
    factoring job;
    factoring_init(&job, f, gal_kernels_ranked(0));
    job.found = note_degrees;
    job.degree = GAL_NEW(gal_pt, job.n);
    job.enough = 1;
    part_by_degree(&job, f);
    bool irreducible = job.degree[0] == job.n;
    flint_free(job.degree);
    factoring_clear(&job);
    return irreducible;
}

/* ---- Equal degrees ---- */

static double random_residue(factoring *job)
{
    slong p = (slong)job->field.mod.n;
    slong centred = (slong)(gal_random(&job->state) % (ulong)p) - p / 2;
    return (double)centred;
}

/* The trace of a random element, which lies in F_p modulo each factor of degree e. */
static void random_trace(double *trace, const double *frobenius, slong e,
                         const gal_quotient_ring *ring, factoring *job)
{
    double *conjugate = GAL_NEW(double, ring->n);
    for (slong i = 0; i < ring->n; i++)
        trace[i] = conjugate[i] = random_residue(job);
    gal_substitution map;
    gal_substitution_init(&map, frobenius, e - 1, ring);
    for (slong t = 1; t < e; t++)
    {
        gal_substitute(conjugate, conjugate, &map, ring);
        gal_residues_mix(trace, 1, conjugate, 1, ring->n, ring->field);
    }
    gal_substitution_clear(&map);
    flint_free(conjugate);
}

/* Records the factors of h, which all have degree e. `known` holds x^p and then a trace, each with
   `length` terms, modulo a multiple of h. The trace serves until it is constant. */
static void split(factoring *job, const double *h, slong n, slong e, const double *known,
                  slong length)
{
    const gal_prime_field *field = &job->field;
    if (n == e)
    {
        nmod_poly_struct *factor = job->factor + job->count++;
        nmod_poly_init2_preinv(factor, field->mod.n, field->mod.ninv, n + 1);
        gal_residues_get(factor->coeffs, h, n + 1, field);
        factor->length = n + 1;
        return;
    }
    gal_quotient_ring ring;
    gal_quotient_init(&ring, h, n, length, field);
    double *frobenius = GAL_NEW(double, 3 * n + 1);
    double *trace = frobenius + n;
    double *part = trace + n;
    gal_quotient_reduce(frobenius, known, length, &ring);
    gal_quotient_reduce(trace, known + length, length, &ring);
    slong degree = 0;
    while (degree == 0 || degree == n)
    {
        slong top = n - 1;
        while (top > 0 && trace[top] == 0)
            top--;
        if (top == 0)
            random_trace(trace, frobenius, e, &ring, job);
        trace[0] = random_residue(job);
        gal_quotient_power(part, trace, field->mod.n / 2, &ring);
        gal_residues_mix(part, 1, h + n, -1, 1, field);
        degree = gal_residues_gcd(part, h, n, part, n, field);
    }
    split(job, part, degree, e, frobenius, n);
    divide_exactly(ring.f, n, part, degree, field);
    split(job, ring.f, n - degree, e, frobenius, n);
    flint_free(frobenius);
    gal_quotient_clear(&ring);
}

static void note_factors(factoring *job, const double *part, slong degree, slong e)
{
    double *known = GAL_NEW(double, 2 * job->n);
    copy(known, job->frobenius, job->n);
    split(job, part, degree, e, known, job->n);
    flint_free(known);
}

int gal_large_factor(nmod_poly_struct *out, const nmod_poly_t f)
{
    factoring job;
    factoring_init(&job, f, gal_kernels_ranked(0));
    job.found = note_factors;
    job.factor = out;
    part_by_degree(&job, f);
    factoring_clear(&job);
    return job.count;
}

void gal_large_frobenius(mp_limb_t *matrix, const nmod_poly_t f)
{
    factoring job;
    factoring_init(&job, f, gal_kernels_ranked(0));
    job.product[0] = 1;
    for (slong i = 0; i < job.n; i++)
    {
        gal_residues_get(matrix + i * job.n, job.product, job.n, &job.field);
        gal_quotient_mul(job.product, job.product, job.frobenius, &job.rest);
    }
    factoring_clear(&job);
}
