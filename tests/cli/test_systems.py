"""The code for other systems, and the bindings, loaded in PARI/GP and GAP themselves."""

from __future__ import annotations

import ast
import re
from pathlib import Path

from harness import ROOT, InFolder, galois, gap, gp, output, rows

STARTS = ["x^18+9*x^9+27", "x^5-x-1", "4*x^6/3+5*x^2-7", "(x-100)^8+256*3^8", "(x^2-2)*(3*x^3-2)", "x+5"]
HOSTILE = 'x^2"); quit; \\"); Error(); #\\'


def starts(form: str) -> list[str]:
    """For each polynomial, its group and then its starting group, in one numbering."""
    code: list[str] = []
    for f in STARTS:
        prime = str(rows("start", f)[0]["prime"])
        for command in ("", "start"):
            code += output(f"galois {command} --prime {prime} --format {form} '{f}'").splitlines()[bool(code):]
    return code


class Gp(InFolder):
    def test_start(self) -> None:
        checks = """
        closure(gens, n) = my(S = Set([vectorsmall(n, i, i)]), T); \
          while(1, T = setunion(S, Set([a * b | a <- S; b <- gens])); \
            if(#T == #S, return(S)); S = T);
        {forstep(i = 2, #galois, 2,
          my(s = galois[i], g = galois[i - 1], f = eval(mapget(s, "input")), p = mapget(s, "prime"));
          my(m = mapget(s, "modulus"), r = mapget(s, "roots"), frobenius = mapget(s, "frobenius"));
          my(at(e) = [Mod(Mod(1, p^e) * z, m) | z <- r], low = at(1), S = closure(mapget(s, "generators"), #r));
          print([#Set(liftall(low)) == poldegree(f), [subst(f, x, z) | z <- at(mapget(s, "precision"))] == vector(#r),
                 [z^p | z <- low] == vecextract(low, frobenius), #S == mapget(s, "order"),
                 setsearch(S, frobenius) > 0, !#[a | a <- mapget(g, "generators"), !setsearch(S, a)]]))}"""
        self.assertEqual(gp("\n".join(starts("gp")) + checks), ["[1, 1, 1, 1, 1, 1]"] * len(STARTS))

    def test_subfields_and_echo(self) -> None:
        code = galois("subfields", "--format", "gp", "3*x^8-2", HOSTILE).stdout
        check = """print([subst(mapget(s, "polynomial"), x, mapget(s, "embedding")) % (3*x^8-2) \
            | s <- mapget(galois[1], "subfields")]); print(mapget(galois[2], "input"))"""
        self.assertEqual(gp(code + check), ["[0, 0]", HOSTILE])

    def test_binding(self) -> None:
        script = f"""read("{ROOT}/bindings/gp/galois.gp"); default(new_galois_format, 1); x = 5;
            print([galoisgroup(f)[1..3] == polgalois(f)[1..3] | f <- [y - 1, y^4/2 + 1, y^5 - 5*y + 12, y^9 - 2]])
            print(galoisgroup(polcyclo(17, y))[1..3], galoisgroup(y^4 - 1)[1..3], x)
            print(iferr(galoisgroup(Pol(3, y)), e, "constant" <= strsplit(component(e, 1)[2], " ")[4]))"""
        self.assertEqual(gp(script), ["[1, 1, 1, 1]", "[16, -1, 1][2, -1, 0]5", "1"])

    def test_bases(self) -> None:
        script = f"""read("{ROOT}/bindings/gp/galois.gp"); K = 3*b^2 + 1;
            print([galoisgroup(x^3 - 2*Mod(1, K))[1], galoisgroup(x^3 - 2*b, , K)[1], galoisgroup(x^4 - 2*I)[1], \
                   galoisgroup(x^4 - 2, , nfinit(y^2 + 1))[1], galoisgroup(x^3 - 2, , 5)[1], \
                   galoisgroup(x^3 - Mod(2, 7))[1]])
            row = galoisrow(x^6 - Mod(b, K), "automorphisms"); f = x^6 - Mod('a, mapget(row, "base"));
            print([subst(f, x, h) % f == 0 | h <- mapget(row, "automorphisms")])"""
        self.assertEqual(gp(script), ["[3, 3, 2, 4, 2, 3]", "[1, 1, 1, 1, 1, 1]"])


