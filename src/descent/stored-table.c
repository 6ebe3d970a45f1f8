/* stored-table.c: reading groupdata/steps.bin. */
#include "descent/stored-table.h"

extern const gal_blob gal_data_steps[];

/* Reads a little-endian number, and moves past it. */
static uint64_t take(const unsigned char **at, int bytes)
{
    uint64_t value = 0;
    for (int i = 0; i < bytes; i++)
        value |= (uint64_t)(*at)[i] << 8 * i;
    *at += bytes;
    return value;
}

/* Where entry i of a list of offsets points, or NULL. */
static const unsigned char *follow(const unsigned char *list, int i)
{
    list += 4 * (size_t)i;
    uint64_t offset = take(&list, 4);
    return offset > 0 ? gal_data_steps->begin + offset : NULL;
}

static const unsigned char *degree_block(int n)
{
    return follow(gal_data_steps->begin + strlen(GAL_STEPS_HEADING), n - GAL_LEAST_STORED_DEGREE);
}

/* The number of partitions of n into parts of at least `least`. */
static int partitions(int n, int least)
{
    int count = n == 0 || n >= least;
    for (int part = least; 2 * part <= n; part++)
        count += partitions(n - part, part);
    return count;
}

/* Types are in lexicographic order, so each length skips those that go on with a shorter one. */
int gal_stored_type(int n, const gal_pt *length, int cycles)
{
    int place = 0;
    for (int i = 0, part = 1; i < cycles; n -= length[i++])
        for (; part < length[i]; part++)
            place += partitions(n - part, part);
    return place;
}

bool gal_stored_find(gal_stored_group *group, int n, int label)
{
    const unsigned char *at = follow(degree_block(n) + n, label - 1);
    if (!at)
        return false;
    group->n = n;
    group->label = label;
    group->types = take(&at, 8);
    group->order = take(&at, 4);
    group->flags = (int)take(&at, 1);
    group->gens = (int)take(&at, 1);
    group->steps = (int)take(&at, 1);
    group->gen = at;
    group->step = at + (size_t)group->gens * (size_t)n;
    return true;
}

bool gal_stored_top(gal_stored_group *group, int n, int block_size)
{
    int label = degree_block(n)[block_size - 1];
    return label > 0 && gal_stored_find(group, n, label);
}

gal_stored_step gal_stored_step_of(const gal_stored_group *group, int i)
{
    const unsigned char *at = group->step + 5 * (size_t)i;
    gal_stored_step step = {0};
    gal_stored_find(&step.subgroup, group->n, (int)take(&at, 1));
    /* NOLINTNEXTLINE(clang-analyzer-core.DivideZero): the table has each step's subgroup. */
    step.index = (int)(group->order / step.subgroup.order);
    step.body = follow(at, 0);
    return step;
}

void gal_stored_generators(gal_perms *gens, const gal_stored_group *group, const gal_frame *frame)
{
    *gens = gal_perms_empty(group->n);
    const unsigned char *at = group->gen;
    for (int i = 0; i < group->gens; i++)
    {
        gal_perm *g = gal_perms_push(gens, NULL);
        for (int x = 0; x < group->n; x++)
            g[frame[x]] = frame[*at++];
    }
}

/* The body of a step is three lists, each after its length: instructions, sets and cosets. */
static const unsigned char *sets_of(const gal_stored_step *step)
{
    const unsigned char *at = step->body;
    size_t length = take(&at, 2);
    return at + 4 * length;
}

void gal_stored_cosets(gal_perms *cosets, const gal_stored_step *step, const gal_frame *frame)
{
    const unsigned char *at = sets_of(step) + 1;
    size_t sets = take(&at, 1);
    at += 2 * sets;
    *cosets = gal_perms_empty(step->subgroup.n);
    for (uint64_t left = take(&at, 2); left > 0; left--)
    {
        gal_perm *coset = gal_perms_push(cosets, NULL);
        for (int x = 0; x < cosets->n; x++)
            coset[x] = frame[*at++];
    }
}

void gal_stored_invariant(gal_invariant *invariant, const gal_stored_step *step)
{
    const unsigned char *at = step->body;
    *invariant = (gal_invariant){.value = {.length = (int)take(&at, 2), .outputs = 1}};
    gal_circuit *value = &invariant->value;
    value->code = GAL_RESIZE(gal_instruction, NULL, value->length);
    value->output = GAL_NEW(int, 1);
    for (int i = 0; i < value->length; i++, at += 4)
    {
        value->code[i] = (gal_instruction){(gal_op)at[0], at[1], at[2], at[3]};
        value->products += at[0] == GAL_OP_MUL;
        value->registers = FLINT_MAX(value->registers, at[1] + 1);
        value->output[0] = at[1];
    }
}

void gal_stored_certificate(gal_invariant *invariant, const gal_stored_step *step)
{
    const unsigned char *at = sets_of(step);
    invariant->terms = (int)take(&at, 1);
    int sets = (int)take(&at, 1);
    invariant->rivals = sets - invariant->terms;
    invariant->node = sets > 0 ? GAL_NEW(int, sets) : NULL;
    gal_program *program = &invariant->program;
    for (int i = 0; i < sets; i++)
    {
        invariant->node[i] = GAL_NO_NODE;
        for (uint64_t set = take(&at, 2); set != 0; set &= set - 1)
            invariant->node[i] =
                gal_program_node(program, GAL_OP_ADD, invariant->node[i],
                                 gal_program_variable(program, __builtin_ctzll(set)));
    }
}
