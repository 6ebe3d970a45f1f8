/* formulas.c: a short invariant, multiplied out as text. */
#include "invariants/invariants.h"
#include <flint/fmpz_mpoly.h>

/* The work is given up beyond so many instructions, variables, or terms of one sum or product. */
#define MOST_INSTRUCTIONS 200
#define MOST_VARIABLES 32
#define MOST_TERMS 60

/* A polynomial with more characters is shown by the terms that fit into the second number. */
#define WHOLE_LENGTH 130
#define SHOWN_LENGTH 40

typedef struct
{
    fmpz_mpoly_ctx_t ring;
    bool too_long;
} expansion;

typedef struct
{
    bool ready;
    fmpz_mpoly_t polynomial;
} formula;

static fmpz_mpoly_struct *place_of(void *value, const expansion *x)
{
    formula *own = value;
    if (!own->ready)
        fmpz_mpoly_init(own->polynomial, x->ring);
    own->ready = true;
    return own->polynomial;
}

static void constant(void *out, int value, void *context)
{
    const expansion *x = context;
    fmpz_mpoly_set_si(place_of(out, x), value, x->ring);
}

static void copy(void *out, const void *from, void *context)
{
    const expansion *x = context;
    fmpz_mpoly_set(place_of(out, x), ((const formula *)from)->polynomial, x->ring);
}

static void apply(gal_op op, void *out, const void *left, const void *right, void *context)
{
    expansion *x = context;
    const fmpz_mpoly_struct *a = ((const formula *)left)->polynomial;
    const fmpz_mpoly_struct *b = ((const formula *)right)->polynomial;
    fmpz_mpoly_struct *result = place_of(out, x);
    x->too_long |= (op == GAL_OP_MUL ? a->length * b->length : a->length + b->length) > MOST_TERMS;
    if (x->too_long)
        return;
    if (op == GAL_OP_MUL)
        fmpz_mpoly_mul(result, a, b, x->ring);
    else
        (op == GAL_OP_ADD ? fmpz_mpoly_add : fmpz_mpoly_sub)(result, a, b, x->ring);
}

static void clear(void *value, void *context)
{
    formula *own = value;
    if (own->ready)
        fmpz_mpoly_clear(own->polynomial, ((const expansion *)context)->ring);
}

static void print(gal_text *text, const fmpz_mpoly_t polynomial, const expansion *x)
{
    char *whole = fmpz_mpoly_get_str_pretty(polynomial, NULL, x->ring);
    size_t end = strlen(whole);
    if (end > WHOLE_LENGTH)
        end = SHOWN_LENGTH + strcspn(whole + SHOWN_LENGTH, "+-");
    gal_text_append(text, whole, end);
    if (whole[end])
        gal_text_printf(text, "%c... (%ld terms)", whole[end], polynomial->length);
    flint_free(whole);
}

bool gal_circuit_print(gal_text *text, const gal_circuit *outer, const gal_perm *g,
                       const gal_circuit *inner, const gal_pt *points, int n)
{
    if (outer->length + inner->length > MOST_INSTRUCTIONS || n > MOST_VARIABLES)
        return false;
    int size = 0;
    for (int i = 0; i < inner->outputs; i++)
        size = FLINT_MAX(size, points[i] + 1);
    expansion x = {.too_long = false};
    fmpz_mpoly_ctx_init(x.ring, n, ORD_LEX);
    gal_algebra algebra = {sizeof(formula), constant, copy, apply, clear, &x};
    int count = n + inner->outputs + size + 1;
    formula *variable = GAL_NEW(formula, count);
    formula *input = variable + n;
    formula *by_point = input + inner->outputs;
    formula *result = by_point + size;
    for (int i = 0; i < n; i++)
        fmpz_mpoly_gen(place_of(variable + i, &x), i, x.ring);
    gal_circuit_run(input, inner, variable, NULL, &algebra);
    for (int i = 0; i < inner->outputs; i++)
        copy(by_point + points[i], input + i, &x);
    gal_circuit_run(result, outer, by_point, g, &algebra);
    if (!x.too_long)
        print(text, result->polynomial, &x);
    for (int i = 0; i < count; i++)
        clear(variable + i, &x);
    flint_free(variable);
    fmpz_mpoly_ctx_clear(x.ring);
    return !x.too_long;
}
