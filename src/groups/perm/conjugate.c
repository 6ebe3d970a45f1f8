/* conjugate.c: random conjugates of a group, for checks that must not depend on its numbering. */
#include "groups/perm/perm.h"

void gal_random_conjugate(gal_group *conjugate, const gal_group *group, const gal_pt *sequence,
                          uint64_t *state)
{
    int n = group->n;
    gal_pt by[n + 1];
    gal_pt element[n + 1];
    gal_pt image[n + 1];
    gal_perm_random(by, n, state);
    gal_group_init(conjugate, n, sequence);
    do
    {
        gal_group_random(element, group, state);
        gal_perm_conjugate(image, element, by, n);
    } while (!gal_group_reach(conjugate, image, group->log_order));
}
