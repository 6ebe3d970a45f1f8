/* padic.h: roots of an integer polynomial in an unramified extension of Z_p. */
#ifndef GAL_PADIC_H
#define GAL_PADIC_H

#include "numbers/poly/poly.h"

/* ---- The ring Z[y] / (p^k, modulus(y)) ----

   An element is `size` limbs in a private canonical form: equal elements have equal limbs, and
   zero limbs are 0. A vector is elements side by side. Outputs may alias inputs. */

typedef struct gal_ring
{
    ulong p;
    slong k;
    int d;      /* the degree of the modulus */
    slong size; /* limbs in an element */
    fmpz_t pk;  /* p^k */

    /* Private. A coefficient c is stored as c R mod p^k, where R = 2^(64 limbs). */
    slong limbs;
    int tail_length;
    mp_limb_t *tail;    /* y^d is the sum of the tail[j] y^j */
    mp_limb_t *n;       /* p^k */
    mp_limb_t *inverse; /* -1 / p^k modulo R; only its low limb unless there are many */
    struct gal_long_modulus *transforms; /* NULL if p^k is short, or the processor has no kernels */
    mp_limb_t *one;                      /* R mod p^k */
    void (*mul)(mp_limb_t *, const mp_limb_t *, const mp_limb_t *, const struct gal_ring *);
} gal_ring;

void gal_ring_set_si(mp_limb_t *out, slong value, const gal_ring *ring);
void gal_ring_set_fmpz(mp_limb_t *out, const fmpz_t value, const gal_ring *ring);
void gal_ring_add(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring);
void gal_ring_sub(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring);
void gal_ring_mul(mp_limb_t *out, const mp_limb_t *a, const mp_limb_t *b, const gal_ring *ring);

/* About the time of one product in a ring of degree d, where p^k has so many bits. */
double gal_ring_nanoseconds(int d, slong bits);

/* Returns false if a is no unit. */
bool gal_ring_inv(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring);

/* out = g(a). */
void gal_ring_evaluate(mp_limb_t *out, const fmpz_poly_t g, const mp_limb_t *a,
                       const gal_ring *ring);

/* The quotient of f by the monic g of this degree. The coefficients of g and of the quotient are
   listed from the highest. out does not overlap g, and is incomplete if ctx stops the work. */
void gal_ring_divide(mp_limb_t *out, const fmpz_poly_t f, const mp_limb_t *g, slong degree,
                     const gal_ring *ring, gal_ctx *ctx);

/* The element as a polynomial in y, with coefficients in [0, p^k), and back. */
void gal_ring_get_poly(fmpz_poly_t out, const mp_limb_t *a, const gal_ring *ring);
void gal_ring_set_poly(mp_limb_t *out, const fmpz_poly_t a, const gal_ring *ring);

/* Whether a lies in Z / p^k. If so, out is its representative of least absolute value. */
bool gal_ring_get_integer(fmpz_t out, const mp_limb_t *a, const gal_ring *ring);

/* Replaces the coefficients by their residues of least absolute value modulo p^k. */
void gal_ring_shorten(fmpz_poly_t f, const gal_ring *ring);

/* The mean of the Frobenius conjugates of a; p does not divide d. */
void gal_ring_average(mp_limb_t *out, const mp_limb_t *a, const gal_ring *ring);

/* The product of the x - values[i], with coefficients of least absolute value. Frobenius maps
   values[i] to values[frobenius[i]], so the product has its coefficients in Z / p^k. */
gal_status gal_ring_product(fmpz_poly_t out, const mp_limb_t *values, const int *frobenius,
                            int count, const gal_ring *ring, gal_ctx *ctx);

/* ---- Sums over the orbits of Frobenius; p does not divide d ---- */

/* The d coefficients of a. */
void gal_ring_coordinates(fmpz *out, const mp_limb_t *a, const gal_ring *ring);

/* The traces of 1, y, y^2, ..., for _fmpz_vec_clear. They are the same at every precision. */
fmpz *gal_ring_power_traces(slong length, const gal_ring *ring);

/* The d numbers whose dot product with the coordinates of b is the trace of a b. It takes the first
   2 d - 1 power traces. */
