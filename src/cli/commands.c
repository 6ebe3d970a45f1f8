/* commands.c: the tables of commands and options, and the help that is made from them. */
#include "cli/cli.h"

#define READING " over variable descending column keep"

static const command COMMANDS[] = {
    {"", &gal_command_group, INPUT_POLYNOMIALS, "[INPUT...]", "the Galois group of each polynomial",
     "long explain prove no-proof roots digits prime seed" READING, "'x^5-x-1'"},
    {"subfields", &gal_command_subfields, INPUT_POLYNOMIALS, "[INPUT...]",
     "the subfields of a number field, with embeddings and blocks",
     "long explain method degree generating reduced prime seed" READING, "'x^6+108'"},
    {"start", &gal_command_start, INPUT_POLYNOMIALS, "[INPUT...]",
     "the starting group, and the p-adic roots that it acts on",
     "long explain precision prime seed" READING, "--format gap 'x^18+9*x^9+27'"},
    {"automorphisms", &gal_command_automorphisms, INPUT_POLYNOMIALS, "[INPUT...]",
     "the automorphisms of each field", "long explain" READING, "'x^4+1'"},
    {"embed", &gal_command_embed, INPUT_POLYNOMIALS, "G [F...]",
     "the embeddings of the field of G in that of each F", "long explain" READING,
     "'x^2+1' 'x^4+1'"},
    {"fixed-field", &gal_command_fixed_field, INPUT_POLYNOMIALS, "[INPUT...]",
     "the fixed field of a subgroup, or all of one degree",
     "subgroup degree reduced max-degree long explain prove no-proof prime seed" READING,
     "--degree 6 'x^5-x-1'"},
    {"splitting-field", &gal_command_splitting_field, INPUT_POLYNOMIALS, "[INPUT...]",
     "the splitting field of each polynomial",
     "triangular reduced max-degree long explain prove no-proof prime seed" READING, "'x^4-2'"},
    {"radicals", &gal_command_radicals, INPUT_POLYNOMIALS, "[INPUT...]",
     "the roots of each solvable polynomial in radicals",
     "max-degree long explain prove prime seed" READING, "'x^5-5*x+12'"},
    {"decompose", &gal_command_decompose, INPUT_POLYNOMIALS, "[INPUT...]",
     "the decompositions of each rational function", "long explain" READING, "'x^4+1/x^4'"},
    {"certify", &gal_command_certify, INPUT_POLYNOMIALS, "[INPUT...]",
     "a certificate of each group, for galois-verify", "prove no-proof prime seed" READING,
     "'x^5-2' > proof.jsonl"},
    {"identify", &gal_command_identify, INPUT_LINES, "[GENERATORS or FILE...]",
     "the label of a permutation group", "long degree", "'(1,2,3,4),(1,3)'"},
    {"group", &gal_command_lookup, INPUT_LINES, "[LABEL or FILE...]",
     "the generators and maximal subgroups that belong to a label", "long", "12T31"},
    {"validate", &gal_command_validate, INPUT_LIBRARY, "[FILE of labelled polynomials...]",
     "a check against the transitive groups library",
     "degree sample intransitive seed prove no-proof variable descending column",
     "--degree 2-15 --sample 20"},
};

/* Options that every command takes. */
static const char COMMON[] =
    "json format timeout memory jobs shard output resume skip progress in-process help version";

/* A NULL help keeps an option to the manual. */
static const struct
{
    const char *name, *value, *help;
} OPTIONS[] = {
    {"json", "", NULL},
    {"format", "F", "text, json (or --json), csv, dot, latex, gap, gp, magma, sage"},
    {"long", "", "more detail in text"},
    {"explain", "", "say what is concluded from what; with --long, also how"},
    {"prove", "", "prove whatever it costs; --no-proof: skip costly proofs"},
    {"no-proof", "", NULL},
    {"method", "M", "auto, generating, blocks or dixon"},
    {"degree", "D", "only this degree"},
    {"generating", "", "only a Galois-generating set"},
    {"reduced", "", "small defining polynomials"},
    {"subgroup", "PERMS", "cycles, in the numbering of the group's generators"},
    {"triangular", "", "the triangular basis of the splitting ideal"},
    {"max-degree", "N", "refuse fields above this degree (2000; for radicals 128)"},
    {"roots", "complex", "the roots as decimals, numbered for the generators"},
    {"digits", "N", NULL},
    {"precision", "K", "give the roots modulo p^K (default 20)"},
    {"sample", "N", "at most N groups of each degree, drawn by --seed S"},
    {"intransitive", "", "seeded intransitive groups, in place of transitive ones"},
    {"prime", "P", NULL},
    {"seed", "S", NULL},
    {"variable", "V", "the variable of the roots; another is the parameter"},
    {"over", "K", "the base: a number field such as a^2+1, or GF(p)"},
    {"descending", "", NULL},
    {"column", "C", "a table's column of polynomials; --keep: copy the others"},
    {"keep", "", NULL},
    {"timeout", "S", "give up on an input after S seconds"},
    {"memory", "MB", NULL},
    {"jobs", "N", "N inputs at a time (-j); --shard I/N: take every Nth input"},
    {"shard", "I/N", NULL},
    {"output", "FILE", "write to FILE (-o); with --resume, go on where it ends"},
    {"resume", "", NULL},
    {"skip", "N", NULL},
    {"progress", "", NULL},
    {"in-process", "", NULL},
    {"help", "", NULL},
    {"version", "", NULL},
};

