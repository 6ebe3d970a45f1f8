/* galois-certify.c: the command that writes a certificate, as docs/user/certificate-format.md
   specifies it. */
#include "api/api.h"
#include "certificate/certificate.h"

static void put_coefficients(galois_value *parent, const char *key, const fmpz_poly_t f,
                             slong length)
{
    galois_value *list = gal_put(parent, key, GAL_LIST);
    for (slong i = 0; i < length; i++)
        gal_put_integer(list, NULL, fmpz_poly_get_coeff_si(f, i));
}

static void put_roots(galois_value *evidence, gal_splitting *s, gal_ctx *ctx)
{
    galois_value *substitution = gal_put(evidence, "substitution", GAL_LIST);
    gal_put_number(substitution, NULL, s->normal->stretch);
    gal_put_number(substitution, NULL, s->normal->shift);
    gal_put_number(substitution, NULL, s->normal->scale);
    gal_put_integer(evidence, "prime", (long)s->roots.p);
    put_coefficients(evidence, "modulus", s->roots.modulus, s->roots.d + 1);
    galois_value *roots = gal_put(evidence, "roots", GAL_LIST);
    const gal_lift *lift = gal_roots_lift(&s->roots, gal_low_bits(0), ctx);
    fmpz_poly_t root;
    fmpz_poly_init(root);
    for (int i = 0; lift && i < s->roots.n; i++)
    {
        gal_ring_get_poly(root, lift->root + i * lift->ring.size, &lift->ring);
        fmpz_poly_scalar_mod_fmpz(root, root, &(fmpz){(slong)s->roots.p});
        put_coefficients(roots, NULL, root, s->roots.d);
    }
    fmpz_poly_clear(root);
    gal_put_permutation(evidence, "frobenius", s->roots.frobenius, s->roots.n);
}

static void put_points(galois_value *sets, const gal_pt *points, int count)
{
    galois_value *set = gal_put(sets, NULL, GAL_LIST);
    for (int i = 0; i < count; i++)
        gal_put_integer(set, NULL, points[i] + 1);
}

static void put_family(galois_value *record, const gal_family_witness *family)
{
    galois_value *sets = gal_put(record, "sets", GAL_LIST);
    if (family->orbit.label)
        put_points(sets, family->orbit.label, 1);
    put_points(sets, family->orbit.sets.data, family->orbit.sets.n);
    put_coefficients(record, "map", family->map, family->map->length);
    gal_put_integer(record, "precision", family->precision);
}

static void put_instruction(galois_value *instruction, const gal_node *node)
{
    static const char *const signs[] = {
        [GAL_OP_CONSTANT] = "=", [GAL_OP_ADD] = "+", [GAL_OP_SUB] = "-", [GAL_OP_MUL] = "*"};
    gal_put_string(instruction, NULL, signs[node->op]);
    if (node->op == GAL_OP_CONSTANT)
        gal_put_integer(instruction, NULL, node->a);
    else
    {
        gal_put_integer(instruction, NULL, node->a + 1);
        gal_put_integer(instruction, NULL, node->b + 1);
    }
}

static void put_invariants(galois_value *evidence, const char *key,
                           const gal_invariant_witnesses *witnesses)
{
    galois_value *list = gal_put(evidence, key, GAL_LIST);
    for (const gal_invariant_witness *w = witnesses->item; list->integer < witnesses->count; w++)
    {
        galois_value *record = gal_put(list, NULL, GAL_RECORD);
        gal_put_permutations(record, "subgroup", &w->subgroup);
        galois_value *program = gal_put(record, "program", GAL_LIST);
        for (int i = w->subgroup.n; i < w->program.count; i++)
            put_instruction(gal_put(program, NULL, GAL_LIST), w->program.node + i);
        gal_put_integer(record, "precision", w->precision);
    }
}

static void put_type(galois_value *record, const gal_type_witness *type)
{
    gal_put_integer(record, "prime", (long)type->prime);
    galois_value *points = gal_put(record, "points", GAL_LIST);
    for (int x = 0; x < type->roots; x++)
        gal_put_integer(points, NULL, type->first + x + 1);
    gal_put_number(record, "order", &type->order);
}

static void put_evidence(galois_value *evidence, gal_certificate *certificate, gal_ctx *ctx)
{
    if (certificate->giant)
    {
        galois_value *primes = gal_put(evidence, "primes", GAL_LIST);
        for (int i = 0; i < certificate->types; i++)
            gal_put_integer(primes, NULL, (long)certificate->type[i].prime);
        return;
    }
    put_roots(evidence, &certificate->splitting, ctx);
    gal_put_permutations(evidence, "overgroup", &certificate->overgroup);
    galois_value *families = gal_put(evidence, "families", GAL_LIST);
    for (int i = 0; i < certificate->families; i++)
        put_family(gal_put(families, NULL, GAL_RECORD), certificate->family + i);
    put_invariants(evidence, "descents", &certificate->descents);
    put_invariants(evidence, "squares", &certificate->squares);
    put_invariants(evidence, "exclusions", &certificate->exclusions);
    galois_value *types = gal_put(evidence, "types", GAL_LIST);
    for (int i = 0; i < certificate->types; i++)
        put_type(gal_put(types, NULL, GAL_RECORD), certificate->type + i);
}

static void certify(galois_value *result, const char *input, galois_context *context)
{
    gal_ctx *ctx = &context->engine;
    const fmpz_poly_struct *f = gal_input_polynomial(context, input);
    if (!f)
        return;
    gal_answer answer;
    gal_answer_init(&answer);
    if (gal_galois_group(&answer, f, ctx) == GAL_OK)
    {
        gal_certificate certificate;
        if (gal_certificate_init(&certificate, &answer, f, ctx) == GAL_OK)
        {
            gal_put_integer(result, "format", GAL_CERTIFICATE_FORMAT);
            gal_put_polynomial(result, "polynomial", f->coeffs, f->length, NULL, 'x');
            gal_put_label(result, "label", answer.degree, answer.label);
            gal_put_number(result, "order", answer.order);
            gal_put_permutations(result, "generators", &answer.gens);
            put_evidence(gal_put(result, "evidence", GAL_RECORD), &certificate, ctx);
        }
        gal_certificate_clear(&certificate);
    }
    gal_answer_clear(&answer);
}

/* A certificate is for the checker, so its text is its JSON. */
static void write_text(gal_text *out, const galois_value *result, const gal_options *options)
{
    (void)options;
    gal_write_json(out, result);
    gal_write(out, "\n");
}

static const char *const COLUMNS[] = {"format",     "polynomial", "label", "order",
                                      "generators", "evidence",   NULL};

const gal_command gal_command_certify = {certify, write_text, .columns = COLUMNS};

galois_status galois_certify(galois_context *context, const char *polynomial)
{
    return gal_run(context, &gal_command_certify, polynomial);
}
