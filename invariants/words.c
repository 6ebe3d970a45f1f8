/* words.c: a word of the dual code with a short orbit and a small weight. */
#include <limits.h>

#include "invariants/words.h"

/* A dual code of at most this many words is listed; a larger one is sampled. */
#define LISTED_WORDS 81

/* What a twisted line costs beyond its own product, in multiplications. */
#define TWIST_COST 40

/* An orbit of this cost is good enough; the first words are given up beyond the second. */
#define SMALL_COST 100
#define FIRST_COST 1000

/* Where no orbit costs less than this, a trellis is tried. */
#define TRELLIS_COST 10000

#define POLLED_WORDS 4096

static void word_image(gal_pt *out, const gal_pt *word, const gal_perm *g, const gal_step *step)
{
    int points = step->to - step->from;
    int p = step->p;
    for (int x = 0; x < points; x++)
        out[g[step->from + x] - step->from] = word[x];
    int constant = word[points];
    if (step->size == 2)
    {
        for (int x = 0; x < points; x += 2)
        {
            constant ^= out[x];
            out[x + 1] ^= out[x];
            out[x] = 0;
        }
        out[points] = (gal_pt)constant;
        return;
    }
    int lead = p == 2;
    for (gal_pt *block = out; block < out + points; block += step->size)
    {
        int origin = block[0];
        constant += origin;
        if (origin == 0 && lead)
            continue;
        for (int a = 0; a < step->size; a++)
        {
            block[a] = (gal_pt)(block[a] - origin + (block[a] < origin ? p : 0));
            lead = lead ? lead : block[a];
        }
    }
    out[points] = (gal_pt)(p == 2 ? constant & 1 : constant % p);
    if (lead != 1)
        gal_vector_scale(out, gal_inverse_mod(lead, p), points + 1, p);
}

int gal_word_place(const gal_word_orbit *orbit, int shifts, const gal_perm *g, const gal_step *step)
{
    if (orbit->trellis.sum.code)
        return gal_trellis_place(orbit, shifts, g);
    int points = step->to - step->from;
    gal_pt word[points + 1];
    memset(word, 0, sizeof word);
    word_image(word, orbit->words.rows.data, g, step);
    word[points] = (gal_pt)((word[points] + shifts) % step->p);
    return gal_unique_vectors_find(&orbit->words, word);
}

void gal_step_translations(gal_vectors *vectors, const gal_group *group, const gal_step *step)
{
    *vectors = gal_vectors_empty(gal_step_length(step));
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] >= step->from && group->depth[i] < step->to)
            gal_step_vector(gal_vectors_push(vectors, NULL), step, NULL, NULL,
                            gal_perms_at(&group->gens, i));
}

void gal_word_orbit_clear(gal_word_orbit *orbit)
{
    gal_unique_vectors_clear(&orbit->words);
    gal_multisets_clear(&orbit->trellis.section);
    gal_circuit_clear(&orbit->trellis.sum);
    gal_perms_clear(&orbit->trellis.shift);
    gal_perms_clear(&orbit->transversal);
}

static int weight_of(const gal_pt *vector, const gal_step *step)
{
    int weight = 0;
    for (int i = 0; i < step->blocks; i++, vector += step->e)
    {
        int j = 0;
        while (j < step->e && vector[j] == 0)
            j++;
        weight += j < step->e;
    }
    return weight;
}

/* The word with constant 0 of a vector whose first nonzero entry is 1. */
static void word_of(gal_pt *word, const gal_pt *vector, const gal_step *step)
{
    for (int i = 0; i < step->blocks; i++, word += step->size)
    {
        word[0] = 0;
        for (int unit = 1; unit < step->size; unit *= step->p, vector++)
            for (int a = unit; a < unit * step->p; a++)
                word[a] = (gal_pt)((word[a - unit] + *vector) % step->p);
    }
    word[0] = 0;
}

bool gal_words_are_faithful(const gal_word_orbit *orbit, const gal_step *step,
                            const gal_vectors *outside)
{
    gal_pt vector[outside->n + 1];
    gal_pt pairing[outside->count + 1];
    gal_space span;
    gal_space_init(&span, outside->count, step->p);
    for (int i = 0; i < orbit->words.rows.count && span.rows.count < outside->count; i++)
    {
        const gal_pt *word = gal_vectors_at(&orbit->words.rows, i);
        for (int block = 0, j = 0; block < step->blocks; block++)
            for (int unit = 1; unit < step->size; unit *= step->p)
                vector[j++] = word[block * step->size + unit];
        for (int k = 0; k < outside->count; k++)
            pairing[k] =
                (gal_pt)gal_vector_dot(vector, gal_vectors_at(outside, k), outside->n, step->p);
        gal_space_add(&span, pairing);
    }
    bool faithful = span.rows.count == outside->count;
    gal_space_clear(&span);
    return faithful;
}

