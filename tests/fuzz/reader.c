/* reader.c: a libFuzzer target for the path from a file's bytes to polynomials and back. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/input/input.h"
#include "over/numberfield/numberfield.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Over a number field that is small, the same for the polynomial and its base. */
static void check_over_field(const gal_reading *reading)
{
    if (reading->field->length > 9 || FLINT_ABS(fmpz_poly_max_bits(reading->field)) > 100 ||
        reading->num_xt.length > 50)
        return;
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_number_field K;
    gal_kpoly *f = gal_kpolys_new(2);
    if (gal_number_field_init(&K, reading->field, 0, &ctx) == GAL_OK)
        gal_kpoly_from_rows(f, reading->num_xt.coeff, reading->num_xt.length, &K);
    if (f->length > K.m && f->length < 1000 &&
        FLINT_ABS(_fmpz_vec_max_bits(f->coeffs, f->length)) < 1000)
    {
        gal_text text = {0};
        gal_kpoly_print(&text, f, &K);
        char *field = fmpz_poly_get_str_pretty(reading->field, "a");
        gal_text_printf(&text, " over %s+0", field); /* a alone would name a ring */
        gal_reading again;
        gal_reading_init(&again);
        if (gal_read(&again, text.data, false, &ctx) != GAL_OK ||
            !fmpz_poly_equal(again.field, reading->field))
            abort();
        gal_kpoly_from_rows(f + 1, again.num_xt.coeff, again.num_xt.length, &K);
        fmpq_poly_scalar_div_fmpz(f + 1, f + 1, again.den_xt.coeff->coeffs);
        if (!fmpq_poly_equal(f, f + 1))
            abort();
        gal_reading_clear(&again);
        gal_text_clear(&text);
        flint_free(field);
    }
    gal_kpolys_free(f, 2);
    gal_number_field_clear(&K);
}

/* What was read is printed, and must then be read as the same polynomial. */
static void check_row(const char *text, galois_context *context)
{
    context->engine.status = GAL_OK;
    context->engine.deadline = gal_now() + 0.1;
    const gal_base_field *base = gal_input_base_field(context, text);
    if (base == &gal_over_number_field)
        check_over_field(&context->reading);
    const fmpz_poly_struct *f = base ? gal_reading_polynomial(context) : NULL;
    galois_value *record = gal_arena_restart(&context->arena);
    gal_put_string(record, "input", text);
    if (f && FLINT_ABS(fmpz_poly_max_bits(f)) < 1000)
    {
        gal_put_polynomial(record, "f", f->coeffs, f->length, NULL, 'x');
        gal_reading again;
        gal_reading_init(&again);
        context->engine.status = GAL_OK;
        context->engine.deadline = 0;
        if (gal_read(&again, record->last->text, false, &context->engine) != GAL_OK ||
            !fmpz_poly_equal(again.num, f))
            abort();
        gal_reading_clear(&again);
    }
    context->output.length = 0;
    gal_write_json(&context->output, record);
    if (strchr(context->output.data, '\n'))
        abort();
}

/* Short random files seldom begin as a download or a program does. So the first byte chooses one of
 * these beginnings and the base, and the last the other options. */
static const char *const BEGINNINGS[] = {
    "",
    "",
    "",
    "",
    "",
    "",
    " 3      2\n",
    "id,coeffs,p\n",
    "{\"id\": 1, \"f\": ",
    "R<x> := PolynomialRing(K);\n",
    "K<s> := FunctionField(Q); R.<y> = K[]\n",
    "# Number fields downloaded from the LMFDB\n",
    "# LMFDB\ncolumns = [\"label\", \"coeffs\"]\ndata = [\n",
    "// Magma code for the field 2.0.4.1\n",
    "/*\n[polynomial,\n*/\n",
    "\"=HYPERLINK(\"\"/nf.label\"\", \"\"label\"\")\",\"=HYPERLINK("};

static void check_rows(row_reader *reader, galois_context *context)
{
    line row;
    for (read_state state; (state = rows_next(&row, reader)) != READ_END;)
        if (state == READ_MORE)
            lines_fill(&reader->lines);
        else if (!row.fault && reader->kind == INPUT_POLYNOMIALS)
            check_row(row.text, context);
        else if (!row.fault && reader->kind == INPUT_LINES)
        {
            gal_perms gens;
            gal_read_generators(&gens, row.text, 0, &context->engine);
            gal_perms_clear(&gens);
        }
    rows_clear(reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, NULL, "2", "f"};
    static const char *const bases[] = {NULL, NULL, NULL, NULL, NULL, "2*a^2+1", "zeta8", "GF(5)"};
    static const input_kind kinds[] = {INPUT_POLYNOMIALS, INPUT_POLYNOMIALS, INPUT_LINES,
                                       INPUT_LIBRARY};
    if (size < 2)
        return 0;
    unsigned options = data[size - 1];
    gal_text file = {0};
    gal_write(&file, BEGINNINGS[data[0] % LENGTH(BEGINNINGS)]);
    gal_text_append(&file, (const char *)data + 1, size - 2);
    galois_context *context = galois_context_new();
    input_kind kind = kinds[options >> 2 & 3];
    row_reader reader = {.kind = kind,
                         .variable = options & 16 ? "y" : NULL,
                         .table = {.wanted = columns[options & 3],
                                   .keep = options & 32,
                                   .labelled = kind == INPUT_LIBRARY}};
    context->reading.variable = reader.variable;
    context->reading.over = bases[data[0] / LENGTH(BEGINNINGS) % LENGTH(bases)];
    if (options >> 6 == 3)
        rows_from_argument(&reader, file.data);
    else
    {
        reader.lines.fd = memfd_create("input", 0);
        if (pwrite(reader.lines.fd, file.data, file.length, 0) != (ssize_t)file.length)
            abort();
    }
    check_rows(&reader, context);
    galois_context_free(context);
    gal_text_clear(&file);
    return 0;
}
