/* splitting-roots.c: a Galois group with its numbered p-adic roots, and circuits at complex ones.
 */
#include "fields/splitting-roots.h"

/* The stabiliser chain of a larger group would take too much memory. */
#define MOST_ORDER_BITS 2100

gal_status gal_splitting_init(gal_splitting *s, const gal_answer *answer, const fmpz_poly_t f,
                              gal_ctx *ctx)
{
    if (fmpz_bits(answer->order) > MOST_ORDER_BITS)
        return gal_fail(ctx, GAL_ELIMIT, "the order of the group exceeds 2^%d", MOST_ORDER_BITS);
    ulong prime = answer->prime;
    if (prime == 0)
    {
        gal_text *explain = ctx->explain;
        gal_answer start;
        gal_answer_init(&start);
        ctx->explain = NULL;
        gal_starting_group(&start, f, ctx);
        ctx->explain = explain;
        prime = start.prime;
        gal_answer_clear(&start);
    }
    if (ctx->status != GAL_OK)
        return ctx->status;
    s->normal = &answer->normal;
    s->base = NULL;
    s->root_bits = gal_root_bits(s->normal->product);
    gal_group_generate(&s->group, &answer->gens, NULL, answer->order);
    gal_roots_init(&s->roots, s->normal->factor, s->normal->count, prime);
    return GAL_OK;
}

void gal_splitting_clear(gal_splitting *s)
{
    gal_group_clear(&s->group);
    gal_roots_clear(&s->roots);
}

double gal_value_bits(const gal_circuit *circuit, const gal_splitting *s)
{
    double inputs[s->group.n], bits = 0;
    for (int x = 0; x < s->group.n; x++)
        inputs[x] = s->root_bits;
    gal_algebra algebra = gal_algebra_bits();
    gal_circuit_run(&bits, circuit, inputs, NULL, &algebra);
    return bits;
}

static void ball_constant(void *out, int value, void *point)
{
    gal_ball_set_fmpz(out, &(fmpz){value}, *(slong *)point);
}

static void ball_copy(void *out, const void *from, void *point)
{
    (void)point;
    gal_ball_set(out, from);
}

static void ball_apply(gal_op op, void *out, const void *left, const void *right, void *point)
{
    if (op == GAL_OP_MUL)
        gal_ball_mul(out, left, right, *(slong *)point);
    else
        (op == GAL_OP_ADD ? gal_ball_add : gal_ball_sub)(out, left, right);
}

static void ball_clear(void *value, void *point)
{
    (void)point;
    gal_ball_clear(value);
}

gal_algebra gal_algebra_balls(slong *point)
{
    return (gal_algebra){sizeof(gal_ball), ball_constant, ball_copy, ball_apply, ball_clear, point};
}
