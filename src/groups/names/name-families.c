/* name-families.c: recognising abelian, dihedral, affine and simple groups. */
#include <flint/ulong_extras.h>
#include <math.h>

#include "groups/names/name-parts.h"

static bool commute(const gal_pt *a, const gal_pt *b, int n)
{
    for (int x = 0; x < n; x++)
        if (a[b[x]] != b[a[x]])
            return false;
    return true;
}

bool gal_group_is_abelian(const gal_group *group)
{
    for (int i = 0; i < group->gens.count; i++)
        for (int j = 0; j < i; j++)
            if (!commute(gal_perms_at(&group->gens, i), gal_perms_at(&group->gens, j), group->n))
                return false;
    return true;
}

/* ---- Abelian groups ---- */

static int valuation(const gal_group *group, int p)
{
    int count = 0;
    for (int i = 0; i < group->levels; i++)
        for (int rest = group->level[i]->length; rest % p == 0; rest /= p)
            count++;
    return count;
}

/* Multiplies the invariant factors, largest first, by their p-parts. The j-th and the next power
   of p give subgroups whose index is p to the number of factors that p^(j+1) divides. */
static void add_prime(fmpz *invariant, const gal_group *group, const gal_group *normal, int p)
{
    int n = group->n;
    gal_perms powers = gal_perms_empty(n);
    gal_perms_append(&powers, &group->gens);
    gal_pt *power = GAL_NEW(gal_pt, n);
    for (int above = valuation(group, p); above > valuation(normal, p);)
    {
        gal_group subgroup;
        gal_group_tail(&subgroup, normal, 0);
        for (int i = 0; i < powers.count; i++)
        {
            gal_perm_power(power, gal_perms_at(&powers, i), (ulong)p, n);
            gal_perm_set(gal_perms_at(&powers, i), power, n);
            gal_group_add(&subgroup, power);
        }
        int below = valuation(&subgroup, p);
        for (int i = 0; i < above - below; i++)
            fmpz_mul_ui(invariant + i, invariant + i, (ulong)p);
        above = below;
        gal_group_clear(&subgroup);
    }
    flint_free(power);
    gal_perms_clear(&powers);
}

gal_text gal_name_abelian(const gal_group *group, const gal_group *normal)
{
    int n = group->n;
    gal_group trivial;
    gal_group_init(&trivial, n, group->sequence);
    fmpz *invariant = GAL_NEW(fmpz, n);
    for (int i = 0; i < n; i++)
        fmpz_one(invariant + i);
    int longest = 0;
    for (int i = 0; i < group->levels; i++)
        longest = FLINT_MAX(longest, group->level[i]->length);
    for (int p = 2; p <= longest; p++)
        if (n_is_prime((ulong)p))
            add_prime(invariant, group, normal != NULL ? normal : &trivial, p);

    gal_text name = {0};
    for (int i = 0, next = 0; i < n && !fmpz_is_one(invariant + i); i = next)
    {
        while (fmpz_equal(invariant + next, invariant + i))
            next++;
        gal_text cyclic = gal_name_format("C");
        gal_text_fmpz(&cyclic, invariant + i);
        name = gal_name_product(name, cyclic, next - i);
    }
    for (int i = 0; i < n; i++)
        fmpz_clear(invariant + i);
    flint_free(invariant);
    gal_group_clear(&trivial);
    return name;
}

/* ---- Dihedral, dicyclic and Frobenius groups ---- */

/* For a non-abelian group of order 2m with an element c of order m. */
static gal_text name_if_inverted(const gal_group *group, const gal_pt *c, int m)
{
    int n = group->n;
    const gal_pt *s = group->gens.data;
    while (commute(s, c, n))
        s += n;
    for (int x = 0; x < n; x++)
        if (c[s[c[x]]] != s[x])
            return (gal_text){0};
    if (gal_perm_order(s, n) > 2)
        return gal_name_format("Q%d", 2 * m);
    return gal_name_format(m == 3 ? "S%d" : "D%d", m);
}

