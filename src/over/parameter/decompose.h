/* decompose.h: the candidates for the decompositions of a rational function. Private to this
   folder. */
#ifndef GAL_PARAMETER_DECOMPOSE_H
#define GAL_PARAMETER_DECOMPOSE_H

#include "over/parameter/cover.h"
#include <flint/fmpz_poly_factor.h>

/* Is given a 0 or 1 for each factor, and returns false to end the search. */
typedef bool (*gal_block_visitor)(void *user, const gal_pt *member);

/* f has a pole at infinity, and the factors are those of its unramified fibre through a rational
   x0, with x - x0 first. Visits distinct sets of factors, which include, for each decomposition,
   the fibre of the inner function through x0. The more spare derivatives, at least 2, the fewer
   other sets.
   Returns false if the visitor ends the search, or if the prime p does not serve. */
bool gal_visit_fibre_blocks(const fmpz_poly_q_t f, const fmpz_poly_factor_t factors, ulong p,
                            slong spare, gal_block_visitor visit, void *user, gal_ctx *ctx);

#endif
