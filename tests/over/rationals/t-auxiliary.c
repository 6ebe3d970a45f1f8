/* t-auxiliary.c: the proof by an auxiliary field accepts a true orbit, and rejects a wrong orbit
   and a perturbed polynomial; and the groups that need it are proved. */
#include "tests/over/rationals/samples.h"

static const sample HARD[] = {
    /* SL(2,16), by Bosman */
    {6, "4080",
     "x^17-5*x^16+12*x^15-28*x^14+72*x^13-132*x^12+116*x^11-74*x^9+90*x^8-28*x^7-12*x^6+24*x^5-12*"
     "x^4-4*x^3-3*x-1"},
    /* M22 */
    {38, "443520",
     "x^22-10*x^21-171*x^20+4948*x^19-3160*x^18-878184*x^17+1612816*x^16+57499538*x^15-104404974*x^"
     "14-1334363150*x^13+222611762*x^12+13957937472*x^11+44873894586*x^10+48162643482*x^9-"
     "396850048164*x^8-2898168029276*x^7-8595497273752*x^6-12865403779026*x^5-5309597045808*x^4+"
     "12770814291390*x^3+19223398109406*x^2+8150987444096*x+212425572022"},
    /* M23 */
    {5, "10200960",
     "x^23+46*x^21-598*x^20+1679*x^19-21620*x^18+127420*x^17-361974*x^16+2223732*x^15-9392096*x^14+"
     "17344116*x^13-71999476*x^12+320807726*x^11-436105484*x^10+83587888*x^9-2463757240*x^8+"
     "9451874955*x^7-5728074376*x^6-26037806834*x^5+63691532334*x^4-67357061907*x^3+38754121124*x^"
     "2-11217790920*x+1243077066"},
    /* dihedral, of a Weber class polynomial */
    {2, "74",
     "x^37-6*x^36+24*x^35-42*x^34+38*x^33-26*x^32+97*x^31-97*x^30-31*x^29+72*x^28+335*x^27-400*x^"
     "26-180*x^25+151*x^24+1075*x^23+192*x^22-870*x^21+67*x^20+2300*x^19+597*x^18-575*x^17-3003*x^"
     "16+450*x^15+922*x^14-2051*x^13-2612*x^12-149*x^11+1289*x^10+3622*x^9+1958*x^8+5958*x^7+5894*"
     "x^6+3216*x^5+2145*x^4+1660*x^3+7*x^2+110*x+1"},
    /* AGL(1,29), not monic */
    {6, "812",
     "268435456*x^29-1946157056*x^27+6325010432*x^25-12163481600*x^23+15386804224*x^21-13463453696*"
     "x^19+8341487616*x^17-3683254272*x^15+1151016960*x^13-249387008*x^11+36095488*x^9-3281408*x^7+"
     "168896*x^5-4060*x^3+29*x-3"},
    /* an abelian step of index 5^11 */
    {0, "6600",
     "11*x^60-2794*x^58+23221*x^57-207691*x^56+291572*x^55+3939353*x^54-17177094*x^53+39185223*x^"
     "52-194181933*x^51+867373683*x^50-1107089775*x^49-3937330859*x^48+15900080196*x^47-"
     "16157355544*x^46-23477059463*x^45+64431614004*x^44+60142700574*x^43-408215601409*x^42+"
     "433868324967*x^41+631113764820*x^40-2106411028117*x^39+1756499024302*x^38+1091914421213*x^37-"
     "3961227502749*x^36+4222266650745*x^35-1209724823241*x^34-4563608696423*x^33+9675550203154*x^"
     "32-7335051106944*x^31-3835544478249*x^30+13493612010648*x^29-10980446691500*x^28-"
     "122608838319*x^27+7339941262005*x^26-5782233389922*x^25+1315422696379*x^24+185642607546*x^23+"
     "658215849165*x^22-752025972709*x^21-422919692371*x^20+1338454487139*x^19-1193859056357*x^18+"
     "518802887790*x^17-23986630954*x^16-114796252703*x^15+71197703500*x^14-11828336300*x^13-"
     "12079787071*x^12+12073893195*x^11-6261515326*x^10+2260038583*x^9-610443460*x^8+129021871*x^7-"
     "23045319*x^6+3936603*x^5-674113*x^4+101321*x^3-11110*x^2+748*x-23"},
    /* two M12 fields, twisted by the outer automorphism */
    {0, "95040",
     "x^24-8*x^23+44*x^22-152*x^21+176*x^20-6476*x^19-123902*x^18+29016*x^17+2295927*x^16+3114364*"
     "x^15-16257254*x^14-27859348*x^13+58335754*x^12-242981392*x^11-2371527884*x^10-6261703076*x^9-"
     "5640182172*x^8+4951332036*x^7+17815117702*x^6+16607543944*x^5+4940737076*x^4-1662426968*x^3-"
     "1538158996*x^2-386280452*x-33673859"},
    /* Sp(6,2) on the 28 bitangents */
    {1256, "1451520",
     "669331*x^28+4558312*x^27+2501508*x^26-50542156*x^25-177199186*x^24-311923236*x^23-373178298*"
     "x^22-379103864*x^21-590993815*x^20-1009211900*x^19-747437186*x^18+211565140*x^17+571995343*x^"
     "16+220495956*x^15-642887866*x^14+443054076*x^13+2769013497*x^12+1064967144*x^11-1772454690*x^"
     "10-182279612*x^9+2022314118*x^8+979442028*x^7-614733764*x^6-591463680*x^5-33502717*x^4+"
     "111321168*x^3+42154008*x^2+6079680*x+630448"},
    /* PGL(2,13), far longer than its field needs */
    {39, "2184",
     "9012061295995008299689*x^14-"
     "187427725286509856874719104087577349744400238689689991936883957760*x^13+"
     "210311392628641648543555438799888328339233205367859609722643483556781340019644351814373453332"
     "48*x^12-"
     "202632777681527210557596099257317695042798135089668682922651998463246177656884546098537144387"
     "5934453649329094656*x^11+"
     "125995380398900949715666869162567888119830981577332455401397709147184289789822408350857649190"
     "2245586718443395239487918487214489600*x^10+"
     "222986654775518201506315618306906900843645826048420125500311143855214565525248359691065514600"
     "32490662474265670327429623366776074396499968*x^9+"
     "760578366169931637161658701878240967318557579298817896105403381035112598098288247286960890320"
     "2788278067910777091627378963231903014569717580955648*x^8+"
     "228898315216119699021779999934408978930938678782819476522292437085215764696121200785062401889"
     "08158612193296700116991081622392850073119520865645016121344*x^7+"
     "206973878294247769509616054583760092684328003125959498114932119158965576831529786198223479558"
     "42985970215290689766967477579619999159187027055003830845003792384*x^6-"
     "377439151089475851335148385622842241650535453557939555899834197254411506329936180377727076248"
     "92851411493189792433720523538781008826097562796790143849825096957952*x^5+"
     "343378340600449611554522899129092588709077701919985432135499237578323673501880989172176581397"
     "7867243700323789942812367669566527381932890307890839016691655496660156416*x^4-"
     "211541039247950133022122711249414583891233899085185673560707604506773919697006798119986289371"
     "21153872024575754914572428420819541444536766600231369667790749723040107462656*x^3+"
     "479863157023841245020476303260582343430441002547820676634305769899600602790710551863311012627"
     "92673554456512991134143115697304900565359592694239557407893718811726869285568512*x^2-"
     "482180235972359372999989296822672553387155761031352387066741955272693990702946729606485352152"
     "95084842174034968172374186596274074566569413595429712565304588486359617154962161664*x+"
     "187884254343558548070928927435593509863133449869741528439470002390652110909620386171545042591"
     "68493584828735352047864751148360952926389984671665816938698271644752312506097183227904"},
};

