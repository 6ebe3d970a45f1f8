/* call.c: reading the command line. */
#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "cli/cli.h"

#define MOST_JOBS 1024

/* The cores that this process may use, which under a scheduler are fewer than the machine's. */
static long count_cores(void)
{
#ifdef CPU_COUNT
    cpu_set_t set;
    if (sched_getaffinity(0, sizeof set, &set) == 0)
        return CPU_COUNT(&set);
#endif
    return sysconf(_SC_NPROCESSORS_ONLN);
}

/* Reads "A", or also "A<separator>B" if there is a second. Returns how many numbers there were. */
static int read_numbers(long *first, long *second, const char *text, char separator)
{
    char *end = NULL;
    errno = 0;
    *first = strtol(text, &end, 10);
    if (!isdigit((unsigned char)*text) || errno)
        return 0;
    if (*end == '\0')
        return 1;
    return second && *end == separator && read_numbers(second, NULL, end + 1, 0) ? 2 : 0;
}

static bool set_number(long *field, const char *name, const char *value, long least, long most)
{
    if (read_numbers(field, NULL, value, 0) && *field >= least && *field <= most)
        return true;
    complain("--%s is a whole number from %ld to %ld; not '%s'", name, least, most, value);
    return false;
}

static bool set_shard(call *c, const char *value)
{
    if (read_numbers(&c->shard, &c->shards, value, '/') == 2 && c->shards > 0 &&
        c->shard <= c->shards)
        return true;
    complain("--shard is I/N with I at most N, such as 3/8; not '%s'", value);
    return false;
}

static bool set_degrees(call *c, const char *value)
{
    int count = read_numbers(&c->least_degree, &c->most_degree, value, '-');
    if (count == 1)
        c->most_degree = c->least_degree;
    if (count > 0 && c->least_degree > 0 && c->least_degree <= c->most_degree)
        return true;
    complain("--degree is a degree or a range, such as 2-15; not '%s'", value);
    return false;
}

static bool set_library_option(call *c, const char *name, const char *value)
{
    if (galois_set(c->context, name, value) == GALOIS_OK)
        return true;
    complain("--%s", galois_error(c->context));
    return false;
}

/* ---- Options ---- */

static bool *own_switch(call *c, const char *name)
{
    static const char *const names[] = {"keep", "resume",  "progress",    "in-process",
                                        "help", "version", "intransitive"};
    bool *const fields[] = {&c->keep, &c->resume,  &c->progress,    &c->in_process,
                            &c->help, &c->version, &c->intransitive};
    for (size_t i = 0; i < LENGTH(names); i++)
        if (strcmp(names[i], name) == 0)
            return fields[i];
    return NULL;
}

static bool takes_value(const char *name)
{
    static const char *const names[] = {"jobs",   "memory", "skip", "sample",
                                        "column", "output", "shard"};
    for (size_t i = 0; i < LENGTH(names); i++)
        if (strcmp(names[i], name) == 0)
            return true;
    return gal_option_takes_value(name);
}

static bool set_option(call *c, const char *name, const char *value)
{
    bool *flag = own_switch(c, name);
    if (flag)
        *flag = true;
    else if (strcmp(name, "column") == 0)
        c->column = value;
    else if (strcmp(name, "output") == 0)
        c->output = value;
    else if (strcmp(name, "jobs") == 0)
        return set_number(&c->jobs, name, value, 1, MOST_JOBS);
    else if (strcmp(name, "memory") == 0)
        return set_number(&c->memory, name, value, 16, INT_MAX);
    else if (strcmp(name, "skip") == 0)
        return set_number(&c->skip, name, value, 0, LONG_MAX / 2);
    else if (strcmp(name, "sample") == 0)
        return set_number(&c->sample, name, value, 1, INT_MAX);
    else if (strcmp(name, "shard") == 0)
        return set_shard(c, value);
    else if (strcmp(name, "degree") == 0 && c->command->input == INPUT_LIBRARY)
        return set_degrees(c, value);
    else if (strcmp(name, "json") == 0)
        return set_library_option(c, "format", "json");
    else
        return set_library_option(c, name, value);
    return true;
}

typedef struct
{
    char name[64];
    const char *argument, *value;
} option_use;

