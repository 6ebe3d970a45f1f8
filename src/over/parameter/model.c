/* model.c: another polynomial for the field, whose roots grow more slowly with t.

   The lengths of all series are multiples of the largest degree of a root. That of a modular
   equation is about n times the mean, and a better generator brings it down to that. */
#include "over/parameter/model.h"

/* A model is sought from this degree in x, and this degree in t of a root, on; and if that is so
   many times the mean. */
#define LEAST_DEGREE 8
#define LEAST_SLOPE 3
#define LEAST_IMBALANCE 3

/* The bits of the value of t that suggests it, and what that may cost in modelled nanoseconds. */
#define POINT_BITS 160
#define BUDGET 1e9

bool gal_cover_is_unbalanced(const gal_cover *cover)
{
    return cover->count == 1 && cover->n >= LEAST_DEGREE &&
           cover->rise >= LEAST_SLOPE * cover->run &&
           gal_cover_degree(cover, cover->n) >=
               LEAST_IMBALANCE * gal_tpoly_degree(&cover->primitive);
}

bool gal_model_init(gal_model *model, const gal_cover *cover, gal_ctx *ctx)
{
    *model = (gal_model){.original = cover};
    gal_text *explain = ctx->explain;
    ctx->explain = NULL;
    gal_tpoly g = {0};
    gal_tpoly_set(&g, &cover->monic);
    gal_suggest_shorter(&g, &(gal_shortening){.point_bits = POINT_BITS, .budget = BUDGET}, ctx);
    gal_cover *own = &model->cover;
    bool found = ctx->status == GAL_OK && gal_tpoly_degree(&g) < gal_tpoly_degree(&cover->monic) &&
                 gal_cover_init(own, &g, ctx) == GAL_OK &&
                 2 * own->rise * cover->run <= cover->rise * own->run &&
                 gal_cover_embeddings_init(&model->maps, cover, own, ctx) == GAL_OK &&
                 model->maps.isomorphic;
    if (ctx->status == GAL_ELIMIT)
        ctx->status = GAL_OK;
    ctx->explain = explain;
    gal_tpoly_clear(&g);
    return found;
}

void gal_model_clear(gal_model *model)
{
    gal_cover_embeddings_clear(&model->maps);
    gal_cover_clear(&model->cover);
}

/* Whether the roots of f can be numbered modulo p. */
static bool suits(const gal_normal *normal, ulong p)
{
    nmod_poly_t image;
    nmod_poly_init(image, p);
    fmpz_poly_get_nmod_poly(image, normal->product);
    bool suitable = nmod_poly_is_squarefree(image) && fmpz_fdiv_ui(normal->scale, p) != 0 &&
                    fmpz_fdiv_ui(normal->stretch, p) != 0;
    nmod_poly_clear(image);
    return suitable;
}

/* Initialises the n roots of the input of normal, and the modulus of their field. */
static nmod_poly_struct *residues(nmod_poly_t modulus, const gal_normal *normal, gal_ctx *ctx)
{
    nmod_t mod = modulus->mod;
    gal_roots roots;
    gal_roots_init(&roots, normal->factor, normal->count, mod.n);
    fmpz_poly_get_nmod_poly(modulus, roots.modulus);
    nmod_poly_struct *out = GAL_NEW(nmod_poly_struct, roots.n);
    const gal_lift *lift = gal_roots_lift(&roots, 1, ctx);
    mp_limb_t *scaled = lift ? gal_input_roots(normal, lift, roots.n) : NULL;
    fmpz_poly_t digits;
    fmpz_poly_init(digits);
    for (int i = 0; i < roots.n; i++)
    {
        if (lift)
            gal_ring_get_poly(digits, scaled + i * lift->ring.size, &lift->ring);
        nmod_poly_init(out + i, mod.n);
        fmpz_poly_get_nmod_poly(out + i, digits);
        nmod_poly_scalar_mul_nmod(out + i, out + i,
                                  nmod_inv(fmpz_fdiv_ui(normal->scale, mod.n), mod));
    }
    fmpz_poly_clear(digits);
    flint_free(scaled);
    gal_roots_clear(&roots);
    return out;
}

/* Sets place[i] to the root of the original monic form that root i of the model's is mapped to. The
   fields of both have one modulus, and the roots differ there. */
static bool match(gal_pt *place, const gal_model *model, const gal_cover_group *answer,
                  const gal_normal *normal, gal_ctx *ctx)
{
    int n = model->cover.n;
    nmod_poly_t modulus;
    nmod_poly_t other;
    nmod_poly_t map;
    nmod_poly_init(modulus, answer->group.prime);
    nmod_poly_init(other, answer->group.prime);
    nmod_poly_init(map, answer->group.prime);
    nmod_poly_struct *from = residues(modulus, &answer->group.normal, ctx);
    nmod_poly_struct *to = residues(other, normal, ctx);

    fmpz_poly_t value;
    fmpz_t number;
    fmpz_poly_init(value);
    fmpz_init(number);
    gal_tpoly_at(value, &model->maps.image->num, &(fmpz){answer->t0});
    fmpz_poly_evaluate_fmpz(number, model->original->scale, &(fmpz){answer->t0});
    fmpz_poly_scalar_mul_fmpz(value, value, number);
    fmpz_poly_get_nmod_poly(map, value);
    fmpz_poly_evaluate_fmpz(number, model->maps.image->den, &(fmpz){answer->t0});
    mp_limb_t den = fmpz_fdiv_ui(number, map->mod.n);
    bool matched = den != 0 && nmod_poly_equal(modulus, other) && ctx->status == GAL_OK;
    if (matched)
        nmod_poly_scalar_mul_nmod(map, map, nmod_inv(den, map->mod));
    for (int i = 0; i < n && matched; i++)
    {
        nmod_poly_compose_mod_horner(other, map, from + i, modulus);
        place[i] = 0;
        while (place[i] < n && !nmod_poly_equal(other, to + place[i]))
            place[i]++;
        matched = place[i] < n;
    }
    for (int i = 0; i < n; i++)
    {
        nmod_poly_clear(from + i);
        nmod_poly_clear(to + i);
    }
    flint_free(from);
    flint_free(to);
    fmpz_clear(number);
    fmpz_poly_clear(value);
    nmod_poly_clear(map);
    nmod_poly_clear(other);
    nmod_poly_clear(modulus);
    return matched;
}

static void renumber(gal_perms *gens, const gal_pt *place)
{
    gal_perms old = gal_perms_copy(gens);
    for (int i = 0; i < gens->count; i++)
        gal_perm_conjugate(gal_perms_at(gens, i), gal_perms_at(&old, i), place, gens->n);
    gal_perms_clear(&old);
}

bool gal_model_transfer(gal_cover_group *answer, const gal_model *model, gal_ctx *ctx)
{
    fmpz_poly_t f0;
    fmpz_poly_init(f0);
    gal_pt *place = GAL_NEW(gal_pt, model->cover.n);
    bool done = gal_cover_at(f0, model->original, answer->t0);
    if (done)
    {
        gal_normal normal;
        ulong p = answer->group.prime;
        done = gal_normal_init(&normal, f0, ctx) == GAL_OK &&
               (p == 0 || (suits(&normal, p) && match(place, model, answer, &normal, ctx)));
        if (done && p > 0)
        {
            renumber(&answer->group.gens, place);
            renumber(&answer->geometric.gens, place);
        }
        gal_normal_clear(done ? &answer->group.normal : &normal);
        if (done)
            answer->group.normal = normal;
    }
    flint_free(place);
    fmpz_poly_clear(f0);
    return done;
}
