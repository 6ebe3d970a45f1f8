/* make-primitive.c: makes groupdata/primitive.bin from the output of primitive-export.g.

   Usage: make-primitive LAST_DEGREE < groups.txt > primitive.bin

   The library lists every primitive group, and an overgroup of a primitive group is primitive. So
   all embeddings among the groups of one degree give all the primitive maximal subgroups. */
#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include <flint/ulong_extras.h>

#include "orbit-tree.h"

#define MOST_GROUPS 255
#define SAMPLES 64 /* random elements that stand for a group's cycle types */
#define RACERS 60  /* candidates for a standard pair */
#define RACES 8

typedef struct
{
    gal_perms gens;
    fmpz_t order;
    gal_group group;
    orbit_tree tree;
    search_plan plan; /* made on demand */
    int shapes;
    uint32_t *shape, sample[SAMPLES];
    gal_perms into[MOST_GROUPS]; /* embeddings in the other groups, made on demand */
    int flags;
    bool needed;
    int number;   /* among the needed groups */
    int maximals; /* each is the group maximal[i], conjugated by row i of conjugator */
    int maximal[MOST_GROUPS];
    gal_perms conjugator;
} entry;

/* The groups of one degree, by falling order. */
typedef struct
{
    int n, count;
    entry *entry[MOST_GROUPS];
} degree_list;

static void require(bool condition, const char *message)
{
    if (condition)
        return;
    (void)fprintf(stderr, "make-primitive: %s\n", message);
    exit(EXIT_FAILURE);
}

/* The next number of the input, or 0 at its end. */
static int read_number(void)
{
    char word[16];
    return scanf("%15s", word) == 1 ? (int)strtol(word, NULL, 10) : 0;
}

static entry *read_entry(int n)
{
    entry *e = GAL_NEW(entry, 0);
    char digits[256];
    require(scanf("%255s", digits) == 1 && fmpz_set_str(e->order, digits, 10) == 0, "bad order");
    e->gens = e->conjugator = gal_perms_empty(n);
    for (int k = read_number(); k > 0; k--)
    {
        gal_pt *g = gal_perms_push(&e->gens, NULL);
        for (int x = 0; x < n; x++)
        {
            g[x] = (gal_pt)(read_number() - 1);
            require(g[x] < n, "bad permutation");
        }
    }
    gal_group_generate(&e->group, &e->gens, NULL, NULL);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &e->group);
    require(fmpz_equal(order, e->order) && gal_is_primitive(&e->gens), "not the stated group");
    fmpz_clear(order);

    orbit_tree_init(&e->tree, &e->gens, e->order);
    e->shapes = orbit_tree_shapes(&e->shape, &e->tree);
    gal_mixer mixer;
    gal_mixer_init(&mixer, &e->gens, 1);
    for (int i = 0; i < SAMPLES; i++)
        e->sample[i] = gal_perm_shape(gal_mixer_next(&mixer), n);
    gal_mixer_clear(&mixer);
    return e;
}

static void insert_entry(degree_list *list, entry *e)
{
    require(list->count < MOST_GROUPS, "too many groups");
    int i = list->count++;
    for (; i > 0 && fmpz_cmp(list->entry[i - 1]->order, e->order) < 0; i--)
        list->entry[i] = list->entry[i - 1];
    list->entry[i] = e;
}

static void clear_entry(entry *e)
{
    for (int i = 0; i < MOST_GROUPS; i++)
        gal_perms_clear(&e->into[i]);
    search_plan_clear(&e->plan);
    orbit_tree_clear(&e->tree);
    gal_group_clear(&e->group);
    gal_perms_clear(&e->gens);
    gal_perms_clear(&e->conjugator);
    fmpz_clear(e->order);
    flint_free(e->shape);
    flint_free(e);
}

/* ---- Embeddings and maximal subgroups ---- */

static bool may_embed(const entry *small, const entry *large)
{
    if (!fmpz_divisible(large->order, small->order) ||
        (small != large && fmpz_equal(large->order, small->order)))
        return false;
    const uint32_t *shape = small->shapes ? small->shape : small->sample;
    for (int i = small->shapes ? small->shapes : SAMPLES; i > 0 && large->shapes; i--)
    {
        int k = 0;
        while (k < large->shapes && large->shape[k] != shape[i - 1])
            k++;
        if (k == large->shapes)
            return false;
    }
    return true;
}

static const gal_perms *embeddings(const degree_list *list, int from, int into)
{
    entry *small = list->entry[from];
    entry *large = list->entry[into];
    if (small->into[into].n == 0 && may_embed(small, large))
    {
        if (!small->plan.gens)
            search_plan_init(&small->plan, &small->gens);
        all_embeddings(&small->into[into], &small->plan, &large->group, &large->tree);
    }
    return &small->into[into];
}

