/* t-guards.c: the checks within the proofs reject false claims. */
#include "descent/driver.h"
#include "fields/fields.h"
#include "over/rationals/rationals.h"
#include "tests/check.h"

static gal_perms parse(const char *cycles, int n)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_perms gens;
    CHECK(gal_parse_cycles(&gens, cycles, strlen(cycles), n, &ctx) == GAL_OK, "%s", cycles);
    return gens;
}

static void check_pairs(const char *name, const char *cycles, bool show)
{
    gal_perms gens = parse(cycles, 0);
    gal_group group;
    gal_group_generate(&group, &gens, NULL, NULL);
    CHECK(gal_pairs_show_links(&group) == show, "%s", name);
    gal_group_clear(&group);
    gal_perms_clear(&gens);
}

/* x0 - x1 is a sign of the swap. x0 is only moved by it. */
static void invariant_init(gal_invariant *invariant, bool sign)
{
    *invariant = (gal_invariant){0};
    gal_program *program = &invariant->program;
    int node = gal_program_variable(program, 0);
    if (sign)
        node = gal_program_node(program, GAL_OP_SUB, node, gal_program_variable(program, 1));
    gal_circuit_init(&invariant->value, program, &node, 1);
}

static void check_negation(bool sign)
{
    gal_invariant invariant;
    invariant_init(&invariant, sign);
    gal_perms swap = parse("(1,2)", 2);
    gal_perms none = gal_perms_empty(2);
    CHECK(gal_invariant_check(&invariant, &none, &swap), "%d", sign);
    CHECK(gal_sign_check(&invariant, &none, swap.data) == sign, "%d", sign);
    CHECK(!gal_sign_check(&invariant, &swap, swap.data), "%d", sign);
    gal_perms_clear(&swap);
    gal_invariant_clear(&invariant);
}

/* x^2 - x - 1 splits modulo 11, so the square of a root is an integer modulo every power of 11. */
static void check_square(bool sign)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_str(f, "3  -1 -1 1");
    gal_normal normal = {.count = 1, .factor = f};
    gal_perms swap = parse("(1,2)", 2);
    gal_group group;
    gal_group_generate(&group, &swap, NULL, NULL);
    gal_integers z = {0};
    gal_roots roots;
    gal_roots_init(z.roots = &roots, f, 1, 11);
    gal_descent_init(&z.descent, &group, &GAL_ONE_ROW(gal_perms, roots.frobenius, 2), &ctx);
    gal_integers_init(&z, &normal, &(gal_inspection){.n = 2});
    gal_invariant invariant;
    invariant_init(&invariant, sign);
    gal_pt relation[1];
    CHECK(!gal_integer_judge.find_relation(&z, relation, &invariant), "%d", sign);
    CHECK(sign ? ctx.status == GAL_OK && fmpz_equal_ui(z.square, 5) : ctx.status == GAL_EINTERNAL,
          "%d: %s", sign, ctx.message);
    gal_invariant_clear(&invariant);
    gal_integers_clear(&z);
    gal_roots_clear(&roots);
    gal_perms_clear(&swap);
    fmpz_poly_clear(f);
}

/* In S3 the stabiliser of x0 + x1 + x2 + c x0 is that of x0. With c = 2^61 - 1, all its images have
   one hash. */
static void check_link(bool collides, bool by_index)
{
    gal_program program = {0};
    int variable[3];
    for (int x = 0; x < 3; x++)
        variable[x] = gal_program_variable(&program, x);
    int term = variable[0];
    for (int i = 0; i < (collides ? 61 : 1); i++)
        term = gal_program_node(&program, GAL_OP_ADD, term, term);
    int sum = gal_program_fold(&program, GAL_OP_ADD, variable, (gal_pt[]){0, 1, 2}, 3);
    sum = gal_program_node(&program, GAL_OP_ADD, sum,
                           gal_program_node(&program, GAL_OP_SUB, term, variable[0]));
    gal_link link = {.cosets = gal_perms_empty(3)};
    gal_circuit_init(&link.invariant, &program, &sum, 1);
    gal_unique_multisets point = gal_unique_multisets_empty(1);
    gal_unique_multisets_add(&point, (gal_pt[]){0});
    gal_perms gens = parse("(1,2,3),(1,2)", 3);
    gal_group group;
    gal_group_generate(&group, &gens, NULL, NULL);
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_fixture fixture = {by_index ? NULL : &point, 3};
    CHECK(gal_link_descend(&link, &group, &group, &fixture, 10, &ctx) == !collides, "%d", by_index);
    CHECK(link.cosets.count == (collides ? 0 : 3) && group.levels == (collides ? 2 : 1), "%d",
          by_index);
    gal_group_clear(&group);
    gal_perms_clear(&gens);
    gal_unique_multisets_clear(&point);
    gal_perms_clear(&link.cosets);
    gal_circuit_clear(&link.invariant);
    gal_program_clear(&program);
}

int main(void)
{
    for (int i = 0; i < 4; i++)
        check_link(i & 1, i & 2);
    check_pairs("A5", "(1,2,3,4,5),(1,2,3)", true);
    check_pairs("PGL(2,7)", "(1,2,3,4,5,6,7),(2,4,3,7,5,6),(1,8)(2,7)(3,4)(5,6)", true);
    /* These two are transitive on the pairs when an outer automorphism links them. */
    check_pairs("A6", "(1,2,3,4,5),(4,5,6)", false);
    check_pairs("M12",
                "(1,2,3,4,5,6,7,8,9,10,11),(3,7,11,8)(4,10,5,6),(1,12)(2,11)(3,6)(4,8)(5,9)(7,10)",
                false);
    /* The bound alone: order 8 reaches the 16 pairs only with the swap of the blocks. */
    check_pairs("D4", "(1,2,3,4),(1,3)", false);
    for (int sign = 0; sign < 2; sign++)
    {
        check_negation(sign);
        check_square(sign);
    }
    flint_cleanup();
    return 0;
}