/* Returns false if the orbit has more than limit words, or if the context stops the work. */
static bool walk(gal_word_orbit *orbit, const gal_pt *word, const gal_perms *gens,
                 const gal_step *step, int limit, gal_ctx *ctx)
{
    int length = step->to - step->from + 1;
    gal_pt image[length];
    orbit->words = gal_unique_vectors_empty(length);
    orbit->transversal = gal_perms_empty(gens->n);
    gal_unique_vectors_add(&orbit->words, word);
    gal_perm_identity(gal_perms_push(&orbit->transversal, NULL), gens->n);
    for (int next = 0; next < orbit->words.rows.count; next++)
        for (int i = 0; i < gens->count; i++)
        {
            const gal_pt *g = gal_perms_at(gens, i);
            word_image(image, gal_vectors_at(&orbit->words.rows, next), g, step);
            if (gal_unique_vectors_add(&orbit->words, image) < orbit->transversal.count)
                continue;
            if (orbit->transversal.count >= limit ||
                (orbit->transversal.count % POLLED_WORDS == 0 && gal_stopped(ctx)))
                return false;
            gal_pt *path = gal_perms_push(&orbit->transversal, NULL);
            gal_perm_mul(path, gal_perms_at(&orbit->transversal, next), g, gens->n);
        }
    return true;
}

/* The stabiliser of a line acts on its constants as a subgroup of AGL(1,p). It is transitive, or
   fixes the mean of any orbit. */
static bool orbit_of(gal_word_orbit *orbit, const gal_pt *vector, const gal_perms *gens,
                     const gal_step *step, int limit, gal_ctx *ctx)
{
    int points = step->to - step->from;
    gal_pt word[points + 1];
    word_of(word, vector, step);
    orbit->weight = weight_of(vector, step);
    if (!walk(orbit, word, gens, step, limit, ctx))
        return false;
    int count = 0;
    int64_t sum = 0;
    for (int c = 0; c < step->p; c++)
    {
        word[points] = (gal_pt)c;
        bool member = gal_unique_vectors_find(&orbit->words, word) >= 0;
        count += member;
        sum += member ? c : 0;
    }
    orbit->twisted = count == step->p;
    if (orbit->twisted || count == 1)
        return true;
    word[points] = (gal_pt)(sum * gal_inverse_mod(count, step->p) % step->p);
    gal_word_orbit_clear(orbit);
    return walk(orbit, word, gens, step, limit, ctx);
}

static void offer(gal_unique_vectors *candidates, gal_pt *vector, const gal_vectors *outside, int p)
{
    int n = outside->n;
    int i = 0;
    while (i < outside->count && gal_vector_dot(vector, gal_vectors_at(outside, i), n, p) == 0)
        i++;
    if (i == outside->count)
        return;
    int lead = 0;
    for (int j = 0; j < n && lead == 0; j++)
        /* NOLINTNEXTLINE(clang-analyzer-core.*): all n entries are set. */
        lead = vector[j];
    gal_vector_scale(vector, gal_inverse_mod(lead, p), n, p);
    gal_unique_vectors_add(candidates, vector);
}

/* Offers the dual code in systematic form for a random order of the columns. That has words of
   small weight. Returns whether the code was small enough to offer all of it. */
static bool offer_dual(gal_unique_vectors *candidates, const gal_vectors *code,
                       const gal_vectors *outside, int p, uint64_t *state)
{
    int n = code->n;
    gal_pt column[n + 1];
    gal_pt v[n + 1];
    gal_pt vector[n + 1];
    gal_pt factors[n + 1];
    gal_perm_random(column, n, state);
    gal_space space;
    gal_space_init(&space, n, p);
    for (int i = 0; i < code->count; i++)
    {
        for (int j = 0; j < n; j++)
            v[column[j]] = gal_vectors_at(code, i)[j];
        gal_space_add(&space, v);
    }
    gal_vectors dual;
    gal_space_perp(&dual, &space);
    int64_t size = 1;
    for (int i = 0; i < dual.count && size <= LISTED_WORDS; i++)
        size *= p;
    bool listed = size <= LISTED_WORDS;
    memset(factors, 0, sizeof factors);
    for (int i = 0; listed ? gal_vector_next(factors, dual.count, p) : i < dual.count; i++)
    {
        if (listed)
            gal_matrix_mul(v, factors, dual.data, 1, dual.count, n, p);
        gal_perm_mul(vector, column, listed ? v : gal_vectors_at(&dual, i), n);
        offer(candidates, vector, outside, p);
    }
    gal_vectors_clear(&dual);
    gal_space_clear(&space);
    return listed;
}

/* Multiplications for one word. */
static int word_cost(int weight, int p)
{
    return p == 2 ? weight : 1 + (weight - 1) * p;
}

/* The search for a cheap orbit. */
typedef struct
{
    gal_word_orbit *best;
    int64_t cost;   /* of best; before there is one, the most that is accepted */
    gal_perms gens; /* of the group, up to its translations */
    const gal_step *step;
    gal_ctx *ctx;
} search;