void gal_ring_dual(fmpz *out, const mp_limb_t *a, const fmpz *trace, const gal_ring *ring);

/* For the roots r of an f with this leading coefficient, the algebraic integers f(s) / (s - r).
   Each is at most (1 + |s|)^(count - 1) times the Mahler measure of f. */
void gal_ring_cofactors(mp_limb_t *out, const mp_limb_t *values, int count, const fmpz_t lead,
                        slong s, const gal_ring *ring);

/* An orbit of Frobenius on pairs of points. */
typedef struct
{
    gal_pt a, b;
    int length;
} gal_pair_orbit;

/* For functions u and v on the points that commute with Frobenius: d times the sum of the
   u(a) v(b) + v(a) u(b) over each orbit on unordered pairs, in [0, p^k). If u is v, half of that.
 */
void gal_ring_pair_sums(fmpz *out, const gal_pair_orbit *orbits, int count, const mp_limb_t *u,
                        const mp_limb_t *v, int points, const gal_ring *ring);

/* The same for the u(a) v(b), and orbits on ordered pairs. */
void gal_ring_arc_sums(fmpz *out, const gal_pair_orbit *orbits, int count, const mp_limb_t *u,
                       const mp_limb_t *v, int points, const gal_ring *ring);

/* Functions on some nodes u_j that commute with Frobenius. */
typedef struct
{
    const mp_limb_t *node;
    const int *frobenius;
    int nodes, functions;
    /* Writes the values of all functions; is called for one node of each orbit. */
    void (*evaluate)(mp_limb_t *out, int node, const gal_ring *ring, void *user);
    void *user;
} gal_interpolation;

/* Sets out[0] to the product P of the y - u_j, and out[1 + i] to the sum of the c(u_j) P / (y -
   u_j) for function i, with coefficients of least absolute value. */
gal_status gal_ring_interpolate(fmpz_poly_struct *out, const gal_interpolation *task,
                                const gal_ring *ring, gal_ctx *ctx);

/* Replaces each of some roots r of f by numerator(r) / f'(r). Fails unless f'(r) is a unit. */
gal_status gal_ring_over_derivative(mp_limb_t *roots, int count, const fmpz_poly_t numerator,
                                    const fmpz_poly_t f, const gal_ring *ring, gal_ctx *ctx);

/* ---- Sets of roots, for an auxiliary field ---- */

/* The node of a set is the shift plus the sum of the map over its roots. */
typedef struct
{
    int n, k, m;
    const gal_pt *sets; /* m rows of k numbers below n */
    const fmpz_poly_struct *map;
    const fmpz *shift;
} gal_set_sums;

/* A monic map of degree attempt + 1, at most n, with coefficients up to the attempt. */
void gal_set_sum_map(fmpz_poly_t map, int attempt, int n);

/* The m nodes, for flint_free. */
mp_limb_t *gal_ring_set_sums(const gal_set_sums *task, const mp_limb_t *roots,
                             const gal_ring *ring);

typedef enum
{
    GAL_APART,
    GAL_CLOSE, /* the product of the differences of some value from the others vanishes */
    GAL_EQUAL  /* one difference vanishes */
} gal_spacing;

/* Frobenius maps values[i] to values[frobenius[i]]. */
gal_spacing gal_ring_spacing(const mp_limb_t *values, const int *frobenius, int count,
                             const gal_ring *ring, gal_ctx *ctx);

/* The count + 1 coefficients of the product of the x - root over a set, from the highest. */
void gal_ring_expand(mp_limb_t *out, const mp_limb_t *roots, const gal_pt *set, int count,
                     const gal_ring *ring, gal_ctx *ctx);

/* ---- Roots ---- */

/* The roots to one precision. */
typedef struct
{
    gal_ring ring;
    mp_limb_t *root; /* a vector of n */
} gal_lift;

/* The numbered roots of a product of coprime monic polynomials, those of each factor together and
   in the order of the factors. Within a factor, each Frobenius cycle is (i, i + 1, ...), and the
   cycles come by rising length. The numbering depends only on the factors and on p. */
typedef struct
{
    int n, d;
    ulong p;
    fmpz_poly_t modulus; /* monic of degree d, irreducible modulo p, with small coefficients */
    gal_pt *frobenius;   /* root i goes to root frobenius[i] */

    struct gal_lifter *lifter; /* private */
} gal_roots;

