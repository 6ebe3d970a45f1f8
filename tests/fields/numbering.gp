\\ numbering.gp: the order of the complex roots, by an invariant of the group. numbering.sh sets `program`
\\ and `rows` (polynomials).
\\
\\ The invariant is the sum of a product with distinct factors over the orbit of a tuple of roots, which
\\ has three points more than a base of the group. A large group takes the orbit of a set instead: the
\\ shortest among those of the fixed points of some elements.
MOST = 250000;

ask(f, digits) =
{
  my(words = Str(" --roots complex --digits ", digits, " --format gp --timeout 600 -j 1 -- '"));
  foreach(externstr(Str(program, words, f, "'")), line, eval(line));
  if(mapisdefined(galois[1], "error"), error(f, ": ", mapget(galois[1], "error")));
  galois[1];
}

\\ An orbit on tuples, or on sets if `tidy` sorts; 0 if it has more than `most` members.
orbit(gens, start, tidy, most) =
{
  my(list = List([tidy(start)]), seen = Map(), i = 0);
  mapput(~seen, list[1], 1);
  while(i++ <= #list,
    if(#list > most, return(0));
    foreach(gens, a,
      my(b = tidy(vecextract(a, list[i])));
      if(!mapisdefined(seen, b), mapput(~seen, b, 1); listput(~list, b))));
  Vec(list);
}

\\ A base is a tuple whose orbit is as long as the group.
regular_orbit(gens, n, order) =
{
  my(tuple = Vecsmall([]), list = [tuple], points = Vecsmall(numtoperm(n, random(n!))));
  while(#list < order, tuple = points[1..#tuple + 1]; list = orbit(gens, tuple, t -> t, order));
  orbit(gens, points[1..min(#tuple + 3, n)], t -> t, order);
}

\\ Orbits of fewer than a tenth of all sets are the rare ones that larger groups do not preserve.
short_orbit(gens, n) =
{
  my(best = 0, a = gens[1]);
  for(i = 1, 60,
    a = a * gens[1 + random(#gens)];
    fordiv(permorder(a), d,
      my(b = a^d, set = Vecsmall([j | j <- [1..n], b[j] == j]));
      my(list = orbit(gens, set, vecsort, min(binomial(n, #set) / 10, if(best, #best - 1, 3000))));
      if(list, best = list)));
  if(!best, error("no short orbit"));
  best;
}

\\ The roots times the leading coefficient are algebraic integers.
is_integral(list, z, ordered) =
{
  my(table = vector(#list[1], i, [w^2 + if(ordered, i, 1) * w + 1 | w <- z]));
  my(value = sum(k = 1, #list, my(t = list[k]); prod(i = 1, #t, table[i][t[i]])));
  abs(value - round(real(value))) < 1e-30;
}

check(f) =
{
  my(row = ask(f, 5), order = eval(mapget(row, "order")), gens = mapget(row, "generators"));
  my(n = #gens[1], ordered = order <= MOST, lead = pollead(f / content(f)));
  my(list = if(ordered, regular_orbit(gens, n, order), short_orbit(gens, n)));
  my(size = vecmax(apply(w -> abs(eval(w)), mapget(row, "roots"))) + 1);
  my(digits = 60 + ceil(2 * #list[1] * log(4 * abs(lead) * size) / log(10)));
  default(realprecision, 2 * digits);
  row = ask(f, digits);
  if(mapget(row, "generators") != gens, error("the generators depend on the digits for ", f));
  my(z = lead * apply(eval, mapget(row, "roots")));
  if(!is_integral(list, z, ordered), error("the numbering is wrong for ", f));
  [z[n - 1], z[n]] = [z[n], z[n - 1]];
  if(is_integral(list, z, ordered), error("a wrong numbering passes for ", f));
  default(realprecision, 38);
}

foreach(rows, f, check(f));
print(#rows, " numberings checked");
