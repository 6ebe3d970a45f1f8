\\ galois.gp: Galois groups of any degree in PARI/GP, through the command galois on the PATH.

galoisrow(f, options = "", base = 0) =
{
  my(x = 'x, galois = List(), file, lines, message);
  my(types = Set(concat(["t_INT", "t_FRAC", "t_POLMOD", "t_INTMOD", "t_COMPLEX"], if(base, ["t_POL"], []))));
  if(type(f) != "t_POL" || #[c | c <- Vec(f), !setsearch(types, type(c)) || precision(c) != oo],
    error("galois: not a polynomial over Q, a number field or a prime field"));
  if(type(base) == "t_VEC", base = base.pol);
  file = externstr("mktemp")[1];
  write(file, subst(f, variable(f), 'x), if(!base, "", Str(if(type(base) == "t_INT", " mod ", " over "), base)));
  lines = externstr(Str("exec < '", file, "'; rm '", file, "'; galois --format gp ", options, " || true"));
  if(#lines < 2, error("galois: the command gave no answer"));
  eval(lines[2]);
  if(mapisdefined(galois[1], "error", &message), error("galois: ", message));
  galois[1];
}
addhelp(galoisrow, "galoisrow(f, {options}, {base}): the answer of the command galois for the polynomial f, as a Map with the keys of its JSON. options is a string such as \"subfields --reduced\". base is a polynomial, an nf or a prime; coefficients such as Mod(a, a^2+1) need none.");

galoisgroup(f, options = "", base = 0) =
{
  my(row = galoisrow(f, options, base), label = mapget(row, "label"));
  if(!mapget(row, "proved"), warning("galois: not proved: ", mapget(row, "open")));
  [mapget(row, "order"), 2 * mapget(row, "even") - 1,
   if(label === 0, 0, eval(strsplit(label, "T")[2])), mapget(row, "name")];
}
addhelp(galoisgroup, "galoisgroup(f, {options}, {base}): [order, sign, k, name], as polgalois gives with new_galois_format set, for f of any degree. k is 0 if the group has no label.");

galoisradicals(f, options = "") =
{
  my(row = galoisrow(f, Str("radicals ", options)), radicals);
  if(!mapget(row, "solvable"), return(0));
  radicals = [[mapget(r, "name"), mapget(r, "index"), mapget(r, "formula"), mapget(r, "value")] | r <- mapget(row, "radicals")];
  [radicals, mapget(row, "formulas"), mapget(row, "roots")];
}
addhelp(galoisradicals, "galoisradicals(f, {options}): [radicals, formulas, roots], or 0 if f is not solvable. Each radical is [name, index, radicand, value]. The radicands, and the formula of each distinct root, are strings in the names; values and roots are numbers.");
