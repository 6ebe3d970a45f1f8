/* primitive-match.c: permutation isomorphisms of transitive groups, by a random search for a pair
   of elements that is conjugate to a stored pair. */
#include "groups/subgroups/primitive.h"

static uint64_t cycle_hash(int length)
{
    return gal_mix((uint64_t)length);
}

uint32_t gal_shape(const gal_pt *length, int cycles)
{
    uint64_t sum = 0;
    for (int i = 0; i < cycles; i++)
        sum += cycle_hash(length[i]);
    return (uint32_t)sum;
}

uint32_t gal_perm_shape(const gal_perm *a, int n)
{
    bool seen[n + 1];
    memset(seen, 0, sizeof seen);
    uint64_t sum = 0;
    for (int start = 0; start < n; start++)
    {
        int length = 0;
        for (int x = start; !seen[x]; x = a[x], length++)
            seen[x] = true;
        if (length > 0)
            sum += cycle_hash(length);
    }
    return (uint32_t)sum;
}

void gal_mixer_init(gal_mixer *mixer, const gal_perms *gens, uint64_t seed)
{
    *mixer = (gal_mixer){gal_perms_empty(gens->n), seed};
    gal_perm_identity(gal_perms_push(&mixer->pool, NULL), gens->n);
    while (mixer->pool.count < 7)
        gal_perms_append(&mixer->pool, gens);
    for (int i = 3 * mixer->pool.count; i > 0; i--)
        gal_mixer_next(mixer);
}

void gal_mixer_clear(gal_mixer *mixer)
{
    gal_perms_clear(&mixer->pool);
}

const gal_pt *gal_mixer_next(gal_mixer *mixer)
{
    const gal_perms *pool = &mixer->pool;
    int size = pool->count - 1;
    int i = gal_random_below(&mixer->state, size);
    int j = (i + 1 + gal_random_below(&mixer->state, size - 1)) % size;
    gal_pt *changed = gal_perms_at(pool, i + 1);
    gal_perm_mul(changed, changed, gal_perms_at(pool, j + 1), pool->n);
    gal_perm_mul(pool->data, pool->data, changed, pool->n);
    return pool->data;
}

bool gal_conjugates_into(const gal_pt *x, const gal_perms *gens, const gal_group *target)
{
    gal_pt image[gens->n + 1];
    for (int i = 0; i < gens->count; i++)
    {
        gal_perm_conjugate(image, gal_perms_at(gens, i), x, gens->n);
        if (!gal_group_contains(target, image))
            return false;
    }
    return true;
}

/* Extends x to the orbit of point, in the only way that maps point to start, if that works. */
static void map_orbit(gal_pt *x, bool *used, const gal_perms *from, const gal_perms *to, int point,
                      int start)
{
    gal_pt queue[from->n + 1];
    int size = 1;
    bool works = true;
    queue[0] = (gal_pt)point;
    x[point] = (gal_pt)start;
    used[start] = true;
    for (int i = 0; i < size && works; i++)
        for (int k = 0; k < from->count && works; k++)
        {
            gal_pt next = gal_perms_at(from, k)[queue[i]];
            gal_pt image = gal_perms_at(to, k)[x[queue[i]]];
            if (x[next] != GAL_MAX_POINTS || used[image])
            {
                works = x[next] == image;
                continue;
            }
            x[next] = image;
            used[image] = true;
            queue[size++] = next;
        }
    for (int i = 0; i < size && !works; i++)
    {
        used[x[queue[i]]] = false;
        x[queue[i]] = GAL_MAX_POINTS;
    }
}

bool gal_simultaneous_conjugator(gal_pt *x, const gal_perms *from, const gal_perms *to)
{
    int n = from->n;
    bool used[n + 1];
    memset(used, 0, sizeof used);
    memset(x, 0xff, (size_t)n * sizeof *x);
    for (int point = 0; point < n; point++)
        for (int start = 0; x[point] == GAL_MAX_POINTS; start++)
        {
            if (start == n)
                return false;
            if (!used[start])
                map_orbit(x, used, from, to, point, start);
        }
    return true;
}

/* The cycle types of ab and abb, which tell most pairs apart, compared in that order. */
static bool words_agree(const uint32_t wanted[2], const gal_pt *a, const gal_pt *b, int n)
{
    gal_pt word[n + 1];
    gal_perm_mul(word, a, b, n);
    if (gal_perm_shape(word, n) != wanted[0])
        return false;
    gal_perm_mul(word, word, b, n);
    return gal_perm_shape(word, n) == wanted[1];
}

int gal_match_pair(gal_pt *x, const gal_standard_pair *pair, const gal_perms *gens,
                   const gal_group *target, gal_mixer *mixer, int limit)
{
    int n = gens->n;
    gal_pt second[n + 1];
    gal_pt rows[2 * (n + 1)];
    gal_pt *const found[2] = {rows, second};
    gal_pt *moved = rows + n;
    uint32_t wanted[2];
    gal_perm_set(moved, pair->element.data, n);
    for (int k = 0; k < 2; k++)
    {
        gal_perm_mul(moved, moved, gal_perms_at(&pair->element, 1), n);
        wanted[k] = gal_perm_shape(moved, n);
    }
    const gal_perms to = {.n = n, .count = 2, .data = rows};
    bool have[2] = {false, false};
    for (int draws = 1, turn = 0; draws <= limit; draws++)
    {
        const gal_pt *random = gal_mixer_next(mixer);
        uint32_t shape = gal_perm_shape(random, n);
        int k = shape == pair->shape[turn] ? turn : 1 - turn;
        if (shape == pair->shape[k])
        {
            gal_perm_power(found[k], random, pair->exponent[k], n);
            have[k] = true;
            turn = 1 - k;
        }
        if (!have[0] || !have[1])
            continue;
        gal_perm_conjugate(moved, found[1], random, n);
        if (words_agree(wanted, found[0], moved, n) &&
            gal_simultaneous_conjugator(x, &pair->element, &to) &&
            gal_conjugates_into(x, gens, target))
            return draws;
    }
    return 0;
}