class Gap(InFolder):
    def test_bases(self) -> None:
        script = f"""Read("{ROOT}/bindings/gap/galois.g");
        x := X(Rationals, "x");; K := AlgebraicExtension(Rationals, x^2 + 3);; z := X(K, "z");; w := X(GF(5), "w");;
        Print(List([z^3 - 2, z^2 - 2*PrimitiveElement(K) + 2, x^2 - 2*E(4), w^3 - 2], f -> Size(GaloisPermGroup(f))),
              Size(GaloisPermGroup(x^4 - 2, "--over", "a^2+1")), "\\n");
        """ + galois("subfields", "--format", "gap", "x^6-a over 3*a^2+1", "x^4-a over a-3").stdout + """
        Print(List(galois[1].subfields, s -> Degree(Value(s.polynomial, s.embedding))), galois[1].base, "\\n");
        """ + galois("--format", "gap", "x^3-2 mod 5").stdout + """
        Print(Value(Product(galois[1].factors, f -> f.polynomial), w) = w^3 - 2, "\\n");"""
        self.assertEqual(gap(script), ["[ 3, 1, 1, 2 ]4", "[ 6, 6 ]3*a^2+1", "true"])

    def test_start_echo_and_binding(self) -> None:
        script = "\n".join(starts("gap")) + """
        s := 0;; p := 0;; q := 0;; f := 0;; reduce := 0;; vanishes := 0;;
        for i in [2, 4 .. Length(galois)] do
          s := galois[i]; f := EvalString(s.input); p := s.prime; q := p^s.precision;
          reduce := {a, n} -> List(CoefficientsOfUnivariatePolynomial((a + 0*y) mod s.modulus), c -> c mod n);
          vanishes := {a, n} -> ForAll(reduce(a, n), IsZero);
          Print(ForAll(s.roots, r -> vanishes(Value(f, r + 0*y), q)) and Size(s.group) = s.order and
                ForAll([1 .. s.degree], j -> vanishes(PowerMod(s.roots[j], p, s.modulus) - s.roots[j^s.frobenius], p))
                and s.frobenius in s.group and IsSubgroup(s.group, galois[i - 1].group), "\\n");
        od;
        """ + galois("--format", "gap", HOSTILE).stdout + f"""
        Print(galois[1].input, "\\n");
        Read("{ROOT}/bindings/gap/galois.g"); LoadPackage("transgrp", false);;
        Print(TransitiveIdentification(GaloisPermGroup(x^12 - 2)), " ",
              Size(GaloisPermGroup(y^3/5 - 2, "--prove")), "\\n");
        """
        self.assertEqual(gap(script), ["true"] * len(STARTS) + [HOSTILE, "28 6"])


class Sage(InFolder):
    def test_syntax_and_echo(self) -> None:
        """Sage's syntax is Python's, as far as this code goes."""
        tree = ast.parse(galois("start", "--format", "sage", "x^4+1", HOSTILE).stdout)
        self.assertIn(HOSTILE, [node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)])


class Magma(InFolder):
    def test_rings_and_field_names(self) -> None:
        code = galois("subfields", "--format", "magma", "x^4-2", "x^4-t", "x^").stdout
        preamble, over_q, over_t, failed = code.splitlines()
        self.assertIn("_<x> := PolynomialRing(Rationals());", preamble)
        self.assertIn("polynomial := x^2-2,", over_q)
        self.assertIn("polynomial := (x^2-t where x is PolynomialRing(Parent(t)).1),", over_t)
        self.assertIn("recformat<input, line, column, error_message>", failed)
        for row in (over_q, over_t, failed):
            declared = ", ".join(re.findall(r"recformat<(.*?)>", row)).split(", ")
            self.assertEqual(sorted(declared), sorted(re.findall(r"[|,] (\w+) := ", row)))


class Resuming(InFolder):
    def test_files_with_other_rings(self) -> None:
        """Version 0.1.0 began its files with these lines."""
        first = {"magma": "_<x, y, t> := PolynomialRing(Rationals(), 3); galois := [* *];\n",
                 "sage": "x = polygen(QQ, 'x'); y = polygen(QQ, 'y'); t = polygen(QQ, 't'); galois = []\n"}
        for form, other in (("magma", "sage"), ("sage", "magma")):
            whole = galois("--format", form, "x^", "x^2+1").stdout.splitlines(keepends=True)
            Path("rows").write_text(first[form] + whole[1])
            self.assertIn("cannot resume", galois("--format", other, "-o", "rows", "--resume", "x^", "x^2+1").stderr)
            self.assertEqual(galois("--format", form, "-o", "rows", "--resume", "x^", "x^2+1").returncode, 1)
            self.assertEqual(Path("rows").read_text(), first[form] + whole[1] + whole[2])
