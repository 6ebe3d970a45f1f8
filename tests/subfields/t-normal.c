/* t-normal.c: normal fields by their automorphisms, input that is far from monic, and binomials. */
#include "over/rationals/embeddings/embeddings.h"
#include "subfields/search.h"
#include "tests/subfields/fields.h"
#include <flint/fmpz_mat.h>

/* The polynomial of h(r), for a root r of the monic f. */
static void transform(fmpz_poly_t f, const char *h)
{
    slong n = fmpz_poly_degree(f);
    fmpz_mat_t matrix;
    fmpz_mat_init(matrix, n, n);
    fmpz_poly_t element;
    fmpz_poly_init(element);
    read_integral(element, h);
    for (slong i = 0; i < n; i++, fmpz_poly_shift_left(element, element, 1))
    {
        fmpz_poly_rem(element, element, f);
        for (slong j = 0; j < n; j++)
            fmpz_poly_get_coeff_fmpz(fmpz_mat_entry(matrix, i, j), element, j);
    }
    fmpz_mat_charpoly(f, matrix);
    fmpz_poly_clear(element);
    fmpz_mat_clear(matrix);
}

/* The roots r become 1 / (r + 11), which makes the leading coefficient long. */
static void invert_roots(fmpz_poly_t f)
{
    const fmpz shift = -11;
    fmpz_poly_taylor_shift(f, f, &shift);
    fmpz_poly_reverse(f, f, f->length);
}

/* The subfields are as many as the subgroups. */
static const struct
{
    const char *polynomial, *generator;
    int subfields;
    bool abelian;
} normal[] = {
    {"x^16+1", "x^2+3*x", 9, true},
    {"x^16+x^15+x^14+x^13+x^12+x^11+x^10+x^9+x^8+x^7+x^6+x^5+x^4+x^3+x^2+x+1", "x^3-2*x", 3, true},
    {"x^16-136*x^14+6476*x^12-141912*x^10+1513334*x^8-7453176*x^6+13950764*x^4-5596840*x^2+46225",
     "x^2+x", 65, true},
    {"x^32+x^28-x^20-x^16-x^12+x^4+1", "x^2+2*x", 116, true},
    {"x^20+2500*x^10+50000", "x^2+x", 12, false},
    {"x^54+796392*x^36+292918032*x^18+1259712", "x", 34, false},
};

/* The search proves the group regular. It holds Frobenius, and has the right block systems. */
static void check_regular(const fmpz_poly_t f, int subfields, bool abelian)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_normal form;
    gal_normal_init(&form, f, &ctx);
    CHECK(form.count == 1, "%d factors", form.count);
    gal_inspection inspection;
    gal_normal_take_inspection(&inspection, &form);
    gal_inspect(&inspection, 40, &ctx);
    const gal_cycle_type *type = inspection.type;
    while (type->order > 4 || fmpz_fdiv_ui(form.scale, type->p) == 0)
        type++;
    gal_roots roots;
    gal_roots_init(&roots, form.factor, 1, type->p);
    gal_partitions systems, all;
    gal_perms gens, closure;
    gal_field_systems(&systems, &gens, &(gal_input_field){&inspection, &form, 0}, &roots, &ctx);
    CHECK(ctx.status == GAL_OK && gens.count > 0, "degree %d: %s", roots.n, ctx.message);
    gal_group group, derived;
    gal_group_generate(&group, &gens, NULL, NULL);
    gal_derived_subgroup(&derived, &group);
    fmpz_t order;
    fmpz_init(order);
    gal_group_order(order, &group);
    CHECK(fmpz_equal_si(order, roots.n) && gal_group_contains(&group, roots.frobenius) &&
              (derived.gens.count == 0) == abelian,
          "degree %d", roots.n);
    gal_wreath_intersection(&closure, order, &systems);
    gal_perms_append(&closure, &gens);
    gal_block_systems(&all, &closure);
    CHECK(all.count == subfields, "%d systems in degree %d", all.count, roots.n);
    fmpz_clear(order);
    gal_group_clear(&group);
    gal_group_clear(&derived);
    gal_perms_clear(&gens);
    gal_perms_clear(&closure);
    gal_partitions_clear(&systems);
    gal_partitions_clear(&all);
    gal_roots_clear(&roots);
    gal_inspection_clear(&inspection);
    gal_normal_clear(&form);
}