gal_text gal_name_metacyclic(const gal_group *group)
{
    int n = group->n;
    int stabiliser = group->levels == 2 ? group->level[1]->length : 1;
    if (group->levels > 2)
        return (gal_text){0};
    /* A transitive group of prime degree with trivial two-point stabilisers is affine (Galois). */
    if (stabiliser > 2)
        return n_is_prime((ulong)n) ? gal_name_format("F%ld", (long)n * stabiliser) : (gal_text){0};
    gal_pt element[n];
    int order = n * stabiliser;
    for (int i = 0; i < order && order % 2 == 0; i++)
    {
        gal_perm_set(element, gal_perms_at(&group->level[0]->inverse, i % n), n);
        if (i >= n)
            gal_perm_mul(element, element, gal_perms_at(&group->level[1]->inverse, 1), n);
        if (gal_perm_order(element, n) == (ulong)order / 2)
            return name_if_inverted(group, element, order / 2);
    }
    return (gal_text){0};
}

/* ---- Affine groups ---- */

gal_text gal_name_translations(const gal_group *group)
{
    gal_group translations;
    if (!gal_translations(&translations, group))
        return (gal_text){0};
    gal_group_clear(&translations);
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, (ulong)group->n, 1);
    return gal_name_product((gal_text){0}, gal_name_format("C%lu", factors.p[0]), factors.exp[0]);
}

/* ---- Simple groups, by their orders ----

   Simple groups of one order are isomorphic, but for A8 and PSL(3,4), and for PSp(2m,q) and
   O(2m+1,q) with q odd and m > 2; so it is with their powers (Kimmerle, Lyons, Sandling and
   Teague). */

typedef struct
{
    const char *family; /* "A", "PSL", "PSU", "PSp", or a whole name if d is 0 */
    int d, q;
} simple;

static void classical_order(fmpz_t order, const simple *t)
{
    bool unitary = t->family[2] == 'U';
    bool symplectic = t->family[2] == 'p';
    fmpz_t term;
    fmpz_init(term);
    fmpz_set_ui(order, (ulong)t->q);
    fmpz_pow_ui(order, order, (ulong)(symplectic ? t->d * t->d / 4 : t->d * (t->d - 1) / 2));
    for (int i = 2; i <= t->d; i += 1 + symplectic)
    {
        fmpz_set_ui(term, (ulong)t->q);
        fmpz_pow_ui(term, term, (ulong)i);
        fmpz_add_si(term, term, unitary && i % 2 == 1 ? 1 : -1);
        fmpz_mul(order, order, term);
    }
    fmpz_divexact_ui(order, order,
                     n_gcd(symplectic ? 2 : (ulong)t->d, (ulong)(unitary ? t->q + 1 : t->q - 1)));
    fmpz_clear(term);
}

static bool is_prime_power(int q)
{
    n_factor_t factors;
    n_factor_init(&factors);
    n_factor(&factors, (ulong)q, 1);
    return factors.num == 1;
}

static bool find_classical(simple *t, const fmpz_t order, int n)
{
    static const simple first[] = {{"PSL", 2, 0}, {"PSp", 4, 0}, {"PSU", 3, 0}};
    fmpz_t trial;
    fmpz_init(trial);
    bool found = false;
    for (int q = n; q >= 2 && !found; q--)
        for (int i = 0; i < 3 && !found && fmpz_fdiv_ui(order, (ulong)q) == 0 && is_prime_power(q);
             i++)
        {
            bool symplectic = i == 1;
            *t = (simple){first[i].family, first[i].d, q};
            for (classical_order(trial, t); fmpz_cmp(trial, order) < 0; classical_order(trial, t))
                t->d += 1 + symplectic;
            found = fmpz_equal(trial, order) && !(symplectic && t->d > 4 && q % 2 == 1);
        }
    fmpz_clear(trial);
    return found;
}

static bool find_simple(simple *t, const fmpz_t order, int n)
{
    static const struct
    {
        const char *name;
        uint64_t order;
    } others[] = {{"M11", 7920},          {"M12", 95040},        {"M22", 443520},
                  {"M23", 10200960},      {"M24", 244823040},    {"J1", 175560},
                  {"J2", 604800},         {"HS", 44352000},      {"McL", 898128000},
                  {"Co3", 495766656000},  {"Sz(8)", 29120},      {"G2(3)", 4245696},
                  {"O+(8,2)", 174182400}, {"O-(8,2)", 197406720}};
    for (size_t i = 0; i < sizeof others / sizeof *others; i++)
        if (fmpz_bits(order) < 50 && (uint64_t)fmpz_get_d(order) == others[i].order)
        {
            *t = (simple){others[i].name, 0, 0};
            return true;
        }
    fmpz_t trial;
    fmpz_init_set_ui(trial, 60);
    for (*t = (simple){"A", 5, 0}; fmpz_cmp(trial, order) < 0;)
        fmpz_mul_ui(trial, trial, (ulong)++t->d);
    bool alternating = fmpz_equal(trial, order);
    fmpz_clear(trial);
    return alternating || find_classical(t, order, n);
}

