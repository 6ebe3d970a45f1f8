/* meataxe.c: composition series of modules over F_p (Parker; Holt and Rees). */
#include "groups/tower/tower.h"
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>
#include <flint/nmod_poly_factor.h>

/* Random elements are first tried with linear factors alone, which need no polynomial. */
#define LINEAR_TRIES 4

typedef struct
{
    int p, n;
    const gal_matrices *matrices;
} module;

typedef enum
{
    SPLIT,
    IRREDUCIBLE,
    UNDECIDED
} outcome;

/* Initialises the submodule that v generates, in the module or in its dual. */
static void spin(gal_space *span, const module *m, const gal_pt *v, bool dual)
{
    int n = m->n;
    gal_pt image[n + 1];
    gal_space_init(span, n, m->p);
    gal_space_add(span, v);
    for (int next = 0; next < span->rows.count; next++)
        for (int i = 0; i < m->matrices->count && span->rows.count < n; i++)
        {
            const gal_pt *matrix = gal_matrices_at(m->matrices, i);
            const gal_pt *row = gal_vectors_at(&span->rows, next);
            if (dual)
                for (int j = 0; j < n; j++, matrix += n)
                    image[j] = (gal_pt)gal_vector_dot(row, matrix, n, m->p);
            else
                gal_matrix_mul(image, row, matrix, 1, n, n, m->p);
            gal_space_add(span, image);
        }
}

/* Initialises a basis of the row vectors, or for the dual the column vectors, that matrix kills. */
static void null_space(gal_vectors *basis, const module *m, const gal_pt *matrix, bool dual)
{
    int n = m->n;
    gal_pt line[n + 1];
    gal_space lines;
    gal_space_init(&lines, n, m->p);
    for (int i = 0; i < n; i++)
    {
        for (int j = 0; j < n; j++)
            line[j] = matrix[dual ? i * n + j : j * n + i];
        gal_space_add(&lines, line);
    }
    gal_space_perp(basis, &lines);
    gal_space_clear(&lines);
}

/* Norton's test, on an irreducible polynomial of the given degree in an element of the algebra.
   On SPLIT, initialises a proper submodule. */
static outcome norton(gal_space *sub, const module *m, const gal_pt *matrix, int degree)
{
    int nullity = 0;
    for (int dual = 0; dual < 2; dual++)
    {
        gal_vectors basis;
        null_space(&basis, m, matrix, dual);
        nullity = basis.count;
        if (nullity > 0)
            spin(sub, m, basis.data, dual);
        gal_vectors_clear(&basis);
        if (nullity == 0)
            return UNDECIDED;
        /* NOLINTNEXTLINE(clang-analyzer-core.*): spin has set sub. */
        if (sub->rows.count < m->n && dual)
        {
            gal_space_perp(&basis, sub);
            sub->rows.count = 0;
            for (int i = 0; i < basis.count; i++)
                gal_space_add(sub, gal_vectors_at(&basis, i));
            gal_vectors_clear(&basis);
        }
        if (sub->rows.count < m->n)
            return SPLIT;
        gal_space_clear(sub);
    }
    return nullity == degree ? IRREDUCIBLE : UNDECIDED;
}

static void add_scalar(gal_pt *matrix, const module *m, ulong scalar)
{
    for (int i = 0; i < m->n; i++, matrix += m->n + 1)
        *matrix = (gal_pt)((*matrix + scalar) % (ulong)m->p);
}

/* Tries the irreducible factors of the characteristic polynomial of theta. */
static outcome try_factors(gal_space *sub, const module *m, const gal_pt *theta)
{
    int n = m->n;
    nmod_mat_t matrix;
    nmod_poly_t characteristic;
    nmod_poly_factor_t factors;
    nmod_mat_init(matrix, n, n, (ulong)m->p);
    nmod_poly_init(characteristic, (ulong)m->p);
    nmod_poly_factor_init(factors);
    for (int i = 0; i < n * n; i++)
        nmod_mat_entry(matrix, i / n, i % n) = theta[i];
    nmod_mat_charpoly(characteristic, matrix);
    nmod_poly_factor(factors, characteristic);

    gal_pt *value = GAL_NEW(gal_pt, 2 * n * n);
    gal_pt *product = value + (size_t)n * (size_t)n;
    outcome result = UNDECIDED;
    for (slong i = 0; i < factors->num && result == UNDECIDED; i++)
    {
        slong degree = nmod_poly_degree(factors->p + i);
        gal_perm_set(value, theta, n * n);
        for (slong j = degree - 1; j >= 0; j--)
        {
            add_scalar(value, m, nmod_poly_get_coeff_ui(factors->p + i, j));
            if (j == 0)
                break;
            gal_matrix_mul(product, value, theta, n, n, n, m->p);
            gal_perm_set(value, product, n * n);
        }
        result = norton(sub, m, value, (int)degree);
    }
    flint_free(value);
    nmod_poly_factor_clear(factors);
    nmod_poly_clear(characteristic);
    nmod_mat_clear(matrix);
    return result;
}

