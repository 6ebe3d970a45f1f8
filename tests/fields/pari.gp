\\ pari.gp: the commands for fields, checked in PARI/GP. pari.sh sets `program`, `rows` (polynomials),
\\ `parts` (which checks run) and `most` (the largest group that is listed).
default(realprecision, 400);
checks = 0;
ok(condition, what, f) = if(condition, checks++, error(what, " is wrong for ", f));

ask(words, f) =
{
  my(lines = externstr(Str(program, " ", words, " --format gp --timeout 120 -j 1 -- '", f, "'")));
  foreach(lines, line, eval(line));
  if(mapisdefined(galois[1], "error"), error(words, " ", f, ": ", mapget(galois[1], "error")));
  galois[1];
}
get(words, f, key) = mapget(ask(words, f), key);
monic(f) = poltomonic(f / content(f));
isomorphic(f, g) = type(nfisisom(f, g)) == "t_VEC";
residues(list, f) = Set(apply(h -> h % f, Vec(list)));

\\ The same field by another polynomial.
other(f) = for(c = 0, oo, my(g = charpoly(Mod(x^2 + c*x, f))); if(issquarefree(g), return(g)));

embeds(g, f) =
{
  my(row = ask(Str("embed '", g, "'"), f), ours = mapget(row, "embeddings"), theirs = []);
  if(poldegree(f) % poldegree(g) == 0, theirs = nfisincl(g, f));
  if(theirs === 0, theirs = []);
  ok(#ours == #theirs && residues(ours, f) == residues(theirs, f), Str("embedding ", g), f);
  ok(mapget(row, "isomorphic") == (#theirs && poldegree(g) == poldegree(f)), "isomorphic", f);
}

maps(f, neighbour) =
{
  my(ours = get("automorphisms", f, "automorphisms"), g = monic(f), moved = subst(f, x, 2/3*x + 1/5));
  ok(ours[1] == x && #ours == #nfgaloisconj(g), "the number of automorphisms", f);
  if(f == g, ok(residues(ours, f) == residues(nfgaloisconj(f), f), "automorphisms", f));
  my(images = get("automorphisms", moved, "automorphisms"));
  ok(#Set(images) == #ours, "the number of automorphisms", moved);
  foreach(images, h, ok(subst(moved, x, Mod(h, moved)) == 0, "an automorphism", moved));
  embeds(other(g), g);
  embeds(monic(neighbour), g);
  my(subfields = nfsubfields(g));
  for(i = 1, min(#subfields, 6), embeds(subfields[1 + (i * 7) % #subfields][1], g));
}

\\ All products of the generators.
elements(gens, n) =
{
  my(list = List([Vecsmall([1..n])]), seen = Map(Mat([list[1], 1])), i = 0);
  while(i++ <= #list, foreach(gens, a,
    my(b = a * list[i]); if(!mapisdefined(seen, b), mapput(~seen, b, 1); listput(~list, b))));
  Vec(list);
}
near(a, b) = abs(a - b) < 1e-40;

\\ The sum over a set of permutations of a polynomial that no permutation fixes.
orbit_sum(list, z) = sum(k = 1, #list, prod(i = 2, #z, (z[list[k][i]] + i)^(i - 1)));

\\ The roots z of f, times the leading coefficient, are integers.
complex_roots(f, row, z) =
{
  my(n = #z, theirs = polroots(f / gcd(f, f')), lead = pollead(f / content(f)));
  ok(n == #theirs && #Set(z) == n, "the number of roots", f);
  foreach(theirs, w, ok(vecmin([abs(w - v) | v <- z]) < 1.5e-300, "a root", f));
  if(eval(mapget(row, "order")) > most, return);
  my(value = orbit_sum(elements(mapget(row, "generators"), n), lead * z));
  if(exponent(value) < 750, ok(near(value, round(real(value))), "the numbering", f));
}

splitting(f, order, z) =
{
  my(row = ask("splitting-field", f), s = mapget(row, "polynomial"), factors = factor(f)[, 1]);
  ok(poldegree(s) == order && mapget(row, "degree") == order && polisirreducible(s), "the degree", f);
  if(#factors == 1, ok(poldegree(nfsplitting(monic(factors[1]))) == order, "nfsplitting", f));
  foreach(factors, g, ok(#nfisincl(monic(g), s) == poldegree(g), "the splitting field", f));
}

\\ A rational triangular system that vanishes at the roots, with as many zeros as the group has
\\ elements, is a basis of the splitting ideal.
triangular(f, order, z) =
{
  my(basis = apply(eval, get("splitting-field --triangular", f, "basis")));
  my(names = vector(#z, i, eval(Str("x", i))), degrees = vector(#z, i, poldegree(basis[i], names[i])));
  ok(#basis == #z && vecprod(degrees) == order, "the degrees of the basis", f);
  for(i = 1, #z,
    ok(polcoef(basis[i], degrees[i], names[i]) == 1, "a leading term", f);
    for(j = 1, #z, ok(j == i || poldegree(basis[i], names[j]) < if(j < i, degrees[j], 1), "reduction", f));
    ok(near(substvec(basis[i], names, z), 0), "a member of the basis", f));
}

cycles(a) = concat([Str("(", strjoin(Vec(c), ","), ")") | c <- permcycles(a)]);

\\ The fixed field of a random subgroup, beside a resolvent from the complex roots.
fixed(f, row, z) =
{
  my(group = elements(mapget(row, "generators"), #z), gens = vector(1 + random(2), i, group[1 + random(#group)]));
  my(subgroup = elements(gens, #z), index = #group / #subgroup, seen = Map(), cosets = List());
  if(index > 24, return);
  my(g = get(Str("fixed-field --subgroup '", strjoin(apply(cycles, gens), ","), "'"), f, "polynomial"));
  ok(poldegree(g) == index && polisirreducible(g), "the degree of a fixed field", f);
  foreach(group, a, if(!mapisdefined(seen, a),
    listput(~cosets, [a * h | h <- subgroup]); foreach(cosets[#cosets], b, mapput(~seen, b, 1))));
  my(w = pollead(f / content(f)) * z, resolvent = real(vecprod([x - orbit_sum(c, w) | c <- cosets])));
  if(exponent(resolvent) < 750 && issquarefree(round(resolvent)),
    ok(isomorphic(g, round(resolvent)), "a fixed field", f));
}

\\ The fields of one degree differ, and adding one to the splitting field adds nothing.
siblings(f, order, d) =
{
  my(list = [mapget(field, "polynomial") | field <- get(Str("fixed-field --degree ", d), f, "fields")]);
  for(i = 1, min(#list, 4),
    ok(poldegree(list[i]) == d && polisirreducible(list[i]), "a field of given degree", f);
    ok(eval(get("", f * list[i], "order")) == order, "a subfield", f);
    for(j = 1, i - 1, ok(!isomorphic(list[i], list[j]), "the list of fields", f)));
}

has(part) = #strsplit(parts, part) > 1;

check(f, neighbour) =
{
  if(has("maps") && polisirreducible(f), maps(f, if(polisirreducible(neighbour), neighbour, x^2 + 1)));
  my(row = ask(if(parts == "maps", "", "--roots complex --digits 300"), f), order = eval(mapget(row, "order")));
  my(z = if(parts != "maps", apply(eval, mapget(row, "roots"))));
  if(has("roots"), complex_roots(f, row, z));
  if(has("splitting") && order <= 120, splitting(f, order, z));
  if(has("triangular") && order <= most, triangular(f, order, z));
  if(has("fixed") && order <= most, fixed(f, row, z));
  if(has("siblings"), foreach([2, 3, 8], d, if(order % d == 0, siblings(f, order, d))));
}

for(i = 1, #rows, check(rows[i], rows[1 + i % #rows]));
print(#rows, " polynomials, ", checks, " checks passed");
