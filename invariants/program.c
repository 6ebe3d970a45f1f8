/* program.c: building straight-line programs, and compiling them to circuits. */
#include "invariants/invariants.h"

static int *slot_of(const gal_program *program, gal_node node)
{
    size_t mask = 2 * (size_t)program->capacity - 1;
    size_t i = gal_mix(((uint64_t)node.a << 32) + ((uint64_t)node.b << 3) + node.op) & mask;
    for (; program->slot[i]; i = (i + 1) & mask)
    {
        const gal_node *other = program->node + program->slot[i] - 1;
        if (other->op == node.op && other->a == node.a && other->b == node.b)
            break;
    }
    return program->slot + i;
}

int gal_program_node(gal_program *program, gal_op op, int a, int b)
{
    gal_node node = {op, a, b};
    if (op == GAL_OP_ADD || op == GAL_OP_MUL)
    {
        node = (gal_node){op, FLINT_MIN(a, b), FLINT_MAX(a, b)};
        if (node.a == GAL_NO_NODE)
            return node.b;
    }
    if (program->count == program->capacity)
    {
        program->capacity = program->capacity ? 4 * program->capacity : 64;
        program->node = GAL_RESIZE(gal_node, program->node, program->capacity);
        flint_free(program->slot);
        program->slot = GAL_NEW(int, 2 * program->capacity);
        for (int i = 0; i < program->count; i++)
            *slot_of(program, program->node[i]) = i + 1;
    }
    int *slot = slot_of(program, node);
    if (!*slot)
    {
        program->node[program->count] = node;
        *slot = ++program->count;
    }
    return *slot - 1;
}

void gal_program_clear(gal_program *program)
{
    flint_free(program->node);
    flint_free(program->slot);
}

int gal_program_monic(gal_program *program, int x, const int *coefficient, int degree)
{
    int value = GAL_NO_NODE;
    for (int i = degree - 1; i >= 0; i--)
    {
        value = gal_program_node(program, GAL_OP_MUL, value, x);
        if (coefficient[i] != 0)
            value = gal_program_node(program, GAL_OP_ADD, value,
                                     gal_program_node(program, GAL_OP_CONSTANT, coefficient[i], 0));
    }
    return value;
}

int gal_program_fold(gal_program *program, gal_op op, const int *variable, const gal_pt *row,
                     int length)
{
    int value = GAL_NO_NODE;
    for (int i = 0; i < length; i++)
        value = gal_program_node(program, op, value, variable[row[i]]);
    return value;
}

/* The sum of the monomials of rows first..end-1 from a column on, in Horner's form. Reorders the
   rows, so that those with one point in that column are together. */
static int monomial_sum(gal_program *program, const gal_pt **row, int first, int end, int column,
                        int length, const int *variable)
{
    int sum = GAL_NO_NODE;
    for (int next = first; first < end && column < length; first = next)
    {
        gal_pt point = row[first][column];
        for (int i = first; i < end; i++)
            if (row[i][column] == point)
            {
                const gal_pt *other = row[next];
                row[next++] = row[i];
                row[i] = other;
            }
        int rest = monomial_sum(program, row, first, next, column + 1, length, variable);
        sum = gal_program_node(program, GAL_OP_ADD, sum,
                               gal_program_node(program, GAL_OP_MUL, variable[point], rest));
    }
    return sum;
}

static int difference_product(gal_program *program, const gal_multisets *pairs, const int *variable)
{
    int value = GAL_NO_NODE;
    bool negate = false;
    for (int i = 0; i < pairs->count; i++)
    {
        const gal_pt *pair = gal_multisets_at(pairs, i);
        bool descending = pair[0] > pair[1];
        negate ^= descending;
        int difference = gal_program_node(program, GAL_OP_SUB, variable[pair[descending]],
                                          variable[pair[!descending]]);
        value = gal_program_node(program, GAL_OP_MUL, value, difference);
    }
    return negate ? gal_program_negative(program, value) : value;
}

int gal_program_object(gal_program *program, gal_object_kind kind, const gal_multisets *object,
                       const int *variable)
{
    if (kind == GAL_OBJECT_SET)
        return gal_program_fold(program, GAL_OP_ADD, variable, object->data, object->n);
    if (kind == GAL_OBJECT_ORIENTATION)
        return difference_product(program, object, variable);
    const gal_pt **row = GAL_NEW(const gal_pt *, object->count);
    for (int i = 0; i < object->count; i++)
        row[i] = gal_multisets_at(object, i);
    int sum = monomial_sum(program, row, 0, object->count, 0, object->n, variable);
    flint_free((void *)row);
    return sum;
}

/* A register is free again after the last instruction that reads it. */
void gal_circuit_init(gal_circuit *circuit, const gal_program *program, const int *nodes, int count)
{
    int end = 0;
    for (int i = 0; i < count; i++)
        end = FLINT_MAX(end, nodes[i] + 1);
    int *last_use = GAL_NEW(int, 3 * end); /* 0 for a node that is not needed */
    int *place = last_use + end;
    int *spare = place + end;
    for (int i = 0; i < count; i++)
        last_use[nodes[i]] = end;
    *circuit = (gal_circuit){.outputs = count};
    for (int i = end - 1; i >= 0; i--)
    {
        const gal_node *node = program->node + i;
        circuit->length += last_use[i] > 0;
        if (last_use[i] > 0 && node->op >= GAL_OP_ADD)
        {
            last_use[node->a] = FLINT_MAX(last_use[node->a], i);
            last_use[node->b] = FLINT_MAX(last_use[node->b], i);
        }
    }

    circuit->code = GAL_RESIZE(gal_instruction, NULL, circuit->length);
    gal_instruction *next = circuit->code;
    for (int i = 0, spares = 0; i < end; i++)
    {
        gal_node node = program->node[i];
        if (last_use[i] == 0)
            continue;
        if (node.op >= GAL_OP_ADD)
        {
            if (last_use[node.a] == i)
                spare[spares++] = place[node.a];
            if (last_use[node.b] == i && node.b != node.a)
                spare[spares++] = place[node.b];
            node = (gal_node){node.op, place[node.a], place[node.b]};
        }
        place[i] = spares > 0 ? spare[--spares] : circuit->registers++;
        circuit->products += node.op == GAL_OP_MUL;
        *next++ = (gal_instruction){node.op, place[i], node.a, node.b};
    }
    circuit->output = GAL_NEW(int, count);
    for (int i = 0; i < count; i++)
        circuit->output[i] = place[nodes[i]];
    flint_free(last_use);
}

void gal_circuit_clear(gal_circuit *circuit)
{
    flint_free(circuit->code);
    flint_free(circuit->output);
}
