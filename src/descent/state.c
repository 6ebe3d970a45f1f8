/* state.c: what the decisions ask of a descent, and note in it. */
#include <stdarg.h>
#include <stdio.h>

#include "descent/driver.h"

void gal_descent_leave_open(gal_descent *descent, const char *format, ...)
{
    char line[256];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    gal_text_printf(&descent->open, "%s%s", descent->open.length ? "; " : "", line);
    gal_explain(descent->ctx, "This is not proved: %s.", line);
}

void gal_descent_restart(gal_descent *descent, int a, int b)
{
    descent->restart = true;
    descent->crowded[0] = a;
    descent->crowded[1] = b;
}

bool gal_descent_has_room(const gal_descent *descent, const fmpz_t index)
{
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &descent->tower.group);
    fmpz_divexact(order, order, index);
    bool room = fmpz_divisible(order, descent->judge->inspect(descent->self, -1, 0)->divisor);
    fmpz_clear(order);
    return room;
}

int gal_descent_orbit(gal_pt *points, const gal_descent *descent, int point)
{
    gal_pt orbit[descent->tower.n + 1];
    gal_orbits(orbit, &descent->tower.gens);
    int count = 0;
    for (int x = 0; x < descent->tower.n; x++)
        if (point < 0 ? x < descent->n : orbit[x] == orbit[point])
            points[count++] = (gal_pt)x;
    return count;
}

void gal_descent_on_roots(gal_group *group, const gal_descent *descent, const gal_perms *whole,
                          const fmpz_t order)
{
    gal_perms gens = gal_perms_empty(descent->n);
    for (int i = 0; i < whole->count; i++)
        gal_perms_push(&gens, gal_perms_at(whole, i));
    gal_group_generate(group, &gens, NULL, order);
    gal_perms_clear(&gens);
}
