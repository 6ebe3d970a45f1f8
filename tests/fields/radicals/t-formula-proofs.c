/* t-formula-proofs.c: the proof of a formula accepts the true one, and rejects false ones. */
#include "../../check.h"
#include "fields/radicals/solver.h"

#define FEW_BITS 512
#define MANY_BITS 4096
#define TINY_BITS 2000 /* an error that only the higher precision can see */

static gal_formula_verdict judge(gal_solver *s)
{
    s->missing = 0;
    return gal_prove_formulas(s);
}

/* Multiplies the last rational number of a formula by 1 + 2^-bits, and judges the solution. */
static gal_formula_verdict judge_changed(gal_formula *formula, ulong bits, gal_solver *s)
{
    while (formula->terms > 0)
        formula = formula->term[formula->terms - 1].coefficient;
    fmpq_t error;
    fmpq_init(error);
    fmpq_div_2exp(error, formula->content, bits);
    fmpq_add(formula->content, formula->content, error);
    gal_formula_verdict verdict = judge(s);
    fmpq_sub(formula->content, formula->content, error);
    fmpq_clear(error);
    return verdict;
}

static void check_changes(gal_formula *formula, const char *name, gal_solver *s)
{
    gal_formula_verdict unseen = s->point < TINY_BITS ? GAL_FORMULA_OPEN : GAL_FORMULA_FALSE;
    CHECK(judge_changed(formula, 0, s) == GAL_FORMULA_FALSE, "%s", name);
    CHECK(judge_changed(formula, TINY_BITS, s) == unseen, "%s at %ld bits", name, s->point);
}

static void check_texts(const gal_radicals *list, const int *point, gal_solver *s)
{
    gal_ball root = {0};
    gal_ball_of_input(&root, s->roots.value + point[0], s->action->normal, s->point);
    const char *text = list->root[0].data;
    CHECK(gal_formula_reads_as(text, &root, list, s->point), "%s", text);
    CHECK(!gal_formula_reads_as(list->root[1].data, &root, list, s->point), "another root");
    static const char *const endings[] = {"+1/10^30", "+r999", ")", "+"};
    for (int i = 0; i < 4; i++)
    {
        gal_text wrong = {0};
        gal_text_printf(&wrong, "%s%s", text, endings[i]);
        CHECK(!gal_formula_reads_as(wrong.data, &root, list, s->point), "%s", wrong.data);
        gal_text_clear(&wrong);
    }
    gal_ball_clear(&root);
}

/* Returns the number of relations that were used, and falsified. */
static int check_solution(const gal_action *action, const char *name, gal_ctx *ctx)
{
    gal_solver s;
    gal_radicals list = {0};
    int point[action->discs.n], relations = 0;
    gal_solver_init(&s, action, (gal_strategy){.least_basis = 3}, ctx);
    CHECK(gal_find_formulas(&s), "%s", name);
    gal_name_roots(&list, point, &s);
    CHECK(judge(&s) == GAL_FORMULA_PROVED, "%s", name);
    check_texts(&list, point, &s);
    check_changes(s.root_formula, name, &s);
    check_changes(s.unity_formula[action->primes - 1], name, &s);
    for (gal_quantity *q = s.quantities; q; q = q->next)
    {
        if (q->is_used)
            check_changes(q->definition, name, &s);
        for (int k = 0; k < 2; k++)
            if (q->relation[k].is_used && ++relations > 0)
                check_changes(q->relation[k].product, name, &s);
    }
    CHECK(judge(&s) == GAL_FORMULA_PROVED, "%s, restored", name);
    gal_radicals_clear(&list);
    gal_solver_clear(&s);
    return relations;
}

static void check_polynomial(const char *coefficients, int least_relations)
{
    gal_ctx ctx;
    gal_answer answer;
    gal_action action;
    fmpz_poly_t f;
    fmpz_poly_init(f);
    gal_ctx_init(&ctx);
    gal_answer_init(&answer);
    CHECK(fmpz_poly_set_str(f, coefficients) == 0, "%s", coefficients);
    CHECK(gal_group_for_radicals(&answer, f, &ctx) == GAL_OK, "%s", ctx.message);
    CHECK(gal_action_init(&action, &answer, &ctx) == GAL_OK, "%s", ctx.message);
    for (slong bits = FEW_BITS; bits <= MANY_BITS; bits *= MANY_BITS / FEW_BITS)
    {
        CHECK(gal_discs_refine(&action.discs, bits, &ctx), "%s", ctx.message);
        CHECK(check_solution(&action, coefficients, &ctx) >= least_relations, "%s", coefficients);
    }
    gal_action_clear(&action);
    gal_answer_clear(&answer);
    fmpz_poly_clear(f);
}

int main(void)
{
    check_polynomial("3  -1 -1 1", 0);
    check_polynomial("5  -1 -1 0 0 1", 1);
    check_polynomial("6  12 -5 0 0 0 1", 0);
    check_polynomial("8  1 -9 14 28 -7 -12 1 1", 2);
    flint_cleanup();
    return 0;
}
