/* vectors.c: linear algebra over small prime fields, for the tiny modules of abelian steps. */
#include "groups/tower/tower.h"
#include <flint/ulong_extras.h>

void gal_vector_addmul(gal_vector *out, const gal_vector *v, int factor, int n, int p)
{
    if (factor == 0)
        return;
    if (p == 2)
        for (int i = 0; i < n; i++)
            out[i] ^= v[i];
    else if (p == 3)
        for (int i = 0; i < n; i++)
            out[i] = (gal_pt)(out[i] + factor * v[i]) % 3;
    else
        for (int i = 0; i < n; i++)
            if (v[i])
                out[i] = (gal_pt)((out[i] + (unsigned)factor * v[i]) % (unsigned)p);
}

void gal_vector_scale(gal_vector *v, int factor, int n, int p)
{
    for (int i = 0; factor != 1 && i < n; i++)
        v[i] = (gal_pt)((unsigned)factor * v[i] % (unsigned)p);
}

int gal_vector_dot(const gal_vector *a, const gal_vector *b, int n, int p)
{
    uint64_t sum = 0;
    for (int i = 0; i < n; i++)
        sum += (uint64_t)a[i] * b[i];
    return (int)(sum % (uint64_t)p);
}

int gal_inverse_mod(int a, int p)
{
    return a == 1 || a == p - 1 ? a : (int)n_invmod((ulong)a, (ulong)p);
}

bool gal_vector_next(gal_vector *v, int n, int p)
{
    for (int i = 0; i < n; i++)
    {
        if (++v[i] < p)
            return true;
        v[i] = 0;
    }
    return false;
}

void gal_matrix_mul(gal_pt *out, const gal_pt *a, const gal_pt *b, int rows, int inner, int columns,
                    int p)
{
    memset(out, 0, (size_t)rows * (size_t)columns * sizeof *out);
    for (int i = 0; i < rows; i++, out += columns, a += inner)
        for (int j = 0; j < inner; j++)
            if (a[j])
                gal_vector_addmul(out, b + (size_t)j * (size_t)columns, a[j], columns, p);
}

void gal_space_init(gal_space *space, int n, int p)
{
    *space = (gal_space){.p = p, .rows = gal_vectors_empty(n), .pivot = GAL_NEW(int, n)};
}

void gal_space_clear(gal_space *space)
{
    gal_vectors_clear(&space->rows);
    flint_free(space->pivot);
}

int gal_space_reduce(gal_vector *v, gal_vector *coordinates, const gal_space *space)
{
    int n = space->rows.n;
    for (int i = 0; i < space->rows.count; i++)
    {
        int pivot = space->pivot[i];
        if (coordinates)
            coordinates[i] = v[pivot];
        if (v[pivot])
            gal_vector_addmul(v + pivot, gal_vectors_at(&space->rows, i) + pivot,
                              space->p - v[pivot], n - pivot, space->p);
    }
    int first = 0;
    while (first < n && v[first] == 0)
        first++;
    return first;
}

bool gal_space_add(gal_space *space, const gal_vector *v)
{
    int n = space->rows.n;
    gal_pt rest[n + 1];
    gal_perm_set(rest, v, n);
    int first = gal_space_reduce(rest, NULL, space);
    if (first == n)
        return false;
    gal_vector_scale(rest, gal_inverse_mod(rest[first], space->p), n, space->p);
    space->pivot[space->rows.count] = first;
    gal_vectors_push(&space->rows, rest);
    return true;
}

bool gal_space_split_off(gal_vectors *rows, const gal_space *space)
{
    int n = rows->n;
    int p = space->p;
    gal_pt rest[n + 1];
    gal_pt chosen[n + 1];
    int column = n;
    int i = 0;
    for (; i < rows->count && column == n; i++)
    {
        gal_perm_set(rest, gal_vectors_at(rows, i), n);
        column = gal_space_reduce(rest, NULL, space);
    }
    if (column == n)
        return false;
    gal_perm_set(chosen, gal_vectors_at(rows, i - 1), n);
    gal_vector_scale(chosen, gal_inverse_mod(rest[column], p), n, p);
    for (; i < rows->count; i++)
    {
        gal_vector *row = gal_vectors_at(rows, i - 1);
        gal_perm_set(row, gal_vectors_at(rows, i), n);
        gal_perm_set(rest, row, n);
        gal_space_reduce(rest, NULL, space);
        gal_vector_addmul(row, chosen, (p - rest[column]) % p, n, p);
    }
    gal_perm_set(gal_vectors_at(rows, i - 1), chosen, n);
    return true;
}

/* In the reduced echelon form, each pivot's coordinate can be read from its row. */
void gal_space_perp(gal_vectors *basis, const gal_space *space)
{
    int n = space->rows.n;
    int p = space->p;
    bool bound[n + 1];
    memset(bound, 0, sizeof bound);
    gal_vectors rows = gal_vectors_copy(&space->rows);
    for (int i = rows.count - 1; i >= 0; i--)
    {
        int pivot = space->pivot[i];
        bound[pivot] = true;
        for (int j = 0; j < i; j++)
        {
            gal_vector *row = gal_vectors_at(&rows, j) + pivot;
            if (*row)
                gal_vector_addmul(row, gal_vectors_at(&rows, i) + pivot, p - *row, n - pivot, p);
        }
    }
    *basis = gal_vectors_empty(n);
    for (int column = 0; column < n; column++)
    {
        if (bound[column])
            continue;
        gal_pt *v = gal_vectors_push(basis, NULL);
        memset(v, 0, (size_t)n * sizeof *v);
        v[column] = 1;
        for (int i = 0; i < rows.count; i++)
        {
            int entry = gal_vectors_at(&rows, i)[column];
            v[space->pivot[i]] = (gal_pt)(entry ? p - entry : 0);
        }
    }
    gal_vectors_clear(&rows);
}

bool gal_dependency(gal_vector *relation, const gal_vectors *rows)
{
    int length = rows->n + rows->count;
    gal_pt v[length + 1];
    gal_space space;
    gal_space_init(&space, length, 2);
    for (int i = 0; i < rows->count; i++)
    {
        memset(v, 0, sizeof v);
        gal_perm_set(v, gal_vectors_at(rows, i), rows->n);
        v[rows->n + i] = 1;
        gal_space_add(&space, v);
    }
    bool dependent = space.pivot[rows->count - 1] >= rows->n;
    gal_perm_set(relation, gal_vectors_at(&space.rows, rows->count - 1) + rows->n, rows->count - 1);
    gal_space_clear(&space);
    return dependent;
}
