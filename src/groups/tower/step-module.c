/* step-module.c: the kernel of an abelian step, as a module over F_p. */
#include "groups/tower/step-module.h"

void gal_step_vector(gal_vector *vector, const gal_step *step, const gal_pt *sequence,
                     const gal_pt *position, const gal_perm *element)
{
    for (int origin = step->from; origin < step->to; origin += step->size)
    {
        int code = (sequence ? position[element[sequence[origin]]] : element[origin]) - origin;
        for (int j = 1; j < step->e; j++, code /= step->p)
            *vector++ = (gal_pt)(code % step->p);
        *vector++ = (gal_pt)code;
    }
}

int gal_step_block_code(const gal_pt *digits, const gal_step *step)
{
    int code = 0;
    for (int j = step->e - 1; j >= 0; j--)
        code = code * step->p + digits[j];
    return code;
}

void gal_step_act(gal_pt *out, const gal_pt *v, const gal_pt *g, const gal_tower *tower,
                  const gal_step *step)
{
    int p = step->p;
    memset(out, 0, (size_t)gal_step_length(step) * sizeof *out);
    for (int origin = step->from; origin < step->to; origin += step->size, v += step->e)
    {
        int code = gal_step_block_code(v, step);
        if (code == 0)
            continue;
        int start = tower->position[g[tower->sequence[origin]]] - step->from;
        int end = tower->position[g[tower->sequence[origin + code]]] - step->from;
        gal_pt *digits = out + (ptrdiff_t)(start / step->size) * step->e;
        for (int j = 0; j < step->e; j++, start /= p, end /= p)
            digits[j] = (gal_pt)((end % p + p - start % p) % p);
    }
}

void gal_step_add_kernel(gal_space *space, const gal_tower *tower, const gal_step *step)
{
    const gal_group *group = &tower->group;
    gal_pt v[gal_step_length(step) + 1];
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= step->from && group->depth[i] < step->to)
        {
            gal_step_vector(v, step, tower->sequence, tower->position,
                            gal_perms_at(&group->gens, i));
            gal_space_add(space, v);
        }
}

void gal_step_section_matrix(gal_pt *matrix, const gal_space *space, int first, int size,
                             bool transposed, const gal_pt *g, const gal_tower *tower,
                             const gal_step *step)
{
    gal_pt image[space->rows.n + 1];
    gal_pt coordinates[space->rows.n + 1];
    if (size == 1 && step->p == 2)
    {
        matrix[0] = 1;
        return;
    }
    for (int i = 0; i < size; i++)
    {
        gal_step_act(image, gal_vectors_at(&space->rows, first + i), g, tower, step);
        gal_space_reduce(image, coordinates, space);
        for (int j = 0; j < size; j++)
            matrix[transposed ? j * size + i : i * size + j] = coordinates[first + j];
    }
}

void gal_step_series(gal_series *series, const gal_tower *tower, const gal_step *step)
{
    const gal_group *group = &tower->group;
    gal_space kernel;
    gal_step_kernel(&kernel, tower, step);
    int size = kernel.rows.count;
    gal_pt *matrix = GAL_NEW(gal_pt, size * size);
    gal_unique_matrices matrices = gal_unique_matrices_empty(size * size);
    for (int i = 0; i < group->gens.count && size > 1; i++)
        if (group->depth[i] < step->from)
        {
            gal_step_section_matrix(matrix, &kernel, 0, size, false, gal_perms_at(&group->gens, i),
                                    tower, step);
            gal_unique_matrices_add(&matrices, matrix);
        }
    gal_series_init(series, &matrices.rows, &kernel.rows, step->p);
    gal_unique_matrices_clear(&matrices);
    flint_free(matrix);
    gal_space_clear(&kernel);
}

