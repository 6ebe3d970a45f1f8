/* tower.c: the domain of a tower, the order of its points, and changes of its group. */
#include "groups/tower/tower.h"

static void take_group(gal_tower *tower, const gal_group *group)
{
    tower->group = *group;
    gal_perms_clear(&tower->gens);
    tower->gens = gal_perms_empty(tower->n);
    gal_perms_append(&tower->gens, &group->gens);
}

void gal_tower_init(gal_tower *tower, gal_group *group, const gal_perms *passengers)
{
    int n = group->n;
    *tower = (gal_tower){.n = n, .passengers = gal_perms_empty(n), .families = 1};
    take_group(tower, group);
    if (passengers)
        gal_perms_append(&tower->passengers, passengers);
    tower->sequence = GAL_NEW(gal_pt, n);
    tower->position = GAL_NEW(gal_pt, n);
    gal_perm_set(tower->sequence, group->sequence, n);
    gal_perm_inverse(tower->position, tower->sequence, n);
    tower->family = GAL_NEW(gal_family, 1);
    tower->family[0].size = n;
}

void gal_tower_clear(gal_tower *tower)
{
    for (int i = 1; i < tower->families; i++)
    {
        for (int j = 0; j < tower->family[i].size; j++)
            gal_multisets_clear(tower->family[i].object + j);
        flint_free(tower->family[i].object);
    }
    for (int i = 0; i < tower->steps; i++)
    {
        gal_group_clear(&tower->step[i]->local);
        fmpz_clear(tower->step[i]->socle_order);
        flint_free(tower->step[i]);
    }
    flint_free(tower->step);
    flint_free(tower->family);
    flint_free(tower->position);
    flint_free(tower->sequence);
    gal_group_clear(&tower->group);
    gal_perms_clear(&tower->passengers);
    gal_perms_clear(&tower->gens);
}

/* Whether the least point of the row's image already puts it after the key. */
static bool begins_later(const gal_pt *row, const gal_pt *g, int length, const gal_pt *key)
{
    gal_pt least = GAL_MAX_POINTS;
    for (int i = 0; i < length; i++)
        least = FLINT_MIN(least, g ? g[row[i]] : row[i]);
    return memcmp(&least, key, sizeof least) > 0;
}

/* All sorted rows of the image under g, in rising order. */
static void design_key(gal_pt *key, const gal_multisets *object, const gal_pt *g)
{
    size_t length = (size_t)object->n;
    size_t bytes = length * sizeof *key;
    gal_pt image[length + 1];
    for (int i = 0; i < object->count; i++)
    {
        gal_tuple_image(image, gal_multisets_at(object, i), g, object->n);
        gal_pt *place = key + i * length;
        for (; place > key && memcmp(place - length, image, bytes) > 0; place -= length)
            memcpy(place, place - length, bytes);
        memcpy(place, image, bytes);
    }
}

/* What identifies the image of an object under g (NULL for the object itself): its least sorted
   row, and for an orientation the parity of its descending pairs. */
static void object_key(gal_pt *key, gal_object_kind kind, const gal_multisets *object,
                       const gal_pt *g)
{
    if (kind == GAL_OBJECT_DESIGN)
    {
        design_key(key, object, g);
        return;
    }
    int length = object->n;
    gal_pt image[length + 1];
    key[length] = 0;
    for (int i = 0; i < object->count; i++)
    {
        const gal_pt *row = gal_multisets_at(object, i);
        if (i > 0 && kind == GAL_OBJECT_TUPLES && begins_later(row, g, length, key))
            continue;
        gal_tuple_image(image, row, g, length);
        if (i == 0 || memcmp(image, key, (size_t)length * sizeof *key) < 0)
            gal_perm_set(key, image, length);
        if (kind == GAL_OBJECT_ORIENTATION)
            key[length] ^= image[0] != (g ? g[row[0]] : row[0]);
    }
}

static void add_object(gal_family *family, const gal_multisets *object, const gal_pt *g)
{
    gal_multisets image = gal_multisets_empty(object->n);
    gal_multisets_append(&image, object);
    if (g)
        gal_perm_mul(image.data, image.data, g, image.count * image.n);
    family->object = GAL_RESIZE(gal_multisets, family->object, family->size + 1);
    family->object[family->size++] = image;
}

/* Extends each permutation of the list to the points of the family, adding the objects that it
   reaches. Returns the images, as a row of the list's length for each object. */
static gal_perms act_on_family(gal_family *family, gal_rowset *keys, const gal_perms *list)
{
    gal_pt key[keys->rows.n];
    gal_perms images = gal_perms_empty(list->count);
    for (int j = 0; j < family->size; j++)
    {
        gal_pt *row = gal_perms_push(&images, NULL);
        for (int i = 0; i < list->count; i++)
        {
            object_key(key, family->kind, family->object + j, gal_perms_at(list, i));
            int index = gal_rowset_add(keys, key);
            if (index == family->size)
                add_object(family, family->object + j, gal_perms_at(list, i));
            row[i] = (gal_pt)(family->first + index);
        }
    }
    return images;
}

static void extend_list(gal_perms *list, gal_family *family, gal_rowset *keys)
{
    gal_perms images = act_on_family(family, keys, list);
    gal_perms wider = gal_perms_empty(family->first + family->size);
    for (int i = 0; i < list->count; i++)
    {
        gal_pt *g = gal_perms_push(&wider, NULL);
        gal_perm_set(g, gal_perms_at(list, i), list->n);
        for (int j = 0; j < family->size; j++)
            g[family->first + j] = gal_perms_at(&images, j)[i];
    }
    gal_perms_clear(&images);
    gal_perms_clear(list);
    *list = wider;
}

