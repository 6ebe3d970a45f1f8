\\ arithmetic.gp: the arithmetic of the checker. The sections follow docs/user/certificate-format.md.
\\
\\ groups.g calls `giant` or `general` through `answer`, with lists of integers. Everything is exact.
\\ Two kinds of identity are tested modulo a random prime Q, and are marked "By chance".

default(debugmem, 0);
default(nbthreads, 1);
default(parisizemax, 2^32);
default(parisize, 2^25);

need(condition, reason) = if(!condition, error(reason));

answer(check, arguments) =
{
  iferr(print("holds ", call(check, arguments)), E,
    if(errname(E) == "e_USER", print("rejected ", component(E, 1)[1]), print(E)));
}

squarefree_part(g) = my(h = g / gcd(g, g')); h / content(h);

\\ Dedekind: the degrees of the factors modulo q are the cycle type of a Frobenius element.
cycle_type(g, q) =
{
  need(isprime(q) && pollead(g) % q != 0 && issquarefree(g * Mod(1, q)),
    "a prime for a cycle type is composite or bad");
  vecsort(Vec(factormod(g, q, 1)[, 1]));
}

\\ ---- Evidence for S_n and A_n ----

giant(coefficients, n, witnesses, even) =
{
  my(g = squarefree_part(Polrev(coefficients)));
  need(poldegree(g) == n, "the polynomial has another number of roots");
  need(polisirreducible(g), "the polynomial is reducible");
  need(!even || issquare(poldisc(g)), "the discriminant is no square");
  [cycle_type(g, q) | q <- witnesses];
}

\\ ---- The roots ----

\\ Sets f, p, T, d and R as on the format's page, and the roots modulo p.
set_roots(data) =
{
  my([coefficients, change, prime_given, modulus, given, frobenius] = data, n = #given, r);
  f = squarefree_part(Polrev(coefficients));
  need(poldegree(f) == n, "the polynomial has another number of roots");
  f = subst(f, x, (change[1] * x + change[2]) / change[3]);
  f /= pollead(f);
  need(denominator(content(f)) == 1, "the substitution leaves the polynomial not integral");
  [p, T, d] = [prime_given, Polrev(modulus, y), #modulus - 1];
  need(isprime(p), "p is no prime");
  need(modulus[d + 1] == 1 && d % p != 0 && polisirreducible(T * Mod(1, p)),
    "the modulus does not define an unramified ring of a degree prime to p");
  residues = [Polrev(root, y) | root <- given];
  [lifted, lifted_to] = [residues, 1];
  r = roots_modulo(1);
  need(#Set(given) == n, "two roots are equal");
  for(i = 1, n, need(subst(f, x, r[i]) == 0, "a root is no root of the polynomial"));
  for(i = 1, n, need(r[i]^p == r[frobenius[i]], "the Frobenius element is wrong"));
  \\ Cauchy: beyond R, the leading term outweighs all others.
  my(rest = Pol(abs(Vec(f))) - x^n);
  R = 2^max(1, vecmax(vector(n, i, exponent(abs(polcoef(f, n - i)) + 1) \ i)));
  while(R^n < subst(rest, x, R), R *= 2);
  while(R > 2 && (R / 2)^n >= subst(rest, x, R / 2), R /= 2);
}

\\ Hensel's lemma. The longest lift is kept.
roots_modulo(N) =
{
  if(N > lifted_to,
    lifted_to = max(N, min(2 * lifted_to, 100));
    lifted = if(#residues == 1, [x - f],
      [x - g | g <- polhensellift(f, [x - r | r <- residues], [T, p], lifted_to)]);
    lifted = [polcoef(r, 0, x) | r <- lifted]);
  Mod(lifted * Mod(1, p^N), T);
}

\\ A precision N with p^N > bound.
above(bound) = logint(max(bound, 1), p) + 1;

coordinates(a) = my(b = liftall(a)); vector(d, i, polcoef(b, i - 1, y));

\\ The integer of least size that is congruent to a modulo p^N; or oo, if there is none.
integer_of(a, N) = my(c = coordinates(a)); if(c[^1] == 0, centerlift(Mod(c[1], p^N)), oo);

\\ The irreducible factors, each with the numbers of its roots.
numbered_factors() =
{
  my(r = roots_modulo(1));
  [[g, [i | i <- [1 .. #r], subst(g, x, r[i]) == 0]] | g <- Vec(factor(f)[, 1])];
}

\\ ---- Families of sets (Theorem 1) ----

\\ A family comes as the cycles of Frobenius on its members. These are their nodes.
nodes(cycles, map, N) =
{
  my(r = roots_modulo(N), values = [subst(map, x, a) + 0 * a | a <- r]);
  [[vecsum([values[i] | i <- member[1]]) | member <- cycle] | cycle <- cycles];
}

\\ The product of the x - u over a cycle of Frobenius has its coefficients in Z/p^N.
cycle_product(u, N) = Pol([coordinates(c)[1] | c <- Vec(vecprod([x - a | a <- u]))]) * Mod(1, p^N);

\\ A sum over a cycle of length e is e/d times the trace of one term. This is the sum of the
\\ g(z) P / (x - u), for the cycle's own P, as a vector by the powers of z, from the highest.
cycle_sum(set, u, P, r, form, N) =
{
  my(g = vecprod([x - r[i] | i <- set]), rest = (P * u[1]^0) \ (x - u[1]));
  my(sums = matconcat([coordinates(c) | c <- Vec(g)]~) * form *
    matconcat([coordinates(c) | c <- Vec(rest)]~)~);
  vector(#set + 1, i, Pol(sums[i, ]) * Mod(#u, p^N) / d);
}

\\ The sum of some fractions [numerators, denominator].
fraction_sum(list) =
{
  if(#list == 1, return(list[1]));
  my([A, P] = fraction_sum(list[1 .. #list \ 2]), [B, S] = fraction_sum(list[#list \ 2 + 1 .. #list]));
  [A * S + B * P, P * S];
}

check_family(family) =
{
  my([coefficients, s, cycles] = family, map = Polrev(coefficients), first = cycles[1][1]);
  my(m = vecsum([#cycle | cycle <- cycles]), u = nodes(cycles, map, s), N = 2 * s, parts, P, wanted);
  my(slope = vecprod([cycle_product(c, s) | c <- u])');
  foreach(u, c, need(subst(slope, x, c[1]) != 0, "the nodes of a family are not apart"));

  \\ The proof needs only N >= 2 s. For a true claim, P is at most `most`, and A at most |P| * margin.
  my(most = (1 + #first[1] * subst(Polrev(abs(coefficients)), x, R))^m);
  my(margin = 2^(64 + #residues) * m * normlp(f, 1));
  while(1,
    u = nodes(cycles, map, N);
    parts = [cycle_product(c, N) | c <- u];
    P = centerlift(vecprod(parts));
    wanted = above(normlp(P, 1) * margin);
    if(wanted <= N, break);
    need(N < above(most * margin), "the nodes of a family have no polynomial over Z");
    N = if(normlp(P, 1) * 2^40 < p^N, wanted, min(2 * N, above(most * margin))));

  my(r = roots_modulo(N), traces = polsym(T, 2 * d), form = matrix(d, d, i, j, traces[i + j - 1]));
  for(place = 1, #first,
    my(A = centerlift(fraction_sum(vector(#cycles, j,
      [cycle_sum(cycles[j][1][place], u[j], parts[j], r, form, N), parts[j]]))[1]));
    \\ By chance: the remainder of f by A/P' is 0 in Q[y]/P if it is 0 modulo Q. A[1] is P'.
    my(ring = subst(P, x, y) * Mod(1, Q), g = [Mod(subst(a, x, y) * Mod(1, Q), ring) | a <- A]);
    need(A[1] == P' && (f * g[1]^0) % Pol(g * (1 / g[1])) == 0,
      "the Galois group does not permute a family"));
}

\\ ---- Invariants ----

\\ The value of a program with values[t[i]] for x_i. Instructions = + - * are coded as 0 1 2 3.
run(program, values, t) =
{
  my(n = #t, zero = 0 * values[1], v = concat([values[i] | i <- t], vector(#program)));
  for(k = 1, #program,
    my([op, i, j] = program[k]);
    v[n + k] = if(op == 3, v[i] * v[j], op == 1, v[i] + v[j], op == 2, v[i] - v[j], zero + i));
  v[#v];
}

\\ Returns the bound B, once the subgroup is seen to fix the polynomial. By chance: two polynomials
\\ that agree at a random point modulo Q are equal (Schwartz and Zippel).
fixed_bound(program, generators) =
{
  my(value = run(program, point, identity));
  foreach(generators, g,
    need(run(program, point, g) == value, "an invariant is not fixed by its subgroup"));
  run([[if(c[1] == 2, 1, c[1]), abs(c[2]), c[3]] | c <- program], vector(#point, i, R), identity);
}

check_simple(program, s, others) =
{
  my(r = roots_modulo(s), value = run(program, r, identity));
  foreach(others, t, need(run(program, r, t) != value, "an invariant has one value at two cosets"));
}

\\ Theorem 2: by its norm, a value that is this close to a small integer is that integer.
check_descent(invariant) =
{
  my([program, generators, s, others] = invariant, B = fixed_bound(program, generators));
  check_simple(program, s, others);
  \\ The first precision only spares the second, if the claim is false.
  foreach([above(2^64 * B), above((2 * B)^(#others + 1))], N,
    need(is_small(run(program, roots_modulo(N), identity), N, B),
      "the value of a descent is no integer"));
}

is_small(a, N, B) = my(z = integer_of(a, N)); z != oo && abs(z) <= B;

\\ The integer D of Theorem 3. It is one because the Galois group lies in G.
square_of(invariant) =
{
  my([program, generators, s, others] = invariant, B = fixed_bound(program, generators));
  check_simple(program, s, others);
  my(N = above(8 * B^2), r = roots_modulo(N));
  integer_of((run(program, r, identity) - run(program, r, others[1]))^2, N);
}

\\ Theorem 3. A square has the Legendre symbol 1 at every prime that does not divide it. So if the
\\ symbols at any primes are independent, no product is a square.
check_squares(D) =
{
  my(moduli = [l | l <- vector(#D + 128, i, randomprime([2^61, 2^62])), vecprod(D) % l != 0]);
  need(matrank(matrix(#D, #moduli, i, j, Mod(kronecker(D[i], moduli[j]) < 0, 2))) == #D,
    "the Galois group lies in a subgroup of index 2");
}

\\ If the Galois group fixed the value at a coset, that would be an integer of size at most B.
check_exclusion(invariant) =
{
  my([program, generators, s, cosets] = invariant, B = fixed_bound(program, generators));
  my(r = roots_modulo(s));
  foreach(cosets, t, need(!is_small(run(program, r, t), s, B), "an excluded value may be an integer"));
}

\\ ---- Evidence for any group ----

general(root_data, q, random_point, orbits, families, descents, squares, exclusions, witnesses) =
{
  [Q, point, identity] = [q, Mod(random_point, q), [1 .. #random_point]];
  setrand(1 + q % 2^63);
  set_roots(root_data);
  \\ The Galois group is transitive on the roots of each irreducible factor.
  my(parts = numbered_factors());
  need(Set([g[2] | g <- parts]) == Set(orbits),
    "the orbits are not those of the factors of the polynomial");
  foreach(families, family, check_family(family));
  foreach(descents, invariant, check_descent(invariant));
  if(#squares, check_squares([square_of(invariant) | invariant <- squares]));
  foreach(exclusions, invariant, check_exclusion(invariant));
  [cycle_type(vecprod([g[1] | g <- parts, setsearch(w[2], g[2][1])]), w[1]) | w <- witnesses];
}
