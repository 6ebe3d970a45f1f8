/* transgrp.c: reading the installed files of the transitive groups library, TransGrp. */
#include <ctype.h>
#include <dirent.h>
#include <strings.h>
#include <unistd.h>
#include <zlib.h>

#include "groups/labels/labels.h"

enum
{
    LAST_INLINE_DEGREE = 7, /* up to here, one file holds all degrees */
    PATH_SIZE = 4096
};

struct gal_library
{
    int n, first, count; /* the file holds nT(first) and the next; count is 0 before any is read */
    gal_text text;
    const char **generators, **properties; /* by group: its lists within text */
};

int gal_label_count(int n)
{
    static const int count[] = {0,      1,   1,  2,    5,      5,  16,   7,  50,   34,    45,  8,
                                301,    9,   63, 104,  1954,   10, 983,  8,  1117, 164,   59,  7,
                                25000,  211, 96, 2392, 1854,   8,  5712, 12, 0,    162,   115, 407,
                                121279, 11,  76, 306,  315842, 10, 9491, 10, 2113, 10923, 56,  6};
    return n >= 0 && (size_t)n < sizeof count / sizeof *count ? count[n] : 0;
}

gal_status gal_label_check(int n, int number, gal_ctx *ctx)
{
    int count = gal_label_count(n);
    if (count == 0)
        return gal_fail(ctx, GAL_EINPUT, "labels exist in degrees 1 to 31 and 33 to 47, not %d", n);
    if (number < 1 || number > count)
        return gal_fail(ctx, GAL_EINPUT, "there is no group %dT%d: the last of degree %d is %dT%d",
                        n, number, n, n, count);
    return GAL_OK;
}

/* ---- Files ---- */

/* The number of groups in each file of a degree, or 0 if the degree is not split into parts. */
static int part_size(int n)
{
    if (n <= 15 || n == 17 || n == 19 || n == 23 || n == 29)
        return 0;
    return n == 36 || n == 40 ? 5000 : 300;
}

/* Sets path to the file in the package's folder, compressed or not. Returns whether it exists. */
static bool find_in_package(char *path, const char *package, const char *file)
{
    int length = snprintf(path, PATH_SIZE, "%s/%s.gz", package, file);
    if (length >= PATH_SIZE)
        return false;
    if (access(path, F_OK) != 0)
        path[length - (int)strlen(".gz")] = '\0';
    return access(path, F_OK) == 0;
}

/* The package's folder may have capitals and a version: TransGrp, transgrp-3.6.5. */
static int is_package(const struct dirent *entry)
{
    return strncasecmp(entry->d_name, "transgrp", strlen("transgrp")) == 0;
}

/* The same as find_in_package, in any copy of the package within prefix/place. */
static bool find_in_place(char *path, const char *prefix, const char *place, const char *file)
{
    gal_text folder = {0};
    gal_text_printf(&folder, "%s/%s", prefix, place);
    size_t length = folder.length;
    struct dirent **entries = NULL;
    bool found = false;
    for (int i = scandir(folder.data, &entries, is_package, alphasort); i-- > 0;)
    {
        folder.length = length;
        gal_text_printf(&folder, "/%s", entries[i]->d_name);
        found = found || find_in_package(path, folder.data, file);
        free(entries[i]);
    }
    free(entries);
    gal_text_clear(&folder);
    return found;
}

/* The user's own packages come first, as in GAP. If the file is nowhere, path is where it was
   expected. */
static void find_file(char *path, const char *file)
{
    static const char *const places[] = {".gap/pkg", "Library/Preferences/GAP/pkg", "share/gap/pkg",
                                         "lib/gap/pkg", "opt/gap/libexec/pkg"};
    const char *const prefixes[] = {
        getenv("HOME"), getenv("CONDA_PREFIX"), getenv("HOMEBREW_PREFIX"),   "/usr",
        "/usr/local",   "/opt/homebrew",        "/home/linuxbrew/.linuxbrew"};
    const char *chosen = getenv("GALOIS_TRANSGRP");
    if (chosen == NULL || *chosen == '\0')
    {
        for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; i++)
            for (size_t k = 0; prefixes[i] != NULL && k < sizeof places / sizeof *places; k++)
                if (find_in_place(path, prefixes[i], places[k], file))
                    return;
        chosen = "/usr/share/gap/pkg/TransGrp";
    }
    find_in_package(path, chosen, file);
}