int gal_tower_add_family(gal_tower *tower, gal_object_kind kind, const gal_multisets *object)
{
    gal_family family = {.first = tower->n, .kind = kind};
    int length = kind == GAL_OBJECT_DESIGN ? object->count * object->n : object->n + 1;
    gal_pt key[length];
    gal_rowset keys = gal_rowset_empty(length);
    object_key(key, kind, object, NULL);
    gal_rowset_add(&keys, key);
    add_object(&family, object, NULL);
    extend_list(&tower->gens, &family, &keys);
    extend_list(&tower->passengers, &family, &keys);
    gal_rowset_clear(&keys);

    tower->family = GAL_RESIZE(gal_family, tower->family, tower->families + 1);
    tower->family[tower->families++] = family;
    tower->n += family.size;
    tower->sequence = GAL_RESIZE(gal_pt, tower->sequence, tower->n);
    tower->position = GAL_RESIZE(gal_pt, tower->position, tower->n);
    for (int x = family.first; x < tower->n; x++)
        tower->sequence[x] = tower->position[x] = (gal_pt)x;
    return family.first;
}

int gal_tower_family_of(const gal_tower *tower, int point)
{
    int i = tower->families - 1;
    while (tower->family[i].first > point)
        i--;
    return i;
}

/* The group on all points, in the given order. */
static void whole_group(gal_group *whole, const gal_tower *tower, const gal_pt *sequence)
{
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &tower->group);
    gal_group_generate(whole, &tower->gens, sequence, order);
    fmpz_clear(order);
}

void gal_tower_few_generators(gal_perms *gens, const gal_tower *tower)
{
    gal_group whole;
    whole_group(&whole, tower, tower->sequence);
    gal_group_few_generators(gens, &whole);
    gal_group_clear(&whole);
}

bool gal_tower_in_kernel(const gal_tower *tower, int i)
{
    return tower->group.depth[i] >= tower->placed;
}

/* Moves the points to the positions from `from` on, keeping the order of the others. */
static void move_forward(gal_pt *sequence, int n, int from, const gal_pt *points, int count)
{
    bool moved[n + 1];
    memset(moved, 0, sizeof moved);
    for (int i = 0; i < count; i++)
        moved[points[i]] = true;
    for (int read = n - 1, write = n - 1; read >= from; read--)
        if (!moved[sequence[read]])
            sequence[write--] = sequence[read];
    gal_perm_set(sequence + from, points, count);
}

void gal_tower_shrink(gal_tower *tower, const gal_perms *gens, const fmpz_t order)
{
    gal_group group;
    gal_group_generate(&group, gens, tower->sequence, order);
    gal_group_clear(&tower->group);
    take_group(tower, &group);
}

gal_step *gal_tower_place(gal_tower *tower, gal_step_kind kind, const gal_frames *blocks)
{
    gal_step *step = GAL_NEW(gal_step, 0);
    *step = (gal_step){.kind = kind, .blocks = blocks->count, .size = blocks->n};
    step->from = tower->placed;
    step->to = tower->placed += blocks->count * blocks->n;
    tower->step = GAL_RESIZE(gal_step *, tower->step, tower->steps + 1);
    tower->step[tower->steps++] = step;
    move_forward(tower->sequence, tower->n, step->from, blocks->data, step->to - step->from);
    gal_perm_inverse(tower->position, tower->sequence, tower->n);

    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &tower->group);
    gal_tower_shrink(tower, &tower->gens, order);
    fmpz_clear(order);
    return step;
}

/* On all points the group's own chain serves, which in a large degree is dear to make again. */
static void intersect(gal_tower *tower, const gal_pt *points, const gal_perms *gens,
                      const fmpz_t order, gal_ctx *ctx)
{
    gal_perms placed = gal_perms_empty(tower->n);
    for (int i = 0; i < gens->count; i++)
        gal_perm_conjugate(gal_perms_push(&placed, NULL), gal_perms_at(gens, i), points, tower->n);
    gal_group other;
    gal_group meet;
    gal_group_generate(&other, &placed, tower->sequence, order);
    gal_group_intersection(&meet, &tower->group, &other, ctx);
    gal_group_clear(ctx->status == GAL_OK ? &tower->group : &meet);
    if (ctx->status == GAL_OK)
        take_group(tower, &meet);
    gal_group_clear(&other);
    gal_perms_clear(&placed);
}

void gal_tower_restrict(gal_tower *tower, const gal_pt *points, const gal_perms *gens,
                        const fmpz_t order, gal_ctx *ctx)
{
    if (gens->n == tower->n && tower->group.n == tower->n)
    {
        intersect(tower, points, gens, order, ctx);
        return;
    }
    gal_perms kept = gal_perms_empty(tower->n);
    gal_perms_append(&kept, &tower->gens);
    fmpz_t kept_order;
    fmpz_init(kept_order);
    gal_group_order(kept_order, &tower->group);
    gal_restrict_action(&kept, kept_order, points, gens, order, ctx);
    if (ctx->status == GAL_OK)
        gal_tower_shrink(tower, &kept, kept_order);
    fmpz_clear(kept_order);
    gal_perms_clear(&kept);
}