/* Marks the embeddings of a group H whose images are conjugate to that of x: the double coset of x
   under the normaliser of H and the large group. */
static void mark_class(bool *marked, const degree_list *list, int from, int into, const gal_pt *x)
{
    int n = list->n;
    const gal_perms *all = embeddings(list, from, into);
    const gal_perms *normaliser = embeddings(list, from, from);
    gal_pt product[n + 1];
    gal_pt quotient[n + 1];
    for (int k = 0; k < normaliser->count; k++)
    {
        gal_perm_mul(product, gal_perms_at(normaliser, k), x, n);
        int i = 0;
        for (; i < all->count; i++)
        {
            gal_perm_inverse(quotient, gal_perms_at(all, i), n);
            gal_perm_mul(quotient, quotient, product, n);
            if (gal_group_contains(&list->entry[into]->group, quotient))
                break;
        }
        require(i < all->count, "the search missed an embedding");
        marked[i] = true;
    }
}

/* Adds the classes of one group that lie in none of the larger maximal subgroups found so far. */
static void add_maximals(const degree_list *list, int from, int into)
{
    entry *large = list->entry[into];
    const gal_perms *all = embeddings(list, from, into);
    bool *marked = GAL_NEW(bool, all->count);
    gal_pt x[list->n + 1];
    for (int m = 0; m < large->maximals && all->count > 0; m++)
    {
        const gal_perms *inner = embeddings(list, from, large->maximal[m]);
        for (int i = 0; i < inner->count; i++)
        {
            gal_perm_mul(x, gal_perms_at(inner, i), gal_perms_at(&large->conjugator, m), list->n);
            mark_class(marked, list, from, into, x);
        }
    }
    for (int i = 0; i < all->count; i++)
    {
        if (marked[i])
            continue;
        mark_class(marked, list, from, into, gal_perms_at(all, i));
        require(large->maximals < MOST_GROUPS, "too many maximal subgroups");
        large->maximal[large->maximals++] = from;
        gal_perms_push(&large->conjugator, gal_perms_at(all, i));
        list->entry[from]->needed = true;
    }
    flint_free(marked);
}

/* The flag, or 0 if group i lies in a larger group that has it. */
static int flag_if_outside(const degree_list *list, int i, int flag)
{
    for (int k = 0; k < i; k++)
        if (list->entry[k]->flags & flag && embeddings(list, i, k)->count > 0)
            return 0;
    return flag;
}

static void relate(const degree_list *list)
{
    for (int i = 0; i < list->count; i++)
    {
        entry *e = list->entry[i];
        e->flags = flag_if_outside(list, i, GAL_PRIMITIVE_TOP);
        if (gal_group_is_even(&e->group))
            e->flags |= flag_if_outside(list, i, GAL_PRIMITIVE_EVEN_TOP);
        if (!gal_group_is_solvable(&e->group))
        {
            e->flags |= GAL_PRIMITIVE_MAXIMALS;
            for (int k = i + 1; k < list->count; k++)
                add_maximals(list, k, i);
        }
        e->needed |= e->flags != 0;
    }
}

/* ---- Standard pairs ---- */

/* Makes element k of the pair a random element, or more often a power of one of prime order. */
static void draw_element(gal_standard_pair *pair, int k, gal_mixer *mixer)
{
    int n = mixer->pool.n;
    const gal_pt *g = gal_mixer_next(mixer);
    ulong order = gal_perm_order(g, n);
    n_factor_t primes;
    n_factor_init(&primes);
    n_factor(&primes, order, 1);
    int choice = gal_random_below(&mixer->state, primes.num + 1);
    pair->exponent[k] = choice < primes.num ? order / primes.p[choice] : 1;
    pair->shape[k] = gal_perm_shape(g, n);
    gal_perm_power(gal_perms_at(&pair->element, k), g, pair->exponent[k], n);
}

static void draw_pair(gal_standard_pair *pair, gal_mixer *mixer)
{
    gal_pt orbit[mixer->pool.n + 1];
    do
    {
        draw_element(pair, 0, mixer);
        draw_element(pair, 1, mixer);
    } while (gal_orbits(orbit, &pair->element) > 1);
}