/* The images are distinct, and the last is a root. */
static void check_automorphisms(const fmpz_poly_t f, int count)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_embeddings list;
    CHECK(gal_find_embeddings(&list, f, f, &ctx) == GAL_OK && list.count == count, "%d images: %s",
          list.count, ctx.message);
    for (int i = 1; i < count; i++)
        CHECK(!fmpq_poly_equal(list.image + i, list.image + i - 1), "image %d", i);
    fmpq_poly_t value, modulus;
    fmpq_poly_init(value);
    fmpq_poly_init(modulus);
    fmpq_poly_set_fmpz_poly(modulus, f);
    for (slong t = f->length - 1; t >= 0; t--)
    {
        fmpq_poly_mul(value, value, list.image + count - 1);
        fmpq_poly_rem(value, value, modulus);
        fmpq_poly_add_fmpz(value, value, f->coeffs + t);
    }
    CHECK(fmpq_poly_is_zero(value), "no root in degree %ld", (long)f->length - 1);
    fmpq_poly_clear(value);
    fmpq_poly_clear(modulus);
    gal_embeddings_clear(&list);
}

static void test_normal(gal_subfields *list, fmpz_poly_t f)
{
    for (size_t i = 0; i < sizeof normal / sizeof *normal; i++)
        for (int form = 0; form < 3; form++)
        {
            if (form == 0)
                read_integral(f, normal[i].polynomial);
            else if (form == 1)
                transform(f, normal[i].generator);
            else
                invert_roots(f);
            int n = (int)fmpz_poly_degree(f);
            check_regular(f, normal[i].subfields, normal[i].abelian);
            if (n > 20 && form > 0)
                continue;
            check_automorphisms(f, n);
            list_checked(list, f, &(gal_subfield_options){0}, normal[i].subfields);
        }
}

/* Modulo 97, the roots of x^16 + 1 are the odd powers of one of them. All permutations commute with
   Frobenius there, and the automorphisms multiply the exponents. */
static void test_false_claims(fmpz_poly_t f)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    read_integral(f, "x^16+1");
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    gal_search search;
    gal_search_init(&search, &inspection, &ctx);
    gal_search_move(&search, 97);
    const gal_lift *lift = gal_site_lift(search.site, 1, &ctx);
    gal_pt place[97];
    ulong residue[16];
    fmpz_t root;
    fmpz_init(root);
    for (gal_pt x = 0; x < 16; x++)
    {
        gal_ring_get_integer(root, lift->root + x * lift->ring.size, &lift->ring);
        place[residue[x] = fmpz_fdiv_ui(root, 97)] = x;
    }
    fmpz_clear(root);
    gal_perms guesses = gal_perms_empty(16), proved;
    const slong exponent[] = {9, 31, 3};
    for (int i = 0; i < 3; i++)
    {
        gal_perm *map = gal_perms_push(&guesses, NULL);
        for (int x = 0; x < 16; x++)
            map[x] = place[n_powmod2(residue[x], exponent[i], 97)];
    }
    /* The same regular group with two roots exchanged, and another one. */
    gal_pt exchange[16];
    gal_perm_identity(exchange, 16);
    exchange[0] = place[97 - residue[0]];
    exchange[exchange[0]] = 0;
    gal_perms exchanged = gal_perms_empty(16), elementary = gal_perms_empty(16);
    for (int i = 0; i < 4; i++)
    {
        gal_perm *map = gal_perms_push(&elementary, NULL);
        for (int x = 0; x < 16; x++)
            map[x] = (gal_pt)(x ^ 1 << i);
        if (i < 3)
            gal_perm_conjugate(gal_perms_push(&exchanged, NULL), gal_perms_at(&guesses, i),
                               exchange, 16);
    }
    CHECK(gal_is_automorphism(gal_perms_at(&guesses, 2), &search), "x^3");
    CHECK(!gal_is_automorphism(gal_perms_at(&exchanged, 2), &search), "nearly x^3");
    const gal_perms *claim[] = {&exchanged, &elementary, &guesses};
    for (int i = 0; i < 3; i++)
    {
        gal_prove_automorphisms(&proved, claim[i], &search);
        CHECK((proved.count == 16) == (i == 2), "claim %d: %d proved", i, proved.count);
        for (int j = 0; j < proved.count; j++)
            CHECK(gal_is_automorphism(gal_perms_at(&proved, j), &search), "claim %d", i);
        gal_perms_clear(&proved);
    }
    gal_perms_clear(&guesses);
    gal_perms_clear(&exchanged);
    gal_perms_clear(&elementary);
    gal_search_clear(&search);
    gal_inspection_clear(&inspection);
}

/* With a long leading coefficient, only the one true system of each size is accepted. */
static void test_false_blocks(fmpz_poly_t f)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    read_integral(f, "x^14-2");
    transform(f, "x^2+x");
    invert_roots(f);
    gal_normal form;
    gal_normal_init(&form, f, &ctx);
    gal_inspection inspection;
    gal_normal_take_inspection(&inspection, &form);
    gal_search search;
    gal_search_init(&search, &inspection, &ctx);
    gal_search_offer_input(&search, &form, 0);
    CHECK(search.lead_bits > 40, "the input is not used");
    /* Frobenius has two cycles of length 7, and keeps the 7 ways to pair them. */
    gal_search_move(&search, 71);
    CHECK(search.site->cycles == 2, "%d cycles", search.site->cycles);
    int accepted = 0;
    gal_element generator;
    gal_element_init(&generator);
    for (int offset = 0; offset < 7; offset++)
    {
        gal_pt partition[14];
        for (int x = 0; x < 14; x++)
            partition[x] = (gal_pt)((x + x / 7 * offset) % 7);
        accepted += gal_embed(&generator, partition, true, &search);
    }
    CHECK(accepted == 1, "%d systems", accepted);
    gal_element_clear(&generator);
    gal_search_clear(&search);
    gal_inspection_clear(&inspection);
    gal_normal_clear(&form);
}