/* Goes through the products of prefix with the members of a level's group. */
static bool coset_has_order(const gal_group *group, const gal_pt *prefix, int depth, ulong order)
{
    if (depth == group->levels)
        return gal_perm_order(prefix, group->n) == order;
    gal_pt element[group->n];
    const gal_level *level = group->level[depth];
    bool found = false;
    for (int i = 0; i < level->length && !found; i++)
    {
        gal_perm_mul(element, gal_perms_at(&level->forward, i), prefix, group->n);
        found = coset_has_order(group, element, depth + 1, order);
    }
    return found;
}

/* For a small group that is not trivial. */
static bool has_element_of_order(const gal_group *group, ulong order)
{
    return coset_has_order(group, group->level[0]->forward.data, 0, order);
}

/* Returns the k for which the socle is T^k, or 0 if T is unknown. */
static int recognise_socle(simple *t, const gal_group *socle)
{
    fmpz_t order;
    fmpz_t root;
    fmpz_init(order);
    fmpz_init(root);
    gal_group_order(order, socle);
    int k = socle->n < GAL_SOCLE_DEGREE && socle->levels > 0 ? 4 : 0;
    while (k > 0 && !(fmpz_root(root, order, k) && find_simple(t, root, socle->n)))
        k--;
    /* PSL(3,4) has no element of order 6, and only one product action below GAL_SOCLE_DEGREE. */
    if (k > 0 && fmpz_equal_ui(root, 20160) &&
        (k > 1 ? socle->n == 21 * 21 : !has_element_of_order(socle, 6)))
        *t = (simple){"PSL", 3, 4};
    fmpz_clear(order);
    fmpz_clear(root);
    return k;
}

gal_text gal_name_socle(const gal_group *residual)
{
    simple t;
    gal_text name = {0};
    int k = recognise_socle(&t, residual);
    if (k == 0)
    {
        fmpz_t order;
        fmpz_init(order);
        gal_group_order(order, residual);
        gal_text_printf(&name, "[");
        gal_text_fmpz(&name, order);
        gal_text_printf(&name, "]");
        fmpz_clear(order);
        return name;
    }
    if (t.q > 0)
        name = gal_name_format("%s(%d,%d)", t.family, t.d, t.q);
    else
        name = t.d > 0 ? gal_name_format("A%d", t.d) : gal_name_format("%s", t.family);
    return gal_name_product((gal_text){0}, name, k);
}

gal_text gal_name_almost_simple(const gal_group *group, const gal_group *residual)
{
    simple t;
    if (recognise_socle(&t, residual) != 1 || gal_same_order(group->log_order, residual->log_order))
        return (gal_text){0};
    int index = (int)(exp2(group->log_order - residual->log_order) + 0.5);
    if (t.q == 0 && t.d == 6)
    {
        if (index == 4)
            return gal_name_format("PGammaL(2,9)");
        if (has_element_of_order(group, 10))
            return gal_name_format("PGL(2,9)");
        return gal_name_format(has_element_of_order(group, 6) ? "S6" : "M10");
    }
    if (t.q == 0 && t.d > 0)
        return gal_name_format("S%d", t.d);
    if (t.d != 2)
        return (gal_text){0};
    /* The outer automorphisms of PSL(2,q) are the diagonal one, for odd q, and those of the field.
     */
    n_factor_t q;
    n_factor_init(&q);
    n_factor(&q, (ulong)t.q, 1);
    if (index != q.exp[0] * (1 + t.q % 2))
        return (gal_text){0};
    return gal_name_format(q.exp[0] == 1 ? "PGL(2,%d)" : "PGammaL(2,%d)", t.q);
}