/* The draws that several matches take, or limit if that is less. */
static int race(const gal_standard_pair *pair, const entry *e, gal_mixer *mixer, int limit)
{
    gal_pt x[e->gens.n + 1];
    int total = 0;
    for (int i = 1; i <= RACES; i++)
    {
        int allowed = FLINT_MIN(limit, limit / RACES * (i + 1)) - total;
        int draws = gal_match_pair(x, pair, &e->gens, &e->group, mixer, allowed);
        if (draws == 0)
            return limit;
        total += draws;
    }
    return total;
}

static void put(gal_text *out, ulong value, int bytes)
{
    require(value >> (8 * bytes) == 0, "a value does not fit its field");
    for (int i = 0; i < bytes; i++)
        gal_text_append(out, &(char){(char)(value >> (8 * i))}, 1);
}

static void put_row(gal_text *out, const gal_perms *list, int i)
{
    for (int x = 0; x < list->n; x++)
        put(out, gal_perms_at(list, i)[x], 1);
}

/* Writes the pair that is found again soonest. */
static void put_pair(gal_text *out, const entry *e)
{
    gal_standard_pair pair = {.element = gal_perms_empty(e->gens.n)};
    gal_perms_push(&pair.element, NULL);
    gal_perms_push(&pair.element, NULL);
    gal_mixer mixer;
    gal_mixer_init(&mixer, &e->gens, 1);
    size_t start = out->length;
    for (int limit = 400 * RACES; out->length == start; limit *= 4)
        for (int i = 0, best = limit; i < RACERS; i++)
        {
            draw_pair(&pair, &mixer);
            int draws = race(&pair, e, &mixer, best);
            if (draws == best)
                continue;
            best = draws;
            out->length = start;
            for (int k = 0; k < 2; k++)
            {
                put(out, pair.shape[k], 4);
                put(out, pair.exponent[k], 4);
                put_row(out, &pair.element, k);
            }
        }
    gal_mixer_clear(&mixer);
    gal_perms_clear(&pair.element);
}

/* ---- Output ---- */

static void put_entry(gal_text *out, const degree_list *list, const entry *e)
{
    put(out, (ulong)e->flags, 1);
    char digits[256];
    fmpz_get_str(digits, 10, e->order);
    put(out, strlen(digits) + 1, 1);
    gal_text_append(out, digits, strlen(digits) + 1);
    put(out, (ulong)e->gens.count, 1);
    for (int k = 0; k < e->gens.count; k++)
        put_row(out, &e->gens, k);
    put(out, (ulong)e->shapes, 1);
    for (int k = 0; k < e->shapes; k++)
        put(out, e->shape[k], 4);
    put(out, (ulong)e->maximals, 1);
    for (int m = 0; m < e->maximals; m++)
    {
        put(out, (ulong)list->entry[e->maximal[m]]->number, 1);
        put_row(out, &e->conjugator, m);
    }
    if (e->flags & GAL_PRIMITIVE_MAXIMALS)
        put_pair(out, e);
}

static void put_degree(gal_text *out, const degree_list *list)
{
    int needed = 0;
    for (int i = 0; i < list->count; i++)
        if (list->entry[i]->needed)
            list->entry[i]->number = needed++;
    size_t start = out->length;
    put(out, (ulong)list->n, 1);
    put(out, (ulong)needed, 1);
    for (int i = 0; i < list->count; i++)
        if (list->entry[i]->needed)
            put_entry(out, list, list->entry[i]);
    put(out, crc32(0, (const Bytef *)out->data + start, (uInt)(out->length - start)), 4);
}

int main(int argc, char **argv)
{
    int last = argc == 2 ? (int)strtol(argv[1], NULL, 10) : 0;
    require(last >= 1 && last <= 255, "usage: make-primitive LAST_DEGREE (at most 255)");
    gal_text head = {0};
    gal_text body = {0};
    gal_text_append(&head, GAL_PRIMITIVE_MAGIC, GAL_PRIMITIVE_MAGIC_SIZE);
    put(&head, (ulong)last, 1);
    put(&head, 0, 4);
    int next = read_number();
    for (int n = 1; n <= last; n++)
    {
        degree_list list = {.n = n};
        for (; next == n; next = read_number())
            insert_entry(&list, read_entry(n));
        relate(&list);
        put_degree(&body, &list);
        put(&head, body.length, 4);
        for (int i = 0; i < list.count; i++)
            clear_entry(list.entry[i]);
    }
    require(next == 0 || next > last, "the degrees of the input do not rise");
    require(fwrite(head.data, head.length, 1, stdout) == 1 &&
                fwrite(body.data, body.length, 1, stdout) == 1 && fflush(stdout) == 0,
            "cannot write");
    gal_text_clear(&head);
    gal_text_clear(&body);
    flint_cleanup();
    return EXIT_SUCCESS;
}
