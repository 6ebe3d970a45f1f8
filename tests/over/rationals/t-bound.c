/* t-bound.c: a stopped computation leaves a group that contains the Galois group, and is as small
   as was known; another process can read it after the computing one was killed. */
#include "tests/over/rationals/samples.h"
#include <signal.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static int die_at_zero(void *polls)
{
    if (--*(int *)polls == 0)
        (void)raise(SIGKILL);
    return 0;
}

/* Returns false if the computation ends before that poll. */
static bool killed_at(int polls, const fmpz_poly_t f, gal_bound *bound)
{
    gal_bound_reset(bound);
    if (fork() == 0)
    {
        gal_ctx ctx;
        gal_answer answer;
        gal_ctx_init(&ctx);
        gal_answer_init(&answer);
        ctx.bound = bound;
        ctx.canceled = die_at_zero;
        ctx.user = &polls;
        _exit(gal_galois_group(&answer, f, &ctx));
    }
    int ending = 0;
    CHECK(wait(&ending) > 0 && (ending == 0 || WIFSIGNALED(ending)), "status %d", ending);
    return ending != 0;
}

/* The orders fall from a divisor of `first` to the true one. */
static void check_bounds(const char *text, ulong first, ulong last, gal_bound *bound)
{
    fmpz_poly_t f;
    fmpz_t order;
    fmpz_poly_init(f);
    fmpz_init(order);
    read_polynomial(f, text);
    ulong known = 0;
    int steps = 0;
    for (int polls = 1, more = true; more; polls += 1 + polls / 16)
    {
        more = killed_at(polls, f, bound);
        gal_perms gens;
        if (!gal_bound_read(&gens, order, bound))
            continue;
        gal_group group;
        gal_group_generate(&group, &gens, NULL, NULL);
        ulong next = fmpz_get_ui(order);
        gal_group_order(order, &group);
        CHECK(fmpz_equal_ui(order, next) && next % last == 0, "%s: order %lu", text, next);
        CHECK((known == 0 ? first : known) % next == 0, "%s: %lu, %lu", text, known, next);
        steps += next != known;
        known = next;
        gal_group_clear(&group);
        gal_perms_clear(&gens);
    }
    CHECK(known == last && steps > 1, "%s: %d orders down to %lu", text, steps, known);
    fmpz_clear(order);
    fmpz_poly_clear(f);
}

int main(void)
{
    FILE *file = tmpfile();
    CHECK(file && ftruncate(fileno(file), sizeof(gal_bound)) == 0, "no temporary file");
    gal_bound *bound =
        mmap(NULL, sizeof *bound, PROT_READ | PROT_WRITE, MAP_SHARED, fileno(file), 0);
    CHECK(bound != MAP_FAILED, "no shared memory");
    check_bounds("x^12-20*x^10+230*x^8-192*x^7-880*x^6+4300*x^4-1920*x^3-3216*x^2+1800", 1036800,
                 14400, bound);
    check_bounds("(x^7-7*x+3)*(x^7+14*x^4-42*x^2-21*x+9)", 5040UL * 5040, 168, bound);
    munmap(bound, sizeof *bound);
    (void)fclose(file);
    flint_cleanup();
    return 0;
}
