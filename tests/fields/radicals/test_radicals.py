"""`galois radicals`: PARI/GP evaluates the formulas and compares them with its own roots."""

from __future__ import annotations

import re
import shutil
import unittest
from pathlib import Path

from harness import SANITIZED, InFolder, Row, galois, gp, output, rows

# Primitive groups of degree 4 to 16, wreath products, and fields that hold roots of unity.
SMALL = """
x; 3*x-2; 2*x^2+3*x-7; x^3-x-1; x^3-3*x+1; x^3/2-x/3+5; x^4-x-1; x^4+8*x+12; x^4-2; x^4+1; x^5-2; x^5-5*x+12
x^5+15*x+12; x^5+x^4-4*x^3-3*x^2+3*x+1; x^6+108; x^6+x^3+1; x^6+2*x^2+2; x^6+x^4+2*x^3+x^2+1; x^7+2
x^7+x^6-12*x^5-7*x^4+28*x^3+14*x^2-9*x+1; x^8+x^2+2*x+1; x^8-4*x^7+112*x^4+224*x^3-112*x^2-736*x+536
x^9-x^7+5*x^6+x^5-2*x^4+4*x^3+3*x^2-x-1; x^10-5*x^2+12; (x^3-x-1)^5-2; (x^23-1)/(x-1); x^24-1
(x^2-2)^3*(x^3-2)^2*x^4*(3*x-1); (x^5-2)*(x^2-5)*(x-7); (x^2-5)*(x^5-5*10^120*x+12*10^150)
x^3-10^100*x-1; x^4-2*(10^30*x-1)^2; 7^40*x^4+11^50*x^3-13^45
"""

# As GP makes them: large cyclic and dihedral groups, and long generators of small fields.
LARGE = """polsubcyclo(47, 23); polsubcyclo(97, 16); quadhilbert(-191); polclass(-71); x^21-2; 2*polchebyshev(11)-3
charpoly(Mod(3^30*x^2+5^20*x+1, x^7-2)); elldivpol(ellinit([0,0,1,-1,0]), 4); subst(x^4-x-1, x, x^4-x-1)
"""

COMPARE = """
same(f, v, e) = my(r = polroots(f/gcd(f, f'))); #r == #v && !#[z | z <- r, vecmin([abs(z - w) | w <- v]) > e*abs(z)];
branch(z, p, near) = my(w = near*sqrtn(z/near^p, p)); if(abs(w/near - 1) > 1e-14, error("value")); w;
"""


def items(text: str) -> list[str]:
    return [item.strip() for item in re.split("[;\n]", text.strip())]


def solved(polynomial: str) -> tuple[list[tuple[int, str]], list[str]]:
    row, = rows("radicals", polynomial)
    return [(r["index"], r["radicand"]) for r in row["radicals"]], row["roots"]


def length(row: Row) -> int:
    return sum(len(r["radicand"]) for r in row["radicals"]) + len(row["roots"][0])


class Formulas(unittest.TestCase):
    def check(self, polynomials: list[str]) -> list[Row]:
        found = rows("radicals", text="\n".join(polynomials))
        script = [COMPARE, "default(realprecision, 600);"]
        for row in found:
            self.assertTrue(row.get("solvable") and row["proved"], row)
            steps = ""
            for number, r in enumerate(row["radicals"], 1):
                self.assertEqual(r["name"], f"r{number}")
                self.assertRegex(r["radicand"], r"\A[-+*/^()\dr]+\Z")
                self.assertTrue(all(int(used) < number for used in re.findall(r"r(\d+)", r["radicand"])))
                steps += f"my(z = {r['radicand']}, p = {r['index']}, {r['name']} = branch(z, p, {r['value']})); "
                steps += 'if(!isprime(p) || (p > 2 && abs(z^2 - 1) < 1e-99), error("unity")); '
            script.append(f"{steps}print(same({row['input']}, [{','.join(row['roots'])}], 1e-100))")
        self.assertEqual(list(zip(polynomials, gp("\n".join(script)))), [(f, "1") for f in polynomials])
        return found

    def test_small(self) -> None:
        self.assertLess(max(map(length, self.check(items(SMALL)))), 2500)

    def test_large(self) -> None:
        chosen = items(LARGE)[2 * SANITIZED:]
        self.assertLess(max(map(length, self.check(gp("\n".join(f"print({f})" for f in chosen))))), 8000)

    def test_as_a_person_would(self) -> None:
        self.assertEqual(solved("x^2-x-1"), ([(2, "5")], ["(1+r1)/2", "(1-r1)/2"]))
        self.assertEqual(solved("x^3-2"), ([(3, "2"), (2, "-3")], ["r1", "(-1+r2)*r1/2", "-(1+r2)*r1/2"]))
        self.assertEqual(solved("x^4-10*x^2+1"), ([(2, "2"), (2, "3")], ["r1+r2", "-r1+r2", "r1-r2", "-r1-r2"]))
        self.assertEqual(solved("(x^2-8)*(x^2-18)"), ([(2, "2")], ["3*r1", "-3*r1", "2*r1", "-2*r1"]))
        self.assertEqual(solved("x^3+250")[1][0], "-5*r1")
        self.assertEqual(solved("x^2-7*(2^89-1)^2")[0], [(2, "7")])

    def test_a_long_generator_gets_the_radicals_of_its_field(self) -> None:
        f, = gp("print(charpoly(Mod(3^30*x^2+5^20*x+1, x^5-2)))")
        self.assertLess(max(len(radicand) for _, radicand in solved(f)[0]), 20)

    def test_lengths(self) -> None:
        self.assertLess(length(rows("radicals", "x^5-5*x+12")[0]), 200)
        self.assertEqual({index for index, _ in solved("(x^17-1)/(x-1)")[0]}, {2})

    def test_not_solvable(self) -> None:
        cases = {"x^5-x-1": 60, "x^7-7*x+3": 168, "x^10-x^2-1": 60, "(x^2+1)*(x^6-x-1)": 360,
                 "(x^2+x)^5-(x^2+x)-1": 60, "(x^5-x-1)^2-2": 60, "x^8-16*x+28": 168}
        found = rows("radicals", *cases)
        self.assertEqual([(row["solvable"], int(row["simple_factor_order"])) for row in found],
                         [(False, order) for order in cases.values()])
        self.assertFalse(any("roots" in row for row in found))
        self.assertEqual(rows("radicals", "x^200-x-1")[0]["simple_factor"], "A200")

    def test_limit(self) -> None:
        for arguments in ["x^5040+1"], ["x^131-2"], ["--max-degree", "5", "x^6-2"], ["--max-degree", "3", "x^4-x-1"]:
            self.assertIn("--max-degree raises it", rows("radicals", *arguments)[0]["error"])
        self.assertEqual(len(rows("radicals", "--max-degree", "6", "(x^6-2)^2")[0]["roots"]), 6)

    def test_bad_lines(self) -> None:
        found = rows("radicals", "x^2-t", "5", "x^2+", "x^2+1")
        self.assertEqual(["error" in row for row in found], [True, True, True, False])


