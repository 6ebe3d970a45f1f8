/* reader.c: a libFuzzer target for the path from a file's bytes to polynomials and back. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "cli/cli.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What was read is printed, and must then be read as the same polynomial. */
static void check_row(const char *text, galois_context *context)
{
    context->engine.status = GAL_OK;
    context->engine.deadline = gal_now() + 0.1;
    const fmpz_poly_struct *f = gal_input_polynomial(context, text);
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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const columns[] = {NULL, NULL, "2", "f"};
    int fd = memfd_create("input", 0);
    if (fd < 0 || pwrite(fd, data, size, 0) != (ssize_t)size)
        abort();
    galois_context *context = galois_context_new();
    row_reader reader = {.lines.fd = fd, .table.wanted = columns[size % 4], .polynomials = true};
    line row;
    for (read_state state; (state = rows_next(&row, &reader)) != READ_END;)
        if (state == READ_MORE)
            lines_fill(&reader.lines);
        else if (!row.fault)
            check_row(row.text, context);
    rows_clear(&reader);
    galois_context_free(context);
    return 0;
}
