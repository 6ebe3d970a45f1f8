/* value.c: the tree of values that holds a result. */
#include <stdalign.h>

#include "io/write/write.h"
#include <flint/fmpq.h>

#define BLOCK_BYTES 16384

struct gal_block
{
    struct gal_block *previous;
    size_t size;
    alignas(galois_value) char bytes[];
};

static void *allocate(gal_arena *arena, size_t size)
{
    size += -size % alignof(galois_value);
    if (!arena->block || arena->used + size > arena->block->size)
    {
        size_t room = FLINT_MAX(size, BLOCK_BYTES);
        struct gal_block *block = flint_malloc(sizeof *block + room);
        block->previous = arena->block;
        block->size = room;
        arena->block = block;
        arena->used = 0;
    }
    arena->used += size;
    return arena->block->bytes + arena->used - size;
}

/* Keeps the first block, which serves most results. */
static void release(gal_arena *arena)
{
    while (arena->block && arena->block->previous)
    {
        struct gal_block *previous = arena->block->previous;
        flint_free(arena->block);
        arena->block = previous;
    }
    arena->used = 0;
}

galois_value *gal_arena_restart(gal_arena *arena)
{
    release(arena);
    galois_value *record = allocate(arena, sizeof *record);
    *record = (galois_value){.kind = GAL_RECORD, .arena = arena};
    return record;
}

void gal_arena_clear(gal_arena *arena)
{
    release(arena);
    flint_free(arena->block);
    gal_text_clear(&arena->scratch);
}

/* ---- Building ---- */

galois_value *gal_put(galois_value *parent, const char *key, gal_kind kind)
{
    galois_value *value = allocate(parent->arena, sizeof *value);
    *value = (galois_value){.kind = kind, .key = key, .arena = parent->arena};
    *(parent->last ? &parent->last->next : &parent->first) = value;
    parent->last = value;
    parent->integer++;
    return value;
}

void gal_put_boolean(galois_value *parent, const char *key, bool value)
{
    gal_put(parent, key, GAL_BOOLEAN)->integer = value;
}

void gal_put_integer(galois_value *parent, const char *key, long value)
{
    gal_put(parent, key, GAL_INTEGER)->integer = value;
}

void gal_put_text(galois_value *parent, const char *key, gal_kind kind, const char *text,
                  size_t length)
{
    char *copy = allocate(parent->arena, length + 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    gal_put(parent, key, kind)->text = copy;
}

void gal_put_string(galois_value *parent, const char *key, const char *text)
{
    if (text)
        gal_put_text(parent, key, GAL_STRING, text, strlen(text));
    else
        gal_put(parent, key, GAL_NULL);
}

void gal_put_texts(galois_value *parent, const char *key, gal_text *texts, int count)
{
    galois_value *list = gal_put(parent, key, GAL_LIST);
    for (int i = 0; i < count; i++)
    {
        gal_put_string(list, NULL, texts[i].data);
        gal_text_clear(texts + i);
    }
    flint_free(texts);
}

static gal_text *scratch(galois_value *parent)
{
    parent->arena->scratch.length = 0;
    return &parent->arena->scratch;
}

static void write_fmpz(gal_text *text, const fmpz_t value)
{
    if (fmpz_fits_si(value))
        gal_write_integer(text, fmpz_get_si(value));
    else
        gal_text_fmpz(text, value);
}

void gal_put_number(galois_value *parent, const char *key, const fmpz_t value)
{
    gal_text *text = scratch(parent);
    write_fmpz(text, value);
    gal_put_text(parent, key, GAL_NUMBER, text->data, text->length);
}

void gal_put_label(galois_value *parent, const char *key, int degree, int number)
{
    gal_text *text = scratch(parent);
    gal_write_integer(text, degree);
    gal_write(text, "T");
    gal_write_integer(text, number);
    gal_put_string(parent, key, number > 0 ? text->data : NULL);
}

void gal_put_permutation(galois_value *parent, const char *key, const gal_perm *a, int n)
{
    galois_value *images = gal_put(parent, key, GAL_PERMUTATION);
    for (int x = 0; x < n; x++)
        gal_put_integer(images, NULL, a[x] + 1);
}

void gal_put_permutations(galois_value *parent, const char *key, const gal_perms *list)
{
    galois_value *items = gal_put(parent, key, GAL_LIST);
    for (int i = 0; i < list->count; i++)
        gal_put_permutation(items, NULL, gal_perms_at(list, i), list->n);
}

static void write_term(gal_text *text, const fmpq_t factor, slong exponent, char variable)
{
    bool positive = fmpq_sgn(factor) > 0;
    if (positive && text->length > 0 && text->data[text->length - 1] != '(')
        gal_write(text, "+");
    if (exponent > 0 && fmpq_is_pm1(factor))
        gal_write(text, positive ? "" : "-");
    else
    {
        write_fmpz(text, fmpq_numref(factor));
        if (!fmpz_is_one(fmpq_denref(factor)))
        {
            gal_write(text, "/");
            write_fmpz(text, fmpq_denref(factor));
        }
        gal_write(text, exponent > 0 ? "*" : "");
    }
    gal_text_append(text, &variable, exponent > 0);
    if (exponent > 1)
    {
        gal_write(text, "^");
        gal_write_integer(text, exponent);
    }
}

void gal_put_polynomial(galois_value *parent, const char *key, const fmpz *coeffs, slong length,
                        const fmpz *den, char variable)
{
    gal_text *text = scratch(parent);
    /* A long denominator is written once: that halves the text, and saves a gcd a term. */
    bool common = den && length > 1 && fmpz_bits(den) > 64;
    gal_write(text, common ? "(" : "");
    fmpq_t factor;
    fmpq_init(factor);
    for (slong i = length - 1; i >= 0; i--)
    {
        if (fmpz_is_zero(coeffs + i))
            continue;
        if (den && !common)
            fmpq_set_fmpz_frac(factor, coeffs + i, den);
        else
            fmpz_set(fmpq_numref(factor), coeffs + i);
        write_term(text, factor, i, variable);
    }
    fmpq_clear(factor);
    if (common)
    {
        gal_write(text, ")/");
        write_fmpz(text, den);
    }
    gal_write(text, text->length == 0 ? "0" : "");
    gal_put_text(parent, key, GAL_POLYNOMIAL, text->data, text->length);
    parent->last->integer = (unsigned char)variable;
}

/* ---- Reading ---- */

const galois_value *galois_get(const galois_value *record, const char *key)
{
    if (!record || record->kind != GAL_RECORD)
        return NULL;
    const galois_value *member = record->first;
    while (member && strcmp(member->key, key) != 0)
        member = member->next;
    return member;
}

const galois_value *galois_first(const galois_value *list)
{
    return list ? list->first : NULL;
}

const galois_value *galois_next(const galois_value *item)
{
    return item ? item->next : NULL;
}

const char *galois_string(const galois_value *value)
{
    return value ? value->text : NULL;
}

long galois_integer(const galois_value *value)
{
    return value && (value->kind == GAL_INTEGER || value->kind == GAL_BOOLEAN) ? value->integer : 0;
}
