/* t-examples.c: the worked examples of the papers, by each method. */
#include "tests/subfields/fields.h"

/* Klueners and Pohst, On computing subfields, Table 1. The counts are PARI/GP's. */
static const struct
{
    const char *polynomial;
    int count;
} table[] = {
    {"x^6+108", 4},
    {"x^8-12*x^6+23*x^4-12*x^2+1", 14},
    {"x^8-10*x^4+1", 6},
    {"x^8+4*x^6+10*x^4+12*x^2+7", 2},
    {"x^9-18*x^8+117*x^7-348*x^6+396*x^5+288*x^4+3012*x^3+576*x^2+576*x-512", 4},
    {"x^10+38*x^9-99*x^8+1334*x^7-4272*x^6+9244*x^5-8297*x^4+1222*x^3+1023*x^2-74*x+1", 1},
    {"x^10-20*x^9+80*x^8+200*x^7-3770*x^6+872*x^5+29080*x^4+36280*x^3-456615*x^2+541260*x"
     "-517448",
     1},
    {"x^10-10*x^8+20*x^7+235*x^6+606*x^5+800*x^4+600*x^3+270*x^2+70*x+16", 1},
    {"x^12+6*x^9+4*x^8+8*x^6-4*x^5-12*x^4+8*x^3-8*x+8", 2},
    {"x^12+9*x^11+3*x^10-73*x^9-177*x^8-267*x^7-315*x^6-267*x^5-177*x^4-73*x^3+3*x^2+9*x+1", 4},
    {"x^12-34734*x^11+401000259*x^10-1456627492885*x^9-2537142937228035*x^8"
     "+18762072755679375516*x^7-812368636358864062944*x^6-70132863629758257512231931*x^5"
     "+25834472514893102332821062085*x^4+76623280610352450247247939584745*x^3"
     "-45080885015422662132515763499758450*x^2-2070499552240812214288316981071818900*x"
     "-550505759097778545485364826246753544",
     8},
    {"x^15+20*x^12+125*x^11+503*x^10+1650*x^9+3430*x^8+4690*x^7+4335*x^6+2904*x^5+1400*x^4"
     "+485*x^3+100*x^2+15*x+1",
     1},
};

static const char normal_a4[] =
    "x^12+x^11-28*x^10-40*x^9+180*x^8+426*x^7+89*x^6-444*x^5-390*x^4-75*x^3+27*x^2+11*x+1";
static const char normal_s4[] =
    "x^24+8*x^23-32*x^22-298*x^21+624*x^20+4592*x^19-8845*x^18-31488*x^17+76813*x^16"
    "+65924*x^15-265616*x^14+48348*x^13+385639*x^12-394984*x^11-20946*x^10+369102*x^9"
    "-362877*x^8+183396*x^7+434501*x^6-194418*x^5+450637*x^4+125800*x^3-16401*x^2-45880*x"
    "+115151";

/* A normal field with the group A5, from the tests of PARI/GP. */
static const char normal_a5[] =
    "x^60+36*x^59+579*x^58+5379*x^57+30720*x^56+100695*x^55+98167*x^54-611235*x^53"
    "-2499942*x^52-1083381*x^51+15524106*x^50+36302361*x^49-22772747*x^48-205016994*x^47"
    "-194408478*x^46+417482280*x^45+954044226*x^44+281620485*x^43-366211766*x^42"
    "-1033459767*x^41-8746987110*x^40-15534020046*x^39+23906439759*x^38+104232578583*x^37"
    "+31342660390*x^36-364771340802*x^35-547716092637*x^34+583582152900*x^33"
    "+2306558029146*x^32+998482693677*x^31-3932078004617*x^30-5195646620046*x^29"
    "+2421428069304*x^28+10559164336236*x^27+3475972372302*x^26-22874708335419*x^25"
    "-33428241525914*x^24+21431451023271*x^23+90595197659892*x^22+50882107959528*x^21"
    "-67090205528313*x^20-117796269461541*x^19-74369954660792*x^18+25377774560496*x^17"
    "+126851217660123*x^16+104232393296166*x^15-29072256729168*x^14-83163550972215*x^13"
    "-24296640395870*x^12+14633584964262*x^11+8865283658688*x^10+5364852154893*x^9"
    "-1565702171883*x^8-7601782249737*x^7-2106132289551*x^6+3369356619543*x^5"
    "+3717661159674*x^4+1754791133184*x^3+573470363592*x^2+74954438640*x+3285118944";

