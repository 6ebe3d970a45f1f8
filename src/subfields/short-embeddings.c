/* short-embeddings.c: the list of subfields from input that is not monic, where the embeddings are
   about as short as it is, as those of a symmetry or a decomposition are. Neither the monic form
   nor the inverse of f' is needed. */
#include "subfields/search.h"
#include <flint/ulong_extras.h>

#define FIRST_PRIME (UWORD(1) << 59)

/* Joins the image of a / b modulo f and p to `quotient`, if there is one. */
static void add_image(fmpz_poly_t quotient, fmpz_t modulus, const gal_element *element,
                      const fmpz_poly_t f, ulong p)
{
    nmod_poly_t a, b, residue;
    nmod_poly_init(a, p);
    nmod_poly_init(b, p);
    nmod_poly_init(residue, p);
    fmpz_poly_get_nmod_poly(a, element->numerator);
    fmpz_poly_get_nmod_poly(b, element->denominator);
    fmpz_poly_get_nmod_poly(residue, f);
    if (residue->length == f->length && nmod_poly_invmod(b, b, residue))
    {
        nmod_poly_mulmod(a, a, b, residue);
        gal_add_image(quotient, modulus, a);
    }
    nmod_poly_clear(a);
    nmod_poly_clear(b);
    nmod_poly_clear(residue);
}

static bool is_quotient(const fmpz_poly_t numerator, const fmpz_t denominator,
                        const gal_element *element, const fmpz_poly_t f)
{
    fmpz_poly_t left, right;
    fmpz_poly_init(left);
    fmpz_poly_init(right);
    gal_poly_mul(left, numerator, element->denominator);
    gal_poly_scale(right, element->numerator, denominator);
    fmpz_poly_sub(left, left, right);
    gal_multiples of_f = {.modulus = f};
    bool equal = gal_is_multiple(left, &of_f);
    gal_multiples_clear(&of_f);
    fmpz_poly_clear(left);
    fmpz_poly_clear(right);
    return equal;
}

/* Writes the element as a polynomial, if that has about so many bits or fewer. It is guessed from
   ever more images, and checked exactly. */
static bool expand(fmpq_poly_t out, const gal_element *element, double bits, gal_search *search)
{
    fmpz_poly_t images, numerator;
    fmpz_poly_init(images);
    fmpz_poly_init(numerator);
    fmpz_t modulus, denominator;
    fmpz_init_set_ui(modulus, 1);
    fmpz_init(denominator);
    bool found = false;
    ulong p = FIRST_PRIME;
    for (ulong reach = FLINT_BITS; !found && (double)fmpz_bits(modulus) < 2 * (bits + FLINT_BITS);
         reach += reach / 2)
    {
        while (fmpz_bits(modulus) < reach && !gal_stopped(search->ctx))
            add_image(images, modulus, element, search->f, p = n_nextprime(p, 1));
        if (search->ctx->status != GAL_OK)
            break;
        found = gal_guess_fraction(numerator, denominator, images, modulus) &&
                is_quotient(numerator, denominator, element, search->f);
    }
    if (found)
    {
        fmpq_poly_set_fmpz_poly(out, numerator);
        fmpq_poly_scalar_div_fmpz(out, out, denominator);
    }
    fmpz_poly_clear(images);
    fmpz_poly_clear(numerator);
    fmpz_clear(modulus);
    fmpz_clear(denominator);
    return found;
}

/* The embedding is a root of g. Both become those of the monic form of g. */
static void make_monic(gal_subfield *field, fmpz_poly_t g)
{
    gal_normal normal = {0};
    fmpz_poly_primitive_part(g, g);
    gal_normal_set_product(&normal, g);
    fmpz_poly_swap(field->polynomial, normal.product);
    fmpq_poly_scalar_mul_fmpz(field->embedding, field->embedding, normal.scale);
    fmpq_poly_sub_fmpz(field->embedding, field->embedding, normal.shift);
    fmpq_poly_scalar_div_fmpz(field->embedding, field->embedding, normal.stretch);
    gal_normal_clear(&normal);
}

bool gal_describe_from_input(gal_subfield *field, int count, gal_search *search)
{
    bool found = search->f != search->model.monic;
    for (int i = 0; i < count && found; i++)
    {
        gal_candidate candidate;
        gal_element root;
        gal_element_init(&root);
        gal_poly_scale(root.denominator, search->derivative, fmpz_poly_lead(search->f));
        found = gal_candidate_init(&candidate, field[i].blocks, true, search) &&
                gal_candidate_root(root.numerator, &candidate, false, search) &&
                expand(field[i].embedding, &root, search->norm_bits, search);
        if (found)
            make_monic(field + i, candidate.polynomial);
        gal_element_clear(&root);
        gal_candidate_clear(&candidate);
    }
    return found;
}