/* Parts are suffixed a, ..., z, aa, ab, ... */
static void file_path(char *path, int n, int part)
{
    char suffix[3] = {0};
    if (part_size(n) > 0)
    {
        suffix[0] = (char)('a' + part / 26 - 1);
        suffix[part >= 26] = (char)('a' + part % 26);
    }
    char file[40] = "lib/trans.grp";
    if (n > LAST_INLINE_DEGREE)
        (void)snprintf(file, sizeof file, "data/trans%d%s.grp", n, suffix);
    find_file(path, file);
}

static bool read_file(gal_text *text, gzFile file)
{
    char buffer[1 << 14];
    int got = 0;
    while ((got = gzread(file, buffer, sizeof buffer)) > 0)
        gal_text_append(text, buffer, (size_t)got);
    gal_text_append(text, "\n", 2);
    return gzclose(file) == Z_OK && got == 0;
}

/* Removes GAP's comments, line continuations and all spacing outside strings. */
static void compact(char *text)
{
    char *out = text;
    bool quoted = false;
    for (const char *in = text; *in != '\0'; in++)
    {
        if (in[0] == '\\' && in[1] == '\n')
            in++;
        else if (*in == '#' && !quoted)
            in += strcspn(in, "\n") - 1;
        else if (quoted || (unsigned char)*in > ' ')
        {
            quoted ^= *in == '"';
            *out++ = *in;
        }
    }
    *out = '\0';
}

/* ---- GAP's lists ---- */

/* What follows the list that opens at text, or NULL if there is no such list. */
static const char *skip_list(const char *text)
{
    if (text == NULL || *text != '[')
        return NULL;
    int depth = 0;
    while ((text = strpbrk(text, "[]\"")) != NULL)
    {
        if (*text == '"')
            text = strchr(text + 1, '"');
        else
            depth += *text == '[' ? 1 : -1;
        if (text == NULL)
            return NULL;
        text++;
        if (depth == 0)
            break;
    }
    return text;
}

/* Finds the members of a list of exactly count lists. */
static bool split_list(const char **member, int count, const char *text)
{
    for (int i = 0; i < count && text != NULL; i++)
    {
        if (*text != (i == 0 ? '[' : ','))
            return false;
        member[i] = text + 1;
        text = skip_list(member[i]);
    }
    return text != NULL && (*text == ']' || strncmp(text, ",]", 2) == 0);
}

/* Finds the current groups' entries in the list that the file assigns to a variable. */
static bool index_variable(const char **member, const gal_library *library, const char *variable)
{
    char target[80];
    int n = library->n;
    if (n <= LAST_INLINE_DEGREE)
        (void)snprintf(target, sizeof target, "%s:=", variable);
    else if (part_size(n) == 0)
        (void)snprintf(target, sizeof target, "%s[%d]:=", variable, n);
    else
        (void)snprintf(target, sizeof target, "%s[%d]{[%d..%d]}:=", variable, n, library->first,
                       library->first + library->count - 1);
    const char *list = strstr(library->text.data, target);
    if (list == NULL)
        return false;
    list += strlen(target);
    if (n > LAST_INLINE_DEGREE)
        return split_list(member, library->count, list);
    const char *degree[LAST_INLINE_DEGREE];
    return split_list(degree, LAST_INLINE_DEGREE, list) &&
           split_list(member, library->count, degree[n - 1]);
}

