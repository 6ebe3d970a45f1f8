/* cycle-notation.c: reading permutations in cycle notation. */
#include <ctype.h>

#include "groups/labels/labels.h"

typedef struct
{
    const char *text;
    size_t length, at;
    int limit, largest; /* of the points: allowed, and seen */
    gal_perms *gens;    /* NULL in the pass that only finds the degree */
    int *used;          /* by point: the count of generators when it was last named */
    gal_ctx *ctx;
} parser;

/* The next character that is no space, or -1 at the end. */
static int peek(parser *p)
{
    while (p->at < p->length && isspace((unsigned char)p->text[p->at]))
        p->at++;
    return p->at < p->length ? (unsigned char)p->text[p->at] : -1;
}

static bool accept(parser *p, int c)
{
    bool found = peek(p) == c;
    p->at += found;
    return found;
}

static bool expected(parser *p, const char *what)
{
    gal_fail(p->ctx, GAL_EINPUT, "column %zu: expected %s, in a group such as (1,2,3),(1,2)",
             p->at + 1, what);
    return false;
}

static bool read_point(int *point, parser *p)
{
    if (!isdigit(peek(p)))
        return expected(p, "a point");
    size_t column = p->at + 1;
    int value = 0;
    for (; p->at < p->length && isdigit((unsigned char)p->text[p->at]); p->at++)
        value = FLINT_MIN(10 * value + (p->text[p->at] - '0'), GAL_MAX_POINTS + 1);
    if (value < 1 || value > p->limit)
    {
        gal_fail(p->ctx, GAL_EINPUT, "column %zu: points run from 1 to %d", column, p->limit);
        return false;
    }
    *point = value - 1;
    p->largest = FLINT_MAX(p->largest, value);
    if (p->gens == NULL)
        return true;
    if (p->used[*point] == p->gens->count)
    {
        gal_fail(p->ctx, GAL_EINPUT,
                 "column %zu: point %d occurs twice in one permutation; commas separate generators",
                 column, value);
        return false;
    }
    p->used[*point] = p->gens->count;
    return true;
}

/* Reads what follows an opening parenthesis. */
static bool read_cycle(gal_pt *perm, parser *p)
{
    int first = 0;
    if (accept(p, ')'))
        return true;
    if (!read_point(&first, p))
        return false;
    int last = first;
    while (!accept(p, ')'))
    {
        int next = 0;
        if (!accept(p, ',') && !isdigit(peek(p)))
            return expected(p, "',' or ')'");
        if (!read_point(&next, p))
            return false;
        if (perm != NULL)
            perm[last] = (gal_pt)next;
        last = next;
    }
    if (perm != NULL)
        perm[last] = (gal_pt)first;
    return true;
}

static bool read_permutation(parser *p)
{
    gal_pt *perm = NULL;
    if (peek(p) != '(')
        return expected(p, "'('");
    if (p->gens != NULL)
    {
        perm = gal_perms_push(p->gens, NULL);
        gal_perm_identity(perm, p->gens->n);
    }
    while (accept(p, '('))
        if (!read_cycle(perm, p))
            return false;
    return true;
}

static bool read_list(parser *p)
{
    p->at = 0;
    bool bracket = accept(p, '[');
    do
    {
        if (!read_permutation(p))
            return false;
    } while (accept(p, ','));
    if (bracket && !accept(p, ']'))
        return expected(p, "',' or ']'");
    return peek(p) < 0 || expected(p, bracket ? "nothing more" : "',' or '('");
}

gal_status gal_parse_cycles(gal_perms *gens, const char *text, size_t length, int n, gal_ctx *ctx)
{
    parser p = {.text = text, .length = length, .limit = GAL_MAX_POINTS, .largest = 1, .ctx = ctx};
    *gens = gal_perms_empty(n);
    if (n == 0 && !read_list(&p))
        return GAL_EINPUT;
    p.limit = gens->n = n > 0 ? n : p.largest;
    p.gens = gens;
    p.used = GAL_NEW(int, p.limit);
    bool good = read_list(&p);
    flint_free(p.used);
    if (good)
        return GAL_OK;
    gal_perms_clear(gens);
    *gens = gal_perms_empty(n);
    return GAL_EINPUT;
}
