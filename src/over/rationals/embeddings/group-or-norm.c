/* group-or-norm.c: all maps, where too many commute with Frobenius to try them. */
#include <math.h>

#include "over/rationals/embeddings/maps.h"
#include <flint/fmpz_poly_factor.h>

/* Extends root 0 -> target to a map that commutes with gens, if there is one. The roots of g are
   the points from first on. */
static bool commuting_map(gal_pt *map, const gal_perms *gens, int n, int first, int target)
{
    gal_pt queue[n];
    memset(map, 0xff, (size_t)n * sizeof *map);
    queue[0] = 0;
    map[0] = (gal_pt)target;
    int count = 1;
    for (int next = 0; next < count; next++)
        for (int i = 0; i < gens->count; i++)
        {
            const gal_pt *a = gal_perms_at(gens, i);
            gal_pt x = a[queue[next]], image = (gal_pt)(a[first + map[queue[next]]] - first);
            if (map[x] == GAL_MAX_POINTS)
                map[queue[count++] = x] = image;
            else if (map[x] != image)
                return false;
        }
    return count == n;
}

/* The engine may normalise and order the two factors in its own way. Initialises its generators in
   the numbering of the maps, by the roots' values modulo p. */
static bool renumber(gal_perms *gens, const gal_answer *answer, gal_maps *s)
{
    const gal_normal *normal = &answer->normal;
    int n = answer->degree;
    *gens = gal_perms_empty(n);
    gal_roots theirs;
    gal_roots_init(&theirs, normal->factor, normal->count, answer->prime);
    const gal_lift *a = gal_roots_lift(&theirs, 1, s->ctx);
    const gal_lift *b = gal_roots_lift(&s->roots, 1, s->ctx);
    bool matched =
        a && b && a->ring.k == b->ring.k && fmpz_poly_equal(theirs.modulus, s->roots.modulus);
    gal_pt place[n];
    mp_limb_t *values = matched ? gal_input_roots(normal, a, n) : NULL;
    for (int x = 0; matched && x < n; x++)
    {
        slong size = a->ring.size, y = 0;
        while (y < n && mpn_cmp(values + x * size, b->root + y * size, size) != 0)
            y++;
        place[x] = (gal_pt)y;
        matched = y < n;
    }
    flint_free(values);
    for (int i = 0; matched && i < answer->gens.count; i++)
        gal_perm_conjugate(gal_perms_push(gens, NULL), gal_perms_at(&answer->gens, i), place, n);
    gal_roots_clear(&theirs);
    return matched;
}

bool gal_maps_by_group(gal_maps *s)
{
    if (s->n + s->m > GAL_MOST_DESCENT_DEGREE)
        return false;
    fmpz_poly_t product;
    fmpz_poly_init(product);
    fmpz_poly_set(product, s->f);
    if (!s->same)
        fmpz_poly_mul(product, product, s->g);
    gal_answer answer;
    gal_answer_init(&answer);
    gal_perms gens = {0};
    gal_explain(s->ctx, "The roots are read off the Galois group of %s.",
                s->same ? "the polynomial" : "the product of both polynomials");
    bool complete = gal_galois_group(&answer, product, s->ctx) == GAL_OK && answer.prime > 0 &&
                    gal_maps_start(s, answer.prime) && renumber(&gens, &answer, s);
    gal_pt map[s->n];
    for (int j = 0; complete && j < s->m; j++)
        if (!s->taken[j] && commuting_map(map, &gens, s->n, s->same ? 0 : s->n, j))
            complete = gal_maps_offer(s, map);
    complete = complete && (answer.proved || s->maps.count == s->most);
    gal_perms_clear(&gens);
    gal_answer_clear(&answer);
    fmpz_poly_clear(product);
    return complete;
}

/* ---- Trager's method ---- */

/* The polynomial of the values b_j + shift a_i, which are set in the order i m + j. */
static const gal_lift *norm(fmpz_poly_t out, mp_limb_t **values, slong shift, gal_maps *s)
{
    int n = s->n, m = s->m;
    double bits = fmax(gal_root_bits(s->f), gal_root_bits(s->g)) + log2((double)shift + 2);
    const gal_lift *lift = gal_roots_lift(&s->roots, (slong)(bits * n * m) + 2, s->ctx);
    if (!lift)
        return NULL;
    const gal_ring *ring = &lift->ring;
    slong size = ring->size;
    *values = GAL_RESIZE(mp_limb_t, *values, size * n * m);
    int *frobenius = GAL_NEW(int, (size_t)n *(size_t)m);
    for (int k = 0; k < n * m; k++)
    {
        mp_limb_t *value = *values + k * size;
        gal_ring_set_si(value, shift, ring);
        gal_ring_mul(value, value, lift->root + k / m * size, ring);
        gal_ring_add(value, value, lift->root + ((s->same ? 0 : n) + k % m) * size, ring);
        frobenius[k] = s->roots.frobenius[k / m] * m + s->frobenius[k % m];
    }
    gal_ring_product(out, *values, frobenius, n * m, ring, s->ctx);
    flint_free(frobenius);
    return s->ctx->status == GAL_OK ? lift : NULL;
}

/* The zeros of a factor of degree n. Returns false if the precision does not tell them. */
static bool graph_of_factor(gal_pt *map, const fmpz_poly_t factor, const mp_limb_t *values,
                            const gal_ring *ring, const gal_maps *s)
{
    mp_limb_t *value = GAL_NEW(mp_limb_t, ring->size);
    int zeros = 0;
    memset(map, 0, (size_t)s->n * sizeof *map);
    for (int k = 0; k < s->n * s->m && !gal_stopped(s->ctx); k++)
    {
        gal_ring_evaluate(value, factor, values + k * ring->size, ring);
        if (mpn_zero_p(value, ring->size))
        {
            map[k / s->m] = (gal_pt)(k % s->m);
            zeros++;
        }
    }
    flint_free(value);
    return zeros == s->n;
}

/* The factors of a squarefree norm are the orbits on the pairs; those of length n are the maps. */
bool gal_maps_by_norm(gal_maps *s)
{
    fmpz_poly_t resolvent;
    fmpz_poly_init(resolvent);
    mp_limb_t *values = NULL;
    gal_pt map[s->n];
    bool complete = false;
    for (slong shift = 2; !complete; shift++)
    {
        const gal_lift *lift = norm(resolvent, &values, shift, s);
        if (!lift)
            break;
        if (!fmpz_poly_is_squarefree(resolvent))
            continue;
        fmpz_poly_factor_t factors;
        fmpz_poly_factor_init(factors);
        fmpz_poly_factor(factors, resolvent);
        complete = true;
        for (slong i = 0; i < factors->num && complete; i++)
            if (fmpz_poly_degree(factors->p + i) == s->n)
                complete = graph_of_factor(map, factors->p + i, values, &lift->ring, s) &&
                           (s->taken[map[0]] || gal_maps_offer(s, map));
        fmpz_poly_factor_clear(factors);
    }
    flint_free(values);
    fmpz_poly_clear(resolvent);
    return complete;
}