/* The verdict on an orbit of sets of the roots of f, numbered at the prime. */
static gal_verdict verdict_on(const fmpz_poly_t f, ulong prime, const gal_set_orbit *orbit)
{
    gal_ctx ctx;
    gal_normal normal;
    gal_inspection inspection;
    gal_roots roots;
    gal_ctx_init(&ctx);
    gal_normal_init(&normal, f, &ctx);
    gal_normal_take_inspection(&inspection, &normal);
    gal_roots_init(&roots, normal.factor, 1, prime);
    int n = roots.n;
    gal_perms gens;
    gal_group group;
    gal_giant_generators(&gens, n, false);
    gal_group_generate(&group, &gens, NULL, NULL);
    gal_integers z = {.roots = &roots};
    gal_descent_init(&z.descent, &group, &GAL_ONE_ROW(gal_perms, roots.frobenius, n), &ctx);
    gal_integers_init(&z, &normal, &inspection);
    gal_verdict verdict = gal_auxiliary_prove(&z, &(gal_set_claim){orbit, z.descent.orbit, n});
    CHECK(ctx.status == GAL_OK, "%s", ctx.message);
    gal_integers_clear(&z);
    gal_perms_clear(&gens);
    gal_roots_clear(&roots);
    gal_inspection_clear(&inspection);
    gal_normal_clear(&normal);
    return verdict;
}

/* The image of the orbit under a permutation. Labels stay in their order. */
static gal_set_orbit image_of(const gal_set_orbit *orbit, const gal_perm *g)
{
    gal_set_orbit image = {gal_multisets_copy(&orbit->sets), orbit->label};
    for (int j = 0; j < image.sets.count; j++)
        gal_tuple_image(gal_multisets_at(&image.sets, orbit->label ? g[j] : j),
                        gal_multisets_at(&orbit->sets, j), g, image.sets.n);
    return image;
}

/* An image of the orbit that Frobenius still permutes: under one of its cycles, or under a map that
   normalises it. */
