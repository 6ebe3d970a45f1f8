/* fields.h: reading polynomials, and checking lists of subfields independently of the search. */
#ifndef GAL_TESTS_FIELDS_H
#define GAL_TESTS_FIELDS_H

#include "subfields/subfields.h"
#include "tests/check.h"

/* The denominator of the text is a constant. */
void read_rational(fmpq_poly_t out, const char *text);
void read_integral(fmpz_poly_t out, const char *text);

/* The polynomial is monic and irreducible, and vanishes at the embedding modulo f. */
void check_field(const gal_subfield *field, const fmpz_poly_t f);

/* Finds the subfields, and checks each of them, its blocks, and their order and number. */
void list_checked(gal_subfields *list, const fmpz_poly_t f, const gal_subfield_options *options,
                  int count);
void find_checked(gal_subfields *list, const char *text, const gal_subfield_options *options,
                  int count);

/* Initialises a context that counts the polls down, and cancels the work once they are negative. */
void cancel_after(gal_ctx *ctx, int *polls);

#endif