class Output(InFolder):
    def test_gp(self) -> None:
        polynomials = items(SMALL)
        Path("roots.gp").write_text(galois("radicals", "--format", "gp", text="\n".join(polynomials)).stdout)
        checks = [f'print(same({f}, mapget(galois[{i}], "roots"), 1e-30))' for i, f in enumerate(polynomials, 1)]
        printed = gp("\n".join([COMPARE, 'read("roots.gp");', *checks, "print(default(realbitprecision))"]))
        self.assertEqual(printed, ["1"] * len(polynomials) + ["128"])

    def test_text_says_what_json_says(self) -> None:
        f = "x^8-4*x^7+112*x^4+224*x^3-112*x^2-736*x+536"
        text = galois("radicals", f).stdout
        self.assertLessEqual(max(map(len, text.splitlines())), 105)
        row, = rows("radicals", f)
        for formula in [r.get("equals", r["radicand"]) for r in row["radicals"]] + row["roots"]:
            self.assertIn(formula, re.sub(r"\s", "", text))

    def test_chain_of_fields(self) -> None:
        account = "\n".join(rows("radicals", "--explain", "x^12+2*x^3+3")[0]["explain"])
        self.assertRegex(account, r"K1, defined by x\^4\S*, has degree 4 over Q, with a primitive group of order 24")
        self.assertIn("Q < K1 < K2 = Q(x1)", account)

    def test_latex(self) -> None:
        text = galois("radicals", "--format", "latex", "x^2-x-1").stdout
        self.assertRegex(text, r"(?s)\A\\documentclass.*\\sqrt\{5\}.*\\frac\{1\+r_\{1\}\}\{2\}.*\\end\{document\}\n\Z")
        self.assertEqual(galois("--format", "latex", "x^2+1").returncode, 2)

    @unittest.skipUnless(shutil.which("pdflatex"), "needs pdflatex")
    def test_latex_compiles(self) -> None:
        lines = [*items(SMALL), "x^5-x-1", "x^2-§_{\\%$ \\end{document}"]
        galois("radicals", "--format", "latex", "--explain", "-o", "roots.tex", text="\n".join(lines))
        self.assertIn("Output written", output(["pdflatex", "-interaction=nonstopmode", "roots.tex"]))


class Sage(InFolder):
    def test_roots(self) -> None:
        polynomials = items(SMALL)
        code = galois("radicals", "--format", "sage", text="\n".join(polynomials)).stdout
        for i, f in enumerate(polynomials):
            code += f"C = ComplexField(2000); v = [C(z) for z in galois[{i}]['roots']]; f = ({f}).radical().monic()\n"
            code += "print(len(v) == f.degree() and "
            code += "all(abs(a - b) < 2^-200 for a, b in zip(f.list(), prod(polygen(C) - z for z in v).list())))\n"
        Path("roots.sage").write_text(code)
        self.assertEqual(output(["sage", "roots.sage"]).split(), ["True"] * len(polynomials))


if __name__ == "__main__":
    unittest.main()
