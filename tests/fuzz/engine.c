/* engine.c: a libFuzzer target that compares the group of a small polynomial with that of PARI's
   polgalois, which runs in a gp beside it. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "api/api.h"

#define MOST_DEGREE 10

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Answers "order label"; the order is that of the splitting field, and the label 0, for reducible
   input; both are 0 where that would be slow. */
static const char PEER[] = "default(new_galois_format, 1);\n"
                           "peer(f) = my(g = vecprod(factor(f)[, 1]~), r); g = poltomonic(g); "
                           "if(polisirreducible(g), r = polgalois(g); print(r[1], \" \", r[3]), "
                           "print(if(vecprod([poldegree(h)! | h <- factor(g)[, 1]]) < 50, "
                           "poldegree(nfsplitting(g)), 0), \" 0\"));\n";

static void start_peer(FILE **to, FILE **from)
{
    int in[2], out[2];
    if (pipe(in) != 0 || pipe(out) != 0)
        abort();
    if (fork() == 0)
    {
        dup2(in[0], STDIN_FILENO);
        dup2(out[1], STDOUT_FILENO);
        close(in[1]);
        execlp("gp", "gp", "-qf", "-s", "200M", "-D", "recover=0", (char *)NULL);
        _exit(EXIT_FAILURE);
    }
    close(in[0]);
    close(out[1]);
    *to = fdopen(in[1], "w");
    *from = fdopen(out[0], "r");
    (void)fputs(PEER, *to);
}

static void ask_peer(char *answer, int room, const char *polynomial)
{
    static FILE *to, *from;
    if (!to)
        start_peer(&to, &from);
    if (fprintf(to, "peer(%s)\n", polynomial) < 0 || fflush(to) != 0)
        abort();
    /* libFuzzer's timer may interrupt the wait. */
    for (errno = 0; !fgets(answer, room, from); errno = 0)
        if (errno != EINTR)
            abort();
}

/* Random polynomials are nearly all symmetric. So the bytes give g and h, and the first byte
   chooses among g(h), g h, and the norm of g + h sqrt(d). */
static void build(fmpz_poly_t f, const uint8_t *data, size_t size)
{
    fmpz_poly_t part[2];
    size_t cut = 1 + (data[0] >> 2 & 7) % size;
    fmpz_poly_init(part[0]);
    fmpz_poly_init(part[1]);
    for (size_t i = 1; i < size; i++)
        fmpz_poly_set_coeff_si(part[i >= cut], (slong)(i < cut ? i - 1 : i - cut), (int8_t)data[i]);
    if ((data[0] & 3) == 0)
        fmpz_poly_compose(f, part[1], part[0]);
    else if ((data[0] & 3) == 1)
        fmpz_poly_mul(f, part[1], part[0]);
    else if ((data[0] & 3) == 2)
    {
        fmpz_poly_sqr(f, part[1]);
        fmpz_poly_sqr(part[0], part[0]);
        fmpz_poly_scalar_mul_si(part[0], part[0], (data[0] >> 5) - 4);
        fmpz_poly_add(f, f, part[0]);
    }
    else
        fmpz_poly_set(f, part[1]);
    fmpz_poly_clear(part[0]);
    fmpz_poly_clear(part[1]);
}

static void compare(const char *polynomial)
{
    char answer[80], *rest = NULL;
    ask_peer(answer, sizeof answer, polynomial);
    long order = strtol(answer, &rest, 10), number = strtol(rest, NULL, 10);
    galois_context *context = galois_context_new();
    bool good = galois_group(context, polynomial) == GALOIS_OK;
    const galois_value *result = galois_result(context);
    const char *label = galois_string(galois_get(result, "label"));
    if (!good || (label ? strtol(strchr(label, 'T') + 1, NULL, 10) : 0) != number ||
        (order > 0 && strtol(galois_string(galois_get(result, "order")), NULL, 10) != order))
    {
        printf("%s: galois gives %sPARI gives order and number %s", polynomial,
               galois_output(context), answer);
        (void)fflush(stdout);
        abort();
    }
    galois_context_free(context);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 3)
        return 0;
    fmpz_poly_t f;
    fmpz_poly_init(f);
    build(f, data, size);
    if (fmpz_poly_degree(f) >= 1 && fmpz_poly_degree(f) <= MOST_DEGREE)
    {
        char *text = fmpz_poly_get_str_pretty(f, "x");
        compare(text);
        flint_free(text);
    }
    fmpz_poly_clear(f);
    return 0;
}
