/* samples.h: polynomials with known groups, which between them take every kind of step. */
#ifndef GAL_TESTS_SAMPLES_H
#define GAL_TESTS_SAMPLES_H

#include "io/read/read.h"
#include "over/rationals/rationals.h"
#include "tests/check.h"

typedef struct
{
    int label; /* 0 if reducible */
    const char *order, *polynomial;
} sample;

static const sample SAMPLES[] = {
    {1, "3", "x^3+x^2-2*x-1"},
    {1, "4", "x^4+x^3+x^2+x+1"},
    {2, "4", "x^4+1"},
    {4, "12", "x^4+8*x+12"},
    {1, "5", "x^5+x^4-4*x^3-3*x^2+3*x+1"},
    {2, "10", "x^5-5*x+12"},
    {3, "20", "x^5+2"},
    {4, "12", "x^6-3*x^2-1"},
    {10, "36", "x^6+6*x^4+2*x^3+9*x^2+6*x-4"},
    {12, "60", "x^6-2*x^5-5*x^2-2*x-1"},
    {1, "7", "x^7+x^6-12*x^5-7*x^4+28*x^3+14*x^2-9*x+1"},
    {3, "21", "x^7-14*x^5+56*x^3-56*x+22"},
    {5, "168", "x^7-7*x^3+14*x^2-7*x+1"},
    {5, "8", "x^8-12*x^6+36*x^4-36*x^2+9"},
    {25, "56", "x^8-x^7+29*x^2+29"},
    {37, "168", "x^8-4*x^7+28*x^5-21*x^4-70*x^3+189*x^2-173*x+69"},
    {48, "1344", "x^8-2*x^6-2*x^5+2*x^4+4*x^2+2"},
    {9, "36", "x^9-3*x^8+3*x^7-15*x^6+33*x^5-3*x^4+24*x^3+6*x^2-4"},
    {14, "72", "x^9-30*x^6+45*x^5+126*x^4-240*x^3-90*x^2+405*x+80"},
    {27, "504", "x^9-36*x^6-54*x^5+432*x^3+324*x^2-243*x-1152"},
    {7, "60", "x^10-2*x^5-15*x^4-10*x^3-15*x^2-5"},
    {11, "120", "x^10+10*x^6+25*x^2-8"},
    {26, "360", "x^10-15*x^8-75*x^6-6*x^5-165*x^4-30*x^3-180*x^2-50*x-90"},
    {28, "400", "x^10-10*x^7+10*x^6+36*x^5+50*x^4-10*x^3-1"},
    {40, "7200", "x^10+x^9-x^8-x^7-2*x^6+2*x^3+3*x^2+x+1"},
    {2, "22", "x^11-x^10+5*x^8+8*x^5+6*x^4-x^3+x^2+3*x+1"},
    {5, "660",
     "x^11-898*x^9-3080*x^8+293480*x^7+4185984*x^6-145552352*x^5+1474999680*x^4-16923164544*x^3+"
     "177410331648*x^2-709199732736*x+63589515264"},
    {33, "60", "x^12-4*x^11+2*x^10+19*x^8-12*x^7-4*x^6-12*x^5+19*x^4+2*x^2-4*x+1"},
    {74, "120", "x^12+3*x^11+4*x^10-3*x^9+8*x^8+21*x^7+10*x^6-21*x^5+8*x^4+3*x^3+4*x^2-3*x+1"},
    {181, "720",
     "x^12-4*x^11+2*x^10-20*x^9+33*x^8-24*x^7+92*x^6+8*x^5+77*x^4+36*x^3+94*x^2+20*x+1"},
    {278, "14400", "x^12-20*x^10+230*x^8-192*x^7-880*x^6+4300*x^4-1920*x^3-3216*x^2+1800"},
    {296, "259200", "x^12-12*x^11+36*x^10+6251*x^6-37506*x^5+9768751"},
    {7, "5616",
     "x^13-3*x^12+3*x^11+13*x^10-24*x^9+36*x^8-99*x^7+63*x^6-18*x^5+66*x^4+9*x^3-9*x^2-21*x-9"},
    {10, "168",
     "x^14+3052*x^12+102818174*x^10+64590866404*x^8+3747386821550713*x^6+928630825843740968*x^4+"
     "3868251530856096592*x^2-569095816093135765681"},
    {52, "56448",
     "x^14+490*x^12-406*x^11+93997*x^10-143740*x^9+4628975*x^8-19131448*x^7+242006399*x^6+"
     "589502440*x^5+11161212803*x^4+32364129844*x^3+209844613155*x^2+350406522166*x+1218738478092"},
    {47, "2520",
     "x^15-2*x^14-6*x^13-18*x^12+823*x^11-4627*x^10+12741*x^9-15872*x^8-6962*x^7+59365*x^6-91720*x^"
     "5+43297*x^4+53515*x^3-108581*x^2+80509*x-28454"},
    {92, "648000",
     "x^15-30*x^14+24*x^13+3488*x^12+1532*x^11-94632*x^10-76360*x^9+1753872*x^8+400864*x^7-"
     "29729984*x^6+102054400*x^5-172467200*x^4+168908800*x^3-97382400*x^2+30720000*x-4096000"},
    {16, "54", "x^18+9*x^9+27"},
    {5, "24", "x^4-1/6*x^3-1/3*x^2+2/15*x-8/13"},
    {1, "1", "(2*x+1)^2"},
    {0, "16", "(x^2-2)*(x^2-3)*(x^2-5)*(x^2-30)*(x^2+1)"},
    {0, "18", "(x^3-2)*(x^3-3)*(x^3-6)"},
    {0, "20", "(x^5-2)*(x^2-5)*(x-7)"},
    {0, "8", "(x^4+1)^3*x^2*(x^2-4*x+1)^5"},
    {0, "120", "(x^5-x-1)*((x+1)^5-x-2)"},
    {0, "14400", "(x^5-x-1)*(x^5-x-3)"},
    {0, "168", "(x^7-7*x+3)*(x^7+14*x^4-42*x^2-21*x+9)"},
};
#define SAMPLE_COUNT ((int)(sizeof SAMPLES / sizeof *SAMPLES))

static inline void read_polynomial(fmpz_poly_t f, const char *text)
{
    gal_ctx ctx;
    gal_reading reading;
    gal_ctx_init(&ctx);
    gal_reading_init(&reading);
    CHECK(gal_read(&reading, text, false, &ctx) == GAL_OK, "%s: %s", text, ctx.message);
    fmpz_poly_set(f, reading.num);
    gal_reading_clear(&reading);
}

/* Initialises the answer for f, which must be the sample's group, proved if that was asked for. */
static inline void expect_group(gal_answer *answer, const fmpz_poly_t f, const sample *expected,
                                gal_ctx *ctx)
{
    gal_answer_init(answer);
    CHECK(gal_galois_group(answer, f, ctx) == GAL_OK, "%s: %s", expected->polynomial, ctx->message);
    char *order = fmpz_get_str(NULL, 10, answer->order);
    CHECK(strcmp(order, expected->order) == 0 && answer->label == expected->label,
          "%s: order %s, label %d", expected->polynomial, order, answer->label);
    CHECK(answer->proved || (ctx->proof == GAL_PROOF_NEVER && answer->open.length > 0), "%s: %s",
          expected->polynomial, answer->open.data);
    flint_free(order);
}

#endif
