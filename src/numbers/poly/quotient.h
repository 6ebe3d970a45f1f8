/* quotient.h: polynomials of large degree modulo a prime, as vectors of residues. */
#ifndef GAL_QUOTIENT_H
#define GAL_QUOTIENT_H

#include "numbers/multiply/multiply.h"
#include "numbers/poly/poly.h"

/* ---- quotient.c: the ring F_p[x] / f. An element is n residues. Outputs may alias inputs. ---- */

typedef struct
{
    slong n;            /* the degree of f, at least 1 */
    slong reach;        /* the greatest length of a quotient by f */
    double *f;          /* monic */
    double *reciprocal; /* x^(n + reach - 1) / f, rounded down */
    double *work;
    const gal_prime_field *field;
} gal_quotient_ring;

/* Copies f. Polynomials of up to `longest` terms can be divided, and so can products. */
void gal_quotient_init(gal_quotient_ring *ring, const double *f, slong n, slong longest,
                       const gal_prime_field *field);
void gal_quotient_clear(gal_quotient_ring *ring);

/* The length - n terms of the quotient of a by f, and the remainder. length is at least n. */
void gal_quotient_divide(double *out, const double *a, slong length, const gal_quotient_ring *ring);
void gal_quotient_reduce(double *out, const double *a, slong length, const gal_quotient_ring *ring);

void gal_quotient_mul(double *out, const double *a, const double *b, const gal_quotient_ring *ring);

/* a^exponent, for n >= 2 and a positive exponent. A null a stands for x. out is not a. */
void gal_quotient_power(double *out, const double *a, ulong exponent,
                        const gal_quotient_ring *ring);

/* The monic gcd of the monic f of degree n, and of b. Returns its degree. */
slong gal_residues_gcd(double *out, const double *f, slong n, const double *b, slong length,
                       const gal_prime_field *field);

/* The map a -> a(h), by the method of Brent and Kung. The table of powers grows with use. */
typedef struct
{
    slong stride, count, most, uses;
    double *power; /* 1, h, ..., h^count */
} gal_substitution;

void gal_substitution_init(gal_substitution *map, const double *h, slong expected_uses,
                           const gal_quotient_ring *ring);
void gal_substitution_clear(gal_substitution *map);
void gal_substitute(double *out, const double *a, gal_substitution *map,
                    const gal_quotient_ring *ring);

/* ---- large-factors.c: f is monic, of degree at least 2; the processor has kernels ---- */

/* The degrees of the factors, rising, and their number; none if f is not squarefree. */
int gal_large_degrees(gal_pt *degree, const nmod_poly_t f, const gal_kernels *kernels);

/* These do the work of gal_modular_factor, but for the order, and of its neighbours. */
int gal_large_factor(nmod_poly_struct *out, const nmod_poly_t f);
bool gal_large_is_irreducible(const nmod_poly_t f);
void gal_large_frobenius(mp_limb_t *matrix, const nmod_poly_t f);

#endif
