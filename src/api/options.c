/* options.c: the options of a context, by name. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "api/api.h"

typedef enum
{
    SWITCH,  /* bool */
    CHOICE,  /* int: a place in the list of choices */
    COUNT,   /* uint64_t */
    SECONDS, /* double */
    TEXT,    /* const char *, kept in the context's texts[least] */
} option_kind;

typedef struct
{
    const char *name;
    option_kind kind;
    size_t offset;
    const char *choices; /* in the order of their enumeration */
    uint64_t least, most;
} option;

#define AT(field) .offset = offsetof(gal_options, field)

static const option OPTIONS[] = {
    {"format", CHOICE, AT(format), .choices = "text, json, csv, dot, latex, gap, gp, magma, sage"},
    {"long", SWITCH, AT(detailed)},
    {"descending", SWITCH, AT(descending)},
    {"explain", SWITCH, AT(explain)},
    {"prove", SWITCH, AT(prove)},
    {"no-proof", SWITCH, AT(no_proof)},
    {"timeout", SECONDS, AT(timeout)},
    {"seed", COUNT, AT(seed), .most = UINT64_MAX},
    {"prime", COUNT, AT(prime), .most = 1000000000},
    {"precision", COUNT, AT(precision), .least = 1, .most = 1000000},
    {"method", CHOICE, AT(method), .choices = "auto, generating, blocks, dixon"},
    {"degree", COUNT, AT(degree), .most = GAL_MAX_DEGREE},
    {"generating", SWITCH, AT(generating)},
    {"reduced", SWITCH, AT(reduced)},
    {"source", TEXT, AT(source), .least = 0},
    {"subgroup", TEXT, AT(subgroup), .least = 1},
    {"variable", TEXT, AT(variable), .least = 2},
    {"over", TEXT, AT(over), .least = 3},
    {"roots", CHOICE, AT(roots), .choices = "none, complex"},
    {"digits", COUNT, AT(digits), .least = 1, .most = 100000},
    {"triangular", SWITCH, AT(triangular)},
    {"max-degree", COUNT, AT(max_degree), .least = 1, .most = 1000000},
};

static const option *find(const char *name)
{
    for (size_t i = 0; i < sizeof OPTIONS / sizeof *OPTIONS; i++)
        if (strcmp(OPTIONS[i].name, name) == 0)
            return OPTIONS + i;
    return NULL;
}

bool gal_option_takes_value(const char *name)
{
    const option *found = find(name);
    return found && found->kind != SWITCH;
}

static int place_of(const char *value, const char *choices)
{
    for (int place = 0; *choices; place++)
    {
        size_t length = strcspn(choices, ",");
        if (strlen(value) == length && strncmp(value, choices, length) == 0)
            return place;
        choices += length + strspn(choices + length, ", ");
    }
    return -1;
}

static void set_choice(void *field, const option *o, const char *value, gal_ctx *ctx)
{
    const char *choices = o->kind == SWITCH ? "0, 1" : o->choices;
    int place = place_of(value, choices);
    if (place < 0)
        gal_fail(ctx, GAL_EINPUT, "%s is one of %s; not '%.40s'", o->name, choices, value);
    else if (o->kind == SWITCH)
        *(bool *)field = place;
    else
        *(int *)field = place;
}

static void set_count(uint64_t *field, const option *o, const char *value, gal_ctx *ctx)
{
    char *end = NULL;
    errno = 0;
    uint64_t count = strtoull(value, &end, 10);
    if (*value < '0' || *value > '9' || *end || errno || count < o->least || count > o->most)
        gal_fail(ctx, GAL_EINPUT,
                 "%s is a whole number from %" PRIu64 " to %" PRIu64 "; not '%.40s'", o->name,
                 o->least, o->most, value);
    else
        *field = count;
}

/* strtod would follow the caller's locale, in which the point may be a comma. */
static void set_seconds(double *field, const option *o, const char *value, gal_ctx *ctx)
{
    double seconds = 0, unit = 1;
    const char *c = value;
    for (; *c >= '0' && *c <= '9'; c++)
        seconds = 10 * seconds + (*c - '0');
    if (*c == '.')
        for (c++; *c >= '0' && *c <= '9'; c++)
            seconds += (*c - '0') * (unit /= 10);
    if (*c || !strpbrk(value, "0123456789") || seconds > 1e9)
        gal_fail(ctx, GAL_EINPUT, "%s is a number of seconds, such as 2.5; not '%.40s'", o->name,
                 value);
    else
        *field = seconds;
}

/* The empty text unsets the option. */
static void set_text(const char **field, gal_text *store, const char *value)
{
    store->length = 0;
    gal_write(store, value);
    *field = *value ? store->data : NULL;
}

galois_status galois_set(galois_context *context, const char *name, const char *value)
{
    gal_ctx *ctx = &context->engine;
    ctx->status = GAL_OK;
    context->result = NULL;
    const option *o = find(name);
    if (!o || !value)
        return (galois_status)gal_fail(
            ctx, GAL_EINPUT, o ? "%.40s needs a value" : "there is no option '%.40s'", name);
    void *field = (char *)&context->options + o->offset;
    if (o->kind == COUNT)
        set_count(field, o, value, ctx);
    else if (o->kind == TEXT)
        set_text(field, context->texts + o->least, value);
    else if (o->kind == SECONDS)
        set_seconds(field, o, value, ctx);
    else
        set_choice(field, o, value, ctx);
    return (galois_status)ctx->status;
}