static bool has_field(const gal_subfields *list, const char *polynomial, const char *embedding)
{
    fmpq_poly_t g, h, own;
    fmpq_poly_init(g);
    fmpq_poly_init(h);
    fmpq_poly_init(own);
    read_rational(g, polynomial);
    read_rational(h, embedding);
    bool found = false;
    for (int i = 0; i < list->count; i++)
    {
        fmpq_poly_set_fmpz_poly(own, list->field[i].polynomial);
        found |= fmpq_poly_equal(own, g) && fmpq_poly_equal(list->field[i].embedding, h);
    }
    fmpq_poly_clear(g);
    fmpq_poly_clear(h);
    fmpq_poly_clear(own);
    return found;
}

static int count_degree(const gal_subfields *list, int degree)
{
    int count = 0;
    for (int i = 0; i < list->count; i++)
        count += list->field[i].degree == degree;
    return count;
}

static void test_method(gal_subfield_method method)
{
    gal_subfield_options options = {.method = method};
    gal_subfields list;
    gal_subfields_init(&list);
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        find_checked(&list, table[i].polynomial, &options, table[i].count);

    /* Their Examples 1.2 and 4.2: three cubic fields. One block has the sum 0, so a product. */
    find_checked(&list, "x^6+108", &options, 4);
    CHECK(count_degree(&list, 3) == 3 && has_field(&list, "x^3-108", "-x^2"), "method %d", method);

    /* Their section 6. */
    find_checked(&list, normal_a4, &options, 8);
    CHECK(count_degree(&list, 6) == 3 && count_degree(&list, 4) == 4, "method %d", method);
    if (method != GAL_METHOD_DIXON)
    {
        find_checked(&list, normal_s4, &options, 28);
        CHECK(count_degree(&list, 12) == 9 && count_degree(&list, 6) == 7, "method %d", method);
    }

    /* Dixon, section 6. The blocks of the only quartic subfield have the sum 0. */
    options.degree = 4;
    find_checked(&list, "x^12+6*x^9+4*x^8+8*x^6-4*x^5-12*x^4+8*x^3-8*x+8", &options, 1);
    CHECK(
        has_field(
            &list, "x^4+6*x^3+12*x^2+8*x+8",
            "(-8*x^11+15*x^10-5*x^9-34*x^8+41*x^7+48*x^6-6*x^5+108*x^4+60*x^3-84*x^2+28*x-44)/74"),
        "method %d", method);

    /* Elsenhans and Klueners, Example 44. */
    options.degree = 0;
    find_checked(&list, "x^18+9*x^9+27", &options, 3);
    CHECK(list.field[0].degree == 2 && list.field[1].degree == 3 && list.field[2].degree == 6,
          "method %d", method);
    gal_subfields_clear(&list);
}

/* Elsenhans and Klueners, Examples 25 and 37: a few calls of LLL give all subfields. */
static void test_lll_calls(const fmpz_poly_t f, int count, int calls)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    gal_subfields list;
    gal_subfields_init(&list);
    gal_subfield_options options = {.method = GAL_METHOD_GENERATING};
    CHECK(gal_find_subfields(&list, f, &options, &ctx) == GAL_OK, "%s", ctx.message);
    CHECK(list.count == count && list.lll_calls > 0 && list.lll_calls <= calls,
          "%d subfields from %d calls", list.count, list.lll_calls);
    check_field(list.field, f);
    check_field(list.field + count / 2, f);
    gal_subfields_clear(&list);
}

int main(void)
{
    for (int method = GAL_METHOD_AUTO; method <= GAL_METHOD_DIXON; method++)
        test_method((gal_subfield_method)method);
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_integral(f, normal_a5);
    test_lll_calls(f, 57, 3);
    fmpz_poly_swinnerton_dyer(f, 6);
    test_lll_calls(f, 2823, 6);
    fmpz_poly_clear(f);
    flint_cleanup();
    return 0;
}
