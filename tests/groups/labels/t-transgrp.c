/* t-transgrp.c: reading cycles, labels and the installed library, and their errors. */
#include <sys/stat.h>
#include <unistd.h>

#include "tests/groups/groups.h"

/* expected is the generators as printed, or the start of the error message. */
static void check_cycles(const char *text, int n, const char *expected)
{
    gal_ctx ctx;
    gal_perms gens;
    gal_text out = {0};
    gal_ctx_init(&ctx);
    if (gal_parse_cycles(&gens, text, strlen(text), n, &ctx) != GAL_OK)
        gal_text_printf(&out, "%.*s", (int)strlen(expected), ctx.message);
    else
        gal_text_printf(&out, "%d: ", gens.n);
    for (int i = 0; i < gens.count; i++)
    {
        gal_text_printf(&out, i > 0 ? "," : "%s", "");
        gal_perm_print(&out, gal_perms_at(&gens, i), gens.n);
    }
    CHECK(strcmp(out.data, expected) == 0, "'%s' gives '%s'", text, out.data);
    gal_text_clear(&out);
    gal_perms_clear(&gens);
}

static void check_parsers(void)
{
    check_cycles("(1,2,3),(1,2)", 0, "3: (1,2,3),(1,2)");
    check_cycles(" [ (2 3 1) (5, 4), () ] ", 0, "5: (1,2,3)(4,5),()");
    check_cycles("(1,2)(7)", 0, "7: (1,2)");
    check_cycles("(1,2)", 4, "4: (1,2)");
    check_cycles("", 0, "column 1: expected '('");
    check_cycles("(1,2", 0, "column 5: expected ',' or ')'");
    check_cycles("(1,,2)", 0, "column 4: expected a point");
    check_cycles("(1,-2)", 0, "column 4: expected a point");
    check_cycles("(1,2),", 0, "column 7: expected '('");
    check_cycles("(1,2)x", 0, "column 6: expected ',' or '('");
    check_cycles("[(1,2)", 0, "column 7: expected ',' or ']'");
    check_cycles("(0,1)", 0, "column 2: points run from 1 to 65535");
    check_cycles("(1,99999999999999999999)", 0, "column 4: points run from 1 to 65535");
    check_cycles("(1,5)", 4, "column 4: points run from 1 to 4");
    check_cycles("(1,2)(2,3)", 0, "column 7: point 2 occurs twice");

    static const char *const bad[] = {"",    "T",    "12",   "12T",           "12T302",
                                      "0T1", "32T1", "48T1", "5T99999999999", "5T1 "};
    gal_ctx ctx;
    int n = 0;
    int number = 0;
    for (size_t i = 0; i < sizeof bad / sizeof *bad; i++)
    {
        gal_ctx_init(&ctx);
        CHECK(gal_parse_label(&n, &number, bad[i], &ctx) == GAL_EINPUT, "'%s'", bad[i]);
    }
    gal_ctx_init(&ctx);
    CHECK(gal_parse_label(&n, &number, "12T301", &ctx) == GAL_OK && n == 12 && number == 301, "-");
}

/* Reads 11T1 from a folder whose file has the given text, or from an empty folder. Returns whether
   that works; if not, the message must have the given words. */
static bool reads(const char *contents, const char *words)
{
    char folder[] = "/tmp/galois-library-XXXXXX";
    char data[64];
    char path[96];
    CHECK(mkdtemp(folder) != NULL && setenv("GALOIS_TRANSGRP", folder, 1) == 0, "no folder");
    (void)snprintf(data, sizeof data, "%s/data", folder);
    (void)snprintf(path, sizeof path, "%s/trans11.grp", data);
    if (contents != NULL)
    {
        FILE *file = mkdir(data, 0700) == 0 ? fopen(path, "w") : NULL;
        CHECK(file != NULL && fputs(contents, file) >= 0 && fclose(file) == 0, "%s", path);
    }
    gal_ctx ctx;
    gal_library_entry entry;
    gal_library *library = gal_library_open();
    gal_ctx_init(&ctx);
    bool good = gal_library_read(&entry, library, 11, 1, &ctx) == GAL_OK;
    if (good)
        gal_library_entry_clear(&entry);
    CHECK(good || (ctx.status == GAL_EDATA && strstr(ctx.message, words)), "%s", ctx.message);
    gal_library_close(library);
    unlink(path);
    rmdir(data);
    rmdir(folder);
    unsetenv("GALOIS_TRANSGRP");
    return good;
}

static void check_damage(void)
{
    char text[] = "# A comment.\nTRANSGRP[11]:=[[(1,2,3,4,5,6,7,8,9,1\\\n0,11),\"C[11\"],"
                  "[],[],[],[],[],[],[]];\nTRANSPROPERTIES[11]:=[[11,1,1,1],[],[],[],[],[],[],[]]";
    CHECK(!reads(NULL, "install the package gap-transgrp"), "an empty folder");
    CHECK(reads(text, ""), "a whole file");
    *strchr(text, '9') = '8';
    CHECK(!reads(text, "11T1"), "a repeated point");
    for (size_t length = strlen(text); length-- > 0;)
    {
        text[length] = '\0';
        CHECK(!reads(text, "a file of the package gap-transgrp is damaged"), "'%s'", text);
    }
}

static void check_entry(gal_library *library, int n, int number, const char *expected)
{
    gal_ctx ctx;
    gal_library_entry entry;
    gal_text text = {0};
    gal_ctx_init(&ctx);
    CHECK(gal_library_read(&entry, library, n, number, &ctx) == GAL_OK, "%s", ctx.message);
    gal_text_fmpz(&text, entry.order);
    gal_text_printf(&text, " %d %d %d '%s'", entry.primitive, entry.transitivity, entry.even,
                    entry.name);
    CHECK(strcmp(text.data, expected) == 0, "%dT%d gives %s", n, number, text.data);
    gal_text_clear(&text);
    gal_library_entry_clear(&entry);
}

int main(void)
{
    check_parsers();
    gal_library *library = library_or_skip();
    check_entry(library, 4, 3, "8 0 1 0 'D(4)'");
    check_entry(library, 24, 24680, "244823040 1 5 1 ''");
    check_entry(library, 24, 1, "24 0 1 0 ''");
    check_entry(library, 47, 2, "94 1 1 0 ''");
    gal_library_close(library);
    check_damage();
    return 0;
}