/* The fixed vectors are the combinations of the basis that each generator minus 1 takes to 0. */
void gal_step_centre(gal_series *series, const gal_tower *tower, const gal_step *step)
{
    const gal_group *group = &tower->group;
    int length = gal_step_length(step);
    gal_space kernel;
    gal_step_kernel(&kernel, tower, step);
    int size = kernel.rows.count;
    gal_pt *matrix = GAL_NEW(gal_pt, size * size);
    gal_space equations;
    gal_space_init(&equations, size, step->p);
    for (int i = 0; i < group->gens.count && size > 0; i++)
    {
        if (group->depth[i] >= step->from)
            continue;
        gal_step_section_matrix(matrix, &kernel, 0, size, true, gal_perms_at(&group->gens, i),
                                tower, step);
        for (gal_pt *row = matrix, *own = matrix; row < matrix + size * size;
             row += size, own += size + 1)
        {
            *own = (gal_pt)((*own + step->p - 1) % step->p);
            gal_space_add(&equations, row);
        }
    }
    gal_vectors fixed;
    gal_space_perp(&fixed, &equations);
    *series = (gal_series){gal_vectors_empty(length), 0, GAL_NEW(int, fixed.count + 1)};
    gal_space span;
    gal_space_init(&span, length, step->p);
    gal_pt v[length + 1];
    for (; series->factors < fixed.count; series->factors++)
    {
        gal_matrix_mul(v, gal_vectors_at(&fixed, series->factors), kernel.rows.data, 1, size,
                       length, step->p);
        gal_space_add(&span, v);
        series->end[series->factors] = series->factors + 1;
    }
    gal_step_add_kernel(&span, tower, step);
    series->end[series->factors++] = size;
    gal_vectors_append(&series->basis, &span.rows);
    gal_space_clear(&span);
    gal_vectors_clear(&fixed);
    gal_space_clear(&equations);
    flint_free(matrix);
    gal_space_clear(&kernel);
}

/* ---- Factors that need no cocycles ---- */

void gal_step_submodule(gal_space *span, const gal_tower *tower, const gal_step *step,
                        const gal_perm *element)
{
    int n = tower->n;
    gal_pt power[n + 1];
    gal_pt v[gal_step_length(step) + 1];
    gal_pt spare[n + 1];
    gal_perm_set(power, element, n);
    for (int at = 0; at < step->from; at++)
    {
        gal_pt x = tower->sequence[at];
        ulong length = 1;
        for (gal_pt y = power[x]; y != x; y = power[y])
            length++;
        if (length == 1)
            continue;
        gal_perm_power(spare, power, length, n);
        gal_perm_set(power, spare, n);
    }
    gal_space_init(span, gal_step_length(step), step->p);
    gal_step_vector(v, step, tower->sequence, tower->position, power);
    gal_space_add(span, v);
    for (int next = 0; next < span->rows.count; next++)
        for (int i = 0; i < tower->group.gens.count; i++)
            if (tower->group.depth[i] < step->from)
            {
                gal_step_act(v, gal_vectors_at(&span->rows, next),
                             gal_perms_at(&tower->group.gens, i), tower, step);
                gal_space_add(span, v);
            }
}

bool gal_step_is_unipotent(const gal_tower *tower, const gal_step *step)
{
    const gal_group *group = &tower->group;
    for (int i = 0; i < group->levels && group->level[i]->position < step->from; i++)
        for (int rest = group->level[i]->length; rest > 1; rest /= step->p)
            if (rest % step->p != 0)
                return false;
    return true;
}

void gal_step_kernel(gal_space *kernel, const gal_tower *tower, const gal_step *step)
{
    gal_space_init(kernel, gal_step_length(step), step->p);
    gal_step_add_kernel(kernel, tower, step);
}

void gal_step_commutators(gal_space *span, const gal_tower *tower, const gal_step *step)
{
    const gal_group *group = &tower->group;
    int length = gal_step_length(step);
    gal_space kernel;
    gal_step_kernel(&kernel, tower, step);
    gal_space_init(span, length, step->p);
    gal_pt v[length + 1];
    for (int i = 0; i < group->gens.count; i++)
        for (int j = 0; group->depth[i] < step->from && j < kernel.rows.count &&
                        span->rows.count < kernel.rows.count - 1;
             j++)
        {
            const gal_vector *row = gal_vectors_at(&kernel.rows, j);
            gal_step_act(v, row, gal_perms_at(&group->gens, i), tower, step);
            gal_vector_addmul(v, row, step->p - 1, length, step->p);
            gal_space_add(span, v);
        }
    gal_space_clear(&kernel);
}