static gal_status load(gal_library *library, int n, int number, gal_ctx *ctx)
{
    char path[PATH_SIZE];
    int size = part_size(n) > 0 ? part_size(n) : FLINT_MAX(gal_label_count(n), 1);
    int part = (number - 1) / size;
    file_path(path, n, part);
    gzFile file = gzopen(path, "rb");
    if (file == NULL)
        return gal_fail(ctx, GAL_EDATA,
                        "the transitive groups library is missing: install the package "
                        "gap-transgrp, or set GALOIS_TRANSGRP to its folder (cannot open %s)",
                        path);
    library->n = n;
    library->first = part * size + 1;
    library->count = FLINT_MIN(size, gal_label_count(n) - part * size);
    library->generators = GAL_RESIZE(const char *, library->generators, size);
    library->properties = GAL_RESIZE(const char *, library->properties, size);
    library->text.length = 0;
    bool good = read_file(&library->text, file);
    compact(library->text.data);
    if (good && index_variable(library->generators, library, "TRANSGRP") &&
        index_variable(library->properties, library, "TRANSPROPERTIES"))
        return GAL_OK;
    library->count = 0;
    return gal_fail(ctx, GAL_EDATA, "a file of the package gap-transgrp is damaged: %s", path);
}

/* ---- Entries ---- */

/* Reads [generator, ..., generator, "name"], where the name is optional. */
static bool read_generators(gal_library_entry *entry, const char *list, int n)
{
    gal_ctx quiet;
    gal_ctx_init(&quiet);
    size_t length = strcspn(++list, "\"]");
    const char *name = list + length + 1;
    if (list[length] == '"' && !(name[0] == 't' && isdigit((unsigned char)name[1])))
        (void)snprintf(entry->name, sizeof entry->name, "%.*s", (int)strcspn(name, "\""), name);
    if (length > 0 && list[length - 1] == ',')
        length--;
    return gal_parse_cycles(&entry->gens, list, length, n, &quiet) == GAL_OK;
}

/* Reads [order, primitive, transitivity, sign, ...]. */
static bool read_properties(gal_library_entry *entry, const char *list)
{
    long field[3];
    for (list++; isdigit((unsigned char)*list); list++)
    {
        fmpz_mul_ui(entry->order, entry->order, 10);
        fmpz_add_ui(entry->order, entry->order, (ulong)(*list - '0'));
    }
    for (int i = 0; i < 3; i++)
    {
        char *end = NULL;
        if (*list != ',')
            return false;
        field[i] = strtol(list + 1, &end, 10);
        list = end;
    }
    entry->primitive = field[0] == 1;
    entry->transitivity = (int)field[1];
    entry->even = field[2] == 1;
    return !fmpz_is_zero(entry->order) && (field[2] == 1 || field[2] == -1);
}

gal_status gal_library_read(gal_library_entry *entry, gal_library *library, int n, int number,
                            gal_ctx *ctx)
{
    gal_status status = gal_label_check(n, number, ctx);
    if (status == GAL_OK &&
        (n != library->n || number < library->first || number >= library->first + library->count))
        status = load(library, n, number, ctx);
    if (status != GAL_OK)
        return status;

    *entry = (gal_library_entry){0};
    fmpz_init(entry->order);
    if (read_generators(entry, library->generators[number - library->first], n) &&
        read_properties(entry, library->properties[number - library->first]))
        return GAL_OK;
    gal_library_entry_clear(entry);
    return gal_fail(ctx, GAL_EDATA, "the entry %dT%d of the package gap-transgrp is damaged", n,
                    number);
}

void gal_library_entry_clear(gal_library_entry *entry)
{
    gal_perms_clear(&entry->gens);
    fmpz_clear(entry->order);
}

gal_library *gal_library_open(void)
{
    return GAL_NEW(gal_library, 0);
}

void gal_library_close(gal_library *library)
{
    gal_text_clear(&library->text);
    flint_free(library->generators);
    flint_free(library->properties);
    flint_free(library);
}

int gal_giant_label(int n, bool alternating)
{
    int count = gal_label_count(n);
    return count > 1 ? count - alternating : count;
}

void gal_giant_name(gal_text *name, int n, bool alternating)
{
    if (n <= 2 || (n == 3 && alternating))
        gal_text_printf(name, "C%d", n);
    else
        gal_text_printf(name, "%c%d", alternating ? 'A' : 'S', n);
}
