/* list-names.c: prints, for names.g, the names of every STEP-th group of the degrees FIRST to LAST.
   Usage: list-names FIRST LAST STEP */
#include "tests/groups/groups.h"

int main(int argc, char **argv)
{
    CHECK(argc == 4, "usage: list-names FIRST LAST STEP");
    int step = (int)strtol(argv[3], NULL, 10);
    gal_library *library = library_or_skip();
    uint64_t state = 1;
    for (int n = (int)strtol(argv[1], NULL, 10); n <= strtol(argv[2], NULL, 10); n++)
        for (int number = 1; number <= gal_label_count(n); number += step)
        {
            gal_group group;
            gal_text name = {0};
            hidden_group(&group, library, n, number, &state);
            gal_name(&name, &group, number);
            printf("CheckName(%d, %d, \"%s\");\n", n, number, name.data);
            gal_text_clear(&name);
            gal_group_clear(&group);
        }
    gal_library_close(library);
    return 0;
}