/* The odd prime p < 2^32 does not divide the discriminant of the product. Copies the factors. */
void gal_roots_init(gal_roots *roots, const fmpz_poly_struct *factor, int count, ulong p);
void gal_roots_clear(gal_roots *roots);

/* Makes the roots those of polynomials over Z_p, of which the factors were residues. Before each
   lift, refine sets the factors to the residues modulo at least p^k. */
typedef void (*gal_refiner)(fmpz_poly_struct *factor, slong k, void *user);
void gal_roots_refine_by(gal_roots *roots, gal_refiner refine, void *user);

/* The roots with p^k > 2^bits, and k not much larger than that needs. Lifts are kept, and stay
   valid until the roots are cleared. Returns NULL if ctx stops the work. */
const gal_lift *gal_roots_lift(gal_roots *roots, slong bits, gal_ctx *ctx);

/* The map r -> (stretch r + shift) / scale. The scale is prime to p, or NULL for 1. */
typedef struct
{
    const fmpz *stretch, *shift, *scale;
} gal_line;

/* The map as a polynomial modulo a power of p; and the images of some values, for flint_free. */
void gal_line_modulo(fmpz_poly_t map, gal_line line, ulong p, const fmpz_t modulus);
mp_limb_t *gal_ring_map_by_line(const mp_limb_t *values, slong count, gal_line line,
                                const gal_ring *ring);

/* The n roots of the input, times normal->scale; for flint_free. */
mp_limb_t *gal_input_roots(const gal_normal *normal, const gal_lift *lift, int n);

/* The coefficients of f / (x - root), which are at most |f|_1 in size. */
void gal_root_quotient(mp_limb_t *out, const fmpz_poly_t f, const mp_limb_t *root,
                       const gal_ring *ring);

/* For the roots of a factor and of a product, at one prime: root i of part is root place[i]. */
gal_status gal_roots_match(gal_pt *place, gal_roots *part, gal_roots *whole, gal_ctx *ctx);

/* ---- The triangular basis of the splitting ideal modulo p^k (Yokoyama) ----

   The ideal holds the polynomials in x_1, ..., x_n over Z / p^k that vanish at the numbered roots.
   Its basis is f_1(x_1), f_2(x_1, x_2), ..., with f_i monic in x_i. A normal form is a vector of
   `size` fmpz in [0, p^k) (from _fmpz_vec_init): the coefficients of the monomials that no leading
   term divides. Outputs may alias inputs. Variables count from 0 and are printed from x1. */

typedef struct
{
    int n;
    slong size;  /* of a normal form: the product of the degrees, which is the roots' d */
    fmpz_t pk;   /* p^k */
    int *degree; /* of f_i in x_i */
    fmpz *tail;  /* n normal forms: f_i is x_i^degree[i] minus the i-th of them */
} gal_triangular;

/* The basis to the precision of the lift, which comes from these roots. */
void gal_triangular_init(gal_triangular *basis, const gal_roots *roots, const gal_lift *lift);
void gal_triangular_clear(gal_triangular *basis);

void gal_form_constant(fmpz *out, const fmpz_t value, const gal_triangular *basis);
void gal_form_variable(fmpz *out, int i, const gal_triangular *basis);
void gal_form_add(fmpz *out, const fmpz *a, const fmpz *b, const gal_triangular *basis);
void gal_form_sub(fmpz *out, const fmpz *a, const fmpz *b, const gal_triangular *basis);
void gal_form_mul(fmpz *out, const fmpz *a, const fmpz *b, const gal_triangular *basis);

/* Whether a is a constant. If so, out is its representative of least absolute value. */
bool gal_form_get_integer(fmpz_t out, const fmpz *a, const gal_triangular *basis);

/* The value of a at the roots of the lift that gave the basis. */
void gal_form_evaluate(mp_limb_t *out, const fmpz *a, const gal_triangular *basis,
                       const gal_lift *lift);

/* Append a normal form, or f_i, as an expression without a line end. */
void gal_form_print(gal_text *text, const fmpz *a, const gal_triangular *basis);
void gal_triangular_print(gal_text *text, int i, const gal_triangular *basis);

#endif