/* A polynomial may begin with a minus too: -x^2+2, -1,0,1. */
static bool is_option(const char *argument)
{
    if (argument[0] != '-' || !argument[1])
        return false;
    if (argument[1] == '-')
        return true;
    size_t letters = strspn(argument + 1, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ");
    return (letters > 0 && !argument[1 + letters]) ||
           (argument[1] == 'j' && !argument[2 + strspn(argument + 2, "0123456789")]);
}

/* Reads the option at argv[*i], and its value. */
static option_use read_option(int *i, int argc, char **argv)
{
    static const char *const shorts[][2] = {
        {"-j", "jobs"}, {"-o", "output"}, {"-h", "help"}, {"-V", "version"}};
    option_use use = {.argument = argv[*i]};
    const char *name = use.argument + (use.argument[1] == '-' ? 2 : 0);
    size_t length = strcspn(name, "=");
    use.value = name[length] ? name + length + 1 : NULL;
    for (size_t k = 0; k < LENGTH(shorts); k++)
        if (strncmp(name, shorts[k][0], 2) == 0 && !isalpha((unsigned char)name[2]))
        {
            use.value = name[2] ? name + 2 : NULL;
            name = shorts[k][1];
            length = strlen(name);
        }
    memcpy(use.name, name, FLINT_MIN(length, sizeof use.name - 1));
    if (!use.value && takes_value(use.name) && *i + 1 < argc)
        use.value = argv[++*i];
    return use;
}

static bool use_option(call *c, const option_use *use)
{
    const char *name = use->name;
    if (has_option(c->command, name) && takes_value(name) == (use->value != NULL))
        return set_option(c, name, use->value ? use->value : "1");
    const char *similar = similar_option(c->command, name + strspn(name, "-"));
    if (has_option(c->command, name))
        complain(use->value ? "--%s takes no value" : "--%s needs a value", name);
    else if (has_option(NULL, name))
        complain("--%s is not an option of 'galois%s%s'", name, *c->command->name ? " " : "",
                 c->command->name);
    else if (similar)
        complain("there is no option %s; did you mean --%s?", use->argument, similar);
    else
        complain("there is no option %s; see galois --help", use->argument);
    return false;
}

/* ---- The whole line ---- */

/* Takes the first operand as the command, if it names one. */
static bool choose_command(call *c)
{
    const char *word = c->inputs > 0 ? c->input[0] : "";
    if (strcmp(word, "help") == 0 || strcmp(word, "__complete") == 0)
    {
        *(*word == 'h' ? &c->help : &c->words) = true;
        c->command = find_command(c->inputs > 1 && find_command(c->input[1]) ? c->input[1] : "");
        return true;
    }
    if (*word && find_command(word))
    {
        c->command = find_command(word);
        memmove(c->input, c->input + 1, (size_t)--c->inputs * sizeof *c->input);
        return true;
    }
    const char *similar = strchr(word, '.') ? NULL : similar_command(word);
    if (!similar || access(word, F_OK) == 0)
        return true;
    complain("there is no command or file '%s'; did you mean '%s'?", word, similar);
    return false;
}

/* The first operand of embed is the same for all inputs. */
static bool take_source(call *c)
{
    if (c->command->run != &gal_command_embed || c->help || c->words || c->version)
        return true;
    if (c->inputs == 0)
    {
        complain("embed needs two polynomials, as in: galois embed 'x^2+1' 'x^4+1'");
        return false;
    }
    const char *source = c->input[0];
    memmove(c->input, c->input + 1, (size_t)--c->inputs * sizeof *c->input);
    return set_library_option(c, "source", source);
}

static bool check_combination(const call *c)
{
    const gal_options *o = &c->context->options;
    const char *fault = NULL;
    if (o->prove && o->no_proof)
        fault = "--prove and --no-proof exclude each other";
    else if (o->format == GAL_FORMAT_DOT && !c->command->run->write_dot)
        fault = "this command draws no picture, so --format dot does not apply";
    else if (o->format == GAL_FORMAT_LATEX && !c->command->run->has_formulas)
        fault = "--format latex applies only to galois radicals";
    else if (c->command->input == INPUT_LIBRARY && o->format != GAL_FORMAT_TEXT &&
             o->format != GAL_FORMAT_JSON)
        fault = "validate prints counts, so its --format is text or json";
    else if (c->command->run == &gal_command_fixed_field && !c->help && !c->words && !c->version &&
             !o->subgroup == !o->degree)
        fault = "fixed-field needs either --subgroup PERMS or --degree D";
    else if (c->keep && o->format != GAL_FORMAT_JSON && o->format != GAL_FORMAT_CSV)
        fault = "--keep needs --json or --format csv";
    else if (c->resume && !c->output)
        fault = "--resume needs --output FILE";
    else if (c->resume && (c->command->input == INPUT_LIBRARY || o->format == GAL_FORMAT_LATEX ||
                           (o->explain && o->format == GAL_FORMAT_TEXT)))
        fault = "--resume cannot count the rows of this output; use --skip N";
    else if (c->sample && c->inputs > 0)
        fault = "--sample draws from the library, not from files; use --shard";
    else if (c->intransitive && c->inputs > 0)
        fault = "--intransitive draws its own groups, and reads no files";
    else if (c->memory && c->in_process)
        fault = "--memory and --in-process exclude each other";
    if (fault)
        complain("%s", fault);
    return !fault;
}

/* A faulty base would spoil every line, so it is a wrong call. */
static bool check_base(const call *c)
{
    gal_reading reading;
    gal_reading_init(&reading);
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    reading.over = c->context->options.over;
    if (reading.over && gal_read(&reading, "1", false, &ctx) != GAL_OK)
        complain("--over: %s", ctx.message);
    gal_reading_clear(&reading);
    return ctx.status == GAL_OK;
}

bool call_init(call *c, int argc, char **argv)
{
    long cores = count_cores();
    *c = (call){.command = find_command(""),
                .context = galois_context_new(),
                .input = GAL_NEW(const char *, argc),
                .jobs = FLINT_MAX(1, FLINT_MIN(cores, MOST_JOBS)),
                .shards = 1,
                .most_degree = GAL_MAX_DEGREE};
    option_use *use = GAL_NEW(option_use, argc);
    int uses = 0;
    bool options = true;
    for (int i = 1; i < argc; i++)
        if (options && strcmp(argv[i], "--") == 0)
            options = false;
        else if (options && is_option(argv[i]))
            use[uses++] = read_option(&i, argc, argv);
        else
            c->input[c->inputs++] = argv[i];
    bool good = choose_command(c);
    for (int i = 0; good && i < uses; i++)
        good = use_option(c, use + i);
    flint_free(use);
    return good && take_source(c) && check_combination(c) && check_base(c);
}

void call_clear(call *c)
{
    galois_context_free(c->context);
    flint_free(c->input);
}