static bool find_impostor(gal_set_orbit *impostor, const gal_set_orbit *orbit,
                          const gal_group *group, const gal_perm *frobenius)
{
    int n = group->n;
    gal_perm g[n];
    int action[orbit->sets.count];
    for (int multiplier = 1; multiplier < n; multiplier++)
    {
        gal_perm_identity(g, n);
        for (int first = 0, last = 0; first < n; first = ++last)
        {
            while (frobenius[last] != first)
                last++;
            int length = last - first + 1;
            for (int i = 0; i < length && n_gcd((ulong)multiplier, (ulong)length) == 1; i++)
                g[first + i] = (gal_pt)(first + (i * multiplier + (last == n - 1)) % length);
        }
        *impostor = image_of(orbit, g);
        if (!gal_set_orbit_action(action, orbit, g) &&
            gal_set_orbit_action(action, impostor, frobenius))
            return true;
        gal_multisets_clear(&impostor->sets);
    }
    return false;
}

/* Returns whether a wrong orbit was tried. */
static bool check_claims(const char *text, bool labelled)
{
    fmpz_poly_t f;
    fmpz_poly_init(f);
    read_polynomial(f, text);
    gal_ctx ctx;
    gal_answer answer;
    gal_ctx_init(&ctx);
    gal_answer_init(&answer);
    CHECK(gal_galois_group(&answer, f, &ctx) == GAL_OK, "%s", text);
    int n = answer.degree;
    gal_group group;
    gal_perms giant;
    gal_set_orbit orbit;
    gal_partition domains[n];
    gal_group_generate(&group, &answer.gens, NULL, answer.order);
    gal_giant_generators(&giant, n, false);
    gal_orbits(domains, &giant);
    CHECK(gal_short_set_orbit(&orbit, &group, &giant, domains, 1e9, &ctx), "%s", text);
    CHECK((orbit.label != NULL) == labelled, "%s: the other kind of orbit", text);
    CHECK(verdict_on(f, answer.prime, &orbit) == GAL_CLAIM_PROVED, "%s: a true orbit", text);

    gal_roots roots;
    gal_set_orbit impostor;
    gal_roots_init(&roots, answer.normal.factor, 1, answer.prime);
    bool tried = find_impostor(&impostor, &orbit, &group, roots.frobenius);
    if (tried)
    {
        CHECK(verdict_on(f, answer.prime, &impostor) == GAL_CLAIM_FALSE, "%s: a wrong orbit", text);
        gal_multisets_clear(&impostor.sets);
    }

    /* The roots agree with the true ones to 200 digits, far beyond what the true proof takes. */
    fmpz_t shift;
    fmpz_init_set_ui(shift, answer.prime);
    fmpz_pow_ui(shift, shift, 200);
    fmpz_add(f->coeffs, f->coeffs, shift);
    fmpz_add(f->coeffs + 1, f->coeffs + 1, shift);
    CHECK(verdict_on(f, answer.prime, &orbit) == GAL_CLAIM_FALSE, "%s: perturbed", text);
    fmpz_clear(shift);
    gal_roots_clear(&roots);
    gal_set_orbit_clear(&orbit);
    gal_perms_clear(&giant);
    gal_group_clear(&group);
    gal_answer_clear(&answer);
    fmpz_poly_clear(f);
    return tried;
}

/* Rounding hides no error: x^2 - 2 splits modulo y^2 - 2, with A = 2 y x + 4 and C = 2 y x - 4. */
static void check_identity(void)
{
    gal_ctx ctx;
    gal_ctx_init(&ctx);
    fmpz_poly_struct *f = gal_polys_new(5);
    const char *texts[] = {"3  -2 0 1", "2  0 2", "1  4", "2  0 2", "1  -4"};
    for (int i = 0; i < 5; i++)
        fmpz_poly_set_str(f + i, texts[i]);
    CHECK(gal_factors_over(f, f, f + 1, 1, f + 3, &ctx), "a true identity");
    for (int i = 0; i < 5; i++)
    {
        fmpz_add_ui(f[i].coeffs, f[i].coeffs, 1);
        CHECK(!gal_factors_over(f, f, f + 1, 1, f + 3, &ctx), "polynomial %d is off by 1", i);
        fmpz_sub_ui(f[i].coeffs, f[i].coeffs, 1);
    }
    gal_polys_free(f, 5);
}

int main(void)
{
    check_identity();
    int wrong = check_claims("x^7-7*x+3", false) + check_claims(HARD[0].polynomial, false) +
                check_claims("x^8-2*x^6-2*x^5+2*x^4+4*x^2+2", false);
    CHECK(wrong > 0, "no wrong orbit of sets was tried");
    wrong = check_claims("x^10-2*x^5-15*x^4-10*x^3-15*x^2-5", true) +
            check_claims("x^10+10*x^6+25*x^2-8", true) +
            check_claims("x^9-3*x^8+3*x^7-15*x^6+33*x^5-3*x^4+24*x^3+6*x^2-4", true);
    CHECK(wrong > 0, "no wrong orbit on pairs was tried");
    fmpz_poly_t f;
    fmpz_poly_init(f);
    for (size_t i = 0; i < sizeof HARD / sizeof *HARD; i++)
    {
        gal_ctx ctx;
        gal_answer answer;
        gal_ctx_init(&ctx);
        read_polynomial(f, HARD[i].polynomial);
        expect_group(&answer, f, HARD + i, &ctx);
        gal_answer_clear(&answer);
    }
    fmpz_poly_clear(f);
    flint_cleanup();
    return 0;
}