static void try_vector(search *s, const gal_pt *vector)
{
    gal_word_orbit orbit = {0};
    int64_t each = word_cost(weight_of(vector, s->step), s->step->p);
    if (each >= s->cost)
        return;
    /* NOLINTNEXTLINE(clang-analyzer-core.*): a word has a label that is not 0. */
    if (orbit_of(&orbit, vector, &s->gens, s->step, (int)FLINT_MIN(s->cost / each, INT_MAX),
                 s->ctx))
    {
        int64_t total = orbit.words.rows.count * (each + (orbit.twisted ? TWIST_COST : 0));
        if (total < s->cost || s->best->weight == 0)
        {
            gal_word_orbit loser = *s->best;
            *s->best = orbit;
            s->cost = FLINT_MIN(s->cost, total);
            orbit = loser;
        }
    }
    gal_word_orbit_clear(&orbit);
}

/* Tries up to so many of the lightest candidates, but none to improve a small cost. */
static void try_lightest(search *s, const gal_vectors *candidates, int tries)
{
    int *weight = GAL_NEW(int, candidates->count);
    for (int i = 0; i < candidates->count; i++)
        weight[i] = weight_of(gal_vectors_at(candidates, i), s->step);
    for (int w = 1; w <= s->step->blocks; w++)
        for (int i = 0; i < candidates->count && tries > 0 && s->cost > SMALL_COST; i++)
            if (weight[i] == w)
            {
                try_vector(s, gal_vectors_at(candidates, i));
                tries--;
            }
    flint_free(weight);
}

static void try_trellis(search *s, const gal_word_problem *problem, const gal_vectors *candidates)
{
    const gal_vector *lightest = candidates->data;
    for (int i = 1; i < candidates->count; i++)
        if (weight_of(gal_vectors_at(candidates, i), s->step) <= weight_of(lightest, s->step))
            lightest = gal_vectors_at(candidates, i);
    gal_trellis_orbit_init(s->best, problem, lightest, &s->gens, s->cost);
}

/* Worth its cost once the orbits are long. */
static void shorten_generators(gal_perms *gens, const gal_group *group, const gal_step *step)
{
    gal_group above;
    gal_perms few;
    gal_group_prefix(&above, group, step->from);
    gal_group_few_generators(&few, &above);
    gens->count = 0;
    for (int i = 0; i < few.count; i++)
        gal_group_lift(gal_perms_push(gens, NULL), group, gal_perms_at(&few, i), 0, step->from);
    gal_perms_clear(&few);
    gal_group_clear(&above);
}

/* Listing an orbit costs about as much as evaluating its polynomial. So few words are tried, and
   more only while all have dear orbits. */
bool gal_word_orbit_init(gal_word_orbit *orbit, const gal_word_problem *problem)
{
    const gal_group *group = problem->group;
    const gal_step *step = problem->steps[problem->index];
    const gal_vectors *outside = problem->outside;
    gal_ctx *ctx = problem->ctx;
    int n = gal_step_length(step);
    gal_vectors code;
    gal_step_translations(&code, group, step);
    gal_unique_vectors candidates = gal_unique_vectors_empty(n);
    *orbit = (gal_word_orbit){0};
    search s = {orbit, FIRST_COST, gal_perms_empty(group->n), step, ctx};
    for (int i = 0; i < group->gens.count; i++)
        if (group->depth[i] < step->from)
            gal_perms_push(&s.gens, gal_perms_at(&group->gens, i));

    /* The word of all ones is heavy, but often fixed. */
    gal_pt ones[n + 1];
    bool dual = step->size == 2;
    for (int j = 0; j < n; j++)
        ones[j] = 1;
    for (int i = 0; i < code.count; i++)
        dual = dual && gal_vector_dot(ones, gal_vectors_at(&code, i), n, step->p) == 0;
    if (dual)
        offer(&candidates, ones, outside, step->p);
    try_lightest(&s, &candidates.rows, 1);

    uint64_t state = 1;
    for (int round = 0; s.cost > SMALL_COST && (round == 0 || orbit->weight == 0); round++)
    {
        if (round > 0 && gal_stopped(ctx))
            break;
        if (round == 1)
            shorten_generators(&s.gens, group, step);
        for (int i = 0;
             i <= 2 * round && !offer_dual(&candidates, &code, outside, step->p, &state);)
            i++;
        try_lightest(&s, &candidates.rows, 3 + 2 * round);
        if (orbit->weight == 0 && s.cost > TRELLIS_COST && problem->prime_index)
            try_trellis(&s, problem, &candidates.rows);
        if (orbit->weight == 0)
            s.cost *= 4;
    }
    gal_unique_vectors_clear(&candidates);
    gal_perms_clear(&s.gens);
    gal_vectors_clear(&code);
    return orbit->weight > 0;
}