const command *find_command(const char *name)
{
    for (size_t i = 0; i < LENGTH(COMMANDS); i++)
        if (strcmp(COMMANDS[i].name, name) == 0)
            return COMMANDS + i;
    return NULL;
}

static bool has_word(const char *words, const char *word)
{
    size_t length = strlen(word);
    for (; *words; words += strcspn(words, " "), words += *words == ' ')
        if (strcspn(words, " ") == length && strncmp(words, word, length) == 0)
            return true;
    return false;
}

bool has_option(const command *c, const char *name)
{
    for (size_t i = 0; i < LENGTH(COMMANDS); i++)
        if ((!c || c == COMMANDS + i) && has_word(COMMANDS[i].options, name))
            return true;
    return has_word(COMMON, name);
}

/* ---- Suggestions ---- */

enum
{
    LONGEST = 24
};

/* Whether the word is near the name: its start, or a few insertions, deletions, changes and swaps
   away (the restricted Damerau distance). Lowers best to the distance. */
static bool nearer(int *best, const char *word, const char *name)
{
    int m = (int)strlen(word), n = (int)strlen(name), d[LONGEST + 1][LONGEST + 1] = {{0}};
    if (m > LONGEST || n > LONGEST || m < 2)
        return false;
    for (int i = 0; i <= m; i++)
        for (int j = 0; j <= n; j++)
        {
            d[i][j] = i + j;
            if (i > 0 && j > 0)
                d[i][j] = FLINT_MIN(FLINT_MIN(d[i - 1][j], d[i][j - 1]) + 1,
                                    d[i - 1][j - 1] + (word[i - 1] != name[j - 1]));
            if (i > 1 && j > 1 && word[i - 1] == name[j - 2] && word[i - 2] == name[j - 1])
                d[i][j] = FLINT_MIN(d[i][j], d[i - 2][j - 2] + 1);
        }
    int distance = m >= 3 && strncmp(word, name, (size_t)m) == 0 ? 1 : d[m][n];
    if (distance >= *best || distance > (n > 4 ? 2 : 1))
        return false;
    *best = distance;
    return true;
}

const char *similar_command(const char *word)
{
    const char *name = NULL;
    int best = LONGEST;
    for (size_t i = 1; i < LENGTH(COMMANDS); i++)
        if (nearer(&best, word, COMMANDS[i].name))
            name = COMMANDS[i].name;
    return name;
}

const char *similar_option(const command *c, const char *word)
{
    const char *name = NULL;
    int best = LONGEST;
    for (size_t i = 0; i < LENGTH(OPTIONS); i++)
        if (has_option(c, OPTIONS[i].name) && nearer(&best, word, OPTIONS[i].name))
            name = OPTIONS[i].name;
    return name;
}

/* ---- Help ---- */

static void write_overview(gal_text *out)
{
    gal_write(out,
              "usage: galois [COMMAND] [OPTIONS] [INPUT...]\n"
              "The Galois group of each polynomial. An INPUT is a polynomial, a file with one a\n"
              "line, or standard input. A list of coefficients begins with the constant term.\n"
              "  galois 'x^5-x-1'        galois 12,-5,0,0,0,1        galois --json many.txt\n\n");
    for (size_t i = 1; i < LENGTH(COMMANDS); i++)
        gal_text_printf(out, "  %-17s%s\n", COMMANDS[i].name, COMMANDS[i].summary);
}

void write_help(gal_text *out, const command *c)
{
    if (c == COMMANDS)
        write_overview(out);
    else
        gal_text_printf(out, "usage: galois %s [OPTIONS] %s\nGives %s.\n\n  galois %s %s\n",
                        c->name, c->operands, c->summary, c->name, c->example);
    gal_write(out, "\n");
    for (size_t i = 0; i < LENGTH(OPTIONS); i++)
        if (OPTIONS[i].help && has_option(c, OPTIONS[i].name))
            gal_text_printf(out, "  --%s %-*s%s\n", OPTIONS[i].name,
                            14 - (int)strlen(OPTIONS[i].name), OPTIONS[i].value, OPTIONS[i].help);
    gal_write(out, c == COMMANDS ? "More: galois COMMAND --help, and man galois.\n"
                                 : "\nMore: man galois.\n");
}

void write_words(gal_text *out, const command *c)
{
    for (size_t i = 1; c == COMMANDS && i < LENGTH(COMMANDS); i++)
        gal_text_printf(out, "%s\n", COMMANDS[i].name);
    for (size_t i = 0; i < LENGTH(OPTIONS); i++)
        if (has_option(c, OPTIONS[i].name))
            gal_text_printf(out, "--%s\n", OPTIONS[i].name);
}
