\\ pari.gp: the fields over Q(t) and the decompositions, checked by substitution and at one large t.
far = 1000003;
require(condition, f) = if(!condition, error("a wrong answer for ", f));
answer(words, f, key) =
{
  foreach(externstr(Str(program, " ", words, " --format gp -- '", f, "'")), line, eval(line));
  mapget(galois[1], key);
}
at(f) = my(g = subst(f, t, far)); poltomonic(g / content(g));
is_root(g, h, f) = poldegree(h, x) < poldegree(f, x) && subst(g, x, Mod(h, f)) == 0;
height(f) = max(poldegree(numerator(f)), poldegree(denominator(f)));

check_field(f) =
{
  my(fields = answer("subfields", f, "subfields"), maps = answer("automorphisms", f, "automorphisms"));
  require(#fields == #nfsubfields(at(f)) - 2, f);
  require(maps[1] == x && #Set(maps) == #nfgaloisconj(at(f)), f);
  foreach(maps, h, require(is_root(f, h, f), f));
  foreach(fields, field,
    my(g = mapget(field, "polynomial"), roots = answer(Str("embed '", g, "'"), f, "embeddings"));
    require(polisirreducible(at(g)) && is_root(g, mapget(field, "embedding"), f), f);
    require(#Set(roots) == #nfisincl(at(g), at(f)), f);
    foreach(roots, h, require(is_root(g, h, f), f)));
}

check_splitting(f) =
  require(nfisisom(at(answer("splitting-field", f, "polynomial")), nfsplitting(at(f))) != 0, f);

\\ The outer degrees are as given, and no inner function is a linear fraction of another.
check_function(f, degrees) =
{
  my(items = answer("decompose", f, "decompositions"), classes = List());
  require([height(mapget(item, "outer")) | item <- items] == degrees, f);
  foreach(items, item,
    my(v = mapget(item, "inner"), a = numerator(v), b = denominator(v));
    my(pencil = a * subst(b, x, y) - b * subst(a, x, y));
    require(subst(mapget(item, "outer"), x, v) == f, f);
    listput(classes, pencil / pollead(pollead(pencil))));
  require(#Set(classes) == #items, f);
}

{
  foreach([x^6 - t, x^4 + t*x^2 + 1, x^4 + t*x^3 - 6*x^2 - t*x + 1, t*x^4 + x^2 + 3*t - 1,
           x^6 + 108*(t^2 + 1)^2, x^6/(t + 1) + 5*x^3/t + 1/7, (x + t)^8 + 1,
           t*x^12 + 4*t*x^10 + (-t^4 + 2*t^3 - 5*t^2 - 2*t - 4)*x^6 + 4*t*x^2 + t], f, check_field(f));
  foreach([x^3 - t, t*x^4 - x^2 + 2, x^4 + t*x + 1, x^5 - t], f, check_splitting(f));

  require(answer("embed 'x^2-t'", t^3*x^2 - 1, "isomorphic"), "a square class");
  require(answer("embed 'x^2-t'", x^2 + t, "embeddings") == [], "another square class");
  require(Set(answer("embed '(x-t)^2*(t*x-1)*(x^2-t)'", x, "embeddings")) == Set([t, 1/t]), "zeros");

  \\ The fixed field of a subgroup of index 7 in PSL(2,7) has the same splitting field.
  my(f = x^7 - 3*x^6 - x^5 + 3*x^4 + (1 - t)*x^3 + (t + 1)*x^2 - 5*x + 4, same = 0);
  foreach(answer("fixed-field --degree 7", f, "fields"), field,
    my(g = answer(Str("fixed-field --subgroup '", mapget(field, "subgroup"), "'"), f, "polynomial"));
    require(nfisisom(at(g), at(mapget(field, "polynomial"))) != 0, f);
    same += nfisisom(at(g), at(f)) != 0);
  require(same == 1, f);

  check_function(x, []);
  check_function(x^5 + x, []);
  check_function(polchebyshev(12), [2, 3, 4, 6]);
  check_function(1/(x^2 + x)^2, [2]);
  check_function((x^4 + 1)/(3*x^4 + 2), [2]);
  check_function(x^4 + 1/x^4, [2, 2, 2, 4, 4, 4]);
  \\ Klueners, "Algorithms for function fields", section 10.
  check_function((x^3 + 4)^3*(x^3 + 6*x^2 + 4)^3*(x^6 - 6*x^5 + 36*x^4 + 8*x^3 - 24*x^2 + 16)^3
                 / ((x - 2)^6*x^6*(x + 1)^3*(x^2 - x + 1)^3*(x^2 + 2*x + 4)^6),
                 [3, 3, 4, 4, 6, 9, 12, 12, 12, 18]);
  check_function((x^20 + 228*x^15 + 494*x^10 - 228*x^5 + 1)^3/(x^5*(x^10 - 11*x^5 - 1)^5),
                 [5, 6, 6, 12, 12, 15, 30]);
}