/* Initialises a proper nonzero submodule, or returns false if there is none. */
static bool split(gal_space *sub, const module *m)
{
    int n = m->n;
    if (n == 1)
        return false;
    gal_pt *theta = GAL_NEW(gal_pt, n * n);
    gal_matrices words = gal_matrices_empty(n * n);
    gal_matrices_append(&words, m->matrices);
    add_scalar(gal_matrices_push(&words, theta), m, 1);
    uint64_t state = 1;
    outcome result = UNDECIDED;
    for (int tries = 0; result == UNDECIDED; tries++)
    {
        const gal_pt *a = gal_matrices_at(&words, gal_random_below(&state, words.count));
        const gal_pt *b = gal_matrices_at(&words, gal_random_below(&state, words.count));
        gal_matrix_mul(theta, a, b, n, n, n, m->p);
        gal_matrices_push(&words, theta);
        for (int i = 0; i < words.count; i++)
            gal_vector_addmul(theta, gal_matrices_at(&words, i), gal_random_below(&state, m->p),
                              n * n, m->p);
        result = tries < LINEAR_TRIES ? norton(sub, m, theta, 1) : try_factors(sub, m, theta);
    }
    gal_matrices_clear(&words);
    flint_free(theta);
    return result == SPLIT;
}

static void extend_series(gal_series *series, const module *m, const gal_vectors *basis);

/* Extends the series by the section with basis rows first..end-1 of an adapted basis. */
static void extend_by_section(gal_series *series, const module *m, const gal_vectors *basis,
                              const gal_space *adapted, int first, int end)
{
    int n = m->n;
    int size = end - first;
    /* NOLINTNEXTLINE(clang-analyzer-core.*): the dimension is positive. */
    gal_pt image[n + 1];
    gal_pt coordinates[n + 1];
    gal_pt *matrix = GAL_NEW(gal_pt, size * size);
    gal_unique_matrices matrices = gal_unique_matrices_empty(size * size);
    for (int i = 0; i < m->matrices->count && size > 1; i++)
    {
        for (int row = 0; row < size; row++)
        {
            gal_matrix_mul(image, gal_vectors_at(&adapted->rows, first + row),
                           gal_matrices_at(m->matrices, i), 1, n, n, m->p);
            gal_space_reduce(image, coordinates, adapted);
            gal_perm_set(matrix + (size_t)row * (size_t)size, coordinates + first, size);
        }
        gal_unique_matrices_add(&matrices, matrix);
    }
    gal_vectors section = gal_vectors_empty(basis->n);
    for (int row = first; row < end; row++)
        gal_matrix_mul(gal_vectors_push(&section, NULL), gal_vectors_at(&adapted->rows, row),
                       basis->data, 1, n, basis->n, m->p);
    extend_series(series, &(module){m->p, size, &matrices.rows}, &section);
    gal_vectors_clear(&section);
    gal_unique_matrices_clear(&matrices);
    flint_free(matrix);
}

static void extend_series(gal_series *series, const module *m, const gal_vectors *basis)
{
    gal_space adapted;
    if (!split(&adapted, m))
    {
        gal_vectors_append(&series->basis, basis);
        series->end[series->factors++] = series->basis.count;
        return;
    }
    int size = adapted.rows.count;
    gal_pt unit[m->n + 1];
    for (int i = 0; i < m->n; i++)
    {
        memset(unit, 0, sizeof unit);
        unit[i] = 1;
        gal_space_add(&adapted, unit);
    }
    extend_by_section(series, m, basis, &adapted, 0, size);
    extend_by_section(series, m, basis, &adapted, size, m->n);
    gal_space_clear(&adapted);
}

void gal_series_init(gal_series *series, const gal_matrices *matrices, const gal_vectors *basis,
                     int p)
{
    *series = (gal_series){.basis = gal_vectors_empty(basis->n), .end = GAL_NEW(int, basis->count)};
    if (basis->count > 0)
        extend_series(series, &(module){p, basis->count, matrices}, basis);
}

void gal_series_clear(gal_series *series)
{
    gal_vectors_clear(&series->basis);
    flint_free(series->end);
}
