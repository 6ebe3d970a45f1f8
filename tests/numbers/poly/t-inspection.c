/* t-inspection.c: what the inspection concludes from all cycle types of known groups (see types.g).
 */
#include "numbers/poly/cycle-types.h"
#include "tests/check.h"
#include "tests/numbers/poly/sample.h"

static int read_int(FILE *file)
{
    fmpz_t value;
    fmpz_init(value);
    CHECK(fmpz_fread(file, value) > 0, "a number is missing");
    int small = (int)fmpz_get_si(value);
    fmpz_clear(value);
    return small;
}

/* The second inspection learns late that the group is transitive. The third sees the group act on
   two copies of the points and one more point. */
static void read_types(gal_inspection *inspection, FILE *file)
{
    gal_pt *length = GAL_NEW(gal_pt, 3 * inspection->n + 1);
    gal_pt *doubled = length + inspection->n;
    doubled[0] = 1;
    for (int types = read_int(file); types > 0; types--)
    {
        int cycles = 0;
        for (int kinds = read_int(file); kinds > 0; kinds--)
        {
            gal_pt value = (gal_pt)read_int(file);
            for (int count = read_int(file); count > 0; count--, cycles++)
                length[cycles] = doubled[2 * cycles + 1] = doubled[2 * cycles + 2] = value;
        }
        gal_inspection_record(inspection, 0, length, cycles);
        gal_inspection_record(inspection + 1, 0, length, cycles);
        gal_inspection_record(inspection + 2, 0, doubled, 2 * cycles + 1);
    }
    gal_inspection_set_transitive(inspection + 1);
    flint_free(length);
}

/* Returns whether the divisor is the order. */
static bool check_group(FILE *file, int n, int line)
{
    fmpz_t order;
    fmpz_init(order);
    CHECK(fmpz_fread(file, order) > 0, "line %d", line);
    bool giant = read_int(file);
    bool *block_size = GAL_NEW(bool, n);
    for (int sizes = read_int(file); sizes > 0; sizes--)
        block_size[read_int(file)] = true;
    gal_inspection inspection[3];
    fmpz_poly_struct f[3];
    uint64_t state = 1;
    for (int i = 0; i < 3; i++)
    {
        sample_monic(f + i, i < 2 ? n : 2 * n + 1, 1, &state);
        gal_inspection_init(inspection + i, f + i, i == 0);
    }
    read_types(inspection, file);
    bool exact = fmpz_equal(order, inspection->divisor);
    CHECK(fmpz_equal(inspection[0].divisor, inspection[1].divisor), "line %d", line);
    for (int i = 0; i < 3; i++)
    {
        CHECK(fmpz_divisible(order, inspection[i].divisor), "line %d", line);
        CHECK(inspection[i].giant == (giant && i < 2), "line %d", line);
        for (int size = 2; size < n && i < 2; size++)
            CHECK(inspection[i].block_size[size] || !block_size[size], "line %d", line);
        gal_inspection_clear(inspection + i);
        fmpz_poly_clear(f + i);
    }
    flint_free(block_size);
    fmpz_clear(order);
    return exact;
}

/* x^n - x - 1 has the group S_n (Osada), and x^n - 2 a solvable one. */
static void check_polynomial(int n, bool symmetric)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    fmpz_poly_t f;
    fmpz_poly_init(f);
    fmpz_poly_set_coeff_si(f, n, 1);
    fmpz_poly_set_coeff_si(f, 1, symmetric ? -1 : 0);
    fmpz_poly_set_coeff_si(f, 0, symmetric ? -1 : -2);
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    gal_inspect(&inspection, 30, &ctx);
    CHECK(inspection.giant == symmetric && (inspection.count < 30) == symmetric, "degree %d", n);
    inspection.next_prime = 1000000;
    gal_inspect(&inspection, 1, &ctx);
    CHECK(inspection.type[inspection.count - 1].p == 1000003, "degree %d", n);
    gal_inspection_clear(&inspection);
    fmpz_poly_clear(f);
}

int main(int argc, char **argv)
{
    CHECK(argc == 2, "usage: t-inspect FILE");
    const char *path = argv[1];
    FILE *file = fopen(path, "r");
    CHECK(file, "cannot open %s", path);
    int groups = 0;
    int exact = 0;
    fmpz_t n;
    for (fmpz_init(n); fmpz_fread(file, n) > 0;)
        exact += check_group(file, (int)fmpz_get_si(n), ++groups);
    fmpz_clear(n);
    (void)fclose(file);
    printf("the divisor is the order for %d of %d groups\n", exact, groups);
    CHECK(exact > 0, "%s", path);
    for (int degree = 5; degree <= 120; degree += 1 + degree / 8)
    {
        check_polynomial(degree, true);
        check_polynomial(degree, false);
    }
    flint_cleanup_master();
    return 0;
}
