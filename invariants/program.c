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

int gal_program_object(gal_program *program, gal_object_kind kind, const gal_perms *object,
                       const int *variable)
{
    if (kind == GAL_OBJECT_SET)
        return gal_program_fold(program, GAL_OP_ADD, variable, object->data, object->n);
    gal_pt sorted[object->n + 1];
    int value = GAL_NO_NODE;
    bool negate = false;
    for (int i = 0; i < object->count; i++)
    {
        const gal_pt *row = gal_perms_at(object, i);
        gal_tuple_image(sorted, row, NULL, object->n);
        if (kind == GAL_OBJECT_TUPLES)
        {
            int monomial = gal_program_fold(program, GAL_OP_MUL, variable, sorted, object->n);
            value = gal_program_node(program, GAL_OP_ADD, value, monomial);
            continue;
        }
        negate ^= sorted[0] != row[0];
        int difference =
            gal_program_node(program, GAL_OP_SUB, variable[sorted[0]], variable[sorted[1]]);
        value = gal_program_node(program, GAL_OP_MUL, value, difference);
    }
    if (negate)
        value = gal_program_node(program, GAL_OP_SUB,
                                 gal_program_node(program, GAL_OP_CONSTANT, 0, 0), value);
    return value;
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
