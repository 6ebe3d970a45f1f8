/* describe.c: the polynomials and embeddings of many subfields. Their block systems are proved, so
   both are read off p-adically within their proved bounds, with no check. An embedding takes two
   products with fixed matrices: to interpolate, and to divide by f'. */
#include <math.h>
#include <stdlib.h>

#include "subfields/search.h"
#include <flint/fmpz_vec.h>

/* Subfields in one product of matrices of long numbers. */
#define BATCH 256

/* No more subfields than this are worth a basis of their own. */
#define FEW_SUBFIELDS 3

/* Short numbers are sorted into ranges of precision, of about a digit and of so many subfields. */
#define RANGE_BITS 52
#define LEAST_ALIKE 16

typedef struct
{
    gal_subfield *field;
    int invariant;
    slong bits; /* of the precision for its embedding */
} task;

static int compare_tasks(const void *left, const void *right)
{
    const task *a = left;
    const task *b = right;
    return (a->bits > b->bits) - (a->bits < b->bits);
}

/* The coordinates of the invariant on each block, for _fmpz_vec_clear. */
static fmpz *block_coordinates(const task *job, const gal_lift *lift, const gal_site *site)
{
    const gal_ring *ring = &lift->ring;
    int m = job->field->degree;
    mp_limb_t *value = GAL_NEW(mp_limb_t, m * ring->size);
    gal_block_values(value, job->field->blocks, m, job->invariant, site, lift);
    fmpz *coordinates = _fmpz_vec_init(m * ring->d);
    for (slong b = 0; b < m; b++)
        gal_ring_coordinates(coordinates + b * ring->d, value + b * ring->size, ring);
    flint_free(value);
    return coordinates;
}

/* Gives each cycle the coordinates of the block of its first root, and releases those. */
static void spread(fmpz *row, fmpz *coordinates, const gal_subfield *field, const gal_site *site)
{
    slong d = site->d;
    for (int c = 0; c < site->cycles; c++)
        _fmpz_vec_set(row + c * d, coordinates + field->blocks[site->start[c]] * d, d);
    _fmpz_vec_clear(coordinates, field->degree * d);
}

static void embed_batch(const task *job, int count, gal_divider *divider, const gal_lift *lift,
                        gal_site *site)
{
    fmpz_mat_t values, numerators;
    fmpz_mat_init(values, count, site->cycles * site->d);
    fmpz_mat_init(numerators, count, site->n);
    fmpq_poly_struct embedding[count];
    for (int i = 0; i < count; i++)
    {
        spread(fmpz_mat_entry(values, i, 0), block_coordinates(job + i, lift, site), job[i].field,
               site);
        embedding[i] = *job[i].field->embedding;
    }
    gal_site_interpolate(numerators, values, site, lift, divider->ctx);
    gal_divide_rows(embedding, numerators, divider);
    for (int i = 0; i < count; i++)
        *job[i].field->embedding = embedding[i];
    fmpz_mat_clear(values);
    fmpz_mat_clear(numerators);
}

/* One at a time, modulo the least power of p that serves them all. */
static void embed_each(const task *job, int count, gal_divider *divider, const gal_lift *top,
                       gal_site *site)
{
    slong n = site->n, width = site->cycles * site->d, bits = job[count - 1].bits;
    const gal_lift *lift = gal_site_lift(site, bits, divider->ctx);
    if (!lift)
        return;
    fmpz *values = _fmpz_vec_init(n * width + 1), *modulus = values + n * width;
    for (fmpz_one(modulus); (slong)fmpz_bits(modulus) <= bits;)
        fmpz_mul_ui(modulus, modulus, site->roots->p);
    _fmpz_vec_scalar_mod_fmpz(values, gal_site_basis(site, top), n * width, modulus);
    gal_digits basis;
    gal_digits_init(&basis, values, n, width);
    fmpz_mat_t numerator;
    fmpz_mat_init(numerator, 1, n);
    for (int i = 0; i < count && !gal_stopped(divider->ctx); i++)
    {
        fmpz *coordinates = block_coordinates(job + i, lift, site);
        gal_dualise(coordinates, job[i].field->degree, &lift->ring, modulus);
        spread(values, coordinates, job[i].field, site);
        gal_digits_product(numerator->entries, values, &basis);
        fmpz_mat_scalar_smod(numerator, numerator, modulus);
        gal_divide_rows(job[i].field->embedding, numerator, divider);
    }
    gal_digits_clear(&basis);
    fmpz_mat_clear(numerator);
    _fmpz_vec_clear(values, n * width + 1);
}

/* The number of tasks from the first on that share a precision. */
static int count_alike(const task *job, int count)
{
    slong most = (job->bits / RANGE_BITS + 1) * RANGE_BITS;
    int alike = 1;
    while (alike < count && (job[alike].bits < most || alike < LEAST_ALIKE))
        alike++;
    return count - alike < LEAST_ALIKE ? count : alike;
}

static void embed_all(task *job, int count, gal_search *search)
{
    qsort(job, (size_t)count, sizeof *job, compare_tasks);
    slong bits = job[count - 1].bits;
    const gal_lift *lift = gal_site_lift(search->site, bits, search->ctx);
    if (!lift)
        return;
    gal_divider divider;
    gal_divider_init(&divider, search->f, search->ctx);
    gal_divider_expect(&divider, count);
    bool each =
        count > FEW_SUBFIELDS && gal_digits_suit(bits, bits) && gal_divider_streams(&divider, bits);
    for (int i = 0, taken = 0; i < count && !gal_stopped(search->ctx); i += taken)
    {
        taken = each ? count_alike(job + i, count - i) : FLINT_MIN(BATCH, count - i);
        (each ? embed_each : embed_batch)(job + i, taken, &divider, lift, search->site);
    }
    gal_divider_clear(&divider);
}

void gal_describe_subfields(gal_subfield *field, int count, gal_search *search)
{
    task *job = GAL_NEW(task, count);
    for (int i = 0; i < count && !gal_stopped(search->ctx); i++)
    {
        gal_candidate candidate;
        if (gal_candidate_init(&candidate, field[i].blocks, false, search))
            job[i] =
                (task){field + i, candidate.invariant,
                       gal_interpolation_bits(search, gal_rough_root_bits(candidate.polynomial))};
        fmpz_poly_swap(field[i].polynomial, candidate.polynomial);
        gal_candidate_clear(&candidate);
    }
    if (search->ctx->status == GAL_OK)
        embed_all(job, count, search);
    flint_free(job);
}