/* Each method by itself agrees with the shortcuts. Some of the binomials have more subfields than
   their degree has divisors. */
static void test_against_lattices(gal_subfields *list, fmpz_poly_t f)
{
    const char *input[] = {"x^6+3",
                           "x^8+9",
                           "x^12+3",
                           "x^12+36",
                           "x^16+9",
                           "x^18+3",
                           "x^20+5",
                           "x^24-3",
                           "x^24+2",
                           "(x^4+x+1)^4+x^4+x+4",
                           "x^16-x^12+3*x^8-x^4+1"};
    for (size_t i = 0; i < sizeof input / sizeof *input; i++)
    {
        gal_ctx ctx;
        gal_ctx_init(&ctx);
        read_integral(f, input[i]);
        gal_find_subfields(list, f, &(gal_subfield_options){.method = GAL_METHOD_GENERATING}, &ctx);
        int count = list->count;
        CHECK(ctx.status == GAL_OK && count > 0, "%s: %s", input[i], ctx.message);
        list_checked(list, f, &(gal_subfield_options){0}, count);
        invert_roots(f);
        list_checked(list, f, &(gal_subfield_options){0}, count);
    }
    read_integral(f, "x^24-3");
    check_automorphisms(f, 2);
}

/* The group is S3^3, and its elements of order 2 fix a block of 3 or 9 roots, or one root only. */
static void test_fixed_points(fmpz_poly_t f)
{
    const char *cubic[] = {"x^3-x-1", "x^3-2", "x^3+x+1"};
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    fmpz_poly_t sums, other;
    fmpz_poly_init(sums);
    fmpz_poly_init(other);
    /* The products of one root of each have the products of the power sums. */
    for (int i = 0; i < 3; i++)
    {
        read_integral(f, cubic[i]);
        transform(f, "x^2+x+1");
        fmpz_poly_power_sums(i == 0 ? sums : other, f, 28);
        for (slong t = 0; t < 28 && i > 0; t++)
            fmpz_mul(sums->coeffs + t, sums->coeffs + t, other->coeffs + t);
    }
    fmpz_poly_power_sums_to_poly(f, sums);
    gal_inspection inspection;
    gal_inspection_init(&inspection, f, true);
    gal_inspect(&inspection, 40, &ctx);
    gal_search search;
    gal_search_init(&search, &inspection, &ctx);
    gal_search_move(&search, inspection.type->p);
    for (int i = 0; i < inspection.count; i++)
        if (inspection.type[i].length[1] == 1 && inspection.type[i].order == 2)
            gal_search_fixed_points(&search, inspection.type[i].p, 1);
    CHECK(search.systems.count >= 2, "%d systems", search.systems.count);
    for (int i = 0; i < search.systems.count; i++)
        CHECK(search.known[i].degree == 3 || search.known[i].degree == 9, "system %d", i);
    gal_search_clear(&search);
    gal_inspection_clear(&inspection);
    fmpz_poly_clear(sums);
    fmpz_poly_clear(other);
}

static void test_stopping(gal_subfields *list, fmpz_poly_t f)
{
    for (int i = 2; i <= 4; i += 2)
        for (int limit = 0, polls = -1; polls < 0; limit += 1 + limit / 12)
        {
            gal_ctx ctx;
            polls = limit;
            cancel_after(&ctx, &polls);
            read_integral(f, normal[i].polynomial);
            gal_find_subfields(list, f, &(gal_subfield_options){0}, &ctx);
            CHECK(list->count == (polls < 0 ? 0 : normal[i].subfields), "poll %d", limit);
            gal_embeddings images;
            ctx.status = GAL_OK;
            int rest = limit;
            ctx.user = &rest;
            gal_find_embeddings(&images, f, f, &ctx);
            CHECK(images.count == (rest < 0 ? 0 : f->length - 1), "poll %d", limit);
            gal_embeddings_clear(&images);
        }
}

int main(void)
{
    gal_subfields list;
    gal_subfields_init(&list);
    fmpz_poly_t f;
    fmpz_poly_init(f);
    test_false_claims(f);
    test_false_blocks(f);
    test_fixed_points(f);
    test_normal(&list, f);
    test_against_lattices(&list, f);
    test_stopping(&list, f);
    fmpz_poly_clear(f);
    gal_subfields_clear(&list);
    flint_cleanup();
    return 0;
}
