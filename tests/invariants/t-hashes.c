/* t-hashes.c: the point at which circuits are hashed has no short relation. */
#include "invariants/invariants.h"
#include "tests/check.h"

#define POINTS 500

/* The x_a x_b for a <= b, and the 2 x_a + x_b. */
int main(void)
{
    gal_program program = {0};
    int *node = GAL_NEW(int, 2 * POINTS * POINTS);
    int count = 0;
    for (int a = 0; a < POINTS; a++)
        for (int b = 0; b < POINTS; b++)
        {
            int x = gal_program_variable(&program, a);
            int y = gal_program_variable(&program, b);
            if (a <= b)
                node[count++] = gal_program_node(&program, GAL_OP_MUL, x, y);
            node[count++] = gal_program_node(&program, GAL_OP_ADD, y,
                                             gal_program_node(&program, GAL_OP_ADD, x, x));
        }
    gal_circuit circuit;
    gal_circuit_init(&circuit, &program, node, count);
    uint64_t *hash = GAL_NEW(uint64_t, count);
    gal_circuit_hashes(hash, &circuit, NULL, POINTS);
    gal_rowset seen = gal_rowset_empty(4);
    for (int i = 0; i < count; i++)
        CHECK(gal_hash_add(&seen, hash[i]) == i, "output %d", i);
    gal_rowset_clear(&seen);
    flint_free(hash);
    gal_circuit_clear(&circuit);
    flint_free(node);
    gal_program_clear(&program);
    flint_cleanup();
    return 0;
}
